import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { decodeCandid, getRequestStatus } from "ic-governance-kit";
import { IDL } from "@dfinity/candid";
import { LocalReplica, testIdentity } from "ic-governance-kit/testing";
import { installCounter } from "./counter.js";
import { kitErrorOf } from "./errors.js";
import { backoffStrategy } from "./logins.js";

/** The faults that every HttpAgent version has in some form, to be run on each of them. */
export function describeTransportFaults(name: string, HttpAgent) {
  describe(`${name} under faults`, () => {
    let replica, counter, agent, client, beforeRequest;
    const connect = (options = {}) => {
      const fetch = (url, init) => (beforeRequest?.(String(url)), replica.fetch(url, init));
      const { host, rootKey } = replica;
      agent = HttpAgent.createSync({
        host,
        rootKey,
        fetch,
        identity: testIdentity(1),
        backoffStrategy,
        ...options,
      });
      client = counter.connect(agent);
    };
    beforeEach(() => {
      replica = LocalReplica.create();
      counter = installCounter(replica);
      beforeRequest = undefined;
      connect();
      // Agents print a warning when their own request for the time or the node keys fails.
      for (const method of ["warn", "group"])
        vi.spyOn(console, method).mockImplementation(() => {});
    });
    afterEach(() => vi.restoreAllMocks());

    it.each([
      { kind: "loseRequest", times: 6 },
      { kind: "loseResponse", times: 6 },
      { kind: "httpError", status: 429, times: 6 },
      { kind: "httpError", status: 502, times: 6 },
      { kind: "accepted", polls: 5 },
      { kind: "processing" },
      { kind: "missingStatus" },
      { kind: "forgedCertificate" },
    ])("gets the reply of an update, run once, through $kind $status", async (fault) => {
      replica.injectFault(fault);
      expect(await client.increment()).toBe(1n);
      expect(counter.count).toBe(1n);
    });

    it("runs an update once when the device sleeps past its expiry, and says it cannot tell", async () => {
      replica.injectFault({ kind: "sleepPastExpiry" });
      const error = await kitErrorOf(client.increment());
      expect(error.code).toBe("OUTCOME_UNKNOWN");
      expect(error.details.requestId).toMatch(/^[0-9a-f]{64}$/);
      expect(counter.count).toBe(1n);
      expect(await client.increment()).toBe(2n);
    });

    it("(control) the bare agent runs that update twice", async () => {
      replica.injectFault({ kind: "sleepPastExpiry" });
      const arg = IDL.encode([], []);
      await agent.call(counter.canisterId, { methodName: "increment", arg });
      expect(counter.count).toBe(2n);
    });

    it("runs it once even if the agent's own time sync failed", async () => {
      replica.injectFault({ kind: "loseRequest", on: ["readState"], times: 3 });
      replica.injectFault({ kind: "sleepPastExpiry" });
      expect((await kitErrorOf(client.increment())).code).toBe("OUTCOME_UNKNOWN");
      expect(counter.count).toBe(1n);
    });

    it("can be asked again by request id after an unknown outcome", async () => {
      await client.get({ certified: true });
      replica.injectFault({ kind: "loseResponse", on: ["update", "readState"], times: Infinity });
      const error = await kitErrorOf(client.increment());
      expect(error).toMatchObject({ code: "OUTCOME_UNKNOWN", cause: { code: "NETWORK_ERROR" } });
      replica.clearFaults();
      const { canisterId } = counter;
      const status = await getRequestStatus({
        agent,
        canisterId,
        requestId: error.details.requestId,
      });
      expect(decodeCandid([IDL.Nat], status.reply)).toEqual([1n]);
      expect(await getRequestStatus({ agent, canisterId, requestId: new Uint8Array(32) })).toEqual({
        kind: "notFound",
      });
    });

    it("knows the request id of an update that is aborted in flight", async () => {
      const controller = new AbortController();
      beforeRequest = (url) => url.endsWith("/call") && controller.abort();
      const error = await kitErrorOf(client.increment({ signal: controller.signal }));
      expect(error).toMatchObject({ code: "OUTCOME_UNKNOWN", cause: { code: "ABORTED" } });
      await vi.waitUntil(() => counter.count === 1n);
      const { requestId } = error.details;
      expect(
        (await getRequestStatus({ agent, canisterId: counter.canisterId, requestId })).kind,
      ).toBe("replied");
    });

    it("never believes a forged certificate or query signature", async () => {
      await client.get();
      await client.get({ certified: true });
      replica.injectFault({
        kind: "forgedCertificate",
        on: ["query", "update", "readState"],
        times: Infinity,
      });
      expect((await kitErrorOf(client.get())).code).toBe("CERTIFICATE_BAD_SIGNATURE");
      expect((await kitErrorOf(client.get({ certified: true }))).code).toBe(
        "CERTIFICATE_BAD_SIGNATURE",
      );
      expect(await kitErrorOf(client.increment())).toMatchObject({
        code: "OUTCOME_UNKNOWN",
        cause: { code: "CERTIFICATE_BAD_SIGNATURE" },
      });
    });

    it("goes on polling as the sender after the identity is swapped", async () => {
      replica.injectFault({ kind: "accepted", polls: 3 });
      beforeRequest = () => counter.count === 1n && agent.replaceIdentity(testIdentity(2));
      expect(await client.increment()).toBe(1n);
    });

    it("does not resend an update under another identity", async () => {
      replica.injectFault({ kind: "loseRequest", times: 4 });
      beforeRequest = (url) => url.endsWith("/call") && agent.replaceIdentity(testIdentity(2));
      expect((await kitErrorOf(client.increment())).code).toBe("OUTCOME_UNKNOWN");
      expect(counter.count).toBe(0n);
    });

    it.each([600_000, -600_000])("works with a clock that is off by %i ms", async (ms) => {
      replica.setClientClockError({ ms });
      expect(await client.get()).toBe(0n);
      connect();
      replica.injectFault({ kind: "accepted" });
      expect(await client.increment()).toBe(1n);
      const nowNs = await client.connection.nowNs();
      expect(Math.abs(Number(nowNs - replica.timeNs))).toBeLessThan(60e9);
    });

    it("rides out more failed queries than the agent does", async () => {
      replica.injectFault({ kind: "httpError", status: 429, times: 5 });
      replica.injectFault({ kind: "loseResponse", times: 4 });
      expect(await client.get()).toBe(0n);
    });

    it.each([
      [429, "RATE_LIMITED", 3],
      [503, "NETWORK_ERROR", 3],
      [400, "REQUEST_REFUSED", 1],
    ])("gives up on HTTP %i with %s after %i tries", async (status, code, tries) => {
      connect({ retryTimes: 0 });
      let queries = 0;
      beforeRequest = (url) => url.endsWith("/query") && queries++;
      replica.injectFault({ kind: "httpError", status, times: Infinity });
      expect((await kitErrorOf(client.get())).code).toBe(code);
      expect(queries).toBe(tries);
    });

    it("fetches the subnet's keys once for twenty parallel first queries", async () => {
      let stateReads = 0;
      beforeRequest = (url) => url.endsWith("/read_state") && stateReads++;
      await Promise.all(Array.from({ length: 20 }, () => client.get()));
      expect(stateReads).toBe(1);
    });

    it("reports a plain failure when the update was never signed", async () => {
      await client.get({ certified: true });
      agent.invalidateIdentity();
      expect((await kitErrorOf(client.increment())).code).toBe("AGENT_ERROR");
    });
  });
}
