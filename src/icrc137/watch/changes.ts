import type { Command, EmergencyStop } from "../types.js";
import type { CommandChange, WatchedCanister } from "./types.js";

// Each generator updates `watched` before it yields, so the cursor is right after every event. Ids
// only count up, so a node that lags behind another cannot make an event repeat.

function byId<Item extends { id: bigint }>(items: Item[]): Item[] {
  return [...items].sort((left, right) => (left.id < right.id ? -1 : 1));
}

export function* commandChanges(
  watched: WatchedCanister,
  commands: Command[],
  soonNs: bigint,
): Generator<CommandChange> {
  for (const command of byId(commands)) {
    const { id, status, veto, scheduledAtNs } = command;
    if (id >= BigInt(watched.nextCommandId)) {
      watched.nextCommandId = `${id + 1n}`;
      watched.open[`${id}`] = {};
      yield { kind: "new", command };
    }
    const reported = watched.open[`${id}`];
    if (!reported) continue;

    const motion = veto?.kind === "filed" ? `${veto.motionId}` : veto?.kind;
    if (motion !== undefined && motion !== reported.veto) {
      reported.veto = motion;
      yield { kind: "vetoFiled", command };
    }
    if (status === "pending") {
      delete reported.status;
      if (scheduledAtNs > soonNs || reported.announcedForNs === `${scheduledAtNs}`) continue;
      reported.announcedForNs = `${scheduledAtNs}`;
      yield { kind: "aboutToExecute", command };
    } else if (status === "stopped" || status === "unknown") {
      if (reported.status === status) continue;
      reported.status = status;
      yield { kind: status === "unknown" ? "unknownStatus" : status, command };
    } else {
      delete watched.open[`${id}`];
      yield { kind: status, command };
    }
  }
}

export function* stopChanges(
  watched: WatchedCanister,
  stops: EmergencyStop[],
): Generator<CommandChange> {
  for (const stop of byId(stops)) {
    if (stop.id < BigInt(watched.nextStopId)) continue;
    watched.nextStopId = `${stop.id + 1n}`;
    yield { kind: "emergencyStop", stop };
  }
}
