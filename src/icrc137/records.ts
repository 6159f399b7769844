// Reads commands or stops so that no record, however its author made it, hides another.
import { salvaging } from "../core/candid/salvage.js";
import { misfitOf } from "../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import { isKitError } from "../core/errors/kit-error.js";
import { NAT64_MAX, toCount, toOpt } from "../core/input.js";
import { isCanisterFailure } from "../core/paging.js";
import { decodeEither, type Method } from "../core/service.js";
import type { CommandFilter, StopFilter } from "../generated/icrc137.js";
import { isUnread, toCommand, toEmergencyStop, unreadCommand, unreadStop } from "./from-wire.js";
import { listAll, type Page } from "./paging.js";
import { vetoService } from "./service.js";
import type { Command, EmergencyStop, ReadingFlaws } from "./types.js";

export type Filter = CommandFilter | StopFilter;
export type Listed = { id: bigint } & ReadingFlaws;
type PageOptions = ReadOptions & { pageSize?: number | undefined };
type ListMethod<Wire> = Method<[[] | [bigint], [] | [bigint], never[]], [([] | [Wire])[], bigint]>;

interface Kind<Wire, Item> {
  tuple: ListMethod<Wire>;
  twoResults: ListMethod<Wire>;
  convert(wire: Wire, vetoCanisterId: string): Item;
  unread(id: bigint, vetoCanisterId: string): Item;
}

// docs/veto.md states the first.
const MAX_ID_GAP = 16n;
const IDS_AT_ONCE = 8;

export function statusFilter(status = "any"): Filter {
  return { by_status: { [status]: null } } as Filter;
}

/**
 * The draft does not say whether filters are ANDed or ORed. With exactly one, both agree; even none
 * would not do, since an OR of nothing matches nothing. Callers apply the rest themselves.
 */
export class Records<Item extends Listed, Wire = unknown> {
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
    const note = ({ id }: Item): void => {
      seen.add(id);
      if (id > highest) highest = id;
    };
    try {
      for await (const item of this.pages(filter, options)) yield (note(item), item);
    } catch (error) {
      let isExplained =
        isKitError(error, "LIST_INCOMPLETE") && (knownId !== undefined || !!error.cause);
      if (!isExplained && !isCanisterFailure(error)) throw error;
      for (let next = 0n; next <= highest + MAX_ID_GAP;) {
        const ids = Array.from({ length: IDS_AT_ONCE }, () => next++).filter((id) => !seen.has(id));
        for (const item of await Promise.all(ids.map((id) => this.get(id, options)))) {
          if (!item) continue;
          isExplained ||= isUnread(item) || item.isUncertified === true;
          yield (note(item), item);
        }
      }
      if (!isExplained) throw error;
    }
  }

  async get(id: bigint, { certified, signal }: ReadOptions): Promise<Item | undefined> {
    const ask = (id: bigint, certified: boolean | undefined): Promise<Page<Item>> =>
      this.#fetch({ by_id: id }, undefined, 1n, { certified, signal });
    const attempt = (certified: boolean | undefined): Promise<Page<Item> | undefined> =>
      ask(id, certified).catch((error: unknown) => {
        if (!isCanisterFailure(error)) throw error;
        return undefined;
      });
    // The record is at fault only if the canister can answer about another, and then fails again.
    const page =
      (await attempt(certified)) ?? (await ask(NAT64_MAX, certified), await attempt(certified));
    if (!page) {
      // A query's reply may be half as large again.
      const item = certified && (await attempt(false))?.items.find((item) => item.id === id);
      return item
        ? { ...item, isUncertified: true }
        : this.kind.unread(id, this.connection.canisterId);
    }
    if (page.items.length === 0 || page.items[0]?.id === id) return page.items[0];
    // The canister ignores the filter.
    for await (const item of this.pages({ by_id: id }, { certified, signal })) {
      if (item.id === id) return item;
    }
    return undefined;
  }

  async #fetch(
    filter: Filter,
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
      [toOpt(prev), [take], [filter as never]],
      options,
    );
    const [records, count] = decodeEither(connection, reply, tuple, twoResults);
    // All that an author can vary is optional in our types, so this is another interface.
    if (records.some(misfitOf)) {
      throw connection.unexpectedReply(tuple.name, "has a record in an unknown shape.");
    }
    return {
      items: records.flatMap((record) =>
        record.map((wire) => kind.convert(wire, connection.canisterId)),
      ),
      count,
    };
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
