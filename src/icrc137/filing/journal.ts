import { isKitError, KitError, messageOf } from "../../core/errors/kit-error.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import { NS_PER_SECOND } from "../../core/time.js";
import { throwIfAborted, untilAborted } from "../../core/wait.js";
import type { FilingRequest } from "./request.js";

// A signed request stays valid for five minutes. The rest allows for the time until it is signed,
// for the drift that the network accepts, and for the call to run.
const IN_FLIGHT_NS = 480n * NS_PER_SECOND;
const MAX_SAVE_NS = 60n * NS_PER_SECOND;

type Step = VetoProgress["step"];
type Changes = { [Field in keyof VetoProgress]?: VetoProgress[Field] | undefined };

/** The progress of one filing, and the reporting of it. */
export class Journal {
  progress: VetoProgress;
  readonly #request: FilingRequest;

  constructor(request: FilingRequest, progress: VetoProgress) {
    this.#request = request;
    this.progress = progress;
  }

  /** Notes a step at which no request is under way, or with `changes`, until when one is. */
  note(step: Step, changes: Changes = {}): void {
    const fields = { ...this.progress, step, inFlightUntilNs: undefined, ...changes };
    const present = Object.entries(fields).filter(([, value]) => value !== undefined);
    this.progress = Object.fromEntries(present) as unknown as VetoProgress;
  }

  async record(step: Step, changes: Changes = {}): Promise<void> {
    this.note(step, changes);
    // A signal must not cut off the news that money was spent.
    await this.#request.onProgress?.({ ...this.progress });
  }

  /** Reports that a request is about to be sent. If that fails, the request must not be. */
  async announce(step: Step, changes: Changes): Promise<void> {
    const { connection, signal } = this.#request;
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
  async extendFlight(): Promise<void> {
    const untilNs = (await this.#request.connection.nowNs()) + IN_FLIGHT_NS;
    if (untilNs <= BigInt(this.progress.inFlightUntilNs ?? 0) + MAX_SAVE_NS) return;
    await this.record(this.progress.step, { inFlightUntilNs: `${untilNs}` });
  }

  /** Once something may have been paid, every error carries the progress. */
  explain(error: unknown): KitError {
    const { progress } = this;
    if (isKitError(error) && progress.step === "checked") return error;
    const motion = progress.motionId === undefined ? "" : `, with motion ${progress.motionId}`;
    const resume = `fileVeto stopped at step ${progress.step}${motion}; call it again with this error's details.progress.`;
    const { canisterId, method } = isKitError(error) ? error : ({} as Partial<KitError>);
    const context = { canisterId: canisterId ?? progress.vetoCanisterId, method, cause: error };
    const message = `${resume} Cause: ${messageOf(error)}`;
    const isUnknown = isKitError(error, "OUTCOME_UNKNOWN");
    if (!isUnknown && progress.inFlightUntilNs === undefined) {
      return new KitError("VETO_INCOMPLETE", message, { details: { progress }, ...context });
    }
    const details = { requestId: isUnknown ? error.details.requestId : undefined, progress };
    return new KitError("OUTCOME_UNKNOWN", message, { details, ...context });
  }
}
