// From what an operation did, or would do, to what its caller gets.
import type { StakingProgress, StakingWarning } from "../core/errors/staking.js";
import type { Governance } from "../governance/either.js";
import { dateFromSeconds } from "../governance/wire.js";
import { fromId, type Context } from "./context.js";
import type { Effects } from "./job.js";
import { fromTexts, type PlannedNotes } from "./notes.js";
import { copyOf } from "./progress.js";
import type { StakingEffects, StakingJobReceipt, StakingReceipt, StakingResult } from "./types.js";

function withDefaults(effects: Effects): StakingEffects {
  const { receivedE8s = 0n, feeE8s = 0n, debtE8s = 0n, warnings = [] } = effects;
  const { maturityE8s, to, dissolveDelaySeconds, dueAt } = effects;
  return { receivedE8s, maturityE8s, feeE8s, debtE8s, to, dissolveDelaySeconds, dueAt, warnings };
}

/** Gives the plan in a dry run, and otherwise carries the operation out and gives its receipt. */
export async function planOrRun<DryRun extends boolean, Receipt>(
  { dryRun }: Context<Governance, DryRun>,
  plan: () => Effects | Promise<Effects>,
  run: () => Promise<Receipt>,
): Promise<StakingResult<DryRun, Receipt>> {
  const result = dryRun ? { kind: "dryRun", ...withDefaults(await plan()) } : await run();
  // TypeScript does not narrow a conditional type by a test of its value.
  return result as StakingResult<DryRun, Receipt>;
}

export function toReceipt<Client extends Governance>(
  context: Context<Client>,
  effects: Effects,
  id: string,
): StakingReceipt<Client> {
  return { kind: "done", neuronId: fromId(context, id), ...withDefaults(effects) };
}

export function toJobReceipt<Client extends Governance>(
  context: Context<Client>,
  progress: StakingProgress,
  { duplicate, warnings }: { duplicate: boolean; warnings: StakingWarning[] },
): StakingJobReceipt<Client> {
  const notes = fromTexts(progress.notes) as PlannedNotes<"neuronId">;
  const effects = {
    ...notes,
    to: progress.parameters.to,
    dueAt: notes.dueAtSeconds ? dateFromSeconds(notes.dueAtSeconds) : undefined,
    warnings: [...progress.warnings, ...warnings],
  };
  const { blockIndex, neuronId } = notes;
  return {
    ...toReceipt(context, effects, neuronId),
    blockIndex,
    duplicate,
    progress: copyOf(progress),
  };
}
