import { principalIn } from "../core/input.js";

/** The entries of a `Map` value. Real blocks repeat keys, and every entry counts in the hash. */
export type ValueMap = [key: string, value: Value][];

/** An ICRC-3 value, in its Candid shape. */
export type Value =
  | {
      /** Bytes. */
      Blob: Uint8Array;
    }
  | {
      /** Unicode text. */
      Text: string;
    }
  | {
      /** A whole number from 0, of any size. */
      Nat: bigint;
    }
  | {
      /** A whole number of either sign, of any size. */
      Int: bigint;
    }
  | {
      /** Values in order. */
      Array: Value[];
    }
  | {
      /** Named values. */
      Map: ValueMap;
    };

/** A block of a log. */
export interface Block {
  /** Its position in the log, from 0. */
  id: bigint;
  /** Its hash, which the next block holds as `phash`. */
  hash: Uint8Array;
  /** Its content, always a `Map` in a verified block. */
  block: Value;
}

interface Cases {
  Blob?: Uint8Array;
  Text?: string;
  Nat?: bigint;
  Int?: bigint;
  Array?: Value[];
  Map?: ValueMap;
}

function casesOf(value: Value | undefined): Cases {
  return value ?? {};
}

/**
 * The number in a `Nat`, or in an `Int` that is not negative. Like every reader, it gives
 * `undefined` for anything else, so that readers nest.
 *
 * @example
 * ```ts
 * const amount = asNat(fieldOf(block, "tx", "amt"));
 * ```
 */
export function asNat(value: Value | undefined): bigint | undefined {
  const number = asInt(value);
  return number !== undefined && number >= 0n ? number : undefined;
}

/**
 * The number in an `Int` or a `Nat`.
 *
 * @example
 * ```ts
 * asInt({ Int: -42n }); // -42n
 * ```
 */
export function asInt(value: Value | undefined): bigint | undefined {
  const cases = casesOf(value);
  return cases.Nat ?? cases.Int;
}

/**
 * The text in a `Text`. It comes from a canister: escape it before you show it.
 *
 * @example
 * ```ts
 * const operation = asText(fieldOf(block, "tx", "op"));
 * ```
 */
export function asText(value: Value | undefined): string | undefined {
  return casesOf(value).Text;
}

/**
 * The bytes in a `Blob`.
 *
 * @example
 * ```ts
 * const memo = asBlob(fieldOf(block, "tx", "memo"));
 * ```
 */
export function asBlob(value: Value | undefined): Uint8Array | undefined {
  return casesOf(value).Blob;
}

/**
 * The items of an `Array`.
 *
 * @example
 * ```ts
 * const [owner, subaccount] = asArray(fieldOf(block, "tx", "to")) ?? [];
 * ```
 */
export function asArray(value: Value | undefined): Value[] | undefined {
  const items = casesOf(value).Array;
  return Array.isArray(items) ? items : undefined;
}

/**
 * The entries of a `Map`, repeated keys included.
 *
 * @example
 * ```ts
 * const keys = asMap(block)?.map(([key]) => key);
 * ```
 */
export function asMap(value: Value | undefined): ValueMap | undefined {
  const entries = casesOf(value).Map;
  return Array.isArray(entries) ? entries : undefined;
}

/**
 * A principal as text, from a `Blob` of its bytes or from a `Text`. The standards use the first;
 * the ICRC-127 library and ORIGYN's core_nft use the second.
 *
 * @example
 * ```ts
 * const caller = asPrincipal(fieldOf(block, "tx", "caller"));
 * ```
 */
export function asPrincipal(value: Value | undefined): string | undefined {
  const { Blob: bytes, Text: text } = casesOf(value);
  return principalIn(bytes instanceof Uint8Array ? bytes : text);
}

/**
 * Follows keys through nested `Map`s. Where a key is repeated it takes the first entry; `fieldsOf`
 * gives them all.
 *
 * @example
 * ```ts
 * const amount = asNat(fieldOf(block, "tx", "amt"));
 * ```
 */
export function fieldOf(value: Value | undefined, ...path: string[]): Value | undefined {
  let current = value;
  for (const key of path) current = asMap(current)?.find((entry) => entry?.[0] === key)?.[1];
  return current;
}

/**
 * Every value that a `Map` holds under one key, in the order sent. A hash does not fix that order.
 *
 * @example
 * ```ts
 * const times = fieldsOf(fieldOf(block, "tx"), "ts").map(asNat);
 * ```
 */
export function fieldsOf(value: Value | undefined, key: string): Value[] {
  const found: Value[] = [];
  for (const entry of asMap(value) ?? []) if (entry?.[0] === key) found.push(entry[1]);
  return found;
}

/**
 * A block's `btype`. icrc_nft.mo puts it inside `tx` for revocations, so that place is tried
 * second. Blocks that have none, such as those of DFINITY's ledger, are told apart by `tx.op`.
 *
 * @example
 * ```ts
 * if (blockTypeOf(block) === "7mint") mints++;
 * ```
 */
export function blockTypeOf(block: Value | undefined): string | undefined {
  return asText(fieldOf(block, "btype") ?? fieldOf(block, "tx", "btype"));
}
