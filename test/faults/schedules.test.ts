import { afterAll, beforeAll, it } from "vitest";
import { BadNetwork } from "./bad-network.js";
import { createABounty, fileAVeto, transferNfts } from "./scenarios.js";
import { disburseANeuron, splitANeuron, stakeANeuron, topUpANeuron } from "./staking.js";

// SCHEDULES=1-1000 runs those seeds, and prints how often each fault and outcome came up.
const [first, last = first] = (process.env.SCHEDULES ?? "1-21").split("-").map(Number);
const JOBS = [
  fileAVeto,
  createABounty,
  transferNfts,
  stakeANeuron,
  splitANeuron,
  disburseANeuron,
  topUpANeuron,
];
const counts = {};
const tally = (name) => (counts[name] = (counts[name] ?? 0) + 1);

beforeAll(() => {
  // The agent prints a warning when its own request for the time or the node keys fails.
  Object.assign(console, { warn() {}, group() {} });
});
afterAll(() => {
  if (process.env.SCHEDULES)
    process.stdout.write(`${JSON.stringify(counts, Object.keys(counts).sort(), 2)}\n`);
});

it.each(Array.from({ length: last - first + 1 }, (_, i) => first + i))(
  "runs nothing twice, pays nothing twice and reports nothing false, under schedule %i",
  async (seed) => {
    const job = JOBS[seed % JOBS.length];
    await job(new BadNetwork(seed, tally), tally);
  },
);
