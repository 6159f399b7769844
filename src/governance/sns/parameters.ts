import { bytesToHex } from "@noble/hashes/utils";
import type { Connection, ReadOptions } from "../../core/connection.js";
import { type BytesInput } from "../../core/input.js";
import { checkProposer } from "../command.js";
import type { MakeMotionParameters, MotionTerms } from "../council.js";
import { checkSnsMotion } from "../motion.js";
import { concludedError } from "../refusal.js";
import { maxVotingPeriod } from "../standing.js";
import { readNeuron } from "./neuron.js";
import { MOTION_FUNCTION_ID } from "./proposal.js";
import { snsService, toNeuronId } from "./service.js";

/** An SNS's parameters, which its proposals can change. Amounts are in e8s of its own token. */
export interface SnsParameters {
  /** What a proposer loses if the proposal is rejected. */
  rejectCostE8s: bigint | undefined;
  /** The least stake of a new neuron. */
  minimumStakeE8s: bigint | undefined;
  /** The ledger's fee. */
  transactionFeeE8s: bigint | undefined;
  /** The least dissolve delay for voting and for proposing. */
  minimumDissolveDelayToVoteSeconds: bigint | undefined;
  /** The time to vote before any extension, unless the action is critical. */
  votingPeriodSeconds: bigint | undefined;
  /** Changes of the lead extend voting by at most twice this. */
  waitForQuietSeconds: bigint | undefined;
  /** Built-in actions that this SNS has made critical, by `functionId`, if it has set any. */
  additionalCriticalFunctionIds?: bigint[];
}

// The least that a critical action gets. They are fixed in the canister's code.
const CRITICAL_VOTING_PERIOD_SECONDS = 432_000n;
const CRITICAL_WAIT_FOR_QUIET_SECONDS = 216_000n;

export async function readParameters(
  connection: Connection,
  options: ReadOptions,
): Promise<SnsParameters> {
  const wire = await connection.read(snsService("get_nervous_system_parameters"), [null], options);
  const critical = wire.custom_proposal_criticality[0]?.additional_critical_native_action_ids;
  return {
    rejectCostE8s: wire.reject_cost_e8s[0],
    minimumStakeE8s: wire.neuron_minimum_stake_e8s[0],
    transactionFeeE8s: wire.transaction_fee_e8s[0],
    minimumDissolveDelayToVoteSeconds: wire.neuron_minimum_dissolve_delay_to_vote_seconds[0],
    votingPeriodSeconds: wire.initial_voting_period_seconds[0],
    waitForQuietSeconds: wire.wait_for_quiet_deadline_increase_seconds[0],
    ...(critical && { additionalCriticalFunctionIds: [...critical] }),
  };
}

function atLeast(least: bigint, seconds = 0n): bigint {
  return seconds > least ? seconds : least;
}

export function motionVotingOf(
  terms: SnsParameters,
): Omit<MotionTerms, "proposer" | "rejectCostE8s"> {
  let { votingPeriodSeconds: period, waitForQuietSeconds: wait } = terms;
  const isCritical = terms.additionalCriticalFunctionIds?.includes(MOTION_FUNCTION_ID);
  if (isCritical) {
    period = atLeast(CRITICAL_VOTING_PERIOD_SECONDS, period);
    wait = atLeast(CRITICAL_WAIT_FOR_QUIET_SECONDS, wait);
  }
  return {
    votingPeriodSeconds: period,
    maxVotingPeriodSeconds:
      period === undefined || wait === undefined ? undefined : maxVotingPeriod(period, wait),
    ...(isCritical && { isCritical }),
  };
}

export async function checkMotion(
  connection: Connection,
  parameters: MakeMotionParameters<BytesInput>,
): Promise<MotionTerms> {
  checkSnsMotion(parameters);
  const id = bytesToHex(toNeuronId(parameters.neuronId));
  const options = { signal: parameters.signal, certified: true };
  const [neuron, terms] = await Promise.all([
    readNeuron(connection, { neuronId: id, ...options }),
    readParameters(connection, options),
  ]);
  const context = { canisterId: connection.canisterId, method: "get_neuron" };
  if (!neuron) throw concludedError("NEURON_NOT_FOUND", `There is no neuron ${id}.`, context);
  const { rejectCostE8s } = terms;
  const caller = await connection.caller();
  const callerMayPropose = neuron.access.some(
    ({ principal, permissions }) => principal === caller && permissions.includes("submitProposal"),
  );
  checkProposer(
    { ...neuron, caller, callerMayPropose },
    {
      stakeE8s: rejectCostE8s ?? 0n,
      dissolveDelaySeconds: terms.minimumDissolveDelayToVoteSeconds ?? 0n,
    },
    context,
  );
  return { proposer: id, rejectCostE8s, ...motionVotingOf(terms) };
}
