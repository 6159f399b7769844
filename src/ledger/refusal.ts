import type { KitErrorCode, KitErrorDetails } from "../core/errors/codes.js";
import { KitError } from "../core/errors/kit-error.js";
import { excerpt } from "../core/text.js";
import type { ApproveError, TransferFromError } from "../generated/ledger.js";

export type WireLedgerError = ApproveError | TransferFromError;

/**
 * The error for a ledger's refusal, also where another canister passes it on. It is undefined for
 * `Duplicate` and for a case that we do not know: neither shows that no tokens moved.
 */
export function refusalError(
  error: WireLedgerError,
  context: { canisterId: string; method: string },
  subject = `${context.method} on ${context.canisterId}`,
): KitError | undefined {
  const fail = <Code extends KitErrorCode>(
    code: Code,
    details: KitErrorDetails[Code],
    why: string,
  ): KitError => {
    const message = `${subject} was refused: ${why}`;
    return new KitError(code, message, { details, ...context });
  };
  if ("InsufficientFunds" in error) {
    const { balance } = error.InsufficientFunds;
    const why = `the balance of ${balance} does not cover the amount and the fee. Top it up.`;
    return fail("INSUFFICIENT_FUNDS", { balance, required: undefined }, why);
  }
  if ("InsufficientAllowance" in error) {
    const { allowance } = error.InsufficientAllowance;
    const why = `the allowance of ${allowance} does not cover the amount and the fee. Approve both.`;
    return fail("INSUFFICIENT_ALLOWANCE", { allowance }, why);
  }
  if ("AllowanceChanged" in error) {
    const currentAllowance = error.AllowanceChanged.current_allowance;
    const why = `the allowance is now ${currentAllowance}, not the expected one. Decide again.`;
    return fail("ALLOWANCE_CHANGED", { currentAllowance }, why);
  }
  if ("Expired" in error) {
    const why = "the expiry has passed by the ledger's clock. Give a later one.";
    return fail("APPROVAL_EXPIRED", { ledgerTimeNs: error.Expired.ledger_time }, why);
  }
  if ("BadFee" in error) {
    const expectedFee = error.BadFee.expected_fee;
    const why = `the ledger's fee is ${expectedFee}, not the one that was named.`;
    return fail("BAD_FEE", { expectedFee }, why);
  }
  if ("BadBurn" in error) {
    const minBurnAmount = error.BadBurn.min_burn_amount;
    const why = `a transfer to the minting account burns, and must be at least ${minBurnAmount}.`;
    return fail("BAD_BURN", { minBurnAmount }, why);
  }
  if ("TooOld" in error) {
    const why =
      "its time is too old for the ledger to tell whether it ran before. If it is a repeat, look in the ledger's blocks before you send it anew.";
    return fail("TRANSACTION_TOO_OLD", {}, why);
  }
  if ("CreatedInFuture" in error) {
    const why = "its time is ahead of the ledger's clock. Leave `createdAt` out, or wait.";
    return fail("TRANSACTION_IN_FUTURE", { ledgerTimeNs: error.CreatedInFuture.ledger_time }, why);
  }
  if ("TemporarilyUnavailable" in error) {
    return fail("LEDGER_UNAVAILABLE", {}, "the ledger is too busy. Try again later.");
  }
  if ("GenericError" in error) {
    const { error_code: errorCode, message: errorMessage } = error.GenericError;
    const why = `${excerpt(errorMessage, 500)} (the ledger's error ${errorCode})`;
    return fail("LEDGER_REFUSED", { errorCode, errorMessage }, why);
  }
  return undefined;
}
