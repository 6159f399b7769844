import { HttpAgent, IC_ROOT_KEY } from "@dfinity/agent";
import { bytesToHex } from "@noble/hashes/utils";
import { expect, test, vi } from "vitest";
import { resolveNetwork, toAgentOptions } from "../../src/networks/index.js";
import { whoAmI } from "./who-am-i.js";

const { replica, callerOf } = whoAmI();
const { host, rootKey } = replica;

async function agentFor(definition) {
  const fetch = vi.fn(replica.fetch);
  const network = resolveNetwork({ network: "n", networks: { n: { host, ...definition } } });
  const agent = await HttpAgent.create({ ...toAgentOptions(network), fetch });
  return { agent, asked: fetch.mock.calls.some(([url]) => String(url).endsWith("/status")) };
}

test.each([
  ["local", { isLocal: true }, true],
  ["pinned", { rootKey }, false],
])("an agent verifies the replies of a %s network", async (_, definition, fetchesKey) => {
  const { agent, asked } = await agentFor(definition);
  expect(await callerOf(agent)).toBe("2vxsx-fae");
  expect(asked).toBe(fetchesKey);
});

test("an agent for mainnet keeps mainnet's key, whatever its host presents", async () => {
  const { agent, asked } = await agentFor({});
  expect([bytesToHex(agent.rootKey), asked]).toEqual([IC_ROOT_KEY, false]);
  await expect(callerOf(agent)).rejects.toMatchObject({ name: "KitError" });
});

test.each([
  undefined,
  "ic",
  { host },
  { host, rootKey },
  { rootKey: { kind: "fetch" } },
  { host, rootKey: { kind: "pinned" } },
])("what is not a network does not become the agent's default, mainnet: %#", (network) => {
  expect(() => toAgentOptions(network)).toThrow(
    expect.objectContaining({ code: "INVALID_ARGUMENT" }),
  );
});
