import type { Principal } from "@dfinity/principal";
import { bytesToHex } from "@noble/hashes/utils";
import { invalidArgument } from "../../core/errors/kit-error.js";
import {
  checkObject,
  toArray,
  toOpt,
  toPrincipal,
  toText,
  type BytesInput,
  type PrincipalInput,
} from "../../core/input.js";
import { NS_PER_SECOND } from "../../core/time.js";
import {
  idlFactory as eventsIdl,
  type _SERVICE as EventsService,
  type TimedEvent,
} from "../../generated/icrc120-simulated.js";
import {
  idlFactory,
  type _SERVICE,
  type EventFilter,
  type EventType,
  type Icrc16Map,
  type Receipt,
  type RevertSnapshotRequest,
  type UpgradeRequest,
} from "../../generated/icrc120.js";
import { readSettings } from "../../icrc120/settings.js";
import { hashModule } from "../../core/wasm-module.js";
import { fromWireMap } from "../../icrc16/from-wire.js";
import type { ReplicaCall } from "../replica/calls.js";
import type { CanisterHost } from "../replica/canister-host.js";
import type { LocalReplica } from "../replica/local-replica.js";
import { Target, type SimulatedTargetState } from "./target.js";

/** Parameters of {@link SimulatedOrchestrator.create}. */
export interface SimulatedOrchestratorConfig {
  /** The replica to install it on. */
  replica: LocalReplica;
  /** Its id. By default a free one. */
  canisterId?: PrincipalInput | undefined;
  /** Who may send it requests, such as a veto canister. */
  admins?: readonly PrincipalInput[] | undefined;
}

type EventTag = EventType extends infer Case ? (Case extends object ? keyof Case : never) : never;

const MAX_PAGE = 100;
const NOT_FOUND: Receipt = { Err: { NotFound: null } };

/**
 * An ICRC-120 orchestrator with the deployed interface. No Wasm runs: a module is only its hash. An
 * upgrade is installed one second after it is scheduled, and ends one second later.
 *
 * @example
 * ```ts
 * const simulated = SimulatedOrchestrator.create({ replica, admins: [vetoCanisterId] });
 * const targetId = simulated.addTarget({ module: oldModule });
 * const moduleHash = simulated.addModule({ module: newModule });
 * ```
 */
export class SimulatedOrchestrator {
  /** The orchestrator's id. */
  readonly canisterId: string;
  readonly #replica: LocalReplica;
  readonly #host: CanisterHost;
  readonly #admins = new Set<string>();
  readonly #modules = new Map<string, { failure: string | undefined }>();
  readonly #targets = new Map<string, Target>();
  readonly #events: TimedEvent[] = [];

  private constructor(config: SimulatedOrchestratorConfig) {
    checkObject(config);
    checkObject(config.replica, "replica");
    for (const admin of toArray(config.admins ?? [], "admins")) this.addAdmin({ admin });
    this.#replica = config.replica;
    this.#host = config.replica.install({ canisterId: config.canisterId });
    this.canisterId = this.#host.canisterId;
    this.#host.expose<_SERVICE>(idlFactory, {
      icrc120_upgrade_to: this.#each(
        (request, target) => this.#scheduleUpgrade(request, target),
        // Deployed orchestrators have no NotFound for an upgrade or for settings.
        { Err: { Unauthorized: null } },
      ),
      icrc120_config_canister: this.#each(
        ({ canister_id, configs }, target) =>
          refuseSettings(configs) ?? this.#configure(canister_id, configs, target),
        { Err: { Unauthorized: null } },
      ),
      icrc120_create_snapshot: this.#each(({ canister_id, restart }, target) => {
        target.isRunning = restart;
        return this.#snapshot(canister_id, target);
      }),
      icrc120_clean_snapshot: this.#each(({ canister_id, snapshot_id }, target) =>
        target.snapshots.delete(bytesToHex(snapshot_id))
          ? this.#record(canister_id, "snapshot_cleaned")
          : NOT_FOUND,
      ),
      icrc120_revert_snapshot: this.#each((request, target) =>
        this.#scheduleRevert(request, target),
      ),
      icrc120_start_canister: this.#each(({ canister_id }, target) => {
        target.isRunning = true;
        return this.#record(canister_id, "canister_started");
      }),
      icrc120_stop_canister: this.#each(({ canister_id }, target) => {
        target.isRunning = false;
        return this.#record(canister_id, "canister_stopped");
      }),
      icrc120_metadata: () => [["icrc120:canister_type", { Text: "orchestrator" }]],
    });
    this.#host.expose<EventsService>(eventsIdl, {
      icrc120_get_events: ([{ filter, take }]) =>
        this.#events
          .filter((event) => filter.every((only) => matches(event, only)))
          .slice(0, Math.min(Number(take[0] ?? MAX_PAGE), MAX_PAGE)),
    });
  }

  /** Installs an orchestrator with no modules and no targets. */
  static create(config: SimulatedOrchestratorConfig): SimulatedOrchestrator {
    return new SimulatedOrchestrator(config);
  }

  /** Lets one more principal send requests. */
  addAdmin(parameters: { admin: PrincipalInput }): void {
    checkObject(parameters);
    this.#admins.add(toPrincipal(parameters.admin, "admin").toText());
  }

  /**
   * Makes a module available, and gives its hash. With `failure`, a target that gets it reports that
   * its upgrade failed, and is put back if a snapshot was taken.
   */
  addModule(parameters: { module: BytesInput; failure?: string | undefined }): Uint8Array {
    checkObject(parameters);
    const hash = hashModule(parameters.module, "module");
    const [failure] = toOpt(parameters.failure, (text) => toText(text, "failure"));
    this.#modules.set(bytesToHex(hash), { failure });
    return hash;
  }

  /**
   * Puts a canister under the orchestrator, and gives its id. It is a new one unless `canisterId`
   * exists, and empty unless it is given the `module` that it runs. The orchestrator becomes its only
   * certified controller.
   */
  addTarget(
    parameters: { canisterId?: PrincipalInput | undefined; module?: BytesInput | undefined } = {},
  ): string {
    checkObject(parameters);
    const [moduleHash] = toOpt(parameters.module, (module) => hashModule(module, "module"));
    const host = this.#replica.install({ canisterId: parameters.canisterId });
    const target = new Target(host);
    target.installation = moduleHash && {
      moduleHash,
      args: undefined,
      status: { Success: host.timeNs },
    };
    this.#targets.set(host.canisterId, target);
    this.#replica.setControllers({ canisterId: host.canisterId, controllers: [this.canisterId] });
    return host.canisterId;
  }

  /** What a target runs, and how it is set up. */
  getTarget(parameters: { targetId: PrincipalInput }): SimulatedTargetState {
    checkObject(parameters);
    const target = this.#targets.get(toPrincipal(parameters.targetId, "targetId").toText());
    if (!target) throw invalidArgument("targetId", "is not a target. Add it with `addTarget`.");
    return target.state;
  }

  #each<Request extends { canister_id: Principal }>(
    handle: (request: Request, target: Target) => Receipt,
    unmanaged = NOT_FOUND,
  ): (args: [Request[]], call: ReplicaCall) => Receipt[] {
    return ([requests], { caller }) =>
      requests.map((request) => {
        if (!this.#admins.has(caller)) return { Err: { Unauthorized: null } };
        const target = this.#targets.get(request.canister_id.toText());
        const isControlled = target?.settings.controllers?.includes(this.canisterId) ?? true;
        return target && isControlled ? handle(request, target) : unmanaged;
      });
  }

  #record(canister: Principal, tag: EventTag, details: Icrc16Map = []): { Ok: bigint } {
    const id = BigInt(this.#events.length);
    const event_type = { [tag]: null } as EventType;
    this.#events.push({
      id,
      timestamp: this.#host.timeNs,
      canister_id: canister,
      event_type,
      details: { Map: details },
    });
    return { Ok: id };
  }

  #later(task: () => void): void {
    this.#host.schedule(this.#host.timeNs + NS_PER_SECOND, task);
  }

  #snapshot(canister: Principal, target: Target): Receipt {
    const id = new Uint8Array(8);
    new DataView(id.buffer).setBigUint64(0, BigInt(this.#events.length));
    target.snapshots.set(bytesToHex(id), target.installation);
    return this.#record(canister, "snapshot_created", [["snapshot_id", { Blob: id }]]);
  }

  #configure(canister: Principal, configs: Icrc16Map, target: Target): Receipt {
    const { settings } = readSettings(fromWireMap(configs));
    Object.assign(target.settings, settings);
    const { controllers } = settings;
    if (controllers) this.#replica.setControllers({ canisterId: canister, controllers });
    return this.#record(canister, "configuration_changed", configs);
  }

  #scheduleRevert(request: RevertSnapshotRequest, target: Target): Receipt {
    const id = bytesToHex(request.snapshot_id);
    if (!target.snapshots.has(id)) return NOT_FOUND;
    const saved = target.snapshots.get(id);
    this.#later(() => {
      target.installation = saved;
      target.isRunning = request.restart;
      this.#record(request.canister_id, "snapshot_reverted");
    });
    return this.#record(request.canister_id, "snapshot_revert_requested");
  }

  #scheduleUpgrade(request: UpgradeRequest, target: Target): Receipt {
    const module = this.#modules.get(bytesToHex(request.hash));
    if (!module) return { Err: { WasmUnavailable: null } };
    if (refuseSettings(request.parameters[0] ?? []))
      return { Err: { Generic: "Invalid parameters" } };
    this.#later(() => this.#install(request, target, module.failure));
    return this.#record(request.canister_id, "upgrade_initiated", [
      ["hash", { Blob: request.hash }],
    ]);
  }

  #install(request: UpgradeRequest, target: Target, failure: string | undefined): void {
    const { canister_id: canister, hash: moduleHash, args, mode } = request;
    const before = target.installation;
    const finish = (error: string | undefined): void =>
      void this.#record(
        canister,
        "upgrade_finished",
        error === undefined ? [] : [["error", { Text: error }]],
      );
    if ("install" in mode && before) return finish("The canister is not empty");
    if ("upgrade" in mode && !before) return finish("The canister is empty");

    if (request.snapshot) this.#snapshot(canister, target);
    for (const configs of request.parameters) this.#configure(canister, configs, target);
    target.installation = { moduleHash, args, status: { InProgress: this.#host.timeNs } };
    target.isRunning = request.restart || (target.isRunning && !request.stop);
    this.#later(() => {
      const { timeNs } = this.#host;
      if (failure !== undefined && request.snapshot) {
        target.installation = before;
        this.#record(canister, "snapshot_reverted");
      } else if (target.installation?.moduleHash === moduleHash) {
        const status =
          failure === undefined
            ? { Success: timeNs }
            : { Failed: [timeNs, failure] as [bigint, string] };
        target.installation = { moduleHash, args, status };
      }
      finish(failure);
    });
  }
}

function refuseSettings(configs: Icrc16Map): Receipt | undefined {
  const invalid = readSettings(fromWireMap(configs)).others.find(([key]) => key.startsWith("sys:"));
  return invalid && { Err: { InvalidConfig: invalid[0] } };
}

function matches(event: TimedEvent, filter: EventFilter): boolean {
  const [tag = ""] = Object.keys(event.event_type);
  return (
    filter.canister.every((id) => id.toText() === event.canister_id.toText()) &&
    filter.event_types.every((types) => types.some((type) => tag in type)) &&
    filter.start_time.every((start) => event.timestamp >= start) &&
    filter.end_time.every((end) => event.timestamp <= end)
  );
}
