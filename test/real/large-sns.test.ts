import { collect } from "ic-governance-kit";
import { fileVeto, watchCommands } from "ic-governance-kit/icrc137";
import { describe, expect, it } from "vitest";
import { lacks } from "./modules.js";
import { Network } from "./rigs/network.js";
import { SNS_MODULES, startSns } from "./rigs/sns.js";
import { withVeto } from "./rigs/veto.js";

describe.skipIf(lacks(...SNS_MODULES))("an SNS whose ballots do not fit in a reply", () => {
  it("has its proposals read, awaited and taken for a veto", { timeout: 180_000 }, async () => {
    const network = new Network({ verifyQuerySignatures: false });
    const rig = withVeto(startSns({ network, crowd: 39_000 }));
    const { neurons, clientOf } = rig;
    const alice = clientOf("alice");
    const { filing } = await rig.addCase();
    const proposalId = await alice.makeMotion({ neuronId: neurons.mature, ...filing.proposal });
    // So that the proposal in question is not the newest.
    await alice.makeMotion({ neuronId: neurons.mature, title: "", summary: "", motionText: "x" });

    for (const certified of [false, true]) {
      expect(await alice.getProposal({ proposalId, certified })).toMatchObject({
        id: proposalId,
        status: "open",
        ballots: [{ neuronId: neurons.mature, vote: "yes" }],
        ballotsIncomplete: true,
      });
    }
    expect((await clientOf("collector").getProposal({ proposalId }))?.ballots).toHaveLength(100);

    const receipt = await fileVeto({ ...filing, motionId: proposalId });
    expect(receipt).toMatchObject({ kind: "filed", motionId: proposalId });

    await clientOf("dave").vote({ neuronId: neurons.whale, proposalId, vote: "no" });
    expect((await alice.waitForDecision({ proposalId, certified: true })).status).toBe("rejected");
    const watcher = watchCommands({ veto: filing.veto, governance: alice, certified: true });
    const events = await collect(watcher, { limit: 3 });
    expect(events.map(({ kind }) => kind)).toEqual(["new", "vetoFiled", "motionRejected"]);
  });
});
