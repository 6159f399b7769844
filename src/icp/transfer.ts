import type { CallOptions, Connection } from "../core/connection.js";
import { toNat64, toOpt, type BytesInput, type NatInput, type TimeInput } from "../core/input.js";
import type { Method } from "../core/service.js";
import type { PaymentError } from "../generated/icp-payments.js";
import * as keysOf from "../generated/parameters/icp.js";
import { toSubaccount } from "../ledger/account.js";
import { Amounts, type AmountInput } from "../ledger/amount.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import type { WireLedgerError } from "../ledger/refusal.js";
import type { TokenLedger } from "../ledger/token-ledger.js";
import {
  firstTry,
  isFirstTry,
  transact,
  type CommonFields,
  type WireResult,
} from "../ledger/transaction.js";
import type { LedgerReceipt } from "../ledger/types.js";
import { toDestination, type AccountIdentifierInput } from "./account-identifier.js";
import { checkIcpRecipient } from "./recipient.js";
import { icpService, openLedger } from "./service.js";

/** Parameters of {@link transferIcp}. */
export interface TransferIcpParameters extends CallOptions {
  /** A client of the ICP ledger. Its agent pays. */
  ledger: TokenLedger;
  /** The account that receives `amount`. */
  to: AccountIdentifierInput;
  /** In e8s, of which one ICP has 100,000,000. */
  amount: AmountInput;
  /** Fails with `BAD_FEE` unless the ledger charges exactly this. Default 10,000 e8s. */
  fee?: AmountInput | undefined;
  /** A number below 2^64, as exchanges ask for. A string is read as decimal. Default 0. */
  memo?: NatInput | undefined;
  /** The caller's subaccount that pays. */
  fromSubaccount?: BytesInput | undefined;
  /**
   * Names the payment: for 24 hours the ledger runs equal parameters with equal `createdAt` once.
   * Choose and save it beforehand to be able to repeat the call after a crash. By default each call
   * gets its own, which an `OUTCOME_UNKNOWN` error has as `details.createdAtNs`.
   */
  createdAt?: TimeInput | undefined;
}

// The ledger tells payments apart by their fee too. With one that was read from it, a repeat after a
// change of the fee would pay again.
const USUAL_FEE = 10_000n;

/**
 * Pays an account identifier, by the ICP ledger's `transfer`. The fee comes on top of `amount`.
 * Receipts, errors and repeats are those of `TokenLedger.transfer`. It refuses to pay the minting
 * account, the anonymous principal or the ledger itself.
 *
 * @example
 * ```ts
 * const { blockIndex } = await transferIcp({ ledger, to, amount: 150_000_000n, memo: 42n });
 * ```
 */
export async function transferIcp(parameters: TransferIcpParameters): Promise<LedgerReceipt> {
  checkAccountParameters(parameters, keysOf.transferIcp);
  const connection = openLedger(parameters.ledger).forCaller();
  const to = toDestination(parameters.to, "to");
  return sendIcp(connection, to.identifier, parameters, async () => {
    await checkIcpRecipient(connection, to, "to", parameters);
  });
}

/**
 * One `transfer`, with no look at its recipient. `connection` is one `forCaller`, and `payment` may
 * hold `firstTry`. `check` runs once the parameters have passed, and before anything is sent.
 */
export async function sendIcp(
  connection: Connection,
  to: Uint8Array,
  payment: Omit<TransferIcpParameters, "ledger" | "to">,
  check?: () => Promise<void>,
): Promise<LedgerReceipt> {
  const { createdAt, signal } = payment;
  const amounts = new Amounts();
  const toE8s = (value: AmountInput, argument: string): bigint =>
    toNat64(amounts.take(value, argument), argument);
  const amount = toE8s(payment.amount, "amount");
  const [fee] = toOpt(payment.fee, (given) => toE8s(given, "fee"));
  const memo = toNat64(payment.memo ?? 0n, "memo");
  const from_subaccount = toOpt(toSubaccount(payment.fromSubaccount, "fromSubaccount"));
  const transfer = icpService("transfer");
  let nowNs = 0n;

  // `transact` speaks ICRC-1, so it gets this method in that form.
  const method: Method<[CommonFields], WireResult> = {
    ...transfer,
    encode: ([{ created_at_time }]) =>
      transfer.encode([
        {
          from_subaccount,
          to,
          amount: { e8s: amount },
          fee: { e8s: fee ?? USUAL_FEE },
          memo,
          created_at_time: toOpt(created_at_time[0], (ns) => ({ timestamp_nanos: ns })),
        },
      ]),
    decode(reply, canisterId) {
      const result = transfer.decode(reply, canisterId);
      return "Err" in result ? { Err: toIcrcError(result.Err, nowNs) } : result;
    },
  };
  const parameters = { amount, fee, createdAt, signal, ...firstTry(isFirstTry(payment)) };
  return transact(connection, method, {}, parameters, async () => {
    await check?.();
    await amounts.check(connection, { signal });
    nowNs = await connection.nowNs({ signal });
  });
}

/** This ledger does not say what time it has, so the network's stands in. */
function toIcrcError(error: PaymentError, nowNs: bigint): WireLedgerError {
  if ("BadFee" in error) return { BadFee: { expected_fee: error.BadFee.expected_fee.e8s } };
  if ("InsufficientFunds" in error) {
    return { InsufficientFunds: { balance: error.InsufficientFunds.balance.e8s } };
  }
  if ("TxDuplicate" in error) return { Duplicate: error.TxDuplicate };
  if ("TxTooOld" in error) return { TooOld: null };
  if ("TxCreatedInFuture" in error) return { CreatedInFuture: { ledger_time: nowNs } };
  // A case that is newer than the SDK, which `transact` takes for an unknown outcome.
  return error;
}
