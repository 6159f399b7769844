/** Orders byte strings as the IC does: byte by byte, a prefix first. */
export function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const shared = Math.min(left.length, right.length);
  for (let i = 0; i < shared; i++) {
    const difference = (left[i] as number) - (right[i] as number);
    if (difference !== 0) return difference;
  }
  return left.length - right.length;
}

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && compareBytes(left, right) === 0;
}

/** Reads bytes that are exactly one unsigned LEB128 of up to 10 bytes, as tree leaves hold. */
export function readLeb128Leaf(bytes: Uint8Array): bigint | undefined {
  const last = bytes.length - 1;
  if (last < 0 || last > 9 || bytes.some((byte, i) => byte < 0x80 !== (i === last))) {
    return undefined;
  }
  return bytes.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
}
