import { untilAborted, withDeadline } from "../wait.js";
import type { Route } from "./route.js";

/**
 * Runs a call when the agent has room for it. A wallet shows one prompt at a time, so its calls
 * wait here, where no deadline runs yet and `signal` can still withdraw them.
 */
export function inTurn<Result>(
  { shared, settings, isWallet }: Route,
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  return shared.limiter.run(isWallet ? 1 : settings.maxConcurrency, signal, async () => {
    // A prompt stays open after its call has timed out or was aborted.
    const { prompt } = shared;
    if (isWallet && prompt) {
      const wait = { timeoutMs: settings.updateTimeoutMs, signal };
      await withDeadline(wait, (deadline) => untilAborted(prompt, deadline)).catch(() => undefined);
    }
    return work();
  });
}

/** Notes a request to the agent that a person may have to answer. */
export function asPrompt<Result>(route: Route, request: Promise<Result>): Promise<Result> {
  if (route.isWallet) route.shared.prompt = request.catch(() => undefined);
  return request;
}
