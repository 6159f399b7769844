import { invalidArgument } from "../core/errors/kit-error.js";
import type { NatInput } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { NnsGovernance } from "../governance/nns/client.js";
import type { FullNnsNeuron } from "../governance/nns/neuron.js";
import { checkCaller, checkState, inWords, refused, warnIf } from "./checks.js";
import { manage, refresh } from "./commands.js";
import { openOnly, toId, type Context } from "./context.js";
import { findWorkingLedger, needLedger, readBalanceAt, toLedger } from "./ledger.js";
import { readInFull, readNeuron, recordedStakeOf, subaccountOf } from "./neurons.js";
import { runJob } from "./run.js";
import { readTerms } from "./terms.js";
import type {
  NeuronParameters,
  StakingJobOptions,
  StakingJobReceipt,
  StakingResult,
} from "./types.js";

/** Parameters of {@link mergeNeurons}. */
export interface MergeNeuronsParameters<DryRun extends boolean = boolean>
  extends NeuronParameters<NnsGovernance, DryRun>, StakingJobOptions {
  /** The neuron that is emptied into `neuronId`. */
  sourceNeuronId: NatInput;
}

function managersOf({ following }: FullNnsNeuron): string {
  const managers = following.find(({ topic }) => topic === "neuronManagement")?.followees ?? [];
  return managers.map(String).sort().join();
}

async function readMergeable(context: Context, id: string): Promise<FullNnsNeuron> {
  const neuron = (await readInFull(context, id)) as FullNnsNeuron;
  await checkCaller(context, neuron, "split");
  checkState(context, neuron, "notDissolving");
  if (neuron.neuronsFund.kind !== "member") return neuron;
  throw refused(context, "notMergeable", `Neuron ${id} is in the Neurons' Fund. Leave it first.`);
}

/**
 * Moves the stake and maturity of one NNS neuron into another, which takes the longer of the two
 * delays. The source stays, empty. Neither may be dissolving. It is safe to repeat.
 *
 * @example
 * ```ts
 * await mergeNeurons({ governance: nns, neuronId, sourceNeuronId });
 * ```
 */
export async function mergeNeurons<DryRun extends boolean = false>(
  parameters: MergeNeuronsParameters<DryRun>,
): Promise<StakingResult<DryRun, StakingJobReceipt<NnsGovernance>>> {
  checkParameters(parameters, keysOf.mergeNeurons);
  const context = openOnly("nns", "which cannot merge neurons", parameters);
  const neuronId = toId(context, parameters.neuronId);
  const sourceNeuronId = toId(context, parameters.sourceNeuronId, "sourceNeuronId");
  if (sourceNeuronId === neuronId) throw invalidArgument("sourceNeuronId", "is `neuronId` itself.");
  const given = toLedger(parameters.ledger);
  return runJob(context, parameters, {
    operation: "mergeNeurons",
    noted: ["stakeBeforeE8s"],
    parameters: () => ({ neuronId, sourceNeuronId }),
    async plan() {
      const reading = readTerms(context);
      const [terms, own, target, source] = await Promise.all([
        reading,
        findWorkingLedger(context, given, reading),
        readMergeable(context, neuronId),
        readMergeable(context, sourceNeuronId),
      ]);
      if (managersOf(target) !== managersOf(source)) {
        throw refused(
          context,
          "notMergeable",
          "They follow different neurons on neuronManagement.",
        );
      }
      // A top-up that was never counted would stay behind, locked.
      const held = await readBalanceAt(context, needLedger(own.ledger), subaccountOf(source));
      const surplus = held - recordedStakeOf(source);
      const refreshes = surplus > 0n && held >= terms.minimumStakeE8s;
      const stakeE8s = source.stakeE8s + (refreshes ? surplus : 0n);
      const feeE8s = stakeE8s > terms.feeE8s ? terms.feeE8s : 0n;
      const [ours, theirs] = [target.dissolveDelaySeconds, source.dissolveDelaySeconds];
      const delay = ours > theirs ? ours : theirs;
      const left = held - source.feesE8s - (feeE8s ? stakeE8s : 0n);
      const warnings = [
        ...warnIf(ours !== theirs, "longerLock", `Both stakes get the delay of ${inWords(delay)}.`),
        ...warnIf(
          target.ageSeconds !== source.ageSeconds,
          "ageLost",
          "The two ages are averaged by stake.",
        ),
        ...warnIf(
          source.feesE8s,
          "debtBurnt",
          `The source's debt of ${source.feesE8s} e8s is burnt.`,
        ),
        ...warnIf(left > 0n, "remainderBelowMinimum", `${left} e8s stay in the source.`),
        ...own.warnings,
      ];
      return {
        receivedE8s: feeE8s ? stakeE8s - feeE8s : 0n,
        feeE8s,
        maturityE8s: source.maturityE8s + source.stakedMaturityE8s,
        debtE8s: source.feesE8s,
        dissolveDelaySeconds: delay,
        warnings,
        notes: { stakeBeforeE8s: target.stakeE8s },
        prepare: refreshes ? () => refresh(context, sourceNeuronId) : undefined,
      };
    },
    async send() {
      const source_neuron_id: [{ id: bigint }] = [{ id: BigInt(sourceNeuronId) }];
      await manage(context, neuronId, { Merge: { source_neuron_id } });
      return {};
    },
    runsOnce: () => true,
    async look({ stakeBeforeE8s, receivedE8s }) {
      const [target, source] = await Promise.all([
        readNeuron(context, neuronId),
        readNeuron(context, sourceNeuronId),
      ]);
      const gain = target.stakeE8s - stakeBeforeE8s;
      // A wrong "absent" costs nothing, as a second merge moves only what the first did not.
      const hasLanded = source.stakeE8s === 0n && gain > 0n && gain >= receivedE8s;
      return hasLanded ? { landed: {} } : "absent";
    },
  });
}
