// SHA-256 (FIPS 180-4) of four messages at once, one in each lane of WebAssembly's 128-bit vectors.
// The module is assembled here, which is smaller than its bytes and can be read.
import { CHUNK_BYTES, primeRoots } from "./sha256.js";

export const MEMORY_BYTES = 262_144;

/** Hashes messages that lie in a memory of `MEMORY_BYTES`. */
export interface Engine {
  memory: ArrayBuffer;
  /** `jobs` has two addresses each: of a padded message of `chunks`, and for its digest. */
  hash(jobs: number[], chunks: number): void;
}

/** Instructions, in the order of a stack machine. */
type Code = number | Code[];

// The function's parameters: the addresses of four jobs, and their number of chunks.
const MESSAGE = 0;
const DIGEST = 1;
const CHUNKS = 8;
// Its vectors, named as in the standard.
const STATE = 9;
const WORKING = 17;
const SCHEDULE = 25;
const SUM = 41;

const I32 = 0x7f;
const V128 = 0x7b;
const SIMD = 0xfd;
const END = 0x0b;

const each = (count: number, code: (i: number) => Code): Code[] =>
  Array.from({ length: count }, (_, i) => code(i));
function flat(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else code.forEach((part) => flat(part, bytes));
  return bytes;
}
/** LEB128, signed. The format also takes it for an unsigned number. */
const int = (n: number): Code => (n >= -64 && n < 64 ? n & 127 : [(n & 127) | 128, int(n >> 7)]);
const sized = (...code: Code[]): Code => [int(flat(code).length), code];

const get = (local: number): Code => [0x20, local];
const set = (local: number, value: Code): Code => [value, 0x21, local];
const i32 = (n: number): Code => [0x41, int(n)];
const increase = (local: number, by: number): Code => set(local, [get(local), i32(by), 0x6a]);

const splat = (n: number): Code => [i32(n), SIMD, 0x11];
const add = (...terms: Code[]): Code => terms.reduce((sum, term) => [sum, term, SIMD, 0xae, 1]);
const xor = (...terms: Code[]): Code => terms.reduce((sum, term) => [sum, term, SIMD, 0x51]);
const select = (mask: Code, ifOne: Code, ifZero: Code): Code => [ifOne, ifZero, mask, SIMD, 0x52];
const shift = (x: Code, by: number): Code => [x, i32(by), SIMD, 0xad, 1];
const rotate = (x: Code, by: number): Code => xor(shift(x, by), [x, i32(32 - by), SIMD, 0xab, 1]);
/** SHA-256 is big-endian, and the memory little-endian. */
const swapBytes = (x: Code): Code => [x, SIMD, 0x0c, each(16, (i) => i ^ 3), SIMD, 0x0e];
/** Loads or stores one lane of a vector, as word `i` from that lane's address. */
const atLane = (opcode: number, address: number, i: number, vector: number, lane: number): Code => [
  get(address + 2 * lane),
  get(vector),
  SIMD,
  opcode,
  0,
  4 * i,
  lane,
];
const loadWord = (i: number, vector: number): Code => [
  each(4, (lane) => set(vector, atLane(0x56, MESSAGE, i, vector, lane))),
  swapBytes(get(vector)),
];
const storeWord = (i: number, value: Code): Code => [
  set(SUM, swapBytes(value)),
  each(4, (lane) => atLane(0x5a, DIGEST, i, SUM, lane)),
];
const mix = (x: Code, first: number, second: number, third: number, last = rotate): Code =>
  xor(rotate(x, first), rotate(x, second), last(x, third));

function round(constant: number, t: number): Code {
  // The working variables a to h change their names in each round, so that no value has to move.
  const place = (i: number): number => WORKING + ((i - t) & 7);
  const working = (i: number): Code => get(place(i));
  const word = SCHEDULE + (t & 15);
  const earlier = (by: number): Code => get(SCHEDULE + ((t - by) & 15));
  const small = [mix(earlier(15), 7, 18, 3, shift), mix(earlier(2), 17, 19, 10, shift)];
  const choice = select(working(4), working(5), working(6));
  const majority = select(xor(working(1), working(2)), working(0), working(1));
  return [
    set(word, t < 16 ? loadWord(t, word) : add(earlier(16), earlier(7), ...small)),
    set(SUM, add(working(7), splat(constant), get(word), choice, mix(working(4), 6, 11, 25))),
    set(place(3), add(working(3), get(SUM))),
    set(place(7), add(get(SUM), majority, mix(working(0), 2, 13, 22))),
  ];
}

function hashFour(): Code {
  const chunk = [
    each(8, (i) => set(WORKING + i, get(STATE + i))),
    Array.from(primeRoots(64, Math.cbrt), round),
    each(8, (i) => set(STATE + i, add(get(STATE + i), get(WORKING + i)))),
    each(4, (lane) => increase(MESSAGE + 2 * lane, CHUNK_BYTES)),
  ];
  return [
    Array.from(primeRoots(8, Math.sqrt), (initial, i) => set(STATE + i, splat(initial))),
    // A loop that starts again while chunks are left.
    [0x03, 0x40, chunk, increase(CHUNKS, -1), get(CHUNKS), 0x0d, 0, END],
    each(8, (i) => storeWord(i, get(STATE + i))),
  ];
}

/** Throws where WebAssembly or its vectors are missing or forbidden. */
export function compileEngine(): Engine {
  const bytes = flat([
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    // The sections: a type, a function of it, a memory, those two as "h" and "m", and the code.
    [1, sized(1, 0x60, sized(Array<Code>(STATE).fill(I32)), 0)],
    [3, sized(1, 0)],
    [5, sized(1, 0, MEMORY_BYTES / 65_536)],
    [7, sized(2, sized(0x68), 0, 0, sized(0x6d), 2, 0)],
    [10, sized(1, sized(1, SUM + 1 - STATE, V128, hashFour(), END))],
  ]);
  const { h, m } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(bytes))).exports;
  const run = h as (...parameters: unknown[]) => void;
  return {
    memory: (m as WebAssembly.Memory).buffer,
    hash(jobs, chunks) {
      // A lane that is left over repeats a job.
      const at = (i: number): unknown => jobs[i] ?? jobs[i % 2];
      for (let i = 0; i < jobs.length; i += 8) {
        // prettier-ignore
        run(at(i), at(i + 1), at(i + 2), at(i + 3), at(i + 4), at(i + 5), at(i + 6), at(i + 7), chunks);
      }
    },
  };
}
