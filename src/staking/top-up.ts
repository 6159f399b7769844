import type { Connection } from "../core/connection.js";
import type { StakingWarning } from "../core/errors/staking.js";
import type { BytesInput } from "../core/input.js";
import { ANONYMOUS } from "../core/principal.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance } from "../governance/either.js";
import { NNS_GOVERNANCE_CANISTER_ID } from "../governance/nns/service.js";
import type { AmountInput } from "../ledger/amount.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import { checkNotSpawning, inWords, refused, takersOf, warnIf } from "./checks.js";
import { refresh } from "./commands.js";
import { openContext, toId, type Context } from "./context.js";
import { Deposit, DEPOSIT_NOTES, isTooOld } from "./deposit.js";
import type { Effects } from "./job.js";
import { findWorkingLedger, needLedger, readBalanceAt } from "./ledger.js";
import { lockOf, readInFull, recordedStakeOf, subaccountOf, type FullNeuron } from "./neurons.js";
import { runJob } from "./run.js";
import { readTerms, type Terms } from "./terms.js";
import type {
  NeuronParameters,
  StakingJobOptions,
  StakingJobReceipt,
  StakingResult,
} from "./types.js";
import { toWalletCheck, type WalletOptions } from "./wallet.js";

/** Parameters of {@link topUpNeuron}. */
export interface TopUpNeuronParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
>
  extends NeuronParameters<Client, DryRun>, StakingJobOptions, WalletOptions {
  /** What to add to the stake. The ledger's fee comes on top. */
  amountE8s: AmountInput;
  /** The payer's subaccount that pays. */
  fromSubaccount?: BytesInput | undefined;
}

/** What a top-up reads of its neuron. */
interface Target {
  terms: Terms;
  neuron: FullNeuron;
  ledger: Connection;
  subaccount: string;
  balanceE8s: bigint;
  effects: Effects;
  /** What the neuron's account holds beyond the stake that governance has counted. */
  uncountedE8s: bigint;
}

/** An SNS takes a neuron for the Neurons' Fund's if NNS governance alone can change its permissions. */
function isOfNeuronsFund(neuron: FullNeuron): boolean {
  const access = "access" in neuron ? neuron.access : [];
  const managers = access.filter(({ permissions }) => permissions.includes("managePrincipals"));
  return managers.map(({ principal }) => principal).join() === NNS_GOVERNANCE_CANISTER_ID;
}

/** Refuses a neuron that nobody or anybody could empty, and warns of what new money takes on. */
function checkTarget(
  context: Context,
  terms: Terms,
  neuron: FullNeuron,
  caller: string,
): StakingWarning[] {
  const { id, dissolveDelaySeconds: delay, ageSeconds = 0n } = neuron;
  checkNotSpawning(context, neuron);
  if (isOfNeuronsFund(neuron)) {
    const message = `Neuron ${id} is held by the Neurons' Fund, and an SNS never counts a top-up of such a neuron.`;
    throw refused(context, "neuronsFund", message);
  }
  const takers = takersOf(neuron, terms.grantable);
  if (takers.length === 0 || takers.includes(ANONYMOUS)) {
    const who = takers.length === 0 ? "Nobody" : "Anyone";
    throw refused(context, "wouldStrand", `${who} can disburse neuron ${id}.`);
  }
  return [
    ...warnIf(delay > 0n, "longerLock", `The tokens take on the delay of ${inWords(delay)}.`),
    ...warnIf(ageSeconds > 0n, "ageLost", `They dilute the age of ${inWords(ageSeconds)}.`),
    ...warnIf(!takers.includes(caller), "notYourNeuron", `${caller} cannot take them out again.`),
  ];
}

/**
 * Adds to a neuron's stake: pays its account, and has governance count that. Any amount will do if
 * the neuron then has the minimum stake. Tries with the same `createdAt` pay once.
 *
 * @example
 * ```ts
 * await topUpNeuron({ governance, ledger, neuronId, amountE8s: 50_000_000n, createdAt });
 * ```
 */
export async function topUpNeuron<Client extends Governance, DryRun extends boolean = false>(
  parameters: TopUpNeuronParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingJobReceipt<Client>>> {
  checkAccountParameters(parameters, keysOf.topUpNeuron);
  const context = openContext(parameters);
  const neuronId = toId(context, parameters.neuronId);
  const deposit = new Deposit(context, parameters);
  const { amountE8s } = deposit;
  const checkWallet = toWalletCheck(context, parameters);
  async function read(): Promise<Target> {
    const reading = readTerms(context);
    const [terms, own, neuron] = await Promise.all([
      reading,
      findWorkingLedger(context, deposit.given, reading),
      readInFull(context, neuronId),
    ]);
    const warnings = checkTarget(context, terms, neuron, await context.connection.caller());
    const [ledger, subaccount] = [needLedger(own.ledger), subaccountOf(neuron)];
    const balanceE8s = await readBalanceAt(context, ledger, subaccount);
    const effects = {
      ...lockOf(neuron),
      receivedE8s: amountE8s,
      feeE8s: terms.feeE8s,
      warnings: [...warnings, ...own.warnings],
    };
    const uncountedE8s = balanceE8s - recordedStakeOf(neuron);
    return { terms, neuron, ledger, subaccount, balanceE8s, effects, uncountedE8s };
  }
  return runJob(context, parameters, {
    operation: "topUpNeuron",
    noted: DEPOSIT_NOTES,
    sender: parameters.ledger,
    isDeduplicated: true,
    parameters: async () => ({ ...(await deposit.parameters()), neuronId }),
    async findEarlier(createdAtNs) {
      // While `createdAt` is recent, sending the payment again is enough: the ledger reports a
      // duplicate.
      if (!(await isTooOld(context, createdAtNs))) return undefined;
      const { terms, ledger, subaccount, effects, uncountedE8s } = await read();
      const notes = deposit.notesOfEarlier(ledger, subaccount, terms.feeE8s, createdAtNs);
      return uncountedE8s === amountE8s ? { ...effects, notes } : undefined;
    },
    async plan(earlier, createdAtNs) {
      const { terms, neuron, ledger, effects, uncountedE8s, ...account } = await read();
      const { minimumStakeE8s, feeE8s, grantable } = terms;
      if (account.balanceE8s + amountE8s < minimumStakeE8s) {
        const message = `\`amountE8s\` is ${amountE8s}, and the neuron needs ${minimumStakeE8s - account.balanceE8s} to reach the minimum stake.`;
        throw refused(context, "amountTooSmall", message);
      }
      const isUnnamed = createdAtNs === undefined && earlier.createdAtNs === undefined;
      if (isUnnamed && uncountedE8s === amountE8s) {
        const message = `Neuron ${neuronId} has an equal top-up that was paid and never counted, so this may be a retry. To finish that one, call claimStake with this \`neuronId\`. To pay another, give a \`createdAt\`.`;
        throw refused(context, "unclaimedPayment", message);
      }
      const ifTooOld =
        "An earlier try may have: look at the neuron's stake before you pay with a new `createdAt`.";
      const notes = await deposit.plan(
        ledger,
        { ...account, feeE8s, ifTooOld },
        earlier,
        createdAtNs,
      );
      // An earlier try may have emptied the payer's account, and only the ledger can say that it paid.
      if (createdAtNs === undefined || context.dryRun) await deposit.checkFunds(notes);
      const isOnlyCallers =
        takersOf(neuron, grantable).join() === (await context.connection.caller());
      const uncounted = `The neuron's account has ${uncountedE8s} e8s that were never counted, which may include an earlier try of this top-up.`;
      const mayBeRetry = createdAtNs === undefined && uncountedE8s > amountE8s;
      const warnings = [
        ...(effects.warnings ?? []),
        ...warnIf(mayBeRetry, "unclaimedStake", uncounted),
      ];
      return { ...effects, warnings, notes, prepare: isOnlyCallers ? checkWallet : undefined };
    },
    send: (notes, isRepeat) => deposit.send(notes, isRepeat),
    mayRepeat: () => Promise.resolve(true),
    async look(notes) {
      const verdict = await deposit.look(notes);
      return verdict === "displaced" ? "absent" : verdict;
    },
    async finish() {
      await refresh(context, neuronId);
      return { notes: {} };
    },
  });
}
