import { mkdtemp } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { isKitError, type Agent } from "ic-governance-kit";
import {
  buildVetoProposal,
  reviewCommand,
  VetoCanister,
  type Command,
  type CommandConcern,
  type CommandEvent,
  type VetoProposal,
} from "ic-governance-kit/icrc137";
import { readFrom, type Run } from "../command.js";
import { Failure, usageError } from "../failure.js";
import type { Flags } from "../flags.js";
import { connect, type Connected } from "../network.js";
import { policyOf, readConfig, type Config } from "./config.js";

export const ON_SIMULATOR = "Running on the simulator. Give --config to use a real network.";

/** What watching and filing share. */
export interface Bot {
  agent: Agent;
  config: Config;
  signal: AbortSignal;
  /** The network in words, for a person who is about to pay. */
  networkLabel: string;
  /** The time as canisters see it. */
  nowNs: () => bigint;
  /** Only on the simulator, whose clock it moves. True when nothing more will happen. */
  proceed?: (event: CommandEvent) => boolean;
}

/** Whoever gives one of these means a real network, and must not be told of a simulated veto. */
const REAL_FLAGS = [
  "network",
  "host",
  "identity",
  "sns",
  "neuron",
  "max-fee",
  "fee-ledger",
  "state-dir",
] as const;

/** Whether the flags alone, with no configuration, describe a run on a real network. */
export function isFromFlags(flags: Flags): boolean {
  return flags.config === undefined && REAL_FLAGS.some((name) => name in flags);
}

async function startOnSimulator({ output, signal }: Run): Promise<Bot> {
  await output.notice(ON_SIMULATOR);
  const { simulate } = await import("./simulation.js");
  const stateDir = await mkdtemp(join(tmpdir(), "watchdog-"));
  const { replica, agent, config, proceed, openBackDoor } = simulate(stateDir);
  openBackDoor();
  const nowNs = (): bigint => replica.timeNs;
  return { agent, config, signal, networkLabel: "the simulator", nowNs, proceed };
}

function toBot({ signal }: Run, config: Config, connected: Connected): Bot & { vetoId?: string } {
  const { agent, canisterIds, network } = connected;
  const isMainnet = network.rootKey.kind === "mainnet";
  const networkLabel = `${network.name}${isMainnet ? " (mainnet)" : ""}, through ${network.host}`;
  const nowNs = (): bigint => BigInt(Date.now()) * 1_000_000n;
  return { agent, config, signal, networkLabel, nowNs, vetoId: canisterIds[0] };
}

/** A filing that is described by flags has no policy, and keeps its progress in the user's home. */
async function startFromFlags(run: Run, toFileWith: string): Promise<Bot & { vetoId?: string }> {
  const { env } = run;
  const connected = await connect(run, { canisters: [toFileWith] });
  const { name } = connected.network;
  const home = env.XDG_STATE_HOME || join(env.HOME || homedir(), ".local", "state");
  const stateDir = join(home, "ic-governance-kit", encodeURIComponent(name));
  const config = { network: name, vetoCanisterIds: [], trustedCanisterIds: [], stateDir };
  return toBot(run, config, connected);
}

/** For a filing, `toFileWith` is the veto canister's id or name. Only then is the key read. */
export async function startBot(run: Run, toFileWith?: string): Promise<Bot & { vetoId?: string }> {
  const { flags } = run;
  const path = flags.config;
  if (path === undefined) {
    const real = REAL_FLAGS.find((name) => name in flags);
    if (!real) return { ...(await startOnSimulator(run)), vetoId: toFileWith };
    if (toFileWith !== undefined) return startFromFlags(run, toFileWith);
    throw usageError(`--${real} needs --config FILE. The help of watch has one to copy.`);
  }
  const config = await readConfig(path, run.output);
  const inFile = (key: string): string => `In ${path}, ${key}`;
  const inFiling = (key: string): string => `filing.${key} in ${path}`;
  readFrom(run, {
    veto: inFile("vetoCanisterIds"),
    canisterIds: (key) => inFile(key.replace("canisterIds", "guardedCanisterIds")),
    pollIntervalMs: inFile,
    network: inFile,
    networks: inFile,
    neuronId: inFile("filing.neuronId"),
    maxVetoFee: inFiling,
    maxRejectCostE8s: inFiling,
  });
  const { network, networks, sns, filing } = config;
  if (sns) flags.sns ??= sns;
  const signer = toFileWith !== undefined && { pemPath: filing?.pemPath, canisters: [toFileWith] };
  try {
    return toBot(run, config, await connect(run, { network, networks, ...signer }));
  } catch (error) {
    if (!isKitError(error, "NETWORK_UNKNOWN")) throw error;
    throw new Failure(`In ${path}, network is wrong. ${error.message}`);
  }
}

export function concernsAbout(command: Command, { config }: Bot): CommandConcern[] {
  return reviewCommand({ command, policy: policyOf(config) });
}

export function draftVeto(bot: Bot, command: Command, reason: string): Promise<VetoProposal> {
  const { agent, signal, config } = bot;
  // A filing from flags has no policy, and so must not tell voters that the callee is not trusted.
  const hasPolicy = config.vetoCanisterIds.length + config.trustedCanisterIds.length > 0;
  const trustedCanisterIds = hasPolicy ? config.trustedCanisterIds : undefined;
  const veto = VetoCanister.create({ agent, canisterId: command.vetoCanisterId });
  return buildVetoProposal({ veto, commandId: command.id, reason, trustedCanisterIds, signal });
}
