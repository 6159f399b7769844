import { readFileSync } from "node:fs";
import { Principal } from "@dfinity/principal";
import fc from "fast-check";
import { collect } from "ic-governance-kit";
import { BlockLog } from "ic-governance-kit/icrc3";
import { formatAccount, parseLedgerBlock } from "ic-governance-kit/ledger";
import { describe, expect, it } from "vitest";
import { publicTestPath } from "../support/public-tests.js";
import { loadRecording } from "../support/recordings.js";
import { idlFactory } from "../../src/generated/icrc3.js";
import {
  createWorld,
  decodeReply,
  FEE,
  fromHex,
  funcOf,
  principalOf,
  subaccount,
  valueFromJson,
} from "./support.js";

const ownerOf = (hex: string) => Principal.fromHex(hex).toText();
const recorded = loadRecording("ledger-log").expect.blocks;

/** The event that a recorded block's JSON spells, without the code under test. */
function spelledBy(json) {
  const top = Object.fromEntries(json.Map);
  const tx = Object.fromEntries(top.tx.Map);
  const nat = (value) => value && BigInt(value.Nat);
  const account = (value) => {
    const [owner, sub] = value?.Array.map((part) => part.Blob) ?? [];
    return (
      owner && {
        owner: ownerOf(owner),
        subaccount: /[^0]/.test(sub ?? "") ? fromHex(sub) : undefined,
      }
    );
  };
  return {
    kind: tx.op.Text.replace("xfer", "transfer"),
    amount: nat(tx.amt),
    from: account(tx.from),
    to: account(tx.to),
    spender: account(tx.spender),
    fee: nat(tx.fee ?? top.fee),
    memo: tx.memo && fromHex(tx.memo.Blob),
    loggedAtNs: nat(top.ts),
    createdAtNs: nat(tx.ts),
    expectedAllowance: nat(tx.expected_allowance),
    expiresAtNs: nat(tx.expires_at),
  };
}

describe("DFINITY's ledger, which writes no btype", () => {
  it("reads every field of every recorded block", () => {
    const events = recorded.map((json) => parseLedgerBlock(valueFromJson(json)));
    expect(events).toEqual(recorded.map(spelledBy));
    expect(new Set(events.map(({ kind }) => kind))).toEqual(
      new Set(["mint", "burn", "transfer", "approve"]),
    );
  });

  function recordedEvents(name: string) {
    const events = new Map();
    for (const { method, reply } of loadRecording(name).calls) {
      if (method !== "icrc3_get_blocks" || !reply) continue;
      const { blocks } = decodeReply(funcOf(idlFactory, method), reply);
      for (const { id, block } of blocks) events.set(id, parseLedgerBlock(block));
    }
    return events;
  }

  it.each(["ledger-legacy-log", "ledger-long-log"])("reads every block of %s", (name) => {
    const events = [...recordedEvents(name).values()];
    expect(events).toHaveLength(Number(loadRecording(name).expect.logLength));
    expect(events.filter(({ kind }) => kind === "unknown")).toEqual([]);
  });
});

const ckbtc = publicTestPath("mainnet-ckbtc-blocks.json");
it.skipIf(!ckbtc)("reads blocks of ckBTC on mainnet", () => {
  const { blocks } = JSON.parse(readFileSync(ckbtc, "utf8"));
  const [mint, transfer] = blocks.map(({ block }) => parseLedgerBlock(valueFromJson(block)));
  expect(mint).toEqual(spelledBy(blocks[0].block));
  expect(mint).toMatchObject({ kind: "mint", amount: 100_000n, fee: undefined });
  expect(transfer).toEqual({ ...spelledBy(blocks[1].block), feeCollectorBlockIndex: 39_493n });
  expect(transfer).toMatchObject({ kind: "transfer", amount: 230_407n, fee: 10n });
});

describe("with btype", () => {
  const account = { Array: [{ Blob: Uint8Array.of(4) }] };
  const blockOf = (btype: string, tx = {}) => ({
    Map: [
      ["btype", { Text: btype }],
      [
        "tx",
        {
          Map: Object.entries({
            amt: { Nat: 5n },
            from: account,
            to: account,
            spender: account,
            ...tx,
          }).filter(([, v]) => v),
        },
      ],
    ],
  });

  it.each([
    ["1mint", "mint"],
    ["1burn", "burn"],
    ["1xfer", "transfer"],
    ["2xfer", "transfer"],
    ["2approve", "approve"],
  ])("reads %s, whatever tx.op says", (btype, kind) => {
    expect(parseLedgerBlock(blockOf(btype))).toMatchObject({ kind, amount: 5n });
    expect(parseLedgerBlock(blockOf(btype, { op: { Text: "burn" } })).kind).toBe(kind);
  });

  it.each([
    ["7mint", { op: { Text: "mint" } }],
    ["1xfer", { to: undefined }],
    ["1xfer", { amt: { Text: "5" } }],
    ["1xfer", { fee: { Text: "5" } }],
    ["1xfer", { to: { Array: [account.Array[0], { Blob: new Uint8Array(31) }] } }],
    ["2approve", { expires_at: { Int: -1n } }],
  ])("passes a foreign or unreadable %s through (%#)", (btype, tx) => {
    const block = blockOf(btype, tx);
    expect(parseLedgerBlock(block)).toEqual({ kind: "unknown", btype, block });
  });

  it("reads the account that collects fees", () => {
    const block = { Map: [...blockOf("1xfer").Map, ["fee_col", account]] };
    expect(parseLedgerBlock(block).feeCollector).toEqual({ owner: "2vxsx-fae" });
  });

  it("never throws", () => {
    const keys = fc.constantFrom("amt", "from", "to", "spender", "fee", "memo", "ts", "op");
    const values = fc.oneof(
      fc.anything(),
      fc.dictionary(fc.constantFrom("Array", "Map", "Blob", "Nat", "Text"), fc.anything()),
    );
    fc.assert(
      fc.property(keys, values, (key, value) => {
        expect(parseLedgerBlock(value).kind).toBe("unknown");
        expect(["transfer", "unknown"]).toContain(
          parseLedgerBlock(blockOf("1xfer", { [key]: value })).kind,
        );
      }),
      { numRuns: 500 },
    );
  });
});

it("rebuilds the balances of SimulatedLedger from its verified, archived log", async () => {
  const { configOf, newLedger } = createWorld();
  const { ledger, simulated, token } = newLedger(1_000_000n, { archive: { threshold: 2 } });
  const friend = { owner: principalOf(2), subaccount: subaccount(3) };
  await ledger.transfer({ to: friend, amount: 70_000n });
  await ledger.approve({ spender: friend, amount: 1n, fee: FEE });
  await ledger.transfer({ to: token, amount: 20_000n });

  const balances = {};
  const add = (account, amount) =>
    (balances[formatAccount(account)] = (balances[formatAccount(account)] ?? 0n) + amount);
  for (const { block } of await collect(BlockLog.create(configOf(token, 1)).blocks())) {
    const { kind, from, to, amount, fee = 0n } = parseLedgerBlock(block);
    if (from) add(from, -fee - (kind === "approve" ? 0n : amount));
    if (to) add(to, amount);
  }
  expect(balances).toEqual({ [principalOf(1)]: 890_000n, [formatAccount(friend)]: 70_000n });
  expect(simulated.balanceOf({ account: principalOf(1) })).toBe(890_000n);
});

describe("times and fees that other ledgers log", () => {
  const account = { Array: [{ Blob: Principal.fromText(principalOf(1)).toUint8Array() }] };
  const blockOf = (btype, tx, ...top) => ({
    Map: [
      ["btype", { Text: btype }],
      ["tx", { Map: [...tx, ["amt", { Nat: 9n }], ["from", account], ["to", account]] }],
      ...top,
    ],
  });
  const ts = (time) => ["ts", { Nat: time }];
  const op = ["op", { Text: "xfer" }];

  it.each([
    ["icrc2-mo of 2024", blockOf("2xfer", [ts(1n), ts(2n), op]), 1n, 2n],
    ["the same, where the caller gave none", blockOf("2xfer", [ts(2n), op]), undefined, 2n],
    ["the standard's layout", blockOf("2xfer", [ts(1n), op], ts(2n)), 1n, 2n],
    ["a transfer with no time of the ledger", blockOf("1xfer", [ts(1n), op]), 1n, undefined],
  ])("reads the times of %s", (_, block, createdAtNs, loggedAtNs) => {
    expect(parseLedgerBlock(block)).toMatchObject({ kind: "transfer", createdAtNs, loggedAtNs });
  });

  it.each(["mint", "burn"])("reads the fee of a %s", (kind) => {
    const block = blockOf(`1${kind}`, [], ["fee", { Nat: 2n }]);
    expect(parseLedgerBlock(block)).toMatchObject({ kind, amount: 9n, fee: 2n });
  });
});
