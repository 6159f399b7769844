import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { expect, it } from "vitest";
import { lookup, parseHashTree, rootHashOf } from "../../../src/core/certificate/hash-tree.js";

// The pruned example tree of the IC interface specification, with its root hash and lookups.
const example = parseHashTree(
  hexToBytes(
    "83018301830241618301820458201b4feff9bef8131788b0c9dc6dbad6e81e524249c879e9f10f71ce3749f5a63883024179820345776f726c6483024162820458207b32ac0c6ba8ce35ac82c255fc7906f7fc130dab2a090f80fe12f9c2cae83ba6830182045820ec8324b8a1f1ac16bd2e806edba78006479c9877fed4eb464a25485465af601d830241648203476d6f726e696e67",
  ),
);
const answer = (tree, path) => {
  const found = lookup(tree, path);
  return typeof found === "string" ? found : new TextDecoder().decode(found[1]);
};

it("has the specification's root hash", () => {
  expect(bytesToHex(rootHashOf(example))).toBe(
    "eb5c5b2195e62d996b84c9bcc8259d19a83786a2f59e0878cec84c811f669aa0",
  );
});

it.each([
  [["a", "a"], "unknown"],
  [["a", "y"], "world"],
  [["aa"], "absent"],
  [["ax"], "absent"],
  [["b"], "unknown"],
  [["bb"], "unknown"],
  [["d"], "morning"],
  [["e"], "absent"],
])("looks up %j as %s", (path, expected) => {
  expect(answer(example, path)).toBe(expected);
});

it("orders labels by their first differing byte", () => {
  const labeled = (...bytes) => [2, Uint8Array.from(bytes), [3, new Uint8Array()]];
  const tree = [1, [4, new Uint8Array(32)], labeled(2, 1)];
  expect(answer(tree, [Uint8Array.of(1, 9)])).toBe("unknown");
  expect(answer(tree, [Uint8Array.of(3, 0)])).toBe("absent");
});
