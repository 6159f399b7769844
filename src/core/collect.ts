import * as keysOf from "../generated/parameters/index.js";
import { mustBe, toCount } from "./input.js";
import { checkParameters } from "./parameters.js";

/** How many items `collect` will take of a list, for a list that sizes its pages by that. */
export const limits = /* @__PURE__ */ new WeakMap<object, number>();

/**
 * Gathers a list into an array, as `Array.fromAsync` does on newer runtimes. With `limit` it stops
 * there and fetches no more.
 *
 * @example
 * ```ts
 * const latest = await collect(nns.proposals(), { limit: 10 });
 * ```
 */
export async function collect<Item>(
  items: AsyncIterable<Item>,
  options: { limit?: number | undefined } = {},
): Promise<Item[]> {
  checkParameters(options, keysOf.collect);
  if (typeof items?.[Symbol.asyncIterator] !== "function") {
    throw mustBe("items", "an async iterable", items);
  }
  const limit = options.limit === undefined ? Infinity : toCount(options.limit, "limit", 0);
  const gathered: Item[] = [];
  if (limit === 0) return gathered;
  limits.set(items, limit);
  for await (const item of items) {
    if (gathered.push(item) >= limit) break;
  }
  return gathered;
}
