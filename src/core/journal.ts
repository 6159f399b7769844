import { connections } from "./clients.js";
import type { Connection } from "./connection.js";
import { isKitError, KitError } from "./errors/kit-error.js";
import { NS_PER_MS, NS_PER_SECOND } from "./time.js";
import { sinceUnpinnedMs } from "./transport/turn.js";
import { sleep, throwIfAborted, untilAborted } from "./wait.js";

// A signed request stays valid for five minutes. The rest allows for the time until it is signed,
// for the drift that the network accepts, and for the call to run.
const IN_FLIGHT_NS = 480n * NS_PER_SECOND;
const MAX_SAVE_NS = 60n * NS_PER_SECOND;

/** What every stored record of a job has. */
interface JobProgress {
  step: string;
  inFlightUntilNs?: string;
}

export interface Job<Progress> {
  connection: Connection;
  signal: AbortSignal | undefined;
  onProgress: ((progress: Progress) => unknown) | undefined;
  /** These two bound the wait of `settle`. */
  timeoutMs: number;
  pollIntervalMs: number;
}

/** How a job ends the flight of its current step. */
export interface Flight {
  /** The client that sends the request. The job's connection stands in for one of the user's own. */
  sender: object;
  /** Looks, certified, for the request's effect, and records it if it is there. */
  hasLanded(): Promise<boolean>;
  /** Records the step before the request. */
  stepBack(): Promise<void>;
}

type Changes<Progress> = { [Field in keyof Progress]?: Progress[Field] | undefined };

/**
 * The progress of a job that can be resumed, and whose requests are not safe to repeat. Such a
 * request is in flight from `announce` until its step ends in one of these ways:
 *
 * | What happened              | Ended by  | Its effect is there | It is not                      |
 * | -------------------------- | --------- | ------------------- | ------------------------------ |
 * | A reply                    | `record`  | The next step       |                                |
 * | A refusal                  | `recover` | The next step       | The step before; throws        |
 * | No answer                  | `recover` | The next step       | Still in flight; throws        |
 * | Resumed while it may land  | `settle`  | The next step       | Looks again, until `timeoutMs` |
 * | Resumed once it cannot     | `settle`  | The next step       | The step before                |
 *
 * A wallet signs when its prompt is answered, so an open prompt may land whatever the record says.
 */
export class Journal<Progress extends JobProgress> {
  constructor(
    private readonly job: Job<Progress>,
    public progress: Progress,
  ) {}

  /** Notes a step at which no request is under way, or with `changes`, until when one is. */
  note(step: Progress["step"], changes: Changes<Progress> = {}): void {
    const fields = { ...this.progress, step, inFlightUntilNs: undefined, ...changes };
    const present = Object.entries(fields).filter(([, value]) => value !== undefined);
    this.progress = Object.fromEntries(present) as unknown as Progress;
  }

  async record(step: Progress["step"], changes: Changes<Progress> = {}): Promise<void> {
    this.note(step, changes);
    // A signal must not cut off the news that money was spent.
    await this.job.onProgress?.({ ...this.progress });
  }

  /** Reports that a request is about to be sent. If that fails, the request must not be. */
  async announce(step: Progress["step"], changes: Changes<Progress>): Promise<void> {
    const { connection, signal } = this.job;
    const before = this.progress;
    try {
      // A slow save, such as one that asks a person, would use up the time that the record promises.
      for (let allowedNs = 0n; ;) {
        const startNs = await connection.nowNs({ signal });
        const inFlightUntilNs = `${startNs + allowedNs + IN_FLIGHT_NS}`;
        await untilAborted(this.record(step, { ...changes, inFlightUntilNs }), signal);
        throwIfAborted(signal);
        const tookNs = (await connection.nowNs({ signal })) - startNs;
        if (tookNs <= allowedNs + MAX_SAVE_NS) return;
        allowedNs = 2n * tookNs;
      }
    } catch (error) {
      this.progress = before;
      throw error;
    }
  }

  /** For a request that got no answer: a wallet may have signed it long after it was announced. */
  async #extendFlight(): Promise<void> {
    const untilNs = (await this.job.connection.nowNs()) + IN_FLIGHT_NS;
    if (untilNs <= BigInt(this.progress.inFlightUntilNs ?? 0) + MAX_SAVE_NS) return;
    await this.record(this.progress.step, { inFlightUntilNs: `${untilNs}` } as Changes<Progress>);
  }

  /** Waits until an earlier run's request has taken effect, or no longer can. */
  async settle(flight: Flight): Promise<void> {
    const { connection, timeoutMs, pollIntervalMs, signal } = this.job;
    const untilNs = BigInt(this.progress.inFlightUntilNs ?? 0);
    const signer = connections.get(flight.sender) ?? connection;
    const giveUpAtMs = performance.now() + timeoutMs;
    for (;;) {
      // The clock is read first: only a look that began after the expiry proves anything.
      const isLate = sinceUnpinnedMs(signer.route) <= IN_FLIGHT_NS / NS_PER_MS;
      const hasExpired = !isLate && (await connection.nowNs({ signal })) > untilNs;
      if (await flight.hasLanded()) return;
      if (hasExpired) return flight.stepBack();
      const leftMs = giveUpAtMs - performance.now();
      if (leftMs <= 0) {
        const until = isLate ? "eight minutes after the wallet's prompt ends" : `${untilNs} ns`;
        const message = `An earlier request has not taken effect, and still can until ${until}.`;
        throw new KitError("TIMEOUT", message, { details: { timeoutMs } });
      }
      await sleep(Math.min(pollIntervalMs, leftMs), signal);
    }
  }

  /** After a request failed: returns if its effect is there all the same, and else throws its error. */
  async recover(flight: Flight, error: unknown): Promise<void> {
    const { step } = this.progress;
    // A client of the user's own may throw anything, and then nothing is known.
    const isUnknown = !isKitError(error) || error.code === "OUTCOME_UNKNOWN";
    try {
      if (isUnknown) await this.#extendFlight();
      if (await flight.hasLanded()) return;
    } catch (later) {
      // If the effect was found and only its report failed, that failure is the news.
      if (this.progress.step !== step) throw later;
    }
    // A saved record that misses this step only makes a resumed run wait.
    if (!isUnknown) await flight.stepBack().catch(() => undefined);
    throw error;
  }
}
