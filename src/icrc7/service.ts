import { isKitError } from "../core/errors/kit-error.js";
import { defineService } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/icrc7.js";

export const icrc7 = /* @__PURE__ */ defineService<_SERVICE>("ICRC-7", idlFactory);
export const icrc37 = /* @__PURE__ */ defineService<_SERVICE>("ICRC-37", idlFactory);

/** The canister began the call and gave up: by a trap, a rejection or one of the network's limits. */
export function isCanisterFailure(error: unknown): boolean {
  if (isKitError(error, "CANISTER_REJECTED")) return error.details.rejectCode >= 4;
  return isKitError(error, "CANISTER_TRAPPED") || isKitError(error, "REPLY_TOO_LARGE");
}
