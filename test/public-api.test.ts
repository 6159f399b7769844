import { describe, expect, it } from "vitest";
import { collect, detectStandards, fromJson, isKitError, toJson } from "ic-governance-kit";
import * as governance from "ic-governance-kit/governance";
import { Orchestrator, UpgradeTarget } from "ic-governance-kit/icrc120";
import { BountyBoard, rebuildBountyHistory } from "ic-governance-kit/icrc127";
import * as icrc137 from "ic-governance-kit/icrc137";
import { BlockLog } from "ic-governance-kit/icrc3";
import { NftCollection, parseNftBlock } from "ic-governance-kit/icrc7";
import { parseLedgerBlock, TokenLedger } from "ic-governance-kit/ledger";
import { McpCanister } from "ic-governance-kit/mcp";
import * as testing from "ic-governance-kit/testing";
import { IMPATIENT, kitErrorOf } from "./support/errors.js";
import { allowIgnoredKeys } from "./support/warnings.js";

allowIgnoredKeys();

const replica = testing.LocalReplica.create();
const identity = testing.testIdentity(1);
const [me, other] = [identity, testing.testIdentity(2)].map((id) => id.getPrincipal().toText());
const agent = replica.createAgent({ identity, retryTimes: 0 });
const on = ({ canisterId }) => ({ agent, canisterId, transport: IMPATIENT });

describe("results and errors survive toJson and fromJson", () => {
  const token = testing.SimulatedLedger.create({ replica });
  token.mint({ to: me, amount: 10n ** 12n });
  const survives = (...values) => {
    for (const value of values) {
      expect(value).toBeDefined();
      expect(fromJson(toJson(value))).toStrictEqual(value);
    }
  };

  it("of governance and a veto", async () => {
    const council = testing.SimulatedNnsGovernance.create({ replica });
    const neuronId = council.addNeuron({
      controller: me,
      stakeE8s: 10n ** 11n,
      inNeuronsFund: true,
    });
    council.addNeuron({ controller: other, stakeE8s: 10n ** 13n });
    const vetoFee = { ledgerId: token.canisterId, amount: 10n ** 8n };
    const canister = testing.SimulatedVetoCanister.create({ replica, vetoFee });
    const upgrade = {
      orchestratorId: other,
      targetId: token.canisterId,
      moduleHash: "ab".repeat(32),
    };
    const commandId = canister.addCommand(icrc137.proposeUpgrade(upgrade));
    const nns = governance.NnsGovernance.create(on(council));
    const veto = icrc137.VetoCanister.create(on(canister));

    const proposal = await icrc137.buildVetoProposal({ veto, commandId, reason: "No source." });
    // A proposal that went through JSON is still good to file.
    const filing = { veto, governance: nns, neuronId, proposal: fromJson(toJson(proposal)) };
    replica.injectFault({ kind: "trap", method: "icrc137_request_veto" });
    const error = await kitErrorOf(icrc137.fileVeto(filing));
    const restored = fromJson(toJson(error));
    expect(
      isKitError(restored, "VETO_INCOMPLETE") && isKitError(restored.cause, "CANISTER_TRAPPED"),
    ).toBe(true);
    const receipt = await icrc137.fileVeto({ ...filing, progress: restored.details.progress });

    const [motion] = await collect(nns.proposals());
    const blocks = await collect(BlockLog.create(on(canister)).blocks());
    survives(
      proposal,
      error,
      receipt,
      motion,
      blocks.map(({ block }) => icrc137.parseVetoBlock(block)),
    );
    survives(governance.proposalStanding({ proposal: motion, now: replica.timeNs }));
    survives(await nns.getFullNeurons({ neuronIds: [neuronId, 42] }), await nns.getEconomics());
    survives(
      await veto.getMetadata(),
      await collect(icrc137.watchCommands({ veto }), { limit: 2 }),
    );
  });

  it("of an SNS", async () => {
    const council = testing.SimulatedSnsGovernance.create({ replica });
    const neuronId = council.addNeuron({ controller: me, stakeE8s: 10n ** 11n });
    council.addMotion({ neuronId, title: "A motion", summary: "", motionText: "Do it." });
    const sns = governance.SnsGovernance.create(on(council));
    survives(
      await sns.getNeuron({ neuronId }),
      await collect(sns.proposals()),
      await sns.getParameters(),
    );
  });

  it("of a ledger, its log and a bounty", async () => {
    const [ledger, log] = [TokenLedger.create(on(token)), BlockLog.create(on(token))];
    survives(
      await ledger.getMetadata(),
      await ledger.transfer({ to: other, amount: 1, memo: "01" }),
    );
    survives(await kitErrorOf(ledger.transfer({ to: other, amount: 10n ** 18n })));
    const blocks = await collect(log.blocks());
    survives(
      blocks,
      blocks.map(({ block }) => parseLedgerBlock(block)),
      await log.verify(),
    );
    survives(await detectStandards(on(token)));

    const canister = testing.SimulatedBountyBoard.create({ replica });
    const board = BountyBoard.create(on(canister));
    const challenge = {
      Array: [{ Floats: [NaN, -0] }, { Principal: me }, { Bytes: Uint8Array.of(1) }],
    };
    const deadline = replica.timeNs + 10n ** 15n;
    const created = await board.createBounty({
      token: token.canisterId,
      reward: 10n ** 6n,
      challenge,
      deadline,
    });
    const { bountyId } = created;
    survives(
      created,
      await board.submit({ bountyId, submission: challenge }),
      await board.getBounty({ bountyId }),
    );
    survives(
      await rebuildBountyHistory({ blocks: BlockLog.create(on(canister)).blocks(), bountyId }),
    );
  });

  it("of NFTs, an orchestrator and an MCP canister", async () => {
    const nfts = testing.SimulatedNftCollection.create({ replica });
    const collection = NftCollection.create(on(nfts));
    const transfers = [me, other].map((to) => ({
      tokenId: nfts.mint({ to }),
      to: token.canisterId,
    }));
    survives(
      await collection.transfer({ transfers }),
      await collection.getOwners({ tokenIds: [99] }),
    );
    survives(
      await collection.getMetadata(),
      nfts.blocks.map(({ block }) => parseNftBlock(block)),
    );

    const manager = testing.SimulatedOrchestrator.create({ replica, admins: [me] });
    const moduleHash = manager.addModule({ module: "0061736d01000000" });
    const targetId = manager.addTarget({ module: "0061736d0100000000" });
    const orchestrator = Orchestrator.create(on(manager));
    survives(await orchestrator.scheduleUpgrade({ targetId, moduleHash }));
    replica.advance({ seconds: 5 });
    survives(await collect(orchestrator.events()));
    survives(await UpgradeTarget.create(on({ canisterId: targetId })).getUpgradeStatus());

    const mcp = McpCanister.create(on(testing.SimulatedMcpCanister.create({ replica, owner: me })));
    survives(
      await mcp.createApiKey({ name: "bot" }),
      await collect(mcp.apiKeys()),
      mcp.getEndpoint(),
    );
  });
});

describe("a caller without types meets only KitError", () => {
  const subpaths = import.meta.glob(
    ["../src/index.ts", "../src/*/index.ts", "!**/testing/**", "!**/node/**"],
    { eager: true },
  );
  const exported = Object.values(subpaths).flatMap((subpath) => Object.entries(subpath));
  const config = on(replica.install());
  const callables = exported.flatMap(([name, value]) => {
    if (typeof value !== "function" || name === "KitError") return [];
    if (!value.create) return [[name, value]];
    const client = value.create(config);
    const methods = Object.getOwnPropertyNames(value.prototype).filter(
      (key) => key !== "constructor",
    );
    return [
      [`${name}.create`, value.create],
      ...methods.map((key) => [`${name}.${key}`, client[key].bind(client)]),
    ];
  });

  it("in every exported function and method", async () => {
    expect(callables.length).toBeGreaterThan(150);
    const escaped = [];
    for (const [name, callable] of callables) {
      for (const garbage of [undefined, null, 5, "text", [], { signal: 5 }]) {
        try {
          const result = await callable(garbage);
          if (result?.[Symbol.asyncIterator]) await collect(result, { limit: 1 });
        } catch (error) {
          if (!isKitError(error)) escaped.push(`${name}(${JSON.stringify(garbage)}): ${error}`);
        }
      }
    }
    expect(escaped).toEqual([]);
  });
});
