import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { isKitError } from "ic-governance-kit";
import type { Command, CommandEvent } from "ic-governance-kit/icrc137";
import { fileFailure } from "../failure.js";
import { concernsAbout, draftVeto, type Bot } from "./bot.js";
import { reasonFrom } from "./reason.js";

const GRAVE = ["aboutToExecute", "motionRejected", "executed", "unknownStatus"];

/** What the watchdog makes of an event. */
export interface Verdict {
  isAlert: boolean;
  /** Users' scripts read these lines, so their wording stays. */
  headline: string;
  concerns: string[];
  /** The command to draft a veto of, if any. */
  toVeto?: Command;
}

export function judge(bot: Bot, event: CommandEvent): Verdict {
  if (event.kind === "emergencyStop") {
    const { vetoCanisterId, canisterId, status } = event.stop;
    const headline = `ALERT ${vetoCanisterId}: emergency stop of ${canisterId} (${status})`;
    return { isAlert: true, headline, concerns: [] };
  }
  const { kind, command } = event;
  const filed = event.kind === "motionRejected" ? event : command.veto;
  const motion = filed && "motionId" in filed ? `, motion ${filed.motionId}` : "";
  const news = `${command.vetoCanisterId} command ${command.id}: ${kind}${motion}`;
  const concerns = concernsAbout(command, bot).map(({ message }) => message);
  const mayRun = command.status === "pending" || command.status === "unknown";
  const isGrave = GRAVE.includes(kind) || (kind === "new" && mayRun);
  // Someone paid to veto it, so a lost vote is news even if our policy allows the command.
  const isQuiet = concerns.length === 0 && kind !== "motionRejected";
  if (isQuiet || !isGrave) return { isAlert: false, headline: `ok    ${news}`, concerns: [] };
  const toVeto = kind === "new" && !command.veto ? command : undefined;
  return { isAlert: true, headline: `ALERT ${news}`, concerns, toVeto };
}

export async function saveDraft(
  bot: Bot,
  command: Command,
): Promise<{ path: string | undefined; line: string }> {
  const { id, vetoCanisterId: canisterId } = command;
  const path = join(bot.config.stateDir, `draft-${canisterId}-${id}.md`);
  try {
    const { title, summary } = await draftVeto(
      bot,
      command,
      reasonFrom(concernsAbout(command, bot)),
    );
    await mkdir(bot.config.stateDir, { recursive: true })
      .then(() => writeFile(path, `# ${title}\n\n${summary}\n`))
      .catch((error: unknown) => Promise.reject(fileFailure("write", path, error)));
    return { path, line: `  Drafted a veto in ${path}` };
  } catch (error) {
    // The alert is out, and a filing writes the motion anew, so the watch goes on.
    if (!isKitError(error) || error.code === "ABORTED") throw error;
    return { path: undefined, line: `  Could not draft a veto: ${error.message}` };
  }
}
