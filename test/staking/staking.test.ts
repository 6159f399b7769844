import { HttpAgent } from "@dfinity/agent";
import { IDL } from "@dfinity/candid";
import { ICPToken, TokenAmountV2 } from "@dfinity/utils";
import { parseLedgerBlock } from "ic-governance-kit/ledger";
import { describe, expect, it } from "vitest";
import { collect } from "ic-governance-kit";
import { NnsGovernance, SnsGovernance } from "ic-governance-kit/governance";
import { TokenLedger } from "ic-governance-kit/ledger";
import * as staking from "ic-governance-kit/staking";
import { LocalReplica, testIdentity } from "ic-governance-kit/testing";
import * as nnsWire from "../../src/generated/nns-governance.js";
import * as nnsStaking from "../../src/generated/staking-nns.js";
import * as snsStaking from "../../src/generated/staking-sns.js";
import { manage } from "../../src/staking/commands.js";
import { openContext } from "../../src/staking/context.js";
import { stakeSubaccount } from "../../src/staking/memos.js";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { typeErrorsOf } from "../support/type-errors.js";
import { kindsOf, whyOf } from "./process.js";
import { createWorld, E8, FEE, FUNDS, me, other, YEAR } from "./world.js";
import { allowIgnoredKeys, takeWarnings } from "../support/warnings.js";

allowIgnoredKeys();

it("stakes a stranger's deposit whose block is spread into the call", async () => {
  const world = createWorld("sns");
  world.token.mint({ to: other, amount: 3n * E8 });
  await world.start({}, 2).ledger.transfer({ to: me, amount: 2n * E8 });
  const deposit = parseLedgerBlock(world.token.log.blocks.at(-1).block);
  const stake = { ...deposit, ...world.start().clients, amountE8s: deposit.amount };
  expect([(await staking.stakeNeuron(stake)).receivedE8s, takeWarnings()]).toEqual([2n * E8, []]);
});

const { disburseNeuron, setDissolveDelay, stakeNeuron, startDissolving } = staking;
const funcOf = ({ idlFactory }, name) => new Map(idlFactory({ IDL })._fields).get(name);

it.for(["nns", "sns"])("stakes on the simulated %s, votes, and disburses", async (kind) => {
  const world = createWorld(kind);
  const { governance, ledger } = world.start();
  const terms = await (governance.getEconomics?.() ?? governance.getParameters());
  const dissolveDelaySeconds = terms.minimumDissolveDelayToVoteSeconds;
  const { neuronId } = await stakeNeuron({
    governance,
    ledger,
    amountE8s: E8,
    dissolveDelaySeconds,
  });
  const motion = { neuronId: world.locked, title: "A motion", summary: "", motionText: "Go." };
  await governance.vote({ neuronId, proposalId: world.council.addMotion(motion), vote: "no" });
  expect(await whyOf(disburseNeuron({ governance, neuronId }))).toBe("wrongState");
  await startDissolving({ governance, neuronId });
  world.replica.advance({ days: 183 });
  await disburseNeuron({ governance, neuronId });
  expect(world.balanceOf(me)).toBe(FUNDS - 2n * FEE);
  expect(() => world.council.addLedger()).toThrow("must be called once");
});

it("finds a paid stake past a gap, as far as `memoGap` reaches", async () => {
  const world = createWorld("nns");
  // The vector for memo 1.
  const to = "2919066db084137054ff0902b0ebea49a77014b54177bb8d49ec3f39dfa1c79b";
  world.token.mint({ to, amount: 3n * E8 });
  const { governance } = world.start();
  const search = (memoGap) => collect(staking.listUnclaimedStakes({ governance, memoGap }));
  expect(await search(1)).toEqual([]);
  const [found] = await search(2);
  expect(found).toMatchObject({ controller: me, memo: 1n, unclaimedE8s: 3n * E8 });
  const { neuronId } = await staking.claimStake({ governance, ...found });
  expect((await governance.getNeuron({ neuronId })).stakeE8s).toBe(3n * E8);
});

it("refuses bad input, and what one of the two lacks, with nothing sent", async () => {
  const world = createWorld("nns");
  const nns = { ...world.start().clients, neuronId: 1n };
  const sns = { ...createWorld("sns", world.replica).start().clients, neuronId: "01".repeat(32) };
  const anonymous = NnsGovernance.create({ agent: world.replica.createAgent() });
  const access = { principal: other, permissions: ["vote"] };
  for (const [argument, name, parameters] of [
    ["governance", "mergeNeurons", { ...sns, sourceNeuronId: 2n }],
    ["governance", "spawnNeuron", sns],
    ["governance", "joinNeuronsFund", sns],
    ["governance", "leaveNeuronsFund", sns],
    ["governance", "addNeuronPermissions", { ...nns, ...access }],
    ["governance", "removeNeuronPermissions", { ...nns, ...access }],
    ["governance", "startDissolving", { ...nns, governance: nns.ledger }],
    ["governance", "stakeNeuron", { ...nns, governance: anonymous, amountE8s: E8 }],
    ["ledger", "stakeNeuron", { ...nns, ledger: undefined, amountE8s: E8 }],
    ["ledger", "splitNeuron", { ...nns, ledger: world.ledgerId, amountE8s: E8 }],
    ["amountE8s", "stakeNeuron", { ...nns, amountE8s: "1.5" }],
    ["amountE8s", "disburseNeuron", { ...nns, amountE8s: 0n }],
    ["amountE8s", "topUpNeuron", { ...nns, amountE8s: 2n ** 64n }],
    ["seconds", "setDissolveDelay", { ...nns, seconds: 1000n * YEAR }],
    ["seconds", "setDissolveDelay", { ...nns, seconds: Math.floor(Date.now() / 1000) + 86_400 }],
    ["neuronId", "startDissolving", { ...sns, neuronId: 1n }],
    ["sourceNeuronId", "mergeNeurons", { ...nns, sourceNeuronId: "1" }],
    ["percentage", "stakeMaturity", { ...nns, percentage: 0.5 }],
    ["controller", "spawnNeuron", { ...nns, controller: "2vxsx-fae" }],
    ["enabled", "setAutoStakeMaturity", nns],
    ["permissions", "addNeuronPermissions", { ...sns, ...access, permissions: [] }],
    ["permissions[0]", "addNeuronPermissions", { ...sns, ...access, permissions: ["unknown"] }],
    ["memo", "claimStake", { ...nns, memo: 1n }],
    ["to", "disburseNeuron", { ...nns, to: "00".repeat(32) }],
    // Each of these, ignored, would move more than was meant, or move it elsewhere.
    ["parameters", "disburseNeuron", { ...nns, amount: E8 }],
    ["parameters", "disburseNeuron", { ...nns, toAccountId: other }],
    ["parameters", "disburseMaturity", { ...nns, amountE8s: E8 }],
    ["parameters", "spawnNeuron", { ...nns, percentageToSpawn: 5 }],
    ["parameters", "stakeNeuron", { ...nns, amountE8s: E8, controller: other }],
    ["parameters", "topUpNeuron", { ...nns, amountE8s: E8, from: other }],
  ]) {
    expect([name, await whyOf(staking[name](parameters))]).toEqual([name, argument]);
  }
  expect(world.replica.calls).toEqual([]);
});

it("refuses a ledger of the right id on another network, also when it resumes", async () => {
  const world = createWorld("nns");
  const far = createWorld("nns").replica;
  // It has mainnet's root key.
  const agent = HttpAgent.createSync({
    host: far.host,
    fetch: far.fetch,
    identity: testIdentity(1),
  });
  const ledger = TokenLedger.create({ agent, canisterId: world.ledgerId });
  const dying = world.start({ fate: "diesBefore" });
  await kitErrorOf(stakeNeuron({ ...dying.clients, amountE8s: E8, onProgress: dying.onProgress }));
  const stake = { governance: world.start().governance, ledger, amountE8s: E8 };
  expect(await whyOf(stakeNeuron(stake))).toBe("ledger");
  const { cause } = await kitErrorOf(stakeNeuron({ ...stake, progress: dying.saved }));
  expect([cause.details.argument, far.calls]).toEqual(["ledger", []]);
});

it("takes a TokenAmountV2 of the ledger's token, and no other", async () => {
  const world = createWorld("nns");
  const { clients, updates } = world.start();
  const [icp, chat] = ["ICP", "CHAT"].map((symbol) =>
    TokenAmountV2.fromUlps({ amount: 2n * E8, token: { ...ICPToken, symbol } }),
  );
  const neuron = { ...clients, neuronId: world.dissolved };
  for (const job of [stakeNeuron, staking.topUpNeuron, staking.splitNeuron, disburseNeuron]) {
    expect(await whyOf(job({ ...neuron, amountE8s: chat }))).toBe("amountE8s");
  }
  expect(updates).toEqual([]);
  await disburseNeuron({ ...neuron, amountE8s: icp, to: other });
  expect(world.balanceOf(other)).toBe(2n * E8 - FEE);
});

it("types ids, payees and results by the client and by `dryRun`", () => {
  const { found, wanted } = typeErrorsOf(`
import type { NnsGovernance, SnsGovernance } from "../../src/governance/index.js";
import type { TokenLedger } from "../../src/ledger/index.js";
import * as staking from "../../src/staking/index.js";
declare const [nns, sns, ledger, flag]: [NnsGovernance, SnsGovernance, TokenLedger, boolean];
const stake = { ledger, amountE8s: 1n };
const id: bigint = (await staking.stakeNeuron({ governance: nns, ...stake })).neuronId;
const hex: string = (await staking.stakeNeuron({ governance: sns, ...stake })).neuronId;
(await staking.stakeNeuron({ governance: nns, ...stake, dryRun: true })).neuronId; // 2339
const either = await staking.stakeNeuron({ governance: flag ? nns : sns, ...stake, dryRun: flag });
if (either.kind === "done") either.progress.step;
either.progress; // 2339
await staking.disburseNeuron({ governance: nns, neuronId: id, to: new Uint8Array(32) });
await staking.disburseNeuron({ governance: sns, neuronId: hex, to: new Uint8Array(32) }); // 2322
await staking.splitNeuron({ governance: sns, neuronId: id, amountE8s: 1n }); // 2322
await staking.spawnNeuron({ governance: sns, neuronId: id }); // 2322
await staking.mergeNeurons({ governance: sns, neuronId: id, sourceNeuronId: id }); // 2322
await staking.joinNeuronsFund({ governance: sns, neuronId: id }); // 2322
await staking.addNeuronPermissions({ governance: nns, neuronId: hex, principal: "", permissions: [] }); // 2322
for await (const found of staking.listUnclaimedStakes({ governance: sns })) await staking.claimStake({ governance: sns, ...found });
`);
  expect(found).toEqual(wanted);
});

describe("a device whose clock is wrong", () => {
  function connect(world, wrap = (fetch) => fetch) {
    const { host, rootKey, fetch } = world.replica;
    // Not attached, so that the SDK has to learn the time from the network.
    const identity = testIdentity(1);
    const agent = HttpAgent.createSync({
      host,
      rootKey,
      fetch: wrap(fetch),
      identity,
      retryTimes: 0,
    });
    return SnsGovernance.create({ agent, canisterId: world.governanceId, transport: IMPATIENT });
  }

  it.for([240_000, -240_000])("by %i ms gets the delay that it asks for", async (ms) => {
    const world = createWorld("sns");
    world.replica.setClientClockError({ ms });
    const parameters = { governance: connect(world), neuronId: world.locked, seconds: 2n * YEAR };
    const over = (await setDissolveDelay(parameters)).dissolveDelaySeconds - 2n * YEAR;
    expect(over >= 0n && over <= 60n).toBe(true);
  });

  it("does not judge a request expired by that clock", async () => {
    const world = createWorld("sns");
    const dying = world.start({ fate: "diesBefore" });
    const parameters = { neuronId: world.dissolved, onProgress: dying.onProgress };
    await kitErrorOf(disburseNeuron({ ...dying.clients, ...parameters }));
    const governance = connect(
      world,
      (fetch) => (url, init) =>
        String(url).endsWith("read_state")
          ? Promise.reject(new TypeError("down"))
          : fetch(url, init),
    );
    const error = await kitErrorOf(
      disburseNeuron({ governance, ...parameters, progress: dying.saved }),
    );
    expect([error.code, error.cause.code]).toEqual(["OUTCOME_UNKNOWN", "CLOCK_SKEW"]);
  });
});

describe("what only builds that were not run do", () => {
  it("warns that dissolving erases the eight-year bonus", async () => {
    const { replica, governanceId: canisterId, locked: neuronId, start } = createWorld("nns");
    const { governance } = start();
    await governance.getFullNeuron({ neuronId });
    const { retTypes } = funcOf(nnsWire, "list_neurons");
    const [page] = IDL.decode(retTypes, new Uint8Array(replica.call(replica.calls.at(-1)).reply));
    page.full_neurons[0].eight_year_gang_bonus_base_e8s = [E8];
    const reply = () => IDL.encode(retTypes, [page]);
    replica.install({ canisterId }).exposeBytes("list_neurons", "query", reply);
    expect(kindsOf(await startDissolving({ governance, neuronId, dryRun: true }))).toContain(
      "bonusLost",
    );
  });

  it("gives an NNS split the memo of its `createdAt`, unless a device signs", async () => {
    const { replica, locked: neuronId, start } = createWorld("nns");
    const Split = IDL.Record({ memo: IDL.Opt(IDL.Nat64) });
    const Request = IDL.Record({ command: IDL.Opt(IDL.Variant({ Split })) });
    async function memoOf(options, createdAt) {
      const { governance } = start(options);
      await staking.splitNeuron({ governance, neuronId, amountE8s: 2n * E8, createdAt });
      const { arg } = replica.calls.findLast(({ method }) => method === "manage_neuron");
      return IDL.decode([Request], new Uint8Array(arg))[0].command[0].Split.memo[0];
    }
    const createdAt = replica.timeNs;
    const memo = await memoOf({}, createdAt);
    expect([typeof memo, await memoOf({}, createdAt)]).toEqual(["bigint", memo]);
    expect(await memoOf({}, createdAt + 1n)).not.toBe(memo);
    expect([await memoOf({ isDevice: true }, createdAt), await memoOf({})]).toEqual([
      undefined,
      undefined,
    ]);
    // A vector computed from the source of the NNS of 2026.
    expect(stakeSubaccount(me, 5n, "split-neuron")).toBe(
      "70e0920fef286350acf570402ec7c5ca77bff14c959041191fe61d23e1a49de8",
    );
  });

  it("does not report a remainder as paid that governance kept", async () => {
    const world = createWorld("sns");
    const { governanceId: canisterId, dissolved: neuronId } = world;
    const { clients } = world.start();
    await disburseNeuron({ ...clients, neuronId });
    world.token.mint({ to: { owner: canisterId, subaccount: neuronId }, amount: E8 / 2n });
    world.replica.install({ canisterId }).expose(snsStaking.idlFactory, {
      manage_neuron: () => ({ command: [{ Disburse: { transfer_block_height: 9n } }] }),
    });
    const receipt = await disburseNeuron({ ...clients, neuronId });
    expect([receipt.receivedE8s, kindsOf(receipt).at(-1)]).toEqual([0n, "remainderBelowMinimum"]);
  });
});

it.for([
  ["nns", nnsStaking, NnsGovernance, 8],
  ["sns", snsStaking, SnsGovernance, 8],
])("reads the answer of the real %s to each command", async ([kind, wire, Client, count]) => {
  const recording = loadRecording(`${kind}-lifecycle`);
  const { argTypes } = funcOf(wire, "manage_neuron");
  const seen = new Set();
  for (const [index, call] of recording.calls.entries()) {
    const expected = recording.expect.byCallIndex[index];
    if (call.method !== "manage_neuron" || !expected.ok || seen.has(expected.ok)) continue;
    const [request] = IDL.decode(argTypes, new Uint8Array(Buffer.from(call.arg, "hex")));
    const [command] = request.command;
    if (!command || command.Configure?.operation.length === 0) continue;
    seen.add(expected.ok);
    const replica = LocalReplica.create();
    const reply = () => new Uint8Array(Buffer.from(call.reply, "hex"));
    replica.install({ canisterId: call.canister }).exposeBytes("manage_neuron", "update", reply);
    const governance = Client.create({ agent: replica.createAgent(), canisterId: call.canister });
    const answer = await manage(openContext({ governance }), kind === "nns" ? "1" : "01", command);
    const { neuronId, neuron, transfer_block_height, staked_maturity_e8s, amount_disbursed_e8s } =
      expected;
    const made =
      /Claim|Split|Spawn/.test(expected.ok) && (neuronId ?? recording.expect.neuronIds[neuron]);
    const numberOf = (text) => text && BigInt(text);
    expect(answer).toEqual({
      neuronId: made || (kind === "nns" ? "1" : "01"),
      blockIndex: numberOf(transfer_block_height),
      stakedMaturityE8s: numberOf(staked_maturity_e8s),
      disbursedMaturityE8s: numberOf(amount_disbursed_e8s),
    });
  }
  expect(seen.size).toBe(count);
});
