import { AnonymousIdentity } from "@dfinity/agent";
import { utf8ToBytes } from "@noble/hashes/utils";
import { KitError } from "../errors/kit-error.js";
import { NS_PER_MS } from "../time.js";
import { throwIfAborted, untilAborted, withDeadline } from "../wait.js";
import { readVerifiedState, type Route } from "./route.js";

// The network's time is learnt from a certificate, which a hostile host could replay. Freshness is
// therefore never judged by a clock that was set back further than this.
const MAX_SET_BACK_MS = 3_600_000;
// The network takes an expiry that is 30 s too far ahead.
export const HARMLESS_SKEW_MS = 20_000;

export const TIME_PATH = [/* @__PURE__ */ utf8ToBytes("time")];

/**
 * Learns the network's time. Throws if the host fails.
 *
 * An agent recovers from a change of clock only until its first `syncTime`, so that one is left to
 * it, unless it `wasRefused` for a clock that really is off.
 */
export async function syncClock(route: Route, wasRefused = false): Promise<void> {
  const { agent, shared } = route;
  // An anonymous read needs no prompt, no valid login and no right clock.
  const anonymous = new AnonymousIdentity();
  const question = await agent.createReadStateRequest?.({ paths: [TIME_PATH] }, anonymous);
  const { timeNs } = await readVerifiedState(route, TIME_PATH, question);
  const offsetMs = Number(timeNs / NS_PER_MS) - Date.now();
  shared.clock = { offsetMs, originMs: originMs() };
  const isOff = wasRefused && Math.abs(offsetMs) > HARMLESS_SKEW_MS;
  if (isOff || agent.hasSyncedTime?.()) await agent.syncTime?.(route.canisterId);
}

/** Tries to learn the network's time, and keeps the old figure if that fails. */
export async function resyncClock(
  route: Route,
  signal: AbortSignal | undefined,
  wasRefused = false,
): Promise<void> {
  try {
    await withDeadline({ timeoutMs: route.settings.readTimeoutMs, signal }, (deadline) =>
      untilAborted(syncClock(route, wasRefused), deadline),
    );
  } catch {
    throwIfAborted(signal);
  }
}

/** It moves when the device's clock is set, and on some systems when the device sleeps. */
function originMs(): number {
  return Date.now() - performance.now();
}

/** The network's clock minus this device's, once it is known, and until the device's jumps. */
export function clockOffsetMs({ agent, shared: { clock }, reader }: Route): number | undefined {
  const hasJumped = clock && Math.abs(originMs() - clock.originMs) > HARMLESS_SKEW_MS;
  const offsetMs = agent.hasSyncedTime?.() ? agent.getTimeDiffMsecs?.() : clock?.offsetMs;
  return (hasJumped ? undefined : offsetMs) ?? (reader && clockOffsetMs(reader));
}

export function nowNs(offsetMs = 0): bigint {
  return BigInt(Math.round(Date.now() + offsetMs)) * NS_PER_MS;
}

export async function canisterNowNs(
  route: Route,
  signal: AbortSignal | undefined,
): Promise<bigint> {
  throwIfAborted(signal);
  if (route.agent.canisterTimeNs) return route.agent.canisterTimeNs();
  if (clockOffsetMs(route) === undefined) await resyncClock(route, signal);
  return nowNs(clockOffsetMs(route));
}

export async function checkFreshness(
  route: Route,
  certifiedAtNs: bigint,
  signal: AbortSignal | undefined,
): Promise<void> {
  const { agent, canisterId, settings } = route;
  const networkNowNs = (): bigint => nowNs(Math.max(clockOffsetMs(route) ?? 0, -MAX_SET_BACK_MS));
  const ageMs = (now: bigint): number => Number((now - certifiedAtNs) / NS_PER_MS);
  const isFreshAt = (now: bigint): boolean => Math.abs(ageMs(now)) <= settings.maxCertificateAgeMs;

  if (isFreshAt(networkNowNs())) return;
  if (agent.canisterTimeNs && isFreshAt(agent.canisterTimeNs())) return;
  await resyncClock(route, signal);
  const now = networkNowNs();
  if (isFreshAt(now)) return;
  const seconds = Math.round(ageMs(now) / 1000);
  throw new KitError(
    "CERTIFICATE_STALE",
    `The certificate of ${canisterId} is ${seconds < 0 ? `${-seconds} s in the future` : `${seconds} s old`}. Check this device's clock, or try another host.`,
    { details: { certifiedAtNs, nowNs: now }, canisterId },
  );
}
