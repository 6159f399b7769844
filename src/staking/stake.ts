import { collect } from "../core/collect.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import type { StakingWarning } from "../core/errors/staking.js";
import { principalIn, type BytesInput, type NatInput } from "../core/input.js";
import { NS_PER_SECOND } from "../core/time.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance } from "../governance/either.js";
import { listNeurons } from "../governance/sns/neuron.js";
import { openLedger } from "../icp/service.js";
import type { AmountInput } from "../ledger/amount.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import type { TokenLedger } from "../ledger/token-ledger.js";
import { checkController, leadTo, refused, warnIf } from "./checks.js";
import { claim } from "./commands.js";
import { openContext, type Context } from "./context.js";
import { MAX_OVERSHOOT_SECONDS, needsRaise, planDelay, raiseDelay, toDelay } from "./delay.js";
import { Deposit, DEPOSIT_NOTES } from "./deposit.js";
import type { Job } from "./engine.js";
import { findWorkingLedger, needLedger } from "./ledger.js";
import { MemoHold } from "./memos.js";
import {
  hasBegunDissolving,
  readNeuron,
  readNeuronAt,
  secondsOf,
  type Summary,
} from "./neurons.js";
import { runJob } from "./run.js";
import { readTerms, type Terms } from "./terms.js";
import type {
  StakingJobOptions,
  StakingJobReceipt,
  StakingParameters,
  StakingResult,
} from "./types.js";

// Neurons can only be counted by listing them, a hundred a call.
const MAX_COUNTED = 1000n;
// From the time of a payment to its claim, in a run that nothing holds up.
const CLAIM_SECONDS = 120n;
const NOTED = [...DEPOSIT_NOTES, "memo", "dissolveDelaySeconds"] as const;

/** Parameters of {@link stakeNeuron}. */
export interface StakeNeuronParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
>
  extends StakingParameters<Client, DryRun>, StakingJobOptions {
  /** Governance's own ledger; any other is refused. Its agent's identity pays. */
  ledger: TokenLedger;
  /** The new neuron's stake. The ledger's fee comes on top. */
  amountE8s: AmountInput;
  /** As `seconds` of {@link setDissolveDelay}. By default seven days on the NNS, and none on an SNS. */
  dissolveDelaySeconds?: NatInput | undefined;
  /** The payer's subaccount that pays. */
  fromSubaccount?: BytesInput | undefined;
}

/** Refuses an SNS that would not make the neuron, or would not let it go. */
async function checkSns(context: Context, terms: Terms, asked: bigint): Promise<StakingWarning[]> {
  const { maxNeurons = MAX_COUNTED + 1n, claimerMay, grantable } = terms;
  if (maxNeurons <= MAX_COUNTED) {
    const limit = Number(maxNeurons);
    const neurons = await collect(listNeurons(context.connection, context.options), { limit });
    const message = `The SNS has the ${limit} neurons that it allows, and would not make another.`;
    if (neurons.length === limit) throw refused(context, "limitReached", message);
  }
  if (!claimerMay) return [];
  const mayLock = leadTo(claimerMay, "configureDissolveState", grantable);
  if (!leadTo(claimerMay, "disburse", grantable)) {
    throw refused(context, "wouldStrand", "This SNS never lets a staker disburse a new neuron.");
  }
  if (asked > 0n && !claimerMay.includes("configureDissolveState")) {
    const remedy = mayLock ? ", grant it with addNeuronPermissions, and set it then" : "";
    const message = `This SNS does not give a staker "configureDissolveState". Stake without \`dissolveDelaySeconds\`${remedy}.`;
    throw refused(context, "notGrantable", message);
  }
  const message = 'To disburse, you will first have to grant yourself "disburse".';
  return warnIf(!claimerMay.includes("disburse"), "permissionMissing", message);
}

/** Another stake may have taken the memo since. To pay into that one would take on its lock. */
function isLockedLonger(neuron: Summary | undefined, planned: string): boolean {
  return !!neuron && neuron.dissolveDelaySeconds > BigInt(planned) + MAX_OVERSHOOT_SECONDS;
}

function stakeJob(
  context: Context,
  deposit: Deposit,
  hold: MemoHold,
  asked: bigint,
): Omit<Job<(typeof NOTED)[number]>, "parameters"> {
  const { amountE8s } = deposit;
  return {
    operation: "stakeNeuron",
    noted: NOTED,
    async plan(earlier) {
      const controller = await context.connection.caller();
      checkController(controller, "governance");
      const reading = readTerms(context);
      const own = await findWorkingLedger(context, deposit.given, reading);
      const [terms, ledger] = [await reading, needLedger(own.ledger)];
      const { minimumStakeE8s, feeE8s } = terms;
      if (amountE8s < minimumStakeE8s) {
        const message = `\`amountE8s\` is ${amountE8s}, and a neuron needs ${minimumStakeE8s}.`;
        throw refused(context, "amountTooSmall", message);
      }
      const rights = await checkSns(context, terms, asked);
      const slot = await hold.choose(ledger, controller);
      const memos = slot.unclaimed.map(({ memo }) => memo).join(", ");
      const message = `Earlier payments were never claimed, with memo ${memos}. See listUnclaimedStakes.`;
      const { dissolveDelaySeconds, warnings } = planDelay(context, terms, asked, undefined);
      const notes = await deposit.plan(ledger, { ...slot, feeE8s }, earlier);
      warnings.push(...rights, ...own.warnings, ...warnIf(memos, "unclaimedStake", message));
      return {
        receivedE8s: amountE8s,
        feeE8s,
        dissolveDelaySeconds,
        warnings,
        notes: { ...notes, memo: slot.memo, dissolveDelaySeconds },
      };
    },
    send(notes, isRepeat) {
      hold.take(notes.subaccount);
      return deposit.send(notes, isRepeat);
    },
    async mayRepeat(notes) {
      const [verdict, neuron] = await Promise.all([
        deposit.look(notes),
        readNeuronAt(context, notes.subaccount),
      ]);
      return verdict !== "displaced" && !isLockedLonger(neuron, notes.dissolveDelaySeconds);
    },
    async look(notes) {
      // In this order, so that tokens cannot have come and gone unseen between the two reads.
      const verdict = await deposit.look(notes);
      if (verdict === "displaced") return "absent";
      const neuron = await readNeuronAt(context, notes.subaccount);
      if (!neuron) return verdict;
      // The next stake takes a memo that was not paid, and an equal one leaves the same balances.
      const isLater =
        secondsOf(neuron.createdAt) > BigInt(notes.createdAtNs) / NS_PER_SECOND + CLAIM_SECONDS;
      const isForeign =
        verdict === "absent" || isLater || isLockedLonger(neuron, notes.dissolveDelaySeconds);
      const unclear = `memo ${notes.memo} has become a neuron that may be another stake's.`;
      return isForeign ? { unclear } : verdict;
    },
    async finish(notes) {
      const { neuronId } = await claim(
        context,
        await context.connection.caller(),
        BigInt(notes.memo),
      );
      const terms = await readTerms(context);
      const claimed = await readNeuron(context, neuronId);
      // Anyone can add a little. As much as a stake may be another process's, with the same memo.
      const isShared = claimed.stakeE8s - amountE8s >= terms.minimumStakeE8s;
      const has = `Neuron ${neuronId} is ${claimed.state} and has ${claimed.stakeE8s} e8s, of which this call paid ${amountE8s}.`;
      const isShort = needsRaise(claimed, asked, terms);
      if (isShort && (isShared || (await hasBegunDissolving(context, claimed)))) {
        const message = `${has} So it was not locked longer. If you want that, use setDissolveDelay.`;
        throw refused(context, "sharedNeuron", message);
      }
      const { neuron, warnings } = await raiseDelay(context, terms, claimed, asked);
      return {
        notes: { neuronId, dissolveDelaySeconds: neuron.dissolveDelaySeconds },
        warnings: [...warnings, ...warnIf(isShared, "sharedNeuron", has)],
      };
    },
  };
}

/**
 * Makes a neuron for the caller: pays the stake, claims it, and sets its dissolve delay. It first
 * checks, by certified reads, what could strand the money. Resumed from `progress`, it pays once.
 * If that is lost, {@link listUnclaimedStakes} finds the payment.
 *
 * @example
 * ```ts
 * const { neuronId } = await stakeNeuron({ governance, ledger, amountE8s: 1_000_000_000n });
 * ```
 */
export async function stakeNeuron<Client extends Governance, DryRun extends boolean = false>(
  parameters: StakeNeuronParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingJobReceipt<Client>>> {
  checkAccountParameters(parameters, keysOf.stakeNeuron);
  const context = openContext(parameters);
  const { ledger } = parameters;
  openLedger(ledger);
  const deposit = new Deposit(context, parameters);
  const asked = toDelay(parameters.dissolveDelaySeconds ?? 0n, "dissolveDelaySeconds");
  // @icp-sdk/canisters takes one.
  const controller = principalIn((parameters as { controller?: string }).controller);
  const hold = new MemoHold(context);
  return runJob(context, parameters, {
    ...stakeJob(context, deposit, hold, asked),
    sender: ledger,
    async parameters(caller) {
      if (controller && controller !== caller) {
        const problem = `has "controller", which would be ignored. The neuron is made for ${caller}.`;
        throw invalidArgument("parameters", problem);
      }
      return { ...(await deposit.parameters()), dissolveDelaySeconds: asked };
    },
  }).finally(() => hold.release());
}
