/** A refusal as a governance canister reports it. */
export interface GovernanceRefusal {
  /**
   * The canister's `error_type`. The NNS and the SNS number theirs differently. It is undefined
   * where the SDK refused before sending.
   */
  errorType: number | undefined;
  /** The canister's `error_message`, whose wording changes between releases. */
  errorMessage: string | undefined;
}

/** NNS and SNS governance */
export interface GovernanceErrors {
  /** The canister has no neuron with this id. Check the id and the network. */
  NEURON_NOT_FOUND: GovernanceRefusal;
  /**
   * The caller may not do this with the neuron. Sign as its controller; a hotkey, or an SNS
   * principal with the permission, will do for voting and proposing.
   */
  NEURON_NOT_AUTHORIZED: GovernanceRefusal;
  /** The neuron's stake, less the fees it owes, is below the reject cost. Use another, or top it up. */
  NEURON_STAKE_TOO_LOW: GovernanceRefusal;
  /** The neuron's dissolve delay is too short to propose. Use another, or lengthen the delay. */
  NEURON_DISSOLVE_DELAY_TOO_SHORT: GovernanceRefusal;
  /** A known neuron is always public. Only a proposal can take it off the list of known neurons. */
  KNOWN_NEURON_MUST_BE_PUBLIC: GovernanceRefusal;
  /**
   * The neuron to follow is someone else's, and private. Follow a public one, or have its controller
   * add yours as a hotkey.
   */
  FOLLOWEE_IS_PRIVATE: GovernanceRefusal;
  /** The neuron has voted on this proposal, perhaps by following. A vote cannot be changed. */
  NEURON_ALREADY_VOTED: GovernanceRefusal;
  /**
   * The neuron has no ballot: when the proposal was made, it did not exist or its dissolve delay
   * was too short. Vote with another.
   */
  NEURON_NOT_ELIGIBLE: GovernanceRefusal;
  /** No proposal has this id, or it is old and was purged. Check the id and the network. */
  PROPOSAL_NOT_FOUND: GovernanceRefusal;
  /** The canister refused the proposal's content. Correct what its message names. */
  PROPOSAL_INVALID: GovernanceRefusal;
  /** The proposal's deadline has passed. Nothing to repair. */
  VOTING_CLOSED: GovernanceRefusal;
  /**
   * The canister is at a limit, such as that of open proposals, or the neuron is busy with the
   * ledger. Try again later.
   */
  GOVERNANCE_UNAVAILABLE: GovernanceRefusal;
  /**
   * The canister refused for another reason. `reason` is the name of its error type, such as
   * `invalidCommand`, or `unknown`. See its message.
   */
  GOVERNANCE_REFUSED: GovernanceRefusal & { reason: string };
}
