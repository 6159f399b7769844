import { Principal } from "@dfinity/principal";
import fc from "fast-check";
import { parseBountyBlock, rebuildBountyHistory } from "ic-governance-kit/icrc127";
import { describe, expect, it } from "vitest";
import { principalOf, subaccount } from "../ledger/support.js";
import { kitErrorOf } from "../support/errors.js";

const [ann, bob] = [principalOf(1), principalOf(2)];
const blobOf = (id: string) => ({ Blob: Principal.fromText(id).toUint8Array() });
const blockOf = (btype: string, tx) => ({
  Map: [
    ["btype", { Text: btype }],
    ["tx", { Map: Object.entries(tx) }],
  ],
});
const bounty_id = { Nat: 0n };
const created = (tx = {}) =>
  blockOf("127bounty", {
    caller: blobOf(ann),
    validation_canister_id: blobOf(bob),
    challenge_params: { Nat: 1n },
    ...tx,
  });
const submitted = (id: string, tx = {}) =>
  blockOf("127submit_bounty", { bounty_id, caller: blobOf(id), submission: { Nat: 2n }, ...tx });
const judged = (claim: bigint, result: string) =>
  blockOf("127bounty_run", { bounty_id, claim_id: { Nat: claim }, result: { Text: result } });
const payoutFailed = (claim: bigint) =>
  blockOf("127payout_failed", { bounty_id, claim_id: { Nat: claim } });
const historyOf = (bountyId: bigint, ...blocks) =>
  rebuildBountyHistory({
    bountyId,
    blocks: blocks.map((block, id) => ({ id: BigInt(id), block })),
  });

describe("blocks as the draft has them", () => {
  it("reads principals as Blob", () => {
    expect(parseBountyBlock(created({ bounty_start_date: { Nat: 5n } }))).toMatchObject({
      kind: "created",
      creator: ann,
      validator: bob,
      startsAtNs: 5n,
    });
    const submission_account = { Array: [blobOf(bob), { Blob: subaccount(1) }] };
    expect(parseBountyBlock(submitted(ann, { submission_account }))).toMatchObject({
      caller: ann,
      account: { owner: bob, subaccount: subaccount(1) },
    });
  });

  it("reads an expiry with arrays", () => {
    const refund_errors = { Array: [{ Text: "one" }, { Text: "two" }] };
    const block = blockOf("127bounty_expired", {
      bounty_id,
      refund_trx: { Array: [{ Nat: 9n }] },
      refund_errors,
    });
    expect(parseBountyBlock(block)).toEqual({
      kind: "expired",
      bountyId: 0n,
      refundBlockIndex: 9n,
      refundError: "one; two",
    });
  });
});

it.each([
  ["127bounty_claimed", blockOf("127bounty_claimed", { bounty_id })],
  ["127bounty_run", judged(1n, "Maybe")],
  ["127bounty", created({ caller: { Text: "nobody" } })],
])("passes a foreign or unreadable %s through", (btype, block) => {
  expect(parseBountyBlock(block)).toEqual({ kind: "unknown", btype, block });
});

it("never throws", () => {
  const keys = fc.constantFrom("caller", "bounty_metadata", "submission_account", "bounty_id");
  const values = fc.oneof(
    fc.anything(),
    fc.dictionary(fc.constantFrom("Array", "Map", "Blob", "Nat", "Text"), fc.anything()),
  );
  fc.assert(
    fc.property(keys, values, (key, value) => {
      expect(parseBountyBlock(value).kind).toBe("unknown");
      expect(["created", "unknown"]).toContain(parseBountyBlock(created({ [key]: value })).kind);
      expect(["submitted", "unknown"]).toContain(
        parseBountyBlock(submitted(ann, { [key]: value })).kind,
      );
    }),
    { numRuns: 300 },
  );
});

describe("rebuildBountyHistory", () => {
  it("counts a creation that it cannot read, and not an amendment", async () => {
    const blocks = [
      created({ caller: { Nat: 1n } }),
      created({ update_bounty_id: bounty_id }),
      created(),
    ];
    expect((await historyOf(0n, ...blocks)).events).toMatchObject([
      { kind: "unknown" },
      { amendsBountyId: 0n },
    ]);
    expect((await historyOf(1n, ...blocks)).events).toMatchObject([{ blockIndex: 2n }]);
  });

  it("finds the winner after a failed payout", async () => {
    const blocks = [
      created(),
      submitted(ann),
      judged(1n, "Valid"),
      payoutFailed(1n),
      submitted(bob),
      judged(2n, "Valid"),
    ];
    expect((await historyOf(0n, ...blocks)).winner).toEqual({ claimId: 2n, caller: bob });
  });

  it("does not guess the winner's principal among overlapping submissions", async () => {
    const blocks = [
      created(),
      submitted(ann),
      submitted(bob),
      judged(1n, "Invalid"),
      judged(1n, "Valid"),
    ];
    expect((await historyOf(0n, ...blocks)).winner).toEqual({ claimId: 1n, caller: undefined });
  });

  it.each([[[{ id: 1n, block: created() }]], [[null]], [undefined], [7]])(
    "refuses what is not a whole log (%#)",
    async (blocks) => {
      const error = await kitErrorOf(rebuildBountyHistory({ blocks, bountyId: 0n }));
      expect(error.details).toEqual({ argument: "blocks" });
    },
  );
});
