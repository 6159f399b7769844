import { toCount } from "../core/input.js";
import { listIncomplete } from "../core/paging.js";
import { checkCallOptions } from "../core/transport/options.js";
import { throwIfAborted } from "../core/wait.js";
import type { NftListOptions } from "./parameters.js";
import { UNDECLARED_LIMIT, type Ledger } from "./traits.js";

const MAX_PAGE_SIZE = 10_000;

type Key = string | bigint;

/** A list that is paged by its last item, in an order that only the ledger knows. */
export interface Listing<Item> {
  method: string;
  keyOf: (item: Item) => Key;
  fetch: (after: Item | undefined, take: bigint) => Promise<Item[]>;
  /** Whether nothing is missing, although the ledger gave `length` items and will not move on. */
  isComplete: (page: { length: number; take: number; received: number }) => Promise<boolean>;
}

/**
 * Yields each item once, and ends only where the ledger has shown that no more follow.
 *
 * - A short page is no end: icrc7-mo cuts pages silently.
 * - An empty page alone is no end: icrc7-mo gives one after a token that has left the list. The
 *   page before is read again, and must still end in that item.
 * - A cursor that leads back to itself is being ignored, as by ORIGYN's Motoko NFT and by
 *   icrc37-mo's token approvals. Then one page has to hold everything.
 */
export async function* listAll<Item>(
  { connection, traits }: Ledger,
  listing: Listing<Item>,
  options: NftListOptions,
): AsyncGenerator<Item, void, undefined> {
  const { signal } = checkCallOptions(options);
  const pageSize = toCount(options.pageSize ?? MAX_PAGE_SIZE, "pageSize");
  const declared = await traits.count("maxPageSize", { signal });
  const largest = Math.min(declared || UNDECLARED_LIMIT, MAX_PAGE_SIZE);
  let sizer = traits.sizer(Math.min(pageSize, largest));
  let mayAskForMore = pageSize < largest;
  const fail = (error: unknown): Promise<never> => traits.failRead(error, listing.method, options);
  const seen = new Set<Key>();
  const cursors: Item[] = [];
  /** The length of the page after each cursor that was tried since the last new item. */
  const tried = new Map<Key, number>();

  for (;;) {
    const cursor = cursors.at(-1);
    const { page, take } = await sizer
      .read(async (take) => ({
        page: await listing.fetch(cursor, BigInt(take)),
        take,
      }))
      .catch(fail);
    if (cursor !== undefined) tried.set(listing.keyOf(cursor), page.length);
    for (const item of page) {
      const key = listing.keyOf(item);
      if (seen.has(key)) continue;
      seen.add(key);
      tried.clear();
      throwIfAborted(signal);
      yield item;
    }

    const last = page.at(-1);
    if (last === undefined) {
      if (cursors.pop() === undefined) return;
      continue;
    }
    const following = tried.get(listing.keyOf(last));
    if (following === undefined) {
      cursors.push(last);
      continue;
    }
    const received = seen.size;
    if (
      following === 0 ||
      (await listing.isComplete({ length: page.length, take, received }).catch(fail))
    ) {
      return;
    }
    if (!mayAskForMore) {
      const problem = `ignores its cursor, and its largest page may not hold the whole list: ${received} items were received. The collection's block log has the rest, if it keeps one.`;
      throw listIncomplete(connection, listing.method, problem, received);
    }
    [sizer, mayAskForMore] = [traits.sizer(largest), false];
    cursors.length = 0;
    tried.clear();
  }
}
