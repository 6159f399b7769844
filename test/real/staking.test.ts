import { describe, expect, it } from "vitest";
import { fromJson, toJson } from "ic-governance-kit";
import { TokenLedger } from "ic-governance-kit/ledger";
import * as staking from "ic-governance-kit/staking";
import { kindsOf, whyOf } from "../staking/process.js";
import { kitErrorOf } from "../support/errors.js";
import { lacks } from "./modules.js";
import { accountIdentifier, hex } from "./rigs/accounts.js";
import { BALANCE, E8, FEE, ICP_LEDGER, installLedger } from "./rigs/ledgers.js";
import { DAY, YEAR } from "./rigs/neurons.js";
import { NNS_BUILD } from "./rigs/nns.js";
import { who } from "./rigs/people.js";
import { SNS_BUILD, SNS_LEDGER } from "./rigs/sns.js";
import { BUILDS, modulesOf, SNS_BUILDS, startStaking } from "./rigs/staking.js";
import { allowIgnoredKeys } from "../support/warnings.js";

allowIgnoredKeys();

const { disburseMaturity, disburseNeuron, setDissolveDelay, splitNeuron } = staking;
const { stakeNeuron, startDissolving, stopDissolving, topUpNeuron } = staking;
const dateOf = (seconds: bigint) => new Date(Number(seconds) * 1000);

/** Runs an operation after its dry run, which must send nothing, and promise what then moves. */
async function rehearse({ governance, updates }, operation, parameters) {
  const sent = updates.length;
  const plan = await operation({ governance, ...parameters, dryRun: true });
  expect([plan.kind, updates.length]).toEqual(["dryRun", sent]);
  const receipt = await operation({ governance, ...parameters });
  const { receivedE8s, feeE8s, debtE8s, to } = plan;
  expect(receipt).toMatchObject({ kind: "done", receivedE8s, feeE8s, debtE8s, to });
  expect(fromJson(toJson(receipt))).toEqual(receipt);
  return { ...receipt, planned: kindsOf(plan), plannedDueAt: plan.dueAt };
}

/** Each call must be refused for its reason, before any update. */
async function expectRefusals({ governance, updates }, cases) {
  const sent = updates.length;
  for (const [why, operation, parameters] of cases) {
    const found = await whyOf(operation({ governance, ...parameters }));
    expect([operation.name, found]).toEqual([operation.name, why]);
  }
  expect(updates).toHaveLength(sent);
}

describe.for(BUILDS)("%s", (file) => {
  const test = it.skipIf(lacks(...modulesOf(file)));

  test("takes a neuron from its stake to its payout", async () => {
    const world = startStaking(file);
    const { network, isNns } = world;
    const carol = world.as("carol");
    const { governance, ledger } = carol;
    const terms = await (isNns ? governance.getEconomics() : governance.getParameters());
    const toVote = terms.minimumDissolveDelayToVoteSeconds;

    const stake = { ledger, amountE8s: 10n * E8, dissolveDelaySeconds: toVote };
    const staked = await rehearse(carol, stakeNeuron, stake);
    const { neuronId } = staked;
    const truth = () => world.neuronOf(neuronId, "carol");
    expect(staked).toMatchObject({ receivedE8s: 10n * E8, feeE8s: FEE, planned: ["longerLock"] });
    expect(truth()).toMatchObject({ stake: 10n * E8, delay: staked.dissolveDelaySeconds });
    const proposalId = await world.clientOf("alice").makeMotion({
      neuronId: world.neurons.mature,
      title: "A motion",
      summary: "",
      motionText: "Go.",
    });
    await governance.vote({ neuronId, proposalId, vote: "yes" });

    network.advance({ hours: 1 });
    const topped = await rehearse(carol, topUpNeuron, { neuronId, amountE8s: 1n });
    expect([topped.planned, truth().stake]).toEqual([["longerLock", "ageLost"], 10n * E8 + 1n]);
    const child = await rehearse(carol, splitNeuron, { neuronId, amountE8s: 3n * E8 });
    expect(world.neuronOf(child.neuronId, "carol").stake).toBe(child.receivedE8s);
    await rehearse(carol, staking.setAutoStakeMaturity, { neuronId, enabled: true });
    expect(truth().wire.auto_stake_maturity).toBe(true);

    const started = await rehearse(carol, startDissolving, { neuronId });
    expect([started.planned, started.dueAt]).toEqual([["ageLost"], dateOf(truth().dissolvesAt)]);
    network.advance({ days: 1 });
    const stopped = await rehearse(carol, stopDissolving, { neuronId });
    expect(stopped.dissolveDelaySeconds).toBe(truth().delay);
    await startDissolving({ governance, neuronId });
    const sent = carol.updates.length;
    expect(kindsOf(await startDissolving({ governance, neuronId }))).toEqual([]);
    expect(carol.updates).toHaveLength(sent);

    network.advance({ seconds: Number(toVote) });
    const paid = await rehearse(carol, disburseNeuron, { neuronId });
    expect(paid).toMatchObject({ receivedE8s: 7n * E8 + 1n - FEE, to: who.carol });
    expect(world.balanceOf("carol")).toBe(BALANCE - 3n * E8 - 3n * FEE);
    // Its memo stays used, or the next stake would revive it.
    expect((await stakeNeuron({ governance, ledger, amountE8s: E8 })).neuronId).not.toBe(neuronId);
  });

  test("takes a delay as a target", async () => {
    const world = startStaking(file);
    const { mature: neuronId, dissolved } = world.neurons;
    const delay = () => world.neuronOf(neuronId).delay;
    const set = (process, seconds) => setDissolveDelay({ ...process.clients, neuronId, seconds });
    const alice = world.as("alice");
    await set(alice, 2n * YEAR);
    await set(alice, 2n * YEAR);
    expect(kindsOf(await set(alice, YEAR))).toEqual(["delayAlreadyLonger"]);
    expect([delay(), alice.updates.length]).toEqual([2n * YEAR + 60n, 1]);

    const dying = world.as("alice", { fate: "diesAfter" });
    expect((await kitErrorOf(set(dying, 3n * YEAR))).code).toBe("OUTCOME_UNKNOWN");
    await set(alice, 3n * YEAR);
    expect(delay()).toBe(3n * YEAR + 60n);
    const deaf = world.as("alice", { fate: "losesResponse" });
    expect((await set(deaf, 4n * YEAR)).dissolveDelaySeconds).toBe(4n * YEAR + 60n);
    deaf.heal();

    // Held up for longer than its margin, the first request falls short, or is refused as no increase.
    const beforeUpdate = (index) => index === 0 && world.network.advance({ seconds: 200 });
    for (const seconds of [5n * YEAR, 5n * YEAR + 400n]) {
      const slow = world.as("alice", { beforeUpdate });
      expect(kindsOf(await set(slow, seconds))).toEqual(["longerLock"]);
      expect([delay(), slow.updates.length]).toEqual([seconds + 320n, 2]);
    }

    const cut = await rehearse(alice, setDissolveDelay, { neuronId, seconds: 20n * YEAR });
    expect(cut.planned).toEqual(["longerLock", world.isNns ? "delayMayBeCut" : "delayCut"]);
    expect([kindsOf(cut), cut.dissolveDelaySeconds]).toEqual([
      ["longerLock", "delayCut"],
      8n * YEAR,
    ]);
    expect(kindsOf(await set(alice, 20n * YEAR))).toContain("delayCut");
    const stake = { ...alice.clients, amountE8s: E8, dissolveDelaySeconds: 9n * YEAR };
    expect(kindsOf(await stakeNeuron(stake))).toEqual(["longerLock", "delayCut"]);

    const relocked = await rehearse(alice, setDissolveDelay, { neuronId: dissolved, seconds: DAY });
    expect(relocked.planned).toEqual(["longerLock", "cannotVote"]);
    expect(world.neuronOf(dissolved).delay).toBe(DAY + 60n);
  });

  test("disburses with debts, uncounted top-ups and remainders", async () => {
    const world = startStaking(file);
    const { fined, dissolved } = world.neurons;
    const to = world.isNns ? hex(accountIdentifier(who.stranger)) : who.stranger;
    const part = { neuronId: fined, amountE8s: 10n * E8, to };
    expect(await rehearse(world.as("bob"), disburseNeuron, part)).toMatchObject({
      receivedE8s: 5n * E8 - FEE,
      debtE8s: 5n * E8,
      planned: ["debtBurnt"],
    });
    expect(world.balanceOf("stranger")).toBe(5n * E8 - FEE);

    const alice = world.as("alice");
    const { subaccount } = world.neuronOf(dissolved);
    world.deposit(subaccount, 2n * E8);
    const all = await rehearse(alice, disburseNeuron, { neuronId: dissolved });
    expect([all.receivedE8s, all.planned]).toEqual([52n * E8 - FEE, ["maturityLeftBehind"]]);
    // Too little for governance to count, so only the ledger shows that it was paid out.
    world.deposit(subaccount, E8 / 2n);
    const deaf = world.as("alice", { fate: "losesResponse" });
    const rest = await rehearse(deaf, disburseNeuron, { neuronId: dissolved });
    expect(rest.receivedE8s).toBe(E8 / 2n - FEE);
    expect(world.balanceOf("alice")).toBe(BALANCE + all.receivedE8s + rest.receivedE8s);
  });

  test("stakes and disburses maturity", async () => {
    const world = startStaking(file, { modulation: -200 });
    const { mature: neuronId } = world.neurons;
    const alice = world.as("alice");
    const staked = await rehearse(alice, staking.stakeMaturity, { neuronId, percentage: 50 });
    expect([staked.receivedE8s, world.neuronOf(neuronId).staked]).toEqual([50n * E8, 50n * E8]);
    const to = world.isNns ? accountIdentifier(who.stranger) : who.stranger;
    const deaf = world.as("alice", { fate: "losesResponse" });
    const sent = await rehearse(deaf, disburseMaturity, { neuronId, to });
    deaf.heal();
    const neuron = await (world.isNns
      ? alice.governance.getFullNeuron({ neuronId })
      : alice.governance.getNeuron({ neuronId }));
    expect(neuron.maturityDisbursements).toMatchObject([
      { amountE8s: 50n * E8, dueAt: sent.dueAt },
    ]);
    const planned = ["maturityInTransit", ...(world.isNns ? ["mintToIdentifier"] : [])];
    expect([sent.planned, sent.plannedDueAt]).toEqual([planned, sent.dueAt]);
    world.network.advance({ days: 7 });
    for (let step = 0; step < 3; step++) world.network.advance({ seconds: 70 });
    expect(world.balanceOf("stranger")).toBe(49n * E8);
  });

  test("refuses what would fail or strand money, before any update", async () => {
    const empty = { id: 3n, owner: "alice", stake: E8, delay: 0n };
    const open = { id: 4n, owner: "anonymous", stake: E8, delay: 0n };
    const world = startStaking(file, { neurons: { empty, open } });
    const { mature, dissolved, whale } = world.neurons;
    world.manage("alice", world.neurons.empty, { Disburse: {} });
    const alice = world.as("alice");
    const { ledger, governance } = alice;
    // It has governance as its minting account, and the same fee.
    const twin = installLedger(world.network, SNS_LEDGER, { minter: governance.canisterId });
    const other = TokenLedger.create({ ...alice.config, canisterId: twin.canisterId });
    const payees = [
      governance.canisterId,
      { owner: governance.canisterId, subaccount: new Uint8Array(32).fill(1) },
      ledger.canisterId,
      who.anonymous,
      hex(accountIdentifier(governance.canisterId)),
      hex(accountIdentifier(who.anonymous)),
      hex(accountIdentifier(who.carol)).slice(8),
    ];
    await expectRefusals(alice, [
      ["amountTooSmall", stakeNeuron, { ledger, amountE8s: E8 - 1n }],
      [
        "INSUFFICIENT_FUNDS",
        stakeNeuron,
        { ledger, amountE8s: world.balanceOf("alice") - FEE + 1n },
      ],
      ["ledger", stakeNeuron, { ledger: other, amountE8s: E8 }],
      ["ledger", topUpNeuron, { ledger: other, neuronId: mature, amountE8s: E8 }],
      ["ledger", disburseNeuron, { ledger: other, neuronId: dissolved }],
      ["amountTooSmall", topUpNeuron, { neuronId: world.neurons.empty, amountE8s: E8 - 1n }],
      [
        "NEURON_NOT_FOUND",
        topUpNeuron,
        { neuronId: world.isNns ? 9n : "09".repeat(32), amountE8s: E8 },
      ],
      ["amountTooSmall", splitNeuron, { neuronId: mature, amountE8s: E8 + FEE - 1n }],
      ["amountTooLarge", splitNeuron, { neuronId: mature, amountE8s: 99n * E8 + 1n }],
      ["NEURON_NOT_AUTHORIZED", splitNeuron, { neuronId: whale, amountE8s: 2n * E8 }],
      ["wrongState", disburseNeuron, { neuronId: mature }],
      ["wrongState", stopDissolving, { neuronId: dissolved }],
      ...(world.isNns ? [] : [["wrongState", staking.stakeMaturity, { neuronId: dissolved }]]),
      ["amountTooLarge", disburseNeuron, { neuronId: dissolved, amountE8s: 50n * E8 + 1n }],
      ["amountTooSmall", disburseNeuron, { neuronId: dissolved, amountE8s: FEE }],
      ["amountTooSmall", disburseNeuron, { neuronId: world.neurons.empty }],
      ["amountTooSmall", disburseMaturity, { neuronId: world.neurons.empty }],
      ...payees.map((to) => ["to", disburseNeuron, { neuronId: dissolved, to }]),
      ["to", disburseMaturity, { neuronId: mature, to: governance.canisterId }],
      ...(world.isNns
        ? []
        : [["wouldStrand", topUpNeuron, { neuronId: world.neurons.open, amountE8s: E8 }]]),
    ]);
    await expectRefusals(world.as("hotkey"), [
      ["NEURON_NOT_AUTHORIZED", setDissolveDelay, { neuronId: mature, seconds: 2n * YEAR }],
    ]);
    // The limits themselves are accepted.
    await splitNeuron({ governance, neuronId: mature, amountE8s: E8 + FEE });
    await splitNeuron({ governance, neuronId: mature, amountE8s: 98n * E8 - FEE });
  });
});

describe.skipIf(lacks(...modulesOf(NNS_BUILD)))("the NNS alone", () => {
  it("pays a stake as the NNS dapp's rescue looks for it", async () => {
    const world = startStaking(NNS_BUILD);
    const { blockIndex } = await stakeNeuron({ ...world.as("alice").clients, amountE8s: E8 });
    const [block] = world.ledger.call("alice", "query_blocks", {
      start: blockIndex,
      length: 1,
    }).blocks;
    const { memo, operation } = block.transaction;
    const to = accountIdentifier(world.governance.canisterId, world.slotOf("alice", memo));
    expect([memo, operation.Transfer.to]).toEqual([1n, to]);
  });

  it("merges, spawns, and joins and leaves the fund", async () => {
    const long = {
      id: 3n,
      owner: "alice",
      stake: 20n * E8,
      fees: 2n * E8,
      delay: 2n * YEAR,
      maturity: 9n,
    };
    const unverified = {
      id: 4n,
      owner: "alice",
      stake: E8,
      delay: 0n,
      fields: { kyc_verified: false },
    };
    const world = startStaking(NNS_BUILD, { neurons: { long, unverified } });
    const { mature: neuronId, dissolved, long: sourceNeuronId } = world.neurons;
    const alice = world.as("alice");
    const { mergeNeurons, spawnNeuron } = staking;

    const joined = await rehearse(alice, staking.joinNeuronsFund, { neuronId });
    expect(joined.planned).toEqual(["maturityAtRisk"]);
    await expectRefusals(alice, [["notMergeable", mergeNeurons, { neuronId, sourceNeuronId }]]);
    await rehearse(world.as("hotkey"), staking.leaveNeuronsFund, { neuronId });

    world.deposit(world.neuronOf(sourceNeuronId).subaccount, 7n);
    const merged = await rehearse(alice, mergeNeurons, { neuronId, sourceNeuronId });
    expect(merged).toMatchObject({ receivedE8s: 18n * E8 + 7n - FEE, debtE8s: 2n * E8 });
    expect(merged.planned).toEqual(["longerLock", "debtBurnt"]);
    expect(world.neuronOf(neuronId)).toMatchObject({
      stake: 100n * E8 + merged.receivedE8s,
      maturity: 100n * E8 + merged.maturityE8s,
      delay: merged.dissolveDelaySeconds,
    });
    expect((await rehearse(alice, mergeNeurons, { neuronId, sourceNeuronId })).receivedE8s).toBe(
      0n,
    );

    const spawned = await rehearse(alice, spawnNeuron, { neuronId, percentage: 20 });
    const child = { neuronId: spawned.neuronId };
    expect(spawned.dueAt).toEqual(
      dateOf(world.neuronOf(child.neuronId).wire.spawn_at_timestamp_seconds),
    );
    await expectRefusals(alice, [
      ["wrongState", stopDissolving, child],
      ["wrongState", topUpNeuron, { ...child, amountE8s: E8 }],
      ["wrongState", mergeNeurons, { neuronId, sourceNeuronId: dissolved }],
      ["amountTooSmall", spawnNeuron, { neuronId, percentage: 1 }],
      ["notVerified", disburseNeuron, { neuronId: world.neurons.unverified }],
    ]);
    world.network.advance({ days: 7 });
    for (let step = 0; step < 3; step++) world.network.advance({ seconds: 70 });
    expect((await rehearse(alice, disburseNeuron, child)).receivedE8s).toBe(
      spawned.receivedE8s - FEE,
    );
  });

  it("claims later what the limit on new neurons turned away", async () => {
    const world = startStaking(NNS_BUILD);
    const Split = { amount_e8s: E8 + FEE };
    while (!world.manage("dave", world.neurons.whale, { Split }).Error);
    const stake = { amountE8s: E8, dissolveDelaySeconds: YEAR };
    const error = await kitErrorOf(stakeNeuron({ ...world.as("carol").clients, ...stake }));
    expect([error.code, error.cause.code]).toEqual([
      "STAKING_INCOMPLETE",
      "GOVERNANCE_UNAVAILABLE",
    ]);
    expect(error.message).toContain("memo 1");
    world.network.advance({ hours: 1 });
    await stakeNeuron({ ...world.as("carol").clients, ...stake, progress: error.details.progress });
    expect(world.balanceOf("carol")).toBe(BALANCE - E8 - FEE);
    expect(world.neuronsOf("carol")).toMatchObject([{ stake: E8, delay: YEAR + 60n }]);
  });
});

describe.for(SNS_BUILDS)("%s alone", (file) => {
  it.skipIf(lacks(...modulesOf(file)))("grants and removes permissions", async () => {
    const world = startStaking(file, {
      parameters: {
        neuron_grantable_permissions: { permissions: [1, 2, 3, 4, 5, 10] },
      },
    });
    const { mature: neuronId } = world.neurons;
    const alice = world.as("alice");
    const { addNeuronPermissions: add, removeNeuronPermissions: remove } = staking;
    const of = (person, ...permissions) => ({ neuronId, principal: who[person], permissions });
    const heldBy = (person) =>
      world
        .neuronOf(neuronId)
        .wire.permissions.filter(({ principal }) => principal === who[person])
        .flatMap(({ permission_type }) => [...permission_type])
        .sort((a, b) => a - b);

    const granted = await rehearse(alice, add, of("bob", "disburse", "manageVotingPermission"));
    expect([granted.planned, heldBy("bob")]).toEqual([["controlShared"], [5, 10]]);
    await rehearse(world.as("bob"), remove, of("hotkey", "submitProposal", "split"));
    expect(heldBy("hotkey")).toEqual([4]);
    await expectRefusals(world.as("hotkey"), [
      ["NEURON_NOT_AUTHORIZED", remove, of("hotkey", "vote")],
    ]);
    const own = { principal_id: who.hotkey, permissions_to_remove: { permissions: [4] } };
    expect(world.manage("hotkey", neuronId, { RemoveNeuronPermissions: own })).toHaveProperty(
      "Error",
    );

    await remove({ ...alice.clients, ...of("bob", "disburse") });
    for (const person of ["dave", "admin"]) await add({ ...alice.clients, ...of(person, "vote") });
    const keys = of("alice", "managePrincipals", "disburse");
    await expectRefusals(alice, [
      ["succeeded", remove, of("bob", "disburse")],
      ["succeeded", add, of("hotkey", "vote")],
      ["notGrantable", add, of("bob", "split")],
      ["limitReached", add, of("carol", "vote")],
      ["principal", add, of("anonymous", "disburse")],
      ["wouldStrand", remove, keys],
      ["wouldStrand", remove, of("alice", "managePrincipals", "configureDissolveState")],
    ]);
    const stranded = await rehearse(alice, remove, { ...keys, allowStranding: true });
    expect([stranded.planned, heldBy("alice")]).toEqual([
      ["accessLost"],
      [1, 3, 4, 6, 7, 8, 9, 10],
    ]);
    await expectRefusals(alice, [["wouldStrand", topUpNeuron, { neuronId, amountE8s: E8 }]]);
  });
});

describe.skipIf(lacks(...modulesOf(SNS_BUILD), ICP_LEDGER))("an SNS", () => {
  const permissions = (...numbers) => ({ permissions: numbers });

  it.for([
    ["inSwap", { mode: 2 }],
    ["feeMismatch", { parameters: { transaction_fee_e8s: 2n * FEE } }],
    ["limitReached", { parameters: { max_number_of_neurons: 4 } }],
    ["notGrantable", { parameters: { neuron_claimer_permissions: permissions(2, 3, 4) } }],
    [
      "wouldStrand",
      {
        parameters: {
          neuron_claimer_permissions: permissions(1, 2, 3, 4),
          neuron_grantable_permissions: permissions(3, 4),
        },
      },
    ],
  ])("takes no stake, for the reason %s", async ([why, options]) => {
    const alice = startStaking(SNS_BUILD, options).as("alice");
    const stake = { ledger: alice.ledger, amountE8s: E8, dissolveDelaySeconds: YEAR };
    await expectRefusals(alice, [[why, stakeNeuron, stake]]);
  });

  it("keeps a vesting neuron as it is", async () => {
    const fields = { vesting_period_seconds: YEAR };
    const vesting = { id: 3n, owner: "alice", stake: 9n * E8, delay: YEAR, fields };
    const world = startStaking(SNS_BUILD, { neurons: { vesting } });
    const neuronId = world.neurons.vesting;
    await expectRefusals(world.as("alice"), [
      ["vesting", startDissolving, { neuronId }],
      ["vesting", setDissolveDelay, { neuronId, seconds: 2n * YEAR }],
      ["vesting", splitNeuron, { neuronId, amountE8s: 2n * E8 }],
    ]);
  });

  it("whose root cannot be found has its ledger told by the evidence", async () => {
    const world = startStaking(SNS_BUILD, { rootless: true });
    const { mature, dissolved } = world.neurons;
    const alice = world.as("alice");
    const ledgerOf = (file, options) =>
      TokenLedger.create({
        ...alice.config,
        canisterId: installLedger(world.network, file, options).canisterId,
      });
    const twin = ledgerOf(SNS_LEDGER, { minter: world.governance.canisterId });
    await expectRefusals(alice, [
      ["ledger", stakeNeuron, { ledger: ledgerOf(ICP_LEDGER, {}), amountE8s: E8 }],
      ["ledger", stakeNeuron, { ledger: twin, amountE8s: E8 }],
      ["ledger", topUpNeuron, { neuronId: mature, amountE8s: E8 }],
    ]);
    const staked = await stakeNeuron({ ...alice.clients, amountE8s: E8 });
    expect(kindsOf(staked)).toEqual(["cannotVote", "ledgerNotConfirmed"]);
    const split = await rehearse(alice, splitNeuron, { neuronId: mature, amountE8s: 2n * E8 });
    expect(split.planned).toEqual(["maturityLeftBehind"]);
    const deaf = world.as("alice", { fate: "losesResponse" });
    await rehearse(deaf, disburseNeuron, { neuronId: dissolved, amountE8s: E8 });
    expect(world.neuronOf(dissolved).stake).toBe(49n * E8);
  });
});
