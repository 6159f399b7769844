import { bytesToHex } from "@noble/hashes/utils";
import { collect } from "ic-governance-kit";
import { proposalStanding, SnsGovernance } from "ic-governance-kit/governance";
import { LocalReplica, SimulatedSnsGovernance } from "ic-governance-kit/testing";
import { describe, expect, test } from "vitest";
import { idlFactory } from "../../src/generated/sns-governance.js";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { allowIgnoredKeys } from "../support/warnings.js";
import {
  agentsOf,
  argOf,
  date,
  MOTION,
  principal,
  replyOf,
  serveLoosely,
  SNS,
  STATUS,
  survivesJson,
  VOTE,
} from "./support.js";

allowIgnoredKeys();

const replica = LocalReplica.create();
const agentOf = agentsOf(replica);
const recording = loadRecording("sns-governance");
const clientOf = (caller, canisterId = recording.calls[0].canister) =>
  SnsGovernance.create({ agent: agentOf(caller), canisterId });
const ANY_NEURON = recording.expect.neurons.main.id;

const ERRORS = {
  6: "NEURON_ALREADY_VOTED",
  7: "NEURON_NOT_AUTHORIZED",
  8: "NEURON_NOT_ELIGIBLE",
  9: "PROPOSAL_NOT_FOUND",
  20: "NEURON_NOT_AUTHORIZED",
  21: "NEURON_STAKE_TOO_LOW",
  22: "NEURON_DISSOLVE_DELAY_TOO_SHORT",
  23: "PROPOSAL_INVALID",
  35: "VOTING_CLOSED",
};
const TITLE_TOO_LONG = 23;
const [NO_BALLOT, SETTLED] = [8, 35];
// A Follow, and two proposals that are no motions: the client sends neither.
const NOT_OURS = [10, 17, 18];

const checks = {
  async get_nervous_system_parameters(sns, call, facts) {
    expect(await sns.getParameters()).toMatchObject({
      rejectCostE8s: BigInt(facts.rejectCostE8s),
      minimumDissolveDelayToVoteSeconds: BigInt(facts.minimumDelaySeconds),
    });
  },

  async manage_neuron(sns, call, facts, index) {
    const { subaccount: neuronId, command } = argOf(SNS, call);
    const { MakeProposal: made, RegisterVote: cast } = command[0];
    let run = () =>
      made
        ? sns.makeMotion({ neuronId, ...made, motionText: made.action[0].Motion.motion_text })
        : sns.vote({ neuronId, proposalId: cast.proposal[0].id, vote: VOTE[cast.vote] });
    if (index === TITLE_TOO_LONG) {
      expect((await kitErrorOf(run)).details).toEqual({ argument: "title" });
      serveLoosely(replica, call);
      run = () => sns.makeMotion({ neuronId, ...MOTION });
    }
    // The first stands as it is, since no listing is served that could show the deadline.
    if (index === NO_BALLOT || index === SETTLED) {
      const listing = { ...recording.calls[24], time: call.time };
      serveLoosely(replica, call, ...(index === SETTLED ? [listing] : []));
    }
    if (facts.ok) return expect(await run()).toBe(facts.proposalId && BigInt(facts.proposalId));
    const errorMessage = replyOf(SNS, call).command[0].Error.error_message;
    expect(await kitErrorOf(run)).toMatchObject({
      code: ERRORS[index],
      details: { errorType: facts.errorType, errorMessage },
    });
  },

  async get_proposal(sns, call, facts) {
    const proposalId = argOf(SNS, call).proposal_id[0].id;
    const proposal = survivesJson(await sns.getProposal({ proposalId }));
    if (facts.errorType) return expect(proposal).toBeUndefined();
    expect(proposal).toMatchObject({
      id: proposalId,
      status: STATUS[facts.status],
      functionId: BigInt(facts.action),
      action: facts.motionText
        ? { kind: "motion", motionText: facts.motionText }
        : { kind: "other", name: "DeregisterDappCanisters" },
      topic: { Governance: "governance", CriticalDappOperations: "criticalDappOperations" }[
        facts.topic
      ],
      tally: { yes: BigInt(facts.yes), no: BigInt(facts.no), total: BigInt(facts.total) },
      rules: {
        minYesOfTotalBasisPoints: BigInt(facts.minOfTotal),
        minYesOfCastBasisPoints: BigInt(facts.minOfExercised),
      },
      createdAt: date(facts.created),
      deadlineAt: date(facts.deadline),
      decidedAt: date(facts.decided),
    });
    expect(proposal.ballots).toHaveLength(facts.ballots);
  },

  async get_neuron(sns, call, facts) {
    const neuronId = ` 0x${bytesToHex(argOf(SNS, call).neuron_id[0].id).toUpperCase()} `;
    const neuron = survivesJson(await sns.getNeuron({ neuronId }));
    if (facts.errorType) return expect(neuron).toBeUndefined();
    const feesE8s = BigInt(facts.feesE8s);
    expect(neuron).toMatchObject({
      id: facts.id,
      stakeE8s: BigInt(facts.stakeE8s) - feesE8s,
      feesE8s,
    });
    expect(neuron.access.map((access) => access.principal)).toEqual(facts.principals);
    expect(neuron.access[1].permissions).toEqual(["vote"]);
  },

  async list_proposals(sns, call, facts) {
    serveLoosely(replica, call);
    const page = await collect(sns.proposals());
    expect(
      page.map((p) => `${p.id} ${p.functionId} ${STATUS.indexOf(p.status)} ${p.ballots.length}`),
    ).toEqual(facts.proposals);
    const motionIds = facts.proposals.map((row) => row.split(" ")).filter((row) => row[1] === "1");
    expect((await collect(sns.motions())).map(({ id }) => `${id}`)).toEqual(
      motionIds.map(([id]) => id),
    );
  },

  async list_neurons(sns, call, facts) {
    serveLoosely(replica, call);
    expect((await collect(sns.neurons())).map(({ id }) => id)).toEqual(facts.ids);
  },
};

describe("the recording", () => {
  recording.calls.forEach((call, index) => {
    if (NOT_OURS.includes(index)) return;
    test(`${index} ${call.method}`, async () => {
      replica.serve({ calls: [call] });
      await checks[call.method](
        clientOf(call.caller),
        call,
        recording.expect.byCallIndex[index],
        index,
      );
    });
  });

  const sns = clientOf("2vxsx-fae");

  test("neurons are read by the recorded cursor", async () => {
    replica.serve(recording);
    const neurons = await collect(sns.neurons({ pageSize: 4 }));
    expect(neurons.map(({ id }) => id)).toEqual(recording.expect.byCallIndex[33].ids);
  });

  test("a repeated page ends the list, and says that it may be cut", async () => {
    serveLoosely(replica, recording.calls[31], recording.calls[32]);
    const error = await kitErrorOf(collect(sns.neurons({ pageSize: 1 })));
    expect(error).toMatchObject({ code: "LIST_INCOMPLETE", details: { received: 1 } });
  });

  test("a critical action has its own floor and period", async () => {
    const call = recording.calls[19];
    serveLoosely(replica, call);
    const standing = proposalStanding({
      proposal: await sns.getProposal({ proposalId: 5 }),
      now: call.time,
    });
    expect(standing).toMatchObject({
      floor: 1738957706641n,
      outcome: "rejected",
      deadlineAt: date(1760400060),
    });
  });

  test.each([
    ["adopted", 6701n, 3299n, 10_000n, 0n],
    ["rejected", 6700n, 3300n, 10_000n, 0n],
    ["adopted", 2000n, 0n, 10_000n, 0n],
    ["rejected", 1999n, 0n, 10_000n, 0n],
    ["failed", 9000n, 0n, 10_000n, 1n],
  ])(
    "a decided critical action is %s with %i to %i of %i",
    async (status, yes, no, total, failed) => {
      const Proposal = {
        ...replyOf(SNS, recording.calls[19]).result[0].Proposal,
        latest_tally: [{ yes, no, total }],
        decided_timestamp_seconds: 1n,
        failed_timestamp_seconds: failed,
      };
      replica
        .install({ canisterId: sns.canisterId })
        .expose(idlFactory, { get_proposal: () => ({ result: [{ Proposal }] }) });
      expect((await sns.getProposal({ proposalId: 5 })).status).toBe(status);
    },
  );

  test.each([
    [[1n, 2n], 345_600n, { votingPeriodSeconds: 432_000n, maxVotingPeriodSeconds: 864_000n }, true],
    [[1n], 604_800n, { votingPeriodSeconds: 604_800n, maxVotingPeriodSeconds: 1_036_800n }, true],
    [
      [2n],
      345_600n,
      { votingPeriodSeconds: 345_600n, maxVotingPeriodSeconds: 518_400n },
      undefined,
    ],
  ])(
    "checkMotion with critical actions %s and a period of %s s",
    async (ids, period, periods, isCritical) => {
      const recorded = (method) =>
        replyOf(
          SNS,
          recording.calls.find((call) => call.method === method),
        );
      replica.install({ canisterId: sns.canisterId }).expose(idlFactory, {
        get_neuron: () => recorded("get_neuron"),
        get_nervous_system_parameters: () => ({
          ...recorded("get_nervous_system_parameters"),
          initial_voting_period_seconds: [period],
          custom_proposal_criticality: [{ additional_critical_native_action_ids: ids }],
        }),
      });
      const terms = await clientOf(principal(1)).checkMotion({ neuronId: ANY_NEURON, ...MOTION });
      expect(terms).toEqual({
        proposer: ANY_NEURON,
        rejectCostE8s: 500_000_000n,
        ...periods,
        isCritical,
      });
      expect((await sns.getParameters()).additionalCriticalFunctionIds).toEqual(ids);
    },
  );

  describe("where the ballots do not fit in a reply", () => {
    const { Proposal } = replyOf(SNS, recording.calls[19]).result[0];
    const serveListing = (...proposals) =>
      replica.install({ canisterId: sns.canisterId }).expose(idlFactory, {
        get_proposal: () => ({
          result: [{ Error: { error_type: 0, error_message: "x".repeat(2 ** 21) } }],
        }),
        list_proposals: () => ({ proposals, include_topic_filtering: [true] }),
      });

    test("a readAgent's proposal says that it lacks the caller's too", async () => {
      serveListing({ ...Proposal, ballots: [] });
      const agents = { agent: agentOf(principal(1)), readAgent: agentOf("2vxsx-fae") };
      const client = SnsGovernance.create({ ...agents, canisterId: sns.canisterId });
      expect(await client.getProposal({ proposalId: 5, certified: true })).toMatchObject({
        id: 5n,
        ballotsIncomplete: true,
        ballotsRedacted: true,
      });
    });

    test("an older proposal does not stand in for one that is gone", async () => {
      serveListing(Proposal);
      expect(await sns.getProposal({ proposalId: 6, certified: true })).toBeUndefined();
    });
  });

  test("a refusal that is not about a missing neuron is thrown, by the SNS's numbers", async () => {
    const result = [{ Error: { error_type: 4, error_message: "Bad." } }];
    replica
      .install({ canisterId: sns.canisterId })
      .expose(idlFactory, { get_neuron: () => ({ result }) });
    expect(await kitErrorOf(sns.getNeuron({ neuronId: ANY_NEURON }))).toMatchObject({
      code: "GOVERNANCE_REFUSED",
      details: { reason: "invalidCommand" },
    });
  });
});

describe("on the simulator", () => {
  const governance = SimulatedSnsGovernance.create({ replica, rejectCostE8s: 7n });
  const sns = clientOf(principal(1), governance.canisterId);
  const neuronId = governance.addNeuron({ controller: principal(1) });
  const voteOnly = governance.addNeuron({
    controller: principal(4),
    voters: [principal(1)],
    stakeE8s: 10n ** 15n,
  });
  const poor = governance.addNeuron({ controller: principal(1), stakeE8s: 6n });
  const short = governance.addNeuron({ controller: principal(1), dissolveDelaySeconds: 60 });
  for (let i = 0; i < 101; i++) governance.addNeuron({ controller: principal(2) });

  test("a principal's neurons are whole below 100, whatever the page size", async () => {
    expect(await collect(sns.neurons({ principal: principal(1), pageSize: 1 }))).toHaveLength(4);
    expect(await collect(sns.neurons())).toHaveLength(105);
  });

  test("above 100 the first 100 come, and then the error", async () => {
    const ids = new Set();
    const error = await kitErrorOf(async () => {
      for await (const { id } of sns.neurons({ principal: principal(2) })) ids.add(id);
    });
    expect([ids.size, error.code]).toEqual([100, "LIST_INCOMPLETE"]);
  });

  test.each([
    ["NEURON_NOT_AUTHORIZED", voteOnly],
    ["NEURON_STAKE_TOO_LOW", poor],
    ["NEURON_DISSOLVE_DELAY_TOO_SHORT", short],
    ["NEURON_NOT_FOUND", ANY_NEURON],
    ["INVALID_ARGUMENT", "1001"],
  ])("checkMotion foretells %s", async (code, neuronId) => {
    expect((await kitErrorOf(sns.checkMotion({ neuronId, ...MOTION }))).code).toBe(code);
    expect((await kitErrorOf(sns.makeMotion({ neuronId, ...MOTION }))).code).toBe(code);
  });

  test.each([[[]], [["Governance"]], [["unknown"]], ["governance"]])(
    "topics %j are refused",
    async (topics) => {
      for (const list of [sns.proposals({ topics }), sns.watchProposals({ topics })]) {
        expect((await kitErrorOf(list.next())).details).toEqual({ argument: "topics" });
      }
    },
  );

  test("a watcher passes over other topics", async () => {
    const { calls } = recording;
    const proposals = [calls[19], calls.find(({ method }) => method === "get_proposal")].map(
      (call) => replyOf(SNS, call).result[0].Proposal,
    );
    const host = replica.install({});
    host.expose(idlFactory, {
      list_proposals: () => ({ proposals, include_topic_filtering: [true] }),
    });
    const { canisterId } = host;
    const watcher = clientOf(principal(1), canisterId).watchProposals({
      cursor: { format: "proposal-cursor", version: 1, canisterId, lastProposalId: "0" },
      topics: ["criticalDappOperations"],
    });
    expect((await watcher.next()).value.proposal.id).toBe(5n);
  });

  test("a motion from its check to its adoption", async () => {
    const motion = { ...MOTION, title: "", url: "https://example.org/why" };
    const watcher = sns.watchProposals({ pollIntervalMs: 1 });
    await watcher.next();
    expect(await sns.checkMotion({ neuronId, ...motion })).toEqual({
      proposer: neuronId,
      rejectCostE8s: 7n,
      votingPeriodSeconds: 345_600n,
      maxVotingPeriodSeconds: 518_400n,
    });
    const proposalId = await sns.makeMotion({ neuronId, ...motion });
    expect((await watcher.next()).value).toMatchObject({
      kind: "new",
      proposal: { id: proposalId },
    });
    expect(await sns.getMotion({ proposalId })).toMatchObject({
      ...motion,
      proposer: neuronId,
      status: "open",
    });
    await sns.vote({ neuronId: voteOnly, proposalId, vote: "yes" });
    expect((await sns.waitForDecision({ proposalId })).status).toBe("executed");
  });
});
