// The limits hold for a whole reply, so one entry that a stranger wrote could fail a whole list.
import { isKitError } from "../errors/kit-error.js";
import type { Method, ReplyDecoder } from "../service.js";
import { decodeTolerant } from "./decode.js";
import { Decoding, type Reader } from "./decoding.js";
import { isOverworked, limitExceeded, MAX_INTEGER_BYTES } from "./limits.js";
import { readerFor } from "./plan.js";
import { WIDTHS } from "./scalars.js";
import { readCase } from "./skip.js";
import { stepperFor } from "./step-over.js";
import { INT, NAT, OPT, TEXT, VARIANT, VEC, type Type } from "./type.js";
import { misfitOf, unknownVariant } from "./unknown.js";

// docs/candid.md states these, for an entry that is too heavy even alone.
const FRUGAL = { maxItems: 256, maxValueWork: 4096 };
const LAVISH = { maxItems: Infinity, maxValueWork: Infinity };
const MAX_PATHS = 20;

/** Stands for all of an entry in its `unreadPaths`. */
export const WHOLE_ENTRY = "*";

/** For each damaged value, its parts that are stand-ins or damaged, and itself if it was cut. */
const losses = /* @__PURE__ */ new WeakMap<object, Set<unknown>>();

/**
 * A slower reading that puts a stand-in where a value inside an entry cannot be read: for a variant
 * an unknown case, for a number the limit itself, and for text none.
 */
class Salvage extends Decoding {
  readonly #stepOver = stepperFor(this);
  /** The stand-ins and damaged values within the value being read. */
  #lost = new Set<unknown>();
  /** A page's own vector and count are in no `vec` or `opt`, and must be read whole. */
  #wrappers = 0;
  /** Set inside a variant, which is kept or dropped as one. */
  #valueWorkLeft: number | undefined;

  constructor(
    bytes: Uint8Array,
    private readonly thrift: typeof FRUGAL,
  ) {
    super(bytes);
  }

  override spend(work: number): void {
    if (this.#valueWorkLeft !== undefined && (this.#valueWorkLeft -= work) < 0) {
      throw limitExceeded("work", this.thrift.maxValueWork);
    }
    super.spend(work);
  }

  override skip(type: Type): void {
    this.#stepOver(type);
  }

  override guard(read: Reader, wire: Type, expected: Type): Reader {
    if (wire.code !== expected.code && expected.code !== OPT && expected.code !== INT) return read;
    const isLeaf = [VARIANT, NAT, INT, TEXT].includes(expected.code);
    return (_, depth) => {
      if (this.#valueWorkLeft !== undefined) return read(this, depth);
      if (!isLeaf) return this.#readHolder(read, wire, expected, depth);
      return this.#wrappers > 0 ? this.#readLeaf(read, wire, depth) : read(this, depth);
    };
  }

  #readHolder(read: Reader, wire: Type, expected: Type, depth: number): unknown {
    const [outer, start] = [this.#lost, this.position];
    const isWrapper = expected.code === VEC || expected.code === OPT;
    const mayCut = this.#wrappers > 0 && expected.code === VEC && !WIDTHS[wire.inner.code];
    const surplus = mayCut ? this.count() - this.thrift.maxItems : 0;
    const lost = (this.#lost = new Set());
    this.#wrappers += Number(isWrapper);
    let value: unknown;
    if (surplus > 0) {
      const readItem = readerFor(this, wire.inner, expected.inner);
      const items = Array.from({ length: this.thrift.maxItems }, () => readItem(this, depth + 1));
      value = items.includes(undefined) ? undefined : items;
      this.#stepOver(wire.inner, surplus);
      lost.add(value);
    } else {
      this.position = start;
      value = read(this, depth);
    }
    this.#wrappers -= Number(isWrapper);
    this.#lost = outer;
    if (value && lost.size > 0) {
      losses.set(value, lost);
      outer.add(value);
    }
    return value;
  }

  #readLeaf(read: Reader, wire: Type, depth: number): unknown {
    const start = this.position;
    this.#valueWorkLeft = this.thrift.maxValueWork;
    try {
      return read(this, depth);
    } catch (error) {
      const isReplyTooHeavy = isOverworked(error) && this.#valueWorkLeft >= 0;
      if (!isKitError(error) || isReplyTooHeavy) throw error;
      [this.position, this.#valueWorkLeft] = [start, undefined];
      const standIn = this.#replace(wire);
      this.#lost.add(standIn);
      return standIn;
    } finally {
      this.#valueWorkLeft = undefined;
    }
  }

  #replace(wire: Type): unknown {
    if (wire.code === VARIANT) {
      const { hash, type } = readCase(this, wire.members);
      this.#stepOver(type);
      const name = this.names?.().get(hash);
      return unknownVariant({ hash, name, payload: { kind: "reserved" } });
    }
    this.#stepOver(wire);
    if (wire.code === TEXT) return "";
    const isNegative = wire.code === INT && (this.bytes[this.position - 1] as number) >= 0x40;
    return (isNegative ? -1n : 1n) << BigInt(7 * MAX_INTEGER_BYTES);
  }
}

/**
 * The method of a list, made to give every entry with what can be read of it; `unreadPathsOf` tells
 * what could not. A reply of too much work still fails, for a `PageSizer` to ask for less, unless
 * only one entry was `asked` for.
 */
export function salvaging<Args extends unknown[], Reply>(
  method: Method<Args, Reply>,
  asked: number,
): Method<Args, Reply> {
  const decoder: ReplyDecoder = (types, bytes, names) => {
    const salvage = (thrift: typeof FRUGAL): unknown[] =>
      decodeTolerant(types, bytes, names, new Salvage(bytes, thrift));
    try {
      return decodeTolerant(types, bytes, names);
    } catch (error) {
      if (isKitError(error, "CANDID_TYPE_MISMATCH")) throw error;
    }
    try {
      return salvage(LAVISH);
    } catch (error) {
      if (asked > 1 || !isOverworked(error)) throw error;
      return salvage(FRUGAL);
    }
  };
  return { ...method, decode: (reply, canisterId) => method.decode(reply, canisterId, decoder) };
}

/** Where a value from `salvaging` has a stand-in or was cut, such as `request.metadata[0][1]`. */
export function unreadPathsOf(value: unknown, path = ""): string[] {
  const lost = losses.get(value as object);
  if (!lost) return path ? [path] : [];
  const paths = lost.has(value) ? [path] : [];
  for (const [key, part] of Object.entries(value as object)) {
    if (paths.length >= MAX_PATHS) break;
    const step = Array.isArray(value) ? `[${key}]` : path ? `.${key}` : key;
    if (lost.has(part)) paths.push(...unreadPathsOf(part, path + step));
  }
  return paths;
}

/** The `unreadPaths` field of an entry, if it needs one. `misfits` are its `opt`s that matter. */
export function unreadOf(
  wire: object,
  misfits: Record<string, unknown> = {},
): { unreadPaths?: string[] } {
  const unreadPaths = unreadPathsOf(wire);
  for (const path in misfits) if (misfitOf(misfits[path])) unreadPaths.push(path);
  return unreadPaths.length > 0 ? { unreadPaths } : {};
}
