import { isCanisterFailure, listIncomplete, PageSizer } from "../core/paging.js";

export interface Page<Item> {
  items: Item[];
  /** The number of matches, of all records, or of the items in this page: the draft does not say. */
  count: bigint;
}

export interface Pager<Item> {
  canisterId: string;
  method: string;
  pageSize: number;
  fetch(prev: bigint | undefined, take: bigint): Promise<Page<Item>>;
  /** The first page without the filter. */
  fetchUnfiltered(take: bigint): Promise<Page<Item>>;
  /** Whether a record has stopped matching the filter since it was listed. */
  hasLeft(item: Item): Promise<boolean>;
}

/** Asked of a canister that ignores the cursor. */
const EVERYTHING = 1_000_000;

/**
 * Yields each record once. In a sibling listing by the draft's author, the page after a record that
 * no longer matches the filter is empty. That is not the end of the list, so the list starts again.
 */
export async function* listAll<Item extends { id: bigint }>(
  pager: Pager<Item>,
): AsyncGenerator<Item, void, undefined> {
  const yielded = new Set<bigint>();
  for (let before = -1; yielded.size > before;) {
    before = yielded.size;
    if ((yield* listFromStart(pager, yielded)) !== "cursorLost") return;
  }
  const problem = "changes faster than it can be listed. Try again.";
  throw listIncomplete(pager, pager.method, problem, yielded.size);
}

/**
 * Yields each record that is not in `yielded`, whether `prev` is an id (exclusive or inclusive), an
 * offset, or ignored. It pages by id. Only if the count then fails to confirm the end does it try the
 * other meanings.
 */
async function* listFromStart<Item extends { id: bigint }>(
  pager: Pager<Item>,
  yielded: Set<bigint>,
): AsyncGenerator<Item, "cursorLost" | void, undefined> {
  const seen = new Set<bigint>();
  // A command holds its arguments, which can be a whole Wasm module, or too much work to list.
  let sizer = new PageSizer(pager.pageSize, isCanisterFailure);
  const fetch = (prev: bigint | undefined): Promise<Page<Item> & { take: number }> =>
    sizer.read(async (take) => ({ ...(await pager.fetch(prev, BigInt(take))), take }));

  const hasNews = ({ items }: Page<Item>): boolean => items.some(({ id }) => !seen.has(id));

  function* unseen({ items }: Page<Item>): Generator<Item> {
    for (const item of items) {
      seen.add(item.id);
      if (yielded.has(item.id)) continue;
      yielded.add(item.id);
      yield item;
    }
  }

  const first = await fetch(undefined);
  let page = first;
  for (let last = page.items.at(-1); last; last = page.items.at(-1)) {
    const before = seen.size;
    yield* unseen(page);
    if (seen.size === before) break;
    // A canister may cap its pages, so a short page does not prove that the list has ended. The list
    // is taken as ended only if a larger page was asked for, one record came, and the count shows no
    // more.
    const mayGoOn = page.items.length >= Math.min(page.take, 2) || page.count > seen.size;
    page = await fetch(last.id);
    if (page.items.length === 0 && mayGoOn && (await pager.hasLeft(last))) return "cursorLost";
    // Only an inclusive cursor, or an ignored one, gives a page that ends at the cursor again.
    if (page.items.at(-1)?.id !== last.id) continue;
    page = await fetch(last.id + 1n);
    if (page.items.length === 0 || hasNews(page) || last.id === 0n) continue;
    // That led backwards, so the list may be newest first.
    const older = await fetch(last.id - 1n);
    if (hasNews(older)) page = older;
  }
  const isStuck = page.items.length > 0 && page.items[0]?.id === first.items[0]?.id;
  const isCountReached = page.count === BigInt(seen.size);
  if (seen.size === 0 || (isCountReached && !(isStuck && first.items.length >= first.take))) return;

  const starts = new Set([first.items[0]?.id]);
  for (let offset = first.items.length; ; offset += page.items.length) {
    page = await fetch(BigInt(offset));
    const start = page.items[0]?.id;
    if (start === undefined || starts.has(start)) break;
    starts.add(start);
    yield* unseen(page);
  }
  // A cursor that moved the page, in either pass, is not ignored.
  if (!isStuck || starts.size > 1 || page.items.length === 0) return;

  let failure: unknown;
  sizer = new PageSizer(EVERYTHING, (error) => isCanisterFailure((failure = error)));
  page = await fetch(undefined);
  yield* unseen(page);
  const { length } = page.items;
  const isCutByUs = page.take === length;
  if (!isCutByUs && page.count <= seen.size) return;
  // The count may be of all records. If a reply can be longer than ours, then ours was not capped.
  if (page.take > length && (await pager.fetchUnfiltered(BigInt(length + 1))).items.length > length)
    return;
  const problem = `ignores the cursor, and gave ${seen.size} of ${page.count} records. Narrow the list with a filter.`;
  throw Object.assign(listIncomplete(pager, pager.method, problem, seen.size), { cause: failure });
}
