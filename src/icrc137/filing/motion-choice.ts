import { bytesToHex } from "@noble/hashes/utils";
import { KitError } from "../../core/errors/kit-error.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import { isAdopted, type Motion, type MotionTerms } from "../../governance/council.js";
import type { VetoSubject } from "../motion/subject.js";
import { isOlderThan, judge, motionsSince } from "../motion/verify.js";
import type { FilingRequest } from "./request.js";

/** `spent` are the vetoes that the canister would refuse. */
export type MotionChoice =
  | { kind: "existing"; motion: Motion }
  | { kind: "new"; terms: MotionTerms; afterMotionId: bigint | undefined; spent: Motion[] };

/** The motion that an unanswered request made, whatever has become of it since. */
export async function findSentMotion(
  request: FilingRequest,
  subject: VetoSubject,
  progress: VetoProgress,
): Promise<Motion | undefined> {
  const options = { certified: true, signal: request.signal };
  const motions = await motionsSince(
    request.governance,
    subject.command,
    BigInt(progress.requestedAtNs),
    options,
  );
  return motions.find(
    (motion) =>
      motion.proposer === progress.proposer &&
      motion.id > BigInt(progress.afterMotionId ?? -1) &&
      judge(motion, subject).kind === "veto",
  );
}

/** The draft's conditions, in words that continue a sentence about the motion. */
function breachOf(motion: Motion, { command }: VetoSubject): string | undefined {
  if (motion.status === "rejected") return "was rejected";
  if (isAdopted(motion.status))
    return "was adopted before the veto was filed, and is no longer open for voting";
  return isOlderThan(command, motion) ? "is older than the command" : undefined;
}

function problemOf(motion: Motion | undefined, subject: VetoSubject): string | undefined {
  if (!motion) return "is missing, or is no motion";
  const verdict = judge(motion, subject);
  if (verdict.kind === "veto") return breachOf(motion, subject);
  // A canister knows no Markdown, so it may well take a hash that is only quoted.
  const hasHash = motion.motionText.toLowerCase().includes(bytesToHex(subject.vetoHash));
  if (hasHash && verdict.reason !== "otherCommand") return breachOf(motion, subject);
  return `is no veto of command ${subject.command.id} (${verdict.reason})`;
}

function motionExists(motions: Motion[], request: FilingRequest): KitError {
  const motionIds = motions.map(({ id }) => id);
  return new KitError(
    "VETO_MOTION_EXISTS",
    `Motion ${motionIds.join(", ")} already carries the veto hash of command ${request.commandId}. Read it, then pass it as motionId, or set allowSecondMotion to pay for your own.`,
    { details: { motionIds }, canisterId: request.governanceCanisterId },
  );
}

/** Settles which motion backs the veto, so that nobody pays for a second one unawares. */
export async function chooseMotion(
  request: FilingRequest,
  subject: VetoSubject,
  progress: VetoProgress | undefined,
  nowNs: bigint,
): Promise<MotionChoice> {
  const { governance, governanceCanisterId: canisterId, allowSecondMotion, signal } = request;
  const motionId = progress?.motionId === undefined ? request.motionId : BigInt(progress.motionId);
  if (motionId !== undefined) {
    const motion = await governance.getMotion({ proposalId: motionId, certified: true, signal });
    const problem = problemOf(motion, subject);
    if (motion && !problem) return { kind: "existing", motion };
    if (request.motionId !== undefined || !allowSecondMotion) {
      const message = `Proposal ${motionId} of ${canisterId} ${problem}. To make a new motion, set allowSecondMotion and give no motionId.`;
      throw new KitError("VETO_MOTION_UNUSABLE", message, { details: { motionId }, canisterId });
    }
  }
  const motions = await motionsSince(governance, subject.command, nowNs, {
    certified: true,
    signal,
  });
  const vetoes = motions.filter((motion) => judge(motion, subject).kind === "veto");
  // The canister may accept a hash wherever it stands, so any motion with it deserves a look.
  const rivals = motions.filter((motion) => {
    const verdict = judge(motion, subject);
    const carriesHash = verdict.kind === "veto" || verdict.reason.startsWith("hashOnly");
    return carriesHash && !breachOf(motion, subject) && !allowSecondMotion;
  });
  await request.checkCallers();
  const terms = await governance.checkMotion(request.motion).catch((error: unknown) => {
    // The neuron may lack the stake just because it made that motion.
    const isStake = (error as KitError | undefined)?.code === "NEURON_STAKE_TOO_LOW";
    throw isStake && rivals.length > 0 ? motionExists(rivals, request) : error;
  });
  const own = vetoes.find(
    (motion) => motion.proposer === terms.proposer && !breachOf(motion, subject),
  );
  if (own) return { kind: "existing", motion: own };
  if (rivals.length > 0) throw motionExists(rivals, request);
  const spent = vetoes.filter((motion) => breachOf(motion, subject));
  return { kind: "new", terms, afterMotionId: motions[0]?.id, spent };
}
