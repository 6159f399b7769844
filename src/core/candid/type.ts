// The opcodes of the Candid specification, negated.
export const NULL = 1;
export const BOOL = 2;
export const NAT = 3;
export const INT = 4;
export const NAT8 = 5;
export const INT64 = 12;
export const FLOAT64 = 14;
export const TEXT = 15;
export const RESERVED = 16;
export const EMPTY = 17;
export const OPT = 18;
export const VEC = 19;
export const RECORD = 20;
export const VARIANT = 21;
export const FUNC = 22;
export const SERVICE = 23;
export const PRINCIPAL = 24;
/** Stands for every opcode that a later version of Candid adds. */
export const FUTURE = 25;

/** Indexed by code. */
export const TYPE_NAMES = /* @__PURE__ */ (
  " null bool nat int nat8 nat16 nat32 nat64 int8 int16 int32 int64 float32 float64 text reserved" +
  " empty opt vec record variant func service principal future"
).split(" ");

/** A record field, variant case, service method, or function argument or result. */
export interface Member {
  /** The field id; for an argument or result, its position. */
  hash: number;
  /** Empty on the wire, except for a method. */
  label: string;
  type: Type;
}

/** A type from the wire or from the caller. Recursive types are cycles of these. */
export class Type {
  /** What an `opt` or `vec` holds. */
  inner: Type = this;
  /** Fields or cases in order of hash, methods, or a function's arguments. */
  members: Member[] = [];
  results: Member[] = [];
  /** A function's annotations, with bit `n` set for the wire's annotation `n`. */
  annotations = 0;
  /** Whether a record is given as an array. */
  isTuple = false;

  constructor(public code: number) {}
}

/** Whether a field or argument of this type may be missing. */
export function isOptional({ code }: Type): boolean {
  return code === OPT || code === NULL || code === RESERVED;
}

export function byPosition(types: readonly Type[]): Member[] {
  return types.map((type, hash) => ({ hash, label: `_${hash}_`, type }));
}
