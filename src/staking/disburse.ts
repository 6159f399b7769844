import type { Connection } from "../core/connection.js";
import { toOpt } from "../core/input.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance } from "../governance/either.js";
import type { Destination } from "../icp/account-identifier.js";
import type { AmountInput } from "../ledger/amount.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import { checkCaller, checkState, checkVested } from "./checks.js";
import { maturityLeftBehind, refused, warnIf } from "./checks.js";
import { manage, refresh, type Command } from "./commands.js";
import { openContext, toE8s, toId, type Context } from "./context.js";
import { STAKE_CHANGES, type Plan, type Verdict } from "./job.js";
import { findWorkingLedger, notedLedger, readBalanceAt, toLedger } from "./ledger.js";
import { readInFull, readNeuron, recordedStakeOf, subaccountOf } from "./neurons.js";
import type { PlannedNotes } from "./notes.js";
import { checkPayee, readPayee, textOf, toPayee, toSnsAccount } from "./payee.js";
import type { PayeeInput } from "./payee.js";
import { runJob } from "./run.js";
import { readTerms } from "./terms.js";
import type {
  NeuronParameters,
  StakingJobOptions,
  StakingJobReceipt,
  StakingResult,
} from "./types.js";

/** Parameters of {@link disburseNeuron}. */
export interface DisburseNeuronParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
>
  extends NeuronParameters<Client, DryRun>, StakingJobOptions {
  /** By default the caller's own account. */
  to?: PayeeInput<Client> | undefined;
  /** What leaves the neuron. Its debts and the ledger's fee come out of this. By default all. */
  amountE8s?: AmountInput | undefined;
}

const NOTED = ["beforeE8s", "afterE8s", "debtE8s"] as const;
type Noted = (typeof NOTED)[number];

interface Disbursal {
  context: Context;
  neuronId: string;
  amountE8s: bigint | undefined;
  given: Connection | undefined;
  payee(): Promise<Destination>;
}

async function plan(disbursal: Disbursal): Promise<Plan<Noted>> {
  const { context, neuronId } = disbursal;
  const reading = readTerms(context);
  const [{ minimumStakeE8s, feeE8s }, { ledger, warnings }, neuron, to] = await Promise.all([
    reading,
    findWorkingLedger(context, disbursal.given, reading),
    readInFull(context, neuronId),
    disbursal.payee(),
  ]);
  await checkCaller(context, neuron, "disburse");
  checkState(context, neuron, "dissolved");
  checkVested(context, neuron);
  if ("kycVerified" in neuron && neuron.kycVerified === false) {
    throw refused(context, "notVerified", `Neuron ${neuronId} has not passed the genesis KYC.`);
  }
  const [subaccount, recorded] = [subaccountOf(neuron), recordedStakeOf(neuron)];
  const [held = recorded, payeeBeforeE8s] = await Promise.all([
    ledger && readBalanceAt(context, ledger, subaccount),
    ledger && readPayee(context, ledger, to),
    checkPayee(context, to, ledger, neuron),
  ]);
  // Governance pays only what it has counted, and counts no balance below the minimum stake. That one
  // it pays if it is named as the amount, and then only the ledger shows that it left.
  const total = held > recorded ? held : recorded;
  const isUncountable = held > recorded && held < minimumStakeE8s;
  const [amountE8s, debtE8s] = [disbursal.amountE8s ?? total, neuron.feesE8s];
  if (amountE8s > total) {
    const message = `\`amountE8s\` is ${amountE8s}, and the neuron has ${total}, debts included.`;
    throw refused(context, "amountTooLarge", message);
  }
  if (amountE8s <= debtE8s + feeE8s) {
    const message = `${amountE8s} e8s leave nothing after the fee of ${feeE8s} and debts of ${debtE8s}.`;
    throw refused(context, "amountTooSmall", message);
  }
  const afterE8s = total - amountE8s;
  const debt = `Its debt of ${debtE8s} e8s is burnt, even if an open proposal would have returned it.`;
  const remainder = `${afterE8s} e8s stay, which is less than the minimum stake.`;
  return {
    receivedE8s: amountE8s - debtE8s - feeE8s,
    feeE8s,
    debtE8s,
    dissolveDelaySeconds: 0n,
    warnings: [
      ...warnIf(debtE8s, "debtBurnt", debt),
      ...warnIf(afterE8s && afterE8s < minimumStakeE8s, "remainderBelowMinimum", remainder),
      ...maturityLeftBehind(neuron, "See disburseMaturity."),
      ...warnings,
    ],
    notes: {
      beforeE8s: isUncountable ? total : total - debtE8s,
      afterE8s,
      debtE8s,
      payeeBeforeE8s,
      ledgerId: ledger?.canisterId,
      ...(isUncountable && { subaccount, namedE8s: amountE8s }),
    },
    prepare: held > recorded && !isUncountable ? () => refresh(context, neuronId) : undefined,
  };
}

/** The balance if that is what the plan noted, and else the stake after debts, which anyone may read. */
async function readLeft(disbursal: Disbursal, notes: PlannedNotes<Noted>): Promise<bigint> {
  const { context, given, neuronId } = disbursal;
  const { subaccount, ledgerId = "" } = notes;
  if (!subaccount) return (await readNeuron(context, neuronId)).stakeE8s;
  return readBalanceAt(context, notedLedger(context, given, ledgerId), subaccount);
}

/** The neuron alone would not tell this payment from an equal one to another payee. */
async function look(disbursal: Disbursal, notes: PlannedNotes<Noted>): Promise<Verdict> {
  const { context, given } = disbursal;
  const { ledgerId, payeeBeforeE8s = 0n } = notes;
  const left = await readLeft(disbursal, notes);
  const ledger = ledgerId ? notedLedger(context, given, ledgerId) : undefined;
  const payeeHolds = ledger && (await readPayee(context, ledger, await disbursal.payee()));
  const gain = payeeHolds === undefined ? undefined : payeeHolds - payeeBeforeE8s;
  const [received, after] = [notes.receivedE8s, notes.afterE8s];
  // The payee's gain alone shows nothing, since an equal disbursal of another neuron may have paid it.
  if (left === notes.beforeE8s) return "absent";
  // An SNS of late 2025 takes the debts on top of a named amount.
  const hasLeft = left === after || (context.kind === "sns" && left === after - notes.debtE8s);
  if (hasLeft && (gain ?? received) >= received) return { landed: {} };
  const payee = ledger ? `, and the payee's balance from ${payeeBeforeE8s} to ${payeeHolds}` : "";
  return { unclear: `the stake went from ${notes.beforeE8s} to ${left}${payee}.` };
}

/**
 * Pays out the stake of a dissolved neuron, with any top-up that was never counted. Its maturity
 * stays: see {@link disburseMaturity}. Resumed from `progress`, it pays once.
 *
 * @example
 * ```ts
 * const { receivedE8s, warnings } = await disburseNeuron({ governance, neuronId });
 * ```
 */
export async function disburseNeuron<Client extends Governance, DryRun extends boolean = false>(
  parameters: DisburseNeuronParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingJobReceipt<Client>>> {
  checkAccountParameters(parameters, keysOf.disburseNeuron);
  const context = openContext(parameters);
  const neuronId = toId(context, parameters.neuronId);
  const payeeOf = toPayee(context, parameters.to);
  const [amountE8s] = toOpt(parameters.amountE8s, (amount) => toE8s(context, amount));
  const payee = async (): Promise<Destination> => payeeOf(await context.connection.caller());
  const disbursal = { context, neuronId, amountE8s, given: toLedger(parameters.ledger), payee };
  return runJob(context, parameters, {
    operation: "disburseNeuron",
    noted: NOTED,
    parameters: (caller) => ({ neuronId, amountE8s, to: textOf(payeeOf(caller)) }),
    plan: () => plan(disbursal),
    async send({ namedE8s }) {
      const to = await payee();
      const amount = toOpt(namedE8s ?? amountE8s, (e8s) => ({ e8s }));
      const command: Command =
        context.kind === "nns"
          ? { Disburse: { amount, to_account: [{ hash: to.identifier }] } }
          : { Disburse: { amount, to_account: toSnsAccount(to) } };
      return { blockIndex: (await manage(context, neuronId, command)).blockIndex };
    },
    isConfusedBy: STAKE_CHANGES,
    runsOnce: ({ afterE8s }) => afterE8s === 0n,
    look: (notes) => look(disbursal, notes),
    async finish(notes) {
      // An SNS of late 2025 pays no more than it has counted, whatever the amount, and does not say so.
      const left = notes.subaccount ? await readLeft(disbursal, notes) : 0n;
      const unpaid = left - notes.afterE8s;
      if (unpaid <= 0n) return { notes: {} };
      const paid = notes.receivedE8s - unpaid;
      const message = `Governance kept ${left} e8s. Top the neuron up to the minimum stake, and disburse that.`;
      const warnings = warnIf(true, "remainderBelowMinimum", message);
      return { notes: { receivedE8s: paid > 0n ? paid : 0n }, warnings };
    },
  });
}
