// Chooses the tests of a release that use only its public exports, and points them at today's build.
//
// A public export counts as public by whatever path a test imported it. A test is skipped if it names
// anything else from src/, itself or through a helper in its own file. Generated interfaces, and the
// internals that support files build fixtures from, stay the release's own, like a user's own code.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { manifest } from "../shared.mjs";

// The command's two entries are public as a command, and tree.mjs redirects them.
const COMMAND = /^src\/cli\/(main|bin)\.ts$/;

const nodesIn = (node, found = []) => {
  found.push(node);
  ts.forEachChild(node, (child) => void nodesIn(child, found));
  return found;
};

/** Of `it.each(rows)(name, body)`, this is `it`. */
const rootOf = (node) => (node.expression ? rootOf(node.expression) : node);

const isTest = (node) =>
  ts.isExpressionStatement(node) &&
  ts.isCallExpression(node.expression) &&
  ["it", "test"].includes(rootOf(node).text);

const isReference = (node) => ts.isIdentifier(node) && node.parent.name !== node;

/** Rewrites one file of tests or support, and says what it imports and whether it keeps any test. */
function rewrite(tree, file, subpaths) {
  let text = readFileSync(file, "utf8");
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const nodes = nodesIn(source);
  const pathOf = (target) => relative(tree, target).replaceAll("\\", "/");
  const targetOf = (specifier) => resolve(dirname(file), specifier.replace(/\.js$/, ".ts"));
  const isPublic = (target) =>
    subpaths.some((subpath) => subpath.file === target) || COMMAND.test(pathOf(target));
  const isInternal = (target) => /^src\/(?!generated\/)/.test(pathOf(target)) && !isPublic(target);

  const edits = [];
  const internalNames = new Set();
  for (const node of source.statements.filter(ts.isImportDeclaration)) {
    const home = targetOf(node.moduleSpecifier.text);
    if (!isInternal(home) || !node.importClause || node.importClause.isTypeOnly) continue;
    const { namedBindings } = node.importClause;
    if (!namedBindings.elements) internalNames.add(namedBindings.name.text);
    const imports = namedBindings.elements?.map((element) => {
      const { text: name } = element.propertyName ?? element.name;
      const subpath = subpaths.find(({ exports }) =>
        exports.some((exported) => exported.name === name && exported.homes.includes(home)),
      );
      if (!subpath && !element.isTypeOnly) internalNames.add(element.name.text);
      return `import { ${element.getText()} } from "${subpath?.specifier ?? node.moduleSpecifier.text}";`;
    });
    if (imports) edits.push([node, imports.join(" ")]);
  }

  const usesInternals = (outer) =>
    nodesIn(outer).some((node) =>
      ts.isStringLiteral(node) && ts.isCallExpression(node.parent)
        ? node.text.startsWith(".") && isInternal(targetOf(node.text))
        : (isReference(node) || ts.isShorthandPropertyAssignment(node)) &&
          internalNames.has((node.name ?? node).text),
    );
  const helpers = nodes.filter(
    (node) =>
      (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node)) &&
      !ts.findAncestor(node.parent, (outer) => isTest(outer) || ts.isFunctionDeclaration(outer)),
  );
  for (let known = -1; known < internalNames.size;) {
    known = internalNames.size;
    for (const { name } of helpers.filter(usesInternals)) {
      for (const { text } of nodesIn(name).filter(ts.isIdentifier)) internalNames.add(text);
    }
  }
  const tests = nodes.filter(isTest);
  const skipped = tests.filter(usesInternals);
  for (const test of skipped) edits.push([rootOf(test), `${rootOf(test).text}.skip`]);

  for (const [node, replacement] of edits.sort(([a], [b]) => b.pos - a.pos)) {
    text = text.slice(0, node.getStart()) + replacement + text.slice(node.end);
  }
  writeFileSync(file, text);

  // This also finds the imports in source that a test hands to the compiler.
  const specifiers = [...text.matchAll(/(?:from |import\()"([^"]+)"/g)].map((match) => match[1]);
  const imports = specifiers.filter((one) => one.startsWith(".")).map(targetOf);
  return {
    imports,
    usesPackage: specifiers.some((one) => one.startsWith(manifest.name)) || imports.some(isPublic),
    isAllInternal: tests.length > 0 && skipped.length === tests.length,
  };
}

/** Gives each test file of the release, with the reason why it is left out, if it is. */
export function selectTests(tree, subpaths) {
  const paths = ["test", "examples"].flatMap((folder) =>
    readdirSync(join(tree, folder), { recursive: true })
      .filter((path) => path.endsWith(".ts"))
      .map((path) => `${folder}/${path.replaceAll("\\", "/")}`),
  );
  const modules = new Map(
    paths.map((path) => [join(tree, path), rewrite(tree, join(tree, path), subpaths)]),
  );
  const reachesPackage = (file) => {
    const reached = new Set([file]);
    for (const one of reached) modules.get(one)?.imports.forEach((next) => reached.add(next));
    return [...reached].some((one) => modules.get(one)?.usesPackage);
  };
  const whyLeftOut = (path) => {
    if (/^test\/(browser|real)\//.test(path)) return "need a browser or real canister code";
    if (modules.get(join(tree, path)).isAllInternal) return "use internals in every test";
    if (!reachesPackage(join(tree, path))) return "import nothing public";
  };
  return paths
    .filter((path) => path.endsWith(".test.ts"))
    .map((path) => ({ path, leftOut: whyLeftOut(path) }));
}
