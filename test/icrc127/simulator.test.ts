import { IDL } from "@dfinity/candid";
import { bytesToHex } from "@noble/hashes/utils";
import { LocalReplica, SimulatedBountyBoard, SimulatedLedger } from "ic-governance-kit/testing";
import { expect, it } from "vitest";
import * as icrc10 from "../../src/generated/icrc10.js";
import * as icrc127 from "../../src/generated/icrc127.js";
import * as ledger from "../../src/generated/ledger.js";
import { decodeReply } from "../ledger/support.js";
import { loadRecording, replayCall } from "../support/recordings.js";

const funcs = new Map(
  [icrc10, icrc127, ledger].flatMap(({ idlFactory }) => idlFactory({ IDL })._fields),
);
funcs.set("icrc127_list_bounties", funcs.get("list_record"));

/** Replays a recording, with `before` run ahead of each call, and compares every answer. */
function replay(name: string, { skip = [], ...config } = {}, before?) {
  const { calls, expect: expected } = loadRecording(name);
  const replica = LocalReplica.create({ time: calls[0].time });
  const token = SimulatedLedger.create({ replica, canisterId: expected.ledger });
  const board = SimulatedBountyBoard.create({
    replica,
    canisterId: expected.bountyCanister,
    ...config,
  });
  // The recorded ledgers start with three mints, of which only the creator's matters.
  const creator = calls.find(({ method }) => method === "icrc2_approve").caller;
  for (const amount of [10_000_000_000n, 0n, 0n]) token.mint({ to: creator, amount });
  const results = calls.map((call, index) => {
    if (call.method.startsWith("icrc3_")) return undefined;
    before?.(index, replica);
    const result = replayCall(replica, call);
    const [func, label] = [funcs.get(call.method), `${index} ${call.note}`];
    if (call.reject) expect(result, label).toMatchObject({ rejectCode: call.reject.code });
    else if (!skip.includes(index)) {
      expect(decodeReply(func, result.reply), label).toEqual(decodeReply(func, call.reply));
    }
    return result;
  });
  return { board, expected, results, hashes: board.log.blocks.map(({ hash }) => bytesToHex(hash)) };
}

it("creates and refuses as icrc127.mo did", () => {
  expect(replay("icrc127-create").board.bountyIds).toEqual([0n, 1n]);
});

it("pays, expires and refunds as icrc127.mo did, and writes blocks with the same hashes", () => {
  // The recorded timer ran between calls 14 and 15, 65 s after the deadline.
  const { hashes, expected } = replay(
    "icrc127-claim-and-expiry",
    { refundDelayMs: 65_001 },
    (index, replica) => {
      if (index === 15) replica.advance({ seconds: 1 });
    },
  );
  expect(hashes).toEqual(expected.log.blockHashes);
});

it("writes the blocks of the build whose tip does not verify", () => {
  const { hashes, expected } = replay("icrc127-tip-does-not-verify");
  expect(hashes).toEqual(expected.log.blockHashes);
});

it("lists as the example host did", () => {
  expect(replay("icrc127-list-record-args").board.bountyIds).not.toContain(4n);
});

it("lists as audit_hub did", () => {
  // That host words its verdict in its own way, so pages are compared by id.
  const skip = Array.from({ length: 16 }, (_, i) => 16 + i);
  const config = { listSignature: "positional", validate: () => "invalid", skip };
  const { results, expected } = replay("icrc127-list-positional-args", config);
  const idsOf = (index) =>
    decodeReply(funcs.get("list_record"), results[index].reply).map(
      ({ bounty_id }) => `${bounty_id}`,
    );
  const pages = expected.bountyIdsByCallIndex;
  expect(Object.fromEntries(Object.keys(pages).map((index) => [index, idsOf(index)]))).toEqual(
    pages,
  );
});
