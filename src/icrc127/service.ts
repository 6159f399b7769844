import { defineService } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/icrc127.js";

export const bountyService = /* @__PURE__ */ defineService<_SERVICE>("ICRC-127", idlFactory);

export const LIST_METHOD = "icrc127_list_bounties";

/** The most that icrc127.mo lists at once. It cuts a larger `take` without a word. */
export const MAX_PAGE_SIZE = 100;

/** Metadata keys. The token and the reward of a new bounty travel in its metadata. */
export const KEYS = {
  token: "icrc127:reward_canister",
  reward: "icrc127:reward_amount",
  rewardAccount: "icrc127:reward_account",
  name: "icrc127:bounty_name",
  description: "icrc127:challenge_description",
  category: "icrc127:bounty_category",
  payoutBlock: "icrc127:claim_token_trx_id",
} as const;

/** icrc127.mo has no case for these two refusals, only these texts in `Generic`. */
export const ALREADY_CLAIMED_TEXT = "Bounty already claimed.";
export const EXPIRED_TEXT = "Bounty has expired.";
