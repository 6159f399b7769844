import { HttpErrorCode, ProtocolError } from "@dfinity/agent";
import { Principal } from "@dfinity/principal";
import fc from "fast-check";
import assert from "node:assert";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { decodeUntyped } from "../../src/core/candid/untyped.js";
import { isKitError, KitError } from "../../src/core/errors/kit-error.js";
import { fromJson, toJson } from "../../src/core/json.js";
import { mutationsOf } from "../support/mutate.js";

const roundTrip = (value) => fromJson(toJson(value));

const sample = {
  id: 2n ** 64n,
  hash: Uint8Array.of(0, 255),
  at: new Date("2026-01-02T03:04:05.678Z"),
  absent: undefined,
  numbers: [1.5, NaN, -Infinity, -0],
  ids: BigUint64Array.of(7n),
  owner: Principal.fromText("aaaaa-aa"),
  $bigint: "mine",
};
const sampleText =
  '{"id":{"$bigint":"18446744073709551616"},"hash":{"$bytes":"00ff"},' +
  '"at":{"$date":"2026-01-02T03:04:05.678Z"},"absent":{"$undefined":true},' +
  '"numbers":[1.5,{"$number":"NaN"},{"$number":"-Infinity"},{"$number":"-0"}],' +
  '"ids":{"$BigUint64Array":[{"$bigint":"7"}]},"owner":{"$principal":"aaaaa-aa"},"$$bigint":"mine"}';

test("the format is fixed", () => {
  expect(toJson(sample)).toBe(sampleText);
  assert.deepStrictEqual(fromJson(sampleText), sample);
  expect(toJson({ a: [1] }, { indent: 1 })).toBe('{\n "a": [\n  1\n ]\n}');
});

test("generated values survive, also with keys that look like tags", () => {
  const key = fc.oneof(
    fc.string(),
    fc.constantFrom("$bigint", "$$bigint", "$", "$error", "__proto__", "toJSON", "_isPrincipal"),
  );
  const leaf = fc.oneof(
    fc.anything({ maxDepth: 0, withBigInt: true, withTypedArray: true, stringUnit: "binary" }),
    fc.date({ noInvalidDate: true }),
    fc.bigInt64Array(),
    fc.constantFrom("\ud800", undefined, -0),
    fc.uint8Array({ maxLength: 29 }).map((bytes) => Principal.fromUint8Array(bytes)),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie("value"), { maxLength: 3 }),
      fc.array(fc.tuple(key, tie("value")), { maxLength: 3 }).map(Object.fromEntries),
    ),
  }));
  fc.assert(
    fc.property(value, (given) => assert.deepStrictEqual(roundTrip(given), given)),
    { numRuns: 2000 },
  );
});

test("Buffers, views, invalid dates, shared objects and other realms' values are kept", () => {
  expect(roundTrip(Buffer.from("abcd").subarray(1, 3))).toStrictEqual(Uint8Array.of(98, 99));
  expect(roundTrip(new Date(NaN)).getTime()).toBeNaN();
  const shared = { n: 1 };
  expect(roundTrip([shared, shared])).toEqual([{ n: 1 }, { n: 1 }]);
  const foreign = runInNewContext("({ at: new Date(5), bytes: Uint8Array.of(1) })");
  assert.deepStrictEqual(roundTrip(foreign), { at: new Date(5), bytes: Uint8Array.of(1) });
});

test("a KitError keeps its code, typed details and chain of causes", () => {
  const root = Object.assign(new TypeError("socket closed"), { code: "ECONNRESET" });
  const cause = new KitError("NETWORK_ERROR", "a\nb", {
    details: { httpStatus: 503 },
    cause: root,
  });
  const details = { amount: 5n, memo: Uint8Array.of(1), absent: undefined };
  const error = new KitError("TIMEOUT", "Late.", {
    details,
    canisterId: "aaaaa-aa",
    method: "m",
    cause,
  });
  const [restored] = roundTrip([error]);
  expect(isKitError(restored, "TIMEOUT")).toBe(true);
  expect(restored.details).toStrictEqual(details);
  expect(restored.toJSON()).toStrictEqual(error.toJSON());
  expect(restored.cause.cause).toMatchObject({ name: "TypeError", code: "ECONNRESET" });
});

test("no cause keeps an error from being saved", () => {
  const cyclic = new Error("loop");
  cyclic.cause = cyclic;
  const fromAgent = ProtocolError.fromCode(new HttpErrorCode(500, "Oops", []));
  for (const cause of [cyclic, fromAgent, AbortSignal.abort().reason]) {
    const restored = roundTrip(new KitError("ABORTED", "Stopped.", { details: {}, cause }));
    expect(restored.cause).toMatchObject({ name: cause.name, message: cause.message });
  }
  const withMap = new KitError("ABORTED", "Stopped.", { details: {}, cause: new Map() });
  expect(roundTrip(withMap).cause).toBe("[object Map]");
});

test("the deepest value that the Candid decoder gives survives", () => {
  // 1,024 records, each the only field of the one before.
  const leb = (n) => [0x80 | (n & 0x7f), n >> 7];
  const table = Array.from({ length: 1024 }, (_, i) => [0x6c, 1, 0, i < 1023 ? leb(i + 1) : 0x7f]);
  const bytes = Uint8Array.from([...Buffer.from("DIDL"), leb(1024), table, 1, 0].flat(3));
  const text = toJson(decodeUntyped(bytes));
  expect(text.match(/"record"/g)).toHaveLength(1024);
  expect(toJson(fromJson(text))).toBe(text);
});

test("what could not be restored is refused, with its place", () => {
  const cycle = { a: [] };
  cycle.a.push(cycle);
  expect(() => toJson({ a: [1, new Map()] })).toThrow("value.a[1] is an instance of Map");
  expect(() => toJson({ run() {} })).toThrow("value.run is a function");
  expect(() => toJson(cycle)).toThrow("value.a[0] is a reference to an object that holds it");
  const endless = Array.from({ length: 100_000 }).reduce((inner) => [inner], []);
  expect(() => toJson(endless)).toThrow(expect.objectContaining({ code: "INVALID_ARGUMENT" }));
});

test.each([
  "",
  '{"$bigint":""}',
  '{"$bigint":"0x10"}',
  '{"$bigint":"1","other":2}',
  '{"$bytes":"abc"}',
  '{"$date":"2026-02-30T00:00:00.000Z"}',
  '{"$number":"5"}',
  '{"$Uint16Array":[65536]}',
  '{"$principal":"aaaaa-ab"}',
  '{"$error":null}',
  '{"$newer":1}',
  { already: "parsed" },
])("fromJson refuses %j", (text) => {
  expect(() => fromJson(text)).toThrow(expect.objectContaining({ code: "INVALID_ARGUMENT" }));
});

test("only KitError escapes from mutated text", () => {
  const error = new KitError("TIMEOUT", "Late.", { details: {}, cause: new Error("why") });
  fc.assert(
    fc.property(mutationsOf([sampleText, toJson(error)]), (bytes) => {
      try {
        fromJson(bytes.toString());
      } catch (thrown) {
        expect(isKitError(thrown, "INVALID_ARGUMENT")).toBe(true);
      }
    }),
    { numRuns: 3000 },
  );
});
