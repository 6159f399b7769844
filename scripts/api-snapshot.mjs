// Writes the public API, as dist/ declares it, to api/: one file a subpath, without comments.
// A line that changes or goes there is a break for users unless it only widens what is accepted.
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { subpaths } from "./layout.mjs";
import { fail, writeOrCheck } from "./shared.mjs";

const entryOf = ({ name }) => `dist/${name}.d.ts`;
const program = ts.createProgram(subpaths.map(entryOf), {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: [],
});
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });
const targetOf = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const exportsOf = (subpath) =>
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entryOf(subpath))))
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
const isOurs = (node) => resolve(node.getSourceFile().fileName).startsWith(resolve("dist"));
const exported = new Set(subpaths.flatMap(exportsOf).map(targetOf));

mkdirSync("api", { recursive: true });
for (const subpath of subpaths) {
  const own = exportsOf(subpath);
  // A Set also visits what is added while it is walked: types that are named but not exported.
  const symbols = new Set(own.map(targetOf));
  const visit = (node) => {
    if (node.kind === ts.SyntaxKind.AnyKeyword) fail(`\`any\` is public: ${node.parent.getText()}`);
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const target = symbol && targetOf(symbol);
    const [declaration] = target?.declarations ?? [];
    if (
      declaration?.parent &&
      ts.isSourceFile(declaration.parent) &&
      isOurs(declaration) &&
      !exported.has(target)
    ) {
      symbols.add(target);
    }
    ts.forEachChild(node, visit);
  };
  const lines = ["export {", ...own.map(({ name }) => `    ${name},`), "};"];
  for (const { declarations } of symbols) {
    for (const node of declarations) {
      visit(node);
      lines.push(printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
    }
  }
  // The bundler numbers names that clash, in no stable order.
  const text = `${lines.join("\n").replace(/\$\d+\b/g, "")}\n`;
  writeOrCheck(`api/${subpath.name}.txt`, text, "npm run api");
}
