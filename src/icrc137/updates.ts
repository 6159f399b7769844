import type { BatchResult } from "../core/batch.js";
import type { CandidValue } from "../core/candid/value.js";
import type { CallOptions, Connection } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import type { Method } from "../core/service.js";
import { excerpt } from "../core/text.js";
import { caseOf, integerIn, isErrorTag, messageIn, rawOf } from "./open-variant.js";

interface Context {
  canisterId: string;
  method: string;
}

function refusal(raw: CandidValue, context: Context): KitError {
  const reason = caseOf(raw).tag ?? "unknown";
  const errorMessage = messageIn(raw);
  const said = errorMessage === undefined ? "" : `: ${excerpt(errorMessage, 500)}`;
  return new KitError(
    "VETO_CANISTER_REFUSED",
    `${context.canisterId} refused ${context.method} (${reason})${said}`,
    { details: { reason, errorMessage, raw }, ...context },
  );
}

/** One result of an update that ran. By ICRC-7's batch rules, a missing one was not tried. */
export function toBatchResult(wire: [] | [object], context: Context): BatchResult<bigint> {
  const raw = rawOf(wire);
  if (!raw) return { kind: "notAttempted" };
  const { tag, payload } = caseOf(raw);
  const value = integerIn(payload);
  if (tag === "ok" && value !== undefined) return { kind: "ok", value };
  if (payload && isErrorTag(tag)) return { kind: "error", error: refusal(payload, context) };
  const error = new KitError(
    "OUTCOME_UNKNOWN",
    `${context.method} on ${context.canisterId} ran, and gave a result that the draft does not have. Read the canister's state.`,
    { details: { requestId: undefined }, ...context },
  );
  return { kind: "unknown", error };
}

/** Sends a batch once. It throws only if the call as a whole is known to have failed. */
export async function sendBatch<Request>(
  connection: Connection,
  method: Method<[Request[]], ([] | [object])[]>,
  requests: NoInfer<Request>[],
  options: CallOptions,
): Promise<BatchResult<bigint>[]> {
  if (requests.length === 0) return [];
  const context = { canisterId: connection.canisterId, method: method.name };
  try {
    return await connection.updateWith(method, [requests], options, (reply) => {
      const results = method.decode(reply, connection.canisterId);
      if (results.length > requests.length) {
        throw connection.unexpectedReply(method.name, "has more results than there were requests.");
      }
      const outcomes = requests.map((_, index) => toBatchResult(results[index] ?? [], context));
      // Thrown here, it comes back with the request id.
      if (outcomes.every(({ kind }) => kind === "unknown")) {
        throw connection.unexpectedReply(method.name, "is a result that the draft does not have.");
      }
      return outcomes;
    });
  } catch (error) {
    if (!isKitError(error, "OUTCOME_UNKNOWN")) throw error;
    return requests.map(() => ({ kind: "unknown", error }));
  }
}

/** The value of a batch of one, or its failure as an error. */
export function onlyValueOf(
  [result]: BatchResult<bigint>[],
  connection: Connection,
  method: string,
): bigint {
  if (result?.kind === "ok") return result.value;
  throw result?.error ?? connection.unexpectedReply(method, "is empty: nothing was attempted.");
}
