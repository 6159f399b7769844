import { Principal } from "@dfinity/principal";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { messageOf } from "../../core/errors/kit-error.js";
import { toOpt } from "../../core/input.js";
import { NS_PER_SECOND } from "../../core/time.js";
import type { CommandFilter, CommandRequest, VetoRequest } from "../../generated/icrc137.js";
import { computeVetoHash } from "../../icrc137/hash.js";
import { loggedMetadata, type Context, type Fee } from "./context.js";
import { Refusal } from "./interface.js";
import { readMotion } from "./motions.js";

export interface CommandRecord {
  id: bigint;
  requester: string;
  request: CommandRequest;
  status: "pending" | "executed" | "canceled" | "vetoed" | "stopped";
  statusAtNs: bigint;
  createdAtNs: bigint;
  scheduledAtNs: bigint;
  veto?: { request: VetoRequest; filer: string; fee: Fee | undefined; isRejected: boolean };
  result?: { Ok: Uint8Array } | { Err: string };
}

const MOTION_CHECK_INTERVAL_NS = 3600n * NS_PER_SECOND;
const NO_ARGUMENTS = "4449444c0000";

export function commandMatches(command: CommandRecord, filter: CommandFilter): boolean {
  if ("by_id" in filter) return command.id === filter.by_id;
  if ("by_requestor" in filter) return command.requester === filter.by_requestor.toText();
  if ("by_status" in filter) return "any" in filter.by_status || command.status in filter.by_status;
  return command.request.canister.toText() === filter.by_canister.toText();
}

/** The life of commands: request, veto, cancellation and execution. */
export class Commands {
  readonly all: CommandRecord[] = [];

  constructor(private readonly context: Context) {}

  find(id: bigint): CommandRecord | undefined {
    return this.all.find((command) => command.id === id);
  }

  toWire(command: CommandRecord): object {
    const { id, request, status, statusAtNs: since } = command;
    const payload = this.context.variant.statusPayload === "time" ? since : { since, height: 1 };
    return {
      id,
      request,
      status: { [status]: status === "pending" ? null : payload },
      created_at: command.createdAtNs,
      scheduled_for: command.scheduledAtNs,
      veto: toOpt(command.veto?.request),
      result: toOpt(command.result),
      cycles: request.cycles,
      best_effort_timeout: request.best_effort_timeout,
    };
  }

  hashOf({ id, request }: CommandRecord): Uint8Array {
    const { self, variant } = this.context;
    const hash = computeVetoHash({
      vetoCanister: self,
      targetCanister: request.canister,
      commandId: id,
    });
    return variant.hashLayout === "array" ? hash : sha256(hash);
  }

  add(request: CommandRequest, requester: string): bigint {
    const { host, terms } = this.context;
    const nowNs = host.timeNs;
    const earliestNs = nowNs + (terms.windowsNs.get(request.method) ?? terms.defaultWindowNs);
    const [wishedNs = 0n] = request.scheduled_time;
    const command: CommandRecord = {
      id: BigInt(this.all.length + 1),
      requester,
      request,
      status: "pending",
      statusAtNs: nowNs,
      createdAtNs: nowNs,
      scheduledAtNs: wishedNs > earliestNs ? wishedNs : earliestNs,
    };
    this.all.push(command);
    host.schedule(command.scheduledAtNs, () => this.#review(command));
    this.context.record("137new_command", {
      requester: Principal.fromText(requester),
      canister: request.canister,
      method: request.method,
      method_args: request.method_args[0],
      scheduled_for: command.scheduledAtNs,
      metadata: loggedMetadata(request.metadata),
      memo: request.memo[0],
      requested_at: request.requested_at[0],
    });
    return command.id;
  }

  cancel(id: bigint, caller: string): bigint {
    this.end(this.#pending(id), "canceled");
    this.context.record("137command_cancel", {
      canceller: Principal.fromText(caller),
      command_id: id,
    });
    return id;
  }

  fileVeto(request: VetoRequest, filer: string): bigint {
    const { host, terms } = this.context;
    const command = this.#pending(request.command_id);
    if (host.timeNs >= command.scheduledAtNs) throw new Refusal("InvalidStatus", "it is due");
    if (command.veto) throw new Refusal("InvalidStatus", "a veto is on file");
    if (request.governance_canister.toText() !== terms.governanceCanisterId) {
      throw new Refusal("InvalidMotion", "not the governance canister");
    }
    const motion = readMotion(host, terms.governanceCanisterId, request.motion_id);
    if (motion?.outcome !== "open") {
      throw new Refusal("InvalidMotion", "the motion is missing, or is not open for voting");
    }
    if (motion.createdAtNs + NS_PER_SECOND <= command.createdAtNs) {
      throw new Refusal("InvalidMotion", "the motion is older than the command");
    }
    if (!motion.text.includes(bytesToHex(this.hashOf(command)))) {
      throw new Refusal("InvalidMotion", "the motion lacks the veto hash");
    }
    if (terms.vetoFee) this.context.collect(terms.vetoFee, filer, []);
    command.veto = { request, filer, fee: terms.vetoFee, isRejected: false };
    this.context.record("137veto_request", {
      veto_requester: Principal.fromText(filer),
      command_id: command.id,
      motion_id: request.motion_id,
      governance_canister: request.governance_canister,
      metadata: loggedMetadata(request.metadata),
      memo: request.memo[0],
      requested_at: request.requested_at[0],
    });
    this.#followMotion(command);
    return command.id;
  }

  end(command: CommandRecord, status: CommandRecord["status"]): void {
    Object.assign(command, { status, statusAtNs: this.context.host.timeNs });
  }

  #pending(id: bigint): CommandRecord {
    const command = this.find(id);
    if (!command) throw new Refusal("NotFound", "no such command");
    if (command.status !== "pending") throw new Refusal("InvalidStatus", `it is ${command.status}`);
    return command;
  }

  #followMotion(command: CommandRecord): void {
    const { host } = this.context;
    host.schedule(host.timeNs + MOTION_CHECK_INTERVAL_NS, () => {
      this.#review(command);
      if (command.status === "pending" && !command.veto?.isRejected) this.#followMotion(command);
    });
  }

  #review(command: CommandRecord): void {
    const { host, variant } = this.context;
    if (command.status === "pending") this.#countVotes(command);
    const isHeld = variant.vetoHoldsCommand && command.veto?.isRejected === false;
    if (command.status === "pending" && !isHeld && host.timeNs >= command.scheduledAtNs) {
      this.#execute(command);
    }
  }

  #countVotes(command: CommandRecord): void {
    const { host, terms, self } = this.context;
    const { veto } = command;
    if (!veto || veto.isRejected) return;
    const motion = readMotion(host, terms.governanceCanisterId, veto.request.motion_id);
    veto.isRejected = motion?.outcome === "rejected";
    if (motion?.outcome !== "adopted") return;
    this.end(command, "vetoed");
    const refund = veto.fee && this.context.refund(veto.fee, veto.filer, []);
    this.context.record("137command_vetoed", {
      veto_resolver: self,
      command_id: command.id,
      veto_motion_id: veto.request.motion_id,
      veto_approve: motion.yes,
      veto_reject: motion.no,
      fee_amount: veto.fee?.amount ?? 0n,
      fee_refunded: refund?.amount ?? 0n,
      timestamp: host.timeNs,
    });
  }

  #execute(command: CommandRecord): void {
    const { host, self } = this.context;
    const { canister, method, method_args } = command.request;
    const same = (bytes: Uint8Array): Uint8Array => bytes;
    this.end(command, "executed");
    try {
      const args = method_args[0] ?? hexToBytes(NO_ARGUMENTS);
      const call = { name: method, encode: same, decode: same };
      command.result = { Ok: host.call(canister.toText(), call, args) };
    } catch (error) {
      command.result = { Err: messageOf(error) };
    }
    this.context.record("137command_executed", {
      executor: self,
      command_id: command.id,
      canister,
      method,
      result_hash: "Ok" in command.result ? sha256(command.result.Ok) : undefined,
    });
  }
}
