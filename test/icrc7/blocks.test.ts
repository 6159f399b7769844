import { IDL } from "@dfinity/candid";
import { hexToBytes } from "@noble/hashes/utils";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseNftBlock } from "ic-governance-kit/icrc7";
import { loadRecording } from "../support/recordings.js";
import { A, B, C, D, E, setUp, subaccount } from "./support.js";

const Value = IDL.Rec();
Value.fill(
  IDL.Variant({
    Blob: IDL.Vec(IDL.Nat8),
    Text: IDL.Text,
    Nat: IDL.Nat,
    Int: IDL.Int,
    Array: IDL.Vec(Value),
    Map: IDL.Vec(IDL.Tuple(IDL.Text, Value)),
  }),
);
const Page = IDL.Record({ blocks: IDL.Vec(IDL.Record({ id: IDL.Nat, block: Value })) });

function blocksOf(name) {
  const blocks = [];
  for (const { method, reply } of loadRecording(name).calls) {
    if (method !== "icrc3_get_blocks" || !reply) continue;
    for (const { id, block } of IDL.decode([Page], hexToBytes(reply))[0].blocks) blocks[id] = block;
  }
  return blocks;
}

const [a, b, c, d, e] = [A, B, C, D, E].map((owner) => ({ owner }));
const at = (seconds) => BigInt(1760000000 + seconds) * 1_000_000_000n;
const bytes = (text) => new TextEncoder().encode(text);
const motoko = blocksOf("nft-motoko-log");
const origyn = blocksOf("nft-origyn-log");

describe("recorded blocks", () => {
  it("are all understood", () => {
    const kinds = [...motoko, ...origyn].map((block) => parseNftBlock(block).kind);
    expect(kinds).toHaveLength(56 + 62);
    expect(kinds).not.toContain("unknown");
  });

  it.each([
    [
      2,
      {
        kind: "mint",
        tokenId: 2n,
        to: a,
        metadata: [
          ["name", { Text: "Token 2" }],
          ["edition", { Nat: 2n }],
        ],
        loggedAtNs: at(86443),
      },
    ],
    [
      24,
      {
        kind: "transfer",
        tokenId: 2n,
        from: a,
        to: { ...b, subaccount: subaccount(2) },
        loggedAtNs: at(86712),
      },
    ],
    [
      26,
      {
        kind: "transfer",
        tokenId: 4n,
        from: a,
        to: b,
        loggedAtNs: at(86796),
        createdAtNs: at(86766),
      },
    ],
    [
      32,
      {
        kind: "approveToken",
        tokenId: 14n,
        from: a,
        spender: d,
        expiresAtNs: at(87039),
        loggedAtNs: at(86993),
        createdAtNs: at(86993),
      },
    ],
    [
      38,
      {
        kind: "transfer",
        tokenId: 12n,
        from: a,
        to: d,
        spender: c,
        memo: bytes("sale"),
        loggedAtNs: at(87169),
        createdAtNs: at(87169),
      },
    ],
    [48, { kind: "transfer", tokenId: 16n, from: a, to: e, spender: c, loggedAtNs: at(87646) }],
    [42, { kind: "revokeToken", tokenId: 11n, from: a, spender: "all", loggedAtNs: at(87357) }],
    [46, { kind: "revokeCollection", from: a, spender: d, loggedAtNs: at(87618) }],
    [55, { kind: "burn", tokenId: 15n, from: a, loggedAtNs: at(87790) }],
  ])("icrc_nft.mo, block %i", (id, event) => {
    expect(parseNftBlock(motoko[id])).toEqual(event);
  });

  it.each([
    [0, { kind: "mint", tokenId: 1n, to: a, loggedAtNs: at(86415), createdAtNs: at(86415) }],
    [
      52,
      {
        kind: "approveCollection",
        from: a,
        spender: d,
        expiresAtNs: at(173814),
        loggedAtNs: at(87428),
        createdAtNs: at(87428),
      },
    ],
    [57, { kind: "transfer", tokenId: 16n, from: a, to: e, spender: c, loggedAtNs: at(87646) }],
    [
      60,
      {
        kind: "updateToken",
        tokenId: 15n,
        from: { owner: loadRecording("nft-origyn-log").expect.principals.minter },
        metadata: [["name", { Text: "Renamed" }]],
        loggedAtNs: at(87776),
        createdAtNs: at(87776),
      },
    ],
  ])("core_nft, block %i", (id, event) => {
    expect(parseNftBlock(origyn[id])).toEqual(event);
  });

  it("of a token ledger are unknown", () => {
    const kinds = blocksOf("ledger-log").flatMap((block) => parseNftBlock(block).kind);
    expect(new Set(kinds)).toEqual(new Set(["unknown"]));
  });
});

describe("other blocks", () => {
  const map = (fields) => ({ Map: Object.entries(fields) });
  const blockOf = (btype, tx) => map({ btype: { Text: btype }, ts: { Nat: 5n }, tx: map(tx) });
  const [tid, from] = [{ Nat: 1n }, { Array: [{ Blob: Uint8Array.of(4) }] }];

  it("reads the standard's layout", () => {
    const { simulated } = setUp(1);
    simulated.burn({ tokenId: 1 });
    expect(simulated.blocks.map(({ block }) => parseNftBlock(block))).toMatchObject([
      { kind: "mint", tokenId: 1n, to: a, metadata: [] },
      { kind: "burn", tokenId: 1n, from: a },
    ]);
    const meta = map({ "icrc7:token_metadata": map({ level: tid }) });
    for (const btype of ["7update_token", "7update"]) {
      expect(parseNftBlock(blockOf(btype, { tid, meta }))).toEqual({
        kind: "updateToken",
        tokenId: 1n,
        metadata: [["level", tid]],
        loggedAtNs: 5n,
      });
    }
  });

  it.each([
    ["ogy_mint", { tid, from }],
    ["7xfer", { tid, from }],
    ["37xfer", { tid, from, to: from }],
    ["37revoke", { tid, from, spender: tid }],
    ["37approve", { tid, from, spender: from, exp: { Text: "soon" } }],
  ])("gives unknown for a %s that it cannot read", (btype, tx) => {
    const block = blockOf(btype, tx);
    expect(parseNftBlock(block)).toEqual({ kind: "unknown", btype, block });
  });

  it("never throws", () => {
    fc.assert(fc.property(fc.anything(), (junk) => parseNftBlock(junk).kind === "unknown"));
  });
});
