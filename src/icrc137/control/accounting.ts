// Finds the command that accounts for a change of a canister's module or controllers.
import { bytesToHex } from "@noble/hashes/utils";
import { isKitError } from "../../core/errors/kit-error.js";
import { NS_PER_SECOND } from "../../core/time.js";
import type { CommandAction } from "../../explain/types.js";
import { explainCommand } from "../explain/explain-command.js";
import { orFailure } from "../failed-reads.js";
import { commandsOf, statusFilter } from "../records.js";
import type { Command } from "../types.js";
import type { Inspector } from "./inspector.js";
import type { WatchedControl } from "./watch-types.js";

/**
 * Whether an action asks for the change that was seen. It is undefined for an action that does not
 * touch what changed. `isRecent` says that the action's command ran within the last hour.
 */
export type IsAskedFor = (action: CommandAction, isRecent: boolean) => boolean | undefined;

// An orchestrator acts some time after the command has run, and this much is allowed for that.
const MAX_DELAY_NS = 3600n * NS_PER_SECOND;

export function asksForModule(
  canisterId: string,
  { moduleHash: before, earlierModuleHash }: WatchedControl,
  after: string | undefined,
): IsAskedFor {
  return (action, isRecent) => {
    if (action.targetId !== canisterId) return undefined;
    // The call does not show which module a snapshot holds. If an old command of this kind counted, it
    // would excuse any module.
    if (action.kind === "loadSnapshot") return isRecent;
    if (action.kind === "uninstall" || action.kind === "delete") return after === undefined;
    if (action.kind !== "install") return undefined;
    const asked = bytesToHex(action.moduleHash);
    // An orchestrator that took a snapshot puts the earlier module back if the upgrade fails.
    const isUndone = asked === before && after !== undefined && after === earlierModuleHash;
    return asked === after || (isUndone && isRecent && action.steps?.snapshot === true);
  };
}

export function asksForControllers(canisterId: string, sorted: string[] | undefined): IsAskedFor {
  return (action) => {
    if (action.targetId !== canisterId) return undefined;
    if (action.kind === "delete") return sorted === undefined;
    const asked = action.kind === "configure" ? action.settings.controllers : undefined;
    return asked && [...new Set(asked)].sort().join() === sorted?.join();
  };
}

/** When a command made its call. It is undefined if the call was not made, or failed. */
function ranAtNs(command: Command, nowNs: bigint): bigint | undefined {
  const { status, statusAtNs, scheduledAtNs, result, veto } = command;
  if (status === "executed") {
    return result?.kind === "failed" ? undefined : (statusAtNs ?? scheduledAtNs);
  }
  // While its call is under way, a command is due and is not yet marked as executed.
  const mayBeRunning = (status === "pending" || status === "unknown") && !veto;
  return mayBeRunning && scheduledAtNs <= nowNs ? scheduledAtNs : undefined;
}

function acceptedActionsOf(command: Command): CommandAction[] {
  const { actions, outcomes } = explainCommand({ command });
  return outcomes.length > 0 && outcomes.every(({ kind }) => kind === "refused") ? [] : actions;
}

/**
 * Finds the command that asked for a change. Among the commands that touch what changed, only the
 * latest one and those of the last hour count, because an older one would excuse a secret return to
 * the module that it once installed. `seenAtNs` is when the canister was last seen unchanged.
 * `unreadIds` are the veto canisters whose commands could not be listed.
 */
export async function findCommand(
  { connection, options }: Inspector,
  vetoCanisterIds: string[],
  isAskedFor: IsAskedFor,
  seenAtNs: bigint,
): Promise<{ command: Command | undefined; unreadIds: string[] }> {
  const nowNs = await connection.nowNs(options);
  let latestNs = 0n;
  let best: { command: Command; atNs: bigint; isRecent: boolean } | undefined;
  async function search(canisterId: string): Promise<void> {
    const commands = commandsOf(connection.to(canisterId)).list(statusFilter(), options);
    for await (const command of commands) {
      const atNs = ranAtNs(command, nowNs);
      if (atNs === undefined || atNs < seenAtNs - MAX_DELAY_NS) continue;
      const isRecent = atNs >= nowNs - MAX_DELAY_NS;
      const answers = acceptedActionsOf(command).map((action) => isAskedFor(action, isRecent));
      if (answers.some((answer) => answer !== undefined) && atNs > latestNs) latestNs = atNs;
      if (answers.includes(true) && atNs >= (best?.atNs ?? 0n)) best = { command, atNs, isRecent };
    }
  }
  const results = await Promise.all(vetoCanisterIds.map((id) => orFailure(search(id))));
  return {
    command: best && (best.isRecent || best.atNs === latestNs) ? best.command : undefined,
    unreadIds: vetoCanisterIds.filter((_, index) => isKitError(results[index])),
  };
}
