import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import fc from "fast-check";
import assert from "node:assert";
import { createRequire } from "node:module";
import { describe, expect, test, vi } from "vitest";
import { decodeCandid, decodeTolerant } from "../../../src/core/candid/decode.js";
import { readWireTypes } from "../../../src/core/candid/wire-types.js";
import { messages } from "./arbitrary.js";
import { thrownBy } from "./support.js";

vi.mock("../../../src/core/candid/wire-types.js", { spy: true });

const encode = (type, value) => IDL.encode([type], [value]);
const reread = (wire, value, expected = wire) => decodeCandid([expected], encode(wire, value))[0];

test("agrees with IDL.decode on generated types and values", () => {
  fc.assert(
    fc.property(messages(IDL), ({ types, bytes }) => {
      const expected = IDL.decode(types, bytes);
      assert.deepStrictEqual(decodeCandid(types, bytes), expected);
      assert.deepStrictEqual(decodeTolerant(types, bytes), expected);
      // With nothing expected, every value is stepped over and the message must still end exactly.
      assert.deepStrictEqual(decodeCandid([], bytes), []);
    }),
    { numRuns: 1000 },
  );
});

test("integers are exact on both sides of every power of two", () => {
  const nats = Array.from({ length: 300 }, (_, bits) => 2n ** BigInt(bits)).flatMap((n) => [
    n - 1n,
    n,
    n + 1n,
  ]);
  const ints = [...nats, ...nats.map((n) => -n)];
  expect(reread(IDL.Vec(IDL.Nat), nats)).toEqual(nats);
  expect(reread(IDL.Vec(IDL.Int), ints)).toEqual(ints);
});

test("short texts that are alike are not mixed up", () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom("a", "b", "é", "Ã", "©") }), {
    size: "large",
  });
  fc.assert(
    fc.property(texts, (given) => assert.deepEqual(reread(IDL.Vec(IDL.Text), given), given)),
  );
});

describe("where IDL.decode is wrong", () => {
  test("a leading byte-order mark is kept", () => {
    expect(reread(IDL.Text, "\uFEFFa")).toBe("\uFEFFa");
  });

  test("nat fits int", () => {
    expect(reread(IDL.Nat, 127n, IDL.Int)).toBe(127n);
  });

  test("a fixed-width vector of another element type does not fit", () => {
    const error = thrownBy(() => reread(IDL.Vec(IDL.Int8), [-1], IDL.Vec(IDL.Nat8)));
    expect(error.message).toContain("[0][0] is int8, not nat8");
    expect(reread(IDL.Vec(IDL.Text), [], IDL.Vec(IDL.Nat64))).toStrictEqual(new BigUint64Array());
  });

  test("missing fields and values that may be absent are filled in", () => {
    const Wider = IDL.Record({ a: IDL.Opt(IDL.Nat), b: IDL.Null, c: IDL.Reserved });
    expect(reread(IDL.Record({}), {}, Wider)).toStrictEqual({ a: [], b: null, c: null });
    const Pair = IDL.Tuple(IDL.Nat, IDL.Opt(IDL.Nat));
    expect(reread(IDL.Tuple(IDL.Nat), [1n], Pair)).toStrictEqual([1n, []]);
    const Second = IDL.Record({ _1_: IDL.Nat });
    expect(reread(Second, { _1_: 1n }, IDL.Tuple(IDL.Null, IDL.Nat))).toStrictEqual([null, 1n]);
    expect(decodeCandid([IDL.Opt(IDL.Nat)], IDL.encode([], []))).toStrictEqual([[]]);
  });

  test.each(["Record", "Variant"])("a %s member named __proto__ is an own property", (kind) => {
    const type = IDL[kind]({ ["__proto__"]: IDL.Record({ isAdmin: IDL.Bool }) });
    const value = reread(type, { ["__proto__"]: { isAdmin: true } });
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(Object.entries(value)).toEqual([["__proto__", { isAdmin: true }]]);
  });

  test("a proxy of bytes, as a reactive store makes, is a bad argument", () => {
    const proxy = new Proxy(encode(IDL.Nat, 1n), {});
    expect(thrownBy(() => decodeCandid([IDL.Nat], proxy)).code).toBe("INVALID_ARGUMENT");
  });

  test("views, Buffers and hex work, and a result shares no memory", () => {
    const types = [IDL.Vec(IDL.Nat8), IDL.Vec(IDL.Nat8), IDL.Vec(IDL.Nat32), IDL.Principal];
    const bytes = Buffer.from(
      IDL.encode(types, [[1], Array(99).fill(2), [3], Principal.anonymous()]),
    );
    const expected = IDL.decode(types, new Uint8Array(bytes));
    expect(decodeCandid(types, bytes.toString("hex"))).toStrictEqual(expected);
    const view = Buffer.concat([Buffer.alloc(3), bytes, Buffer.alloc(3)]).subarray(3, -3);
    const values = decodeCandid(types, view);
    view.fill(0);
    expect(values).toStrictEqual(expected);
    for (const array of values.slice(0, 3)) expect(array.buffer.byteLength).toBe(array.byteLength);
  });
});

describe("errors", () => {
  const Page = (id) => IDL.Record({ items: IDL.Vec(IDL.Variant({ Ok: IDL.Tuple(IDL.Text, id) })) });

  test("a mismatch names its path and both types", () => {
    const error = thrownBy(() =>
      reread(Page(IDL.Text), { items: [{ Ok: ["a", "b"] }] }, Page(IDL.Nat)),
    );
    expect(error).toMatchObject({
      code: "CANDID_TYPE_MISMATCH",
      details: { path: "[0].items[0].Ok[1]" },
    });
    expect(error.message).toContain("[0].items[0].Ok[1] is text, not nat");
  });

  test("a missing field and an unknown case are described by name", () => {
    expect(() => reread(IDL.Record({}), {}, Page(IDL.Nat))).toThrow("[0].items is missing");
    const Known = IDL.Variant({ a: IDL.Null, b: IDL.Null });
    expect(() => reread(IDL.Variant({ c: IDL.Null }), { c: null }, Known)).toThrow(
      "[0] has a case with hash 99, not one of a, b",
    );
  });

  test("a misfit that an opt absorbed leaves no trace in a later path", () => {
    const wire = IDL.Record({ a: IDL.Opt(IDL.Vec(IDL.Text)), b: IDL.Text });
    const expected = IDL.Record({ a: IDL.Opt(IDL.Vec(IDL.Nat)), b: IDL.Nat });
    expect(thrownBy(() => reread(wire, { a: [["x"]], b: "" }, expected)).details.path).toBe(
      "[0].b",
    );
  });

  test.each([
    ["3c68746d6c3e", 4, 'does not start with "DIDL"'],
    ["4449444c0001710561", 8, "ends early"],
    ["4449444c00017101ff", 9, "not UTF-8"],
    ["4449444c000000", 6, "bytes follow"],
    [`4449444c000168011e${"00".repeat(30)}`, 9, "a principal has 30 bytes"],
  ])("%s is malformed at byte %i", (hex, offset, problem) => {
    const error = thrownBy(() => decodeCandid([], hex));
    expect(error).toMatchObject({ code: "CANDID_MALFORMED", details: { offset } });
    expect(error.message).toContain(problem);
  });

  test.each([
    ["types", IDL.Nat, "4449444c0000"],
    ["types[1]", [IDL.Nat, "nat"], "4449444c0000"],
    ["types[0]", [undefined], "4449444c0000"],
    ["types[0]", [IDL.Opt(IDL.Rec())], "4449444c0000"],
    ["types[0]", [IDL.Unknown], "4449444c0000"],
    ["bytes", [], undefined],
  ])("a bad `%s` is named", (argument, types, bytes) => {
    expect(thrownBy(() => decodeCandid(types, bytes))).toMatchObject({
      code: "INVALID_ARGUMENT",
      details: { argument },
    });
  });
});

describe("plans", () => {
  const tablesReadBy = (run) => {
    vi.mocked(readWireTypes).mockClear();
    run();
    return vi.mocked(readWireTypes).mock.calls.length;
  };
  const withField = (n) => encode(IDL.Record({ [`_${n}_`]: IDL.Nat }), { [`_${n}_`]: 1n });

  test("are made once for a pair of table and types, and only the latest are kept", () => {
    const type = IDL.Record({});
    const decodeAll = (fields) => () => fields.forEach((n) => decodeCandid([type], withField(n)));
    expect(tablesReadBy(decodeAll([1, 2, 1, 2, 3, 4, 1]))).toBe(4);
    expect(tablesReadBy(decodeAll([5, 1]))).toBe(1);
    expect(tablesReadBy(decodeAll([2]))).toBe(1);
  });

  test("are not kept for an outsize table", () => {
    const type = IDL.Opt(IDL.Nat);
    const bytes = `4449444c904e${"6e7f".repeat(10_000)}00`;
    expect(tablesReadBy(() => [1, 2].map(() => decodeCandid([type], bytes)))).toBe(2);
  });

  test("are not shared between lists that start alike, nor is a mode", () => {
    const First = IDL.Variant({ a: IDL.Null });
    const bytes = IDL.encode([First, IDL.Nat], [{ a: null }, 1n]);
    expect(decodeCandid([First], bytes)).toEqual([{ a: null }]);
    expect(decodeCandid([First, IDL.Nat], bytes)).toEqual([{ a: null }, 1n]);
    expect(decodeCandid([First, IDL.Opt(IDL.Nat)], bytes)).toEqual([{ a: null }, [1n]]);
    const newer = encode(IDL.Variant({ b: IDL.Null }), { b: null });
    expect(decodeTolerant([First], newer)).toEqual([{}]);
    expect(thrownBy(() => decodeCandid([First], newer)).code).toBe("CANDID_TYPE_MISMATCH");
  });
});

test("takes types from the CommonJS copy of the library", () => {
  const other = createRequire(import.meta.url)("@dfinity/candid").IDL;
  expect(other.Nat).not.toBe(IDL.Nat);
  fc.assert(
    fc.property(messages(other), ({ types, bytes }) => {
      expect(other.encode(types, decodeCandid(types, bytes))).toEqual(bytes);
    }),
  );
});
