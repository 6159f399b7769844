import { HttpAgent, type HttpAgentOptions } from "@dfinity/agent";
import { invalidArgument } from "../../core/errors/kit-error.js";
import {
  checkEach,
  checkObject,
  toBytes,
  toChoice,
  toCount,
  toOpt,
  toPrincipal,
  type BytesInput,
  type PrincipalInput,
  type TimeInput,
} from "../../core/input.js";
import { NS_PER_MS, toTimestampNs } from "../../core/time.js";
import { sleep } from "../../core/wait.js";
import type { ReplicaCall, ReplicaCallResult } from "./calls.js";
import type { CanisterHost } from "./canister-host.js";
import { Canisters } from "./canisters.js";
import { Clock } from "./clock.js";
import { Faults, type Fault } from "./faults.js";
import { Gateway } from "./gateway.js";
import {
  serveRecording,
  type Recording,
  type RecordingPlayer,
  type ServeOptions,
} from "./recording.js";
import { Subnet, type DelegationKind } from "./subnet.js";

/** Parameters of {@link LocalReplica.create}. */
export interface LocalReplicaConfig {
  /** Starts the canisters' clock here, standing still. By default it runs with the wall clock. */
  time?: TimeInput | undefined;
  /** How certificates are signed. Default `none`. */
  delegation?: DelegationKind | undefined;
  /** Real time that each HTTP request takes. Default 0. */
  latencyMs?: number | undefined;
}

/** A length of time. The parts add up. */
export interface Duration {
  /** Days. */
  days?: number | undefined;
  /** Hours. */
  hours?: number | undefined;
  /** Minutes. */
  minutes?: number | undefined;
  /** Seconds. */
  seconds?: number | undefined;
}

/**
 * An Internet Computer in a `fetch`, for tests and demos. An unmodified `HttpAgent` talks to it
 * with verification on: query replies are signed, and updates have BLS certificates.
 *
 * @example
 * ```ts
 * const replica = LocalReplica.create();
 * SimulatedNnsGovernance.create({ replica });
 * const nns = NnsGovernance.create({ agent: replica.createAgent() });
 * ```
 */
export class LocalReplica {
  /** A loopback address for agents. No socket is opened. */
  readonly host: string = "http://127.0.0.1:4943";
  /** The root key for agents. Its secret is public. */
  readonly rootKey: Uint8Array;
  /** The `fetch` for agents. */
  readonly fetch: typeof fetch;
  readonly #clock = new Clock();
  readonly #faults = new Faults();
  readonly #canisters: Canisters;

  private constructor(config: LocalReplicaConfig) {
    checkObject(config);
    const delegation = toChoice(config.delegation ?? "none", "delegation", [
      "none",
      "flat",
      "sharded",
    ]);
    const latencyMs = toCount(config.latencyMs ?? 0, "latencyMs", 0);
    if (config.time !== undefined) this.setTime(config.time);
    const subnet = new Subnet(delegation, this.#clock);
    this.#canisters = new Canisters(this.#clock, subnet);
    const gateway = new Gateway(this.#clock, subnet, this.#canisters, this.#faults);
    this.rootKey = subnet.rootKey;
    this.fetch = async (input, init) => {
      const request = new Request(input, init);
      const body = new Uint8Array(await request.arrayBuffer());
      if (latencyMs > 0) await sleep(latencyMs);
      return gateway.respond(new URL(request.url), body);
    };
  }

  /** Makes a replica with no canisters. */
  static create(config: LocalReplicaConfig = {}): LocalReplica {
    return new LocalReplica(config);
  }

  /** The canisters' clock, in nanoseconds since 1970. */
  get timeNs(): bigint {
    return this.#clock.canisterNs;
  }

  /** Every call that a canister has run, oldest first, those between canisters included. */
  get calls(): readonly ReplicaCall[] {
    return this.#canisters.log;
  }

  /** Makes an `HttpAgent` for this replica. `options` are the agent's own, such as `identity`. */
  createAgent(options: HttpAgentOptions = {}): HttpAgent {
    const { host, rootKey, fetch } = this;
    return this.attach(HttpAgent.createSync({ host, rootKey, fetch, ...options }));
  }

  /**
   * Lets the SDK see the canisters' clock through an agent that you made yourself. It is needed
   * once that clock has moved, or the SDK would stamp payments with a time long past.
   */
  attach<AnyAgent extends object>(agent: AnyAgent): AnyAgent {
    return Object.assign(agent, { canisterTimeNs: () => this.timeNs });
  }

  /** Moves the canisters' clock forward, and runs what falls due on the way. */
  advance(duration: Duration): void {
    checkObject(duration, "duration");
    const { days = 0, hours = 0, minutes = 0, seconds = 0, ...others } = duration;
    const ms = Math.round((((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000);
    if (!Number.isSafeInteger(ms) || ms < 0 || Object.keys(others).length > 0) {
      throw invalidArgument(
        "duration",
        "must be days, hours, minutes or seconds, and not negative.",
      );
    }
    this.#clock.advance(BigInt(ms) * NS_PER_MS);
  }

  /** Sets the canisters' clock. From then on it stands still until it is set or advanced. */
  setTime(time: TimeInput): void {
    this.#clock.fix(toTimestampNs(time, "time"));
  }

  /** Makes this device's clock seem fast (positive) or slow (negative), by shifting the network's. */
  setClientClockError(parameters: { ms: number }): void {
    checkObject(parameters);
    this.#clock.networkOffsetMs = -toCount(parameters.ms, "ms", -(2 ** 31));
  }

  /** Arms a fault, and gives a function that disarms it. */
  injectFault(fault: Fault): () => void {
    return this.#faults.add(fault);
  }

  /** Disarms every fault. */
  clearFaults(): void {
    this.#faults.clear();
  }

  /**
   * Makes a canister for you to give methods. With the id of one that exists it adds to that, which
   * is how one canister serves several standards.
   */
  install(parameters: { canisterId?: PrincipalInput | undefined } = {}): CanisterHost {
    const { canisterId } = parameters;
    return this.#canisters.install(
      canisterId === undefined ? this.#canisters.freeId() : toPrincipal(canisterId, "canisterId"),
    );
  }

  /**
   * Sets the controllers that the network certifies for a canister. Until then it certifies none,
   * as for a canister that does not exist. It changes no canister's behaviour.
   *
   * @example
   * ```ts
   * replica.setControllers({ canisterId: dappId, controllers: [vetoCanisterId] });
   * ```
   */
  setControllers(parameters: {
    canisterId: PrincipalInput;
    controllers: readonly PrincipalInput[];
  }): void {
    checkObject(parameters);
    const canisterId = toPrincipal(parameters.canisterId, "canisterId").toText();
    const controllers = checkEach(parameters.controllers, "controllers", toPrincipal);
    this.#canisters.controllers.set(canisterId, controllers);
  }

  /**
   * Sets the module hash that the network certifies for a canister, as if a controller had installed
   * that module. `undefined` certifies an empty canister. The canister's methods stay as they are.
   *
   * @example
   * ```ts
   * replica.setModuleHash({ canisterId: dappId, moduleHash: "ab".repeat(32) });
   * ```
   */
  setModuleHash(parameters: {
    canisterId: PrincipalInput;
    moduleHash: BytesInput | undefined;
  }): void {
    checkObject(parameters);
    const canisterId = toPrincipal(parameters.canisterId, "canisterId").toText();
    const [hash] = toOpt(parameters.moduleHash, (given) => toBytes(given, "moduleHash", 32));
    this.#canisters.moduleHashes.set(canisterId, hash);
  }

  /** Runs a call at once, as any caller, with no agent, certificate or fault. */
  call(call: ReplicaCall): ReplicaCallResult {
    checkObject(call, "call");
    this.#clock.runDueTimers();
    return this.#canisters.run({
      canisterId: toPrincipal(call.canisterId, "canisterId").toText(),
      caller: toPrincipal(call.caller, "caller").toText(),
      kind: toChoice(call.kind, "kind", ["query", "update"]),
      method: call.method,
      arg: toBytes(call.arg, "arg"),
    });
  }

  /** Installs the canisters of a recording, which answer as they were recorded. */
  serve(recording: Recording, options: ServeOptions = {}): RecordingPlayer {
    return serveRecording(this, recording, options);
  }
}
