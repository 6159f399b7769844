import { SHA256 } from "@noble/hashes/sha2";

export const HASH_BYTES = 32;
const CHUNK_BYTES = 64;
const MAX_SHORT_SORT = 16;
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
  private readonly shortOrder = new Int32Array(MAX_SHORT_SORT);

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
    const paddedEnd = this.pad(end, end - start);
    this.restart();
    for (let at = start; at < paddedEnd; at += CHUNK_BYTES) this.process(this.words, at);
    this.writeDigest(start);
  }

  /**
   * Like `collapse`, for pairs of digests that count in bytewise order. A pair is exactly one chunk
   * of SHA-256, so they are fed in that order from where they lie.
   */
  collapseSortedPairs(start: number, count: number): void {
    const order =
      count > MAX_SHORT_SORT ? this.sortLong(start, count) : this.sortShort(start, count);
    const end = start + count * CHUNK_BYTES;
    this.pad(end, end - start);
    this.restart();
    for (let i = 0; i < count; i++) this.process(this.words, order[i] as number);
    this.process(this.words, end);
    this.writeDigest(start);
  }

  private sortShort(start: number, count: number): Int32Array {
    const order = this.shortOrder;
    for (let i = 0; i < count; i++) {
      const pair = start + i * CHUNK_BYTES;
      let place = i;
      for (; place > 0 && this.compare(order[place - 1] as number, pair) > 0; place--) {
        order[place] = order[place - 1] as number;
      }
      order[place] = pair;
    }
    return order;
  }

  private sortLong(start: number, count: number): Int32Array {
    const order = Int32Array.from({ length: count }, (_, i) => start + i * CHUNK_BYTES);
    return order.sort((left, right) => this.compare(left, right));
  }

  private compare(left: number, right: number): number {
    const { bytes } = this;
    for (let i = 0; i < CHUNK_BYTES; i++) {
      const difference = (bytes[left + i] as number) - (bytes[right + i] as number);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  /** Appends a one bit, zeros and the length in bits, and gives the end of the last chunk. */
  private pad(end: number, length: number): number {
    const { words } = this;
    const paddedEnd = end + 8 + CHUNK_BYTES - ((length + 8) % CHUNK_BYTES);
    words.setInt32(end, 0x80 << 24);
    for (let at = end + 4; at < paddedEnd - 8; at += 4) words.setInt32(at, 0);
    words.setInt32(paddedEnd - 8, length >>> 29);
    words.setInt32(paddedEnd - 4, length << 3);
    return paddedEnd;
  }

  private restart(): void {
    const { initialState } = this;
    this.A = initialState[0] as number;
    this.B = initialState[1] as number;
    this.C = initialState[2] as number;
    this.D = initialState[3] as number;
    this.E = initialState[4] as number;
    this.F = initialState[5] as number;
    this.G = initialState[6] as number;
    this.H = initialState[7] as number;
  }

  private writeDigest(at: number): void {
    const { words } = this;
    words.setInt32(at, this.A);
    words.setInt32(at + 4, this.B);
    words.setInt32(at + 8, this.C);
    words.setInt32(at + 12, this.D);
    words.setInt32(at + 16, this.E);
    words.setInt32(at + 20, this.F);
    words.setInt32(at + 24, this.G);
    words.setInt32(at + 28, this.H);
  }
}
