import { IDL, idlLabelToId } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { hexToBytes } from "@noble/hashes/utils";
import { fromJson, toJson } from "ic-governance-kit";
import {
  asArray,
  asBlob,
  asBool,
  asFloat,
  asInt,
  asMap,
  asNat,
  asPrincipal,
  asText,
  fieldOf,
  icrc16,
} from "ic-governance-kit/icrc16";
import { describe, expect, it } from "vitest";
import { decodeTolerant } from "../../src/core/candid/decode.js";
import { idlFactory } from "../../src/generated/icrc16.js";
import { fromWireValue } from "../../src/icrc16/from-wire.js";
import { toWireMap, toWireValue } from "../../src/icrc16/to-wire.js";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { asRecorded, deployedValueType } from "./support.js";

const recording = loadRecording("icrc16-values");
const [Value] = idlFactory({ IDL })._fields[0][1].argTypes;
const OWNER = "tek7g-2zmny-nzjwg-ansf7-rkxv6-z32x6-3flbb-ous5d-pygjx-wkhlc-jae";

const encode = (value) => IDL.encode([Value], [toWireValue(value, "value")]);
const decode = (bytes, names?) => fromWireValue(decodeTolerant([Value], bytes, names)[0]);

const [[bounty]] = decodeTolerant(
  [IDL.Opt(IDL.Record({ challenge_parameters: Value }))],
  recording.calls[2].reply,
);
const returned = fromWireValue(bounty.challenge_parameters);

const built = icrc16.map({
  Array: icrc16.array([icrc16.nat(1), icrc16.text("x")]),
  Blob: icrc16.blob("0x010203"),
  Bool: icrc16.bool(true),
  Bytes: icrc16.bytes(Buffer.from([9, 4, 5]).subarray(1)),
  Class: icrc16.class([{ name: "p", value: icrc16.nat8(9), immutable: true }]),
  Float: icrc16.float(1.5),
  Floats: icrc16.floats([0.25, -2]),
  Int: icrc16.int(-(2n ** 70n)),
  Int16: icrc16.int16(-300),
  Int32: icrc16.int32("-70000"),
  Int64: icrc16.int64(-(2 ** 40)),
  Int8: icrc16.int8(-7n),
  Map: icrc16.map(new Map([["k", icrc16.int(64)]])),
  Nat: icrc16.nat(" 1180591620717411303424 "),
  Nat16: icrc16.nat16(65535),
  Nat32: icrc16.nat32(2 ** 32 - 1),
  Nat64: icrc16.nat64(2n ** 64n - 1n),
  Nat8: icrc16.nat8(255),
  Nats: icrc16.nats([1, 2n ** 65n]),
  Option: icrc16.option(icrc16.text("some")),
  Principal: icrc16.principal({ toText: () => OWNER }),
  Set: icrc16.set(new Set([icrc16.nat(1), icrc16.nat(2)])),
  Text: icrc16.text("héllo ✓"),
  ValueMap: icrc16.valueMap([[icrc16.nat(1), icrc16.bool(false)]]),
  None: icrc16.option(),
});

describe("the values that went through a real canister", () => {
  it("reads all 24 cases", () => {
    expect(asRecorded(returned)).toEqual(recording.expect.challenge);
    expect(fieldOf(returned, "Principal")).toEqual({ Principal: OWNER });
    expect(fromJson(toJson(returned))).toEqual(returned);
  });

  it("builds them, and sends what that canister was sent", () => {
    expect(built).toEqual(returned);
    const V = deployedValueType();
    const [sent] = IDL.decode(
      [IDL.Record({ challenge_parameters: V })],
      hexToBytes(recording.calls[1].arg),
    );
    expect(asRecorded(IDL.decode([V], encode(built))[0])).toEqual(
      asRecorded(sent.challenge_parameters),
    );
  });

  it("reads the Ints that it trapped on, and refuses to send them", async () => {
    const { arg, reject } = recording.calls[3];
    expect(reject.message).toContain("unexpected variant tag");
    const ints = fromWireValue(
      decodeTolerant([IDL.Record({ submission: Value })], arg)[0].submission,
    );
    expect(Object.keys(ints)).toEqual(["Ints"]);
    expect((await kitErrorOf(() => icrc16.array([ints]))).message).toMatch(
      /value.Array\[0\].Ints.*Array of Int/,
    );
  });
});

describe("values from other canisters", () => {
  it("keeps a newer case, and the rest of the map", async () => {
    const V = deployedValueType({ Decimal: IDL.Text });
    const value = decode(
      IDL.encode(
        [V],
        [
          {
            Map: [
              ["a", { Decimal: "1.5" }],
              ["b", { Nat: 2n }],
            ],
          },
        ],
      ),
    );
    expect(fieldOf(value, "a")).toEqual({
      Unknown: {
        hash: idlLabelToId("Decimal"),
        name: undefined,
        payload: { kind: "text", value: "1.5" },
      },
    });
    expect(asNat(fieldOf(value, "b"))).toBe(2n);
    expect((await kitErrorOf(() => encode(value))).message).toContain("cannot be sent back");
  });

  it("does not take an Option of another type for none", () => {
    const value = decode(
      IDL.encode([IDL.Variant({ Option: IDL.Opt(IDL.Bool) })], [{ Option: [true] }]),
    );
    expect(value).toMatchObject({
      Unknown: { name: "Option", payload: { value: { value: true } } },
    });
  });

  it("keeps the Map of the 2023 text, whose keys are values", () => {
    const Key = IDL.Variant({ Nat: IDL.Nat });
    const Old = IDL.Variant({ Map: IDL.Vec(IDL.Tuple(Key, Key)) });
    const value = decode(IDL.encode([Old], [{ Map: [[{ Nat: 1n }, { Nat: 2n }]] }]));
    expect(value).toMatchObject({ Unknown: { name: "Map", payload: { kind: "vec" } } });
  });
});

describe("readers", () => {
  const at = (...path) => fieldOf(returned, ...path);

  it("read every case that holds their meaning", () => {
    expect(["Nat8", "Nat16", "Nat32", "Nat64"].map((key) => asNat(at(key)))).toEqual(
      [8n, 16n, 32n, 64n].map((bits) => 2n ** bits - 1n),
    );
    expect(["Int8", "Int16", "Int32", "Int64"].map((key) => asInt(at(key)))).toEqual([
      -7n,
      -300n,
      -70000n,
      -(2n ** 40n),
    ]);
    expect([asNat(at("Map", "k")), asNat(at("Class", "p")), asFloat(at("Float"))]).toEqual([
      64n,
      9n,
      1.5,
    ]);
    expect([asText(at("Option")), asBool(at("Bool"))]).toEqual(["some", true]);
    expect([asBlob(at("Blob")), asBlob(at("Bytes"))]).toEqual([
      Uint8Array.of(1, 2, 3),
      Uint8Array.of(4, 5),
    ]);
    expect(asArray(at("Nats")).map(asNat)).toEqual([1n, 2n ** 65n]);
    expect(asArray(at("Floats")).map(asFloat)).toEqual([0.25, -2]);
    expect(asArray(at("Set")).map(asNat)).toEqual([1n, 2n]);
    expect(asArray({ Ints: [-1n] })).toEqual([{ Int: -1n }]);
    expect(asMap({ ValueMap: [[{ Text: "a" }, { Nat: 1n }]] })).toEqual([["a", { Nat: 1n }]]);
    const blob = { Blob: Principal.fromText(OWNER).toUint8Array() };
    expect([at("Principal"), blob, { Text: OWNER }].map(asPrincipal)).toEqual([
      OWNER,
      OWNER,
      OWNER,
    ]);
  });

  it("give undefined for anything else", () => {
    const results = [
      asNat(at("Int8")),
      asInt({ Float: 2 }),
      asText(at("None")),
      asText(at("Nat")),
      asText(undefined),
      asMap(at("ValueMap")),
      asPrincipal(at("Text")),
      asPrincipal({ Blob: new Uint8Array(30) }),
      at("Nat", "deeper"),
      at("constructor"),
      asArray({ Nats: 5 }),
      asText(null),
      fieldOf([null], "k"),
    ];
    expect(new Set(results)).toEqual(new Set([undefined]));
  });

  it("take the first of a repeated key", () => {
    expect(
      fieldOf(
        [
          ["k", { Nat: 1n }],
          ["k", { Nat: 2n }],
        ],
        "k",
      ),
    ).toEqual({ Nat: 1n });
  });
});

describe("input", () => {
  const cycle = { Array: [] };
  cycle.Array.push(cycle);

  it.each([
    [{ fee: { Nat8: 256 } }, 'metadata["fee"].Nat8', "from 0 to 255"],
    [{ a: { Int8: -129 } }, 'metadata["a"].Int8', "from -128 to 127"],
    [{ a: { Nat: 2 ** 60 } }, 'metadata["a"].Nat', "unsafe"],
    [{ a: { Array: [{ Nat: 1n }, { Nat: -1n }] } }, 'metadata["a"].Array[1].Nat', "negative"],
    [{ a: "text" }, 'metadata["a"]', "exactly one case"],
    [{ a: { Nat: 1n, Text: "" } }, 'metadata["a"]', "exactly one case"],
    [{ a: { text: "" } }, 'metadata["a"].text', "not a case"],
    [{ a: { Text: "\ud83d" } }, 'metadata["a"].Text', "surrogate"],
    [{ a: { Principal: "nobody" } }, 'metadata["a"].Principal', "not a principal"],
    [{ a: { Blob: [1, 256] } }, 'metadata["a"].Blob[1]', "at most 255"],
    [{ a: { Float: "1" } }, 'metadata["a"].Float', "number"],
    [{ a: { Option: { Nat: 1n } } }, 'metadata["a"].Option', "[] or [value]"],
    [
      { a: { Class: [{ name: "n", value: { Nat: 1n } }] } },
      'metadata["a"].Class[0].immutable',
      "true or false",
    ],
    [[["a"]], "metadata[0]", "pair"],
    [[[1, { Nat: 1n }]], "metadata[0][0]", "text"],
    [null, "metadata", "object"],
    [{ a: cycle }, expect.stringContaining('metadata["a"].Array[0]'), "contains itself"],
  ])("names the path and the cause (%#)", async (map, argument, cause) => {
    const error = await kitErrorOf(() => toWireMap(map, "metadata"));
    expect(error).toMatchObject({ code: "INVALID_ARGUMENT", details: { argument } });
    expect(error.message).toContain(cause);
  });

  it("reads back the deepest value and the widest numbers that it sends", () => {
    const edges = [
      icrc16.int64(-(2n ** 63n)),
      icrc16.int64(2n ** 63n - 1n),
      icrc16.int(-64),
      icrc16.int(-(2n ** 62n)),
      icrc16.int32(-(2 ** 31)),
    ];
    let value = icrc16.array(edges);
    for (let depth = 2; depth < 100; depth++) value = { Map: [["k", value]] };
    expect(decode(encode(value))).toEqual(value);
  });
});
