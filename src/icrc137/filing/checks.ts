import { equalBytes } from "../../core/bytes.js";
import { invalidArgument, KitError } from "../../core/errors/kit-error.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import { fieldOf } from "../../icrc16/readers.js";
import { AllowanceGoal, assertAffordable } from "../../ledger/allowance.js";
import { checkCap } from "../caps.js";
import { payableFee } from "../fees.js";
import { isUnread } from "../from-wire.js";
import { GOVERNANCE_KEY, METADATA_METHOD, type VetoMetadata } from "../metadata.js";
import type { VetoSubject } from "../motion/subject.js";
import { judge } from "../motion/verify.js";
import type { Command } from "../types.js";
import { chooseMotion, type MotionChoice } from "./motion-choice.js";
import type { FilingRequest } from "./request.js";
import { checkRejectCost, stakeIn } from "./stake.js";
import type { VetoCosts, VetoWarning } from "./types.js";
import { warningsFor } from "./warnings.js";

export interface CheckedFiling {
  choice: MotionChoice;
  costs: VetoCosts;
  warnings: VetoWarning[];
}

export function checkProposal(request: FilingRequest, subject: VetoSubject): void {
  const { commandId, vetoHash, motion } = request;
  if (equalBytes(vetoHash, subject.vetoHash) && judge(motion, subject).kind === "veto") return;
  const problem = `does not carry the veto hash that the canister gives for command ${commandId}. Build it again with buildVetoProposal.`;
  throw invalidArgument("proposal", problem);
}

function checkVetoable(command: Command, nowNs: bigint): void {
  const { id: commandId, vetoCanisterId: canisterId, status, scheduledAtNs, veto } = command;
  const name = `Command ${commandId} of ${canisterId}`;
  if (status !== "pending") {
    const message = `${name} is not pending (its status is ${status}), so it cannot be vetoed.`;
    throw new KitError("COMMAND_NOT_PENDING", message, {
      details: { commandId, status },
      canisterId,
    });
  }
  if (veto) {
    const motionId = veto.kind === "filed" ? veto.motionId : undefined;
    const message = `${name} already has a veto on file. Vote on its motion${motionId === undefined ? "" : `, ${motionId},`} if that is still open.`;
    throw new KitError("VETO_ALREADY_FILED", message, {
      details: { commandId, motionId },
      canisterId,
    });
  }
  if (nowNs >= scheduledAtNs) {
    const message = `${name} is due to run, so a veto would be refused as late.`;
    const details = { commandId, scheduledAtNs };
    throw new KitError("VETO_WINDOW_CLOSED", message, { details, canisterId });
  }
}

function checkGovernance(request: FilingRequest, metadata: VetoMetadata): void {
  const { connection, governanceCanisterId: given } = request;
  const { canisterId } = connection;
  const expected = metadata.governanceCanisterId;
  if (expected === undefined && fieldOf(metadata.entries, GOVERNANCE_KEY)) {
    throw connection.unexpectedReply(METADATA_METHOD, `has no principal in ${GOVERNANCE_KEY}.`);
  }
  if (expected === undefined || expected === given) return;
  throw new KitError(
    "VETO_WRONG_GOVERNANCE",
    `${canisterId} takes vetoes from ${expected}, not from ${given}. Use a client and a neuron of that canister.`,
    { details: { expected, given }, canisterId },
  );
}

async function checkFee(
  request: FilingRequest,
  metadata: VetoMetadata,
  command: Command,
  progress: VetoProgress | undefined,
): Promise<VetoCosts["vetoFee"]> {
  const { connection, signal } = request;
  const { canisterId } = connection;
  const fee = payableFee(metadata.vetoFee, connection);
  if (!fee) return undefined;
  const { amount, spender } = fee;
  const ledger = connection.to(fee.ledgerId);
  await request.maxVetoFee?.amounts.check(ledger, { signal });
  checkCap(request.maxVetoFee, fee, canisterId);
  const plan = await new AllowanceGoal(ledger, { spender, amount, signal }).plan();
  const allowanceBefore = BigInt(progress?.allowance ?? 0);
  // The draft has a canister collect the fee before its last reasons to refuse.
  if (plan.currentAllowance < allowanceBefore) {
    const finding = isUnread(command)
      ? "so the veto is probably on file, which cannot be read"
      : `yet no veto is on file. Unless it lapsed, ${canisterId} has the fee`;
    throw new KitError(
      "VETO_FEE_TAKEN",
      `The allowance for the veto fee fell from ${allowanceBefore} to ${plan.currentAllowance}, ${finding}. To pay it anew, give no progress.`,
      { details: { allowanceBefore, allowance: plan.currentAllowance }, canisterId },
    );
  }
  assertAffordable(plan);
  return { ...fee, total: plan.totalCost, balance: plan.balance };
}

/** Everything that can be known before paying, from certified reads. */
export async function checkFiling(
  request: FilingRequest,
  subject: VetoSubject,
  progress: VetoProgress | undefined,
): Promise<CheckedFiling> {
  const { veto, connection, signal } = request;
  const { command } = subject;
  const nowNs = await connection.nowNs({ signal });
  // An admin must not prevent a veto by making a command too large to read.
  if (!isUnread(command)) checkVetoable(command, nowNs);
  const canisterId = isUnread(command) ? veto.canisterId : command.request.canisterId;
  const metadata = await veto.getMetadata({ canisterId, certified: true, signal });
  checkGovernance(request, metadata);
  const vetoFee = await checkFee(request, metadata, command, progress);
  const choice = await chooseMotion(request, subject, progress, nowNs);
  const rejectCostE8s =
    choice.kind === "new"
      ? choice.terms.rejectCostE8s
      : stakeIn(choice.motion, request, progress?.proposer);
  if (choice.kind === "new") await checkRejectCost(request, rejectCostE8s);
  const warnings = warningsFor(request, subject, metadata, choice, nowNs);
  return { choice, costs: { rejectCostE8s, vetoFee }, warnings };
}
