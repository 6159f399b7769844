import { equalBytes } from "../core/bytes.js";
import { listArchives } from "./archives.js";
import type { LogFormat } from "./format.js";
import { hashWithOverlongInts } from "./hash.js";
import { hashBlocks } from "./hash-blocks.js";
import { GET_TIP } from "./service.js";
import { readLength, standardSource, wideSource } from "./sources.js";
import { readTip } from "./tip-certificate.js";
import { asBlob, asMap, fieldsOf, type Value } from "./value.js";

export const ICRC3: LogFormat<Value> = {
  source: standardSource,
  wideSource,
  tipMethod: GET_TIP,
  readTip,
  readLength,
  listArchives,
  hashAll: hashBlocks,
  overlongHash: hashWithOverlongInts,
  parentOf,
};

function parentOf(block: Value): Uint8Array | string {
  // A Blob of a Map's inner hashes has the Map's hash, and would hide its `phash`.
  if (!asMap(block)) return "is not a Map";
  const [first, ...repeats] = fieldsOf(block, "phash");
  if (!first) return new Uint8Array();
  const hash = asBlob(first);
  if (hash?.length !== 32) return "has no `phash` of 32 bytes";
  // ORIGYN's Motoko NFT has `phash` twice. Entries can be reordered without changing the block's
  // hash, so if they differed, a node could choose the parent.
  const isOne = repeats.every((other) => equalBytes(asBlob(other) ?? new Uint8Array(), hash));
  return isOne ? hash : "names several parents";
}
