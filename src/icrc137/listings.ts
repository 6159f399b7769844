import { misfitOf } from "../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import {
  checkObject,
  toChoice,
  toCount,
  toNat,
  toOpt,
  toPrincipal,
  type NatInput,
  type PrincipalInput,
} from "../core/input.js";
import { decodeEither, type Method } from "../core/service.js";
import type { CommandFilter, StopFilter } from "../generated/icrc137.js";
import { COMMAND_STATUSES, STOP_STATUSES, toCommand, toEmergencyStop } from "./from-wire.js";
import { listAll, type Page } from "./paging.js";
import { vetoService } from "./service.js";
import type { Command, CommandStatus, EmergencyStop, EmergencyStopStatus } from "./types.js";

/** Parameters of `VetoCanister.commands`. A command must match every filter that is given. */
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

type ListMethod<Filter, Wire> = Method<
  [[] | [bigint], [] | [bigint], Filter[]],
  [([] | [Wire])[], bigint]
>;

/**
 * The draft does not say whether filters are ANDed or ORed. With exactly one, both agree; even none
 * would not do, since an OR of nothing matches nothing. The callers apply the rest themselves.
 */
function list<Filter, Wire extends { id: bigint }>(
  connection: Connection,
  shapes: { tuple: ListMethod<Filter, Wire>; twoResults: ListMethod<Filter, Wire> },
  filter: Filter,
  options: ReadOptions & { pageSize?: number | undefined },
): AsyncGenerator<Wire, void, undefined> {
  const { canisterId } = connection;
  const { tuple, twoResults } = shapes;
  const fetch = async (
    prev: bigint | undefined,
    take: bigint,
    by = filter,
  ): Promise<Page<Wire>> => {
    const reply = await connection.readBytes(tuple, [toOpt(prev), [take], [by]], options);
    const [records, count] = decodeEither(connection, reply, tuple, twoResults);
    if (records.some(misfitOf)) {
      throw connection.unexpectedReply(tuple.name, "has a record in an unknown shape.");
    }
    return { items: records.flatMap((record) => record), count };
  };
  return listAll({
    canisterId,
    method: tuple.name,
    pageSize: toCount(options.pageSize ?? 100, "pageSize"),
    fetch,
    fetchUnfiltered: (take) => fetch(undefined, take, statusFilter()),
  });
}

function statusFilter<Filter>(status: string = "any"): Filter {
  return { by_status: { [status]: null } } as Filter;
}

export async function* listCommands(
  connection: Connection,
  parameters: CommandsParameters,
): AsyncGenerator<Command, void, undefined> {
  checkObject(parameters);
  const [id] = toOpt(parameters.commandId, (given) => toNat(given, "commandId"));
  const [canister] = toOpt(parameters.canisterId, (given) => toPrincipal(given, "canisterId"));
  const [requester] = toOpt(parameters.requester, (given) => toPrincipal(given, "requester"));
  const [status] = toOpt(parameters.status, (given) => toChoice(given, "status", COMMAND_STATUSES));
  // A command does not name its requester, so only the canister can apply that filter.
  let filter = statusFilter<CommandFilter>(status);
  if (requester) filter = { by_requestor: requester };
  else if (id !== undefined) filter = { by_id: id };
  else if (canister && !status) filter = { by_canister: canister };

  const tuple = vetoService("icrc137_get_command_info");
  const twoResults = vetoService("commands_as_two_results", tuple.name);
  for await (const wire of list(connection, { tuple, twoResults }, filter, parameters)) {
    if ((id ?? wire.id) !== wire.id) continue;
    const command = toCommand(wire, connection);
    const isOfCanister = !canister || canister.toText() === command.request.canisterId;
    if (isOfCanister && (status ?? command.status) === command.status) yield command;
    if (id !== undefined) return;
  }
}

export async function* listEmergencyStops(
  connection: Connection,
  parameters: EmergencyStopsParameters,
): AsyncGenerator<EmergencyStop, void, undefined> {
  checkObject(parameters);
  const [id] = toOpt(parameters.stopId, (given) => toNat(given, "stopId"));
  const [canister] = toOpt(parameters.canisterId, (given) => toPrincipal(given, "canisterId"));
  const [stopper] = toOpt(parameters.stopper, (given) => toPrincipal(given, "stopper"));
  const [status] = toOpt(parameters.status, (given) => toChoice(given, "status", STOP_STATUSES));
  let filter = statusFilter<StopFilter>(status);
  if (id !== undefined) filter = { by_id: id };
  else if (canister) filter = { by_canister: canister };
  else if (stopper) filter = { by_stopper: stopper };

  const tuple = vetoService("icrc137_get_emergency_stop_info");
  const twoResults = vetoService("stops_as_two_results", tuple.name);
  for await (const wire of list(connection, { tuple, twoResults }, filter, parameters)) {
    if ((id ?? wire.id) !== wire.id) continue;
    const stop = toEmergencyStop(wire, connection);
    const isMatch =
      (canister?.toText() ?? stop.canisterId) === stop.canisterId &&
      (stopper?.toText() ?? stop.stopper) === stop.stopper &&
      (status ?? stop.status) === stop.status;
    if (isMatch) yield stop;
    if (id !== undefined) return;
  }
}
