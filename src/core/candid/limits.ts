import type { CandidErrors } from "../errors/candid.js";
import { isKitError, KitError } from "../errors/kit-error.js";

// docs/candid.md states these limits.
export const MAX_MESSAGE_BYTES = 16_777_216;
export const MAX_TYPE_TABLE_BYTES = 262_144;
export const MAX_INTEGER_BYTES = 1024;
export const MAX_DEPTH = 1024;

/**
 * The work that a message may cause. A vector element, record field, variant or `opt` costs one
 * unit. The first two may take no bytes at all, so a message's size does not bound them by itself.
 */
export function workAllowedFor(messageBytes: number): number {
  return Math.min(65_536 + 4 * messageBytes, 4_194_304);
}

/** The extra work for a value that takes several times the memory of an ordinary one. */
export const HEAVY_VALUE_WORK = 4;

export function limitExceeded(
  limit: CandidErrors["CANDID_LIMIT_EXCEEDED"]["limit"],
  max: number,
): KitError {
  return new KitError(
    "CANDID_LIMIT_EXCEEDED",
    `The Candid message passes the decoder's ${limit} limit of ${max}. Ask for less at a time.`,
    { details: { limit, max } },
  );
}

export function isOverworked(error: unknown): boolean {
  return isKitError(error, "CANDID_LIMIT_EXCEEDED") && error.details.limit === "work";
}

/** The depth of the values inside one that is at `depth`. */
export function deeper(depth: number): number {
  if (depth >= MAX_DEPTH) throw limitExceeded("depth", MAX_DEPTH);
  return depth + 1;
}
