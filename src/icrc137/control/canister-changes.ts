// Compares a canister's certified controllers and module with those in the cursor.
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { toOpt } from "../../core/input.js";
import { asksForControllers, asksForModule, findCommand, type IsAskedFor } from "./accounting.js";
import type { Inspector } from "./inspector.js";
import type { CanisterChange, ControlChange, ControlCursor } from "./watch-types.js";

/** What one poll works with. */
export interface Poll {
  inspector: Inspector;
  cursor: ControlCursor;
  vetoCanisterIds: string[];
  /** When the poll began, by the canisters' clock. */
  nowNs: bigint;
}

function listControllers(controllers: string[] | undefined): string {
  return controllers ? controllers.join(", ") || "nobody" : "no record";
}

/** Each change goes into the cursor before it is yielded, so the cursor is right after every event. */
export async function* canisterChanges(
  { inspector, cursor, vetoCanisterIds, nowNs }: Poll,
  canisterId: string,
): AsyncGenerator<ControlChange> {
  const state = await inspector.state(canisterId);
  const { controllers } = state;
  const moduleHash = state.moduleHash && bytesToHex(state.moduleHash);
  const times = { certifiedAtNs: `${state.certifiedAtNs ?? 0n}`, seenAtNs: `${nowNs}` };
  const watched = (cursor.canisters[canisterId] ??= { controllers, moduleHash, ...times });
  // A node that lags would otherwise seem to undo a change that was just reported.
  if (state.certifiedAtNs && state.certifiedAtNs < BigInt(watched.certifiedAtNs)) return;

  const explain = async (
    what: string,
    isAskedFor: IsAskedFor,
  ): Promise<Pick<CanisterChange<never>, "canisterId" | "command"> & { message: string }> => {
    const seenAtNs = BigInt(watched.seenAtNs);
    const found = await findCommand(inspector, vetoCanisterIds, isAskedFor, seenAtNs);
    const { command, unreadIds } = found;
    const doubt =
      unreadIds.length > 0 ? ` The commands of ${unreadIds.join(", ")} could not be read.` : "";
    const cause = command
      ? `Command ${command.id} of ${command.vetoCanisterId} accounts for that.`
      : `No command accounts for that.${doubt}`;
    return { canisterId, command, message: `${what} ${cause}` };
  };

  if (watched.controllers?.join() !== controllers?.join()) {
    const before = watched.controllers;
    const explained = await explain(
      `The controllers of ${canisterId} changed from ${listControllers(before)} to ${listControllers(controllers)}.`,
      asksForControllers(canisterId, controllers),
    );
    Object.assign(watched, { controllers, certifiedAtNs: times.certifiedAtNs });
    yield { kind: "controllersChanged", ...explained, before, after: controllers?.slice() };
  }
  if (watched.moduleHash !== moduleHash) {
    const [before] = toOpt(watched.moduleHash, hexToBytes);
    const explained = await explain(
      `The module of ${canisterId} changed from ${watched.moduleHash ?? "none"} to ${moduleHash ?? "none"}.`,
      asksForModule(canisterId, watched, moduleHash),
    );
    watched.earlierModuleHash = watched.moduleHash;
    Object.assign(watched, { moduleHash, certifiedAtNs: times.certifiedAtNs });
    yield { kind: "moduleChanged", ...explained, before, after: state.moduleHash };
  }
  watched.seenAtNs = times.seenAtNs;
}
