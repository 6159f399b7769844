import { toArray, toNat64, type NatInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/governance.js";
import { checkNeuron, type NnsNeuron } from "./neuron.js";
import type { NnsProposal } from "./proposal.js";

/** Parameters of {@link votingRecord}. */
export interface VotingRecordParameters {
  /** The neuron, read after the proposals. */
  neuron: NnsNeuron;
  /**
   * Proposals, or their ids. For a neuron with 100 ballots, only whole proposals can show that it
   * did not vote, since that takes their times. Those that its controller or hotkey read before
   * they were settled also hold its ballot.
   */
  proposals: readonly (NnsProposal | NatInput)[];
}

/** How a neuron voted on one proposal. */
export type VotingRecordEntry =
  | {
      /** `didNotVote` includes not yet, and having had no ballot. */
      kind: "yes" | "no" | "didNotVote";
      /** The proposal. */
      proposalId: bigint;
    }
  | {
      /** It may have voted or not. Count it as neither. */
      kind: "cannotTell";
      /** The proposal. */
      proposalId: bigint;
      /**
       * The ballots are hidden from the caller; or the vote may be older than the 100 that are
       * kept; or its value is newer than this SDK.
       *
       * Later releases may add reasons.
       */
      reason: "redacted" | "beyondKeptBallots" | "unknownVote";
    };

export const KEPT_BALLOTS = 100;

/**
 * Says how a neuron voted on each of some proposals, in their order, with no call. A missing ballot
 * counts as `didNotVote` only where that is certain.
 *
 * @example
 * ```ts
 * const missed = votingRecord({ neuron, proposals }).filter(({ kind }) => kind === "didNotVote");
 * ```
 */
export function votingRecord(parameters: VotingRecordParameters): VotingRecordEntry[] {
  checkParameters(parameters, keysOf.votingRecord);
  checkNeuron(parameters.neuron);
  const recent = parameters.neuron.recentBallots;
  const ballots = recent.kind === "voted" ? recent.ballots : [];
  const votes = new Map(ballots.map(({ proposalId, vote }) => [proposalId, vote]));
  const proposals = toArray(parameters.proposals, "proposals").map((given, i) => {
    const whole = typeof given === "object" ? given : undefined;
    return { proposalId: toNat64(whole?.id ?? (given as NatInput), `proposals[${i}]`), whole };
  });

  // Ballots are dropped in the order of casting, which ids do not show. But a kept ballot was cast
  // before its proposal closed, so every vote on a proposal made after that is kept too.
  let completeAfter: Date | undefined;
  for (const { proposalId, whole } of proposals) {
    const closedAt = whole?.decidedAt && votes.has(proposalId) ? whole.deadlineAt : undefined;
    if (closedAt && !(completeAfter && completeAfter < closedAt)) completeAfter = closedAt;
  }

  const ballotOn = (whole: NnsProposal | undefined): NnsProposal["ballots"][0] | undefined =>
    whole?.ballots?.find(({ neuronId }) => neuronId === parameters.neuron.id);
  const overlapsKept = proposals.some(
    ({ proposalId, whole }) =>
      votes.has(proposalId) && ballotOn(whole)?.vote === votes.get(proposalId),
  );

  return proposals.map(({ proposalId, whole }): VotingRecordEntry => {
    const ballot = ballotOn(whole);
    // A ballot that was not cast when the proposal was read may have been since.
    const isFinal = ballot?.vote !== "notCast" || whole?.rewardStatus === "readyToSettle";
    const vote = votes.get(proposalId) ?? (isFinal ? ballot?.vote : undefined);
    if (vote === "yes" || vote === "no") return { kind: vote, proposalId };
    if (vote === "notCast" && !votes.has(proposalId)) return { kind: "didNotVote", proposalId };
    if (vote) return { kind: "cannotTell", proposalId, reason: "unknownVote" };
    if (recent.kind === "redacted") return { kind: "cannotTell", proposalId, reason: "redacted" };
    const isCovered = whole && completeAfter && whole.createdAt >= completeAfter;
    // If a kept ballot was already there when the proposals were read, so is any cast later.
    const isOpenBallot = ballot !== undefined && overlapsKept;
    return ballots.length < KEPT_BALLOTS || isCovered || isOpenBallot
      ? { kind: "didNotVote", proposalId }
      : { kind: "cannotTell", proposalId, reason: "beyondKeptBallots" };
  });
}
