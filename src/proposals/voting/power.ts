import type { ReadOptions } from "../../core/connection.js";
import { NAT64_MAX, type BytesInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import type { SnsGovernance } from "../../governance/sns/client.js";
import { readNeuron } from "../../governance/sns/neuron.js";
import { toNeuronId } from "../../governance/sns/service.js";
import { openSns } from "../sns/service.js";
import { snsVoting } from "./service.js";

/** Parameters of {@link getSnsVotingPower}. */
export interface SnsVotingPowerParameters extends ReadOptions {
  /** The SNS. */
  governance: SnsGovernance;
  /** The neuron. */
  neuronId: BytesInput;
}

/** An SNS neuron's voting power, and its parts. */
export interface SnsVotingPower {
  /** What its ballot would carry on a proposal made now. It is 0 unless `isEligible`. */
  votingPower: bigint;
  /** Whether its dissolve delay is long enough for a ballot. */
  isEligible: boolean;
  /** Its stake less the fees it owes, with its staked maturity. */
  basePower: bigint;
  /** What its dissolve delay adds to that. */
  dissolveDelayBonus: bigint;
  /** What its age adds to those two. Of the sum, the neuron's `votingPowerPercent` counts. */
  ageBonus: bigint;
}

/** It grows evenly until `fullAt`, and is rounded down as in the canister. */
function bonusOf(
  power: bigint,
  seconds: bigint,
  [fullAt]: [] | [bigint],
  [percent = 0n]: [] | [bigint],
): bigint {
  return fullAt ? (power * (seconds < fullAt ? seconds : fullAt) * percent) / (100n * fullAt) : 0n;
}

/**
 * Computes an SNS neuron's voting power, which the canister does not report, from `get_neuron` and
 * `get_nervous_system_parameters`. It gives `undefined` if there is no such neuron.
 *
 * @example
 * ```ts
 * const power = (await getSnsVotingPower({ governance: sns, neuronId }))?.votingPower;
 * ```
 */
export async function getSnsVotingPower(
  parameters: SnsVotingPowerParameters,
): Promise<SnsVotingPower | undefined> {
  checkParameters(parameters, keysOf.getSnsVotingPower);
  const connection = openSns(parameters.governance);
  const neuronId = toNeuronId(parameters.neuronId);
  const options = { signal: parameters.signal, certified: parameters.certified };
  const [neuron, terms] = await Promise.all([
    readNeuron(connection, { neuronId, ...options }),
    connection.read(snsVoting("get_nervous_system_parameters"), [null], options),
  ]);
  if (!neuron) return undefined;
  const { dissolveDelaySeconds, ageSeconds = 0n, votingPowerPercent = 100n } = neuron;
  const basePower = neuron.stakeE8s + neuron.stakedMaturityE8s;
  const dissolveDelayBonus = bonusOf(
    basePower,
    dissolveDelaySeconds,
    terms.max_dissolve_delay_seconds,
    terms.max_dissolve_delay_bonus_percentage,
  );
  const ageBonus = bonusOf(
    basePower + dissolveDelayBonus,
    ageSeconds,
    terms.max_neuron_age_for_age_bonus,
    terms.max_age_bonus_percentage,
  );
  const power = ((basePower + dissolveDelayBonus + ageBonus) * votingPowerPercent) / 100n;
  const isEligible =
    dissolveDelaySeconds >= (terms.neuron_minimum_dissolve_delay_to_vote_seconds[0] ?? 0n);
  const votingPower = !isEligible ? 0n : power < NAT64_MAX ? power : NAT64_MAX;
  return { votingPower, isEligible, basePower, dissolveDelayBonus, ageBonus };
}
