import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { behindNode, decodeRanges, grow, serveLog, simulate } from "./support.js";

const FORGED = { Map: [["n", { Nat: 666n }]] };

/** The record that a verification had saved when it died, after so many pages of ten. */
async function crashAfter(pages, log, parameters = {}) {
  const crash = new Error("the disk is full");
  let saved;
  const onProgress = async (progress) => {
    saved = JSON.parse(JSON.stringify(progress));
    if (--pages === 0) throw crash;
  };
  await expect(log.verify({ pageSize: 10, onProgress, ...parameters })).rejects.toBe(crash);
  return saved;
}

describe("a record of version 1", () => {
  const recording = loadRecording("ledger-log");
  const { log } = serveLog(recording);
  const VERSION_1 = {
    format: "verify-progress",
    version: 1,
    canisterId: "mxzaz-hqaaa-aaaar-qaada-cai",
    length: "62",
    hash: "43317cf723737bc5487511f3823bb66f95d0fc90f120a78911d8e909017c78ba",
    certifiedAtNs: "1760086477694000000",
    uncheckedLength: "52",
    uncheckedHash: "79a2d0b7968937f481597b07448e1fc447e20a7766a4e13c1475d32de406edc5",
    done: 10,
    total: 62,
  };

  it("is written and read", async () => {
    expect(await crashAfter(1, log)).toEqual(VERSION_1);
    expect(await log.verify({ progress: VERSION_1 })).toMatchObject({
      length: 62n,
      checkedBlocks: 52,
    });
  });

  it.each([
    ["INVALID_ARGUMENT", "progress", { format: "block-checkpoint" }],
    ["INVALID_ARGUMENT", "progress", { canisterId: "ryjl3-tyaaa-aaaaa-aaaba-cai" }],
    ["INVALID_ARGUMENT", "progress.hash", { hash: "00" }],
    ["INVALID_ARGUMENT", "progress.uncheckedLength", { uncheckedLength: "62" }],
    ["INVALID_ARGUMENT", "progress.uncheckedHash", { uncheckedLength: "0" }],
    ["STORED_VERSION_UNSUPPORTED", "progress", { version: 2 }],
  ])("is refused with %s at %s", async (code, argument, change) => {
    const error = await kitErrorOf(log.verify({ progress: { ...VERSION_1, ...change } }));
    expect(error).toMatchObject({ code, details: { argument } });
  });

  it("does not pass for a checkpoint", async () => {
    const error = await kitErrorOf(log.verify({ checkpoint: VERSION_1 }));
    expect(error).toMatchObject({ code: "INVALID_ARGUMENT", details: { argument: "checkpoint" } });
  });

  it.each([
    { uncheckedHash: VERSION_1.uncheckedHash.replace("7", "8") },
    { uncheckedLength: "51" },
    { uncheckedLength: "53" },
    { hash: VERSION_1.hash.replace("4", "5") },
    { length: "61" },
    { length: "63" },
  ])("with one wrong digit accuses no log, which is checked whole: %o", async (change) => {
    const verification = await log.verify({ progress: { ...VERSION_1, ...change } });
    expect(verification).toMatchObject({ length: 62n, checkedBlocks: 62 });
  });

  it("with another log's tip gives HISTORY_REWRITTEN", async () => {
    const progress = { ...VERSION_1, hash: "00".repeat(32) };
    expect((await kitErrorOf(log.verify({ progress }))).code).toBe("HISTORY_REWRITTEN");
  });
});

it("a second run with the first one's last record finds an old block that was altered", async () => {
  const { simulated, log } = simulate(30);
  let progress;
  const verify = () => log.verify({ progress, onProgress: (record) => (progress = record) });
  await verify();
  grow(simulated, 5);
  expect((await verify()).checkedBlocks).toBe(35);
  simulated.tamper({ id: 3, block: FORGED });
  expect(await kitErrorOf(verify())).toMatchObject({
    code: "BLOCK_CHAIN_BROKEN",
    details: { id: 3n },
  });
});

it("a resumed verification reads what is new and what was left, however often it dies", async () => {
  const { replica, simulated, log } = simulate(50);
  const first = await crashAfter(2, log);
  grow(simulated, 20);
  // Until the new blocks have led to the record's tip, there is nothing better to save.
  expect(await crashAfter(1, log, { progress: first })).toEqual({ ...first, done: 10, total: 50 });
  const progress = await crashAfter(3, log, { progress: first });
  expect(progress).toMatchObject({ length: "70", uncheckedLength: "20" });

  const before = replica.calls.length;
  const { checkedBlocks, tipHash, checkpoint } = await log.verify({ progress });
  expect([checkedBlocks, tipHash]).toEqual([20, simulated.blocks[69].hash]);
  const asked = replica.calls.slice(before + 1).flatMap(({ arg }) => decodeRanges(arg));
  expect(asked).toEqual([
    { start: 69n, length: 1n },
    { start: 0n, length: 20n },
  ]);
  expect(await log.verify({ progress, checkpoint })).toMatchObject({ checkedBlocks: 0 });
});

it("a resumed verification finds a false block among those that were left", async () => {
  const { simulated, log } = simulate(30);
  simulated.tamper({ id: 19, block: FORGED });
  const error = await kitErrorOf(log.verify({ progress: await crashAfter(1, log) }));
  expect(error).toMatchObject({ code: "BLOCK_CHAIN_BROKEN", details: { id: 19n } });
});

it.each([20, 40])(
  "a history that is rewritten to %i blocks before the resumption is reported",
  async (length) => {
    const { replica, log } = simulate(30);
    const progress = await crashAfter(1, log);
    grow(simulate(0, { canisterId: log.canisterId }, replica).simulated, length, 1000);
    const saved = [];
    const error = await kitErrorOf(
      log.verify({ progress, onProgress: (record) => saved.push(record.hash) }),
    );
    expect(error).toMatchObject({ code: "HISTORY_REWRITTEN", details: { checkpointLength: 30n } });
    expect(new Set(saved)).toEqual(new Set([progress.hash]));
  },
);

it("a record whose last page did not lead to the checkpoint does not clear that", async () => {
  const { log } = simulate(30);
  const { checkpoint } = await simulate(0).log.verify();
  const foreign = { ...checkpoint, length: "20", hash: "11".repeat(32) };
  const progress = await crashAfter(1, log, { checkpoint: foreign });
  expect((await kitErrorOf(log.verify({ progress, checkpoint: foreign }))).code).toBe(
    "HISTORY_REWRITTEN",
  );
});

it("a record with a node's false ids neither vouches for them nor passes for a rewrite", async () => {
  const { node, log } = behindNode(131);
  const honestly = node.blocks;
  // The index 8201 is 130 in LEB128, and 33,281 big-endian.
  node.blocks = (honest, [{ start, length }], { kind }) => {
    if (kind === "update") return honest();
    if (start === 130n) return { ...honest([]), blocks: [{ id: 130n, block: FORGED }] };
    const shift = 33_151n;
    const page = honest(start < shift ? [] : [{ start: start - shift, length }]);
    const blocks = page.blocks.map(({ id, block }) => ({ id: id + shift, block }));
    return { ...page, log_length: page.log_length + shift, blocks };
  };
  const progress = await crashAfter(1, log);
  expect(progress.length).toBe("33282");
  expect((await kitErrorOf(log.verify({ progress, pageSize: 121 }))).code).toBe(
    "BLOCK_CHAIN_BROKEN",
  );
  node.blocks = honestly;
  expect(await log.verify({ progress })).toMatchObject({ length: 131n, checkedBlocks: 131 });
});
