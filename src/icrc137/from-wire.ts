import { unreadOf, WHOLE_ENTRY } from "../core/candid/salvage.js";
import { misfitOf } from "../core/candid/unknown.js";
import type { CandidValue } from "../core/candid/value.js";
import { ANONYMOUS } from "../core/principal.js";
import type { CommandInfo, StopInfo } from "../generated/icrc137.js";
import { fromWireMap } from "../icrc16/from-wire.js";
import { caseOf, integerIn, isErrorTag, messageIn, rawOf } from "./open-variant.js";
import type { Command, CommandResult, EmergencyStop, ReadingFlaws } from "./types.js";

export const COMMAND_STATUSES = ["pending", "executed", "canceled", "vetoed", "stopped"] as const;
export const STOP_STATUSES = ["pending", "active", "resolved", "expired", "failed"] as const;
export const ENDED_STOP_STATUSES: readonly string[] = ["resolved", "expired", "failed"];
export const ARGS_PATH = "request.method_args";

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

export function toCommand(wire: CommandInfo, vetoCanisterId: string): Command {
  const { request } = wire;
  const timeout = request.best_effort_timeout[0] ?? wire.best_effort_timeout[0];
  return {
    id: wire.id,
    vetoCanisterId,
    request: {
      canisterId: request.canister.toText(),
      method: request.method,
      args: request.method_args[0],
      metadata: fromWireMap(request.metadata[0] ?? []),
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
    // Taking these for absent would hide what the command does.
    ...unreadOf(wire, {
      [ARGS_PATH]: request.method_args,
      "request.metadata": request.metadata,
      "request.cycles": request.cycles,
      cycles: wire.cycles,
    }),
  };
}

export function toEmergencyStop(wire: StopInfo, vetoCanisterId: string): EmergencyStop {
  const raw = rawOf(wire.status);
  const status = toStatus(raw, STOP_STATUSES);
  return {
    id: wire.id,
    vetoCanisterId,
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
    metadata: fromWireMap(wire.metadata[0] ?? []),
    ...unreadOf(wire, { metadata: wire.metadata }),
  };
}

export function isUnread({ unreadPaths }: ReadingFlaws): boolean {
  return unreadPaths?.includes(WHOLE_ENTRY) ?? false;
}

/** Stands for a command that no reply can hold. No canister has the anonymous principal. */
export function unreadCommand(id: bigint, vetoCanisterId: string): Command {
  return {
    id,
    vetoCanisterId,
    request: { canisterId: ANONYMOUS, method: "", args: undefined, metadata: [] },
    ...toStatus(undefined, COMMAND_STATUSES),
    createdAtNs: 0n,
    scheduledAtNs: 0n,
    veto: undefined,
    result: undefined,
    unreadPaths: [WHOLE_ENTRY],
  };
}

export function unreadStop(id: bigint, vetoCanisterId: string): EmergencyStop {
  return {
    id,
    vetoCanisterId,
    canisterId: ANONYMOUS,
    stopper: ANONYMOUS,
    ...toStatus(undefined, STOP_STATUSES),
    failure: undefined,
    ledgerId: ANONYMOUS,
    deposit: 0n,
    isDepositPaid: false,
    escrowSubaccount: new Uint8Array(),
    requestedAtNs: 0n,
    stoppedAtNs: undefined,
    penaltyDeadlineAtNs: 0n,
    memo: undefined,
    metadata: [],
    unreadPaths: [WHOLE_ENTRY],
  };
}
