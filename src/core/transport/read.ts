import { isKitError } from "../errors/kit-error.js";
import { untilAborted } from "../wait.js";
import { rejectionError, toRejection } from "./rejection.js";
import { withRetries } from "./retry.js";
import type { CallRequest, Route } from "./route.js";
import { runUpdate } from "./update.js";

// How long an HttpAgent keeps the keys that it checks query signatures with.
const SUBNET_KEY_LIFETIME_MS = 300_000;

export function sendRead(
  route: Route,
  request: CallRequest,
  certified: boolean,
  signal: AbortSignal | undefined,
): Promise<Uint8Array> {
  const attempt = certified ? certifiedRead : queryInTurn;
  return route.shared.limiter.run(route.settings.maxConcurrency, signal, () =>
    withRetries(route, { method: request.method, signal }, (deadline) =>
      attempt(route, request, deadline),
    ),
  );
}

async function certifiedRead(
  route: Route,
  request: CallRequest,
  signal: AbortSignal,
): Promise<Uint8Array> {
  try {
    return (await runUpdate(route, request, signal)).reply;
  } catch (error) {
    // Whether a read ran is of no interest: only why it gave no answer.
    throw isKitError(error, "OUTCOME_UNKNOWN") ? error.cause : error;
  }
}

/** Agent 3 fetches the subnet's keys once for each query that starts before it has them. */
async function queryInTurn(
  route: Route,
  request: CallRequest,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const { firstQueries } = route.shared;
  const first = firstQueries.get(route.canisterId);
  if (first && Date.now() - first.startedAtMs < SUBNET_KEY_LIFETIME_MS) {
    await untilAborted(first.settled, signal);
    return query(route, request);
  }
  const reply = untilAborted(query(route, request), signal);
  firstQueries.set(route.canisterId, { startedAtMs: Date.now(), settled: reply.then(noop, noop) });
  return reply;
}

async function query({ agent, canisterId }: Route, request: CallRequest): Promise<Uint8Array> {
  const fields = { methodName: request.method, arg: request.arg, effectiveCanisterId: canisterId };
  const response = await agent.query(canisterId, fields);
  if (response.status === "replied") return response.reply.arg;
  throw rejectionError(canisterId, request, toRejection(response));
}

function noop(): void {}
