import { Principal } from "@dfinity/principal";
import { collect } from "ic-governance-kit";
import { fileVeto } from "ic-governance-kit/icrc137";
import { afterEach, describe, expect, it } from "vitest";
import { ledgerService } from "../../src/ledger/service.js";
import { kitErrorOf } from "../support/errors.js";
import { createWorld, ICP, me } from "./world.js";

const { replica, addCase, clientOf, callsTo } = createWorld();
const FULL_COST = ICP + 20_000n;
const free = { vetoFee: undefined };
afterEach(() => replica.clearFaults());

/** As a new process would: another client, and the record through JSON. */
function resume({ filing }, progress, more = {}) {
  const veto = clientOf(filing.veto.canisterId);
  return fileVeto({ ...filing, veto, progress: JSON.parse(JSON.stringify(progress)), ...more });
}

/** Dies when `step` is reported. Gives that record, and the one before it. */
async function crashAt({ filing }, step) {
  const records = [];
  const onProgress = async (progress) => {
    records.push(progress);
    if (progress.step === step) throw new Error("power cut");
  };
  const error = await kitErrorOf(fileVeto({ ...filing, onProgress }));
  return { error, saved: records.at(-1), previous: records.at(-2) };
}

async function expectPaidOnce({ veto, commandId, council, spent }, receipt, cost = FULL_COST) {
  expect([council.proposalCount, spent()]).toEqual([1, cost]);
  expect((await veto.getCommand({ commandId })).veto.motionId).toBe(receipt.motionId);
}

function cutOff(kind, canisterId, method) {
  replica.injectFault({ kind, canisterId, method, on: ["update", "readState"], times: Infinity });
}

/** Stands for a request that was sent and lands later. */
function withLateMotion(given) {
  const { governance } = given.filing;
  const council = {
    canisterId: governance.canisterId,
    checkMotion: (parameters) => governance.checkMotion(parameters),
    getMotion: (parameters) => governance.getMotion(parameters),
    motions: (parameters) => governance.motions(parameters),
    makeMotion: () => Promise.reject(new TypeError("socket closed")),
  };
  return { ...given.filing, governance: council };
}

describe("after a crash", () => {
  it.each([
    "checked",
    "makingMotion",
    "motionMade",
    "approvingFee",
    "feeApproved",
    "requestingVeto",
    "filed",
  ])("once %s is saved, nothing is paid twice", async (step) => {
    const given = await addCase();
    const { error, saved } = await crashAt(given, step);
    expect([error.code, error.cause.message]).toEqual(["VETO_INCOMPLETE", "power cut"]);
    replica.advance({ minutes: 9 });
    await expectPaidOnce(given, await resume(given, saved));
  });

  it.each(["motionMade", "feeApproved", "filed"])(
    "before %s is saved, nothing is paid twice, and there is no wait",
    async (step) => {
      // The first motion leaves the neuron too little stake for a second.
      const given = await addCase({ stakeE8s: 30n * ICP, balance: FULL_COST });
      const { previous } = await crashAt(given, step);
      await expectPaidOnce(given, await resume(given, previous, { timeoutMs: 0 }));
    },
  );
});

describe("after a request without an answer", () => {
  const steps = [
    ["manage_neuron", "council"],
    ["icrc2_approve", "ledger"],
    ["icrc137_request_veto", "veto"],
  ];

  it.each(steps)("a lost response of %s costs nothing more", async (method, owner) => {
    const given = await addCase();
    cutOff("loseResponse", given[owner].canisterId, method);
    const receipt = await fileVeto(given.filing).catch((error) => {
      expect([method, error.code]).toEqual(["icrc2_approve", "OUTCOME_UNKNOWN"]);
      replica.clearFaults();
      return resume(given, error.details.progress);
    });
    await expectPaidOnce(given, receipt);
    expect(callsTo(given[owner].canisterId, method)).toHaveLength(1);
  });

  it.each([steps[0], steps[2]])(
    "%s is not repeated while it could still land",
    async (method, owner) => {
      const given = await addCase(free);
      cutOff("loseRequest", given[owner].canisterId, method);
      const { code, details } = await kitErrorOf(fileVeto(given.filing));
      expect([code, details.requestId.length]).toEqual(["OUTCOME_UNKNOWN", 64]);
      replica.clearFaults();

      replica.advance({ minutes: 6 });
      const early = await kitErrorOf(resume(given, details.progress, { timeoutMs: 0 }));
      expect(early).toMatchObject({
        code: "OUTCOME_UNKNOWN",
        details: { progress: details.progress },
      });
      const forgetful = await kitErrorOf(fileVeto({ ...given.filing, timeoutMs: 0 }));
      expect(forgetful.code).toBe("OUTCOME_UNKNOWN");
      expect(callsTo(given[owner].canisterId, method)).toEqual([]);

      replica.advance({ minutes: 3 });
      await expectPaidOnce(given, await resume(given, details.progress), 0n);
    },
  );

  it("a resumed run waits for its own motion, and takes no other for it", async () => {
    const given = await addCase(free);
    const { council, proposal, neuronId, rivalId, whaleId } = given;
    const earlier = council.addMotion({ ...proposal, neuronId });
    council.vote({ neuronId: whaleId, proposalId: earlier, vote: "no" });
    const { details } = await kitErrorOf(fileVeto(withLateMotion(given)));
    council.addMotion({ ...proposal, neuronId: rivalId });

    const looks = () => callsTo(council.canisterId, "list_proposals").length;
    const before = looks();
    const resumed = resume(given, details.progress, { pollIntervalMs: 1 });
    await expect.poll(looks, { timeout: 20_000 }).toBeGreaterThan(before + 1);
    const late = council.addMotion({ ...proposal, neuronId });
    expect((await resumed).motionId).toBe(late);
    expect(council.proposalCount).toBe(3);
  });

  it("a motion that was rejected meanwhile is not made again", async () => {
    const given = await addCase(free);
    const { previous } = await crashAt(given, "motionMade");
    const [{ id }] = await collect(given.governance.motions());
    given.council.vote({ neuronId: given.whaleId, proposalId: id, vote: "no" });
    replica.advance({ hours: 1 });
    expect((await kitErrorOf(resume(given, previous))).cause.code).toBe("VETO_MOTION_UNUSABLE");
    expect(given.council.proposalCount).toBe(1);
  });

  it("a slow save does not shorten the wait", async () => {
    const { filing } = await addCase(free);
    const untils = [];
    const onProgress = ({ step, inFlightUntilNs }) => {
      if (step !== "makingMotion") return;
      replica.advance({ minutes: 7 });
      untils.push(BigInt(inFlightUntilNs) - replica.timeNs);
    };
    await fileVeto({ ...filing, onProgress });
    expect(untils.map((leftNs) => leftNs > 360_000_000_000n)).toEqual([false, true]);
  });
});

describe("an error after the motion", () => {
  it("carries the progress, and a later run finishes with a fresh time", async () => {
    const given = await addCase();
    const { canisterId } = given.veto;
    replica.injectFault({ kind: "trap", canisterId, method: "icrc137_request_veto" });
    const { code, cause, details } = await kitErrorOf(fileVeto(given.filing));
    expect([code, cause.code, details.progress.step]).toEqual([
      "VETO_INCOMPLETE",
      "CANISTER_TRAPPED",
      "feeApproved",
    ]);

    replica.advance({ hours: 13 });
    const receipt = await resume(given, details.progress);
    await expectPaidOnce(given, receipt);
    expect(receipt.progress.memo).toBe(details.progress.memo);
    expect(BigInt(receipt.progress.requestedAtNs)).toBeGreaterThan(
      BigInt(details.progress.requestedAtNs),
    );
  });

  it("is no reason to pay a fee that was raised above the cap, or taken without a veto", async () => {
    const given = await addCase();
    const { ledger, simulated } = given;
    const { saved } = await crashAt(given, "requestingVeto");
    replica.advance({ minutes: 9 });
    simulated.setVetoFee({ ledgerId: ledger.canisterId, amount: 2n * ICP });
    const capped = await kitErrorOf(resume(given, saved, { maxVetoFee: ICP }));
    expect(capped.cause.code).toBe("VETO_COST_TOO_HIGH");

    const from = { owner: Principal.fromText(me), subaccount: [] };
    const to = { owner: Principal.fromText(simulated.canisterId), subaccount: [] };
    const none = { spender_subaccount: [], fee: [], memo: [], created_at_time: [] };
    replica
      .install({ canisterId: simulated.canisterId })
      .call(ledger.canisterId, ledgerService("icrc2_transfer_from"), [
        { from, to, amount: ICP, ...none },
      ]);
    expect((await kitErrorOf(resume(given, saved))).cause.code).toBe("VETO_FEE_TAKEN");
    expect(given.spent()).toBe(FULL_COST);
  });

  it("comes for a signal too", async () => {
    const { filing, spent } = await addCase();
    const controller = new AbortController();
    const onProgress = ({ step }) => step === "motionMade" && controller.abort();
    const error = await kitErrorOf(fileVeto({ ...filing, onProgress, signal: controller.signal }));
    expect([error.code, error.cause.code, spent()]).toEqual(["VETO_INCOMPLETE", "ABORTED", 0n]);
    expect(error.details.progress.motionId).toMatch(/^\d+$/);
  });
});

describe("a saved record", () => {
  it("of version 1 is read, and a damaged, foreign or newer one is refused", async () => {
    const given = await addCase(free);
    const { council, veto, proposal, neuronId } = given;
    const motionId = council.addMotion({ ...proposal, neuronId });
    const record = {
      format: "veto-progress",
      version: 1,
      step: "makingMotion",
      vetoCanisterId: veto.canisterId,
      commandId: "1",
      governanceCanisterId: council.canisterId,
      memo: "00ff",
      requestedAtNs: "1767225600000000000",
      inFlightUntilNs: "1767226080000000000",
      proposer: `${neuronId}`,
    };
    for (const change of [
      { step: "toString" },
      { inFlightUntilNs: undefined },
      { afterMotionId: 3 },
      { step: "filed" },
      { commandId: "2" },
      { governanceCanisterId: veto.canisterId },
      { format: "command-cursor" },
    ]) {
      const error = await kitErrorOf(resume(given, { ...record, ...change }));
      expect(error.details).toEqual({ argument: "progress" });
    }
    const newer = await kitErrorOf(resume(given, { ...record, version: 2 }));
    expect(newer.code).toBe("STORED_VERSION_UNSUPPORTED");
    expect((await resume(given, record)).motionId).toBe(motionId);
    expect((await veto.getCommand({ commandId: 1 })).veto.memo).toEqual(Uint8Array.of(0, 255));
  });
});
