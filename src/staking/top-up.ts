import type { StakingWarning } from "../core/errors/staking.js";
import type { BytesInput } from "../core/input.js";
import { ANONYMOUS } from "../core/principal.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance } from "../governance/either.js";
import type { AmountInput } from "../ledger/amount.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import { checkNotSpawning, inWords, refused, takersOf, warnIf } from "./checks.js";
import { refresh } from "./commands.js";
import { openContext, toId, type Context } from "./context.js";
import { Deposit, DEPOSIT_NOTES } from "./deposit.js";
import { findWorkingLedger, needLedger, readBalanceAt } from "./ledger.js";
import { lockOf, readInFull, subaccountOf, type FullNeuron } from "./neurons.js";
import { runJob } from "./run.js";
import { readTerms, type Terms } from "./terms.js";
import type {
  NeuronParameters,
  StakingJobOptions,
  StakingJobReceipt,
  StakingResult,
} from "./types.js";

/** Parameters of {@link topUpNeuron}. */
export interface TopUpNeuronParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
>
  extends NeuronParameters<Client, DryRun>, StakingJobOptions {
  /** What to add to the stake. The ledger's fee comes on top. */
  amountE8s: AmountInput;
  /** The payer's subaccount that pays. */
  fromSubaccount?: BytesInput | undefined;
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
 * the neuron then has the minimum stake. Resumed from `progress`, it pays once.
 *
 * @example
 * ```ts
 * await topUpNeuron({ governance, ledger, neuronId, amountE8s: 50_000_000n });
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
  return runJob(context, parameters, {
    operation: "topUpNeuron",
    noted: DEPOSIT_NOTES,
    sender: parameters.ledger,
    parameters: async () => ({ ...(await deposit.parameters()), neuronId }),
    async plan(earlier) {
      const reading = readTerms(context);
      const [terms, own, neuron] = await Promise.all([
        reading,
        findWorkingLedger(context, deposit.given, reading),
        readInFull(context, neuronId),
      ]);
      const { minimumStakeE8s, feeE8s } = terms;
      const warnings = checkTarget(context, terms, neuron, await context.connection.caller());
      const [ledger, subaccount] = [needLedger(own.ledger), subaccountOf(neuron)];
      const balanceE8s = await readBalanceAt(context, ledger, subaccount);
      if (balanceE8s + amountE8s < minimumStakeE8s) {
        const message = `\`amountE8s\` is ${amountE8s}, and the neuron needs ${minimumStakeE8s - balanceE8s} to reach the minimum stake.`;
        throw refused(context, "amountTooSmall", message);
      }
      return {
        ...lockOf(neuron),
        receivedE8s: amountE8s,
        feeE8s,
        warnings: [...warnings, ...own.warnings],
        notes: await deposit.plan(ledger, { subaccount, balanceE8s, feeE8s }, earlier),
      };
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
