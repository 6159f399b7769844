import { IDL } from "@dfinity/candid";
import { collect, fromJson, toJson } from "ic-governance-kit";
import { BountyBoard, parseBountyBlock, rebuildBountyHistory } from "ic-governance-kit/icrc127";
import { BlockLog } from "ic-governance-kit/icrc3";
import { LocalReplica, SimulatedLedger } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { idlFactory } from "../../src/generated/icrc127.js";
import * as icrc3 from "../../src/generated/icrc3.js";
import { decodeArgs, decodeReply, fromHex, funcOf } from "../ledger/support.js";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";

function serve(name: string, options = {}) {
  const recording = loadRecording(name);
  const replica = LocalReplica.create();
  const player = replica.serve(recording, { anyCaller: true, ...options });
  const config = { agent: replica.createAgent(), canisterId: recording.expect.bountyCanister };
  const { calls, expect: expected } = recording;
  return { replica, player, calls, expected, config, board: BountyBoard.create(config) };
}

const challenge = { Text: "open sesame" };

describe("creating", () => {
  const { replica, player, board, config, expected } = serve("icrc127-create");
  const terms = {
    token: expected.ledger,
    reward: expected.reward,
    challenge,
    deadline: expected.first.timeout,
    name: "First bounty",
  };
  // The recorded approvals have no time or expiry, so a simulated ledger takes ours.
  const token = SimulatedLedger.create({ replica, canisterId: expected.ledger });
  const anonymous = "2vxsx-fae";
  token.mint({ to: anonymous, amount: expected.creatorBalanceBefore });

  it("reads the metadata", async () => {
    expect((await board.getMetadata()).canisterTypes).toEqual(["bounty"]);
  });

  it("sends the recorded request, after approving the smallest allowance that worked", async () => {
    player.seek(14);
    expect(await board.createBounty(terms)).toMatchObject({
      bountyId: BigInt(expected.first.bountyId),
      blockIndex: BigInt(expected.first.ledgerBlock),
      totalCost: 1_030_000n,
    });
    const allowed = token.allowanceOf({ account: anonymous, spender: board.canisterId });
    expect(allowed).toBe(BigInt(expected.smallestAllowance));
  });

  it("reads the new bounty, and no other", async () => {
    const bounty = await board.getBounty({ bountyId: "0" });
    expect(bounty).toMatchObject({
      id: 0n,
      state: "open",
      creator: expected.creator,
      token: expected.ledger,
      reward: BigInt(expected.reward),
      payoutFee: BigInt(expected.fee),
      deadlineAtNs: BigInt(expected.first.timeout),
      validator: config.canisterId,
      validationTimeoutNs: 10_000_000_000n,
      name: "First bounty",
      challenge,
      claims: [],
      winner: undefined,
    });
    const [bountyId] = decodeArgs(
      funcOf(idlFactory, "icrc127_get_bounty"),
      loadRecording("icrc127-create").calls[19].arg,
    );
    expect(await board.getBounty({ bountyId })).toBeUndefined();
  });

  it.each([
    [4, "BOUNTY_REFUSED", "Missing required metadata field"],
    [22, "BOUNTY_NOT_FUNDED", "balance"],
  ])("gives the refusal of call %i as %s", async (index, code, words) => {
    const { reply } = loadRecording("icrc127-create").calls[index];
    replica.install(config).exposeBytes("icrc127_create_bounty", "update", () => fromHex(reply));
    expect(await kitErrorOf(board.createBounty(terms))).toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
  });
});

describe("claiming and expiry", () => {
  // The client always names the payout account, and some recorded claims do not.
  const { player, board, config, expected } = serve("icrc127-claim-and-expiry", {
    matchArguments: (sent, recorded) => {
      if (sent.method !== "icrc127_get_bounty") return true;
      const idIn = (arg) => decodeArgs(funcOf(idlFactory, sent.method), arg)[0];
      return idIn(sent.arg) === idIn(recorded.arg);
    },
  });
  const account = { owner: expected.winner, subaccount: fromHex(expected.winnerSubaccount) };
  const submitAt = (index: number) => {
    player.seek(index);
    return board.submit({ bountyId: 0n, submission: challenge, account });
  };

  it("tells a wrong answer, which is Ok on the wire, from a paid one", async () => {
    expect(await submitAt(6)).toMatchObject({ kind: "invalid", claimId: 1n });
    expect(await submitAt(8)).toMatchObject({
      kind: "paid",
      claimId: BigInt(expected.winningClaimId),
      payoutBlockIndex: BigInt(expected.payoutLedgerBlock),
      account,
    });
  });

  it.each([
    [5, "BOUNTY_NOT_FOUND"],
    [11, "BOUNTY_ALREADY_CLAIMED"],
    [13, "BOUNTY_EXPIRED"],
    [16, "BOUNTY_NOT_FOUND"],
  ])("gives call %i as %s", async (index, code) => {
    expect(await kitErrorOf(submitAt(index))).toMatchObject({
      code,
      method: "icrc127_submit_bounty",
    });
  });

  it.each([
    [7, 0n, "open"],
    [10, 0n, "claimed"],
    [14, 1n, "expired"],
    [15, 1n, undefined],
    [19, 0n, "claimed"],
  ])("finds at call %i that bounty %i is %s", async (index, bountyId, state) => {
    player.seek(index);
    expect((await board.getBounty({ bountyId }))?.state).toBe(state);
  });

  it("names the winner and the payout block, in a result that survives JSON", async () => {
    player.seek(10);
    const bounty = await board.getBounty({ bountyId: 0n });
    expect(bounty.winner).toEqual({
      claimId: 2n,
      caller: expected.winner,
      account,
      claimedAtNs: 1767225666000000000n,
      payoutBlockIndex: BigInt(expected.payoutLedgerBlock),
    });
    expect(bounty.claims).toMatchObject([
      {
        status: "invalid",
        account: { owner: expected.loser },
        submission: { Text: "open barley" },
      },
      { status: "paid", account },
    ]);
    expect(fromJson(toJson(bounty))).toEqual(bounty);
  });

  it("rebuilds both histories from the verified log, that of the deleted bounty too", async () => {
    player.seek(20);
    const log = BlockLog.create(config);
    const historyOf = (bountyId) => {
      player.seek(20);
      return rebuildBountyHistory({ blocks: log.blocks(), bountyId });
    };
    expect(await historyOf(0n)).toMatchObject({
      state: "claimed",
      winner: { claimId: 2n, caller: expected.winner },
      events: [
        {
          blockIndex: 0n,
          kind: "created",
          creator: expected.creator,
          token: expected.ledger,
          challenge,
        },
        { blockIndex: 2n, kind: "submitted", caller: expected.loser, account: undefined },
        { blockIndex: 3n, kind: "judged", claimId: 1n, verdict: "invalid" },
        { blockIndex: 4n, kind: "submitted", caller: expected.winner, submission: challenge },
        { blockIndex: 5n, kind: "judged", claimId: 2n, verdict: "valid" },
      ],
    });
    expect(await historyOf(1n)).toMatchObject({
      state: "expired",
      events: [
        { kind: "created", reward: BigInt(expected.refund), deadlineAtNs: 1767226201000000000n },
        { kind: "expired", refundBlockIndex: 7n, refundError: undefined },
      ],
    });
    expect(await historyOf(2n)).toBeUndefined();
  });
});

it("rebuilds a history from a log whose tip does not verify, when told not to verify", async () => {
  const { config, player } = serve("icrc127-tip-does-not-verify", { matchArguments: () => true });
  player.seek(3);
  const blocks = BlockLog.create(config).blocks({ verify: false });
  const { events } = await rebuildBountyHistory({ blocks, bountyId: 0n });
  expect(events.map(({ kind }) => kind)).toEqual(["created", "submitted", "judged"]);
});

it("parses the last blocks of a log of 301", () => {
  const [{ method, reply }] = loadRecording("icrc127-tip-index-300").calls;
  const { blocks } = decodeReply(funcOf(icrc3.idlFactory, method), reply);
  expect(blocks.map(({ block }) => parseBountyBlock(block).kind)).toEqual([
    "judged",
    "submitted",
    "judged",
  ]);
});

describe.each([
  ["icrc127-list-record-args", "list_record", 17, 33],
  ["icrc127-list-positional-args", "list_positional", 19, 28],
])("listing on %s", (name, label, firstPage, expiry) => {
  const { replica, calls, expected, board, config } = serve(name);
  const host = replica.install(config);
  const [listFunc, getFunc] = [funcOf(idlFactory, label), funcOf(idlFactory, "icrc127_get_bounty")];
  const requestIn = (arg) => {
    const args = decodeArgs(listFunc, arg);
    const [filter, prev, take] =
      label === "list_record" ? [args[0].filter, args[0].prev, args[0].take] : args;
    return { filter: filter[0] ?? [], prev: prev[0], take: take[0] };
  };
  const [live] = decodeReply(listFunc, calls[firstPage + 2].reply).slice(-1);

  /** Answers each page with the next of these recorded calls, and the wrong signature as recorded. */
  function play(indexes: number[]) {
    const requests = [];
    host.exposeBytes("icrc127_list_bounties", "query", ({ arg }) => {
      try {
        requests.push(requestIn(arg));
      } catch {
        throw new Error(calls[31].reject.message);
      }
      return fromHex(calls[indexes[requests.length - 1]].reply);
    });
    host.exposeBytes("icrc127_get_bounty", "query", ({ arg }) => {
      const [id] = decodeArgs(getFunc, arg);
      return id === 4n
        ? fromHex(calls[expiry].reply)
        : IDL.encode(getFunc.retTypes, [[{ ...live, bounty_id: id }]]);
    });
    return requests;
  }
  const idsOf = async (parameters) =>
    (await collect(board.bounties(parameters))).map(({ id }) => Number(id));
  const all = Array.from({ length: 13 }, (_, id) => id);

  it("sends the recorded requests, and gives every bounty once", async () => {
    const pages = [0, 1, 2, 3].map((n) => firstPage + n);
    const requests = play(pages);
    expect(await idsOf({ pageSize: 5 })).toEqual(all);
    expect(requests).toEqual(pages.map((index) => requestIn(calls[index].arg)));
  });

  it("goes on when the cursor's bounty expires", async () => {
    const requests = play([firstPage, expiry + 1, expiry + 3, firstPage + 2, firstPage + 3]);
    expect(await idsOf({ pageSize: 5 })).toEqual(all);
    expect(requests[2]).toEqual({
      filter: [{ created_after: BigInt(expected.createdAt[4]) - 1n }],
      take: 5n,
    });
  });

  it("sends a filter as recorded", async () => {
    const index = label === "list_record" ? 29 : 24;
    const requests = play([index, firstPage + 3]);
    const ids = await idsOf({ metadata: { "icrc127:bounty_category": { Text: "even" } } });
    expect(ids).toEqual(expected.bountyIdsByCallIndex[index].map(Number));
    expect(requests[0].filter).toEqual(requestIn(calls[index].arg).filter);
  });

  if (label === "list_record")
    it("finds the winner that the canister's claimed_by misses", async () => {
      play([22, firstPage + 3]);
      expect(expected.bountyIdsByCallIndex[24]).toEqual(["2"]);
      expect(await idsOf({ claimedBy: calls[15].caller })).toEqual([2, 7]);
    });
});

it("says that a right answer may be public, when the ledger is stopped", async () => {
  const { board, expected } = serve("icrc127-ledger-stopped", { matchArguments: () => true });
  const submission = { bountyId: expected.bountyId, submission: challenge, account: "aaaaa-aa" };
  const { code, message, details } = await kitErrorOf(board.submit(submission));
  expect([code, details.rejectCode]).toEqual(["CANISTER_REJECTED", 4]);
  expect(message).toMatch(/is stopped.* answer may now be public/);
});
