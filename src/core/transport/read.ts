import { isKitError } from "../errors/kit-error.js";
import { untilAborted } from "../wait.js";
import { isAgentError, isMissingSubnetKeys, readAgentNeeded } from "./agent-errors.js";
import { TIME_PATH } from "./clock.js";
import { Limiter } from "./limiter.js";
import { pinsOf } from "./pins.js";
import { rejectionError, toRejection } from "./rejection.js";
import { withRetries } from "./retry.js";
import { readVerifiedState, type CallRequest, type Route } from "./route.js";
import { asPrompt, inTurn } from "./turn.js";
import { runUpdate } from "./update.js";

// How long an HttpAgent keeps the keys that it checks query signatures with.
const SUBNET_KEY_LIFETIME_MS = 300_000;

export function sendRead(
  route: Route,
  request: CallRequest,
  certified: boolean,
  signal: AbortSignal | undefined,
): Promise<Uint8Array> {
  const attempt = certified ? certifiedRead : queryAfterFirst;
  return readInTurn(
    route,
    request,
    signal,
    (deadline) => attempt(route, request, deadline),
    certified,
  );
}

/** Every read goes this way: it waits for its turn, and is then retried within its deadline. */
export async function readInTurn<Result>(
  route: Route,
  { method, needsCaller }: Partial<CallRequest>,
  signal: AbortSignal | undefined,
  attempt: (signal: AbortSignal) => Promise<Result>,
  certified = false,
): Promise<Result> {
  const { agent, canisterId, settings, isWallet } = route;
  // With a `readAgent`, a read takes the route of `agent` only to be signed by the user.
  const readTimeoutMs = Math.max(
    settings.readTimeoutMs,
    isWallet || route.reader ? settings.updateTimeoutMs : 0,
  );
  const timed = { ...route, settings: { ...settings, readTimeoutMs } };
  const pins = pinsOf(agent);
  const passed = pins?.readsPassed;
  try {
    return await inTurn(route, signal, () => withRetries(timed, { method, signal }, attempt));
  } catch (cause) {
    // Past the transforms there is only the identity. For a certified read the pin has judged that.
    const reachedSigner = isWallet || (!certified && pins?.readsPassed !== passed);
    const isSigners = isKitError(cause, "SIGNING_DECLINED") || (reachedSigner && isForeign(cause));
    if (needsCaller || route.readsFor || !isSigners) throw cause;
    throw readAgentNeeded({ canisterId, method, cause });
  }
}

/** An HttpAgent's own failures have a shape, and an identity's or a wallet's do not. */
function isForeign(error: unknown): boolean {
  return (
    isKitError(error, "AGENT_ERROR") && error.cause !== undefined && !isAgentError(error.cause)
  );
}

async function certifiedRead(
  route: Route,
  request: CallRequest,
  signal: AbortSignal,
): Promise<Uint8Array> {
  try {
    return (await runUpdate(route, request, undefined, signal)).reply;
  } catch (error) {
    // Whether a read ran is of no interest: only why it gave no answer.
    throw isKitError(error, "OUTCOME_UNKNOWN") ? error.cause : error;
  }
}

/** Agent 3 fetches the subnet's keys once for each query that starts before it has them. */
async function queryAfterFirst(
  route: Route,
  request: CallRequest,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const { firstQueries } = route.shared;
  const first = firstQueries.get(route.canisterId) ?? { queue: new Limiter(), startedAtMs: 0 };
  firstQueries.set(route.canisterId, first);
  const reply = await first.queue.run(1, signal, async () => {
    if (Date.now() - first.startedAtMs < SUBNET_KEY_LIFETIME_MS) return undefined;
    first.startedAtMs = Date.now();
    return untilAborted(query(route, request), signal);
  });
  return reply ?? query(route, request);
}

async function query(route: Route, request: CallRequest): Promise<Uint8Array> {
  const { agent, canisterId } = route;
  const fields = { methodName: request.method, arg: request.arg, effectiveCanisterId: canisterId };
  const response = await asPrompt(route, agent.query(canisterId, fields)).catch(
    async (error: unknown) => {
      // Asking again ourselves brings the reason out, such as an expired login.
      if (isMissingSubnetKeys(error)) await readVerifiedState(route, TIME_PATH);
      throw error;
    },
  );
  route.shared.hosted.add(canisterId);
  if (response.status === "replied") return response.reply.arg;
  throw rejectionError(canisterId, request, toRejection(response));
}
