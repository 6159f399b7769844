// How an operation that moves money describes itself to the engine.
import type { StakingProgress, StakingWarning } from "../core/errors/staking.js";
import type { NoteName, Notes, PlannedNotes, Values } from "./notes.js";
import type { StakingEffects } from "./types.js";

/** The operations that change the stake of a neuron that exists. */
export const STAKE_CHANGES = [
  "disburseNeuron",
  "splitNeuron",
  "topUpNeuron",
  "mergeNeurons",
] as const;

export type Effects = Partial<StakingEffects> & Pick<StakingEffects, "dissolveDelaySeconds">;

export interface Plan<Noted extends NoteName> extends Effects {
  /** What `send` and `look` need, in this run or a later one. */
  notes: Notes<Noted>;
  /** An update that moves nothing, and has to go first. */
  prepare?: (() => Promise<unknown>) | undefined;
}

/** `unclear` has the rest of a sentence that begins "It cannot be told whether…:". */
export type Verdict = { landed: Notes } | { unclear: string } | "absent";

/** What a request's answer adds to the notes, and whether the ledger had the payment already. */
export type Sent = Notes & { duplicate?: boolean };

/** An operation with one request that moves money. `createdAtNs` is the caller's name for it. */
export interface Job<Noted extends NoteName> {
  operation: StakingProgress["operation"];
  /** What was asked for. It may depend on who calls. */
  parameters(caller: string): Values | Promise<Values>;
  /** The notes that `plan` always takes. A record that lacks one is refused as damaged. */
  noted: readonly Noted[];
  /** The client that signs the request, if it is not governance. */
  sender?: object | undefined;
  /** Whether `look` reads as the caller on the NNS, which a wallet prompts for. */
  looksAsCaller?: boolean;
  /** Whether the request is a payment to which `createdAt` is given, so that the ledger knows a repeat. */
  isDeduplicated?: boolean;
  /** The operations that can change the neuron just as this one does, and so can mislead `look`. */
  isConfusedBy?: readonly StakingProgress["operation"][];
  /**
   * Looks for an earlier try with this `createdAt` that took effect, and says what that try did.
   * `wasSent` is true if the record shows that a request was sent.
   */
  findEarlier?(createdAtNs: bigint, wasSent?: boolean): Promise<Plan<Noted> | undefined>;
  /** Reads, checks and chooses. `earlier` are the notes of a request that never took effect. */
  plan(earlier: Notes, createdAtNs: bigint | undefined): Promise<Plan<Noted>>;
  /** Looks, just before the request, for a change that calls for a new plan. */
  isOutdated?(notes: PlannedNotes<Noted>): Promise<boolean>;
  /** Sends the request, which follows from the notes alone. */
  send(notes: PlannedNotes<Noted>, isRepeat: boolean): Promise<Sent>;
  /** Looks, certified, for the request's effect. */
  look(notes: PlannedNotes<Noted>): Promise<Verdict>;
  /**
   * Whether the request may be sent again without a `look`, since the ledger would call it a
   * duplicate.
   */
  mayRepeat?(notes: PlannedNotes<Noted>): Promise<boolean>;
  /** Whether governance would refuse a second request, or find nothing left for it. */
  runsOnce?(notes: PlannedNotes<Noted>): boolean;
  /** What is left once the money has moved. It is safe to repeat. */
  finish?(
    notes: PlannedNotes<Noted>,
    createdAtNs: bigint | undefined,
  ): Promise<{ notes: Notes; warnings?: StakingWarning[] }>;
}
