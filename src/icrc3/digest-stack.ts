import { SHA256 } from "@noble/hashes/sha2";

export const HASH_BYTES = 32;
const CHUNK_BYTES = 64;
const INITIAL_BYTES = 4096;
// What padding can add to a message.
const SLACK_BYTES = 2 * CHUNK_BYTES;

/**
 * A byte buffer in which a message is replaced by its SHA-256, so that a parent's message is
 * simply its children's digests, side by side. A block takes some twenty hashes of under a hundred
 * bytes, and for those the library's `sha256()` spends longer on allocating, checking and wiping
 * than on hashing. This drives the library's compression function directly.
 */
export class DigestStack extends SHA256 {
  bytes = new Uint8Array(INITIAL_BYTES);
  words = new DataView(this.bytes.buffer);
  private readonly initialState = Int32Array.from(this.get());

  /** Makes room for a message that ends at `end`. It may replace `bytes` and `words`. */
  reserve(end: number): void {
    if (end + SLACK_BYTES <= this.bytes.length) return;
    const larger = new Uint8Array(Math.max(end + SLACK_BYTES, 2 * this.bytes.length));
    larger.set(this.bytes);
    this.bytes = larger;
    this.words = new DataView(larger.buffer);
  }

  /** Hashes the reserved bytes from `start` to `end`, and leaves the digest at `start`. */
  collapse(start: number, end: number): void {
    const { words, initialState } = this;
    const length = end - start;
    const paddedEnd = end + 8 + CHUNK_BYTES - ((length + 8) % CHUNK_BYTES);
    words.setInt32(end, 0x80 << 24);
    for (let at = end + 4; at < paddedEnd - 8; at += 4) words.setInt32(at, 0);
    words.setInt32(paddedEnd - 8, length >>> 29);
    words.setInt32(paddedEnd - 4, length << 3);

    this.A = initialState[0] as number;
    this.B = initialState[1] as number;
    this.C = initialState[2] as number;
    this.D = initialState[3] as number;
    this.E = initialState[4] as number;
    this.F = initialState[5] as number;
    this.G = initialState[6] as number;
    this.H = initialState[7] as number;
    for (let at = start; at < paddedEnd; at += CHUNK_BYTES) this.process(words, at);
    words.setInt32(start, this.A);
    words.setInt32(start + 4, this.B);
    words.setInt32(start + 8, this.C);
    words.setInt32(start + 12, this.D);
    words.setInt32(start + 16, this.E);
    words.setInt32(start + 20, this.F);
    words.setInt32(start + 24, this.G);
    words.setInt32(start + 28, this.H);
  }

  /** Sorts `count` records of two digests each, from `start`, bytewise. */
  sortPairs(start: number, count: number): void {
    const { bytes, words } = this;
    const compare = (left: number, right: number): number => {
      for (let at = 0; at < CHUNK_BYTES; at += 4) {
        const difference = words.getUint32(left + at) - words.getUint32(right + at);
        if (difference !== 0) return difference;
      }
      return 0;
    };
    const order = Array.from({ length: count }, (_, i) => start + i * CHUNK_BYTES).sort(compare);
    const unsorted = bytes.slice(start, start + count * CHUNK_BYTES);
    order.forEach((from, i) => {
      const record = unsorted.subarray(from - start, from - start + CHUNK_BYTES);
      bytes.set(record, start + i * CHUNK_BYTES);
    });
  }
}
