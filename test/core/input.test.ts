import { Principal } from "@dfinity/principal";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { collect, dateFromNs, isKitError } from "ic-governance-kit";
import { toBytes, toNat64, toPrincipal, toText } from "../../src/core/input.js";
import { openStored } from "../../src/core/stored.js";
import { toTimestampNs } from "../../src/core/time.js";
import { kitErrorOf } from "../support/errors.js";

const NNS = "rrkah-fqaaa-aaaaa-aaaaq-cai";

describe("input as people give it", () => {
  it("takes principals padded, in upper case, or of another package", () => {
    for (const given of [
      ` ${NNS}\n`,
      NNS.toUpperCase(),
      Principal.fromText(NNS),
      { toText: () => NNS },
    ]) {
      expect(toPrincipal(given, "id").toText()).toBe(NNS);
    }
    expect(toPrincipal("aaaaa-aa", "id").toUint8Array()).toHaveLength(0);
  });

  it("takes ids as bigint, text or a safe number", () => {
    expect([7n, " 7 ", 7].map((id) => toNat64(id, "id"))).toEqual([7n, 7n, 7n]);
    expect(toNat64("18446744073709551615", "id")).toBe(2n ** 64n - 1n);
  });

  it("takes bytes as hex, Buffers and views, and copies them", () => {
    const backing = Uint8Array.of(0, 0xab, 0xcd, 0);
    const forms = [
      " 0xABcd ",
      "abcd",
      Buffer.from("abcd", "hex"),
      backing.subarray(1, 3),
      backing.buffer.slice(1, 3),
    ];
    const results = forms.map((form) => toBytes(form, "hash", 2));
    backing.fill(0);
    for (const bytes of results) {
      expect(bytes).toStrictEqual(Uint8Array.of(0xab, 0xcd));
      expect(bytes.buffer.byteLength).toBe(2);
    }
  });

  it("takes an instant as a Date or in nanoseconds", () => {
    expect(toTimestampNs(new Date("2025-10-08T18:19:23.044Z"), "at")).toBe(1759947563044000000n);
    expect(toTimestampNs("1759947563044796132", "at")).toBe(1759947563044796132n);
    expect(dateFromNs(1759947563044796132n).toISOString()).toBe("2025-10-08T18:19:23.044Z");
  });
});

it.each([
  [toNat64, 2 ** 53, /unsafe number/],
  [toNat64, 1.5, /whole number/],
  [toNat64, "1,000", /ambiguous/],
  [toNat64, "", /whole number/],
  [toNat64, "0x10", /whole number/],
  [toNat64, -1n, /negative/],
  [toNat64, 2n ** 64n, /at most/],
  [toNat64, undefined, /but is undefined/],
  [toPrincipal, "rrkah-fqaaa-aaaaa-aaaaa-cai", /checksum/],
  [toPrincipal, "ab".repeat(32), /ICP account id/],
  [toPrincipal, `${NNS}-6cc627i.1`, /account with a subaccount/],
  [toPrincipal, NNS.replaceAll("-", ""), /groups of five/],
  [toPrincipal, null, /must be a principal/],
  [toPrincipal, { toText: 5 }, /must be a principal/],
  [toBytes, "abc", /odd number/],
  [toBytes, "xyz!", /bytes or hex/],
  [toBytes, [1, 2], /but is an array/],
  [toText, "a\ud83d", /surrogate/],
  [toTimestampNs, 1759947563, /looks like seconds/],
  [toTimestampNs, 1759947563044, /looks like milliseconds/],
  [toTimestampNs, new Date("never"), /valid Date/],
])("names the argument and the cause (%#)", async (check, value, cause) => {
  const error = await kitErrorOf(() => check(value, "thing"));
  expect(error).toMatchObject({ code: "INVALID_ARGUMENT", details: { argument: "thing" } });
  expect(error.message).toMatch(/^`thing` /);
  expect(error.message).toMatch(cause);
});

it("lets only KitError escape from the parsers", () => {
  const mutated = fc
    .tuple(
      fc.constantFrom(NNS, "18446744073709551615", "0xabcd"),
      fc.nat(30),
      fc.nat(2),
      fc.string({ unit: "binary", maxLength: 2 }),
    )
    .map(([text, at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut));
  const anything = fc.anything({
    withBigInt: true,
    withTypedArray: true,
    withNullPrototype: true,
    withDate: true,
  });
  fc.assert(
    fc.property(
      fc.oneof(mutated, anything),
      fc.constantFrom(toPrincipal, toNat64, toBytes, toText, toTimestampNs),
      (value, check) => {
        try {
          return check(value, "thing") !== undefined;
        } catch (error) {
          return isKitError(error, "INVALID_ARGUMENT");
        }
      },
    ),
    { numRuns: 5000 },
  );
});

it("opens stored records of this and earlier versions only", async () => {
  const open = (record) => openStored(record, "cursor", { format: "sample", latestVersion: 2 });
  expect(open({ format: "sample", version: 1, next: "5" })).toMatchObject({
    version: 1,
    next: "5",
  });
  expect((await kitErrorOf(() => open({ format: "sample", version: 3 }))).code).toBe(
    "STORED_VERSION_UNSUPPORTED",
  );
  expect((await kitErrorOf(() => open({ format: "other", version: 1 }))).code).toBe(
    "INVALID_ARGUMENT",
  );
});

it("collects up to a limit without pulling further", async () => {
  let pulled = 0;
  async function* naturals() {
    for (;;) yield pulled++;
  }
  expect(await collect(naturals(), { limit: 3 })).toEqual([0, 1, 2]);
  expect(pulled).toBe(3);
});
