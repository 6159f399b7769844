import { bytesToHex } from "@noble/hashes/utils";
import { isKitError, KitError, messageOf } from "../../core/errors/kit-error.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import type { NatInput } from "../../core/input.js";
import { Journal } from "../../core/journal.js";
import { NS_PER_SECOND } from "../../core/time.js";
import { freshCreatedAt } from "../../ledger/transaction.js";
import { readSubject, type VetoSubject } from "../motion/subject.js";
import { freshMemo } from "../stamp.js";
import type { VetoCanister } from "../veto-canister.js";
import { checkFiling, checkProposal, type CheckedFiling } from "./checks.js";
import { toFilingRequest, type FilingRequest } from "./request.js";
import { approveFee, flightOf, isOnFile, makeMotion, requestVeto } from "./steps.js";
import type { FileVetoParameters, VetoPlan, VetoReceipt } from "./types.js";

// Canisters refuse a `requested_at` outside their deduplication window, for which the draft
// suggests a day.
const MAX_STAMP_AGE_NS = 12n * 3600n * NS_PER_SECOND;

/**
 * A client's filings that are running, or that ended with a request under way, by command. So a
 * double click, or a retry that leaves out `progress`, makes no second motion either.
 */
const unsettled = /* @__PURE__ */ new WeakMap<
  VetoCanister,
  Map<bigint, VetoProgress | "running">
>();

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

/** Takes the steps that are left, and gives what they cost. Undefined if there were none. */
async function advance(
  request: FilingRequest,
  journal: Journal<VetoProgress>,
): Promise<CheckedFiling | undefined> {
  const isFiled = (): boolean => journal.progress.step === "filed";
  if (isFiled()) return undefined;
  let subject = await readCheckedSubject(request);
  if (journal.progress.inFlightUntilNs !== undefined) {
    await journal.settle(flightOf({ request, subject, journal }));
    if (isFiled()) return undefined;
    subject = await readCheckedSubject(request);
  }
  const knownMotionId = journal.progress.motionId ?? request.motionId?.toString();
  if (isOnFile(subject.command, request, knownMotionId)) {
    await journal.record("filed", { motionId: knownMotionId });
    return undefined;
  }

  const checked = await checkFiling(request, subject, journal.progress);
  const { choice, costs } = checked;
  const filing = { request, subject, journal };
  const stampNs = await freshCreatedAt(request.connection, request);
  if (stampNs - BigInt(journal.progress.requestedAtNs) > MAX_STAMP_AGE_NS) {
    journal.note(journal.progress.step, { requestedAtNs: `${stampNs}` });
  }
  if (journal.progress.step === "checked") {
    const motionId = choice.kind === "existing" ? `${choice.motion.id}` : undefined;
    await journal.record("checked", { motionId });
  }
  if (choice.kind === "new") await makeMotion(filing, choice);
  await requestVeto(filing, costs.vetoFee && (await approveFee(filing, costs.vetoFee)));
  return checked;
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
  const filings = unsettled.get(veto) ?? new Map<bigint, VetoProgress | "running">();
  unsettled.set(veto, filings);
  const earlier = filings.get(commandId);
  if (earlier === "running") {
    const message = `fileVeto is already running for command ${commandId}. Wait for that call.`;
    const context = { details: { commandId }, canisterId: veto.canisterId };
    throw new KitError("VETO_IN_PROGRESS", message, context);
  }
  // What this client saw last is at least as recent as any record that was saved.
  const resumed =
    earlier?.governanceCanisterId === governanceCanisterId ? earlier : request.progress;
  const journal = new Journal<VetoProgress>(
    request,
    resumed ?? {
      format: "veto-progress",
      version: 1,
      step: "checked",
      vetoCanisterId: veto.canisterId,
      commandId: `${commandId}`,
      governanceCanisterId,
      memo: bytesToHex(freshMemo()),
      // Replaced once the checks have passed, as is any time too old to use.
      requestedAtNs: "0",
    },
  );
  filings.set(commandId, "running");
  try {
    const checked = await advance(request, journal);
    const { progress } = journal;
    const costs = checked?.costs ?? { rejectCostE8s: 0n, vetoFee: undefined };
    const motionId = BigInt(progress.motionId as string);
    return { kind: "filed", motionId, costs, warnings: checked?.warnings ?? [], progress };
  } catch (error) {
    throw withProgress(error, journal.progress);
  } finally {
    if (journal.progress.inFlightUntilNs === undefined) filings.delete(commandId);
    else filings.set(commandId, journal.progress);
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
  parameters: FileVetoParameters<NeuronId> & { dryRun: true },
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
  parameters: FileVetoParameters<NeuronId> & { dryRun?: false | undefined },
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
  parameters: FileVetoParameters<NeuronId>,
): Promise<VetoPlan | VetoReceipt>;
export async function fileVeto(
  parameters: FileVetoParameters<unknown>,
): Promise<VetoPlan | VetoReceipt> {
  const request = toFilingRequest(parameters);
  return request.dryRun ? plan(request) : file(request);
}
