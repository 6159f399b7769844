// Event kinds, states and result kinds are closed: a program's exhaustive `switch` must keep compiling.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

// Warning kinds, reasons, error codes and action kinds are open, and what a call takes may grow.
const OPEN = /Warning|Concern|Problem|Reason|KitError|Action|Content|Input$|Parameters$/;

function casesOf(type) {
  const members = type.getNonNullableType().types ?? [type.getNonNullableType()];
  if (!members.every((member) => member.isStringLiteral())) return undefined;
  return members.map(({ value }) => JSON.stringify(value)).join(" | ");
}

/** Writes a program that stops compiling if one of a release's closed unions has gained a case. */
export function writeExhaustiveUses(tree, subpaths) {
  const files = subpaths.map(({ file }) => file);
  const program = ts.createProgram(files, {
    module: ts.ModuleKind.NodeNext,
    strict: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const lines = subpaths.flatMap(({ file, specifier }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .flatMap((symbol) => {
        if (OPEN.test(symbol.name)) return [];
        const type = checker.getDeclaredTypeOfSymbol(symbol);
        const { declarations } =
          symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        const needed = declarations[0].typeParameters?.filter((one) => !one.default) ?? [];
        const name = `import("${specifier}").${symbol.name}${needed.length ? `<${needed.map(() => "any")}>` : ""}`;
        const tags = ["kind", "state", "status", "step"].flatMap((tag) => {
          const property = checker.getPropertyOfType(type, tag);
          return property ? [[`${name}["${tag}"]`, checker.getTypeOfSymbol(property)]] : [];
        });
        return [[name, type], ...tags].flatMap(([today, released]) =>
          casesOf(released) ? `(value: ${today}): ${casesOf(released)} | undefined => value;` : [],
        );
      }),
  );
  writeFileSync(join(tree, "examples/closed-unions.ts"), `${lines.join("\n")}\n`);
  return lines.length;
}
