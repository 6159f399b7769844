// After a reinstall or a rollback, ids are used again. This compares a canister with its cursor.
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { ENDED_STOP_STATUSES, isUnread } from "../from-wire.js";
import type { Listed } from "../records.js";
import type { Command, EmergencyStop } from "../types.js";
import type { WatchedCanister } from "./types.js";

/** What a poll keeps of every record, since whole ones can fill the memory. */
export interface Sighting {
  id: bigint;
  /** Its id is known, and it is not the record that was reported under it. */
  isOdd: boolean;
  /** A command's. */
  createdAtNs?: bigint;
  /** These two are a stop's. */
  isLive?: boolean;
  fingerprint?: string;
}

/** What a cursor holds of a canister's commands, or of its stops. */
export interface History<Item extends Listed> {
  nextId: bigint;
  openIds: bigint[];
  /** The status filters that should find the open records. */
  liveStatuses: string[];
  /** False for a cursor that lacks what `isOdd` is told by. */
  isAnchored: boolean;
  sight: (item: Item) => Sighting;
  /** Whether the record may give an event, by the cursor as it is now. */
  needs: (sighting: Sighting) => boolean;
  /** Takes the cursor back to where it agrees with all the records, given by rising id. */
  reconcile: (all: Sighting[]) => void;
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
  } else
    hash.update(
      `${record.canisterId} ${record.stopper} ${record.requestedAtNs} ${record.penaltyDeadlineAtNs}`,
    );
  return bytesToHex(hash.digest());
}

/** Whether a command with a known id is not the one reported, or has come back to life. */
export function isReplaced({ open }: WatchedCanister, command: Command): boolean {
  const reported = open[`${command.id}`];
  if (!reported || reported.hasEnded) return !hasEnded(command);
  if (!reported.fingerprint || isUnread(command)) return false;
  return reported.fingerprint !== fingerprintOf(command);
}

export function noteTime(
  watched: WatchedCanister,
  { createdAtNs = 0n }: Pick<Sighting, "createdAtNs">,
): void {
  if (createdAtNs > BigInt(watched.newestAtNs ?? -1)) watched.newestAtNs = `${createdAtNs}`;
}

export function commandHistory(watched: WatchedCanister): History<Command> {
  const nextId = BigInt(watched.nextCommandId);
  const { newestAtNs, open } = watched;
  const isLater = ({ createdAtNs = 0n }: Pick<Sighting, "createdAtNs">): boolean =>
    newestAtNs !== undefined && createdAtNs > BigInt(newestAtNs);
  return {
    nextId,
    openIds: Object.keys(open).map(BigInt),
    liveStatuses: Object.values(open).some(({ status }) => status === "stopped")
      ? ["pending", "stopped"]
      : ["pending"],
    isAnchored: newestAtNs !== undefined,
    sight(command) {
      const { id, createdAtNs } = command;
      return {
        id,
        createdAtNs,
        isOdd: id < nextId && (isLater(command) || isReplaced(watched, command)),
      };
    },
    needs: ({ id, isOdd }) => isOdd || id >= BigInt(watched.nextCommandId) || `${id}` in open,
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
  return {
    nextId,
    openIds: [],
    liveStatuses: ["active"],
    isAnchored: stopFingerprint !== undefined,
    sight(stop) {
      const { id, status } = stop;
      const fingerprint = fingerprintOf(stop);
      const isOdd = id === nextId - 1n && fingerprint !== (stopFingerprint ?? fingerprint);
      return {
        id,
        isOdd,
        fingerprint,
        isLive: !ENDED_STOP_STATUSES.includes(status),
      };
    },
    needs: ({ id }) => id >= BigInt(watched.nextStopId),
    reconcile(all) {
      const endId = (all.at(-1)?.id ?? -1n) + 1n;
      if (endId < nextId || all.some(({ isOdd }) => isOdd)) {
        // A stop has no time that its author cannot choose, so all that are in force count as new.
        watched.nextStopId = `${all.find(({ isLive }) => isLive)?.id ?? endId}`;
      }
      const last = all.find(({ id }) => id === BigInt(watched.nextStopId) - 1n);
      if (last?.fingerprint) watched.stopFingerprint = last.fingerprint;
      else delete watched.stopFingerprint;
    },
  };
}
