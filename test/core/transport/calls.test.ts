import { HttpAgent } from "@dfinity/agent";
import { IDL } from "@dfinity/candid";
import { describe, expect, it } from "vitest";
import { CanisterRejection, LocalReplica, testIdentity } from "ic-governance-kit/testing";
import { Connection } from "../../../src/core/connection.js";
import { counterService, installCounter } from "../../support/counter.js";
import { kitErrorOf } from "../../support/errors.js";

describe.each(["none", "flat", "sharded"])("with delegation %s", (delegation) => {
  it("queries, updates, polls and reads certified", async () => {
    const replica = LocalReplica.create({ delegation });
    const client = installCounter(replica).connect(
      replica.createAgent({ identity: testIdentity(1) }),
    );
    expect(await client.get()).toBe(0n);
    expect(await client.increment()).toBe(1n);
    replica.injectFault({ kind: "accepted", polls: 2 });
    expect(await client.increment()).toBe(2n);
    expect(await client.get({ certified: true })).toBe(2n);
    expect(replica.calls.map((call) => `${call.kind} ${call.method}`)).toEqual([
      "query get",
      "update increment",
      "update increment",
      "update get",
    ]);
  });
});

describe("rejections", () => {
  const replica = LocalReplica.create();
  const agent = replica.createAgent({ retryTimes: 0 });
  const counter = installCounter(replica);
  const client = counter.connect(agent);

  it.each([
    ["stopped", "CANISTER_STOPPED"],
    ["trap", "CANISTER_TRAPPED"],
    ["replyTooLarge", "REPLY_TOO_LARGE"],
  ])("names %s, for queries and updates", async (kind, code) => {
    replica.injectFault({ kind, times: 2 });
    const { canisterId } = counter;
    expect(await kitErrorOf(client.get())).toMatchObject({ code, canisterId, method: "get" });
    expect(await kitErrorOf(client.increment())).toMatchObject({ code, method: "increment" });
    expect(counter.count).toBe(0n);
  });

  it("names the standard that a canister lacks", async () => {
    const error = await kitErrorOf(client.connection.read(counterService("missing"), []));
    expect(error).toMatchObject({
      code: "STANDARD_NOT_SUPPORTED",
      details: { standard: "the counter standard" },
    });
  });

  it("tells a missing canister from one that speaks of a missing canister", async () => {
    const nowhere = new Connection({ agent, canisterId: "ryjl3-tyaaa-aaaaa-aaaba-cai" });
    expect((await kitErrorOf(nowhere.read(counterService("get"), []))).code).toBe(
      "CANISTER_NOT_FOUND",
    );

    const relay = installCounter(replica);
    relay.host.exposeBytes("get", "query", () => {
      throw new CanisterRejection("Canister ryjl3-tyaaa-aaaaa-aaaba-cai not found\n\u001b[2J", 3);
    });
    const error = await kitErrorOf(relay.connect(agent).get());
    expect(error.code).toBe("CANISTER_REJECTED");
    expect(error.message).toContain("not found\\n\\u{1b}[2J");
    expect(error.details.rejectMessage).toContain("\u001b");
  });

  it("does not call an update failed because its reply is unreadable", async () => {
    const odd = installCounter(replica);
    odd.host.exposeBytes("increment", "update", () => IDL.encode([IDL.Text], ["done"]));
    const error = await kitErrorOf(odd.connect(agent).increment());
    expect(error).toMatchObject({
      code: "OUTCOME_UNKNOWN",
      cause: { code: "CANDID_TYPE_MISMATCH" },
    });
  });
});

describe("root keys", () => {
  it("uses a key that the agent fetches on its first request", async () => {
    const replica = LocalReplica.create();
    const agent = HttpAgent.createSync({
      host: replica.host,
      fetch: replica.fetch,
      shouldFetchRootKey: true,
    });
    expect(await installCounter(replica).connect(agent).increment()).toBe(1n);
  });

  it("sends no update to a network that the root key does not vouch for", async () => {
    const replica = LocalReplica.create();
    const agent = HttpAgent.createSync({ host: replica.host, fetch: replica.fetch });
    const error = await kitErrorOf(installCounter(replica).connect(agent).increment());
    expect(error.code).toBe("CERTIFICATE_BAD_SIGNATURE");
    expect(replica.calls).toEqual([]);
  });
});

it("says what is wrong with an agent or an option", async () => {
  const replica = LocalReplica.create();
  const counter = installCounter(replica);
  const agent = replica.createAgent();
  expect(() => counter.connect(Promise.resolve(agent))).toThrow(/`agent` is a promise/);
  expect(() => counter.connect(undefined)).toThrow(/`agent` must be an agent/);
  expect(() => counter.connect(agent, { retries: -1 })).toThrow(/`transport.retries`/);
  await expect(counter.connect(agent).get({ certified: "yes" })).rejects.toThrow(/`certified`/);
  await expect(counter.connect(agent).get({ signal: 5 })).rejects.toThrow(/`signal`/);
});
