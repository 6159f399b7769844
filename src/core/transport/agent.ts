import { invalidArgument } from "../errors/kit-error.js";
import type { PrincipalLike } from "../input.js";

/**
 * An agent, by shape: an `HttpAgent` or any other `Agent` of @dfinity/agent 3 or @icp-sdk/core 5
 * or 6 fits as it is. Their parameter types differ between versions, so they are left open here.
 */
export interface Agent {
  /** The key that certificates are verified against. */
  readonly rootKey: Uint8Array | null;
  /** The principal that requests are signed as. */
  getPrincipal(): Promise<PrincipalLike>;
  /** Sends a query. */
  query(canisterId: never, fields: never): Promise<unknown>;
  /** Submits an update. */
  call(canisterId: never, fields: never): Promise<unknown>;
  /** Reads the certified state tree. */
  readState(target: never, fields: never): Promise<unknown>;
  /**
   * For test networks whose canisters run on a clock of their own: that clock, in nanoseconds since
   * 1970. Agents made by `LocalReplica` have it.
   */
  canisterTimeNs?(): bigint;
}

export interface CallFields {
  methodName: string;
  arg: Uint8Array;
  effectiveCanisterId: string;
}

export interface WireRejection {
  reject_code: number | bigint;
  reject_message: string;
  error_code?: string | undefined;
}

export interface Expiry {
  toBigInt(): bigint;
}

export type Paths = { paths: Uint8Array[][]; disableTimeVerification?: boolean };

/** A request on its way to the identity. An update has `arg`, and a `read_state` has `paths`. */
export interface Unsigned {
  request: { method: string };
  body: Paths & {
    arg: Uint8Array;
    sender: PrincipalLike;
    nonce?: Uint8Array | undefined;
    ingress_expiry: Expiry;
  };
}

/** A request as the identity gives it back. Its id is the hash of `content`. */
export interface Envelope {
  content: Record<string, unknown>;
  sender_delegation?: { delegation: { expiration: bigint } }[];
}

/** What the transport calls. It is common to all versions; the optional part is `HttpAgent`'s. */
export interface WireAgent extends Pick<Agent, "rootKey" | "getPrincipal" | "canisterTimeNs"> {
  query(
    canisterId: string,
    fields: CallFields,
  ): Promise<
    { status: "replied"; reply: { arg: Uint8Array } } | ({ status: "rejected" } & WireRejection)
  >;
  call(
    canisterId: string,
    fields: CallFields,
  ): Promise<{
    requestId: Uint8Array;
    requestDetails?: { sender?: PrincipalLike | Uint8Array };
    response: { body: { certificate: Uint8Array } | WireRejection | null | undefined };
  }>;
  readState(
    target: string | { canisterId: string },
    fields: Paths,
    identity?: undefined,
    signedRequest?: unknown,
  ): Promise<{ certificate: Uint8Array }>;
  createReadStateRequest?(fields: Paths, identity?: unknown): Promise<unknown>;
  fetchRootKey?(): Promise<Uint8Array>;
  syncTime?(canisterId: string): Promise<void>;
  hasSyncedTime?(): boolean;
  getTimeDiffMsecs?(): number;
  addTransform?(
    type: "update" | "query",
    transform: (request: Unsigned) => Promise<void>,
    priority: number,
  ): void;
  log?: { subscribe(observer: (entry: unknown, sent?: { body?: Envelope }) => void): void };
  /** A `SignerAgent` has this. */
  signer?: { openChannel?(): Promise<unknown> };
}

export function toWireAgent(agent: Agent, argument: string): WireAgent {
  const members = (agent ?? {}) as unknown as Record<string, unknown>;
  if (typeof members.then === "function") {
    throw invalidArgument(argument, "is a promise. Await `HttpAgent.create(…)` first.");
  }
  for (const name of ["query", "call", "readState", "getPrincipal"]) {
    if (typeof members[name] !== "function") {
      throw invalidArgument(argument, `must be an agent such as HttpAgent, but has no ${name}().`);
    }
  }
  return agent as unknown as WireAgent;
}
