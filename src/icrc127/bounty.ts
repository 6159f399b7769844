import { Principal } from "@dfinity/principal";
import { salvaging, unreadOf, WHOLE_ENTRY } from "../core/candid/salvage.js";
import { misfitOf } from "../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import type { Bounty as WireBounty, Claim as WireClaim } from "../generated/icrc127.js";
import { fromWireMap, fromWireValue } from "../icrc16/from-wire.js";
import { asArray, asNat, asText, fieldOf } from "../icrc16/readers.js";
import { fromWireAccount } from "../ledger/account.js";
import { bountyService, KEYS } from "./service.js";
import type { Bounty, BountyClaim, BountyState, BountyWinner } from "./types.js";

export async function readBounty(
  connection: Connection,
  bountyId: bigint,
  options: ReadOptions,
): Promise<Bounty | undefined> {
  const method = salvaging(bountyService("icrc127_get_bounty"), 1);
  const reply = await connection.read(method, [bountyId], options);
  const refuse = (problem: string): Error => connection.unexpectedReply(method.name, problem);
  if (misfitOf(reply)) throw refuse("is not a bounty as deployed canisters have it.");
  if (!reply[0]) return undefined;
  if (reply[0].bounty_id !== bountyId) throw refuse(`is another bounty than ${bountyId}.`);
  const bounty = toBounty(reply[0], await connection.nowNs(options));
  if (bounty.state !== "unknown" && !reply[0].claims.some((c) => misfitOf(c.claim_account))) {
    return bounty;
  }
  throw refuse(`has bounty ${bountyId} with an unreadable winner, deadline or payout account.`);
}

/** Stands for a bounty that no reply can hold. Anyone can make one so, by a few large claims. */
export function unreadBounty(id: bigint): Bounty {
  const nobody = Principal.anonymous();
  const blank: WireBounty = {
    bounty_id: id,
    creator: nobody,
    token_canister_id: nobody,
    token_amount: 0n,
    validation_canister_id: nobody,
    validation_call_timeout: 0n,
    created: 0n,
    payout_fee: [],
    timeout_date: [],
    claimed: [],
    claimed_date: [],
    claims: [],
    bounty_metadata: [],
    challenge_parameters: { Option: [] },
  };
  return { ...toBounty(blank, 0n), state: "unknown", unreadPaths: [WHOLE_ENTRY] };
}

export function toBounty(wire: WireBounty, nowNs: bigint): Bounty {
  const { bounty_id: id, claimed, timeout_date } = wire;
  const [[winningId], [deadlineAtNs]] = [claimed, timeout_date];
  const claims = wire.claims.map((claim) => toClaim(claim, winningId));
  const won = claims.find((claim) => claim.id === winningId);
  const accounts = wire.claims.map(({ claim_account }) => claim_account);
  const unread = unreadOf(wire, { claimed, timeout_date, claims: accounts.find(misfitOf) });
  // The winning claim may be among those that were cut.
  const isWinnerLost = winningId !== undefined && !won && !unread.unreadPaths?.includes("claims");
  let state: BountyState = deadlineAtNs !== undefined && nowNs > deadlineAtNs ? "expired" : "open";
  if (winningId !== undefined) state = "claimed";
  if (isWinnerLost || misfitOf(claimed) || misfitOf(timeout_date)) state = "unknown";
  const metadata = fromWireMap(wire.bounty_metadata);
  return {
    id,
    state,
    creator: wire.creator.toText(),
    token: wire.token_canister_id.toText(),
    reward: wire.token_amount,
    payoutFee: wire.payout_fee[0],
    challenge: fromWireValue(wire.challenge_parameters),
    name: asText(fieldOf(metadata, KEYS.name)),
    description: asText(fieldOf(metadata, KEYS.description)),
    category: asText(fieldOf(metadata, KEYS.category)),
    metadata,
    validator: wire.validation_canister_id.toText(),
    validationTimeoutNs: wire.validation_call_timeout,
    createdAtNs: wire.created,
    deadlineAtNs,
    claims,
    winner: won && toWinner(won, wire),
    ...unread,
  };
}

function toClaim(wire: WireClaim, winningId: bigint | undefined): BountyClaim {
  const caller = wire.caller.toText();
  const [[account], [run]] = [wire.claim_account, wire.result];
  return {
    id: wire.claim_id,
    // After a failed payout icrc127.mo keeps the claim as Valid, so only `claimed` shows payment.
    status: wire.claim_id === winningId ? "paid" : unpaidStatusOf(wire),
    caller,
    account: account ? fromWireAccount(account) : { owner: caller },
    submission: fromWireValue(wire.submission),
    submittedAtNs: wire.time_submitted,
    validatorMetadata: run && fromWireValue(run.metadata),
    metadata: fromWireMap(wire.claim_metadata),
  };
}

function unpaidStatusOf({ result }: WireClaim): BountyClaim["status"] {
  const verdict = result[0]?.result;
  if (!verdict) return misfitOf(result) ? "unknown" : "pending";
  return "Valid" in verdict ? "payoutFailed" : "Invalid" in verdict ? "invalid" : "unknown";
}

function toWinner({ id, caller, account, metadata }: BountyClaim, wire: WireBounty): BountyWinner {
  // icrc127.mo leaves the run's `trx_id` empty, and notes the block in the claim's metadata.
  const block = fieldOf(metadata, KEYS.payoutBlock);
  const payoutBlockIndex = asNat(asArray(block)?.[0] ?? block);
  return { claimId: id, caller, account, claimedAtNs: wire.claimed_date[0], payoutBlockIndex };
}
