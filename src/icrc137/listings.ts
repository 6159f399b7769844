import type { Connection, ReadOptions } from "../core/connection.js";
import {
  toChoice,
  toNat,
  toOpt,
  toPrincipal,
  type NatInput,
  type PrincipalInput,
} from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/icrc137.js";
import { COMMAND_STATUSES, isUnread, STOP_STATUSES } from "./from-wire.js";
import { commandsOf, statusFilter, stopsOf } from "./records.js";
import type { Command, CommandStatus, EmergencyStop, EmergencyStopStatus } from "./types.js";

/** Parameters of `VetoCanister.commands`. A command must match every filter, or be too large to tell. */
export interface CommandsParameters extends ReadOptions {
  /** Only the command with this id. */
  commandId?: NatInput | undefined;
  /** Only commands that call this canister. An upgrade calls the orchestrator, not its target. */
  canisterId?: PrincipalInput | undefined;
  /** Only commands that this principal requested. */
  requester?: PrincipalInput | undefined;
  /** Only commands with this status. */
  status?: Exclude<CommandStatus, "unknown"> | undefined;
  /** How many to ask for at a time. Default 100. */
  pageSize?: number | undefined;
}

/** Parameters of `VetoCanister.emergencyStops`. A stop must match every filter that is given. */
export interface EmergencyStopsParameters extends ReadOptions {
  /** Only the stop with this id. */
  stopId?: NatInput | undefined;
  /** Only stops of this canister. */
  canisterId?: PrincipalInput | undefined;
  /** Only stops that this principal asked for. */
  stopper?: PrincipalInput | undefined;
  /** Only stops with this status. */
  status?: Exclude<EmergencyStopStatus, "unknown"> | undefined;
  /** How many to ask for at a time. Default 100. */
  pageSize?: number | undefined;
}

export async function* listCommands(
  connection: Connection,
  parameters: CommandsParameters,
): AsyncGenerator<Command, void, undefined> {
  checkParameters(parameters, keysOf.commands, connection);
  const [id] = toOpt(parameters.commandId, (given) => toNat(given, "commandId"));
  const [canister] = toOpt(parameters.canisterId, (given) => toPrincipal(given, "canisterId"));
  const [requester] = toOpt(parameters.requester, (given) => toPrincipal(given, "requester"));
  const [status] = toOpt(parameters.status, (given) => toChoice(given, "status", COMMAND_STATUSES));
  const commands = commandsOf(connection);
  const filter = canister && !status ? { by_canister: canister } : statusFilter(status);
  // A command does not name its requester, so only the canister can apply that filter.
  const found = requester
    ? commands.pages({ by_requestor: requester }, parameters)
    : id === undefined
      ? commands.list(filter, parameters)
      : toOpt(await commands.get(id, parameters));
  for await (const command of found) {
    const isMatch =
      (canister?.toText() ?? command.request.canisterId) === command.request.canisterId &&
      (status ?? command.status) === command.status;
    if ((id ?? command.id) === command.id && (isMatch || isUnread(command))) yield command;
  }
}

export async function* listEmergencyStops(
  connection: Connection,
  parameters: EmergencyStopsParameters,
): AsyncGenerator<EmergencyStop, void, undefined> {
  checkParameters(parameters, keysOf.emergencyStops, connection);
  const [id] = toOpt(parameters.stopId, (given) => toNat(given, "stopId"));
  const [canister] = toOpt(parameters.canisterId, (given) => toPrincipal(given, "canisterId"));
  const [stopper] = toOpt(parameters.stopper, (given) => toPrincipal(given, "stopper"));
  const [status] = toOpt(parameters.status, (given) => toChoice(given, "status", STOP_STATUSES));
  let filter = statusFilter(status);
  if (canister) filter = { by_canister: canister };
  else if (stopper) filter = { by_stopper: stopper };
  const stops = stopsOf(connection);
  const found =
    id === undefined ? stops.list(filter, parameters) : toOpt(await stops.get(id, parameters));
  for await (const stop of found) {
    const isMatch =
      (canister?.toText() ?? stop.canisterId) === stop.canisterId &&
      (stopper?.toText() ?? stop.stopper) === stop.stopper &&
      (status ?? stop.status) === stop.status;
    if (isMatch || isUnread(stop)) yield stop;
  }
}
