import type { Principal } from "@dfinity/principal";
import { equalBytes } from "../bytes.js";
import {
  verifyCertificate,
  type DelegationMemo,
  type VerifiedCertificate,
} from "../certificate/verify.js";
import { invalidArgument, KitError } from "../errors/kit-error.js";
import { toPrincipal, type PrincipalInput } from "../input.js";
import { toWireAgent, type Agent, type WireAgent } from "./agent.js";
import { isAgentError, toKitError } from "./agent-errors.js";
import { Limiter } from "./limiter.js";
import { toSettings, type TransportOptions, type TransportSettings } from "./options.js";

/** What all clients of one agent share. It lives and dies with that agent. */
export interface AgentState {
  limiter: Limiter;
  delegation: DelegationMemo;
  firstQueries: Map<string, { startedAtMs: number; queue: Limiter }>;
  /** Settles when a wallet has answered the last request that it was given. */
  prompt?: Promise<unknown>;
  /** The agent's running jobs. `jobsOf` sets this when the first job starts. */
  jobs?: object;
  /** The canister ids that the host has answered for. */
  hosted: Set<string>;
  /** The network's clock minus ours, and what ours was set to when that was learnt. */
  clock?: { offsetMs: number; originMs: number };
}

/** The way to one canister through one agent. */
export interface Route {
  /** Whether each request may be a prompt: the agent is a `SignerAgent`. */
  isWallet: boolean;
  /** For the route of `agent`: that of `readAgent`, if one was given. */
  reader?: Route | undefined;
  /** For the route of `readAgent`: the `agent` that it stands in for. */
  readsFor?: WireAgent;
  agent: WireAgent;
  shared: AgentState;
  canister: Principal;
  canisterId: string;
  settings: TransportSettings;
}

export interface CallRequest {
  method: string;
  standard: string;
  needsCaller?: boolean | undefined;
  /** For a read that depends on who asks: the only principal that may. */
  caller?: Promise<string> | undefined;
  arg: Uint8Array;
}

const states = /* @__PURE__ */ new WeakMap<WireAgent, AgentState>();

interface RouteConfig {
  agent: Agent;
  readAgent?: Agent | undefined;
  canisterId: PrincipalInput;
  transport?: TransportOptions | undefined;
}

/** The route for what anyone may read. */
export function openRoute(config: RouteConfig): Route {
  const route = openSigningRoute(config);
  return route.reader ?? route;
}

export function openSigningRoute(config: RouteConfig): Route {
  const agent = toWireAgent(config.agent, "agent");
  const canister = toPrincipal(config.canisterId, "canisterId");
  const settings = toSettings(config.transport);
  const through = (agent: WireAgent, other: Pick<Route, "reader" | "readsFor">): Route => {
    const shared = states.get(agent) ?? {
      limiter: new Limiter(),
      delegation: {},
      firstQueries: new Map(),
      hosted: new Set(),
    };
    states.set(agent, shared);
    const isWallet = !!agent.signer && !agent.addTransform;
    return { ...other, agent, isWallet, shared, canister, canisterId: canister.toText(), settings };
  };
  const { readAgent } = config;
  const reader =
    readAgent == null
      ? undefined
      : through(toWireAgent(readAgent, "readAgent"), { readsFor: agent });
  return through(agent, { reader });
}

/** Not done when a client is made, since an app may fetch an agent's root key after that. */
export async function checkNetwork({ agent, readsFor }: Route): Promise<void> {
  if (!readsFor) return;
  // Only an agent that was told to fetch its key is without one.
  const ours = agent.rootKey ?? (await agent.fetchRootKey?.());
  const theirs = readsFor.rootKey ?? (await readsFor.fetchRootKey?.());
  if (ours && theirs && !equalBytes(ours, theirs)) {
    throw invalidArgument("readAgent", "has another network's root key than `agent`.");
  }
}

/** The principal, as text, that the agent has at the moment of this call. */
export async function principalOf({ agent, canisterId }: Route): Promise<string> {
  try {
    return (await agent.getPrincipal()).toText();
  } catch (error) {
    throw toKitError(error, { canisterId });
  }
}

/** The route for a read that depends on who asks: `readAgent`'s only if it has the same principal. */
export async function callerRoute(route: Route): Promise<Route> {
  const { reader } = route;
  if (!reader) return route;
  const caller = await principalOf(route).catch(() => undefined);
  return caller === (await principalOf(reader)) ? reader : route;
}

export function verifyFor(route: Route, certificate: Uint8Array): VerifiedCertificate {
  // Read late: an agent that fetches its root key has none before its first request.
  const rootKey = route.agent.rootKey ?? route.reader?.agent.rootKey;
  if (!rootKey) {
    throw new KitError("AGENT_ERROR", "The agent has no root key to verify certificates with.", {
      details: {},
      canisterId: route.canisterId,
    });
  }
  const { canister, shared } = route;
  shared.hosted.add(route.canisterId);
  return verifyCertificate({ certificate, rootKey, canister, memo: shared.delegation });
}

export async function readVerifiedState(
  route: Route,
  path: Uint8Array[],
  signedRequest?: unknown,
): Promise<VerifiedCertificate> {
  const { agent, canisterId } = route;
  // Agent 6 would refuse an answer by its own clock. The SDK judges age where it matters.
  const fields = { paths: [path], disableTimeVerification: true };
  const read = (target: string | { canisterId: string }): Promise<{ certificate: Uint8Array }> =>
    agent.readState(target, fields, undefined, signedRequest);
  let response: { certificate: Uint8Array };
  try {
    response = await read(canisterId);
  } catch (error) {
    // Every HttpAgent takes text, but the bare Agent interface of @icp-sdk/core 6 need not.
    if (isAgentError(error)) throw error;
    response = await read({ canisterId }).catch(() => {
      throw error;
    });
  }
  return verifyFor(route, response.certificate);
}
