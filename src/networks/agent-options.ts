import { checkObject, toBytes, toChoice } from "../core/input.js";
import { toHost } from "./host.js";
import { ROOT_KEY_BYTES } from "./root-key.js";
import type { Network } from "./types.js";

/** What an `HttpAgent` of @dfinity/agent 3 or @icp-sdk/core 5 or 6 has to know of a network. */
export interface AgentOptions {
  /** The origin to send requests to. */
  host: string;
  /** The network's own key. Absent if it is mainnet's, or is to be fetched. */
  rootKey?: Uint8Array;
  /** True for a local network only. */
  shouldFetchRootKey: boolean;
}

/**
 * Turns a result of `resolveNetwork` into options for an agent of your own.
 *
 * @example
 * ```ts
 * const network = resolveNetwork({ env: process.env });
 * const agent = await HttpAgent.create({ ...toAgentOptions(network), identity });
 * ```
 */
export function toAgentOptions(network: Pick<Network, "host" | "rootKey">): AgentOptions {
  // An agent takes mainnet's host and key for any that are missing.
  checkObject(network, "network");
  const host = toHost(network.host, "network.host");
  const policy = network.rootKey;
  toChoice(policy?.kind, "network.rootKey.kind", ["mainnet", "pinned", "fetch"]);
  const options = { host, shouldFetchRootKey: policy.kind === "fetch" };
  if (policy.kind !== "pinned") return options;
  return { ...options, rootKey: toBytes(policy.key, "network.rootKey.key", ROOT_KEY_BYTES) };
}
