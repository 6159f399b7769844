import { bytesToHex } from "@noble/hashes/utils";
import { KitError, messageOf } from "../errors/kit-error.js";
import { throwIfAborted, withDeadline } from "../wait.js";
import { syncClock } from "./clock.js";
import { rejectionError } from "./rejection.js";
import { withRetries } from "./retry.js";
import type { CallRequest, Route } from "./route.js";
import { Submission } from "./submission.js";

export interface UpdateReply {
  reply: Uint8Array;
  requestId: Uint8Array | undefined;
}

export function sendUpdate(
  route: Route,
  request: CallRequest,
  signal: AbortSignal | undefined,
): Promise<UpdateReply> {
  const { canisterId, settings, shared } = route;
  const deadline = {
    timeoutMs: settings.updateTimeoutMs,
    signal,
    canisterId,
    method: request.method,
  };
  return shared.limiter.run(settings.maxConcurrency, signal, () =>
    withDeadline(deadline, (limited) => runUpdate(route, request, limited)),
  );
}

export async function runUpdate(
  route: Route,
  request: CallRequest,
  signal: AbortSignal,
): Promise<UpdateReply> {
  // A request refused for its expiry may be one that ran before the device slept. With the clock
  // right from the start, a mere wrong clock never ends in that doubt.
  if (route.agent.hasSyncedTime?.() === false) {
    await withRetries(route, { method: request.method, signal }, () => syncClock(route));
  }
  throwIfAborted(signal);
  const submission = new Submission(route, request, signal);
  const outcome = await submission.settle();
  const { requestId } = submission;
  switch (outcome.kind) {
    case "replied":
      return { reply: outcome.reply, requestId };
    case "rejected": {
      const { rejectCode, rejectMessage, errorCode } = outcome;
      throw rejectionError(route.canisterId, request, { rejectCode, rejectMessage, errorCode });
    }
    case "notRun":
      throw outcome.error;
    case "unknown":
      throw outcomeUnknown(route, request.method, requestId, outcome.error);
  }
}

export function outcomeUnknown(
  { canisterId }: Route,
  method: string,
  id: Uint8Array | undefined,
  cause: unknown,
): KitError<"OUTCOME_UNKNOWN"> {
  const requestId = id && bytesToHex(id);
  const ask = requestId ? `ask getRequestStatus about request ${requestId}, or ` : "";
  return new KitError(
    "OUTCOME_UNKNOWN",
    `${method} on ${canisterId} may have taken effect. Before you repeat it, ${ask}read the canister's state. Cause: ${messageOf(cause)}`,
    { details: { requestId }, canisterId, method, cause },
  );
}
