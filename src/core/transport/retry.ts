import { isKitError, type KitError } from "../errors/kit-error.js";
import { sleep, untilAborted, withDeadline } from "../wait.js";
import { mayBeClockSkew, toKitError } from "./agent-errors.js";
import { resyncClock } from "./clock.js";
import { checkNetwork, type Route } from "./route.js";

const SYSTEM_TRANSIENT = 2;
const MAX_BACKOFF_MS = 10_000;

export function isTransient(error: KitError): boolean {
  if (isKitError(error, "CANISTER_REJECTED")) return error.details.rejectCode === SYSTEM_TRANSIENT;
  return ["NETWORK_ERROR", "RATE_LIMITED", "CLOCK_SKEW"].includes(error.code);
}

/** Jitter keeps clients that failed together from returning together. */
export function backoffMs(route: Route, failures: number, error: KitError): number {
  const ceiling = Math.min(route.settings.retryDelayMs * 2 ** (failures - 1), MAX_BACKOFF_MS);
  const asked = isKitError(error, "RATE_LIMITED") ? (error.details.retryAfterMs ?? 0) : 0;
  return Math.min(asked, route.settings.updateTimeoutMs) + ceiling * (0.5 + Math.random() / 2);
}

/** Repeats something that changes nothing, within the read deadline. */
export function withRetries<Result>(
  route: Route,
  call: { method?: string; signal: AbortSignal | undefined },
  attempt: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { canisterId, settings } = route;
  const endsAtMs = performance.now() + settings.readTimeoutMs;
  return withDeadline(
    { ...call, canisterId, timeoutMs: settings.readTimeoutMs },
    async (signal) => {
      for (let failures = 1; ; failures++) {
        try {
          await untilAborted(checkNetwork(route), signal);
          return await untilAborted(attempt(signal), signal);
        } catch (thrown) {
          const error = toKitError(thrown, { canisterId, method: call.method });
          const pauseMs = backoffMs(route, failures, error);
          const isOutOfTime = performance.now() + pauseMs >= endsAtMs;
          if (!isTransient(error) || failures > settings.retries || isOutOfTime) throw error;
          if (mayBeClockSkew(error)) await resyncClock(route, signal, true);
          await sleep(pauseMs, signal);
        }
      }
    },
  );
}
