import {
  checkObject,
  toChoice,
  toCount,
  toPrincipal,
  type PrincipalInput,
} from "../../core/input.js";

/**
 * What goes wrong.
 *
 * - `loseRequest`: the connection fails before the call runs.
 * - `loseResponse`: the call runs, then the connection fails.
 * - `httpError`: the host answers with `status`, and the call does not run.
 * - `accepted`: an update is answered with HTTP 202, and must be polled.
 * - `processing`: an update's first certificate says `processing`.
 * - `missingStatus`: an update's first certificate does not mention it.
 * - `sleepPastExpiry`: an update runs, its response is lost, and ten minutes pass.
 * - `forgedCertificate`: the call runs, and its certificate or query reply is signed by a stranger.
 * - `stopped`, `trap`, `replyTooLarge`: the call is rejected in that way, and takes no effect.
 */
export type FaultKind =
  | "loseRequest"
  | "loseResponse"
  | "httpError"
  | "accepted"
  | "processing"
  | "missingStatus"
  | "sleepPastExpiry"
  | "forgedCertificate"
  | "stopped"
  | "trap"
  | "replyTooLarge";

/** A kind of HTTP request. A certified read is an `update`; a poll is a `readState`. */
export type RequestKind = "query" | "update" | "readState";

/** A fault, and the HTTP requests that it strikes. An agent's own retries count as requests. */
export interface Fault {
  /** What goes wrong. */
  kind: FaultKind;
  /** The kinds of request to strike. Default: queries and updates. */
  on?: RequestKind[] | undefined;
  /** Strikes only requests to this canister. */
  canisterId?: PrincipalInput | undefined;
  /** Strikes only calls of this method, and polls about them. */
  method?: string | undefined;
  /** How many matching requests pass first. Default 0. */
  skip?: number | undefined;
  /** How many requests it strikes; `Infinity` for all. Default 1. */
  times?: number | undefined;
  /** For `httpError`. Default 503. */
  status?: number | undefined;
  /** For `httpError`: the `Retry-After` header. */
  retryAfterSeconds?: number | undefined;
  /** For `accepted`, `processing` and `missingStatus`: polls that say `processing`. Default 1. */
  polls?: number | undefined;
}

const CALLS: RequestKind[] = ["query", "update"];
const ALL: RequestKind[] = ["query", "update", "readState"];
const POSSIBLE_ON: Record<FaultKind, RequestKind[]> = {
  loseRequest: ALL,
  loseResponse: ALL,
  httpError: ALL,
  forgedCertificate: ALL,
  accepted: ["update"],
  processing: ["update"],
  missingStatus: ["update"],
  sleepPastExpiry: ["update"],
  stopped: CALLS,
  trap: CALLS,
  replyTooLarge: CALLS,
};

export class Faults {
  readonly #armed = new Set<Fault & { on: RequestKind[]; skip: number; times: number }>();

  add(fault: Fault): () => void {
    checkObject(fault, "fault");
    const kind = toChoice(fault.kind, "kind", Object.keys(POSSIBLE_ON) as FaultKind[]);
    const possible = POSSIBLE_ON[kind];
    const armed = {
      ...fault,
      on:
        fault.on?.map((on) => toChoice(on, "on", possible)) ??
        CALLS.filter((on) => possible.includes(on)),
      canisterId: fault.canisterId && toPrincipal(fault.canisterId, "canisterId").toText(),
      skip: toCount(fault.skip ?? 0, "skip", 0),
      times: fault.times === Infinity ? Infinity : toCount(fault.times ?? 1, "times"),
    };
    this.#armed.add(armed);
    return () => void this.#armed.delete(armed);
  }

  clear(): void {
    this.#armed.clear();
  }

  /** The first fault, in the order of adding, that strikes this request. */
  take(kind: RequestKind, canisterId: string, method: string | undefined): Fault | undefined {
    for (const fault of this.#armed) {
      const matches =
        fault.on.includes(kind) &&
        (fault.canisterId ?? canisterId) === canisterId &&
        (fault.method ?? method) === method;
      if (!matches || fault.skip-- > 0) continue;
      if (--fault.times === 0) this.#armed.delete(fault);
      return fault;
    }
    return undefined;
  }
}
