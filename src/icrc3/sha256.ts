export const CHUNK_BYTES = 64;

/** A message is padded with a one bit, zeros and its length in bits, up to the end of a chunk. */
export function chunksFor(length: number): number {
  return ((length + 8) >>> 6) + 1;
}

/** Hashes the padded message from `start` to `end`, and leaves the digest at `start`. */
type ChunkHasher = (words: DataView, start: number, end: number, order?: number[]) => void;

/**
 * SHA-256 (FIPS 180-4) in place. The first chunks lie at the offsets in `order`. A block takes
 * some twenty hashes of a chunk or two, on which the library's spends longer allocating, checking
 * and wiping than hashing; its compression function alone takes a quarter longer than this.
 */
export const hashChunks = /* @__PURE__ */ makeChunkHasher();

/** The first 32 bits of the fractions of the first primes' roots. */
export function primeRoots(count: number, root: (prime: number) => number): Int32Array {
  const fractions = new Int32Array(count);
  for (let number = 2, primes = 0; primes < count; number++) {
    let divisor = 2;
    while (number % divisor) divisor++;
    if (divisor === number) fractions[primes++] = root(number) * 2 ** 32;
  }
  return fractions;
}

// The arrays are constants of a closure, which engines compile in. At the top of a module, bundlers
// turn them into variables.
function makeChunkHasher(): ChunkHasher {
  const initial = primeRoots(8, Math.sqrt);
  const state = new Int32Array(8) as Int32Array & Record<0 | 1 | 2 | 3 | 4 | 5 | 6 | 7, number>;
  const constants = primeRoots(64, Math.cbrt);
  const schedule = new Int32Array(64);

  // prettier-ignore
  const compress = (words: DataView, at: number): void => {
    let a = state[0], b = state[1], c = state[2], d = state[3];
    let e = state[4], f = state[5], g = state[6], h = state[7];
    for (let i = 0; i < 64; i++) {
      let word;
      if (i < 16) word = words.getInt32(at + 4 * i);
      else {
        // The masks change no index. They spare the engine its checks of bounds.
        const x = schedule[(i - 15) & 63] as number, y = schedule[(i - 2) & 63] as number;
        word = ((x >>> 7 | x << 25) ^ (x >>> 18 | x << 14) ^ x >>> 3) +
          ((y >>> 17 | y << 15) ^ (y >>> 19 | y << 13) ^ y >>> 10) +
          (schedule[(i - 7) & 63] as number) + (schedule[(i - 16) & 63] as number) | 0;
      }
      schedule[i] = word;
      const sum = h + ((e >>> 6 | e << 26) ^ (e >>> 11 | e << 21) ^ (e >>> 25 | e << 7)) +
        (g ^ e & (f ^ g)) + (constants[i] as number) + word | 0;
      h = g; g = f; f = e; e = d + sum | 0; d = c; c = b; b = a;
      a = sum + ((b >>> 2 | b << 30) ^ (b >>> 13 | b << 19) ^ (b >>> 22 | b << 10)) +
        (b & c | d & (b | c)) | 0;
    }
    state[0] += a; state[1] += b; state[2] += c; state[3] += d;
    state[4] += e; state[5] += f; state[6] += g; state[7] += h;
  };

  return (words, start, end, order) => {
    for (let i = 0; i < 8; i++) state[i] = initial[i] as number;
    for (let i = 0, at = start; at < end; at += CHUNK_BYTES) compress(words, order?.[i++] ?? at);
    for (let i = 0; i < 8; i++) words.setInt32(start + 4 * i, state[i] as number);
  };
}
