// In a bundle for browsers this stands in for hash-blocks.ts, by `browser` in package.json.
import { HASH_BYTES } from "./digest-stack.js";
import { ValueHasher } from "./hash.js";
import type { Value } from "./value.js";

// A kept digest takes some 250 bytes, and a hostile reply can hold half a million short texts.
const MAX_KEPT_TEXTS = 256;

/** For the blocks of one reply, whose size the decoder has bounded, and whose keys repeat. */
class ReplyHasher extends ValueHasher {
  readonly #digests = new Map<unknown, Uint8Array>();
  override valuesLeft = Infinity;

  override text(text: unknown, at: number): void {
    const { stack } = this;
    const known = this.#digests.get(text);
    stack.reserve(at);
    if (known) return stack.bytes.set(known, at);
    super.text(text, at);
    if (this.#digests.size === MAX_KEPT_TEXTS) return;
    this.#digests.set(text, stack.bytes.slice(at, at + HASH_BYTES));
  }
}

export function hashBlocks(blocks: Value[]): (Uint8Array | undefined)[] {
  const hasher = new ReplyHasher();
  return blocks.map((block) => {
    try {
      hasher.value(block, 0, 0);
      return hasher.stack.bytes.slice(0, HASH_BYTES);
    } catch {
      return undefined;
    }
  });
}
