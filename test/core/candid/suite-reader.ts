import { IDL, idlLabelToId } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";

// Reads the `.test.did` files of the Candid conformance suite: as much of Candid's text notation as
// they use.

const TOKEN = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\])*"|-?\d[\d.]*|\w+|->|==|!=|!:|\S/g;
const ESCAPES = { n: "\n", r: "\r", t: "\t" };

function bytesOf(literal) {
  const parts = literal.slice(1, -1).match(/\\[0-9a-f]{2}|\\.|[^\\]+/gi) ?? [];
  const buffers = parts.map((part) => {
    if (part[0] !== "\\") return Buffer.from(part);
    if (part.length === 3) return Buffer.from(part.slice(1), "hex");
    return Buffer.from(ESCAPES[part[1]] ?? part[1]);
  });
  return new Uint8Array(Buffer.concat(buffers));
}

const textOf = (token) => (token[0] === '"' ? Buffer.from(bytesOf(token)).toString() : token);
const labelOf = (token) => (/^\d/.test(token) ? `_${token}_` : textOf(token));

class Tokens {
  constructor(source) {
    this.left = source.match(TOKEN).filter((token) => !/^\/[/*]/.test(token));
  }
  next() {
    if (this.left.length === 0) throw new Error("The file ends early");
    return this.left.shift();
  }
  eat(token) {
    return this.left[0] === token && Boolean(this.next());
  }
  list([open, separator, close], read) {
    if (!this.eat(open)) throw new Error(`Expected ${open} before ${this.left.slice(0, 9)}`);
    const items = [];
    while (!this.eat(close)) {
      items.push(read(items.length));
      this.eat(separator);
    }
    return items;
  }
  /** `{ a: x; y }`, where `separator` is `:`. `bare` reads a member that has none. */
  members(separator, read, bare) {
    return this.list("{;}", (index) => {
      if (this.left[1] !== separator) return bare(index);
      const label = labelOf(this.next());
      this.next();
      return [label, read()];
    });
  }
}

function readType(tokens, named) {
  const type = () => readType(tokens, named);
  const func = () => {
    const args = tokens.list("(,)", type);
    tokens.eat("->");
    const results = tokens.list("(,)", type);
    const modes = ["query", "oneway", "composite_query"].filter((mode) => tokens.eat(mode));
    return IDL.Func(args, results, modes);
  };
  const word = tokens.next();
  if (word === "opt") return IDL.Opt(type());
  if (word === "vec") return IDL.Vec(type());
  if (word === "func") return func();
  if (word === "service") return IDL.Service(Object.fromEntries(tokens.members(":", func)));
  if (word === "variant") {
    const cases = tokens.members(":", type, () => [labelOf(tokens.next()), IDL.Null]);
    return IDL.Variant(Object.fromEntries(cases));
  }
  if (word === "record") {
    const fields = tokens.members(":", type, (index) => [index, type()]);
    if (fields[0]?.[0] === 0) return IDL.Tuple(...fields.map(([, item]) => item));
    return IDL.Record(Object.fromEntries(fields));
  }
  if (/^[A-Z]/.test(word)) return (named[word] ??= IDL.Rec());
  return IDL[word[0].toUpperCase() + word.slice(1)];
}

/** Gives a function from a type to the value in the shape that `IDL.decode` has for that type. */
function readValue(tokens) {
  const value = () => readValue(tokens);
  const at = (shape) => (type) => {
    while (type instanceof IDL.RecClass) type = type.getType();
    return type === IDL.Reserved ? null : shape(type);
  };
  const word = tokens.next();
  if (word === "null") return at((type) => (type instanceof IDL.OptClass ? [] : null));
  if (word === "true" || word === "false") return at(() => word === "true");
  if (word[0] === '"') return at(() => textOf(word));
  if (/^-?\d/.test(word)) {
    return at((type) => (/^(nat|int)(64)?$/.test(type.name) ? BigInt(word) : Number(word)));
  }
  if (word === "opt") {
    const inner = value();
    return at((type) => [inner(type._type)]);
  }
  if (word === "vec") {
    const items = tokens.list("{;}", value);
    return at((type) => items.map((item) => item(type._type)));
  }
  if (word === "record") {
    const given = tokens.members("=", value, (index) => [`_${index}_`, value()]);
    return at((type) => fieldsAt(given, type));
  }
  if (word === "variant") {
    const [[label, payload]] = tokens.members("=", value, () => [labelOf(tokens.next()), absent()]);
    return at((type) => ({ [label]: payload(new Map(type._fields).get(label)) }));
  }
  const literal = tokens.next();
  if (word === "blob") return at(() => bytesOf(literal));
  const principal = Principal.fromText(textOf(literal));
  const reference = tokens.eat(".") ? [principal, textOf(tokens.next())] : principal;
  return at(() => reference);
}

const absent = () => readValue(new Tokens("null"));

function fieldsAt(given, record) {
  const byId = new Map(given.map(([label, value]) => [idlLabelToId(label), value]));
  const fields = record._fields.map(([label, type]) => [
    label,
    (byId.get(idlLabelToId(label)) ?? absent())(type),
  ]);
  return record instanceof IDL.TupleClass
    ? fields.map(([, value]) => value)
    : Object.fromEntries(fields);
}

/**
 * The assertions whose input is binary, as `{ name, bytes, types, isValid, relation, other }`.
 * `other` is `{ bytes }` or `{ values }`, which `relation` (`==` or `!=`) compares with.
 */
export function readSuite(source) {
  const tokens = new Tokens(source);
  const named = {};
  const input = () => (tokens.eat("blob") ? { bytes: bytesOf(tokens.next()) } : tokens.next());
  const cases = [];
  while (tokens.left.length > 0) {
    if (tokens.next() === "type") {
      const definition = readType(tokens, named);
      tokens.eat("=");
      definition.fill(readType(tokens, named));
    } else {
      const { bytes } = input();
      const relation = ["==", "!="].find((sign) => tokens.eat(sign));
      let other = relation && input();
      const isValid = tokens.next() === ":";
      const types = tokens.list("(,)", () => readType(tokens, named));
      const name = tokens.left[0] === ";" ? "unnamed" : textOf(tokens.next());
      if (bytes && typeof other === "string") {
        const inner = new Tokens(textOf(other));
        const given = inner.list("(,)", (index) => [`_${index}_`, readValue(inner)]);
        other = { values: fieldsAt(given, IDL.Tuple(...types)) };
      }
      if (bytes) cases.push({ name, bytes, types, isValid, relation, other });
    }
    tokens.eat(";");
  }
  return cases;
}
