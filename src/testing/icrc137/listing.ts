import type { Variant } from "./variant.js";

function isLoneAny([first, ...others]: object[]): boolean {
  const status = (first as { by_status?: object } | undefined)?.by_status;
  return others.length === 0 && status !== undefined && "any" in status;
}

/** One page of records, as this variant reads filters and the cursor. */
export function pageOf<Item extends { id: bigint }, Filter extends object>(
  all: Item[],
  [[prev], [take], filters]: [[] | [bigint], [] | [bigint], Filter[]],
  matches: (item: Item, filter: Filter) => boolean,
  variant: Variant,
): [Item[], bigint] {
  const combine = variant.filters === "and" ? "every" : "some";
  const found = all.filter((item) => filters[combine]((filter) => matches(item, filter)));
  if (variant.loneAny === "nothing" && isLoneAny(filters)) return [[], 0n];
  const isCursorLost =
    variant.cursorMustMatch && prev !== undefined && !found.some(({ id }) => id === prev);
  const direction = variant.order === "oldestFirst" ? 1n : -1n;
  if (direction < 0n) found.reverse();
  const rest = found.filter(({ id }, index) => {
    if (isCursorLost) return false;
    if (prev === undefined || variant.cursor === "ignored") return true;
    if (variant.cursor === "offset") return index >= prev;
    return (id - prev) * direction >= (variant.cursor === "inclusiveId" ? 0n : 1n);
  });
  const page = rest.slice(0, Math.min(Number(take ?? Infinity), variant.maxPageSize));
  return [page, BigInt({ matches: found, all, page }[variant.count].length)];
}
