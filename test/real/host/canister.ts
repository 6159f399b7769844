import type { CanisterHost, ReplicaCallResult } from "ic-governance-kit/testing";
import { rejections } from "../../../src/testing/replica/calls.js";
import { compile, EXPOSED } from "./compile.js";
import { serveOnReplica } from "./gateway.js";
import type { Host } from "./host.js";
import { Heap, StableMemory } from "./memory.js";
import {
  openCall,
  type Callback,
  type CallResponse,
  type Execution,
  type OpenCall,
  type OutgoingCall,
} from "./messages.js";
import { systemApi } from "./system-api.js";

type Code = () => void;

/** One canister that runs Wasm. */
export class Canister {
  readonly id: string;
  readonly stable = new StableMemory();
  heap!: Heap;
  execution!: Execution;
  certifiedData: Uint8Array = new Uint8Array();
  /** 0 while no timer is set. */
  timerNs = 0n;
  isStopped = false;
  readonly #slot: CanisterHost;
  #exports: WebAssembly.Exports = {};

  constructor(
    readonly host: Host,
    readonly controller: string,
    canisterId: string | undefined,
  ) {
    this.#slot = host.replica.install({ canisterId });
    this.id = this.#slot.canisterId;
  }

  install(wasm: Uint8Array, arg: Uint8Array, mode: "install" | "upgrade" = "install"): void {
    const runHook = (name: string) => {
      const trap = this.#runSystemTask(name, this.controller, arg);
      if (trap?.kind === "rejected") throw new Error(trap.rejectMessage);
    };
    const compiled = compile(wasm);
    const { heap, certifiedData, timerNs } = this;
    const exports = this.#exports;
    // Only the last hook's changes are undone by its trap, so the rest is copied.
    const [restoreHeap, restoreStable] = [heap?.snapshot(), this.stable.snapshot()];
    try {
      if (mode === "upgrade") runHook("canister_pre_upgrade");
      this.#exports = instantiate(compiled.module, systemApi(this));
      this.heap = new Heap(this.#exports);
      runHook(EXPOSED.start);
      runHook(mode === "upgrade" ? "canister_post_upgrade" : "canister_init");
    } catch (error) {
      // An install that traps leaves the canister as it was.
      this.#exports = exports;
      Object.assign(this, { heap, certifiedData, timerNs });
      restoreHeap?.();
      restoreStable();
      throw error;
    }
    serveOnReplica(this.host, this.#slot, compiled);
  }

  receive(call: OpenCall): void {
    if (this.isStopped) return call.answer(rejections.stopped(call));
    const update =
      call.kind === "update" ? this.#code(`canister_update ${call.method}`) : undefined;
    const code = update ?? this.#code(`canister_query ${call.method}`);
    if (!code) return call.answer(rejections.noMethod(call));
    const trap = this.#execute(code, call, { isQuery: !update });
    endIfIdle(call, trap);
  }

  /** One round of what the system runs unasked. */
  tick(): void {
    if (this.isStopped) return;
    this.#runSystemTask("canister_heartbeat");
    if (this.timerNs === 0n || this.timerNs > this.host.timeNs) return;
    this.timerNs = 0n;
    this.#runSystemTask("canister_global_timer");
  }

  certify(): Uint8Array {
    return this.#slot.certify(this.certifiedData);
  }

  log(line: string): void {
    if (process.env.HOST_LOG) console.error(`[${this.id}] ${line}`);
  }

  #code(name: string): Code | undefined {
    return this.#exports[name] as Code | undefined;
  }

  #callback([index, environment]: Callback): Code {
    const table = this.#exports[EXPOSED.table] as WebAssembly.Table;
    return () => table.get(Number(index))(environment);
  }

  #runSystemTask(method: string, caller = "aaaaa-aa", arg: Uint8Array = new Uint8Array()) {
    const code = this.#code(method);
    const call = openCall({ canisterId: this.id, kind: "update", method, caller, arg });
    return code && this.#execute(code, call);
  }

  /** Gives the rejection if the code traps. A trap and a query leave no trace in the canister. */
  #execute(
    code: Code,
    call: OpenCall,
    { isQuery, response }: { isQuery?: boolean; response?: CallResponse } = {},
  ): ReplicaCallResult | undefined {
    const rollBack = this.#begin();
    const execution: Execution = {
      call,
      response,
      acceptedCycles: 0n,
      replyParts: [],
      outgoing: [],
    };
    this.execution = execution;
    try {
      code();
    } catch (error) {
      rollBack();
      this.log(`${call.method} trapped: ${(error as Error).message}`);
      return rejections.trap(call, (error as Error).message);
    }
    if (isQuery) rollBack();
    else this.heap.keep();

    call.cycles -= execution.acceptedCycles;
    if (execution.result) call.answer(execution.result);
    for (const outgoing of execution.outgoing) this.#send(call, outgoing);
    return undefined;
  }

  /** Gives the function that goes back to this moment. */
  #begin(): () => void {
    const { certifiedData, timerNs } = this;
    this.heap.begin();
    this.stable.begin();
    return () => {
      this.heap.rollBack();
      this.stable.rollBack();
      Object.assign(this, { certifiedData, timerNs });
    };
  }

  #send(call: OpenCall, outgoing: OutgoingCall): void {
    const { canisterId, method, cycles, onReply, onReject, onCleanup } = outgoing;
    const arg = new Uint8Array(Buffer.concat(outgoing.argParts));
    call.awaited++;
    const onResponse = (response: CallResponse) => {
      call.awaited--;
      const callback = response.result.kind === "replied" ? onReply : onReject;
      const trap = this.#execute(this.#callback(callback), call, { response });
      if (trap && onCleanup) this.#execute(this.#callback(onCleanup), call);
      endIfIdle(call, trap);
    };
    this.host.send(
      { canisterId, method, arg, cycles, kind: "update", caller: this.id },
      onResponse,
    );
  }
}

/** A call that waits for nothing can no longer be answered by its canister. */
function endIfIdle(call: OpenCall, trap: ReplicaCallResult | undefined): void {
  if (call.awaited > 0) return;
  const rejectMessage = `Canister ${call.canisterId} did not reply`;
  call.answer(trap ?? { kind: "rejected", rejectCode: 5, rejectMessage, errorCode: "IC0506" });
}

/** Modules import more than they call, so a function that `api` lacks traps only when it is used. */
export function instantiate(
  module: WebAssembly.Module,
  api: WebAssembly.ModuleImports,
): WebAssembly.Exports {
  const ic0 = { ...api };
  for (const { name } of WebAssembly.Module.imports(module)) {
    ic0[name] ??= () => {
      throw new Error(`ic0.${name} is not implemented`);
    };
  }
  return new WebAssembly.Instance(module, { ic0 }).exports;
}
