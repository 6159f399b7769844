import { invalidArgument } from "../core/errors/kit-error.js";
import {
  checkObject,
  describeValue,
  mustBe,
  toArray,
  toBoolean,
  toBytes,
  toInteger,
  toNat,
  toPrincipal,
  toText,
  type BytesInput,
  type NatInput,
} from "../core/input.js";
import { excerpt } from "../core/text.js";
import type { Icrc16Map as WireMap, Icrc16Value as WireValue } from "../generated/icrc16.js";
import type { Icrc16MapInput, Icrc16Property, Icrc16ValueInput } from "./value.js";

/** Far above real metadata, and low enough that whatever is sent can be read back. */
const MAX_NESTING = 100;

type Convert = (payload: never, path: string, depth: number) => unknown;

/** `type` is a name such as `nat8` or `Int64`. */
export function toSizedInteger(payload: NatInput, type: string, path: string): bigint | number {
  const integer = toInteger(payload, path);
  const bits = BigInt(type.slice(3));
  const min = /^int/i.test(type) ? -(1n << (bits - 1n)) : 0n;
  const max = min + (1n << bits) - 1n;
  if (integer >= min && integer <= max) return bits === 64n ? integer : Number(integer);
  throw mustBe(path, `from ${min} to ${max}`, integer);
}

export function toFloat(payload: number, path: string): number {
  if (typeof payload === "number") return payload;
  throw mustBe(path, "a number", payload);
}

/** Bindings made by other tools give a blob as an array of numbers. */
export function toBlob(payload: BytesInput | number[], path: string): Uint8Array {
  if (!Array.isArray(payload)) return toBytes(payload, path);
  return Uint8Array.from(payload, (byte, i) => Number(toNat(byte, `${path}[${i}]`, 255n)));
}

function toList(payload: Iterable<never>, path: string, depth: number, each: Convert): unknown[] {
  return toArray(payload, path).map((item, i) => each(item, `${path}[${i}]`, depth));
}

function toPair<Key, Item>(entry: readonly [Key, Item], path: string): readonly [Key, Item] {
  if (Array.isArray(entry) && entry.length === 2) return entry;
  throw mustBe(path, "a [key, value] pair", entry);
}

function toValuePair(
  entry: [Icrc16ValueInput, Icrc16ValueInput],
  path: string,
  depth: number,
): WireValue[] {
  return toPair(entry, path).map((side, i) => toWireValue(side, `${path}[${i}]`, depth));
}

function toProperty(property: Icrc16Property, path: string, depth: number): object {
  checkObject(property, path);
  return {
    name: toText(property.name, `${path}.name`),
    value: toWireValue(property.value, `${path}.value`, depth),
    immutable: toBoolean(property.immutable, `${path}.immutable`),
  };
}

function toPayload(tag: string, payload: never, path: string, depth: number): unknown {
  if (/^(Nat|Int)(8|16|32|64)$/.test(tag)) return toSizedInteger(payload, tag, path);
  switch (tag) {
    case "Nat":
      return toNat(payload, path);
    case "Int":
      return toInteger(payload, path);
    case "Float":
      return toFloat(payload, path);
    case "Bool":
      return toBoolean(payload, path);
    case "Text":
      return toText(payload, path);
    case "Principal":
      return toPrincipal(payload, path);
    case "Blob":
    case "Bytes":
      return toBlob(payload, path);
    case "Nats":
      return toList(payload, path, depth, (item, at) => toNat(item, at));
    case "Floats":
      return toList(payload, path, depth, toFloat);
    case "Option":
      if (!Array.isArray(payload) || (payload as unknown[]).length > 1) {
        throw invalidArgument(path, "must be [] or [value].");
      }
      return toList(payload, path, depth, toWireValue);
    case "Array":
    case "Set":
      return toList(payload, path, depth, toWireValue);
    case "Map":
      return toWireMap(payload, path, depth);
    case "ValueMap":
      return toList(payload, path, depth, toValuePair);
    case "Class":
      return toList(payload, path, depth, toProperty);
    case "Ints":
      // icrc127.mo accepts a message whose type lists Ints, and traps on a value of it.
      throw invalidArgument(path, "cannot be sent: canisters trap on it. Give an Array of Int.");
    case "Unknown":
      throw invalidArgument(path, "was read from a newer canister, and cannot be sent back.");
    default:
      throw invalidArgument(path, "is not a case of ICRC-16, such as Text, Nat, Blob or Map.");
  }
}

/** Checks and copies a value. An error names the path from `argument` to what is wrong. */
export function toWireValue(value: Icrc16ValueInput, argument: string, depth = 0): WireValue {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  const [tag, ...others] = isObject && !ArrayBuffer.isView(value) ? Object.keys(value) : [];
  if (tag === undefined || others.length > 0) {
    throw mustBe(argument, `an ICRC-16 value with exactly one case, such as { Text: "…" }`, value);
  }
  if (depth >= MAX_NESTING) {
    throw invalidArgument(
      excerpt(argument),
      `is nested more than ${MAX_NESTING} deep, or contains itself.`,
    );
  }
  const payload = Object.values(value)[0] as never;
  return { [tag]: toPayload(tag, payload, `${argument}.${excerpt(tag)}`, depth + 1) } as WireValue;
}

export function toWireMap(map: Icrc16MapInput, argument: string, depth = 0): WireMap {
  if (!Array.isArray(map)) checkObject(map, argument);
  const entries = Symbol.iterator in map ? [...map] : Object.entries(map);
  return entries.map((entry, i) => {
    const [key, value] = toPair(entry, `${argument}[${i}]`);
    toText(key, `${argument}[${i}][0]`);
    return [key, toWireValue(value, `${argument}[${describeValue(key)}]`, depth)];
  });
}
