import type { Connection, ReadOptions } from "../../core/connection.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/governance.js";
import { addSeconds } from "../wire.js";
import { checkNeuron, type NnsNeuron } from "./neuron.js";
import { nnsService } from "./service.js";

/** The NNS's economic parameters, which proposals can change. Builds of 2024 lack the last three. */
export interface NnsEconomics {
  /** What a proposer loses if the proposal is rejected. */
  rejectCostE8s: bigint;
  /** The least stake of a new neuron. */
  minimumStakeE8s: bigint;
  /** The ICP ledger's fee. */
  transactionFeeE8s: bigint;
  /** Settled proposals beyond this many of a topic are purged. */
  maxProposalsKeptPerTopic: number;
  /** The least dissolve delay that gets a ballot. */
  minimumDissolveDelayToVoteSeconds: bigint | undefined;
  /** How long after its last refresh a neuron's deciding power begins to fall. */
  decayStartsAfterSeconds: bigint | undefined;
  /** How long it then takes to reach zero, when the neuron's following is cleared as well. */
  decayLastsSeconds: bigint | undefined;
}

/** Parameters of {@link votingPowerDecay}. */
export interface VotingPowerDecayParameters {
  /** The neuron. */
  neuron: NnsNeuron;
  /** From `getEconomics`. */
  economics: NnsEconomics;
}

/** When a neuron loses its deciding power, unless it is refreshed first. */
export interface VotingPowerDecay {
  /** When the power begins to fall, in a straight line. */
  startsAt: Date;
  /** When it reaches zero. */
  endsAt: Date;
}

export async function readEconomics(
  connection: Connection,
  options: ReadOptions,
): Promise<NnsEconomics> {
  const wire = await connection.read(nnsService("get_network_economics_parameters"), [], options);
  const [power] = wire.voting_power_economics;
  return {
    rejectCostE8s: wire.reject_cost_e8s,
    minimumStakeE8s: wire.neuron_minimum_stake_e8s,
    transactionFeeE8s: wire.transaction_fee_e8s,
    maxProposalsKeptPerTopic: wire.max_proposals_to_keep_per_topic,
    minimumDissolveDelayToVoteSeconds: power?.neuron_minimum_dissolve_delay_to_vote_seconds[0],
    decayStartsAfterSeconds: power?.start_reducing_voting_power_after_seconds[0],
    decayLastsSeconds: power?.clear_following_after_seconds[0],
  };
}

/**
 * Says when a neuron's deciding power decays, with no call. It is undefined on a canister from
 * before power decayed.
 *
 * @example
 * ```ts
 * const decay = votingPowerDecay({ neuron, economics: await nns.getEconomics() });
 * ```
 */
export function votingPowerDecay(
  parameters: VotingPowerDecayParameters,
): VotingPowerDecay | undefined {
  checkParameters(parameters, keysOf.votingPowerDecay);
  const { neuron, economics } = parameters;
  checkNeuron(neuron);
  if (typeof economics?.rejectCostE8s !== "bigint") {
    throw invalidArgument("economics", "must be what `getEconomics` gives.");
  }
  const { decayStartsAfterSeconds: after, decayLastsSeconds: lasts } = economics;
  if (!neuron.votingPowerRefreshedAt || after === undefined || lasts === undefined)
    return undefined;
  const startsAt = addSeconds(neuron.votingPowerRefreshedAt, after);
  return { startsAt, endsAt: addSeconds(startsAt, lasts) };
}
