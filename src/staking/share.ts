// A share of a neuron's maturity, which governance takes of what is there when the request arrives.
import type { StakingWarning } from "../core/errors/staking.js";
import { toCount } from "../core/input.js";
import type { Governance } from "../governance/either.js";
import { refused } from "./checks.js";
import { type Context } from "./context.js";
import type { FullNeuron } from "./neurons.js";
import type { NeuronParameters, StakingJobOptions } from "./types.js";

/** Parameters of {@link stakeMaturity}, and part of those of the other operations on maturity. */
export interface MaturityParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
>
  extends NeuronParameters<Client, DryRun>, StakingJobOptions {
  /** A whole number from 1 to 100, of the maturity that is not staked. Default 100. */
  percentage?: number | undefined;
}

export function toPercentage({ percentage }: { percentage?: number | undefined }): number {
  return toCount(percentage ?? 100, "percentage", 1, 100);
}

function shareOf(e8s: bigint, percentage: number): bigint {
  return (e8s * BigInt(percentage)) / 100n;
}

/**
 * Gives a share of the maturity. The share must still reach `leastE8s` if maturity modulation leaves
 * only `worstPercent` of it.
 */
export function planShare(
  context: Context,
  { maturityE8s }: FullNeuron,
  percentage: number,
  { leastE8s = 0n, worstPercent = 100 } = {},
): bigint {
  const share = shareOf(maturityE8s, percentage);
  if (share > 0n && shareOf(share, worstPercent) >= leastE8s) return share;
  const part = worstPercent < 100 ? `${worstPercent}% of that` : "that";
  const needs = leastE8s > 0n ? `, and ${part} must reach ${leastE8s}` : "";
  const message = `${percentage}% of the maturity of ${maturityE8s} e8s is ${share}${needs}.`;
  throw refused(context, "amountTooSmall", message);
}

/** Whether the request can have moved this. Rewards only add, before it or after. */
export function isShare(
  moved: bigint,
  { maturityE8s }: FullNeuron,
  percentage: number,
  planned: bigint,
): boolean {
  return moved >= planned && moved <= shareOf(maturityE8s + moved, percentage);
}

export function inTransit(dueAt: Date): StakingWarning {
  const message = `The maturity leaves now, for good. From ${dueAt.toISOString()} it is minted, changed by that day's modulation.`;
  return { kind: "maturityInTransit", message };
}
