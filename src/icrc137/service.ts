import { defineService } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/icrc137.js";

// The draft gives no status or error types, and a message holds only the hashes of names. These are
// the names that it hints at, and those of its author's other standards.
const LIKELY_NAMES = `
  Ok ok Err err Error error
  pending executed canceled cancelled vetoed stopped active resolved expired failed executing
  Pending Executed Canceled Cancelled Vetoed Stopped Active Resolved Expired Failed Executing
  Unauthorized NotFound Generic GenericError Other Duplicate Exists TooManyRequests TooOld TooLate
  CreatedInFuture InvalidStatus InvalidDate InvalidConfig InvalidPayment InvalidRequest
  InvalidMotion InvalidCommand InvalidGovernance NotPending AlreadyVetoed AlreadyExecuted
  AlreadyStopped WindowClosed VetoWindowClosed PaymentRequired PaymentFailed
  InsufficientAllowance InsufficientBalance InsufficientFunds
  code error_code message duplicate_of allowance balance ledger_time`;

export const vetoService = /* @__PURE__ */ defineService<_SERVICE>(
  "ICRC-137",
  idlFactory,
  /* @__PURE__ */ LIKELY_NAMES.split(/\s+/),
);
