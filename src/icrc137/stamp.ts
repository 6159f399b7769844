import { bytesToHex, randomBytes } from "@noble/hashes/utils";
import type { BatchResult } from "../core/batch.js";
import type { CallOptions, Connection } from "../core/connection.js";
import { KitError } from "../core/errors/kit-error.js";
import { toBytes, toOpt, type BytesInput, type TimeInput } from "../core/input.js";
import { toTimestampNs } from "../core/time.js";

/**
 * What tells a request from others. A canister need not refuse a repeat, so given both, as they are
 * in the `details` of an `OUTCOME_UNKNOWN`, the SDK looks for the first command or stop before it
 * sends another. It cannot see one that is still under way, which takes up to five minutes.
 */
export interface RequestStamp {
  /** Default: 16 random bytes. */
  memo?: BytesInput | undefined;
  /** Default: now. */
  requestedAtNs?: TimeInput | undefined;
}

export interface WireStamp {
  memo: [Uint8Array];
  requested_at: [bigint];
}

export function mayBeRepeat({ memo, requestedAtNs }: RequestStamp): boolean {
  return memo != null && requestedAtNs != null;
}

export function freshMemo(): Uint8Array {
  return randomBytes(16);
}

/** Checks at once, and gives a function that fills in the time: bad input must cost no request. */
export function checkStamp(
  stamp: RequestStamp,
  prefix = "",
): (connection: Connection, options: CallOptions) => Promise<WireStamp> {
  const [memo = freshMemo()] = toOpt(stamp.memo, (given) => toBytes(given, `${prefix}memo`));
  const [atNs] = toOpt(stamp.requestedAtNs, (at) => toTimestampNs(at, `${prefix}requestedAtNs`));
  return async (connection, options) => ({
    memo: [memo],
    requested_at: [atNs ?? (await connection.nowNs(options))],
  });
}

/** Puts in an unknown outcome what it takes to find the request. */
export function withStamp(result: BatchResult<bigint>, stamp: WireStamp): BatchResult<bigint> {
  if (result.kind !== "unknown") return result;
  const { message, canisterId, method, cause, details } =
    result.error as KitError<"OUTCOME_UNKNOWN">;
  const [[memo], [requestedAtNs]] = [stamp.memo, stamp.requested_at];
  const error = new KitError(
    "OUTCOME_UNKNOWN",
    `${message} The canister may take a repeat for a new request. Wait five minutes, then look for the first by its memo, ${bytesToHex(memo)} (requestedAtNs ${requestedAtNs}).`,
    { details: { ...details, memo, requestedAtNs }, canisterId, method, cause },
  );
  return { kind: "unknown", error };
}
