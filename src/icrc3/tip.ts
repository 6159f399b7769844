import { equalBytes } from "../core/bytes.js";
import { isOutage } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { throwIfAborted } from "../core/wait.js";
import { genesis, walkDown, withHash, type Anchor } from "./chain.js";
import { isBeyondReportedLength } from "./page-reader.js";
import type { Run } from "./run.js";
import { readCertifiedTip, tipError } from "./tip-certificate.js";

// Up to here, reading every block takes less time than one call through consensus.
const MAX_SHORT_WALK = 2000;

/** An anchor that the network vouched for at some time. */
export interface DatedAnchor extends Anchor {
  certifiedAtNs: bigint;
}

/** A certified hash, with the length at which the log served a block of that hash. */
export interface LocatedTip extends DatedAnchor {
  /**
   * If the certified index has two readings, a node can serve the true blocks under the ids of the
   * wrong one. Then `length` is only its claim, until `Tips.proveLength` or a walk down to a known
   * anchor has borne it out.
   */
  isLengthProven: boolean;
}

/** Finds the tips of one log. */
export class Tips {
  #lastProven = genesis();

  /** If the tip is still `known`, no block is read. */
  async locate(run: Run, known: Anchor = genesis()): Promise<LocatedTip> {
    const { hash, readings, certifiedAtNs } = await readCertifiedTip(run);
    if (readings.length === 0) return { ...genesis(), certifiedAtNs, isLengthProven: true };
    if (equalBytes(hash, known.hash) && readings.includes(known.length - 1)) {
      return { length: known.length, hash, certifiedAtNs, isLengthProven: true };
    }
    for (const index of readings) {
      const tip = { length: index + 1, hash, certifiedAtNs, isLengthProven: readings.length === 1 };
      try {
        if (await endsIn(run, tip, false)) return tip;
      } catch (error) {
        // A log must reach the smaller reading. It need not reach the larger.
        if (index === readings[0] || !isBeyondReportedLength(error)) throw error;
      }
    }
    const ids = readings.join(" or ");
    throw tipError(run, "TIP_BLOCK_MISMATCH", `its certified hash is not that of block ${ids}`);
  }

  async proveLength(run: Run, tip: LocatedTip): Promise<void> {
    if (tip.isLengthProven) return;
    const last = this.#lastProven;
    const distance = tip.length - last.length;
    const isNear = distance >= 0 && distance <= MAX_SHORT_WALK;
    const isProven =
      (isNear && (await leadsTo(run, tip, last))) || (await isConfirmedByConsensus(run, tip));
    if (!isProven) await leadsTo(run, tip, genesis());
    this.#lastProven = { length: tip.length, hash: tip.hash.slice() };
  }

  /**
   * Checks the blocks between a checkpoint and the tip, and that they continue from the checkpoint,
   * which proves their ids too.
   */
  async walkToCheckpoint(
    run: Run,
    tip: LocatedTip,
    checkpoint: DatedAnchor,
    visit: Parameters<typeof walkDown>[3],
  ): Promise<void> {
    const { canisterId } = run.connection;
    const { length, certifiedAtNs } = tip;
    if (length >= checkpoint.length) {
      if (equalBytes(await walkDown(run, tip, checkpoint.length, visit), checkpoint.hash)) return;
    } else if (certifiedAtNs < checkpoint.certifiedAtNs) {
      throw new KitError(
        "CERTIFICATE_STALE",
        `The node's certificate for ${canisterId} is older than the checkpoint. Try again.`,
        { details: { certifiedAtNs, nowNs: checkpoint.certifiedAtNs }, canisterId },
      );
    }
    // One node's false ids must not make anyone throw their data away.
    await this.proveLength(run, tip);
    throw new KitError(
      "HISTORY_REWRITTEN",
      `The log of ${canisterId}, now ${length} blocks long, no longer begins with the ${checkpoint.length} blocks of the checkpoint. Discard what you derived from them, and start afresh.`,
      {
        details: { checkpointLength: BigInt(checkpoint.length), length: BigInt(length) },
        canisterId,
      },
    );
  }
}

async function endsIn(run: Run, { length, hash }: Anchor, certified: boolean): Promise<boolean> {
  const span = { start: length - 1, end: length };
  const { blocks } = await run.reader.read(span, { signal: run.signal, certified });
  return blocks.some((block) => withHash(block, hash));
}

async function leadsTo(run: Run, tip: Anchor, anchor: Anchor): Promise<boolean> {
  run.expect(tip.length - anchor.length);
  return equalBytes(await walkDown(run, tip, anchor.length), anchor.hash);
}

/** False if the canister or the host takes no certified reads. */
async function isConfirmedByConsensus(run: Run, tip: Anchor): Promise<boolean> {
  try {
    if (await endsIn(run, tip, true)) return true;
  } catch (error) {
    throwIfAborted(run.signal);
    if (isOutage(error)) throw error;
    if (!isKitError(error, "BLOCK_MISSING")) return false;
  }
  const problem = `a node gave its last block the id ${tip.length - 1}, and the subnet does not`;
  throw tipError(run, "TIP_BLOCK_MISMATCH", problem);
}
