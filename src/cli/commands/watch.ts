import {
  ICDEVS_LIFELINE_CANISTER_ID,
  ICDEVS_ORCHESTRATOR_CANISTER_ID,
  ICDEVS_VETO_CANISTER_ID,
} from "ic-governance-kit/icrc137";
import type { CliCommand, Run } from "../command.js";
import { EXIT, Failure, toFailure } from "../failure.js";
import { NETWORK_FLAGS } from "../flags.js";
import { ON_SIMULATOR, startBot, type Bot } from "../watchdog/bot.js";
import { follow } from "../watchdog/follow.js";
import { Outbox, outboxPathIn, readUnsent } from "../watchdog/outbox.js";
import { Reporter } from "../watchdog/reporter.js";
import { ping, toWebhook, type Webhook } from "../watchdog/webhook.js";

const VARIABLES = {
  webhook: "IC_GOVERNANCE_KIT_WEBHOOK_URL",
  heartbeat: "IC_GOVERNANCE_KIT_HEARTBEAT_URL",
};

function urlOf(
  name: keyof typeof VARIABLES,
  { flags, env }: Run,
  { config }: Bot,
): Webhook | undefined {
  const [flag, variable, inFile] = [flags[name], env[VARIABLES[name]], config[`${name}Url`]];
  if (flag) return toWebhook(flag, `--${name}`, EXIT.usage);
  // A deployment that lost its --config must not send simulated alerts to its people.
  if (flags.config === undefined) return undefined;
  if (variable) return toWebhook(variable, VARIABLES[name]);
  return inFile ? toWebhook(inFile, `In ${flags.config}, ${name}Url`) : undefined;
}

async function openOutbox(run: Run, bot: Bot): Promise<Outbox | undefined> {
  const { output } = run;
  const { stateDir } = bot.config;
  const webhook = urlOf("webhook", run, bot);
  if (webhook) return Outbox.open(webhook, stateDir, output);
  if ((await readUnsent(stateDir)).length > 0) {
    await output.warn(
      `Warning: ${outboxPathIn(stateDir)} has alerts to post, and no webhook is set.`,
    );
  }
  if (bot.config.hasMisnamedWebhook) {
    await output.warn(
      'Warning: NO ALERT IS POSTED, and no heartbeat is sent. Name the key "webhookUrl".',
    );
  } else await output.hint("No webhook is set, so alerts are only printed.");
  return undefined;
}

async function watchAndPost(run: Run): Promise<void> {
  const bot = await startBot(run);
  const heartbeat = urlOf("heartbeat", run, bot);
  const outbox = await openOutbox(run, bot);
  async function onHealthy(): Promise<void> {
    // A watchdog whose alerts reach nobody must look dead to the dead man's switch.
    if (!heartbeat || (outbox ? outbox.isFailing : bot.config.hasMisnamedWebhook)) return;
    const refusal = await ping(heartbeat, run.signal);
    if (!refusal || run.signal.aborted) return;
    await run.output.warn(`Will try again: the heartbeat failed (${refusal.reason}).`);
  }
  try {
    if (bot.proceed) await outbox?.add([ON_SIMULATOR]);
    await follow({ run, bot, reporter: new Reporter(run, bot, outbox), onHealthy });
    if (bot.proceed) await onHealthy();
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
  flags: ["config", "webhook", "heartbeat", ...NETWORK_FLAGS, "all-events"],
  details: `It also alerts when a controller or a module changes with no command, when fees or windows change,
and when it cannot read. It pays nothing, and needs no key.

"audit CANISTER --write-config FILE" writes a configuration for any dapp. This one is for the ICDevs
veto canister and its lifeline, which upgrade each other:

  {
    "network": "ic",
    "vetoCanisterIds": ["${ICDEVS_VETO_CANISTER_ID}", "${ICDEVS_LIFELINE_CANISTER_ID}"],
    "trustedCanisterIds": ["${ICDEVS_ORCHESTRATOR_CANISTER_ID}"],
    "allowedInstalls": [],
    "stateDir": "state"
  }

To post alerts to Slack or Discord, add "webhookUrl", or set ${VARIABLES.webhook}.
For a dead man's switch, add "heartbeatUrl", or set ${VARIABLES.heartbeat}.
"watch file CANISTER COMMAND_ID" is the same as "veto CANISTER COMMAND_ID": see veto --help.`,
  examples: ["watch --config watchdog.json", "watch --config watchdog.json --json", "watch"],
  async run(run) {
    await watchAndPost(run).catch((error: unknown) => {
      // A signal is how a watch is meant to end.
      if (!run.signal.aborted || error instanceof Failure) throw error;
    });
  },
};
