import { HttpAgent, type Identity } from "@dfinity/agent";
import { decodeCbor } from "../core/certificate/cbor.js";
import { invalidArgument, KitError, messageOf } from "../core/errors/kit-error.js";
import { toBytes, type PrincipalLike } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { checkCallOptions } from "../core/transport/options.js";
import { throwIfAborted, untilAborted, withDeadline } from "../core/wait.js";
import * as keysOf from "../generated/parameters/index.js";
import { findNetwork } from "./resolve.js";
import { ROOT_KEY_BYTES } from "./root-key.js";
import type { Network, ResolveNetworkParameters } from "./types.js";

const ROOT_KEY_TIMEOUT_MS = 10_000;

/** An identity, by shape: one from @dfinity/identity 3 or @icp-sdk/core 5 or 6 fits as it is. */
export interface AgentIdentity {
  /** The principal that it signs as. */
  getPrincipal(): PrincipalLike;
  /** Signs a request. */
  transformRequest(request: never): Promise<unknown>;
}

/** Parameters of {@link connectNetwork}. */
export interface ConnectNetworkParameters<
  Canister extends string = string,
> extends ResolveNetworkParameters<Canister> {
  /** Who signs the agent's requests. By default they are anonymous. */
  identity?: AgentIdentity | undefined;
  /** Replaces the platform's `fetch`, for a proxy or a `LocalReplica`. */
  fetch?: typeof fetch | undefined;
  /** Stops the wait for a local network's root key. */
  signal?: AbortSignal | undefined;
}

/** A network, with an agent for it. */
export interface ConnectedNetwork<Canister extends string = string> extends Network<Canister> {
  /** An agent of @dfinity/agent 3 that has the network's root key. */
  agent: HttpAgent;
}

/** The agent's own `fetchRootKey` cannot be stopped, and takes whatever it is sent for a key. */
async function fetchRootKey(
  host: string,
  send: typeof fetch,
  signal: AbortSignal,
): Promise<Uint8Array> {
  let httpStatus: number | undefined;
  try {
    // A redirect must not lead to another host's key. Cloudflare Workers refuse "error".
    const response = await send(`${host}/api/v2/status`, { signal, redirect: "manual" });
    httpStatus = response.status;
    const body = new Uint8Array(await response.arrayBuffer());
    if (!response.ok) throw new Error(`HTTP ${httpStatus}`);
    const status = decodeCbor(body) as { root_key: Uint8Array };
    return toBytes(status.root_key, "root_key", ROOT_KEY_BYTES);
  } catch (cause) {
    const problem = httpStatus === 200 ? "its answer is not a replica's" : messageOf(cause);
    throw new KitError(
      "NETWORK_ERROR",
      `${host} gave no root key (${problem}). Start the local replica, or correct the host.`,
      { details: { httpStatus }, cause },
    );
  }
}

/**
 * Does what {@link resolveNetwork} does, and makes an agent for the network. It sends one request,
 * for the root key, if the network is declared local, and otherwise none.
 *
 * @example
 * ```ts
 * const { agent, canisterIds } = await connectNetwork({ canisters: ["veto"], env: process.env });
 * const veto = VetoCanister.create({ agent, canisterId: canisterIds.veto });
 * ```
 */
export async function connectNetwork<const Canister extends string = never>(
  parameters: ConnectNetworkParameters<Canister>,
): Promise<ConnectedNetwork<Canister>> {
  checkParameters(parameters, keysOf.connectNetwork);
  const network = findNetwork(parameters);
  const { host, rootKey: policy } = network;
  const { identity, fetch: send = globalThis.fetch } = parameters;
  if (identity !== undefined && typeof identity?.transformRequest !== "function") {
    throw invalidArgument("identity", "must be an identity. If it is a promise, await it first.");
  }
  if (typeof send !== "function") throw invalidArgument("fetch", "must be a function.");
  const { signal } = checkCallOptions({ signal: parameters.signal });
  throwIfAborted(signal);

  let rootKey = policy.kind === "pinned" ? policy.key : undefined;
  if (policy.kind === "fetch") {
    rootKey = await withDeadline({ timeoutMs: ROOT_KEY_TIMEOUT_MS, signal }, (deadline) =>
      untilAborted(fetchRootKey(host, send, deadline), deadline),
    );
  }
  const agent = HttpAgent.createSync({
    host,
    rootKey,
    identity: identity as Identity | undefined,
    // A browser's `fetch` throws when it is called as a method of the agent.
    fetch: (input, init) => send(input, init),
  });
  return { ...network, agent };
}
