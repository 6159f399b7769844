import { collect } from "ic-governance-kit";
import {
  fileVeto,
  findVetoProposals,
  verifyVetoProposal,
  watchCommands,
} from "ic-governance-kit/icrc137";
import { SimulatedLedger } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { lacks } from "./modules.js";
import { E8, FEE } from "./rigs/ledgers.js";
import { Network } from "./rigs/network.js";
import { NNS_MODULES, NNS_REJECT_COST, startNns } from "./rigs/nns.js";
import { SNS_MODULES, SNS_REJECT_COST, startSns } from "./rigs/sns.js";
import { VETO_FEE, withVeto } from "./rigs/veto.js";
import { allowIgnoredKeys } from "../support/warnings.js";

allowIgnoredKeys();

const kindsOf = ({ warnings }) => warnings.map(({ kind }) => kind);

describe.for([
  { name: "NNS", modules: NNS_MODULES, start: startNns, rejectCost: NNS_REJECT_COST },
  { name: "SNS", modules: SNS_MODULES, start: startSns, rejectCost: SNS_REJECT_COST },
])("on the $name", ({ modules, start, rejectCost }) => {
  const test = it.skipIf(lacks(...modules));

  async function startCase(command?) {
    const rig = withVeto(start({ network: new Network({ verifyQuerySignatures: false }) }));
    const given = await rig.addCase(command);
    const { veto, governance } = given.filing;
    const daves = { neuronId: rig.neurons.whale };
    return {
      ...rig,
      ...given,
      subject: { veto, governance, commandId: given.commandId },
      decide: (proposalId, vote) => rig.clientOf("dave").vote({ ...daves, proposalId, vote }),
      /** Alice's neuron is a minority, so its motion stays open. */
      makeMotion: (changes = {}) =>
        governance.makeMotion({ ...given.proposal, neuronId: given.filing.neuronId, ...changes }),
    };
  }

  test("a command with a number past our limit is vetoed", async () => {
    const metadata = [["build", { Nat: 2n ** 7168n }]];
    const { filing, decide, network, subject } = await startCase({
      canisterId: "aaaaa-aa",
      method: "m",
      metadata,
    });
    await decide((await fileVeto(filing)).motionId, "yes");
    network.advance({ days: 5 });
    expect((await filing.veto.getCommand(subject)).status).toBe("vetoed");
  });

  test("a cap refuses another token, and a bare one warns", async () => {
    const { filing, simulated, ledger, network, onRecord } = await startCase();
    const own = { amount: 100n * E8, ledgerId: ledger.canisterId };
    const capped = { ...filing, maxVetoFee: { ...own, amount: VETO_FEE }, maxRejectCostE8s: own };
    expect(kindsOf(await fileVeto({ ...capped, dryRun: true }))).not.toContain("capWithoutToken");
    expect(kindsOf(await fileVeto({ ...filing, maxVetoFee: VETO_FEE, dryRun: true }))).toContain(
      "capWithoutToken",
    );

    const ledgerId = SimulatedLedger.create({ replica: network.replica }).canisterId;
    const wrong = await kitErrorOf(fileVeto({ ...capped, maxRejectCostE8s: { ...own, ledgerId } }));
    expect([wrong.code, wrong.details.argument]).toEqual([
      "VETO_COST_TOO_HIGH",
      "maxRejectCostE8s",
    ]);
    simulated.setVetoFee({ ledgerId, amount: VETO_FEE });
    expect(await kitErrorOf(fileVeto(capped))).toMatchObject({
      code: "VETO_COST_TOO_HIGH",
      details: { argument: "maxVetoFee", ledgerId },
    });
    expect(onRecord()).toMatchObject({ proposals: [], spentByAlice: 0n });
  });

  test("a motion that was adopted before the filing is replaced", async () => {
    const { filing, makeMotion, decide, onRecord, subject, governance } = await startCase();
    const early = await makeMotion();
    await decide(early, "yes");
    const request = { ...subject, motionId: early, governanceCanisterId: governance.canisterId };
    expect((await kitErrorOf(filing.veto.requestVeto(request))).details.reason).toBe(
      "invalidMotion",
    );
    expect((await kitErrorOf(fileVeto({ ...filing, motionId: early }))).code).toBe(
      "VETO_MOTION_UNUSABLE",
    );

    const receipt = await fileVeto(filing);
    expect([receipt.motionId, kindsOf(receipt).at(-1)]).toEqual([
      early + 1n,
      "earlierMotionUnusable",
    ]);
    expect(onRecord().spentByAlice).toBe(VETO_FEE + 2n * FEE);
  });

  test("a record whose motion was adopted meanwhile goes on with allowSecondMotion", async () => {
    const { filing, decide, onRecord } = await startCase();
    const crash = ({ step }) => step === "feeApproved" && Promise.reject(new Error("crash"));
    const { progress } = (await kitErrorOf(fileVeto({ ...filing, onProgress: crash }))).details;
    await decide(progress.motionId, "yes");
    expect((await kitErrorOf(fileVeto({ ...filing, progress }))).cause.code).toBe(
      "VETO_MOTION_UNUSABLE",
    );
    expect((await fileVeto({ ...filing, progress, allowSecondMotion: true })).motionId).toBe(2n);
    expect(onRecord().spentByAlice).toBe(VETO_FEE + 2n * FEE);
  });

  test("a refusal that took no fee is not taken for one that did, once the approval lapses", async () => {
    const { filing, decide, network, onRecord } = await startCase();
    const onProgress = ({ step, motionId }) =>
      step === "feeApproved" && motionId === "1" && decide(1, "yes");
    const { progress } = (await kitErrorOf(fileVeto({ ...filing, onProgress }))).details;
    network.advance({ days: 2 });
    expect((await fileVeto({ ...filing, progress, allowSecondMotion: true })).motionId).toBe(2n);
    expect(onRecord().spentByAlice).toBe(VETO_FEE + 3n * FEE);
  });

  test("a motion older than the command is neither used nor recommended", async () => {
    const { filing, makeMotion, network, subject, simulated, ...rig } = await startCase();
    const motionId = await makeMotion();
    network.advance({ minutes: 1 });
    const { proposal } = await withVeto(
      { ...rig, network },
      { canisterId: simulated.canisterId },
    ).addCase();
    expect(proposal.vetoHash).toEqual(filing.proposal.vetoHash);

    const plan = { ...filing, proposal, dryRun: true };
    expect((await kitErrorOf(fileVeto({ ...plan, motionId }))).message).toContain(
      "older than the command",
    );
    expect((await fileVeto(plan)).motionId).toBeUndefined();
    expect(await verifyVetoProposal({ ...subject, proposalId: motionId })).toEqual({
      kind: "notVeto",
      reason: "olderThanCommand",
    });
    expect(await findVetoProposals(subject)).toEqual([]);
  });

  test("the motion on file is told from a later copy, and listed first", async () => {
    const { filing, makeMotion, subject } = await startCase();
    const { motionId } = await fileVeto(filing);
    const copy = await makeMotion();
    const verdictOn = (proposalId) => verifyVetoProposal({ ...subject, proposalId });
    expect(await verdictOn(motionId)).toEqual({
      kind: "veto",
      wording: "standard",
      isOnFile: true,
    });
    expect(await verdictOn(copy)).toEqual({ kind: "notVeto", reason: "anotherOnFile" });
    expect(await findVetoProposals(subject)).toMatchObject([
      { id: motionId, isOnFile: true },
      { id: copy, isOnFile: false },
    ]);
  });

  test.for(["- Facts\n    - HASH", "```\nHASH\n```"])(
    "a hash in %j stops a second motion, and counts once on file",
    async (layout) => {
      const { filing, makeMotion, subject, proposal, onRecord } = await startCase();
      const motionText = layout.replace("HASH", Buffer.from(proposal.vetoHash).toString("hex"));
      const motionId = await makeMotion({ motionText, summary: "" });
      expect((await kitErrorOf(fileVeto(filing))).details).toEqual({ motionIds: [motionId] });
      expect(kindsOf(await fileVeto({ ...filing, motionId }))).toContain("hashOnlyQuoted");
      expect(onRecord().proposals).toHaveLength(1);
      expect(await verifyVetoProposal({ ...subject, proposalId: motionId })).toEqual({
        kind: "veto",
        wording: "other",
        isOnFile: true,
      });
      expect(await findVetoProposals(subject)).toMatchObject([{ id: motionId, isOnFile: true }]);
    },
  );

  test("a resumed filing says what is at stake, and when the vote is lost", async () => {
    const { filing, decide, network, subject } = await startCase();
    const crash = ({ step }) => step === "motionMade" && Promise.reject(new Error("crash"));
    const halfway = (await kitErrorOf(fileVeto({ ...filing, onProgress: crash }))).details.progress;
    const stake = { costs: { rejectCostE8s: rejectCost } };
    expect(await fileVeto({ ...filing, dryRun: true })).toMatchObject(stake);
    const { progress, ...receipt } = await fileVeto({ ...filing, progress: halfway });
    expect(receipt).toMatchObject(stake);
    expect(await fileVeto({ ...filing, progress })).toMatchObject({
      ...stake,
      motionStatus: "open",
      commandStatus: "pending",
      warnings: [],
    });

    await decide(receipt.motionId, "no");
    network.advance({ days: 5 });
    expect(await fileVeto({ ...filing, progress })).toMatchObject({
      motionStatus: "rejected",
      commandStatus: "executed",
      warnings: [{ kind: "voteIsOver" }],
    });
    const events = await collect(watchCommands(subject), { limit: 4 });
    expect(events.map(({ kind }) => kind)).toEqual([
      "new",
      "vetoFiled",
      "motionRejected",
      "executed",
    ]);
  });

  test("the record of a filed veto does not pass for one of a reinstalled canister's command", async () => {
    const { filing, network, simulated, ...rig } = await startCase();
    const { progress } = await fileVeto(filing);
    network.advance({ minutes: 5 });
    const { proposal } = await withVeto(
      { ...rig, network },
      { canisterId: simulated.canisterId },
    ).addCase();
    expect((await fileVeto({ ...filing, proposal, progress })).motionId).toBe(2n);
    expect((await filing.veto.getCommand({ commandId: 1 })).veto).toMatchObject({ motionId: 2n });
  });
});
