import { createHash } from "node:crypto";
import { inspect } from "node:util";
import { IDL } from "@dfinity/candid";
import { collect } from "ic-governance-kit";
import { McpCanister } from "ic-governance-kit/mcp";
import { SimulatedMcpCanister } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { createWorld, FEE, principalOf } from "../ledger/support.js";
import { kitErrorOf } from "../support/errors.js";

const { replica, configOf, newLedger, callsOf, answer, losingAnswer } = createWorld();
const [user, owner] = [principalOf(1), principalOf(2)];
const SECRET = "5ec7e7".repeat(10) + "abcd";
const everythingIn = (error) => inspect(error, { depth: null }) + JSON.stringify(error);

function newServer(config = {}) {
  const server = SimulatedMcpCanister.create({ replica, owner, ...config });
  const [mcp, asOwner] = [1, 2].map((seed) =>
    McpCanister.create(configOf(server.canisterId, seed)),
  );
  return { server, mcp, asOwner, canisterId: server.canisterId };
}

describe("API keys", () => {
  it.each(["create_my_api_key", "create_api_key"])(
    "are made by %s, and listed",
    async (createMethod) => {
      const { mcp, asOwner } = newServer({ createMethod });
      const { apiKey, id } = await mcp.createApiKey({ name: "bot", scopes: ["read"] });
      expect(id).toBe(createHash("sha256").update(Buffer.from(apiKey, "hex")).digest("hex"));
      expect(await collect(mcp.apiKeys())).toEqual([
        { id, name: "bot", principal: user, scopes: ["read"], createdAtNs: replica.timeNs },
      ]);
      expect(await collect(asOwner.apiKeys())).toEqual([]);
    },
  );

  it("are not made a second time after a lost answer", async () => {
    const { mcp, canisterId } = newServer();
    SimulatedMcpCanister.create({ replica, owner, canisterId, createMethod: "create_api_key" });
    const error = await losingAnswer("create_my_api_key", () =>
      kitErrorOf(mcp.createApiKey({ name: "bot" })),
    );
    expect(error.code).toBe("OUTCOME_UNKNOWN");
    expect(callsOf(canisterId, "create_my_api_key")).toHaveLength(1);
    expect(callsOf(canisterId, "create_api_key")).toEqual([]);
  });

  it("are revoked by id or by key, by their holder only", async () => {
    const { mcp, asOwner } = newServer();
    const [first, second] = await Promise.all(["a", "b"].map((name) => mcp.createApiKey({ name })));
    expect((await kitErrorOf(asOwner.revokeApiKey({ id: first.id }))).code).toBe(
      "API_KEY_NOT_FOUND",
    );
    await mcp.revokeApiKey({ id: ` ${first.id.toUpperCase()} ` });
    await mcp.revokeApiKey({ apiKey: second.apiKey });
    expect(await collect(mcp.apiKeys())).toEqual([]);
  });

  it("are neither sent nor shown when mistaken for an id", async () => {
    const { mcp, canisterId } = newServer();
    const { apiKey } = await mcp.createApiKey({ name: "bot" });
    const error = await kitErrorOf(mcp.revokeApiKey({ id: apiKey }));
    expect(error.code).toBe("API_KEY_NOT_FOUND");
    expect(everythingIn(error)).not.toContain(apiKey.slice(0, 12));
    expect(callsOf(canisterId, "revoke_my_api_key")).toEqual([]);
  });

  it.each([
    ["in a record", IDL.Record({ key: IDL.Text }), { key: SECRET }],
    ["with a line break", IDL.Text, `${SECRET}\r\nx-admin: 1`],
  ])("stay out of the error when the server sends one %s", async (_, type, value) => {
    const { mcp, canisterId } = newServer();
    answer(canisterId, "create_my_api_key", type, value);
    const error = await kitErrorOf(mcp.createApiKey({ name: "bot" }));
    expect(error.code).toBe("OUTCOME_UNKNOWN");
    expect(everythingIn(error)).not.toContain("5ec7e7");
  });

  it.each([
    ["getEndpoint", SECRET],
    ["getEndpoint", { apiKey: `${SECRET}\r\nx-admin: 1` }],
    ["getEndpoint", { apiKey: `${SECRET}\n` }],
    ["getEndpoint", { apiKey: `${SECRET}\u2028` }],
    ["getEndpoint", { apiKey: [SECRET] }],
    ["getEndpoint", { gateway: SECRET }],
    ["getEndpoint", { path: SECRET }],
    ["revokeApiKey", SECRET],
    ["revokeApiKey", { id: SECRET, apiKey: SECRET }],
  ])("stay out of the error of a bad call to %s (%#)", async (method, parameters) => {
    const error = await kitErrorOf(() => newServer().mcp[method](parameters));
    expect(error.code).toBe("INVALID_ARGUMENT");
    expect(everythingIn(error)).not.toContain("5ec7e7");
  });
});

describe("getEndpoint", () => {
  const canisterId = "bw4dl-smaaa-aaaaa-qaacq-cai";
  // The agents get the replica's fetch, and getEndpoint sends nothing.
  const on = (host: string) =>
    McpCanister.create({ agent: replica.createAgent({ host }), canisterId });

  it.each([
    ["https://icp-api.io", {}, `https://${canisterId}.icp0.io/mcp`],
    ["http://127.0.0.1:4943", {}, `http://127.0.0.1:4943/mcp?canisterId=${canisterId}`],
    [
      "http://app.localhost:8000",
      { path: "/v2" },
      `http://localhost:8000/v2?canisterId=${canisterId}`,
    ],
    [
      "https://ic.example",
      { gateway: "https://raw.ic.example" },
      `https://${canisterId}.raw.ic.example/mcp`,
    ],
  ])("for an agent on %s", (host, parameters, url) => {
    expect(on(host).getEndpoint(parameters)).toEqual({ url, headers: {} });
    expect(on(host).getEndpoint({ ...parameters, apiKey: SECRET })).toEqual({
      url,
      headers: { "x-api-key": SECRET },
    });
  });

  it.each([
    [undefined, "is needed"],
    ["http://ic.example", "https"],
    ["https://ic.example/mcp", "origin"],
    ["https://192.0.2.1", "domain name"],
  ])("does not point a key at the gateway %s", async (gateway, cause) => {
    const error = await kitErrorOf(() =>
      on("https://ic.example").getEndpoint({ apiKey: SECRET, gateway }),
    );
    expect(error).toMatchObject({
      details: { argument: "gateway" },
      message: expect.stringContaining(cause),
    });
  });
});

describe("payment", () => {
  it("funds exactly n calls, once, and the owner withdraws what they earned", async () => {
    const { mcp, asOwner, server } = newServer();
    const { token, simulated, spent } = newLedger();
    const { apiKey } = await mcp.createApiKey({ name: "bot" });
    const price = 100_000n;
    const { totalCost } = await mcp.fundCalls({ token, price, calls: 3 });
    replica.advance({ days: 6 });
    expect((await mcp.fundCalls({ token, price, calls: 3 })).approval).toBeUndefined();
    const charged = [1, 2, 3, 4].map(() => server.chargeCall({ apiKey, token, price }));
    expect(charged).toEqual([true, true, true, false]);
    expect([totalCost, spent()]).toEqual([340_000n, 340_000n]);

    expect(await mcp.getTreasuryBalance({ token })).toBe(300_000n);
    const withdrawal = { token, to: owner, amount: 300_000n - FEE };
    expect((await kitErrorOf(mcp.withdraw(withdrawal))).code).toBe("MCP_NOT_OWNER");
    expect(await kitErrorOf(asOwner.withdraw({ ...withdrawal, amount: 300_000n }))).toMatchObject({
      code: "INSUFFICIENT_FUNDS",
      details: { balance: 300_000n },
    });
    expect(await asOwner.withdraw(withdrawal)).toEqual({ blockIndex: 5n });
    expect(simulated.balanceOf({ account: owner })).toBe(withdrawal.amount);
  });

  it("gives no allowance to a canister that is no MCP server", async () => {
    const { token, spent } = newLedger();
    const stranger = McpCanister.create(configOf(replica.install().canisterId, 1));
    expect((await kitErrorOf(stranger.fundCalls({ token, price: 1n, calls: 1 }))).code).toBe(
      "STANDARD_NOT_SUPPORTED",
    );
    expect(spent()).toBe(0n);
  });
});

it("changes the owner, for the owner only, and never to the anonymous principal", async () => {
  const { mcp, asOwner } = newServer();
  expect((await kitErrorOf(mcp.setOwner({ owner: user }))).code).toBe("MCP_NOT_OWNER");
  expect((await kitErrorOf(asOwner.setOwner({ owner: "2vxsx-fae" }))).code).toBe(
    "INVALID_ARGUMENT",
  );
  expect(await mcp.getOwner()).toBe(owner);
  await asOwner.setOwner({ owner: user });
  expect(await mcp.getOwner()).toBe(user);
});
