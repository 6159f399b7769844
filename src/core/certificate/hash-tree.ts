import { sha256 } from "@noble/hashes/sha2";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils";
import { compareBytes } from "../bytes.js";
import { decodeCbor, malformed } from "./cbor.js";

/** Empty, fork, labeled, leaf and pruned, numbered as in the IC interface specification. */
export type HashTree =
  [0] | [1, HashTree, HashTree] | [2, Uint8Array, HashTree] | [3, Uint8Array] | [4, Uint8Array];

export type TreePath = readonly (string | Uint8Array)[];

/** `absent` is proven by the tree; `unknown` means that the place was pruned away. */
export type Lookup = HashTree | "absent" | "unknown";

export function parseHashTree(cbor: Uint8Array): HashTree {
  return toHashTree(decodeCbor(cbor));
}

export function toHashTree(node: unknown): HashTree {
  const [kind, first, second, ...rest] = Array.isArray(node) ? (node as unknown[]) : [];
  if (rest.length === 0) {
    if (kind === 0 && first === undefined) return [0];
    if (kind === 1) return [1, toHashTree(first), toHashTree(second)];
    if (first instanceof Uint8Array) {
      if (kind === 2) return [2, first, toHashTree(second)];
      if (kind === 3 && second === undefined) return [3, first];
      if (kind === 4 && second === undefined && first.length === 32) return [4, first];
    }
  }
  throw malformed("its hash tree has a node of no known form");
}

export function withDomain(domain: string, ...parts: Uint8Array[]): Uint8Array {
  return concatBytes(Uint8Array.of(domain.length), utf8ToBytes(domain), ...parts);
}

export function rootHashOf(tree: HashTree): Uint8Array {
  switch (tree[0]) {
    case 0:
      return sha256(withDomain("ic-hashtree-empty"));
    case 1:
      return sha256(withDomain("ic-hashtree-fork", rootHashOf(tree[1]), rootHashOf(tree[2])));
    case 2:
      return sha256(withDomain("ic-hashtree-labeled", tree[1], rootHashOf(tree[2])));
    case 3:
      return sha256(withDomain("ic-hashtree-leaf", tree[1]));
    case 4:
      return tree[1];
  }
}

/** The nodes of one level, from left to right. */
export function childrenOf(tree: HashTree, found: HashTree[] = []): HashTree[] {
  if (tree[0] === 1) childrenOf(tree[2], childrenOf(tree[1], found));
  else if (tree[0] !== 0) found.push(tree);
  return found;
}

// The agents' own lookup compares labels wrongly, and can call absent what is only pruned.
export function lookup(tree: HashTree, path: TreePath): Lookup {
  let current: Lookup = tree;
  for (const label of path) {
    if (typeof current === "string") break;
    current = findLabel(current, typeof label === "string" ? utf8ToBytes(label) : label);
  }
  return typeof current !== "string" && current[0] === 4 ? "unknown" : current;
}

function findLabel(tree: HashTree, label: Uint8Array): Lookup {
  const children = childrenOf(tree);
  const match = children.find((node) => node[0] === 2 && compareBytes(node[1], label) === 0);
  if (match?.[0] === 2) return match[2];
  let mayBePruned = false;
  for (const node of children) {
    if (node[0] === 2 && compareBytes(node[1], label) > 0) break;
    mayBePruned = node[0] === 4;
  }
  return mayBePruned ? "unknown" : "absent";
}

export function leafAt(tree: HashTree, path: TreePath): Uint8Array | undefined {
  const found = lookup(tree, path);
  return typeof found !== "string" && found[0] === 3 ? found[1] : undefined;
}
