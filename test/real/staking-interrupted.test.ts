import { describe, expect, it } from "vitest";
import { collect } from "ic-governance-kit";
import * as staking from "ic-governance-kit/staking";
import { kindsOf, whyOf } from "../staking/process.js";
import { kitErrorOf } from "../support/errors.js";
import { lacks } from "./modules.js";
import { E8, FEE } from "./rigs/ledgers.js";
import { Network } from "./rigs/network.js";
import { DAY, YEAR } from "./rigs/neurons.js";
import { NNS_BUILD } from "./rigs/nns.js";
import { who } from "./rigs/people.js";
import { BUILDS, modulesOf, SNS_PRODUCTION_BUILD, startStaking } from "./rigs/staking.js";
import { allowIgnoredKeys } from "../support/warnings.js";

allowIgnoredKeys();

const { disburseMaturity, disburseNeuron, splitNeuron, stakeNeuron, topUpNeuron } = staking;
const RICH = { id: 3001n, owner: "alice", stake: 100n * E8, delay: YEAR, maturity: 1000n * E8 };
const sum = (amounts: bigint[]) => amounts.reduce((a, b) => a + b, 0n);
const tenth = (world) => world.neuronOf(world.neurons.rich).maturity / 10n;

/** All that any job changes. */
function stateOf(world) {
  const neurons = world.neuronsOf("alice");
  const total = (field) => sum(neurons.flatMap((neuron) => neuron[field]));
  return {
    alice: world.balanceOf("alice"),
    carol: world.balanceOf("carol"),
    count: BigInt(neurons.length),
    stake: total("stake"),
    staked: total("staked"),
    maturity: total("maturity"),
  };
}

function changeOf(world, before) {
  const changes = Object.entries(stateOf(world)).map(([key, now]) => [key, now - before[key]]);
  return Object.fromEntries(changes.filter(([, change]) => change !== 0n));
}

// `prepare` gives the parameters, and the change of one run. `check` gets the receipt.
const JOBS = {
  stakeNeuron: {
    updates: 3,
    prepare: () => [
      { amountE8s: 2n * E8, dissolveDelaySeconds: YEAR },
      { alice: -2n * E8 - FEE, count: 1n, stake: 2n * E8 },
    ],
    check: (world, { neuronId }) =>
      expect(world.neuronOf(neuronId)).toMatchObject({ stake: 2n * E8, delay: YEAR + 60n }),
  },
  topUpNeuron: {
    updates: 2,
    prepare: ({ neurons }) => [
      { neuronId: neurons.mature, amountE8s: 5n },
      { alice: -5n - FEE, stake: 5n },
    ],
  },
  splitNeuron: {
    // Each child is like the one before it, and on a clock that stands still, of the same second.
    prepare: ({ neurons }) => [
      { neuronId: neurons.mature, amountE8s: 2n * E8 },
      { count: 1n, stake: -FEE },
    ],
    check: (world, { neuronId, maturityE8s = 0n }, idsBefore) => {
      expect(idsBefore).not.toContain(neuronId);
      const child = { stake: 2n * E8 - FEE, maturity: maturityE8s };
      expect(world.neuronOf(neuronId)).toMatchObject(child);
    },
  },
  disburseNeuron: {
    prepare: ({ neurons }) => [
      { neuronId: neurons.dissolved, amountE8s: E8, to: who.carol },
      { carol: E8 - FEE, stake: -E8 },
    ],
  },
  mergeNeurons: {
    isNnsOnly: true,
    prepare(world) {
      const { mature } = world.neurons;
      const child = world.manage("alice", mature, { Split: { amount_e8s: 2n * E8 } }).Split;
      return [{ neuronId: mature, sourceNeuronId: child.created_neuron_id.id }, { stake: -FEE }];
    },
  },
  stakeMaturity: {
    prepare: (world) => [
      { neuronId: world.neurons.rich, percentage: 10 },
      { maturity: -tenth(world), staked: tenth(world) },
    ],
  },
  disburseMaturity: {
    prepare: (world) => [
      { neuronId: world.neurons.rich, percentage: 10, to: who.bob },
      { maturity: -tenth(world) },
    ],
  },
  spawnNeuron: {
    isNnsOnly: true,
    prepare: (world) => [
      { neuronId: world.neurons.rich, percentage: 10, controller: who.bob },
      { maturity: -tenth(world) },
    ],
    check: (world, { neuronId, receivedE8s }) =>
      expect(world.neuronOf(neuronId, "bob").maturity).toBe(receivedE8s),
  },
};

const worlds = {};
const sharedWorld = (file) => (worlds[file] ??= startStaking(file, { neurons: { rich: RICH } }));

describe.for(BUILDS)("%s", (file) => {
  const test = it.skipIf(lacks(...modulesOf(file)));
  const names = Object.keys(JOBS).filter((name) => file === NNS_BUILD || !JOBS[name].isNnsOnly);

  test.for(names)("%s moves the money once, whatever befalls each update", async (name) => {
    const world = sharedWorld(file);
    const { updates = 1, prepare, check } = JOBS[name];
    for (let at = 0; at < updates; at++) {
      for (const fate of ["diesBefore", "diesAfter", "losesResponse", "arrivesLate"]) {
        if (fate === "arrivesLate" && at > 0) continue;
        const [parameters, change] = prepare(world);
        const before = stateOf(world);
        const idsBefore = world.neuronsOf("alice").map(({ id }) => id);
        const run = (process, progress) =>
          staking[name]({
            ...process.clients,
            ...parameters,
            progress,
            onProgress: process.onProgress,
            timeoutMs: 0,
          });

        let process = world.as("alice", { fate: fate.replace("arrivesLate", "diesBefore"), at });
        const first = process;
        let receipt = await run(process, undefined).catch((error) => {
          expect(error.code).toBe("OUTCOME_UNKNOWN");
          expect(staking.stakingProgressOf(error).id).toBe(first.saved.id);
        });
        first.heal();
        expect(first.updates.length).toBeGreaterThan(at);
        // Only the lost answer to a claim cannot be made up for by a look.
        expect(!receipt).toBe(fate !== "losesResponse" || (at === 1 && updates > 1));

        for (let resumed = 0; !receipt; resumed++) {
          expect(resumed).toBeLessThan(2);
          const { saved } = process;
          process = Object.assign(world.as("alice"), { saved });
          receipt = await run(process, saved).catch((error) => {
            expect([error.code, error.cause.code]).toEqual(["OUTCOME_UNKNOWN", "TIMEOUT"]);
            expect(process.updates).toEqual([]);
          });
          if (fate === "arrivesLate") await first.deliverLate();
          else if (!receipt) world.network.advance({ minutes: 9 });
        }
        expect([fate, at, changeOf(world, before)]).toEqual([fate, at, change]);
        check?.(world, receipt, idsBefore);

        const again = world.as("alice");
        expect(await run(again, process.saved)).toEqual({ ...receipt, duplicate: true });
        expect(again.updates).toEqual([]);
      }
    }
  });
});

describe.for([NNS_BUILD, SNS_PRODUCTION_BUILD])("%s, with more going on", (file) => {
  const test = it.skipIf(lacks(...modulesOf(file)));
  const worldOf = () => sharedWorld(file);

  /** Runs a job until it dies at its first update, and gives what resumes it. */
  async function interrupt(world, job, parameters, fate) {
    const dying = world.as("alice", { fate });
    const { onProgress } = dying;
    await kitErrorOf(job({ ...dying.clients, ...parameters, onProgress }));
    return (more = {}) =>
      job({ ...world.as("alice").clients, ...parameters, progress: dying.saved, ...more });
  }

  test("pays once after a pause that the ledger does not remember", async () => {
    const world = worldOf();
    for (const name of ["stakeNeuron", "topUpNeuron"]) {
      for (const fate of ["diesBefore", "diesAfter"]) {
        const [parameters, change] = JOBS[name].prepare(world);
        const before = stateOf(world);
        const resume = await interrupt(world, staking[name], parameters, fate);
        world.network.advance({ hours: 25 });
        const { blockIndex } = await resume();
        expect(changeOf(world, before)).toEqual(change);
        expect(blockIndex === undefined).toBe(fate === "diesAfter");
      }
    }
  });

  test("repeats at once what takes all, since a second request finds nothing", async () => {
    const world = startStaking(file, { neurons: { rich: RICH } });
    const { mature, dissolved, rich } = world.neurons;
    for (const [job, parameters, change] of [
      [disburseNeuron, { neuronId: dissolved }, { alice: 50n * E8 - FEE, stake: -50n * E8 }],
      [disburseMaturity, { neuronId: rich }, { maturity: -1000n * E8 }],
      [staking.stakeMaturity, { neuronId: mature }, { maturity: -100n * E8, staked: 100n * E8 }],
    ]) {
      const before = stateOf(world);
      const dying = world.as("alice", { fate: "diesBefore" });
      const error = await kitErrorOf(job({ ...dying.clients, ...parameters }));
      const progress = staking.stakingProgressOf(error);
      await job({ ...world.as("alice").clients, ...parameters, progress, timeoutMs: 0 });
      await dying.deliverLate();
      expect(changeOf(world, before)).toEqual(change);
    }
  });

  test("goes by governance's clock where certificates carry another", async () => {
    for (const days of [-40, 40]) {
      const time = new Date(new Date().setMilliseconds(0) + days * 86_400_000);
      const world = startStaking(file, { network: new Network({ time }) });
      const { clients } = world.as("carol", { isPlain: true });
      const stake = { ...clients, amountE8s: 2n * E8, dissolveDelaySeconds: 8n * DAY };
      const { neuronId } = await stakeNeuron(stake);
      expect(world.neuronOf(neuronId, "carol").delay).toBe(8n * DAY + 60n);
      await staking.startDissolving({ ...clients, neuronId });
      world.network.advance({ days: 9 });
      const part = { neuronId, amountE8s: E8 };
      const dying = world.as("carol", { isPlain: true, fate: "diesBefore" });
      const error = await kitErrorOf(disburseNeuron({ ...dying.clients, ...part }));
      world.network.advance({ days: 32 });
      const progress = staking.stakingProgressOf(error);
      await disburseNeuron({ ...clients, ...part, progress, timeoutMs: 0 });
      expect(world.neuronOf(neuronId, "carol").stake).toBe(E8);
    }
  });

  test("takes a new memo if a later stake has taken the one that it never paid", async () => {
    const world = worldOf();
    const resume = await interrupt(world, stakeNeuron, { amountE8s: 2n * E8 }, "diesBefore");
    const later = await stakeNeuron({ ...world.as("alice").clients, amountE8s: 3n * E8 });
    world.network.advance({ minutes: 9 });
    const stakes = [await resume(), later].map(({ neuronId }) => world.neuronOf(neuronId).stake);
    expect(stakes).toEqual([2n * E8, 3n * E8]);
  });

  test("asks the ledger, and is not misled by another's equal top-up", async () => {
    const world = worldOf();
    const { mature } = world.neurons;
    const parameters = { neuronId: mature, amountE8s: E8 };
    const before = stateOf(world);
    const resume = await interrupt(world, topUpNeuron, parameters, "diesBefore");
    world.deposit(world.neuronOf(mature).subaccount, E8);
    await resume();
    expect(changeOf(world, before)).toEqual({ alice: -E8 - FEE, stake: 2n * E8 });
  });

  test("says that it cannot tell when another writer has been at the neuron", async () => {
    const world = startStaking(file, { neurons: { rich: RICH } });
    const { mature, dissolved, rich } = world.neurons;
    const disburse = (e8s, person) => () =>
      world.manage("alice", dissolved, {
        Disburse: { amount: { e8s }, to_account: world.payeeOf(person) },
      });
    const payCarol = { neuronId: dissolved, amountE8s: E8, to: who.carol };
    const cases = [
      [disburseNeuron, payCarol, "diesBefore", disburse(E8, "bob")],
      [disburseNeuron, payCarol, "diesAfter", disburse(2n * E8, "carol")],
      [
        topUpNeuron,
        { neuronId: mature, amountE8s: E8 },
        "diesBefore",
        () => world.deposit(world.neuronOf(mature).subaccount, E8),
      ],
      [
        staking.stakeMaturity,
        { neuronId: rich, percentage: 10 },
        "diesBefore",
        () => world.manage("alice", rich, { StakeMaturity: { percentage_to_stake: 30 } }),
      ],
      [
        disburseMaturity,
        { neuronId: rich, percentage: 10 },
        "diesBefore",
        () => world.manage("alice", rich, { DisburseMaturity: { percentage_to_disburse: 30 } }),
      ],
      // The memo has gone to a later stake, which is locked.
      [
        stakeNeuron,
        { amountE8s: E8 },
        "diesBefore",
        () =>
          stakeNeuron({ ...world.as("alice").clients, amountE8s: E8, dissolveDelaySeconds: YEAR }),
      ],
    ];
    if (world.isNns) {
      const split = () => world.manage("alice", rich, { Split: { amount_e8s: 2n * E8 } });
      cases.push([splitNeuron, { neuronId: rich, amountE8s: 2n * E8 }, "diesAfter", split]);
    }
    for (const [job, parameters, fate, interfere] of cases) {
      const resume = await interrupt(world, job, parameters, fate);
      await interfere();
      world.network.advance(job === topUpNeuron ? { hours: 25 } : { minutes: 9 });
      const before = stateOf(world);
      const { code, cause, details } = await kitErrorOf(resume());
      expect([job.name, code, cause.code]).toEqual([
        job.name,
        "OUTCOME_UNKNOWN",
        "STAKING_CANNOT_TELL",
      ]);
      expect([details.progress.step, changeOf(world, before)]).toEqual(["sending", {}]);
    }

    // Once it has been minted, maturity leaves no trace in the neuron.
    const resume = await interrupt(world, disburseMaturity, { neuronId: rich }, "diesAfter");
    world.network.advance({ days: 8 });
    expect((await kitErrorOf(resume())).cause.code).toBe("STAKING_CANNOT_TELL");
  });

  test("does not take another's equal request for its own, which was refused", async () => {
    const world = worldOf();
    const { neuronId } = await stakeNeuron({ ...world.as("alice").clients, amountE8s: E8 });
    await staking.startDissolving({ ...world.as("alice").clients, neuronId });
    world.network.advance({ days: 7 });
    const beforeUpdate = () => world.manage("alice", neuronId, { Disburse: {} });
    const { clients } = world.as("alice", { beforeUpdate });
    const error = await kitErrorOf(disburseNeuron({ ...clients, neuronId }));
    expect([error.details.reason, staking.stakingProgressOf(error)]).toEqual([
      "external",
      undefined,
    ]);
  });

  test("gives stakes that start together a neuron each", async () => {
    const world = worldOf();
    const receipts = await Promise.all(
      [1n, 1n, 2n].map((n) => stakeNeuron({ ...world.as("bob").clients, amountE8s: n * E8 })),
    );
    const stakes = receipts.map(({ neuronId }) => world.neuronOf(neuronId, "bob").stake);
    expect(stakes).toEqual([E8, E8, 2n * E8]);
    expect(new Set(receipts.map(({ neuronId }) => neuronId)).size).toBe(3);
  });

  test("does not lock the stake of another process that chose the same memo", async () => {
    const world = worldOf();
    const process = world.as("carol", {
      beforeUpdate: (index) =>
        index === 0 && world.deposit(world.slotOf("carol", BigInt(process.saved.notes.memo)), E8),
    });
    const { clients, onProgress } = process;
    const stake = { ...clients, amountE8s: E8, dissolveDelaySeconds: YEAR, onProgress };
    const { code, cause } = await kitErrorOf(stakeNeuron(stake));
    expect([code, cause.details.reason]).toEqual(["STAKING_INCOMPLETE", "sharedNeuron"]);
    const [{ id: neuronId, stake: total, delay }] = world.neuronsOf("carol");
    expect([total, delay]).toEqual([2n * E8, world.isNns ? 7n * DAY : 0n]);

    await staking.setDissolveDelay({ ...clients, neuronId, seconds: YEAR });
    expect(kindsOf(await stakeNeuron({ ...stake, progress: process.saved }))).toContain(
      "sharedNeuron",
    );
  });

  test("finds and claims what was paid when every record is lost", async () => {
    const world = startStaking(file);
    const { mature } = world.neurons;
    const first = world.isNns ? 1n : 0n;
    await interrupt(world, stakeNeuron, { amountE8s: 3n * E8 }, "diesAfter");
    await interrupt(world, topUpNeuron, { neuronId: mature, amountE8s: 7n }, "diesAfter");
    world.deposit(world.slotOf("alice", first + 5n), E8 / 4n);

    const { governance, clients } = world.as("alice");
    const next = await stakeNeuron({ ...clients, amountE8s: E8 });
    expect(world.neuronOf(next.neuronId).subaccount).toEqual(world.slotOf("alice", first + 1n));
    expect(kindsOf(next)).toContain("unclaimedStake");

    const found = await collect(staking.listUnclaimedStakes({ governance, memoGap: 5 }));
    expect(found).toMatchObject([
      { memo: first, unclaimedE8s: 3n * E8, shortfallE8s: 0n },
      { memo: first + 5n, unclaimedE8s: E8 / 4n, shortfallE8s: (3n * E8) / 4n },
      { neuronId: mature, unclaimedE8s: 7n },
    ]);
    // Anyone may claim it, and it stays hers.
    const helper = world.as("stranger").governance;
    const { neuronId } = await staking.claimStake({ governance: helper, ...found[0] });
    expect(world.neuronOf(neuronId).stake).toBe(3n * E8);
    expect(await whyOf(staking.claimStake({ governance, ...found[1] }))).toBe("amountTooSmall");
    expect((await staking.claimStake({ governance, ...found[2] })).receivedE8s).toBe(7n);
    expect(world.neuronOf(mature).stake).toBe(100n * E8 + 7n);
    const left = await collect(staking.listUnclaimedStakes({ governance, memoGap: 5 }));
    expect(left).toEqual([found[1]]);
  });

  test("prompts only for what needs the user, and resumes with no prompt", async () => {
    const world = worldOf();
    const device = world.as("alice", { isDevice: true });
    const stake = { amountE8s: 4n * E8, dissolveDelaySeconds: YEAR };
    const { neuronId } = await stakeNeuron({ ...device.clients, ...stake });
    await splitNeuron({ ...device.clients, neuronId, amountE8s: 2n * E8 });
    const pay = world.isNns ? "transfer" : "icrc1_transfer";
    expect(device.prompts).toEqual([pay, "manage_neuron", "manage_neuron"]);
    expect(world.neuronOf(neuronId)).toMatchObject({ stake: 2n * E8, delay: YEAR + 300n });

    const [parameters, change] = JOBS.disburseNeuron.prepare(world);
    const before = stateOf(world);
    const dying = world.as("alice", { isDevice: true, fate: "diesAfter" });
    await kitErrorOf(
      disburseNeuron({ ...dying.clients, ...parameters, onProgress: dying.onProgress }),
    );
    expect(dying.prompts).toEqual([...(world.isNns ? ["list_neurons"] : []), "manage_neuron"]);
    const { clients, prompts } = world.as("alice", { isDevice: true });
    await disburseNeuron({ ...clients, ...parameters, progress: dying.saved });
    expect([prompts, changeOf(world, before)]).toEqual([[], change]);
  });
});
