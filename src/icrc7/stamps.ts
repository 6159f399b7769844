import type { CallOptions, Connection } from "../core/connection.js";
import { isKitError } from "../core/errors/kit-error.js";
import { NS_PER_SECOND } from "../core/time.js";
import { unusedTimeNs } from "../ledger/created-at.js";
import type { ItemResult } from "./update-reply.js";
import { subjectOf, type Item, type Update } from "./update-items.js";

const SPREAD_MS = 100;

/**
 * Chooses `created_at_time` for the items of one batch that have none. ORIGYN's core_nft by default
 * takes only times from 10 s ago to 50 ms ahead, so each call gets a new time that lies a little in
 * the past: our idea of the ledger's clock can be ahead by a request's latency.
 */
export class Stamps {
  readonly #connection: Connection;
  readonly #kind: Update<unknown>["kind"];
  readonly #windowNs: bigint | undefined;
  #isOff: boolean;
  #nowNs = 0n;
  #aheadNs = 0n;

  constructor(connection: Connection, kind: Update<unknown>["kind"], windowNs: bigint | undefined) {
    this.#connection = connection;
    this.#kind = kind;
    this.#windowNs = windowNs;
    // Revocations are not deduplicated, so a time could only get them refused.
    this.#isOff = kind === "revocations";
  }

  /** The times for the items of the next call. */
  async next(items: Item<unknown>[], options: CallOptions): Promise<(bigint | undefined)[]> {
    const given = items.map((item) => item.createdAtNs);
    if (this.#isOff || !given.includes(undefined)) return given;
    this.#nowNs = await this.#connection.nowNs(options);
    const quarterWindowNs = (this.#windowNs ?? 4n * NS_PER_SECOND) / 4n;
    const marginNs = quarterWindowNs < NS_PER_SECOND ? quarterWindowNs : NS_PER_SECOND;
    const latestNs = this.#nowNs - this.#aheadNs - marginNs;
    // Only items about the same token can be equal, and so pass for a retry of each other. A
    // millisecond for every item would take a large batch out of a short window.
    const timesNs: bigint[] = [];
    const turns = new Map<bigint | undefined, number>();
    return items.map((item) => {
      const { token_id } = subjectOf(item);
      const turn = turns.get(token_id) ?? 0;
      turns.set(token_id, turn + 1);
      return (
        item.createdAtNs ??
        (timesNs[turn] ??= unusedTimeNs(this.#connection.canisterId, latestNs, SPREAD_MS))
      );
    });
  }

  /** Learns from the refusal of a time that we chose, and tells whether it was one. */
  correct(result: ItemResult): boolean {
    if (result.kind !== "error" || !isKitError(result.error, "NFT_REFUSED")) return false;
    const { reason, ledgerTimeNs } = result.error.details;
    if (ledgerTimeNs !== undefined && ledgerTimeNs > 2n * NS_PER_SECOND) {
      this.#aheadNs = this.#nowNs - ledgerTimeNs;
      return true;
    }
    if (reason !== "tooOld") return false;
    // A wallet's prompt can outlast the 10 s. Without a declared window nothing is deduplicated
    // for certain, so the transfer loses nothing by having no time.
    this.#isOff ||= this.#kind === "transfers" && this.#windowNs === undefined;
    return true;
  }
}
