import { optional, parseBlock, required, type UnknownBlock } from "../icrc3/parse-block.js";
import { asBlob, asNat, asText, fieldOf, fieldsOf, type Value } from "../icrc3/value.js";
import { accountFromValue, type Account } from "./account.js";

/** What every ICRC-1 and ICRC-2 block has. */
export interface LedgerBlockBase {
  /** In the token's smallest unit. In an approval it is the new allowance. */
  amount: bigint;
  /**
   * The fee that the block records, whether or not the caller named it. A burn's comes on top of
   * `amount`, and a mint's out of it. icrc2-mo charges for ICRC-2 calls without recording it.
   */
  fee: bigint | undefined;
  /** The caller's memo. */
  memo: Uint8Array | undefined;
  /** The ledger's time. The standard requires it, but icrc3-mo leaves it to the application. */
  loggedAtNs: bigint | undefined;
  /** The caller's `created_at_time`. */
  createdAtNs: bigint | undefined;
  /** The account that receives fees, in the block that first names it. */
  feeCollector: Account | undefined;
  /**
   * In later blocks, the block that names that account. With neither, the fee need not have been
   * burnt: under ICRC-107 a block of its own, read here as `unknown`, names the collector.
   */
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
  | UnknownBlock;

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
  return parseBlock(block, () => readEvent(block));
}

function operationOf(block: Value): string | undefined {
  const btype = fieldOf(block, "btype");
  // DFINITY's ledger writes no `btype`, only `tx.op`.
  if (!btype) return asText(fieldOf(block, "tx", "op"));
  return /^(1mint|1burn|1xfer|2xfer|2approve)$/.exec(asText(btype) ?? "")?.[0].slice(1);
}

function readEvent(block: Value): LedgerBlockEvent | undefined {
  const tx = fieldOf(block, "tx");
  const amount = required(asNat(fieldOf(tx, "amt")));
  const from = optional(fieldOf(tx, "from"), accountFromValue);
  const to = optional(fieldOf(tx, "to"), accountFromValue);
  const spender = optional(fieldOf(tx, "spender"), accountFromValue);
  const expectedAllowance = optional(fieldOf(tx, "expected_allowance"), asNat);
  const expiresAtNs = optional(fieldOf(tx, "expires_at"), asNat);
  const times = fieldsOf(tx, "ts");
  // The 2024 icrc2-mo logs a `2xfer` with its own time as a last `tx.ts`, after the caller's if any.
  const isMotokoSpend =
    asText(fieldOf(block, "btype")) === "2xfer" && asText(fieldOf(tx, "op")) === "xfer";
  const logged = fieldOf(block, "ts") ?? (isMotokoSpend ? times.pop() : undefined);
  // icrc1-mo spells out what DFINITY's ledger shortens.
  const collector = fieldOf(block, "fee_col") ?? fieldOf(block, "fee_collector");
  const collectorBlock = fieldOf(block, "fee_col_block") ?? fieldOf(block, "fee_collector_block");
  const common = {
    fee: optional(fieldOf(block, "fee"), asNat) ?? optional(fieldOf(tx, "fee"), asNat),
    memo: optional(fieldOf(tx, "memo"), asBlob),
    loggedAtNs: optional(logged, asNat),
    createdAtNs: optional(times[0], asNat),
    feeCollector: optional(collector, accountFromValue),
    feeCollectorBlockIndex: optional(collectorBlock, asNat),
  };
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
