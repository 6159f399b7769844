import { isKitError, KitError } from "./errors/kit-error.js";

/** Why a signal fired: the SDK's own deadline, or else the caller's wish. */
export function abortError(signal: AbortSignal): KitError {
  if (isKitError(signal.reason, "TIMEOUT")) return signal.reason;
  return new KitError("ABORTED", "Stopped by `signal`.", { details: {}, cause: signal.reason });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}

/** Stops waiting for work that cannot itself be stopped, such as an agent's request. */
export function untilAborted<Result>(
  work: Promise<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(abortError(signal));
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

export async function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await untilAborted(new Promise((resolve) => (timer = setTimeout(resolve, ms))), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Runs `work` with a signal that fires with the caller's, or as `TIMEOUT` after `timeoutMs`. */
export async function withDeadline<Result>(
  options: {
    timeoutMs: number;
    signal?: AbortSignal | undefined;
    canisterId?: string;
    method?: string;
  },
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { timeoutMs, signal, canisterId, method } = options;
  throwIfAborted(signal);
  const controller = new AbortController();
  const forward = (): void => controller.abort(signal?.reason);
  signal?.addEventListener("abort", forward, { once: true });
  const timer = setTimeout(() => {
    const message = `No result within ${timeoutMs} ms. Try again, or allow more time.`;
    controller.abort(
      new KitError("TIMEOUT", message, { details: { timeoutMs }, canisterId, method }),
    );
  }, timeoutMs);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", forward);
  }
}
