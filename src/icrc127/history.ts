import { invalidArgument } from "../core/errors/kit-error.js";
import { mustBe, toNat, type NatInput } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/icrc127.js";
import { asNat, blockTypeOf, fieldOf, type Block } from "../icrc3/value.js";
import { parseBountyBlock, type BountyBlockEvent } from "./blocks.js";
import type { BountyState } from "./types.js";

/** Parameters of {@link rebuildBountyHistory}. */
export interface RebuildBountyHistoryParameters {
  /** The canister's whole log, from block 0 upwards: `log.blocks()`, or an array of its blocks. */
  blocks: AsyncIterable<Pick<Block, "id" | "block">> | Iterable<Pick<Block, "id" | "block">>;
  /** The bounty's id. */
  bountyId: NatInput;
}

/** What a log tells of one bounty. */
export interface BountyHistory {
  /** The bounty's id. */
  bountyId: bigint;
  /**
   * As far as the log shows. It has no clock, so a bounty is `open` until its expiry is logged. It
   * has no block for a payout either: `claimed` means a valid claim with no failed payout after it.
   */
  state: BountyState;
  /** That claim, if the state is `claimed`. */
  winner:
    | {
        /** The claim's id. */
        claimId: bigint;
        /** Who submitted it, unless the submissions of several callers awaited a verdict. */
        caller: string | undefined;
      }
    | undefined;
  /** Its events, oldest first. */
  events: (BountyBlockEvent & {
    /** The event's block in the bounty canister's log. */
    blockIndex: bigint;
  })[];
}

/**
 * Rebuilds a bounty's history from the blocks of `icrc3_get_blocks`, also after the canister has
 * deleted the bounty. It gives `undefined` if the log has no such bounty.
 *
 * @example
 * ```ts
 * const log = BlockLog.create({ agent, canisterId: board.canisterId });
 * const history = await rebuildBountyHistory({ blocks: log.blocks(), bountyId: 1n });
 * ```
 */
export async function rebuildBountyHistory(
  parameters: RebuildBountyHistoryParameters,
): Promise<BountyHistory | undefined> {
  checkParameters(parameters, keysOf.rebuildBountyHistory);
  const bountyId = toNat(parameters.bountyId, "bountyId");
  const { blocks } = parameters;
  if (!(Symbol.asyncIterator in Object(blocks)) && !(Symbol.iterator in Object(blocks))) {
    throw mustBe("blocks", "a log's blocks", blocks);
  }
  const events: BountyHistory["events"] = [];
  let blockIndex = 0n;
  let nextBountyId = 0n;
  for await (const item of blocks) {
    if (item?.id !== blockIndex) {
      const why = "bounties are numbered by counting blocks, so give them all, in rising order.";
      throw invalidArgument("blocks", `lacks block ${blockIndex} in its place: ${why}`);
    }
    // By the raw fields, so that a block that cannot be parsed still counts, and still shows.
    const { block } = item;
    const about =
      blockTypeOf(block) === "127bounty"
        ? (asNat(fieldOf(block, "tx", "update_bounty_id")) ?? nextBountyId++)
        : asNat(fieldOf(block, "tx", "bounty_id"));
    if (about === bountyId) events.push({ ...parseBountyBlock(block), blockIndex });
    blockIndex++;
  }
  if (events.length === 0) return undefined;
  if (events.some(({ kind }) => kind === "expired")) {
    return { bountyId, state: "expired", winner: undefined, events };
  }
  const winner = winnerOf(events);
  return { bountyId, state: winner ? "claimed" : "open", winner, events };
}

/** A submission's block has no claim id, so a verdict is tied to it only where there is no doubt. */
function winnerOf(events: BountyBlockEvent[]): BountyHistory["winner"] {
  const validClaims: NonNullable<BountyHistory["winner"]>[] = [];
  const callers = new Set<string>();
  let waiting = 0;
  for (const event of events) {
    if (event.kind === "submitted") {
      callers.add(event.caller);
      waiting++;
    } else if (event.kind === "judged") {
      const caller = callers.size === 1 ? [...callers][0] : undefined;
      if (event.verdict === "valid") validClaims.push({ claimId: event.claimId, caller });
      waiting = Math.max(waiting - 1, 0);
      if (waiting === 0) callers.clear();
    } else if (event.kind === "payoutFailed") {
      const failed = validClaims.findIndex(({ claimId }) => claimId === event.claimId);
      if (failed >= 0) validClaims.splice(failed, 1);
    }
  }
  return validClaims.at(-1);
}
