import { IC_ROOT_KEY } from "@dfinity/agent";
import { bytesToHex } from "@noble/hashes/utils";
import { toBytes, type BytesInput } from "../core/input.js";
import type { RootKeyPolicy } from "./types.js";

export const ROOT_KEY_BYTES = 133;

export function toRootKeyPolicy(value: BytesInput, argument: string): RootKeyPolicy {
  const key = toBytes(value, argument, ROOT_KEY_BYTES);
  return bytesToHex(key) === IC_ROOT_KEY ? { kind: "mainnet" } : { kind: "pinned", key };
}
