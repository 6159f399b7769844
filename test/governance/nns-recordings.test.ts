// Every call of every NNS recording, made through the client.
import { isDeepStrictEqual } from "node:util";
import { collect } from "ic-governance-kit";
import { NnsGovernance, proposalStanding, votingPowerDecay } from "ic-governance-kit/governance";
import { LocalReplica } from "ic-governance-kit/testing";
import { describe, expect, test } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import {
  agentsOf,
  argOf,
  date,
  NNS,
  principal,
  replyOf,
  serveLoosely,
  STATUS,
  survivesJson,
  VOTE,
} from "./support.js";

const replica = LocalReplica.create();
const agentOf = agentsOf(replica);
const clientOf = (caller) => NnsGovernance.create({ agent: agentOf(caller) });
const neurons = loadRecording("nns-neurons");
const listing = loadRecording("nns-listing");
const motions = loadRecording("nns-motions");
const REFUSED_IN_FULL = neurons.calls[19];
const IDLE_IN_FULL = listing.calls[13];

const REFUSED = "GOVERNANCE_REFUSED";
const DENIED = "NEURON_NOT_AUTHORIZED";
const ERRORS = {
  "nns-neurons": {
    38: REFUSED,
    39: REFUSED,
    40: REFUSED,
    41: "KNOWN_NEURON_MUST_BE_PUBLIC",
    43: DENIED,
    44: DENIED,
    45: "NEURON_NOT_FOUND",
    47: DENIED,
  },
  "nns-motions": {
    8: "NEURON_ALREADY_VOTED",
    9: "NEURON_ALREADY_VOTED",
    10: DENIED,
    11: "NEURON_NOT_ELIGIBLE",
    12: REFUSED,
    13: "PROPOSAL_NOT_FOUND",
    26: "VOTING_CLOSED",
  },
  "nns-errors": {
    ...Object.fromEntries([0, 1, 4, 6, 7, 8, 9, 15].map((i) => [i, "PROPOSAL_INVALID"])),
    11: "NEURON_STAKE_TOO_LOW",
    12: "NEURON_DISSOLVE_DELAY_TOO_SHORT",
    13: DENIED,
    14: "NEURON_NOT_FOUND",
    16: REFUSED,
    18: REFUSED,
    19: REFUSED,
    21: DENIED,
  },
  "nns-listing": {},
  "nns-before-visibility": { 2: "NEURON_ALREADY_VOTED", 8: REFUSED, 9: "CANISTER_TRAPPED" },
  "nns-before-enforcement": {
    2: "NEURON_ALREADY_VOTED",
    11: "KNOWN_NEURON_MUST_BE_PUBLIC",
    12: REFUSED,
    14: "CANISTER_TRAPPED",
  },
};
// Requests that the client refuses to send.
const NEVER_SENT = {
  "nns-neurons": [38, 39, 40],
  "nns-motions": [12],
  "nns-errors": [0, 1, 4, 6, 7, 8, 9, 15, 18],
  "nns-before-enforcement": [12],
};

// Most recordings name the neuron in the other of the two fields that governance takes.
const commandOf = (call) => {
  const { id, neuron_id_or_subaccount, command } = argOf(NNS, call);
  return { neuronId: (id[0] ?? neuron_id_or_subaccount[0]?.NeuronId)?.id, command };
};
const matchArguments = (sent, recorded) => isDeepStrictEqual(commandOf(sent), commandOf(recorded));

function send(nns, { neuronId, command }) {
  const { MakeProposal, RegisterVote, Follow, Configure } = command[0];
  if (MakeProposal) {
    const { title, summary, url, action } = MakeProposal;
    const motionText = action[0]?.Motion.motion_text;
    return nns.makeMotion({ neuronId, title: title[0], summary, url, motionText });
  }
  if (RegisterVote) {
    return nns.vote({
      neuronId,
      proposalId: RegisterVote.proposal[0].id,
      vote: VOTE[RegisterVote.vote],
    });
  }
  if (Follow) {
    const topic = { 0: "catchAll", 1: "neuronManagement", 4: "governance" }[Follow.topic];
    const followees = Follow.followees.map(({ id }) => id);
    return nns.follow({ neuronId, topic: topic ?? Follow.topic, followees });
  }
  if (!Configure) return nns.refreshVotingPower({ neuronId });
  const visibility = [undefined, "private", "public"][
    Configure.operation[0].SetVisibility.visibility[0]
  ];
  return nns.setVisibility({ neuronId, visibility });
}

const ballotsOf = (pairs) =>
  pairs.length === 0
    ? { kind: "none" }
    : {
        kind: "voted",
        ballots: pairs.map(([id, rawVote]) => ({
          proposalId: BigInt(id),
          vote: VOTE[rawVote],
          rawVote,
        })),
      };
const actionOf = ({ action }) => (action.kind === "motion" ? "Motion" : action.name);

const checks = {
  async manage_neuron({ nns, call, facts, name, index }) {
    let run = () => send(nns, commandOf(call));
    if (NEVER_SENT[name]?.includes(index)) {
      const sent = replica.calls.length;
      expect((await kitErrorOf(run)).code).toBe("INVALID_ARGUMENT");
      expect(replica.calls.length).toBe(sent);
      run = () => nns.refreshVotingPower({ neuronId: 1n });
      serveLoosely(replica, call);
    }
    if (facts.ok) return expect(await run()).toBe(facts.proposalId && BigInt(facts.proposalId));
    const error = await kitErrorOf(run);
    expect(error).toMatchObject({
      code: ERRORS[name][index],
      canisterId: call.canister,
      method: "manage_neuron",
    });
    if (facts.rejected) return;
    const errorMessage = replyOf(NNS, call).command[0].Error.error_message;
    expect(error.details).toMatchObject({ errorType: facts.errorType, errorMessage });
    expect(error.message).toContain(errorMessage.split("\n")[0]);
  },

  async get_neuron_info({ nns, call, facts }) {
    serveLoosely(replica, facts.callerIsControllerOrHotkey ? IDLE_IN_FULL : REFUSED_IN_FULL);
    const neuron = survivesJson(await nns.getNeuron({ neuronId: argOf(NNS, call) }));
    if (facts.errorType) return expect(neuron).toBeUndefined();
    expect(neuron).toMatchObject({
      id: argOf(NNS, call),
      visibility: [undefined, "private", "public"][facts.visibility ?? 0],
      recentBallots: facts.redacted ? { kind: "redacted" } : ballotsOf(facts.recentBallots),
      neuronsFund: {
        kind: { unknown: "redacted", true: "member", false: "notMember" }[facts.inNeuronsFund],
      },
      state: [undefined, "notDissolving", "dissolving", "dissolved"][facts.state],
      stakeE8s: BigInt(facts.stakeE8s),
      potentialVotingPower: BigInt(facts.potentialVotingPower ?? facts.votingPower),
      decidingVotingPower: BigInt(facts.decidingVotingPower ?? facts.votingPower),
      dissolveDelaySeconds: BigInt(facts.dissolveDelaySeconds),
    });
    expect(neuron.known?.name ?? null).toBe(facts.knownName);
  },

  // The client calls this method for a neuron whose info looks hidden.
  async get_full_neuron({ nns, call, facts }) {
    serveLoosely(replica, neurons.calls[0]);
    const read = nns.getNeuron({ neuronId: argOf(NNS, call) });
    if (facts.errorType === 4)
      return expect((await kitErrorOf(read)).code).toBe("NEURON_NOT_FOUND");
    expect((await read).recentBallots).toEqual(
      facts.errorType ? { kind: "redacted" } : ballotsOf(facts.recentBallots),
    );
  },

  async list_neurons({ nns, call, facts }) {
    const query = argOf(NNS, call);
    serveLoosely(replica, call);
    if (query.include_neurons_readable_by_caller) {
      const [includeEmpty = false] = query.include_empty_neurons_readable_by_caller;
      const own = survivesJson(await collect(nns.ownNeurons({ includeEmpty })));
      expect(own.map(({ id }) => `${id}`)).toEqual(facts.fullIds);
      expect(own.map((neuron) => neuron.recentBallots.kind)).not.toContain("redacted");
      for (const { controller, hotkeys } of own)
        expect([controller, ...hotkeys]).toContain(call.caller);
      const sent = argOf(NNS, replica.calls.at(-1));
      return expect(sent.include_empty_neurons_readable_by_caller).toEqual(
        includeEmpty ? [true] : [],
      );
    }
    const neuronIds = [...query.neuron_ids];
    const { neurons: found, missingIds } = survivesJson(await nns.getNeurons({ neuronIds }));
    const ids = (list) => list.map(({ id }) => `${id}`).sort();
    expect(ids(found)).toEqual([...facts.infoIds].sort());
    expect(missingIds).toEqual(neuronIds.filter((id) => id === 999n));
    expect(ids(found.filter((n) => n.recentBallots.kind === "redacted"))).toEqual(
      facts.redactedIds,
    );
    expect(found.flatMap(({ known }) => known?.name ?? [])).toEqual(facts.knownNames);
    const full = survivesJson(await nns.getFullNeurons({ neuronIds }));
    expect(ids(full.neurons)).toEqual([...facts.fullIds].sort());
    expect(full.withheldIds).toHaveLength(facts.infoCount - facts.fullIds.length);
  },

  async list_known_neurons({ nns, facts }) {
    const known = await collect(nns.knownNeurons());
    expect(known.map(({ id, name, description }) => [`${id}`, name, description ?? null])).toEqual(
      facts.known,
    );
  },

  async get_proposal_info({ nns, call, facts }) {
    const proposal = survivesJson(await nns.getProposal({ proposalId: argOf(NNS, call) }));
    if (facts.found === false) return expect(proposal).toBeUndefined();
    expect(proposal).toMatchObject({
      id: BigInt(facts.id),
      proposer: BigInt(facts.proposer),
      title: facts.title,
      status: STATUS[facts.status],
      topic: {
        1: "neuronManagement",
        4: "governance",
        7: "subnetManagement",
        17: "protocolCanisterManagement",
      }[facts.topic],
      rewardStatus: [undefined, "acceptingVotes", "readyToSettle", "settled", "ineligible"][
        facts.rewardStatus
      ],
      tally: { yes: BigInt(facts.yes), no: BigInt(facts.no), total: BigInt(facts.total) },
      createdAt: date(facts.created),
      deadlineAt: date(facts.deadline),
      decidedAt: date(facts.decided),
      executedAt: date(facts.executed),
      failedAt: date(facts.failed),
    });
    expect(actionOf(proposal)).toBe(facts.action);
    expect(Boolean(proposal.failureReason)).toBe("failureType" in facts);
    expect(
      Object.fromEntries(proposal.ballots.map((b) => [b.neuronId, VOTE.indexOf(b.vote)])),
    ).toEqual(facts.ballots);
    const motion = await nns.getMotion({ proposalId: facts.id });
    expect(motion?.motionText).toBe(facts.motionText);
  },

  async get_pending_proposals({ nns, facts }) {
    expect((await collect(nns.pendingProposals())).map(({ id }) => `${id}`)).toEqual(facts.ids);
  },

  async list_proposals({ nns, call, facts }) {
    serveLoosely(replica, call);
    const page = survivesJson(await collect(nns.proposals()));
    expect(
      page.map((p) => `${p.id} ${actionOf(p)} ${p.rawTopic} ${STATUS.indexOf(p.status)}`),
    ).toEqual(facts.proposals.map((row) => row.split(" ").slice(0, 4).join(" ")));
  },

  async get_network_economics_parameters({ nns, facts }) {
    const power = (field) =>
      facts.votingPowerEconomics ? BigInt(facts.votingPowerEconomics[field]) : undefined;
    expect(await nns.getEconomics()).toMatchObject({
      rejectCostE8s: BigInt(facts.rejectCostE8s),
      decayStartsAfterSeconds: power("start_reducing_voting_power_after_seconds"),
      decayLastsSeconds: power("clear_following_after_seconds"),
      minimumDissolveDelayToVoteSeconds: power("neuron_minimum_dissolve_delay_to_vote_seconds"),
    });
  },
};

describe.each(Object.keys(ERRORS))("%s", (name) => {
  const recording = loadRecording(name);
  recording.calls.forEach((call, index) => {
    // The client has no use for this method.
    if (call.method === "get_neuron_ids") return;
    test(`${index} ${call.method}`, async () => {
      // Unless a check loosens it, only the recorded arguments get the recorded reply.
      replica.serve({ calls: [call] }, call.method === "manage_neuron" ? { matchArguments } : {});
      const facts = recording.expect.byCallIndex[index];
      await checks[call.method]({ nns: clientOf(call.caller), call, facts, name, index });
    });
  });
});

describe("across calls", () => {
  const anonymous = clientOf("2vxsx-fae");
  const sentSince = (start) => replica.calls.slice(start).map((call) => argOf(NNS, call));
  const ids = async (list) => (await collect(list)).map(({ id }) => Number(id));

  test("a manager sees the ballots of the full neuron, though the info is redacted", async () => {
    replica.serve(listing);
    const neuron = await clientOf(principal(2)).getNeuron({ neuronId: 1006 });
    expect(neuron).toMatchObject({
      recentBallots: { kind: "none" },
      neuronsFund: { kind: "notMember" },
    });
  });

  test("a manager may not propose", async () => {
    serveLoosely(replica, IDLE_IN_FULL, motions.calls[0]);
    const check = clientOf(principal(2)).checkMotion({
      neuronId: 1006,
      title: "Title",
      summary: "",
      motionText: "",
    });
    expect((await kitErrorOf(check)).code).toBe(DENIED);
  });

  test("own neurons are read page by page", async () => {
    serveLoosely(replica, ...neurons.calls.slice(30, 33));
    const start = replica.calls.length;
    const own = await collect(clientOf(principal(1)).ownNeurons({ pageSize: 2 }));
    expect(own.map(({ id }) => id)).toEqual([1001n, 1003n, 18446744073709551557n]);
    expect(sentSince(start).map((q) => [...q.page_number, ...q.page_size])).toEqual([
      [2n],
      [1n, 2n],
    ]);
  });

  test("proposals are read by the recorded cursors", async () => {
    serveLoosely(replica, ...listing.calls.slice(0, 4));
    const start = replica.calls.length;
    expect(await ids(anonymous.proposals({ pageSize: 3 }))).toEqual([8, 7, 5, 4, 3, 2, 1]);
    expect(sentSince(start)).toEqual(
      listing.calls.slice(0, 3).map((call) => ({ ...argOf(NNS, call), omit_large_fields: [true] })),
    );
  });

  test("motions only: other topics are excluded, and then other actions", async () => {
    serveLoosely(replica, listing.calls[6]);
    expect(await ids(anonymous.proposals({ motionsOnly: true }))).toEqual([8, 7, 1]);
    expect(argOf(NNS, replica.calls.at(-1)).exclude_topic).toEqual(
      argOf(NNS, listing.calls[6]).exclude_topic,
    );
  });

  test("a topic filter holds for topics that the canister did not exclude", async () => {
    serveLoosely(replica, listing.calls[4]);
    expect(await ids(anonymous.proposals({ topics: ["neuronManagement", 17] }))).toEqual([6, 3]);
    const sent = argOf(NNS, replica.calls.at(-1));
    expect(sent.include_all_manage_neuron_proposals).toEqual([true]);
    expect([1, 4, 17].map((topic) => sent.exclude_topic.includes(topic))).toEqual([
      false,
      true,
      false,
    ]);
  });

  test("the standing at the deadline foretells the canister's decision", async () => {
    const standingOf = async (index, changes = {}) => {
      const call = motions.calls[index];
      serveLoosely(replica, call);
      const proposal = await anonymous.getProposal({ proposalId: argOf(NNS, call) });
      return proposalStanding({ proposal: { ...proposal, ...changes }, now: call.time });
    };
    expect(await standingOf(25)).toMatchObject({
      outcome: "adopted",
      isDecided: false,
      acceptsVotes: false,
      latestDeadlineAt: date(1760317260),
    });
    expect(await standingOf(27)).toMatchObject({ outcome: "adopted", isDecided: true });
    expect(await standingOf(28, { status: "open" })).toMatchObject({
      outcome: "rejected",
      reachesFloor: false,
    });
    expect(await standingOf(3)).toMatchObject({
      floor: 253159144000n,
      acceptsVotes: true,
      latestDeadlineAt: date(1759968060 + 8 * 86400),
    });
  });

  test("the deadline of a proposal to manage a neuron cannot move", async () => {
    const call = listing.calls[10];
    serveLoosely(replica, call);
    const proposal = await anonymous.getProposal({ proposalId: 6 });
    expect(proposalStanding({ proposal, now: call.time }).latestDeadlineAt).toEqual(
      date(1760140860),
    );
  });

  test("the decay's dates explain a stale neuron's deciding power", async () => {
    serveLoosely(replica, neurons.calls[46], motions.calls[0]);
    const neuron = await anonymous.getNeuron({ neuronId: 1008 });
    const { startsAt, endsAt } = votingPowerDecay({
      neuron,
      economics: await anonymous.getEconomics(),
    });
    const left = (endsAt - neuron.retrievedAt) / (endsAt - startsAt);
    expect(Number(neuron.decidingVotingPower) / Number(neuron.potentialVotingPower)).toBeCloseTo(
      left,
      8,
    );

    serveLoosely(replica, loadRecording("nns-before-visibility").calls[10]);
    expect(votingPowerDecay({ neuron, economics: await anonymous.getEconomics() })).toBeUndefined();
  });
});
