import { IDL } from "@dfinity/candid";
import { collect } from "ic-governance-kit";
import { McpCanister } from "ic-governance-kit/mcp";
import { LocalReplica, SimulatedLedger, SimulatedMcpCanister } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { idlFactory } from "../../src/generated/mcp.js";
import { createWorld, decodeReply, fromHex, funcOf, principalOf } from "../ledger/support.js";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording, replayCall } from "../support/recordings.js";

const recording = loadRecording("mcp-server");
const { calls, expect: expected } = recording;
const [owner, user] = [principalOf(expected.ownerSeed), principalOf(expected.userSeed)];

describe("McpCanister on the recording of a Prometheus server", () => {
  const { replica, configOf } = createWorld();
  const player = replica.serve(recording);
  const asUser = McpCanister.create(configOf(expected.server, expected.userSeed));
  const asOwner = McpCanister.create(configOf(expected.server, expected.ownerSeed));

  it("derives the id that the server lists, and revokes by it", async () => {
    const { apiKey, id } = await asUser.createApiKey({ name: "bot", scopes: ["openid"] });
    expect(id).toBe(expected.keyId);
    expect(await collect(asUser.apiKeys())).toEqual([
      { id, name: "bot", principal: user, scopes: ["openid"], createdAtNs: BigInt(calls[1].time) },
    ]);
    player.seek(2);
    await asUser.revokeApiKey({ apiKey });
    expect(player.served.at(-1)).toBe(5);
  });

  it("reports an unknown id, which the server answers as it does a success", async () => {
    expect(calls[4].reply).toBe(calls[5].reply);
    player.seek(2);
    const error = await kitErrorOf(asUser.revokeApiKey({ id: "00".repeat(32) }));
    expect(error.code).toBe("API_KEY_NOT_FOUND");
  });

  it("reads the treasury, and fails where the server answers 0", async () => {
    const [held, onMissingLedger] = [8, 9].map(
      (i) => IDL.decode([IDL.Nat], fromHex(calls[i].reply))[0],
    );
    expect(await asOwner.getTreasuryBalance({ token: expected.ledger })).toBe(held);
    expect(onMissingLedger).toBe(0n);
    const error = await kitErrorOf(asOwner.getTreasuryBalance({ token: expected.missingLedger }));
    expect(error.code).toBe("CANISTER_NOT_FOUND");
  });

  it("withdraws, and names each refusal", async () => {
    const withdrawal = { token: expected.ledger, amount: 40_000n, to: user };
    const codeOf = async (mcp, change = {}) =>
      (await kitErrorOf(mcp.withdraw({ ...withdrawal, ...change }))).code;
    expect(await codeOf(asUser)).toBe("MCP_NOT_OWNER");
    expect(await codeOf(asOwner, { amount: expected.treasury })).toBe("INSUFFICIENT_FUNDS");
    expect(await codeOf(asOwner, { token: expected.missingLedger })).toBe("LEDGER_REFUSED");
    expect(await asOwner.withdraw(withdrawal)).toEqual({ blockIndex: 1n });
  });
});

it("SimulatedMcpCanister answers the recorded calls about the owner and the treasury alike", () => {
  const replica = LocalReplica.create();
  SimulatedMcpCanister.create({ replica, canisterId: expected.server, owner });
  SimulatedLedger.create({ replica, canisterId: expected.ledger }).mint({
    to: expected.server,
    amount: expected.treasury,
  });
  const compared = calls.filter(({ method }) => /owner|withdraw/.test(method));
  expect(compared).toHaveLength(8);
  for (const call of compared) {
    const func = funcOf(idlFactory, call.method);
    expect(decodeReply(func, replayCall(replica, call).reply), call.note).toEqual(
      decodeReply(func, call.reply),
    );
  }
});
