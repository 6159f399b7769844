import type { CallOptions, Connection, ReadOptions } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { icrc10 } from "../core/icrc10.js";
import { isCanisterFailure, PageSizer } from "../core/paging.js";
import { ifServed } from "../core/service.js";
import { NS_PER_SECOND } from "../core/time.js";
import { icrc7 } from "./service.js";
import type { NftLimits } from "./types.js";

export const COUNT_GETTERS = {
  maxQueryBatchSize: "icrc7_max_query_batch_size",
  maxUpdateBatchSize: "icrc7_max_update_batch_size",
  defaultPageSize: "icrc7_default_take_value",
  maxPageSize: "icrc7_max_take_value",
  maxMemoBytes: "icrc7_max_memo_size",
  maxApprovals: "icrc37_max_approvals_per_token_or_collection",
  maxRevocations: "icrc37_max_revoke_approvals",
} as const;

export type CountName = keyof typeof COUNT_GETTERS;

/** ORIGYN's core_nft declares no limits unless configured, and then enforces this one. */
export const UNDECLARED_LIMIT = 100;

// The standard counts in seconds; icrc7-mo and core_nft count in nanoseconds. Read as seconds,
// these would be a window of 31 years and a drift of 11 days.
const SHORTEST_WINDOW_NS = NS_PER_SECOND;
const SHORTEST_DRIFT_NS = 1_000_000n;

/**
 * What a client has learnt of its ledger, each fact when first needed. Answers are kept rather than
 * promises, so that one caller's signal never stops another's call.
 */
export class Traits {
  /** Whether `icrc37_get_token_approvals` takes a list of ids, as on icrc37-mo. */
  takesTokenList = false;
  readonly #connection: Connection;
  readonly #known = new Map<string, unknown>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** After a failure: the ledger may have been upgraded or configured anew. */
  forget(): void {
    this.#known.clear();
  }

  /** Past a limit, ledgers trap, reject or answer nothing. */
  sizer(largest: number): PageSizer {
    return new PageSizer(largest, (error) => {
      if (!isCanisterFailure(error)) return isKitError(error, "UNEXPECTED_REPLY");
      this.forget();
      return true;
    });
  }

  async count(name: CountName, options: ReadOptions): Promise<number | undefined> {
    const count = await this.#nat(COUNT_GETTERS[name], options);
    return count === undefined ? undefined : Math.min(Number(count), Number.MAX_SAFE_INTEGER);
  }

  windowNs(options: ReadOptions): Promise<bigint | undefined> {
    return this.#duration("icrc7_tx_window", SHORTEST_WINDOW_NS, options);
  }

  async isAtomic(options: ReadOptions): Promise<boolean> {
    const method = icrc7("icrc7_atomic_batch_transfers");
    const flag = await this.#learn(method.name, () => this.#connection.read(method, [], options));
    return flag?.[0] ?? false;
  }

  /** Reads every limit anew. */
  async limits(options: ReadOptions): Promise<NftLimits> {
    this.forget();
    const names = Object.keys(COUNT_GETTERS) as CountName[];
    const [counts, txWindowNs, permittedDriftNs, atomicBatchTransfers] = await Promise.all([
      Promise.all(names.map(async (name) => [name, await this.count(name, options)])),
      this.windowNs(options),
      this.#duration("icrc7_permitted_drift", SHORTEST_DRIFT_NS, options),
      this.isAtomic(options),
      // A missing getter counts as no limit, so only this tells a canister that is no collection.
      this.#connection.read(icrc7("icrc7_symbol"), [], options),
    ]);
    const byName = Object.fromEntries(counts) as Pick<NftLimits, CountName>;
    return { ...byName, txWindowNs, permittedDriftNs, atomicBatchTransfers };
  }

  /** The drafts, such as ORIGYN's Motoko NFT, had a list of their own where ICRC-10 now stands. */
  async refuseDraft(method: string, options: CallOptions): Promise<void> {
    const has = async (list: string): Promise<boolean> => {
      const getter = icrc10("icrc10_supported_standards", list);
      const ask = (): Promise<boolean> =>
        this.#connection.readBytes(getter, [], options).then(Boolean);
      return (await this.#learn(list, ask)) ?? false;
    };
    if ((await has("icrc10_supported_standards")) || !(await has("icrc7_supported_standards"))) {
      return;
    }
    const { canisterId } = this.#connection;
    throw new KitError(
      "NFT_DRAFT_LEDGER",
      `Collection ${canisterId} follows a draft of ICRC-7, whose updates differ from the standard's, so nothing was sent. It can be read; write through its own interface.`,
      { details: {}, canisterId, method },
    );
  }

  async #duration(
    getter: string,
    shortestNs: bigint,
    options: ReadOptions,
  ): Promise<bigint | undefined> {
    const length = await this.#nat(getter, options);
    return length === undefined || length >= shortestNs ? length : length * NS_PER_SECOND;
  }

  async #nat(getter: string, options: ReadOptions): Promise<bigint | undefined> {
    const ask = (): Promise<[] | [bigint]> =>
      this.#connection.read(icrc7("limit", getter), [], options);
    return (await this.#learn(getter, ask))?.[0];
  }

  /** A getter that is missing or traps declares nothing, and does not make the ledger unusable. */
  async #learn<Answer>(getter: string, ask: () => Promise<Answer>): Promise<Answer | undefined> {
    if (this.#known.has(getter)) return this.#known.get(getter) as Answer | undefined;
    try {
      const answer = await ifServed(ask());
      this.#known.set(getter, answer);
      return answer;
    } catch (error) {
      if (isKitError(error, "CANISTER_TRAPPED")) return undefined;
      throw error;
    }
  }
}

/** One collection, as the parts of the client see it. */
export interface Ledger {
  connection: Connection;
  traits: Traits;
}
