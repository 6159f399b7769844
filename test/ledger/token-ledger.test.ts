import { IDL } from "@dfinity/candid";
import { fromJson, toJson } from "ic-governance-kit";
import { TokenLedger } from "ic-governance-kit/ledger";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { createWorld, FEE, principalOf, subaccount } from "./support.js";

const { replica, configOf, newLedger, callsOf, answer, losingAnswer } = createWorld();
const [me, to] = [principalOf(1), principalOf(2)];

describe("a transfer whose answer is lost", () => {
  it("can be repeated by a new client from the saved error, and pays once", async () => {
    const { ledger, token, spent } = newLedger();
    const payment = { to, amount: 500n };
    const error = await losingAnswer("icrc1_transfer", () => kitErrorOf(ledger.transfer(payment)));
    expect(error.code).toBe("OUTCOME_UNKNOWN");
    const { createdAtNs } = fromJson(toJson(error)).details;
    replica.advance({ hours: 1 });

    const receipt = await TokenLedger.create(configOf(token, 1)).transfer({
      ...payment,
      createdAt: createdAtNs,
    });
    expect(receipt).toEqual({ blockIndex: 1n, duplicate: true, createdAtNs });
    const [first, second] = callsOf(token, "icrc1_transfer");
    expect(second.arg).toEqual(first.arg);
    expect(spent()).toBe(500n + FEE);
  });

  it("is not sent again, since a ledger need not deduplicate", async () => {
    const { ledger, spent } = newLedger(1_000_000n, { deduplicates: false });
    await losingAnswer("icrc1_transfer", () => kitErrorOf(ledger.transfer({ to, amount: 500n })));
    expect(spent()).toBe(500n + FEE);
  });
});

it("keeps equal transfers made in the same instant apart", async () => {
  const { ledger, spent } = newLedger();
  const receipts = await Promise.all([1, 2, 3].map(() => ledger.transfer({ to, amount: 5n })));
  expect(receipts.map(({ duplicate }) => duplicate)).toEqual([false, false, false]);
  expect(spent()).toBe(3n * (5n + FEE));
});

it("moves tokens between subaccounts by allowance", async () => {
  const { ledger, simulated, token } = newLedger();
  const from = { owner: me, subaccount: subaccount(1) };
  const spender = { owner: to, subaccount: subaccount(2) };
  await ledger.transfer({ to: from, amount: 50_000n });
  await ledger.approve({ spender, fromSubaccount: from.subaccount, amount: 700n + FEE });
  const theirs = TokenLedger.create(configOf(token, 2));
  await theirs.transferFrom({ from, to, amount: "700", spenderSubaccount: spender.subaccount });
  expect(await theirs.getBalance()).toBe(700n);
  expect(simulated.balanceOf({ account: from })).toBe(50_000n - 700n - 2n * FEE);
});

it.each([
  [{ amount: "1.5" }, "amount", "parseAmount"],
  [{ amount: 0.5 }, "amount", "parseAmount"],
  [{ amount: "1,000" }, "amount", "ambiguous"],
  [{ amount: -1n }, "amount", "negative"],
  [{ amount: 2 ** 53 }, "amount", "unsafe"],
  [{ amount: undefined }, "amount", "whole number"],
  [{ to: undefined }, "to", "must be an account"],
  [{ createdAt: 1_767_225_600 }, "createdAt", "seconds"],
  [{ memo: "rent" }, "memo", "bytes or hex"],
  [{ fromSubaccount: "01" }, "fromSubaccount", "32 bytes"],
  [{ signal: "stop" }, "signal", "AbortSignal"],
])("refuses bad transfer %# before sending", async (change, argument, cause) => {
  const { ledger, token } = newLedger();
  const error = await kitErrorOf(ledger.transfer({ to, amount: 1n, ...change }));
  expect(error).toMatchObject({ details: { argument }, message: expect.stringContaining(cause) });
  expect(callsOf(token, "icrc1_transfer")).toEqual([]);
});

it("rejects, and does not throw, when a caller without types gives no object", async () => {
  const { ledger } = newLedger();
  const methods = Object.getOwnPropertyNames(TokenLedger.prototype).slice(1);
  expect(methods).toHaveLength(11);
  for (const method of methods) {
    expect((await kitErrorOf(ledger[method](null))).code, method).toBe("INVALID_ARGUMENT");
  }
});

describe("other ledgers", () => {
  const refusing = (type, value) => {
    const { ledger, token } = newLedger();
    answer(token, "icrc1_transfer", IDL.Variant({ Err: IDL.Variant(type) }), { Err: value });
    return kitErrorOf(ledger.transfer({ to, amount: 1n }));
  };

  it("keeps a ledger's own message, printable", async () => {
    const error = await refusing(
      { GenericError: IDL.Record({ error_code: IDL.Nat, message: IDL.Text }) },
      { GenericError: { error_code: 7n, message: "frozen\u001b[2J" } },
    );
    expect(error.details).toEqual({ errorCode: 7n, errorMessage: "frozen\u001b[2J" });
    expect(error.message).toContain("frozen\\u{1b}[2J");
  });

  it("names a busy ledger", async () => {
    const error = await refusing(
      { TemporarilyUnavailable: IDL.Null },
      { TemporarilyUnavailable: null },
    );
    expect(error.code).toBe("LEDGER_UNAVAILABLE");
  });

  it("does not report a Duplicate that it cannot read as a failure", async () => {
    const error = await refusing({ Duplicate: IDL.Text }, { Duplicate: "block 4" });
    expect(error.code).toBe("OUTCOME_UNKNOWN");
  });

  it("asks for what the metadata leaves out", async () => {
    const { ledger, token } = newLedger(1n, { symbol: "ABC", decimals: 18 });
    const value = IDL.Variant({ Text: IDL.Text, Bool: IDL.Bool });
    const listed = [
      ["icrc1:name", { Text: "Listed" }],
      ["flag", { Bool: true }],
    ];
    answer(token, "icrc1_metadata", IDL.Vec(IDL.Tuple(IDL.Text, value)), listed);
    expect(await ledger.getMetadata()).toEqual({
      name: "Listed",
      symbol: "ABC",
      decimals: 18,
      fee: FEE,
      entries: [listed[0]],
    });
  });

  it("does not take an unreadable expiry for none", async () => {
    const { ledger, token } = newLedger();
    const type = IDL.Record({ allowance: IDL.Nat, expires_at: IDL.Opt(IDL.Text) });
    answer(token, "icrc2_allowance", type, { allowance: 1n, expires_at: ["soon"] });
    expect((await kitErrorOf(ledger.getAllowance({ spender: to }))).code).toBe("UNEXPECTED_REPLY");
  });

  it("names the standard that a canister lacks", async () => {
    const ledger = TokenLedger.create(configOf(replica.install().canisterId, 1));
    expect((await kitErrorOf(ledger.getFee())).details).toEqual({ standard: "ICRC-1" });
    expect((await kitErrorOf(ledger.getAllowance({ spender: to }))).details).toEqual({
      standard: "ICRC-2",
    });
  });
});
