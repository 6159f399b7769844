// What the reader of an alert can do about a command, and by when.
import { resolve } from "node:path";
import type { Command } from "ic-governance-kit/icrc137";
import type { Run } from "../command.js";
import { commandLine } from "../shell.js";
import { time, timeFromNow } from "../words.js";
import type { Bot } from "./bot.js";

/** The line works from any folder of the watchdog's machine. */
function vetoLine({ flags }: Run, { vetoCanisterId, id }: Command): string {
  const [config, identity] = [flags.config, flags.identity].map((path) => path && resolve(path));
  const { network, host, sns } = flags;
  const given = Object.entries({ config, network, host, identity, sns }).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, value],
  );
  return commandLine(["veto", vetoCanisterId, `${id}`, ...given]);
}

/** Says when the command runs. There are no lines for a command that has ended. */
export function deadlineLines(bot: Bot, command: Command, isVoteLost: boolean): string[] {
  const { status, scheduledAtNs, veto, unreadPaths } = command;
  if (status !== "pending" && status !== "unknown") return [];
  if (unreadPaths?.includes("*")) return ["  When it runs cannot be read. File a veto at once."];
  const due = `${time(scheduledAtNs)} (${timeFromNow(scheduledAtNs - bot.nowNs())})`;
  if (!veto) {
    return [
      `  It runs at ${due}. File a veto before then.`,
      "  The command may not wait for the vote, which can take days, so file as early as you can.",
    ];
  }
  const motion = veto.kind === "filed" ? `motion ${veto.motionId}` : "its veto's motion";
  return [`  It runs at ${due}${isVoteLost ? "" : `, unless ${motion} is adopted`}.`];
}

/** Says how to file a veto. There are no lines if none can be filed any more. */
export function filingLines(run: Run, command: Command): string[] {
  const canBeVetoed = !command.veto && ["pending", "unknown"].includes(command.status);
  return canBeVetoed ? [`  To file it, run: ${vetoLine(run, command)}`] : [];
}
