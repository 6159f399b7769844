import { collect } from "../../core/collect.js";
import type { ReadOptions } from "../../core/connection.js";
import { isKitError } from "../../core/errors/kit-error.js";
import { isCanisterFailure } from "../../core/paging.js";
import { statusFilter, type Listed, type Records } from "../records.js";
import type { History } from "./history.js";

/** Past this many, records are listed rather than asked for by id. */
const FEW = 10;
const AUDITED_PER_POLL = 100;

function byId<Item extends Listed>(items: Iterable<Item>): Item[] {
  return [...items].sort((left, right) => (left.id < right.id ? -1 : 1));
}

/** The polls of one canister's commands, or of its stops. */
export class Feed<Item extends Listed> {
  #audit: AsyncGenerator<Item> | undefined;

  constructor(
    private readonly records: Records<Item>,
    private readonly options: ReadOptions,
  ) {}

  /** Gives, by rising id, at least the records that are new or open, and reconciles `history`. */
  async read(history: History<Item>): Promise<Item[]> {
    const { nextId, openIds } = history;
    const isOdd = (item: Item): boolean => item.id < nextId && history.contradicts(item);
    const recent = history.isAnchored && nextId > FEW && (await this.#readRecent(history, isOdd));
    if (recent) return recent;

    const readAll = async (options: ReadOptions): Promise<Item[]> =>
      byId(await collect(this.records.list(statusFilter(), options, nextId)));
    let all = await readAll(this.options);
    const ids = new Set(all.map(({ id }) => id));
    const hasShrunk = (all.at(-1)?.id ?? -1n) < nextId - 1n || openIds.some((id) => !ids.has(id));
    // A node that lags looks like a rollback. Consensus tells them apart.
    if (!this.options.certified && (hasShrunk || all.some(isOdd))) {
      all = await readAll({ ...this.options, certified: true });
    }
    history.reconcile(all);
    return all;
  }

  /**
   * Costs the same whatever the history. No filter is trusted: a record can turn up by its status,
   * by its id or in the audit, and `by_id` must first find the newest known record. Anything amiss
   * gives undefined.
   */
  async #readRecent(
    { nextId, openIds, liveStatuses }: History<Item>,
    isOdd: (item: Item) => boolean,
  ): Promise<Item[] | undefined> {
    const { records, options } = this;
    const found = new Map<bigint, Item>();
    try {
      for (const status of liveStatuses) {
        for await (const item of records.pages(statusFilter(status), options))
          found.set(item.id, item);
      }
    } catch (error) {
      if (!isCanisterFailure(error) && !isKitError(error, "LIST_INCOMPLETE")) throw error;
    }
    const fetch = async (id: bigint): Promise<boolean> => {
      const item = await records.get(id, options);
      return !!item && !!found.set(id, item);
    };
    for (const id of new Set([nextId - 1n, ...openIds.filter((id) => !found.has(id))])) {
      if (!(await fetch(id))) return undefined;
    }
    let endId = nextId;
    while (await fetch(endId)) if (++endId > nextId + BigInt(FEW)) return undefined;
    const seen = [...found.values(), ...(await this.#readAudit(nextId))];
    return seen.some((item) => item.id >= endId || isOdd(item)) ? undefined : byId(found.values());
  }

  /** The next part of the unfiltered list, which is read round and round. */
  async #readAudit(nextId: bigint): Promise<Item[]> {
    const audit = this.#audit ?? this.records.list(statusFilter(), this.options, nextId);
    this.#audit = undefined;
    const items: Item[] = [];
    while (items.length < AUDITED_PER_POLL) {
      const next = await audit.next();
      if (next.done) return items;
      items.push(next.value);
    }
    this.#audit = audit;
    return items;
  }
}
