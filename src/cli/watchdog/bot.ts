import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isKitError, type Agent } from "ic-governance-kit";
import {
  buildVetoProposal,
  reviewCommand,
  VetoCanister,
  type Command,
  type CommandEvent,
  type VetoProposal,
} from "ic-governance-kit/icrc137";
import { readFrom, type Run } from "../command.js";
import { Failure, usageError } from "../failure.js";
import { connect } from "../network.js";
import { policyOf, readConfig, type Config } from "./config.js";

export const ON_SIMULATOR = "Running on the simulator. Give --config to use a real network.";

/** What watching and filing share. */
export interface Bot {
  agent: Agent;
  config: Config;
  signal: AbortSignal;
  /** Only on the simulator, whose clock it moves. True when nothing more will happen. */
  proceed?: (event: CommandEvent) => boolean;
}

async function startOnSimulator({ flags, output, signal }: Run): Promise<Bot> {
  // Whoever names a network means a real one, and must not be told of a simulated veto.
  const real = (["network", "host", "identity", "sns"] as const).find((name) => name in flags);
  if (real) throw usageError(`--${real} needs --config FILE. The help of watch has one to copy.`);
  await output.notice(ON_SIMULATOR);
  const { simulate } = await import("./simulation.js");
  const { agent, config, proceed } = simulate(await mkdtemp(join(tmpdir(), "watchdog-")));
  return { agent, config, signal, proceed };
}

function keyPathOf({ filing }: Config, { flags }: Run): string | undefined {
  if (!filing)
    throw new Failure(`${flags.config} has no \`filing\` section. Add one to file a veto.`);
  if (filing.pemPath ?? flags.identity) return filing.pemPath;
  throw new Failure(
    `${flags.config} must have filing.pemPath, as text, unless --identity is given.`,
  );
}

/** For a filing, `toFileWith` is the veto canister's id or name. Only then is the key read. */
export async function startBot(run: Run, toFileWith?: string): Promise<Bot & { vetoId?: string }> {
  const { flags, signal } = run;
  const path = flags.config;
  if (path === undefined) return { ...(await startOnSimulator(run)), vetoId: toFileWith };
  const config = await readConfig(path, run.output);
  const inFile = (key: string): string => `In ${path}, ${key}`;
  const inFiling = (key: string): string => `filing.${key} in ${path}`;
  readFrom(run, {
    veto: inFile("vetoCanisterIds"),
    pollIntervalMs: inFile,
    network: inFile,
    networks: inFile,
    neuronId: inFile("filing.neuronId"),
    maxVetoFee: inFiling,
    maxRejectCostE8s: inFiling,
  });
  const { network, networks } = config;
  const filing = toFileWith !== undefined && {
    pemPath: keyPathOf(config, run),
    canisters: [toFileWith],
  };
  try {
    const { agent, canisterIds } = await connect(run, { network, networks, ...filing });
    return { agent, config, signal, vetoId: canisterIds[0] };
  } catch (error) {
    if (!isKitError(error, "NETWORK_UNKNOWN")) throw error;
    throw new Failure(`In ${path}, network is wrong. ${error.message}`);
  }
}

export function concernsAbout(command: Command, { config }: Bot): string[] {
  return reviewCommand({ command, policy: policyOf(config) }).map(({ message }) => message);
}

/** A batch can raise any number of concerns, and the motion lists the details anyway. */
export function reasonFrom(concerns: string[]): string {
  return concerns.slice(0, 5).join("\n\n");
}

export function draftVeto(bot: Bot, command: Command, reason: string): Promise<VetoProposal> {
  const { agent, signal, config } = bot;
  const { trustedCanisterIds } = config;
  const veto = VetoCanister.create({ agent, canisterId: command.vetoCanisterId });
  return buildVetoProposal({ veto, commandId: command.id, reason, trustedCanisterIds, signal });
}
