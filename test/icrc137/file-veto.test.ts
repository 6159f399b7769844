import { fromJson, toJson } from "ic-governance-kit";
import { SnsGovernance } from "ic-governance-kit/governance";
import { buildVetoProposal, fileVeto, VetoCanister } from "ic-governance-kit/icrc137";
import { SimulatedSnsGovernance } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { connections } from "../../src/core/clients.js";
import { kitErrorOf } from "../support/errors.js";
import { createWorld, DAY_NS, ICP, me, stranger, TARGET, upgrade } from "./world.js";

const { replica, addCase, addVeto, callsTo, configFor } = createWorld();
const FULL_COST = ICP + 20_000n;

describe("fileVeto", () => {
  it("gets a command vetoed, with certified reads and nothing but the four parameters", async () => {
    const { filing, veto, commandId, council, whaleId, spent, proposal } = await addCase();
    const firstCall = replica.calls.length;
    const receipt = await fileVeto(filing);
    expect(replica.calls.slice(firstCall).filter(({ kind }) => kind === "query")).toEqual([]);
    expect(receipt).toMatchObject({
      kind: "filed",
      costs: { rejectCostE8s: 25n * ICP, vetoFee: { amount: ICP, total: FULL_COST } },
    });
    expect(fromJson(toJson(receipt))).toEqual(receipt);
    expect(spent()).toBe(FULL_COST);
    const { motionId } = receipt;
    const { title, summary, motionText } = proposal;
    expect(await filing.governance.getMotion({ proposalId: motionId })).toMatchObject({
      title,
      summary,
      motionText,
    });
    expect((await kitErrorOf(fileVeto(filing))).details).toEqual({ commandId, motionId });

    council.vote({ neuronId: whaleId, proposalId: motionId, vote: "yes" });
    replica.advance({ days: 5 });
    expect(await veto.getCommand({ commandId })).toMatchObject({
      status: "vetoed",
      result: undefined,
      veto: { kind: "filed", motionId, governanceCanisterId: council.canisterId },
    });
    expect((await kitErrorOf(fileVeto(filing))).code).toBe("COMMAND_NOT_PENDING");
  });

  it("works with an SNS and no fee, and a rejected motion lets the command run", async () => {
    const sns = SimulatedSnsGovernance.create({ replica });
    const neuronId = sns.addNeuron({ controller: me, stakeE8s: 100n * ICP });
    const whaleId = sns.addNeuron({ controller: stranger, stakeE8s: 1000n * ICP });
    const governance = SnsGovernance.create(configFor(sns.canisterId));
    const { simulated, veto } = addVeto({ governanceCanisterId: sns.canisterId });
    const commandId = simulated.addCommand(upgrade());
    const proposal = await buildVetoProposal({ veto, commandId, reason: "No source." });
    const steps = [];
    const onProgress = ({ step }) => steps.push(step);
    const { motionId, costs } = await fileVeto({
      veto,
      governance,
      neuronId,
      proposal,
      onProgress,
    });
    expect(steps).toEqual(["checked", "makingMotion", "motionMade", "requestingVeto", "filed"]);
    expect(costs.vetoFee).toBeUndefined();

    sns.vote({ neuronId: whaleId, proposalId: motionId, vote: "no" });
    replica.advance({ days: 4 });
    expect((await veto.getCommand({ commandId })).status).toBe("executed");
  });

  it("gives costs and warnings in a dry run, and sends nothing", async () => {
    const { filing, council, spent, ledger } = await addCase({ variant: { hashLayout: "other" } });
    const maxVetoFee = { amount: ICP, ledgerId: ledger.canisterId };
    const plan = await fileVeto({ ...filing, dryRun: true, maxVetoFee });
    expect(plan).toMatchObject({
      kind: "dryRun",
      motionId: undefined,
      costs: { rejectCostE8s: 25n * ICP, vetoFee: { total: FULL_COST, balance: 10n * ICP } },
      warnings: [{ kind: "votingMayOutlastWindow" }, { kind: "hashNotAsComputed" }],
    });
    expect([council.proposalCount, spent()]).toEqual([0, 0n]);
  });

  it("warns where the metadata is silent or odd, and not about a long window", async () => {
    const { ledger, filing, council } = await addCase();
    const { simulated, veto } = addVeto({
      governanceCanisterId: council.canisterId,
      vetoWindowNs: 9n * DAY_NS,
      metadata: {
        icrc137_veto_fee_amount: { Nat: 1n },
        icrc137_veto_fee_ledger: { Text: ledger.canisterId },
        icrc137_veto_fee_account: { Principal: stranger },
      },
    });
    const commandId = simulated.addCommand(upgrade());
    const proposal = await buildVetoProposal({ veto, commandId, reason: "No source." });
    const { warnings } = await fileVeto({ ...filing, veto, proposal, dryRun: true });
    expect(warnings.map(({ kind }) => kind)).toEqual(["governanceNotNamed", "feeSpenderElsewhere"]);
  });
});

describe("before paying, fileVeto", () => {
  it.each([
    ["INSUFFICIENT_FUNDS", { balance: FULL_COST - 1n }, () => ({})],
    ["NEURON_STAKE_TOO_LOW", { stakeE8s: 24n * ICP, vetoFee: undefined }, () => ({})],
    ["NEURON_NOT_AUTHORIZED", { vetoFee: undefined }, ({ whaleId }) => ({ neuronId: whaleId })],
    ["VETO_WRONG_GOVERNANCE", { governanceCanisterId: TARGET }, () => ({})],
    ["VETO_COST_TOO_HIGH", {}, () => ({ maxVetoFee: ICP - 1n })],
    ["VETO_COST_TOO_HIGH", { vetoFee: undefined }, () => ({ maxRejectCostE8s: 24n * ICP })],
    ["VETO_MOTION_UNUSABLE", { vetoFee: undefined }, () => ({ motionId: 77 })],
    ["UNEXPECTED_REPLY", { metadata: { icrc137_veto_fee_amount: { Text: "1 ICP" } } }, () => ({})],
    [
      "UNEXPECTED_REPLY",
      { metadata: { icrc137_governance_canister: { Text: "NNS" } } },
      () => ({}),
    ],
    ["INVALID_ARGUMENT", {}, ({ proposal }) => ({ proposal: { ...proposal, motionText: "Stop" } })],
    ["ABORTED", {}, () => ({ signal: AbortSignal.abort() })],
  ])("stops with %s (%#)", async (code, config, change) => {
    const given = await addCase(config);
    expect((await kitErrorOf(fileVeto({ ...given.filing, ...change(given) }))).code).toBe(code);
    expect(callsTo(given.council.canisterId, "manage_neuron")).toEqual([]);
    expect(given.spent()).toBe(0n);
  });

  it("stops if the command is overdue", async () => {
    const { filing, veto, proposal } = await addCase();
    const config = configFor(veto.canisterId);
    Object.assign(config.agent, { canisterTimeNs: () => proposal.command.scheduledAtNs });
    const error = await kitErrorOf(fileVeto(filing)).finally(() => replica.attach(config.agent));
    expect(error.code).toBe("VETO_WINDOW_CLOSED");
  });

  it("names a bad argument", async () => {
    const { filing, proposal } = await addCase();
    for (const [change, argument] of [
      [{ governance: {} }, "governance"],
      [{ proposal: undefined }, "proposal"],
      [{ proposal: { ...proposal, vetoCanisterId: TARGET } }, "proposal"],
      [{ maxVetoFee: 0.5 }, "maxVetoFee"],
      [{ dryRun: "yes" }, "dryRun"],
      [{ onProgress: "save" }, "onProgress"],
    ]) {
      expect((await kitErrorOf(fileVeto({ ...filing, ...change }))).details).toEqual({ argument });
    }
  });
});

describe("with a motion already open, fileVeto", () => {
  const free = { vetoFee: undefined };

  it("pays for no second one unless told to, and can file with it", async () => {
    const { filing, council, rivalId, proposal } = await addCase(free);
    const motionId = council.addMotion({ ...proposal, neuronId: rivalId });
    expect(await kitErrorOf(fileVeto(filing))).toMatchObject({
      code: "VETO_MOTION_EXISTS",
      details: { motionIds: [motionId] },
    });
    const second = await fileVeto({ ...filing, allowSecondMotion: true, dryRun: true });
    expect(second.costs.rejectCostE8s).toBe(25n * ICP);
    expect(await fileVeto({ ...filing, motionId })).toMatchObject({
      motionId,
      costs: { rejectCostE8s: 0n },
    });
    expect(council.proposalCount).toBe(1);
  });

  it("uses the neuron's own", async () => {
    const { filing, council, neuronId, proposal } = await addCase(free);
    const motionId = council.addMotion({ ...proposal, neuronId });
    expect((await fileVeto(filing)).motionId).toBe(motionId);
    expect(council.proposalCount).toBe(1);
  });

  it("points to the motion that took the neuron's stake", async () => {
    const { filing, council, neuronId, proposal } = await addCase({ ...free, stakeE8s: 30n * ICP });
    council.addMotion({ ...proposal, neuronId });
    expect((await kitErrorOf(fileVeto(filing))).code).toBe("VETO_MOTION_EXISTS");
  });

  it("is not held up, or taken in, by a look-alike or a rejected motion", async () => {
    const { filing, council, rivalId, whaleId, proposal } = await addCase(free);
    const motionText = proposal.motionText.replace("Command id: 1", "Command id: 2");
    const lookAlike = council.addMotion({
      ...proposal,
      summary: "",
      motionText,
      neuronId: rivalId,
    });
    const rejected = council.addMotion({ ...proposal, neuronId: rivalId });
    council.vote({ neuronId: whaleId, proposalId: rejected, vote: "no" });
    for (const motionId of [lookAlike, rejected]) {
      expect((await kitErrorOf(fileVeto({ ...filing, motionId }))).code).toBe(
        "VETO_MOTION_UNUSABLE",
      );
    }
    expect((await fileVeto({ ...filing, dryRun: true })).motionId).toBeUndefined();
  });

  it("makes one motion for two clients of one agent", async () => {
    const { filing, council } = await addCase(free);
    const { agent } = connections.get(filing.veto).route;
    const veto = VetoCanister.create({ agent, canisterId: filing.veto.canisterId });
    const outcomes = await Promise.allSettled([fileVeto(filing), fileVeto({ ...filing, veto })]);
    expect([outcomes[1].reason?.code, council.proposalCount]).toEqual(["VETO_IN_PROGRESS", 1]);
  });

  it("makes one motion on a double click", async () => {
    const { filing, council } = await addCase(free);
    const [first, second] = await Promise.allSettled([fileVeto(filing), fileVeto(filing)]);
    expect([first.value.kind, second.reason.code]).toEqual(["filed", "VETO_IN_PROGRESS"]);
    expect(council.proposalCount).toBe(1);
  });
});
