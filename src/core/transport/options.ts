import { checkObject, mustBe, toBoolean, toCount } from "../input.js";

/** How patient and how eager a client is. */
export interface TransportOptions {
  /** The deadline of one read, its retries included. Default 30,000. */
  readTimeoutMs?: number | undefined;
  /** How long to wait for an update's outcome before `OUTCOME_UNKNOWN`. Default 300,000. */
  updateTimeoutMs?: number | undefined;
  /** How many failures in a row to ride out, on top of the agent's own retries. Default 5. */
  retries?: number | undefined;
  /** The pause before the first retry. It doubles each time, with jitter. Default 250. */
  retryDelayMs?: number | undefined;
  /** The pause between two questions about a running update. Default 500. */
  pollIntervalMs?: number | undefined;
  /** A call waits while this many are under way on the agent, from any client. Default 16. */
  maxConcurrency?: number | undefined;
  /** How old a canister's data certificate may be. Default 300,000. */
  maxCertificateAgeMs?: number | undefined;
}

export type TransportSettings = Record<keyof TransportOptions, number>;

export function toSettings(options: TransportOptions = {}): TransportSettings {
  checkObject(options, "transport");
  const setting = (name: keyof TransportOptions, fallback: number, min = 1): number =>
    toCount(options[name] ?? fallback, `transport.${name}`, min);
  return {
    readTimeoutMs: setting("readTimeoutMs", 30_000),
    updateTimeoutMs: setting("updateTimeoutMs", 300_000),
    retries: setting("retries", 5, 0),
    retryDelayMs: setting("retryDelayMs", 250, 0),
    pollIntervalMs: setting("pollIntervalMs", 500),
    maxConcurrency: setting("maxConcurrency", 16),
    maxCertificateAgeMs: setting("maxCertificateAgeMs", 300_000),
  };
}

export function checkCallOptions(options: {
  signal?: AbortSignal | undefined;
  certified?: boolean | undefined;
}): { signal: AbortSignal | undefined; certified: boolean } {
  checkObject(options);
  const signal = options.signal ?? undefined;
  if (signal !== undefined && typeof signal.addEventListener !== "function") {
    throw mustBe("signal", "an AbortSignal", signal);
  }
  return { signal, certified: toBoolean(options.certified ?? false, "certified") };
}
