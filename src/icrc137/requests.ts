import type { BatchResult } from "../core/batch.js";
import { equalBytes } from "../core/bytes.js";
import type { CallOptions, Connection } from "../core/connection.js";
import { invalidArgument, isKitError } from "../core/errors/kit-error.js";
import {
  toBytes,
  toNat,
  toOpt,
  toPrincipal,
  toText,
  type BytesInput,
  type NatInput,
  type PrincipalInput,
  type TimeInput,
} from "../core/input.js";
import { toTimestampNs } from "../core/time.js";
import type { CommandRequest as WireCommandRequest } from "../generated/icrc137.js";
import { toWireMap } from "../icrc16/to-wire.js";
import type { Icrc16MapInput } from "../icrc16/value.js";
import { listCommands } from "./listings.js";
import { vetoService } from "./service.js";
import { checkStamp, mayBeRepeat, withStamp, type RequestStamp, type WireStamp } from "./stamp.js";
import type { Command } from "./types.js";
import { onlyValueOf, sendBatch } from "./updates.js";

/** A command to request. A `CommandRequest`, such as `proposeUpgrade` gives, fits as it is. */
export interface CommandRequestInput extends RequestStamp {
  /** The canister to call. */
  canisterId: PrincipalInput;
  /** The method to call. */
  method: string;
  /** The Candid bytes of its arguments. */
  args?: BytesInput | undefined;
  /** What to tell the community about it. */
  metadata?: Icrc16MapInput | undefined;
  /** When it should run. The veto window still applies. */
  scheduledAtNs?: TimeInput | undefined;
  /** Cycles to send with the call. The ICDevs canisters take this; the draft's request has no such field. */
  cycles?: NatInput | undefined;
  /** Makes the call a best-effort one. As with `cycles`, the draft's request has no such field. */
  bestEffortTimeoutSeconds?: NatInput | undefined;
}

/** Parameters of `VetoCanister.requestVeto`. */
export interface RequestVetoParameters extends RequestStamp, CallOptions {
  /** The command to veto. */
  commandId: NatInput;
  /** The proposal id of a motion that carries the command's veto hash. */
  motionId: NatInput;
  /** The canister that votes on that motion. */
  governanceCanisterId: PrincipalInput;
  /** What to attach to the veto. */
  metadata?: Icrc16MapInput | undefined;
}

const NAT32_MAX = 0xffff_ffffn;

export function toWireCommand(
  request: CommandRequestInput,
  prefix: string,
): Omit<WireCommandRequest, keyof WireStamp> {
  const method = toText(request.method, `${prefix}method`);
  if (method === "") throw invalidArgument(`${prefix}method`, "must not be empty.");
  return {
    canister: toPrincipal(request.canisterId, `${prefix}canisterId`),
    method,
    method_args: toOpt(request.args, (args) => toBytes(args, `${prefix}args`)),
    metadata: toWireMap(request.metadata ?? [], `${prefix}metadata`),
    scheduled_time: toOpt(request.scheduledAtNs, (at) =>
      toTimestampNs(at, `${prefix}scheduledAtNs`),
    ),
    cycles: toOpt(request.cycles, (cycles) => toNat(cycles, `${prefix}cycles`)),
    best_effort_timeout: toOpt(request.bestEffortTimeoutSeconds, (seconds) =>
      Number(toNat(seconds, `${prefix}bestEffortTimeoutSeconds`, NAT32_MAX)),
    ),
  };
}

type Stamped = WireCommandRequest & WireStamp;

/** A canister may leave the author's time out of its record. */
function isMadeBy(sent: Stamped, { request }: Command): boolean {
  const none = new Uint8Array();
  return (
    request.canisterId === sent.canister.toText() &&
    request.method === sent.method &&
    (request.requestedAtNs ?? sent.requested_at[0]) === sent.requested_at[0] &&
    equalBytes(request.memo ?? none, sent.memo[0]) &&
    equalBytes(request.args ?? none, sent.method_args[0] ?? none)
  );
}

/** The commands that earlier sendings of these requests made. */
async function findEarlier(
  connection: Connection,
  requests: Stamped[],
  { signal }: CallOptions,
): Promise<Map<Stamped, bigint>> {
  const found = new Map<Stamped, bigint>();
  if (requests.length === 0) return found;
  for await (const command of listCommands(connection, { certified: true, signal })) {
    for (const sent of requests) {
      if (!found.has(sent) && isMadeBy(sent, command)) found.set(sent, command.id);
    }
    if (found.size === requests.length) break;
  }
  return found;
}

function isDuplicate(result: BatchResult<bigint> | undefined): boolean {
  const error = result?.kind === "error" ? result.error : undefined;
  return isKitError(error, "VETO_CANISTER_REFUSED") && error.details.reason === "duplicate";
}

export async function requestCommands(
  connection: Connection,
  requests: { request: CommandRequestInput; prefix: string }[],
  options: CallOptions,
): Promise<BatchResult<bigint>[]> {
  const checked = requests.map(({ request, prefix }) => ({
    fields: toWireCommand(request, prefix),
    stamp: checkStamp(request, prefix),
  }));
  const wire: Stamped[] = [];
  for (const { fields, stamp } of checked) {
    wire.push({ ...fields, ...(await stamp(connection, options)) });
  }
  // The draft lets a canister exempt a request with a time from deduplication.
  const repeats = wire.filter((_, index) => mayBeRepeat(requests[index]?.request ?? {}));
  const made = await findEarlier(connection, repeats, options);
  const fresh = wire.filter((request) => !made.has(request));
  const results = await sendBatch(
    connection,
    vetoService("icrc137_request_command"),
    fresh,
    options,
  );
  // The number in a duplicate error could be anything. If the look fails the refusal is still true,
  // and the other results must not be lost.
  const refused = fresh.filter((_, index) => isDuplicate(results[index]));
  const originals = await findEarlier(connection, refused, options).catch(() => undefined);
  return wire.map((sent) => {
    const value = made.get(sent) ?? originals?.get(sent);
    if (value !== undefined) return { kind: "ok", value };
    return withStamp(results[fresh.indexOf(sent)] as BatchResult<bigint>, sent);
  });
}

export async function requestVeto(
  connection: Connection,
  parameters: RequestVetoParameters,
): Promise<void> {
  const request = {
    command_id: toNat(parameters.commandId, "commandId"),
    motion_id: toNat(parameters.motionId, "motionId"),
    governance_canister: toPrincipal(parameters.governanceCanisterId, "governanceCanisterId"),
    metadata: toWireMap(parameters.metadata ?? [], "metadata"),
    ...(await checkStamp(parameters)(connection, parameters)),
  };
  const method = vetoService("icrc137_request_veto");
  const results = await sendBatch(connection, method, [request], parameters);
  const stamped = results.map((result) => withStamp(result, request));
  onlyValueOf(stamped, connection, method.name);
}
