import { readFileSync } from "node:fs";
import { hexToBytes } from "@noble/hashes/utils";
import type { LocalReplica, RecordedCall } from "ic-governance-kit/testing";

export function loadRecording(name: string) {
  return JSON.parse(readFileSync(new URL(`../recordings/${name}.json`, import.meta.url), "utf8"));
}

/** Sends a recorded call to a simulated canister, as its caller and at its time. */
export function replayCall(replica: LocalReplica, call: RecordedCall) {
  replica.setTime(call.time);
  return replica.call({
    canisterId: call.canister,
    method: call.method,
    kind: call.kind as "query" | "update",
    caller: call.caller,
    arg: hexToBytes(call.arg),
  });
}
