import { bytesToHex } from "@noble/hashes/utils";
import { equalBytes } from "../core/bytes.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import {
  toBoolean,
  toBytes,
  toChoice,
  toNat,
  toOpt,
  toPrincipal,
  type BytesInput,
  type NatInput,
  type PrincipalInput,
} from "../core/input.js";
import { NS_PER_SECOND } from "../core/time.js";
import { hashModule, NO_ARGS } from "../core/wasm-module.js";
import type { InstallMode as WireMode, UpgradeRequest } from "../generated/icrc120.js";
import type { Icrc16MapInput } from "../icrc16/value.js";
import { toWireSettings, type CanisterSettingsInput } from "./settings.js";

/** `install` needs an empty canister, `upgrade` keeps its data, and `reinstall` erases it. */
export type InstallMode = "install" | "upgrade" | "reinstall";

/** What to install, where and how. */
export interface Upgrade {
  /** The canister that gets the module. The orchestrator must control it. */
  targetId: PrincipalInput;
  /**
   * The module, plain or gzipped, exactly as the orchestrator has it. Only its hash is sent:
   * ICRC-120 has no upload.
   */
  module?: BytesInput | undefined;
  /** The module's SHA-256. Give this or `module`; both must agree. */
  moduleHash?: BytesInput | undefined;
  /** The target's own arguments, as `IDL.encode` gives them. Default: no arguments. */
  args?: BytesInput | undefined;
  /** Default `upgrade`. */
  mode?: InstallMode | undefined;
  /**
   * For an upgrade. A Motoko canister with enhanced orthogonal persistence needs `keep`, or its
   * upgrade fails; `replace` erases its main memory.
   */
  wasmMemoryPersistence?: "keep" | "replace" | undefined;
  /** For an upgrade: does not run the old module's `pre_upgrade`, so what that saves is lost. */
  skipPreUpgrade?: boolean | undefined;
  /** Stops the target first. Default true. */
  stop?: boolean | undefined;
  /** Starts the target afterwards. Default true. */
  restart?: boolean | undefined;
  /** Takes a snapshot first, to go back to if the upgrade fails. Default false. */
  snapshot?: boolean | undefined;
  /** How long the orchestrator waits for the target. Default 300. */
  timeoutSeconds?: NatInput | undefined;
  /** Settings to change along with the module. */
  settings?: CanisterSettingsInput | undefined;
  /** Further entries that this orchestrator understands. */
  parameters?: Icrc16MapInput | undefined;
}

const DEFAULT_TIMEOUT_SECONDS = 300;
const MAX_TIMEOUT_SECONDS = 30n * 86_400n;

export function toTimeoutNs(seconds: NatInput | undefined, argument: string): bigint {
  const timeout = toNat(seconds ?? DEFAULT_TIMEOUT_SECONDS, argument);
  if (timeout <= MAX_TIMEOUT_SECONDS) return timeout * NS_PER_SECOND;
  throw invalidArgument(
    argument,
    "is more than 30 days, and looks like nanoseconds. Give seconds.",
  );
}

function toModuleHash({ module, moduleHash }: Upgrade, prefix: string): Uint8Array {
  const argument = `${prefix}moduleHash`;
  const given = moduleHash === undefined ? undefined : toBytes(moduleHash, argument, 32);
  const hash = module === undefined ? given : hashModule(module, `${prefix}module`);
  if (!hash) throw invalidArgument(argument, "is missing. Give it, or the `module` itself.");
  if (given && !equalBytes(given, hash)) {
    throw invalidArgument(argument, `is not the hash of \`module\`, which is ${bytesToHex(hash)}.`);
  }
  return hash;
}

function toMode(upgrade: Upgrade, prefix: string): WireMode {
  const modes = ["install", "upgrade", "reinstall"] as const;
  const mode = toChoice(upgrade.mode ?? "upgrade", `${prefix}mode`, modes);
  const options = {
    skip_pre_upgrade: toOpt(upgrade.skipPreUpgrade, (skip) =>
      toBoolean(skip, `${prefix}skipPreUpgrade`),
    ),
    wasm_memory_persistence: toOpt(upgrade.wasmMemoryPersistence, (choice) =>
      toChoice(choice, `${prefix}wasmMemoryPersistence`, ["keep", "replace"]) === "keep"
        ? { keep: null }
        : { replace: null },
    ),
  };
  const hasOptions = Object.values(options).some((option) => option.length > 0);
  if (mode === "upgrade") return { upgrade: hasOptions ? [options] : [] };
  if (hasOptions) {
    throw invalidArgument(
      `${prefix}mode`,
      `is "${mode}", which keeps no memory. \`wasmMemoryPersistence\` and \`skipPreUpgrade\` need "upgrade".`,
    );
  }
  return mode === "install" ? { install: null } : { reinstall: null };
}

export function toWireUpgrade(upgrade: Upgrade, prefix = ""): UpgradeRequest {
  const parameters = toWireSettings(upgrade, prefix);
  return {
    canister_id: toPrincipal(upgrade.targetId, `${prefix}targetId`),
    hash: toModuleHash(upgrade, prefix),
    args: toBytes(upgrade.args ?? NO_ARGS, `${prefix}args`),
    mode: toMode(upgrade, prefix),
    stop: toBoolean(upgrade.stop ?? true, `${prefix}stop`),
    restart: toBoolean(upgrade.restart ?? true, `${prefix}restart`),
    snapshot: toBoolean(upgrade.snapshot ?? false, `${prefix}snapshot`),
    timeout: toTimeoutNs(upgrade.timeoutSeconds, `${prefix}timeoutSeconds`),
    parameters: parameters.length > 0 ? [parameters] : [],
  };
}
