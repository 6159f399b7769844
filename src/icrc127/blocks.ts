import type { UnknownBlock } from "../icrc3/parse-block.js";
import {
  asArray,
  asMap,
  asNat,
  asPrincipal,
  asText,
  blockTypeOf,
  fieldOf,
  type Value,
  type ValueMap,
} from "../icrc3/value.js";
import { accountFromValue, type Account } from "../ledger/account.js";
import { KEYS } from "./service.js";

/**
 * What a block of a bounty canister records. No block records a successful payout, and icrc127.mo
 * logs no time. Values are ICRC-3's: it writes a principal or a bool as `Text`, and any other case
 * that ICRC-3 lacks as a placeholder text.
 */
export type BountyBlockEvent =
  | {
      /** `127bounty`. It holds no id: the first such block is bounty 0, the next bounty 1. */
      kind: "created";
      /** Who paid for it. */
      creator: string;
      /** The reward's ledger, if the metadata names it. */
      token: string | undefined;
      /** The reward, if the metadata names it. */
      reward: bigint | undefined;
      /** What is asked for. */
      challenge: Value;
      /** All of its metadata. */
      metadata: ValueMap;
      /** The canister that is named as its judge. */
      validator: string;
      /** How long the validator may take. */
      validationTimeoutNs: bigint | undefined;
      /** The last instant at which it can be claimed. */
      deadlineAtNs: bigint | undefined;
      /** The start that its creator asked for, which icrc127.mo does not enforce. */
      startsAtNs: bigint | undefined;
      /** If set, the block changes this bounty and makes no new one. Only the draft has this. */
      amendsBountyId: bigint | undefined;
    }
  | {
      /** `127submit_bounty`. */
      kind: "submitted";
      /** The bounty. */
      bountyId: bigint;
      /** Who submitted. */
      caller: string;
      /** The answer. */
      submission: Value;
      /** The account to pay. icrc127.mo never logs it readably. */
      account: Account | undefined;
    }
  | {
      /** `127bounty_run`. It is written before the payout is tried. */
      kind: "judged";
      /** The bounty. */
      bountyId: bigint;
      /** The claim. */
      claimId: bigint;
      /** Whether the answer was right. */
      verdict: "valid" | "invalid";
      /** What the validator said. */
      validatorMetadata: Value | undefined;
    }
  | {
      /** `127payout_failed`. */
      kind: "payoutFailed";
      /** The bounty, which stays open. */
      bountyId: bigint;
      /** The valid claim that was not paid. */
      claimId: bigint;
      /** The ledger's refusal, in the canister's words. */
      errorMessage: string | undefined;
    }
  | {
      /** `127bounty_expired`. */
      kind: "expired";
      /** The bounty, which is deleted. */
      bountyId: bigint;
      /** The refund's block on the token's ledger; the first, if there are several. */
      refundBlockIndex: bigint | undefined;
      /** Why the refund failed. The tokens then stay in the canister. */
      refundError: string | undefined;
    }
  | UnknownBlock;

/**
 * Reads a block of an ICRC-127 canister, with principals as `Text` or `Blob`. It never throws.
 *
 * @example
 * ```ts
 * for await (const { block } of log.blocks()) {
 *   const event = parseBountyBlock(block);
 *   if (event.kind === "expired") console.log(event.bountyId, event.refundBlockIndex);
 * }
 * ```
 */
export function parseBountyBlock(block: Value): BountyBlockEvent {
  const btype = blockTypeOf(block);
  const tx = fieldOf(block, "tx");
  const event = btype === "127bounty" ? readCreation(tx) : readLaterEvent(btype, tx);
  return event ?? { kind: "unknown", btype, block };
}

function readCreation(tx: Value | undefined): BountyBlockEvent | undefined {
  const creator = asPrincipal(fieldOf(tx, "caller"));
  const validator = asPrincipal(fieldOf(tx, "validation_canister_id"));
  const challenge = fieldOf(tx, "challenge_params");
  if (!creator || !validator || !challenge) return undefined;
  return {
    kind: "created",
    creator,
    token: asPrincipal(fieldOf(tx, "bounty_metadata", KEYS.token)),
    reward: asNat(fieldOf(tx, "bounty_metadata", KEYS.reward)),
    challenge,
    metadata: asMap(fieldOf(tx, "bounty_metadata")) ?? [],
    validator,
    validationTimeoutNs: asNat(fieldOf(tx, "validation_call_timeout")),
    deadlineAtNs: asNat(fieldOf(tx, "bounty_timeout_date")),
    startsAtNs: asNat(fieldOf(tx, "bounty_start_date")),
    amendsBountyId: asNat(fieldOf(tx, "update_bounty_id")),
  };
}

function readLaterEvent(
  btype: string | undefined,
  tx: Value | undefined,
): BountyBlockEvent | undefined {
  const bountyId = asNat(fieldOf(tx, "bounty_id"));
  const claimId = asNat(fieldOf(tx, "claim_id"));
  if (bountyId === undefined) return undefined;
  switch (btype) {
    case "127submit_bounty": {
      const caller = asPrincipal(fieldOf(tx, "caller"));
      const submission = fieldOf(tx, "submission");
      const account = accountFromValue(fieldOf(tx, "submission_account"));
      if (!caller || !submission) return undefined;
      return { kind: "submitted", bountyId, caller, submission, account };
    }
    case "127bounty_run": {
      const result = asText(fieldOf(tx, "result"));
      const verdict = result === "Valid" ? "valid" : result === "Invalid" ? "invalid" : undefined;
      const validatorMetadata = fieldOf(tx, "run_metadata");
      if (claimId === undefined || !verdict) return undefined;
      return { kind: "judged", bountyId, claimId, verdict, validatorMetadata };
    }
    case "127payout_failed":
      if (claimId === undefined) return undefined;
      return {
        kind: "payoutFailed",
        bountyId,
        claimId,
        errorMessage: asText(fieldOf(tx, "error")),
      };
    case "127bounty_expired": {
      // The draft allows arrays, and spells the second key `refund_errors`.
      const refunds = itemsOf(fieldOf(tx, "refund_trx"));
      const errors = itemsOf(fieldOf(tx, "refund_error") ?? fieldOf(tx, "refund_errors"));
      const refundError = errors.flatMap((error) => asText(error) ?? []).join("; ") || undefined;
      return { kind: "expired", bountyId, refundBlockIndex: asNat(refunds[0]), refundError };
    }
    default:
      return undefined;
  }
}

function itemsOf(value: Value | undefined): (Value | undefined)[] {
  return asArray(value) ?? [value];
}
