import { NS_PER_MS, NS_PER_SECOND } from "../../core/time.js";
import { accountKey } from "../../ledger/account.js";
import { warnIfBare } from "../caps.js";
import { isUnread } from "../from-wire.js";
import { isHashAsComputed } from "../hash.js";
import type { VetoMetadata } from "../metadata.js";
import type { VetoSubject } from "../motion/subject.js";
import { judge } from "../motion/verify.js";
import type { MotionChoice } from "./motion-choice.js";
import type { FilingRequest } from "./request.js";
import type { VetoWarning } from "./types.js";

/** The latest that the vote is expected to end, if the council says. */
function votingEndNs(choice: MotionChoice, nowNs: bigint): bigint | undefined {
  if (choice.kind === "new") {
    const seconds = choice.terms.maxVotingPeriodSeconds ?? choice.terms.votingPeriodSeconds;
    return seconds === undefined ? undefined : nowNs + seconds * NS_PER_SECOND;
  }
  const { deadlineAt } = choice.motion;
  return deadlineAt && BigInt(deadlineAt.getTime()) * NS_PER_MS;
}

export function warningsFor(
  request: FilingRequest,
  subject: VetoSubject,
  metadata: VetoMetadata,
  choice: MotionChoice,
  nowNs: bigint,
): VetoWarning[] {
  const { command } = subject;
  const { vetoCanisterId, scheduledAtNs } = command;
  const warnings: VetoWarning[] = [request.maxVetoFee, request.maxRejectCostE8s].flatMap(
    warnIfBare,
  );
  const hoursTo = (atNs: bigint): bigint => (atNs - nowNs) / (3600n * NS_PER_SECOND);
  const endNs = votingEndNs(choice, nowNs);
  if (isUnread(command) || command.isUncertified) {
    warnings.push({
      kind: "unreadableCommand",
      message:
        "The command is too large for a certified read, so it may no longer be pending, or may have a veto on file.",
    });
  } else if (endNs === undefined || endNs > scheduledAtNs) {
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
  if (!isUnread(command) && !isHashAsComputed(subject)) {
    warnings.push({
      kind: "hashNotAsComputed",
      message:
        "The canister's veto hash differs from computeVetoHash. The motion carries the canister's.",
    });
  }
  if (choice.kind === "existing" && judge(choice.motion, subject).kind === "notVeto") {
    warnings.push({
      kind: "hashOnlyQuoted",
      message: `Motion ${choice.motion.id} only quotes the veto hash, and the canister may refuse it.`,
    });
  }
  const [spent] = choice.kind === "new" ? choice.spent : [];
  if (spent) {
    warnings.push({
      kind: "earlierMotionUnusable",
      message: `Motion ${spent.id} has the hash, but is decided or older than the command, so this makes another. File before the vote is won.`,
    });
  }
  return warnings;
}
