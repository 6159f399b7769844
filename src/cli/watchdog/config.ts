import { dirname, resolve } from "node:path";
import { isKitError, type NetworkDefinition } from "ic-governance-kit";
import {
  ICDEVS_LIFELINE_CANISTER_ID,
  ICDEVS_VETO_CANISTER_ID,
  reviewCommand,
  type AllowedInstall,
  type CommandPolicy,
  type CostCap,
} from "ic-governance-kit/icrc137";
import { decodeText } from "ic-governance-kit/node";
import { suggestName } from "../../core/nearest-name.js";
import { Failure } from "../failure.js";
import { readBytes } from "../files.js";
import type { Output } from "../output.js";

/** A released format: a file that one release reads, every later one does. */
export interface Config {
  /** `ic`, `local`, or a name in `networks` or in the project. */
  network: string;
  networks?: Record<string, NetworkDefinition>;
  /** The governance canister of the SNS that votes on vetoes, as `--sns`. */
  sns?: string;
  vetoCanisterIds: string[];
  /** The canisters that the veto should guard. Those that commands act on are watched anyway. */
  guardedCanisterIds?: string[];
  /** The installs that you have reviewed. An alert has the four values to copy. */
  allowedInstalls?: AllowedInstall[];
  /** SHA-256 hashes, in hex, of modules that may be installed without arguments. */
  allowedModuleHashes?: string[];
  /** The orchestrators and ledgers that commands may call. */
  trustedCanisterIds: string[];
  /** The shortest veto window that raises no alert, in nanoseconds. */
  minWindowNs?: string | number;
  /** Holds the cursor, the drafts, the alerts yet to post and the progress of each filing. */
  stateDir: string;
  pollIntervalMs?: number;
  /** Where alerts are posted. A secret. */
  webhookUrl?: string;
  /** Set by `readConfig` if the file has an unused key that was surely meant to be `webhookUrl`. */
  hasMisnamedWebhook?: true;
  /** Requested after each poll in which everything was read. A secret. */
  heartbeatUrl?: string;
  /** Needed only to file. `--identity` can stand in for `pemPath`. */
  filing?: { pemPath?: string; neuronId: string; maxVetoFee: CostCap; maxRejectCostE8s: CostCap };
}

const LISTS = ["vetoCanisterIds", "trustedCanisterIds"] as const;
const OPTIONAL_LISTS = ["allowedModuleHashes", "guardedCanisterIds"] as const;
const KEYS = {
  file: "network networks sns vetoCanisterIds guardedCanisterIds allowedInstalls allowedModuleHashes trustedCanisterIds minWindowNs stateDir pollIntervalMs webhookUrl heartbeatUrl filing",
  allowedInstalls: "targetId moduleHash mode argsHash",
  filing: "pemPath neuronId maxVetoFee maxRejectCostE8s",
  maxVetoFee: "amount ledgerId",
  maxRejectCostE8s: "amount ledgerId",
};
const ANY_COMMAND = { canisterId: "aaaaa-aa", method: "", args: undefined, metadata: [] };

/** The parser's own message quotes the text, which may hold the webhook's URL. */
function parse(text: string, path: string): Config {
  try {
    return JSON.parse(text) as Config;
  } catch (error) {
    const [, position] = /at position (\d+)/.exec((error as Error).message) ?? [];
    const where = position && ` at line ${text.slice(0, +position).split(/\r\n?|\n/).length}`;
    throw new Failure(`${path} is not valid JSON${where ?? ""}. Check its quotes and commas.`);
  }
}

function checkShape(config: Config, path: string): void {
  const need = (name: string, isValid: boolean, what: string): void => {
    if (!isValid) throw new Failure(`${path} must have ${name}, as ${what}.`);
  };
  const isText = (value: unknown): boolean => typeof value === "string";
  for (const name of ["network", "stateDir"] as const) need(name, isText(config?.[name]), "text");
  const isTexts = (list: unknown): boolean => Array.isArray(list) && list.every(isText);
  for (const name of LISTS) need(name, isTexts(config[name]), "a list of texts");
  for (const name of OPTIONAL_LISTS) need(name, isTexts(config[name] ?? []), "a list of texts");
  need("networks", config.networks !== null, "an object or not at all");
  for (const name of ["sns", "webhookUrl", "heartbeatUrl"] as const) {
    need(name, isText(config[name] ?? ""), "text");
  }
  const { filing } = config;
  if (!filing) return;
  need("filing.pemPath", isText(filing.pemPath ?? ""), "text");
  need("filing.neuronId", isText(filing.neuronId), "text");
  for (const name of ["maxVetoFee", "maxRejectCostE8s"] as const) {
    const cap = filing[name];
    const parts = typeof cap === "object" ? [cap?.amount, cap?.ledgerId] : [cap];
    need(`filing.${name}`, parts.every(isText), "{ amount, ledgerId } of texts");
  }
}

function toHash(given: string, path: string): string {
  const hash = given.trim().toLowerCase().replace(/^0x/, "");
  if (/^[0-9a-f]{64}$/.test(hash)) return hash;
  const problem = `has ${JSON.stringify(given)}, which is not 64 hex digits.`;
  throw new Failure(`In ${path}, allowedModuleHashes ${problem}`);
}

/** Leaves out the keys that the command does not use, each of which `warn` is told of. */
function withoutUnused(
  value: unknown,
  place: keyof typeof KEYS,
  warn: (problem: string) => void,
): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutUnused(item, place, warn));
  if (typeof value !== "object" || value === null) return value;
  const names = KEYS[place].split(" ");
  const used = Object.entries(value).flatMap(([key, inner]) => {
    if (names.includes(key)) {
      return [[key, key in KEYS ? withoutUnused(inner, key as keyof typeof KEYS, warn) : inner]];
    }
    const where = place === "file" ? "" : ` in "${place}"`;
    warn(`${JSON.stringify(key)}${where} is ignored. ${suggestName(key, names)}`);
    return [];
  });
  return Object.fromEntries(used);
}

export function policyOf(config: Config): CommandPolicy {
  const { allowedInstalls, allowedModuleHashes, trustedCanisterIds, vetoCanisterIds, minWindowNs } =
    config;
  return { allowedInstalls, allowedModuleHashes, trustedCanisterIds, vetoCanisterIds, minWindowNs };
}

/**
 * Adds the other ICDevs canister if the list has one of the two. The lifeline and the veto canister
 * upgrade each other through an orchestrator whose admins cannot be read, so an audit of one may not
 * find the other.
 */
export function withLifeline(vetoCanisterIds: string[]): string[] {
  const pair = [ICDEVS_VETO_CANISTER_ID, ICDEVS_LIFELINE_CANISTER_ID];
  const hasOne = pair.some((id) => vetoCanisterIds.includes(id));
  return [...new Set([...vetoCanisterIds, ...(hasOne ? pair : [])])];
}

/** Paths in the file are relative to it. */
export async function readConfig(path: string, output: Pick<Output, "warn">): Promise<Config> {
  const unused = new Set<string>();
  const written = parse(decodeText(await readBytes(path)), path);
  const config = withoutUnused(written, "file", (problem) => unused.add(problem)) as Config;
  for (const problem of unused) await output.warn(`Warning: In ${path}, ${problem}`);
  checkShape(config, path);
  const allowedModuleHashes = (config.allowedModuleHashes ?? []).map((hash) => toHash(hash, path));
  try {
    // A mistake in the policy must show now, not when the first command comes.
    reviewCommand({ command: ANY_COMMAND, policy: policyOf({ ...config, allowedModuleHashes }) });
  } catch (error) {
    if (!isKitError(error)) throw error;
    throw new Failure(`In ${path}, ${error.message.replace(/^`(?:policy\.)?(.*?)`/, "$1")}`);
  }
  const { filing } = config;
  const beside = (relative: string): string => resolve(dirname(path), relative);
  return {
    ...config,
    ...(Object.keys(written).some((key) => /hook/i.test(key) && !(key in config)) && {
      hasMisnamedWebhook: true,
    }),
    allowedModuleHashes,
    stateDir: beside(config.stateDir),
    filing: filing && { ...filing, pemPath: filing.pemPath ? beside(filing.pemPath) : undefined },
  };
}
