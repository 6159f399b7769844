import { invalidArgument } from "../../core/errors/kit-error.js";
import { excerpt } from "../../core/text.js";
import { isDecimal, isRecord, openStored } from "../../core/stored.js";
import type { CommandCursor, WatchedCanister } from "./types.js";

function isWatchedCanister(value: unknown): value is WatchedCanister {
  return (
    isRecord(value) &&
    isDecimal(value.nextCommandId) &&
    isDecimal(value.nextStopId) &&
    isDecimal(value.newestAtNs ?? "0") &&
    isRecord(value.open) &&
    Object.entries(value.open).every(([id, watched]) => isDecimal(id) && isRecord(watched))
  );
}

/** A copy, with an entry for each watched canister. Those of other canisters are kept. */
export function openCursor(saved: CommandCursor | undefined, canisterIds: string[]): CommandCursor {
  const format = "command-cursor";
  const canisters: CommandCursor["canisters"] = {};
  if (saved != null) {
    const stored = openStored(saved, "cursor", { format, latestVersion: 1 }).canisters;
    if (!isRecord(stored) || !Object.values(stored).every(isWatchedCanister)) {
      throw invalidArgument(
        "cursor",
        "is damaged. Restore it, or watch from the start without it.",
      );
    }
    if (!canisterIds.some((canisterId) => canisterId in stored)) {
      const others = excerpt(Object.keys(stored).join(", "));
      throw invalidArgument("cursor", `belongs to other canisters (${others}).`);
    }
    Object.assign(canisters, JSON.parse(JSON.stringify(stored)));
  }
  for (const id of canisterIds) canisters[id] ??= { nextCommandId: "0", nextStopId: "0", open: {} };
  return { format, version: 1, canisters };
}
