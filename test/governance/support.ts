import { IDL } from "@dfinity/candid";
import { hexToBytes } from "@noble/hashes/utils";
import { fromJson, toJson } from "ic-governance-kit";
import { testIdentity, type LocalReplica } from "ic-governance-kit/testing";
import { expect } from "vitest";
import { idlFactory as nnsIdl } from "../../src/generated/nns-governance.js";
import { idlFactory as snsIdl } from "../../src/generated/sns-governance.js";

export const MOTION = { title: "A motion", summary: "Why.", motionText: "Do it." };
export const NNS = new Map(nnsIdl({ IDL })._fields);
export const SNS = new Map(snsIdl({ IDL })._fields);
export const STATUS = [undefined, "open", "rejected", "adopted", "executed", "failed"];
export const VOTE = ["notCast", "yes", "no"];

export const principal = (seed: number) => testIdentity(seed).getPrincipal().toText();
export const date = (seconds) => (Number(seconds) ? new Date(Number(seconds) * 1000) : undefined);

const bytesOf = (data) => (typeof data === "string" ? hexToBytes(data) : new Uint8Array(data));

/** Read by the library's decoder, not ours. */
export const argOf = (service, call) =>
  IDL.decode(service.get(call.method).argTypes, bytesOf(call.arg))[0];
export const replyOf = (service, call) =>
  IDL.decode(service.get(call.method).retTypes, bytesOf(call.reply))[0];

/** One agent a principal, since each new agent verifies a certificate. */
export function agentsOf(replica: LocalReplica) {
  const agents = new Map();
  return (caller: string) => {
    const seed = [1, 2, 3, 4, 5, 6].find((candidate) => principal(candidate) === caller);
    const identity = seed ? testIdentity(seed) : undefined;
    if (!agents.has(caller)) agents.set(caller, replica.createAgent({ identity, retryTimes: 0 }));
    return agents.get(caller);
  };
}

/** Answers these calls' methods with their replies, whatever is asked and by whom. */
export function serveLoosely(replica: LocalReplica, ...calls) {
  return replica.serve({ calls }, { anyCaller: true, matchArguments: () => true });
}

export function survivesJson<Result>(result: Result): Result {
  expect(fromJson(toJson(result))).toEqual(result);
  return result;
}

/** A copy of a record type with some fields replaced, for replies of a future canister. */
export function recordWith(record, fields) {
  return IDL.Record({ ...Object.fromEntries(record._fields), ...fields });
}

export function fieldType(type, ...path) {
  const inner = (outer) => (outer._fields ? outer : inner(outer._type));
  return inner(path.reduce((outer, name) => new Map(inner(outer)._fields).get(name), type));
}
