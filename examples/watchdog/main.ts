import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { connectNetwork, isKitError, printable } from "ic-governance-kit";
import type { CommandEvent } from "ic-governance-kit/icrc137";
import { loadIdentity } from "ic-governance-kit/node";
import { readConfig } from "./config.js";
import { simulate } from "./simulation.js";
import { file, watch, type Bot } from "./watchdog.js";

const USAGE = `Usage:
  main.ts [--config FILE]
      Watches, alerts and drafts vetoes. It pays nothing, and needs no key.
  main.ts [--config FILE] file VETO_CANISTER COMMAND_ID [--reason TEXT] [--motion ID | --new-motion] [--yes]
      Shows what a veto would cost. With --yes, files it.
Without --config it runs on the simulator.`;

type Setup = Pick<Bot, "agent" | "config"> & { proceed?: (event: CommandEvent) => boolean };

async function setUp(configPath: string | undefined, needsKey: boolean): Promise<Setup> {
  if (configPath === undefined) {
    console.log("Running on the simulator. Give --config to use a real network.");
    return simulate(await mkdtemp(join(tmpdir(), "watchdog-")));
  }
  const config = await readConfig(configPath);
  const { network, networks, filing } = config;
  const identity = needsKey && filing ? await loadIdentity({ path: filing.pemPath }) : undefined;
  const { agent } = await connectNetwork({ network, networks, identity });
  return { agent, config };
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      config: { type: "string" },
      reason: { type: "string" },
      motion: { type: "string" },
      "new-motion": { type: "boolean", default: false },
      yes: { type: "boolean", default: false },
      help: { type: "boolean", default: false },
    },
  });
  const [action, canisterId = "", commandId = ""] = positionals;
  const isFiling = action === "file" && positionals.length === 3;
  if (values.help || (action !== undefined && !isFiling)) {
    process.exitCode = values.help ? 0 : 2;
    return console.log(USAGE);
  }

  const stop = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => stop.abort());
  const { agent, config, proceed } = await setUp(values.config, isFiling);
  const bot: Bot = { agent, config, report: console.log, signal: stop.signal };
  if (isFiling) {
    const { reason, motion: motionId, "new-motion": allowSecondMotion, yes: isConfirmed } = values;
    await file(bot, { canisterId, commandId, reason, motionId, allowSecondMotion, isConfirmed });
    return;
  }
  for await (const event of watch(bot)) if (proceed?.(event)) break;
}

main().catch((error: Error) => {
  if (isKitError(error, "ABORTED")) return;
  console.error(printable(error.message));
  process.exitCode = 1;
});
