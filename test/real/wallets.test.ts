import { describe, expect, it } from "vitest";
import { collect } from "ic-governance-kit";
import { NnsGovernance, SnsGovernance } from "ic-governance-kit/governance";
import { fileVeto, VetoCanister } from "ic-governance-kit/icrc137";
import { kitErrorOf } from "../support/errors.js";
import { prompting } from "../support/logins.js";
import { lacks } from "./modules.js";
import { E8, ICP_LEDGER } from "./rigs/ledgers.js";
import { NEURONS, YEAR } from "./rigs/neurons.js";
import { NNS_MODULES, NNS_REJECT_COST, startNns } from "./rigs/nns.js";
import { identityOf, type Person } from "./rigs/people.js";
import { SNS_MODULES, startSns } from "./rigs/sns.js";
import { withVeto } from "./rigs/veto.js";
import { allowIgnoredKeys } from "../support/warnings.js";

allowIgnoredKeys();

const MOTION = { title: "A motion", summary: "Why.", motionText: "Do it." };

/** A signer that notes each request that it is given, beside an anonymous `readAgent`. */
function deviceOf({ network, governance }: ReturnType<typeof startNns>, person: Person) {
  const prompts: string[] = [];
  const identity = prompting(identityOf(person), ({ endpoint, body }) =>
    prompts.push(`${endpoint} ${body.method_name}`),
  );
  const config = {
    ...network.configOf("anonymous", governance.canisterId),
    agent: network.replica.createAgent({ identity }),
    readAgent: network.agentOf("anonymous"),
  };
  return { prompts, config, nns: NnsGovernance.create(config) };
}

describe.skipIf(lacks(...NNS_MODULES))("the NNS through a wallet and a `readAgent`", () => {
  it("shows a private neuron only when it is asked for outright", async () => {
    const rig = startNns({ neurons: { whale: { ...NEURONS.whale, knownName: "Whale" } } });
    const { mature, dissolved, whale, fined } = rig.neurons;
    const { nns, prompts } = deviceOf(rig, "alice");
    expect((await nns.getNeuron({ neuronId: mature }))?.recentBallots.kind).toBe("redacted");
    expect((await nns.getFullNeuron({ neuronId: whale }))?.known?.name).toBe("Whale");
    expect(prompts).toEqual([]);

    expect(await nns.getFullNeurons({ neuronIds: [whale, fined, mature, 5n] })).toMatchObject({
      neurons: [{ id: whale }, { id: mature, recentBallots: { kind: "none" } }],
      withheldIds: [fined],
      missingIds: [5n],
    });
    expect((await collect(nns.ownNeurons())).map(({ id }) => id)).toEqual([mature, dissolved]);
    expect(prompts).toEqual(["call list_neurons", "call list_neurons"]);
  });

  it("hides nothing from a `readAgent` that has the caller's principal", async () => {
    const rig = startNns();
    const { config, prompts } = deviceOf(rig, "alice");
    const nns = NnsGovernance.create({ ...config, readAgent: rig.network.agentOf("alice") });
    const neuron = await nns.getNeuron({ neuronId: rig.neurons.mature });
    expect(neuron?.recentBallots.kind).toBe("none");
    expect([await collect(nns.ownNeurons()), prompts]).toMatchObject([{ length: 2 }, []]);
  });

  it("checks a motion by what is public, and governance refuses the rest for free", async () => {
    const rig = startNns({
      neurons: {
        whale: { ...NEURONS.whale, knownName: "Whale" },
        indebted: { id: 3n, owner: "bob", stake: 30n * E8, fees: 6n * E8, delay: YEAR },
      },
    });
    const { mature, dissolved, whale, indebted } = rig.neurons;
    const { nns, prompts } = deviceOf(rig, "bob");
    for (const [neuronId, code] of [
      [5n, "NEURON_NOT_FOUND"],
      [whale, "NEURON_NOT_AUTHORIZED"],
      [indebted, "NEURON_STAKE_TOO_LOW"],
      [dissolved, "NEURON_DISSOLVE_DELAY_TOO_SHORT"],
    ] as const) {
      expect((await kitErrorOf(nns.checkMotion({ neuronId, ...MOTION }))).code).toBe(code);
    }
    const alices = { neuronId: mature, ...MOTION };
    expect((await nns.checkMotion(alices)).rejectCostE8s).toBe(NNS_REJECT_COST);
    expect(prompts).toEqual([]);
    expect((await kitErrorOf(nns.makeMotion(alices))).code).toBe("NEURON_NOT_AUTHORIZED");
    expect((await nns.getNeuron(alices))?.stakeE8s).toBe(NEURONS.mature.stake);
  });

  it("says that a proposal's ballots lack the caller's", async () => {
    const rig = startNns();
    const direct = rig.clientOf("alice");
    const proposalId = await direct.makeMotion({ neuronId: rig.neurons.mature, ...MOTION });
    const viewsOf = async (client: NnsGovernance) => {
      const lists = [await collect(client.proposals()), await collect(client.pendingProposals())];
      const views = [await client.getProposal({ proposalId }), ...lists.flat()];
      return views.map((view) => [view?.ballots.length, view?.ballotsRedacted]);
    };
    expect(await viewsOf(direct)).toEqual(Array(3).fill([1, undefined]));
    const { nns, prompts } = deviceOf(rig, "alice");
    expect(await viewsOf(nns)).toEqual(Array(3).fill([0, true]));
    expect(prompts).toEqual([]);
  });

  it("lists a proposal to manage the user's neuron only if its topic is named", async () => {
    const rig = startNns();
    const { mature, whale, fined } = rig.neurons;
    // With a second manager, the proposer's own vote does not decide it.
    const followees = [whale, fined];
    const follow = { neuronId: mature, topic: "neuronManagement", followees } as const;
    await rig.clientOf("alice").follow(follow);
    const ManageNeuron = { id: { id: mature }, command: { Follow: { topic: 4 } } };
    const manager = NEURONS.whale.owner;
    rig.governance.call(manager, "manage_neuron", {
      id: { id: whale },
      command: { MakeProposal: { title: "Follow nobody", action: { ManageNeuron } } },
    });
    expect(await collect(rig.clientOf(manager).proposals())).toHaveLength(1);
    const { nns } = deviceOf(rig, manager);
    expect(await collect(nns.proposals())).toEqual([]);
    expect(await collect(nns.proposals({ topics: ["neuronManagement"] }))).toHaveLength(1);
    expect(await collect(nns.pendingProposals())).toHaveLength(1);
  });

  it("files a veto with three signatures", async () => {
    const rig = withVeto(startNns());
    const { config, nns, prompts } = deviceOf(rig, "alice");
    const veto = VetoCanister.create({ ...config, canisterId: rig.simulated.canisterId });
    await fileVeto({ ...(await rig.addCase()).filing, veto, governance: nns });
    expect(prompts).toEqual([
      "call manage_neuron",
      "call icrc2_approve",
      "call icrc137_request_veto",
    ]);
  });
});

it.skipIf(lacks(...SNS_MODULES))(
  "an SNS hides the caller's ballots only in a listing",
  async () => {
    const { network, governance, neurons, clientOf } = startSns();
    const proposalId = await clientOf("alice").makeMotion({ neuronId: neurons.mature, ...MOTION });
    const config = network.configOf("alice", governance.canisterId);
    const sns = SnsGovernance.create({ ...config, readAgent: network.agentOf("anonymous") });
    expect(await collect(sns.proposals())).toMatchObject([{ ballots: [], ballotsRedacted: true }]);
    const proposal = await sns.getProposal({ proposalId });
    expect([proposal?.ballots.length, proposal?.ballotsRedacted]).toEqual([2, undefined]);
  },
);

describe.for(["gov-examples.wasm.gz", "gov-devefi.wasm.gz", "gov-wtn.wasm.gz"])("%s", (file) => {
  it.skipIf(lacks(file, ICP_LEDGER))("lists empty neurons only when asked to", async () => {
    const empty = { id: 3n, owner: "bob", stake: E8, fees: E8, delay: 0n } as const;
    const rig = startNns({ file, neurons: { empty } });
    const idsOf = async (includeEmpty: boolean) =>
      (await collect(rig.clientOf("bob").ownNeurons({ includeEmpty }))).map(({ id }) => id);
    expect(await idsOf(false)).toEqual([rig.neurons.fined]);
    expect(await idsOf(true)).toEqual([empty.id, rig.neurons.fined]);
  });
});
