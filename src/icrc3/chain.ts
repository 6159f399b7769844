import { equalBytes } from "../core/bytes.js";
import { KitError } from "../core/errors/kit-error.js";
import { hashWithOverlongInts } from "./hash.js";
import type { Page, Span } from "./page-reader.js";
import type { Run } from "./run.js";
import { GET_BLOCKS } from "./service.js";
import type { UnverifiedBlock, VerifiedBlock } from "./types.js";
import { asBlob, asMap, fieldsOf } from "./value.js";

// An ascent within both limits is held in memory, and so read only once. docs/block-logs.md states
// them.
const MAX_HELD_BLOCKS = 16_000;
const MAX_HELD_BYTES = 4_194_304;

/** A place between two blocks: how many lie before it, and the hash of the last of those. */
export interface Anchor {
  length: number;
  /** Empty where `length` is 0. */
  hash: Uint8Array;
}

export function genesis(): Anchor {
  return { length: 0, hash: new Uint8Array() };
}

interface TiedPage extends Page<VerifiedBlock> {
  /** The hash of the block before the first, as in an {@link Anchor}. */
  parentHash: Uint8Array;
}

/** The block as a verified one, if `expected` is its hash. */
export function withHash(served: UnverifiedBlock, expected: Uint8Array): VerifiedBlock | undefined {
  const { id, block, hash } = served;
  if (equalBytes(hash, expected)) return { id, hash, block, verified: true };
  const overlong = hashWithOverlongInts(block);
  if (!equalBytes(overlong, expected)) return undefined;
  return { id, hash: overlong, block, verified: true, overlongInts: true };
}

function tie(run: Run, page: Page<UnverifiedBlock>, lastHash: Uint8Array): TiedPage {
  const blocks = new Array<VerifiedBlock>(page.blocks.length);
  let expected = lastHash;
  for (let i = blocks.length - 1; i >= 0; i--) {
    const served = page.blocks[i] as UnverifiedBlock;
    const block = withHash(served, expected);
    if (!block) throw broken(run, served.id, "does not have the hash that leads to the tip");
    blocks[i] = block;
    expected = parentHashOf(run, block);
  }
  return { blocks, bytes: page.bytes, parentHash: expected };
}

function parentHashOf(run: Run, { id, block }: VerifiedBlock): Uint8Array {
  // A Blob of a Map's inner hashes has the Map's hash, and would hide its `phash`.
  if (!asMap(block)) throw broken(run, id, "is not a Map");
  const [first, ...repeats] = fieldsOf(block, "phash");
  if (id === 0n) {
    if (first) throw broken(run, id, "has a parent, so it is not the first");
    return genesis().hash;
  }
  const hash = asBlob(first);
  if (hash?.length !== 32) throw broken(run, id, "has no `phash` of 32 bytes");
  // ORIGYN's Motoko NFT has `phash` twice. Entries can be reordered without changing the block's
  // hash, so if they differed, a node could choose the parent.
  if (!repeats.every((other) => equalBytes(asBlob(other) ?? genesis().hash, hash))) {
    throw broken(run, id, "names several parents");
  }
  // A copy: the caller gets the block before its parent is checked, and may change it.
  return hash.slice();
}

function broken({ connection: { canisterId } }: Run, id: bigint, problem: string): KitError {
  return new KitError(
    "BLOCK_CHAIN_BROKEN",
    `Block ${id} of ${canisterId} ${problem}. Try another host, and do not trust this block or any before it.`,
    { details: { id }, canisterId, method: GET_BLOCKS },
  );
}

/** The pages from `top` down to block `start`, each tied to `top` before it is given. */
export async function* descend(
  run: Run,
  top: Anchor,
  start: number,
  options: { mayStopEarly: boolean },
): AsyncGenerator<TiedPage, void, undefined> {
  let expected = top.hash;
  for await (const [page] of run.pages(run.spansDown({ start, end: top.length }), options)) {
    const tied = tie(run, page, expected);
    expected = tied.parentHash;
    run.advance(tied.blocks.length);
    yield tied;
  }
}

/** Checks every block from `top` down to `start`, and gives the hash that the chain has there. */
export async function walkDown(
  run: Run,
  top: Anchor,
  start: number,
  visit?: (page: Page<VerifiedBlock>) => void,
): Promise<Uint8Array> {
  let hash = top.hash;
  for await (const page of descend(run, top, start, { mayStopEarly: false })) {
    visit?.(page);
    hash = page.parentHash;
  }
  return hash;
}

/**
 * Gives blocks oldest first, though hashes only vouch for older blocks. It is shown the pages of a
 * walk down. If they are too many to hold, it notes one hash for each, reads them again on the way
 * up and ties each to its hash, so a canister that answers differently the second time is caught.
 */
export class Ascent {
  /** Newest first, as is `#held`. */
  readonly #noted: (Span & { lastHash: Uint8Array })[] = [];
  #held: VerifiedBlock[][] | undefined;
  #heldBytes = 0;

  constructor(
    private readonly run: Run,
    private readonly span: Span,
  ) {
    this.#held = span.end - span.start <= MAX_HELD_BLOCKS ? [] : undefined;
  }

  readonly visit = (page: Page<VerifiedBlock>): void => {
    const blocks = page.blocks.filter(({ id }) => id < this.span.end);
    const last = blocks.at(-1);
    if (!last) return;
    const end = Number(last.id) + 1;
    this.#noted.push({ start: end - blocks.length, end, lastHash: last.hash });
    this.#held?.push(blocks);
    if ((this.#heldBytes += page.bytes) > MAX_HELD_BYTES) this.#held = undefined;
  };

  async *pages(): AsyncGenerator<VerifiedBlock[], void, undefined> {
    for await (const blocks of this.#held?.reverse() ?? this.#readAgain()) {
      this.run.advance(blocks.length);
      yield blocks;
    }
  }

  async *#readAgain(): AsyncGenerator<VerifiedBlock[], void, undefined> {
    const { run } = this;
    for await (const [page, span] of run.pages(this.#noted.reverse(), { mayStopEarly: false })) {
      yield tie(run, page, span.lastHash).blocks;
    }
  }
}
