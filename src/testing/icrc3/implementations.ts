import { lebEncode } from "@dfinity/candid";
import { hexToBytes } from "@noble/hashes/utils";

/**
 * Whose habits a simulated log has.
 *
 * - `dfinity`: DFINITY's ledger. The tip index is LEB128. A reply covers at most 100 blocks,
 *   archived ones included.
 * - `dfinityLegacy`: its older builds, which certify `tip_hash` and an index of 8 bytes.
 * - `motoko`: icrc3-mo 0.3.5. The tip index is big-endian, pages have no cap, archives trap outside
 *   their span, the log lists itself as an archive, and some negative Ints hash differently.
 * - `motokoLegacy`: icrc3-mo up to 0.3.0, which also returns one block more than asked.
 */
export type BlockLogImplementation = "dfinity" | "dfinityLegacy" | "motoko" | "motokoLegacy";

export interface Habits {
  isMotoko: boolean;
  hashLabel: string;
  encodeIndex(index: number): Uint8Array;
  extraBlocks: number;
}

function bigEndian(index: number, minBytes: number): Uint8Array {
  const hex = index === 0 ? "" : index.toString(16);
  return hexToBytes(hex.padStart(2 * Math.max(minBytes, Math.ceil(hex.length / 2)), "0"));
}

export function habitsOf(implementation: BlockLogImplementation): Habits {
  const isMotoko = implementation === "motoko" || implementation === "motokoLegacy";
  return {
    isMotoko,
    hashLabel: implementation === "dfinityLegacy" ? "tip_hash" : "last_block_hash",
    encodeIndex: (index) =>
      implementation === "dfinity"
        ? new Uint8Array(lebEncode(index))
        : bigEndian(index, isMotoko ? 0 : 8),
    extraBlocks: implementation === "motokoLegacy" ? 1 : 0,
  };
}
