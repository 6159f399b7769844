import { IDL } from "@dfinity/candid";
import { dateFromNs } from "ic-governance-kit";
import { BountyBoard } from "ic-governance-kit/icrc127";
import { testIdentity } from "ic-governance-kit/testing";
import { TokenLedger } from "ic-governance-kit/ledger";
import { McpCanister } from "ic-governance-kit/mcp";
import { SimulatedMcpCanister } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { idlFactory } from "../../src/generated/ledger.js";
import { createBountyWorld, RIGHT } from "../icrc127/support.js";
import { kitErrorOf } from "../support/errors.js";
import { decodeArgs, FEE, funcOf, principalOf, subaccount } from "./support.js";

const { replica, configOf, newLedger, newBoard, callsOf, answer } = createBountyWorld();
const [me, to, ANONYMOUS] = [principalOf(1), principalOf(2), "2vxsx-fae"];
const TRANSFER = funcOf(idlFactory, "icrc1_transfer");
const transfersOn = (token) =>
  callsOf(token, "icrc1_transfer").map(({ arg }) => decodeArgs(TRANSFER, arg)[0]);
const safeConfigOf = (canisterId, seed = 1) => ({
  ...configOf(canisterId, seed),
  safeRecipients: true,
});

/** With a transform that copies the argument, so that the SDK cannot know its request again. */
function unpinnedLedger(canisterId) {
  const agent = replica.createAgent({ identity: testIdentity(1) });
  agent.addTransform("update", async ({ body }) => void (body.arg = body.arg.slice()));
  return TokenLedger.create({ agent, canisterId });
}

describe("the time of a payment", () => {
  it("makes a trap say that it may be a repeat", async () => {
    const { ledger } = newLedger();
    const trap = (change) => {
      replica.injectFault({ kind: "trap", method: "icrc1_transfer" });
      return kitErrorOf(ledger.transfer({ to, amount: 5n, ...change }));
    };
    expect((await trap({})).details).not.toHaveProperty("mayBeRepeat");
    expect(await trap({ createdAt: replica.timeNs })).toMatchObject({
      code: "CANISTER_TRAPPED",
      message: expect.stringContaining("may be a repeat"),
      details: { mayBeRepeat: true, rejectCode: 5 },
    });
  });

  it("survives a Date", async () => {
    const { ledger, spent } = newLedger();
    const first = await ledger.transfer({ to, amount: 5n });
    const createdAt = dateFromNs(first.createdAtNs);
    expect(await ledger.transfer({ to, amount: 5n, createdAt })).toEqual({
      ...first,
      duplicate: true,
    });
    expect(spent()).toBe(5n + FEE);
  });

  it("is new for each of many payments in one millisecond", async () => {
    const { freshCreatedAt } = await import("../../src/ledger/created-at.js");
    const stopped = { canisterId: "aaaaa-aa", nowNs: async () => replica.timeNs };
    const times = await Promise.all(
      Array.from({ length: 1000 }, () => freshCreatedAt(stopped, {})),
    );
    expect(new Set(times.map((time) => dateFromNs(time).getTime())).size).toBe(1000);
  });

  /** Another process has made the same payment with the time that ours draws first. */
  function contested(times = 1) {
    const { ledger, token } = newLedger();
    let calls = 0;
    replica
      .install({ canisterId: token })
      .exposeBytes("icrc1_transfer", "update", () =>
        IDL.encode(TRANSFER.retTypes, [
          calls++ >= times ? { Ok: 8n } : { Err: { Duplicate: { duplicate_of: 7n } } },
        ]),
      );
    return { ledger, token };
  }

  it("is drawn again where another process has taken it", async () => {
    const { ledger, token } = contested();
    const receipt = await ledger.transfer({ to, amount: 5n });
    const [first, second] = transfersOn(token).map((sent) => sent.created_at_time[0]);
    expect(receipt).toEqual({ blockIndex: 8n, duplicate: false, createdAtNs: second });
    expect(second).not.toBe(first);
  });

  it("is never another process's payment, however often that comes first", async () => {
    const { ledger } = contested(Infinity);
    const error = await kitErrorOf(ledger.transfer({ to, amount: 5n }));
    expect(error.code).toBe("LEDGER_REFUSED");
    expect(error.message).toContain("was not made");
  });

  it("is not drawn again if a transform hid the request, which may have been signed twice", async () => {
    const { token } = contested();
    const error = await kitErrorOf(unpinnedLedger(token).transfer({ to, amount: 5n }));
    expect(error.code).toBe("OUTCOME_UNKNOWN");
    expect(error.message).toContain("block 7");
    expect(transfersOn(token)).toHaveLength(1);
  });

  it("is not drawn again through a wallet, which may have sent the request twice", async () => {
    const { token } = contested();
    const { agent, ...config } = configOf(token, 1);
    const members = ["getPrincipal", "call", "query", "readState", "createReadStateRequest"];
    const wallet = {
      rootKey: agent.rootKey,
      signer: {},
      ...Object.fromEntries(members.map((name) => [name, agent[name].bind(agent)])),
    };
    const ledger = TokenLedger.create({ ...config, agent: wallet, readAgent: agent });
    expect(await ledger.transfer({ to, amount: 5n })).toMatchObject({
      blockIndex: 7n,
      duplicate: true,
    });
    expect(transfersOn(token)).toHaveLength(1);
  });
});

describe("a refusal", () => {
  const refusals = {
    InsufficientFunds: { balance: 0n },
    InsufficientAllowance: { allowance: 0n },
    BadFee: { expected_fee: 1n },
    BadBurn: { min_burn_amount: 1n },
    TooOld: null,
    CreatedInFuture: { ledger_time: 1n },
    TemporarilyUnavailable: null,
    GenericError: { error_code: 1n, message: "no" },
  };
  it.each(Object.entries(refusals))(
    "as %s warns only where it may be of a repeat",
    async (name, payload) => {
      const { ledger, token } = newLedger();
      const [type] = funcOf(idlFactory, "icrc2_transfer_from").retTypes;
      answer(token, "icrc2_transfer_from", type, { Err: { [name]: payload } });
      const payment = { from: to, to: me, amount: 5n };
      const first = await kitErrorOf(ledger.transferFrom(payment));
      expect(JSON.stringify(first)).not.toMatch(/repeat/i);
      const repeat = await kitErrorOf(
        ledger.transferFrom({ ...payment, createdAt: replica.timeNs }),
      );
      expect([repeat.code, repeat.details]).toEqual([
        first.code,
        { ...first.details, mayBeRepeat: true },
      ]);
      expect(repeat.message).toContain("may be a repeat");
    },
  );

  it("warns where the agent may have signed twice", async () => {
    const { token } = newLedger(1n);
    const { code, details } = await kitErrorOf(unpinnedLedger(token).transfer({ to, amount: 5n }));
    expect([code, details.mayBeRepeat]).toEqual(["INSUFFICIENT_FUNDS", true]);
  });

  it("of ensureAllowance warns only where the caller gave the time", async () => {
    const { ledger, token } = newLedger(1_000_000n);
    const [type] = funcOf(idlFactory, "icrc2_approve").retTypes;
    answer(token, "icrc2_approve", type, { Err: { TemporarilyUnavailable: null } });
    const refusalOf = async (more) => {
      const { code, details } = await kitErrorOf(ledger.ensureAllowance({ spender: to, ...more }));
      return [code, details.mayBeRepeat];
    };
    expect(await refusalOf({ amount: 5n })).toEqual(["LEDGER_UNAVAILABLE", undefined]);
    expect(await refusalOf({ amount: 1_000_000n, createdAt: replica.timeNs })).toEqual([
      "INSUFFICIENT_FUNDS",
      true,
    ]);
  });
});

describe("a memo", () => {
  it("is UTF-8 as memoText, and hex as memo", async () => {
    const { ledger, token } = newLedger();
    await ledger.transfer({ to, amount: 5n, memoText: "123456é" });
    await ledger.transfer({ to, amount: 5n, memo: "123456" });
    const memos = transfersOn(token).map(({ memo }) => Buffer.from(memo[0]).toString("hex"));
    expect(memos).toEqual(["313233343536c3a9", "123456"]);
  });

  it.each([
    [{ memo: "invoice 7" }, /^`memo` must be bytes or hex.* Give text as `memoText`/],
    [{ memo: "01", memoText: "1" }, /^`memoText` is given beside `memo`/],
    [{ memoText: 123456 }, /^`memoText` must be text/],
  ])("is refused as %j", async (memo, message) => {
    const { ledger, token } = newLedger();
    expect((await kitErrorOf(ledger.transfer({ to, amount: 5n, ...memo }))).message).toMatch(
      message,
    );
    expect(transfersOn(token)).toEqual([]);
  });
});

describe("safeRecipients", () => {
  const minter = principalOf(9);
  const refusedArgument = async (work) => (await kitErrorOf(work)).details.argument;

  it("guards transfers, spending and approvals", async () => {
    const { token, spent } = newLedger(undefined, { mintingAccount: minter });
    const ledger = TokenLedger.create(safeConfigOf(token));
    for (const lost of [{ owner: ANONYMOUS, subaccount: subaccount(1) }, token, minter]) {
      expect(await refusedArgument(ledger.transfer({ to: lost, amount: FEE }))).toBe("to");
      expect(await refusedArgument(ledger.transferFrom({ from: to, to: lost, amount: FEE }))).toBe(
        "to",
      );
    }
    expect(await refusedArgument(ledger.approve({ spender: ANONYMOUS, amount: FEE }))).toBe(
      "spender",
    );
    expect(await refusedArgument(ledger.ensureAllowance({ spender: ANONYMOUS, amount: FEE }))).toBe(
      "spender",
    );
    expect(spent()).toBe(0n);
    // As for a withdrawal of ckBTC, and to undo a mistake.
    await ledger.approve({ spender: minter, amount: FEE });
    await ledger.approve({ spender: ANONYMOUS, amount: 0n });
    expect(spent()).toBe(2n * FEE);
  });

  it("is off by default, and must be a boolean", async () => {
    const { ledger, simulated, token } = newLedger();
    await ledger.transfer({ to: ANONYMOUS, amount: 5n });
    expect(simulated.balanceOf({ account: ANONYMOUS })).toBe(5n);
    const create = () => TokenLedger.create({ ...configOf(token), safeRecipients: "false" });
    expect(await refusedArgument(create)).toBe("safeRecipients");
  });

  it("guards an MCP server's withdrawal", async () => {
    const { simulated, token } = newLedger(undefined, { mintingAccount: minter });
    const { canisterId } = SimulatedMcpCanister.create({ replica, owner: me });
    simulated.mint({ to: canisterId, amount: 10n * FEE });
    const withdraw = (to) =>
      McpCanister.create(safeConfigOf(canisterId)).withdraw({ token, amount: FEE, to });
    for (const lost of [ANONYMOUS, token, minter])
      expect(await refusedArgument(withdraw(lost))).toBe("to");
    await withdraw(to);
    expect(simulated.balanceOf({ account: canisterId })).toBe(8n * FEE);
  });

  it("guards a bounty's reward", async () => {
    const { canisterId, token, add } = newBoard();
    const claim = { bountyId: add(), submission: RIGHT };
    const board = BountyBoard.create(safeConfigOf(canisterId, 2));
    const burner = await TokenLedger.create(configOf(token)).getMintingAccount();
    for (const account of [token, burner, canisterId]) {
      expect(await refusedArgument(board.submit({ ...claim, account }))).toBe("account");
    }
    expect((await board.submit(claim)).kind).toBe("paid");
  });
});

it("reads the metadata of a ledger that has only the getters", async () => {
  const { canisterId } = replica.install({});
  answer(canisterId, "icrc1_name", IDL.Text, "Plain");
  answer(canisterId, "icrc1_symbol", IDL.Text, "P");
  answer(canisterId, "icrc1_decimals", IDL.Nat8, 2);
  answer(canisterId, "icrc1_fee", IDL.Nat, 3n);
  const metadata = await TokenLedger.create(configOf(canisterId)).getMetadata();
  expect(metadata).toEqual({ name: "Plain", symbol: "P", decimals: 2, fee: 3n, entries: [] });
});
