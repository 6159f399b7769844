import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { TokenLedger } from "ic-governance-kit/ledger";
import { describe, expect, it } from "vitest";
import { idlFactory } from "../../src/generated/ledger.js";
import { kitErrorOf } from "../support/errors.js";
import { createWorld, decodeArgs, FEE, funcOf, principalOf, subaccount } from "./support.js";

const { replica, configOf, newLedger, callsOf, answer, losingAnswer } = createWorld();
const [me, spender] = [principalOf(1), principalOf(2)];
const MINUTE = 60_000_000_000n;
const amount = 1_000_000n;
const approveFunc = funcOf(idlFactory, "icrc2_approve");
const approvalsOn = (token) =>
  callsOf(token, "icrc2_approve").map(({ arg }) => decodeArgs(approveFunc, arg)[0]);

function approveDirectly(token: string, allowed: bigint, expiresAtNs?: bigint) {
  const request = {
    spender: { owner: Principal.fromText(spender), subaccount: [] },
    amount: allowed,
    expires_at: expiresAtNs ? [expiresAtNs] : [],
    ...{ from_subaccount: [], expected_allowance: [], fee: [], memo: [], created_at_time: [] },
  };
  const arg = IDL.encode(approveFunc.argTypes, [request]);
  replica.call({ canisterId: token, method: "icrc2_approve", kind: "update", caller: me, arg });
}

it("plans every fee from certified reads, and changes nothing", async () => {
  const { ledger, token, spent } = newLedger(amount);
  expect(await ledger.planAllowance({ spender, amount, transfers: 3 })).toEqual({
    ledgerId: token,
    account: { owner: me },
    balance: amount,
    fee: FEE,
    currentAllowance: 0n,
    requiredAllowance: 1_030_000n,
    needsApproval: true,
    totalCost: 1_040_000n,
    shortfall: 40_000n,
  });
  const kinds = replica.calls.filter((call) => call.canisterId === token).map((call) => call.kind);
  expect(kinds).toEqual(["update", "update", "update"]);
  expect(spent()).toBe(0n);
});

it("approves exactly what is needed, with an expiry and the allowance that it found", async () => {
  const { ledger, token } = newLedger();
  approveDirectly(token, amount + FEE - 1n);
  const { approval } = await ledger.ensureAllowance({ spender, amount });
  expect(approvalsOn(token)[1]).toMatchObject({
    amount: amount + FEE,
    expected_allowance: [amount + FEE - 1n],
    expires_at: [approval.createdAtNs + (24n * 60n + 10n) * MINUTE],
    fee: [FEE],
  });
});

it("succeeds with the exact cost, between subaccounts, and the spender can collect", async () => {
  const { ledger, simulated, token } = newLedger();
  const from = { owner: me, subaccount: subaccount(1) };
  const spenderSubaccount = subaccount(2);
  const goal = {
    spender: { owner: spender, subaccount: spenderSubaccount },
    fromSubaccount: from.subaccount,
    amount,
  };
  simulated.mint({ to: from, amount: amount + 2n * FEE - 1n });
  expect(await kitErrorOf(ledger.ensureAllowance(goal))).toMatchObject({
    code: "INSUFFICIENT_FUNDS",
    details: { balance: 1_019_999n, required: 1_020_000n },
  });
  expect(approvalsOn(token)).toEqual([]);

  simulated.mint({ to: from, amount: 1n });
  await ledger.ensureAllowance(goal);
  await TokenLedger.create(configOf(token, 2)).transferFrom({
    from,
    to: spender,
    amount,
    spenderSubaccount,
  });
  expect(simulated.balanceOf({ account: from })).toBe(0n);
});

it.each([
  ["never lapses", undefined, {}, false],
  ["lapses in ten minutes", 10n, {}, false],
  ["lapses in nine minutes", 9n, {}, true],
  ["lapses before minValidityMs", 59n, { minValidityMs: 3_600_000 }, true],
])("judges a large allowance that %s", async (_, minutes, options, renews) => {
  const { ledger, token, spent } = newLedger();
  approveDirectly(token, 2n * amount, minutes && replica.timeNs + minutes * MINUTE);
  const { approval, totalCost } = await ledger.ensureAllowance({ spender, amount, ...options });
  expect(approval !== undefined).toBe(renews);
  expect(spent()).toBe(renews ? 2n * FEE : FEE);
  expect(totalCost).toBe(amount + (renews ? 2n * FEE : FEE));
});

it("checks the balance even where enough is allowed", async () => {
  const { ledger, token } = newLedger(amount);
  approveDirectly(token, 2n * amount);
  expect((await kitErrorOf(ledger.ensureAllowance({ spender, amount }))).code).toBe(
    "INSUFFICIENT_FUNDS",
  );
});

describe("called again", () => {
  it("pays no second fee after a lost answer, even without deduplication", async () => {
    const { ledger, spent } = newLedger(undefined, { deduplicates: false });
    const ensure = () => ledger.ensureAllowance({ spender, amount });
    const error = await losingAnswer("icrc2_approve", () => kitErrorOf(ensure()));
    expect(error.code).toBe("OUTCOME_UNKNOWN");
    expect((await ensure()).approval).toBeUndefined();
    expect(spent()).toBe(FEE);
  });

  it("pays no second fee while the first approval is under way", async () => {
    const { ledger, token, spent } = newLedger();
    const both = await Promise.all([1, 2].map(() => ledger.ensureAllowance({ spender, amount })));
    expect(approvalsOn(token)).toHaveLength(2);
    expect(both.filter(({ approval }) => approval)).toHaveLength(1);
    expect(spent()).toBe(FEE);
  });

  it("renews identically on the wire with a fixed createdAt", async () => {
    const { ledger, token, spent } = newLedger();
    approveDirectly(token, amount + FEE, replica.timeNs + MINUTE);
    const goal = { spender, amount, createdAt: replica.timeNs - 5n * MINUTE };
    const both = await Promise.all([1, 2].map(() => ledger.ensureAllowance(goal)));
    const [, first, second] = callsOf(token, "icrc2_approve");
    expect(second.arg).toEqual(first.arg);
    expect(both.map(({ approval }) => approval.duplicate).sort()).toEqual([false, true]);
    expect(spent()).toBe(2n * FEE);
  });

  it("does not pass off a resumed approval that was spent as an allowance", async () => {
    const { ledger, token, spent } = newLedger();
    const goal = { spender, amount, createdAt: replica.timeNs };
    await ledger.ensureAllowance(goal);
    await TokenLedger.create(configOf(token, 2)).transferFrom({ from: me, to: spender, amount });
    expect((await kitErrorOf(ledger.ensureAllowance(goal))).code).toBe("INSUFFICIENT_ALLOWANCE");
    expect(spent()).toBe(amount + 2n * FEE);
  });

  it("replaces a createdAt whose approval would have lapsed", async () => {
    const { ledger, simulated } = newLedger();
    await ledger.ensureAllowance({ spender, amount, createdAt: replica.timeNs - 3000n * MINUTE });
    expect(simulated.allowanceOf({ account: me, spender })).toBe(amount + FEE);
  });
});

it("takes a fresh time on a ledger that remembers less than a day", async () => {
  const { ledger, token } = newLedger();
  const replies = [{ Err: { TooOld: null } }, { Ok: 7n }];
  replica
    .install({ canisterId: token })
    .exposeBytes("icrc2_approve", "update", () =>
      IDL.encode(approveFunc.retTypes, [replies.shift()]),
    );
  const createdAt = replica.timeNs - 60n * MINUTE;
  const { approval } = await ledger.ensureAllowance({ spender, amount, createdAt });
  expect(approval.blockIndex).toBe(7n);
  expect(approval.createdAtNs).toBeGreaterThan(replica.timeNs - MINUTE);
});

it("does not approve at a fee that it did not count", async () => {
  const { ledger, token, spent } = newLedger();
  answer(token, "icrc1_fee", IDL.Nat, FEE - 1n);
  expect((await kitErrorOf(ledger.ensureAllowance({ spender, amount }))).code).toBe("BAD_FEE");
  expect(spent()).toBe(0n);
});

it.each([
  ["spender", () => ({ spender: { owner: me, subaccount: subaccount(1) } })],
  ["transfers", () => ({ transfers: 0 })],
  ["expiresAt", () => ({ expiresAt: replica.timeNs + MINUTE })],
  ["minValidityMs", () => ({ minValidityMs: -1 })],
])("refuses a bad %s before any call", async (argument, change) => {
  const { ledger, token } = newLedger();
  const error = await kitErrorOf(ledger.ensureAllowance({ spender, amount, ...change() }));
  expect(error.details).toEqual({ argument });
  expect(replica.calls.filter((call) => call.canisterId === token)).toEqual([]);
});
