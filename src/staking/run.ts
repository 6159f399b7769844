// Chooses the record that a call goes on from, and runs its job.
import { jobsOf } from "../core/agent-jobs.js";
import { invalidArgument, isKitError, KitError } from "../core/errors/kit-error.js";
import type { StakingProgress } from "../core/errors/staking.js";
import { checkCallback, toCount, toOpt } from "../core/input.js";
import { Journal } from "../core/journal.js";
import type { Governance } from "../governance/either.js";
import { warnIf } from "./checks.js";
import { onLaterClock } from "./clock.js";
import { nowSeconds, type Context } from "./context.js";
import { toCreatedAtNs } from "./created-at.js";
import { advance } from "./engine.js";
import type { Effects, Job } from "./job.js";
import { checkSameNetwork, toLedger } from "./ledger.js";
import { toTexts, type NoteName } from "./notes.js";
import { copyOf, differenceOf, newProgress, openProgress, withProgress } from "./progress.js";
import type { Subject } from "./progress.js";
import {
  forgetIfPastRetrying,
  neuronKeysOf,
  noteMove,
  operationsSince,
  recentJobsOf,
  remember,
  withoutUnsentRequest,
  type RecentJob,
} from "./recent-jobs.js";
import { planOrRun, toJobReceipt } from "./result.js";
import type { StakingJobOptions, StakingJobReceipt, StakingResult } from "./types.js";

// Longer than a request stays in flight, so that a wait prompts once before it and once after.
const PROMPTED_POLL_MS = 490_000;

/** A call of a job, with its options checked. */
interface Call {
  job: Job<NoteName>;
  options: StakingJobOptions;
  subject: Subject;
  given: StakingProgress | undefined;
  createdAtNs: bigint | undefined;
}

/** Runs, resumes or only plans an operation that moves money. */
export async function runJob<
  Client extends Governance,
  DryRun extends boolean,
  Noted extends NoteName,
>(
  context: Context<Client, DryRun>,
  parameters: StakingJobOptions,
  described: Job<Noted>,
): Promise<StakingResult<DryRun, StakingJobReceipt<Client>>> {
  // The engine hands a job only the notes that the job itself took, whatever their names.
  const job = described as unknown as Job<NoteName>;
  const options = { ...parameters };
  checkCallback(options.onProgress, "onProgress");
  toCount(options.timeoutMs ?? 0, "timeoutMs", 0);
  toCount(options.pollIntervalMs ?? 1, "pollIntervalMs");
  const createdAtNs = await toCreatedAtNs(context, options);
  const [given] = toOpt(options.progress, (record) => openProgress(record, job, createdAtNs));
  if (given && context.dryRun) throw invalidArgument("progress", "cannot be resumed in a dry run.");

  const caller = await context.connection.caller();
  const subject = {
    operation: job.operation,
    governanceCanisterId: context.connection.canisterId,
    caller,
    parameters: toTexts(await job.parameters(caller)),
  };
  const call = { job, options, subject, given, createdAtNs };
  return planOrRun(
    context,
    () => rehearse(call),
    () => carryOut(context, call),
  );
}

async function rehearse({ job, subject, createdAtNs }: Call): Promise<Effects> {
  const earlier = createdAtNs === undefined ? undefined : await job.findEarlier?.(createdAtNs);
  const plan = earlier ?? (await job.plan({}, createdAtNs));
  const message =
    "The operation with this `createdAt` has taken effect, so a real run moves nothing.";
  const warnings = [...(plan.warnings ?? []), ...warnIf(earlier, "earlierCallResumed", message)];
  return { ...plan, to: subject.parameters.to, warnings };
}

function differenceFrom({ subject, options }: Call, progress: StakingProgress): string | undefined {
  const [noted, given] = [progress.notes.ledgerId, options.ledger?.canisterId];
  const isOther = noted && given && noted !== given;
  return differenceOf(progress, subject) ?? (isOther ? `its ledger is ${noted}` : undefined);
}

/** This agent's earlier job with the call's `createdAt`, or for a call without one, an equal job that failed. */
function findRetried(context: Context, call: Call): RecentJob | undefined {
  const { job, given, createdAtNs } = call;
  // The ledger knows of tries by other processes too, which this agent's record would overlook.
  if (given || (createdAtNs !== undefined && job.isDeduplicated)) return undefined;
  return recentJobsOf(context).find(
    ({ progress, hasFailed }) =>
      (createdAtNs === undefined ? hasFailed : progress.createdAtNs === `${createdAtNs}`) &&
      !differenceFrom(call, progress),
  );
}

/** Keeps a second call of this agent away from the same record, operation or neuron. */
function lockSubjects({ connection }: Context, progress: StakingProgress): () => void {
  const { canisterId } = connection;
  const { id, operation, createdAtNs } = progress;
  const stake = operation === "stakeNeuron" && createdAtNs ? `stake ${createdAtNs}` : [];
  const keys = [id, stake].flat().map((subject) => `${canisterId} ${subject}`);
  const unlock = jobsOf(connection).lock([...keys, ...neuronKeysOf(progress)]);
  if (unlock) return unlock;
  const message = `${operation} was not started: this agent is at work on that neuron, record or \`createdAt\`. Wait for that call.`;
  throw new KitError("STAKING_IN_PROGRESS", message, { details: {}, canisterId });
}

function isSent(step: StakingProgress["step"]): boolean {
  return step === "sent" || step === "done";
}

/**
 * Makes `look` answer "unclear" if this process has since run an operation on the neuron whose effect
 * `look` could mistake for this job's.
 */
function withOwnDoubts(job: Job<NoteName>, progress: StakingProgress): Job<NoteName> {
  const later = operationsSince(progress).find((name) => job.isConfusedBy?.includes(name));
  if (!later) return job;
  const unclear = `a later ${later} has changed the neuron's figures.`;
  return { ...job, look: () => Promise.resolve({ unclear }) };
}

async function carryOut<Client extends Governance>(
  context: Context<Client>,
  call: Call,
): Promise<StakingJobReceipt<Client>> {
  const { connection } = context;
  const { job, options, subject, given, createdAtNs } = call;
  const { onProgress } = options;
  const difference = given && differenceFrom(call, given);
  if (difference) throw invalidArgument("progress", `belongs to another call: ${difference}.`);
  const isPrompted =
    job.looksAsCaller && context.kind === "nns" && !(await connection.readsAsCaller());

  const retried = findRetried(context, call);
  let isGuessed = !!retried && createdAtNs === undefined;
  let clockOffsetMs = retried?.clockOffsetMs ?? 0;
  let reported: StakingProgress | undefined;
  const journal = new Journal<StakingProgress>(
    {
      connection: onLaterClock(connection),
      signal: context.options.signal,
      onProgress: onProgress && ((progress) => onProgress(copyOf((reported = progress)))),
      timeoutMs: options.timeoutMs ?? 600_000,
      pollIntervalMs: options.pollIntervalMs ?? (isPrompted ? PROMPTED_POLL_MS : 5000),
    },
    given ? withoutUnsentRequest(given) : (retried?.progress ?? newProgress(subject, createdAtNs)),
  );
  const unlock = lockSubjects(context, journal.progress);
  const stepBefore = journal.progress.step;
  let [hasFailed, cannotTell, mayHaveMoved] = [true, false, true];
  try {
    // This also refuses to go on with the device's clock, since the journal's times must be the network's.
    if (journal.progress.step !== "done" || isGuessed) {
      clockOffsetMs = Number(await nowSeconds(context)) * 1000 - Date.now();
    }
    if (isGuessed && forgetIfPastRetrying(journal.progress, clockOffsetMs)) {
      [journal.progress, isGuessed] = [newProgress(subject, undefined), false];
    }
    const { step } = journal.progress;
    // A resumed payment is repeated with no new plan, which would have made this check.
    if (step === "sending") await checkSameNetwork(context, toLedger(options.ledger));
    // The finished record came from this agent's memory, so the caller's store must be given it too.
    if (step === "done" && retried) await journal.record("done");
    const hasMoved = await advance({ context, job: withOwnDoubts(job, journal.progress), journal });
    [hasFailed, mayHaveMoved] = [false, hasMoved || stepBefore === "sending"];
    const message = "This call finished an equal one that had failed, and moved nothing besides.";
    const warnings = warnIf(isGuessed, "earlierCallResumed", message);
    return toJobReceipt(context, journal.progress, { duplicate: !hasMoved, warnings });
  } catch (error) {
    cannotTell = isKitError(error, "STAKING_CANNOT_TELL");
    throw withProgress(error, journal.progress);
  } finally {
    unlock();
    const { progress } = journal;
    if (mayHaveMoved && !isSent(stepBefore) && isSent(progress.step)) noteMove(progress);
    // A retry cannot cure STAKING_CANNOT_TELL. So that error does not restart the time for which the
    // failure is remembered, or else a recurring job would be stuck for ever.
    remember(context, { progress, reported, hasFailed, clockOffsetMs }, { keepsAge: cannotTell });
  }
}
