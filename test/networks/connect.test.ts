import { Cbor, IC_ROOT_KEY } from "@dfinity/agent";
import { bytesToHex } from "@noble/hashes/utils";
import { afterEach, expect, test, vi } from "vitest";
import { connectNetwork } from "../../src/networks/index.js";
import { testIdentity } from "../../src/testing/identity.js";
import { whoAmI } from "./who-am-i.js";

const { replica, canisterId, callerOf } = whoAmI();

afterEach(() => vi.useRealTimers());

test("one call gives ids and a signing agent for a local network, with its root key", async () => {
  const identity = testIdentity(1);
  const { agent, canisterIds } = await connectNetwork({
    canisters: ["echo"],
    env: { DFX_NETWORK: "local", CANISTER_ID_ECHO: canisterId },
    identity,
    fetch: replica.fetch,
  });
  expect(canisterIds).toEqual({ echo: canisterId });
  expect(agent.rootKey).toEqual(replica.rootKey);
  expect(await callerOf(agent)).toBe(identity.getPrincipal().toText());
});

test("no root key is fetched for a network that is not declared local", async () => {
  const fetch = vi.fn(replica.fetch);
  const { host, rootKey } = replica;
  const networks = { proxy: { host }, pinned: { host, rootKey } };
  const connect = async (network) => (await connectNetwork({ network, networks, fetch })).agent;
  const [ic, proxy, pinned] = await Promise.all(["ic", "proxy", "pinned"].map(connect));
  expect([ic, proxy].map((agent) => bytesToHex(agent.rootKey))).toEqual([IC_ROOT_KEY, IC_ROOT_KEY]);
  expect(fetch).not.toHaveBeenCalled();

  expect(await callerOf(pinned)).toBe("2vxsx-fae");
  await expect(callerOf(proxy)).rejects.toMatchObject({ name: "KitError" });
  expect(fetch.mock.calls.filter(([url]) => String(url).endsWith("/status"))).toEqual([]);
});

test.each([
  ["fetch failed", () => Promise.reject(new TypeError("fetch failed"))],
  ["HTTP 503", async () => new Response("", { status: 503 })],
  ["not a replica's", async () => new Response("<!doctype html>")],
  ["not a replica's", async () => new Response(Cbor.encode({ root_key: Uint8Array.of(1) }))],
])("a host that gives no root key is a network error: %s", async (problem, fetch) => {
  await expect(connectNetwork({ network: "local", fetch })).rejects.toMatchObject({
    code: "NETWORK_ERROR",
    message: expect.stringContaining(problem),
  });
});

test("the wait for a root key ends on `signal` or its deadline, and leaves no timer", async () => {
  vi.useFakeTimers();
  const fetch = () => new Promise(() => {});
  const controller = new AbortController();
  const codeOf = (signal) =>
    connectNetwork({ network: "local", fetch, signal }).catch((e) => e.code);
  const aborted = codeOf(controller.signal);
  controller.abort();
  expect(await aborted).toBe("ABORTED");
  expect(vi.getTimerCount()).toBe(0);
  const late = codeOf(undefined);
  await vi.advanceTimersByTimeAsync(10_000);
  expect(await late).toBe("TIMEOUT");
});

test.each([
  ["identity", Promise.resolve(testIdentity(1))],
  ["fetch", "fetch"],
  ["signal", new AbortController()],
])("a bad `%s` is named", async (argument, value) => {
  const parameters = { network: "ic", fetch: replica.fetch, [argument]: value };
  await expect(connectNetwork(parameters)).rejects.toMatchObject({ details: { argument } });
});
