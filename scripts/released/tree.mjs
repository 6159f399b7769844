// Makes a released commit into a project that has today's build installed, as a user's would.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { manifest } from "../shared.mjs";

export const hasCommit = (commit) =>
  spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`]).status === 0;

const installedIn = (folder) => join(folder, "node_modules", manifest.name);

/** Installs today's build in `folder`, and its dependencies in the folder above. */
export function installBuild(folder) {
  mkdirSync(folder);
  symlinkSync(resolve("node_modules"), join(folder, "../node_modules"), "junction");
  for (const path of ["package.json", "dist", "candid"]) {
    cpSync(path, join(installedIn(folder), path), { recursive: true });
  }
}

function editJson(path, edit) {
  const json = JSON.parse(readFileSync(path, "utf8"));
  edit(json);
  writeFileSync(path, JSON.stringify(json));
}

/** Unpacks a commit into `tree`, where the package's name then means the installed build. */
export function unpack(commit, tree) {
  mkdirSync(tree);
  execFileSync("git", ["archive", "--output", `${tree}.tar`, commit]);
  execFileSync("tar", ["-xf", `${tree}.tar`, "-C", tree]);
  editJson(join(tree, "package.json"), (json) => (json.name = "released"));
  editJson(join(tree, "tsconfig.json"), (json) => {
    delete json.compilerOptions.paths;
    json.include = ["examples", "src/index.ts", "src/*/index.ts"];
  });
}

/**
 * Gives a release's subpaths, with what each exported. `homes` are all the files in src/ that export
 * the same thing, since a test may have imported it from any of them.
 */
export function readSubpaths(tree) {
  const { exports } = JSON.parse(readFileSync(join(tree, "package.json"), "utf8"));
  const paths = Object.keys(exports).filter((path) => path !== "./package.json");
  const files = paths.map((path) => join(tree, "src", path, "index.ts"));
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const exportsOf = (source) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(source)).map((exported) => ({
      file: resolve(source.fileName),
      name: exported.name,
      symbol: exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported,
    }));
  const all = program
    .getSourceFiles()
    .filter((source) => !source.isDeclarationFile)
    .flatMap(exportsOf);
  return files.map((file, index) => ({
    file,
    specifier: manifest.name + paths[index].slice(1),
    exports: exportsOf(program.getSourceFile(file)).map(({ name, symbol }) => ({
      name,
      isValue: Boolean(symbol.flags & ts.SymbolFlags.Value),
      homes: all.filter((other) => other.symbol === symbol).map((other) => other.file),
    })),
  }));
}

/** Each subpath's index comes to export the same names from today's build, which must have them. */
export function redirectSubpaths(subpaths) {
  for (const { file, specifier, exports } of subpaths) {
    const names = exports.map(({ name, isValue }) => (isValue ? name : `type ${name}`));
    writeFileSync(file, `export { ${names.join(", ")} } from "${specifier}";\n`);
  }
}

/**
 * The command's tests start it as a process from bin.ts, or call `main` to save the start-up. Both
 * come to run today's executable; for `main`, its statements become a function of `process`.
 */
export function redirectCommand(tree) {
  if (!existsSync(join(tree, "src/cli"))) return;
  const bin = join(installedIn(join(tree, "..")), manifest.bin[manifest.name]);
  const callable = join(bin, "../callable.js");
  const { statements } = ts.createSourceFile(
    bin,
    readFileSync(bin, "utf8"),
    ts.ScriptTarget.Latest,
    true,
  );
  const textOf = (isImport) =>
    statements
      .filter((statement) => ts.isImportDeclaration(statement) === isImport)
      .map((statement) => statement.getText())
      .join("\n");
  writeFileSync(
    callable,
    `${textOf(true)}
    export async function main(args, { signal, ...surroundings }) {
      const on = (name, stop) => name === "SIGINT" && signal.addEventListener("abort", stop);
      const own = { ...surroundings, argv: ["", "", ...args], exitCode: 0, on };
      Object.assign(own, { exit() {}, removeAllListeners() {} });
      await run(Object.setPrototypeOf(own, process), { ...console });
      return own.exitCode;
    }
    async function run(process, console) {\n${textOf(false)}\n}`,
  );
  writeFileSync(join(tree, "src/cli/bin.ts"), `await import(${JSON.stringify(bin)});`);
  writeFileSync(join(tree, "src/cli/main.ts"), `export * from ${JSON.stringify(callable)};`);
}
