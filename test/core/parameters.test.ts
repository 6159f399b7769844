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
import { formatAccount, parseLedgerBlock, TokenLedger } from "ic-governance-kit/ledger";
import { McpCanister } from "ic-governance-kit/mcp";
import { readProject } from "ic-governance-kit/node";
import { makeProposal, verifyProposal } from "ic-governance-kit/proposals";
import { disburseNeuron, stakeNeuron } from "ic-governance-kit/staking";
import { describe, expect, it } from "vitest";
import { readPage } from "../../scripts/pages.mjs";
import { publicCalls } from "../../scripts/public-calls.mjs";
import { paste } from "../docs/paste.js";
import { createWorld, principalOf, subaccount } from "../ledger/support.js";
import { kitErrorOf } from "../support/errors.js";
import { allowIgnoredKeys, takeWarnings } from "../support/warnings.js";

allowIgnoredKeys();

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

it("warns in every public call of a key that it does not use, in that call's name", async () => {
  expect(publicCalls.length).toBeGreaterThan(180);
  const missed = [];
  for (const [index, { subpath, owner, name, position, takes }] of publicCalls.entries()) {
    const specifier = `../../src/${subpath === "index" ? "." : subpath}/index.ts`;
    const module = await import(specifier);
    const holder = !owner
      ? module
      : name === "create"
        ? module[owner]
        : module[owner].create(config);
    // Each call fails after its check, since it lacks what it needs or its signal is aborted.
    const given = {
      [`zzz${index}`]: 1,
      ...(takes.includes("signal") && { signal: AbortSignal.abort() }),
      ...(name === "loadIdentity" && { pem: "" }),
      ...(name === "getIcpBalance" && { ledger }),
    };
    await start(() => holder[name](...Array(position).fill(log.blocks()), given)).catch(() => {});
    const label = { create: `${owner}.create`, readDfxProject: "readProject" }[name] ?? name;
    const warnings = takeWarnings();
    const isTold =
      warnings.length === 1 && warnings[0].startsWith(`${label} ignores "zzz${index}".`);
    if (!isTold) missed.push(`${owner}.${name}: ${warnings}`);
  }
  expect(missed).toEqual([]);
});

describe("a payment that was right in the first release", () => {
  function newWarnedLedger() {
    const { simulated, token, spent } = newLedger();
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    const ledger = TokenLedger.create({ ...configOf(token, 1), onWarning });
    return { simulated, token, spent, ledger, warnings };
  }

  it("forwards a deposit from a subaccount, and repeats a receipt's payment, with no warning", async () => {
    const { simulated, token, ledger, warnings } = newWarnedLedger();
    simulated.mint({ to: savings, amount: 50_000n });
    const sender = TokenLedger.create(configOf(token, 2));
    const { blockIndex } = await sender.transfer({ to: me, amount: 700n, fromSubaccount: SUB });
    const { block } = await BlockLog.create(configOf(token, 1)).getBlock({ id: blockIndex });
    const deposit = parseLedgerBlock(block);
    expect(deposit).toMatchObject({ from: savings, createdAtNs: expect.any(BigInt) });

    const vault = principalOf(3);
    const receipt = await ledger.transfer({ ...deposit, to: vault });
    await ledger.transfer({ ...receipt, to: vault, amount: 30n });
    expect(simulated.balanceOf({ account: vault })).toBe(730n);
    expect(warnings).toEqual([]);
  });

  it("does not read or print the values that it ignores", async () => {
    const { ledger, spent, warnings } = newWarnedLedger();
    await ledger.transfer({
      ...pay,
      items: [Object.create(null), Symbol()],
      meta: { toString: 1 },
      expiresAtNs: 1n,
      get customer() {
        throw new Error("Not loaded");
      },
    });
    expect([spent(), warnings.length]).toEqual([10_005n, 4]);
  });

  it("takes a plan, an allowance and a verification as they were given", async () => {
    const { ledger, token, warnings } = newWarnedLedger();
    const goal = { spender: to, amount: 9n };
    await ledger.ensureAllowance({ ...(await ledger.planAllowance(goal)), ...goal });
    const log = BlockLog.create({
      ...configOf(token, 1),
      onWarning: (text) => warnings.push(text),
    });
    expect((await log.verify({ ...(await log.verify()) })).checkedBlocks).toBe(0);
    expect(warnings).toEqual([]);
    await ledger.approve({
      ...(await ledger.getAllowance({ spender: to })),
      spender: to,
      amount: 0n,
    });
    expect((await ledger.getAllowance({ spender: to })).amount).toBe(0n);
  });

  it("pays each row of a database, and warns once of each other column", async () => {
    const { ledger, spent, warnings } = newWarnedLedger();
    for (const id of [7, 8]) {
      await ledger.transfer({ id, ...pay, created_at: "2026-01-05T10:00:00Z", note: undefined });
    }
    expect(spent()).toBe(20_010n);
    expect(warnings).toEqual([
      expect.stringContaining('transfer ignores "id". It takes to, '),
      'transfer ignores "created_at". Did you mean "createdAt"?',
    ]);
    expect(takeWarnings()).toEqual([]);
  });

  it.each([
    [{ feeE8s: 10_000n }, "fee"],
    [{ createdAtNs: 1n }, "createdAt"],
    [{ craetedAt: 1n }, "createdAt"],
    [{ from: savings }, "fromSubaccount"],
    [{ from_subaccount: [] }, "fromSubaccount"],
    [{ to: { owner: to, subacount: SUB } }, "subaccount"],
    [{ blockIndex: 1n, duplicate: false, createdAtNs: 1n, mmemo: SUB }, "memo"],
  ])("is made with %o, and suggests %s", async (extra, nearest) => {
    const { ledger, spent, warnings } = newWarnedLedger();
    await ledger.transfer({ ...pay, ...extra });
    expect(spent()).toBe(10_005n);
    expect(warnings).toEqual([expect.stringContaining(`Did you mean "${nearest}"?`)]);
  });
});

describe("a warning", () => {
  const action = { kind: "installCode", canisterId: to, module: SUB };
  it.each([
    ["stakeNeuron", { memo: 1n }, 'stakeNeuron ignores "memo".'],
    [
      "verifyProposal",
      { argsHash: SUB },
      'verifyProposal ignores "argsHash". Did you mean "args"?',
    ],
    [
      "makeProposal",
      { action: { ...action, wasmMemoryPersistence: "keep" } },
      'makeProposal ignores "wasmMemoryPersistence" in "action".',
    ],
    ["makeProposal", { action, module: SUB }, 'ignores "module". Did you mean "action.module"?'],
    ["makeProposal", { "a\u001b[2J\u202e": 1 }, 'ignores "a\\u001b[2J\\u{202e}".'],
  ])("of %s goes to the client that it is given (%#)", async (name, more, expected) => {
    const warnings = [];
    const governance = NnsGovernance.create({
      ...config,
      onWarning: (text) => warnings.push(text),
    });
    await kitErrorOf({ makeProposal, stakeNeuron, verifyProposal }[name]({ governance, ...more }));
    expect(warnings).toEqual([expect.stringContaining(expected)]);
  });

  it("stops every call before it sends anything, if onWarning throws", async () => {
    const onWarning = (message) => {
      throw new Error(message);
    };
    const strict = TokenLedger.create({ ...config, onWarning });
    const sent = replica.calls.length;
    for (let i = 0; i < 2; i++)
      await expect(strict.transfer({ ...pay, id: 1 })).rejects.toThrow("ignores");
    expect(replica.calls).toHaveLength(sent);
  });

  it("is as the manual shows it", async () => {
    const { samples, blocks } = readPage("docs/parameters.md");
    expect(`${await paste(samples[0].pasted)}\n`).toBe(blocks[1].code);
  });
});

it.each([
  ["created_at_time", "createdAt", () => ledger.transfer({ ...pay, created_at_time: [1n] })],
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
  ["toSubaccount", "to.subaccount", () => ledger.transfer({ ...pay, toSubaccount: SUB })],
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
  ["includeRewardStatus", "statuses", () => nns.proposals({ includeRewardStatus: [1] })],
  ["exclude_type", "topics", () => sns.proposals({ exclude_type: [1n] })],
  ["amount", "amountE8s", () => disburseNeuron({ governance: nns, neuronId: 1n, amount: 1n })],
  ["recipient", "to", () => disburseNeuron({ governance: nns, neuronId: 1n, recipient: to })],
  [
    "network_name",
    "network",
    () =>
      resolveNetwork({
        network_name: "staging",
        env: { DFX_NETWORK: "ic" },
        files: { "dfx.json": { networks: { staging: { providers: ["http://127.0.0.1:1"] } } } },
      }),
  ],
  ["dry_run", "dryRun", () => fileVeto({ dry_run: true })],
  ["of_principal", "principal", () => sns.neurons({ of_principal: [to] })],
  [
    "governanceCanisterId",
    "canisterId",
    () => NnsGovernance.create({ agent: config.agent, governanceCanisterId: to }),
  ],
  ["checkpoint", "cursor", () => log.watch({ checkpoint: {} })],
  ["arg", "args", () => orchestrator.scheduleUpgrade({ ...upgrade, arg: SUB })],
  ["owner", "account", () => board.submit({ bountyId: 1n, submission: { Nat: 1n }, owner: to })],
  ["subaccount", "to.subaccount", () => mcp.withdraw({ ...pay, token: to, subaccount: SUB })],
  ["method_args", "args", () => veto.requestCommand({ ...request, method_args: [SUB] })],
  [
    "scheduledAtNs",
    "scheduledAt",
    () => proposeUpgrade({ ...upgrade, orchestratorId: to, scheduledAtNs: 1n }),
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
  [
    "environment",
    "network",
    () => resolveNetwork({ environment: "local", env: { DFX_NETWORK: "ic" } }),
  ],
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
  ["fromSubaccount", () => board.planBounty({ token: to, reward: 1n, fromSubaccount: SUB })],
  ["fromSubaccount", () => board.createBounty({ token: to, reward: 1n, fromSubaccount: SUB })],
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

// The console hears only once of each call's key, whichever case gave it first.
const heard = [];
it.each([
  ["createdAtNs", () => ledger.transfer({ ...pay, id: 1, createdAtNs: 1n })],
  ["from", () => ledger.transfer({ ...pay, from: savings })],
  ["from", () => ledger.transfer({ ...pay, to: savings, from: { ...savings, owner: me } })],
  ["from", () => ledger.transfer({ ...pay, from: { owner: me, subaccount: [SUB] } })],
  ["feeE8s", () => ledger.transfer({ ...pay, feeE8s: 1n })],
  ["status", () => sns.proposals({ status: "open" })],
  ["topic", () => nns.watchProposals({ topic: "governance" })],
  ["isClaimed", () => board.bounties({ isClaimed: false })],
  ["Restart", () => orchestrator.scheduleUpgrade({ ...upgrade, Restart: false })],
  ["length", () => log.blocks({ start: 0n, length: 5n })],
  ["snapshot", () => orchestrator.scheduleUpgrades({ upgrades: [upgrade], snapshot: true })],
  ["canister", () => orchestrator.events({ canister: to })],
  ["scheduledAt", () => veto.requestCommand({ ...request, scheduledAt: new Date() })],
  ["requestedAtNs", () => planTimeline({ announcedAt: new Date(), requestedAtNs: 1n })],
  ["name", () => resolveNetwork({ name: "local", env: { DFX_NETWORK: "ic" } })],
  ["host", () => resolveNetwork({ network: "ic", host: "http://127.0.0.1:1" })],
  ["rootKey", () => resolveNetwork({ network: "local", rootKey: SUB })],
  ["from", () => ledger.transfer({ ...pay, from: principalOf(3) })],
  ["from", () => ledger.approve({ spender: to, amount: 1n, from: principalOf(3) })],
  ["from", () => nfts.approveCollection({ approvals: [{ spender: to, from: principalOf(3) }] })],
  ["account", () => ledger.planAllowance({ spender: to, amount: 1n, account: principalOf(3) })],
  ["account", () => ledger.ensureAllowance({ spender: to, amount: 1n, account: principalOf(3) })],
  ["from", () => board.createBounty({ token: to, reward: 1n, from: savings })],
])("warns of %s, which ordinary records have too (%#)", async (key, call) => {
  const error = await start(call).catch((thrown) => thrown);
  expect(error?.message ?? "").not.toContain("would be ignored");
  heard.push(...takeWarnings());
  expect(heard).toContainEqual(expect.stringContaining(`ignores "${key}"`));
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
