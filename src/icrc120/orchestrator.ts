import type { Principal } from "@dfinity/principal";
import type { BatchResult } from "../core/batch.js";
import { Connection, type CallOptions, type ClientConfig } from "../core/connection.js";
import { invalidArgument, isKitError, type KitError } from "../core/errors/kit-error.js";
import { checkEach, checkObject, toArray, toBoolean, toBytes, toPrincipal } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import type { Method } from "../core/service.js";
import { checkCallOptions } from "../core/transport/options.js";
import type { Receipt, RunStateRequest, UpgradeRequest } from "../generated/icrc120.js";
import * as keysOf from "../generated/parameters/icrc120.js";
import { listEvents, type EventsParameters, type OrchestratorEvent } from "./events.js";
import { readMetadata, type OrchestratorMetadata } from "./metadata.js";
import type {
  CleanSnapshotParameters,
  ConfigureCanisterParameters,
  CreateSnapshotParameters,
  RunStateParameters,
  ScheduledRequest,
  ScheduledUpgrade,
  ScheduleRevertParameters,
  ScheduleUpgradeParameters,
  ScheduleUpgradesParameters,
  TargetParameters,
} from "./parameters.js";
import { readReceipt } from "./receipts.js";
import { icrc120 } from "./service.js";
import { toWireSettings } from "./settings.js";
import { toTimeoutNs, toWireUpgrade } from "./upgrade.js";

/**
 * A client of an ICRC-120 orchestrator, which upgrades and manages the canisters that it controls.
 * Where a veto canister is its admin, propose the call with `proposeUpgrade` or `proposeCall`.
 *
 * @example
 * ```ts
 * const orchestrator = Orchestrator.create({ agent, canisterId });
 * ```
 */
export class Orchestrator {
  /** The orchestrator's id. */
  readonly canisterId: string;
  readonly #connection: Connection;

  private constructor(connection: Connection) {
    this.#connection = connection;
    this.canisterId = connection.canisterId;
  }

  /** Makes a client. Nothing is sent. */
  static create(config: ClientConfig): Orchestrator {
    checkParameters(config, keysOf.createOrchestrator);
    return new Orchestrator(new Connection(config));
  }

  /**
   * Asks for an upgrade, by `icrc120_upgrade_to`. When this resolves the upgrade is only scheduled:
   * stopping, installing and any rollback come later.
   *
   * @example
   * ```ts
   * const { moduleHash, requestedAtNs } = await orchestrator.scheduleUpgrade({ targetId, module });
   * await target.waitForUpgrade({ moduleHash, since: requestedAtNs });
   * ```
   */
  async scheduleUpgrade(parameters: ScheduleUpgradeParameters): Promise<ScheduledUpgrade> {
    checkParameters(parameters, keysOf.scheduleUpgrade, this.#connection);
    const options = checkCallOptions(parameters);
    const request = toWireUpgrade(parameters);
    const orchestrator = new Orchestrator(this.#connection.forCaller());
    const requestedAtNs = await this.#connection.nowNs(options);
    const id = await orchestrator.#sendOne(icrc120("icrc120_upgrade_to"), request, options);
    return toScheduledUpgrade(id, request, requestedAtNs);
  }

  /**
   * Asks for several upgrades in one `icrc120_upgrade_to`. `ok` means scheduled, not done. It
   * throws only if none of them can have taken effect.
   *
   * @example
   * ```ts
   * const upgrades = targetIds.map((targetId) => ({ targetId, moduleHash }));
   * const results = await orchestrator.scheduleUpgrades({ upgrades });
   * ```
   */
  async scheduleUpgrades(
    parameters: ScheduleUpgradesParameters,
  ): Promise<BatchResult<ScheduledUpgrade>[]> {
    checkParameters(parameters, keysOf.scheduleUpgrades, this.#connection);
    const options = checkCallOptions(parameters);
    const upgrades = toArray(parameters.upgrades, "upgrades");
    const requests = checkEach(upgrades, "upgrades", (upgrade, argument) => {
      checkObject(upgrade, argument);
      return toWireUpgrade(upgrade, `${argument}.`);
    });
    if (requests.length === 0) return [];
    const orchestrator = new Orchestrator(this.#connection.forCaller());
    const requestedAtNs = await this.#connection.nowNs(options);
    const outcomes = await orchestrator
      .#send(icrc120("icrc120_upgrade_to"), requests, options)
      .catch((error: unknown) => {
        // A trap keeps what the orchestrator did before its last call to another canister.
        if (!isKitError(error, "OUTCOME_UNKNOWN") && !isKitError(error, "CANISTER_TRAPPED"))
          throw error;
        return requests.map(() => error);
      });
    return requests.map((request, i) => {
      const outcome = outcomes[i] as bigint | KitError;
      if (typeof outcome === "bigint") {
        return { kind: "ok", value: toScheduledUpgrade(outcome, request, requestedAtNs) };
      }
      return {
        kind: outcome.code === "ORCHESTRATOR_REFUSED" ? "error" : "unknown",
        error: outcome,
      };
    });
  }

  /**
   * Takes a snapshot of the target, by `icrc120_create_snapshot`. It gives the id of the
   * orchestrator's record, which is not the snapshot's id.
   *
   * @example
   * ```ts
   * await orchestrator.createSnapshot({ targetId });
   * ```
   */
  async createSnapshot(parameters: CreateSnapshotParameters): Promise<bigint> {
    checkParameters(parameters, keysOf.createSnapshot, this.#connection);
    const request = { ...toTarget(parameters), ...toRestart(parameters) };
    return this.#sendOne(icrc120("icrc120_create_snapshot"), request, parameters);
  }

  /**
   * Deletes a snapshot, by `icrc120_clean_snapshot`, and gives the id of the orchestrator's record.
   *
   * @example
   * ```ts
   * await orchestrator.cleanSnapshot({ targetId, snapshotId });
   * ```
   */
  async cleanSnapshot(parameters: CleanSnapshotParameters): Promise<bigint> {
    checkParameters(parameters, keysOf.cleanSnapshot, this.#connection);
    return this.#sendOne(icrc120("icrc120_clean_snapshot"), toSnapshot(parameters), parameters);
  }

  /**
   * Asks to put back a snapshot's code and data, by `icrc120_revert_snapshot`. The revert is done
   * when `events` shows `snapshotReverted`.
   *
   * @example
   * ```ts
   * await orchestrator.scheduleRevert({ targetId, snapshotId });
   * ```
   */
  async scheduleRevert(parameters: ScheduleRevertParameters): Promise<ScheduledRequest> {
    checkParameters(parameters, keysOf.scheduleRevert, this.#connection);
    const request = { ...toSnapshot(parameters), ...toRestart(parameters) };
    const id = await this.#sendOne(icrc120("icrc120_revert_snapshot"), request, parameters);
    return { kind: "scheduled", id, targetId: request.canister_id.toText() };
  }

  /**
   * Starts the target, by `icrc120_start_canister`, and gives the id of the orchestrator's record.
   *
   * @example
   * ```ts
   * await orchestrator.startCanister({ targetId });
   * ```
   */
  async startCanister(parameters: RunStateParameters): Promise<bigint> {
    checkParameters(parameters, keysOf.startCanister, this.#connection);
    return this.#sendOne(icrc120("icrc120_start_canister"), toRunState(parameters), parameters);
  }

  /**
   * Stops the target, by `icrc120_stop_canister`, and gives the id of the orchestrator's record.
   *
   * @example
   * ```ts
   * await orchestrator.stopCanister({ targetId, timeoutSeconds: 60 });
   * ```
   */
  async stopCanister(parameters: RunStateParameters): Promise<bigint> {
    checkParameters(parameters, keysOf.stopCanister, this.#connection);
    return this.#sendOne(icrc120("icrc120_stop_canister"), toRunState(parameters), parameters);
  }

  /**
   * Changes the target's settings, by `icrc120_config_canister`, and gives the id of the
   * orchestrator's record.
   *
   * @example
   * ```ts
   * await orchestrator.configureCanister({ targetId, settings: { logVisibility: "public" } });
   * ```
   */
  async configureCanister(parameters: ConfigureCanisterParameters): Promise<bigint> {
    checkParameters(parameters, keysOf.configureCanister, this.#connection);
    const request = { ...toTarget(parameters), configs: toWireSettings(parameters) };
    if (request.configs.length === 0) {
      throw invalidArgument("settings", "is empty, so there is nothing to change.");
    }
    return this.#sendOne(icrc120("icrc120_config_canister"), request, parameters);
  }

  /**
   * Lists events, by `icrc120_get_events`, in the orchestrator's own order. If it cuts its list and
   * the rest cannot be reached, this ends with `LIST_INCOMPLETE`.
   *
   * @example
   * ```ts
   * for await (const event of orchestrator.events({ targetId })) console.log(event.kind);
   * ```
   */
  events(parameters: EventsParameters = {}): AsyncGenerator<OrchestratorEvent, void, undefined> {
    return listEvents(this.#connection, parameters);
  }

  /**
   * Reads `icrc120_metadata`. The read is always certified, since deployments refuse it as a query.
   *
   * @example
   * ```ts
   * const { isOrchestrator } = await orchestrator.getMetadata();
   * ```
   */
  async getMetadata(options: CallOptions = {}): Promise<OrchestratorMetadata> {
    checkParameters(options, keysOf.getMetadata, this.#connection);
    return readMetadata(this.#connection, options);
  }

  async #sendOne<Request extends Targeted>(
    method: Method<[Request[]], Receipt[]>,
    request: NoInfer<Request>,
    options: CallOptions,
  ): Promise<bigint> {
    const [outcome] = await this.#send(method, [request], options);
    if (isKitError(outcome)) throw outcome;
    return outcome as bigint;
  }

  /** One outcome a request: its id, its refusal, or `UNEXPECTED_REPLY`. */
  #send<Request extends Targeted>(
    method: Method<[Request[]], Receipt[]>,
    requests: Request[],
    options: CallOptions,
  ): Promise<(bigint | KitError)[]> {
    const call = { canisterId: this.canisterId, method: method.name };
    return this.#connection.updateWith(method, [requests], options, (reply) => {
      const receipts = method.decode(reply, this.canisterId);
      const outcomes = requests.map(({ canister_id }, i) =>
        readReceipt(receipts[i], { ...call, targetId: canister_id.toText() }),
      );
      // With too many or too few receipts, none can be matched to its request.
      if (receipts.length !== requests.length || outcomes.every((one) => one === undefined)) {
        const problem = "does not have one Ok or Err for each request.";
        throw this.#connection.unexpectedReply(method.name, problem);
      }
      const problem =
        "has neither Ok nor Err for this request. Read the events before you repeat it.";
      return outcomes.map((one) => one ?? this.#connection.unexpectedReply(method.name, problem));
    });
  }
}

interface Targeted {
  canister_id: Principal;
}

function toTarget(parameters: TargetParameters): Targeted {
  return { canister_id: toPrincipal(parameters.targetId, "targetId") };
}

function toRestart({ restart }: CreateSnapshotParameters): { restart: boolean } {
  return { restart: toBoolean(restart ?? true, "restart") };
}

function toSnapshot(parameters: CleanSnapshotParameters): Targeted & { snapshot_id: Uint8Array } {
  return { ...toTarget(parameters), snapshot_id: toBytes(parameters.snapshotId, "snapshotId") };
}

function toRunState(parameters: RunStateParameters): RunStateRequest {
  return {
    ...toTarget(parameters),
    timeout: toTimeoutNs(parameters.timeoutSeconds, "timeoutSeconds"),
  };
}

function toScheduledUpgrade(
  id: bigint,
  request: UpgradeRequest,
  requestedAtNs: bigint,
): ScheduledUpgrade {
  const targetId = request.canister_id.toText();
  return { kind: "scheduled", id, targetId, moduleHash: request.hash, requestedAtNs };
}
