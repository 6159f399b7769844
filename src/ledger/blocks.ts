import { asBlob, asNat, asText, fieldOf, type Value } from "../icrc3/value.js";
import { accountFromValue, type Account } from "./account.js";

/** What every ICRC-1 and ICRC-2 block has. */
export interface LedgerBlockBase {
  /** In the token's smallest unit. In an approval it is the new allowance. */
  amount: bigint;
  /** The fee that was charged, whether or not the caller named it. Mints and burns have none. */
  fee: bigint | undefined;
  /** The caller's memo. */
  memo: Uint8Array | undefined;
  /** The ledger's time. The standard requires it, but icrc3-mo leaves it to the application. */
  loggedAtNs: bigint | undefined;
  /** The caller's `created_at_time`. */
  createdAtNs: bigint | undefined;
  /** The account that receives fees, in the block that first names it. */
  feeCollector: Account | undefined;
  /** In later blocks, the block that names that account. With neither, the fee was burnt. */
  feeCollectorBlockIndex: bigint | undefined;
}

/** What a block of a token ledger records. */
export type LedgerBlockEvent =
  | (LedgerBlockBase & {
      /** New tokens. */
      kind: "mint";
      /** The account that received them. */
      to: Account;
    })
  | (LedgerBlockBase & {
      /** Destroyed tokens. */
      kind: "burn";
      /** The account that held them. */
      from: Account;
      /** Who burnt them, if it was done by allowance. */
      spender: Account | undefined;
    })
  | (LedgerBlockBase & {
      /** Moved tokens. */
      kind: "transfer";
      /** The account that paid the amount and the fee. */
      from: Account;
      /** The account that received the amount. */
      to: Account;
      /** Who moved them, if it was done by allowance. */
      spender: Account | undefined;
    })
  | (LedgerBlockBase & {
      /** A new allowance. */
      kind: "approve";
      /** The account that may be spent from, and paid the fee. */
      from: Account;
      /** The account that may spend. */
      spender: Account;
      /** The allowance that the caller required to find. */
      expectedAllowance: bigint | undefined;
      /** When the allowance lapses. */
      expiresAtNs: bigint | undefined;
    })
  | {
      /** A block of another type, or one whose fields cannot be read. */
      kind: "unknown";
      /** Its `btype`, if it has one. */
      btype: string | undefined;
      /** The block as it came. */
      block: Value;
    };

/**
 * Reads a block of an ICRC-1/2 ledger: `1mint`, `1burn`, `1xfer`, `2xfer` or `2approve`, with or
 * without `btype`. It never throws.
 *
 * @example
 * ```ts
 * for await (const { block } of log.blocks()) {
 *   const event = parseLedgerBlock(block);
 *   if (event.kind === "mint") minted += event.amount;
 * }
 * ```
 */
export function parseLedgerBlock(block: Value): LedgerBlockEvent {
  return readEvent(block) ?? { kind: "unknown", btype: asText(fieldOf(block, "btype")), block };
}

function operationOf(block: Value): string | undefined {
  const btype = fieldOf(block, "btype");
  // DFINITY's ledger writes no `btype`, only `tx.op`.
  if (!btype) return asText(fieldOf(block, "tx", "op"));
  return /^(1mint|1burn|1xfer|2xfer|2approve)$/.exec(asText(btype) ?? "")?.[0].slice(1);
}

function readEvent(block: Value): LedgerBlockEvent | undefined {
  const tx = fieldOf(block, "tx");
  // A field that is there and cannot be read must not pass for an absent one.
  const unreadable: string[] = [];
  const read = <Field>(
    map: Value | undefined,
    key: string,
    as: (value: Value | undefined) => Field | undefined,
  ): Field | undefined => {
    const value = fieldOf(map, key);
    const field = as(value);
    if (value && field === undefined) unreadable.push(key);
    return field;
  };
  const amount = read(tx, "amt", asNat);
  const from = read(tx, "from", accountFromValue);
  const to = read(tx, "to", accountFromValue);
  const spender = read(tx, "spender", accountFromValue);
  const expectedAllowance = read(tx, "expected_allowance", asNat);
  const expiresAtNs = read(tx, "expires_at", asNat);
  const common = {
    fee: read(block, "fee", asNat) ?? read(tx, "fee", asNat),
    memo: read(tx, "memo", asBlob),
    loggedAtNs: read(block, "ts", asNat),
    createdAtNs: read(tx, "ts", asNat),
    feeCollector: read(block, "fee_col", accountFromValue),
    feeCollectorBlockIndex: read(block, "fee_col_block", asNat),
  };
  if (amount === undefined || unreadable.length > 0) return undefined;
  switch (operationOf(block)) {
    case "mint":
      return to && { kind: "mint", to, amount, ...common };
    case "burn":
      return from && { kind: "burn", from, spender, amount, ...common };
    case "xfer":
      return from && to && { kind: "transfer", from, to, spender, amount, ...common };
    case "approve": {
      const terms = { amount, expectedAllowance, expiresAtNs };
      return from && spender && { kind: "approve", from, spender, ...terms, ...common };
    }
    default:
      return undefined;
  }
}
