import { base32Encode, getCrc32, Principal } from "@dfinity/principal";
import { bytesToHex, concatBytes, hexToBytes } from "@noble/hashes/utils";
import { misfitOf } from "../core/candid/unknown.js";
import { invalidArgument, KitError } from "../core/errors/kit-error.js";
import {
  describeValue,
  mustBe,
  toBytes,
  toOpt,
  toPrincipal,
  toText,
  type BytesInput,
  type PrincipalInput,
} from "../core/input.js";
import { asArray, asBlob, asPrincipal, type Value } from "../icrc3/value.js";

/** An ICRC-1 account. */
export interface Account {
  /** The principal that controls it. */
  owner: string;
  /** 32 bytes. Left out for the default subaccount, which is all zeros. */
  subaccount?: Uint8Array;
}

/** An account as ICRC-1 text, a principal for its default account, or an owner and a subaccount. */
export type AccountInput =
  | PrincipalInput
  | {
      /** The principal that controls it. */
      owner: PrincipalInput;
      /** 32 bytes. By default all zeros. */
      subaccount?: BytesInput | undefined;
    };

export interface WireAccount {
  owner: Principal;
  subaccount: [] | [Uint8Array];
}

const SUBACCOUNT_BYTES = 32;

/**
 * Reads an account in the text form of ICRC-1. Spaces around it and upper case are accepted; a bad
 * checksum or a form that the standard forbids throws `INVALID_ARGUMENT`.
 *
 * @example
 * ```ts
 * const { owner, subaccount } = parseAccount(
 *   "k2t6j-2nvnp-4zjm3-25dtz-6xhaa-c7boj-5gayf-oj3xs-i43lp-teztq-6ae-6cc627i.1",
 * );
 * ```
 */
export function parseAccount(text: string): Account {
  return readAccountText(toText(text, "text"), "text");
}

/**
 * Writes an account in the text form of ICRC-1. Each account has exactly one, so the texts of two
 * accounts can be compared with `===`.
 *
 * @example
 * ```ts
 * formatAccount({ owner: "aaaaa-aa", subaccount: new Uint8Array(32) }); // "aaaaa-aa"
 * ```
 */
export function formatAccount(account: AccountInput): string {
  return accountKey(toAccount(account, "account"));
}

/** The text of an account that is already checked, or came from a canister. It never throws. */
export function accountKey({ owner, subaccount }: Account): string {
  if (!subaccount) return owner;
  const hex = bytesToHex(subaccount).replace(/^0+/, "");
  return `${owner}-${checksumOf(owner, subaccount)}.${hex}`;
}

export function sameAccount(left: Account, right: Account): boolean {
  return accountKey(left) === accountKey(right);
}

/** Leaves out the default subaccount. One of another length, which some canisters store, is kept. */
export function accountOf(owner: string, subaccount: Uint8Array | undefined): Account {
  return !subaccount || isDefault(subaccount) ? { owner } : { owner, subaccount };
}

export function toAccount(value: AccountInput, argument: string): Account {
  if (typeof value === "string") return readAccountText(value, argument);
  if (typeof value !== "object" || value === null || !("owner" in value || "toText" in value)) {
    const expected = "an account (text, a principal, or { owner, subaccount })";
    throw mustBe(argument, expected, value);
  }
  if (!("owner" in value)) return { owner: toPrincipal(value, argument).toText() };
  // Other libraries spell it differently. Ignoring that would pay the default subaccount.
  for (const [key, stray] of value.subaccount == null ? Object.entries<unknown>(value) : []) {
    if (!/sub[_-]?account$/i.test(key) || [stray ?? []].flat().length === 0) continue;
    const problem = `has ${describeValue(key)}, which would be ignored. Name it "subaccount".`;
    throw invalidArgument(argument, problem);
  }
  return accountOf(
    toPrincipal(value.owner, `${argument}.owner`).toText(),
    toSubaccount(value.subaccount, `${argument}.subaccount`),
  );
}

/** Undefined for the default subaccount: ledgers deduplicate by the wire form, so it has only one. */
export function toSubaccount(
  value: BytesInput | undefined,
  argument: string,
): Uint8Array | undefined {
  if (value === undefined || value === null) return undefined;
  const subaccount = toBytes(value, argument, SUBACCOUNT_BYTES);
  return isDefault(subaccount) ? undefined : subaccount;
}

export function toWireAccount(value: AccountInput, argument: string): WireAccount {
  const { owner, subaccount } = toAccount(value, argument);
  return { owner: Principal.fromText(owner), subaccount: toOpt(subaccount) };
}

export function fromWireAccount({ owner, subaccount }: WireAccount): Account {
  if (misfitOf(subaccount)) {
    throw new KitError("UNEXPECTED_REPLY", "An account's subaccount is not a blob.", {
      details: {},
    });
  }
  return accountOf(owner.toText(), subaccount[0]);
}

/** Reads a block's `Array [Blob owner, Blob subaccount?]`. Anything else gives undefined. */
export function accountFromValue(value: Value | undefined): Account | undefined {
  const parts = asArray(value) ?? [];
  const owner = asBlob(parts[0]) && asPrincipal(parts[0]);
  const subaccount = asBlob(parts[1]);
  const hasSubaccount = parts.length === 2 && subaccount?.length === SUBACCOUNT_BYTES;
  return owner && (parts.length === 1 || hasSubaccount) ? accountOf(owner, subaccount) : undefined;
}

export function accountToValue({ owner, subaccount }: Account): Value {
  const parts = [Principal.fromText(owner).toUint8Array(), ...toOpt(subaccount)];
  return { Array: parts.map((bytes) => ({ Blob: bytes })) };
}

function readAccountText(given: string, argument: string): Account {
  const text = given.trim().toLowerCase();
  const dot = text.indexOf(".");
  if (dot < 0) return { owner: toPrincipal(text, argument).toText() };
  const refuse = (why: string): Error =>
    invalidArgument(argument, `is not an account: ${describeValue(given)} ${why}`);
  const hex = text.slice(dot + 1);
  // A principal's groups have at most five characters, so seven can only be the checksum.
  const [, ownerText, checksum] = /^(.*)-([a-z2-7]{7})$/.exec(text.slice(0, dot)) ?? [];
  if (ownerText === undefined) throw refuse("lacks the seven-character checksum before the dot.");
  if (/\s/.test(text)) throw refuse("has a space in it.");
  if (!/^[0-9a-f]{0,64}$/.test(hex)) throw refuse("must end in at most 64 hex digits.");
  if (/^0*$/.test(hex)) throw refuse("spells out the default subaccount. Give the owner alone.");
  if (hex.startsWith("0")) throw refuse("has a leading zero in its subaccount. Leave it out.");
  const owner = toPrincipal(ownerText, argument).toText();
  const subaccount = hexToBytes(hex.padStart(2 * SUBACCOUNT_BYTES, "0"));
  if (checksum !== checksumOf(owner, subaccount)) {
    throw refuse("has a bad checksum. Look for a typing mistake.");
  }
  return { owner, subaccount };
}

function checksumOf(owner: string, subaccount: Uint8Array): string {
  const crc = getCrc32(concatBytes(Principal.fromText(owner).toUint8Array(), subaccount));
  return base32Encode(Uint8Array.of(crc >>> 24, crc >>> 16, crc >>> 8, crc));
}

function isDefault(subaccount: Uint8Array): boolean {
  return subaccount.length === SUBACCOUNT_BYTES && subaccount.every((byte) => byte === 0);
}
