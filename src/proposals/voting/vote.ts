import type { BatchResult } from "../../core/batch.js";
import type { CallOptions } from "../../core/connection.js";
import { isKitError, type KitError } from "../../core/errors/kit-error.js";
import type { NatInput } from "../../core/input.js";
import { isCanisterFailure } from "../../core/paging.js";
import { checkParameters } from "../../core/parameters.js";
import { checkCallOptions } from "../../core/transport/options.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import { toVoteCommand } from "../../governance/command.js";
import {
  openGovernance,
  type Governance,
  type NeuronIdInput,
  type NeuronIdOf,
} from "../../governance/either.js";
import { manageNeuron } from "../../governance/nns/service.js";
import { castVote } from "../../governance/sns/vote.js";
import { refuseRepeats, toNnsIds, toSnsIds } from "./neuron-ids.js";

/** Parameters of {@link voteWithNeurons}. */
export interface VoteWithNeuronsParameters<
  Client extends Governance = Governance,
> extends CallOptions {
  /** The NNS or an SNS. */
  governance: Client;
  /** The neurons that vote, each once. */
  neuronIds: readonly NeuronIdInput<Client>[];
  /** The proposal to vote on. */
  proposalId: NatInput;
  /** The vote, which cannot be changed later. */
  vote: "yes" | "no";
}

/** What became of one neuron's vote. The `value` of an `ok` is the vote. */
export type NeuronVoteResult<Client extends Governance = Governance> = BatchResult<"yes" | "no"> & {
  /** The neuron. */
  neuronId: NeuronIdOf<Client>;
};

function kindOf(error: KitError): "error" | "unknown" | "notAttempted" {
  if ("errorType" in error.details) return "error";
  // The NNS casts a vote before it passes it on to followers, in which it may still trap.
  return error.code === "OUTCOME_UNKNOWN" || isCanisterFailure(error) ? "unknown" : "notAttempted";
}

/** Whether the other neurons would fare the same. */
function endsBatch(error: KitError): boolean {
  return kindOf(error) !== "error" || ["VOTING_CLOSED", "PROPOSAL_NOT_FOUND"].includes(error.code);
}

/**
 * Votes with several neurons, by one `manage_neuron` each, and gives one result a neuron, in order.
 * The first goes alone and the rest together, or one at a time through a wallet. One neuron's
 * refusal does not stop the others. It throws only if no vote can have been cast.
 *
 * @example
 * ```ts
 * const results = await voteWithNeurons({ governance: nns, neuronIds, proposalId, vote: "yes" });
 * const toRepeat = results.filter(({ kind }) => kind === "notAttempted");
 * ```
 */
export async function voteWithNeurons<Client extends Governance>(
  parameters: VoteWithNeuronsParameters<Client>,
): Promise<NeuronVoteResult<Client>[]> {
  checkParameters(parameters, keysOf.voteWithNeurons);
  const { kind, connection: shared } = openGovernance(parameters.governance);
  const { signal } = checkCallOptions(parameters);
  const { neuronIds, proposalId, vote } = parameters;
  const ids: (bigint | string)[] = kind === "nns" ? toNnsIds(neuronIds) : toSnsIds(neuronIds);
  refuseRepeats(ids, "neuronIds", "neuron");
  const command = toVoteCommand({ neuronId: undefined, proposalId, vote });
  const connection = shared.forCaller();
  const results: BatchResult<"yes" | "no">[] = [];
  let stop: KitError | undefined;

  const voteNext = async (): Promise<void> => {
    const position = results.push({ kind: "notAttempted" }) - 1;
    const neuronId = ids[position] as bigint & string;
    try {
      await (kind === "nns"
        ? manageNeuron(connection, { neuronId, signal }, command)
        : castVote(connection, { neuronId, proposalId, vote, signal }));
      results[position] = { kind: "ok", value: vote };
    } catch (error) {
      if (!isKitError(error)) throw error;
      const isWrongCanister = ["CANISTER_NOT_FOUND", "STANDARD_NOT_SUPPORTED"].includes(error.code);
      if (position === 0 && isWrongCanister) throw error;
      results[position] = { kind: kindOf(error), error };
      if (endsBatch(error)) stop ??= error;
    }
  };
  const voteRest = async (): Promise<void> => {
    while (!stop && results.length < ids.length) await voteNext();
  };

  // What is wrong for all, such as a passed deadline, then costs one call.
  if (ids.length > 0) await voteNext();
  const { isWallet, settings } = connection.route;
  const length = isWallet ? 1 : Math.min(settings.maxConcurrency, ids.length);
  await Promise.all(Array.from({ length }, voteRest));
  return ids.map((neuronId, i) => ({
    ...(results[i] ?? { kind: "notAttempted", error: stop }),
    neuronId: neuronId as NeuronIdOf<Client>,
  }));
}
