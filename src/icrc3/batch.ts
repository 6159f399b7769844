import { HASH_BYTES } from "./digest-stack.js";
import { hashValue, TWO_TO_THE_63, writeShortNat } from "./hash.js";
import { CHUNK_BYTES, chunksFor } from "./sha256.js";
import { compileEngine, MEMORY_BYTES } from "./sha256-simd.js";
import type { Value } from "./value.js";

type Entry = [string, Value];

// A value beyond these, or one that the memory has no room for, goes to `hashValue`.
const MAX_DEPTH = 8;
const MAX_ITEMS = 30;
const MAX_BLOB_BYTES = MAX_ITEMS * CHUNK_BYTES;
/** No message has as many chunks, with its padding. */
const CHUNK_LIMIT = MAX_ITEMS + 2;
/** Leaves room for one message, and for the digests of its keys. */
const LAST_START = MEMORY_BYTES - 2 * CHUNK_LIMIT * CHUNK_BYTES;
const LAST_BLOCK_START = 0.75 * MEMORY_BYTES;

/**
 * Hashes many decoded blocks, faster than one by one. It first lays out the message of every value,
 * with gaps for the digests of its parts. Messages of one depth and size can then be hashed together.
 */
export class Batch {
  readonly #engine = compileEngine();
  readonly #bytes = new Uint8Array(this.#engine.memory);
  readonly #words = new Int32Array(this.#engine.memory);
  readonly #view = new DataView(this.#engine.memory);
  /** The engine's jobs, by depth and then by chunks. */
  readonly #queues: (number[] | undefined)[] = [];
  /** Where the digest of each key or other text is. They repeat from block to block. */
  readonly #texts = new Map<string, number>();
  /** For the Map at each depth: where the digests of its keys are, and their order. */
  readonly #keys: number[][] = [];
  readonly #ranks: number[][] = [];
  /** From here on the memory is zeros. */
  #top = 0;

  hashAll(blocks: Value[]): (Uint8Array | undefined)[] {
    const hashes: (Uint8Array | undefined)[] = [];
    while (hashes.length < blocks.length) {
      const places: (number | undefined)[] = [];
      for (let i = hashes.length; i < blocks.length && this.#top < LAST_BLOCK_START; i++) {
        const to = this.#take(HASH_BYTES);
        try {
          this.#lay(blocks[i] as Value, to, 0);
          places.push(to);
        } catch {
          places.push(undefined);
        }
      }
      // The deepest come first, since the others wait for their digests.
      while (this.#queues.length) {
        const jobs = this.#queues.pop();
        if (jobs) this.#engine.hash(jobs, this.#queues.length % CHUNK_LIMIT);
      }
      for (const at of places) {
        hashes.push(at === undefined ? at : this.#bytes.slice(at, at + HASH_BYTES));
      }
      this.#bytes.fill(0, 0, this.#top);
      this.#texts.clear();
      this.#top = 0;
    }
    return hashes;
  }

  #lay(value: Value, to: number, depth: number): void {
    const isLaid =
      this.#top <= LAST_START && depth <= MAX_DEPTH && this.#tryToLay(value, to, depth);
    if (!isLaid) this.#bytes.set(hashValue(value), to);
  }

  #tryToLay(value: Value, to: number, depth: number): boolean {
    if ("Nat" in value && value.Nat < TWO_TO_THE_63) {
      this.#queue(writeShortNat(this.#view, this.#top, value.Nat) - this.#top, to, depth);
    } else if ("Blob" in value && value.Blob.length <= MAX_BLOB_BYTES) {
      this.#bytes.set(value.Blob, this.#queue(value.Blob.length, to, depth));
    } else if ("Map" in value && value.Map.length <= MAX_ITEMS) {
      return this.#tryToLayMap(value.Map, to, depth);
    } else if ("Array" in value && value.Array.length <= MAX_ITEMS) {
      let at = this.#queue(value.Array.length * HASH_BYTES, to, depth);
      for (const item of value.Array) {
        this.#lay(item, at, depth + 1);
        at += HASH_BYTES;
      }
    } else if ("Text" in value) this.#copy(this.#digestOf(value.Text), to);
    else return false;
    return true;
  }

  /** Pairs go in the order of their digests, so the keys' must differ: the values' come later. */
  #tryToLayMap(entries: Entry[], to: number, depth: number): boolean {
    const { length } = entries;
    const keys = (this.#keys[depth] ??= []);
    const ranks = (this.#ranks[depth] ??= []);
    for (let i = 0; i < length; i++) {
      const key = (keys[i] = this.#digestOf((entries[i] as Entry)[0]));
      const first = this.#view.getUint32(key);
      ranks[i] = 0;
      for (let j = 0; j < i; j++) {
        const other = this.#view.getUint32(keys[j] as number);
        if (other === first) return false;
        (ranks[other < first ? i : j] as number)++;
      }
    }
    const at = this.#queue(length * CHUNK_BYTES, to, depth);
    for (let i = 0; i < length; i++) {
      const pair = at + (ranks[i] as number) * CHUNK_BYTES;
      this.#copy(keys[i] as number, pair);
      this.#lay((entries[i] as Entry)[1], pair + HASH_BYTES, depth + 1);
    }
    return true;
  }

  /** Makes room for a message, pads it, and gives its address. */
  #queue(length: number, to: number, depth: number): number {
    const chunks = chunksFor(length);
    const at = this.#take(chunks * CHUNK_BYTES);
    this.#bytes[at + length] = 0x80;
    this.#view.setInt32(this.#top - 4, 8 * length);
    (this.#queues[depth * CHUNK_LIMIT + chunks] ??= []).push(at, to);
    return at;
  }

  #digestOf(text: string): number {
    let at = this.#texts.get(text);
    if (at === undefined) {
      this.#bytes.set(hashValue({ Text: text }), (at = this.#take(HASH_BYTES)));
      this.#texts.set(text, at);
    }
    return at;
  }

  #take(length: number): number {
    return (this.#top += length) - length;
  }

  #copy(from: number, to: number): void {
    const words = this.#words;
    for (let i = 0; i < 8; i++) words[(to >> 2) + i] = words[(from >> 2) + i] as number;
  }
}
