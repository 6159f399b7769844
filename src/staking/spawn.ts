import { Principal } from "@dfinity/principal";
import { toOpt, toPrincipal, type PrincipalInput } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { NnsGovernance } from "../governance/nns/client.js";
import { addSeconds } from "../governance/wire.js";
import { checkCaller, checkController, checkNotSpawning, warnIf } from "./checks.js";
import { readChild } from "./child.js";
import { manage } from "./commands.js";
import { openOnly, toId, type Context } from "./context.js";
import type { Verdict } from "./job.js";
import { checkGivenLedger, toLedger } from "./ledger.js";
import { childMemo, stakeSubaccount } from "./memos.js";
import { readAt, readIdAt, readInFull, readNeuronAt } from "./neurons.js";
import { runJob } from "./run.js";
import { inTransit, planShare, toPercentage } from "./share.js";
import type { MaturityParameters } from "./share.js";
import { readTerms, WEEK } from "./terms.js";
import type { StakingJobReceipt, StakingResult } from "./types.js";

/** Parameters of {@link spawnNeuron}. */
export interface SpawnNeuronParameters<DryRun extends boolean = boolean> extends MaturityParameters<
  NnsGovernance,
  DryRun
> {
  /** Who gets the new neuron. By default the caller. */
  controller?: PrincipalInput | undefined;
}

/** The nonce names the child's subaccount, and a used one is refused. So the child there is the proof. */
async function lookForChild(context: Context, subaccount: string): Promise<Verdict> {
  if (!(await readNeuronAt(context, subaccount))) return "absent";
  const neuronId = await readIdAt(context, subaccount);
  const unclear = `a neuron has the subaccount ${subaccount}, but its id cannot be read.`;
  return neuronId === undefined ? { unclear } : { landed: { neuronId } };
}

/**
 * Moves a share of an NNS neuron's maturity into a new neuron. At `dueAt` that is minted as its stake,
 * and it is dissolved; it still has to be disbursed. Tries with the same `createdAt` spawn once.
 *
 * @example
 * ```ts
 * const { neuronId: childId, dueAt } = await spawnNeuron({ governance: nns, neuronId });
 * ```
 */
export async function spawnNeuron<DryRun extends boolean = false>(
  parameters: SpawnNeuronParameters<DryRun>,
): Promise<StakingResult<DryRun, StakingJobReceipt<NnsGovernance>>> {
  checkParameters(parameters, keysOf.spawnNeuron);
  const context = openOnly("nns", "which cannot spawn. Use disburseMaturity", parameters);
  const neuronId = toId(context, parameters.neuronId);
  const percentage = toPercentage(parameters);
  const given = toLedger(parameters.ledger);
  const [named] = toOpt(parameters.controller, (id) => toPrincipal(id, "controller").toText());
  if (named) checkController(named, "controller");
  const memoOf = (createdAtNs: bigint | undefined): bigint =>
    childMemo(`spawn ${percentage}`, neuronId, createdAtNs);
  return runJob(context, parameters, {
    operation: "spawnNeuron",
    noted: ["memo", "subaccount"],
    parameters: (caller) => ({ neuronId, percentage, controller: named ?? caller }),
    async findEarlier(createdAtNs) {
      const memo = memoOf(createdAtNs);
      const subaccount = stakeSubaccount(named ?? (await context.connection.caller()), memo);
      const child = await readChild(context, subaccount);
      return child && { ...child, notes: { ...child.notes, memo, subaccount } };
    },
    async plan(earlier, createdAtNs) {
      const [neuron, terms, caller] = await Promise.all([
        readInFull(context, neuronId),
        readTerms(context),
        context.connection.caller(),
        checkGivenLedger(context, given),
      ]);
      await checkCaller(context, neuron, "disburseMaturity");
      checkNotSpawning(context, neuron);
      const { minimumStakeE8s, spawnDelaySeconds = WEEK } = terms;
      const dueAt = addSeconds(readAt(neuron), spawnDelaySeconds);
      const controller = named ?? caller;
      const memo = earlier.memo ?? memoOf(createdAtNs);
      const gift = warnIf(controller !== caller, "notYourNeuron", `It will be ${controller}'s.`);
      return {
        receivedE8s: planShare(context, neuron, percentage, {
          leastE8s: minimumStakeE8s,
          worstPercent: 95,
        }),
        dissolveDelaySeconds: spawnDelaySeconds,
        dueAt,
        warnings: [inTransit(dueAt), ...gift],
        notes: { memo, subaccount: stakeSubaccount(controller, memo) },
      };
    },
    async send({ memo }) {
      const Spawn = {
        percentage_to_spawn: toOpt(percentage),
        new_controller: toOpt(named, (id) => Principal.fromText(id)),
        nonce: toOpt(memo),
      };
      return { neuronId: (await manage(context, neuronId, { Spawn })).neuronId };
    },
    runsOnce: () => true,
    look: ({ subaccount }) => lookForChild(context, subaccount),
  });
}
