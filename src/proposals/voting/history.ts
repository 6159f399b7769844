import type { ReadOptions } from "../../core/connection.js";
import { invalidArgument, KitError } from "../../core/errors/kit-error.js";
import { toCount, toNat64, toOpt, type NatInput } from "../../core/input.js";
import { listIncomplete, PageSizer } from "../../core/paging.js";
import { checkParameters } from "../../core/parameters.js";
import { ifServed } from "../../core/service.js";
import { throwIfAborted } from "../../core/wait.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import type * as Wire from "../../generated/voting-nns.js";
import { openGovernance } from "../../governance/either.js";
import type { NnsGovernance } from "../../governance/nns/client.js";
import { nnsError } from "../../governance/nns/service.js";
import type { Vote } from "../../governance/proposal.js";
import { nnsVoting } from "./service.js";

/** Parameters of {@link listNeuronVotes}. */
export interface NeuronVotesParameters extends ReadOptions {
  /** The NNS. An SNS keeps no such history. */
  governance: NnsGovernance;
  /** A known neuron. */
  neuronId: NatInput;
  /** Only proposals with a lower id than this. */
  beforeProposalId?: NatInput | undefined;
  /** Votes a call, at most 500, which is the default. */
  pageSize?: number | undefined;
}

/** An entry of a known neuron's history. */
export interface NeuronVote {
  /** The proposal. */
  proposalId: bigint;
  /** `notCast` is a ballot that the neuron had, and left unused. */
  vote: Vote;
}

const MAX_PAGE_SIZE = 500;
const VOTES: Record<string, Vote> = { Yes: "yes", No: "no", Unspecified: "notCast" };

function toNeuronVote({
  proposal_id: [id],
  vote: [vote],
}: Wire.NeuronVote): NeuronVote | undefined {
  return id && { proposalId: id.id, vote: VOTES[Object.keys(vote ?? {})[0] ?? ""] ?? "unknown" };
}

/**
 * Lists all that the NNS has recorded of a known neuron's votes, highest proposal id first, by
 * `list_neuron_votes`. Any other neuron gives `GOVERNANCE_REFUSED`. A build without that method gives
 * `STANDARD_NOT_SUPPORTED`, and has only the 100 of `recentBallots`.
 *
 * @example
 * ```ts
 * for await (const { proposalId, vote } of listNeuronVotes({ governance: nns, neuronId: 27n })) {
 *   console.log(proposalId, vote);
 * }
 * ```
 */
export async function* listNeuronVotes(
  parameters: NeuronVotesParameters,
): AsyncGenerator<NeuronVote, void> {
  checkParameters(parameters, keysOf.listNeuronVotes);
  const { kind, connection } = openGovernance(parameters.governance);
  if (kind !== "nns") {
    throw invalidArgument(
      "governance",
      "must be an NnsGovernance: an SNS keeps no history of votes.",
    );
  }
  const { beforeProposalId, pageSize = MAX_PAGE_SIZE } = parameters;
  const id = toNat64(parameters.neuronId, "neuronId");
  const sizer = new PageSizer(toCount(pageSize, "pageSize", 1, MAX_PAGE_SIZE));
  let [before] = toOpt(beforeProposalId, (given) => toNat64(given, "beforeProposalId"));
  const method = nnsVoting("list_neuron_votes");

  const readPage = async (limit: number): Promise<NeuronVote[]> => {
    const request = { neuron_id: toOpt({ id }), before_proposal: toOpt(before, (id) => ({ id })) };
    const reply = await ifServed(
      connection.read(method, [{ ...request, limit: [BigInt(limit)] }], parameters),
    );
    if (!reply) {
      const { canisterId } = connection;
      const message = `NNS governance ${canisterId} has no ${method.name}, so it keeps only a neuron's latest 100 votes. Read \`recentBallots\` with getNeuron.`;
      const details = { standard: "NNS voting history" };
      throw new KitError("STANDARD_NOT_SUPPORTED", message, {
        details,
        canisterId,
        method: method.name,
      });
    }
    if (!("Ok" in reply)) throw nnsError(connection, method.name, reply);
    const votes = reply.Ok.votes[0]?.map(toNeuronVote);
    if (votes?.every((vote) => vote !== undefined)) return votes;
    throw connection.unexpectedReply(method.name, "lacks its votes, or the proposal of one.");
  };

  // The canister lowers a limit unseen, so only an empty page is the end.
  for (let received = 0, page; (page = await sizer.read(readPage)).length > 0;) {
    const start = before;
    for (const vote of page.sort((a, b) => Number(b.proposalId - a.proposalId))) {
      if (before !== undefined && vote.proposalId >= before) continue;
      throwIfAborted(parameters.signal);
      before = vote.proposalId;
      received++;
      yield vote;
    }
    if (before === start) {
      const problem = "ignores the cursor, so older votes cannot be listed.";
      throw listIncomplete(connection, method.name, problem, received);
    }
  }
}
