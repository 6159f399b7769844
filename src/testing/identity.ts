import { Ed25519KeyIdentity } from "@dfinity/identity";
import { toCount } from "../core/input.js";

/**
 * A fixed identity for tests, whose Ed25519 seed is 32 bytes of `seed` (1 to 255). Anyone can
 * derive its key: never give it anything of value.
 *
 * @example
 * ```ts
 * const agent = replica.createAgent({ identity: testIdentity(1) });
 * ```
 */
export function testIdentity(seed: number): Ed25519KeyIdentity {
  return Ed25519KeyIdentity.generate(new Uint8Array(32).fill(toCount(seed, "seed", 1, 255)));
}
