import { invalidArgument } from "./errors/kit-error.js";
import { NAT64_MAX, toNat, type NatInput, type TimeInput } from "./input.js";

export const NS_PER_MS = 1_000_000n;
export const NS_PER_SECOND = 1_000_000_000n;

// March 1973. Any instant up to the year 5000 is smaller than this in a coarser unit.
const EARLIEST_PLAUSIBLE_NS = 100_000_000_000_000_000n;

/** Nanoseconds since 1970, within a nat64. 0 passes: it means the same in every unit. */
export function toTimestampNs(value: TimeInput, argument: string): bigint {
  if (value instanceof Date) {
    const ns = Number.isNaN(value.getTime()) ? -1n : BigInt(value.getTime()) * NS_PER_MS;
    if (ns >= 0n && ns <= NAT64_MAX) return ns;
    throw invalidArgument(argument, "must be a valid Date between 1970 and 2554.");
  }
  const ns = toNat(value, argument, NAT64_MAX);
  if (ns === 0n || ns >= EARLIEST_PLAUSIBLE_NS) return ns;
  const unit = ns < 10n ** 11n ? "seconds" : ns < 10n ** 14n ? "milliseconds" : "microseconds";
  throw invalidArgument(
    argument,
    `is ${ns}, which looks like ${unit}. Give a Date, or nanoseconds since 1970.`,
  );
}

/**
 * Turns nanoseconds since 1970, as in every `…Ns` instant of a result, into a `Date`. What is
 * finer than a millisecond is dropped.
 *
 * @example
 * ```ts
 * dateFromNs(1759947563044796132n).toISOString(); // "2025-10-08T18:19:23.044Z"
 * ```
 */
export function dateFromNs(ns: NatInput): Date {
  const date = new Date(Number(toNat(ns, "ns") / NS_PER_MS));
  if (Number.isNaN(date.getTime())) throw invalidArgument("ns", "is later than any Date.");
  return date;
}
