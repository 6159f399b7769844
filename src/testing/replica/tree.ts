import { lebEncode } from "@dfinity/candid";
import { utf8ToBytes } from "@noble/hashes/utils";
import { compareBytes } from "../../core/bytes.js";
import type { HashTree } from "../../core/certificate/hash-tree.js";

/** A label with a leaf (bytes, text, or a number as LEB128) or with further entries. */
export type TreeEntry = [
  label: string | Uint8Array,
  content: Uint8Array | string | bigint | TreeEntry[],
];

export function buildTree(entries: TreeEntry[]): HashTree {
  const nodes = entries
    .map(([label, content]): [2, Uint8Array, HashTree] => [
      2,
      bytesOf(label),
      Array.isArray(content) ? buildTree(content) : [3, bytesOf(content)],
    ])
    .sort((a, b) => compareBytes(a[1], b[1]));
  return forkOf(nodes);
}

function forkOf(nodes: HashTree[]): HashTree {
  if (nodes.length <= 1) return nodes[0] ?? [0];
  const middle = nodes.length >> 1;
  return [1, forkOf(nodes.slice(0, middle)), forkOf(nodes.slice(middle))];
}

function bytesOf(value: Uint8Array | string | bigint): Uint8Array {
  if (typeof value === "bigint") return new Uint8Array(lebEncode(value));
  return typeof value === "string" ? utf8ToBytes(value) : value;
}
