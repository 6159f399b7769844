import { invalidArgument } from "../../core/errors/kit-error.js";
import { excerpt } from "../../core/text.js";
import { openStored } from "../../core/stored.js";
import type { CommandCursor, WatchedCanister } from "./types.js";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isId(value: unknown): boolean {
  return typeof value === "string" && /^\d+$/.test(value);
}

function isWatchedCanister(value: unknown): value is WatchedCanister {
  return (
    isRecord(value) &&
    isId(value.nextCommandId) &&
    isId(value.nextStopId) &&
    isId(value.newestAtNs ?? "0") &&
    isRecord(value.open) &&
    Object.entries(value.open).every(([id, watched]) => isId(id) && isRecord(watched))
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
