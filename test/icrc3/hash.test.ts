import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { IDL } from "@dfinity/candid";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeCandid } from "ic-governance-kit";
import { hashValue } from "ic-governance-kit/icrc3";
import { hashWithOverlongInts } from "../../src/icrc3/hash.js";
import { Batch } from "../../src/icrc3/batch.js";
import { hashBlocks as hashEach } from "../../src/icrc3/hash-each.js";
import { kitErrorOf } from "../support/errors.js";
import { publicTestPath } from "../support/public-tests.js";
import { referenceHash } from "./support.js";

const hex = (value) => bytesToHex(hashValue(value));
const blob = (text) => ({ Blob: hexToBytes(text) });
// Shared by all tests, so that what one leaves in its memory would show in the next.
const batch = new Batch();
function expectAllToAgree(values) {
  const expected = values.map((value) => bytesToHex(referenceHash(value)));
  expect(values.map(hex)).toEqual(expected);
  expect(hashEach(values).map(bytesToHex)).toEqual(expected);
  expect(batch.hashAll(values).map(bytesToHex)).toEqual(expected);
}
const expectAgreement = (value) => expectAllToAgree([value]);

it.each([
  [{ Nat: 42n }, "684888c0ebb17f374298b65ee2807526c066094c701bcc7ebbe1c1095f494fc1"],
  [{ Int: -42n }, "de5a6f78116eca62d7fc5ce159d23ae6b889b365a1739ad2cf36f925a140d0cc"],
  [{ Text: "Hello, World!" }, "dffd6021bb2bd5b0af676290809ec3a53191dd81c7f70a4b28688a362182986f"],
  [blob("01020304"), "9f64a747e1b97f131fabb6b447296c9b6f0201e79fb3c5356e6c77e89b6a806a"],
  [
    { Array: [{ Nat: 3n }, { Text: "foo" }, blob("0506")] },
    "514a04011caa503990d446b7dec5d79e19c221ae607fb08b2848c67734d468d6",
  ],
  [
    {
      Map: [
        ["from", blob("00abcdef0012340056789a00bcdef000012345678900abcdef01")],
        ["to", blob("00ab0def0012340056789a00bcdef000012345678900abcdef01")],
        ["amount", { Nat: 42n }],
        ["created_at", { Nat: 1699218263n }],
        ["memo", { Nat: 0n }],
      ],
    },
    "c56ece650e1de4269c5bdeff7875949e3e2033f85b2d193c2ff4f7f78bdcfc75",
  ],
])("matches the standard's vector %#", (value, expected) => {
  expect(hex(value)).toBe(expected);
});

const ckbtc = publicTestPath("mainnet-ckbtc-blocks.json");
it.skipIf(!ckbtc)("gives the published hashes of ckBTC blocks", () => {
  const Value = IDL.Rec();
  const [Blob, Map] = [IDL.Vec(IDL.Nat8), IDL.Vec(IDL.Tuple(IDL.Text, Value))];
  Value.fill(IDL.Variant({ Blob, Map, Text: IDL.Text, Nat: IDL.Nat, Array: IDL.Vec(Value) }));
  const { blocks } = JSON.parse(readFileSync(ckbtc, "utf8"));
  expect(blocks).toHaveLength(2);
  for (const { candid, hash } of blocks) expect(hex(decodeCandid([Value], candid)[0])).toBe(hash);
});

describe("agrees with a plain implementation", () => {
  it("on generated values, with repeated keys", () => {
    const key = fc.oneof(fc.constantFrom("ts", "tx", ""), fc.string({ unit: "binary" }));
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.record({ Nat: fc.bigInt(0n, 2n ** 200n) }),
        fc.record({ Int: fc.bigInt() }),
        fc.record({ Text: fc.string({ unit: "binary" }) }),
        fc.record({ Blob: fc.uint8Array({ maxLength: 200 }) }),
        fc.record({ Array: fc.array(tie("value")) }),
        fc.record({ Map: fc.array(fc.tuple(key, tie("value"))) }),
      ),
    }));
    fc.assert(fc.property(fc.array(value), expectAllToAgree), { numRuns: 500 });
  });

  it("at every length around SHA-256's padding and the buffer's growth", () => {
    for (const length of [
      ...Array(200).keys(),
      1911,
      1912,
      1920,
      1921,
      3967,
      3968,
      3969,
      4096,
      70_000,
    ]) {
      expectAgreement({ Blob: Uint8Array.from({ length }, (_, i) => i + 1) });
      expectAgreement({ Map: [["k".repeat(length), { Text: "x".repeat(length) }]] });
    }
  });

  it("on short values that differ in one byte or in length", () => {
    const zeros = Array.from({ length: 66 }, (_, length) => ({ Blob: new Uint8Array(length) }));
    const nearZeros = zeros.flatMap(({ Blob }) =>
      [...Blob.keys()].flatMap((at) =>
        [1, 128, 255].map((byte) => ({ Blob: Blob.with(at, byte) })),
      ),
    );
    const values = [...zeros, ...nearZeros, ...zeros];
    expectAllToAgree([...values, { Array: values }]);
  });

  it("on more blocks than a batch's memory holds, each of which differs", () => {
    const block = (i) => ({
      Map: [
        ["ts", { Nat: BigInt(i) ** 5n }],
        [`key${i % 300}`, { Array: [{ Blob: new Uint8Array(i % 131).fill(i) }, { Text: `${i}` }] }],
      ],
    });
    expectAllToAgree(Array.from({ length: 2001 }, (_, i) => block(i)));
  });

  it("on a block that alone is larger than that memory, wherever it comes to the end", () => {
    const wide = (path, leaf) => ({
      Map: Array.from({ length: 30 }, (_, i) => [`${path}.${i}`, leaf(`${path}.${i}`)]),
    });
    const large = wide("", (path) => wide(path, () => wide(path, (Text) => ({ Text }))));
    for (const length of [0, 500, 1000, 1500]) {
      expectAllToAgree([{ Blob: new Uint8Array(length) }, large, { Nat: 1n }]);
    }
  });

  it("on keys whose digests start with the same four bytes, in either order", () => {
    const keys = ["k153629", "k164064"];
    const [first, second] = keys.map((Text) => bytesToHex(referenceHash({ Text })));
    expect(first.slice(0, 8)).toBe(second.slice(0, 8));
    const entries = keys.map((key) => [key, { Text: key }]);
    expectAllToAgree([{ Map: entries }, { Map: entries.toReversed() }]);
  });

  it("around every power of two", () => {
    for (let bits = 0n; bits < 140n; bits++) {
      for (const n of [2n ** bits - 1n, 2n ** bits, 2n ** bits + 1n]) {
        [{ Nat: n }, { Int: n }, { Int: -n }].forEach(expectAgreement);
      }
    }
  });

  it.each([0, 16, 17, 30, 31, 2000])("on Maps and Arrays of %i entries", (length) => {
    expectAgreement({ Array: Array.from({ length }, (_, i) => ({ Nat: BigInt(i) })) });
    for (const keyOf of [(i) => `key${i}`, () => "same"]) {
      expectAgreement({ Map: Array.from({ length }, (_, i) => [keyOf(i), { Nat: BigInt(i) }]) });
    }
  });
});

it("gives no hash for a block with an unknown case, and the right ones for its neighbours", () => {
  const good = { Map: [["a", { Nat: 1n }]] };
  const bad = {
    Map: [
      ["a", { Nat: 1n }],
      ["b", { Array: [{ Nat: 2n }, {}] }],
    ],
  };
  const hash = Uint8Array.from(referenceHash(good));
  const [blocks, expected] = [
    [bad, good, {}, good],
    [undefined, hash, undefined, hash],
  ];
  expect(batch.hashAll(blocks)).toEqual(expected);
  expect(hashEach(blocks)).toEqual(expected);
});

it("has SHA-256's constants on an engine whose cube roots are off by a thousand last digits", () => {
  const isPrime = (n) => n > 1 && ![2, 3, 5, 7, 11, 13, 17].some((p) => p < n && n % p === 0);
  const primes = [...Array(312).keys()].filter(isPrime);
  expect(primes).toHaveLength(64);
  for (const root of primes.map(Math.cbrt)) {
    const [low, high] = [-1000, 1000].map((off) => root * (1 + off * Number.EPSILON) * 2 ** 32);
    expect(low | 0).toBe(high | 0);
  }
});

it("takes Buffers, offset views and bytes from another realm", () => {
  const views = [
    Buffer.from([1, 2, 3, 4]),
    Uint8Array.of(9, 1, 2, 3, 4, 9).subarray(1, 5),
    runInNewContext("Uint8Array.of(1, 2, 3, 4)"),
  ];
  for (const view of views) expect(hex({ Blob: view })).toBe(hex(blob("01020304")));
});

it("is not disturbed by a getter that hashes", () => {
  const lazy = {
    get Blob() {
      return hashValue({ Nat: 1n });
    },
  };
  expectAgreement({ Array: [{ Text: "first" }, lazy] });
});

it("has a Motoko form that differs only for -2^(7k-1)", () => {
  const overlong = (Int) => bytesToHex(hashWithOverlongInts({ Int }));
  expect(overlong(-64n)).toBe(bytesToHex(referenceHash(blob("c07f"))));
  expect(overlong(-8192n)).toBe(bytesToHex(referenceHash(blob("80c07f"))));
  for (let bits = 0n; bits < 80n; bits++) {
    const edge = -(2n ** bits);
    expect(overlong(edge) !== hex({ Int: edge })).toBe(bits % 7n === 6n);
    if (bits > 0n)
      for (const Int of [edge - 1n, edge + 1n]) expect(overlong(Int)).toBe(hex({ Int }));
  }
});

describe("refuses", () => {
  const nested = (depth) => {
    let value = { Nat: 0n };
    for (let i = 0; i < depth; i++) value = i % 2 ? { Array: [value] } : { Map: [["k", value]] };
    return value;
  };
  const circular = { Array: [] };
  circular.Array.push(circular);
  let doubling = { Array: [] };
  for (let i = 0; i < 100; i++) doubling = { Array: [doubling, doubling] };

  it.each([
    ["nothing", undefined, "undefined"],
    ["no case", {}, "no key"],
    ["two cases", { Nat: 1n, Text: "" }, "several keys"],
    ["an ICRC-16 case", { Bool: true }, '"Bool"'],
    ["a number", { Nat: 1 }, "a bigint"],
    ["a negative Nat", { Nat: -1n }, "from 0"],
    ["text as an Int", { Int: "1" }, "a bigint"],
    ["hex as a Blob", { Blob: "00" }, "Uint8Array"],
    ["wider elements as a Blob", { Blob: new Uint16Array(1) }, "bytes"],
    ["an object as a Map", { Map: { a: { Nat: 1n } } }, "array of pairs"],
    ["half an entry", { Map: [["a"]] }, "a key and a value"],
    ["a key that is no text", { Map: [[1, { Nat: 1n }]] }, "a string"],
    ["a hole", { Array: new Array(2) }, "undefined"],
    ["half a character", { Text: "\ud83d" }, "surrogate"],
    ["1,025 levels", nested(1025), "deeper than 1024"],
    ["100,000 levels", nested(100_000), "deeper than 1024"],
    ["a value that contains itself", circular, "contains itself"],
    ["2^100 shared values", doubling, "over 2097152 values"],
  ])("%s", async (_, value, words) => {
    const error = await kitErrorOf(() => hashValue(value));
    expect(error).toMatchObject({ code: "INVALID_ARGUMENT", details: { argument: "value" } });
    expect(error.message).toContain(words);
  });

  it("nothing within the depth limit", () => expectAgreement(nested(1024)));
});
