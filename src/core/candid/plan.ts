import { Cursor } from "./cursor.js";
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
import { readField, readUntyped, type Dictionary } from "./untyped.js";

/** The state of one typed decoding. */
export class Decoding extends Cursor {
  /** Set in tolerant mode only. Lazy, since most messages hold nothing unknown. */
  names: (() => Dictionary) | undefined;
  /** Unset in tolerant mode, where the type of a reference is not checked. */
  isSubtype: ((cursor: Cursor, wire: Type, expected: Type) => boolean) | undefined;
  /** Why the last value that did not fit did not, and the path to it so far. */
  problem = "";
  path = "";

  misfit(problem: string): undefined {
    this.problem = problem;
    this.path = "";
    return undefined;
  }

  /** Passes a misfit on to the enclosing value. */
  within(step: string): undefined {
    this.path = step + this.path;
    return undefined;
  }
}

/**
 * Reads one value. No Candid value decodes to undefined, so that stands for a value that does not
 * fit, which leaves the position anywhere inside it. Throwing would cost far more.
 */
export type Reader = (decoding: Decoding, depth: number) => unknown;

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

/**
 * The readers for one wire type table. Each is planned when a value first needs it, so a hostile
 * table costs no more planning than its message is allowed reading.
 */
export class Plan {
  /** Roughly the number of readers and fields held. */
  size = 0;
  private readonly readers = new Map<Type, Map<Type, Reader>>();

  reader(wire: Type, expected: Type): Reader {
    let readers = this.readers.get(expected);
    if (!readers) this.readers.set(expected, (readers = new Map<Type, Reader>()));
    let reader = readers.get(wire);
    if (!reader) {
      readers.set(wire, (reader = planReader(this, wire, expected)));
      this.size += 1 + wire.members.length + expected.members.length;
    }
    return reader;
  }
}

function planReader(plan: Plan, wire: Type, expected: Type): Reader {
  const { code } = expected;
  if (code === RESERVED) return (decoding, depth) => (skip(decoding, wire, depth), null);
  if (code === OPT) return planOpt(plan, wire, expected.inner);
  if (code === INT && wire.code === NAT) return SCALAR_READERS[NAT] as Reader;
  if (code === PRINCIPAL && (wire.code === PRINCIPAL || wire.code === SERVICE)) {
    return (decoding) => decoding.principal();
  }
  if (code !== wire.code) {
    const problem = `is ${TYPE_NAMES[wire.code]}, not ${TYPE_NAMES[code]}`;
    return (decoding) => decoding.misfit(problem);
  }
  if (code === VEC) return planVec(plan, wire.inner, expected.inner);
  if (code === RECORD) return planRecord(plan, wire, expected);
  if (code === VARIANT) return planVariant(plan, wire, expected);
  if (code === FUNC || code === SERVICE) return planReference(wire, expected);
  return SCALAR_READERS[code] ?? ((decoding, depth) => skip(decoding, wire, depth));
}

function planOpt(plan: Plan, wire: Type, expected: Type): Reader {
  if (wire.code === NULL || wire.code === RESERVED) return () => [];
  const isTagged = wire.code === OPT;
  const content = isTagged ? wire.inner : wire;
  let read: Reader | undefined;
  return (decoding, depth) => {
    if (isTagged && !decoding.flag()) return [];
    const start = decoding.position;
    const value = (read ??= plan.reader(content, expected))(decoding, deeper(depth));
    if (value !== undefined) return [value];
    decoding.rewind(start);
    if (!decoding.names) return (skip(decoding, content, depth + 1), []);
    decoding.spend(HEAVY_VALUE_WORK);
    return misfitOpt(readUntyped(decoding, content, decoding.names(), depth + 1));
  };
}

function planVec(plan: Plan, wire: Type, expected: Type): Reader {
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
    read ??= plan.reader(wire, expected);
    depth = deeper(depth);
    const items = new Array<unknown>(length);
    for (let index = 0; index < length; index++) {
      const item = read(decoding, depth);
      if (item === undefined) return decoding.within(`[${index}]`);
      items[index] = item;
    }
    return items;
  };
}

interface FieldStep {
  /** Where the value goes; undefined for a field that only the wire has. */
  key: string | number | undefined;
  wire: Type;
  expected: Type;
  read: Reader | undefined;
}

function planRecord(plan: Plan, wire: Type, expected: Type): Reader {
  const { isTuple, members } = expected;
  const keyOf = ({ hash, label }: Member): string | number => (isTuple ? hash : label);
  const unmatched = new Map(members.map((field) => [field.hash, field]));
  const steps = wire.members.map(({ hash, type }): FieldStep => {
    const field = unmatched.get(hash);
    unmatched.delete(hash);
    const key = field && keyOf(field);
    return { key, wire: type, expected: field?.type ?? type, read: undefined };
  });
  for (const field of unmatched.values()) {
    const { type } = field;
    const read: Reader = (decoding) =>
      isOptional(type) ? (type.code === OPT ? [] : null) : decoding.misfit("is missing");
    steps.push({ key: keyOf(field), wire: type, expected: type, read });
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
        skip(decoding, step.wire, depth);
        continue;
      }
      const value = (step.read ??= plan.reader(step.wire, step.expected))(decoding, depth);
      if (value === undefined) return decoding.within(isTuple ? `[${key}]` : `.${key}`);
      record[key] = value;
    }
    return record;
  };
}

function planVariant(plan: Plan, wire: Type, expected: Type): Reader {
  const readers = new Map<Member, Reader>();
  function planCase({ hash, type }: Member): Reader {
    const known = expected.members.find((candidate) => candidate.hash === hash);
    if (!known) {
      const names = expected.members.map(({ label }) => label).join(", ");
      return (decoding) => decoding.misfit(`has a case with hash ${hash}, not one of ${names}`);
    }
    const { label } = known;
    const read = plan.reader(type, known.type);
    return (decoding, depth) => {
      const value = read(decoding, depth);
      return value === undefined ? decoding.within(`.${label}`) : { [label]: value };
    };
  }
  return (decoding, depth) => {
    const found = readCase(decoding, wire);
    const start = decoding.position;
    let read = readers.get(found);
    if (!read) readers.set(found, (read = planCase(found)));
    const variant = read(decoding, deeper(depth));
    if (variant !== undefined || !decoding.names) return variant;
    decoding.rewind(start);
    decoding.spend(HEAVY_VALUE_WORK);
    const { hash, name, value } = readField(decoding, found, decoding.names(), depth);
    return unknownVariant({ hash, name, payload: value });
  };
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
