// In a bundle for browsers this stands in for hash-blocks.ts, by `browser` in package.json.
import { hashValue } from "./hash.js";
import type { Value } from "./value.js";

export function hashBlocks(blocks: Value[]): (Uint8Array | undefined)[] {
  return blocks.map((block) => {
    try {
      return hashValue(block);
    } catch {
      return undefined;
    }
  });
}
