import type { BatchResult } from "../core/batch.js";
import { equalBytes } from "../core/bytes.js";
import type { CallOptions, Connection } from "../core/connection.js";
import { invalidArgument, isKitError } from "../core/errors/kit-error.js";
import {
  checkObject,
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
import { checkStamp, withStamp, type RequestStamp, type WireStamp } from "./stamp.js";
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

/** The number in a duplicate error could be anything, so the earlier command is looked up. */
async function resolveDuplicate(
  connection: Connection,
  result: BatchResult<bigint>,
  sent: WireCommandRequest & WireStamp,
  { signal }: CallOptions,
): Promise<BatchResult<bigint>> {
  const error = result.kind === "error" ? result.error : undefined;
  if (!isKitError(error, "VETO_CANISTER_REFUSED") || error.details.reason !== "duplicate") {
    return result;
  }
  const none = new Uint8Array();
  try {
    const filter = { canisterId: sent.canister, certified: true, signal };
    for await (const { id, request } of listCommands(connection, filter)) {
      const isSame =
        request.requestedAtNs === sent.requested_at[0] &&
        request.method === sent.method &&
        equalBytes(request.memo ?? none, sent.memo[0]) &&
        equalBytes(request.args ?? none, sent.method_args[0] ?? none);
      if (isSame) return { kind: "ok", value: id };
    }
  } catch {
    // The refusal is still true, and the other results of the batch must not be lost.
  }
  return result;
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
  const wire: (WireCommandRequest & WireStamp)[] = [];
  for (const { fields, stamp } of checked) {
    wire.push({ ...fields, ...(await stamp(connection, options)) });
  }
  const results = await sendBatch(
    connection,
    vetoService("icrc137_request_command"),
    wire,
    options,
  );
  return Promise.all(
    wire.map((sent, index) => {
      const result = withStamp(results[index] as BatchResult<bigint>, sent);
      return resolveDuplicate(connection, result, sent, options);
    }),
  );
}

export async function requestVeto(
  connection: Connection,
  parameters: RequestVetoParameters,
): Promise<void> {
  checkObject(parameters);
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
