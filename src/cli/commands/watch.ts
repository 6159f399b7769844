import { join } from "node:path";
import { NnsGovernance } from "ic-governance-kit/governance";
import {
  ICDEVS_ORCHESTRATOR_CANISTER_ID,
  ICDEVS_VETO_CANISTER_ID,
  VetoCanister,
  watchCommands,
  type CommandCursor,
  type CommandEvent,
} from "ic-governance-kit/icrc137";
import { createFileStore } from "ic-governance-kit/node";
import { readFrom, type CliCommand, type Run } from "../command.js";
import { EXIT, Failure, toFailure } from "../failure.js";
import { NETWORK_FLAGS } from "../flags.js";
import { governanceOf } from "../network.js";
import { ON_SIMULATOR, startBot, type Bot } from "../watchdog/bot.js";
import { judge, saveDraft } from "../watchdog/events.js";
import { Outbox, outboxPathIn, readUnsent } from "../watchdog/outbox.js";
import { toWebhook, type Webhook } from "../watchdog/webhook.js";

const VARIABLE = "IC_GOVERNANCE_KIT_WEBHOOK_URL";
/** A batch with thousands of concerns must not hold up the alerts after it. */
const CONCERNS_POSTED = 5;

function webhookOf({ flags, env }: Run, { config }: Bot): Webhook | undefined {
  if (flags.webhook) return toWebhook(flags.webhook, "--webhook", EXIT.usage);
  // A deployment that lost its --config must not send simulated alerts to its people.
  if (flags.config === undefined) return undefined;
  if (env[VARIABLE]) return toWebhook(env[VARIABLE], VARIABLE);
  return config.webhookUrl
    ? toWebhook(config.webhookUrl, `In ${flags.config}, webhookUrl`)
    : undefined;
}

async function openOutbox(run: Run, bot: Bot): Promise<Outbox | undefined> {
  const { output } = run;
  const { stateDir } = bot.config;
  const webhook = webhookOf(run, bot);
  if (webhook) return Outbox.open(webhook, stateDir, output);
  if ((await readUnsent(stateDir)).length > 0) {
    await output.warn(
      `Warning: ${outboxPathIn(stateDir)} has alerts to post, and no webhook is set.`,
    );
  }
  return undefined;
}

async function report(
  run: Run,
  bot: Bot,
  event: CommandEvent,
  outbox: Outbox | undefined,
): Promise<void> {
  const { flags, output } = run;
  const { isAlert, headline, concerns, toVeto } = judge(bot, event);
  const lines = [headline, ...concerns.map((concern) => `  ${concern}`)];
  // Drafting takes certified reads, for which a person's alert does not wait.
  if (!flags.json) await output.lines(lines);
  const draft = toVeto && (await saveDraft(bot, toVeto, concerns));
  const change = Object.fromEntries(Object.entries(event).filter(([key]) => key !== "cursor"));
  await output.result({ ...change, isAlert, concerns, draftPath: draft?.path }, draft?.lines ?? []);
  if (output.isClosed) {
    throw new Failure(
      "Nothing reads the output any more. Start the watch again, and it goes on from the event that it could not print.",
    );
  }
  if (!isAlert) return;
  const more = concerns.length - CONCERNS_POSTED;
  await outbox?.add([
    ...lines.slice(0, 1 + CONCERNS_POSTED),
    ...(more > 0 ? [`  And ${more} more, in the watchdog's output.`] : []),
    ...(draft?.lines ?? []),
  ]);
}

async function follow(run: Run, bot: Bot, outbox: Outbox | undefined): Promise<void> {
  const { agent, config, signal } = bot;
  const path = join(config.stateDir, "cursor.json");
  readFrom(run, { cursor: path });
  const store = createFileStore<CommandCursor>({ path });
  const sns = run.flags.sns === undefined ? [] : [await governanceOf(run, agent)];
  const events = watchCommands({
    veto: config.vetoCanisterIds.map((canisterId) => VetoCanister.create({ agent, canisterId })),
    governance: [NnsGovernance.create({ agent }), ...sns],
    cursor: await store.load(),
    // One lying node could otherwise hide a command, or move the cursor past it.
    certified: true,
    pollIntervalMs: config.pollIntervalMs,
    onError: (error) => void run.output.warn(`Will try again: ${error.message}`),
    signal,
  });
  await run.output.hint(`Watching ${config.vetoCanisterIds.join(", ")}. Ctrl-C stops.`);
  for await (const event of events) {
    await report(run, bot, event, outbox);
    await store.save(event.cursor);
    if (bot.proceed?.(event)) return;
  }
}

async function watchAndPost(run: Run): Promise<void> {
  const bot = await startBot(run);
  const outbox = await openOutbox(run, bot);
  try {
    if (bot.proceed) await outbox?.add([ON_SIMULATOR]);
    await follow(run, bot, outbox);
  } catch (error) {
    // Those who read only the chat would take silence for safety.
    const ending = `ALERT The watch has ended: ${toFailure(error, run.origins).message}`;
    if (!run.signal.aborted) await outbox?.addOnce(ending).catch(() => undefined);
    throw error;
  } finally {
    await outbox?.close(run.signal);
  }
}

export const watch: CliCommand = {
  summary:
    "Watch veto canisters, alert on commands that your policy does not allow, and draft vetoes",
  operands: "",
  flags: ["config", "webhook", ...NETWORK_FLAGS],
  details: `It pays nothing, and needs no key. A configuration to start from:

  {
    "network": "ic",
    "vetoCanisterIds": ["${ICDEVS_VETO_CANISTER_ID}"],
    "trustedCanisterIds": ["${ICDEVS_ORCHESTRATOR_CANISTER_ID}"],
    "allowedInstalls": [],
    "stateDir": "state"
  }

To post alerts to Slack or Discord, add "webhookUrl", or set ${VARIABLE}.
"watch file CANISTER COMMAND_ID" is the same as "veto CANISTER COMMAND_ID": see veto --help.`,
  examples: ["watch --config watchdog.json", "watch --config watchdog.json --json", "watch"],
  async run(run) {
    await watchAndPost(run).catch((error: unknown) => {
      // A signal is how a watch is meant to end.
      if (!run.signal.aborted || error instanceof Failure) throw error;
    });
  },
};
