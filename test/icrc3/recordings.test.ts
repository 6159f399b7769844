import { bytesToHex } from "@noble/hashes/utils";
import { describe, expect, it } from "vitest";
import { collect } from "ic-governance-kit";
import { blockTypeOf } from "ic-governance-kit/icrc3";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { hexesOf, idsOf, range, serveLog } from "./support.js";

describe.each([
  "ledger-log",
  "ledger-legacy-log",
  "ledger-long-log",
  "motoko-0.3.0-log",
  "motoko-0.3.5-log",
  "nft-motoko-log",
])("%s", (name) => {
  const recording = loadRecording(name);
  const { logLength, tipHash, blockHashes, archives = [] } = recording.expect;
  const { log } = serveLog(recording);

  it("verifies", async () => {
    const result = await log.verify();
    expect(result).toMatchObject({ length: BigInt(logLength), overlongIntBlocks: 0 });
    expect(bytesToHex(result.tipHash)).toBe(tipHash);
    expect(await log.getLength()).toBe(BigInt(logLength));
  });

  it("gives every block in both orders", async () => {
    const ascending = await collect(log.blocks());
    expect(hexesOf(ascending)).toEqual(blockHashes);
    expect(idsOf(ascending)).toEqual(range(0, blockHashes.length));
    const descending = await collect(log.blocks({ order: "descending", pageSize: 25 }));
    expect(descending).toEqual(ascending.reverse());
  });

  it("lists its archives, without itself, and its block types", async () => {
    expect(await collect(log.archives())).toEqual(
      archives
        .filter(({ canister_id }) => canister_id !== log.canisterId)
        .map((a) => ({
          canisterId: a.canister_id,
          start: BigInt(a.start),
          end: BigInt(a.end) + 1n,
        })),
    );
    const { decoded } = recording.calls.find((c) => c.method === "icrc3_supported_block_types");
    expect(await log.getSupportedBlockTypes()).toEqual(
      decoded.map(({ block_type, url }) => ({ btype: block_type, url })),
    );
  });
});

it.each([
  "ledger-log-empty",
  "ledger-legacy-log-empty",
  "motoko-0.3.0-log-start",
  "motoko-0.3.5-log-start",
])("verifies the empty log of %s", async (name) => {
  const recording = loadRecording(name);
  const { log } = serveLog(recording, recording.calls.slice(0, 3));
  expect(await log.verify()).toMatchObject({ length: 0n, tipHash: undefined, checkedBlocks: 0 });
  expect(await collect(log.blocks({ order: "descending" }))).toEqual([]);
  expect(await collect(log.archives())).toEqual([]);
});

const tipIndexes = loadRecording("motoko-tip-index");
it.each(tipIndexes.expect.tips.map((tip, i) => [tip.indexLeaf, tip, i]))(
  "reads icrc3-mo's index leaf '%s'",
  async (_, { tipIndex, tipHash }, i) => {
    const tip = await serveLog(tipIndexes, tipIndexes.calls.slice(2 * i, 2 * i + 2)).log.getTip();
    expect([tip.length, bytesToHex(tip.tipHash)]).toEqual([BigInt(tipIndex) + 1n, tipHash]);
  },
);

it("does not read the ICRC-127 library's index 012c as 1", async () => {
  const recording = loadRecording("icrc127-tip-index-300");
  const blocks = await collect(serveLog(recording).log.blocks({ start: 298 }));
  expect(idsOf(blocks)).toEqual([298, 299, 300]);
  expect(hexesOf(blocks).at(-1)).toBe(recording.expect.tipHash);
});

it("accepts icrc3-mo's over-long Ints, and reports them", async () => {
  const recording = loadRecording("motoko-negative-int");
  const { blockHashesByThisLibrary, blockHashesByTheStandard } = recording.expect;
  const { log } = serveLog(recording);
  expect(await log.verify()).toMatchObject({ checkedBlocks: 9, overlongIntBlocks: 2 });
  const blocks = await collect(log.blocks());
  expect(hexesOf(blocks)).toEqual(blockHashesByThisLibrary);
  expect(idsOf(blocks.filter((block) => block.overlongInts))).toEqual([1, 3]);
  expect(hexesOf(await collect(log.blocks({ verify: false })))).toEqual(blockHashesByTheStandard);
});

describe.each([
  ["nft-origyn-log", "TIP_MALFORMED", (expected) => expected.btypes],
  ["icrc127-tip-does-not-verify", "TIP_TREE_MISMATCH", (expected) => expected.log.btypes],
])("%s", (name, code, btypesOf) => {
  const recording = loadRecording(name);
  const { log } = serveLog(recording);

  it(`fails with ${code}`, async () => {
    for (const attempt of [
      () => log.verify(),
      () => log.blocks().next(),
      () => log.watch().next(),
    ]) {
      const error = await kitErrorOf(attempt);
      expect(error).toMatchObject({ code, canisterId: log.canisterId });
      expect(error.message).toContain("verify: false");
    }
  });

  it("can be read unverified", async () => {
    const blocks = await collect(log.blocks({ verify: false }));
    expect(blocks.map(({ block }) => blockTypeOf(block))).toEqual(btypesOf(recording.expect));
    expect(blocks.filter(({ verified }) => verified !== false)).toEqual([]);
  });
});

it("lists the archives of ORIGYN's core_nft, which traps on the standard argument", async () => {
  const recording = loadRecording("nft-origyn-log");
  const { replica, log } = serveLog(recording);
  const calls = recording.calls.filter(({ method }) => method === "icrc3_get_archives");
  replica.serve(
    { calls },
    { anyCaller: true, matchArguments: (sent, recorded) => bytesToHex(sent.arg) === recorded.arg },
  );
  expect(await collect(log.archives())).toEqual([
    { canisterId: "42u4s-piaaa-aaaaa-aoaaa-cai", start: 0n, end: 54n },
  ]);
  expect(replica.calls).toHaveLength(2);
});
