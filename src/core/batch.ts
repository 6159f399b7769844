import type { KitError } from "./errors/kit-error.js";

/**
 * What became of one item of a batch. A batch gives one result an item, in order.
 *
 * - `ok`: it took effect.
 * - `error`: it was refused, and took no effect.
 * - `notAttempted`: it was never tried, and is safe to send again. `error` says what ended the
 *   batch, where that is known.
 * - `unknown`: it may have taken effect. Read the canister's state before sending it again.
 */
export type BatchResult<Value> =
  | { kind: "ok"; value: Value }
  | { kind: "error"; error: KitError }
  | { kind: "notAttempted"; error?: KitError }
  | { kind: "unknown"; error: KitError };
