import { IDL } from "@dfinity/candid";
import { collect, fromJson, toJson } from "ic-governance-kit";
import { BountyBoard, rebuildBountyHistory } from "ic-governance-kit/icrc127";
import { describe, expect, it } from "vitest";
import { FEE, principalOf, subaccount } from "../ledger/support.js";
import { kitErrorOf } from "../support/errors.js";
import { createBountyWorld, REWARD, RIGHT } from "./support.js";

const { replica, configOf, newBoard, answer, losingAnswer } = createBountyWorld();
const COST = REWARD + 3n * FEE;

describe("createBounty", () => {
  it("costs what was planned, leaves no allowance, and is refunded at the deadline", async () => {
    const { board, terms, tokens, spent } = newBoard({ funds: COST });
    expect(await board.planBounty(terms)).toMatchObject({ totalCost: COST, shortfall: 0n });
    expect(spent()).toBe(0n);
    const texts = { name: "Door", description: "Open it", category: "riddles" };
    const { bountyId, totalCost } = await board.createBounty({
      ...terms,
      ...texts,
      metadata: { tag: { Nat8: 1 } },
    });
    expect([totalCost, spent()]).toEqual([COST, COST]);
    expect(tokens.allowanceOf({ account: principalOf(1), spender: board.canisterId })).toBe(0n);
    expect(await board.getBounty({ bountyId })).toMatchObject({
      ...texts,
      metadata: expect.arrayContaining([["tag", { Nat8: 1 }]]),
    });

    replica.advance({ hours: 1 });
    expect(await board.getBounty({ bountyId })).toBeUndefined();
    expect(spent()).toBe(3n * FEE);
  });

  it("names a balance that is too low, and pays nothing", async () => {
    const { board, terms, spent } = newBoard({ funds: COST - 1n });
    expect(await kitErrorOf(board.createBounty(terms))).toMatchObject({
      code: "INSUFFICIENT_FUNDS",
      details: { balance: COST - 1n, required: COST },
    });
    expect(spent()).toBe(0n);
  });

  it.each([
    ["deadline", "has passed", () => ({ deadline: replica.timeNs })],
    ["deadline", "seconds", () => ({ deadline: 1_900_000_000 })],
    ["reward", "parseAmount", () => ({ reward: "0.5" })],
    ["token", "principal", () => ({ token: "ICP" })],
    ["challenge", "ICRC-16", () => ({ challenge: "open sesame" })],
    ["challenge", "a call holds", () => ({ challenge: { Blob: new Uint8Array(2_000_000) } })],
    [
      "metadata",
      "another parameter",
      () => ({ metadata: { "icrc127:reward_amount": { Nat: 1n } } }),
    ],
    [
      "metadata",
      "default account",
      () => ({ metadata: { "icrc127:reward_account": { Array: [] } } }),
    ],
  ])("refuses a bad %s (%s) before any call", async (argument, cause, change) => {
    const { board, terms } = newBoard();
    const before = replica.calls.length;
    const error = await kitErrorOf(board.createBounty({ ...terms, ...change() }));
    expect(error).toMatchObject({ details: { argument }, message: expect.stringContaining(cause) });
    expect(replica.calls).toHaveLength(before);
  });

  it("gives no allowance to a canister that holds no bounties", async () => {
    const { terms, spent } = newBoard();
    const stranger = BountyBoard.create(configOf(replica.install().canisterId, 1));
    expect((await kitErrorOf(stranger.createBounty(terms))).code).toBe("STANDARD_NOT_SUPPORTED");
    expect(spent()).toBe(0n);
  });

  it("is not sent again after a lost answer, and the bounty can be found", async () => {
    const { board, terms, spent } = newBoard();
    const metadata = { request: { Text: "a1" } };
    const error = await losingAnswer("icrc127_create_bounty", () =>
      kitErrorOf(board.createBounty({ ...terms, metadata })),
    );
    expect(error).toMatchObject({ code: "OUTCOME_UNKNOWN", method: "icrc127_create_bounty" });
    expect(spent()).toBe(COST);
    expect(await collect(board.bounties({ creator: principalOf(1), metadata }))).toHaveLength(1);
  });

  it("makes several at once, each with its own allowance", async () => {
    const { board, terms, spent } = newBoard();
    const other = BountyBoard.create(configOf(board.canisterId, 1));
    const made = await Promise.all([board.createBounty(terms), other.createBounty(terms)]);
    expect(made.map(({ bountyId }) => bountyId)).toEqual([0n, 1n]);
    expect(spent()).toBe(2n * COST);
  });
});

describe("submit", () => {
  it("pays the whole reward for what the validator accepts", async () => {
    const seen = [];
    const { hunter, add, tokens } = newBoard({
      validate: (claim) => (seen.push(claim), "Nat" in claim.submission ? "valid" : "invalid"),
    });
    const bountyId = add();
    const account = { owner: principalOf(3), subaccount: subaccount(1) };
    expect((await hunter.submit({ bountyId, submission: RIGHT })).kind).toBe("invalid");
    const outcome = await hunter.submit({ bountyId, submission: { Nat: 83n }, account });
    const payoutBlockIndex = tokens.log.blocks.at(-1).id;
    expect(outcome).toMatchObject({ kind: "paid", claimId: 2n, account, payoutBlockIndex });
    expect(tokens.balanceOf({ account })).toBe(REWARD);
    expect(seen[1]).toEqual({
      bountyId,
      caller: principalOf(2),
      challenge: RIGHT,
      submission: { Nat: 83n },
    });
  });

  it("is pending while there is no verdict", async () => {
    const { hunter, add } = newBoard({ validate: () => "pending" });
    const bountyId = add();
    expect(await hunter.submit({ bountyId, submission: RIGHT })).toEqual({
      kind: "pending",
      claimId: 1n,
    });
    expect(await hunter.getBounty({ bountyId })).toMatchObject({
      state: "open",
      claims: [{ status: "pending" }],
    });
  });

  it("reports a failed payout everywhere, and a failed refund in the history", async () => {
    const { hunter, add, tokens, simulated } = newBoard();
    const bountyId = add();
    tokens.setFee({ fee: FEE + 1n });
    const outcome = await hunter.submit({ bountyId, submission: RIGHT });
    expect(fromJson(toJson(outcome))).toMatchObject({
      kind: "payoutFailed",
      error: { code: "INSUFFICIENT_FUNDS" },
    });
    expect(await hunter.getBounty({ bountyId })).toMatchObject({
      state: "open",
      winner: undefined,
      claims: [{ status: "payoutFailed" }],
    });
    const history = () => rebuildBountyHistory({ blocks: simulated.log.blocks, bountyId });
    expect(await history()).toMatchObject({ state: "open", winner: undefined });
    replica.advance({ hours: 1 });
    expect((await history()).events.slice(-2)).toMatchObject([
      { kind: "payoutFailed", claimId: 1n, errorMessage: "#InsufficientFunds" },
      { kind: "expired", refundBlockIndex: undefined, refundError: "#InsufficientFunds" },
    ]);
  });

  it("is still paid when the bounty cannot be read back", async () => {
    const { hunter, add } = newBoard();
    const bountyId = add();
    replica.injectFault({ kind: "trap", method: "icrc127_get_bounty" });
    const outcome = await hunter.submit({ bountyId, submission: RIGHT });
    expect(outcome).toMatchObject({ kind: "paid", payoutBlockIndex: undefined });
  });

  function answerWithVerdict(canisterId: string, verdict: string) {
    const result = IDL.Variant({ [verdict]: IDL.Null });
    const run = IDL.Record({ result, metadata: IDL.Variant({ Text: IDL.Text }) });
    const type = IDL.Variant({ Ok: IDL.Record({ claim_id: IDL.Nat, result: IDL.Opt(run) }) });
    const Ok = { claim_id: 1n, result: [{ result: { [verdict]: null }, metadata: RIGHT }] };
    answer(canisterId, "icrc127_submit_bounty", type, { Ok });
  }

  it("is pending, not paid, if a valid claim was not awarded", async () => {
    const { hunter, add, canisterId } = newBoard();
    answerWithVerdict(canisterId, "Valid");
    expect((await hunter.submit({ bountyId: add(), submission: RIGHT })).kind).toBe("pending");
  });

  it("does not guess at a verdict that it does not know", async () => {
    const { hunter, canisterId } = newBoard();
    answerWithVerdict(canisterId, "Partly");
    const error = await kitErrorOf(hunter.submit({ bountyId: 0n, submission: RIGHT }));
    expect(error.code).toBe("OUTCOME_UNKNOWN");
  });

  it("does not have the reward paid to the anonymous principal", async () => {
    const { canisterId, add } = newBoard();
    const claim = { bountyId: add(), submission: RIGHT };
    const anonymous = BountyBoard.create(configOf(canisterId));
    expect((await kitErrorOf(anonymous.submit(claim))).details).toEqual({ argument: "account" });
    expect((await anonymous.submit({ ...claim, account: principalOf(2) })).kind).toBe("paid");
  });
});

it("does not take a bounty of another shape for a missing one", async () => {
  const { board, canisterId } = newBoard();
  answer(canisterId, "icrc127_get_bounty", IDL.Opt(IDL.Record({ bountyId: IDL.Nat })), [
    { bountyId: 0n },
  ]);
  expect((await kitErrorOf(board.getBounty({ bountyId: 0n }))).code).toBe("UNEXPECTED_REPLY");
});

it("rejects, and does not throw, when a caller without types gives no object", async () => {
  const { board } = newBoard();
  const attempts = ["getMetadata", "getBounty", "planBounty", "createBounty", "submit"].map(
    (name) => board[name](null),
  );
  const errors = await Promise.all([...attempts, board.bounties(null).next()].map(kitErrorOf));
  expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(["INVALID_ARGUMENT"]));
});
