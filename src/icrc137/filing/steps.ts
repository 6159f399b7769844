import { isKitError, KitError } from "../../core/errors/kit-error.js";
import { toNat } from "../../core/input.js";
import { sleep } from "../../core/wait.js";
import { TokenLedger } from "../../ledger/token-ledger.js";
import type { TokenFee } from "../metadata.js";
import type { VetoSubject } from "../motion/subject.js";
import type { Command } from "../types.js";
import type { Journal } from "./journal.js";
import { findSentMotion, type MotionChoice } from "./motion-choice.js";
import type { FilingRequest } from "./request.js";

export interface Filing {
  request: FilingRequest;
  subject: VetoSubject;
  journal: Journal;
}

export function isOnFile(
  { veto }: Partial<Command> = {},
  { governanceCanisterId }: FilingRequest,
  motionId: string | bigint | undefined,
): boolean {
  return (
    veto?.kind === "filed" &&
    `${veto.motionId}` === `${motionId}` &&
    veto.governanceCanisterId === governanceCanisterId
  );
}

/** Looks, certified, for the effect of the request under way, and records it if it is there. */
async function hasLanded({ request, subject, journal }: Filing): Promise<boolean> {
  const { progress } = journal;
  if (progress.step === "makingMotion") {
    const motion = await findSentMotion(request, subject, progress);
    if (motion) await journal.record("motionMade", { motionId: `${motion.id}` });
    return motion !== undefined;
  }
  const { veto, commandId, signal } = request;
  const command = await veto.getCommand({ commandId, certified: true, signal });
  if (!isOnFile(command, request, progress.motionId)) return false;
  await journal.record("filed");
  return true;
}

function stepBack(journal: Journal): Promise<void> {
  const { step, allowance } = journal.progress;
  if (step === "makingMotion") return journal.record("checked");
  return journal.record(allowance === undefined ? "motionMade" : "feeApproved");
}

/** Waits until an earlier run's request has taken effect, or no longer can. */
export async function settle(filing: Filing): Promise<void> {
  const { connection, timeoutMs, pollIntervalMs, signal } = filing.request;
  const untilNs = BigInt(filing.journal.progress.inFlightUntilNs ?? 0);
  const giveUpAtMs = performance.now() + timeoutMs;
  for (;;) {
    // The clock is read first: only a look that began after the expiry proves anything.
    const hasExpired = (await connection.nowNs({ signal })) > untilNs;
    if (await hasLanded(filing)) return;
    if (hasExpired) return stepBack(filing.journal);
    const leftMs = giveUpAtMs - performance.now();
    if (leftMs <= 0) {
      const message = `An earlier request has not taken effect, and still can until ${untilNs} ns.`;
      throw new KitError("TIMEOUT", message, { details: { timeoutMs } });
    }
    await sleep(Math.min(pollIntervalMs, leftMs), signal);
  }
}

/** After a request failed: returns if its effect is there all the same, and else throws its error. */
async function recover(filing: Filing, error: unknown): Promise<void> {
  const { journal } = filing;
  const { step } = journal.progress;
  // A council of the user's own may throw anything, and then nothing is known.
  const isUnknown = !isKitError(error) || error.code === "OUTCOME_UNKNOWN";
  try {
    if (isUnknown) await journal.extendFlight();
    if (await hasLanded(filing)) return;
  } catch (later) {
    // If the effect was found and only its report failed, that failure is the news.
    if (journal.progress.step !== step) throw later;
  }
  // A saved record that misses this step only makes a resumed run wait.
  if (!isUnknown) await stepBack(journal).catch(() => undefined);
  throw error;
}

export async function makeMotion(
  filing: Filing,
  { terms, afterMotionId }: MotionChoice & { kind: "new" },
): Promise<void> {
  const { request, journal } = filing;
  const { proposer } = terms;
  await journal.announce("makingMotion", { proposer, afterMotionId: afterMotionId?.toString() });
  let motionId: bigint;
  try {
    motionId = await request.governance.makeMotion(request.motion);
  } catch (error) {
    return recover(filing, error);
  }
  await journal.record("motionMade", { motionId: `${toNat(motionId, "makeMotion's result")}` });
}

/** It needs no wait after a crash: the ledger refuses, free of charge, all but one such approval. */
export async function approveFee({ request, journal }: Filing, fee: TokenFee): Promise<bigint> {
  const { connection, signal } = request;
  const { spender, amount, ledgerId } = fee;
  await journal.record("approvingFee");
  const createdAt = journal.progress.requestedAtNs;
  const ledger = TokenLedger.create(connection.configFor(ledgerId));
  const ensured = await ledger.ensureAllowance({ spender, amount, createdAt, signal });
  await journal.record("feeApproved");
  return ensured.approval ? ensured.requiredAllowance : ensured.currentAllowance;
}

export async function requestVeto(filing: Filing, allowance: bigint | undefined): Promise<void> {
  const { request, journal } = filing;
  const { veto, commandId, governanceCanisterId, signal } = request;
  await journal.announce("requestingVeto", { allowance: allowance?.toString() });
  const { motionId = "", memo, requestedAtNs } = journal.progress;
  try {
    await veto.requestVeto({
      commandId,
      motionId,
      governanceCanisterId,
      memo,
      requestedAtNs,
      signal,
    });
  } catch (error) {
    // Then the allowance went to something else, such as the veto of another command.
    if (isKitError(error, "VETO_CANISTER_REFUSED") && /^insufficient/.test(error.details.reason)) {
      journal.note("requestingVeto", { allowance: undefined });
    }
    return recover(filing, error);
  }
  await journal.record("filed");
}
