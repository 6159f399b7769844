import fc from "fast-check";
import { KitError } from "ic-governance-kit";
import { expect, it } from "vitest";
import { PageSizer } from "../../src/core/paging.js";

/** Reads entries of the given weights, in replies that hold at most 100. Gives the calls made. */
async function callsToRead(weights, largest) {
  const sizer = new PageSizer(largest);
  const read = [];
  let calls = 0;
  while (read.length < weights.length) {
    const page = await sizer.read(async (size) => {
      calls++;
      expect(size).toBeLessThanOrEqual(largest);
      const asked = weights.slice(read.length, read.length + size);
      if (asked.reduce((sum, weight) => sum + weight) <= 100) return asked;
      throw new KitError("REPLY_TOO_LARGE", "too large", { details: {} });
    });
    read.push(...page);
  }
  return calls;
}

it("wastes few calls on a list whose entries are all large", async () => {
  expect(await callsToRead(Array(1000).fill(60), 100)).toBeLessThan(1020);
});

it("spends a bounded number of calls on each run of huge entries, wherever it is", () =>
  fc.assert(
    fc.asyncProperty(fc.nat(998), async (at) => {
      const weights = Array(1000)
        .fill(0)
        .fill(60, at, at + 2);
      expect(await callsToRead(weights, 100)).toBeLessThanOrEqual(10 + 40);
    }),
  ));

it("throws when one entry is too large", async () => {
  await expect(callsToRead([1, 101], 8)).rejects.toMatchObject({ code: "REPLY_TOO_LARGE" });
});
