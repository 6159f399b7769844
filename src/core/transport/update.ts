import { bytesToHex } from "@noble/hashes/utils";
import { KitError, messageOf } from "../errors/kit-error.js";
import { throwIfAborted, untilAborted, withDeadline } from "../wait.js";
import { toKitError } from "./agent-errors.js";
import { clockOffsetMs, syncClock } from "./clock.js";
import { rejectionError } from "./rejection.js";
import { withRetries } from "./retry.js";
import { principalOf, type CallRequest, type Route } from "./route.js";
import { checkSigner } from "./signer.js";
import { Submission } from "./submission.js";
import { inTurn } from "./turn.js";

export interface UpdateReply {
  reply: Uint8Array;
  requestId: Uint8Array | undefined;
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
  method: string,
  sender: Promise<string> | undefined,
  signal: AbortSignal,
): Promise<string> {
  // A request refused for its expiry may be one that ran before the device slept. With the clock
  // right from the start, a mere wrong clock never ends in that doubt.
  if (route.agent.syncTime && clockOffsetMs(route) === undefined) {
    const reader = route.reader ?? route;
    await withRetries(reader, { method, signal }, () => syncClock(reader));
  }
  // The agent would open the wallet's window by itself, but the account can change meanwhile.
  await route.agent.signer?.openChannel?.().catch((error: unknown) => {
    throw toKitError(error, { canisterId: route.canisterId, method });
  });
  const expected = await (sender ?? principalOf(route));
  await checkSigner(route, expected);
  return expected;
}

export async function runUpdate(
  route: Route,
  request: CallRequest,
  sender: Promise<string> | undefined,
  signal: AbortSignal,
): Promise<UpdateReply> {
  const expected = await untilAborted(prepare(route, request.method, sender, signal), signal);
  throwIfAborted(signal);
  const submission = new Submission(route, request, expected, signal);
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
