// Reads Candid's text form, so that a canister can be called by its own interface and not by ours.
import { IDL } from "@dfinity/candid";

export interface CanisterInterface {
  init: IDL.Type[];
  methods: Record<string, IDL.FuncClass>;
}

/** A type is built only after the whole text is read, since it may name one that comes later. */
type Lazy<Type = IDL.Type> = () => Type;
type Field<Type = IDL.Type> = [label: string | undefined, type: Lazy<Type>];

const PRIMITIVES: Record<string, IDL.Type> = {
  nat: IDL.Nat,
  nat8: IDL.Nat8,
  nat16: IDL.Nat16,
  nat32: IDL.Nat32,
  nat64: IDL.Nat64,
  int: IDL.Int,
  int8: IDL.Int8,
  int16: IDL.Int16,
  int32: IDL.Int32,
  int64: IDL.Int64,
  float32: IDL.Float32,
  float64: IDL.Float64,
  bool: IDL.Bool,
  text: IDL.Text,
  null: IDL.Null,
  reserved: IDL.Reserved,
  empty: IDL.Empty,
  principal: IDL.Principal,
  blob: IDL.Vec(IDL.Nat8),
};

const buildAll = (types: Lazy[]) => types.map((type) => type());
const buildFields = <Type>(fields: Field<Type>[]): Record<string, Type> =>
  Object.fromEntries(fields.map(([label, type]) => [label, type()]));

/** `initArgs` is the list of types that some modules keep apart from their service. */
export function parseDid(service: string, initArgs = ""): CanisterInterface {
  return new Parser(`${service}\n${initArgs}`).file();
}

class Parser {
  readonly #tokens: string[];
  readonly #declared = new Map<string, Lazy>();
  readonly #built = new Map<string, IDL.Type>();
  #position = 0;

  constructor(text: string) {
    const tokens: string[] = text.match(/\/\/.*|"[^"]*"|->|\w+|\S/g) ?? [];
    this.#tokens = tokens.filter((token) => !token.startsWith("//"));
  }

  file(): CanisterInterface {
    while (this.#accept("type")) {
      const name = this.#next();
      this.#accept("=");
      this.#declared.set(name, this.#type());
      this.#accept(";");
    }
    while (this.#next() !== ":");
    let init = this.#peek() === "(" ? this.#arguments() : [];
    this.#accept("->");
    const methods = this.#methods();
    this.#accept(";");
    if (this.#peek() === "(") init = this.#arguments();
    return { init: buildAll(init), methods: buildFields(methods) };
  }

  #peek(ahead = 0): string | undefined {
    return this.#tokens[this.#position + ahead];
  }

  #next(): string {
    const token = this.#tokens[this.#position++];
    if (token === undefined) throw new Error("The interface ends too early");
    return token.replaceAll('"', "");
  }

  #accept(token: string): boolean {
    const isNext = this.#peek() === token;
    if (isNext) this.#position++;
    return isNext;
  }

  #label(): string | undefined {
    if (this.#peek(1) !== ":") return undefined;
    const label = this.#next();
    this.#accept(":");
    return label;
  }

  #list<Item>([open, separator, close]: "(,)" | "{;}", readItem: () => Item): Item[] {
    const items = [];
    this.#accept(open!);
    while (!this.#accept(close!)) {
      items.push(readItem());
      this.#accept(separator!);
    }
    return items;
  }

  #field(): Field {
    return [this.#label(), this.#type()];
  }

  #case(): Field {
    return this.#peek(1) === ":" ? this.#field() : [this.#next(), () => IDL.Null];
  }

  #arguments(): Lazy[] {
    return this.#list("(,)", () => this.#field()[1]);
  }

  #methods(): Field<IDL.FuncClass>[] {
    return this.#list("{;}", () => [this.#label(), this.#func()]);
  }

  #func(): Lazy<IDL.FuncClass> {
    const args = this.#arguments();
    this.#accept("->");
    const results = this.#arguments();
    const modes = ["query", "composite_query", "oneway"].filter((mode) => this.#accept(mode));
    return () => new IDL.FuncClass(buildAll(args) as [], buildAll(results) as [], modes);
  }

  #type(): Lazy {
    const word = this.#next();
    switch (word) {
      case "opt":
      case "vec": {
        const inner = this.#type();
        return () => (word === "opt" ? IDL.Opt(inner()) : IDL.Vec(inner()));
      }
      case "func":
        return this.#func();
      case "service": {
        const methods = this.#methods();
        return () => IDL.Service(buildFields(methods));
      }
      case "variant": {
        const cases = this.#list("{;}", () => this.#case());
        return () => IDL.Variant(buildFields(cases));
      }
      case "record": {
        const fields = this.#list("{;}", () => this.#field());
        const isTuple = fields.length > 0 && fields.every(([label]) => label === undefined);
        if (isTuple) return () => IDL.Tuple(...fields.map(([, type]) => type()));
        return () => IDL.Record(buildFields(fields));
      }
      default:
        return () => PRIMITIVES[word] ?? this.#named(word);
    }
  }

  /** While a type is being built its name stands for a placeholder, which ends the recursion. */
  #named(name: string): IDL.Type {
    if (!this.#built.has(name)) {
      const placeholder = IDL.Rec();
      this.#built.set(name, placeholder);
      const type = this.#declared.get(name)!();
      placeholder.fill(type as IDL.ConstructType);
      this.#built.set(name, type);
    }
    return this.#built.get(name)!;
  }
}
