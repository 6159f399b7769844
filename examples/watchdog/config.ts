import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import type { NetworkDefinition } from "ic-governance-kit";

export interface Config {
  /** `ic`, `local`, or a name in `networks`. */
  network: string;
  networks?: Record<string, NetworkDefinition>;
  vetoCanisterIds: string[];
  /** SHA-256 hashes, in hex, of the modules that you have reviewed. */
  allowedModuleHashes: string[];
  /** The orchestrators and ledgers that commands may call. */
  trustedCanisterIds: string[];
  /** Holds the cursor, the drafts and the progress of each filing. */
  stateDir: string;
  pollIntervalMs?: number;
  /** Needed only to file. */
  filing?: { pemPath: string; neuronId: string; maxVetoFee: string; maxRejectCostE8s: string };
}

const LISTS = ["vetoCanisterIds", "allowedModuleHashes", "trustedCanisterIds"] as const;
const FILING_FIELDS = ["pemPath", "neuronId", "maxVetoFee", "maxRejectCostE8s"] as const;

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
    need(name, Array.isArray(config[name]) && config[name].every(isText), "a list of texts");
  }
  const { filing } = config;
  for (const name of filing ? FILING_FIELDS : []) {
    need(`filing.${name}`, isText(filing?.[name]), "text");
  }
  const beside = (relative: string): string => resolve(dirname(path), relative);
  return {
    ...config,
    allowedModuleHashes: config.allowedModuleHashes.map(toHash),
    stateDir: beside(config.stateDir),
    filing: filing && { ...filing, pemPath: beside(filing.pemPath) },
  };
}
