import { describe, expect, it, vi } from "vitest";
import { collect } from "ic-governance-kit";
import { LocalReplica } from "ic-governance-kit/testing";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import {
  behindNode,
  clientOf,
  decodeRanges,
  grow,
  idsOf,
  range,
  serveLog,
  simulate,
} from "./support.js";

const viaJson = (record) => JSON.parse(JSON.stringify(record));
const lowestAsked = (calls) =>
  Math.min(
    ...calls
      .filter(({ method }) => method === "icrc3_get_blocks")
      .flatMap(({ arg }) => decodeRanges(arg).map(({ start }) => Number(start))),
  );

describe("a checkpoint", () => {
  const VERSION_1 = {
    format: "block-checkpoint",
    version: 1,
    canisterId: "mxzaz-hqaaa-aaaar-qaada-cai",
    length: "2",
    hash: "2fd48bef1e67b000ca11fd5daf50284bffb106162c50730dd80fcf3fc2bf997f",
    certifiedAtNs: "1760086402000000000",
  };
  const recording = loadRecording("ledger-log");
  const recorded = serveLog(recording).log;

  it("of version 1 is read and written", async () => {
    const { checkedBlocks, checkpoint } = await recorded.verify({ checkpoint: VERSION_1 });
    expect(checkedBlocks).toBe(60);
    const [hash, certifiedAtNs] = [recording.expect.tipHash, recording.calls[3].time];
    expect(checkpoint).toEqual({ ...VERSION_1, length: "62", hash, certifiedAtNs });
  });

  it.each([
    ["INVALID_ARGUMENT", "checkpoint", { format: "other" }],
    ["INVALID_ARGUMENT", "checkpoint", { canisterId: "ryjl3-tyaaa-aaaaa-aaaba-cai" }],
    ["INVALID_ARGUMENT", "checkpoint.length", { length: "-1" }],
    ["INVALID_ARGUMENT", "checkpoint.hash", { hash: "" }],
    ["INVALID_ARGUMENT", "checkpoint.certifiedAtNs", { certifiedAtNs: undefined }],
    ["STORED_VERSION_UNSUPPORTED", "checkpoint", { version: 2 }],
  ])("is refused with %s at %s", async (code, argument, change) => {
    const error = await kitErrorOf(recorded.verify({ checkpoint: { ...VERSION_1, ...change } }));
    expect(error).toMatchObject({ code, details: { argument } });
  });

  it.each([0, 150])("at %i resumes `verify` without rereading", async (length) => {
    const { replica, simulated, log } = simulate(length);
    const checkpoint = viaJson((await log.verify()).checkpoint);
    const before = replica.calls.length;
    expect(await log.verify({ checkpoint })).toMatchObject({ checkedBlocks: 0 });
    expect(lowestAsked(replica.calls.slice(before))).toBe(Infinity);
    grow(simulated, 7);
    expect(await log.verify({ checkpoint })).toMatchObject({
      length: BigInt(length + 7),
      checkedBlocks: 7,
    });
    expect(lowestAsked(replica.calls.slice(before))).toBe(length);
  });

  it.each([0, 5, 10, 15])("detects a history rewritten to %i blocks", async (length) => {
    const { replica, log } = simulate(10);
    const { checkpoint } = await log.verify();
    grow(simulate(0, { canisterId: log.canisterId }, replica).simulated, length, 1000);
    const details = { checkpointLength: 10n, length: BigInt(length) };
    for (const attempt of [
      () => log.verify({ checkpoint }),
      () => log.watch({ cursor: checkpoint }).next(),
    ]) {
      expect(await kitErrorOf(attempt)).toMatchObject({ code: "HISTORY_REWRITTEN", details });
    }
  });

  it("does not take an older certificate for a rewrite", async () => {
    const { backing, simulated, node, log } = behindNode(3);
    let older;
    backing.setClientClockError({ ms: 5000 });
    node.tip = (honest) => (older = honest());
    await log.getTip();
    backing.setClientClockError({ ms: 0 });
    grow(simulated, 2);
    node.tip = (honest) => honest();
    const { checkpoint } = await log.verify();
    node.tip = () => older;
    expect((await kitErrorOf(log.verify({ checkpoint }))).code).toBe("CERTIFICATE_STALE");
  });
});

describe("watch", () => {
  it("gives only new blocks by default", async () => {
    const { simulated, node, log } = behindNode(5);
    node.tip = (honest) => {
      const tip = honest();
      grow(simulated, 2);
      return tip;
    };
    const events = await collect(log.watch({ pollIntervalMs: 1 }), { limit: 4 });
    expect(idsOf(events)).toEqual([5, 6, 7, 8]);
    expect(events[0]).toMatchObject({ kind: "block", verified: true, ...simulated.blocks[5] });
    const later = await collect(log.watch({ start: 14, pollIntervalMs: 1 }), { limit: 2 });
    expect(idsOf(later)).toEqual([14, 15]);
  });

  it("resumes after the cursor of any event, which `verify` takes too", async () => {
    const { replica, simulated, log } = simulate(20, { archive: { threshold: 6 } });
    const first = await collect(log.watch({ start: 2 }), { limit: 5 });
    const cursor = viaJson(first.at(-1).cursor);
    grow(simulated, 5);
    const before = replica.calls.length;
    const rest = await collect(log.watch({ start: 2, cursor }), { limit: 18 });
    expect(idsOf([...first, ...rest])).toEqual(range(2, 25));
    expect(lowestAsked(replica.calls.slice(before))).toBe(7);
    expect(await log.verify({ checkpoint: cursor })).toMatchObject({ checkedBlocks: 18 });
  });

  it("rides out outages and a node that lags, losing and repeating nothing", async () => {
    const { replica, simulated, node, log } = behindNode(2);
    const codes = [];
    const onError = ({ code }) => {
      codes.push(code);
      replica.clearFaults();
      node.blocks = (honest) => honest();
    };
    const troubles = [
      () => replica.injectFault({ kind: "httpError", times: Infinity }),
      () => replica.injectFault({ kind: "stopped", method: "icrc3_get_blocks", times: Infinity }),
      () => (node.blocks = () => ({ log_length: 2n, blocks: [], archived_blocks: [] })),
    ];
    const ids = [];
    for await (const { id } of log.watch({ start: 0, pollIntervalMs: 1, onError })) {
      if (ids.push(Number(id)) === 8) break;
      if (id % 2n === 0n) continue;
      grow(simulated, 2);
      troubles.shift()();
    }
    expect(ids).toEqual(range(0, 8));
    expect(codes).toEqual(["NETWORK_ERROR", "CANISTER_STOPPED", "BLOCK_MISSING"]);
  });

  it("throws at a forged block, and at a canister with no log", async () => {
    const { simulated, log } = simulate(1);
    const onError = vi.fn();
    const events = log.watch({ start: 0, pollIntervalMs: 1, onError });
    await events.next();
    grow(simulated, 2);
    simulated.tamper({ id: 1, block: { Map: [] } });
    expect((await kitErrorOf(events.next())).code).toBe("BLOCK_CHAIN_BROKEN");
    const replica = LocalReplica.create();
    const other = clientOf(replica, replica.install().canisterId);
    expect((await kitErrorOf(other.watch({ onError }).next())).code).toBe("STANDARD_NOT_SUPPORTED");
    expect(onError).not.toHaveBeenCalled();
  });

  it("ends with ABORTED in the middle of its pause", async () => {
    const { log } = simulate(1);
    const stop = new AbortController();
    const events = log.watch({ start: 0, pollIntervalMs: 2 ** 30, signal: stop.signal });
    await events.next();
    setTimeout(() => stop.abort(), 10);
    expect((await kitErrorOf(events.next())).code).toBe("ABORTED");
  });
});
