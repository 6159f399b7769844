import { expect } from "vitest";
import { collect } from "ic-governance-kit";
import { NnsGovernance, SnsGovernance } from "ic-governance-kit/governance";
import { TokenLedger } from "ic-governance-kit/ledger";
import { disburseNeuron, splitNeuron, stakeNeuron } from "ic-governance-kit/staking";
import { stakingProgressOf, topUpNeuron } from "ic-governance-kit/staking";
import { createWorld, E8, FEE, FUNDS, me, other, YEAR } from "../staking/world.js";
import { configFor, outcomeOf, persist } from "./scenarios.js";

const AMOUNT = 7n * E8;

/** The ways in which a program retries: what it keeps from one attempt to the next. */
const ON_ONE_AGENT = ["record", "record and createdAt", "agent", "agent and createdAt"];
const OF_A_DEPOSIT = [...ON_ONE_AGENT, "createdAt", "createdAt"];

/** Retries a job until it is done. Gives its receipt, and the neurons' stakes as they are then. */
async function runJob(network, tally, job, parametersOf, ways = ON_ONE_AGENT) {
  const keeps = network.pick(ways);
  const createdAt = keeps.includes("createdAt") ? network.replica.timeNs : undefined;
  const world = createWorld(network.pick(["nns", "sns"]), network.replica);
  const { kind, council, token } = world;
  const Client = kind === "nns" ? NnsGovernance : SnsGovernance;
  const newClient = () => Client.create(configFor(network, council));
  const blocksAtStart = token.log.blocks.length;
  const payments = () => token.log.blocks.length - blocksAtStart;

  let saved, receipt;
  await persist(network, async (isLastRough) => {
    if (!keeps.includes("agent")) network.restart();
    const before = payments();
    const { result, error } = await outcomeOf(
      job({
        ...parametersOf(world),
        governance: newClient(),
        ledger: TokenLedger.create(configFor(network, token)),
        createdAt,
        progress: keeps.includes("record") ? saved && JSON.parse(saved) : undefined,
        onProgress: (progress) => (saved = JSON.stringify(progress)),
        timeoutMs: 0,
        signal: network.signal(),
      }),
    );
    tally(`${job.name} ${error?.code ?? "done"}`);
    if (result) tally(`retried with ${keeps}`);
    if (result && before > 0 && keeps === "createdAt") expect(result.duplicate).toBe(true);
    // Nobody else is at the neuron.
    expect(error?.cause?.code).not.toBe("STAKING_CANNOT_TELL");
    const isSureOfNoPayment = error && !stakingProgressOf(error);
    // Sometimes the next attempt starts while a request of this one may still arrive.
    if (isSureOfNoPayment || isLastRough || network.pick([true, false])) await network.settle();
    // With no record, the request of an earlier attempt may arrive meanwhile.
    if (isSureOfNoPayment && keeps !== "createdAt") expect(payments()).toBe(before);
    return (receipt = result);
  });

  network.isCalm = true;
  await network.settle();
  expect(payments()).toBe(1);
  const governance = newClient();
  const neurons = await collect(governance.ownNeurons?.() ?? governance.neurons({ principal: me }));
  const neuronOf = (neuronId) => neurons.find(({ id }) => id === neuronId);
  return { ...world, receipt, neurons, neuronOf };
}

export async function stakeANeuron(network, tally) {
  const stake = () => ({ amountE8s: AMOUNT, dissolveDelaySeconds: YEAR });
  const { receipt, neurons, neuronOf, balanceOf } = await runJob(
    network,
    tally,
    stakeNeuron,
    stake,
    OF_A_DEPOSIT,
  );
  const { stakeE8s, dissolveDelaySeconds } = neuronOf(receipt.neuronId);
  expect([neurons.length, stakeE8s, balanceOf(me)]).toEqual([3, AMOUNT, FUNDS - AMOUNT - FEE]);
  expect(dissolveDelaySeconds).toBeGreaterThanOrEqual(YEAR);
  expect(dissolveDelaySeconds).toBeLessThanOrEqual(YEAR + 3600n);
}

export async function topUpANeuron(network, tally) {
  const topUp = ({ locked }) => ({ neuronId: locked, amountE8s: AMOUNT });
  const { neuronOf, locked, balanceOf } = await runJob(
    network,
    tally,
    topUpNeuron,
    topUp,
    OF_A_DEPOSIT,
  );
  expect([neuronOf(locked).stakeE8s, balanceOf(me)]).toEqual([
    50n * E8 + AMOUNT,
    FUNDS - AMOUNT - FEE,
  ]);
}

export async function splitANeuron(network, tally) {
  const split = ({ locked }) => ({ neuronId: locked, amountE8s: AMOUNT });
  const { receipt, neurons, neuronOf, locked } = await runJob(network, tally, splitNeuron, split);
  const stakes = [locked, receipt.neuronId].map((id) => neuronOf(id).stakeE8s);
  expect([neurons.length, ...stakes]).toEqual([3, 50n * E8 - AMOUNT, AMOUNT - FEE]);
}

export async function disburseANeuron(network, tally) {
  const part = ({ dissolved }) => ({ neuronId: dissolved, amountE8s: AMOUNT, to: other });
  const { receipt, neuronOf, balanceOf } = await runJob(network, tally, disburseNeuron, part);
  expect([balanceOf(other), receipt.receivedE8s]).toEqual([AMOUNT - FEE, AMOUNT - FEE]);
  expect(neuronOf(receipt.neuronId).stakeE8s).toBe(50n * E8 - AMOUNT);
}
