// Finds the command that accounts for a change of a canister's module or controllers.
import { bytesToHex } from "@noble/hashes/utils";
import { isKitError } from "../../core/errors/kit-error.js";
import { NS_PER_SECOND } from "../../core/time.js";
import type { CommandAction } from "../../explain/types.js";
import { explainCommand } from "../explain/explain-command.js";
import { commandsOf, statusFilter } from "../records.js";
import type { Command } from "../types.js";
import { orFailure, type Inspector } from "./inspector.js";

export type IsAskedFor = (action: CommandAction) => boolean;

// An orchestrator installs some time after the command has run. Without any limit, an old command
// would account for a secret return to the old module that it once installed.
const MAX_DELAY_NS = 3600n * NS_PER_SECOND;

export function asksForModule(canisterId: string, moduleHash: string | undefined): IsAskedFor {
  return (action) => {
    if (action.targetId !== canisterId) return false;
    if (action.kind === "install") return bytesToHex(action.moduleHash) === moduleHash;
    // The call does not show which module a snapshot holds.
    if (action.kind === "loadSnapshot") return true;
    return (action.kind === "uninstall" || action.kind === "delete") && moduleHash === undefined;
  };
}

export function asksForControllers(canisterId: string, sorted: string[] | undefined): IsAskedFor {
  return (action) => {
    if (action.targetId !== canisterId) return false;
    if (!sorted) return action.kind === "delete";
    const asked = action.kind === "configure" && action.settings.controllers;
    return !!asked && [...new Set(asked)].sort().join() === sorted.join();
  };
}

function mayHaveRun(command: Command, sinceNs: bigint, nowNs: bigint): boolean {
  const { status, statusAtNs, scheduledAtNs, result, veto } = command;
  if (status === "executed") {
    return result?.kind !== "failed" && (statusAtNs ?? scheduledAtNs) >= sinceNs;
  }
  // While its call is under way, a command is due and is not yet marked as executed.
  const isDue = scheduledAtNs >= sinceNs && scheduledAtNs <= nowNs;
  return (status === "pending" || status === "unknown") && isDue && !veto;
}

function asksFor(command: Command, isAskedFor: IsAskedFor): boolean {
  const { actions, outcomes } = explainCommand({ command });
  const isRefused = outcomes.length > 0 && outcomes.every(({ kind }) => kind === "refused");
  return !isRefused && actions.some(isAskedFor);
}

/** `seenAtNs` is when the canister was last seen unchanged. `unreadIds` could not list commands. */
export async function findCommand(
  { connection, options }: Inspector,
  vetoCanisterIds: string[],
  isAskedFor: IsAskedFor,
  seenAtNs: bigint,
): Promise<{ command: Command | undefined; unreadIds: string[] }> {
  const nowNs = await connection.nowNs(options);
  const search = async (canisterId: string): Promise<Command | undefined> => {
    const commands = commandsOf(connection.to(canisterId)).list(statusFilter(), options);
    for await (const command of commands) {
      const isInTime = mayHaveRun(command, seenAtNs - MAX_DELAY_NS, nowNs);
      if (isInTime && asksFor(command, isAskedFor)) return command;
    }
    return undefined;
  };
  const found = await Promise.all(vetoCanisterIds.map((id) => orFailure(search(id))));
  return {
    command: found.find((result): result is Command => !!result && !isKitError(result)),
    unreadIds: vetoCanisterIds.filter((_, index) => isKitError(found[index])),
  };
}
