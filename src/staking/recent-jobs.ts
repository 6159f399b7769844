// What this process remembers of jobs that have ended, so that a retry which brings no record moves
// nothing twice.
import { jobsOf, type AgentJobs } from "../core/agent-jobs.js";
import type { StakingProgress } from "../core/errors/staking.js";
import type { Context } from "./context.js";

const MAX_REMEMBERED = 1000;
// An equal call that comes later than this after a failure is taken for a new operation, such as the
// next run of a daily job.
const RETRY_WINDOW_MS = 6 * 3_600_000;

type Operation = StakingProgress["operation"];

export interface RecentJob {
  /** How far it came. */
  progress: StakingProgress;
  /** What `onProgress` was given last, which the user may have saved. */
  reported: StakingProgress | undefined;
  hasFailed: boolean;
  /** The network's clock minus this device's, as last seen. A job may end when the network is down. */
  clockOffsetMs: number;
}

// By the record's id, and for all agents, since one agent may finish a job that another began.
const recent = /* @__PURE__ */ new Map<
  string,
  RecentJob & { owner: AgentJobs; endedAtMs: number; laterOperations: Operation[] }
>();

/** This agent's jobs on this governance in which money may have moved, oldest first. */
export function recentJobsOf({ connection }: Context): RecentJob[] {
  return [...recent.values()].filter(
    ({ owner, progress }) =>
      owner === jobsOf(connection) &&
      progress.step !== "planned" &&
      progress.governanceCanisterId === connection.canisterId,
  );
}

/** Forgets a job that failed too long ago for an equal call to be its retry, and says whether it did. */
export function forgetIfPastRetrying({ id }: StakingProgress, clockOffsetMs: number): boolean {
  const job = recent.get(id);
  const ageMs = job ? Date.now() + clockOffsetMs - (job.endedAtMs + job.clockOffsetMs) : 0;
  return ageMs > RETRY_WINDOW_MS && recent.delete(id);
}

/** A job that has succeeded is kept only if it has a `createdAt`, by which a later call can name it. */
export function remember(
  { connection }: Context,
  job: RecentJob,
  { keepsAge }: { keepsAge: boolean },
): void {
  const { id, step, createdAtNs } = job.progress;
  const before = recent.get(id);
  recent.delete(id);
  if (step === "planned" && !job.reported) return;
  if (step === "done" && !createdAtNs && !job.hasFailed) return;
  const { endedAtMs, clockOffsetMs } =
    keepsAge && before ? before : { ...job, endedAtMs: Date.now() };
  const laterOperations = operationsSince(job.progress, before);
  recent.set(id, { ...job, owner: jobsOf(connection), endedAtMs, clockOffsetMs, laterOperations });
  if (recent.size > MAX_REMEMBERED) recent.delete(recent.keys().next().value as string);
}

/** Names each neuron that a job works on, together with its governance canister. */
export function neuronKeysOf({ governanceCanisterId, parameters }: StakingProgress): string[] {
  const ids = [parameters.neuronId ?? [], parameters.sourceNeuronId ?? []].flat();
  return ids.map((id) => `${governanceCanisterId} ${id}`);
}

/** Tells the jobs whose request is in doubt that another job has moved money of their neuron. */
export function noteMove(moved: StakingProgress): void {
  for (const { progress, laterOperations } of recent.values()) {
    if (progress.id === moved.id || laterOperations.includes(moved.operation)) continue;
    const isShared = neuronKeysOf(progress).some((id) => neuronKeysOf(moved).includes(id));
    if (isShared && progress.step === "sending") laterOperations.push(moved.operation);
  }
}

/** What this process has done to a neuron since the request of this record went unanswered. */
export function operationsSince(record: StakingProgress, job = recent.get(record.id)): Operation[] {
  return record.step === "sending" ? (job?.laterOperations ?? []) : [];
}

/**
 * A saved record may announce a request that this process then never sent. Resuming from that record
 * need not wait for the request to expire.
 */
export function withoutUnsentRequest(record: StakingProgress): StakingProgress {
  const { progress, reported } = recent.get(record.id) ?? {};
  const isReported =
    record.step === "sending" && record.inFlightUntilNs === reported?.inFlightUntilNs;
  return isReported && progress?.step === "planned" ? { ...record, inFlightUntilNs: "0" } : record;
}
