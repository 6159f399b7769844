import { describe, expect, it } from "vitest";
import { NnsGovernance, SnsGovernance } from "ic-governance-kit/governance";
import { Orchestrator } from "ic-governance-kit/icrc120";
import { BountyBoard } from "ic-governance-kit/icrc127";
import { buildVetoProposal, fileVeto, VetoCanister } from "ic-governance-kit/icrc137";
import { NftCollection } from "ic-governance-kit/icrc7";
import { TokenLedger } from "ic-governance-kit/ledger";
import { McpCanister } from "ic-governance-kit/mcp";
import * as testing from "ic-governance-kit/testing";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";

const [alice, bob] = [testing.testIdentity(1), testing.testIdentity(2)];
const [ALICE, BOB, to] = [1, 2, 3].map((n) => testing.testIdentity(n).getPrincipal().toText());
const replica = testing.LocalReplica.create();
let afterRequest;
const agent = replica.createAgent({
  fetch: (url, init) => replica.fetch(url, init).finally(() => afterRequest?.()),
  verifyQuerySignatures: false,
});
const clientOf = (Client, { canisterId }) =>
  Client.create({ agent, canisterId, transport: IMPATIENT });

// Bob could afford every payment, so only the SDK stands in its way.
const book = testing.SimulatedLedger.create({ replica });
for (const owner of [ALICE, BOB]) book.mint({ to: owner, amount: 10n ** 12n });
const token = book.canisterId;
const nfts = testing.SimulatedNftCollection.create({ replica, limits: { maxUpdateBatchSize: 1 } });
const ledger = clientOf(TokenLedger, book);
const collection = clientOf(NftCollection, nfts);
const board = clientOf(BountyBoard, testing.SimulatedBountyBoard.create({ replica }));
const mcp = clientOf(McpCanister, testing.SimulatedMcpCanister.create({ replica, owner: BOB }));
const orchestrator = clientOf(Orchestrator, replica.install());
const fee = { ledgerId: token, amount: 1000n };
const timelock = testing.SimulatedVetoCanister.create({
  replica,
  admins: [ALICE, BOB],
  // More than the allowance that an interrupted stop leaves behind.
  vetoFee: { ...fee, amount: 2000n },
  stopDeposit: fee,
});
const veto = clientOf(VetoCanister, timelock);
const pause = { canisterId: token, method: "pause" };
const maxDeposit = fee;
const stop = () => veto.requestEmergencyStop({ canisterId: token, maxDeposit });
const upgrade = { targetId: token, moduleHash: "ab".repeat(32) };
const deadline = new Date(Date.now() + 86_400_000);
const createBounty = () =>
  board.createBounty({ token, reward: 50_000n, challenge: { Nat: 1n }, deadline });
const vote = { proposalId: 1n, vote: "yes" };

async function expectStopped(job) {
  const outcome = await job.catch((error) => [{ error }]);
  expect(outcome.at(-1).error).toMatchObject({
    code: "IDENTITY_CHANGED",
    details: { expected: ALICE, actual: BOB },
  });
}

describe("Bob signs nothing that Alice began", () => {
  it.each(
    Object.entries({
      transfer: () => ledger.transfer({ to, amount: 1n }),
      transferFrom: () => ledger.transferFrom({ from: to, to, amount: 1n }),
      approve: () => ledger.approve({ spender: to, amount: 1n }),
      ensureAllowance: () => ledger.ensureAllowance({ spender: to, amount: 1n }),
      "vote on the NNS": () => clientOf(NnsGovernance, book).vote({ neuronId: 1n, ...vote }),
      "vote on an SNS": () =>
        clientOf(SnsGovernance, book).vote({ neuronId: "00".repeat(32), ...vote }),
      createBounty,
      submit: () => board.submit({ bountyId: 0n, submission: { Nat: 1n } }),
      "transfer of an NFT": () => collection.transfer({ transfers: [{ tokenId: 1n, to }] }),
      revokeCollectionApprovals: () =>
        collection.revokeCollectionApprovals({ revocations: [{ spender: to }] }),
      fundCalls: () => mcp.fundCalls({ token, price: 1n, calls: 1n }),
      createApiKey: () => mcp.createApiKey({ name: "bot" }),
      withdraw: () => mcp.withdraw({ token, to, amount: 1n }),
      requestCommand: () => veto.requestCommand(pause),
      requestCommands: () => veto.requestCommands({ requests: [pause] }),
      cancelCommand: () => veto.cancelCommand({ commandId: 1n }),
      requestVeto: () =>
        veto.requestVeto({ commandId: 1n, motionId: 1n, governanceCanisterId: token }),
      requestEmergencyStop: stop,
      scheduleUpgrade: () => orchestrator.scheduleUpgrade(upgrade),
      scheduleUpgrades: () => orchestrator.scheduleUpgrades({ upgrades: [upgrade] }),
      stopCanister: () => orchestrator.stopCanister({ targetId: token }),
    }),
  )("in %s", async (_, begin) => {
    afterRequest = undefined;
    agent.replaceIdentity(alice);
    const job = begin();
    agent.replaceIdentity(bob);
    await expectStopped(job);
  });

  const twoNfts = () => [1, 2].map(() => ({ tokenId: nfts.mint({ to: ALICE }), to }));

  it.each([
    ["icrc2_approve", createBounty],
    ["icrc2_approve", stop],
    ["icrc7_transfer", () => collection.transfer({ transfers: twoNfts() })],
  ])("in the step after %s", async (step, begin) => {
    agent.replaceIdentity(alice);
    afterRequest = () => replica.calls.at(-1)?.method === step && agent.replaceIdentity(bob);
    await expectStopped(begin());
    expect(replica.calls.at(-1)).toMatchObject({ method: step, caller: ALICE });
  });
});

describe("fileVeto stops at a change of identity, and Alice can resume it", () => {
  const nns = testing.SimulatedNnsGovernance.create({ replica });
  // As a hotkey, Bob could make the motion.
  const neuronId = nns.addNeuron({ controller: ALICE, hotkeys: [BOB], stakeE8s: 10n ** 12n });
  nns.addNeuron({ controller: to, stakeE8s: 10n ** 14n });
  const councilAgent = replica.createAgent({ verifyQuerySignatures: false });

  it.each([
    ["checked", "the shared", agent],
    ["makingMotion", "the shared", agent],
    ["makingMotion", "the council's own", councilAgent],
    ["approvingFee", "the shared", agent],
    ["requestingVeto", "the shared", agent],
  ])("at %s, in %s agent", async (step, _, ofCouncil) => {
    afterRequest = undefined;
    for (const one of [agent, councilAgent]) one.replaceIdentity(alice);
    const commandId = timelock.addCommand(pause);
    const proposal = await buildVetoProposal({ veto, commandId, reason: "No source." });
    const governance = NnsGovernance.create({ agent: ofCouncil });
    const filing = { veto, governance, neuronId, proposal, timeoutMs: 0 };
    const before = replica.calls.length;
    const onProgress = (progress) =>
      void (progress.step === step && ofCouncil.replaceIdentity(bob));
    const error = await kitErrorOf(fileVeto({ ...filing, onProgress }));
    expect((error.code === "VETO_INCOMPLETE" ? error.cause : error).code).toBe("IDENTITY_CHANGED");
    ofCouncil.replaceIdentity(alice);
    await fileVeto({ ...filing, progress: error.details.progress });
    const updates = replica.calls
      .slice(before)
      .filter(({ method }) => /manage|approve|request_veto/.test(method));
    expect(updates.map(({ caller }) => caller)).toEqual([ALICE, ALICE, ALICE]);
  });
});
