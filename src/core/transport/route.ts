import type { Principal } from "@dfinity/principal";
import {
  verifyCertificate,
  type DelegationMemo,
  type VerifiedCertificate,
} from "../certificate/verify.js";
import { KitError } from "../errors/kit-error.js";
import { toPrincipal, type PrincipalInput } from "../input.js";
import { toWireAgent, type Agent, type WireAgent } from "./agent.js";
import { isAgentError } from "./agent-errors.js";
import { Limiter } from "./limiter.js";
import { toSettings, type TransportOptions, type TransportSettings } from "./options.js";
import { Pins } from "./pins.js";

/** What all clients of one agent share. It lives and dies with that agent. */
export interface AgentState {
  limiter: Limiter;
  pins: Pins;
  delegation: DelegationMemo;
  firstQueries: Map<string, { startedAtMs: number; settled: Promise<unknown> }>;
  /** The network's clock minus ours, where the agent does not keep that figure itself. */
  clockOffsetMs?: number;
}

/** The way to one canister. */
export interface Route {
  agent: WireAgent;
  shared: AgentState;
  canister: Principal;
  canisterId: string;
  settings: TransportSettings;
}

export interface CallRequest {
  method: string;
  standard: string;
  arg: Uint8Array;
}

const states = /* @__PURE__ */ new WeakMap<WireAgent, AgentState>();

export function openRoute(config: {
  agent: Agent;
  canisterId: PrincipalInput;
  transport?: TransportOptions | undefined;
}): Route {
  const agent = toWireAgent(config.agent);
  const canister = toPrincipal(config.canisterId, "canisterId");
  const settings = toSettings(config.transport);
  const shared = states.get(agent) ?? {
    limiter: new Limiter(),
    pins: new Pins(agent),
    delegation: {},
    firstQueries: new Map(),
  };
  states.set(agent, shared);
  return { agent, shared, canister, canisterId: canister.toText(), settings };
}

export function verifyFor(route: Route, certificate: Uint8Array): VerifiedCertificate {
  // Read late: an agent that fetches its root key has none before its first request.
  const { rootKey } = route.agent;
  if (!rootKey) {
    throw new KitError("AGENT_ERROR", "The agent has no root key to verify certificates with.", {
      details: {},
      canisterId: route.canisterId,
    });
  }
  const { canister, shared } = route;
  return verifyCertificate({ certificate, rootKey, canister, memo: shared.delegation });
}

export async function readVerifiedState(
  route: Route,
  path: Uint8Array[],
  signedRequest?: unknown,
): Promise<VerifiedCertificate> {
  const { agent, canisterId } = route;
  const read = (target: string | { canisterId: string }): Promise<{ certificate: Uint8Array }> =>
    agent.readState(target, { paths: [path] }, undefined, signedRequest);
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
