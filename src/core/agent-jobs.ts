import type { Connection } from "./connection.js";
import { Limiter } from "./transport/limiter.js";

/**
 * The jobs that one agent is running. Every guard against a double click is kept here, by agent and
 * not by client, since a program may make a new client for each call.
 */
export class AgentJobs {
  readonly #locked = new Set<string>();
  readonly #queues = new Map<string, Limiter>();
  /** The records of jobs that ended with a request under way, for a retry that brings no record. */
  readonly unsettled = new Map<string, object>();

  /** Takes all of `subjects` and gives what releases them, unless a running job has one of them. */
  lock(subjects: string[]): (() => void) | undefined {
    if (subjects.some((subject) => this.#locked.has(subject))) return undefined;
    for (const subject of subjects) this.#locked.add(subject);
    return () => subjects.forEach((subject) => this.#locked.delete(subject));
  }

  /** Runs `job` once the earlier jobs on `subject` have ended. */
  inTurn<Result>(
    subject: string,
    signal: AbortSignal | undefined,
    job: () => Promise<Result>,
  ): Promise<Result> {
    const queue = this.#queues.get(subject) ?? new Limiter();
    this.#queues.set(subject, queue);
    return queue.run(1, signal, job);
  }
}

export function jobsOf({ route }: Connection): AgentJobs {
  return (route.shared.jobs ??= new AgentJobs()) as AgentJobs;
}
