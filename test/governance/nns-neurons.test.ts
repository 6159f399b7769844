import { IDL } from "@dfinity/candid";
import { collect } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import { CanisterRejection, LocalReplica, SimulatedNnsGovernance } from "ic-governance-kit/testing";
import { describe, expect, test } from "vitest";
import { idlFactory } from "../../src/generated/nns-governance.js";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { agentsOf, fieldType, MOTION, NNS, principal, recordWith, replyOf } from "./support.js";

const replica = LocalReplica.create();
const agentOf = agentsOf(replica);
const [OWNER, HOTKEY, STRANGER] = [1, 5, 6].map(principal);
const clientOf = (caller) => NnsGovernance.create({ agent: agentOf(caller), transport: IMPATIENT });
const nns = clientOf(OWNER);
const range = (from, count) => Array.from({ length: count }, (_, i) => BigInt(from + i));
const script = (handlers) =>
  replica.install({ canisterId: nns.canisterId }).expose(idlFactory, handlers);
const methodsOf = async (work) => {
  const start = replica.calls.length;
  await work();
  return replica.calls.slice(start).map(({ method }) => method);
};

describe("redaction", () => {
  test.each([
    [OWNER, "none"],
    [HOTKEY, "none"],
    [STRANGER, "redacted"],
    ["2vxsx-fae", "redacted"],
  ])("an idle private neuron reads alike on every path for %s", async (caller, kind) => {
    const governance = SimulatedNnsGovernance.create({ replica });
    const neuronId = governance.addNeuron({ controller: OWNER, hotkeys: [HOTKEY] });
    const client = clientOf(caller);
    const paths = [
      await client.getNeuron({ neuronId }),
      ...(await client.getNeurons({ neuronIds: [neuronId] })).neurons,
    ];
    if (kind === "none")
      paths.push(await client.getFullNeuron({ neuronId }), ...(await collect(client.ownNeurons())));
    else
      expect((await kitErrorOf(client.getFullNeuron({ neuronId }))).code).toBe(
        "NEURON_NOT_AUTHORIZED",
      );
    expect(
      paths.map(({ recentBallots, neuronsFund }) => [recentBallots.kind, neuronsFund.kind]),
    ).toEqual(kind === "none" ? Array(4).fill(["none", "notMember"]) : Array(2).fill([kind, kind]));
  });

  test("a stranger reads a public neuron in full, and a missing one is undefined", async () => {
    const neuronId = SimulatedNnsGovernance.create({ replica }).addNeuron({
      controller: OWNER,
      visibility: "public",
    });
    expect(await clientOf(STRANGER).getFullNeuron({ neuronId })).toMatchObject({
      controller: OWNER,
    });
    expect(await clientOf(STRANGER).getFullNeuron({ neuronId: 9 })).toBeUndefined();
  });

  const info = replyOf(NNS, loadRecording("nns-neurons").calls[7]).Ok;
  const anonymous = clientOf("2vxsx-fae");

  test("a visibility number from the future is not face value", async () => {
    script({ get_neuron_info: () => ({ Ok: { ...info, visibility: [3], state: 9 } }) });
    expect(await anonymous.getNeuron({ neuronId: 1 })).toMatchObject({
      visibility: "unknown",
      rawVisibility: 3,
      recentBallots: { kind: "redacted" },
      neuronsFund: { kind: "redacted" },
      state: "unknown",
      rawState: 9,
    });
  });

  test("nor is a visibility of another type, which Candid reads as null", async () => {
    const Ok = recordWith(fieldType(NNS.get("get_neuron_info").retTypes[0], "Ok"), {
      visibility: IDL.Opt(IDL.Text),
    });
    const reply = IDL.encode([IDL.Variant({ Ok })], [{ Ok: { ...info, visibility: ["friends"] } }]);
    replica
      .install({ canisterId: nns.canisterId })
      .exposeBytes("get_neuron_info", "query", () => reply);
    expect(await anonymous.getNeuron({ neuronId: 1 })).toMatchObject({
      visibility: "unknown",
      recentBallots: { kind: "redacted" },
    });
  });

  test("names that a 2026 build leaves out of a list cost one call for all", async () => {
    const ids = range(1, 3);
    script({
      list_neurons: () => ({
        neuron_infos: ids.map((id) => [id, { ...info, id: [{ id }], visibility: [2] }]),
        full_neurons: [],
        total_pages_available: [1n],
      }),
      list_known_neurons: () => ({
        known_neurons: [
          { id: [{ id: 2n }], known_neuron_data: [{ name: "Two", description: [] }] },
        ],
      }),
    });
    const methods = await methodsOf(async () => {
      const { neurons } = await anonymous.getNeurons({ neuronIds: ids });
      expect(neurons.map(({ known }) => known?.name)).toEqual([undefined, "Two", undefined]);
    });
    expect(methods).toEqual(["list_neurons", "list_known_neurons"]);
  });
});

describe("paging", () => {
  function populate(maxNeuronPageSize, ids) {
    const governance = SimulatedNnsGovernance.create({ replica, maxNeuronPageSize });
    for (const id of ids) governance.addNeuron({ id, controller: OWNER });
  }

  test.each([
    [50, 11],
    [500, 2],
  ])("is complete under a cap of %i, certified, with no call a neuron", async (cap, pages) => {
    populate(cap, range(1, 510));
    const methods = await methodsOf(async () => {
      expect((await collect(nns.ownNeurons({ certified: true }))).map(({ id }) => id)).toEqual(
        range(1, 510),
      );
    });
    expect(methods).toEqual(Array(pages).fill("list_neurons"));
    expect(replica.calls.at(-1).kind).toBe("update");
  });

  test.each([50, 500])(
    "goes past empty pages under a cap of %i, and keeps the order asked",
    async (cap) => {
      populate(cap, [3n, 499n, 1100n]);
      const neuronIds = [1100n, ...range(1, 1100)];
      const { neurons, missingIds } = await clientOf(STRANGER).getNeurons({ neuronIds });
      expect(neurons.map(({ id }) => id)).toEqual([1100n, 3n, 499n]);
      expect(missingIds).toEqual(range(1, 1099).filter((id) => id !== 3n && id !== 499n));
    },
  );

  test("a page that is too large is asked for in halves, and nothing repeats", async () => {
    populate(50, range(1, 30));
    replica.injectFault({ kind: "replyTooLarge", method: "list_neurons", skip: 1 });
    expect((await collect(nns.ownNeurons({ pageSize: 14 }))).map(({ id }) => id)).toEqual(
      range(1, 30),
    );
  });

  test("one neuron that is too large is an error", async () => {
    script({
      list_neurons: () => {
        throw new CanisterRejection("too large", 5, "IC0504");
      },
    });
    expect((await kitErrorOf(nns.getNeurons({ neuronIds: [1] }))).code).toBe("REPLY_TOO_LARGE");
  });

  test("endless pages are refused", async () => {
    script({
      list_neurons: () => ({
        neuron_infos: [],
        full_neurons: [],
        total_pages_available: [2n ** 63n],
      }),
    });
    expect((await kitErrorOf(nns.getNeurons({ neuronIds: [1] }))).code).toBe("UNEXPECTED_REPLY");
  });
});

describe("commands", () => {
  test("a hotkey sees the neuron from when it is added until it is removed", async () => {
    const neuronId = SimulatedNnsGovernance.create({ replica }).addNeuron({ controller: OWNER });
    const seen = async () => (await clientOf(HOTKEY).getNeuron({ neuronId })).recentBallots.kind;
    await nns.addHotkey({ neuronId, hotkey: HOTKEY });
    expect(await seen()).toBe("none");
    await nns.removeHotkey({ neuronId, hotkey: HOTKEY });
    expect(await seen()).toBe("redacted");
  });

  test("a hotkey that is not there is no missing neuron", async () => {
    // As all three NNS builds answer.
    const Error = { error_type: 4, error_message: "Remove failed: Hot key not found." };
    script({ manage_neuron: () => ({ command: [{ Error }] }) });
    expect(await kitErrorOf(nns.removeHotkey({ neuronId: 1, hotkey: HOTKEY }))).toMatchObject({
      code: "GOVERNANCE_REFUSED",
      details: { reason: "notFound" },
    });
  });

  // No build that refuses these can be run. The phrases are those that the NNS dapp matches.
  test.each([
    ["FOLLOWEE_IS_PRIVATE", "1: Neuron 28 is a private neuron."],
    ["NEURON_NOT_FOUND", "1: The neuron with ID 28 does not exist."],
  ])("a followee that is refused gives %s", async (code, words) => {
    const errorMessage = `Invalid followees:\n${words}`;
    const Error = { error_type: 11, error_message: errorMessage };
    script({ manage_neuron: () => ({ command: [{ Error }] }) });
    expect(
      await kitErrorOf(nns.follow({ neuronId: 1, topic: "governance", followees: [28] })),
    ).toMatchObject({ code, details: { errorType: 11, errorMessage } });
  });

  test("following shows in the full neuron", async () => {
    const neuronId = SimulatedNnsGovernance.create({ replica }).addNeuron({ controller: OWNER });
    await nns.follow({ neuronId, topic: "icOsVersionElection", followees: ["27", 28] });
    expect((await nns.getFullNeuron({ neuronId })).following).toEqual([
      { topic: "icOsVersionElection", rawTopic: 13, followees: [27n, 28n] },
    ]);
  });

  test.each([
    ["NEURON_NOT_AUTHORIZED", { controller: STRANGER }],
    ["NEURON_STAKE_TOO_LOW", { stakeE8s: 49n }],
    ["NEURON_DISSOLVE_DELAY_TOO_SHORT", { dissolveDelaySeconds: 15_778_799 }],
    ["NEURON_NOT_FOUND", { id: 2 }],
  ])("checkMotion foretells %s", async (code, changes) => {
    SimulatedNnsGovernance.create({ replica, rejectCostE8s: 50n }).addNeuron({
      id: 1,
      controller: OWNER,
      ...changes,
    });
    expect((await kitErrorOf(nns.checkMotion({ neuronId: 1, ...MOTION }))).code).toBe(code);
  });

  test("checkMotion reads the reject cost, certified, and proposes nothing", async () => {
    const governance = SimulatedNnsGovernance.create({ replica, rejectCostE8s: 50n });
    const neuronId = governance.addNeuron({
      controller: STRANGER,
      hotkeys: [OWNER],
      stakeE8s: 50n,
      dissolveDelaySeconds: 15_778_800,
    });
    expect(await nns.checkMotion({ neuronId, ...MOTION })).toEqual({
      proposer: "1001",
      rejectCostE8s: 50n,
      votingPeriodSeconds: 345_600n,
      maxVotingPeriodSeconds: 691_200n,
    });
    expect(replica.calls.slice(-2).map(({ kind }) => kind)).toEqual(["update", "update"]);
    expect(governance.proposalCount).toBe(0);
  });

  test.each([
    [
      "NEURON_DISSOLVE_DELAY_TOO_SHORT",
      [{ Error: { error_type: 11, error_message: "Neuron's dissolve delay is too short." } }],
    ],
    ["GOVERNANCE_UNAVAILABLE", [{ Error: { error_type: 13, error_message: "Busy." } }]],
    ["GOVERNANCE_REFUSED", [{ Error: { error_type: 77, error_message: "New." } }]],
    ["OUTCOME_UNKNOWN", []],
    ["OUTCOME_UNKNOWN", [{ Follow: {} }]],
    ["OUTCOME_UNKNOWN", [{ MakeProposal: { proposal_id: [] } }]],
  ])("makeMotion gives %s for reply %#", async (code, command) => {
    script({ manage_neuron: () => ({ command }) });
    expect((await kitErrorOf(nns.makeMotion({ neuronId: 1, ...MOTION }))).code).toBe(code);
  });
});

test.each([
  ["parameters", () => nns.getNeuron()],
  ["parameters", () => nns.vote(null)],
  ["parameters", () => nns.waitForDecision()],
  ["parameters", () => nns.watchProposals(null).next()],
  ["neuronId", () => nns.getNeuron({ neuronId: 2 ** 60 })],
  ["neuronIds[1]", () => nns.getNeurons({ neuronIds: [1, "x"] })],
  ["pageSize", () => nns.ownNeurons({ pageSize: 0 }).next()],
  ["pageSize", () => nns.proposals({ pageSize: 101 }).next()],
  ["topics", () => nns.proposals({ topics: [] }).next()],
  ["statuses", () => nns.proposals({ statuses: ["passed"] }).next()],
  ["topic", () => nns.follow({ neuronId: 1, topic: "motions", followees: [] })],
  ["followees", () => nns.follow({ neuronId: 1, topic: 4, followees: [2, 2n] })],
  ["hotkey", () => nns.addHotkey({ neuronId: 1, hotkey: "nobody" })],
  ["url", () => nns.checkMotion({ neuronId: 1, ...MOTION, url: "https://example.org" })],
])("a bad `%s` rejects before anything is sent", async (argument, work) => {
  const methods = await methodsOf(async () => {
    expect((await kitErrorOf(work())).details).toEqual({ argument });
  });
  expect(methods).toEqual([]);
});
