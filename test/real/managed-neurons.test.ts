import { proposalStanding, votingRecord } from "ic-governance-kit/governance";
import { describe, expect, it } from "vitest";
import { filesOf, lacks } from "./modules.js";
import { E8, ICP_LEDGER } from "./rigs/ledgers.js";
import { Network } from "./rigs/network.js";
import { YEAR } from "./rigs/neurons.js";
import { startNns } from "./rigs/nns.js";

const MANAGERS = [4001n, 4002n, 4003n, 4004n];

describe.for(filesOf("nns"))("a proposal to manage a neuron on %s", (file) => {
  it.skipIf(lacks(file, ICP_LEDGER)).for([
    { yes: 1, of: 3, floor: 2n, outcome: "rejected", status: "rejected" },
    { yes: 2, of: 4, floor: 3n, outcome: "rejected", status: "rejected" },
    { yes: 2, of: 3, floor: 2n, outcome: "adopted", status: "executed" },
  ])("is $outcome with $yes yes of $of managers", async ({ yes, of, floor, outcome, status }) => {
    const followees = MANAGERS.slice(0, of);
    const { network, governance, neurons, clientOf } = startNns({
      network: new Network({ verifyQuerySignatures: false }),
      file,
      neurons: Object.fromEntries(
        followees.map((id) => [id, { id, owner: "bob", stake: 100n * E8, delay: YEAR } as const]),
      ),
    });
    const [bob, id] = [clientOf("bob"), neurons.mature!];
    await clientOf("alice").follow({ neuronId: id, topic: "neuronManagement", followees });
    const ManageNeuron = { id: { id }, command: { Follow: { topic: 4 } } };
    governance.call("bob", "manage_neuron", {
      id: { id: followees[0] },
      command: { MakeProposal: { title: "Follow nobody", action: { ManageNeuron } } },
    });
    for (const neuronId of followees.slice(1, yes)) {
      await bob.vote({ neuronId, proposalId: 1, vote: "yes" });
    }

    const proposal = (await bob.getProposal({ proposalId: 1 }))!;
    expect(proposalStanding({ proposal, now: network.replica.timeNs })).toMatchObject({
      tally: { yes: BigInt(yes), total: BigInt(of) },
      floor,
      reachesFloor: outcome === "adopted",
      outcome,
    });
    const managers = (await bob.getNeurons({ neuronIds: followees })).neurons;
    expect(managers.map((neuron) => votingRecord({ neuron, proposals: [1] })[0]?.kind)).toEqual(
      followees.map((_, index) => (index < yes ? "yes" : "didNotVote")),
    );
    network.advance({ days: 5 });
    expect((await bob.getProposal({ proposalId: 1 }))?.status).toBe(status);
  });
});
