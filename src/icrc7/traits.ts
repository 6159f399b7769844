import type { CallOptions, Connection, ReadOptions } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { icrc10 } from "../core/icrc10.js";
import { isCanisterFailure, PageSizer } from "../core/paging.js";
import { ifServed } from "../core/service.js";
import { NS_PER_SECOND } from "../core/time.js";
import { toWireAccount } from "../ledger/account.js";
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

/** The canister has the method, but failed, or answered in another type. */
export function isUnreadable(error: unknown): boolean {
  return isCanisterFailure(error) || isKitError(error, "CANDID_TYPE_MISMATCH");
}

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

  async refuseDraft(method: string, options: CallOptions): Promise<void> {
    if (await this.#hasList("icrc10_supported_standards", options)) return;
    // The 2024 draft, as on ORIGYN's Motoko NFT, had a list of its own where ICRC-10 now stands.
    if (
      (await this.#hasList("icrc7_supported_standards", options)) ||
      (await this.#is2023Draft(options))
    ) {
      throw this.#draftError(method);
    }
  }

  /** Throws the error of a failed read, or `NFT_DRAFT_LEDGER` where the 2023 draft is its cause. */
  async failRead(error: unknown, method: string, { signal }: CallOptions): Promise<never> {
    const isMisfit = isUnreadable(error) || isKitError(error, "STANDARD_NOT_SUPPORTED");
    const isDraft = isMisfit && (await this.#is2023Draft({ signal }).catch(() => false));
    throw isDraft ? this.#draftError(method, error) : error;
  }

  async #hasList(list: string, options: CallOptions): Promise<boolean> {
    const getter = icrc10("icrc10_supported_standards", list);
    const ask = (): Promise<boolean> =>
      this.#connection.readBytes(getter, [], options).then(Boolean);
    return (await this.#learn(list, ask)) ?? false;
  }

  /** It has no list, but takes one account where the standard takes a batch. */
  async #is2023Draft(options: CallOptions): Promise<boolean> {
    const method = icrc7("draft_balance_of", "icrc7_balance_of");
    const ask = (): Promise<boolean> =>
      this.#connection
        .read(method, [toWireAccount(this.#connection.canisterId, "canisterId")], options)
        .then(
          () => true,
          (error: unknown) => {
            if (isUnreadable(error)) return false;
            throw error;
          },
        );
    return (await this.#learn(method.name, ask)) ?? false;
  }

  #draftError(method: string, cause?: unknown): KitError {
    const { canisterId } = this.#connection;
    return new KitError(
      "NFT_DRAFT_LEDGER",
      `Collection ${canisterId} follows a draft of ICRC-7, in which ${method} is missing or differs, so no update was sent. Use its own interface.`,
      { details: {}, canisterId, method, cause },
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
  safeRecipients: boolean;
}
