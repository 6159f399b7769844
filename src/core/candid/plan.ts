import type { Decoding, Reader } from "./decoding.js";
import { deeper, HEAVY_VALUE_WORK } from "./limits.js";
import { SCALAR_READERS } from "./scalars.js";
import { readCase, skip } from "./skip.js";
import {
  FUNC,
  INT,
  isOptional,
  NAT,
  NAT8,
  NULL,
  OPT,
  PRINCIPAL,
  RECORD,
  RESERVED,
  SERVICE,
  TYPE_NAMES,
  VARIANT,
  VEC,
  type Member,
  type Type,
} from "./type.js";
import { misfitOpt, unknownVariant } from "./unknown.js";
import { readField, readUntyped } from "./untyped.js";

/** Indexed by code, from `nat8`. They take the platform's byte order to be Candid's. */
const TYPED_ARRAYS = [
  Uint8Array,
  Uint16Array,
  Uint32Array,
  BigUint64Array,
  Int8Array,
  Int16Array,
  Int32Array,
  BigInt64Array,
];

// Once one reply's values have lived long, V8 puts all that the same literal or `new Array` makes
// among the old objects, which doubles the cost of later replies. So lists and variants use neither.
const listOf = (...items: unknown[]): unknown[] => items;

/**
 * Finds or makes the reader of one wire type at one expected type. Readers call this when a value
 * first needs it, and it costs work, so a hostile type table cannot make planning expensive.
 */
export function readerFor(decoding: Decoding, wire: Type, expected: Type): Reader {
  const { plan } = decoding;
  let readers = plan.readers.get(expected);
  if (!readers) plan.readers.set(expected, (readers = new Map<Type, Reader>()));
  let reader = readers.get(wire);
  if (!reader) {
    const size = 1 + wire.members.length + expected.members.length;
    plan.size += size;
    decoding.spend(size * HEAVY_VALUE_WORK);
    reader = planReader(wire, expected);
    readers.set(wire, (reader = decoding.guard?.(reader, wire, expected) ?? reader));
  }
  return reader;
}

function planReader(wire: Type, expected: Type): Reader {
  const { code } = expected;
  if (code === RESERVED) return (decoding, depth) => (decoding.skip(wire, depth), null);
  if (code === OPT) return planOpt(wire, expected.inner);
  if (code === INT && wire.code === NAT) return SCALAR_READERS[NAT] as Reader;
  if (code === PRINCIPAL && (wire.code === PRINCIPAL || wire.code === SERVICE)) {
    return (decoding) => decoding.principal();
  }
  if (code !== wire.code) {
    const problem = `is ${TYPE_NAMES[wire.code]}, not ${TYPE_NAMES[code]}`;
    return (decoding) => decoding.misfit(problem);
  }
  if (code === VEC) return planVec(wire.inner, expected.inner);
  if (code === RECORD) return planRecord(wire, expected);
  if (code === VARIANT) return planVariant(wire, expected);
  if (code === FUNC || code === SERVICE) return planReference(wire, expected);
  return SCALAR_READERS[code] ?? ((decoding, depth) => skip(decoding, wire, depth));
}

function planOpt(wire: Type, expected: Type): Reader {
  if (wire.code === NULL || wire.code === RESERVED) return () => [];
  const isTagged = wire.code === OPT;
  const content = isTagged ? wire.inner : wire;
  let read: Reader | undefined;
  return (decoding, depth) => {
    if (isTagged && !decoding.flag()) return [];
    decoding.spend(1);
    const start = decoding.position;
    const value = (read ??= readerFor(decoding, content, expected))(decoding, deeper(depth));
    if (value !== undefined) return [value];
    decoding.rewind(start);
    if (!decoding.names) return (skip(decoding, content, depth + 1), []);
    decoding.spend(HEAVY_VALUE_WORK);
    return misfitOpt(readUntyped(decoding, content, decoding.names(), depth + 1));
  };
}

function planVec(wire: Type, expected: Type): Reader {
  const TypedArray = TYPED_ARRAYS[expected.code - NAT8];
  if (TypedArray && wire.code === expected.code) {
    if (wire.code === NAT8) return (decoding) => decoding.blob(decoding.count());
    const width = TypedArray.BYTES_PER_ELEMENT;
    return (decoding) => new TypedArray(decoding.blob(decoding.count() * width).buffer);
  }
  let read: Reader | undefined;
  return (decoding, depth) => {
    const length = decoding.count();
    // An empty vector fits whatever its element type.
    if (length === 0) return TypedArray ? new TypedArray(decoding.blob(0).buffer) : [];
    decoding.spend(length);
    read ??= readerFor(decoding, wire, expected);
    depth = deeper(depth);
    const items = Array<unknown>(length);
    for (let index = 0; index < length; index++) {
      const item = read(decoding, depth);
      if (item === undefined) return decoding.within(`[${index}]`);
      items[index] = item;
    }
    return items;
  };
}

/** A field or case on the wire, matched with what is expected of it. */
interface Step {
  hash: number;
  type: Type;
  /** Where the value goes; undefined if it is not expected. */
  key: string | number | undefined;
  expected: Type;
  read: Reader | undefined;
}

function toStep({ hash, type }: Member, match: Member | undefined, isTuple = false): Step {
  const key = match && (isTuple ? hash : match.label);
  return { hash, type, key, expected: match?.type ?? type, read: undefined };
}

function planRecord(wire: Type, expected: Type): Reader {
  const { isTuple, members } = expected;
  const unmatched = new Map(members.map((field) => [field.hash, field]));
  const steps = wire.members.map((field) => {
    const step = toStep(field, unmatched.get(field.hash), isTuple);
    unmatched.delete(field.hash);
    return step;
  });
  for (const field of unmatched.values()) {
    const step = toStep(field, field, isTuple);
    const { type } = field;
    step.read = (decoding) =>
      isOptional(type) ? (type.code === OPT ? [] : null) : decoding.misfit("is missing");
    steps.push(step);
  }
  if (isTuple && steps.length === 2 && steps.every(({ key }, index) => key === index)) {
    return planPair(...(steps as [Step, Step]));
  }
  // A copy of this has every field as its own, so that assigning `__proto__` is harmless.
  const template = Object.fromEntries(members.map(({ label }) => [label, null]));
  return (decoding, depth) => {
    decoding.spend(steps.length);
    depth = deeper(depth);
    const record = (isTuple ? new Array(members.length) : { ...template }) as Record<
      string,
      unknown
    >;
    for (const step of steps) {
      const { key } = step;
      if (key === undefined) {
        decoding.skip(step.type, depth);
        continue;
      }
      const value = (step.read ??= readerFor(decoding, step.type, step.expected))(decoding, depth);
      if (value === undefined) return decoding.within(isTuple ? `[${key}]` : `.${key}`);
      record[key] = value;
    }
    return record;
  };
}

/** The entries of a map. An array made whole is faster and smaller than one that is filled. */
function planPair(left: Step, right: Step): Reader {
  return (decoding, depth) => {
    decoding.spend(2);
    depth = deeper(depth);
    const first = (left.read ??= readerFor(decoding, left.type, left.expected))(decoding, depth);
    if (first === undefined) return decoding.within("[0]");
    const second = (right.read ??= readerFor(decoding, right.type, right.expected))(
      decoding,
      depth,
    );
    return second === undefined ? decoding.within("[1]") : listOf(first, second);
  };
}

function planVariant(wire: Type, expected: Type): Reader {
  const known = new Map(expected.members.map((member) => [member.hash, member]));
  const steps = wire.members.map((member) => toStep(member, known.get(member.hash)));
  const labels = expected.members.map(({ label }) => label).join(", ");
  return (decoding, depth) => {
    const step = readCase(decoding, steps);
    const { key } = step;
    const start = decoding.position;
    decoding.spend(1);
    if (key === undefined)
      decoding.misfit(`has a case with hash ${step.hash}, not one of ${labels}`);
    else {
      const value = (step.read ??= readerFor(decoding, step.type, step.expected))(
        decoding,
        deeper(depth),
      );
      if (value !== undefined) return variantOf(key, value);
      decoding.within(`.${key}`);
    }
    if (!decoding.names) return undefined;
    decoding.rewind(start);
    decoding.spend(HEAVY_VALUE_WORK);
    const { hash, name, value } = readField(decoding, step, decoding.names(), depth);
    return unknownVariant({ hash, name, payload: value });
  };
}

/** The cases of an ICRC-3 value are most of a block log, and a fixed key is much the fastest. */
function variantOf(key: string | number, value: unknown): object {
  const variant: Record<string, unknown> = {};
  if (key === "Nat") variant.Nat = value;
  else if (key === "Blob") variant.Blob = value;
  else if (key === "Text") variant.Text = value;
  else if (key === "Map") variant.Map = value;
  else if (key === "Array") variant.Array = value;
  else return { [key]: value };
  return variant;
}

function planReference(wire: Type, expected: Type): Reader {
  let fits: boolean | undefined;
  return (decoding) => {
    if (decoding.isSubtype && !(fits ??= decoding.isSubtype(decoding, wire, expected))) {
      return decoding.misfit(`is a ${TYPE_NAMES[wire.code]} of another type`);
    }
    return wire.code === FUNC ? decoding.func() : decoding.principal();
  };
}
