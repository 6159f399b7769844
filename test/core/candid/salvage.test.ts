import { IDL, lebEncode } from "@dfinity/candid";
import { concatBytes } from "@noble/hashes/utils";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { salvaging, unreadPathsOf } from "../../../src/core/candid/salvage.js";
import { unknownCaseOf } from "../../../src/core/candid/unknown.js";
import { defineService } from "../../../src/core/service.js";
import { kitErrorOf } from "../../support/errors.js";

// Numbered labels fix the order of fields and cases, so that values can be written as bytes.
const Value = IDL.Rec();
Value.fill(
  IDL.Variant({ _0_: IDL.Nat, _1_: IDL.Vec(Value), _2_: IDL.Vec(IDL.Nat8), _3_: IDL.Text }),
);
const FIELDS = { _1_: IDL.Vec(Value), _2_: IDL.Int, _3_: IDL.Text };
const methodOf = (fields) =>
  defineService("test", () => IDL.Service({ list: IDL.Func([], [IDL.Vec(IDL.Record(fields))]) }))(
    "list",
  );
const HEADER = IDL.encode([IDL.Vec(IDL.Record(FIELDS))], [[]]).slice(0, -1);

const bytes = (...parts) => concatBytes(...parts.map((part) => Uint8Array.from(part)));
const repeat = (unit, times) =>
  Uint8Array.from({ length: unit.length * times }, (_, i) => unit[i % unit.length]);
const SEVEN = [0, 7];
const HUGE = bytes(repeat([0x80], 1024), [1]);
const entry = (values = [SEVEN], int = [5], text = [1, 0x61]) =>
  bytes(lebEncode(values.length), ...values, int, text);
const page = (...entries) => bytes(HEADER, [entries.length], ...entries);
const read = (reply, asked = 100, fields = FIELDS) =>
  salvaging(methodOf(fields), asked).decode(reply);
const SOUND = { _1_: [{ _0_: 7n }], _2_: 5n, _3_: "a" };

const record = (fields) => fc.record(fields, { noNullPrototype: true });

const UNREADABLE = {
  "a number past the limit": bytes([0], HUGE),
  "a value past the depth limit": bytes(repeat([1, 1], 600), SEVEN),
  "a deep value with a sibling at each level": bytes(
    repeat([1, 2], 100_000),
    repeat(SEVEN, 100_001),
  ),
  "text that is not UTF-8": [3, 1, 0xff],
};

describe("a list", () => {
  it.each(Object.entries(UNREADABLE))("loses only %s", async (_, value) => {
    const reply = page(entry(), entry([SEVEN, value, SEVEN]), entry());
    expect((await kitErrorOf(() => methodOf(FIELDS).decode(reply))).code).toMatch(/^CANDID_/);
    const entries = read(reply);
    expect(entries).toEqual([SOUND, { ...SOUND, _1_: [{ _0_: 7n }, {}, { _0_: 7n }] }, SOUND]);
    expect(entries.map((one) => unreadPathsOf(one))).toEqual([[], ["_1_[1]"], []]);
    expect(unknownCaseOf(entries[1]._1_[1]).hash).toBe(value[0]);

    const { _2_, _3_ } = FIELDS;
    const withoutIt = read(reply, 100, { _2_, _3_ });
    expect(withoutIt).toEqual(Array(3).fill({ _2_: 5n, _3_: "a" }));
    expect(withoutIt.flatMap((one) => unreadPathsOf(one))).toEqual([]);
  });

  it("puts the limit, with its sign, in place of a field that is past it", () => {
    const entries = read(page(entry([], HUGE), entry([], bytes(repeat([0x80], 2000), [0x7f]))));
    expect(entries.map((one) => [one._2_, unreadPathsOf(one)])).toEqual([
      [2n ** 7168n, ["_2_"]],
      [-(2n ** 7168n), ["_2_"]],
    ]);
  });

  it.each([
    [
      "one value",
      bytes([2, 1], lebEncode(900_000), repeat([2, 0], 900_000), SEVEN, [5, 1, 0x61]),
      2,
      "_1_[0]",
    ],
    ["many values", bytes(lebEncode(900_000), repeat([2, 0], 900_000), [5, 1, 0x61]), 256, "_1_"],
  ])(
    "asks for less if %s are too much work, and cuts an entry that is alone",
    async (_, heavy, kept, path) => {
      expect((await kitErrorOf(() => read(page(heavy)))).details.limit).toBe("work");
      const [alone] = read(page(heavy), 1);
      expect([alone._1_.length, alone._2_, alone._3_, unreadPathsOf(alone)]).toEqual([
        kept,
        5n,
        "a",
        [path],
      ]);
    },
  );

  it("still refuses endless values that take no bytes, and a damaged page", async () => {
    const Nulls = IDL.Vec(IDL.Record({ _9_: IDL.Vec(IDL.Null) }));
    const endless = bytes(IDL.encode([Nulls], [[]]).slice(0, -1), [1], lebEncode(2n ** 50n));
    expect((await kitErrorOf(() => read(endless, 1, {}))).details.limit).toBe("work");
    expect((await kitErrorOf(() => read(page(entry()).slice(0, -1)))).code).toBe(
      "CANDID_MALFORMED",
    );
  });

  it("reads the other entries as IDL.decode does", () => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { depthSize: "small" },
        record({ _0_: fc.bigInt(0n, 2n ** 80n) }),
        record({ _2_: fc.uint8Array() }),
        record({ _3_: fc.string() }),
        record({ _1_: fc.array(tie("value"), { maxLength: 3 }) }),
      ),
    }));
    const other = record({ _1_: fc.array(value), _2_: fc.bigInt(), _3_: fc.string() });
    const List = IDL.Vec(IDL.Record(FIELDS));
    fc.assert(
      fc.property(
        other,
        fc.constantFrom(...Object.values(UNREADABLE).slice(0, 2)),
        (sound, odd) => {
          const encoded = IDL.encode([List], [[sound]]);
          const [, after] = read(page(entry([odd]), encoded.slice(HEADER.length + 1)));
          expect([after]).toEqual(IDL.decode([List], encoded)[0]);
        },
      ),
    );
  });
});
