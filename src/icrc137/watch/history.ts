// After a reinstall or a rollback, ids are used again. This compares a canister with its cursor.
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { isUnread } from "../from-wire.js";
import type { Listed } from "../records.js";
import type { Command, EmergencyStop } from "../types.js";
import type { WatchedCanister } from "./types.js";

/** What a cursor holds of a canister's commands, or of its stops. */
export interface History<Item extends Listed> {
  nextId: bigint;
  openIds: bigint[];
  /** The status filters that should find the open records. */
  liveStatuses: string[];
  /** False for a cursor that lacks what `contradicts` needs. */
  isAnchored: boolean;
  contradicts: (item: Item) => boolean;
  /** Takes the cursor back to where it agrees with all the records, given by rising id. */
  reconcile: (all: Item[]) => void;
}

export function hasEnded({ status }: Command): boolean {
  return status === "executed" || status === "vetoed" || status === "canceled";
}

export function fingerprintOf(record: Command | EmergencyStop): string {
  const hash = sha256.create();
  if ("request" in record) {
    const { canisterId, method, cycles, args } = record.request;
    hash.update(JSON.stringify([`${record.createdAtNs}`, canisterId, method, `${cycles}`]));
    hash.update(args ?? "");
  } else hash.update(`${record.canisterId} ${record.stopper} ${record.requestedAtNs}`);
  return bytesToHex(hash.digest());
}

/** Whether a command with a known id is not the one reported, or has come back to life. */
export function isReplaced({ open }: WatchedCanister, command: Command): boolean {
  const reported = open[`${command.id}`];
  if (!reported || reported.hasEnded) return !hasEnded(command);
  if (!reported.fingerprint || isUnread(command)) return false;
  return reported.fingerprint !== fingerprintOf(command);
}

export function noteTime(watched: WatchedCanister, { createdAtNs }: Command): void {
  if (createdAtNs > BigInt(watched.newestAtNs ?? -1)) watched.newestAtNs = `${createdAtNs}`;
}

export function commandHistory(watched: WatchedCanister): History<Command> {
  const nextId = BigInt(watched.nextCommandId);
  const { newestAtNs, open } = watched;
  const isLater = ({ createdAtNs }: Command): boolean =>
    newestAtNs !== undefined && createdAtNs > BigInt(newestAtNs);
  return {
    nextId,
    openIds: Object.keys(open).map(BigInt),
    liveStatuses: Object.values(open).some(({ status }) => status === "stopped")
      ? ["pending", "stopped"]
      : ["pending"],
    isAnchored: newestAtNs !== undefined,
    contradicts: (command) => isLater(command) || isReplaced(watched, command),
    reconcile(all) {
      const endId = all.find(isLater)?.id ?? (all.at(-1)?.id ?? -1n) + 1n;
      const hasRestarted = endId < nextId;
      if (hasRestarted) watched.nextCommandId = `${endId}`;
      const kept = all.filter(({ id }) => id < BigInt(watched.nextCommandId));
      const keptIds = new Set(kept.map(({ id }) => `${id}`));
      for (const [id, { fingerprint }] of Object.entries(open)) {
        if (!keptIds.has(id) || (hasRestarted && !fingerprint)) delete open[id];
      }
      for (const command of kept) noteTime(watched, command);
    },
  };
}

export function stopHistory(watched: WatchedCanister): History<EmergencyStop> {
  const nextId = BigInt(watched.nextStopId);
  const { stopFingerprint } = watched;
  const contradicts = (stop: EmergencyStop): boolean =>
    stop.id === nextId - 1n && fingerprintOf(stop) !== (stopFingerprint ?? fingerprintOf(stop));
  return {
    nextId,
    openIds: [],
    liveStatuses: ["active"],
    isAnchored: stopFingerprint !== undefined,
    contradicts,
    reconcile(all) {
      const endId = (all.at(-1)?.id ?? -1n) + 1n;
      if (endId < nextId || all.some(contradicts)) {
        // A stop has no time that its author cannot choose, so all that are in force count as new.
        const live = all.find(({ status }) => !["resolved", "expired", "failed"].includes(status));
        watched.nextStopId = `${live?.id ?? endId}`;
      }
      const last = all.find(({ id }) => id === BigInt(watched.nextStopId) - 1n);
      if (last) watched.stopFingerprint = fingerprintOf(last);
      else delete watched.stopFingerprint;
    },
  };
}
