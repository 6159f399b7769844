import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { isKitError, printable, type Agent } from "ic-governance-kit";
import { isAdopted, NnsGovernance } from "ic-governance-kit/governance";
import {
  buildVetoProposal,
  fileVeto,
  reviewCommand,
  VetoCanister,
  watchCommands,
  type Command,
  type CommandCursor,
  type CommandEvent,
  type VetoPlan,
  type VetoProgress,
  type VetoReceipt,
} from "ic-governance-kit/icrc137";
import { createFileStore } from "ic-governance-kit/node";
import type { Config } from "./config.js";

export interface Bot {
  agent: Agent;
  config: Omit<Config, "network">;
  /** Where alerts go. It is awaited before the cursor moves on, so none is lost. */
  report(line: string): void | Promise<void>;
  signal?: AbortSignal;
}

function concernsAbout(command: Command, { config }: Bot): string[] {
  return reviewCommand({ command, policy: config }).map(({ message }) => message);
}

function draftVeto(bot: Bot, veto: VetoCanister, commandId: bigint, reason: string) {
  const { signal, config } = bot;
  const { trustedCanisterIds } = config;
  return buildVetoProposal({ veto, commandId, reason, trustedCanisterIds, signal });
}

/** A batch can raise any number of concerns, and the motion lists the details anyway. */
function reasonFrom(concerns: string[]): string {
  return concerns.slice(0, 5).join("\n\n");
}

async function saveDraft(bot: Bot, command: Command, concerns: string[]): Promise<void> {
  const { id, vetoCanisterId: canisterId } = command;
  const veto = VetoCanister.create({ agent: bot.agent, canisterId });
  const path = join(bot.config.stateDir, `draft-${canisterId}-${id}.md`);
  try {
    const { title, summary } = await draftVeto(bot, veto, id, reasonFrom(concerns));
    await mkdir(bot.config.stateDir, { recursive: true });
    await writeFile(path, `# ${title}\n\n${summary}\n`);
    await bot.report(`  Drafted a veto in ${path}`);
  } catch (error) {
    // The alert is out, and `file` writes the motion anew, so the watch goes on.
    if (!isKitError(error) || error.code === "ABORTED") throw error;
    await bot.report(`  Could not draft a veto: ${error.message}`);
  }
  await bot.report(`  To file it, run the watchdog with: file ${canisterId} ${id}`);
}

async function handle(bot: Bot, event: CommandEvent): Promise<void> {
  if (event.kind === "emergencyStop") {
    const { vetoCanisterId, canisterId, status } = event.stop;
    return bot.report(`ALERT ${vetoCanisterId}: emergency stop of ${canisterId} (${status})`);
  }
  const { kind, command } = event;
  const name = `${command.vetoCanisterId} command ${command.id}`;
  const filed = event.kind === "motionRejected" ? event : command.veto;
  const motion = filed && "motionId" in filed ? `, motion ${filed.motionId}` : "";
  const concerns = concernsAbout(command, bot);
  const mayRun = command.status === "pending" || command.status === "unknown";
  const isAlert =
    ["aboutToExecute", "motionRejected", "executed", "unknownStatus"].includes(kind) ||
    (kind === "new" && mayRun);
  // Someone paid to veto it, so a lost vote is news even if our policy allows the command.
  const isQuiet = concerns.length === 0 && kind !== "motionRejected";
  if (isQuiet || !isAlert) return bot.report(`ok    ${name}: ${kind}${motion}`);
  await bot.report(`ALERT ${name}: ${kind}${motion}`);
  for (const concern of concerns) await bot.report(`  ${printable(concern)}`);
  if (kind === "new" && !command.veto) await saveDraft(bot, command, concerns);
}

/** Alerts and drafts, and never pays. It yields each event once that is handled and saved. */
export async function* watch(bot: Bot): AsyncGenerator<CommandEvent> {
  const { agent, config, signal } = bot;
  const store = createFileStore<CommandCursor>({ path: join(config.stateDir, "cursor.json") });
  const events = watchCommands({
    veto: config.vetoCanisterIds.map((canisterId) => VetoCanister.create({ agent, canisterId })),
    governance: NnsGovernance.create({ agent }),
    cursor: await store.load(),
    // One lying node could otherwise hide a command, or move the cursor past it.
    certified: true,
    pollIntervalMs: config.pollIntervalMs,
    onError: (error) => console.error(`Will try again: ${error.message}`),
    signal,
  });
  for await (const event of events) {
    await handle(bot, event);
    await store.save(event.cursor);
    yield event;
  }
}

export interface FileOrder {
  canisterId: string;
  commandId: string;
  reason: string | undefined;
  motionId: string | undefined;
  allowSecondMotion?: boolean;
  /** Without this it only shows the costs. */
  isConfirmed: boolean;
}

/** Files one veto. Run it again after a crash, and it goes on where it stopped. */
export async function file(bot: Bot, order: FileOrder): Promise<bigint | undefined> {
  const { agent, config, signal } = bot;
  if (!config.filing) throw new Error("The configuration has no `filing` section.");
  const veto = VetoCanister.create({ agent, canisterId: order.canisterId });
  const command = await veto.getCommand({ commandId: order.commandId, signal });
  if (!command) throw new Error(`${veto.canisterId} has no command ${order.commandId}.`);
  const reason = order.reason ?? reasonFrom(concernsAbout(command, bot));
  if (reason === "") throw new Error("This command raises no alert. Give a --reason to veto it.");

  const { neuronId, maxVetoFee, maxRejectCostE8s } = config.filing;
  const proposal = await draftVeto(bot, veto, command.id, reason);
  const governance = NnsGovernance.create({ agent });
  const { motionId, allowSecondMotion } = order;
  const limits = { maxVetoFee, maxRejectCostE8s, motionId, allowSecondMotion, signal };
  const path = join(config.stateDir, `filing-${veto.canisterId}-${command.id}.json`);
  const store = createFileStore<VetoProgress>({ path });
  const mode = order.isConfirmed
    ? { progress: await store.load(), onProgress: (progress: VetoProgress) => store.save(progress) }
    : { dryRun: true };
  const result = await fileVeto({ veto, governance, neuronId, proposal, ...limits, ...mode });

  const { rejectCostE8s, vetoFee } = result.costs;
  await bot.report(`Lost if the motion is rejected: ${rejectCostE8s ?? "unknown"} e8s`);
  const unpaid = result.kind === "filed" && result.progress.allowance ? "paid earlier" : "none";
  await bot.report(
    `Veto fee: ${vetoFee ? `${vetoFee.total} on ledger ${vetoFee.ledgerId}` : unpaid}`,
  );
  for (const { message } of result.warnings) await bot.report(`Warning: ${message}`);
  await bot.report(outcomeOf(result));
  return result.kind === "filed" ? result.motionId : undefined;
}

function outcomeOf(result: VetoPlan | VetoReceipt): string {
  if (result.kind === "dryRun") return "Nothing was sent. Add --yes to file the veto.";
  const { motionId, motionStatus, commandStatus } = result;
  if (motionStatus === "open" && commandStatus === "pending") {
    return `The veto is on file. Ask people to vote yes on motion ${motionId}.`;
  }
  const vote = motionStatus && isAdopted(motionStatus) ? "adopted" : motionStatus;
  return `The veto was filed earlier. Motion ${motionId}: ${vote ?? "unknown"}. The command: ${commandStatus ?? "unknown"}.`;
}
