import { IDL } from "@dfinity/candid";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { collect } from "ic-governance-kit";
import { PageSizer } from "../../src/core/paging.js";
import { listAll } from "../../src/icrc7/paging.js";
import { kitErrorOf } from "../support/errors.js";
import { A, B, C, D, E, OptNat, range, setUp } from "./support.js";

const THREE = { maxPageSize: 3 };
const Ids = IDL.Vec(IDL.Nat);

describe("tokens", () => {
  const MINTED = [5n, 0n, 2n ** 130n, 3n, 9n, 1n, 7n];
  const ASCENDING = [0n, 1n, 3n, 5n, 7n, 9n, 2n ** 130n];

  it.each([
    ["cuts pages silently and orders by minting", "motoko", MINTED],
    ["traps above a maximum that it does not declare", "origyn", ASCENDING],
    ["ignores the cursor and the size", "draft", ASCENDING],
  ])("is complete on a ledger that %s", async (_, implementation, expected) => {
    const { collection, simulated, replace } = setUp(0, { implementation, limits: THREE });
    replace("icrc7_max_take_value", [], OptNat, () => []);
    for (const tokenId of MINTED) simulated.mint({ tokenId, to: tokenId === 3n ? B : A });
    expect(await collect(collection.tokens())).toEqual(expected);
    expect(await collect(collection.tokens({ owner: A, pageSize: 2 }))).toEqual(
      expected.filter((id) => id !== 3n),
    );
    expect(await collect(collection.tokens({ owner: C }))).toEqual([]);
  });

  it.each([
    ["every token", () => true],
    ["the last token of each page", (id) => id % 3n === 0n],
  ])("goes on when %s leaves the list as it is read", async (_, leaves) => {
    const { collection, simulated, tokenIds } = setUp(8, {
      implementation: "motoko",
      limits: THREE,
    });
    const listed = [];
    for await (const tokenId of collection.tokens({ owner: A })) {
      listed.push(tokenId);
      if (leaves(tokenId)) simulated.burn({ tokenId });
    }
    expect(listed).toEqual(tokenIds);
  });

  it("is complete where a page starts with the cursor", async () => {
    const { collection, tokenIds, replace } = setUp(6, { limits: THREE });
    replace("icrc7_tokens", [OptNat, OptNat], Ids, ([prev = 0n], [take]) =>
      tokenIds.filter((id) => id >= prev).slice(0, Number(take)),
    );
    expect(await collect(collection.tokens({ pageSize: 1 }))).toEqual(tokenIds);
  });

  it("says so when the cursor is ignored and the page is cut", async () => {
    const { collection, tokenIds, replace } = setUp(5);
    replace("icrc7_tokens", [], Ids, () => tokenIds.slice(0, 3));
    const error = await kitErrorOf(collect(collection.tokens()));
    expect(error).toMatchObject({
      code: "LIST_INCOMPLETE",
      method: "icrc7_tokens",
      details: { received: 3 },
    });
  });

  it("says so when the pages go in a circle", async () => {
    const { collection, replace } = setUp(5);
    replace("icrc7_tokens", [OptNat], Ids, ([prev]) => (prev === 2n ? [3n, 4n] : [1n, 2n]));
    expect((await kitErrorOf(collect(collection.tokens()))).details).toEqual({ received: 4 });
  });

  it("fetches no more than is read, and stops on its signal", async () => {
    const { collection, calls } = setUp(9, { limits: THREE });
    const controller = new AbortController();
    const tokens = collection.tokens({ signal: controller.signal });
    await tokens.next();
    controller.abort();
    expect((await kitErrorOf(tokens.next())).code).toBe("ABORTED");
    expect(calls("icrc7_tokens")).toHaveLength(1);
  });

  it("names a bad argument", async () => {
    const { collection } = setUp(0);
    expect((await kitErrorOf(collection.tokens({ pageSize: 0 }).next())).details.argument).toBe(
      "pageSize",
    );
    expect((await kitErrorOf(collection.tokens({ owner: null }).next())).details.argument).toBe(
      "owner",
    );
  });
});

describe("approvals", () => {
  async function withSpenders(implementation, limits) {
    const world = setUp(1, { implementation, limits });
    await world.collection.approveTokens({
      approvals: [B, C, D, E].map((spender) => ({ tokenId: 1, spender })),
    });
    return world.collection;
  }
  const spendersOf = async (list) =>
    (await collect(list)).map(({ spender }) => spender.owner).sort();

  it.each([
    ["standard", THREE],
    ["origyn", THREE],
    ["motoko", { maxPageSize: 5 }],
    ["motoko", { maxPageSize: 4, maxApprovals: 4 }],
  ])("%s with %o lists all of a token's", async (implementation, limits) => {
    const collection = await withSpenders(implementation, limits);
    expect(await spendersOf(collection.tokenApprovals({ tokenId: 1, pageSize: 2 }))).toEqual(
      [B, C, D, E].sort(),
    );
  });

  it("says so where they cannot fit the one page that icrc37-mo gives", async () => {
    const collection = await withSpenders("motoko", THREE);
    const error = await kitErrorOf(collect(collection.tokenApprovals({ tokenId: 1 })));
    expect([error.code, error.details]).toEqual(["LIST_INCOMPLETE", { received: 3 }]);
  });
});

it("yields once each item that stays listed, whatever leaves and however a lost cursor is met", async () => {
  const sizer = (largest) => new PageSizer(largest, () => true);
  const ledger = { traits: { count: async () => 8, sizer } };
  const afterLostCursor = fc.constantFrom("nothing", "theStart", "theRest");
  const leaving = fc.array(fc.array(fc.nat(29), { maxLength: 4 }), { maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(30),
      fc.integer({ min: 1, max: 7 }),
      afterLostCursor,
      leaving,
      fc.array(fc.boolean(), { maxLength: 40 }),
      async (count, cut, lost, steps, failures) => {
        let ids = range(count);
        const fetch = async (prev = 0n, take) => {
          if (take > 1n && failures.pop()) throw new Error("too large");
          const from = prev === 0n || ids.includes(prev) ? "theRest" : lost;
          return { nothing: [], theStart: ids, theRest: ids.filter((id) => id > prev) }[from].slice(
            0,
            Math.min(cut, Number(take)),
          );
        };
        const listed = [];
        for await (const id of listAll(
          ledger,
          { keyOf: (id) => id, fetch, isComplete: async () => true },
          {},
        )) {
          const gone = (steps[listed.length] ?? []).map((back) => id - BigInt(back % 5));
          listed.push(id);
          ids = ids.filter((kept) => !gone.includes(kept));
        }
        expect(listed).toEqual(range(count));
      },
    ),
    { numRuns: 500 },
  );
});
