import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { LocalReplica } from "ic-governance-kit/testing";
import { installCounter } from "../../support/counter.js";
import { kitErrorOf } from "../../support/errors.js";

let replica, counter, agent, intercept;

// Lets real I/O run while the timers stand still.
async function until(condition) {
  while (!condition()) await new Promise((resolve) => setImmediate(resolve));
}
const settle = async () => {
  for (let i = 0; i < 20; i++) await new Promise((resolve) => setImmediate(resolve));
};

beforeEach(async () => {
  replica = LocalReplica.create();
  counter = installCounter(replica);
  intercept = undefined;
  const fetch = async (url, init) => (await intercept?.(String(url)), replica.fetch(url, init));
  agent = replica.createAgent({ fetch, retryTimes: 0 });
  await counter.connect(agent).get();
  await counter.connect(agent).get({ certified: true });
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

it.each([
  ["a request that hangs", "get", () => (intercept = () => new Promise(() => {})), "ABORTED"],
  ["a backoff", "get", () => replica.injectFault({ kind: "httpError", times: 9 }), "ABORTED"],
  [
    "polling",
    "increment",
    () => replica.injectFault({ kind: "accepted", polls: 9 }),
    "OUTCOME_UNKNOWN",
  ],
])("stops %s on `signal`, and leaves no timer", async (_, method, arrange, code) => {
  arrange();
  const controller = new AbortController();
  const failure = kitErrorOf(counter.connect(agent)[method]({ signal: controller.signal }));
  await settle();
  expect(vi.getTimerCount()).toBeGreaterThan(0);
  controller.abort();
  expect((await failure).code).toBe(code);
  await settle();
  expect(vi.getTimerCount()).toBe(0);
});

it("sends nothing once `signal` has fired", async () => {
  const error = await kitErrorOf(counter.connect(agent).increment({ signal: AbortSignal.abort() }));
  await settle();
  expect([error.code, counter.count]).toEqual(["ABORTED", 0n]);
});

it("ends a read at its deadline, and an update at its own", async () => {
  intercept = () => new Promise(() => {});
  const client = counter.connect(agent, { readTimeoutMs: 1000, updateTimeoutMs: 5000 });
  const [read, update] = [kitErrorOf(client.get()), kitErrorOf(client.increment())];
  await settle();
  await vi.advanceTimersByTimeAsync(1000);
  expect(await read).toMatchObject({
    code: "TIMEOUT",
    details: { timeoutMs: 1000 },
    method: "get",
  });
  await vi.advanceTimersByTimeAsync(4000);
  expect(await update).toMatchObject({ code: "OUTCOME_UNKNOWN", cause: { code: "TIMEOUT" } });
});

it("doubles its pauses, with jitter, and adds what Retry-After asks", async () => {
  vi.spyOn(Math, "random").mockReturnValueOnce(0).mockReturnValueOnce(1).mockReturnValueOnce(0.5);
  replica.injectFault({ kind: "httpError", times: 2 });
  replica.injectFault({ kind: "httpError", status: 429, retryAfterSeconds: 7 });
  const timers = vi.spyOn(globalThis, "setTimeout");
  const read = counter.connect(agent, { retries: 3, retryDelayMs: 100 }).get();
  for (let pauses = 1; pauses <= 3; pauses++) {
    await until(() => timers.mock.calls.length > pauses);
    await vi.advanceTimersToNextTimerAsync();
  }
  expect(await read).toBe(0n);
  expect(timers.mock.calls.map(([, ms]) => ms)).toEqual([30_000, 50, 200, 7300]);
});

it("does not wait for a Retry-After that lies beyond the deadline", async () => {
  replica.injectFault({ kind: "httpError", status: 429, retryAfterSeconds: 60 });
  const error = await kitErrorOf(counter.connect(agent).get());
  expect(error).toMatchObject({ code: "RATE_LIMITED", details: { retryAfterMs: 60_000 } });
});

it("caps the calls under way across clients, and lets a queued one be aborted", async () => {
  const held = [];
  intercept = () => new Promise((release) => held.push(release));
  const read = (options?) => counter.connect(agent, { maxConcurrency: 3 }).get(options);
  const reads = Array.from({ length: 7 }, () => read());
  const controller = new AbortController();
  const queued = kitErrorOf(read({ signal: controller.signal }));
  await settle();
  expect(held).toHaveLength(3);
  controller.abort();
  expect((await queued).code).toBe("ABORTED");
  held[0]();
  await until(() => held.length > 3);
  await settle();
  expect(held).toHaveLength(4);
  intercept = undefined;
  held.forEach((release) => release());
  expect(await Promise.all(reads)).toEqual(Array(7).fill(0n));
});
