import type { CallOptions, Connection, ReadOptions } from "../../core/connection.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import {
  toArray,
  toChoice,
  toNat64,
  type NatInput,
  type PrincipalInput,
} from "../../core/input.js";
import type { Command, FullNeuron, Operation } from "../../generated/nns-governance.js";
import { checkProposer } from "../command.js";
import type { MakeMotionParameters, MotionTerms } from "../council.js";
import { checkNnsMotion } from "../motion.js";
import { concludedError } from "../refusal.js";
import { maxVotingPeriod } from "../standing.js";
import { dissolvingOf, stakeOf } from "../wire.js";
import { readEconomics } from "./economics.js";
import { readByIds } from "./neuron-pages.js";
import { NNS_VOTING_PERIOD_SECONDS, NNS_WAIT_FOR_QUIET_SECONDS } from "./proposal.js";
import { listInFull } from "./read-neurons.js";
import { VISIBILITIES } from "./redaction.js";
import { nnsError, nnsService } from "./service.js";
import { toTopicNumber, type NnsTopic } from "./topics.js";

/** Parameters of {@link NnsGovernance.refreshVotingPower}, and part of the other commands'. */
export interface NeuronCommandParameters extends CallOptions {
  /** The neuron to act on. */
  neuronId: NatInput;
}

/** Parameters of {@link NnsGovernance.setVisibility}. */
export interface SetVisibilityParameters extends NeuronCommandParameters {
  /** Going public also reveals earlier ballots, the controller, the hotkeys and the following. */
  visibility: "private" | "public";
}

/** Parameters of {@link NnsGovernance.follow}. */
export interface FollowParameters extends NeuronCommandParameters {
  /** The topic, by name or wire number. Motions need `governance`: `catchAll` leaves them out. */
  topic: NnsTopic | number;
  /** At most 15 neurons, which replace the topic's list. None clears it. */
  followees: readonly NatInput[];
}

/** Parameters of {@link NnsGovernance.addHotkey} and {@link NnsGovernance.removeHotkey}. */
export interface HotkeyParameters extends NeuronCommandParameters {
  /** The hotkey's principal. */
  hotkey: PrincipalInput;
}

export const MAX_FOLLOWEES = 15;
// Unlike the delay that voting needs, this one is fixed in the canister's code.
export const MIN_DELAY_TO_PROPOSE_SECONDS = 15_778_800n;

export function toConfigureCommand(operation: Operation): Command {
  return { Configure: { operation: [operation] } };
}

export function toVisibilityCommand({ visibility }: SetVisibilityParameters): Command {
  const number = VISIBILITIES.indexOf(toChoice(visibility, "visibility", ["private", "public"]));
  return toConfigureCommand({ SetVisibility: { visibility: [number] } });
}

export function toFollowCommand(parameters: FollowParameters): Command {
  const given = toArray(parameters.followees, "followees");

  const ids = new Set(given.map((id, i) => toNat64(id, `followees[${i}]`)));
  if (ids.size < given.length) throw invalidArgument("followees", "names a neuron twice.");
  if (ids.size > MAX_FOLLOWEES) {
    throw invalidArgument("followees", `must be at most ${MAX_FOLLOWEES}, but are ${ids.size}.`);
  }
  const topic = toTopicNumber(parameters.topic, "topic");
  return { Follow: { topic, followees: [...ids].map((id) => ({ id })) } };
}

export function toMotionCommand(parameters: MakeMotionParameters): Command {
  const { title, summary, url, motionText } = checkNnsMotion(parameters);
  const Motion = { motion_text: motionText };
  return { MakeProposal: { title: [title], summary, url, action: [{ Motion }] } };
}

interface Proposer {
  method: string;
  /** Undefined if only a prompt could tell. */
  full: FullNeuron | undefined;
  stakeE8s: bigint;
  dissolveDelaySeconds: bigint;
}

async function readProposer(
  connection: Connection,
  id: bigint,
  options: ReadOptions,
): Promise<Proposer> {
  if (await connection.readsAsCaller()) {
    const method = "get_full_neuron";
    const reply = await connection.read(nnsService(method), [id], options);
    if (!("Ok" in reply)) throw nnsError(connection, method, reply);
    const full = reply.Ok;
    const dissolving = dissolvingOf(full, await connection.nowNs(options));
    return { method, full, stakeE8s: stakeOf(full), ...dissolving };
  }
  const method = "list_neurons";
  const { entries } = await readByIds(
    connection,
    listInFull(),
    { ...options, neuronIds: [id] },
    true,
  );
  if (!entries[0]) {
    const context = { canisterId: connection.canisterId, method };
    throw concludedError("NEURON_NOT_FOUND", `There is no neuron ${id}.`, context);
  }
  const { full, info } = entries[0];
  return {
    method,
    full,
    stakeE8s: info.stake_e8s,
    dissolveDelaySeconds: info.dissolve_delay_seconds,
  };
}

export async function checkMotion(
  connection: Connection,
  parameters: MakeMotionParameters,
): Promise<MotionTerms> {
  checkNnsMotion(parameters);
  const id = toNat64(parameters.neuronId, "neuronId");
  const options = { signal: parameters.signal, certified: true };
  const [{ full, method, ...neuron }, { rejectCostE8s }, caller] = await Promise.all([
    readProposer(connection, id, options),
    readEconomics(connection, options),
    connection.caller(),
  ]);
  // Whoever manages a neuron may read it in full, but may not propose with it. Where its owners are
  // hidden, the check is left to governance, whose refusal costs nothing.
  const callerMayPropose =
    !full || [...full.controller, ...full.hot_keys].some((owner) => owner.toText() === caller);
  checkProposer(
    { ...neuron, id: id.toString(), caller, callerMayPropose },
    { stakeE8s: rejectCostE8s, dissolveDelaySeconds: MIN_DELAY_TO_PROPOSE_SECONDS },
    { canisterId: connection.canisterId, method },
  );
  return {
    proposer: id.toString(),
    rejectCostE8s,
    votingPeriodSeconds: NNS_VOTING_PERIOD_SECONDS,
    maxVotingPeriodSeconds: maxVotingPeriod(NNS_VOTING_PERIOD_SECONDS, NNS_WAIT_FOR_QUIET_SECONDS),
  };
}
