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
import { nowSeconds, toE8s, type Context } from "./context.js";
import type { Sent, Verdict } from "./job.js";
import { notedLedger, readBalance, readBalanceAt, toLedger } from "./ledger.js";
import { memoBytes } from "./memos.js";
import { accountAt } from "./neurons.js";
import type { Notes, PlannedNotes, Values } from "./notes.js";

/** How long a ledger remembers a payment, and so takes its `created_at_time`. */
const LEDGER_WINDOW_NS = 24n * 3600n * NS_PER_SECOND;
const LEDGER_DRIFT_NS = 60n * NS_PER_SECOND;

export async function isTooOld(context: Context, timeNs: bigint): Promise<boolean> {
  return (await nowSeconds(context)) * NS_PER_SECOND - timeNs > LEDGER_WINDOW_NS;
}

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

  /** The notes of a payment that an earlier call made, of which little else is known. */
  notesOfEarlier(
    ledger: Connection,
    subaccount: string,
    feeE8s: bigint,
    createdAtNs: bigint,
  ): Notes<Noted> {
    const balances = { heldBeforeE8s: 0n, payerBeforeE8s: 0n };
    return { ledgerId: ledger.canisterId, subaccount, feeE8s, createdAtNs, ...balances };
  }

  async #payer(): Promise<Account> {
    return accountOf(await (this.given ?? this.#context.connection).caller(), this.#fromSubaccount);
  }

  /** The ledger knows a repeat only if it is from the same account. */
  async parameters(): Promise<Values> {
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

  /** Refuses, before a wallet is asked, a payment that the payer cannot make. */
  async checkFunds({ ledgerId, payerBeforeE8s: balance, feeE8s }: Notes<Noted>): Promise<void> {
    const required = this.amountE8s + feeE8s;
    if (balance < required) {
      const message = `${accountKey(await this.#payer())} has ${balance} e8s, and the amount and the fee are ${required}.`;
      const details = { balance, required };
      throw new KitError("INSUFFICIENT_FUNDS", message, { details, canisterId: ledgerId });
    }
  }

  /**
   * Chooses the time to give the ledger. It is undefined if `createdAtNs` is too old for the ledger
   * and an earlier try may have paid.
   */
  async #timeFor(createdAtNs: bigint, earlier: Notes): Promise<bigint | undefined> {
    const context = this.#context;
    const nowNs = (await nowSeconds(context)) * NS_PER_SECOND;
    const ageNs = nowNs - createdAtNs;
    // A real run leaves this to the ledger, whose clock is the one that counts.
    if (context.dryRun && -ageNs > LEDGER_DRIFT_NS) {
      const message = `\`createdAt\` is ${-ageNs / NS_PER_SECOND} seconds ahead of the network, which the ledger refuses. Check this device's clock, or wait.`;
      throw new KitError("TRANSACTION_IN_FUTURE", message, { details: { ledgerTimeNs: nowNs } });
    }
    if (ageNs <= LEDGER_WINDOW_NS) return createdAtNs;
    // A try with no record may have paid since this record was made, so the balances are read again.
    if (!DEPOSIT_NOTES.every((name) => name in earlier)) return undefined;
    const verdict = await this.look(earlier as PlannedNotes<Noted>);
    if (verdict !== "absent" && verdict !== "displaced") return undefined;
    // Processes that resume together must choose the same time, or the ledger would take each payment.
    return nowNs - (ageNs % (LEDGER_WINDOW_NS / 2n));
  }

  async #chooseTime(earlier: Notes, createdAtNs: bigint | undefined): Promise<bigint | undefined> {
    const context = this.#context;
    if (createdAtNs !== undefined) return this.#timeFor(createdAtNs, earlier);
    // With the time of an earlier try, a wallet's forgotten prompt is a duplicate of this one.
    const freshNs = await freshCreatedAt(context.connection, context.options);
    const earlierNs = earlier.createdAtNs ?? 0n;
    const isReusable =
      earlierNs < freshNs + NS_PER_SECOND && freshNs - earlierNs < LEDGER_WINDOW_NS / 2n;
    return isReusable ? earlierNs : freshNs;
  }

  /** `ifTooOld` ends the error for a `createdAt` that the ledger would refuse. */
  async plan(
    ledger: Connection,
    into: { subaccount: string; balanceE8s: bigint; feeE8s: bigint; ifTooOld: string },
    earlier: Notes,
    createdAtNs: bigint | undefined,
  ): Promise<Notes<Noted>> {
    const { subaccount, feeE8s } = into;
    const timeNs = await this.#chooseTime(earlier, createdAtNs);
    if (timeNs === undefined) {
      const message = `\`createdAt\` is more than 24 hours old, which the ledger refuses, so this call paid nothing. ${into.ifTooOld}`;
      throw new KitError("TRANSACTION_TOO_OLD", message, {
        details: {},
        canisterId: ledger.canisterId,
      });
    }
    const balance = await readBalance(this.#context, ledger, await this.#payer());
    return {
      ledgerId: ledger.canisterId,
      subaccount,
      feeE8s,
      createdAtNs: timeNs,
      heldBeforeE8s: into.balanceE8s,
      payerBeforeE8s: balance,
    };
  }

  /**
   * It names the fee, so the ledger would refuse to burn. The stake's memo is the ledger's too: as a
   * number on the ICP ledger, which is where the NNS dapp looks for a stake to rescue.
   */
  async send(notes: PlannedNotes<Noted>, isRepeat: boolean): Promise<Sent> {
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
      const { blockIndex, duplicate } = await sendIcp(ledger, identifierOf(to), icp);
      return { blockIndex, duplicate };
    }
    const memo = notes.memo === undefined ? undefined : memoBytes(notes.memo);
    const fields = { to: toWireAccount(to, "to"), from_subaccount: toOpt(fromSubaccount) };
    const method = ledgerService("icrc1_transfer");
    const { blockIndex, duplicate } = await transact(ledger, method, fields, { ...payment, memo });
    return { blockIndex, duplicate };
  }

  /**
   * What the two balances show, for when the ledger does not say whether a repeat is a duplicate.
   * `displaced` is absent too: all that the payer has spent since is one payment of another amount.
   */
  async look(notes: PlannedNotes<Noted>): Promise<Verdict | "displaced"> {
    const context = this.#context;
    const ledger = notedLedger(context, this.given, notes.ledgerId);
    const [held, payerHolds] = await Promise.all([
      readBalanceAt(context, ledger, notes.subaccount),
      this.#payer().then((payer) => readBalance(context, ledger, payer)),
    ]);
    const gain = held - notes.heldBeforeE8s;
    const spent = notes.payerBeforeE8s - payerHolds;
    if (gain === 0n) return "absent";
    if (gain === this.amountE8s && spent !== 0n) return { landed: {} };
    if (gain > 0n && spent === gain + notes.feeE8s) return "displaced";
    return {
      unclear: `the neuron's balance changed by ${gain} e8s, and the payer's by ${-spent}.`,
    };
  }
}
