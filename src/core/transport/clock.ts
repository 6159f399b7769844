import { utf8ToBytes } from "@noble/hashes/utils";
import { KitError } from "../errors/kit-error.js";
import { NS_PER_MS } from "../time.js";
import { throwIfAborted, untilAborted, withDeadline } from "../wait.js";
import { readVerifiedState, type Route } from "./route.js";

// The network's time is learnt from a certificate, which a hostile host could replay. Freshness is
// therefore never judged by a clock that was set back further than this.
const MAX_SET_BACK_MS = 3_600_000;

/** Learns the network's time, and tells the agent if it can be told. Throws if the host fails. */
export async function syncClock(route: Route): Promise<void> {
  const { agent, shared } = route;
  await agent.syncTime?.(route.canisterId);
  if (agent.hasSyncedTime?.()) return;
  // syncTime swallows most failures. Asking again ourselves brings the reason out.
  const { timeNs } = await readVerifiedState(route, [utf8ToBytes("time")]);
  shared.clockOffsetMs = Number(timeNs / NS_PER_MS) - Date.now();
}

/** Tries to learn the network's time, and keeps the old figure if that fails. */
export async function resyncClock(route: Route, signal: AbortSignal | undefined): Promise<void> {
  try {
    await withDeadline({ timeoutMs: route.settings.readTimeoutMs, signal }, (deadline) =>
      untilAborted(syncClock(route), deadline),
    );
  } catch {
    throwIfAborted(signal);
  }
}

function offsetMs({ agent, shared }: Route): number | undefined {
  return agent.hasSyncedTime?.() ? agent.getTimeDiffMsecs?.() : shared.clockOffsetMs;
}

function nowNs(offset = 0): bigint {
  return BigInt(Math.round(Date.now() + offset)) * NS_PER_MS;
}

export async function canisterNowNs(
  route: Route,
  signal: AbortSignal | undefined,
): Promise<bigint> {
  throwIfAborted(signal);
  if (route.agent.canisterTimeNs) return route.agent.canisterTimeNs();
  if (offsetMs(route) === undefined) await resyncClock(route, signal);
  return nowNs(offsetMs(route));
}

export async function checkFreshness(
  route: Route,
  certifiedAtNs: bigint,
  signal: AbortSignal | undefined,
): Promise<void> {
  const { agent, canisterId, settings } = route;
  const networkNowNs = (): bigint => nowNs(Math.max(offsetMs(route) ?? 0, -MAX_SET_BACK_MS));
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
