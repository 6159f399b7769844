// Runs an operation that brings a neuron into a state, and so needs no record.
import { isKitError, type KitError } from "../core/errors/kit-error.js";
import type { Governance } from "../governance/either.js";
import { manage, type Command } from "./commands.js";
import type { Context } from "./context.js";
import type { Effects } from "./job.js";
import { planOrRun, toReceipt } from "./result.js";
import type { StakingReceipt, StakingResult } from "./types.js";

/** An operation that brings a neuron into a state, and so is safe to repeat. */
export interface Setting<Read> {
  read(): Promise<Read>;
  holds(neuron: Read): boolean;
  /** Checks, and says what the command does. `isNeeded` is false if the state holds already. */
  plan(neuron: Read, isNeeded: boolean): Promise<Effects & { command: Command }>;
}

export async function runSetting<Client extends Governance, DryRun extends boolean, Read>(
  context: Context<Client, DryRun>,
  id: string,
  setting: Setting<Read>,
): Promise<StakingResult<DryRun, StakingReceipt<Client>>> {
  const neuron = await setting.read();
  const isNeeded = !setting.holds(neuron);
  const { command, ...planned } = await setting.plan(neuron, isNeeded);
  const effects = isNeeded ? planned : { ...planned, warnings: [] };
  async function run(): Promise<StakingReceipt<Client>> {
    try {
      if (isNeeded) await manage(context, id, command);
    } catch (error) {
      const after = mayHoldAfter(error) && (await setting.read().catch(() => undefined));
      if (!after || !setting.holds(after)) throw error;
    }
    return toReceipt(context, effects, id);
  }
  return planOrRun(context, () => effects, run);
}

/** The reply was lost, or governance refused what another request had just done. */
export function mayHoldAfter(error: unknown): error is KitError {
  return isKitError(error, "OUTCOME_UNKNOWN") || isKitError(error, "GOVERNANCE_REFUSED");
}
