import { unreadOf } from "../core/candid/salvage.js";
import { misfitOf, unknownCaseOf, type UnknownCase } from "../core/candid/unknown.js";
import type { Connection } from "../core/connection.js";
import type { Motion, ProposalStatus } from "./council.js";
import type { WireRefusal } from "./refusal.js";
import { dateIfSet, nameOf, type EnumNames } from "./wire.js";

/** What a ballot says. */
export type Vote = "yes" | "no" | "notCast" | "unknown";

/** Voting power, as it was fixed when the proposal was made. */
export interface Tally {
  /** The power that voted yes. */
  yes: bigint;
  /** The power that voted no. */
  no: bigint;
  /** The power of all ballots, cast or not. */
  total: bigint;
}

/** What a proposal does if it is adopted. Later releases may add kinds. */
export type ProposalAction =
  | {
      /** A motion, which executes nothing. */
      kind: "motion";
      /** What is put to the vote. */
      motionText: string;
    }
  | {
      /** An action that this SDK knows of, but whose content it does not read. */
      kind: "other";
      /** Its wire name, such as `InstallCode`. */
      name: string;
    }
  | {
      /** An action that is newer than this SDK. */
      kind: "unknown";
      /** What the canister sent, if anything. */
      raw: UnknownCase | undefined;
    };

/** How a proposal is decided. A basis point is a ten-thousandth. */
export interface VotingRules {
  /** Yes must be at least this share of all voting power. 300 for a motion. */
  minYesOfTotalBasisPoints: bigint;
  /** Yes must be more than this share of the votes cast. 5,000 for a motion. */
  minYesOfCastBasisPoints: bigint;
  /** The time to vote before any extension. */
  votingPeriodSeconds: bigint;
  /** Changes of the lead extend voting by at most twice this. */
  waitForQuietSeconds: bigint;
}

/** One neuron's ballot on a proposal. */
export interface ProposalBallot<NeuronId> {
  /** The neuron. */
  neuronId: NeuronId;
  /** Its vote so far. */
  vote: Vote;
  /** The vote's wire number. */
  rawVote: number;
  /** Its power when the proposal was made. */
  votingPower: bigint;
}

/** What NNS and SNS proposals share. The text is the proposer's: treat it as untrusted. */
export interface Proposal<NeuronId = bigint | string> {
  /** Ids rise with time, and have gaps where proposals were purged. */
  id: bigint;
  /** The neuron that made it. */
  proposer: NeuronId | undefined;
  /** The title. Early NNS proposals have none, which is empty text. */
  title: string;
  /** The summary, in Markdown. */
  summary: string;
  /** The link, or empty text. */
  url: string;
  /** What it does if adopted. */
  action: ProposalAction;
  /** Where it is in its life. */
  status: ProposalStatus;
  /** The votes so far. They keep coming until the deadline, even after a decision. */
  tally: Tally | undefined;
  /**
   * The caller's own ballots, until rewards are settled. An SNS lists at most 100 of them; its
   * `getProposal` gives everyone's, unless `ballotsIncomplete` is set.
   */
  ballots: ProposalBallot<NeuronId>[];
  /** Set if a `readAgent` of another principal read it, so that `ballots` lacks the caller's. */
  ballotsRedacted?: true;
  /** How it is decided. The NNS does not report its rules, so there they are mainnet's. */
  rules: VotingRules;
  /** What the proposer loses if it is rejected. */
  rejectCostE8s: bigint;
  /** When it was made. */
  createdAt: Date;
  /** When voting ends, as things stand. */
  deadlineAt: Date | undefined;
  /** When it was adopted or rejected. */
  decidedAt: Date | undefined;
  /** When it was executed. */
  executedAt: Date | undefined;
  /** When its execution failed. */
  failedAt: Date | undefined;
  /** The canister's words on why its execution failed. */
  failureReason: string | undefined;
  /** Set if parts of it could not be read: their paths on the wire. */
  unreadPaths?: string[];
}

export const VOTES: EnumNames<Vote> = ["notCast", "yes", "no"];

export const STATUSES: EnumNames<Exclude<ProposalStatus, "unknown">> = [
  undefined,
  "open",
  "rejected",
  "adopted",
  "executed",
  "failed",
];

export const MOTION_THRESHOLDS = { minYesOfTotalBasisPoints: 300n, minYesOfCastBasisPoints: 5000n };

interface WireProposal<NeuronId> {
  id: [] | [{ id: bigint }];
  proposal: [] | [{ summary: string; url: string; action: [] | [object] }];
  reject_cost_e8s: bigint;
  latest_tally: [] | [Tally];
  ballots: [NeuronId, { vote: number; voting_power: bigint }][];
  decided_timestamp_seconds: bigint;
  executed_timestamp_seconds: bigint;
  failed_timestamp_seconds: bigint;
  failure_reason: [] | [WireRefusal];
}

/** Without an id a list cannot go on, and one proposal alone has no others to make way for. */
export function checkReadable<Wire extends WireProposal<unknown>>(
  connection: Connection,
  method: string,
  wire: Wire,
  isListed = false,
): Wire {
  const isWhole = !misfitOf(wire.proposal) && !misfitOf(wire.latest_tally);
  if (wire.id.length > 0 && (isListed || isWhole)) return wire;
  throw connection.unexpectedReply(method, "has a proposal without a readable id, text or tally.");
}

type OwnField = "id" | "proposer" | "title" | "status" | "rules" | "createdAt" | "deadlineAt";

/** The fields that both canisters send alike. */
export function sharedFieldsOf<NeuronId>(
  wire: WireProposal<NeuronId>,
): Omit<Proposal<NeuronId>, OwnField> {
  const [content] = wire.proposal;
  return {
    summary: content?.summary ?? "",
    url: content?.url ?? "",
    action: toAction(content?.action[0]),
    tally: wire.latest_tally[0],
    ballots: wire.ballots.map(([neuronId, { vote, voting_power }]) => ({
      neuronId,
      vote: nameOf(VOTES, vote),
      rawVote: vote,
      votingPower: voting_power,
    })),
    rejectCostE8s: wire.reject_cost_e8s,
    decidedAt: dateIfSet(wire.decided_timestamp_seconds),
    executedAt: dateIfSet(wire.executed_timestamp_seconds),
    failedAt: dateIfSet(wire.failed_timestamp_seconds),
    failureReason: wire.failure_reason[0]?.error_message,
    ...unreadOf(wire, { proposal: wire.proposal, latest_tally: wire.latest_tally }),
  };
}

/** For the replies that hold only the ballots of whoever asks. */
export async function markRedacted<Item extends Proposal>(
  connection: Connection,
  proposals: Item[],
): Promise<Item[]> {
  if (await connection.readsAsCaller()) return proposals;
  return proposals.map((proposal) => ({ ...proposal, ballotsRedacted: true }));
}

function toAction(wire: { Motion?: { motion_text: string } } = {}): ProposalAction {
  if (wire.Motion) return { kind: "motion", motionText: wire.Motion.motion_text };
  const [name] = Object.keys(wire);
  return name ? { kind: "other", name } : { kind: "unknown", raw: unknownCaseOf(wire) };
}

export function toMotion(proposal: Proposal | undefined): Motion | undefined {
  if (proposal?.action.kind !== "motion") return undefined;
  const { id, title, summary, url, status, createdAt, deadlineAt, rejectCostE8s } = proposal;
  const { motionText } = proposal.action;
  const proposer = proposal.proposer?.toString();
  return {
    id,
    proposer,
    title,
    summary,
    motionText,
    url,
    status,
    createdAt,
    deadlineAt,
    rejectCostE8s,
  };
}
