import { IDL } from "@dfinity/candid";
import { collect, dateFromNs } from "ic-governance-kit";
import { NftCollection, UNREAD_METADATA_KEY } from "ic-governance-kit/icrc7";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { A, agentOf, B, clientOf, replica, setUp, summary } from "./support.js";

const ANONYMOUS = "2vxsx-fae";

describe("the time of an item", () => {
  it("survives a Date", async () => {
    const { collection } = setUp(2);
    const transfers = [1, 2].map((tokenId) => ({ tokenId, to: B }));
    const first = await collection.transfer({ transfers });
    const again = transfers.map((item, i) => ({
      ...item,
      createdAt: dateFromNs(first[i].createdAtNs),
    }));
    const second = await collection.transfer({ transfers: again });
    expect(second.map(({ value }) => value?.duplicate)).toEqual([true, true]);
  });

  it("differs between equal items of one call", async () => {
    const approvals = Array(50).fill({ tokenId: 1, spender: B });
    const results = await setUp(1).collection.approveTokens({ approvals });
    expect(new Set(results.map(({ createdAtNs }) => dateFromNs(createdAtNs).getTime())).size).toBe(
      50,
    );
  });
});

it("warns of a repeat only for the refused items whose time the caller gave", async () => {
  const item = { tokenId: 9, spender: B };
  const approvals = [item, { ...item, createdAt: replica.timeNs }];
  const results = await setUp(1).collection.approveTokens({ approvals });
  expect(results.map(({ error }) => error.details.mayBeRepeat)).toEqual([undefined, true]);
});

it("sends memoText as UTF-8, within the ledger's limit", async () => {
  const { collection } = setUp(1);
  const approve = (memoText) =>
    collection.approveTokens({ approvals: [{ tokenId: 1, spender: B, memoText }] });
  await approve("123456");
  const [{ memo }] = await collect(collection.tokenApprovals({ tokenId: 1 }));
  expect(Buffer.from(memo).toString("hex")).toBe("313233343536");
  expect((await kitErrorOf(approve("é".repeat(17)))).details.argument).toBe(
    "approvals[0].memoText",
  );
});

it("with safeRecipients sends no item of a batch that would lose a token", async () => {
  const { canisterId, owners } = setUp(2);
  const safe = NftCollection.create({ agent: agentOf(A), canisterId, safeRecipients: true });
  const refusedArgument = async (work) => (await kitErrorOf(work)).details.argument;
  for (const to of [ANONYMOUS, canisterId]) {
    const transfers = [
      { tokenId: 1, from: A, to: B },
      { tokenId: 2, from: A, to },
    ];
    expect(await refusedArgument(safe.transferFrom({ transfers }))).toBe("transfers[1].to");
  }
  expect(await refusedArgument(safe.transfer({ transfers: [{ tokenId: 1, to: ANONYMOUS }] }))).toBe(
    "transfers[0].to",
  );
  expect(
    await refusedArgument(safe.approveCollection({ approvals: [{ spender: ANONYMOUS }] })),
  ).toBe("approvals[0].spender");
  expect(owners()).toEqual([A, A]);
  expect(summary(await safe.transfer({ transfers: [{ tokenId: 1, to: B }] }))).toEqual(["ok"]);
});

describe("getMetadata", () => {
  it("answers from the getters where the collection's metadata is missing", async () => {
    const host = replica.install({});
    const answer = (method, type, value) =>
      host.exposeBytes(method, "query", () => IDL.encode([type], [value]));
    answer("icrc7_name", IDL.Text, "Plain");
    answer("icrc7_symbol", IDL.Text, "P");
    answer("icrc7_total_supply", IDL.Nat, 3n);
    answer("icrc7_image", IDL.Opt(IDL.Text), ["https://example.com/"]);
    expect(await clientOf(host.canisterId).getMetadata()).toEqual({
      name: "Plain",
      symbol: "P",
      totalSupply: 3n,
      logo: "https://example.com/",
      entries: [],
    });
  });

  it("says that it left entries out where that method traps", async () => {
    const { collection, replace } = setUp(1);
    const whole = await collection.getMetadata();
    replace("icrc7_collection_metadata", [], IDL.Null, () => {
      throw new Error("no metadata yet");
    });
    const entries = [[UNREAD_METADATA_KEY, { Array: [{ Text: "*" }] }]];
    expect(await collection.getMetadata()).toEqual({ ...whole, entries });
  });
});
