import { bytesToHex } from "@noble/hashes/utils";
import { jobsOf } from "../../core/agent-jobs.js";
import { isKitError, KitError, messageOf } from "../../core/errors/kit-error.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import type { NatInput } from "../../core/input.js";
import { Journal } from "../../core/journal.js";
import { NS_PER_SECOND } from "../../core/time.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import type { AmountInput } from "../../ledger/amount.js";
import { freshCreatedAt } from "../../ledger/created-at.js";
import { checkAccountParameters } from "../../ledger/parameters.js";
import { ifReadable } from "../failed-reads.js";
import { readSubject, type VetoSubject } from "../motion/subject.js";
import { isOnFile, isVetoUnknown } from "../motion/verify.js";
import { freshMemo } from "../stamp.js";
import type { Command } from "../types.js";
import { checkFiling, checkProposal } from "./checks.js";
import { reportOnFiled, type Report } from "./report.js";
import { toFilingRequest, type FilingRequest } from "./request.js";
import { flightOf, makeMotion, payAndRequestVeto } from "./steps.js";
import type { FileVetoParameters, VetoPlan, VetoReceipt } from "./types.js";

// Canisters refuse a `requested_at` outside their deduplication window, for which the draft
// suggests a day.
const MAX_STAMP_AGE_NS = 12n * 3600n * NS_PER_SECOND;
// A record is stamped after its command was made, by a clock that is set to the network's.
const CLOCK_MARGIN_NS = 60n * NS_PER_SECOND;

async function readCheckedSubject(request: FilingRequest): Promise<VetoSubject> {
  const { veto, commandId, signal } = request;
  const subject = await readSubject(veto, commandId, { certified: true, signal });
  checkProposal(request, subject);
  return subject;
}

async function plan(request: FilingRequest): Promise<VetoPlan> {
  const subject = await readCheckedSubject(request);
  const { choice, costs, warnings } = await checkFiling(request, subject, undefined);
  const motionId = choice.kind === "existing" ? choice.motion.id : undefined;
  return { kind: "dryRun", motionId, costs, warnings };
}

/**
 * Takes the steps that are left. A run starts in the row of its `step`, and goes on to the last:
 *
 * | `step`                                      | First                            | Then                        |
 * | ------------------------------------------- | -------------------------------- | --------------------------- |
 * | `filed`, and still on file                  |                                  | Reports                     |
 * | `filed`, of an earlier command with this id | Starts a new record              | As `checked`                |
 * | `filed`, but taken off the file             |                                  | As `motionMade`             |
 * | `makingMotion`, `requestingVeto`            | Settles the request in flight    | As the step that this gives |
 * | `checked`                                   | Checks, and chooses a motion     | Makes it, if it is new      |
 * | `motionMade`, `approvingFee`, `feeApproved` | Checks, with the record's motion | Approves, requests the veto |
 */
async function advance(request: FilingRequest, journal: Journal<VetoProgress>): Promise<Report> {
  const { veto, commandId, governanceCanisterId, signal } = request;
  const readFiled = (): Promise<Command | undefined> =>
    ifReadable(veto.getCommand({ commandId, certified: true, signal }));
  if (journal.progress.step === "filed") {
    const command = await readFiled();
    const step = command && stepAfterFiling(request, command, journal.progress);
    if (!step) return reportOnFiled(request, command, journal.progress);
    if (step === "checked") journal.progress = newProgress(request);
    else journal.note(step);
  }
  let subject = await readCheckedSubject(request);
  if (journal.progress.inFlightUntilNs !== undefined) {
    await journal.settle(flightOf({ request, subject, journal }));
    if (journal.progress.step === "filed")
      return reportOnFiled(request, await readFiled(), journal.progress);
    subject = await readCheckedSubject(request);
  }
  const { command } = subject;
  const knownMotionId = journal.progress.motionId ?? request.motionId?.toString();
  if (isOnFile(command, governanceCanisterId, knownMotionId)) {
    await journal.record("filed", { motionId: knownMotionId });
    return reportOnFiled(request, command, journal.progress);
  }

  const { choice, costs, warnings } = await checkFiling(request, subject, journal.progress);
  const filing = { request, subject, journal };
  const stampNs = await freshCreatedAt(request.connection, request);
  if (stampNs - BigInt(journal.progress.requestedAtNs) > MAX_STAMP_AGE_NS) {
    journal.note(journal.progress.step, { requestedAtNs: `${stampNs}` });
  }
  const motionId = choice.kind === "existing" ? `${choice.motion.id}` : undefined;
  if (journal.progress.step === "checked" || motionId !== journal.progress.motionId) {
    await journal.record("checked", { motionId });
  }
  if (choice.kind === "new") await makeMotion(filing, choice);
  await payAndRequestVeto(filing, costs.vetoFee);
  return { costs, warnings, motionStatus: "open", commandStatus: "pending" };
}

/** A rollback, a reinstall or a rejection can take a veto off the file of a pending command. */
function stepAfterFiling(
  request: FilingRequest,
  command: Command,
  { motionId, requestedAtNs }: VetoProgress,
): "checked" | "motionMade" | undefined {
  if (isVetoUnknown(command)) return undefined;
  if (command.status !== "pending" || isOnFile(command, request.governanceCanisterId, motionId))
    return undefined;
  return BigInt(requestedAtNs) + CLOCK_MARGIN_NS < command.createdAtNs ? "checked" : "motionMade";
}

function newProgress({ veto, commandId, governanceCanisterId }: FilingRequest): VetoProgress {
  return {
    format: "veto-progress",
    version: 1,
    step: "checked",
    vetoCanisterId: veto.canisterId,
    commandId: `${commandId}`,
    governanceCanisterId,
    memo: bytesToHex(freshMemo()),
    // Replaced once the checks have passed, as is any time too old to use.
    requestedAtNs: "0",
  };
}

/** Once something may have been paid, every error carries the progress. */
function withProgress(error: unknown, progress: VetoProgress): KitError {
  if (isKitError(error) && progress.step === "checked") return error;
  const motion = progress.motionId === undefined ? "" : `, with motion ${progress.motionId}`;
  const resume = `fileVeto stopped at step ${progress.step}${motion}; call it again with this error's details.progress.`;
  const { canisterId, method } = isKitError(error) ? error : ({} as Partial<KitError>);
  const context = { canisterId: canisterId ?? progress.vetoCanisterId, method, cause: error };
  const message = `${resume} Cause: ${messageOf(error)}`;
  const isUnknown = isKitError(error, "OUTCOME_UNKNOWN");
  if (!isUnknown && progress.inFlightUntilNs === undefined) {
    return new KitError("VETO_INCOMPLETE", message, { details: { progress }, ...context });
  }
  const details = { requestId: isUnknown ? error.details.requestId : undefined, progress };
  return new KitError("OUTCOME_UNKNOWN", message, { details, ...context });
}

async function file(request: FilingRequest): Promise<VetoReceipt> {
  const { veto, commandId, governanceCanisterId } = request;
  const jobs = jobsOf(request.connection);
  const subject = `${veto.canisterId} command ${commandId}`;
  const unlock = jobs.lock([subject]);
  if (!unlock) {
    const message = `fileVeto is already running for command ${commandId}. Wait for that call.`;
    const context = { details: { commandId }, canisterId: veto.canisterId };
    throw new KitError("VETO_IN_PROGRESS", message, context);
  }
  // What this agent saw last is at least as recent as any record that was saved.
  const earlier = jobs.unsettled.get(subject) as VetoProgress | undefined;
  const resumed =
    earlier?.governanceCanisterId === governanceCanisterId ? earlier : request.progress;
  const journal = new Journal(request, resumed ?? newProgress(request));
  try {
    const report = await advance(request, journal);
    const { progress } = journal;
    return { kind: "filed", motionId: BigInt(progress.motionId as string), ...report, progress };
  } catch (error) {
    throw withProgress(error, journal.progress);
  } finally {
    unlock();
    if (journal.progress.inFlightUntilNs === undefined) jobs.unsettled.delete(subject);
    else jobs.unsettled.set(subject, journal.progress);
  }
}

/**
 * Makes every check of a filing, and gives its costs and warnings. It sends no update.
 *
 * @example
 * ```ts
 * const { costs } = await fileVeto({ veto, governance: nns, neuronId, proposal, dryRun: true });
 * ```
 */
export function fileVeto<NeuronId = NatInput>(
  parameters: FileVetoParameters<NeuronId, AmountInput> & { dryRun: true },
): Promise<VetoPlan>;
/**
 * Files a veto: makes the motion (`manage_neuron`), approves the veto fee if there is one
 * (`icrc2_approve`), and calls `icrc137_request_veto`. It first checks, by certified reads, all that
 * could make it fail. Once something may have been paid, its error is `VETO_INCOMPLETE` or
 * `OUTCOME_UNKNOWN`, with `details.progress`. Resumed from that, or from the last record given to
 * `onProgress`, it makes no second motion and pays nothing twice.
 *
 * @example
 * ```ts
 * const proposal = await buildVetoProposal({ veto, commandId, reason });
 * const { motionId } = await fileVeto({ veto, governance: nns, neuronId, proposal });
 * ```
 */
export function fileVeto<NeuronId = NatInput>(
  parameters: FileVetoParameters<NeuronId, AmountInput> & { dryRun?: false | undefined },
): Promise<VetoReceipt>;
/**
 * Files a veto, or with `dryRun` only checks it.
 *
 * @example
 * ```ts
 * const result = await fileVeto({ veto, governance: nns, neuronId, proposal, dryRun: !confirmed });
 * ```
 */
export function fileVeto<NeuronId = NatInput>(
  parameters: FileVetoParameters<NeuronId, AmountInput>,
): Promise<VetoPlan | VetoReceipt>;
/** The same with plain amounts, which is the form that `Parameters<>` gives. */
export function fileVeto<NeuronId = NatInput>(
  parameters: FileVetoParameters<NeuronId>,
): Promise<VetoPlan | VetoReceipt>;
export async function fileVeto(
  parameters: FileVetoParameters<unknown, AmountInput>,
): Promise<VetoPlan | VetoReceipt> {
  checkAccountParameters(parameters, keysOf.fileVeto);
  const request = toFilingRequest(parameters);
  return request.dryRun ? plan(request) : file(request);
}
