// Runs the samples of docs/react.md as they are written.
import { readFileSync } from "node:fs";
import * as query from "@tanstack/react-query";
import { transformSync } from "esbuild";
import { afterEach, expect, it, vi } from "vitest";
import * as kit from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import * as ledger from "ic-governance-kit/ledger";
import * as staking from "ic-governance-kit/staking";
import { LocalReplica, SimulatedNnsGovernance, testIdentity } from "ic-governance-kit/testing";
import { argOf, MOTION, NNS, principal } from "../governance/support.js";
import { IMPATIENT } from "../support/errors.js";

const replica = LocalReplica.create();
const council = SimulatedNnsGovernance.create({ replica, rejectCostE8s: 1n });
const token = council.addLedger();
const [neuronId, proposer] = [1, 2, 3].map((seed) =>
  council.addNeuron({ controller: principal(seed), stakeE8s: 10n ** 10n }),
);
const ids = Array.from({ length: 13 }, () => council.addMotion({ neuronId: proposer, ...MOTION }));
const agent = replica.createAgent({
  identity: testIdentity(1),
  retryTimes: 0,
  verifyQuerySignatures: false,
});
const nns = NnsGovernance.create({ agent, transport: IMPATIENT });

const MODULES = {
  "@tanstack/react-query": query,
  "ic-governance-kit": kit,
  "ic-governance-kit/ledger": ledger,
  "ic-governance-kit/staking": staking,
};
// The first block makes an agent for mainnet. The clients above stand in for it.
const [, ...samples] = readFileSync("docs/react.md", "utf8").matchAll(/^```tsx?\n(.*?)^```/gms);
const guide = Object.assign(
  {},
  ...samples.map(([, source]) => {
    const { code } = transformSync(source, { loader: "tsx", format: "cjs" });
    const module = {};
    new Function("module", "require", "nns", "agent", code)(
      module,
      (name) => MODULES[name],
      nns,
      agent,
    );
    return module.exports;
  }),
);
const { queryClient } = guide;
afterEach(() => {
  queryClient.clear();
  replica.clearFaults();
  query.onlineManager.setOnline(true);
});

it("keys by a bigint, and gives null for what is not found", async () => {
  expect(await queryClient.fetchQuery(guide.neuronQuery(neuronId))).toMatchObject({ id: neuronId });
  expect(await queryClient.fetchQuery(guide.neuronQuery(404n))).toBeNull();
  await queryClient.invalidateQueries({ queryKey: ["neuron", nns.canisterId, 404n] });
  const queries = queryClient.getQueryCache().getAll();
  expect(queries.map(({ state }) => state.isInvalidated)).toEqual([false, true]);
});

it("pages by ten, and restores the pages from text", async () => {
  const sent = replica.calls.length;
  const data = await queryClient.fetchInfiniteQuery({ ...guide.proposalsQuery, pages: 5 });
  expect(data.pages.flat().map(({ id }) => id)).toEqual(ids.toReversed());
  expect(replica.calls.slice(sent).map((call) => argOf(NNS, call).limit)).toEqual([10, 10]);

  const saved = guide.save(queryClient);
  queryClient.clear();
  guide.restore(queryClient, saved);
  expect(queryClient.getQueryData(guide.proposalsQuery.queryKey)).toEqual(data);
});

it("neither holds nor repeats a vote, whatever the app's defaults", async () => {
  const eager = new query.QueryClient({
    defaultOptions: { mutations: { retry: 3, retryDelay: 0 } },
  });
  eager.setQueryData(["proposals"], []);
  query.onlineManager.setOnline(false);
  const on = ["update", "readState"];
  replica.injectFault({ kind: "loseResponse", method: "manage_neuron", on, times: Infinity });
  const vote = new query.MutationObserver(eager, guide.voteMutation);
  await expect(vote.mutate({ neuronId, proposalId: ids[0] })).rejects.toMatchObject({
    code: "OUTCOME_UNKNOWN",
  });
  expect(replica.calls.filter(({ method }) => method === "manage_neuron")).toHaveLength(1);
  expect(eager.getQueryState(["proposals"]).isInvalidated).toBe(true);
});

it("stakes once, when a click is repeated after an outage", async () => {
  token.mint({ to: principal(1), amount: 10n ** 9n });
  const stake = new query.MutationObserver(queryClient, guide.stakeMutation);
  const saved = new Map();
  vi.stubGlobal("localStorage", {
    getItem: (key) => saved.get(key) ?? null,
    setItem: (key, value) => saved.set(key, value),
    removeItem: (key) => saved.delete(key),
  });
  const heal = replica.injectFault({ kind: "trap", method: "manage_neuron", times: Infinity });
  await expect(stake.mutate(10n ** 8n)).rejects.toMatchObject({ code: "STAKING_INCOMPLETE" });
  heal();
  const { duplicate } = await stake.mutate(10n ** 8n).finally(() => vi.unstubAllGlobals());
  expect([duplicate, saved.size]).toEqual([true, 0]);
  expect(token.balanceOf({ account: principal(1) })).toBe(899_990_000n);
});

it("makes one key of equal values, and two of any others", () => {
  const { toCacheKey } = kit;
  expect(toCacheKey([{ b: { y: 1n, x: null }, a: 2, c: undefined }])).toBe(
    toCacheKey([{ a: 2, b: { x: null, y: 1n } }]),
  );
  const distinct = [
    7n,
    7,
    "7",
    [7n],
    { $bigint: "7" },
    Uint8Array.of(7),
    new Date(7),
    null,
    undefined,
  ]
    .flatMap((value) => [[value], [{ value }]])
    .concat([
      [],
      [{ value: { $undefined: true } }],
      [{ value: { ["__proto__"]: 1 } }],
      [{ value: {} }],
    ]);
  expect(new Set(distinct.map(toCacheKey)).size).toBe(distinct.length);
});
