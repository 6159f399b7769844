import { Principal } from "@dfinity/principal";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { describe, expect, it } from "vitest";
import { collect } from "ic-governance-kit";
import { LocalReplica, SimulatedBlockLog } from "ic-governance-kit/testing";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording, replayCall } from "../support/recordings.js";
import { clientOf, decodeReply, grow, hexesOf, simulate } from "./support.js";

const pagesOf = (recording) =>
  recording.calls
    .filter(({ method, reply }) => method === "icrc3_get_blocks" && reply)
    .map(({ reply }) => decodeReply("icrc3_get_blocks", hexToBytes(reply)));

function refill(recording, config) {
  const replica = LocalReplica.create();
  const canisterId = recording.calls[0].canister;
  const simulated = SimulatedBlockLog.create({ replica, canisterId, ...config });
  const blocks = new Map(
    pagesOf(recording).flatMap((page) => page.blocks.map((b) => [b.id, b.block])),
  );
  for (let id = 0n; blocks.has(id); id++) {
    expect(simulated.append(blocks.get(id).Map.filter(([key]) => key !== "phash"))).toBe(id);
  }
  return { replica, simulated };
}

describe.each([
  ["ledger-log", "dfinity", { threshold: 15, blocksPerMove: 10, capacity: 22, maxPageSize: 7 }],
  [
    "ledger-legacy-log",
    "dfinityLegacy",
    { threshold: 15, blocksPerMove: 10, capacity: 17, maxPageSize: 7 },
  ],
  ["ledger-long-log", "dfinity", { threshold: 15, blocksPerMove: 10, capacity: 50 }],
  ["motoko-0.3.0-log", "motokoLegacy", { threshold: 11, blocksPerMove: 10, capacity: 10 }],
  ["motoko-0.3.5-log", "motoko", { threshold: 29, blocksPerMove: 28, capacity: 15 }],
  ["nft-motoko-log", "motokoLegacy", undefined],
  ["motoko-negative-int", "motoko", undefined],
  ["ledger-log-empty", "dfinity", undefined],
])("filled with the blocks of %s", (name, implementation, archive) => {
  it("answers for blocks and the tip as the real canisters did", async () => {
    const recording = loadRecording(name);
    const { replica, simulated } = refill(recording, { implementation, archive });
    const ours = await collect(clientOf(replica, simulated.canisterId).archives());
    const theirs = (recording.expect.archives ?? []).filter(
      (a) => a.canister_id !== simulated.canisterId,
    );
    expect(ours.map(({ start, end }) => `${start}-${end - 1n}`)).toEqual(
      theirs.map(({ start, end }) => `${start}-${end}`),
    );
    const ourId = (id) => ours[theirs.findIndex((a) => a.canister_id === id)]?.canisterId ?? id;

    const essenceOf = (method, bytes) => {
      const reply = decodeReply(method, bytes);
      if (method === "icrc3_get_tip_certificate")
        return reply.map((tip) => bytesToHex(tip.hash_tree));
      const referrals = reply.archived_blocks.map(({ args, callback: [canister, methodName] }) => [
        ourId(canister.toText()),
        methodName,
        args,
      ]);
      return [reply.log_length, reply.blocks.map(({ id }) => id), referrals];
    };
    for (const [i, call] of recording.calls.entries()) {
      if (!/icrc3_get_(blocks|tip)/.test(call.method)) continue;
      const result = replayCall(replica, { ...call, canister: ourId(call.canister) });
      expect(result.kind, `call ${i}`).toBe(call.reject ? "rejected" : "replied");
      if (call.reject) continue;
      expect(essenceOf(call.method, result.reply), `call ${i}`).toEqual(
        essenceOf(call.method, hexToBytes(call.reply)),
      );
    }
    const { blockHashes, blockHashesByThisLibrary } = recording.expect;
    expect(hexesOf(simulated.blocks)).toEqual(blockHashes ?? blockHashesByThisLibrary ?? []);
  });
});

it("writes icrc3-mo's index leaves", () => {
  const recording = loadRecording("motoko-tip-index");
  const { canister } = recording.calls[0];
  const { replica, simulated } = simulate(0, { implementation: "motoko", canisterId: canister });
  for (const { tipIndex, indexLeaf } of recording.expect.tips) {
    grow(simulated, Number(tipIndex) + 1 - simulated.blocks.length);
    const [tip] = decodeReply(
      "icrc3_get_tip_certificate",
      replayCall(replica, recording.calls[0]).reply,
    );
    expect(bytesToHex(tip.hash_tree).endsWith(`82034${indexLeaf.length / 2}${indexLeaf}`)).toBe(
      true,
    );
  }
});

it("adds a log to a canister that has other methods", async () => {
  const replica = LocalReplica.create();
  const host = replica.install();
  host.exposeBytes("other", "query", () => Uint8Array.of(7));
  const { log } = simulate(2, { canisterId: host.canisterId, blockTypes: ["1mint"] }, replica);
  expect(await log.getSupportedBlockTypes()).toMatchObject([{ btype: "1mint" }]);
  const call = {
    canisterId: log.canisterId,
    caller: Principal.anonymous(),
    arg: "",
    kind: "query",
  };
  expect(replica.call({ ...call, method: "other" }).reply).toEqual(Uint8Array.of(7));
});

it.each([
  ["implementation", { implementation: "rust" }],
  ["archive.blocksPerMove", { archive: { threshold: 2, blocksPerMove: 3 } }],
  ["replica", { replica: undefined }],
])("refuses a bad %s", async (argument, config) => {
  expect((await kitErrorOf(() => simulate(0, config))).details).toEqual({ argument });
});
