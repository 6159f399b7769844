import { equalBytes } from "../../core/bytes.js";
import { invalidArgument, KitError } from "../../core/errors/kit-error.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import { NS_PER_MS, NS_PER_SECOND } from "../../core/time.js";
import { fieldOf } from "../../icrc16/readers.js";
import { accountKey } from "../../ledger/account.js";
import { assertAffordable } from "../../ledger/allowance.js";
import { TokenLedger } from "../../ledger/token-ledger.js";
import { checkCap, payableFee } from "../fees.js";
import { isHashAsComputed } from "../hash.js";
import { GOVERNANCE_KEY, METADATA_METHOD, type VetoMetadata } from "../metadata.js";
import type { VetoSubject } from "../motion/subject.js";
import { judge } from "../motion/verify.js";
import type { Command } from "../types.js";
import { chooseMotion, type MotionChoice } from "./motion-choice.js";
import type { FilingRequest } from "./request.js";
import type { VetoCosts, VetoWarning } from "./types.js";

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
    const message = `${name} already has a veto on file. Vote on its motion${motionId === undefined ? "" : `, ${motionId}`}.`;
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
  progress: VetoProgress | undefined,
): Promise<VetoCosts["vetoFee"]> {
  const { connection, signal } = request;
  const { canisterId } = connection;
  const fee = payableFee(metadata.vetoFee, connection);
  if (!fee) return undefined;
  const { amount, spender } = fee;
  checkCap(amount, request.maxVetoFee, "maxVetoFee", canisterId);
  const ledger = TokenLedger.create(connection.configFor(fee.ledgerId));
  const plan = await ledger.planAllowance({ spender, amount, signal });
  const allowanceBefore = BigInt(progress?.allowance ?? 0);
  // The draft has a canister collect the fee before its last reasons to refuse.
  if (plan.currentAllowance < allowanceBefore) {
    throw new KitError(
      "VETO_FEE_TAKEN",
      `The allowance for the veto fee fell from ${allowanceBefore} to ${plan.currentAllowance}, yet no veto is on file. Unless it lapsed, ${canisterId} has the fee. To pay it anew, give motionId and no progress.`,
      { details: { allowanceBefore, allowance: plan.currentAllowance }, canisterId },
    );
  }
  assertAffordable(plan);
  return { ...fee, total: plan.totalCost, balance: plan.balance };
}

/** The latest that the vote is expected to end, if the council says. */
function votingEndNs(choice: MotionChoice, nowNs: bigint): bigint | undefined {
  if (choice.kind === "new") {
    const seconds = choice.terms.maxVotingPeriodSeconds ?? choice.terms.votingPeriodSeconds;
    return seconds === undefined ? undefined : nowNs + seconds * NS_PER_SECOND;
  }
  const { status, deadlineAt } = choice.motion;
  return status === "open" ? deadlineAt && BigInt(deadlineAt.getTime()) * NS_PER_MS : nowNs;
}

function warningsFor(
  subject: VetoSubject,
  metadata: VetoMetadata,
  choice: MotionChoice,
  nowNs: bigint,
): VetoWarning[] {
  const { vetoCanisterId, scheduledAtNs } = subject.command;
  const warnings: VetoWarning[] = [];
  const hoursTo = (atNs: bigint): bigint => (atNs - nowNs) / (3600n * NS_PER_SECOND);
  const endNs = votingEndNs(choice, nowNs);
  if (endNs === undefined || endNs > scheduledAtNs) {
    const voting = endNs === undefined ? "an unknown time" : `${hoursTo(endNs)} h`;
    warnings.push({
      kind: "votingMayOutlastWindow",
      message: `The command is due in ${hoursTo(scheduledAtNs)} h, and voting can take ${voting}. The draft does not say that a filed veto holds it back.`,
    });
  }
  if (metadata.governanceCanisterId === undefined) {
    warnings.push({
      kind: "governanceNotNamed",
      message: `${vetoCanisterId} does not name its governance canister, and may refuse a motion of this one.`,
    });
  }
  const { vetoFee } = metadata;
  if (vetoFee.kind === "fee" && vetoFee.spender.owner !== vetoCanisterId) {
    warnings.push({
      kind: "feeSpenderElsewhere",
      message: `The fee is approved to ${accountKey(vetoFee.spender)}, which is not the veto canister.`,
    });
  }
  if (!isHashAsComputed(subject)) {
    warnings.push({
      kind: "hashNotAsComputed",
      message:
        "The canister's veto hash differs from computeVetoHash. The motion carries the canister's.",
    });
  }
  return warnings;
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
  checkVetoable(command, nowNs);
  const { canisterId } = command.request;
  const metadata = await veto.getMetadata({ canisterId, certified: true, signal });
  checkGovernance(request, metadata);
  const vetoFee = await checkFee(request, metadata, progress);
  const motionId = progress?.motionId === undefined ? request.motionId : BigInt(progress.motionId);
  const choice = await chooseMotion(request, subject, motionId, nowNs);
  return {
    choice,
    costs: { rejectCostE8s: choice.kind === "new" ? choice.terms.rejectCostE8s : 0n, vetoFee },
    warnings: warningsFor(subject, metadata, choice, nowNs),
  };
}
