/** Bounties */
export interface BountyErrors {}
