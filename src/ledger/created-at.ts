import { randomBytes } from "@noble/hashes/utils";
import type { CallOptions, Connection } from "../core/connection.js";
import { NS_PER_MS } from "../core/time.js";

// Also how many milliseconds a burst can push a time back: half of core_nft's 10 s.
const REMEMBERED = 5000;
const taken = /* @__PURE__ */ new Set<string>();

/**
 * A `created_at_time` for one operation, no later than `latestNs`. It is a whole millisecond, so
 * that it survives a `Date`. A ledger takes equal requests with equal times for one, so it is none
 * that this process has lately used there, and starts up to `spreadMs` back, away from those of
 * other processes.
 */
export function unusedTimeNs(canisterId: string, latestNs: bigint, spreadMs: number): bigint {
  const random = randomBytes(2).reduce((sum, byte) => sum * 256 + byte);
  let ms = Number(latestNs / NS_PER_MS);
  if (ms > spreadMs) ms -= random % spreadMs;
  while (ms > 0 && taken.has(`${canisterId} ${ms}`)) ms--;
  taken.add(`${canisterId} ${ms}`);
  if (taken.size > REMEMBERED) taken.delete(taken.values().next().value as string);
  return BigInt(ms) * NS_PER_MS;
}

/** A `created_at_time` of its own for one operation, just before now. */
export async function freshCreatedAt(
  connection: Connection,
  options: CallOptions,
): Promise<bigint> {
  return unusedTimeNs(connection.canisterId, await connection.nowNs(options), 500);
}
