import { CHUNK_BYTES, chunksFor, hashChunks } from "./sha256.js";

export const HASH_BYTES = 32;
const MAX_SHORT_SORT = 16;
const INITIAL_BYTES = 4096;
// What padding can add to a message.
const SLACK_BYTES = 2 * CHUNK_BYTES;

/**
 * A byte buffer in which a message is replaced by its SHA-256, so that a parent's message is
 * simply its children's digests, side by side.
 */
export class DigestStack {
  bytes = new Uint8Array(INITIAL_BYTES);
  words = new DataView(this.bytes.buffer);

  /** Makes room for a message that ends at `end`. It may replace `bytes` and `words`. */
  reserve(end: number): void {
    if (end + SLACK_BYTES <= this.bytes.length) return;
    const larger = new Uint8Array(Math.max(end + SLACK_BYTES, 2 * this.bytes.length));
    larger.set(this.bytes);
    this.bytes = larger;
    this.words = new DataView(larger.buffer);
  }

  /**
   * Hashes the reserved bytes from `start` to `end`, and leaves the digest at `start`. `order` gives
   * the offsets of their chunks, if those are not to be taken as they lie.
   */
  collapse(start: number, end: number, order?: number[]): void {
    const { words } = this;
    const length = end - start;
    const paddedEnd = start + chunksFor(length) * CHUNK_BYTES;
    words.setInt32(end, 0x80 << 24);
    for (let at = end + 4; at < paddedEnd - 8; at += 4) words.setInt32(at, 0);
    words.setInt32(paddedEnd - 8, length >>> 29);
    words.setInt32(paddedEnd - 4, length << 3);
    hashChunks(words, start, paddedEnd, order);
  }

  /** The offsets of pairs of digests, in bytewise order. A pair is exactly one chunk of SHA-256. */
  sortPairs(start: number, count: number): number[] {
    const order = new Array<number>(count);
    // A few pairs are sorted as they are put in. For many, that would take quadratic time.
    const isShort = count <= MAX_SHORT_SORT;
    for (let i = 0; i < count; i++) {
      const pair = start + i * CHUNK_BYTES;
      let place = i;
      while (isShort && place > 0 && this.#compare(order[place - 1] as number, pair) > 0) {
        order[place] = order[--place] as number;
      }
      order[place] = pair;
    }
    return isShort ? order : order.sort((left, right) => this.#compare(left, right));
  }

  #compare(left: number, right: number): number {
    const { bytes } = this;
    for (let i = 0; i < CHUNK_BYTES; i++) {
      const difference = (bytes[left + i] as number) - (bytes[right + i] as number);
      if (difference) return difference;
    }
    return 0;
  }
}
