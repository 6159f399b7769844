import { utf8ToBytes } from "@noble/hashes/utils";
import { readLeb128Leaf } from "../bytes.js";
import { malformed } from "../certificate/cbor.js";
import { leafAt, type HashTree } from "../certificate/hash-tree.js";
import type { Rejection } from "../errors/call.js";

/**
 * What the network certifies about an update.
 *
 * - `replied`: it ran. `reply` holds the Candid bytes, for `decodeCandid`.
 * - `rejected`: it was rejected, or the canister trapped.
 * - `pending`: the network has it, and has not finished.
 * - `forgotten`: it ended, but its result is no longer kept.
 * - `notFound`: it has not arrived, never will, or ended some minutes ago. This does not prove
 *   that it did not run: read the canister's state.
 */
export type RequestStatus =
  | { kind: "replied"; reply: Uint8Array }
  | ({ kind: "rejected" } & Rejection)
  | { kind: "pending" }
  | { kind: "forgotten" }
  | { kind: "notFound" };

export function statusPath(requestId: Uint8Array): Uint8Array[] {
  return [utf8ToBytes("request_status"), requestId];
}

export function statusIn(tree: HashTree, requestId: Uint8Array): RequestStatus {
  const leaf = (name: string): Uint8Array | undefined =>
    leafAt(tree, [...statusPath(requestId), name]);
  const text = (name: string): string | undefined => {
    const bytes = leaf(name);
    return bytes && new TextDecoder().decode(bytes);
  };
  switch (text("status")) {
    case undefined:
    case "unknown":
      return { kind: "notFound" };
    case "done":
      return { kind: "forgotten" };
    case "replied": {
      const reply = leaf("reply");
      if (!reply) throw malformed("it says replied, and leaves the reply out");
      return { kind: "replied", reply };
    }
    case "rejected": {
      const code = readLeb128Leaf(leaf("reject_code") ?? new Uint8Array());
      const rejectMessage = text("reject_message");
      if (code === undefined || rejectMessage === undefined) {
        throw malformed("it says rejected, and leaves the reason out");
      }
      const errorCode = text("error_code");
      return { kind: "rejected", rejectCode: Number(code), rejectMessage, errorCode };
    }
    default:
      return { kind: "pending" };
  }
}
