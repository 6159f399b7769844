import { isKitError, KitError } from "../errors/kit-error.js";
import { sleep, untilAborted } from "../wait.js";
import { loginExpiredForMs, requestIdIn, signingDeclined, toKitError } from "./agent-errors.js";
import { clockOffsetMs, resyncClock } from "./clock.js";
import { pinsOf, type Pin } from "./pins.js";
import { rejectionError, toRejection } from "./rejection.js";
import { statusIn, type RequestStatus } from "./request-status.js";
import { backoffMs, isTransient } from "./retry.js";
import { verifyFor, type CallRequest, type Route } from "./route.js";
import { checkSigner, checkWalletSender } from "./signer.js";
import { StatusPoller } from "./status-poller.js";
import { asPrompt, noteUnpinned } from "./turn.js";

export type Outcome =
  | Extract<RequestStatus, { kind: "replied" | "rejected" }>
  | { kind: "notRun"; error: KitError }
  | { kind: "unknown"; error: KitError };

/** A status, or else why none could be had. */
type Step = RequestStatus | { kind: "failed"; error: KitError };

/** Why the network may not have the update. No doubt means that it was accepted. */
interface Doubt {
  kind: "lost" | "refused";
  error: KitError;
}

/**
 * One update, from its first sending to a certified status or the admission that there is none.
 *
 * The first sending ends it as not run if the pin held it and nothing went out, the wallet
 * declined, or the login had expired before it began. Otherwise it is accepted, or `refused` at the
 * door, or `lost`. A refusal is not certified, and an earlier try of the agent's or of its `fetch`
 * may have got through, so it is checked:
 *
 * | Step                      | Accepted | Lost                      | Refused             |
 * | ------------------------- | -------- | ------------------------- | ------------------- |
 * | replied, rejected         | that     | that                      | that                |
 * | forgotten                 | unknown  | unknown                   | unknown             |
 * | pending                   | poll     | now accepted; poll        | now accepted; poll  |
 * | notFound, past its expiry | unknown  | unknown                   | unknown             |
 * | notFound                  | poll     | resend if safe, else miss | not run             |
 * | failed: no such canister  | miss     | miss                      | unknown if the same |
 * | failed: login expired     | unknown  | unknown                   | unknown             |
 * | failed otherwise          | miss     | miss                      | miss                |
 *
 * After a miss it polls again, and after more than `retries` in a row the outcome is unknown.
 */
export class Submission {
  readonly #route: Route;
  readonly #request: CallRequest;
  readonly #sender: string;
  readonly #signal: AbortSignal;
  readonly #pin: Pin | undefined;
  readonly #poller: StatusPoller;
  #reportedId: Uint8Array | undefined;
  #isExpired = false;

  constructor(route: Route, request: CallRequest, sender: string, signal: AbortSignal) {
    this.#route = route;
    this.#request = request;
    this.#sender = sender;
    this.#signal = signal;
    const pins = pinsOf(route.agent);
    const pin = (this.#pin = pins?.create(
      request.arg,
      checkSigner(route, sender),
      clockOffsetMs(route),
    ));
    this.#poller = new StatusPoller(route, sender, pin && pins?.reserveQuestion(pin));
  }

  /** Agent 3 reports the id of what it gave the identity, so what was seen to go out comes first. */
  get requestId(): Uint8Array | undefined {
    return this.#pin?.requestId ?? this.#reportedId;
  }

  /** Whether it had one request id, however often it was signed. */
  get isPinned(): boolean {
    return !!this.#pin?.isHeld;
  }

  get #wasNeverSent(): boolean {
    return this.isPinned && !this.#pin?.mayBeSent && !this.requestId;
  }

  async settle(): Promise<Outcome> {
    try {
      const startedAtMs = Date.now();
      const step = await this.#send();
      if (step.kind !== "failed") return await this.#follow(step, undefined);
      const { error } = step;
      if (this.#cannotRun(error, Date.now() - startedAtMs)) return { kind: "notRun", error };
      return await this.#follow(step, { kind: isRefusal(error) ? "refused" : "lost", error });
    } catch (thrown) {
      return { kind: this.#wasNeverSent ? "notRun" : "unknown", error: this.#translate(thrown) };
    } finally {
      this.#pin?.release();
    }
  }

  #cannotRun(error: KitError, tookMs: number): boolean {
    if (this.#wasNeverSent) return true;
    if (error.code === "SIGNING_DECLINED") return !this.#pin;
    // A login that expired between two tries may have been good for the first.
    return error.code === "LOGIN_EXPIRED" && loginExpiredForMs(error.cause) > tookMs;
  }

  async #follow(step: Step, doubt: Doubt | undefined): Promise<Outcome> {
    const { retries, pollIntervalMs } = this.#route.settings;
    for (let failures = 0; ;) {
      if (step.kind === "replied" || step.kind === "rejected") return step;
      if (step.kind === "forgotten") throw this.#lost("its result is no longer kept");
      if (step.kind === "pending") doubt = undefined;
      if (
        step.kind === "failed" &&
        doubt?.kind === "refused" &&
        isStillUnhosted(step.error, doubt.error)
      ) {
        throw doubt.error;
      }
      if (step.kind === "notFound") {
        if (this.#isExpired) throw doubt?.error ?? this.#lost("it has expired, and left no status");
        if (doubt?.kind === "refused") return { kind: "notRun", error: doubt.error };
        if (doubt && isTransient(doubt.error) && this.#pin?.expiresAtNs) {
          step = await this.#send();
          if (step.kind === "failed") doubt = { kind: "lost", error: step.error };
          continue;
        }
      }

      const error = step.kind === "failed" ? step.error : doubt?.error;
      failures = error ? failures + 1 : 0;
      const { requestId } = this;
      if (!requestId || failures > retries || error?.code === "LOGIN_EXPIRED") {
        throw error ?? this.#lost("the agent gave no request id");
      }
      const isClockOff = error?.code === "CLOCK_SKEW";
      if (isClockOff) await resyncClock(this.#route, this.#signal, true);
      await sleep(error ? backoffMs(this.#route, failures, error) : pollIntervalMs, this.#signal);
      await untilAborted(this.#poller.sign(requestId, isClockOff), this.#signal);
      step = await this.#poll(requestId);
    }
  }

  async #send(): Promise<Step> {
    const { agent, canisterId, isWallet } = this.#route;
    const { method, arg } = this.#request;
    const pin = this.#pin;
    const fields = { methodName: method, arg: pin?.arg ?? arg, effectiveCanisterId: canisterId };
    let call, sent;
    try {
      call = asPrompt(this.#route, agent.call(canisterId, fields));
      if (isWallet) noteUnpinned(this.#route, call);
      sent = await untilAborted(pin ? Promise.race([call, pin.refusal]) : call, this.#signal);
    } catch (thrown) {
      if (this.#signal.aborted) {
        pin?.release();
        // The request may be a few ticks short of the pin, which will then stop it.
        if (pin && !pin.isHeld) await sleep(0);
        if (call && !isWallet && !this.isPinned) noteUnpinned(this.#route, call);
        throw thrown;
      }
      this.#reportedId ??= requestIdIn(thrown);
      // Between the pin and the network there is only the identity.
      const isDeclined = pin?.expiresAtNs && this.#wasNeverSent && !isKitError(thrown);
      const error = isDeclined
        ? signingDeclined({ canisterId, method, cause: thrown })
        : this.#translate(thrown);
      return { kind: "failed", error };
    }
    const { body } = sent.response;
    this.#reportedId = new Uint8Array(sent.requestId);
    if (!this.isPinned) checkWalletSender(sent.requestDetails?.sender, this.#sender);
    if (body && "reject_code" in body) {
      return {
        kind: "failed",
        error: rejectionError(canisterId, this.#request, toRejection(body)),
      };
    }
    if (!body?.certificate) return { kind: "pending" };
    try {
      // No check of age: a status for this request id cannot be older than the request.
      const { tree } = verifyFor(this.#route, body.certificate);
      const status = statusIn(tree, this.requestId as Uint8Array);
      return status.kind === "notFound" ? { kind: "pending" } : status;
    } catch (thrown) {
      return { kind: "failed", error: this.#translate(thrown) };
    }
  }

  async #poll(requestId: Uint8Array): Promise<Step> {
    try {
      const { tree, timeNs } = await untilAborted(this.#poller.poll(requestId), this.#signal);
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

/** Where no subnet hosts the id, there is no status to be had either. */
function isStillUnhosted(error: KitError, first: KitError): boolean {
  return error !== first && error.code === first.code && error.code === "CANISTER_NOT_FOUND";
}

function isRefusal({ code }: KitError): boolean {
  return /^(CANISTER_|REQUEST_REFUSED|STANDARD_NOT_SUPPORTED)/.test(code);
}
