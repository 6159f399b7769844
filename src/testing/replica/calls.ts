import type { Rejection } from "../../core/errors/call.js";

/** A call as a canister receives it. */
export interface ReplicaCall {
  /** The canister that is called. */
  canisterId: string;
  /** The wire name of the method. */
  method: string;
  /** A certified read, and any call by a canister, is an `update`. */
  kind: "query" | "update";
  /** The sender's principal. */
  caller: string;
  /** The Candid bytes of the arguments. */
  arg: Uint8Array;
}

/** How a call ended. */
export type ReplicaCallResult =
  { kind: "replied"; reply: Uint8Array } | ({ kind: "rejected" } & Rejection);

/** Thrown by a simulated canister to reject a call. Anything else that it throws is a trap. */
export class CanisterRejection extends Error {
  /** What the caller is told. */
  readonly rejection: Rejection;

  /** The default code is that of a canister's own `reject`. */
  constructor(rejectMessage: string, rejectCode = 4, errorCode?: string) {
    super(rejectMessage);
    this.rejection = { rejectCode, rejectMessage, errorCode };
  }
}

export const MAX_REPLY_BYTES = { query: 3_145_728, update: 2_097_152 };

function rejected(rejectCode: number, errorCode: string, rejectMessage: string): ReplicaCallResult {
  return { kind: "rejected", rejectCode, rejectMessage, errorCode };
}

/** The network's own rejections, with its error codes. */
export const rejections = {
  notFound: ({ canisterId }: ReplicaCall) =>
    rejected(3, "IC0301", `Canister ${canisterId} not found`),
  noMethod: ({ canisterId, kind, method }: ReplicaCall) =>
    rejected(5, "IC0536", `Canister ${canisterId} has no ${kind} method '${method}'`),
  stopped: ({ canisterId }: ReplicaCall) =>
    rejected(5, "IC0508", `Canister ${canisterId} is stopped`),
  trap: ({ canisterId }: ReplicaCall, reason = "injected fault") =>
    rejected(5, "IC0503", `Canister ${canisterId} trapped: ${reason}`),
  replyTooLarge: ({ canisterId, kind }: ReplicaCall) =>
    rejected(
      5,
      "IC0504",
      `The reply of canister ${canisterId} is larger than ${MAX_REPLY_BYTES[kind]} bytes`,
    ),
};
