import { collect, resolveNetwork } from "ic-governance-kit";
import { NnsGovernance, SnsGovernance } from "ic-governance-kit/governance";
import { Orchestrator } from "ic-governance-kit/icrc120";
import { BountyBoard } from "ic-governance-kit/icrc127";
import {
  fileVeto,
  planTimeline,
  proposeUpgrade,
  reviewCommand,
  VetoCanister,
} from "ic-governance-kit/icrc137";
import { BlockLog } from "ic-governance-kit/icrc3";
import { NftCollection } from "ic-governance-kit/icrc7";
import { formatAccount, TokenLedger } from "ic-governance-kit/ledger";
import { McpCanister } from "ic-governance-kit/mcp";
import { readProject } from "ic-governance-kit/node";
import { describe, expect, it } from "vitest";
import { createWorld, principalOf, subaccount } from "../ledger/support.js";
import { declaredOptions } from "../support/declared-options.js";
import { kitErrorOf } from "../support/errors.js";

const { replica, configOf, newLedger } = createWorld();
const [me, to] = [principalOf(1), principalOf(2)];
// No canister has this id, so a call that gets past the checks ends in CANISTER_NOT_FOUND.
const config = configOf("aaaaa-aa", 1);
const [ledger, nfts, nns, sns, veto, orchestrator, log, board, mcp] = [
  TokenLedger,
  NftCollection,
  NnsGovernance,
  SnsGovernance,
  VetoCanister,
  Orchestrator,
  BlockLog,
  BountyBoard,
  McpCanister,
].map((Client) => Client.create(config));
const SUB = subaccount(7);
const savings = { owner: to, subaccount: SUB };
const pay = { to, amount: 5n };
const item = { tokenId: 1n, to };
const upgrade = { targetId: to, moduleHash: SUB };
const request = { canisterId: to, method: "go" };

/** Runs a function, a promise or a list as far as its first result. */
async function start(call) {
  const result = await call();
  return result?.next ? result.next() : result;
}

it("refuses another spelling of every optional parameter that is declared", async () => {
  // Objects that the SDK or a library made, which nobody spells.
  const MADE = [
    "agent",
    "readAgent",
    "command",
    "proposals",
    "progress",
    "files",
    "neuron",
    "economics",
  ];
  const options = declaredOptions().filter(
    ({ entry, path }) =>
      (path.length === 1 || !MADE.includes(path[0])) &&
      entry[0] !== "proposalStanding" &&
      // These set the pace, and never the result.
      !["pageSize", "pollIntervalMs"].includes(path[0]) &&
      // Each is one of two that are needed, so a misspelling fails.
      !["loadIdentity path", "loadIdentity pem", "verifyVetoProposal motion"].includes(
        `${entry[0]} ${path[0]}`,
      ),
  );
  expect(options.length).toBeGreaterThan(400);
  const needed = {
    ...config,
    ...upgrade,
    orchestratorId: to,
    veto,
    governance: nns,
    network: "ic",
  };
  const missed = [];
  const sent = replica.calls.length;
  for (const { subpath, entry, position, path } of options) {
    const specifier = `../../src/${subpath || "."}/index.ts`;
    const exported = (await import(specifier))[entry[0]];
    const owner = entry[1] && (entry[1] in exported ? exported : exported.create(config));
    const name = path.at(-1);
    const key = name.replace(/[A-Z]/g, "_$&").toUpperCase();
    const nested = path
      .slice(0, -1)
      .reduceRight((inner, step) => (step === 0 ? [inner] : { [step]: inner }), { [key]: "x" });
    const others = entry[1] && entry[1] !== "create" ? upgrade : needed;
    const args = [
      ...Array(position).fill(log.blocks()),
      { ...others, [name]: undefined, ...nested },
    ];
    const call = () => (owner ? owner[entry[1]](...args) : exported(...args));
    const error = await start(call).catch((thrown) => thrown);
    const isRefused =
      error?.code === "INVALID_ARGUMENT" &&
      error.message.includes(`"${key}"`) &&
      error.message.includes(`"${name}"`);
    if (!isRefused) missed.push(`${entry.join(".")} ${path.join(".")}: ${error?.message}`);
  }
  expect(missed).toEqual([]);
  expect(replica.calls).toHaveLength(sent);
});

it.each([
  ["created_at_time", "createdAt", () => ledger.transfer({ ...pay, created_at_time: [1n] })],
  ["createdAtNs", "createdAt", () => ledger.transfer({ ...pay, id: 1, createdAtNs: 1n })],
  [
    "from_subaccount",
    "fromSubaccount",
    () => ledger.transfer({ ...pay, to: savings, from_subaccount: SUB }),
  ],
  [
    "from-subaccount",
    "fromSubaccount",
    () => ledger.transfer({ ...pay, "from-subaccount": [SUB] }),
  ],
  ["from", "fromSubaccount", () => ledger.transfer({ ...pay, from: savings })],
  [
    "from",
    "fromSubaccount",
    () => ledger.transfer({ ...pay, to: savings, from: { ...savings, owner: me } }),
  ],
  [
    "from",
    "fromSubaccount",
    () => ledger.transfer({ ...pay, from: { owner: me, subaccount: [SUB] } }),
  ],
  ["toSubaccount", "to.subaccount", () => ledger.transfer({ ...pay, toSubaccount: SUB })],
  ["feeE8s", "fee", () => ledger.transfer({ ...pay, feeE8s: 1n })],
  ["owner", "account", () => ledger.getBalance({ owner: to })],
  ["subaccount", "account.subaccount", () => ledger.getBalance({ account: to, subaccount: SUB })],
  ["expiresAtNs", "expiresAt", () => ledger.approve({ spender: to, amount: 1n, expiresAtNs: 1n })],
  [
    "account",
    "fromSubaccount",
    () => ledger.ensureAllowance({ spender: to, amount: 1n, account: { ...savings, owner: me } }),
  ],
  ["depositSubaccount", "subaccount", () => formatAccount({ owner: to, depositSubaccount: SUB })],
  ["subaccount", "owner.subaccount", () => nfts.tokens(savings)],
  [
    "created_at_time",
    "transfers[].createdAt",
    () => nfts.transfer({ transfers: [item], created_at_time: 1n }),
  ],
  ["includeStatus", "statuses", () => nns.proposals({ includeStatus: [1] })],
  ["status", "statuses", () => sns.proposals({ status: "open" })],
  ["topic", "topics", () => nns.watchProposals({ topic: "governance" })],
  ["includeRewardStatus", "statuses", () => nns.proposals({ includeRewardStatus: [1] })],
  ["exclude_type", "topics", () => sns.proposals({ exclude_type: [1n] })],
  ["isClaimed", "claimed", () => board.bounties({ isClaimed: false })],
  ["Restart", "restart", () => orchestrator.scheduleUpgrade({ ...upgrade, Restart: false })],
  ["dry_run", "dryRun", () => fileVeto({ dry_run: true })],
  ["of_principal", "principal", () => sns.neurons({ of_principal: [to] })],
  [
    "governanceCanisterId",
    "canisterId",
    () => NnsGovernance.create({ agent: config.agent, governanceCanisterId: to }),
  ],
  ["length", "end", () => log.blocks({ start: 0n, length: 5n })],
  ["checkpoint", "cursor", () => log.watch({ checkpoint: {} })],
  ["arg", "args", () => orchestrator.scheduleUpgrade({ ...upgrade, arg: SUB })],
  [
    "snapshot",
    "upgrades[].snapshot",
    () => orchestrator.scheduleUpgrades({ upgrades: [upgrade], snapshot: true }),
  ],
  ["canister", "targetId", () => orchestrator.events({ canister: to })],
  ["owner", "account", () => board.submit({ bountyId: 1n, submission: { Nat: 1n }, owner: to })],
  ["subaccount", "to.subaccount", () => mcp.withdraw({ ...pay, token: to, subaccount: SUB })],
  ["method_args", "args", () => veto.requestCommand({ ...request, method_args: [SUB] })],
  [
    "scheduledAt",
    "scheduledAtNs",
    () => veto.requestCommand({ ...request, scheduledAt: new Date() }),
  ],
  [
    "scheduledAtNs",
    "scheduledAt",
    () => proposeUpgrade({ ...upgrade, orchestratorId: to, scheduledAtNs: 1n }),
  ],
  [
    "requestedAtNs",
    "requestedAt",
    () => planTimeline({ announcedAt: new Date(), requestedAtNs: 1n }),
  ],
  [
    "method_args",
    "args",
    () => reviewCommand({ command: { ...request, method_args: SUB }, policy: {} }),
  ],
  [
    "minWindowNs",
    "policy.minWindowNs",
    () => reviewCommand({ command: request, policy: {}, minWindowNs: 0n }),
  ],
  ["environment", "network", () => resolveNetwork({ environment: "local" })],
  ["name", "network", () => resolveNetwork({ name: "local", env: { DFX_NETWORK: "ic" } })],
  ["host", "networks.ic.host", () => resolveNetwork({ network: "ic", host: "http://127.0.0.1:1" })],
  ["rootKey", "networks.local.rootKey", () => resolveNetwork({ network: "local", rootKey: SUB })],
])("refuses %s for %s", async (key, name, call) => {
  const sent = replica.calls.length;
  const { code, message } = await kitErrorOf(start(call));
  expect(code).toBe("INVALID_ARGUMENT");
  expect(message).toContain(`has "${key}", which would be ignored. Name it "${name}".`);
  expect(replica.calls).toHaveLength(sent);
});

it.each(["token_id", "tokenIds"])("does not approve a whole collection for %s", async (key) => {
  const error = await kitErrorOf(
    nfts.approveCollection({ approvals: [{ spender: to, [key]: 1n }] }),
  );
  expect(error.details).toEqual({ argument: `approvals[0].${key}` });
});

it.each([
  ["from", () => ledger.transfer({ ...pay, from: principalOf(3) })],
  ["from", () => ledger.approve({ spender: to, amount: 1n, from: principalOf(3) })],
  ["from", () => nfts.approveCollection({ approvals: [{ spender: to, from: principalOf(3) }] })],
  ["account", () => ledger.planAllowance({ spender: to, amount: 1n, account: principalOf(3) })],
  ["account", () => ledger.ensureAllowance({ spender: to, amount: 1n, account: principalOf(3) })],
  ["fromSubaccount", () => board.planBounty({ token: to, reward: 1n, fromSubaccount: SUB })],
  ["fromSubaccount", () => board.createBounty({ token: to, reward: 1n, fromSubaccount: SUB })],
  ["from", () => board.createBounty({ token: to, reward: 1n, from: savings })],
  [
    "from_subaccount",
    () => mcp.fundCalls({ token: to, price: 1n, calls: 1n, from_subaccount: [SUB] }),
  ],
  ["fromSubaccount", () => mcp.withdraw({ ...pay, token: to, fromSubaccount: SUB })],
  ["fromSubaccount", () => veto.requestEmergencyStop({ canisterId: to, fromSubaccount: SUB })],
  ["fromSubaccount", () => fileVeto({ fromSubaccount: SUB })],
])("refuses %s for an account that the call cannot pay from (%#)", async (key, call) => {
  const sent = replica.calls.length;
  const { code, message } = await kitErrorOf(call);
  expect(code).toBe("INVALID_ARGUMENT");
  expect(message).toContain(`has "${key}", which would be ignored.`);
  expect(replica.calls).toHaveLength(sent);
});

describe("a key that loses nothing is harmless", () => {
  it("in a read of the caller's own account", async () => {
    const { ledger } = newLedger(1_000_000n);
    expect(await ledger.getBalance({ owner: me })).toBe(1_000_000n);
    await ledger.approve({ from: me, spender: to, amount: 7n });
    expect((await ledger.getAllowance({ owner: me, spender: to })).amount).toBe(7n);
    for (const parameters of [
      { owner: to, spender: to },
      { ...savings, owner: me, spender: to },
    ]) {
      expect((await kitErrorOf(ledger.getAllowance(parameters))).code).toBe("INVALID_ARGUMENT");
    }
  });

  it("in a submission for the caller", async () => {
    const outcomeOf = (more) =>
      board.submit({ bountyId: 999n, submission: { Nat: 1n }, ...more }).catch(({ code }) => code);
    expect(await outcomeOf({ owner: me })).toEqual(await outcomeOf({}));
    expect(await outcomeOf({ owner: to })).toBe("INVALID_ARGUMENT");
  });

  it("in a filing", async () => {
    const { message } = await kitErrorOf(fileVeto({ dry_run: false, resume: true }));
    expect(message).toBe((await kitErrorOf(fileVeto({}))).message);
  });

  it("in what says where a project is, or which network", async () => {
    const read = (parameters) => readProject(parameters).catch(({ message }) => message);
    expect(await read({ cwd: process.cwd() })).toEqual(await read({}));
    const env = { DFX_NETWORK: "local" };
    expect(resolveNetwork({ environment: "local", env })).toEqual(resolveNetwork({ env }));
  });

  it.each([
    { note: "rent", signals: 2, fees: 3, from: "Alice" },
    { created_at_time: [], from_subaccount: undefined, createdAtNs: null },
    { from_subaccount: subaccount(0), from: { owner: me } },
    { createdAtNs: 1n, createdAt: replica.timeNs },
    { from: savings, to: savings },
    { ...savings, to: formatAccount(savings) },
    { createdAtNs: 1n, validationTimeoutNs: 1n },
    { from: to },
    // A payment that was received is passed on.
    { loggedAtNs: 1n, from: { owner: principalOf(3) } },
  ])("in a payment: %o", async (extra) => {
    const { ledger, spent } = newLedger();
    await ledger.transfer({ ...pay, ...extra });
    expect(spent()).toBe(10_005n);
  });

  it("in a veto proposal that is spread into a review", () => {
    const command = { ...request, vetoCanisterId: me };
    expect(reviewCommand({ command, vetoCanisterId: me, policy: {} })).toEqual(
      reviewCommand({ command, policy: {} }),
    );
  });

  it("in a network that is spread into a call", () => {
    const network = resolveNetwork({ network: "local" });
    expect(resolveNetwork({ ...network, network: network.name })).toEqual(network);
    expect(resolveNetwork({ name: "my-app", env: { DFX_NETWORK: "local" } })).toEqual(network);
    const { canisterId } = NnsGovernance.create({ ...network, agent: config.agent });
    expect(canisterId).toBe("rrkah-fqaaa-aaaaa-aaaaq-cai");
  });

  it.each([
    ["a scheduled upgrade", () => collect(orchestrator.events({ ...config, kind: "scheduled" }))],
    ["a limit", () => collect(nns.proposals({ limit: 10 }), { limit: 10 })],
    ["a page size", () => collect(board.bounties({ take: 10, page_size: 5 }))],
    ["a default filter", () => collect(sns.proposals({ motions_only: false }))],
    ["a default order", () => collect(log.blocks({ reverse: false, startIndex: 0n }))],
    [
      "an upgrade's defaults",
      () => orchestrator.scheduleUpgrade({ ...upgrade, installMode: "upgrade", Restart: true }),
    ],
    [
      "a default beside the upgrades",
      () => orchestrator.scheduleUpgrades({ upgrades: [upgrade], snapshot: false }),
    ],
    [
      "a default subaccount beside the items",
      () => nfts.transfer({ fromSubaccount: subaccount(0), transfers: [item] }),
    ],
    ["a unit alone", () => collect(sns.proposals({ seconds: 1, _: ["list"] }))],
    ["a wait's timeout", () => orchestrator.scheduleUpgrade({ ...upgrade, timeoutMs: 1 })],
    ["a tip", () => collect(log.blocks({ length: 1n, tipHash: SUB, from: me }))],
    [
      "a memo that each item has",
      () => nfts.transfer({ memo: SUB, transfers: [{ ...item, memo: SUB }] }),
    ],
  ])("in %s", async (_, call) => {
    expect((await kitErrorOf(call)).code).toBe("CANISTER_NOT_FOUND");
  });
});
