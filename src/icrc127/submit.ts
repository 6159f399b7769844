import { misfitOf } from "../core/candid/unknown.js";
import type { Connection } from "../core/connection.js";
import { invalidArgument, isKitError, KitError } from "../core/errors/kit-error.js";
import { toNat } from "../core/input.js";
import type { SubmitRequest, SubmitResult } from "../generated/icrc127.js";
import * as keysOf from "../generated/parameters/icrc127.js";
import { fromWireValue } from "../icrc16/from-wire.js";
import { toWireValue } from "../icrc16/to-wire.js";
import { sameAccount, toAccount, toWireAccount, type Account } from "../ledger/account.js";
import { accountOrCaller } from "../ledger/parameters.js";
import { checkRecipient } from "../ledger/recipient.js";
import { refusalError } from "../ledger/refusal.js";
import { readBounty } from "./bounty.js";
import { bountyRefused } from "./create.js";
import { ALREADY_CLAIMED_TEXT, bountyService, EXPIRED_TEXT } from "./service.js";
import type { SubmitOutcome, SubmitParameters } from "./types.js";
import { ANONYMOUS } from "../core/principal.js";

const METHOD = "icrc127_submit_bounty";

/** icrc127.mo logs a submission before it pays, and a failure after that does not take the block back. */
function warnOfPublicAnswer(error: unknown): never {
  const codes = ["CANISTER_REJECTED", "CANISTER_TRAPPED", "OUTCOME_UNKNOWN"];
  if (!isKitError(error) || !codes.includes(error.code)) throw error;
  const message = `${error.message} Your answer may now be public in the canister's log, where anyone can copy it and claim the bounty. Submit it again as soon as you can.`;
  throw new KitError(error.code, message, error);
}

export async function submit(
  connection: Connection,
  parameters: SubmitParameters,
  safeRecipients: boolean,
): Promise<SubmitOutcome> {
  const named = await accountOrCaller(parameters, keysOf.submit, connection);
  const { signal } = parameters;
  const bountyId = toNat(parameters.bountyId, "bountyId");
  const submission = toWireValue(parameters.submission, "submission");
  const account = toAccount(named, "account");
  if (account.owner === ANONYMOUS) {
    const why = "from which anyone could take the reward. Sign in, or name another account.";
    throw invalidArgument("account", `is that of the anonymous principal, ${why}`);
  }
  if (safeRecipients) {
    if (account.owner === connection.canisterId) {
      throw invalidArgument(
        "account",
        "is the bounty canister's own, which would keep the reward.",
      );
    }
    const token = (await readBounty(connection, bountyId, { signal }))?.token;
    const ledger = token && connection.to(token);
    if (ledger) await checkRecipient(ledger, account, "account", { signal });
  }
  // Always named, since the canister's own `claimed_by` filter finds no claim that names none.
  const request: SubmitRequest = {
    bounty_id: bountyId,
    submission,
    account: [toWireAccount(account, "account")],
  };
  const method = bountyService(METHOD);
  const outcome = await connection
    .updateWith(method, [request], { signal }, (reply) => {
      const result = method.decode(reply, connection.canisterId);
      const known = readResult(result, connection.canisterId, bountyId, account);
      if (known) return known;
      throw connection.unexpectedReply(METHOD, "is a result that this SDK does not know.");
    })
    .catch(warnOfPublicAnswer);
  if (outcome instanceof KitError) throw outcome;
  if (outcome.kind !== "paid") return outcome;

  // The payout's block is only in the bounty. The reply stands if that cannot be read.
  const bounty = await readBounty(connection, bountyId, { certified: true, signal }).catch(
    () => undefined,
  );
  if (!bounty) return outcome;
  if (bounty.state !== "claimed") return { kind: "pending", claimId: outcome.claimId };
  if (!bounty.winner) return outcome;
  const isOurs =
    bounty.winner.claimId === outcome.claimId && sameAccount(bounty.winner.account, account);
  const recorded = isOurs ? bounty.winner.payoutBlockIndex : undefined;
  return { ...outcome, payoutBlockIndex: outcome.payoutBlockIndex ?? recorded };
}

function readResult(
  result: SubmitResult,
  canisterId: string,
  bountyId: bigint,
  account: Account,
): SubmitOutcome | KitError | undefined {
  if ("Ok" in result) {
    const claimId = result.Ok.claim_id;
    const [run] = result.Ok.result;
    if (!run) return misfitOf(result.Ok.result) ? undefined : { kind: "pending", claimId };
    const validatorMetadata = fromWireValue(run.metadata);
    // A wrong answer is `Ok` too.
    if ("Invalid" in run.result) return { kind: "invalid", claimId, validatorMetadata };
    if (!("Valid" in run.result)) return undefined;
    return { kind: "paid", claimId, account, payoutBlockIndex: run.trx_id[0], validatorMetadata };
  }
  if (!("Error" in result)) return undefined;
  const context = { canisterId, method: METHOD };
  const bounty = `bounty ${bountyId} on ${canisterId}`;
  const refusal = (
    code: "BOUNTY_NOT_FOUND" | "BOUNTY_ALREADY_CLAIMED" | "BOUNTY_EXPIRED",
    why: string,
  ): KitError =>
    new KitError(code, `The claim on ${bounty} was refused: ${why}`, {
      details: { bountyId },
      ...context,
    });
  const refused = result.Error;
  if ("PayoutFailed" in refused) {
    const error = refusalError(refused.PayoutFailed, context, {
      subject: `The payout of ${bounty}`,
    });
    return error && { kind: "payoutFailed", error };
  }
  if ("NoMatch" in refused) {
    return refusal("BOUNTY_NOT_FOUND", "it never existed, or it expired and was deleted.");
  }
  if (!("Generic" in refused)) return undefined;
  const text = refused.Generic;
  if (text === ALREADY_CLAIMED_TEXT) return refusal("BOUNTY_ALREADY_CLAIMED", text);
  return text === EXPIRED_TEXT ? refusal("BOUNTY_EXPIRED", text) : bountyRefused(text, context);
}
