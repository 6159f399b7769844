import { Batch } from "./batch.js";
import { hashBlocks as hashEach } from "./hash-each.js";
import type { Value } from "./value.js";

let batch: Batch | undefined;
/** Compiling takes some 30 ms, which a short read would not win back. */
let blocksBeforeCompiling = 5000;

export function hashBlocks(blocks: Value[]): (Uint8Array | undefined)[] {
  // Some bundlers bring this file to a browser, where even a caught try would breach a page's policy.
  if (blocksBeforeCompiling < 0 && !("SecurityPolicyViolationEvent" in globalThis)) {
    blocksBeforeCompiling = Infinity;
    try {
      batch = new Batch();
    } catch {
      // Cloudflare Workers, for one, compile nothing.
    }
  }
  blocksBeforeCompiling -= blocks.length;
  return batch?.hashAll(blocks) ?? hashEach(blocks);
}
