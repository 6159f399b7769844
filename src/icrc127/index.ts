/**
 * ICRC-127 bounties: create, find and claim them, and read their history from a log.
 *
 * @module icrc127
 */
export { parseBountyBlock, type BountyBlockEvent } from "./blocks.js";
export { BountyBoard } from "./board.js";
export {
  rebuildBountyHistory,
  type BountyHistory,
  type RebuildBountyHistoryParameters,
} from "./history.js";
export type {
  BountiesParameters,
  Bounty,
  BountyBoardMetadata,
  BountyClaim,
  BountyState,
  BountyWinner,
  CreateBountyParameters,
  CreatedBounty,
  GetBountyParameters,
  PlanBountyParameters,
  SubmitOutcome,
  SubmitParameters,
} from "./types.js";
