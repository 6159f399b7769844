import { IDL } from "@dfinity/candid";
import { NnsGovernance } from "ic-governance-kit/governance";
import { getIcpBalance, ICP_LEDGER_CANISTER_ID, transferIcp } from "ic-governance-kit/icp";
import { TokenLedger } from "ic-governance-kit/ledger";
import { LocalReplica, testIdentity } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { openLedger } from "../../src/icp/service.js";
import { sendIcp } from "../../src/icp/transfer.js";
import { firstTry } from "../../src/ledger/transaction.js";
import { createWorld, fromHex, principalOf, subaccount } from "../ledger/support.js";
import { accountIdentifier, hex } from "../real/rigs/accounts.js";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { paymentCases } from "./payment-cases.js";

const { replica, configOf, newLedger } = createWorld();
const { ledger, simulated } = newLedger(1_000_000_000n, { icp: true });
const [alice, bob] = [principalOf(1), principalOf(2)];
const to = hex(accountIdentifier(bob));
const payment = { ledger, to, amount: 5n };
let others = 0;
const otherLedger = (config = {}) =>
  newLedger(1_000_000n, { icp: true, canisterId: principalOf(100 + others++), ...config });

describe("on the simulated ICP ledger", () => {
  paymentCases(() => ({ replica, ledger }));

  it("has ICP's id and symbol, and mints to an identifier", async () => {
    expect(simulated.canisterId).toBe("ryjl3-tyaaa-aaaaa-aaaba-cai");
    expect((await ledger.getMetadata()).symbol).toBe("ICP");
    const identifier = accountIdentifier(principalOf(3));
    simulated.mint({ to: hex(identifier), amount: 9n });
    expect(simulated.balanceOf({ account: principalOf(3) })).toBe(9n);
    expect(simulated.balanceOf({ account: identifier })).toBe(9n);
  });

  it("is an ordinary ledger without `icp`", async () => {
    const plain = newLedger();
    const error = await kitErrorOf(transferIcp({ ...payment, ledger: plain.ledger }));
    expect(error.code).toBe("STANDARD_NOT_SUPPORTED");
    expect(() => plain.simulated.mint({ to, amount: 1n })).toThrow("ICP account id");
  });
});

it("sends what the real ledger was sent, and reads its answer and its duplicate", async () => {
  const { calls } = loadRecording("nns-lifecycle");
  const timed = IDL.Record({ timestamp_nanos: IDL.Nat64 });
  const [sent] = IDL.decode(
    [
      IDL.Record({
        to: IDL.Vec(IDL.Nat8),
        amount: IDL.Record({ e8s: IDL.Nat64 }),
        memo: IDL.Nat64,
        created_at_time: IDL.Opt(timed),
      }),
    ],
    fromHex(calls[15].arg),
  );
  const recorded = LocalReplica.create();
  recorded.serve({ calls: calls.slice(15, 17) });
  const agent = recorded.createAgent({ identity: testIdentity(2), retryTimes: 0 });
  const createdAt = sent.created_at_time[0].timestamp_nanos;
  const stake = {
    ledger: TokenLedger.create({ agent, canisterId: ICP_LEDGER_CANISTER_ID, transport: IMPATIENT }),
    to: sent.to,
    amount: sent.amount.e8s,
    memo: sent.memo,
    createdAt,
  };
  const receipt = { blockIndex: 12n, duplicate: false, createdAtNs: createdAt };
  expect(await transferIcp(stake)).toEqual(receipt);
  expect(await transferIcp(stake)).toEqual({ ...receipt, duplicate: true });
});

it("does not pay again when the fee changes before a repeat", async () => {
  const { ledger, simulated, spent } = otherLedger();
  const stamped = { ...payment, ledger, createdAt: replica.timeNs };
  await transferIcp(stamped);
  simulated.setFee({ fee: 20_000n });
  const error = await kitErrorOf(transferIcp(stamped));
  expect(error).toMatchObject({ code: "BAD_FEE", details: { mayBeRepeat: true } });
  expect(error.message).toContain("`fee: 20000n`");
  expect(spent()).toBe(10_005n);
});

it("cannot tell the outcome of an error that it does not know", async () => {
  const { ledger, token } = otherLedger();
  const type = IDL.Variant({ Err: IDL.Variant({ TxPostponed: IDL.Null }) });
  replica
    .install({ canisterId: token })
    .exposeBytes("transfer", "update", () => IDL.encode([type], [{ Err: { TxPostponed: null } }]));
  expect(await kitErrorOf(transferIcp({ ...payment, ledger }))).toMatchObject({
    code: "OUTCOME_UNKNOWN",
    details: { createdAtNs: expect.any(BigInt) },
  });
});

it("makes one call for a job, and warns of a repeat only after the first try", async () => {
  const connection = openLedger(ledger).forCaller();
  const stake = { amount: 10n ** 12n, fee: 10_000n, memo: 1n, createdAt: replica.timeNs };
  const before = replica.calls.length;
  for (const isFirst of [true, false]) {
    const attempt = sendIcp(connection, fromHex(to), { ...stake, ...firstTry(isFirst) });
    expect((await kitErrorOf(attempt)).details.mayBeRepeat).toBe(isFirst ? undefined : true);
  }
  expect(replica.calls.slice(before).map(({ method }) => method)).toEqual(["transfer", "transfer"]);
});

it("reads through `readAgent`, and still pays as the caller", async () => {
  const readAgent = configOf(ICP_LEDGER_CANISTER_ID).agent;
  const ledger = TokenLedger.create({ ...configOf(ICP_LEDGER_CANISTER_ID, 1), readAgent });
  const before = replica.calls.length;
  expect(await getIcpBalance({ ledger })).toBe(simulated.balanceOf({ account: alice }));
  await transferIcp({ ...payment, ledger });
  expect(replica.calls.slice(before).map(({ method, caller }) => [method, caller])).toEqual([
    ["account_balance", "2vxsx-fae"],
    ["icrc1_minting_account", "2vxsx-fae"],
    ["transfer", alice],
  ]);
});

describe("before anything is sent", () => {
  const refuses = async (call: () => Promise<unknown>, why: string) => {
    const before = replica.calls.length;
    const error = await kitErrorOf(call);
    expect([error.code, replica.calls.length]).toEqual(["INVALID_ARGUMENT", before]);
    expect(error.message).toContain(why);
  };

  it.each([
    [{ to: accountIdentifier(bob).subarray(4) }, "lacks the four bytes of its checksum"],
    [{ to: new Uint8Array(31) }, "must have 32 bytes"],
    [{ to: undefined }, "`to` must be an account"],
    [{ to: { owner: "2vxsx-fae", subaccount: subaccount(1) } }, "anonymous"],
    [{ amount: "1.5" }, "parseAmount"],
    [{ amount: 2n ** 64n }, "`amount` must be at most"],
    [{ fee: -1 }, "`fee` must not be negative"],
    [{ memo: 2n ** 64n }, "`memo` must be at most"],
    [{ memo: Uint8Array.of(1) }, "`memo` must be a whole number"],
    [{ memoText: "123" }, 'Name it "memo"'],
    [{ createdAt: Date.UTC(2026, 0) }, "looks like milliseconds"],
    [{ created_at_time: 1n }, 'Name it "createdAt"'],
    [{ toSubaccount: subaccount(1) }, 'Name it "to.subaccount"'],
    [{ ledger: ICP_LEDGER_CANISTER_ID }, "`ledger` must be a TokenLedger"],
    [{ ledger: NnsGovernance.create(configOf("aaaaa-aa")) }, "`ledger` must be a TokenLedger"],
  ])("transferIcp refuses bad input %#", (changes, why) =>
    refuses(() => transferIcp({ ...payment, ...changes }), why),
  );

  it.each(["accountIdentifier", "identifier", "address", "owner"])(
    "getIcpBalance does not read the caller's balance for `%s`",
    (key) => refuses(() => getIcpBalance({ ledger, [key]: to }), 'Name it "account"'),
  );

  it("TokenLedger points to the functions that take an identifier", async () => {
    await refuses(
      () => ledger.transfer({ to, amount: 1n }),
      "transferIcp of ic-governance-kit/icp",
    );
    await refuses(() => ledger.getBalance({ account: to }), "getIcpBalance");
  });

  it("a signal that is aborted stops the payment", async () => {
    const before = replica.calls.length;
    const error = await kitErrorOf(transferIcp({ ...payment, signal: AbortSignal.abort() }));
    expect([error.code, replica.calls.length]).toEqual(["ABORTED", before]);
  });
});
