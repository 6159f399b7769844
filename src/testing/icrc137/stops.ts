import { Principal } from "@dfinity/principal";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { NS_PER_SECOND } from "../../core/time.js";
import type { StopFilter, StopInfo, StopRequest } from "../../generated/icrc137.js";
import { icrc120 } from "../../icrc120/service.js";
import type { CommandRecord, Commands } from "./commands.js";
import { loggedMetadata, type Context } from "./context.js";
import { Refusal } from "./interface.js";

export interface StopRecord extends Omit<StopInfo, "status" | "metadata"> {
  metadata: StopRequest["metadata"];
  status: { active: bigint } | { resolved: bigint } | { expired: bigint };
}

const PENALTY_AFTER_NS = 14n * 86_400n * NS_PER_SECOND;

export function stopMatches(stop: StopRecord, filter: StopFilter): boolean {
  if ("by_id" in filter) return stop.id === filter.by_id;
  if ("by_stopper" in filter) return stop.stopper.toText() === filter.by_stopper.toText();
  if ("by_canister" in filter) return stop.canister.toText() === filter.by_canister.toText();
  return Object.keys(filter.by_status).some((tag) => tag === "any" || tag in stop.status);
}

/** Whether a command calls the canister, or names it in its arguments. */
function concerns({ request }: CommandRecord, canister: Principal): boolean {
  const args = request.method_args.map(bytesToHex).join();
  const isCalled = request.canister.toText() === canister.toText();
  return isCalled || args.includes(bytesToHex(canister.toUint8Array()));
}

/** Emergency stops, and their deposits. */
export class Stops {
  readonly all: StopRecord[] = [];

  constructor(
    private readonly context: Context,
    private readonly commands: Commands,
  ) {}

  add({ canister, metadata, memo, requested_at }: StopRequest, stopper: string): bigint {
    const { host, terms } = this.context;
    const { stopDeposit: deposit, orchestratorId } = terms;
    if (this.#activeFor(canister).length > 0) throw new Refusal("InvalidStatus", "it is stopped");
    const id = BigInt(this.all.length + 1);
    const escrow = sha256(`escrow ${id}`);
    if (deposit) this.context.collect(deposit, stopper, [escrow]);
    if (orchestratorId) {
      const request = { canister_id: canister, timeout: 0n };
      host.call(orchestratorId, icrc120("icrc120_stop_canister"), [[request]]);
    }
    for (const command of this.commands.all) {
      if (command.status === "pending" && concerns(command, canister)) {
        this.commands.end(command, "stopped");
      }
    }
    const stop: StopRecord = {
      id,
      canister,
      stopper: Principal.fromText(stopper),
      status: { active: host.timeNs },
      token: Principal.fromText(deposit?.ledgerId ?? "aaaaa-aa"),
      amount: deposit?.amount ?? 0n,
      collateral_paid: deposit !== undefined,
      escrow_subaccount: escrow,
      requested_at: requested_at[0] ?? host.timeNs,
      stopped_at: [host.timeNs],
      penalty_deadline: host.timeNs + PENALTY_AFTER_NS,
      memo,
      metadata,
    };
    this.all.push(stop);
    this.context.record("137emergency_stop", {
      stop_requester: stop.stopper,
      canister,
      deposit_amount: stop.amount,
      metadata: loggedMetadata(metadata),
      memo: memo[0],
      requested_at: requested_at[0],
    });
    return id;
  }

  /** A command that has run since the stop counts as the fix. Without one in time, the deposit is lost. */
  resolve(canister: Principal, resolver: string): [bigint, object][] {
    const nowNs = this.context.host.timeNs;
    return this.#activeFor(canister).flatMap((stop): [bigint, object][] => {
      const isFixed = this.commands.all.some(
        (command) =>
          command.status === "executed" &&
          command.createdAtNs >= (stop.stopped_at[0] ?? 0n) &&
          concerns(command, canister),
      );
      if (!isFixed && nowNs <= stop.penalty_deadline) return [];
      stop.status = isFixed ? { resolved: nowNs } : { expired: nowNs };
      const deposit = { ledgerId: stop.token.toText(), amount: stop.amount };
      const refund =
        isFixed && stop.collateral_paid
          ? this.context.refund(deposit, stop.stopper.toText(), [stop.escrow_subaccount])
          : undefined;
      this.context.record("137emergency_stop_refund", {
        resolver: Principal.fromText(resolver),
        canister,
        stop_request_id: stop.id,
        refund_amount: refund?.amount ?? 0n,
        timestamp: nowNs,
      });
      const err = isFixed ? "there is no deposit to return" : "no fix came in time";
      return [[stop.id, refund ? { ok: refund.blockIndex } : { err }]];
    });
  }

  #activeFor(canister: Principal): StopRecord[] {
    return this.all.filter(
      (stop) => stopMatches(stop, { by_canister: canister }) && "active" in stop.status,
    );
  }
}
