/** Bounties */
export interface BountyErrors {
  /**
   * The canister has no bounty with this id: it never existed, or it expired and was deleted. Check
   * the id; `rebuildBountyHistory` tells the two apart.
   */
  BOUNTY_NOT_FOUND: { bountyId: bigint };
  /** Another claim has won the bounty, and yours was not recorded. `getBounty` names the winner. */
  BOUNTY_ALREADY_CLAIMED: { bountyId: bigint };
  /** The bounty's deadline has passed, and the claim was not recorded. Nothing to repair. */
  BOUNTY_EXPIRED: { bountyId: bigint };
  /**
   * The canister could not take the reward, and made no bounty. The balance, the allowance or the
   * ledger's fee changed after they were checked. Call `createBounty` again.
   */
  BOUNTY_NOT_FUNDED: Record<string, never>;
  /** The bounty canister refused for a reason of its own. See `errorMessage`. */
  BOUNTY_REFUSED: { errorMessage: string };
}
