import type { KitErrorDetails } from "../core/errors/codes.js";
import { KitError } from "../core/errors/kit-error.js";
import type { LedgerErrors } from "../core/errors/ledger.js";
import { excerpt } from "../core/text.js";
import type { ApproveError, TransferFromError } from "../generated/ledger.js";

export type WireLedgerError = ApproveError | TransferFromError;

/** Real ledgers check funds, fees and allowances before they look for a duplicate. */
export const REPEAT_WARNING =
  "This may be a repeat of a request that took effect. Look for that in the ledger's blocks before you pay anew.";

/** The same error, for a request whose earlier try may have taken effect. */
export function withRepeatWarning(
  error: KitError<"CANISTER_TRAPPED" | "NFT_REFUSED">,
  warning = REPEAT_WARNING,
): KitError {
  const { code, message, canisterId, method, cause } = error;
  const details = { ...error.details, mayBeRepeat: true };
  return new KitError(code, `${message} ${warning}`, { details, canisterId, method, cause });
}

/** What is known of the refused request. */
interface RefusedRequest {
  /** Begins the message. By default the method and the canister. */
  subject?: string;
  mayBeRepeat?: boolean;
  namesNoFee?: boolean;
}

/**
 * The error for a ledger's refusal, also where another canister passes it on. It is undefined for
 * `Duplicate` and for a case that we do not know: neither shows that no tokens moved.
 */
export function refusalError(
  error: WireLedgerError,
  context: { canisterId: string; method: string },
  {
    subject = `${context.method} on ${context.canisterId}`,
    mayBeRepeat,
    namesNoFee,
  }: RefusedRequest = {},
): KitError | undefined {
  const fail = <Code extends keyof LedgerErrors>(
    code: Code,
    details: KitErrorDetails[Code],
    why: string,
    remedy = "",
  ): KitError => {
    // To follow the usual remedy after a repeat could pay twice.
    const message = `${subject} was refused: ${why} ${mayBeRepeat ? REPEAT_WARNING : remedy}`;
    return new KitError(code, message.trimEnd(), {
      details: mayBeRepeat ? { ...details, mayBeRepeat } : details,
      ...context,
    });
  };
  if ("InsufficientFunds" in error) {
    const { balance } = error.InsufficientFunds;
    const why = `the balance of ${balance} does not cover the amount and the fee.`;
    return fail("INSUFFICIENT_FUNDS", { balance, required: undefined }, why, "Top it up.");
  }
  if ("InsufficientAllowance" in error) {
    const { allowance } = error.InsufficientAllowance;
    const why = `the allowance of ${allowance} does not cover the amount and the fee.`;
    return fail("INSUFFICIENT_ALLOWANCE", { allowance }, why, "Approve both.");
  }
  if ("AllowanceChanged" in error) {
    const currentAllowance = error.AllowanceChanged.current_allowance;
    const why = `the allowance is now ${currentAllowance}, not the expected one.`;
    return fail("ALLOWANCE_CHANGED", { currentAllowance }, why, "Decide again.");
  }
  if ("Expired" in error) {
    const why = "the expiry has passed by the ledger's clock.";
    return fail(
      "APPROVAL_EXPIRED",
      { ledgerTimeNs: error.Expired.ledger_time },
      why,
      "Give a later one.",
    );
  }
  if ("BadFee" in error) {
    const expectedFee = error.BadFee.expected_fee;
    // NatLabs' ledger takes no transfer without a fee.
    const why = namesNoFee
      ? `no fee was named, and this ledger needs \`fee: ${expectedFee}n\`.`
      : `the ledger's fee is ${expectedFee}, not the one that was named.`;
    return fail("BAD_FEE", { expectedFee }, why);
  }
  if ("BadBurn" in error) {
    const minBurnAmount = error.BadBurn.min_burn_amount;
    const why = `a transfer to the minting account burns, and must be at least ${minBurnAmount}.`;
    return fail("BAD_BURN", { minBurnAmount }, why);
  }
  if ("TooOld" in error) {
    const why = "its time is too old for the ledger to tell whether it ran before.";
    return fail("TRANSACTION_TOO_OLD", {}, why, "Send it with a new time.");
  }
  if ("CreatedInFuture" in error) {
    const why = "its time is ahead of the ledger's clock.";
    return fail(
      "TRANSACTION_IN_FUTURE",
      { ledgerTimeNs: error.CreatedInFuture.ledger_time },
      why,
      "Try again later.",
    );
  }
  if ("TemporarilyUnavailable" in error) {
    return fail("LEDGER_UNAVAILABLE", {}, "the ledger is too busy.", "Try again later.");
  }
  if ("GenericError" in error) {
    const { error_code: errorCode, message: errorMessage } = error.GenericError;
    const why = `${excerpt(errorMessage, 500)} (the ledger's error ${errorCode})`;
    return fail("LEDGER_REFUSED", { errorCode, errorMessage }, why);
  }
  return undefined;
}
