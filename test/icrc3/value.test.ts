import { hexToBytes } from "@noble/hashes/utils";
import { expect, it } from "vitest";
import * as icrc3 from "ic-governance-kit/icrc3";
import { loadRecording } from "../support/recordings.js";
import { decodeReply } from "./support.js";

const { asArray, asBlob, asInt, asMap, asNat, asPrincipal, asText } = icrc3;
const { blockTypeOf, fieldOf, fieldsOf } = icrc3;
const nftPage = hexToBytes(loadRecording("nft-motoko-log").calls.at(-1).reply);
const nftBlocks = decodeReply("icrc3_get_blocks", nftPage).blocks.map(({ block }) => block);

it("reads each case, and gives undefined for the others", () => {
  const bytes = Uint8Array.of(1);
  const values = [{ Nat: 1n }, { Int: 2n }, { Int: -3n }, { Text: "" }, { Blob: bytes }];
  const read = (reader) =>
    [...values, { Array: [] }, { Map: [] }, undefined, null].flatMap((value, i) =>
      reader(value) === undefined ? [] : [[i, reader(value)]],
    );
  expect(read(asNat)).toEqual([
    [0, 1n],
    [1, 2n],
  ]);
  expect(read(asInt)).toEqual([
    [0, 1n],
    [1, 2n],
    [2, -3n],
  ]);
  expect(read(asText)).toEqual([[3, ""]]);
  expect(read(asBlob)).toEqual([[4, bytes]]);
  expect(read(asArray)).toEqual([[5, []]]);
  expect(read(asMap)).toEqual([[6, []]]);
});

it("reads a principal from a Blob or a Text", () => {
  const ledger = "ryjl3-tyaaa-aaaaa-aaaba-cai";
  expect(asPrincipal({ Blob: hexToBytes("ff00000000000000020101").subarray(1) })).toBe(ledger);
  expect(asPrincipal({ Text: ledger })).toBe(ledger);
  for (const value of [{ Blob: new Uint8Array(30) }, { Text: "ryjl3-tyaaa" }, { Nat: 1n }]) {
    expect(asPrincipal(value)).toBeUndefined();
  }
});

it("follows keys through Maps only", () => {
  const block = { Map: [["tx", { Map: [["amt", { Nat: 5n }]] }]] };
  expect(fieldOf(block, "tx", "amt")).toEqual({ Nat: 5n });
  expect(fieldOf(block, "tx", "amt", "deeper")).toBeUndefined();
  expect(fieldOf(block, "constructor")).toBeUndefined();
  expect(fieldsOf({ Nat: 1n }, "tx")).toEqual([]);
});

it("keeps the repeated `ts` of icrc_nft.mo's 37xfer", () => {
  const txs = nftBlocks.map((block) => fieldOf(block, "tx"));
  const tx = txs.find((candidate) => candidate.Map.filter(([key]) => key === "ts").length === 2);
  expect(fieldsOf(tx, "ts")).toHaveLength(2);
  expect(fieldOf(tx, "ts")).toBe(fieldsOf(tx, "ts")[0]);
});

it("finds `btype` at the top, or inside `tx` as icrc_nft.mo has it", () => {
  expect(nftBlocks.map(blockTypeOf)).toEqual(
    expect.arrayContaining(["7mint", "37revoke", "37revoke_coll", undefined]),
  );
  const inner = { Map: [["btype", { Text: "inner" }]] };
  expect(
    blockTypeOf({
      Map: [
        ["tx", inner],
        ["btype", { Text: "outer" }],
      ],
    }),
  ).toBe("outer");
});
