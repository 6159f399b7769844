import { bytesToHex } from "@noble/hashes/utils";
import { KitError, messageOf } from "../errors/kit-error.js";
import { throwIfAborted, untilAborted, withDeadline } from "../wait.js";
import { toKitError } from "./agent-errors.js";
import { clockOffsetMs, HARMLESS_SKEW_MS, syncClock } from "./clock.js";
import { rejectionError } from "./rejection.js";
import { withRetries } from "./retry.js";
import { principalOf, type CallRequest, type Route } from "./route.js";
import { checkSigner } from "./signer.js";
import { Submission } from "./submission.js";
import { inTurn } from "./turn.js";

export interface UpdateReply {
  reply: Uint8Array;
  requestId: Uint8Array | undefined;
  /** If not, the agent may have signed it twice, and the reply may be to the second. */
  isPinned: boolean;
}

/** Only `sender` may sign it. */
export function sendUpdate(
  route: Route,
  request: CallRequest,
  sender: Promise<string>,
  signal: AbortSignal | undefined,
): Promise<UpdateReply> {
  const { canisterId, settings } = route;
  const deadline = {
    timeoutMs: settings.updateTimeoutMs,
    signal,
    canisterId,
    method: request.method,
  };
  return inTurn(route, signal, () =>
    withDeadline(deadline, (limited) => runUpdate(route, request, sender, limited)),
  );
}

/** All that can fail before anything is signed. Gives the principal that is to sign. */
async function prepare(
  route: Route,
  { method, caller }: CallRequest,
  sender: Promise<string> | undefined,
  signal: AbortSignal,
): Promise<string> {
  const reader = route.reader ?? route;
  // A request refused for its expiry may be one that ran before the device slept, and one refused
  // for an id that no subnet hosts may have run at an earlier try. With the clock and the id
  // checked first, neither mistake ends in that doubt.
  const isIdInDoubt = sender && !reader.shared.hosted.has(route.canisterId);
  await withRetries(reader, { method, signal }, async () => {
    if (route.agent.syncTime && (isIdInDoubt || clockOffsetMs(route) === undefined)) {
      await syncClock(reader);
    }
  });
  // The agent would open the wallet's window by itself, but the account can change meanwhile.
  await route.agent.signer?.openChannel?.().catch((error: unknown) => {
    throw toKitError(error, { canisterId: route.canisterId, method });
  });
  const expected = await (sender ?? caller ?? principalOf(route));
  await checkSigner(route, expected);
  return expected;
}

export async function runUpdate(
  route: Route,
  request: CallRequest,
  sender: Promise<string> | undefined,
  signal: AbortSignal,
  isClockFresh = false,
): Promise<UpdateReply> {
  const expected = await untilAborted(prepare(route, request, sender, signal), signal);
  throwIfAborted(signal);
  const offsetMs = clockOffsetMs(route) ?? 0;
  const submission = new Submission(route, request, expected, signal);
  const outcome = await submission.settle();
  const { requestId, isPinned } = submission;
  switch (outcome.kind) {
    case "replied":
      return { reply: outcome.reply, requestId, isPinned };
    case "rejected": {
      const { rejectCode, rejectMessage, errorCode } = outcome;
      throw rejectionError(route.canisterId, request, { rejectCode, rejectMessage, errorCode });
    }
    case "notRun":
      // With no request id nothing went out, so it expired only by our reading of the clock.
      if (outcome.error.code === "LOGIN_EXPIRED" && isPinned && !requestId && !isClockFresh) {
        await withRetries(route, { method: request.method, signal }, () => syncClock(route));
        if (offsetMs - (clockOffsetMs(route) ?? 0) > HARMLESS_SKEW_MS) {
          return runUpdate(route, request, Promise.resolve(expected), signal, true);
        }
      }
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
