import { isOutage } from "../core/connection.js";
import type { KitError } from "../core/errors/kit-error.js";
import { toNat } from "../core/input.js";
import { checkParameters } from "../core/names.js";
import { poll, toPolling } from "../core/poll.js";
import { Ascent } from "./chain.js";
import { openCheckpoint, toCheckpoint } from "./checkpoint.js";
import { isBeyondReportedLength } from "./page-reader.js";
import { verifiedPages } from "./read-blocks.js";
import type { Run } from "./run.js";
import type { DatedAnchor, LocatedTip, Tips } from "./tip.js";
import type { BlockEvent, VerifiedBlock, WatchBlocksParameters } from "./types.js";

const DEFAULT_POLL_INTERVAL_MS = 2000;

export async function* watchBlocks(
  newRun: () => Run,
  tips: Tips,
  parameters: WatchBlocksParameters,
): AsyncGenerator<BlockEvent, never, undefined> {
  checkParameters(parameters, {
    cursor: "checkpoint",
    start: "startIndex",
    onProgress: "",
    onError: "",
  });
  const { canisterId } = newRun().connection;
  const polling = toPolling(parameters, DEFAULT_POLL_INTERVAL_MS);
  const start = parameters.start === undefined ? undefined : toNat(parameters.start, "start");
  let position = openCheckpoint(canisterId, parameters.cursor, "cursor");

  const isPassing = (error: unknown): error is KitError =>
    isOutage(error) || isBeyondReportedLength(error);
  return yield* poll<BlockEvent>({ ...polling, isPassing }, async function* () {
    const run = newRun();
    const tip = await tips.locate(run, position);
    const { certifiedAtNs } = tip;
    const wanted = { start: Number(start ?? tip.length), end: tip.length, isAscending: true };
    const pages = position
      ? pagesAfter(run, tips, tip, position)
      : verifiedPages(run, tips, tip, wanted);
    for await (const blocks of pages) {
      for (const block of blocks) {
        position = { length: Number(block.id) + 1, hash: block.hash.slice(), certifiedAtNs };
        if (block.id < (start ?? 0n)) continue;
        yield { kind: "block", ...block, cursor: toCheckpoint(canisterId, position) };
      }
    }
    position = tip;
  });
}

async function* pagesAfter(
  run: Run,
  tips: Tips,
  tip: LocatedTip,
  position: DatedAnchor,
): AsyncGenerator<VerifiedBlock[], void, undefined> {
  const ascent = new Ascent(run, { start: position.length, end: tip.length });
  run.expect(2 * Math.max(tip.length - position.length, 0));
  await tips.walkToCheckpoint(run, tip, position, ascent.visit);
  yield* ascent.pages();
}
