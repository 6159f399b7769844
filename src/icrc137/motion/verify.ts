import { bytesToHex } from "@noble/hashes/utils";
import { collect } from "../../core/collect.js";
import type { ReadOptions } from "../../core/connection.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import {
  checkObject,
  mustBe,
  NAT64_MAX,
  toNat,
  toOpt,
  toPrincipal,
  toText,
  type NatInput,
} from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { NS_PER_MS } from "../../core/time.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import type { Motion, MotionContent, MotionCouncil } from "../../governance/council.js";
import { isUnread } from "../from-wire.js";
import type { Command } from "../types.js";
import { connectionOf, type VetoCanister } from "../veto-canister.js";
import { ownLines } from "./quote.js";
import { readSubject, type VetoSubject } from "./subject.js";
import { factsOf, hasStandardWording } from "./wording.js";

/** Whether a motion is a veto of a command. */
export type VetoVerdict =
  | {
      /** The motion is the one on file, or none is and its text carries the command's hash. */
      kind: "veto";
      /**
       * `standard` if the motion text is the one that `buildVetoProposal` writes. With `other`, read
       * it: the hash ties it to the command, whatever its words claim.
       */
      wording: "standard" | "other";
      /**
       * Set if the veto canister has this motion on file; until then, adopting it vetoes nothing.
       * `unknown` if the command's veto cannot be read, so that it may be.
       */
      isOnFile?: true | "unknown";
    }
  | {
      /** Adopting it should not be expected to veto the command. */
      kind: "notVeto";
      /**
       * `otherCommand` means that it states a hash, canister or id that is not this command's, and
       * `anotherOnFile` that it is a copy: the canister follows only the motion that it has on file.
       *
       * Later releases may add reasons.
       */
      reason:
        | "noSuchMotion"
        | "otherCommand"
        | "hashAbsent"
        | "hashOnlyQuoted"
        | "hashOnlyInSummary"
        | "olderThanCommand"
        | "anotherOnFile";
    };

/** What {@link findVetoProposals} lists. */
export interface VetoMotion extends Motion {
  /**
   * Whether the veto canister has it on file, if that can be read. Adopting any other vetoes nothing.
   * It is always set, and optional only so that a program may mix these with other motions.
   */
  isOnFile?: boolean | "unknown";
}

/** Parameters of {@link findVetoProposals}. */
export interface FindVetoProposalsParameters extends ReadOptions {
  /** The canister that holds the command. */
  veto: VetoCanister;
  /** The command's id. */
  commandId: NatInput;
  /** The NNS, an SNS or another council. */
  governance: MotionCouncil<never>;
}

/** Parameters of {@link verifyVetoProposal}: a proposal to read, or the text of a motion. */
export type VerifyVetoProposalParameters =
  | (FindVetoProposalsParameters & {
      /** The proposal to read from `governance`. */
      proposalId: NatInput;
      /** Not together with `proposalId`. */
      motion?: undefined;
    })
  | (Omit<FindVetoProposalsParameters, "governance"> & {
      /** The text to check. */
      motion: Pick<MotionContent, "motionText" | "summary">;
    });

// The veto canister and the council may be on subnets whose clocks differ.
const CLOCK_MARGIN_MS = 600_000;
// On an SNS: 30 days, and twice 15 for wait-for-quiet.
const LONGEST_VOTE_NS = 60n * 86_400_000n * NS_PER_MS;
// A principal, a hash or a number. Words after one of our labels contradict nothing.
const IDENTIFIER = "[a-z\\d]{5}-[a-z\\d-]+|[a-z\\d]{32,}|\\d+";

export function checkCouncil(governance: MotionCouncil<never>): void {
  const members = (governance ?? {}) as unknown as Record<string, unknown>;
  const methods = ["checkMotion", "makeMotion", "getMotion", "motions"];
  if (methods.every((name) => typeof members[name] === "function")) return;
  throw mustBe("governance", "NnsGovernance, SnsGovernance or another MotionCouncil", governance);
}

export function idOf(governance: MotionCouncil<never>): string {
  return toPrincipal(governance.canisterId, "governance.canisterId").toText();
}

export function judge(
  motion: Pick<MotionContent, "motionText" | "summary">,
  subject: VetoSubject,
): VetoVerdict {
  const [text, summary] = [ownLines(motion.motionText), ownLines(motion.summary)];
  const isContradicted = factsOf(subject).some(([label, value]) => {
    const labelled = new RegExp(`^[\\W_]*${label}[*_]*:[\\s*_\`]*(?:0x)?(${IDENTIFIER})`, "i");
    const stated = [...text, ...summary].map((line) => labelled.exec(line)?.[1]?.toLowerCase());
    return stated.some((other) => other !== undefined && other !== value);
  });
  if (isContradicted) return { kind: "notVeto", reason: "otherCommand" };

  const hash = new RegExp(`(^|[^\\da-f])${bytesToHex(subject.vetoHash)}(?![\\da-f])`, "i");
  if (text.some((line) => hash.test(line))) {
    const wording = hasStandardWording(motion.motionText, subject) ? "standard" : "other";
    return { kind: "veto", wording };
  }
  if (summary.some((line) => hash.test(line))) {
    return { kind: "notVeto", reason: "hashOnlyInSummary" };
  }
  const isQuoted = hash.test(motion.motionText) || hash.test(motion.summary);
  return { kind: "notVeto", reason: isQuoted ? "hashOnlyQuoted" : "hashAbsent" };
}

export function isOnFile(
  { veto }: Partial<Command> = {},
  governanceCanisterId: string,
  motionId: string | bigint | undefined,
): boolean {
  return (
    veto?.kind === "filed" &&
    `${veto.motionId}` === `${motionId}` &&
    veto.governanceCanisterId === governanceCanisterId
  );
}

export function isVetoUnknown(command: Command): boolean {
  return isUnread(command) || command.veto?.kind === "unknown";
}

/** A hash can be known before its command is made, and again after a reinstall. */
export function isOlderThan({ createdAtNs }: Command, { createdAt }: Motion): boolean {
  // A motion's time is cut to the second.
  return BigInt(createdAt.getTime() + 1000) * NS_PER_MS <= createdAtNs;
}

/** The canister's record outranks our reading of the text. */
export function judgeMade(
  motion: Motion,
  governance: MotionCouncil<never>,
  subject: VetoSubject,
): VetoVerdict {
  const { command } = subject;
  const verdict = judge(motion, subject);
  if (isOnFile(command, idOf(governance), motion.id)) {
    return {
      kind: "veto",
      wording: verdict.kind === "veto" ? verdict.wording : "other",
      isOnFile: true,
    };
  }
  if (verdict.kind === "notVeto") return verdict;
  if (isOlderThan(command, motion)) return { kind: "notVeto", reason: "olderThanCommand" };
  if (isVetoUnknown(command)) return { ...verdict, isOnFile: "unknown" };
  return command.veto?.kind === "filed" ? { kind: "notVeto", reason: "anotherOnFile" } : verdict;
}

/** The motions made from a little before the command or `nowNs`, whichever is earlier, newest first. */
export async function motionsSince(
  governance: MotionCouncil<never>,
  command: Command,
  nowNs: bigint,
  { certified, signal }: ReadOptions,
): Promise<Motion[]> {
  // Our own clock bounds the search too: the veto canister must not be able to hide a motion.
  const createdAtNs = isUnread(command) ? nowNs - LONGEST_VOTE_NS : command.createdAtNs;
  const sinceNs = createdAtNs < nowNs ? createdAtNs : nowNs;
  const since = new Date(Math.max(Number(sinceNs / NS_PER_MS) - CLOCK_MARGIN_MS, 0));
  return collect(governance.motions({ since, certified, signal }));
}

/**
 * Checks that a motion is a command's veto. Once a veto is on file, only its motion is. Before, the
 * hash that `icrc137_get_veto_hash` gives must be in the motion text, and not only in a code block,
 * quotation or comment. A `motion` given as text is judged by that alone.
 *
 * @example
 * ```ts
 * const verdict = await verifyVetoProposal({ veto, commandId, governance: nns, proposalId });
 * if (verdict.kind === "veto" && verdict.isOnFile) await nns.vote({ neuronId, proposalId, vote: "yes" });
 * ```
 */
export async function verifyVetoProposal(
  parameters: VerifyVetoProposalParameters,
): Promise<VetoVerdict> {
  checkParameters(parameters, keysOf.verifyVetoProposal);
  const { veto, certified, signal } = parameters;
  connectionOf(veto);
  const commandId = toNat(parameters.commandId, "commandId");
  if (parameters.motion === undefined) {
    const { governance, proposalId } = parameters;
    checkCouncil(governance);
    const motion = await governance.getMotion({ proposalId, certified, signal });
    const subject = await readSubject(veto, commandId, parameters);
    return motion
      ? judgeMade(motion, governance, subject)
      : { kind: "notVeto", reason: "noSuchMotion" };
  }
  if ("proposalId" in parameters && parameters.proposalId !== undefined) {
    throw invalidArgument("motion", "cannot be given together with `proposalId`.");
  }
  checkObject(parameters.motion, "motion");
  toText(parameters.motion.motionText, "motion.motionText");
  toText(parameters.motion.summary, "motion.summary");
  return judge(parameters.motion, await readSubject(veto, commandId, parameters));
}

/**
 * Finds the motions, of any status, that are written as a veto of a command: the one on file first,
 * then the newest. It reads the council's motions back to the time of the command.
 *
 * @example
 * ```ts
 * const motions = await findVetoProposals({ veto, commandId, governance: nns });
 * const toVoteOn = motions.find(({ isOnFile, status }) => isOnFile && status === "open");
 * ```
 */
export async function findVetoProposals(
  parameters: FindVetoProposalsParameters,
): Promise<VetoMotion[]> {
  checkParameters(parameters, keysOf.findVetoProposals);
  const { veto, governance, certified, signal } = parameters;
  connectionOf(veto);
  checkCouncil(governance);
  const subject = await readSubject(veto, toNat(parameters.commandId, "commandId"), parameters);
  const { command } = subject;
  const nowNs = await connectionOf(veto).nowNs({ signal });
  const motions = await motionsSince(governance, command, nowNs, parameters);
  const filedId = command.veto?.kind === "filed" ? command.veto.motionId : undefined;
  const isOurs =
    filedId !== undefined && filedId <= NAT64_MAX && isOnFile(command, idOf(governance), filedId);
  const filed = isOurs
    ? (motions.find(({ id }) => id === filedId) ??
      (await governance.getMotion({ proposalId: filedId, certified, signal })))
    : undefined;
  const others = motions.filter(
    (motion) =>
      motion !== filed && !isOlderThan(command, motion) && judge(motion, subject).kind === "veto",
  );
  return [...toOpt(filed), ...others].map((motion) => ({
    ...motion,
    isOnFile: isVetoUnknown(command) ? "unknown" : motion === filed,
  }));
}
