// The ways in which a program retries, with `createdAt` and without.
import { describe, expect, it } from "vitest";
import * as staking from "ic-governance-kit/staking";
import { kindsOf, whyOf } from "../staking/process.js";
import { kitErrorOf } from "../support/errors.js";
import { lacks } from "./modules.js";
import { E8, FEE } from "./rigs/ledgers.js";
import { DAY, YEAR } from "./rigs/neurons.js";
import { NNS_BUILD } from "./rigs/nns.js";
import { who } from "./rigs/people.js";
import { modulesOf, SNS_PRODUCTION_BUILD, startStaking } from "./rigs/staking.js";

const { disburseMaturity, disburseNeuron, splitNeuron, stakeNeuron, topUpNeuron } = staking;
const RICH = { id: 3001n, owner: "alice", stake: 100n * E8, delay: YEAR, maturity: 1000n * E8 };
const TWIN = { id: 3002n, owner: "alice", stake: 50n * E8, delay: 0n };
const TEN = 10n * E8;

describe.for([NNS_BUILD, SNS_PRODUCTION_BUILD])("%s", (file) => {
  const test = it.skipIf(lacks(...modulesOf(file)));

  function start() {
    const world = startStaking(file, { neurons: { rich: RICH, twin: TWIN } });
    const funds = world.balanceOf("alice");
    return {
      ...world,
      paid: () => funds - world.balanceOf("alice"),
      now: () => world.network.replica.timeNs,
      /** Runs a job on a new agent, as after a reload. */
      run: (job, parameters) => job({ ...world.as("alice").clients, ...parameters }),
      /** Runs a job until the network is cut at its first update, and gives the process. */
      async cut(job, parameters, fate = "diesAfter") {
        const process = world.as("alice", { fate });
        await kitErrorOf(
          job({ ...process.clients, ...parameters, onProgress: process.onProgress }),
        );
        process.heal();
        return process;
      },
    };
  }

  describe("with one `createdAt` and no record", () => {
    test("a stake pays once: on a new agent, days later, and after its payout", async () => {
      const { cut, run, now, paid, network, neuronOf, slotOf, as } = start();
      const stake = { amountE8s: TEN, dissolveDelaySeconds: 30n * DAY, createdAt: now() };
      await cut(stakeNeuron, stake);
      network.advance({ days: 3 });
      const { neuronId, duplicate } = await run(stakeNeuron, stake);
      expect([duplicate, paid()]).toEqual([true, TEN + FEE]);
      const subaccount = slotOf("alice", stake.createdAt);
      expect(neuronOf(neuronId)).toMatchObject({ stake: TEN, delay: 30n * DAY + 60n, subaccount });
      expect(kindsOf(await run(stakeNeuron, { ...stake, dryRun: true }))).toContain(
        "earlierCallResumed",
      );

      const neuron = { governance: as("alice").governance, neuronId };
      for (const act of [
        () => {},
        () => staking.startDissolving(neuron).then(() => network.advance({ days: 9 })),
        () => staking.stopDissolving(neuron),
        () => staking.startDissolving(neuron).then(() => network.advance({ days: 31 })),
        () => disburseNeuron(neuron),
      ]) {
        await act();
        const { clients, updates } = as("alice");
        expect(await stakeNeuron({ ...clients, ...stake })).toMatchObject({
          neuronId,
          duplicate: true,
        });
        expect(updates).toEqual([]);
      }
    });

    test("a stake and a top-up pay once from two processes at once", async () => {
      const { run, now, paid, neuronOf } = start();
      const twice = (job, parameters) => Promise.all([run(job, parameters), run(job, parameters)]);
      const createdAt = now();
      const stakes = await twice(stakeNeuron, {
        amountE8s: TEN,
        dissolveDelaySeconds: YEAR,
        createdAt,
      });
      const { neuronId } = stakes[0];
      const topUps = await twice(topUpNeuron, { neuronId, amountE8s: E8, createdAt });
      for (const receipts of [stakes, topUps]) {
        expect(receipts.map(({ duplicate }) => duplicate).sort()).toEqual([false, true]);
      }
      expect([stakes[1].neuronId, neuronOf(neuronId).stake]).toEqual([neuronId, TEN + E8]);
      expect(paid()).toBe(TEN + E8 + 2n * FEE);
    });

    test("a top-up of all that the payer has pays once, and days later pays nothing", async () => {
      const { cut, run, now, network, neurons, neuronOf, balanceOf, deposit } = start();
      const neuronId = neurons.mature;
      const late = { neuronId, amountE8s: E8, createdAt: now() };
      await cut(topUpNeuron, late);
      network.advance({ days: 3 });
      expect((await run(topUpNeuron, late)).duplicate).toBe(true);
      expect(neuronOf(neuronId).stake).toBe(101n * E8);
      expect(await whyOf(run(topUpNeuron, late))).toBe("TRANSACTION_TOO_OLD");

      const all = { neuronId, amountE8s: balanceOf("alice") - FEE, createdAt: now() };
      await cut(topUpNeuron, all);
      deposit(neuronOf(neuronId).subaccount, 5n);
      expect(await run(topUpNeuron, all)).toMatchObject({
        duplicate: true,
        blockIndex: expect.any(BigInt),
      });
      expect(neuronOf(neuronId).stake).toBe(101n * E8 + all.amountE8s + 5n);
    });

    test("a stake pays nothing if its `createdAt` is too old, or names a smaller stake", async () => {
      const { run, now, paid, network } = start();
      const createdAt = now();
      await run(stakeNeuron, { amountE8s: E8, createdAt });
      expect(await whyOf(run(stakeNeuron, { amountE8s: TEN, createdAt }))).toBe("createdAtUsed");
      network.advance({ hours: 25 });
      const unpaid = { amountE8s: E8, createdAt: createdAt + 1n };
      expect([await whyOf(run(stakeNeuron, unpaid)), paid()]).toEqual([
        "TRANSACTION_TOO_OLD",
        E8 + FEE,
      ]);
    });

    test("each neuron gets one child, beside a stake of the same `createdAt`", async () => {
      const { cut, run, now, neurons, neuronsOf, isNns } = start();
      const [createdAt, before] = [now(), neuronsOf("alice").length];
      const [job, share] = isNns
        ? [staking.spawnNeuron, { percentage: 10 }]
        : [splitNeuron, { amountE8s: TEN }];
      const [mature, rich] = [neurons.mature, neurons.rich].map((neuronId) => ({
        ...share,
        neuronId,
        createdAt,
      }));
      await cut(job, mature);
      const receipts = [
        await run(job, mature),
        ...(await Promise.all([run(job, rich), run(job, rich)])),
        await run(stakeNeuron, { amountE8s: E8, createdAt }),
      ];
      expect(receipts[0]).toMatchObject({ duplicate: true, receivedE8s: isNns ? TEN : TEN - FEE });
      expect(receipts.filter(({ duplicate }) => !duplicate)).toHaveLength(2);
      expect(new Set(receipts.map(({ neuronId }) => neuronId)).size).toBe(3);
      expect(neuronsOf("alice")).toHaveLength(before + 3);
    });

    test("one agent disburses and splits once, however often and late it is asked", async () => {
      const { cut, now, network, neurons, neuronOf, balanceOf } = start();
      const [createdAt, before] = [now(), balanceOf("carol")];
      const payout = { neuronId: neurons.dissolved, amountE8s: E8, to: who.carol, createdAt };
      const split = { neuronId: neurons.mature, amountE8s: TEN, createdAt };
      const { clients } = await cut(disburseNeuron, payout);
      expect((await splitNeuron({ ...clients, ...split })).duplicate).toBe(false);
      for (const days of [2, 30]) {
        network.advance({ days });
        expect((await disburseNeuron({ ...clients, ...payout })).duplicate).toBe(true);
        expect((await splitNeuron({ ...clients, ...split })).duplicate).toBe(true);
      }
      expect([balanceOf("carol") - before, neuronOf(neurons.mature).stake]).toEqual([
        E8 - FEE,
        90n * E8,
      ]);
    });
  });

  test("one store serves a weekly job, which finishes a week before it starts the next", async () => {
    const { cut, run, now, network, neurons, balanceOf } = start();
    const before = balanceOf("carol");
    let progress;
    const payout = { neuronId: neurons.dissolved, amountE8s: E8, to: who.carol };
    const pay = (more) =>
      run(disburseNeuron, { ...payout, ...more, progress, onProgress: (p) => (progress = p) });
    for (const amountE8s of [E8, E8, 2n * E8]) {
      const week = { createdAt: now(), amountE8s };
      expect([(await pay(week)).duplicate, (await pay(week)).duplicate]).toEqual([false, true]);
      network.advance({ days: 7 });
    }
    progress = (await cut(disburseNeuron, { ...payout, createdAt: now() })).saved;
    network.advance({ days: 7 });
    expect(await whyOf(pay({ createdAt: now() }))).toBe("progress");
    expect([(await pay({})).duplicate, (await pay({ createdAt: now() })).duplicate]).toEqual([
      true,
      false,
    ]);
    expect(balanceOf("carol") - before).toBe(6n * E8 - 5n * FEE);
  });

  describe("without `createdAt`", () => {
    test("nothing is paid beside an equal payment that was never claimed", async () => {
      const { cut, run, paid, network, neurons, neuronOf, isNns, ledger, manage } = start();
      const [stake, topUp] = [{ amountE8s: TEN }, { neuronId: neurons.mature, amountE8s: E8 }];
      const processes = [await cut(stakeNeuron, stake), await cut(topUpNeuron, topUp)];
      const error = await kitErrorOf(run(stakeNeuron, stake));
      expect(error.message).toMatch(new RegExp(`memo ${isNns ? 1 : 0} .* claimStake`));
      expect(await whyOf(run(topUpNeuron, topUp))).toBe("unclaimedPayment");

      // A claim that cannot reach the ledger leaves a neuron with no stake.
      const memo = isNns ? 1n : 0n;
      network.host.canisters.get(ledger.canisterId).isStopped = true;
      manage("alice", neurons.mature, { ClaimOrRefresh: { by: { MemoAndController: { memo } } } });
      network.host.canisters.get(ledger.canisterId).isStopped = false;
      network.advance({ days: 30 });
      expect(await whyOf(stakeNeuron({ ...processes[0].clients, ...stake }))).toBe(
        "unclaimedPayment",
      );
      expect(await whyOf(topUpNeuron({ ...processes[1].clients, ...topUp }))).toBe(
        "unclaimedPayment",
      );
      expect(paid()).toBe(TEN + E8 + 2n * FEE);

      await run(staking.claimStake, { neuronId: neurons.mature });
      expect((await topUpNeuron({ ...processes[1].clients, ...topUp })).duplicate).toBe(false);
      expect(neuronOf(neurons.mature).stake).toBe(102n * E8);
    });

    test("a bot's weekly job goes on after one lost reply", async () => {
      const { cut, network, neurons, neuronOf } = start();
      const weekly = { neuronId: neurons.rich, percentage: 50 };
      const { clients } = await cut(disburseMaturity, weekly);
      for (const left of [250n, 125n]) {
        network.advance({ days: 7 });
        expect((await disburseMaturity({ ...clients, ...weekly })).duplicate).toBe(false);
        expect(neuronOf(neurons.rich).maturity).toBe(left * E8);
      }
    });

    test("a stake does not join the neuron that another tab has made with its memo", async () => {
      const { run, cut, neuronOf, slotOf, deposit, network } = start();
      const claim = (memo) => {
        deposit(slotOf("alice", BigInt(memo)), E8);
        return run(staking.claimStake, { memo });
      };
      let other;
      const onProgress = async ({ notes }) => (other ??= await claim(notes.memo));
      const { neuronId } = await run(stakeNeuron, { amountE8s: 100n * E8, onProgress });
      expect([neuronId, other.neuronId].map((id) => neuronOf(id).stake)).toEqual([100n * E8, E8]);

      // Nor when it is resumed, and its first request never arrived.
      const { saved } = await cut(stakeNeuron, { amountE8s: TEN }, "diesBefore");
      const taken = await claim(saved.notes.memo);
      network.advance({ minutes: 9 });
      const { cause } = await kitErrorOf(run(stakeNeuron, { amountE8s: TEN, progress: saved }));
      expect([cause.code, neuronOf(taken.neuronId).stake]).toEqual(["STAKING_CANNOT_TELL", E8]);
    });

    test("a stake that someone else has claimed meanwhile is resumed", async () => {
      const { run, cut, paid, network } = start();
      const { saved } = await cut(stakeNeuron, { amountE8s: TEN });
      network.advance({ hours: 2 });
      const { neuronId } = await run(staking.claimStake, { memo: saved.notes.memo });
      const receipt = await run(stakeNeuron, { amountE8s: TEN, progress: saved });
      expect([receipt.neuronId, paid()]).toEqual([neuronId, TEN + FEE]);
    });

    test.for(["disburseNeuron", "splitNeuron"])(
      "%s over two equal neurons is resumed for both",
      async (name) => {
        const { run, cut, network, neurons, neuronOf } = start();
        const calls = [neurons.twin, neurons.dissolved].map((neuronId) => ({
          neuronId,
          amountE8s: TEN,
        }));
        const untouched = await cut(staking[name], calls[0], "diesBefore");
        const landed = await cut(staking[name], calls[1]);
        network.advance({ minutes: 9 });
        const resume = ({ saved }, index) =>
          run(staking[name], { ...calls[index], progress: saved });
        const receipts = await Promise.all([untouched, landed].map(resume));
        expect(receipts.map(({ duplicate }) => duplicate)).toEqual([false, true]);
        expect(calls.map(({ neuronId }) => neuronOf(neuronId).stake)).toEqual([40n * E8, 40n * E8]);
      },
    );
  });

  describe("beside other operations on the neuron", () => {
    const payout = { amountE8s: 5n * E8, to: who.bob };

    test("the `createdAt` of a neuron that is spread into a call names nothing", async () => {
      const { as, neurons, balanceOf, now } = start();
      const { clients, governance } = as("alice");
      const [neuronId, before] = [neurons.twin, balanceOf("bob")];
      const neuron = await governance.getNeuron({ neuronId });
      const call = { ...neuron, ...clients, ...payout, neuronId };
      for (const twice of [call, { ...call, createdAt: now() }]) {
        await disburseNeuron(twice);
        await disburseNeuron(twice);
      }
      expect(balanceOf("bob") - before).toBe(3n * (5n * E8 - FEE));
    });

    test.for([
      ["a top-up that undid it", "diesAfter", topUpNeuron, { amountE8s: 5n * E8 }],
      ["an equal disbursal", "diesBefore", disburseNeuron, payout],
    ])("a disbursal is not judged by figures after %s", async ([, fate, job, other]) => {
      const { cut, now, neurons, network, balanceOf } = start();
      const [neuronId, before] = [neurons.twin, balanceOf("bob")];
      const first = { ...payout, neuronId, createdAt: now() };
      const { clients } = await cut(disburseNeuron, first, fate);
      network.advance({ minutes: 10 });
      await job({ ...clients, ...other, neuronId, createdAt: now() });
      const { cause } = await kitErrorOf(disburseNeuron({ ...clients, ...first }));
      expect([cause.code, balanceOf("bob") - before]).toEqual([
        "STAKING_CANNOT_TELL",
        5n * E8 - FEE,
      ]);
    });

    test("a repeat of a stake does not lock its neuron anew", async () => {
      const { run, now, as, network, neuronOf } = start();
      const stake = { amountE8s: TEN, dissolveDelaySeconds: 30n * DAY, createdAt: now() };
      const { neuronId } = await run(stakeNeuron, stake);
      const longer = await run(stakeNeuron, { ...stake, dissolveDelaySeconds: 300n * DAY });
      expect(kindsOf(longer)).toContain("delayNotRaised");
      expect(kindsOf(longer)).not.toContain("longerLock");
      const neuron = { governance: as("alice").governance, neuronId };
      await staking.startDissolving(neuron);
      network.advance({ days: 25 });
      await staking.stopDissolving(neuron);
      await run(stakeNeuron, stake);
      expect(neuronOf(neuronId).delay / DAY).toBe(5n);
    });

    test("a stake's record is resumed after its neuron was split", async () => {
      const { cut, run, now, paid } = start();
      const stake = { amountE8s: TEN, createdAt: now() };
      const { saved } = await cut(stakeNeuron, stake);
      const { neuronId } = await run(stakeNeuron, stake);
      await run(splitNeuron, { neuronId, amountE8s: 2n * E8 });
      expect(await run(stakeNeuron, { ...stake, progress: saved })).toMatchObject({
        neuronId,
        duplicate: true,
      });
      expect(paid()).toBe(TEN + FEE);
    });

    test("a split of another amount is another operation", async () => {
      const { run, now, neurons } = start();
      const split = { neuronId: neurons.rich, createdAt: now() };
      await run(splitNeuron, { ...split, amountE8s: TEN });
      expect((await run(splitNeuron, { ...split, amountE8s: 2n * TEN })).duplicate).toBe(false);
    });
  });

  describe("with a record that is more than a day old", () => {
    test.for([stakeNeuron, topUpNeuron])("two processes pay once", async (job) => {
      const { cut, run, now, paid, neurons, network } = start();
      const target = job === topUpNeuron && { neuronId: neurons.rich };
      const payment = { ...target, amountE8s: TEN, createdAt: now() };
      const { saved } = await cut(job, payment, "diesBefore");
      network.advance({ hours: 25 });
      await Promise.all([1, 2].map(() => run(job, { ...payment, progress: saved })));
      expect(paid()).toBe(TEN + FEE);
    });

    test("a top-up that was only planned is not paid beside a try with no record", async () => {
      const { cut, run, now, paid, neurons, network } = start();
      const topUp = { neuronId: neurons.rich, amountE8s: TEN, createdAt: now() };
      const { saved } = await cut(topUpNeuron, topUp, "diesBefore");
      const progress = { ...saved, step: "planned", inFlightUntilNs: undefined };
      await run(topUpNeuron, topUp);
      network.advance({ hours: 25 });
      const { code } = await kitErrorOf(run(topUpNeuron, { ...topUp, progress }));
      expect([code, paid()]).toEqual(["TRANSACTION_TOO_OLD", TEN + FEE]);
      // Nothing of that record is under way, so it does not hold up the store's next job.
      await run(topUpNeuron, { ...topUp, createdAt: now(), progress });
      expect(paid()).toBe(2n * (TEN + FEE));
    });
  });

  test("an equal unclaimed stake is seen past a free memo", async () => {
    const { run, deposit, slotOf, paid } = start();
    deposit(slotOf("alice", 3n), TEN);
    expect([await whyOf(run(stakeNeuron, { amountE8s: TEN })), paid()]).toEqual([
      "unclaimedPayment",
      0n,
    ]);
  });

  test("a bot that calls every four hours gets past a call that cannot be told", async () => {
    const { cut, neurons, network, ledger } = start();
    const payout = { neuronId: neurons.twin, amountE8s: E8, to: who.bob };
    const { clients } = await cut(disburseNeuron, payout);
    ledger.call("bob", "icrc1_transfer", { to: { owner: who.carol }, amount: E8 });
    const results = [];
    while (results.length < 2) {
      network.advance({ hours: 4 });
      results.push(await whyOf(disburseNeuron({ ...clients, ...payout })));
    }
    expect(results.map((result) => result === "succeeded")).toEqual([false, true]);
  });

  test("a `createdAt` of 1970 or of the future is refused in a dry run", async () => {
    const { run, now } = start();
    const codes = [];
    for (const createdAt of [new Date(0), now() + 600_000_000_000n]) {
      codes.push(await whyOf(run(stakeNeuron, { amountE8s: TEN, createdAt, dryRun: true })));
    }
    expect(codes).toEqual(["createdAt", "TRANSACTION_IN_FUTURE"]);
  });

  describe("money that would be locked", () => {
    test("a repeat of a stake refuses a delay in milliseconds too", async () => {
      const { run, now, neuronOf } = start();
      const stake = { amountE8s: TEN, createdAt: now() };
      const { neuronId } = await run(stakeNeuron, stake);
      const { delay } = neuronOf(neuronId);
      const again = run(stakeNeuron, { ...stake, dissolveDelaySeconds: 3.5 * 86_400_000 });
      expect([await whyOf(again), neuronOf(neuronId).delay]).toEqual([
        "dissolveDelaySeconds",
        delay,
      ]);
    });

    test("a delay in milliseconds is refused", async () => {
      const { run, as, paid, neurons } = start();
      const seconds = 14 * 86_400 * 1000;
      const week = run(stakeNeuron, { amountE8s: E8, dissolveDelaySeconds: seconds / 2 });
      expect(await whyOf(week)).toBe("dissolveDelaySeconds");
      const stake = run(stakeNeuron, { amountE8s: E8, dissolveDelaySeconds: seconds });
      expect([await whyOf(stake), paid()]).toEqual(["dissolveDelaySeconds", 0n]);
      const { governance } = as("alice");
      expect(
        await whyOf(staking.setDissolveDelay({ governance, neuronId: neurons.mature, seconds })),
      ).toBe("seconds");
    });

    /** A wallet that answers calls to governance with `refusal`, as OISY's signer does. */
    function walletOf(world, refusal) {
      const { config, governance, ledger } = world.as("alice");
      const prompts = [];
      const agent = {
        signer: {},
        rootKey: config.agent.rootKey,
        getPrincipal: () => config.agent.getPrincipal(),
        query: (...parts) => config.agent.query(...parts),
        readState: (...parts) => config.agent.readState(...parts),
        async call(canisterId, fields) {
          prompts.push(fields.methodName);
          if (refusal && canisterId === governance.canisterId) throw refusal;
          return config.agent.call(canisterId, fields);
        },
      };
      const readAgent = world.network.agentOf("anonymous");
      const anew = ({ constructor, canisterId }) =>
        constructor.create({ ...config, agent, readAgent, canisterId });
      return { prompts, clients: { governance: anew(governance), ledger: anew(ledger) } };
    }

    test("a wallet that cannot sign for governance pays no stake", async () => {
      const world = start();
      const reason = "Canister has no query method 'icrc21_canister_call_consent_message'";
      const oisy = Object.assign(
        new Error(`Call failed:\n  Canister: x\n  "Message": "${reason}"`),
        { code: 4000 },
      );
      const { clients } = walletOf(world, oisy);
      const error = await kitErrorOf(stakeNeuron({ ...clients, amountE8s: E8 }));
      expect([error.details, world.paid()]).toEqual([{ reason: "walletCannotSign" }, 0n]);
      expect(error.message).toContain(reason);
      if (!world.isNns) {
        const topUp = topUpNeuron({ ...clients, neuronId: world.neurons.rich, amountE8s: E8 });
        expect(await whyOf(topUp)).toBe("walletCannotSign");
      }
      const declining = walletOf(world, Object.assign(new Error("No"), { code: 3001 }));
      expect(await whyOf(stakeNeuron({ ...declining.clients, amountE8s: E8 }))).toBe(
        "SIGNING_DECLINED",
      );

      const able = walletOf(world);
      await stakeNeuron({ ...able.clients, amountE8s: E8, dryRun: true });
      await stakeNeuron({ ...able.clients, amountE8s: E8 });
      await stakeNeuron({ ...able.clients, amountE8s: E8, walletCanSign: true });
      const pay = world.isNns ? "transfer" : "icrc1_transfer";
      expect([able.prompts, world.paid()]).toEqual([["manage_neuron", pay, pay], 2n * (E8 + FEE)]);
    });
  });
});

describe.skipIf(lacks(...modulesOf(NNS_BUILD)))("the NNS", () => {
  it("is left to judge 1 ICP of maturity, and warns of a mint to a stranger's identifier", async () => {
    const world = startStaking(NNS_BUILD, { neurons: { rich: { ...RICH, maturity: E8 } } });
    const { clients } = world.as("alice");
    const small = { ...clients, neuronId: world.neurons.rich };
    expect((await disburseMaturity({ ...small, dryRun: true })).receivedE8s).toBe(E8);
    expect((await kitErrorOf(disburseMaturity(small))).code).toBe("GOVERNANCE_REFUSED");
    expect(await whyOf(disburseMaturity({ ...small, percentage: 99 }))).toBe("amountTooSmall");
    const staked = await staking.stakeMaturity({ ...clients, neuronId: world.neurons.dissolved });
    expect(staked.receivedE8s).toBe(TEN);

    const payees = [world.payeeOf("bob").hash, world.payeeOf("alice").hash, who.bob];
    const plans = await Promise.all(
      payees.map((to) => disburseMaturity({ ...small, to, dryRun: true })),
    );
    expect(plans.map((plan) => kindsOf(plan).includes("mintToIdentifier"))).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe.for(["sns-gov-gold.wasm.gz", SNS_PRODUCTION_BUILD])("the SNS of %s", (file) => {
  const test = it.skipIf(lacks(...modulesOf(file)));
  const NNS = "rrkah-fqaaa-aaaaa-aaaaq-cai";

  test.for([
    ["alone manages", [4], true],
    ["shares with the participant", [2, 4], false],
  ])(
    "tops up a neuron that the NNS %s only if governance counts that",
    async ([, permission_type, isRefused]) => {
      const permissions = [
        { principal: NNS, permission_type: [1, 2, 5] },
        { principal: who.alice, permission_type },
      ];
      const fund = { ...RICH, fields: { permissions, source_nns_neuron_id: 5n } };
      const world = startStaking(file, { neurons: { fund } });
      const neuronId = world.neurons.fund;
      const command = world.manage("alice", neuronId, { ClaimOrRefresh: { by: { NeuronId: {} } } });
      expect(/Neurons' Fund/.test(command.Error?.error_message)).toBe(isRefused);
      const topUp = topUpNeuron({ ...world.as("alice").clients, neuronId, amountE8s: E8 });
      expect(await whyOf(topUp)).toBe(isRefused ? "neuronsFund" : "succeeded");
    },
  );

  test("warns that a manager can grant itself a removed permission again", async () => {
    const world = startStaking(file);
    const governanceOf = (person) => world.as(person).governance;
    const change = {
      governance: governanceOf("alice"),
      neuronId: world.neurons.mature,
      principal: who.bob,
    };
    await staking.addNeuronPermissions({
      ...change,
      permissions: ["managePrincipals", "disburse"],
    });
    const remove = async (...permissions) =>
      kindsOf(await staking.removeNeuronPermissions({ ...change, permissions }));
    expect(await remove("disburse")).toEqual(["canGrantAgain"]);
    await staking.addNeuronPermissions({
      ...change,
      governance: governanceOf("bob"),
      permissions: ["disburse"],
    });
    expect(await remove("disburse", "managePrincipals")).toEqual([]);
  });
});
