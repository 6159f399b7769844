import type { Rejection } from "../errors/call.js";
import { KitError } from "../errors/kit-error.js";
import { excerpt } from "../text.js";
import type { WireRejection } from "./agent.js";
import type { CallRequest } from "./route.js";

const REJECTED_BY_CANISTER = 4;

export function toRejection(wire: WireRejection): Rejection {
  return {
    rejectCode: Number(wire.reject_code),
    rejectMessage: String(wire.reject_message),
    errorCode: wire.error_code,
  };
}

export function rejectionError(
  canisterId: string,
  { method, standard }: CallRequest,
  details: Rejection,
): KitError {
  const context = { canisterId, method };
  const fail = (code: RejectionCode, message: string): KitError =>
    new KitError(code, message, { details, ...context });
  const said = excerpt(details.rejectMessage, 500);
  const call = `${method} on ${canisterId}`;
  // Error codes are optional, so the wording counts too: only its start, and only about this
  // canister, since a canister may pass on what was said about another.
  const wording = details.rejectMessage
    .replace(/^(IC\d+: )?(Error from Canister \S+ )?/, "")
    .replace(`Canister ${canisterId} `, "Canister ");
  const is = (errorCodes: string[], pattern: RegExp): boolean =>
    details.rejectCode !== REJECTED_BY_CANISTER &&
    (errorCodes.includes(details.errorCode ?? "") || pattern.test(wording));

  if (is(["IC0302", "IC0536"], /^Canister has no (query|update) method/)) {
    return new KitError(
      "STANDARD_NOT_SUPPORTED",
      `Canister ${canisterId} does not serve ${standard}: it has no method ${method}. Check the canister id.`,
      { details: { standard }, ...context },
    );
  }
  if (is(["IC0301", "IC0304", "IC0537"], /^Canister not found/)) {
    const remedy = "Check the id and the host.";
    return fail(
      "CANISTER_NOT_FOUND",
      `Canister ${canisterId} does not exist or has no code. ${remedy}`,
    );
  }
  if (is(["IC0508", "IC0509"], /^Canister is stopp(ed|ing)/)) {
    return fail("CANISTER_STOPPED", `Canister ${canisterId} is stopped. Try again when it runs.`);
  }
  if (is(["IC0504"], /^Canister violated contract: ic0\.msg_reply_data_append/)) {
    return fail("REPLY_TOO_LARGE", `The reply of ${call} is too large. Ask for less: ${said}`);
  }
  if (is(["IC0502", "IC0503"], /^Canister (trapped|called `ic0\.trap`)/)) {
    return fail("CANISTER_TRAPPED", `${call} trapped: ${said}`);
  }
  return fail("CANISTER_REJECTED", `${call} was rejected with code ${details.rejectCode}: ${said}`);
}

type RejectionCode =
  | "CANISTER_NOT_FOUND"
  | "CANISTER_STOPPED"
  | "CANISTER_TRAPPED"
  | "CANISTER_REJECTED"
  | "REPLY_TOO_LARGE";
