// The `createdAt` with which a caller names an operation.
import { invalidArgument, isKitError } from "../core/errors/kit-error.js";
import { isOfResult } from "../core/parameters.js";
import { NS_PER_MS, toTimestampNs } from "../core/time.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Context } from "./context.js";
import { readNeuron } from "./neurons.js";
import type { StakingJobOptions } from "./types.js";

// September 2001. An earlier time is a mistake, such as `new Date(null)`, and as a stake's memo it
// could be that of a stake which had no `createdAt`.
const EARLIEST_NS = 10n ** 18n;

/** A neuron that is spread into a call brings its own `createdAt`, which is the same in every call. */
async function isOfSpreadNeuron(
  context: Context,
  options: StakingJobOptions,
  createdAtNs: bigint,
): Promise<boolean> {
  if (!isOfResult("createdAt", options, keysOf.stakeNeuron)) return false;
  try {
    const { createdAt } = await readNeuron(context, `${(options as { id?: bigint }).id}`);
    return BigInt(createdAt.getTime()) * NS_PER_MS === createdAtNs;
  } catch (error) {
    // The neuron is another governance's, and its date still names no operation.
    if (isKitError(error, "NEURON_NOT_FOUND") || isKitError(error, "INVALID_ARGUMENT")) return true;
    throw error;
  }
}

export async function toCreatedAtNs(
  context: Context,
  options: StakingJobOptions,
): Promise<bigint | undefined> {
  if (options.createdAt == null) return undefined;
  const createdAtNs = toTimestampNs(options.createdAt, "createdAt");
  if (await isOfSpreadNeuron(context, options, createdAtNs)) return undefined;
  if (createdAtNs >= EARLIEST_NS) return createdAtNs;
  throw invalidArgument("createdAt", "is before 2001. Give the time at which the operation began.");
}
