import { describe, expect, it } from "vitest";
import { NnsGovernance } from "ic-governance-kit/governance";
import {
  disburseNeuron,
  splitNeuron,
  stakeNeuron,
  startDissolving,
} from "ic-governance-kit/staking";
import { claimStake, stakingProgressOf, topUpNeuron } from "ic-governance-kit/staking";
import { testIdentity } from "ic-governance-kit/testing";
import { kitErrorOf } from "../support/errors.js";
import { prompting } from "../support/logins.js";
import { kindsOf, whyOf } from "./process.js";
import { createWorld, E8, FEE, FUNDS, me, other, YEAR } from "./world.js";

const payOther = (world) => ({ neuronId: world.dissolved, amountE8s: E8, to: other });

/** Runs a job until it dies at its first update, and gives the process. */
async function interrupt(world, job, parameters, fate) {
  const process = world.start({ fate });
  await kitErrorOf(job({ ...process.clients, ...parameters, onProgress: process.onProgress }));
  process.heal();
  return process;
}

describe("a stored record", () => {
  // The subaccount is a vector of the real NNS.
  const RECORD = {
    format: "staking-progress",
    version: 1,
    id: "000102030405060708090a0b0c0d0e0f",
    operation: "stakeNeuron",
    step: "sending",
    governanceCanisterId: "rrkah-fqaaa-aaaaa-aaaaq-cai",
    caller: "wf3fv-4c4nr-7ks2b-xa4u7-kf3no-32glf-lf7e4-4ng4a-wwtlu-a2vnq-nae",
    parameters: {
      amountE8s: "200000000",
      from: "wf3fv-4c4nr-7ks2b-xa4u7-kf3no-32glf-lf7e4-4ng4a-wwtlu-a2vnq-nae",
      dissolveDelaySeconds: "0",
    },
    notes: {
      receivedE8s: "200000000",
      feeE8s: "10000",
      debtE8s: "0",
      dissolveDelaySeconds: "604800",
      ledgerId: "ryjl3-tyaaa-aaaaa-aaaba-cai",
      subaccount: "00b81524668eb670eb5735b26e40acd1b6c197c72f31cd503be93260b0076a17",
      createdAtNs: "1700000000000000000",
      heldBeforeE8s: "0",
      payerBeforeE8s: "100200010000",
      memo: "1",
    },
    warnings: [],
    inFlightUntilNs: "1700000480000000000",
  };

  it("of version 1 is resumed, and is what a run writes", async () => {
    const world = createWorld("nns");
    const { saved } = await interrupt(world, stakeNeuron, { amountE8s: 2n * E8 }, "diesBefore");
    const { createdAtNs, payerBeforeE8s } = RECORD.notes;
    const notes = { ...saved.notes, createdAtNs, payerBeforeE8s };
    const { id, warnings, inFlightUntilNs } = RECORD;
    expect({ ...saved, notes, id, warnings, inFlightUntilNs }).toEqual(RECORD);

    const to = "2919066db084137054ff0902b0ebea49a77014b54177bb8d49ec3f39dfa1c79b";
    world.token.mint({ to, amount: 2n * E8 });
    const { clients, governance } = world.start();
    const { neuronId } = await stakeNeuron({ ...clients, amountE8s: 2n * E8, progress: RECORD });
    expect((await governance.getNeuron({ neuronId })).stakeE8s).toBe(2n * E8);
    expect(world.balanceOf(me)).toBe(FUNDS);
  });

  it("of version 1 with a `createdAt` is resumed with that or with none, and not with another", async () => {
    const createdAt = 1700000000000000000n;
    const progress = { ...RECORD, createdAtNs: `${createdAt}` };
    for (const name of [{ createdAt }, {}]) {
      const world = createWorld("nns");
      const stake = { ...world.start().clients, amountE8s: 2n * E8, progress };
      const error = await kitErrorOf(stakeNeuron({ ...stake, createdAt: createdAt + 1n }));
      expect(error.message).toContain(`unfinished operation with the \`createdAt\` ${createdAt}`);
      const { notes } = (await stakeNeuron({ ...stake, ...name })).progress;
      expect([notes.memo, world.balanceOf(me)]).toEqual([`${createdAt}`, FUNDS - 2n * E8 - FEE]);
    }
  });

  it("is refused, with nothing sent, if it is damaged or another call's", async () => {
    const world = createWorld("nns");
    const { clients } = world.start();
    const stake = { ...clients, amountE8s: 2n * E8, progress: RECORD };
    const changed = (fields) => ({ ...stake, progress: { ...RECORD, ...fields } });
    const without = (name) => changed({ notes: { ...RECORD.notes, [name]: undefined } });
    const sns = createWorld("sns", world.replica).start();
    for (const [parameters, problem] of [
      [{ ...stake, amountE8s: E8 }, "its amountE8s is"],
      [{ ...stake, dissolveDelaySeconds: YEAR }, "its dissolveDelaySeconds is"],
      [{ ...stake, fromSubaccount: "01".repeat(32) }, "its from is"],
      [{ ...stake, governance: world.start({}, 2).governance }, "its caller is"],
      [{ ...stake, governance: sns.governance }, "its governanceCanisterId is"],
      [{ ...stake, ledger: sns.ledger }, "its ledger is"],
      [{ ...stake, dryRun: true }, "dry run"],
      [changed({ operation: "topUpNeuron" }), 'a record of "topUpNeuron"'],
      [changed({ format: "veto-progress" }), "is not a saved"],
      [changed({ version: 2 }), "Upgrade"],
      [changed({ step: "paying" }), "its step"],
      [changed({ step: "done", inFlightUntilNs: undefined }), "its neuronId"],
      [changed({ inFlightUntilNs: undefined }), "its inFlightUntilNs"],
      [changed({ createdAtNs: 17 }), "its createdAtNs"],
      [changed({ notes: null }), "its notes"],
      [changed({ notes: { ...RECORD.notes, memo: 1 } }), "its memo"],
      ...Object.keys(RECORD.notes).map((name) => [without(name), `its ${name}`]),
    ]) {
      expect((await kitErrorOf(stakeNeuron(parameters))).message).toContain(problem);
    }
    expect(world.replica.calls).toEqual([]);
  });
});

it.for(["nns", "sns"])(
  "on the %s, no record of a finished run moves anything again",
  async (kind) => {
    const world = createWorld(kind);
    const { clients } = world.start();
    for (const [job, parameters] of [
      [stakeNeuron, { amountE8s: E8, dissolveDelaySeconds: YEAR }],
      [splitNeuron, { neuronId: world.locked, amountE8s: 2n * E8 }],
      [disburseNeuron, payOther(world)],
    ]) {
      const records = [];
      const onProgress = (progress) => records.push(progress);
      const { neuronId } = await job({ ...clients, ...parameters, onProgress });
      expect(records.map(({ step }) => step)).toEqual(["sending", "sent", "done"]);
      const { length } = world.token.log.blocks;
      for (const progress of records) {
        expect((await job({ ...clients, ...parameters, progress })).neuronId).toBe(neuronId);
      }
      expect(world.token.log.blocks).toHaveLength(length);
    }
  },
);

it("sends nothing if the first record cannot be saved, and reports a later one", async () => {
  const world = createWorld("nns");
  for (const [failsAt, paid, step] of [
    ["sending", 0n, "planned"],
    ["sent", E8 - FEE, "sent"],
  ]) {
    const onProgress = (progress) =>
      progress.step === failsAt && Promise.reject(new Error("Disk full"));
    const error = await kitErrorOf(
      disburseNeuron({ ...world.start().clients, ...payOther(world), onProgress }),
    );
    expect([error.code, error.cause.message]).toEqual(["STAKING_INCOMPLETE", "Disk full"]);
    expect([world.balanceOf(other), stakingProgressOf(error).step]).toEqual([paid, step]);
  }
});

it("waits for a request that may still land, and then sends it anew", async () => {
  const world = createWorld("nns");
  const { saved } = await interrupt(world, disburseNeuron, payOther(world), "diesBefore");
  const { clients, updates } = world.start();
  const resumed = { ...clients, ...payOther(world), progress: saved, pollIntervalMs: 1 };
  world.replica.advance({ minutes: 7 });
  const { cause } = await kitErrorOf(disburseNeuron({ ...resumed, timeoutMs: 0 }));
  expect([cause.code, updates]).toEqual(["TIMEOUT", []]);
  // A record of the step back would, as an older record, pay again.
  const steps = [];
  const waiting = disburseNeuron({ ...resumed, onProgress: ({ step }) => steps.push(step) });
  setTimeout(() => world.replica.advance({ minutes: 2 }), 50);
  await waiting;
  expect([world.balanceOf(other), steps]).toEqual([E8 - FEE, ["sending", "sent", "done"]]);
});

it("does not wait for a request that this process announced and never sent", async () => {
  const world = createWorld("nns");
  let progress;
  const onProgress = (record) => Promise.reject(new Error(`Saved ${(progress = record).step}`));
  await kitErrorOf(disburseNeuron({ ...world.start().clients, ...payOther(world), onProgress }));
  const resumed = { ...payOther(world), progress, timeoutMs: 0 };
  const { updates } = await interrupt(world, disburseNeuron, resumed, "diesBefore");
  expect(updates).toEqual(["manage_neuron"]);
  // That one went out, and may still land.
  const { cause } = await kitErrorOf(disburseNeuron({ ...world.start().clients, ...resumed }));
  expect(cause.code).toBe("TIMEOUT");
});

it("does not take a later, equal stake for one that the ledger has forgotten", async () => {
  const world = createWorld("nns");
  const stake = { amountE8s: E8 };
  const { saved } = await interrupt(world, stakeNeuron, stake, "diesBefore");
  world.replica.advance({ hours: 25 });
  const { clients } = world.start();
  await stakeNeuron({ ...clients, ...stake });
  const { cause } = await kitErrorOf(stakeNeuron({ ...clients, ...stake, progress: saved }));
  expect(cause.code).toBe("STAKING_CANNOT_TELL");
});

it.for(["nns", "sns"])(
  "on the %s, a stake does not lock again what has dissolved",
  async (kind) => {
    const world = createWorld(kind);
    const stake = { amountE8s: E8, dissolveDelaySeconds: YEAR };
    const dying = world.start({ fate: "diesAfter", at: 2 });
    await kitErrorOf(stakeNeuron({ ...dying.clients, ...stake, onProgress: dying.onProgress }));
    const { clients, governance } = world.start();
    const neuronId = (await claimStake({ ...clients, memo: dying.saved.notes.memo })).neuronId;
    await startDissolving({ governance, neuronId });
    world.replica.advance({ days: 366 });
    await kitErrorOf(stakeNeuron({ ...clients, ...stake, progress: dying.saved }));
    expect((await governance.getNeuron({ neuronId })).state).toBe("dissolved");
  },
);

it("cannot tell its payment from an equal one to another payee", async () => {
  const world = createWorld("sns");
  const { saved } = await interrupt(world, disburseNeuron, payOther(world), "diesBefore");
  const { clients } = world.start();
  await disburseNeuron({ ...clients, ...payOther(world), to: me });
  world.replica.advance({ minutes: 9 });
  const error = await kitErrorOf(
    disburseNeuron({ ...clients, ...payOther(world), progress: saved }),
  );
  expect([error.code, error.cause.code]).toEqual(["OUTCOME_UNKNOWN", "STAKING_CANNOT_TELL"]);
  expect(world.balanceOf(other)).toBe(0n);
});

it("keeps the first request in doubt when its repeat is declined", async () => {
  const world = createWorld("sns");
  const stake = { amountE8s: E8 };
  const { saved, config, clients } = await interrupt(world, stakeNeuron, stake, "diesAfter");
  config.agent.replaceIdentity(
    prompting(testIdentity(1), ({ body }) => {
      if (body.method_name === "icrc1_transfer") throw new Error("No");
    }),
  );
  const error = await kitErrorOf(stakeNeuron({ ...clients, ...stake, progress: saved }));
  expect([error.code, error.cause.code]).toEqual(["OUTCOME_UNKNOWN", "SIGNING_DECLINED"]);
  expect(stakingProgressOf(error)).toEqual(saved);
});

describe("one agent", () => {
  it("takes a retry without `progress` for a resumption, once", async () => {
    const world = createWorld("nns");
    const { config } = await interrupt(world, disburseNeuron, payOther(world), "diesAfter");
    const clients = { governance: NnsGovernance.create(config) };
    const retried = await disburseNeuron({ ...clients, ...payOther(world) });
    expect([kindsOf(retried), world.balanceOf(other)]).toEqual([["earlierCallResumed"], E8 - FEE]);
    await disburseNeuron({ ...clients, ...payOther(world) });
    expect(world.balanceOf(other)).toBe(2n * (E8 - FEE));
  });

  it("takes an equal call with an `onProgress` of its own for a retry too", async () => {
    const world = createWorld("nns");
    const stake = { amountE8s: E8 };
    const { clients } = await interrupt(world, stakeNeuron, stake, "diesAfter");
    const { duplicate } = await stakeNeuron({ ...clients, ...stake, onProgress: () => {} });
    expect([duplicate, world.balanceOf(me)]).toEqual([true, FUNDS - E8 - FEE]);
  });

  it("keeps a failure in mind for as long as the retries go on", async () => {
    const world = createWorld("nns");
    const { clients } = await interrupt(world, disburseNeuron, payOther(world), "diesAfter");
    const retry = () => disburseNeuron({ ...clients, ...payOther(world) });
    const heal = world.replica.injectFault({ kind: "trap", times: Infinity });
    for (let hours = 0; hours < 15; hours += 5) {
      world.replica.advance({ hours: 5 });
      await kitErrorOf(retry());
    }
    heal();
    expect([(await retry()).duplicate, world.balanceOf(other)]).toEqual([true, E8 - FEE]);
  });

  it("does not resume a record through two clients at once", async () => {
    const world = createWorld("nns");
    const { config, saved } = await interrupt(world, disburseNeuron, payOther(world), "diesBefore");
    world.replica.advance({ minutes: 9 });
    const resumed = { ...payOther(world), progress: saved };
    const resume = () =>
      whyOf(disburseNeuron({ governance: NnsGovernance.create(config), ...resumed }));
    expect(await Promise.all([resume(), resume()])).toEqual(["succeeded", "STAKING_IN_PROGRESS"]);
  });

  it("forgets a job that another agent has resumed", async () => {
    const world = createWorld("nns");
    const { clients, saved } = await interrupt(world, disburseNeuron, payOther(world), "diesAfter");
    await disburseNeuron({ ...world.start().clients, ...payOther(world), progress: saved });
    await disburseNeuron({ ...clients, ...payOther(world) });
    expect(world.balanceOf(other)).toBe(2n * (E8 - FEE));
  });

  it("gives no new stake the memo of a payment that may still land", async () => {
    const world = createWorld("nns");
    const { clients, saved } = await interrupt(world, stakeNeuron, { amountE8s: E8 }, "diesBefore");
    const { progress } = await stakeNeuron({ ...clients, amountE8s: 2n * E8 });
    expect([saved.notes.memo, progress.notes.memo]).toEqual(["1", "2"]);
  });

  it("refuses a double click", async () => {
    const world = createWorld("sns");
    const topUp = { ...world.start().clients, neuronId: world.locked, amountE8s: E8 };
    const outcomes = await Promise.all([whyOf(topUpNeuron(topUp)), whyOf(topUpNeuron(topUp))]);
    expect(outcomes).toEqual(["succeeded", "STAKING_IN_PROGRESS"]);
    expect(world.balanceOf(me)).toBe(FUNDS - E8 - FEE);
  });
});
