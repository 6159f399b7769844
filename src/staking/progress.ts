// The stored record of a job.
import { bytesToHex, randomBytes } from "@noble/hashes/utils";
import { invalidArgument, isKitError, KitError, messageOf } from "../core/errors/kit-error.js";
import type { StakingProgress } from "../core/errors/staking.js";
import { describeValue } from "../core/input.js";
import { isRecord, openStored } from "../core/stored.js";
import { EFFECT_NOTES, formOf, NUMBER_FORM, toTexts, type Values } from "./notes.js";

const FORMAT = "staking-progress";

/** What a call is about. A record belongs to the call that has all of this in common with it. */
export type Subject = Pick<
  StakingProgress,
  "operation" | "governanceCanisterId" | "caller" | "parameters"
>;

export function newProgress(subject: Subject, createdAtNs: bigint | undefined): StakingProgress {
  const id = bytesToHex(randomBytes(16));
  const name = toTexts({ createdAtNs });
  return {
    format: FORMAT,
    version: 1,
    id,
    ...name,
    step: "planned",
    ...subject,
    notes: {},
    warnings: [],
  };
}

/** A copy that shares nothing, since the user may keep or change theirs. */
export function copyOf(progress: StakingProgress): StakingProgress {
  return JSON.parse(JSON.stringify(progress)) as StakingProgress;
}

/**
 * Gives the record to go on from, or undefined for the settled record of another `createdAt`. A
 * damaged record is refused, since to guess at it could pay twice.
 */
export function openProgress(
  value: StakingProgress,
  { operation, noted }: { operation: Subject["operation"]; noted: readonly string[] },
  createdAtNs: bigint | undefined,
): StakingProgress | undefined {
  openStored(value, "progress", { format: FORMAT, latestVersion: 1 });
  const check = (name: string, field: unknown, form: RegExp | boolean): void => {
    if (form === true || (form && typeof field === "string" && form.test(field))) return;
    throw invalidArgument("progress", `is damaged: its ${name} is ${describeValue(field)}.`);
  };
  const { id, step, parameters, notes, warnings, inFlightUntilNs } = value;
  check("id", id, /^[\da-f]{32}$/);
  check("step", step, /^(planned|sending|sent|done)$/);
  check("createdAtNs", value.createdAtNs, value.createdAtNs === undefined || NUMBER_FORM);
  if (createdAtNs !== undefined && value.createdAtNs !== `${createdAtNs}`) {
    // A record that is only planned has moved nothing, and has no request under way.
    if (step === "done" || step === "planned") return undefined;
    const name = value.createdAtNs ? `the \`createdAt\` ${value.createdAtNs}` : "no `createdAt`";
    const problem = `is of an unfinished operation with ${name}. Finish that one first: call again with its parameters and this record, and leave \`createdAt\` out. If that call cannot tell whether the money moved, look in the ledger, and then delete the record.`;
    throw invalidArgument("progress", problem);
  }
  if (value.operation !== operation) {
    throw invalidArgument("progress", `is a record of ${describeValue(value.operation)}.`);
  }
  check("inFlightUntilNs", inFlightUntilNs, step === "sending" ? NUMBER_FORM : !inFlightUntilNs);
  check("parameters", parameters, isRecord(parameters));
  check("notes", notes, isRecord(notes));
  check("warnings", warnings, Array.isArray(warnings) && warnings.every(isRecord));
  const needed = step === "planned" ? [] : [...EFFECT_NOTES, ...noted];
  // Only a stake learns of its neuron after the money has moved.
  const hasNeuron = step === "done" || (step === "sent" && operation !== "stakeNeuron");
  for (const name of [...needed, ...(hasNeuron ? ["neuronId"] : []), ...Object.keys(notes)]) {
    check(name, notes[name], formOf(name));
  }
  return copyOf(value);
}

/** How a record differs from a call, in words, or undefined if it is that call's. */
export function differenceOf(progress: StakingProgress, subject: Subject): string | undefined {
  const [theirs, ours] = [progress, subject].map(
    ({ operation, governanceCanisterId, caller, parameters }): Values => ({
      ...parameters,
      operation,
      governanceCanisterId,
      caller,
    }),
  ) as [Values, Values];
  const name = Object.keys({ ...theirs, ...ours }).find((key) => theirs[key] !== ours[key]);
  return name && `its ${name} is ${describeValue(theirs[name])}, not ${describeValue(ours[name])}`;
}

/** Once something may have moved, every error carries the record. */
export function withProgress(error: unknown, record: StakingProgress): KitError {
  const isUnknown = isKitError(error, "OUTCOME_UNKNOWN");
  if (isKitError(error) && record.step === "planned" && !isUnknown) return error;
  const progress = copyOf(record);
  const { operation, step, notes, governanceCanisterId } = progress;
  const memo = operation === "stakeNeuron" && notes.memo ? `, with memo ${notes.memo}` : "";
  const remedy = isKitError(error, "STAKING_CANNOT_TELL")
    ? "it cannot tell whether the money moved"
    : "call it again with this error's details.progress";
  const message = `${operation} stopped at step ${step}${memo}; ${remedy}. Cause: ${messageOf(error)}`;
  const { canisterId, method } = isKitError(error) ? error : ({} as Partial<KitError>);
  const context = { canisterId: canisterId ?? governanceCanisterId, method, cause: error };
  if (!isUnknown && step !== "sending") {
    return new KitError("STAKING_INCOMPLETE", message, { details: { progress }, ...context });
  }
  const requestId = isUnknown ? error.details.requestId : undefined;
  // The released type of this field is a veto's record, and to widen it would break programs.
  const details = { requestId, progress: progress as never };
  return new KitError("OUTCOME_UNKNOWN", message, { details, ...context });
}

/**
 * Gives the record that an error of these functions carries, whatever its code. An error without one
 * means that the call moved nothing.
 *
 * @example
 * ```ts
 * const progress = stakingProgressOf(error);
 * if (progress) await stakeNeuron({ governance, ledger, amountE8s, progress });
 * ```
 */
export function stakingProgressOf(error: unknown): StakingProgress | undefined {
  if (!isKitError(error)) return undefined;
  const { progress } = (error.details ?? {}) as { progress?: StakingProgress };
  return progress?.format === FORMAT ? progress : undefined;
}
