import fc from "fast-check";
import { isKitError } from "ic-governance-kit";
import { formatAmount, parseAmount } from "ic-governance-kit/ledger";
import { expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { mutationsOf } from "../support/mutate.js";

it.each([
  ["1.5", 8, 150_000_000n],
  ["0.00000001", 8, 1n],
  ["0", 8, 0n],
  ["7", 0, 7n],
  ["10", 2, 1000n],
  ["123456789.123456789123456789", 18, 123456789123456789123456789n],
])("reads and writes %s with %i decimals", (text, decimals, units) => {
  expect(parseAmount(text, { decimals })).toBe(units);
  expect(formatAmount(units, { decimals })).toBe(text);
});

it.each([
  [" 1.50 ", 2, 150n],
  [".5", 1, 5n],
  ["5.", 1, 50n],
  ["1.2300000", 2, 123n],
  [".0", 0, 0n],
  ["007", 0, 7n],
])("reads %j with %i decimals", (text, decimals, units) => {
  expect(parseAmount(text, { decimals })).toBe(units);
});

it.each([
  ["0.123456789", "too many decimals: 9, and the token has 8"],
  ["1,000", "ambiguous"],
  ["1,5", "ambiguous"],
  ["1.000.000", "at most one point"],
  ["-1", "negative"],
  ["1e8", "exponent"],
  ["", "empty"],
  [".", "must be digits"],
  ["1 ICP", "no separator or symbol"],
  ["9".repeat(1001), "too long"],
  [0.1, "must be text"],
])("names what is wrong with amount %#", async (text, cause) => {
  expect((await kitErrorOf(() => parseAmount(text, { decimals: 8 }))).message).toContain(cause);
});

it("refuses a bad format or an unsafe number", async () => {
  expect((await kitErrorOf(() => parseAmount("1", 8))).message).toContain("`format`");
  expect((await kitErrorOf(() => formatAmount(1n, { decimals: -1 }))).message).toContain(
    "`decimals`",
  );
  expect((await kitErrorOf(() => formatAmount(2 ** 60, { decimals: 8 }))).message).toContain(
    "unsafe",
  );
});

it("writes a loss with its sign", () => {
  expect(formatAmount(-5n, { decimals: 2 })).toBe("-0.05");
});

it("reads back any amount that it wrote", () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 256n), fc.nat(40), (units, decimals) => {
      expect(parseAmount(formatAmount(units, { decimals }), { decimals })).toBe(units);
    }),
  );
});

it("refuses damaged text with a KitError, or reads the number that it spells", () => {
  fc.assert(
    fc.property(mutationsOf(["1.5", "1000", "0.00000001", "1,000.25", "12e3"]), (bytes) => {
      let units;
      try {
        units = parseAmount(bytes.toString(), { decimals: 8 });
      } catch (error) {
        return isKitError(error, "INVALID_ARGUMENT");
      }
      return Number(`${units}e-8`) === Number(bytes.toString());
    }),
    { numRuns: 3000 },
  );
});
