// A Ledger device parses an argument, and signs only shapes that it knows. It knows the peer's.
import { NnsGovernanceCanister } from "@icp-sdk/canisters/nns";
import { HttpAgent } from "@icp-sdk/core/agent";
import { Principal } from "@icp-sdk/core/principal";
import { expect, it } from "vitest";
import { NNS_GOVERNANCE_CANISTER_ID, NnsGovernance } from "ic-governance-kit/governance";
import { LocalReplica, testIdentity } from "ic-governance-kit/testing";
import { decodeUntyped } from "../../src/core/candid/untyped.js";

const replica = LocalReplica.create();
for (const method of ["manage_neuron", "list_neurons"]) {
  replica.install({ canisterId: NNS_GOVERNANCE_CANISTER_ID }).exposeBytes(method, "update", () => {
    throw new Error("Only what is sent matters");
  });
}
const { host, rootKey, fetch } = replica;
const agent = HttpAgent.createSync({ host, rootKey, fetch, identity: testIdentity(1) });
const [ours, peer] = [NnsGovernance.create({ agent }), NnsGovernanceCanister.create({ agent })];
const neuronId = 2n ** 64n - 59n;
const hotkey = Principal.fromText(testIdentity(2).getPrincipal().toText());

/** Every field on the wire, those that are not set included, since the device counts them. */
async function argumentOf(call: () => Promise<unknown>) {
  const before = replica.calls.length;
  await expect(call()).rejects.toThrow("Only what is sent matters");
  return decodeUntyped(replica.calls[before].arg)[0];
}

it.each([
  [
    "vote",
    () => ours.vote({ neuronId, proposalId: 7n, vote: "no" }),
    () => peer.registerVote({ neuronId, proposalId: 7n, vote: 2 }),
  ],
  [
    "follow",
    () => ours.follow({ neuronId, topic: "governance", followees: [27n] }),
    () => peer.setFollowees({ neuronId, topic: 4, followees: [27n] }),
  ],
  [
    "addHotkey",
    () => ours.addHotkey({ neuronId, hotkey }),
    () => peer.addHotkey({ neuronId, principal: hotkey }),
  ],
  [
    "removeHotkey",
    () => ours.removeHotkey({ neuronId, hotkey }),
    () => peer.removeHotkey({ neuronId, principal: hotkey }),
  ],
  [
    "refreshVotingPower",
    () => ours.refreshVotingPower({ neuronId }),
    () => peer.refreshVotingPower({ neuronId }),
  ],
  [
    "setVisibility",
    () => ours.setVisibility({ neuronId, visibility: "public" }),
    () => peer.setVisibility(neuronId, 2),
  ],
])("%s sends the peer's fields and values", async (_, ourCall, peerCall) => {
  expect(await argumentOf(ourCall)).toEqual(await argumentOf(peerCall));
});

it("ownNeurons sets no optional field, and else sends what the peer does", async () => {
  const fieldsSetIn = ({ fields }) =>
    fields.filter(({ value }) => value.kind !== "opt" || value.value);
  const sent = fieldsSetIn(await argumentOf(() => ours.ownNeurons({ certified: true }).next()));
  const peers = fieldsSetIn(await argumentOf(() => peer.listNeurons({ certified: true })));
  expect(sent).toEqual(peers.filter(({ value }) => value.kind !== "opt"));
});
