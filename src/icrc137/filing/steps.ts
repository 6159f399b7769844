import { isKitError } from "../../core/errors/kit-error.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import { toNat } from "../../core/input.js";
import type { Flight, Journal } from "../../core/journal.js";
import { AllowanceGoal, readAllowance } from "../../ledger/allowance.js";
import { firstTry } from "../../ledger/transaction.js";
import type { TokenFee } from "../metadata.js";
import type { VetoSubject } from "../motion/subject.js";
import { isOnFile } from "../motion/verify.js";
import { findSentMotion, type MotionChoice } from "./motion-choice.js";
import type { FilingRequest } from "./request.js";

export interface Filing {
  request: FilingRequest;
  subject: VetoSubject;
  journal: Journal<VetoProgress>;
}

async function hasLanded({ request, subject, journal }: Filing): Promise<boolean> {
  const { progress } = journal;
  if (progress.step === "makingMotion") {
    const motion = await findSentMotion(request, subject, progress);
    if (motion) await journal.record("motionMade", { motionId: `${motion.id}` });
    return motion !== undefined;
  }
  const { veto, commandId, signal } = request;
  const command = await veto.getCommand({ commandId, certified: true, signal });
  if (!isOnFile(command, request.governanceCanisterId, progress.motionId)) return false;
  await journal.record("filed");
  return true;
}

function stepBack({ journal }: Filing): Promise<void> {
  const { step, allowance } = journal.progress;
  if (step === "makingMotion") return journal.record("checked");
  return journal.record(allowance === undefined ? "motionMade" : "feeApproved");
}

export function flightOf(filing: Filing): Flight {
  const { request, journal } = filing;
  const sender = journal.progress.step === "makingMotion" ? request.governance : request.veto;
  return { sender, hasLanded: () => hasLanded(filing), stepBack: () => stepBack(filing) };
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
    await request.checkCallers();
    motionId = await request.governance.makeMotion(request.motion);
  } catch (error) {
    return journal.recover(flightOf(filing), error);
  }
  await journal.record("motionMade", { motionId: `${toNat(motionId, "makeMotion's result")}` });
}

/** It needs no wait after a crash: the ledger refuses, free of charge, all but one such approval. */
async function approveFee({ request, journal }: Filing, fee: TokenFee): Promise<bigint> {
  const { connection, signal } = request;
  const { spender, amount, ledgerId } = fee;
  const { step, requestedAtNs } = journal.progress;
  const attempt = { createdAt: requestedAtNs, ...firstTry(step === "motionMade") };
  await journal.record("approvingFee");
  const goal = new AllowanceGoal(connection.to(ledgerId), { spender, amount, signal });
  const ensured = await goal.ensure(attempt);
  await journal.record("feeApproved");
  return ensured.approval ? ensured.requiredAllowance : ensured.currentAllowance;
}

/** If so, an allowance that is gone later has lapsed, or gone to something else. */
async function isUntouched(
  { connection, signal }: FilingRequest,
  fee: TokenFee,
  allowance: bigint,
): Promise<boolean> {
  const ledger = connection.to(fee.ledgerId);
  const left = await connection
    .caller()
    .then((payer) => readAllowance(ledger, payer, fee.spender, { certified: true, signal }))
    .catch(() => undefined);
  return left !== undefined && left.amount >= allowance;
}

export async function payAndRequestVeto(filing: Filing, fee: TokenFee | undefined): Promise<void> {
  const { request, journal } = filing;
  const allowance = fee && (await approveFee(filing, fee));
  const { veto, commandId, governanceCanisterId, signal } = request;
  await journal.announce("requestingVeto", { allowance: allowance?.toString() });
  const { motionId = "", memo, requestedAtNs } = journal.progress;
  try {
    await request.checkCallers();
    await veto.requestVeto({
      commandId,
      motionId,
      governanceCanisterId,
      memo,
      requestedAtNs,
      signal,
    });
  } catch (error) {
    // With `insufficient`, the allowance went to something else, such as another command's veto.
    const isUnpaid =
      isKitError(error, "VETO_CANISTER_REFUSED") &&
      (/^insufficient/.test(error.details.reason) ||
        (fee && (await isUntouched(request, fee, allowance ?? 0n))));
    if (isUnpaid)
      journal.note("requestingVeto", {
        allowance: undefined,
        inFlightUntilNs: journal.progress.inFlightUntilNs,
      });
    return journal.recover(flightOf(filing), error);
  }
  await journal.record("filed");
}
