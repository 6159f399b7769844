// Conversions that the NNS and the SNS share.
import { toTimestampNs, NS_PER_SECOND } from "../core/time.js";
import type { TimeInput } from "../core/input.js";

const LAST_DATE_MS = 8.64e15;

/** A nat64 reaches past the last `Date`; canisters use such times for "never". */
export function dateFromSeconds(seconds: bigint): Date {
  return new Date(Math.min(Number(seconds) * 1000, LAST_DATE_MS));
}

/** For times that are absent, or 0, until they happen. */
export function dateIfSet(seconds: bigint | undefined): Date | undefined {
  return seconds ? dateFromSeconds(seconds) : undefined;
}

export function addSeconds(date: Date, seconds: bigint): Date {
  return dateFromSeconds(BigInt(Math.floor(date.getTime() / 1000)) + seconds);
}

/** Governance canisters keep time in whole seconds, rounded down. */
export function toWholeSecond(time: TimeInput, argument: string): Date {
  return dateFromSeconds(toTimestampNs(time, argument) / NS_PER_SECOND);
}

/** The names of an enum, each at the position of its wire number. */
export type EnumNames<Name extends string> = readonly (Name | undefined)[];

export function nameOf<Name extends string>(names: EnumNames<Name>, raw: number): Name | "unknown" {
  return names[raw] ?? "unknown";
}

export function choicesOf<Name extends string>(names: EnumNames<Name>): Name[] {
  return names.filter((name) => name !== undefined);
}

export interface WireStake {
  cached_neuron_stake_e8s: bigint;
  neuron_fees_e8s: bigint;
  dissolve_state:
    [] | [{ DissolveDelaySeconds: bigint } | { WhenDissolvedTimestampSeconds: bigint }];
}

export function stakeOf(neuron: WireStake): bigint {
  const stake = neuron.cached_neuron_stake_e8s - neuron.neuron_fees_e8s;
  return stake > 0n ? stake : 0n;
}

interface Dissolving {
  state: "notDissolving" | "dissolving" | "dissolved" | "unknown";
  dissolveDelaySeconds: bigint;
}

export function dissolvingOf({ dissolve_state: [wire] }: WireStake, nowNs: bigint): Dissolving {
  const left = (state: Dissolving["state"], seconds: bigint): Dissolving =>
    seconds > 0n
      ? { state, dissolveDelaySeconds: seconds }
      : { state: "dissolved", dissolveDelaySeconds: 0n };
  if (wire && "DissolveDelaySeconds" in wire)
    return left("notDissolving", wire.DissolveDelaySeconds);
  if (wire && "WhenDissolvedTimestampSeconds" in wire) {
    return left("dissolving", wire.WhenDissolvedTimestampSeconds - nowNs / NS_PER_SECOND);
  }
  return { state: "unknown", dissolveDelaySeconds: 0n };
}
