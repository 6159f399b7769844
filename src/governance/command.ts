// `manage_neuron`, whose replies have one shape on the NNS and the SNS.
import type { CallOptions, Connection } from "../core/connection.js";
import { toChoice, toNat64, type NatInput } from "../core/input.js";
import type { Method } from "../core/service.js";
import { concludedError, refusalError, type WireRefusal } from "./refusal.js";
import type { EnumNames } from "./wire.js";

/** Parameters of `vote`. */
export interface VoteParameters<NeuronId = NatInput> extends CallOptions {
  /** The neuron that votes. */
  neuronId: NeuronId;
  /** The proposal to vote on. */
  proposalId: NatInput;
  /** The vote, which cannot be changed later. */
  vote: "yes" | "no";
}

interface Outcome {
  Error?: WireRefusal;
  MakeProposal?: { proposal_id: [] | [{ id: bigint }] };
}

/** Runs a command, and gives the proposal id if it made one. */
export async function runCommand<Request extends { command: [] | [object] }>(
  connection: Connection,
  wire: { method: Method<[Request], { command: [] | [object] }>; reasons: EnumNames<string> },
  request: NoInfer<Request>,
  options: CallOptions,
): Promise<bigint | undefined> {
  const { method, reasons } = wire;
  const { canisterId } = connection;
  const [name = ""] = Object.keys(request.command[0] ?? {});
  const outcome = await connection.updateWith(method, [request], options, (reply) => {
    const given: Outcome = method.decode(reply, canisterId).command[0] ?? {};
    const isDone = name in given && given.MakeProposal?.proposal_id.length !== 0;
    if (isDone || given.Error) return given;
    throw connection.unexpectedReply(method.name, `is no answer to ${name}.`);
  });
  if (outcome.Error)
    throw refusalError(reasons, outcome.Error, { canisterId, method: method.name });
  return outcome.MakeProposal?.proposal_id[0]?.id;
}

export function toVoteCommand({ proposalId, vote }: VoteParameters<unknown>): {
  RegisterVote: { proposal: [{ id: bigint }]; vote: number };
} {
  return {
    RegisterVote: {
      proposal: [{ id: toNat64(proposalId, "proposalId") }],
      vote: toChoice(vote, "vote", ["yes", "no"]) === "yes" ? 1 : 2,
    },
  };
}

/** Throws what `manage_neuron` would if this neuron proposed. */
export function checkProposer(
  neuron: {
    id: string;
    caller: string;
    callerMayPropose: boolean;
    stakeE8s: bigint;
    dissolveDelaySeconds: bigint;
  },
  needed: { stakeE8s: bigint; dissolveDelaySeconds: bigint },
  context: { canisterId: string; method: string },
): void {
  const { id, caller, stakeE8s, dissolveDelaySeconds } = neuron;
  if (!neuron.callerMayPropose) {
    const problem = `${caller} may not propose with neuron ${id}.`;
    throw concludedError("NEURON_NOT_AUTHORIZED", problem, context);
  }
  if (stakeE8s < needed.stakeE8s) {
    const problem = `Neuron ${id} has ${stakeE8s} e8s after fees, and proposing needs ${needed.stakeE8s}.`;
    throw concludedError("NEURON_STAKE_TOO_LOW", problem, context);
  }
  if (dissolveDelaySeconds < needed.dissolveDelaySeconds) {
    const problem = `Neuron ${id} has a dissolve delay of ${dissolveDelaySeconds} s, and proposing needs ${needed.dissolveDelaySeconds}.`;
    throw concludedError("NEURON_DISSOLVE_DELAY_TOO_SHORT", problem, context);
  }
}
