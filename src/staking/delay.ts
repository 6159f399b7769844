// A dissolve delay as a target. The request names an instant, so a repeat of it never adds.
import { invalidArgument, KitError } from "../core/errors/kit-error.js";
import type { StakingWarning } from "../core/errors/staking.js";
import { toNat, type NatInput } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { outcomeUnknown } from "../core/transport/update.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance } from "../governance/either.js";
import { checkCaller, checkNotSpawning, checkVested, inWords, warnIf } from "./checks.js";
import { configure, manage } from "./commands.js";
import { openContext, toId, type Context } from "./context.js";
import { lockOf, readAt, readNeuron, secondsOf, type Neuron } from "./neurons.js";
import { planOrRun, toReceipt } from "./result.js";
import { mayHoldAfter } from "./run-setting.js";
import { readTerms, type Terms } from "./terms.js";
import type { NeuronParameters, StakingReceipt, StakingResult } from "./types.js";

const YEAR = 31_557_600n;
// Governance refuses a step that is no nat32, and a margin comes on top.
const MAX_SECONDS = 136n * YEAR;
const NNS_HIGHEST_MAXIMUM = 8n * YEAR;
const HOUR_IN_MS = 3_600_000n;
// Since April 2026. Before that it was eight years.
const NNS_LOWEST_MAXIMUM = 2n * YEAR;
// Governance takes the time that the request travels, or waits for a person, off the delay.
const MARGIN_SECONDS = 60n;
const PROMPT_MARGIN_SECONDS = 300n;
const CLOCK_SLACK_SECONDS = 20n;
const MAX_TRIES = 3;
/** A delay that was asked for may be longer by this, after tries that a prompt held up. */
export const MAX_OVERSHOOT_SECONDS = 3600n;

/** Parameters of {@link setDissolveDelay}. */
export interface SetDissolveDelayParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
> extends NeuronParameters<Client, DryRun> {
  /** The delay that the neuron is to have at least: not an increment, and not a timestamp. */
  seconds: NatInput;
}

/** Governance would cut either mistake to its maximum, and lock the stake for that long. */
export function toDelay(value: NatInput, argument: string): bigint {
  const seconds = toNat(value, argument);
  const fromNow = seconds - BigInt(Math.floor(Date.now() / 1000));
  const isTimestamp = fromNow > -YEAR && fromNow < 10n * YEAR;
  if (seconds <= MAX_SECONDS && !isTimestamp) return seconds;
  const guess = isTimestamp ? "a timestamp" : "milliseconds";
  throw invalidArgument(argument, `is ${seconds}, which looks like ${guess}. Give a duration.`);
}

/** A few weeks in milliseconds are decades in seconds, which would lock the stake for the maximum. */
export function isMilliseconds(asked: bigint, { maxDelaySeconds = 0n }: Terms): boolean {
  // A program may ask for twenty years in order to get the maximum, so that much is allowed. A figure
  // that is a whole number of hours in milliseconds is more likely a mistake, and has the lower limit.
  const plausible = asked % HOUR_IN_MS === 0n ? NNS_HIGHEST_MAXIMUM : 3n * NNS_HIGHEST_MAXIMUM;
  return asked > plausible && asked > maxDelaySeconds;
}

export function checkDelay(asked: bigint, terms: Terms, argument: string): void {
  if (!isMilliseconds(asked, terms)) return;
  const problem = `is ${inWords(asked)}, far above governance's maximum, and looks like milliseconds. Give seconds.`;
  throw invalidArgument(argument, problem);
}

function goalOf(asked: bigint, { maxDelaySeconds = asked }: Terms): bigint {
  return asked < maxDelaySeconds ? asked : maxDelaySeconds;
}

function cutWarning(asked: bigint, given: bigint): StakingWarning[] {
  const message = `Governance cuts the delay of ${inWords(asked)} to its maximum, ${inWords(given)}.`;
  return warnIf(given < asked, "delayCut", message);
}

/** What asking for a delay leads to, for a neuron that has `present` or is yet to be made. */
export function planDelay(
  { kind }: Context,
  terms: Terms,
  asked: bigint,
  present: bigint | undefined,
): { dissolveDelaySeconds: bigint; warnings: StakingWarning[] } {
  const [goal, base] = [goalOf(asked, terms), present ?? terms.firstDelaySeconds];
  const delay = goal > base ? goal : base;
  const toVote = terms.delayToVoteSeconds ?? 0n;
  const warnings = [
    ...warnIf(
      delay > (present ?? 0n),
      "longerLock",
      `The stake is locked until it has dissolved for ${inWords(delay)}. Nothing shortens that.`,
    ),
    ...warnIf(
      asked > 0n && base > asked + MAX_OVERSHOOT_SECONDS,
      "delayAlreadyLonger",
      `The delay is ${inWords(base)}, and only dissolving shortens it.`,
    ),
    ...cutWarning(asked, delay),
    ...warnIf(
      kind === "nns" && goal > base && goal > NNS_LOWEST_MAXIMUM,
      "delayMayBeCut",
      "The NNS cuts a delay to a maximum that cannot be read: two years in 2026, and eight before.",
    ),
    ...warnIf(delay < toVote, "cannotVote", `To vote it needs a delay of ${inWords(toVote)}.`),
  ];
  return { dissolveDelaySeconds: delay, warnings };
}

export function needsRaise(neuron: Neuron, asked: bigint, terms: Terms): boolean {
  return neuron.dissolveDelaySeconds < goalOf(asked, terms);
}

/** One request, and the neuron after it. `failure` is its error, which the neuron may make moot. */
async function aimAt(
  context: Context,
  before: Neuron,
  seconds: bigint,
): Promise<{ after: Neuron; failure: KitError | undefined }> {
  const id = `${before.id}`;
  const dissolve_timestamp_seconds = secondsOf(readAt(before)) + seconds;
  const command = configure({ SetDissolveTimestamp: { dissolve_timestamp_seconds } });
  const failure = await manage(context, id, command).then(
    () => undefined,
    (error: unknown) => {
      if (mayHoldAfter(error)) return error;
      throw error;
    },
  );
  const after = await readNeuron(context, id).catch((error: unknown) => {
    throw failure ?? outcomeUnknown(context.connection.route, "manage_neuron", undefined, error);
  });
  return { after, failure };
}

/** Raises the delay to `asked`, or as far as governance lets it, and reads it back. */
export async function raiseDelay(
  context: Context,
  terms: Terms,
  neuron: Neuron,
  asked: bigint,
): Promise<{ neuron: Neuron; warnings: StakingWarning[] }> {
  const { route, canisterId } = context.connection;
  let margin = route.reader || route.isWallet ? PROMPT_MARGIN_SECONDS : MARGIN_SECONDS;
  for (let tries = 0; needsRaise(neuron, asked, terms); tries++) {
    if (tries === MAX_TRIES) {
      const message = `Each request took so long that the delay is only ${inWords(neuron.dissolveDelaySeconds)}. Try again.`;
      const details = { timeoutMs: Number(margin) * 1000 };
      throw new KitError("TIMEOUT", message, { details, canisterId });
    }
    const aim = goalOf(asked, terms) + margin;
    const { after, failure } = await aimAt(context, neuron, aim);
    const took = secondsOf(readAt(after)) - secondsOf(readAt(neuron));
    neuron = after;
    // A request that came late may be refused as no increase.
    const wasLate = failure?.code === "GOVERNANCE_REFUSED" && took > margin;
    if (failure && !wasLate && needsRaise(neuron, asked, terms)) throw failure;
    // What the time on the way does not explain is the maximum that cannot be read.
    const isCut = aim - neuron.dissolveDelaySeconds > took + CLOCK_SLACK_SECONDS;
    if (isCut && !failure && terms.maxDelaySeconds === undefined) break;
    margin = 2n * margin + took;
    if (margin > MAX_OVERSHOOT_SECONDS) margin = MAX_OVERSHOOT_SECONDS;
  }
  return { neuron, warnings: cutWarning(asked, neuron.dissolveDelaySeconds) };
}

/**
 * Raises a neuron's dissolve delay to `seconds`, and reads it back. It is safe to repeat, and sends
 * nothing if the delay is that long already. So that it never falls short, it aims a minute over, or
 * five with a `readAgent`. A delay above governance's maximum gives the warning `delayCut`.
 *
 * @example
 * ```ts
 * const { dissolveDelaySeconds } = await setDissolveDelay({ governance, neuronId, seconds: 31_557_600n });
 * ```
 */
export async function setDissolveDelay<Client extends Governance, DryRun extends boolean = false>(
  parameters: SetDissolveDelayParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingReceipt<Client>>> {
  checkParameters(parameters, keysOf.setDissolveDelay);
  const context = openContext(parameters);
  const id = toId(context, parameters.neuronId);
  const asked = toDelay(parameters.seconds, "seconds");
  const terms = await readTerms(context);
  checkDelay(asked, terms, "seconds");
  // Last, since the request's instant counts from this read.
  const before = await readNeuron(context, id);
  await checkCaller(context, before, "configureDissolveState");
  checkNotSpawning(context, before);
  if (needsRaise(before, asked, terms)) checkVested(context, before);
  const { dissolveDelaySeconds, warnings } = planDelay(
    context,
    terms,
    asked,
    before.dissolveDelaySeconds,
  );
  const soon = "It is dissolving, so its delay falls below what voting needs within a day.";
  const spare = dissolveDelaySeconds - (terms.delayToVoteSeconds ?? 0n);
  const losesVote = before.state === "dissolving" && spare >= 0n && spare < 86_400n;
  warnings.push(...warnIf(losesVote, "cannotVote", soon));
  const plan = { ...lockOf({ ...before, dissolveDelaySeconds }), warnings };
  async function run(): Promise<StakingReceipt<Client>> {
    const raised = await raiseDelay(context, terms, before, asked);
    const others = warnings.filter(({ kind }) => kind !== "delayCut" && kind !== "delayMayBeCut");
    return toReceipt(
      context,
      { ...lockOf(raised.neuron), warnings: [...others, ...raised.warnings] },
      id,
    );
  }
  return planOrRun(context, () => plan, run);
}
