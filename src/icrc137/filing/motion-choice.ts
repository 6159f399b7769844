import { KitError } from "../../core/errors/kit-error.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import type { Motion, MotionTerms } from "../../governance/council.js";
import { checkCap } from "../fees.js";
import type { VetoSubject } from "../motion/subject.js";
import { judge, motionsSince } from "../motion/verify.js";
import type { FilingRequest } from "./request.js";

export type MotionChoice =
  | { kind: "existing"; motion: Motion }
  | { kind: "new"; terms: MotionTerms; afterMotionId: bigint | undefined };

/** Our own clock bounds the search too: the veto canister must not be able to hide a motion. */
function recentMotions(
  { governance, signal }: FilingRequest,
  { command }: VetoSubject,
  startedAtNs: bigint,
): Promise<Motion[]> {
  const sinceNs = command.createdAtNs < startedAtNs ? command.createdAtNs : startedAtNs;
  return motionsSince(governance, sinceNs, { certified: true, signal });
}

/** The motion that an unanswered request made, whatever has become of it since. */
export async function findSentMotion(
  request: FilingRequest,
  subject: VetoSubject,
  progress: VetoProgress,
): Promise<Motion | undefined> {
  const motions = await recentMotions(request, subject, BigInt(progress.requestedAtNs));
  return motions.find(
    (motion) =>
      motion.proposer === progress.proposer &&
      motion.id > BigInt(progress.afterMotionId ?? -1) &&
      judge(motion, subject).kind === "veto",
  );
}

async function readMotion(
  request: FilingRequest,
  subject: VetoSubject,
  motionId: bigint,
): Promise<Motion> {
  const { governance, governanceCanisterId: canisterId, commandId, signal } = request;
  const motion = await governance.getMotion({ proposalId: motionId, certified: true, signal });
  const verdict = motion && judge(motion, subject);
  if (motion && verdict?.kind === "veto" && motion.status !== "rejected") return motion;
  let problem = verdict ? "was rejected" : "is missing, or is no motion";
  if (verdict?.kind === "notVeto")
    problem = `is no veto of command ${commandId} (${verdict.reason})`;
  throw new KitError(
    "VETO_MOTION_UNUSABLE",
    `Proposal ${motionId} of ${canisterId} ${problem}. To make a new motion, give neither motionId nor progress.`,
    { details: { motionId }, canisterId },
  );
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
  motionId: bigint | undefined,
  nowNs: bigint,
): Promise<MotionChoice> {
  if (motionId !== undefined) {
    return { kind: "existing", motion: await readMotion(request, subject, motionId) };
  }
  const motions = await recentMotions(request, subject, nowNs);
  const vetoes = motions.filter((motion) => judge(motion, subject).kind === "veto");
  // The canister may well accept a hash in the summary, so such a motion also deserves a look.
  const rivals = motions.filter((motion) => {
    const verdict = judge(motion, subject);
    const carriesHash = verdict.kind === "veto" || verdict.reason === "hashOnlyInSummary";
    return carriesHash && motion.status !== "rejected" && !request.allowSecondMotion;
  });
  const terms = await request.governance.checkMotion(request.motion).catch((error: unknown) => {
    // The neuron may lack the stake just because it made that motion.
    const isStake = (error as KitError | undefined)?.code === "NEURON_STAKE_TOO_LOW";
    throw isStake && rivals.length > 0 ? motionExists(rivals, request) : error;
  });
  const own = vetoes.find(
    ({ proposer, status }) => proposer === terms.proposer && status !== "rejected",
  );
  if (own) return { kind: "existing", motion: own };
  if (rivals.length > 0) throw motionExists(rivals, request);
  const { maxRejectCostE8s, governanceCanisterId } = request;
  checkCap(terms.rejectCostE8s, maxRejectCostE8s, "maxRejectCostE8s", governanceCanisterId);
  return { kind: "new", terms, afterMotionId: motions[0]?.id };
}
