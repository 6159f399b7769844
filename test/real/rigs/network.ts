import { Cbor, type HttpAgent } from "@dfinity/agent";
import {
  LocalReplica,
  type Duration,
  type LocalReplicaConfig,
  type RequestKind,
} from "ic-governance-kit/testing";
import { IMPATIENT } from "../../support/errors.js";
import type { CanisterInterface } from "../candid/did.js";
import { interfaceOf } from "../candid/interface.js";
import { decodePlain, encodePlain, type Plain } from "../candid/plain.js";
import type { Canister } from "../host/canister.js";
import { replyOf } from "../host/gateway.js";
import { Host } from "../host/host.js";
import { readModule } from "../modules.js";
import { identityOf, who, type Caller } from "./people.js";

export interface NetworkOptions extends LocalReplicaConfig {
  /** With `false`, agents save the certificate that each would fetch for each canister it queries. */
  verifyQuerySignatures?: boolean;
}

/** An HTTP request of an agent. A certified read is an `update`; a `readState` has no method. */
export interface SentRequest {
  kind: RequestKind;
  canisterId: string;
  method: string | undefined;
}

const REQUEST_KINDS: Record<string, RequestKind> = {
  query: "query",
  call: "update",
  read_state: "readState",
};

/**
 * A `LocalReplica` that also runs real modules. Its clock starts at the wall clock and then moves
 * only by `advance`, so that no test depends on the machine's speed.
 */
export class Network {
  /** For simulated canisters and faults. Its `calls` leave out those between real canisters. */
  readonly replica: LocalReplica;
  readonly host: Host;
  /** All that this network's agents have sent, oldest first. */
  readonly requests: SentRequest[] = [];
  readonly #agents = new Map<Caller, HttpAgent>();
  readonly #verifyQuerySignatures: boolean;

  constructor({ verifyQuerySignatures = true, ...config }: NetworkOptions = {}) {
    // On a whole second, the microseconds that updates take never reach governance's clock.
    const time = new Date(Math.floor(Date.now() / 1000) * 1000);
    this.replica = LocalReplica.create({ time, ...config });
    this.host = new Host(this.replica);
    this.#verifyQuerySignatures = verifyQuerySignatures;
  }

  get nowSeconds(): bigint {
    return this.replica.timeNs / 1_000_000_000n;
  }

  /** One `HttpAgent` a caller. */
  agentOf(caller: Caller): HttpAgent {
    const agent =
      this.#agents.get(caller) ??
      this.replica.createAgent({
        identity: caller === "anonymous" ? undefined : identityOf(caller),
        fetch: (input, init) => this.#fetch(input, init),
        verifyQuerySignatures: this.#verifyQuerySignatures,
        retryTimes: 0,
      });
    this.#agents.set(caller, agent);
    return agent;
  }

  /** What any client's `create` takes. */
  configOf(caller: Caller, canisterId: string) {
    return { agent: this.agentOf(caller), canisterId, transport: IMPATIENT };
  }

  /** The requests that agents send while `work` runs. */
  async requestsOf(work: () => Promise<unknown>): Promise<SentRequest[]> {
    const before = this.requests.length;
    await work();
    return this.requests.slice(before);
  }

  /** Installs a listed module as `admin`. `init` is a plain value of its init type, or bytes. */
  install(file: string, init?: Plain, canisterId?: string): RealCanister {
    const wasm = readModule(file);
    const candid = interfaceOf(wasm);
    const canister = this.host.create(who.admin, canisterId);
    canister.install(wasm, init instanceof Uint8Array ? init : encodePlain(candid.init, [init]));
    this.host.tick();
    return new RealCanister(canister, candid);
  }

  /** Simulated timers run on the way, and real ones at the end: take a second step to be seen. */
  advance(duration: Duration): void {
    this.replica.advance(duration);
    this.host.tick();
  }

  #fetch(input: RequestInfo | URL, init: RequestInit | undefined): Promise<Response> {
    const [canisterId = "", endpoint = ""] = String(input).split("/").slice(-2);
    const kind = REQUEST_KINDS[endpoint];
    if (kind) {
      const { content } = Cbor.decode<Plain>(init?.body as Uint8Array);
      this.requests.push({ kind, canisterId, method: content.method_name });
    }
    return this.replica.fetch(input, init);
  }
}

/** Calls a real canister by its own interface, in plain values, with no agent and no SDK. */
export class RealCanister {
  readonly canisterId: string;
  readonly #canister: Canister;

  constructor(
    canister: Canister,
    readonly candid: CanisterInterface,
  ) {
    this.#canister = canister;
    this.canisterId = canister.id;
  }

  /** Gives the first result, and throws a rejection. */
  call(caller: Caller, method: string, ...args: Plain[]): Plain {
    return this.callWithCycles(0n, caller, method, ...args);
  }

  callWithCycles(cycles: bigint, caller: Caller, method: string, ...args: Plain[]): Plain {
    const func = this.candid.methods[method];
    if (!func) throw new Error(`The interface has no method ${method}`);
    const result = this.#canister.host.run({
      canisterId: this.canisterId,
      method,
      kind: func.annotations.includes("query") ? "query" : "update",
      caller: who[caller],
      arg: encodePlain(func.argTypes, args),
      cycles,
    });
    return decodePlain(func.retTypes, replyOf(result))[0];
  }

  stop(): void {
    this.#canister.isStopped = true;
  }

  start(): void {
    this.#canister.isStopped = false;
  }
}
