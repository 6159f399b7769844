import { isOutage } from "./connection.js";
import type { KitError } from "./errors/kit-error.js";
import { checkCallback, toCount } from "./input.js";
import { checkCallOptions } from "./transport/options.js";
import { sleep, throwIfAborted } from "./wait.js";

export interface Polling {
  signal?: AbortSignal | undefined;
  pollIntervalMs: number;
  onError?: ((error: KitError) => void) | undefined;
  onPoll?: ((errors: readonly KitError[]) => void) | undefined;
  /** Which errors are ridden out. */
  isPassing?: (error: unknown) => error is KitError;
}

export function toPolling(
  options: Omit<Polling, "pollIntervalMs"> & { pollIntervalMs?: number | undefined },
  defaultIntervalMs: number,
): Polling {
  const { signal } = checkCallOptions(options);
  const { onError, pollIntervalMs } = options;
  checkCallback(onError, "onError");
  return {
    signal,
    onError,
    pollIntervalMs: toCount(pollIntervalMs ?? defaultIntervalMs, "pollIntervalMs"),
  };
}

/**
 * Runs round after round until `signal` fires, and passes their events on. An outage ends only its
 * round. A round with several sources, of which any may fail, hands each failure to `rideOut`.
 */
export async function* poll<Event>(
  { signal, pollIntervalMs, onError, onPoll, isPassing = isOutage }: Polling,
  round: (rideOut: (error: unknown) => void) => AsyncIterable<Event>,
): AsyncGenerator<Event, never, undefined> {
  for (; ; await sleep(pollIntervalMs, signal)) {
    const outages: KitError[] = [];
    const rideOut = (error: unknown): void => {
      throwIfAborted(signal);
      if (!isPassing(error)) throw error;
      outages.push(error);
    };
    let isYielding = false;
    try {
      for await (const event of round(rideOut)) {
        throwIfAborted(signal);
        isYielding = true;
        yield event;
        isYielding = false;
      }
    } catch (error) {
      // What the consumer throws in is no outage of ours.
      if (isYielding) throw error;
      rideOut(error);
    }
    for (const outage of outages) onError?.(outage);
    onPoll?.(outages);
  }
}

/** Polls until `look` finds something. */
export async function pollUntil<Found>(
  polling: Polling,
  look: () => Promise<Found | undefined>,
): Promise<Found> {
  const finds = poll(polling, async function* () {
    const found = await look();
    if (found !== undefined) yield found;
  });
  return (await finds.next()).value;
}
