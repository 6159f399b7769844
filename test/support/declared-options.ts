import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";

export interface DeclaredOption {
  subpath: string;
  /** A function, or a class and its method. */
  entry: [string] | [string, string];
  /** Which argument of the call. */
  position: number;
  /** From the argument down to the option. A 0 is the item of a list. */
  path: (string | 0)[];
}

const pathOf = (relative: string) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));

/** Every optional parameter of the public API but /testing, and those one object further down. */
export function declaredOptions(): DeclaredOption[] {
  const { exports } = JSON.parse(readFileSync(pathOf("package.json"), "utf8"));
  const subpaths = Object.keys(exports)
    .map((key) => key.slice(2))
    .filter((subpath) => !["testing", "package.json"].includes(subpath));
  const files = subpaths.map((subpath) => pathOf(`src/${subpath}/index.ts`));
  const program = ts.createProgram(files, {
    strict: true,
    types: [],
    lib: ["lib.es2022.d.ts"],
    module: ts.ModuleKind.NodeNext,
  });
  const checker = program.getTypeChecker();

  function optionsIn(given: ts.Type, mayDescend: boolean): DeclaredOption["path"][] {
    const type = given.getNonNullableType();
    if (checker.isArrayType(type)) {
      const [item] = checker.getTypeArguments(type as ts.TypeReference);
      return optionsIn(item!, false).map((path) => [0, ...path]);
    }
    return checker.getPropertiesOfType(type).flatMap((property) => {
      if (property.declarations?.[0]?.getSourceFile().isDeclarationFile) return [];
      const inner = mayDescend ? optionsIn(checker.getTypeOfSymbol(property), false) : [];
      const own = property.flags & ts.SymbolFlags.Optional ? [[]] : [];
      return [...own, ...inner].map((path) => [property.name, ...path]);
    });
  }

  const optionsOf = (subpath: string, entry: DeclaredOption["entry"], symbol: ts.Symbol) =>
    (checker.getTypeOfSymbol(symbol).getCallSignatures().at(-1)?.parameters ?? []).flatMap(
      (parameter, position) =>
        optionsIn(checker.getTypeOfSymbol(parameter), true).map((path) => ({
          subpath,
          entry,
          position,
          path,
        })),
    );

  return subpaths.flatMap((subpath, index) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(files[index]!)!)!;
    return checker.getExportsOfModule(module).flatMap((exported) => {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      if (!(symbol.flags & ts.SymbolFlags.Class))
        return optionsOf(subpath, [exported.name], symbol);
      return [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)]
        .flatMap((type) => type.getProperties())
        .filter(({ name }) => !name.includes("#"))
        .flatMap((member) => optionsOf(subpath, [exported.name, member.name], member));
    });
  });
}
