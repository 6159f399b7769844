// The loops of a watch: of commands, of who controls the canisters, and of its own health.
import { setMaxListeners } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isKitError } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import {
  VetoCanister,
  watchCommands,
  watchControl,
  type CommandCursor,
  type ControlCursor,
} from "ic-governance-kit/icrc137";
import { createFileStore } from "ic-governance-kit/node";
import { readFrom, type Run } from "../command.js";
import { toFailure } from "../failure.js";
import { governanceOf } from "../network.js";
import type { Bot } from "./bot.js";
import { Health } from "./health.js";
import type { Reporter } from "./reporter.js";

const DEFAULT_POLL_MS = 30_000;
const PASSING = ["NETWORK_ERROR", "RATE_LIMITED", "TIMEOUT", "REQUEST_REFUSED", "CANISTER_STOPPED"];

export interface Watch {
  run: Run;
  bot: Bot;
  reporter: Reporter;
  /** Called after each poll in which everything was read. */
  onHealthy: () => Promise<void>;
}

type Loop = (watch: Watch, health: Health, stop: AbortController) => Promise<void>;

function clientsOf({ agent, config }: Bot): VetoCanister[] {
  return config.vetoCanisterIds.map((canisterId) => VetoCanister.create({ agent, canisterId }));
}

/** The look-up of an SNS comes before the first poll, and must ride out an outage as the polls do. */
async function waitForSns(
  { run, bot }: Pick<Watch, "run" | "bot">,
  health: Health,
  signal: AbortSignal,
): ReturnType<typeof governanceOf> {
  for (;;) {
    try {
      return await governanceOf({ ...run, signal }, bot.agent);
    } catch (error) {
      if (!isKitError(error) || !PASSING.includes(error.code)) throw error;
      health.notePoll("commands", [error]);
      await run.output.warn(`Will try again: ${error.message}`);
      await sleep(bot.config.pollIntervalMs ?? DEFAULT_POLL_MS, undefined, { signal });
    }
  }
}

const followCommands: Loop = async ({ run, bot, reporter }, health, { signal }) => {
  const { agent, config } = bot;
  const path = join(config.stateDir, "cursor.json");
  readFrom(run, { cursor: path });
  const store = createFileStore<CommandCursor>({ path });
  const sns = run.flags.sns === undefined ? [] : [await waitForSns({ run, bot }, health, signal)];
  const events = watchCommands({
    veto: clientsOf(bot),
    governance: [NnsGovernance.create({ agent }), ...sns],
    cursor: await store.load(),
    // One lying node could otherwise hide a command, or move the cursor past it.
    certified: true,
    pollIntervalMs: config.pollIntervalMs,
    onError: (error) => void run.output.warn(`Will try again: ${error.message}`),
    onPoll: (errors) => health.notePoll("commands", errors),
    signal,
  });
  await run.output.hint(`Watching ${config.vetoCanisterIds.join(", ")}. Ctrl-C stops.`);
  for await (const event of events) {
    await reporter.command(event);
    await store.save(event.cursor);
    if (bot.proceed?.(event)) return;
  }
};

function followControl({ isOnce }: { isOnce: boolean }): Loop {
  return async ({ run, bot, reporter }, health, stop) => {
    const { stateDir, guardedCanisterIds, pollIntervalMs } = bot.config;
    const path = join(stateDir, "control.json");
    const store = createFileStore<ControlCursor>({ path });
    try {
      for await (const event of watchControl({
        veto: clientsOf(bot),
        canisterIds: guardedCanisterIds,
        cursor: await store.load(),
        pollIntervalMs,
        onPoll(errors) {
          if (isOnce) return stop.abort();
          health.notePoll("control", errors);
          // In an outage of the network, the other loop has printed the same error.
          const [error] = health.canReadCommands ? errors : [];
          if (error) void run.output.warn(`Will try again: ${error.message}`);
        },
        signal: stop.signal,
      })) {
        await reporter.control(event);
        await store.save(event.cursor);
      }
    } catch (error) {
      if (isKitError(error, "ABORTED")) return;
      throw toFailure(error, { ...run.origins, cursor: { name: path, isTyped: false } });
    }
  };
}

const followHealth: Loop = async ({ reporter, onHealthy }, health, { signal }) => {
  for await (const event of health.changes(signal, onHealthy)) await reporter.health(event);
};

/** Runs loops until the first of them ends, and ends as that one did. */
async function runTogether(watch: Watch, loops: Loop[]): Promise<void> {
  const { signal, config } = watch.bot;
  const health = new Health(config.pollIntervalMs ?? DEFAULT_POLL_MS);
  const stop = new AbortController();
  // Each read that is under way listens to the signal, and Node would take eleven for a leak.
  setMaxListeners(0, stop.signal);
  const abort = (): void => stop.abort();
  if (signal.aborted) abort();
  signal.addEventListener("abort", abort);
  const running = loops.map((loop) => loop(watch, health, stop));
  try {
    await Promise.race(running);
  } finally {
    abort();
    await Promise.allSettled(running);
    signal.removeEventListener("abort", abort);
  }
}

export async function follow(watch: Watch): Promise<void> {
  const lookOnce = (): Promise<void> => runTogether(watch, [followControl({ isOnce: true })]);
  if (watch.bot.proceed) {
    // The simulator's story is told in order.
    await lookOnce();
    await runTogether(watch, [followCommands]);
    return lookOnce();
  }
  try {
    await runTogether(watch, [followCommands, followControl({ isOnce: false }), followHealth]);
  } catch (error) {
    // A veto canister whose commands can no longer be read may have been given another module.
    if (isKitError(error) && error.canisterId) await lookOnce().catch(() => undefined);
    throw error;
  }
}
