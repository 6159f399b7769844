import { IDL, idlLabelToId } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { describe, expect, test } from "vitest";
import { decodeCandid, decodeTolerant } from "../../../src/core/candid/decode.js";
import { misfitOf, unknownCaseOf } from "../../../src/core/candid/unknown.js";
import { decodeUntyped, labelsOf } from "../../../src/core/candid/untyped.js";
import { thrownBy } from "./support.js";

const reread = (wire, value, expected, names) =>
  decodeTolerant([expected], IDL.encode([wire], [value]), names)[0];
const field = (label, name, value) => ({ hash: idlLabelToId(label), name, value });
const nat = (value) => ({ kind: "integer", type: "nat", value });

describe("a variant", () => {
  const Known = IDL.Variant({ Motion: IDL.Record({ title: IDL.Text }) });
  const Newer = IDL.Variant({
    Motion: IDL.Record({ title: IDL.Text }),
    Rename: IDL.Record({ title: IDL.Text, zone: IDL.Nat }),
  });
  const renaming = { Rename: { title: "t", zone: 5n } };

  test("keeps an unknown case, and the page around it", () => {
    const motion = { Motion: { title: "m" } };
    const page = reread(IDL.Vec(Newer), [motion, renaming, motion], IDL.Vec(Known));
    expect(page).toEqual([motion, {}, motion]);
    expect(unknownCaseOf(page[1])).toStrictEqual({
      hash: idlLabelToId("Rename"),
      name: undefined,
      payload: {
        kind: "record",
        fields: [
          field("zone", undefined, nat(5n)),
          field("title", "title", { kind: "text", value: "t" }),
        ].sort((a, b) => a.hash - b.hash),
      },
    });
  });

  test("is named from `names`, and is not turned into an absent opt", () => {
    const [action] = reread(IDL.Opt(Newer), [renaming], IDL.Opt(Known), ["Rename"]);
    expect(unknownCaseOf(action).name).toBe("Rename");
  });

  test("keeps a known case whose payload does not fit", () => {
    const variant = reread(IDL.Variant({ Motion: IDL.Nat }), { Motion: 1n }, Known);
    expect("Motion" in variant).toBe(false);
    expect(unknownCaseOf(variant)).toMatchObject({ name: "Motion", payload: nat(1n) });
  });

  test("takes a misfit only if it is the innermost", () => {
    const Result = (error) => IDL.Variant({ Ok: IDL.Nat, Err: error });
    const result = reread(Result(Newer), { Err: renaming }, Result(Known));
    expect(unknownCaseOf(result)).toBeUndefined();
    expect(unknownCaseOf(result.Err).hash).toBe(idlLabelToId("Rename"));
  });
});

test("an opt that did not fit is told from an absent one", () => {
  const wire = IDL.Record({ a: IDL.Opt(IDL.Nat), b: IDL.Opt(IDL.Nat), c: IDL.Nat, d: IDL.Null });
  const text = IDL.Opt(IDL.Text);
  const expected = IDL.Record({ a: text, b: text, c: text, d: text, e: text });
  const record = reread(wire, { a: [1n], b: [], c: 2n, d: null }, expected);
  expect(Object.values(record)).toEqual([[], [], [], [], []]);
  expect(Object.values(record).map(misfitOf)).toEqual([
    nat(1n),
    undefined,
    nat(2n),
    undefined,
    undefined,
  ]);
});

test("ordinary values have neither mark", () => {
  for (const value of [{ Ok: 1n }, [], [1], null, undefined, "text"]) {
    expect([unknownCaseOf(value), misfitOf(value)]).toEqual([undefined, undefined]);
  }
});

test("a misfit outside any variant or opt, and a malformed unknown case, still fail", () => {
  expect(thrownBy(() => reread(IDL.Text, "", IDL.Nat)).code).toBe("CANDID_TYPE_MISMATCH");
  const cut = IDL.encode([IDL.Variant({ b: IDL.Text })], [{ b: "text" }]).slice(0, -1);
  const types = [IDL.Variant({ a: IDL.Null })];
  expect(thrownBy(() => decodeTolerant(types, cut)).code).toBe("CANDID_MALFORMED");
});

test("a callback whose result has a new case fits in tolerant mode only", () => {
  const Callback = (cases) => IDL.Func([], [IDL.Variant(cases)], ["query"]);
  const reference = [Principal.fromText("aaaaa-aa"), "get"];
  const bytes = IDL.encode([Callback({ a: IDL.Null, b: IDL.Null })], [reference]);
  const types = [Callback({ a: IDL.Null })];
  expect(() => decodeCandid(types, bytes)).toThrow("[0] is a func of another type");
  expect(decodeTolerant(types, bytes)).toEqual([reference]);
});

describe("decodeUntyped", () => {
  const id = "ryjl3-tyaaa-aaaaa-aaaba-cai";
  const principal = Principal.fromText(id);

  test.each([
    [IDL.Null, null, { kind: "null" }],
    [IDL.Reserved, null, { kind: "reserved" }],
    [IDL.Bool, true, { kind: "bool", value: true }],
    [IDL.Int, -5n, { kind: "integer", type: "int", value: -5n }],
    [IDL.Nat16, 258, { kind: "integer", type: "nat16", value: 258n }],
    [IDL.Int64, -1n, { kind: "integer", type: "int64", value: -1n }],
    [IDL.Float32, 0.5, { kind: "float", type: "float32", value: 0.5 }],
    [IDL.Float64, -0, { kind: "float", type: "float64", value: -0 }],
    [IDL.Text, "é", { kind: "text", value: "é" }],
    [IDL.Vec(IDL.Nat8), [1], { kind: "blob", value: Uint8Array.of(1) }],
    [IDL.Principal, principal, { kind: "principal", value: id }],
    [IDL.Service({}), principal, { kind: "service", value: id }],
    [IDL.Func([], []), [principal, "m"], { kind: "func", canisterId: id, method: "m" }],
    [IDL.Opt(IDL.Nat), [], { kind: "opt", value: undefined }],
    [IDL.Opt(IDL.Nat), [1n], { kind: "opt", value: nat(1n) }],
    [IDL.Vec(IDL.Nat), [1n], { kind: "vec", items: [nat(1n)] }],
    [IDL.Tuple(IDL.Nat), [1n], { kind: "record", fields: [field("_0_", undefined, nat(1n))] }],
    [IDL.Record({ a: IDL.Nat }), { a: 1n }, { kind: "record", fields: [field("a", "a", nat(1n))] }],
    [IDL.Variant({ a: IDL.Nat }), { a: 1n }, { kind: "variant", ...field("a", "a", nat(1n)) }],
  ])("%#", (type, value, expected) => {
    expect(decodeUntyped(IDL.encode([type], [value]), ["a"])).toStrictEqual([expected]);
  });

  test("steps over a type from a later Candid", () => {
    expect(decodeUntyped("4449444c01670002007d0200aaaa07")).toEqual([{ kind: "future" }, nat(7n)]);
  });

  test("refuses names that are not a list of text", () => {
    for (const names of ["a", [1], null]) {
      expect(thrownBy(() => decodeUntyped("4449444c0000", names)).details.argument).toBe("names");
    }
  });
});

test("labelsOf reaches through recursion and services, and leaves out positions", () => {
  const List = IDL.Rec();
  List.fill(IDL.Opt(IDL.Record({ head: IDL.Tuple(IDL.Nat), tail: List })));
  const service = IDL.Service({ run: IDL.Func([List], [IDL.Vec(IDL.Variant({ Ok: IDL.Null }))]) });
  expect(labelsOf([service]).sort()).toEqual(["Ok", "head", "tail"]);
});
