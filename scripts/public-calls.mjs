// Reads from the source's types what every public call takes, and what the SDK's results hold.
import ts from "typescript";
import { subpaths } from "./layout.mjs";

const CHECKED = subpaths.filter(({ name }) => !["testing", "idl"].includes(name));
// The SDK, a library or a file made these, so their keys are not a program's to spell.
const MADE =
  /^(agent|readAgent|identity|idl|idlFactory|governance|progress|cursor|checkpoint|files|neuron|economics|proposals|blocks|motion|veto|result)$/;
// These hold names and values of a canister, and the call refuses a name that it does not know.
const VALUES = /^(settings|parameters|metadata|challenge|submission)$/;

const entryOf = ({ path }) => `src${path}/index.ts`;
const program = ts.createProgram(CHECKED.map(entryOf), {
  strict: true,
  types: [],
  lib: ["lib.es2022.d.ts", "lib.dom.d.ts"],
  module: ts.ModuleKind.NodeNext,
});
const checker = program.getTypeChecker();
const typeOf = (symbol) => checker.getTypeOfSymbol(symbol);
const isOptional = ({ flags }) => (flags & ts.SymbolFlags.Optional) !== 0;
const isOurs = (symbol) => symbol.declarations?.[0]?.getSourceFile().isDeclarationFile === false;

/** The plain objects that a type may be, or may list or promise. */
function objectsIn(given) {
  const type = (checker.getBaseConstraintOfType(given) ?? given).getNonNullableType();
  // ICRC-3 and ICRC-16 values are data, and hold one another without end.
  if (/Value(Input)?$/.test(given.aliasSymbol?.name ?? type.aliasSymbol?.name)) return [];
  if (type.isUnion()) return type.types.flatMap(objectsIn);
  if (/^((Readonly)?Array|Promise|AsyncGenerator|Iterable)$/.test(type.symbol?.name)) {
    return objectsIn(checker.getTypeArguments(type)[0]);
  }
  const properties = type.getProperties();
  const hasMethods = properties.some(({ flags }) => flags & ts.SymbolFlags.Method);
  return properties.some(isOurs) && !hasMethods ? [type] : [];
}

function kindsOf(type) {
  const kind = type.getProperty("kind");
  const literals = kind && (typeOf(kind).types ?? [typeOf(kind)]);
  return literals?.map(({ value }) => value) ?? [undefined];
}

/** Joins the keys of `types`. `inner` has the same for each key that holds objects, by their `kind`. */
function shapeOf(types) {
  const properties = types.flatMap((type) => type.getProperties());
  const takes = [...new Set(properties.map(({ name }) => name))];
  const required = takes.filter((name) =>
    types.every((type) => type.getProperty(name) && !isOptional(type.getProperty(name))),
  );
  const inner = {};
  for (const key of takes.filter((key) => !MADE.test(key) && !VALUES.test(key))) {
    const objects = properties
      .filter(({ name }) => name === key)
      .flatMap((p) => objectsIn(typeOf(p)));
    if (objects.length === 0 || objects.every(({ symbol }) => symbol?.name === "Proposal"))
      continue;
    inner[key] = [...new Set(objects.flatMap(kindsOf))].map((kind) => {
      return { kind, ...shapeOf(objects.filter((type) => kindsOf(type).includes(kind))) };
    });
  }
  return { takes, required, inner };
}

function* signaturesIn(subpath) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(entryOf(subpath)));
  for (const exported of checker.getExportsOfModule(module)) {
    const isAlias = exported.flags & ts.SymbolFlags.Alias;
    const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
    const isClass = symbol.flags & ts.SymbolFlags.Class;
    const members = isClass
      ? [typeOf(symbol), checker.getDeclaredTypeOfSymbol(symbol)].flatMap((t) => t.getProperties())
      : [symbol];
    for (const member of members.filter(({ name }) => !name.includes("#"))) {
      const signatures = typeOf(member).getCallSignatures();
      const owner = isClass ? exported.name : undefined;
      yield {
        subpath: subpath.name,
        owner,
        name: isClass ? member.name : exported.name,
        signatures,
      };
    }
  }
}

const functions = CHECKED.flatMap((subpath) => [...signaturesIn(subpath)]);

/** Every function and method that takes an object of parameters, and at which `position`. */
export const publicCalls = functions.flatMap(({ signatures, ...call }) => {
  const isParameters = ({ name }) => /^(parameters|options|config)$/.test(name);
  const position = signatures[0]?.parameters.findIndex(isParameters) ?? -1;
  if (position < 0) return [];
  const types = signatures.flatMap(({ parameters }) => objectsIn(typeOf(parameters[position])));
  return { ...call, position, ...shapeOf(types) };
});

// A program gives one object to a plan, and then to the call that carries the plan out.
for (const names of [
  ["planBounty", "createBounty"],
  ["planAllowance", "ensureAllowance"],
]) {
  const [plan, action] = names.map((name) => publicCalls.find((call) => call.name === name));
  plan.takes = action.takes;
}

const results = new Map();
function noteResult(type, subpath, isInner) {
  const known = results.get(type);
  if (known) known.isInner &&= isInner;
  if (known?.subpaths.has(subpath)) return;
  const properties = type.getProperties();
  const namesOf = (optional) =>
    properties.filter((one) => isOptional(one) === optional).map(({ name }) => name);
  results.set(
    type,
    known ?? { subpaths: new Set(), isInner, always: namesOf(false), others: namesOf(true) },
  );
  results.get(type).subpaths.add(subpath);
  for (const inner of properties.flatMap((property) => objectsIn(typeOf(property)))) {
    noteResult(inner, subpath, true);
  }
}
for (const { signatures, subpath } of functions) {
  for (const type of signatures.flatMap((signature) => objectsIn(signature.getReturnType()))) {
    noteResult(type, subpath, false);
  }
}

/** Every object that a call returns, or that stands in such an object. */
export const publicResults = [...results.values()];
