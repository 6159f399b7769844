import { describe, expect, it } from "vitest";
import { collect, detectStandards } from "ic-governance-kit";
import { Orchestrator } from "ic-governance-kit/icrc120";
import { VetoCanister } from "ic-governance-kit/icrc137";
import { BlockLog } from "ic-governance-kit/icrc3";
import { NftCollection, parseNftBlock } from "ic-governance-kit/icrc7";
import {
  LocalReplica,
  SimulatedLedger,
  SimulatedNftCollection,
  SimulatedOrchestrator,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";
import { allowIgnoredKeys } from "../support/warnings.js";

allowIgnoredKeys();

const replica = LocalReplica.create();
const identity = testIdentity(1);
const me = identity.getPrincipal().toText();
const other = testIdentity(2).getPrincipal().toText();
const agent = replica.createAgent({ identity, retryTimes: 0 });

describe("a client pointed at a canister that lacks its standard says just that", () => {
  const subpaths = import.meta.glob(["../../src/*/index.ts", "!**/testing/**"], { eager: true });
  const clients = Object.values(subpaths)
    .flatMap((exports) => Object.entries(exports))
    .filter(([, exported]) => exported?.prototype && exported.create);

  const host = replica.install();
  const { canisterId } = host;
  const token = SimulatedLedger.create({ replica });
  token.mint({ to: me, amount: 10n ** 12n });
  const hash = "ab".repeat(32);
  host.setModuleHash(new Uint8Array(32).fill(0xab));
  const motion = {
    proposalId: 1,
    title: "A motion",
    summary: "",
    motionText: "Do it.",
    vote: "yes",
  };
  const upgrade = { targetId: canisterId, moduleHash: hash };
  const request = { canisterId, method: "run" };
  const item = { spender: other, to: other, from: me };

  /** The standard that each client names, and parameters that are valid for all of its methods. */
  const CASES = {
    BlockLog: [/^ICRC-3$/, { id: 0 }],
    IcpBlockLog: [/ICP/, { id: 0 }],
    TokenLedger: [/^ICRC-[12]$/, { ...item, amount: 1 }],
    NftCollection: [
      /^ICRC-3?7$/,
      {
        tokenId: 1,
        tokenIds: [1, 2],
        owner: me,
        accounts: [me],
        transfers: [{ ...item, tokenId: 1 }],
        approvals: [{ ...item, tokenId: 1 }],
        revocations: [{ ...item, tokenId: 1 }],
      },
      {
        approveCollection: { approvals: [item] },
        revokeCollectionApprovals: { revocations: [item] },
      },
    ],
    Orchestrator: [
      /^ICRC-120$/,
      { ...upgrade, snapshotId: "01", settings: { computeAllocation: 1 } },
      { scheduleUpgrades: { upgrades: [upgrade] } },
    ],
    BountyBoard: [
      /^ICRC-127$/,
      {
        bountyId: 1,
        token: token.canisterId,
        reward: 100_000,
        challenge: { Text: "why" },
        submission: { Text: "because" },
        deadline: new Date(Date.now() + 86_400_000),
      },
    ],
    VetoCanister: [
      /^ICRC-(137|10)$/,
      {
        ...request,
        requests: [request],
        commandId: 1,
        commandIds: [1],
        motionId: 1,
        governanceCanisterId: canisterId,
      },
    ],
    NnsGovernance: [
      /NNS/,
      {
        ...motion,
        neuronId: 1,
        neuronIds: [1],
        visibility: "public",
        hotkey: other,
      },
      { follow: { neuronId: 1, topic: 4, followees: [2] } },
    ],
    SnsGovernance: [/SNS/, { ...motion, neuronId: hash }],
    McpCanister: [
      /MCP/,
      {
        name: "bot",
        id: hash,
        owner: me,
        token: token.canisterId,
        price: 1,
        calls: 1,
        amount: 100_000,
        to: me,
      },
    ],
    UpgradeTarget: [/^ICRC-120$/, { moduleHash: hash, timeoutMs: 2000, pollIntervalMs: 1 }],
  };

  // These ask the canister itself nothing.
  const EXEMPT = [
    "constructor",
    "getEndpoint",
    "getTreasuryBalance",
    "getModuleHash",
    "planBounty",
  ];

  it("has a case for every client", () => {
    expect(clients.map(([name]) => name).sort()).toEqual(Object.keys(CASES).sort());
  });

  describe.each(clients)("%s", (name, Client) => {
    const methods = Object.getOwnPropertyNames(Client.prototype).filter(
      (key) =>
        !EXEMPT.includes(key) && Object.getOwnPropertyDescriptor(Client.prototype, key).value,
    );

    it.each(methods)("%s", async (method) => {
      const [standard, parameters, byMethod] = CASES[name];
      const client = Client.create({ agent, canisterId, transport: IMPATIENT });
      const error = await kitErrorOf(async () => {
        const call = client[method](byMethod?.[method] ?? parameters);
        const result = await (call.next?.() ?? call);
        // A batch may say it of each item.
        if (result?.[0]?.error) throw result[0].error;
      });
      expect(error.code, error.message).toBe("STANDARD_NOT_SUPPORTED");
      expect(error.details.standard).toMatch(standard);
      expect(error.canisterId).toBe(canisterId);
      expect(token.balanceOf({ account: me })).toBe(10n ** 12n);
    });
  });
});

it("serves several clients from one canister", async () => {
  const { canisterId } = replica.install();
  SimulatedOrchestrator.create({ replica, canisterId });
  const commandId = SimulatedVetoCanister.create({ replica, canisterId, admins: [me] }).addCommand({
    canisterId,
    method: "run",
  });
  const tokenId = SimulatedNftCollection.create({ replica, canisterId }).mint({ to: me });
  const config = { agent, canisterId };

  const [transfers, command, events, standards] = await Promise.all([
    NftCollection.create(config).transfer({ transfers: [{ tokenId, to: other }] }),
    VetoCanister.create(config).getCommand({ commandId }),
    collect(Orchestrator.create(config).events()),
    detectStandards(config),
  ]);
  const { block } = await BlockLog.create(config).getBlock({ id: transfers[0].value.blockIndex });
  expect(parseNftBlock(block)).toMatchObject({ kind: "transfer", tokenId, to: { owner: other } });
  expect([command.id, events]).toEqual([commandId, []]);
  expect(standards.map(({ name, source }) => `${name} ${source}`)).toEqual([
    ...[3, 7, 10, 37].map((number) => `ICRC-${number} declared`),
    "ICRC-120 probed",
    "ICRC-137 probed",
  ]);
});
