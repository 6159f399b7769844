import type { CallOptions, ReadOptions } from "../core/connection.js";
import type { NatInput, TimeInput } from "../core/input.js";

/**
 * Where a proposal is in its life. `adopted`, `executed` and `failed` all mean that the vote was
 * won, which `isAdopted` tests: a motion goes straight to `executed`.
 */
export type ProposalStatus = "open" | "rejected" | "adopted" | "executed" | "failed" | "unknown";

/** The text of a motion. Limits count UTF-8 bytes. */
export interface MotionContent {
  /** At most 256 bytes, and on the NNS at least 5. */
  title: string;
  /** Markdown, at most 30,000 bytes. */
  summary: string;
  /** What is put to the vote, at most 10,000 bytes. */
  motionText: string;
  /** A link to the discussion. The NNS takes only `https://forum.dfinity.org/…`. */
  url?: string | undefined;
}

/** Parameters of `makeMotion` and `checkMotion`. */
export interface MakeMotionParameters<NeuronId = NatInput> extends MotionContent, CallOptions {
  /** The neuron that proposes, and that loses the reject cost if the motion is rejected. */
  neuronId: NeuronId;
}

/** Parameters of `getNeuron` and `getFullNeuron`. */
export interface GetNeuronParameters<NeuronId = NatInput> extends ReadOptions {
  /** The neuron's id. */
  neuronId: NeuronId;
}

/** Parameters of `getProposal` and `getMotion`. */
export interface GetProposalParameters extends ReadOptions {
  /** The proposal's id. */
  proposalId: NatInput;
}

/** Parameters of `motions`. */
export interface MotionsParameters extends ReadOptions {
  /** Ends the list at the first motion made before this time. */
  since?: TimeInput | undefined;
}

/** A motion as any council reports it. Its text is the proposer's: treat it as untrusted. */
export interface Motion {
  /** The proposal's id. */
  id: bigint;
  /** The proposing neuron's id as text: decimal on the NNS, hex on an SNS. */
  proposer: string | undefined;
  /** The title. */
  title: string;
  /** The summary, in Markdown. */
  summary: string;
  /** What is put to the vote. */
  motionText: string;
  /** The link, or empty text. */
  url: string;
  /** Where it is in its life. */
  status: ProposalStatus;
  /** When it was made, to the second. */
  createdAt: Date;
  /** When voting ends, as things stand. */
  deadlineAt: Date | undefined;
  /** What the proposer loses if it is rejected, if the council says. */
  rejectCostE8s?: bigint | undefined;
}

/** What making a motion would cost, and how long the vote would take. */
export interface MotionTerms {
  /** The neuron's id as {@link Motion.proposer} will show it. */
  proposer: string;
  /** What the neuron's stake loses if the motion is rejected, in e8s of the council's token. */
  rejectCostE8s: bigint | undefined;
  /** How long voting lasts unless a majority ends it early. */
  votingPeriodSeconds: bigint | undefined;
  /** How long voting lasts at most, if wait-for-quiet extends it. */
  maxVotingPeriodSeconds: bigint | undefined;
  /** Set if an SNS has made motions critical: yes then needs 20% of all power and over 67% of votes. */
  isCritical?: true;
}

/**
 * A body that votes on motions: all that `fileVeto` needs of one. `NnsGovernance` and
 * `SnsGovernance` are councils, and you can write your own.
 */
export interface MotionCouncil<NeuronId = NatInput> {
  /** The governance canister. */
  readonly canisterId: string;
  /**
   * Sends no proposal, but throws what `makeMotion` would for this content, neuron and caller. Its
   * reads are certified, and it may leave out a check that would take a wallet's prompt.
   */
  checkMotion(parameters: MakeMotionParameters<NeuronId>): Promise<MotionTerms>;
  /**
   * Makes a motion at most once, and gives its proposal id. If it may have been made without an
   * answer, the error must be `OUTCOME_UNKNOWN`.
   */
  makeMotion(parameters: MakeMotionParameters<NeuronId>): Promise<bigint>;
  /** Reads one motion. A proposal that is missing, or is no motion, gives `undefined`. */
  getMotion(parameters: GetProposalParameters): Promise<Motion | undefined>;
  /** Lists motions of any status, newest first. */
  motions(parameters?: MotionsParameters): AsyncIterable<Motion>;
}

/**
 * Tells whether a proposal won its vote, whatever became of its execution.
 *
 * @example
 * ```ts
 * isAdopted("executed"); // true
 * ```
 */
export function isAdopted(status: ProposalStatus): boolean {
  return status === "adopted" || status === "executed" || status === "failed";
}
