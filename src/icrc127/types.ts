import type { CallOptions, ReadOptions } from "../core/connection.js";
import type { KitError } from "../core/errors/kit-error.js";
import type { NatInput, PrincipalInput, TimeInput } from "../core/input.js";
import type { Icrc16Map, Icrc16MapInput, Icrc16Value, Icrc16ValueInput } from "../icrc16/value.js";
import type { Account, AccountInput } from "../ledger/account.js";
import type { LedgerReceipt } from "../ledger/types.js";

/**
 * Where a bounty stands. The canister refunds an `expired` one and deletes it soon after. `unknown`
 * is one whose winner or deadline could not be read.
 */
export type BountyState = "open" | "claimed" | "expired" | "unknown";

/** A reward in escrow for whoever meets a challenge. Its texts are its creator's, and untrusted. */
export interface Bounty {
  /** Its id. Ids count from 0. */
  id: bigint;
  /** Derived from the winning claim and the deadline, at the time of the read. */
  state: BountyState;
  /** Who paid for it, and gets the refund. */
  creator: string;
  /** The canister id of the reward's ledger. The creator chose it: check it before you work. */
  token: string;
  /** What the winner receives, in the token's smallest unit. */
  reward: bigint;
  /** The ledger fee set aside for the payout. Older canisters do not say. */
  payoutFee: bigint | undefined;
  /** What is asked for. */
  challenge: Icrc16Value;
  /** `icrc127:bounty_name` in the metadata. */
  name: string | undefined;
  /** `icrc127:challenge_description` in the metadata. */
  description: string | undefined;
  /** `icrc127:bounty_category` in the metadata. */
  category: string | undefined;
  /** All of its metadata. */
  metadata: Icrc16Map;
  /** The canister that is named as its judge. */
  validator: string;
  /** How long the validator may take. */
  validationTimeoutNs: bigint;
  /** When it was made. */
  createdAtNs: bigint;
  /** The last instant at which it can be claimed. */
  deadlineAtNs: bigint | undefined;
  /** Every recorded attempt, oldest first. */
  claims: BountyClaim[];
  /** The claim that was paid, if the state is `claimed`. */
  winner: BountyWinner | undefined;
  /** Set if parts of it could not be read: their paths on the wire, or `*` if only its `id` is known. */
  unreadPaths?: string[];
}

/** One attempt at a bounty. */
export interface BountyClaim {
  /** Its id. Ids count from 1 within a bounty. */
  id: bigint;
  /**
   * `payoutFailed` is a valid claim to which the bounty was not awarded. `unknown` is a verdict
   * that this SDK cannot read.
   */
  status: "paid" | "invalid" | "pending" | "payoutFailed" | "unknown";
  /** Who submitted it. */
  caller: string;
  /** The account that it would be paid to. */
  account: Account;
  /** The answer. */
  submission: Icrc16Value;
  /** When it was recorded. */
  submittedAtNs: bigint;
  /** What the validator said about it. */
  validatorMetadata: Icrc16Value | undefined;
  /** The canister's notes on the payout. */
  metadata: Icrc16Map;
}

/** Who won a bounty, and how they were paid. */
export interface BountyWinner {
  /** The winning claim. */
  claimId: bigint;
  /** Who submitted it. */
  caller: string;
  /** The account that was paid. */
  account: Account;
  /** When the bounty was awarded. */
  claimedAtNs: bigint | undefined;
  /** The payout's block on the token's ledger. */
  payoutBlockIndex: bigint | undefined;
}

/** What a canister says about its part in ICRC-127. */
export interface BountyBoardMetadata {
  /** `icrc127:canister_type`: `bounty`, `verification`, or both. */
  canisterTypes: string[];
  /** Every entry. */
  entries: Icrc16Map;
}

/** Parameters of {@link BountyBoard.getBounty}. */
export interface GetBountyParameters extends ReadOptions {
  /** The bounty's id. */
  bountyId: NatInput;
}

/** Parameters of {@link BountyBoard.bounties}. A bounty must pass every filter that is given. */
export interface BountiesParameters extends ReadOptions {
  /** Only those that were won, or only those that were not. */
  claimed?: boolean | undefined;
  /** Only those that were paid to this account. */
  claimedBy?: AccountInput | undefined;
  /** Only those that this principal made. The canister cannot filter by it, so the SDK does. */
  creator?: PrincipalInput | undefined;
  /** Only those made strictly after this time. */
  createdAfter?: TimeInput | undefined;
  /** Only those made strictly before this time. */
  createdBefore?: TimeInput | undefined;
  /** Only those that name this validator. */
  validator?: PrincipalInput | undefined;
  /** Only those with all these entries. The case counts: `{ Nat: 1n }` is not `{ Nat8: 1 }`. */
  metadata?: Icrc16MapInput | undefined;
  /** How many to fetch at a time, from 1 to 100. Default 100. */
  pageSize?: number | undefined;
}

/** Parameters of {@link BountyBoard.planBounty}. */
export interface PlanBountyParameters<Amount = NatInput> extends CallOptions {
  /** The canister id of an ICRC-2 ledger. */
  token: PrincipalInput;
  /** What the winner receives, in the token's smallest unit. */
  reward: Amount;
}

/** Parameters of {@link BountyBoard.createBounty}. */
export interface CreateBountyParameters<Amount = NatInput> extends PlanBountyParameters<Amount> {
  /** What is asked for. Anyone can read it. */
  challenge: Icrc16ValueInput;
  /** When the reward goes back to you if nobody has won. There is no way to cancel earlier. */
  deadline: TimeInput;
  /** The canister to name as judge. By default the bounty canister itself. */
  validator?: PrincipalInput | undefined;
  /** A title. */
  name?: string | undefined;
  /** The challenge in words. */
  description?: string | undefined;
  /** A category, for filtering. */
  category?: string | undefined;
  /** Further entries. */
  metadata?: Icrc16MapInput | undefined;
}

/** A bounty that was made and paid for. */
export interface CreatedBounty {
  /** Its id. */
  bountyId: bigint;
  /** The block on the token's ledger that moved the reward into escrow. */
  blockIndex: bigint | undefined;
  /** The reward and every fee, as planned. */
  totalCost: bigint;
  /** The approval, unless enough was allowed already. */
  approval: LedgerReceipt | undefined;
}

/** Parameters of {@link BountyBoard.submit}. */
export interface SubmitParameters extends CallOptions {
  /** The bounty's id. */
  bountyId: NatInput;
  /** The answer. Anyone can read it afterwards. */
  submission: Icrc16ValueInput;
  /** The account to pay. By default the caller's own. */
  account?: AccountInput | undefined;
}

/** What became of a submission. Only `paid` means that tokens moved. */
export type SubmitOutcome =
  | {
      /** The answer was right, and the whole reward was paid. */
      kind: "paid";
      /** The claim's id. */
      claimId: bigint;
      /** The account that was paid. */
      account: Account;
      /** The payout's block on the token's ledger, unless the bounty could not be read back. */
      payoutBlockIndex: bigint | undefined;
      /** What the validator said. */
      validatorMetadata: Icrc16Value;
    }
  | {
      /** The answer was wrong. The claim is recorded, and the bounty stays open. */
      kind: "invalid";
      /** The claim's id. */
      claimId: bigint;
      /** What the validator said. */
      validatorMetadata: Icrc16Value;
    }
  | {
      /** The claim is recorded, but not yet judged or not yet awarded. Follow it in `getBounty`. */
      kind: "pending";
      /** The claim's id. */
      claimId: bigint;
    }
  | {
      /** The answer was right, but the ledger refused the payout. The bounty stays open, and the answer is public. */
      kind: "payoutFailed";
      /** The ledger's refusal. It is about the bounty canister's account, not yours. */
      error: KitError;
    };
