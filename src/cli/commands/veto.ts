import { join } from "node:path";
import { isKitError } from "ic-governance-kit";
import { isAdopted, type MotionCouncil } from "ic-governance-kit/governance";
import { ICP_LEDGER_CANISTER_ID } from "ic-governance-kit/icp";
import {
  fileVeto,
  ICDEVS_VETO_CANISTER_ID,
  VetoCanister,
  type FileVetoParameters,
  type VetoCosts,
  type VetoPlan,
  type VetoProgress,
  type VetoProposal,
  type VetoReceipt,
} from "ic-governance-kit/icrc137";
import { createFileStore } from "ic-governance-kit/node";
import { readFrom, typedAs, type CliCommand, type Run } from "../command.js";
import { Failure, interruptedCode, toFailure, usageError } from "../failure.js";
import { FLAGS, NETWORK_FLAGS } from "../flags.js";
import { governanceOf } from "../network.js";
import { concernsAbout, draftVeto, isFromFlags, startBot, type Bot } from "../watchdog/bot.js";
import { takeLock, type Lock } from "../watchdog/lock.js";
import { reasonFrom } from "../watchdog/reason.js";
import { quotedBlock, table, time, tokens } from "../words.js";

type Filing = FileVetoParameters<string>;

const STEPS: Partial<Record<VetoProgress["step"], string>> = {
  makingMotion: "Making the motion…",
  approvingFee: "Approving the fee…",
  requestingVeto: "Requesting the veto…",
};

async function propose(run: Run, bot: Bot, veto: VetoCanister): Promise<VetoProposal> {
  const { operands, flags, output, signal } = run;
  const [, commandId = ""] = operands;
  output.progress("Reading the command…");
  const command = await veto.getCommand({ commandId, signal });
  if (!command) {
    throw new Failure(
      `${veto.canisterId} has no command ${commandId}. Check the id and the network.`,
    );
  }
  const reason = flags.reason ?? reasonFrom(concernsAbout(command, bot));
  if (reason === "") throw new Failure("This command raises no alert. Give a --reason to veto it.");
  return draftVeto(bot, command, reason);
}

/** Finds wrong usage before anything is read. */
function checkFilingFlags({ flags }: Run): void {
  const signer = flags.yes || flags.json ? (["neuron", "identity"] as const) : [];
  const missing = [...signer, "reason" as const].filter((name) => !(name in flags));
  if (missing.length === 0) return;
  const names = missing.map((name) => `--${name} ${FLAGS[name][0]}`).join(", ");
  throw usageError(`Add ${names}, or else give the --config FILE of your watchdog.`);
}

/** What is missing before a veto can be filed, as a sentence. */
function missingSigner({ flags }: Run, { config, proceed }: Bot): string | undefined {
  const missing = [
    ...((flags.neuron ?? config.filing?.neuronId) ? [] : ["--neuron ID"]),
    ...((flags.identity ?? config.filing?.pemPath ?? proceed) ? [] : ["--identity FILE"]),
  ];
  const orFile = flags.config ? `, or complete the \`filing\` section of ${flags.config}` : "";
  return missing.length > 0
    ? `To see the costs and file the veto, add ${missing.join(" and ")}${orFile}.`
    : undefined;
}

/** The admin can raise the fee at any time, so --yes pays none unless a cap is given. */
function feeCapOf(run: Run, { config }: Bot): Filing["maxVetoFee"] {
  const { "max-fee": amount, "fee-ledger": ledgerId = ICP_LEDGER_CANISTER_ID, yes } = run.flags;
  if (amount === undefined && "fee-ledger" in run.flags) {
    throw usageError("--fee-ledger names the token of --max-fee. Give that too.");
  }
  if (amount === undefined && config.filing) return config.filing.maxVetoFee;
  typedAs(run, { maxVetoFee: "--max-fee", "maxVetoFee.ledgerId": "--fee-ledger" });
  return amount === undefined && !yes ? undefined : { amount: amount ?? 0, ledgerId };
}

async function prepare(
  run: Run,
  bot: Bot,
  subject: Pick<Filing, "veto" | "maxVetoFee"> & { proposal: VetoProposal },
): Promise<Filing> {
  const { flags, output, signal } = run;
  const { filing } = bot.config;
  const governance: MotionCouncil<string> = await governanceOf(run, bot.agent);
  if (flags.neuron) typedAs(run, { neuronId: "--neuron" });
  const neuronId = flags.neuron ?? filing?.neuronId ?? "";
  const choice = { motionId: flags.motion, allowSecondMotion: flags["new-motion"] };
  output.progress("Checking the costs…");
  const maxRejectCostE8s = filing?.maxRejectCostE8s;
  return { ...subject, governance, neuronId, maxRejectCostE8s, ...choice, signal };
}

/** The library's own message asks for a parameter, which here is a file. */
function unfinished(error: unknown, path: string, run: Run): unknown {
  if (!isKitError(error, "VETO_INCOMPLETE") && !isKitError(error, "OUTCOME_UNKNOWN")) return error;
  const { progress } = error.details as { progress?: VetoProgress };
  if (!progress) return error;
  const motion = progress.motionId === undefined ? "" : `, with motion ${progress.motionId}`;
  const message = `The filing stopped at step ${progress.step}${motion}. Run the same command again: it goes on from ${path}, and pays nothing twice.`;
  if (run.signal.aborted)
    return new Failure(`Interrupted. ${message}`, interruptedCode(run.signal));
  return new Failure(`${message} Cause: ${toFailure(error.cause, run.origins).message}`);
}

async function file(run: Run, filing: Filing, stateDir: string, lock: Lock): Promise<VetoReceipt> {
  const { vetoCanisterId, commandId } = filing.proposal;
  const path = join(stateDir, `filing-${vetoCanisterId}-${commandId}.json`);
  readFrom(run, { progress: path });
  const store = createFileStore<VetoProgress>({ path });
  const progress = await store.load();
  if (/^\d+$/.test(progress?.inFlightUntilNs ?? "")) {
    const until = time(BigInt(progress?.inFlightUntilNs ?? 0));
    run.output.progress(`Waiting for the last run's request, at most until ${until}…`);
  }
  async function onProgress(record: VetoProgress): Promise<void> {
    await lock.confirm();
    await store.save(record);
    run.output.progress(STEPS[record.step] ?? "Filing…");
  }
  try {
    return await fileVeto({ ...filing, dryRun: false, progress, onProgress });
  } catch (error) {
    throw unfinished(error, path, run);
  }
}

/** What --yes would publish, where, and in whose name. */
async function previewLines(
  bot: Bot,
  { title, summary }: VetoProposal,
  { filing, motionId }: { filing?: Filing; motionId?: bigint | undefined },
): Promise<string[]> {
  const facts = table({
    Network: bot.networkLabel,
    Governance: filing?.governance.canisterId,
    Neuron: filing?.neuronId,
    "Signed by": filing && (await bot.agent.getPrincipal()).toText(),
  });
  if (motionId !== undefined) {
    return [...facts, "", `No motion is published: the veto is filed with motion ${motionId}.`, ""];
  }
  // The summary starts with the motion text.
  const motion = quotedBlock(`# ${title}\n\n${summary}`);
  return [...facts, "", "This motion is published in the neuron's name:", ...motion, ""];
}

/** Without a cap in a file or a flag, the line names the fee that was just shown. */
function howToConfirm({ costs: { vetoFee } }: VetoPlan, { maxVetoFee }: Filing): string {
  if (!vetoFee || maxVetoFee !== undefined) return "--yes";
  const ledger =
    vetoFee.ledgerId === ICP_LEDGER_CANISTER_ID ? "" : ` --fee-ledger ${vetoFee.ledgerId}`;
  return `--max-fee ${vetoFee.amount}${ledger} --yes`;
}

function outcomeOf(result: VetoPlan | VetoReceipt, filing: Filing): string {
  if (result.kind === "dryRun") {
    return `Nothing was sent. Add ${howToConfirm(result, filing)} to file the veto.`;
  }
  const { motionId, motionStatus, commandStatus } = result;
  if (motionStatus === "open" && commandStatus === "pending") {
    return `The veto is on file. Ask people to vote yes on motion ${motionId}.`;
  }
  const vote = motionStatus && isAdopted(motionStatus) ? "adopted" : motionStatus;
  return `The veto was filed earlier. Motion ${motionId}: ${vote ?? "unknown"}. The command: ${commandStatus ?? "unknown"}.`;
}

/** Users' scripts read these lines, so their wording stays. */
function costLines(result: VetoPlan | VetoReceipt): string[] {
  const { rejectCostE8s, vetoFee } = result.costs;
  const unpaid = result.kind === "filed" && result.progress.allowance ? "paid earlier" : "none";
  return [
    `Lost if the motion is rejected: ${rejectCostE8s ?? "unknown"} e8s`,
    `Veto fee: ${vetoFee ? `${vetoFee.total} on ledger ${vetoFee.ledgerId}` : unpaid}`,
    ...result.warnings.map(({ message }) => `Warning: ${message}`),
  ];
}

/** The admin chooses the fee's token, its symbol and its decimals, so only ICP is named. */
function inWholeTokens({ rejectCostE8s, vetoFee }: VetoCosts, { flags }: Run): string {
  const stake = rejectCostE8s === undefined ? "an unknown amount of" : tokens(rejectCostE8s);
  const isIcp = vetoFee?.ledgerId === ICP_LEDGER_CANISTER_ID;
  const fee = isIcp ? `a fee of ${tokens(vetoFee.total)} ICP` : "the veto fee above";
  return `${stake} ${flags.sns ? "SNS tokens" : "ICP"} at stake${vetoFee ? `, and ${fee}` : ""}.`;
}

export const veto: CliCommand = {
  summary: "Show the motion and the costs of a veto, and with --yes file it",
  operands: "CANISTER COMMAND_ID",
  flags: [
    ...(["neuron", "reason", "max-fee", "fee-ledger", "yes", "motion", "new-motion"] as const),
    ...(["config", "state-dir", ...NETWORK_FLAGS] as const),
  ],
  details: `Give --neuron, --identity and --reason. With no flag for a neuron, a network or a configuration,
it runs on the simulator.

Or give the configuration of watch, with the neuron, its key and the most that you will pay:

  "filing": {
    "pemPath": "hotkey.pem",
    "neuronId": "YOUR NEURON ID",
    "maxVetoFee": { "amount": "100000000", "ledgerId": "${ICP_LEDGER_CANISTER_ID}" },
    "maxRejectCostE8s": { "amount": "2500000000", "ledgerId": "${ICP_LEDGER_CANISTER_ID}" }
  }

After a failure or Ctrl-C, run the same command again: it goes on, and pays nothing twice.`,
  examples: [
    `veto ${ICDEVS_VETO_CANISTER_ID} 7 --neuron 1001 --identity hotkey.pem --reason "No source."`,
    `veto ${ICDEVS_VETO_CANISTER_ID} 7 --config watchdog.json`,
    `veto ${ICDEVS_VETO_CANISTER_ID} 7 --config watchdog.json --reason "No source." --yes`,
  ],
  async run(run) {
    const { operands, flags, output } = run;
    const names = { canisterId: "CANISTER", canisters: "CANISTER", commandId: "COMMAND_ID" };
    typedAs(run, { ...names, reason: "--reason", motionId: "--motion" });
    if (isFromFlags(flags)) checkFilingFlags(run);
    const bot = await startBot(run, operands[0]);
    const client = VetoCanister.create({ agent: bot.agent, canisterId: bot.vetoId ?? "" });
    const stateDir = flags["state-dir"] ?? bot.config.stateDir;
    const [missing, maxVetoFee] = [missingSigner(run, bot), feeCapOf(run, bot)];
    // A script must not take a preview without costs for the result of a dry run.
    if (missing && (flags.yes || flags.json)) throw new Failure(missing);
    // One lock for all commands: their filings would spend each other's allowance.
    const lock = flags.yes && (await takeLock(stateDir, "filing"));
    try {
      const proposal = await propose(run, bot, client);
      if (missing) {
        const preview = await previewLines(bot, proposal, {});
        return await output.lines([...preview, `Nothing was sent. ${missing}`]);
      }
      const filing = await prepare(run, bot, { veto: client, proposal, maxVetoFee });
      const result = lock
        ? await file(run, filing, stateDir, lock)
        : await fileVeto({ ...filing, dryRun: true });
      const preview = lock
        ? []
        : ["", ...(await previewLines(bot, proposal, { ...result, filing }))];
      const { title, summary, motionText } = proposal;
      await output.result({ ...result, motion: { title, summary, motionText } }, [
        ...costLines(result),
        ...preview,
        outcomeOf(result, filing),
      ]);
      await output.hint(inWholeTokens(result.costs, run));
    } finally {
      await lock?.release();
    }
  },
};
