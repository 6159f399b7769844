// Reads commands or stops so that no record, however its author made it, hides another.
import { salvaging } from "../core/candid/salvage.js";
import { misfitOf } from "../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import { isKitError } from "../core/errors/kit-error.js";
import { NAT64_MAX, toCount, toOpt } from "../core/input.js";
import { isCanisterFailure, isTooLarge, PageSizer } from "../core/paging.js";
import { decodeEither, type Method } from "../core/service.js";
import type { CommandFilter, StopFilter } from "../generated/icrc137.js";
import { isUnread, toCommand, toEmergencyStop, unreadCommand, unreadStop } from "./from-wire.js";
import { listAll, type Page } from "./paging.js";
import { vetoService } from "./service.js";
import type { Command, EmergencyStop, ReadingFlaws } from "./types.js";

export type Filter = CommandFilter | StopFilter;
export type Listed = { id: bigint; status: string } & ReadingFlaws;
type PageOptions = ReadOptions & { pageSize?: number | undefined };
type ListMethod<Wire> = Method<[[] | [bigint], [] | [bigint], never[]], [([] | [Wire])[], bigint]>;

interface Kind<Wire, Item> {
  tuple: ListMethod<Wire>;
  twoResults: ListMethod<Wire>;
  convert(wire: Wire, vetoCanisterId: string): Item;
  unread(id: bigint, vetoCanisterId: string): Item;
}

// docs/veto.md states this.
const MAX_ID_GAP = 16n;

/** Each record's share of the reply that held it, in bytes. */
export const weights = /* @__PURE__ */ new WeakMap<Listed, number>();

function ifAnswered<Reply>(read: Promise<Reply>): Promise<Reply | undefined> {
  return read.catch((error: unknown) => {
    if (!isCanisterFailure(error)) throw error;
    return undefined;
  });
}

export function statusFilter(status = "any"): Filter {
  return { by_status: { [status]: null } } as Filter;
}

function isAny(filter: Filter): boolean {
  return "by_status" in filter && "any" in filter.by_status;
}

/**
 * The draft does not say whether filters are ANDed or ORed. With exactly one, both agree; even none
 * would not do, since an OR of nothing matches nothing. Callers apply the rest themselves.
 */
export class Records<Item extends Listed, Wire = unknown> {
  /** How this canister is asked for all its records, once a reply has shown it. */
  #everything: Filter[] | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly kind: Kind<Wire, Item>,
  ) {}

  /** Stops with the canister's failure at a record that no reply can hold. */
  pages(filter: Filter, options: PageOptions): AsyncGenerator<Item, void, undefined> {
    return listAll({
      canisterId: this.connection.canisterId,
      method: this.kind.tuple.name,
      pageSize: toCount(options.pageSize ?? 100, "pageSize"),
      fetch: (prev, take) => this.#fetch(filter, prev, take, options),
      fetchUnfiltered: (take) => this.#fetch(statusFilter(), undefined, take, options),
      hasLeft: async ({ id, status }) =>
        "by_status" in filter && !isAny(filter) && (await this.get(id, options))?.status !== status,
    });
  }

  /**
   * Where large records stop the pages, this goes on by id and unfiltered. With `knownId`, the
   * highest id seen before, it does so whenever they cannot be completed.
   */
  async *list(
    filter: Filter,
    options: PageOptions,
    knownId?: bigint,
  ): AsyncGenerator<Item, void, undefined> {
    const seen = new Set<bigint>();
    let highest = knownId ?? 0n;
    const isUnseen = ({ id }: Item): boolean => {
      if (id > highest) highest = id;
      return !seen.has(id) && !!seen.add(id);
    };
    try {
      for await (const item of this.pages(filter, options)) if (isUnseen(item)) yield item;
    } catch (error) {
      let isExplained =
        isKitError(error, "LIST_INCOMPLETE") && (knownId !== undefined || !!error.cause);
      if (!isExplained && !isCanisterFailure(error)) throw error;
      const readFrom = this.#walker(options);
      for (let id = 0n; id <= highest + MAX_ID_GAP; id++) {
        if (seen.has(id)) continue;
        for (const item of await readFrom(id)) {
          isExplained ||= isUnread(item) || item.isUncertified === true;
          if (isUnseen(item)) yield item;
        }
      }
      if (!isExplained) throw error;
    }
  }

  /** Gives the record of an id, and those after it if a page turns out to hold them. */
  #walker(options: ReadOptions): (id: bigint) => Promise<Item[]> {
    const sizer = new PageSizer(100, isCanisterFailure);
    // The cursor of a page that holds `id`, if the oldest come first, and if the newest do.
    const guesses = [(id: bigint) => id - 1n, (id: bigint, take: bigint) => id + take];
    let isInRun = false;
    return async (id) => {
      const guess = isInRun && guesses[0];
      const page =
        guess &&
        (await ifAnswered(
          sizer.read((size) =>
            this.#fetch(statusFilter(), guess(id, BigInt(size)), BigInt(size), options),
          ),
        ));
      if (page && page.items.some((item) => item.id === id)) return page.items;
      const item = await this.get(id, options);
      if (page && item && !isUnread(item)) guesses.shift();
      isInRun = item !== undefined;
      return toOpt(item);
    };
  }

  async get(id: bigint, { certified, signal }: ReadOptions): Promise<Item | undefined> {
    const ask = (id: bigint, certified: boolean | undefined): Promise<Page<Item>> =>
      this.#fetch({ by_id: id }, undefined, 1n, { certified, signal });
    const attempt = (certified: boolean | undefined): Promise<Page<Item> | undefined> =>
      ifAnswered(ask(id, certified));
    // The record is at fault only if the canister can answer about another, and then fails again.
    const page =
      (await attempt(certified)) ?? (await ask(NAT64_MAX, certified), await attempt(certified));
    if (!page) {
      // A query's reply may be half as large again.
      const item = certified && (await attempt(false))?.items.find((item) => item.id === id);
      return item ? { ...item, isUncertified: true } : this.unread(id);
    }
    if (page.items.length === 0 || page.items[0]?.id === id) return page.items[0];
    // The canister ignores the filter.
    for await (const item of this.pages({ by_id: id }, { certified, signal })) {
      if (item.id === id) return item;
    }
    return undefined;
  }

  unread(id: bigint): Item {
    return this.kind.unread(id, this.connection.canisterId);
  }

  /** In a sibling listing by the draft's author, `any` alone gives nothing, and no filter gives all. */
  async #fetch(
    filter: Filter,
    prev: bigint | undefined,
    take: bigint,
    options: ReadOptions,
  ): Promise<Page<Item>> {
    const send = (filters: Filter[]): Promise<Page<Item>> =>
      this.#send(filters, prev, take, options);
    if (!isAny(filter)) return send([filter]);
    const page = await send(this.#everything ?? [filter]);
    if (page.items.length > 0) {
      this.#everything ??= [filter];
      return page;
    }
    if (this.#everything && prev !== undefined) return page;
    // An upgrade of the canister can change which of the two it understands.
    const other = this.#everything?.length === 0 ? [filter] : [];
    const second = await send(other).catch((error: unknown) => {
      // A canister may refuse an empty list of filters. A page that is too large is not a refusal.
      if (!isCanisterFailure(error) || isTooLarge(error)) throw error;
      return page;
    });
    if (second.items.length > 0) this.#everything = other;
    return second;
  }

  async #send(
    filters: Filter[],
    prev: bigint | undefined,
    take: bigint,
    options: ReadOptions,
  ): Promise<Page<Item>> {
    const { connection, kind } = this;
    const [tuple, twoResults] = [
      salvaging(kind.tuple, Number(take)),
      salvaging(kind.twoResults, Number(take)),
    ];
    const reply = await connection.readBytes(
      tuple,
      [toOpt(prev), [take], filters as never[]],
      options,
    );
    const [records, count] = decodeEither(connection, reply, tuple, twoResults);
    // All that an author can vary is optional in our types, so this is another interface.
    if (records.some(misfitOf)) {
      throw connection.unexpectedReply(tuple.name, "has a record in an unknown shape.");
    }
    const items = records.flat().map((wire) => kind.convert(wire, connection.canisterId));
    for (const item of items) weights.set(item, reply.length / items.length);
    return { items, count };
  }
}

export function commandsOf(connection: Connection): Records<Command> {
  const tuple = vetoService("icrc137_get_command_info");
  const twoResults = vetoService("commands_as_two_results", tuple.name);
  return new Records(connection, { tuple, twoResults, convert: toCommand, unread: unreadCommand });
}

export function stopsOf(connection: Connection): Records<EmergencyStop> {
  const tuple = vetoService("icrc137_get_emergency_stop_info");
  const twoResults = vetoService("stops_as_two_results", tuple.name);
  return new Records(connection, {
    tuple,
    twoResults,
    convert: toEmergencyStop,
    unread: unreadStop,
  });
}
