import type { VerifiedCertificate } from "../certificate/verify.js";
import { statusPath } from "./request-status.js";
import { principalOf, readVerifiedState, type Route } from "./route.js";

// A signed request is good for four to five minutes.
const RESIGN_AFTER_MS = 120_000;

/**
 * Asks for one update's status. Only its sender may, and `readState` signs with whatever identity
 * the agent has at that moment, so the question is signed once and kept through a change of login.
 */
export class StatusPoller {
  readonly #route: Route;
  readonly #sender: string;
  readonly #signAsBefore: ((path: Uint8Array[]) => unknown) | undefined;
  #question: unknown;
  #signedAtMs = -Infinity;

  /** `signAsBefore` signs with the identity that sent the update, after the agent has lost it. */
  constructor(route: Route, sender: string, signAsBefore?: (path: Uint8Array[]) => unknown) {
    this.#route = route;
    this.#sender = sender;
    this.#signAsBefore = signAsBefore;
  }

  /** `isExpired` says that the network refused the last question for its time. */
  async sign(requestId: Uint8Array, isExpired: boolean): Promise<void> {
    if (!isExpired && Date.now() - this.#signedAtMs < RESIGN_AFTER_MS) return;
    const route = this.#route;
    const path = statusPath(requestId);
    // An agent that has been logged out has no principal.
    const isSame = (await principalOf(route).catch(() => undefined)) === this.#sender;
    this.#question = await (isSame
      ? route.agent.createReadStateRequest?.({ paths: [path] })
      : (this.#question ?? this.#signAsBefore?.(path)));
    this.#signedAtMs = Date.now();
  }

  poll(requestId: Uint8Array): Promise<VerifiedCertificate> {
    return readVerifiedState(this.#route, statusPath(requestId), this.#question);
  }
}
