import { misfitOf } from "../core/candid/unknown.js";
import type { CandidValue } from "../core/candid/value.js";
import type { Connection } from "../core/connection.js";
import type { CommandInfo, StopInfo } from "../generated/icrc137.js";
import { fromWireMap } from "../icrc16/from-wire.js";
import { caseOf, integerIn, isErrorTag, messageIn, rawOf } from "./open-variant.js";
import type { Command, CommandResult, EmergencyStop } from "./types.js";

export const COMMAND_STATUSES = ["pending", "executed", "canceled", "vetoed", "stopped"] as const;
export const STOP_STATUSES = ["pending", "active", "resolved", "expired", "failed"] as const;

interface StatusFields<Status> {
  status: Status | "unknown";
  statusAtNs: bigint | undefined;
  rawStatus: CandidValue | undefined;
}

function toStatus<Status extends string>(
  raw: CandidValue | undefined,
  known: readonly Status[],
): StatusFields<Status> {
  const { tag, payload } = caseOf(raw);
  const status = known.find((name) => name === (tag === "cancelled" ? "canceled" : tag));
  if (!status) return { status: "unknown", statusAtNs: undefined, rawStatus: raw };
  const statusAtNs = integerIn(payload);
  const isUnderstood =
    statusAtNs !== undefined || payload?.kind === (status === "failed" ? "text" : "null");
  return { status, statusAtNs, rawStatus: isUnderstood ? undefined : raw };
}

function toResult(raw: CandidValue | undefined): CommandResult | undefined {
  if (!raw) return undefined;
  const { tag, payload } = caseOf(raw);
  if (tag === "ok" && payload?.kind === "blob") return { kind: "replied", reply: payload.value };
  const message = isErrorTag(tag) ? messageIn(payload) : undefined;
  return message === undefined ? { kind: "unknown", raw } : { kind: "failed", message };
}

function toVeto(wire: CommandInfo["veto"]): Command["veto"] {
  const [veto] = wire;
  const raw = misfitOf(wire);
  if (!veto) return raw && { kind: "unknown", raw };
  return {
    kind: "filed",
    motionId: veto.motion_id,
    governanceCanisterId: veto.governance_canister.toText(),
    metadata: fromWireMap(veto.metadata[0] ?? []),
    memo: veto.memo[0],
    requestedAtNs: veto.requested_at[0],
  };
}

export function toCommand(wire: CommandInfo, connection: Connection): Command {
  const { request } = wire;
  // Taking these for absent would hide what the command does.
  if ([request.method_args, request.cycles, wire.cycles].some(misfitOf)) {
    const problem = `has arguments or cycles of another type in command ${wire.id}.`;
    throw connection.unexpectedReply("icrc137_get_command_info", problem);
  }
  const timeout = request.best_effort_timeout[0] ?? wire.best_effort_timeout[0];
  return {
    id: wire.id,
    vetoCanisterId: connection.canisterId,
    request: {
      canisterId: request.canister.toText(),
      method: request.method,
      args: request.method_args[0],
      metadata: fromWireMap(request.metadata),
      scheduledAtNs: request.scheduled_time[0],
      cycles: request.cycles[0] ?? wire.cycles[0],
      bestEffortTimeoutSeconds: timeout === undefined ? undefined : BigInt(timeout),
      memo: request.memo[0],
      requestedAtNs: request.requested_at[0],
    },
    ...toStatus(rawOf(wire.status), COMMAND_STATUSES),
    createdAtNs: wire.created_at,
    scheduledAtNs: wire.scheduled_for,
    veto: toVeto(wire.veto),
    result: toResult(rawOf(wire.result)),
  };
}

export function toEmergencyStop(wire: StopInfo, connection: Connection): EmergencyStop {
  const raw = rawOf(wire.status);
  const status = toStatus(raw, STOP_STATUSES);
  return {
    id: wire.id,
    vetoCanisterId: connection.canisterId,
    canisterId: wire.canister.toText(),
    stopper: wire.stopper.toText(),
    ...status,
    failure: status.status === "failed" ? messageIn(raw) : undefined,
    ledgerId: wire.token.toText(),
    deposit: wire.amount,
    isDepositPaid: wire.collateral_paid,
    escrowSubaccount: wire.escrow_subaccount,
    requestedAtNs: wire.requested_at,
    stoppedAtNs: wire.stopped_at[0],
    penaltyDeadlineAtNs: wire.penalty_deadline,
    memo: wire.memo[0],
    metadata: fromWireMap(wire.metadata),
  };
}
