import { bytesToHex } from "@noble/hashes/utils";
import type { Connection, ReadOptions } from "../../core/connection.js";
import { checkObject, type BytesInput } from "../../core/input.js";
import { checkProposer } from "../command.js";
import type { MakeMotionParameters, MotionTerms } from "../council.js";
import { checkSnsMotion } from "../motion.js";
import { concludedError } from "../refusal.js";
import { maxVotingPeriod } from "../standing.js";
import { readNeuron } from "./neuron.js";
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
  /** The time to vote on a motion before any extension. */
  votingPeriodSeconds: bigint | undefined;
  /** Changes of the lead extend voting by at most twice this. */
  waitForQuietSeconds: bigint | undefined;
}

export async function readParameters(
  connection: Connection,
  options: ReadOptions,
): Promise<SnsParameters> {
  const wire = await connection.read(snsService("get_nervous_system_parameters"), [null], options);
  return {
    rejectCostE8s: wire.reject_cost_e8s[0],
    minimumStakeE8s: wire.neuron_minimum_stake_e8s[0],
    transactionFeeE8s: wire.transaction_fee_e8s[0],
    minimumDissolveDelayToVoteSeconds: wire.neuron_minimum_dissolve_delay_to_vote_seconds[0],
    votingPeriodSeconds: wire.initial_voting_period_seconds[0],
    waitForQuietSeconds: wire.wait_for_quiet_deadline_increase_seconds[0],
  };
}

export async function checkMotion(
  connection: Connection,
  parameters: MakeMotionParameters<BytesInput>,
): Promise<MotionTerms> {
  checkObject(parameters);
  checkSnsMotion(parameters);
  const id = bytesToHex(toNeuronId(parameters.neuronId));
  const options = { signal: parameters.signal, certified: true };
  const [neuron, terms] = await Promise.all([
    readNeuron(connection, { neuronId: id, ...options }),
    readParameters(connection, options),
  ]);
  const context = { canisterId: connection.canisterId, method: "get_neuron" };
  if (!neuron) throw concludedError("NEURON_NOT_FOUND", `There is no neuron ${id}.`, context);
  const { rejectCostE8s, votingPeriodSeconds, waitForQuietSeconds } = terms;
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
  const maxVotingPeriodSeconds =
    votingPeriodSeconds === undefined || waitForQuietSeconds === undefined
      ? undefined
      : maxVotingPeriod(votingPeriodSeconds, waitForQuietSeconds);
  return { proposer: id, rejectCostE8s, votingPeriodSeconds, maxVotingPeriodSeconds };
}
