import { randomBytes } from "@noble/hashes/utils";
import type { CallOptions, Connection } from "../core/connection.js";
import { isKitError } from "../core/errors/kit-error.js";
import { NS_PER_SECOND } from "../core/time.js";
import type { ItemResult } from "./update-reply.js";
import type { Update } from "./update-items.js";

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

  /** The time for the first item of the next call. Later items count down from it. */
  async next(options: CallOptions): Promise<bigint | undefined> {
    if (this.#isOff) return undefined;
    this.#nowNs = await this.#connection.nowNs(options);
    const quarterWindowNs = (this.#windowNs ?? 4n * NS_PER_SECOND) / 4n;
    const marginNs = quarterWindowNs < NS_PER_SECOND ? quarterWindowNs : NS_PER_SECOND;
    // Two equal transfers within one tick of the clock must not pass for a retry.
    const jitterNs = randomBytes(3).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    return this.#nowNs - this.#aheadNs - marginNs - jitterNs;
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
