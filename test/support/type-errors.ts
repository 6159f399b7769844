import { fileURLToPath } from "node:url";
import ts from "typescript";

/**
 * Compiles source as if it lay in test/support. `found` has the line and number of each type error,
 * and `wanted` those of each line that ends in a comment with an error number.
 */
export function typeErrorsOf(source: string) {
  const path = fileURLToPath(new URL("fixture.ts", import.meta.url)).replaceAll("\\", "/");
  const options = {
    strict: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  };
  const host = ts.createCompilerHost(options);
  const readFile = (name) => (name === path ? source : host.readFile(name));
  const getSourceFile = (name, version) => ts.createSourceFile(name, readFile(name), version);
  const program = ts.createProgram([path], options, { ...host, getSourceFile });
  const file = program.getSourceFile(path);
  return {
    found: program
      .getSemanticDiagnostics(file)
      .map(({ start, code }) => [file.getLineAndCharacterOfPosition(start).line, code]),
    wanted: source
      .split("\n")
      .flatMap((text, line) => (/\/\/ \d+$/.test(text) ? [[line, Number(text.slice(-4))]] : [])),
  };
}
