import type { BatchResult } from "../core/batch.js";
import { misfitOf, unknownCaseOf } from "../core/candid/unknown.js";
import type { Connection } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import type { NftErrors, NftRefusalReason } from "../core/errors/nft.js";
import { decodeEither } from "../core/service.js";
import { excerpt } from "../core/text.js";
import type { Outcome, Refusal } from "../generated/icrc7.js";
import { withRepeatWarning } from "../ledger/refusal.js";
import { icrc37, icrc7 } from "./service.js";
import type { NftReceipt } from "./types.js";

export type ItemResult = BatchResult<NftReceipt>;
type RefusalDetails = NftErrors["NFT_REFUSED"];

const PLAIN_REFUSALS: [string, NftRefusalReason][] = [
  ["NonExistingTokenId", "nonExistingTokenId"],
  ["InvalidRecipient", "invalidRecipient"],
  ["InvalidSpender", "invalidSpender"],
  ["Unauthorized", "unauthorized"],
  ["ApprovalDoesNotExist", "approvalDoesNotExist"],
  ["TooOld", "tooOld"],
];

const EXPLANATIONS: Record<NftRefusalReason, string> = {
  nonExistingTokenId: "the token does not exist. Check its id.",
  invalidRecipient:
    "the recipient is not valid, or, on some ledgers, the caller does not hold the token. Check its owner.",
  invalidSpender: "the spender is not valid. Name another principal than the caller's.",
  unauthorized:
    "the caller neither holds the token in that subaccount nor is approved for it. Check its owner.",
  approvalDoesNotExist: "there is no such approval.",
  tooOld:
    "its `createdAt` is before the ledger's window. Check whether an earlier try took effect.",
  createdInFuture: "its `createdAt` is ahead of the ledger's clock. Give an earlier time, or none.",
  generic: "the ledger says:",
  batch: "the ledger stopped the batch here, and says:",
};

/**
 * The results in the reply to an update of `sent` items, which may cover only the first of them.
 * Undefined stands for a result that cannot be read.
 */
export function readUpdateReply(
  connection: Connection,
  method: string,
  bytes: Uint8Array,
  sent: number,
): (ItemResult | undefined)[] {
  const standard = icrc7("icrc7_transfer", method);
  // ORIGYN's core_nft wraps the reply of each ICRC-37 update in a result for the whole call.
  const reply = decodeEither(connection, bytes, standard, icrc37("origyn_update", method));
  const read = (outcome: Outcome): ItemResult | undefined =>
    readOutcome(outcome, { canisterId: connection.canisterId, method });
  if ("Err" in reply) return Array.from({ length: sent }, () => read(reply));
  const outcomes = "Ok" in reply ? reply.Ok : reply;
  if (!Array.isArray(outcomes) || outcomes.length > sent) {
    throw connection.unexpectedReply(method, `is not a list of at most ${sent} results.`);
  }
  return outcomes.map((outcome) => {
    if (outcome[0]) return read(outcome[0]);
    return misfitOf(outcome) ? undefined : { kind: "notAttempted" };
  });
}

/** For an item whose time the caller gave: real ledgers check the holder before they look for a duplicate. */
export function asRepeat(result: ItemResult): ItemResult {
  if (result.kind !== "error" && result.kind !== "unknown") return result;
  const { error } = result;
  if (!isKitError(error, "NFT_REFUSED") && !isKitError(error, "CANISTER_TRAPPED")) return result;
  const warning =
    "This may be a repeat of an item that took effect. Read the token's owner or approvals first.";
  return { ...result, error: withRepeatWarning(error, warning) };
}

function readOutcome(
  outcome: Outcome,
  context: { canisterId: string; method: string },
): ItemResult | undefined {
  if ("Ok" in outcome) return { kind: "ok", value: { blockIndex: outcome.Ok, duplicate: false } };
  if (!("Err" in outcome)) return undefined;
  if ("Duplicate" in outcome.Err) {
    const blockIndex = outcome.Err.Duplicate.duplicate_of;
    return { kind: "ok", value: { blockIndex, duplicate: true } };
  }
  const details = readRefusal(outcome.Err);
  if (!details) return undefined;
  const said = details.errorMessage === undefined ? "" : ` ${excerpt(details.errorMessage, 500)}`;
  const message = `${context.method} on ${context.canisterId} refused an item: ${EXPLANATIONS[details.reason]}${said}`;
  return { kind: "error", error: new KitError("NFT_REFUSED", message, { details, ...context }) };
}

function readRefusal(refusal: Refusal): RefusalDetails | undefined {
  if ("GenericError" in refusal || "GenericBatchError" in refusal) {
    const isGeneric = "GenericError" in refusal;
    const { error_code, message } = isGeneric ? refusal.GenericError : refusal.GenericBatchError;
    const reason = isGeneric ? "generic" : "batch";
    return { reason, errorCode: error_code, errorMessage: message };
  }
  if ("CreatedInFuture" in refusal) {
    return { reason: "createdInFuture", ledgerTimeNs: refusal.CreatedInFuture.ledger_time };
  }
  // ORIGYN's core_nft gives a transfer's `ledger_time` as a nat.
  const other = unknownCaseOf(refusal);
  if (other?.name === "CreatedInFuture" && other.payload.kind === "record") {
    const time = other.payload.fields.find(({ name }) => name === "ledger_time")?.value;
    if (time?.kind === "integer") return { reason: "createdInFuture", ledgerTimeNs: time.value };
  }
  const reason = PLAIN_REFUSALS.find(([label]) => label in refusal)?.[1];
  return reason && { reason };
}
