import { principalIn } from "../core/input.js";
import type { Icrc16Map, Icrc16Value } from "./value.js";

// Canisters disagree on the case for one meaning: a fee is Nat or Nat64, an owner is Principal or
// Blob. So a reader takes every case that holds its meaning exactly, also inside an Option.

const INTEGER_CASE = /^(Nat|Int)(8|16|32|64)?$/;
const LIST_CASES = ["Array", "Set", "Nats", "Ints", "Floats", "Map", "ValueMap", "Class"] as const;

type Cases = Icrc16Value extends infer Case ? (Case extends object ? keyof Case : never) : never;
type Payloads = { [Tag in Cases]?: Extract<Icrc16Value, Record<Tag, unknown>>[Tag] };

/** A value made by hand, without types, may hold anything. A list that is none reads as absent. */
function open(value: Icrc16Value | undefined): Payloads {
  const cases: Payloads = value ?? {};
  if (LIST_CASES.some((tag) => cases[tag] !== undefined && !Array.isArray(cases[tag]))) return {};
  return cases.Option ? open(cases.Option[0]) : cases;
}

/**
 * Follows keys through metadata, and through values that {@link asMap} can read. Where a key is
 * repeated it takes the first entry.
 *
 * @example
 * ```ts
 * asText(fieldOf(command.request.metadata, "icrc137_description"));
 * ```
 */
export function fieldOf(
  map: Icrc16Map | Icrc16Value | undefined,
  ...path: string[]
): Icrc16Value | undefined {
  let current = Array.isArray(map) ? { Map: map } : map;
  for (const key of path) current = asMap(current)?.find((entry) => entry?.[0] === key)?.[1];
  return current;
}

/**
 * Reads `Text`. Like every reader, it looks inside an `Option`, and gives `undefined` for a value
 * that is absent or of another case.
 *
 * @example
 * ```ts
 * asText({ Text: "v1" }); // "v1"
 * ```
 */
export function asText(value: Icrc16Value | undefined): string | undefined {
  return open(value).Text;
}

/**
 * Reads any of the ten integer cases.
 *
 * @example
 * ```ts
 * asInt({ Int8: -7 }); // -7n
 * ```
 */
export function asInt(value: Icrc16Value | undefined): bigint | undefined {
  const [tag = "", payload] = Object.entries(open(value))[0] ?? [];
  const isWhole = typeof payload === "bigint" || Number.isInteger(payload);
  return isWhole && INTEGER_CASE.test(tag) ? BigInt(payload as bigint | number) : undefined;
}

/**
 * Reads any of the ten integer cases, unless it is negative.
 *
 * @example
 * ```ts
 * asNat({ Nat8: 8 }); // 8n
 * ```
 */
export function asNat(value: Icrc16Value | undefined): bigint | undefined {
  const integer = asInt(value);
  return integer !== undefined && integer >= 0n ? integer : undefined;
}

/**
 * Reads `Float`.
 *
 * @example
 * ```ts
 * asFloat({ Float: 1.5 }); // 1.5
 * ```
 */
export function asFloat(value: Icrc16Value | undefined): number | undefined {
  return open(value).Float;
}

/**
 * Reads `Bool`.
 *
 * @example
 * ```ts
 * asBool({ Bool: true }); // true
 * ```
 */
export function asBool(value: Icrc16Value | undefined): boolean | undefined {
  return open(value).Bool;
}

/**
 * Reads `Blob` or `Bytes`.
 *
 * @example
 * ```ts
 * asBlob({ Bytes: Uint8Array.of(1) }); // Uint8Array [1]
 * ```
 */
export function asBlob(value: Icrc16Value | undefined): Uint8Array | undefined {
  const { Blob, Bytes } = open(value);
  return Blob ?? Bytes;
}

/**
 * Reads a principal as text: from `Principal`, from up to 29 bytes, or from `Text` that is one.
 *
 * @example
 * ```ts
 * asPrincipal({ Blob: Uint8Array.of(4) }); // "2vxsx-fae"
 * ```
 */
export function asPrincipal(value: Icrc16Value | undefined): string | undefined {
  return principalIn(asBlob(value) ?? open(value).Principal ?? asText(value));
}

/**
 * Reads the items of `Array`, `Set`, `Nats`, `Ints` or `Floats`.
 *
 * @example
 * ```ts
 * asArray({ Nats: [1n] }); // [{ Nat: 1n }]
 * ```
 */
export function asArray(value: Icrc16Value | undefined): Icrc16Value[] | undefined {
  const cases = open(value);
  return (
    cases.Array ??
    cases.Set ??
    cases.Nats?.map((Nat) => ({ Nat })) ??
    cases.Ints?.map((Int) => ({ Int })) ??
    cases.Floats?.map((Float) => ({ Float }))
  );
}

/**
 * Reads the entries of `Map`, of `Class`, or of a `ValueMap` whose keys are all `Text`.
 *
 * @example
 * ```ts
 * asMap({ Map: [["fee", { Nat: 1n }]] }); // [["fee", { Nat: 1n }]]
 * ```
 */
export function asMap(value: Icrc16Value | undefined): Icrc16Map | undefined {
  const cases = open(value);
  if (cases.Class) return cases.Class.map((property) => [property?.name, property?.value]);
  const entries = cases.ValueMap?.map((entry) => [asText(entry?.[0]), entry?.[1]]);
  return entries?.every(([key]) => key !== undefined) ? (entries as Icrc16Map) : cases.Map;
}
