import type { Connection } from "../../core/connection.js";
import { isKitError, KitError } from "../../core/errors/kit-error.js";
import { toNat64, type BytesInput } from "../../core/input.js";
import { toVoteCommand, type VoteParameters } from "../command.js";
import { toWholeSecond } from "../wire.js";
import { readListed } from "./proposal.js";
import { manageNeuron } from "./service.js";

/** Undefined if that cannot be learnt without a prompt, or at all: the refusal then stands. */
async function passedDeadline(
  connection: Connection,
  { proposalId, signal }: VoteParameters<BytesInput>,
): Promise<Date | undefined> {
  if (connection.reader.isWallet) return undefined;
  try {
    const proposal = await readListed(connection, toNat64(proposalId, "proposalId"), { signal });
    const now = toWholeSecond(await connection.nowNs({ signal }), "now");
    return proposal?.deadlineAt && proposal.deadlineAt <= now ? proposal.deadlineAt : undefined;
  } catch (error) {
    if (!isKitError(error)) throw error;
    return undefined;
  }
}

export async function castVote(
  connection: Connection,
  parameters: VoteParameters<BytesInput>,
): Promise<void> {
  try {
    await manageNeuron(connection, parameters, toVoteCommand(parameters));
  } catch (error) {
    // An SNS looks for the ballot before it looks at the deadline, and settlement deletes ballots.
    if (!isKitError(error, "NEURON_NOT_ELIGIBLE")) throw error;
    const closedAt = await passedDeadline(connection, parameters);
    if (!closedAt) throw error;
    const { details, canisterId, method } = error;
    const message = `Voting on proposal ${parameters.proposalId} closed at ${closedAt.toISOString()}. It takes no more votes.`;
    throw new KitError("VOTING_CLOSED", message, { details, canisterId, method, cause: error });
  }
}
