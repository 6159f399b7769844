import { noteCallers } from "../../core/clients.js";
import type { Connection } from "../../core/connection.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import {
  checkCallback,
  checkObject,
  describeValue,
  toBoolean,
  toBytes,
  toCount,
  toNat,
  toOpt,
  toPrincipal,
  toText,
} from "../../core/input.js";
import { openStored } from "../../core/stored.js";
import { checkCallOptions } from "../../core/transport/options.js";
import type { MakeMotionParameters, MotionCouncil } from "../../governance/council.js";
import type { AmountInput } from "../../ledger/amount.js";
import { toCap, type Cap } from "../caps.js";
import { checkCouncil, idOf } from "../motion/verify.js";
import { connectionOf, type VetoCanister } from "../veto-canister.js";
import type { FileVetoParameters } from "./types.js";

/** The parameters of `fileVeto`, checked. */
export interface FilingRequest {
  veto: VetoCanister;
  connection: Connection;
  /** Throws if another principal would sign for `veto` or `governance` than at the start. */
  checkCallers: () => Promise<unknown>;
  governance: MotionCouncil<unknown>;
  governanceCanisterId: string;
  commandId: bigint;
  vetoHash: Uint8Array;
  motion: MakeMotionParameters<unknown>;
  motionId: bigint | undefined;
  maxVetoFee: Cap | undefined;
  maxRejectCostE8s: Cap | undefined;
  allowSecondMotion: boolean;
  dryRun: boolean;
  onProgress: FileVetoParameters["onProgress"];
  progress: VetoProgress | undefined;
  timeoutMs: number;
  pollIntervalMs: number;
  signal: AbortSignal | undefined;
}

const NEEDED_BY_STEP: Record<VetoProgress["step"], (keyof VetoProgress)[]> = {
  checked: [],
  makingMotion: ["inFlightUntilNs", "proposer"],
  motionMade: ["motionId"],
  approvingFee: ["motionId"],
  feeApproved: ["motionId"],
  requestingVeto: ["motionId", "inFlightUntilNs"],
  filed: ["motionId"],
};
const NUMBER = /^\d{1,40}$/;
const FIELD_FORMS = {
  memo: /^([0-9a-f]{2})+$/,
  requestedAtNs: NUMBER,
  inFlightUntilNs: NUMBER,
  proposer: /./,
  afterMotionId: NUMBER,
  motionId: NUMBER,
  allowance: /^\d+$/,
};

/** A damaged record is refused, since to guess at it could pay twice. */
function openProgress(value: VetoProgress, request: FilingRequest): VetoProgress {
  const fields = openStored(value, "progress", { format: "veto-progress", latestVersion: 1 });
  const damaged = (name: string): Error =>
    invalidArgument("progress", `is damaged: its ${name} is ${describeValue(fields[name])}.`);
  if (!Object.hasOwn(NEEDED_BY_STEP, value.step)) throw damaged("step");
  const needed: string[] = ["memo", "requestedAtNs", ...NEEDED_BY_STEP[value.step]];
  for (const [name, form] of Object.entries(FIELD_FORMS)) {
    const field = fields[name];
    const isAbsent = field === undefined && !needed.includes(name);
    if (!isAbsent && (typeof field !== "string" || !form.test(field))) throw damaged(name);
  }
  const expected = {
    vetoCanisterId: request.veto.canisterId,
    commandId: `${request.commandId}`,
    governanceCanisterId: request.governanceCanisterId,
    ...(request.motionId !== undefined && value.motionId && { motionId: `${request.motionId}` }),
  };
  for (const [name, ours] of Object.entries(expected)) {
    if (fields[name] === ours) continue;
    const problem = `belongs to another veto: its ${name} is ${describeValue(fields[name])}, not ${ours}.`;
    throw invalidArgument("progress", problem);
  }
  return { ...value };
}

export function toFilingRequest(
  parameters: FileVetoParameters<unknown, AmountInput>,
): FilingRequest {
  const { signal } = checkCallOptions(parameters);
  const { veto, governance, neuronId, proposal, onProgress, progress } = parameters;
  const connection = connectionOf(veto).forCaller();
  checkCouncil(governance);
  checkObject(proposal, "proposal");
  const proposedTo = toPrincipal(proposal.vetoCanisterId, "proposal.vetoCanisterId").toText();
  if (proposedTo !== veto.canisterId) {
    throw invalidArgument("proposal", `is for a command of ${proposedTo}, not ${veto.canisterId}.`);
  }
  checkCallback(onProgress, "onProgress");
  const request: FilingRequest = {
    veto,
    connection,
    checkCallers: noteCallers(veto, governance),
    governance,
    governanceCanisterId: idOf(governance),
    commandId: toNat(proposal.commandId, "proposal.commandId"),
    vetoHash: toBytes(proposal.vetoHash, "proposal.vetoHash", 32),
    motion: {
      neuronId,
      title: toText(proposal.title, "proposal.title"),
      summary: toText(proposal.summary, "proposal.summary"),
      motionText: toText(proposal.motionText, "proposal.motionText"),
      url: toText(proposal.url ?? "", "proposal.url"),
      signal,
    },
    motionId: toOpt(parameters.motionId, (id) => toNat(id, "motionId"))[0],
    maxVetoFee: toCap(parameters.maxVetoFee, "maxVetoFee"),
    maxRejectCostE8s: toCap(parameters.maxRejectCostE8s, "maxRejectCostE8s"),
    allowSecondMotion: toBoolean(parameters.allowSecondMotion ?? false, "allowSecondMotion"),
    dryRun: toBoolean(parameters.dryRun ?? false, "dryRun"),
    onProgress,
    progress: undefined,
    timeoutMs: toCount(parameters.timeoutMs ?? 600_000, "timeoutMs", 0),
    pollIntervalMs: toCount(parameters.pollIntervalMs ?? 5000, "pollIntervalMs"),
    signal,
  };
  if (progress == null) return request;
  if (request.dryRun) throw invalidArgument("progress", "cannot be resumed in a dry run.");
  return { ...request, progress: openProgress(progress, request) };
}
