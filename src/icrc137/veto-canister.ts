import type { BatchResult } from "../core/batch.js";
import { misfitOf } from "../core/candid/unknown.js";
import { connections } from "../core/clients.js";
import { Connection, type ClientConfig, type ReadOptions } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { readSupportedStandards, type SupportedStandard } from "../core/icrc10.js";
import {
  checkEach,
  checkObject,
  describeValue,
  toNat,
  toPrincipal,
  toText,
} from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/icrc137.js";
import type { AmountInput } from "../ledger/amount.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import {
  requestEmergencyStop,
  resolveEmergencyStops,
  type RequestEmergencyStopParameters,
  type ResolveEmergencyStopsParameters,
  type StopResolution,
} from "./emergency-stop.js";
import {
  listCommands,
  listEmergencyStops,
  type CommandsParameters,
  type EmergencyStopsParameters,
} from "./listings.js";
import { readMetadata, vetoWindowIn, type VetoMetadata } from "./metadata.js";
import type {
  CancelCommandParameters,
  CancelCommandsParameters,
  GetCommandParameters,
  GetVetoMetadataParameters,
  GetVetoWindowParameters,
  RequestCommandParameters,
  RequestCommandsParameters,
} from "./parameters.js";
import { requestCommands, requestVeto, type RequestVetoParameters } from "./requests.js";
import { vetoService } from "./service.js";
import type { Command, EmergencyStop } from "./types.js";
import { onlyValueOf, sendBatch } from "./updates.js";

const HASH_BYTES = 32;

/** For the functions of this module that take a client. */
export function connectionOf(veto: VetoCanister, argument = "veto"): Connection {
  const connection = veto instanceof VetoCanister && connections.get(veto);
  if (connection) return connection;
  throw invalidArgument(
    argument,
    `must come from VetoCanister.create, but is ${describeValue(veto)}.`,
  );
}

/**
 * An ICRC-137 canister: it holds an admin's commands for a while, and runs each one unless a
 * governance canister vetoes it.
 *
 * @example
 * ```ts
 * const veto = VetoCanister.create({ agent, canisterId: ICDEVS_VETO_CANISTER_ID });
 * for await (const command of veto.commands({ status: "pending" })) console.log(command.id);
 * ```
 */
export class VetoCanister {
  /** The canister's id. */
  readonly canisterId: string;
  readonly #connection: Connection;

  private constructor(config: ClientConfig) {
    this.#connection = new Connection(config);
    this.canisterId = this.#connection.canisterId;
    connections.set(this, this.#connection);
  }

  /**
   * Makes a client, and sends nothing.
   *
   * @example
   * ```ts
   * const veto = VetoCanister.create({ agent, canisterId });
   * ```
   */
  static create(config: ClientConfig): VetoCanister {
    checkParameters(config, keysOf.createVetoCanister);
    return new VetoCanister(config);
  }

  /**
   * Reads one command, by `icrc137_get_command_info`.
   *
   * @example
   * ```ts
   * const command = await veto.getCommand({ commandId: 1n });
   * ```
   */
  async getCommand(parameters: GetCommandParameters): Promise<Command | undefined> {
    checkParameters(parameters, keysOf.getCommand, this.#connection);
    const { certified, signal } = parameters;
    const commandId = toNat(parameters.commandId, "commandId");
    for await (const command of this.commands({ commandId, certified, signal })) return command;
    return undefined;
  }

  /**
   * Lists commands, by `icrc137_get_command_info`. The draft promises no order.
   *
   * @example
   * ```ts
   * const pending = await collect(veto.commands({ status: "pending" }));
   * ```
   */
  commands(parameters: CommandsParameters = {}): AsyncGenerator<Command, void, undefined> {
    return listCommands(this.#connection, parameters);
  }

  /**
   * Lists emergency stops, by `icrc137_get_emergency_stop_info`. The draft promises no order.
   *
   * @example
   * ```ts
   * const active = await collect(veto.emergencyStops({ status: "active" }));
   * ```
   */
  emergencyStops(
    parameters: EmergencyStopsParameters = {},
  ): AsyncGenerator<EmergencyStop, void, undefined> {
    return listEmergencyStops(this.#connection, parameters);
  }

  /**
   * Reads the hash that a motion must carry to veto a command, by `icrc137_get_veto_hash`.
   *
   * @example
   * ```ts
   * const hash = await veto.getVetoHash({ commandId: 1n, certified: true });
   * ```
   */
  async getVetoHash(parameters: GetCommandParameters): Promise<Uint8Array | undefined> {
    checkParameters(parameters, keysOf.getVetoHash, this.#connection);
    const method = vetoService("icrc137_get_veto_hash");
    const commandId = toNat(parameters.commandId, "commandId");
    const reply = await this.#connection.read(method, [commandId], parameters);
    const [hash] = reply;
    if (hash ? hash.length === HASH_BYTES : !misfitOf(reply)) return hash;
    throw this.#connection.unexpectedReply(method.name, `is not a hash of ${HASH_BYTES} bytes.`);
  }

  /**
   * Reads the fees, window and governance canister that apply to commands for a canister, by
   * `icrc137_canister_metadata`. Where that canister has no entries, the veto canister's own apply.
   *
   * @example
   * ```ts
   * const { vetoFee } = await veto.getMetadata({ canisterId: command.request.canisterId });
   * ```
   */
  async getMetadata(parameters: GetVetoMetadataParameters = {}): Promise<VetoMetadata> {
    checkParameters(parameters, keysOf.getMetadata, this.#connection);
    const canister = toPrincipal(parameters.canisterId ?? this.canisterId, "canisterId");
    return readMetadata(this.#connection, canister, parameters);
  }

  /**
   * Reads how long a command with this method waits, by `icrc137_canister_metadata`: the method's
   * own window, or else the default. It is undefined if the canister does not say.
   *
   * @example
   * ```ts
   * const windowNs = await veto.getVetoWindowNs({ canisterId, method: "icrc120_upgrade_to" });
   * ```
   */
  async getVetoWindowNs(parameters: GetVetoWindowParameters): Promise<bigint | undefined> {
    checkParameters(parameters, keysOf.getVetoWindowNs, this.#connection);
    const method = toText(parameters.method, "method");
    const { canisterId, certified, signal } = parameters;
    return vetoWindowIn(await this.getMetadata({ canisterId, certified, signal }), method);
  }

  /**
   * Lists the standards that the canister declares, by `icrc10_supported_standards`.
   *
   * @example
   * ```ts
   * const names = (await veto.getSupportedStandards()).map(({ name }) => name);
   * ```
   */
  async getSupportedStandards(parameters: ReadOptions = {}): Promise<SupportedStandard[]> {
    checkParameters(parameters, keysOf.getSupportedStandards, this.#connection);
    return readSupportedStandards(this.#connection, parameters);
  }

  /**
   * Requests a command as an admin, by `icrc137_request_command`, and gives its id. Given a
   * `memo` and a `requestedAtNs`, it first looks for a command that has them, and gives that one's.
   *
   * @example
   * ```ts
   * const commandId = await veto.requestCommand({ canisterId, method: "pause" });
   * ```
   */
  async requestCommand(parameters: RequestCommandParameters): Promise<bigint> {
    checkParameters(parameters, keysOf.requestCommand, this.#connection);
    const requests = [{ request: parameters, prefix: "" }];
    const results = await requestCommands(this.#connection.forCaller(), requests, parameters);
    return onlyValueOf(results, this.#connection, "icrc137_request_command");
  }

  /**
   * Requests several commands in one `icrc137_request_command`. Each value is a command's id.
   *
   * @example
   * ```ts
   * const results = await veto.requestCommands({ requests: [upgradeFront, upgradeBack] });
   * ```
   */
  async requestCommands(parameters: RequestCommandsParameters): Promise<BatchResult<bigint>[]> {
    checkParameters(parameters, keysOf.requestCommands, this.#connection);
    const requests = checkEach(parameters.requests, "requests", (request, argument) => {
      checkObject(request, argument);
      return { request, prefix: `${argument}.` };
    });
    return requestCommands(this.#connection.forCaller(), requests, parameters);
  }

  /**
   * Withdraws a pending command as an admin, by `icrc137_cancel_command`.
   *
   * @example
   * ```ts
   * await veto.cancelCommand({ commandId: 1n });
   * ```
   */
  async cancelCommand(parameters: CancelCommandParameters): Promise<void> {
    checkParameters(parameters, keysOf.cancelCommand, this.#connection);
    const commandIds = [toNat(parameters.commandId, "commandId")];
    const results = await this.cancelCommands({ commandIds, signal: parameters.signal });
    onlyValueOf(results, this.#connection, "icrc137_cancel_command");
  }

  /**
   * Withdraws several commands in one `icrc137_cancel_command`. Each value is the number that the
   * canister gave, whose meaning the draft leaves open.
   *
   * @example
   * ```ts
   * const results = await veto.cancelCommands({ commandIds: [1n, 2n] });
   * ```
   */
  async cancelCommands(parameters: CancelCommandsParameters): Promise<BatchResult<bigint>[]> {
    checkParameters(parameters, keysOf.cancelCommands, this.#connection);
    const ids = checkEach(parameters.commandIds, "commandIds", toNat);
    return sendBatch(this.#connection, vetoService("icrc137_cancel_command"), ids, parameters);
  }

  /**
   * Sends `icrc137_request_veto` alone. It checks nothing and approves no fee: `fileVeto` does.
   *
   * @example
   * ```ts
   * await veto.requestVeto({ commandId, motionId, governanceCanisterId: nns.canisterId });
   * ```
   */
  async requestVeto(parameters: RequestVetoParameters): Promise<void> {
    checkParameters(parameters, keysOf.requestVeto, this.#connection);
    return requestVeto(this.#connection.forCaller(), parameters);
  }

  /**
   * Halts a canister as an admin, by `icrc137_emergency_stop`, and gives the stop's id. First it
   * approves the deposit that the metadata names, if the caller can cover it.
   *
   * @example
   * ```ts
   * const stopId = await veto.requestEmergencyStop({ canisterId, maxDeposit: 100_00000000n });
   * ```
   */
  requestEmergencyStop(parameters: RequestEmergencyStopParameters<AmountInput>): Promise<bigint>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  requestEmergencyStop(parameters: RequestEmergencyStopParameters): Promise<bigint>;
  async requestEmergencyStop(
    parameters: RequestEmergencyStopParameters<AmountInput>,
  ): Promise<bigint> {
    checkAccountParameters(parameters, keysOf.requestEmergencyStop, this.#connection);
    return requestEmergencyStop(this.#connection.forCaller(), parameters);
  }

  /**
   * Settles the deposits of a canister's stops, by `icrc137_check_and_resolve_emergency_stops`.
   *
   * @example
   * ```ts
   * const resolutions = await veto.resolveEmergencyStops({ canisterId });
   * ```
   */
  async resolveEmergencyStops(
    parameters: ResolveEmergencyStopsParameters,
  ): Promise<StopResolution[]> {
    checkParameters(parameters, keysOf.resolveEmergencyStops, this.#connection);
    return resolveEmergencyStops(this.#connection, parameters);
  }
}
