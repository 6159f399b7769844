import { Principal } from "@dfinity/principal";
import { hexToBytes } from "@noble/hashes/utils";
import { invalidArgument } from "./errors/kit-error.js";
import { excerpt } from "./text.js";
import { MAX_PRINCIPAL_BYTES } from "./principal.js";

/** A `Principal` of any agent version, by shape. */
export interface PrincipalLike {
  /** The principal as text. */
  toText(): string;
}

/** A principal as text, or a `Principal` of any agent version. */
export type PrincipalInput = string | PrincipalLike;

/** An id or amount: a bigint, decimal text, or a number that is a safe integer. */
export type NatInput = bigint | string | number;

/** Bytes: a `Uint8Array` (a Node Buffer is one), an `ArrayBuffer`, or hex with or without `0x`. */
export type BytesInput = Uint8Array | ArrayBuffer | string;

/** An instant: a `Date`, or nanoseconds since 1970. Seconds and milliseconds are refused. */
export type TimeInput = Date | NatInput;

export const NAT64_MAX = 0xffff_ffff_ffff_ffffn;
const MAX_DECIMAL_DIGITS = 1000;

/** Names a value in an error message. Never use it on a secret. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(excerpt(value));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return excerpt(String(value));
  return Array.isArray(value) ? "an array" : "an object";
}

export function mustBe(argument: string, expected: string, value: unknown): Error {
  return invalidArgument(argument, `must be ${expected}, but is ${describeValue(value)}.`);
}

/** Guards a parameter object, for callers without types. */
export function checkObject(value: unknown, argument = "parameters"): asserts value is object {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw mustBe(argument, "an object", value);
  }
}

export function checkCallback(callback: unknown, argument: string): void {
  if (callback === undefined || typeof callback === "function") return;
  throw mustBe(argument, "a function", callback);
}

export function toArray<Item>(value: Iterable<Item>, argument: string): Item[] {
  if (typeof value !== "object" || value === null || !(Symbol.iterator in value)) {
    throw mustBe(argument, "an array", value);
  }
  return [...value];
}

/** Unlike `map`, it visits the holes of a sparse array, and names each item for errors. */
export function checkEach<Input, Checked>(
  inputs: Iterable<Input>,
  argument: string,
  check: (input: Input, argument: string) => Checked,
): Checked[] {
  return toArray(inputs, argument).map((input, index) => check(input, `${argument}[${index}]`));
}

export function toPrincipal(value: PrincipalInput, argument: string): Principal {
  const given: unknown =
    typeof value === "object" && typeof value?.toText === "function" ? value.toText() : value;
  if (typeof given !== "string") {
    throw mustBe(argument, "a principal", value);
  }
  const text = given.trim().toLowerCase();
  const refuse = (why: string, cause?: unknown): Error =>
    invalidArgument(argument, `is not a principal: ${describeValue(given)} ${why}`, cause);
  if (/^(0x)?[0-9a-f]{64}$/.test(text)) {
    throw refuse("looks like an ICP account id, which cannot be turned back into a principal.");
  }
  if (/^[a-z2-7-]+\.[0-9a-f]*$/.test(text)) {
    throw refuse("is an account with a subaccount. Give its owner alone.");
  }
  if (text.length > 63) throw refuse(`is longer than ${MAX_PRINCIPAL_BYTES} bytes.`);
  if (!/^([a-z2-7]{5}-)+[a-z2-7]{1,5}$/.test(text)) {
    throw refuse("must be groups of five letters or digits 2 to 7, joined by dashes.");
  }
  try {
    return Principal.fromText(text);
  } catch (cause) {
    throw refuse("has a bad checksum. Look for a typing mistake.", cause);
  }
}

/** For a canister's data, where what is no principal is not an error. */
export function principalIn(value: PrincipalInput | Uint8Array | undefined): string | undefined {
  try {
    const id = ArrayBuffer.isView(value) ? Principal.fromUint8Array(new Uint8Array(value)) : value;
    return id === undefined ? undefined : toPrincipal(id, "value").toText();
  } catch {
    return undefined;
  }
}

export function toNat(value: NatInput, argument: string, max?: bigint): bigint {
  const nat = toInteger(value, argument);
  if (nat < 0n) throw invalidArgument(argument, `must not be negative, but is ${nat}.`);
  if (max !== undefined && nat > max) {
    throw mustBe(argument, `at most ${max}`, nat);
  }
  return nat;
}

export function toNat64(value: NatInput, argument: string): bigint {
  return toNat(value, argument, NAT64_MAX);
}

export function toInteger(value: NatInput, argument: string): bigint {
  if (typeof value === "bigint") return value;
  if (typeof value === "number") {
    if (Number.isSafeInteger(value)) return BigInt(value);
    throw invalidArgument(
      argument,
      Number.isInteger(value)
        ? `is ${value}, an unsafe number: above 2^53 digits are lost. Give a bigint or decimal text.`
        : `must be a whole number, but is ${value}.`,
    );
  }
  const text = typeof value === "string" ? value.trim() : "";
  if (/^-?\d+$/.test(text) && text.length <= MAX_DECIMAL_DIGITS) return BigInt(text);
  if (/^\d+([,.]\d{3})+$/.test(text)) {
    const problem = `is ambiguous: the separator in ${describeValue(value)} may mark thousands or decimals. Give digits only.`;
    throw invalidArgument(argument, problem);
  }
  throw mustBe(argument, "a whole number (a bigint, decimal text or a safe integer)", value);
}

/** A page size, limit or delay: a plain number within inclusive bounds. */
export function toCount(value: number, argument: string, min = 1, max = 2 ** 31 - 1): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw mustBe(argument, `a whole number from ${min} to ${max}`, value);
}

/** Gives a copy at offset 0: the agent's libraries misread views, and callers reuse buffers. */
export function toBytes(value: BytesInput, argument: string, length?: number): Uint8Array {
  const bytes = typeof value === "string" ? parseHex(value, argument) : copyOf(value, argument);
  if (length !== undefined && bytes.length !== length) {
    throw invalidArgument(argument, `must have ${length} bytes, but has ${bytes.length}.`);
  }
  return bytes;
}

function parseHex(value: string, argument: string): Uint8Array {
  const hex = value.trim().replace(/^0x/i, "");
  if (/[^0-9a-f]/i.test(hex)) {
    throw mustBe(argument, "bytes or hex", value);
  }
  if (hex.length % 2 !== 0) {
    throw invalidArgument(argument, `has an odd number of hex digits (${hex.length}).`);
  }
  return hexToBytes(hex);
}

function copyOf(value: Uint8Array | ArrayBuffer, argument: string): Uint8Array {
  // The tag, unlike `instanceof`, also holds for bytes from another realm, such as an iframe.
  const tag = Object.prototype.toString.call(value);
  if (tag === "[object Uint8Array]") return new Uint8Array(value as Uint8Array);
  if (tag === "[object ArrayBuffer]") return new Uint8Array((value as ArrayBuffer).slice(0));
  throw mustBe(argument, "bytes or hex", value);
}

export function toText(value: string, argument: string): string {
  if (typeof value !== "string") {
    throw mustBe(argument, "text", value);
  }
  // Encoding would silently put U+FFFD in its place.
  if (/\p{Cs}/u.test(value)) {
    throw invalidArgument(argument, "holds half of a surrogate pair: it was cut in a character.");
  }
  return value;
}

export function toBoolean(value: boolean, argument: string): boolean {
  if (typeof value === "boolean") return value;
  throw mustBe(argument, "true or false", value);
}

export function toChoice<const Choice extends string>(
  value: Choice,
  argument: string,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value)) return value;
  const listed = choices.map((choice) => `"${choice}"`).join(", ");
  throw mustBe(argument, `one of ${listed}`, value);
}

/** A Candid `opt`. `convert` runs only on a value that is there. */
export function toOpt<Value>(value: Value | null | undefined): [] | [Value];
export function toOpt<Value, Wire>(
  value: Value | null | undefined,
  convert: (value: Value) => Wire,
): [] | [Wire];
export function toOpt(value: unknown, convert = (same: unknown): unknown => same): [] | [unknown] {
  return value === undefined || value === null ? [] : [convert(value)];
}
