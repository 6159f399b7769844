import type { Connection } from "../core/connection.js";
import { isKitError } from "../core/errors/kit-error.js";
import { defineService, type Method } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/icrc7.js";

export const icrc7 = /* @__PURE__ */ defineService<_SERVICE>("ICRC-7", idlFactory);
export const icrc37 = /* @__PURE__ */ defineService<_SERVICE>("ICRC-37", idlFactory);

/** Undefined where the canister has no such method. */
export async function ifServed<Reply>(call: Promise<Reply>): Promise<Reply | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isKitError(error, "STANDARD_NOT_SUPPORTED")) return undefined;
    throw error;
  }
}

/** The canister began the call and gave up: by a trap, a rejection or one of the network's limits. */
export function isCanisterFailure(error: unknown): boolean {
  if (isKitError(error, "CANISTER_REJECTED")) return error.details.rejectCode >= 4;
  return isKitError(error, "CANISTER_TRAPPED") || isKitError(error, "REPLY_TOO_LARGE");
}

/** Reads a reply by `usual`, or by `other` if it does not have that type. */
export function decodeEither<Usual, Other>(
  connection: Connection,
  reply: Uint8Array,
  usual: Method<never, Usual>,
  other: Method<never, Other>,
): Usual | Other {
  try {
    return usual.decode(reply, connection.canisterId);
  } catch (error) {
    try {
      return other.decode(reply, connection.canisterId);
    } catch {
      throw error;
    }
  }
}
