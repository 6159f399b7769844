import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { decodeUntyped } from "../../core/candid/untyped.js";
import type { CandidValue } from "../../core/candid/value.js";
import { checkObject, toArray, toCount } from "../../core/input.js";
import { CanisterRejection, type ReplicaCall } from "./calls.js";
import type { CanisterHost } from "./canister-host.js";

/** One call to a real canister, with its answer. */
export interface RecordedCall {
  /** The canister's id. */
  canister: string;
  /** The wire name of the method. */
  method: string;
  /** `query` or `update`. */
  kind: string;
  /** The sender's principal. */
  caller: string;
  /** The canister's time, as decimal nanoseconds. */
  time: string;
  /** The Candid arguments, as hex. */
  arg: string;
  /** The Candid reply, as hex, unless it was rejected. */
  reply?: string | undefined;
  /** The rejection, if there was one. */
  reject?: { code: number; message: string } | undefined;
}

/** Calls to real canisters, in the order in which they were made. */
export interface Recording {
  /** The calls. */
  calls: readonly RecordedCall[];
}

/** Options of `LocalReplica.serve`. */
export interface ServeOptions {
  /** Answers whoever calls. By default the caller must be the recorded one. */
  anyCaller?: boolean | undefined;
  /** Decides whether arguments match, in place of comparing their decoded values. */
  matchArguments?: ((sent: ReplicaCall, recorded: RecordedCall) => boolean) | undefined;
}

/**
 * A recording being served. A call gets the next recorded answer that matches it, or else the
 * latest earlier one, and sets the canisters' clock to that answer's time. With no match it traps.
 */
export interface RecordingPlayer {
  /** The positions in `calls` of the answers given so far. */
  readonly served: readonly number[];
  /** Goes to a position in `calls`, and to its time. */
  seek(index: number): void;
}

export function serveRecording(
  replica: {
    setTime(time: string): void;
    install(parameters: { canisterId: string }): CanisterHost;
  },
  recording: Recording,
  options: ServeOptions,
): RecordingPlayer {
  checkObject(recording, "recording");
  const calls = toArray(recording.calls, "recording.calls");
  const matchArguments = options.matchArguments ?? haveEqualArguments;
  const served: number[] = [];
  let position = 0;

  const seek = (index: number): void => {
    position = toCount(index, "index", 0, calls.length - 1);
    const time = calls[position]?.time;
    if (time) replica.setTime(time);
  };
  const answer = (sent: ReplicaCall): Uint8Array => {
    const matches = calls.flatMap((recorded, index) =>
      recorded.canister === sent.canisterId &&
      recorded.method === sent.method &&
      (options.anyCaller || recorded.caller === sent.caller) &&
      kindFits(sent, recorded) &&
      matchArguments(sent, recorded)
        ? [{ recorded, index }]
        : [],
    );
    const match = matches.find(({ index }) => index >= position) ?? matches.at(-1);
    if (!match) throw new Error(`the recording has no such ${sent.kind} by ${sent.caller}`);
    if (match.index >= position) {
      seek(match.index);
      position++;
    }
    served.push(match.index);
    const { reply = "", reject } = match.recorded;
    if (reject) throw new CanisterRejection(reject.message, reject.code);
    return hexToBytes(reply);
  };

  for (const { canister, method } of calls) {
    const isQuery = calls.some(
      (c) => c.canister === canister && c.method === method && c.kind === "query",
    );
    replica
      .install({ canisterId: canister })
      .exposeBytes(method, isQuery ? "query" : "update", answer);
  }
  if (calls.length > 0) seek(0);
  return { served, seek };
}

/** A recorded query also answers a certified read, unless it failed for being a query. */
function kindFits(sent: ReplicaCall, recorded: RecordedCall): boolean {
  if (sent.kind === recorded.kind) return true;
  return sent.kind === "update" && !recorded.reject?.message.includes("has no query method");
}

function haveEqualArguments(sent: ReplicaCall, recorded: RecordedCall): boolean {
  return fingerprint(sent.arg) === fingerprint(hexToBytes(recorded.arg));
}

/** Equal for equal values under different types: an absent `opt` counts as not being there. */
function fingerprint(message: Uint8Array): string {
  const fields = decodeUntyped(message).map((value, hash) => ({ hash, name: undefined, value }));
  return JSON.stringify(essenceOf({ kind: "record", fields }));
}

function essenceOf(value: CandidValue): unknown {
  switch (value.kind) {
    case "record":
      return value.fields
        .map((field) => [field.hash, essenceOf(field.value)])
        .filter(([, essence]) => essence !== null);
    case "variant":
      return { [value.hash]: essenceOf(value.value) };
    case "vec":
      return value.items.map(essenceOf);
    case "opt":
      return value.value ? { some: essenceOf(value.value) } : null;
    case "blob":
      return value.value.length > 0 ? bytesToHex(value.value) : [];
    case "func":
      return value;
    default:
      return "value" in value ? String(value.value) : null;
  }
}
