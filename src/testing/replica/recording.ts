import { hexToBytes } from "@noble/hashes/utils";
import { checkObject, toArray, toCount } from "../../core/input.js";
import { haveEqualValues, readArguments, type Arguments } from "./arguments.js";
import { CanisterRejection, type ReplicaCall } from "./calls.js";
import type { CanisterHost } from "./canister-host.js";
import { askedForLess, followUp, standsInFor } from "./earlier-requests.js";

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

interface Entry {
  recorded: RecordedCall;
  index: number;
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
  const served: number[] = [];
  let position = 0;

  const seek = (index: number): void => {
    position = toCount(index, "index", 0, calls.length - 1);
    const time = calls[position]?.time;
    if (time) replica.setTime(time);
  };
  const play = (matches: Entry[]): Uint8Array | undefined => {
    const match = matches.find(({ index }) => index >= position) ?? matches.at(-1);
    if (!match) return undefined;
    if (match.index >= position) {
      seek(match.index);
      position++;
    }
    served.push(match.index);
    const { reply = "", reject } = match.recorded;
    if (reject) throw new CanisterRejection(reject.message, reject.code);
    return hexToBytes(reply);
  };
  const answerAsEarlierRelease = (request: Arguments, entries: Entry[]): Uint8Array | undefined => {
    const past = entries.filter(({ index }) => index < position);
    // These leave the position alone, since the recorded client made no such call.
    for (const { recorded } of past.reverse()) {
      const reply = followUp(request, recorded);
      if (reply) return hexToBytes(reply);
    }
    const reply = play(entries.filter(({ recorded }) => standsInFor(request, recorded)));
    if (reply || !entries.some(({ recorded }) => askedForLess(request, recorded))) return reply;
    // A page that shrank now grows sooner. The recorded refusal makes the client ask for less again.
    return play(past.filter(({ recorded }) => recorded.reject).slice(0, 1));
  };
  const answerFrom = (entries: Entry[], sent: ReplicaCall): Uint8Array | undefined => {
    const { matchArguments } = options;
    if (matchArguments)
      return play(entries.filter((entry) => matchArguments(sent, entry.recorded)));
    if (entries.length === 0) return undefined;
    const request = readArguments(sent.arg);
    const isEqual = ({ recorded }: Entry): boolean =>
      haveEqualValues(request, readArguments(hexToBytes(recorded.arg)));
    return play(entries.filter(isEqual)) ?? answerAsEarlierRelease(request, entries);
  };
  const answer = (sent: ReplicaCall): Uint8Array => {
    const entries = calls.flatMap((recorded, index) =>
      recorded.canister === sent.canisterId &&
      recorded.method === sent.method &&
      (options.anyCaller || recorded.caller === sent.caller) &&
      kindFits(sent, recorded)
        ? [{ recorded, index }]
        : [],
    );
    const reply = answerFrom(entries, sent);
    if (!reply) throw new Error(`the recording has no such ${sent.kind} by ${sent.caller}`);
    return reply;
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
