import { invalidArgument } from "../core/errors/kit-error.js";
import { type TimeInput } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/governance.js";
import { isAdopted } from "./council.js";
import type { Proposal, Tally, VotingRules } from "./proposal.js";
import { addSeconds, toWholeSecond } from "./wire.js";

/** Parameters of {@link proposalStanding}. */
export interface ProposalStandingParameters {
  /** A proposal of the NNS or of an SNS. */
  proposal: Proposal;
  /** The present time. */
  now: TimeInput;
}

/** Where a proposal stands. */
export interface ProposalStanding {
  /** The votes so far. */
  tally: Tally;
  /**
   * The least yes power that can adopt it: 3% of the total, more for a critical SNS action, and
   * over half for managing an NNS neuron.
   */
  floor: bigint;
  /** Whether yes alone reaches the floor. */
  reachesFloor: boolean;
  /** The decision, or else what it would be if voting closed now. */
  outcome: "adopted" | "rejected";
  /** Whether the canister has decided it. That can lag a moment behind the deadline. */
  isDecided: boolean;
  /** Whether the deadline is still ahead. Votes count for rewards even after a decision. */
  acceptsVotes: boolean;
  /** When voting ends, as things stand. */
  deadlineAt: Date;
  /** The latest that wait-for-quiet can still make the deadline. */
  latestDeadlineAt: Date;
}

const WHOLE = 10_000n;

function floorOf({ total }: Tally, rules: VotingRules): bigint {
  return (total * rules.minYesOfTotalBasisPoints + WHOLE - 1n) / WHOLE;
}

export function wouldBeAdopted(tally: Tally, rules: VotingRules): boolean {
  const { yes, no } = tally;
  return yes * WHOLE > (yes + no) * rules.minYesOfCastBasisPoints && yes >= floorOf(tally, rules);
}

/**
 * A change of the lead after `elapsed` moves the end to `elapsed/2 + wait + period/2`. That is
 * ahead of `elapsed` only until `period + 2·wait`.
 */
export function maxVotingPeriod(votingPeriodSeconds: bigint, waitForQuietSeconds: bigint): bigint {
  return votingPeriodSeconds + 2n * waitForQuietSeconds;
}

/**
 * Says where a proposal stands, with no call.
 *
 * @example
 * ```ts
 * const { outcome, latestDeadlineAt } = proposalStanding({ proposal, now: new Date() });
 * ```
 */
export function proposalStanding(parameters: ProposalStandingParameters): ProposalStanding {
  checkParameters(parameters, keysOf.proposalStanding);
  const { proposal } = parameters;
  if (
    !(proposal?.createdAt instanceof Date) ||
    typeof proposal.rules?.votingPeriodSeconds !== "bigint"
  ) {
    throw invalidArgument("proposal", "must be a proposal as `getProposal` gives it.");
  }
  const now = toWholeSecond(parameters.now, "now");
  const { status, rules, createdAt, tally = { yes: 0n, no: 0n, total: 0n } } = proposal;
  const { votingPeriodSeconds, waitForQuietSeconds } = rules;
  const deadlineAt = proposal.deadlineAt ?? addSeconds(createdAt, votingPeriodSeconds);
  const limit = addSeconds(createdAt, maxVotingPeriod(votingPeriodSeconds, waitForQuietSeconds));
  const hasVerdict = status !== "open" && status !== "unknown";
  const isDecided = hasVerdict || proposal.decidedAt !== undefined;
  const acceptsVotes = now < deadlineAt;
  const floor = floorOf(tally, rules);
  return {
    tally,
    floor,
    reachesFloor: tally.yes >= floor,
    outcome: (hasVerdict ? isAdopted(status) : wouldBeAdopted(tally, rules))
      ? "adopted"
      : "rejected",
    isDecided,
    acceptsVotes,
    deadlineAt,
    latestDeadlineAt: !isDecided && acceptsVotes && limit > deadlineAt ? limit : deadlineAt,
  };
}
