import { collect } from "ic-governance-kit";
import { UpgradeTarget } from "ic-governance-kit/icrc120";
import { McpCanister, type McpEndpoint } from "ic-governance-kit/mcp";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { lacks, MODULES } from "./modules.js";
import { hex } from "./rigs/accounts.js";
import { BALANCE, FEE, installLedger } from "./rigs/ledgers.js";
import { Network } from "./rigs/network.js";
import { who, type Caller } from "./rigs/people.js";

const SERVER = "icrc120-target-watchlist.wasm";
const LEDGER = "ledger-a.wasm.gz";

function startServer() {
  const network = new Network();
  const server = network.install(SERVER, { owner: who.admin });
  const clientOf = (caller: Caller) =>
    McpCanister.create(network.configOf(caller, server.canisterId));
  return { network, server, clientOf };
}

describe.skipIf(lacks(SERVER))("a Prometheus server", () => {
  it("accepts a tool call with our path and headers, until the key is revoked", async () => {
    const { server, clientOf } = startServer();
    const alice = clientOf("alice");
    function statusOfToolCall({ url, headers }: McpEndpoint): number {
      const params = { name: "get_my_watchlist", arguments: {} };
      const { pathname, search } = new URL(url);
      return server.call("anonymous", "http_request_update", {
        method: "POST",
        url: pathname + search,
        headers: Object.entries({ "content-type": "application/json", ...headers }),
        body: new TextEncoder().encode(
          JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params }),
        ),
      }).status_code;
    }

    const { apiKey, id } = await alice.createApiKey({ name: "bot", scopes: ["openid"] });
    expect(server.call("alice", "list_my_api_keys")).toMatchObject([{ hashed_key: id }]);
    expect(await collect(alice.apiKeys())).toMatchObject([
      { id, name: "bot", principal: who.alice, scopes: ["openid"] },
    ]);
    const endpoint = alice.getEndpoint({ apiKey });
    expect(statusOfToolCall(endpoint)).toBe(200);

    await alice.revokeApiKey({ apiKey });
    expect(statusOfToolCall(endpoint)).toBe(401);
    expect((await kitErrorOf(alice.revokeApiKey({ apiKey }))).code).toBe("API_KEY_NOT_FOUND");
  });

  it("changes its owner only for its owner", async () => {
    const { clientOf } = startServer();
    const change = { owner: who.bob };
    expect((await kitErrorOf(clientOf("bob").setOwner(change))).code).toBe("MCP_NOT_OWNER");
    await clientOf("admin").setOwner(change);
    expect(await clientOf("bob").getOwner()).toBe(who.bob);
  });

  it.skipIf(lacks(LEDGER))("is funded, and pays out its treasury, on a real ledger", async () => {
    const { network, server, clientOf } = startServer();
    const ledger = installLedger(network, LEDGER);
    const token = ledger.canisterId;
    const treasury = { owner: server.canisterId };

    await clientOf("alice").fundCalls({ token, price: 500, calls: 3 });
    const pair = { account: { owner: who.alice }, spender: treasury };
    expect(ledger.call("alice", "icrc2_allowance", pair).allowance).toBe(3n * (500n + FEE));

    ledger.call("alice", "icrc1_transfer", { to: treasury, amount: 5n * FEE });
    const admin = clientOf("admin");
    expect(await admin.getTreasuryBalance({ token })).toBe(5n * FEE);
    const tooMuch = admin.withdraw({ token, amount: 5n * FEE, to: who.bob });
    expect((await kitErrorOf(tooMuch)).code).toBe("INSUFFICIENT_FUNDS");
    await admin.withdraw({ token, amount: 4n * FEE, to: who.bob });
    expect(ledger.call("bob", "icrc1_balance_of", { owner: who.bob })).toBe(BALANCE + 4n * FEE);
  });

  it("reports a finished upgrade although it has had none, and its module's hash", async () => {
    const { network, server } = startServer();
    const target = UpgradeTarget.create(network.configOf("alice", server.canisterId));
    const moduleHash = MODULES.find(({ file }) => file === SERVER)!.sha256;
    expect(hex((await target.getModuleHash())!)).toBe(moduleHash);
    expect((await target.getUpgradeStatus()).kind).toBe("succeeded");
    expect((await target.waitForUpgrade({ moduleHash })).kind).toBe("succeeded");
  });
});
