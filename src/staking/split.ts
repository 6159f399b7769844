import { toOpt } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance } from "../governance/either.js";
import { listOwnNeurons } from "../governance/nns/read-neurons.js";
import type { AmountInput } from "../ledger/amount.js";
import { checkCaller, checkNotSpawning, checkVested } from "./checks.js";
import { maturityLeftBehind, refused } from "./checks.js";
import { readChild } from "./child.js";
import { manage } from "./commands.js";
import { openContext, toE8s, toId, type Context } from "./context.js";
import { STAKE_CHANGES, type Job, type Plan, type Verdict } from "./job.js";
import { findWorkingLedger, toLedger } from "./ledger.js";
import { childMemo, stakeSubaccount } from "./memos.js";
import { lockOf, readAt, readNeuron, readNeuronAt, secondsOf, type Neuron } from "./neurons.js";
import type { NoteName, PlannedNotes } from "./notes.js";
import { runJob } from "./run.js";
import { readTerms } from "./terms.js";
import type {
  NeuronParameters,
  StakingJobOptions,
  StakingJobReceipt,
  StakingResult,
} from "./types.js";

/** Parameters of {@link splitNeuron}. */
export interface SplitNeuronParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
>
  extends NeuronParameters<Client, DryRun>, StakingJobOptions {
  /** What the neuron loses. The new one gets this less the ledger's fee. */
  amountE8s: AmountInput;
}

interface Split {
  context: Context;
  neuronId: string;
  amountE8s: bigint;
  /** The checks and effects that both canisters share. */
  plan(): Promise<Omit<Plan<never>, "notes"> & { parent: Neuron; receivedE8s: bigint }>;
}

type Way<Noted extends NoteName> = Omit<Job<Noted>, "operation" | "parameters">;

function memoOf({ neuronId, amountE8s }: Split, createdAtNs: bigint | undefined): bigint {
  return childMemo(`split ${amountE8s}`, neuronId, createdAtNs);
}

async function findChild(
  { context }: Split,
  subaccount: string,
): Promise<Plan<"neuronId"> | undefined> {
  const child = await readChild(context, subaccount);
  // Governance makes the child before it calls the ledger, and removes it if that fails. So an empty
  // child proves nothing, and a request for it is left to governance, which refuses a used memo.
  if (!child?.receivedE8s) return undefined;
  return { ...child, feeE8s: (await readTerms(context)).feeE8s };
}

/** An SNS names the child after a memo, and refuses a used one. So the child there is the proof. */
function onSns(split: Split): Way<"memo" | "subaccount"> {
  const { context, neuronId, amountE8s } = split;
  return {
    noted: ["memo", "subaccount"],
    async findEarlier(createdAtNs) {
      const memo = memoOf(split, createdAtNs);
      const subaccount = stakeSubaccount(await context.connection.caller(), memo);
      const child = await findChild(split, subaccount);
      return child && { ...child, notes: { ...child.notes, memo, subaccount } };
    },
    async plan(earlier, createdAtNs) {
      const { parent, ...plan } = await split.plan();
      const memo = earlier.memo ?? memoOf(split, createdAtNs);
      const subaccount = stakeSubaccount(await context.connection.caller(), memo);
      const warnings = "access" in parent ? maturityLeftBehind(parent, "") : [];
      warnings.push(...(plan.warnings ?? []));
      return { ...plan, warnings, notes: { memo, subaccount } };
    },
    async send({ memo }) {
      const Split = { amount_e8s: amountE8s, memo };
      return { neuronId: (await manage(context, neuronId, { Split })).neuronId };
    },
    runsOnce: () => true,
    async look({ subaccount }) {
      const child = await readNeuronAt(context, subaccount);
      if (!child) return "absent";
      // It is made before the ledger is called, and removed if that fails.
      const unclear = `its neuron ${subaccount} exists, but is empty.`;
      return child.stakeE8s > 0n ? { landed: { neuronId: subaccount } } : { unclear };
    },
  };
}

/** The caller's neurons that have this stake, and were made since. */
async function readTwins(
  { connection, options }: Context,
  stakeE8s: bigint,
  sinceSeconds: bigint,
): Promise<string[]> {
  const caller = await connection.caller();
  const ids: string[] = [];
  for await (const neuron of listOwnNeurons(connection, options)) {
    const isNew = neuron.controller === caller && secondsOf(neuron.createdAt) >= sinceSeconds;
    if (isNew && neuron.stakeE8s === stakeE8s) ids.push(`${neuron.id}`);
  }
  return ids;
}

/**
 * The NNS of 2025 splits again on a repeat, whatever the memo, and its child has a random id. So the
 * parent's loss and a new neuron must agree. That of 2026 names the child after the memo.
 */
function onNns(split: Split): Way<"stakeBeforeE8s" | "sinceSeconds" | "twinIds"> {
  const { context, neuronId, amountE8s } = split;
  return {
    noted: ["stakeBeforeE8s", "sinceSeconds", "twinIds"],
    async findEarlier(createdAtNs) {
      const memo = memoOf(split, createdAtNs);
      const subaccount = stakeSubaccount(await context.connection.caller(), memo, "split-neuron");
      const child = await findChild(split, subaccount);
      const unknown = { stakeBeforeE8s: 0n, sinceSeconds: 0n, twinIds: "" };
      return child && { ...child, notes: { ...child.notes, ...unknown } };
    },
    async plan(_, createdAtNs) {
      const { parent, ...plan } = await split.plan();
      const sinceSeconds = secondsOf(readAt(parent));
      // A child is made in this second or later. Only those of this very second need telling from it,
      // and a wallet is spared the prompt: it cannot have made one so lately.
      const isFree = await context.connection.readsAsCaller();
      const twins = isFree ? await readTwins(context, plan.receivedE8s, sinceSeconds) : [];
      // A Ledger device refuses to sign a split that has a memo.
      const memo = isFree && createdAtNs !== undefined ? memoOf(split, createdAtNs) : undefined;
      const notes = {
        stakeBeforeE8s: parent.stakeE8s,
        sinceSeconds,
        twinIds: twins.join(" "),
        memo,
      };
      const partOf = (e8s: bigint): bigint => (e8s * amountE8s) / parent.stakeE8s;
      const maturityE8s =
        "maturityE8s" in parent
          ? partOf(parent.maturityE8s) + partOf(parent.stakedMaturityE8s)
          : undefined;
      return { ...plan, maturityE8s, notes };
    },
    async send({ memo }) {
      const Split = { amount_e8s: amountE8s, ...(memo && { memo: toOpt(memo) }) };
      return { neuronId: (await manage(context, neuronId, { Split })).neuronId };
    },
    looksAsCaller: true,
    isConfusedBy: STAKE_CHANGES,
    look: (notes) => lookOnNns(split, notes),
  };
}

async function lookOnNns(
  { context, neuronId, amountE8s }: Split,
  notes: PlannedNotes<"stakeBeforeE8s" | "sinceSeconds" | "twinIds">,
): Promise<Verdict> {
  const { stakeE8s } = await readNeuron(context, neuronId);
  const twins = await readTwins(context, notes.receivedE8s, notes.sinceSeconds);
  const children = twins.filter((id) => id !== neuronId && !notes.twinIds.split(" ").includes(id));
  const loss = notes.stakeBeforeE8s - stakeE8s;
  // A new neuron alone shows nothing, since an equal split of another neuron may have made it.
  if (loss === 0n) return "absent";
  if (loss === amountE8s && children.length === 1) return { landed: { neuronId: children[0] } };
  const found = `the new neurons of ${notes.receivedE8s} e8s are [${children.join(", ")}]`;
  return { unclear: `the stake went from ${notes.stakeBeforeE8s} to ${stakeE8s}, and ${found}.` };
}

/**
 * Moves part of a neuron's stake into a new neuron, which has its delay, age, and hotkeys or
 * permissions. Both must have the minimum stake. Resumed from `progress`, it splits once.
 *
 * @example
 * ```ts
 * const { neuronId: childId } = await splitNeuron({ governance, neuronId, amountE8s: 500_000_000n });
 * ```
 */
export async function splitNeuron<Client extends Governance, DryRun extends boolean = false>(
  parameters: SplitNeuronParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingJobReceipt<Client>>> {
  checkParameters(parameters, keysOf.splitNeuron);
  const context = openContext(parameters);
  const neuronId = toId(context, parameters.neuronId);
  const amountE8s = toE8s(context, parameters.amountE8s);
  const given = toLedger(parameters.ledger);
  const plan: Split["plan"] = async () => {
    const reading = readTerms(context);
    const { warnings } = await findWorkingLedger(context, given, reading);
    const [{ minimumStakeE8s, feeE8s }, parent] = [
      await reading,
      await readNeuron(context, neuronId),
    ];
    await checkCaller(context, parent, "split");
    checkNotSpawning(context, parent);
    checkVested(context, parent);
    const [least, most] = [minimumStakeE8s + feeE8s, parent.stakeE8s - minimumStakeE8s];
    if (amountE8s < least || amountE8s > most) {
      const range = least > most ? "too little to split" : `so give ${least} to ${most}`;
      const message = `\`amountE8s\` is ${amountE8s}. Each neuron needs ${minimumStakeE8s}, and this one has ${parent.stakeE8s} after debts: ${range}.`;
      throw refused(context, amountE8s < least ? "amountTooSmall" : "amountTooLarge", message);
    }
    return { ...lockOf(parent), parent, receivedE8s: amountE8s - feeE8s, feeE8s, warnings };
  };
  const split = { context, neuronId, amountE8s, plan };
  const way = (context.kind === "nns" ? onNns(split) : onSns(split)) as unknown as Way<never>;
  return runJob(context, parameters, {
    ...way,
    operation: "splitNeuron",
    parameters: () => ({ neuronId, amountE8s }),
  });
}
