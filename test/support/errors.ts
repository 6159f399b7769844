import { isKitError } from "ic-governance-kit";

/** The KitError that a promise rejects with, or that a function throws. Anything else fails. */
export async function kitErrorOf(work: Promise<unknown> | (() => unknown)) {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    if (isKitError(error)) return error;
    throw error;
  }
  throw new Error("Expected a KitError, but nothing was thrown");
}

/** Transport settings for tests with faults. Give the agent `retryTimes: 0` as well. */
export const IMPATIENT = { retries: 2, retryDelayMs: 1, pollIntervalMs: 1 };
