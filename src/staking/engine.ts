// The steps that every operation which moves money goes through.
import { isKitError, KitError } from "../core/errors/kit-error.js";
import type { StakingProgress } from "../core/errors/staking.js";
import type { Flight, Journal } from "../core/journal.js";
import { NS_PER_SECOND } from "../core/time.js";
import { nowSeconds, type Context } from "./context.js";
import type { Effects, Job, Sent } from "./job.js";
import { secondsOf } from "./neurons.js";
import { fromTexts, toTexts, type NoteName, type Notes, type PlannedNotes } from "./notes.js";

interface Run {
  context: Context;
  job: Job<NoteName>;
  journal: Journal<StakingProgress>;
}

// A canister's answer, as opposed to a request that did not get there.
const REFUSALS = /^(GOVERNANCE_(REF|UNA)|NEURON_|INSUFFICIENT_FUNDS|BAD_FEE|TRANSACTION_)/;

/**
 * Takes the steps that are left, and says whether this run moved the money. An operation with a
 * `createdAt` first goes to `sent` if `findEarlier` finds it. Otherwise a run starts in the rows of its `step`:
 *
 * | `step`    | Does                             | If                                  | Then                    |
 * | --------- | -------------------------------- | ----------------------------------- | ----------------------- |
 * | `planned` | `plan`, reports `sending`, `send`| It is answered                      | `sent`                  |
 * |           |                                  | It surely did not run               | `planned`; throws       |
 * |           |                                  | It may have, and `look` finds it    | `sent`                  |
 * |           |                                  | It may have, and is not found       | `sending`; throws       |
 * | `sending` | `send` again, if `mayRepeat`, or | It is answered, as a duplicate too  | `sent`                  |
 * |           | if it `runsOnce`, may still land | The canister refuses                | As below                |
 * |           | and `look` does not find it      | It fails otherwise                  | `sending`; throws       |
 * | `sending` | `look`, until it cannot land     | It is found                         | `sent`                  |
 * |           |                                  | All is as it was                    | `planned`, unreported   |
 * |           |                                  | Something else has changed          | `sending`; cannot tell  |
 * | `sent`    | `finish`                         |                                     | `done`                  |
 */
export async function advance(run: Run): Promise<boolean> {
  const { journal } = run;
  let hasMoved = false;
  if (journal.progress.step === "sending") hasMoved = await resume(run);
  while (journal.progress.step === "planned") hasMoved = await start(run);
  if (journal.progress.step === "sent") await finish(run);
  return hasMoved;
}

function notesOfEffects({ dueAt, ...effects }: Effects): Notes {
  const { receivedE8s = 0n, feeE8s = 0n, debtE8s = 0n, dissolveDelaySeconds } = effects;
  const dueAtSeconds = dueAt && secondsOf(dueAt);
  const { maturityE8s } = effects;
  return { receivedE8s, maturityE8s, feeE8s, debtE8s, dissolveDelaySeconds, dueAtSeconds };
}

function notesOf({ journal }: Run): PlannedNotes<NoteName> {
  return fromTexts(journal.progress.notes) as PlannedNotes<NoteName>;
}

function createdAtOf({ journal }: Run): bigint | undefined {
  const { createdAtNs } = journal.progress;
  return createdAtNs === undefined ? undefined : BigInt(createdAtNs);
}

/** Says whether the request moved the money, and was no duplicate. */
async function recordSent({ journal }: Run, { duplicate, ...added }: Sent): Promise<boolean> {
  const { notes, parameters } = journal.progress;
  const all = toTexts({ neuronId: parameters.neuronId, ...notes, ...toTexts(added) });
  await journal.record("sent", { notes: all });
  return !duplicate;
}

/** Records the operation as sent if its `createdAt` shows that it has taken effect. */
async function recordIfEarlier(run: Run): Promise<boolean> {
  const { job, journal } = run;
  const createdAtNs = createdAtOf(run);
  const wasSent = journal.progress.step === "sending";
  const earlier =
    createdAtNs === undefined ? undefined : await job.findEarlier?.(createdAtNs, wasSent);
  if (!earlier) return false;
  // The notes of a request that was sent say better what it did than the neuron does now.
  if (journal.progress.step === "planned") {
    const notes = toTexts({ ...notesOfEffects(earlier), ...earlier.notes });
    journal.note("planned", { notes, warnings: earlier.warnings ?? [] });
  }
  await recordSent(run, { neuronId: earlier.notes.neuronId });
  return true;
}

/** Only a look that found nothing lets a request be sent anew. */
function flightOf(run: Run, stepBack: "record" | "note" = "record"): Flight {
  const { context, job, journal } = run;
  let doubt: string | undefined = "nothing could be read.";
  return {
    sender: job.sender ?? context.client,
    async hasLanded() {
      const verdict = await job.look(notesOf(run));
      if (verdict !== "absent" && "landed" in verdict) {
        await recordSent(run, verdict.landed);
        return true;
      }
      // Until the request has expired, this may be the neuron halfway through it.
      doubt = verdict === "absent" ? undefined : verdict.unclear;
      return false;
    },
    async stepBack() {
      if (doubt === undefined) return journal[stepBack]("planned");
      const message = `It cannot be told whether the request took effect: ${doubt}`;
      const { canisterId } = context.connection;
      throw new KitError("STAKING_CANNOT_TELL", message, { details: {}, canisterId });
    },
  };
}

function mayHaveRun(error: unknown): boolean {
  if (!isKitError(error) || "mayBeRepeat" in error.details) return true;
  return error.code === "OUTCOME_UNKNOWN" || error.code === "CANISTER_TRAPPED";
}

/** Leaves the step at `planned` if the plan was outdated before its request was sent. */
async function start(run: Run): Promise<boolean> {
  const { job, journal } = run;
  if (await recordIfEarlier(run)) return false;
  const { prepare, warnings = [], ...plan } = await job.plan(notesOf(run), createdAtOf(run));
  await prepare?.();
  const notes = toTexts({ ...notesOfEffects(plan), ...plan.notes });
  await journal.announce("sending", { notes, warnings });
  let sent: Sent | undefined;
  try {
    // `onProgress` may have waited for a person, and another tab may have acted meanwhile.
    if (!(await job.isOutdated?.(notesOf(run)))) sent = await job.send(notesOf(run), false);
  } catch (error) {
    if (mayHaveRun(error)) return journal.recover(flightOf(run), error).then(() => true);
    // Governance refused our request, so a `look` could only find another writer's equal request. That
    // request is this operation only if it has the same `createdAt`. If the step below is not saved, a
    // resumed run only waits longer.
    await journal.record("planned").catch(() => undefined);
    if (REFUSALS.test((error as KitError).code) && (await recordIfEarlier(run))) return false;
    throw error;
  }
  if (sent) return recordSent(run, sent);
  await journal.record("planned");
  return false;
}

async function resume(run: Run): Promise<boolean> {
  if (await recordIfEarlier(run)) return false;
  const { context, job, journal } = run;
  const { inFlightUntilNs = "0" } = journal.progress;
  const mayStillLand = (await nowSeconds(context)) * NS_PER_SECOND < BigInt(inFlightUntilNs);
  // Once it has expired, the neuron may have changed, and a new plan has to check it.
  const isOpen = mayStillLand && job.runsOnce?.(notesOf(run));
  const verdict = isOpen ? await job.look(notesOf(run)) : undefined;
  if (typeof verdict === "object" && "landed" in verdict) {
    return recordSent(run, { ...verdict.landed, duplicate: true });
  }
  if (verdict === "absent" || (await job.mayRepeat?.(notesOf(run)))) {
    await journal.announce("sending", {});
    let sent: Sent | undefined;
    try {
      sent = await job.send(notesOf(run), true);
    } catch (error) {
      if (!isKitError(error) || error.code === "OUTCOME_UNKNOWN") {
        return journal.recover(flightOf(run), error).then(() => true);
      }
      // The repeat has ended. The first request is as much in doubt as it was.
      await journal.record("sending", { inFlightUntilNs });
      if (!REFUSALS.test(error.code)) throw error;
    }
    if (sent) return recordSent(run, sent);
  }
  // Do not report this step back. A caller who later resumed from that record would start again, and
  // pay twice.
  await journal.settle(flightOf(run, "note"));
  return false;
}

async function finish(run: Run): Promise<void> {
  const { job, journal } = run;
  const { notes, warnings = [] } = (await job.finish?.(notesOf(run), createdAtOf(run))) ?? {};
  const outdated = ["delayMayBeCut", ...warnings.map(({ kind }) => kind)];
  if (outdated.includes("delayNotRaised")) outdated.push("longerLock");
  const planned = journal.progress.warnings.filter(({ kind }) => !outdated.includes(kind));
  await journal.record("done", {
    notes: toTexts({ ...notesOf(run), ...notes }),
    warnings: [...planned, ...warnings],
  });
}
