// Notices when the watchdog cannot read, since its readers would take its silence for safety.
import { setTimeout as sleep } from "node:timers/promises";
import type { KitError } from "ic-governance-kit";
import { time } from "../words.js";

const MAX_FAILED_POLLS = 5;
// A poll that never ends gives no error to count.
const MAX_POLL_MS = 600_000;

const SUBJECTS = { commands: "commands", control: "controllers, modules and terms" };
type Subject = keyof typeof SUBJECTS;

interface Reading {
  failedPolls: number;
  readAtMs: number;
  error?: KitError | undefined;
}

export interface HealthEvent {
  kind: "unreadable" | "recovered";
  message: string;
}

export class Health {
  readonly #readings: Record<Subject, Reading> = {
    commands: { failedPolls: 0, readAtMs: Date.now() },
    control: { failedPolls: 0, readAtMs: Date.now() },
  };
  #hasNewPoll = false;
  #reported: Subject | undefined;

  constructor(private readonly pollIntervalMs: number) {}

  get canReadCommands(): boolean {
    return this.#readings.commands.failedPolls === 0;
  }

  notePoll(subject: Subject, [error]: readonly KitError[]): void {
    const reading = this.#readings[subject];
    if (error) Object.assign(reading, { failedPolls: reading.failedPolls + 1, error });
    else this.#readings[subject] = { failedPolls: 0, readAtMs: Date.now() };
    this.#hasNewPoll ||= subject === "commands" && !error;
  }

  /** Yields each change, and calls `onHealthy` after each poll at whose end everything was read. */
  async *changes(signal: AbortSignal, onHealthy: () => Promise<void>): AsyncGenerator<HealthEvent> {
    for (;;) {
      await sleep(Math.min(this.pollIntervalMs, 1000), undefined, { signal });
      const change = this.#nextChange();
      if (change) yield change;
      const isFailing = Object.values(this.#readings).some(({ failedPolls }) => failedPolls > 0);
      if (!this.#hasNewPoll || isFailing || this.#reported) continue;
      this.#hasNewPoll = false;
      await onHealthy();
    }
  }

  #isDown(subject: Subject): boolean {
    const { failedPolls, readAtMs } = this.#readings[subject];
    const isOverdue = Date.now() - readAtMs > this.pollIntervalMs + MAX_POLL_MS;
    return failedPolls >= MAX_FAILED_POLLS || isOverdue;
  }

  /** An outage of the network fails both subjects, and is reported once, as one of commands. */
  #nextChange(): HealthEvent | undefined {
    const before = this.#reported;
    if (before === "commands" && !this.#isDown("commands")) {
      this.#readings.control = { failedPolls: 0, readAtMs: Date.now() };
    }
    const isControlAlone = before === "control" || this.canReadCommands;
    const control = isControlAlone && this.#isDown("control") ? "control" : undefined;
    const now = (this.#reported = this.#isDown("commands") ? "commands" : control);
    if (now === before) return undefined;
    if (!now) {
      const message = `The watchdog can read ${SUBJECTS[before ?? "commands"]} again. It reports what it finds changed.`;
      return { kind: "recovered", message };
    }
    const { readAtMs, error } = this.#readings[now];
    const cause = error ? `The last error: ${error.message}` : "Its poll does not end.";
    const message = `The watchdog has been unable to read ${SUBJECTS[now]} since ${time(new Date(readAtMs))}, and may be missing alerts. It keeps trying. ${cause}`;
    return { kind: "unreadable", message };
  }
}
