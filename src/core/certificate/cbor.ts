import { Cbor } from "@dfinity/agent";
import { KitError } from "../errors/kit-error.js";

const MAX_BYTES = 4 * 1024 * 1024;
// The IC keeps its trees within 128 levels.
const MAX_DEPTH = 512;
const MAX_ITEMS = 100_000;

export function malformed(problem: string, cause?: unknown): KitError<"CERTIFICATE_MALFORMED"> {
  const message = `A certificate cannot be read: ${problem}. Do not trust this reply.`;
  return new KitError("CERTIFICATE_MALFORMED", message, { details: {}, cause });
}

/** Decodes untrusted CBOR within the limits above. */
export function decodeCbor(bytes: Uint8Array): unknown {
  if (bytes.length > MAX_BYTES) throw malformed(`it is larger than ${MAX_BYTES} bytes`);
  checkDeclaredSizes(bytes);
  try {
    return Cbor.decode(new Uint8Array(bytes));
  } catch (cause) {
    throw malformed("it is not CBOR", cause);
  }
}

// The library allocates each array at its declared length before it reads an element, so a few
// hostile bytes could claim gigabytes. Walking the heads first proves that the elements exist.
function checkDeclaredSizes(bytes: Uint8Array): void {
  const BREAK = 0xff;
  let at = 0;
  let items = 0;
  const next = (): number => {
    const byte = bytes[at++];
    if (byte === undefined) throw malformed("its CBOR ends early");
    return byte;
  };
  const walk = (depth: number): void => {
    if (depth > MAX_DEPTH) throw malformed(`it nests deeper than ${MAX_DEPTH} levels`);
    if (++items > MAX_ITEMS) throw malformed(`it has more than ${MAX_ITEMS} items`);
    const head = next();
    const [major, info] = [head >> 5, head & 31];
    const isContainer = major === 4 || major === 5;
    if (info === 31 && isContainer) {
      while (bytes[at] !== BREAK) walkEntry(major, depth);
      at++;
      return;
    }
    if (info > 27 || (info > 23 && major === 7)) throw malformed("it is not the CBOR of the IC");
    let size = info < 24 ? info : 0;
    for (let i = 0; info >= 24 && i < 1 << (info - 24); i++) size = size * 256 + next();
    if (major === 2 || major === 3) at += size;
    else if (major === 6) walk(depth + 1);
    else if (isContainer) for (let i = 0; i < size; i++) walkEntry(major, depth);
  };
  const walkEntry = (major: number, depth: number): void => {
    if (major === 5) {
      if ((bytes[at] ?? 0) >> 5 !== 3) throw malformed("a key of its CBOR is not text");
      walk(depth + 1);
    }
    walk(depth + 1);
  };
  walk(0);
  if (at !== bytes.length) throw malformed("its CBOR does not end where its bytes do");
}
