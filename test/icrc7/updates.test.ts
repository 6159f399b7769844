import { IDL } from "@dfinity/candid";
import { afterEach, describe, expect, it } from "vitest";
import { collect } from "ic-governance-kit";
import { NftCollection } from "ic-governance-kit/icrc7";
import { testIdentity } from "ic-governance-kit/testing";
import { kitErrorOf } from "../support/errors.js";
import { allowIgnoredKeys } from "../support/warnings.js";
import {
  A,
  B,
  C,
  clientOf,
  OptNat,
  outcomesType,
  replica,
  setUp,
  subaccount,
  summary,
} from "./support.js";

allowIgnoredKeys();

const toB = (tokenIds) => ({ transfers: tokenIds.map((tokenId) => ({ tokenId, to: B })) });
const TWO = { limits: { maxUpdateBatchSize: 2 } };
const SECOND_NS = 1_000_000_000n;

afterEach(() => replica.clearFaults());

describe("splitting", () => {
  it.each(["standard", "motoko", "origyn"])(
    "%s: keeps to the declared limits",
    async (implementation) => {
      const limits = { maxUpdateBatchSize: 3, maxRevocations: 2 };
      const { collection, canisterId, tokenIds, sizes, owners } = setUp(4, {
        implementation,
        limits,
      });
      const items = tokenIds.map((tokenId) => ({ tokenId, spender: C }));
      expect(summary(await collection.approveTokens({ approvals: items }))).toEqual(
        Array(4).fill("ok"),
      );
      await collection.revokeTokenApprovals({ revocations: items.slice(1) });
      const transfers = tokenIds.map((tokenId) => ({ tokenId, from: A, to: B }));
      const results = await clientOf(canisterId, C).transferFrom({ transfers });
      expect(summary(results)).toEqual(["ok", "unauthorized", "unauthorized", "unauthorized"]);
      expect(owners()).toEqual([B, A, A, A]);
      expect(sizes("icrc37_revoke_token_approvals")).toEqual([2, 1]);
      expect(sizes("icrc37_transfer_from")).toEqual([3, 1]);
    },
  );

  it("continues after a short reply, where the limit's getter traps", async () => {
    const { collection, tokenIds, sizes, owners, replace } = setUp(5, TWO);
    replace("icrc7_max_update_batch_size", [], OptNat, () => {
      throw new Error("not implemented");
    });
    const results = await collection.transfer(toB(tokenIds));
    expect(results.map(({ value }) => value.blockIndex)).toEqual([5n, 6n, 7n, 8n, 9n]);
    expect([sizes("icrc7_transfer"), owners()]).toEqual([[5, 3, 1], Array(5).fill(B)]);
  });

  it("keeps a call's memos within a message", async () => {
    const { collection, tokenIds, sizes } = setUp(2, { implementation: "origyn" });
    const memo = new Uint8Array(500_001);
    await collection.transfer({ transfers: tokenIds.map((tokenId) => ({ tokenId, to: B, memo })) });
    expect(sizes("icrc7_transfer")).toEqual([1, 1]);
  });

  it("sends nothing for an empty batch", async () => {
    const { collection } = setUp(0, { implementation: "motoko" });
    const before = replica.calls.length;
    const empty = { transfers: [], approvals: [], revocations: [], tokenIds: [], accounts: [] };
    const methods =
      "transfer transferFrom approveTokens approveCollection revokeTokenApprovals revokeCollectionApprovals getOwners getTokenMetadata getBalances isApproved";
    for (const method of methods.split(" ")) expect(await collection[method](empty)).toEqual([]);
    expect(replica.calls.length).toBe(before);
  });
});

describe("a failure never hides what earlier items did", () => {
  it.each([
    [{ kind: "trap" }, "unknown", "CANISTER_TRAPPED", A],
    [{ kind: "stopped" }, "notAttempted", "CANISTER_STOPPED", A],
    [
      { kind: "loseResponse", on: ["update", "readState"], times: Infinity },
      "unknown",
      "OUTCOME_UNKNOWN",
      B,
    ],
  ])("%o in the second call", async (fault, kind, code, owner) => {
    const { collection, tokenIds, owners } = setUp(5, TWO);
    replica.injectFault({ ...fault, method: "icrc7_transfer", skip: 1 });
    const results = await collection.transfer(toB(tokenIds));
    expect(summary(results)).toEqual(["ok", "ok", kind, kind, "notAttempted"]);
    expect(results.slice(2).map(({ error }) => error.code)).toEqual([code, code, code]);
    expect(owners()).toEqual([B, B, owner, owner, A]);
  });

  it("a trap says of an item with a given time that it may be a repeat", async () => {
    const { collection, tokenIds } = setUp(2);
    replica.injectFault({ kind: "trap", method: "icrc7_transfer" });
    const [first, second] = toB(tokenIds).transfers;
    const transfers = [{ ...first, createdAt: replica.timeNs }, second];
    const results = await collection.transfer({ transfers });
    expect(summary(results)).toEqual(["unknown", "unknown"]);
    expect(results.map(({ error }) => error.details.mayBeRepeat)).toEqual([true, undefined]);
    expect(results[0].error.message).toContain("may be a repeat");
  });

  it("an abort while a call is under way", async () => {
    const { canisterId, tokenIds, owners, calls } = setUp(5, TWO);
    const controller = new AbortController();
    const fetch = async (...request) => {
      const response = await replica.fetch(...request);
      if (calls("icrc7_transfer").length === 2) controller.abort();
      return response;
    };
    const agent = replica.createAgent({ identity: testIdentity(2), fetch });
    const collection = NftCollection.create({ agent, canisterId });
    const results = await collection.transfer({ ...toB(tokenIds), signal: controller.signal });
    expect(summary(results)).toEqual(["ok", "ok", "unknown", "unknown", "notAttempted"]);
    expect(owners()).toEqual([B, B, B, B, A]);
  });

  it("a batch error", async () => {
    const { collection, tokenIds, sizes } = setUp(6, {
      implementation: "motoko",
      limits: { maxUpdateBatchSize: 2, maxApprovals: 2 },
    });
    const results = await collection.approveTokens({
      approvals: tokenIds.map((tokenId) => ({ tokenId, spender: B })),
    });
    expect(summary(results)).toEqual(["ok", "ok", "batch", ...Array(3).fill("notAttempted")]);
    expect(results[5].error.message).toContain("too many approvals");
    expect(sizes("icrc37_approve_tokens")).toEqual([2, 2]);
  });

  it("an atomic ledger's refusal ends the batch", async () => {
    const { collection, replace } = setUp(3, TWO);
    replace("icrc7_atomic_batch_transfers", [], IDL.Opt(IDL.Bool), () => [true]);
    replace("icrc7_transfer", [], outcomesType(), () => [[], [{ Err: { Unauthorized: null } }]]);
    expect(summary(await collection.transfer(toB([1, 2, 3])))).toEqual([
      "notAttempted",
      "unauthorized",
      "notAttempted",
    ]);
  });
});

describe("odd replies", () => {
  const Newer = IDL.Vec(
    IDL.Opt(
      IDL.Variant({ Ok: IDL.Nat, Pending: IDL.Null, Err: IDL.Variant({ Frozen: IDL.Text }) }),
    ),
  );
  const Wrapped = IDL.Variant({ Ok: Newer, Err: IDL.Variant({ Unauthorized: IDL.Null }) });
  const ok = [{ Ok: 1n }];
  const stop = [{ Err: { GenericBatchError: { error_code: 1n, message: "full" } } }];

  it.each([
    ["a null", outcomesType(), [ok, [], ok], ["ok", "notAttempted", "ok"]],
    ["a batch error that is not last", outcomesType(), [stop, ok], ["batch", "ok", "notAttempted"]],
    ["no results", outcomesType(), [], ["notAttempted", "notAttempted", "notAttempted"]],
    ["too many results", outcomesType(), [ok, ok, ok, ok], ["unknown", "unknown", "unknown"]],
    [
      "cases that we lack",
      Newer,
      [[{ Pending: null }], ok, [{ Err: { Frozen: "" } }]],
      ["unknown", "ok", "unknown"],
    ],
    [
      "a short reply ending in such a case",
      Newer,
      [ok, [{ Pending: null }]],
      ["ok", "unknown", "notAttempted"],
    ],
    [
      "items of another type",
      IDL.Vec(IDL.Opt(IDL.Text)),
      [["a"], ["b"], []],
      ["unknown", "unknown", "notAttempted"],
    ],
    [
      "a refusal of the whole call",
      Wrapped,
      { Err: { Unauthorized: null } },
      Array(3).fill("unauthorized"),
    ],
    [
      "an unknown wrapper",
      IDL.Variant({ Done: IDL.Null }),
      { Done: null },
      Array(3).fill("unknown"),
    ],
    ["a reply of another type", IDL.Text, "done", ["unknown", "unknown", "unknown"]],
  ])("%s", async (_, type, reply, expected) => {
    const { collection, replace, calls } = setUp(0);
    replace("icrc7_transfer", [], type, () => reply);
    const results = await collection.transfer(toB([1, 2, 3]));
    expect([summary(results), calls("icrc7_transfer").length]).toEqual([expected, 1]);
    for (const { error } of results.filter(({ kind }) => kind === "unknown")) {
      expect([error.code, error.details.requestId.length]).toEqual(["OUTCOME_UNKNOWN", 64]);
    }
  });
});

describe("times", () => {
  it("retries an unknown transfer identically, and the ledger runs it once", async () => {
    const { collection, simulated } = setUp(1);
    replica.injectFault({
      kind: "loseResponse",
      on: ["update", "readState"],
      method: "icrc7_transfer",
      times: Infinity,
    });
    const [first] = await collection.transfer(toB([1]));
    expect(first.kind).toBe("unknown");
    replica.clearFaults();
    replica.advance({ hours: 1 });
    const retry = { transfers: [{ tokenId: 1, to: B, createdAt: first.createdAtNs }] };
    expect(await collection.transfer(retry)).toEqual([
      { kind: "ok", value: { blockIndex: 1n, duplicate: true }, createdAtNs: first.createdAtNs },
    ]);
    replica.advance({ days: 2 });
    expect(summary(await collection.transfer(retry))).toEqual(["tooOld"]);
    expect(simulated.blocks).toHaveLength(2);
  });

  it("does not take a second transfer at the same instant for a retry", async () => {
    const { collection, canisterId, owners } = setUp(1);
    await collection.transfer(toB([1]));
    await clientOf(canisterId, B).transfer({ transfers: [{ tokenId: 1, to: A }] });
    const [again] = await collection.transfer(toB([1]));
    expect([again.value.duplicate, owners()]).toEqual([false, [B]]);
  });

  describe("with a window of 10 s and a drift of 50 ms", () => {
    let skewNs = 0n;
    let secondsPerRead = 0;
    const agent = Object.assign(replica.createAgent({ identity: testIdentity(2) }), {
      canisterTimeNs() {
        replica.advance({ seconds: secondsPerRead });
        return replica.timeNs + skewNs;
      },
    });

    it.each([
      ["900 ms ahead", 900_000_000n, 0, [2, 2, 1]],
      ["a minute ahead", 60n * SECOND_NS, 0, [2, 2, 2, 1]],
      ["a minute behind", -60n * SECOND_NS, 0, [2, 2, 2, 1]],
      ["right, while the batch outlasts the window", 0n, 8, [2, 2, 1]],
    ])("transfers with a clock that is %s", async (_, skew, seconds, expected) => {
      [skewNs, secondsPerRead] = [skew, seconds];
      const { canisterId, tokenIds, sizes } = setUp(5, { implementation: "origyn", ...TWO });
      const results = await NftCollection.create({ agent, canisterId }).transfer(toB(tokenIds));
      expect([summary(results), sizes("icrc7_transfer")]).toEqual([Array(5).fill("ok"), expected]);
    });

    it("tries a time of its own only twice", async () => {
      [skewNs, secondsPerRead] = [-60n * SECOND_NS, 0];
      const { canisterId, sizes } = setUp(1, { implementation: "origyn" });
      const results = await NftCollection.create({ agent, canisterId }).approveCollection({
        approvals: [{ spender: B }],
      });
      expect([summary(results), sizes("icrc37_approve_collection")]).toEqual([["tooOld"], [1, 1]]);
    });
  });
});

describe("revoking", () => {
  it.each(["standard", "motoko", "origyn"])(
    "%s: takes one spender or all",
    async (implementation) => {
      const { collection } = setUp(1, { implementation });
      const spenders = [B, C, { owner: C, subaccount: subaccount(1) }];
      const left = async () => [
        (await collect(collection.tokenApprovals({ tokenId: 1 }))).length,
        (await collect(collection.collectionApprovals({ owner: A }))).length,
      ];
      await collection.approveTokens({
        approvals: spenders.map((spender) => ({ tokenId: 1, spender })),
      });
      await collection.approveCollection({ approvals: spenders.map((spender) => ({ spender })) });
      await collection.revokeTokenApprovals({ revocations: [{ tokenId: 1, spender: C }] });
      await collection.revokeCollectionApprovals({ revocations: [{ spender: "all" }] });
      expect(await left()).toEqual([2, 0]);
    },
  );

  it.each([
    ["standard", "ok"],
    ["origyn", "unknown"],
  ])("%s: a subaccount's collection revocation is %s", async (implementation, kind) => {
    const { collection } = setUp(1, { implementation });
    const ofSubaccount = { spender: B, fromSubaccount: subaccount(1) };
    const approved = await collection.approveCollection({
      approvals: [{ spender: B }, ofSubaccount],
    });
    expect(summary(approved)).toEqual(["ok", "ok"]);
    expect(
      summary(await collection.revokeCollectionApprovals({ revocations: [ofSubaccount] })),
    ).toEqual([kind]);
  });
});

describe("refusals before anything is sent", () => {
  const updatesTo = (canisterId) =>
    replica.calls.filter((call) => call.canisterId === canisterId && call.kind === "update");
  const fine = { tokenId: 1, to: B };

  it.each([
    ["transfer", undefined, "parameters"],
    ["transfer", { transfers: fine }, "transfers"],
    ["transfer", { transfers: [fine, null] }, "transfers[1]"],
    ["transfer", { transfers: [fine, { tokenId: 2 ** 53, to: B }] }, "transfers[1].tokenId"],
    ["transfer", { transfers: [fine, { tokenId: 1, to: "ab".repeat(32) }] }, "transfers[1].to"],
    ["transfer", { transfers: [fine, { ...fine, memo: new Uint8Array(33) }] }, "transfers[1].memo"],
    ["transfer", { transfers: [{ ...fine, createdAt: 1760000000 }] }, "transfers[0].createdAt"],
    ["transfer", { transfers: [{ ...fine, createdAtNs: 1n }] }, "transfers[0]"],
    ["transfer", { transfers: [{ ...fine, fromSubaccount: "01" }] }, "transfers[0].fromSubaccount"],
    ["transferFrom", { transfers: [fine] }, "transfers[0].from"],
    ["approveCollection", { approvals: [{ tokenId: 1, spender: B }] }, "approvals[0].tokenId"],
    ["revokeTokenApprovals", { revocations: [{ tokenId: 1 }] }, "revocations[0].spender"],
  ])("%s names the bad argument (%#)", async (method, parameters, argument) => {
    const { collection, canisterId } = setUp(1);
    const error = await kitErrorOf(collection[method](parameters));
    expect([error.code, error.details, updatesTo(canisterId)]).toEqual([
      "INVALID_ARGUMENT",
      { argument },
      [],
    ]);
  });

  it("a draft-era ledger", async () => {
    const { collection, canisterId, replace } = setUp(1, { implementation: "draft" });
    replace("icrc7_transfer", [], outcomesType(), () => []);
    for (const write of [
      () => collection.transfer({ transfers: [fine] }),
      () => collection.approveCollection({ approvals: [{ spender: B }] }),
    ]) {
      expect((await kitErrorOf(write)).code).toBe("NFT_DRAFT_LEDGER");
    }
    expect(updatesTo(canisterId)).toEqual([]);
  });

  it("a signal that has fired", async () => {
    const { collection, canisterId } = setUp(1);
    const error = await kitErrorOf(
      collection.transfer({ transfers: [fine], signal: AbortSignal.abort() }),
    );
    expect([error.code, updatesTo(canisterId)]).toEqual(["ABORTED", []]);
  });
});
