import { isOutage } from "../core/connection.js";
import type { KitError } from "../core/errors/kit-error.js";
import { toNat } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { poll, toPolling } from "../core/poll.js";
import * as keysOf from "../generated/parameters/icrc3.js";
import { openCheckpoint, toCheckpoint } from "./checkpoint.js";
import type { Tied } from "./format.js";
import { isNearest, type Log } from "./log.js";
import { ascend } from "./read-blocks.js";
import { isBeyondReportedLength } from "./retry.js";
import { Run } from "./run.js";
import type { BlockEvent, WatchBlocksParameters } from "./types.js";

const DEFAULT_POLL_INTERVAL_MS = 2000;

type Event<Content> = Tied<Content> & Pick<BlockEvent, "kind" | "cursor">;

export async function* watchBlocks<Content>(
  log: Log<Content>,
  parameters: WatchBlocksParameters,
): AsyncGenerator<Event<Content>, never, undefined> {
  checkParameters(parameters, keysOf.watch, log.connection);
  const { tips } = log;
  const { canisterId } = new Run(log, parameters).connection;
  const polling = toPolling(parameters, DEFAULT_POLL_INTERVAL_MS);
  const start = parameters.start === undefined ? undefined : toNat(parameters.start, "start");
  const wanted = { end: Infinity, isNearest: isNearest(parameters) };
  let position = openCheckpoint(canisterId, parameters.cursor, "cursor");

  const isPassing = (error: unknown): error is KitError =>
    isOutage(error) || isBeyondReportedLength(error);
  return yield* poll<Event<Content>>({ ...polling, isPassing }, async function* () {
    const run = new Run(log, parameters);
    const tip = await tips.locate(run, position);
    const { certifiedAtNs } = tip;
    const from = position?.length ?? Number(start ?? tip.length);
    for await (const blocks of ascend(run, tips, tip, { ...wanted, start: from }, position)) {
      for (const block of blocks) {
        position = { length: Number(block.id) + 1, hash: block.hash.slice(), certifiedAtNs };
        if (block.id < (start ?? 0n)) continue;
        yield { kind: "block", ...block, cursor: toCheckpoint(canisterId, position) };
      }
    }
    position = tip;
  });
}
