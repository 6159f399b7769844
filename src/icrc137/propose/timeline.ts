import { invalidArgument } from "../../core/errors/kit-error.js";
import { toNat64, toOpt, type NatInput, type TimeInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { NS_PER_SECOND, toTimestampNs } from "../../core/time.js";
import * as keysOf from "../../generated/parameters/icrc137.js";

/** Four days, which ICRC-137 suggests both for the notice and for the veto window. */
export const SUGGESTED_PERIOD_NS = 345_600_000_000_000n;

/** Parameters of {@link planTimeline}. */
export interface PlanTimelineParameters {
  /** When the code and the plan are published. */
  announcedAt: TimeInput;
  /** How long the community gets before the command is requested. Default four days. */
  noticeNs?: NatInput | undefined;
  /** The veto canister's window for the method, from `getVetoWindowNs`. Default four days. */
  vetoWindowNs?: NatInput | undefined;
  /** When the command is, or was, requested. Default: as soon as the notice ends. */
  requestedAt?: TimeInput | undefined;
  /** The time at which it should run, if that is later than the window's end. */
  scheduledAt?: TimeInput | undefined;
}

/** The steps from announcing a command to its execution. */
export interface CommandTimeline {
  /** The plan is published, and the notice begins. */
  announcedAtNs: bigint;
  /** The notice is over. */
  noticeEndsAtNs: bigint;
  /** The command is requested, and the veto window opens. */
  requestedAtNs: bigint;
  /** The veto window is over. */
  windowEndsAtNs: bigint;
  /** The command runs, unless it was vetoed or canceled. */
  executesAtNs: bigint;
  /** Whether the request waits for the notice to end. No canister enforces that. */
  isNoticeKept: boolean;
}

export function toPeriodNs(value: NatInput, argument: string): bigint {
  const ns = toNat64(value, argument);
  if (ns === 0n || ns >= NS_PER_SECOND) return ns;
  throw invalidArgument(
    argument,
    `is ${ns}, which looks like seconds or milliseconds. Give nanoseconds.`,
  );
}

/**
 * Works out the notice, the veto window and the execution of a command. With the periods that
 * ICRC-137 suggests, it runs eight days after it is announced. It makes no call.
 *
 * @example
 * ```ts
 * const { requestedAtNs, executesAtNs } = planTimeline({ announcedAt: new Date(), vetoWindowNs });
 * ```
 */
export function planTimeline(parameters: PlanTimelineParameters): CommandTimeline {
  checkParameters(parameters, keysOf.planTimeline);
  const period = (name: "noticeNs" | "vetoWindowNs"): bigint =>
    toPeriodNs(parameters[name] ?? SUGGESTED_PERIOD_NS, name);
  const time = (name: "requestedAt" | "scheduledAt"): bigint | undefined =>
    toOpt(parameters[name], (at) => toTimestampNs(at, name))[0];
  const announcedAtNs = toTimestampNs(parameters.announcedAt, "announcedAt");
  const noticeEndsAtNs = announcedAtNs + period("noticeNs");
  const requestedAtNs = time("requestedAt") ?? noticeEndsAtNs;
  const windowEndsAtNs = requestedAtNs + period("vetoWindowNs");
  const scheduledAtNs = time("scheduledAt") ?? windowEndsAtNs;
  return {
    announcedAtNs,
    noticeEndsAtNs,
    requestedAtNs,
    windowEndsAtNs,
    executesAtNs: scheduledAtNs > windowEndsAtNs ? scheduledAtNs : windowEndsAtNs,
    isNoticeKept: requestedAtNs >= noticeEndsAtNs,
  };
}
