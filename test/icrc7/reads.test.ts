import { IDL } from "@dfinity/candid";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { A, B, OptNat, range, replica, setUp, subaccount } from "./support.js";

const Ids = [IDL.Vec(IDL.Nat)];

describe("batched reads", () => {
  function withOddOfB(implementation) {
    const world = setUp(0, { implementation, limits: { maxQueryBatchSize: 5 } });
    const ownerOf = (id) => ({ owner: id % 2n ? B : A });
    for (const id of range(12)) world.simulated.mint({ to: ownerOf(id) });
    const tokenIds = [...range(13), ...range(13).reverse()];
    return {
      ...world,
      tokenIds,
      expected: tokenIds.map((id) => (id > 12n ? undefined : ownerOf(id))),
    };
  }

  it("splits by the declared limit, which it asks for once", async () => {
    const { collection, tokenIds, expected, sizes, calls } = withOddOfB("motoko");
    expect(await collection.getOwners({ tokenIds })).toEqual(expected);
    expect(sizes("icrc7_owner_of").sort()).toEqual([3, 5, 5]);
    const accounts = [
      A,
      B,
      { owner: A, subaccount: subaccount(0) },
      { owner: A, subaccount: subaccount(1) },
    ];
    expect(await collection.getBalances({ accounts })).toEqual([6n, 6n, 6n, 0n]);
    expect(calls("icrc7_max_query_batch_size")).toHaveLength(1);
  });

  it.each([
    ["continues after a short reply", "standard", [13, 8, 3]],
    ["shrinks a batch that traps", "origyn", [13, 6, 3, 6, 3, 3, 4]],
  ])("%s", async (_, implementation, asked) => {
    const { collection, tokenIds, expected, sizes, replace } = withOddOfB(implementation);
    replace("icrc7_max_query_batch_size", [], OptNat, () => []);
    expect(await collection.getOwners({ tokenIds })).toEqual(expected);
    expect(sizes("icrc7_owner_of")).toEqual(asked);
  });

  it("keeps to 100 where no limit is declared", async () => {
    const { collection, sizes } = setUp(0, { implementation: "origyn" });
    expect(await collection.getOwners({ tokenIds: range(101) })).toHaveLength(101);
    expect(sizes("icrc7_owner_of").sort()).toEqual([1, 100]);
  });

  it("shrinks a batch whose reply is too large", async () => {
    const { collection, tokenIds, canisterId, sizes } = setUp(4);
    replica.injectFault({ kind: "replyTooLarge", canisterId, method: "icrc7_token_metadata" });
    expect(await collection.getTokenMetadata({ tokenIds })).toEqual([[], [], [], []]);
    expect(sizes("icrc7_token_metadata")).toEqual([2, 2]);
  });

  it("reads through consensus when asked", async () => {
    const { collection, calls } = setUp(1);
    await collection.getOwners({ tokenIds: [1], certified: true });
    expect(calls("icrc7_owner_of").map(({ kind }) => kind)).toEqual(["update"]);
  });

  it.each([
    ["always traps", "CANISTER_TRAPPED", () => JSON.parse("")],
    ["answers nothing", "UNEXPECTED_REPLY", () => []],
    ["answers too much", "UNEXPECTED_REPLY", (ids) => [[], ...ids.map(() => [])]],
    ["gives an owner of another type", "UNEXPECTED_REPLY", (ids) => ids.map(() => ["me"])],
  ])("fails on a ledger that %s", async (_, code, answer) => {
    const { collection, replace } = setUp(0);
    replace("icrc7_owner_of", Ids, IDL.Vec(IDL.Opt(IDL.Text)), answer);
    expect((await kitErrorOf(collection.getOwners({ tokenIds: range(4) }))).code).toBe(code);
  });

  it("names a bad id", async () => {
    const error = await kitErrorOf(setUp(0).collection.getOwners({ tokenIds: [1, -1] }));
    expect(error.details).toEqual({ argument: "tokenIds[1]" });
  });
});

describe("metadata and limits", () => {
  const entriesOf = (cases) => IDL.Vec(IDL.Tuple(IDL.Text, IDL.Variant(cases)));

  it("asks the getters for what the entries lack, and keeps plain values of other cases", async () => {
    const { collection, replace } = setUp(2, { name: "Owls", logo: "https://example.com/owl.png" });
    replace(
      "icrc7_collection_metadata",
      [],
      entriesOf({ Bool: IDL.Bool, Nat64: IDL.Nat64 }),
      () => [
        ["soulbound", { Bool: true }],
        ["icrc7:supply_cap", { Nat64: 9n }],
      ],
    );
    expect(await collection.getMetadata()).toEqual({
      name: "Owls",
      symbol: "TNFT",
      logo: "https://example.com/owl.png",
      totalSupply: 2n,
      supplyCap: 9n,
      entries: [
        ["soulbound", { Text: "true" }],
        ["icrc7:supply_cap", { Nat: 9n }],
      ],
    });
  });

  it("names a value that it has to leave out", async () => {
    const { collection, replace } = setUp(0);
    replace("icrc7_collection_metadata", [], entriesOf({ Set: IDL.Vec(IDL.Nat) }), () => [
      ["ids", { Set: [] }],
    ]);
    const { entries } = await collection.getMetadata();
    expect(entries).toEqual([["ic-governance-kit:unread", { Array: [{ Text: "ids" }] }]]);
  });

  it("reads a draft-era ledger, with its window in seconds", async () => {
    const { collection } = setUp(1, { implementation: "draft" });
    expect(await collection.getLimits()).toMatchObject({
      txWindowNs: 86_400_000_000_000n,
      permittedDriftNs: 120_000_000_000n,
      maxApprovals: undefined,
    });
    expect(await collection.getOwners({ tokenIds: [1] })).toEqual([{ owner: A }]);
  });
});

it("gives the metadata of every token, although one is unreadable and one too large", async () => {
  const { collection, simulated } = setUp(0);
  const name = ["name", { Text: "Owl" }];
  const tokenIds = [
    [name, ["power", { Nat: 2n ** 7168n }]],
    [["image", { Blob: new Uint8Array(3_200_000) }]],
    [name],
  ].map((metadata) => simulated.mint({ to: A, metadata }));
  const unread = (key) => ["ic-governance-kit:unread", { Array: [{ Text: key }] }];
  expect(await collection.getTokenMetadata({ tokenIds })).toEqual([
    [name, unread("power")],
    [unread("*")],
    [name],
  ]);
});
