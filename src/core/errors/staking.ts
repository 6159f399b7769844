/** Something that does not stop an operation on a neuron, but cannot be undone or may surprise. */
export interface StakingWarning {
  /** What it is about. Later releases may add kinds. */
  kind:
    | "longerLock"
    | "ageLost"
    | "bonusLost"
    | "debtBurnt"
    | "maturityLeftBehind"
    | "maturityInTransit"
    | "maturityAtRisk"
    | "remainderBelowMinimum"
    | "delayCut"
    | "delayMayBeCut"
    | "delayAlreadyLonger"
    | "delayNotRaised"
    | "cannotVote"
    | "notYourNeuron"
    | "controlShared"
    | "accessLost"
    | "permissionMissing"
    | "unclaimedStake"
    | "sharedNeuron"
    | "ledgerNotConfirmed"
    | "earlierCallResumed"
    | "mintToIdentifier"
    | "canGrantAgain";
  /** The same in words. */
  message: string;
}

/**
 * How far an operation that moves money has come: plain JSON, to save and pass back as `progress`.
 * Numbers are decimal text, and bytes are hex.
 */
export interface StakingProgress {
  /** Names the record. */
  format: "staking-progress";
  /** The version of the record. */
  version: 1;
  /** Random, and the same in every record of one operation. */
  id: string;
  /** The `createdAt` that names the operation, if it has one. */
  createdAtNs?: string;
  /** The function that made it. */
  operation:
    | "stakeNeuron"
    | "topUpNeuron"
    | "splitNeuron"
    | "mergeNeurons"
    | "spawnNeuron"
    | "stakeMaturity"
    | "disburseMaturity"
    | "disburseNeuron";
  /** At `planned` nothing has moved, at `sending` it may have, and at `sent` it has. */
  step: "planned" | "sending" | "sent" | "done";
  /** The governance canister. */
  governanceCanisterId: string;
  /** The principal that acts. */
  caller: string;
  /** What was asked for. A resumed call must ask for the same. */
  parameters: Record<string, string>;
  /** What was chosen and read before the request, such as a stake's `memo`, and what came back. */
  notes: Record<string, string>;
  /** The warnings so far. */
  warnings: StakingWarning[];
  /** Until this time, the request of `sending` may still take effect. */
  inFlightUntilNs?: string;
}

/** Staking */
export interface StakingErrors {
  /**
   * The SDK saw that the step would fail or strand money, and did not send it. `reason` says why,
   * such as `amountTooSmall`, `wrongState` or `inSwap`, and the message what to do.
   */
  STAKING_REFUSED: {
    /** Later releases may add reasons. */
    reason:
      | "amountTooSmall"
      | "amountTooLarge"
      | "wrongState"
      | "vesting"
      | "notVerified"
      | "notMergeable"
      | "notGrantable"
      | "limitReached"
      | "inSwap"
      | "feeMismatch"
      | "wouldStrand"
      | "sharedNeuron"
      | "unclaimedPayment"
      | "createdAtUsed"
      | "neuronsFund"
      | "walletCannotSign";
  };
  /**
   * Money has moved, or `onProgress` failed, and the operation stopped part of the way; `cause` says
   * why. Remove the cause, and call it again with this `progress`.
   */
  STAKING_INCOMPLETE: { progress: StakingProgress };
  /**
   * The `cause` of an `OUTCOME_UNKNOWN` that resuming will not settle: the neuron or the payee has
   * changed in a way that the lost request does not explain. Look in the ledger's blocks.
   */
  STAKING_CANNOT_TELL: Record<string, never>;
  /** This agent is already at work on that neuron, record or `createdAt`. Wait for that call. */
  STAKING_IN_PROGRESS: Record<string, never>;
}
