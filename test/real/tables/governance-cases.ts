import { collect } from "ic-governance-kit";
import {
  proposalStanding,
  votingRecord,
  type MotionContent,
  type NnsGovernance,
  type Proposal,
  type SnsGovernance,
  type VotingRecordParameters,
} from "ic-governance-kit/governance";
import { E8 } from "../rigs/ledgers.js";
import { DAY, YEAR } from "../rigs/neurons.js";
import { who, type Caller } from "../rigs/people.js";
import { MOTION, type Council, type Setup } from "./governance-targets.js";
import { outcomeOf, verdictOf, type Case, type Facts } from "./table.js";

const FORUM = "https://forum.dfinity.org/";

const idsOf = async (list: AsyncIterable<{ id: unknown }>) =>
  (await collect(list)).map(({ id }) => id);
const daysOpen = ({ createdAt, deadlineAt }: Proposal) => (+deadlineAt! - +createdAt) / 86_400_000;

/** In two-byte letters, so that a limit in bytes is told from one in characters. */
const textOf = (bytes: number) => "é".repeat(bytes >> 1) + "x".repeat(bytes % 2);

function actionsOf({ neurons, clientOf }: Council) {
  return {
    vote: (caller: Caller, neuron: keyof typeof neurons, vote: "yes" | "no", proposalId = 1) =>
      verdictOf(clientOf(caller).vote({ neuronId: neurons[neuron], proposalId, vote })),
    read: async (proposalId = 1, caller: Caller = "alice") =>
      (await clientOf(caller).getProposal({ proposalId }))!,
    stakeOfMature: async () =>
      (await clientOf("alice").getNeuron({ neuronId: neurons.mature }))!.stakeE8s / E8,
  };
}

const BOTH: Record<string, Case<Council, Setup>> = {
  "reading a neuron": {
    async run({ neurons, clientOf }) {
      const read = async (neuronId: bigint) => {
        const neuron = await clientOf("stranger").getNeuron({ neuronId });
        return neuron && [neuron.id === neuronId, neuron.state, neuron.dissolveDelaySeconds];
      };
      return {
        locked: await read(neurons.last),
        dissolved: await read(neurons.dissolved),
        missing: await read(neurons.missing),
      };
    },
    expected: {
      locked: [true, "notDissolving", YEAR],
      dissolved: [true, "dissolved", 0n],
      missing: undefined,
    },
  },

  "a motion that a majority adopts": {
    async run(council) {
      const { vote, read, stakeOfMature } = actionsOf(council);
      const alice = council.clientOf("alice");
      const neuronId = council.neurons.mature;
      const content = {
        title: textOf(256),
        summary: textOf(30_000),
        motionText: `\r\n\0\u202e😀${textOf(9990)}`,
        url: FORUM.padEnd(2048, "x"),
      };
      const terms = await alice.checkMotion({ neuronId, ...content });
      const id = await alice.makeMotion({ neuronId, ...content });
      const motion = (await alice.getMotion({ proposalId: id }))!;
      const open = await read();
      const stakeWhileOpen = await stakeOfMature();
      await vote("dave", "whale", "yes");
      return {
        id,
        rejectCost: terms.rejectCostE8s! / E8,
        changedFields: Object.entries(content).filter(
          ([field, text]) => motion[field as keyof MotionContent] !== text,
        ),
        whileOpen: [open.status, open.proposer === neuronId, daysOpen(open), stakeWhileOpen],
        yesIsTheProposer:
          open.ballots.find((ballot) => ballot.neuronId === neuronId)?.votingPower ===
          open.tally?.yes,
        ballotsShown: open.ballots.length,
        afterwards: [(await read()).status, await stakeOfMature()],
        voteAfterDecision: await vote("bob", "rival", "no"),
      };
    },
    expected: {
      id: 1n,
      rejectCost: 25n,
      changedFields: [],
      whileOpen: ["open", true, 4, 75n],
      yesIsTheProposer: true,
      ballotsShown: 1,
      afterwards: ["executed", 100n],
      voteAfterDecision: "ok",
    },
  },

  "the limits of a motion": {
    async run({ neurons, clientOf, propose }) {
      const changes: Record<string, Partial<MotionContent>> = {
        emptyTexts: { summary: "", motionText: "" },
        titleOf5: { title: "12345" },
        titleOf4: { title: "1234" },
        titleOf257: { title: textOf(257) },
        summaryOf30001: { summary: textOf(30_001) },
        textOf10001: { motionText: textOf(10_001) },
        urlOf2049: { url: FORUM.padEnd(2049, "x") },
        urlElsewhere: { url: "https://example.org/why" },
        urlWithUser: { url: `${FORUM}@example.org` },
      };
      const facts: Facts = {};
      for (const [name, change] of Object.entries(changes)) {
        const motion = { neuronId: neurons.whale, ...MOTION, ...change };
        const bySdk = await verdictOf(clientOf("dave").checkMotion(motion));
        facts[name] = [bySdk, propose("whale", change) === undefined ? "refused" : "made"];
      }
      return facts;
    },
    expected: {
      emptyTexts: ["ok", "made"],
      titleOf5: ["ok", "made"],
      titleOf4: ["INVALID_ARGUMENT", "refused"],
      titleOf257: ["INVALID_ARGUMENT", "refused"],
      summaryOf30001: ["INVALID_ARGUMENT", "refused"],
      textOf10001: ["INVALID_ARGUMENT", "refused"],
      urlOf2049: ["INVALID_ARGUMENT", "refused"],
      urlElsewhere: ["INVALID_ARGUMENT", "refused"],
      urlWithUser: ["INVALID_ARGUMENT", "refused"],
    },
  },

  "who may propose": {
    async run({ neurons, clientOf }) {
      /** One verdict if the SDK foresees the canister's, and both otherwise. */
      async function attempt(caller: Caller, neuron: keyof typeof neurons) {
        const motion = { neuronId: neurons[neuron], ...MOTION };
        const foreseen = await verdictOf(clientOf(caller).checkMotion(motion));
        const actual = await verdictOf(clientOf(caller).makeMotion(motion));
        return foreseen === actual ? actual : { foreseen, actual };
      }
      return {
        hotkey: await attempt("hotkey", "mature"),
        stranger: await attempt("stranger", "mature"),
        missing: await attempt("alice", "missing"),
        poor: await attempt("carol", "poor"),
        brief: await attempt("carol", "brief"),
      };
    },
    expected: {
      hotkey: "ok",
      stranger: "NEURON_NOT_AUTHORIZED",
      missing: "NEURON_NOT_FOUND",
      poor: "NEURON_STAKE_TOO_LOW",
      brief: "NEURON_DISSOLVE_DELAY_TOO_SHORT",
    },
  },

  "who may vote": {
    async run(council) {
      const { vote } = actionsOf(council);
      council.propose("last");
      return {
        stranger: await vote("stranger", "mature", "yes"),
        hotkey: await vote("hotkey", "mature", "yes"),
        again: await vote("alice", "mature", "no"),
        proposer: await vote("carol", "last", "no"),
        noBallot: await vote("carol", "brief", "no"),
        missingProposal: await vote("bob", "rival", "no", 2),
      };
    },
    expected: {
      stranger: "NEURON_NOT_AUTHORIZED",
      hotkey: "ok",
      again: "NEURON_ALREADY_VOTED",
      proposer: "NEURON_ALREADY_VOTED",
      noBallot: "NEURON_NOT_ELIGIBLE",
      missingProposal: "PROPOSAL_NOT_FOUND",
    },
  },

  "the deadline and the settlement": {
    async run(council) {
      const { network } = council;
      const { vote, read, stakeOfMature } = actionsOf(council);
      // Rewards are paid once a day, counted from the start. The deadline falls between two rounds.
      network.advance({ hours: 6 });
      council.propose("mature");
      council.propose("rival");
      const forecasts = [await read(1), await read(2)].map(
        (proposal) => proposalStanding({ proposal, now: network.replica.timeNs }).outcome,
      );
      network.advance({ days: 3, hours: 23 });
      network.advance({ hours: 2 });
      const atDeadline = {
        forecasts,
        statuses: [(await read(1)).status, (await read(2)).status],
        stake: await stakeOfMature(),
        lateVote: await vote("dave", "whale", "yes"),
        lateVoteWithNoBallot: await vote("carol", "brief", "yes"),
      };
      network.advance({ days: 1 });
      return {
        ...atDeadline,
        ballotsOnceSettled: (await read()).ballots,
        voteOnceSettled: await vote("dave", "whale", "yes"),
      };
    },
    expected: {
      forecasts: ["rejected", "adopted"],
      statuses: ["rejected", "executed"],
      stake: 75n,
      lateVote: "VOTING_CLOSED",
      lateVoteWithNoBallot: "VOTING_CLOSED",
      ballotsOnceSettled: [],
      voteOnceSettled: "VOTING_CLOSED",
    },
  },

  "a change of the lead on day 3": {
    async run(council) {
      const { vote, read } = actionsOf(council);
      council.propose("mature");
      council.network.advance({ days: 3 });
      await vote("bob", "rival", "no");
      council.network.advance({ days: 1, hours: 1 });
      const proposal = await read();
      return { status: proposal.status, daysOpen: daysOpen(proposal) };
    },
    expected: { status: "open", daysOpen: 5.5 },
  },

  "listing proposals": {
    async run({ clientOf, propose }) {
      const client = clientOf("stranger");
      propose("mature");
      for (let count = 0; count < 101; count++) propose("whale");
      propose("last");
      const newestFirst = Array.from({ length: 103 }, (_, index) => BigInt(103 - index)).join();
      return {
        allInOrder: (await idsOf(client.proposals())).join() === newestFirst,
        motionsInOrder: (await idsOf(client.motions())).join() === newestFirst,
        smallPages: await idsOf(client.proposals({ beforeProposalId: 6, pageSize: 2 })),
        open: await idsOf(client.proposals({ statuses: ["open"] })),
        missing: await client.getProposal({ proposalId: 104 }),
      };
    },
    expected: {
      allInOrder: true,
      motionsInOrder: true,
      smallPages: [5n, 4n, 3n, 2n, 1n],
      open: [103n, 1n],
      missing: undefined,
    },
  },

  "watching proposals": {
    async run(council) {
      const client = council.clientOf("stranger");
      council.propose("mature");
      const first = client.watchProposals({ pollIntervalMs: 1 });
      const started = (await first.next()).value;
      council.propose("mature");
      council.propose("mature");
      const seen = (await first.next()).value;
      const resumed = client.watchProposals({ cursor: JSON.parse(JSON.stringify(seen.cursor)) });
      let next = (await resumed.next()).value;
      if (next.kind === "started") next = (await resumed.next()).value;

      const decided = client.waitForDecision({ proposalId: 1, pollIntervalMs: 1 });
      await actionsOf(council).vote("dave", "whale", "no");
      return {
        events: [started, seen, next].map((event) => event.kind === "new" && event.proposal.id),
        decision: (await decided).status,
      };
    },
    expected: { events: [false, 2n, 3n], decision: "rejected" },
  },
};

const NNS: Record<string, Case<Council, Setup>> = {
  "redaction by caller": {
    only: "nns",
    async run({ neurons, clientOf, propose }) {
      const neuronId = neurons.mature;
      propose("mature");
      async function viewOf(caller: Caller) {
        const neuron = (await clientOf(caller).getNeuron({ neuronId }))!;
        return `${neuron.recentBallots.kind}, ${neuron.neuronsFund.kind}`;
      }
      const visibility = async () => (await clientOf("alice").getNeuron({ neuronId }))?.visibility;
      const set = (caller: Caller, choice: "public" | "private", id = neuronId) =>
        verdictOf(clientOf(caller).setVisibility({ neuronId: id, visibility: choice }));
      return {
        atFirst: await visibility(),
        controller: await viewOf("alice"),
        hotkey: await viewOf("hotkey"),
        stranger: await viewOf("stranger"),
        anonymous: await viewOf("anonymous"),
        setByHotkey: await set("hotkey", "public"),
        oncePublic: [await set("alice", "public"), await visibility(), await viewOf("stranger")],
        oncePrivate: [await set("alice", "private"), await visibility(), await viewOf("stranger")],
        knownToPrivate: await set("dave", "private", neurons.whale),
      };
    },
    expected: {
      atFirst: "private",
      controller: "voted, member",
      hotkey: "voted, member",
      stranger: "redacted, redacted",
      anonymous: "redacted, redacted",
      setByHotkey: "NEURON_NOT_AUTHORIZED",
      oncePublic: ["ok", "public", "voted, member"],
      oncePrivate: ["ok", "private", "redacted, redacted"],
      knownToPrivate: "KNOWN_NEURON_MUST_BE_PUBLIC",
    },
  },

  "full neurons": {
    only: "nns",
    async run({ neurons, clientOf }) {
      const controllerOf = (caller: Caller, neuronId: bigint) =>
        outcomeOf(clientOf(caller).getFullNeuron({ neuronId }), (neuron) => neuron?.controller);
      const neuronIds = [neurons.mature, neurons.missing, neurons.rival];
      const many = await clientOf("alice").getFullNeurons({ neuronIds });
      const known = await collect(clientOf("stranger").knownNeurons());
      return {
        byHotkey: await controllerOf("hotkey", neurons.mature),
        byStranger: await controllerOf("stranger", neurons.mature),
        ofKnownNeuron: await controllerOf("stranger", neurons.whale),
        many: [many.neurons.map(({ id }) => id), many.missingIds, many.withheldIds],
        known: known.map(({ id, name }) => [id, name]),
      };
    },
    expected: {
      byHotkey: who.alice,
      byStranger: "NEURON_NOT_AUTHORIZED",
      ofKnownNeuron: who.dave,
      many: [[2001n], [999n], [3001n]],
      known: [[27n, "Whale"]],
    },
  },

  "long lists of NNS neurons": {
    only: "nns",
    setup: { crowd: 120 },
    async run({ clientOf }) {
      const client = clientOf("collector");
      const neuronIds = Array.from({ length: 180 }, (_, index) => 4940 + index);
      const { neurons, missingIds } = await client.getNeurons({ neuronIds });
      return {
        own: new Set(await idsOf(client.ownNeurons())).size,
        ownInSmallPages: (await idsOf(client.ownNeurons({ pageSize: 25 }))).length,
        byId: [neurons.length, missingIds.length],
      };
    },
    expected: { own: 120, ownInSmallPages: 120, byId: [120, 60] },
  },

  "following, hotkeys and refreshing": {
    only: "nns",
    async run({ network, neurons, clientOf, propose }) {
      const alice = clientOf("alice");
      const neuronId = neurons.mature;
      const read = async () => (await alice.getFullNeuron({ neuronId }))!;
      await alice.follow({ neuronId, topic: "catchAll", followees: [neurons.whale] });
      propose("whale");
      await alice.follow({ neuronId, topic: "governance", followees: [neurons.whale] });
      propose("whale");
      await alice.addHotkey({ neuronId, hotkey: who.bob });
      await alice.removeHotkey({ neuronId, hotkey: who.hotkey });
      network.advance({ hours: 1 });
      const refresh = await verdictOf(clientOf("bob").refreshVotingPower({ neuronId }));
      const { recentBallots, following, hotkeys, votingPowerRefreshedAt, retrievedAt } =
        await read();
      return {
        followedOn:
          recentBallots.kind === "voted" && recentBallots.ballots.map((b) => b.proposalId),
        topics: following.map(({ topic }) => topic).sort(),
        hotkeys,
        sameHotkeyAgain: await verdictOf(alice.addHotkey({ neuronId, hotkey: who.bob })),
        refresh: [refresh, votingPowerRefreshedAt && +retrievedAt - +votingPowerRefreshedAt],
      };
    },
    expected: {
      // The catch-all does not cover motions.
      followedOn: [2n],
      topics: ["catchAll", "governance"],
      hotkeys: [who.bob],
      sameHotkeyAgain: "GOVERNANCE_REFUSED",
      refresh: ["ok", 0],
    },
  },

  "a voting record of more than 100 ballots": {
    only: "nns",
    async run({ neurons, clientOf, propose }) {
      propose("mature");
      for (let count = 0; count < 101; count++) propose("whale");
      const dave = clientOf("dave");
      const proposals = await collect(dave.proposals({ beforeProposalId: 4 }));
      const neuron = (await dave.getNeuron({ neuronId: neurons.whale }))!;
      const kindsOf = (proposals: VotingRecordParameters["proposals"]) =>
        votingRecord({ neuron, proposals }).map(({ kind }) => kind);
      return { byProposals: kindsOf(proposals), byIds: kindsOf([3, 2, 1]) };
    },
    expected: {
      byProposals: ["yes", "yes", "didNotVote"],
      byIds: ["yes", "cannotTell", "cannotTell"],
    },
  },

  "the NNS's economics and reward statuses": {
    only: "nns",
    async run({ network, clientOf, propose }) {
      const client: NnsGovernance = clientOf("stranger");
      propose("mature");
      propose("whale");
      const pending = await idsOf(client.pendingProposals());
      const rewardStatuses = [];
      for (const duration of [{ hours: 1 }, { days: 4 }, { days: 1 }]) {
        network.advance(duration);
        rewardStatuses.push((await client.getProposal({ proposalId: 1 }))?.rewardStatus);
      }
      const economics = await client.getEconomics();
      return {
        pending,
        rewardStatuses,
        costs: [economics.rejectCostE8s, economics.minimumStakeE8s, economics.transactionFeeE8s],
        decay: [economics.decayStartsAfterSeconds, economics.decayLastsSeconds],
      };
    },
    expected: {
      pending: [1n],
      rewardStatuses: ["acceptingVotes", "readyToSettle", "settled"],
      costs: [25n * E8, E8, 10_000n],
      decay: [YEAR / 2n, YEAR / 12n],
    },
  },
};

const SNS: Record<string, Case<Council, Setup>> = {
  "an SNS's parameters, permissions and topics": {
    only: "sns",
    async run({ neurons, clientOf, propose }) {
      const client: SnsGovernance = clientOf("stranger");
      propose("mature");
      const { access } = (await client.getNeuron({ neuronId: neurons.mature }))!;
      return {
        parameters: await client.getParameters(),
        hotkeyMay: access.find(({ principal }) => principal === who.hotkey)?.permissions,
        topic: (await client.getProposal({ proposalId: 1 }))?.topic,
      };
    },
    expected: {
      parameters: {
        rejectCostE8s: 25n * E8,
        minimumStakeE8s: E8,
        transactionFeeE8s: 10_000n,
        minimumDissolveDelayToVoteSeconds: 30n * DAY,
        votingPeriodSeconds: 4n * DAY,
        waitForQuietSeconds: DAY,
      },
      hotkeyMay: ["vote"],
      topic: "governance",
    },
  },

  "an SNS's proposals by topic": {
    only: "sns",
    async run({ clientOf, propose }) {
      const client: SnsGovernance = clientOf("stranger");
      const watcher = client.watchProposals({ topics: ["governance"], pollIntervalMs: 1 });
      await watcher.next();
      propose("mature");
      const event = (await watcher.next()).value;
      return {
        watched: event.kind === "new" && event.proposal.id,
        own: await idsOf(client.proposals({ topics: ["daoCommunitySettings", "governance"] })),
        other: await idsOf(client.proposals({ topics: ["treasuryAssetManagement"] })),
      };
    },
    expected: { watched: 1n, own: [1n], other: [] },
  },

  "long lists of SNS neurons": {
    only: "sns",
    setup: { crowd: 120 },
    async run({ clientOf }) {
      const count = (principal?: string) =>
        outcomeOf(idsOf(clientOf("stranger").neurons({ principal })), (ids) => [
          ids.length,
          new Set(ids).size,
        ]);
      return { all: await count(), few: await count(who.carol), many: await count(who.collector) };
    },
    // Given a principal, an SNS ignores the cursor, so only its first 100 neurons can be had.
    expected: { all: [128, 128], few: [3, 3], many: "LIST_INCOMPLETE" },
  },
};

export const CASES = { ...BOTH, ...NNS, ...SNS };
