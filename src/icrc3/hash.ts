import { utf8ToBytes } from "@noble/hashes/utils";
import { invalidArgument } from "../core/errors/kit-error.js";
import { describeValue, toBytes, toText } from "../core/input.js";
import { DigestStack, HASH_BYTES } from "./digest-stack.js";
import type { Value } from "./value.js";

// docs/block-logs.md states these two. Whatever the decoder lets through is within both.
const MAX_DEPTH = 1024;
const MAX_VALUES = 2_097_152;

const PAIR_BYTES = 2 * HASH_BYTES;
const MAX_KEPT_BYTES = 65_536;
export const TWO_TO_THE_63 = 0x8000_0000_0000_0000n;

/** Each method leaves a hash at `at`, and may overwrite whatever lies beyond. */
export class ValueHasher {
  readonly stack = new DigestStack();
  isOverlong = false;
  valuesLeft = 0;

  value(value: unknown, at: number, depth: number): void {
    if (typeof value !== "object" || value === null) throw notAValue(describeValue(value));
    if (--this.valuesLeft < 0) throw invalidArgument("value", `holds over ${MAX_VALUES} values.`);
    const cases = value as Record<string, unknown>;
    let name: string | undefined;
    for (const key in cases) {
      if (name !== undefined) throw notAValue("an object with several keys");
      name = key;
    }
    if (name === "Nat") this.#nat(cases.Nat, at);
    else if (name === "Blob") this.#blob(cases.Blob, at);
    else if (name === "Map") this.#map(cases.Map, at, deeper(depth));
    else if (name === "Array") this.#array(cases.Array, at, deeper(depth));
    else if (name === "Text") this.text(cases.Text, at);
    else if (name === "Int") this.#int(cases.Int, at);
    else throw notAValue(name === undefined ? "an object with no key" : describeValue(name));
  }

  #blob(blob: unknown, at: number): void {
    if (!ArrayBuffer.isView(blob)) throw wrongContent("Blob", "a Uint8Array", blob);
    const source = blob instanceof Uint8Array ? blob : toBytes(blob as Uint8Array, "value");
    const { stack } = this;
    const { length } = source;
    stack.reserve(at + length);
    stack.bytes.set(source, at);
    stack.collapse(at, at + length);
  }

  text(text: unknown, at: number): void {
    if (typeof text !== "string") throw wrongContent("Text or Map key", "a string", text);
    const { stack } = this;
    const { length } = text;
    stack.reserve(at + length);
    const { bytes } = stack;
    for (let i = 0; i < length; i++) {
      const unit = text.charCodeAt(i);
      if (unit > 0x7f) return this.#blob(utf8ToBytes(toText(text, "value")), at);
      bytes[at + i] = unit;
    }
    stack.collapse(at, at + length);
  }

  #nat(nat: unknown, at: number): void {
    if (typeof nat !== "bigint" || nat < 0n) throw wrongContent("Nat", "a bigint from 0", nat);
    if (nat >= TWO_TO_THE_63) return this.#blob(leb128(nat, nat.toString(2).length), at);
    const { stack } = this;
    stack.reserve(at + 9);
    stack.collapse(at, writeShortNat(stack.words, at, nat));
  }

  #int(int: unknown, at: number): void {
    if (typeof int !== "bigint") throw wrongContent("Int", "a bigint", int);
    const magnitude = int >= 0n ? int : this.isOverlong ? -int : ~int;
    this.#blob(leb128(int, magnitude.toString(2).length + 1), at);
  }

  #array(items: unknown, at: number, depth: number): void {
    if (!Array.isArray(items)) throw wrongContent("Array", "an array", items);
    const { stack } = this;
    const { length } = items;
    for (let i = 0; i < length; i++) this.value(items[i], at + i * HASH_BYTES, depth);
    stack.reserve(at + length * HASH_BYTES);
    stack.collapse(at, at + length * HASH_BYTES);
  }

  #map(entries: unknown, at: number, depth: number): void {
    if (!Array.isArray(entries)) throw wrongContent("Map", "an array of pairs", entries);
    const { stack } = this;
    const { length } = entries;
    for (let i = 0; i < length; i++) {
      const entry: unknown = entries[i];
      if (!Array.isArray(entry) || entry.length !== 2) {
        throw wrongContent("Map entry", "a key and a value", entry);
      }
      this.text(entry[0], at + i * PAIR_BYTES);
      this.value(entry[1], at + i * PAIR_BYTES + HASH_BYTES, depth);
    }
    stack.reserve(at + length * PAIR_BYTES);
    stack.collapse(at, at + length * PAIR_BYTES, stack.sortPairs(at, length));
  }
}

/** Writes a number below 2^63 in LEB128, and gives its end. Up to `at + 8`, zeros follow. */
export function writeShortNat(words: DataView, at: number, nat: bigint): number {
  // Passing through memory splits a bigint several times faster than its own operators do.
  words.setBigUint64(at, nat);
  let high = words.getInt32(at);
  let low = words.getInt32(at + 4);
  words.setFloat64(at, 0);
  while (high || low >>> 7) {
    words.setUint8(at++, low | 0x80);
    low = (low >>> 7) | (high << 25);
    high >>>= 7;
  }
  words.setUint8(at++, low);
  return at;
}

/** The low `bits` bits in two's complement, in linear time: shifting a bigint would copy it. */
function leb128(number: bigint, bits: number): Uint8Array {
  const length = Math.ceil(bits / 7);
  const digits = BigInt.asUintN(7 * length, number)
    .toString(2)
    .padStart(7 * length, "0");
  return Uint8Array.from({ length }, (_, i) => {
    const group = parseInt(digits.slice(7 * (length - i - 1), 7 * (length - i)), 2);
    return i < length - 1 ? group | 0x80 : group;
  });
}

function deeper(depth: number): number {
  if (depth < MAX_DEPTH) return depth + 1;
  throw invalidArgument("value", `nests deeper than ${MAX_DEPTH} levels, or contains itself.`);
}

function notAValue(found: string): Error {
  const problem = `must be made of { Blob }, { Text }, { Nat }, { Int }, { Array } and { Map }`;
  return invalidArgument("value", `${problem}, but has ${found}.`);
}

function wrongContent(place: string, expected: string, found: unknown): Error {
  return invalidArgument("value", `has ${describeValue(found)} as ${place}, not ${expected}.`);
}

let idleHasher: ValueHasher | undefined;

function hash(value: Value, isOverlong: boolean): Uint8Array {
  // Taken out while in use: a getter in `value` may itself hash.
  const hasher = idleHasher ?? new ValueHasher();
  idleHasher = undefined;
  hasher.isOverlong = isOverlong;
  hasher.valuesLeft = MAX_VALUES;
  hasher.value(value, 0, 0);
  const { bytes } = hasher.stack;
  if (bytes.length <= MAX_KEPT_BYTES) idleHasher = hasher;
  return bytes.slice(0, HASH_BYTES);
}

/**
 * The representation-independent SHA-256 hash of a value, as ICRC-3 defines it. No type tag goes
 * in, so `{ Nat: 42n }`, `{ Text: "*" }` and the blob `2a` share one hash.
 *
 * @example
 * ```ts
 * const hash = hashValue({ Map: [["amount", { Nat: 42n }]] }); // 32 bytes
 * ```
 */
export function hashValue(value: Value): Uint8Array {
  return hash(value, false);
}

/**
 * The hash by Motoko's rep-indy-hash 0.1, which sizes a negative Int by its absolute value, and so
 * gives -2^(7k-1) one byte too many. For every other value it equals `hashValue`.
 */
export function hashWithOverlongInts(value: Value): Uint8Array {
  return hash(value, true);
}
