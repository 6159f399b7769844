import { TokenLedger } from "ic-governance-kit/ledger";
import { LocalReplica, SimulatedLedger } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { idlFactory } from "../../src/generated/ledger.js";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording, replayCall } from "../support/recordings.js";
import { decodeArgs, decodeReply, funcOf, posingAs } from "./support.js";

const recording = loadRecording("ledger-approvals");
const { calls, expect: expected } = recording;
const canisterId = calls[0].canister;

describe("TokenLedger on the recording of DFINITY's ledger", () => {
  const replica = LocalReplica.create();
  const player = replica.serve(recording, { anyCaller: true });
  let caller = expected.owner;
  const ledger = TokenLedger.create({
    agent: posingAs(replica.createAgent(), () => caller),
    canisterId,
  });
  const accountOf = (wire) => wire && { owner: wire.owner, subaccount: wire.subaccount[0] };

  /** Repeats a recorded update through the client. */
  function repeat(index: number, target = ledger) {
    const { method, arg } = calls[index];
    const [wire] = decodeArgs(funcOf(idlFactory, method), arg);
    player.seek(index);
    caller = calls[index].caller;
    const name = { icrc1_transfer: "transfer", icrc2_approve: "approve" }[method] ?? "transferFrom";
    return target[name]({
      amount: wire.amount,
      fee: wire.fee[0],
      memo: wire.memo[0],
      createdAt: wire.created_at_time[0],
      to: accountOf(wire.to),
      from: accountOf(wire.from),
      spender: accountOf(wire.spender),
      fromSubaccount: wire.from_subaccount?.[0],
      spenderSubaccount: wire.spender_subaccount?.[0],
      expectedAllowance: wire.expected_allowance?.[0],
      expiresAt: wire.expires_at?.[0],
    });
  }

  it("reads the token", async () => {
    expect(await ledger.getMetadata()).toMatchObject({
      name: "Test Token",
      symbol: "TST",
      decimals: 8,
      fee: BigInt(expected.fee),
      logo: "data:image/png;base64,AA==",
      entries: expect.arrayContaining([["icrc1:max_memo_length", { Nat: 32n }]]),
    });
    expect(await ledger.getFee()).toBe(BigInt(expected.fee));
    expect(await ledger.getTotalSupply()).toBe(1_000_030_000n);
    expect(await ledger.getMintingAccount()).toStrictEqual({ owner: expected.minter });
  });

  it("reads balances and allowances, by default the caller's", async () => {
    player.seek(54);
    expect(await ledger.getBalance()).toBe(BigInt(expected.finalOwnerBalance));
    for (const index of [14, 16, 38, 40, 42, 46, 48]) {
      const [wire] = decodeArgs(funcOf(idlFactory, "icrc2_allowance"), calls[index].arg);
      const { allowance, expires_at } = calls[index].decoded;
      player.seek(index);
      expect(
        await ledger.getAllowance({
          account: accountOf(wire.account),
          spender: accountOf(wire.spender),
        }),
      ).toEqual({
        amount: BigInt(allowance),
        expiresAtNs: expires_at ? BigInt(expires_at) : undefined,
      });
    }
  });

  it.each([
    [15, 2n, false],
    [17, 2n, true],
    [18, 3n, false],
    [29, 9n, false],
    [30, 9n, true],
    [44, 12n, false],
    [45, 12n, true],
    [49, 14n, false],
    [50, 14n, true],
  ])("sends call %i as recorded, and gets block %i", async (index, blockIndex, duplicate) => {
    expect(await repeat(index)).toMatchObject({ blockIndex, duplicate });
    expect(player.served.at(-1)).toBe(index);
  });

  it("sends an all-zero subaccount as none, which the ledger would have charged again", async () => {
    expect(await repeat(19)).toMatchObject({ blockIndex: 2n, duplicate: true });
  });

  it("refuses an approval of oneself, on which the ledger traps", async () => {
    for (const index of [33, 34]) {
      expect((await kitErrorOf(repeat(index))).details).toEqual({ argument: "spender" });
    }
  });

  // These were recorded without `created_at_time`, which the client always sends.
  describe("refusals", () => {
    const loose = LocalReplica.create();
    const loosePlayer = loose.serve(recording, { anyCaller: true, matchArguments: () => true });
    const client = TokenLedger.create({ agent: loose.createAgent(), canisterId });
    const ledgerTimeNs = 1760086402000000000n;

    it.each([
      [24, "TRANSACTION_TOO_OLD", {}],
      [26, "TRANSACTION_IN_FUTURE", { ledgerTimeNs }],
      [27, "BAD_FEE", { expectedFee: 10_000n }],
      [28, "ALLOWANCE_CHANGED", { currentAllowance: 400_000n }],
      [31, "INSUFFICIENT_FUNDS", { balance: 0n }],
      [32, "APPROVAL_EXPIRED", { ledgerTimeNs }],
      [35, "CANISTER_TRAPPED", { rejectMessage: expect.stringContaining("memo") }],
      [41, "INSUFFICIENT_FUNDS", { balance: 20_000n }],
      [43, "INSUFFICIENT_ALLOWANCE", { allowance: 300_000n }],
      [51, "INSUFFICIENT_FUNDS", { balance: 999_779_995n }],
      [53, "BAD_BURN", { minBurnAmount: 10_000n }],
    ])("gives call %i as %s", async (index, code, details) => {
      loosePlayer.seek(index);
      const { method } = calls[index];
      expect(await kitErrorOf(repeat(index, client))).toMatchObject({
        code,
        details,
        canisterId,
        method,
      });
    });
  });
});

it("SimulatedLedger answers the recorded calls as DFINITY's ledger did", () => {
  const replica = LocalReplica.create();
  SimulatedLedger.create({ replica, canisterId, mintingAccount: expected.minter });
  const compared = calls.filter(({ method }) => !/metadata|standards/.test(method));
  expect(compared).toHaveLength(53);
  for (const call of compared) {
    const result = replayCall(replica, call);
    const func = funcOf(idlFactory, call.method);
    if (call.reject) expect(result, call.note).toMatchObject({ rejectCode: call.reject.code });
    else expect(decodeReply(func, result.reply), call.note).toEqual(decodeReply(func, call.reply));
  }
});
