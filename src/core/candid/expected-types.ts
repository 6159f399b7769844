import { IDL, idlLabelToId } from "@dfinity/candid";
import { invalidArgument, messageOf } from "../errors/kit-error.js";
import { toArray } from "../input.js";
import {
  byPosition,
  FUNC,
  OPT,
  RECORD,
  SERVICE,
  Type,
  TYPE_NAMES,
  VARIANT,
  VEC,
  type Member,
} from "./type.js";

/** A type made with the `IDL` of @dfinity/candid 3 or @icp-sdk/core 5 or 6, such as `IDL.Nat`. */
export interface IdlType {
  /** The type in Candid's notation. */
  readonly name: string;
  /** Shows the type's structure to an `IDL.Visitor`. */
  accept(visitor: never, data: never): unknown;
}

type IdlFields = [string, IdlType][];

const ANNOTATIONS = ["", "query", "oneway", "composite_query"];

/** Copies IDL types through their visitor, which works across versions, unlike `instanceof`. */
class Copier extends IDL.Visitor<Type, void> {
  readonly #copies = new Map<IdlType, Type>();

  copy = (source: IdlType): Type => {
    let type = this.#copies.get(source);
    if (!type) {
      this.#copies.set(source, (type = new Type(0)));
      source.accept(this as never, type as never);
    }
    return type;
  };

  #members(fields: IdlFields): Member[] {
    return fields.map(([label, type]) => ({
      hash: idlLabelToId(label),
      label,
      type: this.copy(type),
    }));
  }

  override visitType(source: IdlType, type: Type): void {
    type.code = TYPE_NAMES.indexOf(source.name);
    if (type.code < 1) throw new Error(`${source.name} is not a Candid type`);
  }
  override visitRec(_: IdlType, source: IdlType, type: Type): void {
    source.accept(this as never, type as never);
  }
  override visitOpt(_: IdlType, inner: IdlType, type: Type): void {
    type.code = OPT;
    type.inner = this.copy(inner);
  }
  override visitVec(_: IdlType, inner: IdlType, type: Type): void {
    type.code = VEC;
    type.inner = this.copy(inner);
  }
  override visitRecord(_: IdlType, fields: IdlFields, type: Type): void {
    type.code = RECORD;
    type.members = this.#members(fields);
  }
  override visitTuple(_: IdlType, items: IdlType[], type: Type): void {
    type.code = RECORD;
    type.isTuple = true;
    type.members = byPosition(items.map(this.copy));
  }
  override visitVariant(_: IdlType, fields: IdlFields, type: Type): void {
    type.code = VARIANT;
    type.members = this.#members(fields);
  }
  override visitFunc(source: IDL.FuncClass, type: Type): void {
    type.code = FUNC;
    type.members = byPosition(source.argTypes.map(this.copy));
    type.results = byPosition(source.retTypes.map(this.copy));
    for (const name of source.annotations) type.annotations |= 1 << ANNOTATIONS.indexOf(name);
  }
  override visitService(source: IDL.ServiceClass, type: Type): void {
    type.code = SERVICE;
    type.members = this.#members(source._fields);
  }
}

const copies = /* @__PURE__ */ new WeakMap<IdlType, Type>();

/** Gives the same `Type` for the same IDL object each time, so that plans can be found again. */
export function toExpectedTypes(types: readonly IdlType[]): Type[] {
  return toArray(types, "types").map((source, index) => {
    try {
      let type = copies.get(source);
      if (!type) copies.set(source, (type = new Copier().copy(source)));
      return type;
    } catch (cause) {
      const problem = `must be a complete IDL type, such as IDL.Nat (${messageOf(cause)}).`;
      throw invalidArgument(`types[${index}]`, problem, cause);
    }
  });
}

/** The field and case names in `types`, at any depth. Positions such as `_0_` are left out. */
export function labelsIn(types: readonly Type[]): string[] {
  const labels = new Set<string>();
  const reached = new Set(types);
  for (const { code, inner, members, results } of reached) {
    reached.add(inner);
    for (const { label, type } of [...members, ...results]) {
      if (code !== SERVICE && !/^_\d+_$/.test(label)) labels.add(label);
      reached.add(type);
    }
  }
  return [...labels];
}
