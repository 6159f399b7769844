import type { VerifiedCertificate } from "../certificate/verify.js";
import { statusPath } from "./request-status.js";
import { readVerifiedState, type Route } from "./route.js";

// A signed request is good for four to five minutes.
const RESIGN_AFTER_MS = 120_000;

/**
 * Asks for one update's status. Only its sender may, and `readState` signs with whatever identity
 * the agent has at that moment, so the question is signed once and kept through a change of login.
 */
export class StatusPoller {
  readonly #route: Route;
  readonly #path: Uint8Array[];
  #signed: { request: unknown; sender: string; atMs: number } | undefined;

  constructor(route: Route, requestId: Uint8Array) {
    this.#route = route;
    this.#path = statusPath(requestId);
  }

  /** Signs the question, or signs it anew if it is old or `isExpired`, and the sender is the same. */
  async sign(isExpired = false): Promise<void> {
    const { agent } = this.#route;
    const signed = this.#signed;
    if (signed && !isExpired && Date.now() - signed.atMs < RESIGN_AFTER_MS) return;
    // An agent that has been logged out has no principal.
    const principal = await agent.getPrincipal().catch(() => undefined);
    if (!principal || (signed && signed.sender !== principal.toText())) return;
    const request = await agent.createReadStateRequest?.({ paths: [this.#path] });
    this.#signed = { request, sender: principal.toText(), atMs: Date.now() };
  }

  async poll(): Promise<VerifiedCertificate> {
    await this.sign();
    return readVerifiedState(this.#route, this.#path, this.#signed?.request);
  }
}
