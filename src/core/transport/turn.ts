import { untilAborted, withDeadline } from "../wait.js";
import { walletCodeOf } from "./agent-errors.js";
import type { Route } from "./route.js";

/**
 * Runs a call when the agent has room for it. A wallet shows one prompt at a time, so its calls
 * wait here, where no deadline runs yet and `signal` can still withdraw them.
 */
export function inTurn<Result>(
  { shared, settings, isWallet, canisterId }: Route,
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  return shared.limiter.run(isWallet ? 1 : settings.maxConcurrency, signal, async () => {
    // A prompt stays open after its call has timed out or was aborted. A call given to the wallet
    // now would wait behind it, where nothing can withdraw it.
    const { prompt } = shared;
    if (prompt) {
      const wait = { timeoutMs: settings.updateTimeoutMs, signal, canisterId };
      await withDeadline(wait, (deadline) => untilAborted(prompt, deadline));
    }
    return work();
  });
}

/** Notes a request to the agent that a person may have to answer. */
export function asPrompt<Result>(route: Route, request: Promise<Result>): Promise<Result> {
  if (route.isWallet) route.shared.prompt = request.catch(() => undefined);
  return request;
}

/** By `Signer` where there is one, since an app may make a new agent for it at any time. */
const unpinned = /* @__PURE__ */ new WeakMap<object, { open: number; doubtedAtMs: number }>();

/** Notes an update that no pin keeps from being signed and sent, however late. */
export function noteUnpinned({ agent, isWallet }: Route, call: Promise<unknown>): void {
  const key = agent.signer ?? agent;
  const calls = unpinned.get(key) ?? { open: 0, doubtedAtMs: -Infinity };
  unpinned.set(key, calls);
  calls.open++;
  // A wallet replies once the update has ended. Another agent may have only submitted it.
  void call
    .then(() => isWallet, walletCodeOf)
    .then((hasEnded) => {
      calls.open--;
      if (!hasEnded) calls.doubtedAtMs = Date.now();
    });
}

/** How long ago such an update, of unknown fate, may last have been signed: 0 during a prompt. */
export function sinceUnpinnedMs({ agent }: Route): number {
  const calls = unpinned.get(agent.signer ?? agent);
  return calls?.open ? 0 : Date.now() - (calls?.doubtedAtMs ?? -Infinity);
}
