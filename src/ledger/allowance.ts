import { misfitOf } from "../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import { invalidArgument, isKitError, KitError } from "../core/errors/kit-error.js";
import { toCount, toNat, toOpt } from "../core/input.js";
import { NS_PER_MS, toTimestampNs } from "../core/time.js";
import {
  accountKey,
  accountOf,
  toAccount,
  toSubaccount,
  toWireAccount,
  type Account,
  type AccountInput,
} from "./account.js";
import { Amounts, type AmountInput } from "./amount.js";
import { freshCreatedAt } from "./created-at.js";
import { REPEAT_WARNING } from "./refusal.js";
import { ledgerService } from "./service.js";
import { firstTry, isFirstTry, transact } from "./transaction.js";
import type {
  Allowance,
  AllowancePlan,
  EnsureAllowanceParameters,
  EnsuredAllowance,
  LedgerReceipt,
  PlanAllowanceParameters,
} from "./types.js";

// The call that spends an allowance may wait five minutes for its turn, and then calls the ledger.
const DEFAULT_MIN_VALIDITY_MS = 600_000;
const MAX_MIN_VALIDITY_MS = 10 * 365 * 86_400_000;
// The usual deduplication window: an approval is of use for as long as it can be repeated.
const RESUMABLE_NS = 86_400_000_000_000n;

export async function readAllowance(
  ledger: Connection,
  account: AccountInput,
  spender: AccountInput,
  options: ReadOptions,
): Promise<Allowance> {
  const method = ledgerService("icrc2_allowance");
  const request = {
    account: toWireAccount(account, "account"),
    spender: toWireAccount(spender, "spender"),
  };
  const reply = await ledger.read(method, [request], options);
  if (misfitOf(reply.expires_at)) {
    throw ledger.unexpectedReply(method.name, "has an expiry that is not a time.");
  }
  return { amount: reply.allowance, expiresAtNs: reply.expires_at[0] };
}

/**
 * An allowance that the caller wants to have in place. Other standards pay through this, so that
 * their bundles need no `TokenLedger`.
 */
export class AllowanceGoal {
  readonly #connection: Connection;
  readonly #spender: Account;
  readonly #amounts = new Amounts();
  readonly #amount: bigint;
  readonly #transfers: bigint;
  readonly #subaccount: Uint8Array | undefined;
  readonly #minValidityNs: bigint;
  readonly #signal: AbortSignal | undefined;

  constructor(ledger: Connection, parameters: PlanAllowanceParameters<AmountInput>) {
    const minValidityMs = parameters.minValidityMs ?? DEFAULT_MIN_VALIDITY_MS;
    this.#connection = ledger.forCaller();
    this.#spender = toAccount(parameters.spender, "spender");
    this.#amount = this.#amounts.take(parameters.amount, "amount");
    this.#transfers = toNat(parameters.transfers ?? 1n, "transfers");
    if (this.#transfers === 0n) throw invalidArgument("transfers", "must be at least 1.");
    this.#subaccount = toSubaccount(parameters.fromSubaccount, "fromSubaccount");
    this.#minValidityNs =
      BigInt(toCount(minValidityMs, "minValidityMs", 0, MAX_MIN_VALIDITY_MS)) * NS_PER_MS;
    this.#signal = parameters.signal;
  }

  async plan(): Promise<AllowancePlan> {
    const [ledger, spender] = [this.#connection, this.#spender];
    const account = accountOf(await ledger.caller(), this.#subaccount);
    checkSpender(spender, account.owner);
    const options = { certified: true, signal: this.#signal };
    const [fee, balance, allowance] = await Promise.all([
      ledger.read(ledgerService("icrc1_fee"), [], options),
      ledger.read(ledgerService("icrc1_balance_of"), [toWireAccount(account, "account")], options),
      readAllowance(ledger, account, spender, options),
      this.#amounts.check(ledger, options),
    ]);
    const requiredAllowance = this.#amount + this.#transfers * fee;
    const lapsesSoon =
      allowance.expiresAtNs !== undefined && allowance.expiresAtNs < (await this.#neededUntilNs());
    const needsApproval = (lapsesSoon ? 0n : allowance.amount) < requiredAllowance;
    const totalCost = requiredAllowance + (needsApproval ? fee : 0n);
    return {
      ledgerId: ledger.canisterId,
      account,
      balance,
      fee,
      currentAllowance: allowance.amount,
      requiredAllowance,
      needsApproval,
      totalCost,
      shortfall: totalCost > balance ? totalCost - balance : 0n,
    };
  }

  /** `check` may refuse an approval that turns out to be needed. */
  async ensure(
    parameters: Pick<EnsureAllowanceParameters, "createdAt" | "expiresAt"> = {},
    check?: (spender: Account) => void,
  ): Promise<EnsuredAllowance> {
    const { createdAt, expiresAt } = parameters;
    const createdAtNs = createdAt == null ? undefined : toTimestampNs(createdAt, "createdAt");
    const expiresAtNs = expiresAt == null ? undefined : toTimestampNs(expiresAt, "expiresAt");
    if (expiresAtNs !== undefined && expiresAtNs < (await this.#neededUntilNs())) {
      const minutes = Number(this.#minValidityNs / NS_PER_MS) / 60_000;
      throw invalidArgument("expiresAt", `must be at least ${minutes} minutes from now.`);
    }
    const plan = await this.plan();
    const mayBeRepeat = createdAtNs !== undefined && !isFirstTry(parameters);
    assertAffordable(plan, mayBeRepeat);
    if (!plan.needsApproval) return { ...plan, approval: undefined };

    check?.(this.#spender);
    let approval: LedgerReceipt;
    try {
      approval = await this.#approve(plan, createdAtNs, expiresAtNs, mayBeRepeat);
    } catch (error) {
      if (!isKitError(error, "ALLOWANCE_CHANGED")) throw error;
      // An earlier attempt, whose answer was lost, may have landed after our read.
      const latest = await this.plan();
      if (latest.needsApproval) throw error;
      assertAffordable(latest, mayBeRepeat);
      return { ...latest, approval: undefined };
    }
    if (approval.duplicate) await this.#checkUnspent(approval);
    return { ...plan, approval };
  }

  async #approve(
    plan: AllowancePlan,
    resumedAtNs: bigint | undefined,
    expiresAtNs: bigint | undefined,
    mayBeRepeat: boolean,
  ): Promise<LedgerReceipt> {
    const signal = this.#signal;
    const send = (createdAt: bigint): Promise<LedgerReceipt> =>
      transact(
        this.#connection,
        ledgerService("icrc2_approve"),
        {
          spender: toWireAccount(this.#spender, "spender"),
          from_subaccount: toOpt(this.#subaccount),
          expected_allowance: [plan.currentAllowance],
          expires_at: [
            toTimestampNs(
              expiresAtNs ?? createdAt + RESUMABLE_NS + this.#minValidityNs,
              "expiresAt",
            ),
          ],
        },
        {
          amount: plan.requiredAllowance,
          fee: plan.fee,
          createdAt,
          signal,
          ...firstTry(!mayBeRepeat),
        },
      );
    // An attempt too old to repeat is no longer under way, and the plan found nothing left of it.
    const oldestNs = (await this.#connection.nowNs({ signal })) - RESUMABLE_NS;
    if (resumedAtNs !== undefined && resumedAtNs >= oldestNs) {
      try {
        return await send(resumedAtNs);
      } catch (error) {
        if (!isKitError(error, "TRANSACTION_TOO_OLD")) throw error;
      }
    }
    return send(await freshCreatedAt(this.#connection, { signal }));
  }

  /** `Duplicate` says that the approval was made once, not that it is still there. */
  async #checkUnspent({ blockIndex }: LedgerReceipt): Promise<void> {
    const { needsApproval, currentAllowance, ledgerId } = await this.plan();
    if (!needsApproval) return;
    throw new KitError(
      "INSUFFICIENT_ALLOWANCE",
      `The approval with this createdAt was made in block ${blockIndex}, and has been spent or replaced since. See whether ${accountKey(this.#spender)} was paid; to pay anew, give another createdAt.`,
      {
        details: { allowance: currentAllowance, mayBeRepeat: true },
        canisterId: ledgerId,
        method: "icrc2_approve",
      },
    );
  }

  async #neededUntilNs(): Promise<bigint> {
    return (await this.#connection.nowNs({ signal: this.#signal })) + this.#minValidityNs;
  }
}

export function assertAffordable(plan: AllowancePlan, mayBeRepeat = false): void {
  const { account, balance, totalCost, shortfall, ledgerId } = plan;
  if (shortfall === 0n) return;
  const details = { balance, required: totalCost, ...(mayBeRepeat && { mayBeRepeat }) };
  const remedy = mayBeRepeat ? REPEAT_WARNING : `Add ${shortfall}; nothing was paid.`;
  throw new KitError(
    "INSUFFICIENT_FUNDS",
    `Account ${accountKey(account)} holds ${balance} on ledger ${ledgerId}, and needs ${totalCost} with all fees. ${remedy}`,
    { details, canisterId: ledgerId, method: "icrc1_balance_of" },
  );
}

/** DFINITY's ledger traps on a spender with the caller's principal, whatever the subaccount. */
export function checkSpender(spender: Account, caller: string): void {
  if (spender.owner === caller) {
    throw invalidArgument("spender", "belongs to the caller, who needs no approval.");
  }
}
