import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { collect } from "ic-governance-kit";
import { describe, expect, it } from "vitest";
import { idlFactory } from "../../src/generated/icrc127.js";
import { funcOf, principalOf } from "../ledger/support.js";
import { kitErrorOf } from "../support/errors.js";
import { createBountyWorld, HOUR } from "./support.js";

const { replica, newBoard, answer, callsOf } = createBountyWorld();
const METHOD = "icrc127_list_bounties";
const idsOf = async (bounties) => (await collect(bounties)).map(({ id }) => Number(id));

describe.each(["record", "positional"])("with the %s signature", (listSignature) => {
  it("applies every filter, over several pages", async () => {
    const { board, add, win, token } = newBoard({ listSignature });
    const times = [0, 1, 2, 3, 4, 5].map((n) => {
      replica.advance({ seconds: 1 });
      const metadata = [["parity", { Nat: BigInt(n % 2) }]];
      add({ metadata, validator: n % 3 === 0 ? token : undefined, seed: n === 4 ? 3 : 1 });
      return replica.timeNs;
    });
    const owner = Principal.fromText(principalOf(2));
    win(1n, 2);
    win(2n, 3, [{ owner, subaccount: [new Uint8Array(32)] }]);
    win(5n, 3);

    for (const [filter, ids] of [
      [{}, [0, 1, 2, 3, 4, 5]],
      [{ claimed: true }, [1, 2, 5]],
      [{ claimed: false }, [0, 3, 4]],
      [{ claimedBy: owner }, [1, 2]],
      [{ creator: principalOf(3) }, [4]],
      [{ createdAfter: times[1], createdBefore: times[5] }, [2, 3, 4]],
      [{ validator: token }, [0, 3]],
      [{ metadata: { parity: { Nat: 1n } }, claimed: true }, [1, 5]],
      [{ metadata: { parity: { Nat8: 1 } } }, []],
    ]) {
      expect(
        await idsOf(board.bounties({ ...filter, pageSize: 2 })),
        Object.keys(filter).join(),
      ).toEqual(ids);
    }
  });

  it("stays complete when cursors expire, among bounties made in the same instant", async () => {
    const { board, add } = newBoard({ listSignature });
    const lives = [9n, 9n, 9n, 1n, 9n, 9n, 2n, 2n, 9n];
    for (const hours of lives) add({ lifeNs: hours * HOUR });
    const ids = [];
    for await (const { id } of board.bounties({ pageSize: 2, claimed: false })) {
      ids.push(Number(id));
      if (id === 3n || id === 6n) replica.advance({ hours: 1 });
    }
    expect(ids).toEqual([0, 1, 2, 3, 4, 5, 6, 8]);
  });
});

it("ends when the last bounty is overdue but not yet deleted", async () => {
  const { board, add } = newBoard({ refundDelayMs: 3_600_000 });
  add({ lifeNs: 1n });
  replica.advance({ seconds: 1 });
  expect(await collect(board.bounties())).toMatchObject([{ id: 0n, state: "expired" }]);
});

it("asks for less when a page is too large", async () => {
  const { board, add } = newBoard({ listSignature: "positional" });
  add();
  replica.injectFault({ kind: "replyTooLarge", method: METHOD, times: 2 });
  expect(await idsOf(board.bounties())).toEqual([0]);
  const [{ arg }] = callsOf(board.canisterId, METHOD);
  expect(IDL.decode(funcOf(idlFactory, "list_positional").argTypes, arg)[2]).toEqual([25n]);
});

it("does not switch signature on another trap, which would lose the filter", async () => {
  const { board } = newBoard({ listSignature: "positional" });
  replica.injectFault({ kind: "trap", method: METHOD });
  expect((await kitErrorOf(collect(board.bounties({ claimed: true })))).code).toBe(
    "CANISTER_TRAPPED",
  );
});

it("fails, and does not loop, on a canister that repeats its first page", async () => {
  const { board, add, canisterId } = newBoard({ listSignature: "positional" });
  add();
  const first = replica.call({
    canisterId,
    method: METHOD,
    kind: "query",
    caller: canisterId,
    arg: IDL.encode([], []),
  });
  replica.install({ canisterId }).exposeBytes(METHOD, "query", () => first.reply);
  expect(await kitErrorOf(collect(board.bounties()))).toMatchObject({
    code: "LIST_INCOMPLETE",
    details: { received: 1 },
  });
});

it("fails, and does not loop, on a canister that denies what it lists", async () => {
  const { board, add, canisterId } = newBoard();
  add();
  answer(canisterId, "icrc127_get_bounty", IDL.Null, null);
  expect((await kitErrorOf(collect(board.bounties()))).code).toBe("LIST_INCOMPLETE");
});

it("stops within a page on signal, and refuses a page size that would be cut", async () => {
  const { board, add } = newBoard();
  add();
  add();
  const controller = new AbortController();
  const bounties = board.bounties({ signal: controller.signal });
  await bounties.next();
  controller.abort();
  expect((await kitErrorOf(bounties.next())).code).toBe("ABORTED");
  expect((await kitErrorOf(board.bounties({ pageSize: 101 }).next())).details).toEqual({
    argument: "pageSize",
  });
});

it("lists past a bounty with an unreadable entry, and one that claims have made too large", async () => {
  const { board, add, win } = newBoard();
  add({ metadata: [["build", { Nat: 2n ** 7168n }]] });
  const swamped = add();
  add();
  for (const seed of [2, 3]) win(swamped, seed, [], { Blob: new Uint8Array(1_600_000) });
  const expected = [
    { id: 0n, state: "open", reward: 1_000_000n, unreadPaths: ["bounty_metadata[2][1]"] },
    { id: 1n, state: "unknown", unreadPaths: ["*"] },
    { id: 2n, state: "open" },
  ];
  expect(await collect(board.bounties())).toMatchObject(expected);
  expect(await board.getBounty({ bountyId: 0 })).toMatchObject(expected[0]);

  const last = add();
  for (const seed of [2, 3]) win(last, seed, [], { Blob: new Uint8Array(1_600_000) });
  expect(await idsOf(board.bounties())).toEqual([0, 1, 2, 3]);
});
