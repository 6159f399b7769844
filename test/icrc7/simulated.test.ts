import { idlLabelToId } from "@dfinity/candid";
import { describe, expect, it } from "vitest";
import { BlockLog } from "ic-governance-kit/icrc3";
import { LocalReplica, SimulatedNftCollection } from "ic-governance-kit/testing";
import { decodeUntyped } from "../../src/core/candid/untyped.js";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording, replayCall } from "../support/recordings.js";
import { A, agentOf, B, range, setUp, subaccount } from "./support.js";

const LIMITS = {
  maxQueryBatchSize: 5,
  maxUpdateBatchSize: 3,
  defaultPageSize: 6,
  maxPageSize: 8,
  maxMemoBytes: 32,
  maxRevocations: 2,
};
// What the simulator does not model: a ledger's own wording, and what was configured for show.
const WORDING = ["message", "error_code"].map(idlLabelToId);
const UNMODELLED = /metadata|supply_cap|supported_standards|atomic/;

function shapeOf(reply) {
  const prune = (key, value) =>
    typeof value === "bigint" ? String(value) : WORDING.includes(value?.hash) ? null : value;
  return JSON.stringify(decodeUntyped(reply), prune);
}

function replay(implementation, names, limits, mint) {
  const calls = names.flatMap((name) => loadRecording(`nft-${implementation}-${name}`).calls);
  const replica = LocalReplica.create({ time: calls[0].time });
  const about = names[0] === "queries" && {
    description: "A test collection",
    logo: "https://example.com/logo.png",
  };
  mint(
    SimulatedNftCollection.create({
      replica,
      canisterId: calls[0].canister,
      implementation,
      limits,
      ...about,
    }),
  );
  for (const call of calls) {
    if (UNMODELLED.test(call.method)) continue;
    const result = replayCall(replica, call);
    expect(
      result.kind === "replied" ? shapeOf(result.reply) : "trap",
      `${call.method}: ${call.note}`,
    ).toBe(call.reply ? shapeOf(call.reply) : "trap");
  }
}

const mintAsRecorded = (implementation) => (simulated) => {
  for (const id of loadRecording(`nft-${implementation}-queries`).expect.tokens.map(BigInt)) {
    const isOfA = range(18).includes(id);
    const to = { owner: isOfA ? A : B, subaccount: isOfA && id > 16n ? subaccount(1) : undefined };
    simulated.mint({ to, tokenId: id });
  }
};
const mintOne = (simulated) => simulated.mint({ to: A });

describe("SimulatedNftCollection answers as the real ledgers did, wire types included", () => {
  it.each([
    ["motoko", "approvals", 30],
    ["motoko", "limit", 3],
    ["origyn", "approvals", 3],
  ])("%s: queries, transfers, %s", (implementation, last, maxApprovals) => {
    const names =
      maxApprovals === 3 && implementation === "motoko" ? ["transfers"] : ["queries", "transfers"];
    replay(
      implementation,
      [...names, last],
      { ...LIMITS, maxApprovals },
      mintAsRecorded(implementation),
    );
  });

  it.each(["motoko", "origyn"])("%s: defaults", (implementation) => {
    replay(implementation, ["defaults"], {}, mintOne);
  });

  it("origyn: with a window", () => {
    replay("origyn", ["window"], { txWindowNs: 86_400_000_000_000n }, mintOne);
  });
});

describe("SimulatedNftCollection", () => {
  it("keeps a log that verifies", async () => {
    const { simulated, canisterId } = setUp(2);
    simulated.burn({ tokenId: 1 });
    expect(simulated.ownerOf({ tokenId: 1 })).toBeUndefined();
    expect((await BlockLog.create({ agent: agentOf(A), canisterId }).verify()).length).toBe(3n);
  });

  it("refuses bad set-up", async () => {
    const { simulated } = setUp(1);
    for (const [work, argument] of [
      [() => simulated.mint({ to: A, tokenId: 1 }), "tokenId"],
      [() => simulated.burn({ tokenId: 2 }), "tokenId"],
      [() => setUp(0, { limits: { maxPageSize: 0 } }), "limits.maxPageSize"],
      [() => setUp(0, { implementation: "rust" }), "implementation"],
    ]) {
      expect((await kitErrorOf(work)).details).toEqual({ argument });
    }
  });
});
