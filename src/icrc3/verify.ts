import { isKitError, type KitError } from "../core/errors/kit-error.js";
import { untilAborted } from "../core/wait.js";
import { genesis, type Anchor, type TiedPage } from "./chain.js";
import { openCheckpoint, openProgress, toCheckpoint, toProgress } from "./checkpoint.js";
import { toTip, type Log } from "./log.js";
import { Run } from "./run.js";
import type { BlockRunOptions, LogVerification, ResumableVerifyParameters } from "./types.js";

/** Another block's hash differs almost everywhere, so a near match is this hash with a damaged digit. */
function isNearly(hash: Uint8Array, saved: Uint8Array): boolean {
  return hash.filter((byte, index) => byte !== saved[index]).length <= 2;
}

/**
 * Walks from a fresh tip down to the checkpoint, or to block 0. A record of progress stands for the
 * blocks that an earlier walk has checked, once this one has reached the tip that it began at.
 */
export async function verifyLog(
  log: Log<unknown>,
  parameters: ResumableVerifyParameters,
): Promise<LogVerification> {
  const run = new Run(log, parameters as BlockRunOptions);
  // `visit` reports instead, with the record.
  run.onProgress = undefined;
  const { tips } = log;
  const { canisterId } = log.connection;
  const checkpoint = openCheckpoint(canisterId, parameters.checkpoint, "checkpoint");
  const base = checkpoint ?? { ...genesis(), certifiedAtNs: 0n };
  let saved = openProgress(canisterId, parameters.progress);
  // It is left over from the verification that made the checkpoint.
  if (saved && saved.unchecked.length < base.length) saved = undefined;
  // The record of a verification that came to its end must not excuse the next one from any block.
  const resumesAt = saved?.unchecked.length === base.length ? saved.tip : saved?.unchecked;

  let overlongIntBlocks = 0;
  let rewritten: KitError | undefined;
  const tip = await tips.locate(run, base);

  async function visit({ blocks, start, parentHash }: TiedPage<unknown>): Promise<void> {
    for (const { hash, overlongInts } of blocks) {
      if (overlongInts) overlongIntBlocks++;
      if (rewritten && saved && isNearly(hash, saved.tip.hash)) saved = rewritten = undefined;
    }
    const walked = saved ?? { tip, unchecked: { length: start, hash: parentHash } };
    const record = toProgress(canisterId, walked, run);
    await untilAborted(Promise.resolve(parameters.onProgress?.(record)), run.signal);
  }

  let top: Anchor = tip;
  const skipped = saved && resumesAt ? saved.tip.length - resumesAt.length : 0;
  run.total = Math.max(tip.length - base.length - skipped, 0);
  if (saved && resumesAt) {
    try {
      await tips.walkToCheckpoint(run, tip, saved.tip, visit);
      [top, saved] = [resumesAt, undefined];
    } catch (error) {
      if (!isKitError(error, "HISTORY_REWRITTEN")) throw error;
      // A walk that was cut short has not proven its ids: a node may have given the true blocks
      // under false ones. So history is rewritten only if the record's tip is nowhere in the log.
      rewritten = error;
      [run.done, run.total, overlongIntBlocks] = [0, tip.length - base.length, 0];
    }
  }
  try {
    await tips.walkToCheckpoint(run, tip, base, visit, top);
  } catch (error) {
    const isFirstLink =
      isKitError(error, "BLOCK_CHAIN_BROKEN") && error.details.id === BigInt(top.length - 1);
    if (top === tip || !isFirstLink) throw error;
    // Only the record vouches for this block, and a damaged record must not accuse an honest log.
    [run.done, run.total, overlongIntBlocks] = [0, tip.length - base.length, 0];
    await tips.walkToCheckpoint(run, tip, base, visit);
  }
  if (rewritten) throw rewritten;
  return {
    ...toTip(tip),
    checkedBlocks: run.done,
    overlongIntBlocks,
    checkpoint: toCheckpoint(canisterId, tip),
  };
}
