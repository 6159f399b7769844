import { bytesToHex } from "@noble/hashes/utils";
import { toBytes, toNat } from "../core/input.js";
import { openStored } from "../core/stored.js";
import type { DatedAnchor } from "./tip.js";
import type { BlockCheckpoint } from "./types.js";

const FORMAT = "block-checkpoint";

export function toCheckpoint(canisterId: string, anchor: DatedAnchor): BlockCheckpoint {
  return {
    format: FORMAT,
    version: 1,
    canisterId,
    length: `${anchor.length}`,
    hash: bytesToHex(anchor.hash),
    certifiedAtNs: `${anchor.certifiedAtNs}`,
  };
}

export function openCheckpoint(
  canisterId: string,
  value: BlockCheckpoint | undefined,
  argument: string,
): DatedAnchor | undefined {
  if (value === undefined) return undefined;
  openStored(value, argument, { format: FORMAT, latestVersion: 1, canisterId });
  const length = Number(toNat(value.length, `${argument}.length`, BigInt(Number.MAX_SAFE_INTEGER)));
  return {
    length,
    hash: toBytes(value.hash, `${argument}.hash`, length === 0 ? 0 : 32),
    certifiedAtNs: toNat(value.certifiedAtNs, `${argument}.certifiedAtNs`),
  };
}
