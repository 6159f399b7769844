import { Ascent, descend, walkDown } from "./chain.js";
import { readLength, type Span } from "./page-reader.js";
import type { Run } from "./run.js";
import type { LocatedTip, Tips } from "./tip.js";
import type { UnverifiedBlock, VerifiedBlock } from "./types.js";

/** The blocks that a caller asked for. `end` may lie beyond the log. */
export interface Wanted extends Span {
  isAscending: boolean;
}

/** Pages of blocks, all in the wanted order. */
type Pages<Item> = AsyncGenerator<Item[], void, undefined>;

export async function* unverifiedPages(run: Run, wanted: Wanted): Pages<UnverifiedBlock> {
  const { signal, certified } = run;
  const length = Number(await readLength(run.connection, { signal, certified }));
  const span = { start: wanted.start, end: Math.min(wanted.end, length) };
  run.expect(span.end - span.start);
  const spans = wanted.isAscending ? run.spansUp(span) : run.spansDown(span);
  for await (const [{ blocks }] of run.pages(spans, { mayStopEarly: true })) {
    run.advance(blocks.length);
    yield wanted.isAscending ? blocks : blocks.reverse();
  }
}

export async function* verifiedPages(
  run: Run,
  tips: Tips,
  tip: LocatedTip,
  wanted: Wanted,
): Pages<VerifiedBlock> {
  const { start, isAscending } = wanted;
  const end = Math.min(wanted.end, tip.length);
  run.expect(start < end ? tip.length - start + (isAscending ? end - start : 0) : 0);
  // A walk that reaches block 0 before any block is given proves the ids by itself. Even an empty
  // result rests on the length.
  if (!isAscending || start > 0) await tips.proveLength(run, tip);
  if (start >= end) return;
  if (isAscending) {
    const ascent = new Ascent(run, { start, end });
    await walkDown(run, tip, start, ascent.visit);
    return yield* ascent.pages();
  }
  for await (const { blocks } of descend(run, tip, start, { mayStopEarly: end === tip.length })) {
    yield blocks.filter(({ id }) => id < end).reverse();
  }
}
