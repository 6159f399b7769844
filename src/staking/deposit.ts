// The payment into a neuron's account, which a stake and a top-up share.
import type { Connection } from "../core/connection.js";
import { invalidArgument, KitError } from "../core/errors/kit-error.js";
import { toOpt, type BytesInput } from "../core/input.js";
import { isOfResult } from "../core/parameters.js";
import { NS_PER_SECOND } from "../core/time.js";
import * as keysOf from "../generated/parameters/staking.js";
import { identifierOf } from "../icp/account-identifier.js";
import { sendIcp } from "../icp/transfer.js";
import { accountKey, accountOf, toSubaccount, toWireAccount } from "../ledger/account.js";
import type { Account } from "../ledger/account.js";
import type { AmountInput } from "../ledger/amount.js";
import { freshCreatedAt } from "../ledger/created-at.js";
import { accountIn } from "../ledger/parameters.js";
import { ledgerService } from "../ledger/service.js";
import type { TokenLedger } from "../ledger/token-ledger.js";
import { firstTry, transact } from "../ledger/transaction.js";
import { toE8s, type Context } from "./context.js";
import type { Notes, Verdict } from "./engine.js";
import { notedLedger, readBalance, readBalanceAt, toLedger } from "./ledger.js";
import { memoBytes } from "./memos.js";
import { accountAt } from "./neurons.js";
import type { Facts } from "./progress.js";

// Half of the time for which a ledger remembers a payment.
const MAX_STAMP_AGE_NS = 12n * 3600n * NS_PER_SECOND;
export const DEPOSIT_NOTES = [
  "ledgerId",
  "subaccount",
  "feeE8s",
  "createdAtNs",
  "heldBeforeE8s",
  "payerBeforeE8s",
] as const;
type Noted = (typeof DEPOSIT_NOTES)[number];

interface DepositParameters {
  ledger?: TokenLedger | undefined;
  amountE8s: AmountInput;
  fromSubaccount?: BytesInput | undefined;
}

export class Deposit {
  readonly amountE8s: bigint;
  /** The user's client of the ledger, whose agent pays. Without one, that of governance does. */
  readonly given: Connection | undefined;
  readonly #context: Context;
  readonly #parameters: DepositParameters;
  readonly #fromSubaccount: Uint8Array | undefined;

  constructor(context: Context, parameters: DepositParameters) {
    this.#context = context;
    this.#parameters = { ...parameters };
    this.given = toLedger(parameters.ledger);
    this.amountE8s = toE8s(context, parameters.amountE8s);
    this.#fromSubaccount = toSubaccount(parameters.fromSubaccount, "fromSubaccount");
  }

  async #payer(): Promise<Account> {
    return accountOf(await (this.given ?? this.#context.connection).caller(), this.#fromSubaccount);
  }

  /** The ledger knows a repeat only if it is from the same account. */
  async parameters(): Promise<Facts> {
    const payer = await this.#payer();
    const from = accountKey(payer);
    // The `from` of a deposit's block that is spread into this call is not this call's payer.
    const isSpread = isOfResult("from", this.#parameters, keysOf.stakeNeuron);
    const named = !isSpread && accountIn((this.#parameters as { from?: unknown }).from);
    if (
      named &&
      (named.owner !== payer.owner || (named.subaccount && !this.#parameters.fromSubaccount))
    ) {
      const problem = `has "from", which would be ignored. This call pays from ${from}; "fromSubaccount" chooses another.`;
      throw invalidArgument("parameters", problem);
    }
    return { amountE8s: this.amountE8s, from };
  }

  async plan(
    ledger: Connection,
    into: { subaccount: string; balanceE8s: bigint; feeE8s: bigint },
    earlier: Partial<Notes<Noted>>,
  ): Promise<Record<Noted, bigint | string>> {
    const { subaccount, feeE8s } = into;
    const payer = await this.#payer();
    const balance = await readBalance(this.#context, ledger, payer);
    const required = this.amountE8s + feeE8s;
    if (balance < required) {
      const message = `${accountKey(payer)} has ${balance} e8s, and the amount and the fee are ${required}.`;
      const details = { balance, required };
      throw new KitError("INSUFFICIENT_FUNDS", message, { details, canisterId: ledger.canisterId });
    }
    // With the time of an earlier try, a wallet's forgotten prompt is a duplicate of this one.
    const freshNs = await freshCreatedAt(this.#context.connection, this.#context.options);
    const earlierNs = BigInt(earlier.createdAtNs ?? 0);
    const isReusable =
      earlierNs < freshNs + NS_PER_SECOND && freshNs - earlierNs < MAX_STAMP_AGE_NS;
    return {
      ledgerId: ledger.canisterId,
      subaccount,
      feeE8s,
      createdAtNs: isReusable ? earlierNs : freshNs,
      heldBeforeE8s: into.balanceE8s,
      payerBeforeE8s: balance,
    };
  }

  /**
   * It names the fee, so the ledger would refuse to burn. The stake's memo is the ledger's too: as a
   * number on the ICP ledger, which is where the NNS dapp looks for a stake to rescue.
   */
  async send(notes: Notes<Noted>, isRepeat: boolean): Promise<Facts> {
    const context = this.#context;
    const ledger = notedLedger(context, this.given, notes.ledgerId);
    const to = accountAt(context, notes.subaccount);
    const fromSubaccount = this.#fromSubaccount;
    const payment = {
      amount: this.amountE8s,
      fee: notes.feeE8s,
      createdAt: notes.createdAtNs,
      signal: context.options.signal,
      ...firstTry(!isRepeat),
    };
    if (context.kind === "nns") {
      const icp = { ...payment, fromSubaccount, memo: notes.memo };
      return { blockIndex: (await sendIcp(ledger, identifierOf(to), icp)).blockIndex };
    }
    const memo = notes.memo && memoBytes(BigInt(notes.memo));
    const fields = { to: toWireAccount(to, "to"), from_subaccount: toOpt(fromSubaccount) };
    const method = ledgerService("icrc1_transfer");
    const { blockIndex } = await transact(ledger, method, fields, { ...payment, memo });
    return { blockIndex };
  }

  /**
   * What the two balances show, for when the ledger does not say whether a repeat is a duplicate.
   * `displaced` is absent too: all that the payer has spent since is one payment of another amount.
   */
  async look(notes: Notes<Noted>): Promise<Verdict | "displaced"> {
    const context = this.#context;
    const ledger = notedLedger(context, this.given, notes.ledgerId);
    const [held, payerHolds] = await Promise.all([
      readBalanceAt(context, ledger, notes.subaccount),
      this.#payer().then((payer) => readBalance(context, ledger, payer)),
    ]);
    const gain = held - BigInt(notes.heldBeforeE8s);
    const spent = BigInt(notes.payerBeforeE8s) - payerHolds;
    if (gain === 0n) return "absent";
    if (gain === this.amountE8s && spent !== 0n) return { landed: {} };
    if (gain > 0n && spent === gain + BigInt(notes.feeE8s)) return "displaced";
    return {
      unclear: `the neuron's balance changed by ${gain} e8s, and the payer's by ${-spent}.`,
    };
  }
}
