import {
  CanisterRejection,
  type CanisterHost,
  type ReplicaCall,
  type ReplicaCallResult,
} from "ic-governance-kit/testing";
import type { Compiled } from "./compile.js";

/**
 * Makes a module's methods those of a canister on a `LocalReplica`. That gives real code the
 * replica's HTTP interface, certificates and faults, and lets simulated canisters call it. Only
 * bytes pass through: no type or decoder of the SDK is on this side.
 */
export function serveOnReplica(
  host: { run(call: ReplicaCall): ReplicaCallResult },
  slot: CanisterHost,
  { module, hash }: Compiled,
): void {
  slot.setModuleHash(hash);
  for (const { name } of WebAssembly.Module.exports(module)) {
    const [, kind, method] = /^canister_(query|update) (.+)$/.exec(name) ?? [];
    if (!method) continue;
    slot.exposeBytes(method, kind as "query" | "update", (call) => replyOf(host.run(call)));
  }
}

export function replyOf(result: ReplicaCallResult): Uint8Array {
  if (result.kind === "replied") return result.reply;
  throw new CanisterRejection(result.rejectMessage, result.rejectCode, result.errorCode);
}
