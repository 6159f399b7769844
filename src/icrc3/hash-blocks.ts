import { Batch } from "./batch.js";
import { plainEngine } from "./sha256.js";
import { compileEngine } from "./sha256-simd.js";
import type { Value } from "./value.js";

let batch: Batch | undefined;
/** Compiling takes some 30 ms, which a short read would not win back. */
let blocksBeforeCompiling = 5000;

export function hashBlocks(blocks: Value[]): (Uint8Array | undefined)[] {
  // In a browser even a try that is caught would be reported as a breach of the page's policy.
  if (blocksBeforeCompiling < 0 && !("SecurityPolicyViolationEvent" in globalThis)) {
    blocksBeforeCompiling = Infinity;
    try {
      batch = new Batch(compileEngine());
    } catch {
      // Cloudflare Workers, for one, compile nothing.
    }
  }
  blocksBeforeCompiling -= blocks.length;
  return (batch ??= new Batch(plainEngine())).hashAll(blocks);
}
