import { isUnread } from "../from-wire.js";
import type { Command, EmergencyStop } from "../types.js";
import { fingerprintOf, hasEnded, isReplaced, noteTime } from "./history.js";
import type { CommandChange, WatchedCanister, WatchedCommand } from "./types.js";

// Each generator takes records by rising id, and updates `watched` before it yields, so the cursor
// is right after every event.

/** Whether a motion was rejected, or undefined if that cannot be learnt now. */
export type IsRejected = (
  governanceCanisterId: string,
  motionId: bigint,
) => Promise<boolean | undefined>;

export async function* commandChanges(
  watched: WatchedCanister,
  commands: AsyncIterable<Command>,
  soonNs: bigint,
  isRejected: IsRejected,
): AsyncGenerator<CommandChange> {
  for await (const command of commands) {
    const { id, status, scheduledAtNs } = command;
    const isNext = id >= BigInt(watched.nextCommandId);
    const isNew = isNext || isReplaced(watched, command);
    if (isNext) watched.nextCommandId = `${id + 1n}`;
    if (isNew) watched.open[`${id}`] = {};
    const reported = watched.open[`${id}`];
    if (!reported) continue;
    if (!isUnread(command)) reported.fingerprint ??= fingerprintOf(command);
    noteTime(watched, command);
    if (isNew) yield { kind: "new", command };

    const isVoteKnown = yield* vetoChanges(reported, command, isRejected);
    if (hasEnded(command)) {
      const isNews = !reported.hasEnded;
      if (isVoteKnown) delete watched.open[`${id}`];
      else reported.hasEnded = true;
      if (isNews) yield { kind: status as "executed" | "vetoed" | "canceled", command };
    } else if (status === "stopped" || status === "unknown") {
      if (reported.status === status) continue;
      reported.status = status;
      yield { kind: status === "unknown" ? "unknownStatus" : status, command };
    } else {
      delete reported.status;
      if (scheduledAtNs > soonNs || reported.announcedForNs === `${scheduledAtNs}`) continue;
      reported.announcedForNs = `${scheduledAtNs}`;
      yield { kind: "aboutToExecute", command };
    }
  }
}

/** Returns false if the motion has yet to be read. A canister may drop a veto that has failed. */
async function* vetoChanges(
  reported: WatchedCommand,
  command: Command,
  isRejected: IsRejected,
): AsyncGenerator<CommandChange, boolean> {
  const { veto, status } = command;
  const motion = veto?.kind === "filed" ? `${veto.motionId}` : veto?.kind;
  if (veto?.kind === "filed") reported.governanceCanisterId = veto.governanceCanisterId;
  if (motion !== undefined && motion !== reported.veto) {
    reported.veto = motion;
    delete reported.isRejected;
    yield { kind: "vetoFiled", command };
  }
  const { governanceCanisterId, veto: filed = "" } = reported;
  if (!governanceCanisterId || !/^\d+$/.test(filed) || reported.isRejected || status === "vetoed") {
    return true;
  }
  const motionId = BigInt(filed);
  const verdict = await isRejected(governanceCanisterId, motionId);
  if (verdict) {
    reported.isRejected = true;
    yield { kind: "motionRejected", command, motionId };
  }
  return verdict !== undefined;
}

export async function* stopChanges(
  watched: WatchedCanister,
  stops: AsyncIterable<EmergencyStop>,
): AsyncGenerator<CommandChange> {
  for await (const stop of stops) {
    watched.nextStopId = `${stop.id + 1n}`;
    watched.stopFingerprint = fingerprintOf(stop);
    yield { kind: "emergencyStop", stop };
  }
}
