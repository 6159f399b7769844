import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import type { NetworkDefinition } from "ic-governance-kit";
import { reviewCommand, type AllowedInstall, type CostCap } from "ic-governance-kit/icrc137";

export interface Config {
  /** `ic`, `local`, or a name in `networks`. */
  network: string;
  networks?: Record<string, NetworkDefinition>;
  vetoCanisterIds: string[];
  /** The installs that you have reviewed. An alert has the four values to copy. */
  allowedInstalls?: AllowedInstall[];
  /** SHA-256 hashes, in hex, of modules that may be installed without arguments. */
  allowedModuleHashes?: string[];
  /** The orchestrators and ledgers that commands may call. */
  trustedCanisterIds: string[];
  /** Holds the cursor, the drafts and the progress of each filing. */
  stateDir: string;
  pollIntervalMs?: number;
  /** Needed only to file. */
  filing?: { pemPath: string; neuronId: string; maxVetoFee: CostCap; maxRejectCostE8s: CostCap };
}

const LISTS = ["vetoCanisterIds", "allowedModuleHashes", "trustedCanisterIds"] as const;
const ANY_COMMAND = { canisterId: "aaaaa-aa", method: "", args: undefined, metadata: [] };

function toHash(given: string): string {
  const hash = given.trim().toLowerCase().replace(/^0x/, "");
  if (/^[0-9a-f]{64}$/.test(hash)) return hash;
  throw new Error(`allowedModuleHashes has ${JSON.stringify(given)}, which is not 64 hex digits.`);
}

/** Paths in the file are relative to it. */
export async function readConfig(path: string): Promise<Config> {
  const text = await readFile(path, "utf8");
  const config = JSON.parse(text.replace(/^\uFEFF/, "")) as Config;
  const need = (name: string, isValid: boolean, what: string): void => {
    if (!isValid) throw new Error(`${path} must have ${name}, as ${what}.`);
  };
  const isText = (value: unknown): boolean => typeof value === "string";
  for (const name of ["network", "stateDir"] as const) need(name, isText(config?.[name]), "text");
  for (const name of LISTS) {
    const list = name === "allowedModuleHashes" ? (config[name] ?? []) : config[name];
    need(name, Array.isArray(list) && list.every(isText), "a list of texts");
  }
  const { filing } = config;
  for (const name of filing ? (["pemPath", "neuronId"] as const) : []) {
    need(`filing.${name}`, isText(filing?.[name]), "text");
  }
  for (const name of filing ? (["maxVetoFee", "maxRejectCostE8s"] as const) : []) {
    const cap = filing?.[name];
    const parts = typeof cap === "object" ? [cap?.amount, cap?.ledgerId] : [cap];
    need(`filing.${name}`, parts.every(isText), "{ amount, ledgerId } of texts");
  }
  const allowedModuleHashes = (config.allowedModuleHashes ?? []).map(toHash);
  // A mistake in the policy must show now, not when the first command comes.
  reviewCommand({ command: ANY_COMMAND, policy: { ...config, allowedModuleHashes } });
  const beside = (relative: string): string => resolve(dirname(path), relative);
  return {
    ...config,
    allowedModuleHashes,
    stateDir: beside(config.stateDir),
    filing: filing && { ...filing, pemPath: beside(filing.pemPath) },
  };
}
