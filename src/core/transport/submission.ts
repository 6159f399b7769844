import { KitError } from "../errors/kit-error.js";
import { sleep, untilAborted } from "../wait.js";
import { requestIdIn, toKitError } from "./agent-errors.js";
import { resyncClock } from "./clock.js";
import type { Pin } from "./pins.js";
import { rejectionError, toRejection } from "./rejection.js";
import { statusIn, type RequestStatus } from "./request-status.js";
import { backoffMs, isTransient } from "./retry.js";
import { verifyFor, type CallRequest, type Route } from "./route.js";
import { StatusPoller } from "./status-poller.js";

export type Outcome =
  | Extract<RequestStatus, { kind: "replied" | "rejected" }>
  | { kind: "notRun"; error: KitError }
  | { kind: "unknown"; error: KitError };

/** A status, or else why none could be had. */
type Step = RequestStatus | { kind: "failed"; error: KitError };

/** One update, from its first sending to a certified status or the admission that there is none. */
export class Submission {
  readonly #route: Route;
  readonly #request: CallRequest;
  readonly #signal: AbortSignal;
  readonly #pin: Pin | undefined;
  #reportedId: Uint8Array | undefined;
  #poller: StatusPoller | undefined;
  #isExpired = false;

  constructor(route: Route, request: CallRequest, signal: AbortSignal) {
    this.#route = route;
    this.#request = request;
    this.#signal = signal;
    this.#pin = route.shared.pins.create(request.arg);
  }

  get requestId(): Uint8Array | undefined {
    return this.#reportedId ?? this.#pin?.requestId;
  }

  async settle(): Promise<Outcome> {
    try {
      return await this.#follow();
    } catch (thrown) {
      const error = this.#translate(thrown);
      const wasNeverSigned = this.#pin !== undefined && !this.requestId;
      return { kind: wasNeverSigned ? "notRun" : "unknown", error };
    } finally {
      this.#pin?.release();
    }
  }

  async #follow(): Promise<Outcome> {
    const { retries, pollIntervalMs } = this.#route.settings;
    let step = await this.#send();
    let sendError = step.kind === "failed" ? step.error : undefined;
    // A refusal is not certified, and the agent may have got through on an earlier try of its own.
    // It is believed only of a first sending, and only once the network knows of no such request.
    let refusal = sendError && isRefusal(sendError) ? sendError : undefined;

    for (let failures = 0; ;) {
      if (step.kind === "replied" || step.kind === "rejected") return step;
      if (step.kind === "forgotten") throw this.#lost("its result is no longer kept");
      if (step.kind === "pending") [failures, sendError, refusal] = [0, undefined, undefined];
      if (step.kind === "notFound") {
        if (refusal) return { kind: "notRun", error: refusal };
        if (this.#isExpired) throw sendError ?? this.#lost("it has expired, and left no status");
        if (sendError && isTransient(sendError) && this.#pin?.requestId) {
          step = await this.#send();
          if (step.kind === "failed") sendError = step.error;
          continue;
        }
        if (!sendError) failures = 0;
      }

      const error = step.kind === "failed" ? step.error : sendError;
      const requestId = this.requestId;
      if (!requestId || (error && ++failures > retries)) {
        throw error ?? this.#lost("the agent gave no request id");
      }
      const poller = (this.#poller ??= new StatusPoller(this.#route, requestId));
      const isClockOff = error?.code === "CLOCK_SKEW";
      if (isClockOff) await resyncClock(this.#route, this.#signal);
      await untilAborted(poller.sign(isClockOff), this.#signal);
      await sleep(error ? backoffMs(this.#route, failures, error) : pollIntervalMs, this.#signal);
      step = await this.#poll(poller, requestId);
    }
  }

  async #send(): Promise<Step> {
    const { agent, canisterId } = this.#route;
    const { method, arg } = this.#request;
    const fields = {
      methodName: method,
      arg: this.#pin?.arg ?? arg,
      effectiveCanisterId: canisterId,
    };
    let sent;
    try {
      sent = await untilAborted(agent.call(canisterId, fields), this.#signal);
    } catch (thrown) {
      if (this.#signal.aborted) throw thrown;
      this.#reportedId ??= requestIdIn(thrown);
      return { kind: "failed", error: this.#translate(thrown) };
    }
    const { body } = sent.response;
    this.#reportedId = new Uint8Array(sent.requestId);
    if (body && "reject_code" in body) {
      return {
        kind: "failed",
        error: rejectionError(canisterId, this.#request, toRejection(body)),
      };
    }
    if (!body?.certificate) return { kind: "pending" };
    try {
      // No check of age: a status for this request id cannot be older than the request.
      const status = statusIn(verifyFor(this.#route, body.certificate).tree, this.#reportedId);
      return status.kind === "notFound" ? { kind: "pending" } : status;
    } catch (thrown) {
      return { kind: "failed", error: this.#translate(thrown) };
    }
  }

  async #poll(poller: StatusPoller, requestId: Uint8Array): Promise<Step> {
    try {
      const { tree, timeNs } = await untilAborted(poller.poll(), this.#signal);
      this.#isExpired = timeNs > (this.#pin?.expiresAtNs ?? timeNs);
      return statusIn(tree, requestId);
    } catch (thrown) {
      if (this.#signal.aborted) throw thrown;
      return { kind: "failed", error: this.#translate(thrown) };
    }
  }

  #translate(thrown: unknown): KitError {
    return toKitError(thrown, { canisterId: this.#route.canisterId, method: this.#request.method });
  }

  #lost(why: string): KitError {
    return new KitError("NETWORK_ERROR", `The request was lost from sight: ${why}.`, {
      details: { httpStatus: undefined },
      canisterId: this.#route.canisterId,
      method: this.#request.method,
    });
  }
}

function isRefusal({ code }: KitError): boolean {
  return /^(CANISTER_|REQUEST_REFUSED|STANDARD_NOT_SUPPORTED)/.test(code);
}
