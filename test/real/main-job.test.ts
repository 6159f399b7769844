import { IDL } from "@dfinity/candid";
import { fileVeto, verifyVetoProposal } from "ic-governance-kit/icrc137";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { lacks } from "./modules.js";
import { hex } from "./rigs/accounts.js";
import { FEE } from "./rigs/ledgers.js";
import { Network } from "./rigs/network.js";
import { NEURONS } from "./rigs/neurons.js";
import { NNS_MODULES, NNS_REJECT_COST, startNns } from "./rigs/nns.js";
import { who } from "./rigs/people.js";
import { SNS_MODULES, SNS_REJECT_COST, startSns } from "./rigs/sns.js";
import { VETO_FEE, withVeto } from "./rigs/veto.js";

// The ledger charges for the approval, and again for the collection.
const FULL_COST = VETO_FEE + 2n * FEE;
const STEPS = [
  "checked",
  "makingMotion",
  "motionMade",
  "approvingFee",
  "feeApproved",
  "requestingVeto",
  "filed",
];

describe.skipIf(lacks(...NNS_MODULES))("a private neuron on the NNS", () => {
  it("shows its ballots and its fund to its controller and hotkey, and to nobody else", async () => {
    const { governance, neurons, clientOf } = startNns({
      neurons: { mature: { ...NEURONS.mature, inNeuronsFund: true } },
    });
    const neuronId = neurons.mature;
    governance.call("alice", "manage_neuron", {
      id: { id: neuronId },
      command: { MakeProposal: { title: "A motion", action: { Motion: {} } } },
    });
    const shown = {
      visibility: "private",
      recentBallots: { kind: "voted", ballots: [{ proposalId: 1n, vote: "yes" }] },
      neuronsFund: { kind: "member" },
    };
    const hidden = {
      visibility: "private",
      recentBallots: { kind: "redacted" },
      neuronsFund: { kind: "redacted" },
    };
    for (const [caller, expected] of [
      ["alice", shown],
      ["hotkey", shown],
      ["stranger", hidden],
      ["anonymous", hidden],
    ] as const) {
      const client = clientOf(caller);
      const views = [
        await client.getNeuron({ neuronId }),
        await client.getNeuron({ neuronId, certified: true }),
        ...(await client.getNeurons({ neuronIds: [neuronId] })).neurons,
      ];
      expect(views, caller).toMatchObject([expected, expected, expected]);
    }
  });
});

describe.for([
  { name: "NNS", modules: NNS_MODULES, start: startNns, rejectCost: NNS_REJECT_COST },
  { name: "SNS", modules: SNS_MODULES, start: startSns, rejectCost: SNS_REJECT_COST },
])("a veto on the $name", ({ modules, start, rejectCost }) => {
  const test = it.skipIf(lacks(...modules));
  // The two clients differ only in the type of a neuron's id, which no test here looks at.
  const startVeto = (network?: Network) =>
    withVeto(start({ network }) as ReturnType<typeof startNns<never>>);
  const startQuickly = () => startVeto(new Network({ verifyQuerySignatures: false }));

  function expectPaidOnce(rig: ReturnType<typeof startVeto>): void {
    const { proposals, ...tokens } = rig.onRecord();
    expect(proposals).toHaveLength(1);
    expect(tokens).toEqual({ spentByAlice: FULL_COST, heldByVetoCanister: VETO_FEE });
  }

  test("is costed, filed and adopted, stops the command, and gets its fee back", async () => {
    const rig = startVeto();
    const { network, neurons, clientOf, onRecord } = rig;
    const { commandId, filing } = await rig.addCase();

    expect((await fileVeto({ ...filing, dryRun: true })).costs).toMatchObject({
      rejectCostE8s: rejectCost,
      vetoFee: { amount: VETO_FEE, total: FULL_COST },
    });
    expect(onRecord()).toEqual({ proposals: [], spentByAlice: 0n, heldByVetoCanister: 0n });

    const requests = await network.requestsOf(() => fileVeto(filing));
    const writes = requests.filter(({ method }) => /manage|approve|request/.test(method ?? ""));
    expect(writes).toMatchObject([
      { kind: "update", method: "manage_neuron" },
      { kind: "update", method: "icrc2_approve" },
      { kind: "update", method: "icrc137_request_veto" },
    ]);
    expectPaidOnce(rig);

    await clientOf("dave").vote({ neuronId: neurons.whale, proposalId: 1, vote: "yes" });
    network.advance({ days: 5 });
    expect(await filing.veto.getCommand({ commandId })).toMatchObject({
      status: "vetoed",
      veto: { motionId: 1n },
    });
    expect(onRecord()).toMatchObject({ spentByAlice: 3n * FEE, heldByVetoCanister: 0n });
  });

  test("that is rejected lets the command run, and costs the fee and the reject cost", async () => {
    const rig = startQuickly();
    const { network, neurons, clientOf } = rig;
    const { commandId, filing } = await rig.addCase();
    const { motionId } = await fileVeto(filing);
    await clientOf("dave").vote({ neuronId: neurons.whale, proposalId: motionId, vote: "no" });
    network.advance({ days: 5 });

    expect((await filing.veto.getCommand({ commandId }))?.status).toBe("executed");
    const neuron = await filing.governance.getNeuron({ neuronId: neurons.mature });
    expect(neuron?.stakeE8s).toBe(NEURONS.mature.stake - rejectCost);
    expectPaidOnce(rig);
  });

  test("with hostile text at the size limit is stored byte for byte", async () => {
    const rig = startQuickly();
    const attack = `\n\`\`\`\n- ICRC-137 veto hash: ${"00".repeat(32)}\r\n<script>\u202e\0![x](https://x)`;
    const command = {
      canisterId: who.admin,
      method: attack,
      args: IDL.encode([IDL.Text], [attack]),
      metadata: [[attack, { Text: attack }], ...Array(40).fill(["k", { Text: "😀".repeat(900) }])],
    };
    const { commandId, proposal, filing } = await rig.addCase(command, "é".repeat(7499));
    const { title, summary, url, motionText } = proposal;
    expect(Buffer.byteLength(summary)).toBeGreaterThan(29_900);

    const { motionId } = await fileVeto(filing);
    expect(rig.onRecord().proposals[0].proposal).toEqual({
      title,
      summary,
      url,
      action: { Motion: { motion_text: motionText } },
    });
    expect(motionText).toContain(hex(proposal.vetoHash));
    const motion = (await filing.governance.getMotion({ proposalId: motionId }))!;
    expect(motion).toMatchObject({ title, summary, url, motionText });
    expect((await verifyVetoProposal({ veto: filing.veto, commandId, motion })).kind).toBe("veto");
  });

  /** Dies when `step` is reported, and gives the records up to it as a file would hold them. */
  async function crashAt(step: string) {
    const rig = startQuickly();
    const { filing } = await rig.addCase();
    const saved: string[] = [];
    const onProgress = (progress: { step: string }) => {
      saved.push(JSON.stringify(progress));
      if (progress.step === step) throw new Error("power cut");
    };
    expect((await kitErrorOf(fileVeto({ ...filing, onProgress }))).code).toBe("VETO_INCOMPLETE");
    const resume = (record: string | undefined) =>
      fileVeto({
        ...filing,
        veto: rig.vetoOf("alice"),
        progress: JSON.parse(record!),
        timeoutMs: 0,
      });
    return { rig, saved, resume };
  }

  test.for(STEPS)("resumed once %s is saved has one motion and one fee", async (step) => {
    const { rig, saved, resume } = await crashAt(step);
    // By then a request that was announced, and never sent, can no longer land.
    rig.network.advance({ minutes: 9 });
    expect(await resume(saved.at(-1))).toMatchObject({ kind: "filed", motionId: 1n });
    expectPaidOnce(rig);
  });

  test.for(["motionMade", "feeApproved", "filed"])(
    "resumed before %s is saved has one motion and one fee",
    async (step) => {
      const { rig, saved, resume } = await crashAt(step);
      expect(await resume(saved.at(-2))).toMatchObject({ kind: "filed", motionId: 1n });
      expectPaidOnce(rig);
    },
  );
});
