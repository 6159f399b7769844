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
  /** By canister: its last error, and in how many polls in a row it has failed. */
  failures: Map<string, { error: KitError; polls: number }>;
}

export interface HealthEvent {
  kind: "unreadable" | "recovered";
  message: string;
}

function goodReading(): Reading {
  return { failedPolls: 0, readAtMs: Date.now(), failures: new Map() };
}

export class Health {
  readonly #readings: Record<Subject, Reading> = {
    commands: goodReading(),
    control: goodReading(),
  };
  /** The subjects that have been read since the last heartbeat. */
  readonly #freshlyRead = new Set<Subject>();
  /** The canisters that the alerts of this outage have covered. */
  readonly #reportedIds = new Set<string>();
  #reported: Subject | undefined;

  constructor(private readonly pollIntervalMs: number) {}

  get canReadCommands(): boolean {
    return this.#readings.commands.failedPolls === 0;
  }

  notePoll(subject: Subject, errors: readonly KitError[]): void {
    const before = this.#readings[subject];
    const failures = new Map(
      errors.map((error) => {
        const id = error.canisterId ?? "";
        return [id, { error, polls: (before.failures.get(id)?.polls ?? 0) + 1 }];
      }),
    );
    const failed = { ...before, failedPolls: before.failedPolls + 1, failures };
    this.#readings[subject] = errors.length > 0 ? failed : goodReading();
    if (errors.length === 0) this.#freshlyRead.add(subject);
  }

  /** Yields each change, and calls `onHealthy` after each poll at whose end everything was read. */
  async *changes(signal: AbortSignal, onHealthy: () => Promise<void>): AsyncGenerator<HealthEvent> {
    for (;;) {
      await sleep(Math.min(this.pollIntervalMs, 1000), undefined, { signal });
      const change = this.#nextChange();
      if (change) yield change;
      const isFailing = Object.values(this.#readings).some(({ failedPolls }) => failedPolls > 0);
      if (this.#freshlyRead.size < 2 || isFailing || this.#reported) continue;
      this.#freshlyRead.clear();
      await onHealthy();
    }
  }

  #isDown(subject: Subject): boolean {
    const { failedPolls, readAtMs } = this.#readings[subject];
    const isOverdue = Date.now() - readAtMs > this.pollIntervalMs + MAX_POLL_MS;
    return failedPolls >= MAX_FAILED_POLLS || isOverdue;
  }

  /**
   * An outage of the network fails the reads of both commands and control. It is reported once, as a
   * failure to read commands.
   */
  #nextChange(): HealthEvent | undefined {
    const before = this.#reported;
    if (before === "commands" && !this.#isDown("commands")) {
      this.#readings.control = goodReading();
    }
    const isControlAlone = before === "control" || this.canReadCommands;
    const control = isControlAlone && this.#isDown("control") ? "control" : undefined;
    const now = (this.#reported = this.#isDown("commands") ? "commands" : control);
    if (now !== before) this.#reportedIds.clear();
    if (!now) {
      if (!before) return undefined;
      const message = `The watchdog can read ${SUBJECTS[before]} again. It reports what it finds changed.`;
      return { kind: "recovered", message };
    }
    // One canister's outage must not hide that of another, which begins later.
    const { readAtMs, failures } = this.#readings[now];
    const fresh = [...failures].filter(
      ([id, { polls }]) =>
        !this.#reportedIds.has(id) && (now !== before || polls >= MAX_FAILED_POLLS),
    );
    if (now === before && fresh.length === 0) return undefined;
    for (const [id] of fresh) this.#reportedIds.add(id);
    const errors = fresh.slice(0, 3).map(([id, { error }]) => `${id}: ${error.message}`);
    const cause = errors.join(" ") || "Its poll does not end.";
    const message = `The watchdog has been unable to read ${SUBJECTS[now]} since ${time(new Date(readAtMs))}, and may be missing alerts. It keeps trying. ${cause}`;
    return { kind: "unreadable", message };
  }
}
