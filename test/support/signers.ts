import { IDL } from "@dfinity/candid";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { getRequestStatus } from "ic-governance-kit";
import { LocalReplica, testIdentity } from "ic-governance-kit/testing";
import { installCounter } from "./counter.js";
import { kitErrorOf } from "./errors.js";
import { backoffStrategy, logIn, prompting } from "./logins.js";

const [alice, bob] = [testIdentity(1), testIdentity(2)];
const inMs = (ms) => new Date(Date.now() + ms);
const fakeDate = () => vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Who signs and whether they can, on each HttpAgent version with its own identities. */
export function describeSigners(name: string, HttpAgent, identities) {
  describe(`${name} and its signers`, () => {
    let replica, counter, agent, client, requests, intercept;
    const connect = (identity, options = {}) => {
      const fetch = async (url, init) => {
        const endpoint = String(url).split("/").pop();
        requests.push(endpoint);
        const send = () => replica.fetch(url, init);
        return (await intercept?.(endpoint, send)) ?? send();
      };
      const { host, rootKey } = replica;
      const config = { host, rootKey, fetch, identity, backoffStrategy, ...options };
      agent = HttpAgent.createSync(config);
      client = counter.connect(agent);
    };
    const callsSent = () => requests.filter((endpoint) => endpoint === "call").length;
    beforeEach(() => {
      replica = LocalReplica.create();
      counter = installCounter(replica);
      [requests, intercept] = [[], undefined];
      for (const method of ["warn", "group"])
        vi.spyOn(console, method).mockImplementation(() => {});
    });
    afterEach(() => (vi.useRealTimers(), vi.restoreAllMocks()));

    it("fails plainly, after one prompt, when the identity declines to sign", async () => {
      const ask = vi.fn(() => Promise.reject(new Error("Denied on the device")));
      connect(prompting(alice, ask));
      expect(await kitErrorOf(client.increment())).toMatchObject({
        code: "SIGNING_DECLINED",
        message: expect.stringContaining("Denied on the device"),
        details: { walletCode: undefined },
      });
      expect([ask.mock.calls.length, callsSent()]).toEqual([1, 0]);
    });

    it("does not call it declined when only the signing of a resend is", async () => {
      let prompts = 0;
      const ask = ({ endpoint }) =>
        endpoint === "call" && ++prompts > 1 && Promise.reject(new Error("Denied"));
      connect(prompting(alice, ask));
      replica.injectFault({ kind: "loseRequest", times: 4 });
      expect((await kitErrorOf(client.increment())).code).toBe("OUTCOME_UNKNOWN");
      expect(prompts).toBe(2);
    });

    it("asks a device for one signature an update, and never for the time", async () => {
      const asked = [];
      connect(prompting(alice, ({ endpoint }) => asked.push(endpoint)));
      await client.connection.nowNs();
      await client.increment();
      expect(asked).toEqual(["call"]);
    });

    it("names `readAgent` when a device refuses to sign a query", async () => {
      connect(prompting(alice, () => Promise.reject(new Error("Unexpected method"))));
      expect((await kitErrorOf(client.get())).code).toBe("READ_AGENT_NEEDED");
    });

    it("never sends an update that was aborted while its prompt was open", async () => {
      const controller = new AbortController();
      connect(prompting(alice, () => (controller.abort(), pause(5))));
      const error = await kitErrorOf(client.increment({ signal: controller.signal }));
      await pause(50);
      expect([error.code, callsSent()]).toEqual(["ABORTED", 0]);
    });

    it("says that a login has expired, and sends no update", async () => {
      connect(await logIn(alice, inMs(-60_000), identities));
      expect((await kitErrorOf(client.increment())).code).toBe("LOGIN_EXPIRED");
      expect(callsSent()).toBe(0);
      expect((await kitErrorOf(client.get({ certified: true }))).code).toBe("LOGIN_EXPIRED");
      expect((await kitErrorOf(client.get())).code).toBe("LOGIN_EXPIRED");
      agent.replaceIdentity(await logIn(alice, inMs(60_000), identities));
      expect(await client.increment()).toBe(1n);
    });

    it("takes the network's word for an expiry that its own clock has not reached", async () => {
      connect(await logIn(alice, inMs(30_000), identities));
      await client.connection.nowNs();
      replica.setClientClockError({ ms: -90_000 });
      expect((await kitErrorOf(client.increment())).code).toBe("LOGIN_EXPIRED");
      expect(requests).toEqual(["read_state", "call", "call", "call", "call"]);
    });

    it("does not call a login expired because the device's clock is fast", async () => {
      replica.setClientClockError({ ms: 600_000 });
      connect(await logIn(alice, inMs(-300_000), identities));
      expect(await client.increment()).toBe(1n);
    });

    it("cannot tell when the login expires between two of the agent's tries", async () => {
      fakeDate();
      connect(await logIn(alice, inMs(60_000), identities));
      intercept = async (endpoint, send) => {
        if (endpoint !== "call" || counter.count > 0n) return;
        await send();
        vi.setSystemTime(inMs(90_000));
        throw new TypeError("fetch failed");
      };
      const error = await kitErrorOf(client.increment());
      expect(error).toMatchObject({ code: "OUTCOME_UNKNOWN", cause: { code: "LOGIN_EXPIRED" } });
      expect(counter.count).toBe(1n);
    });

    const noSubnet = () => new Response("error: canister_not_found\ndetails: …", { status: 400 });

    it("fails plainly for an id that no subnet hosts, with or without a known clock", async () => {
      connect(alice, { retryTimes: 0 });
      intercept = noSubnet;
      expect((await kitErrorOf(client.increment())).code).toBe("CANISTER_NOT_FOUND");
      intercept = undefined;
      await installCounter(replica).connect(agent).increment();
      [requests, intercept] = [[], noSubnet];
      expect((await kitErrorOf(client.increment())).code).toBe("CANISTER_NOT_FOUND");
      expect(requests).toEqual(["read_state"]);
    });

    it.each(["this", "another"])(
      "cannot tell if the host loses the id after a try, with the clock from %s canister",
      async (which) => {
        connect(alice);
        if (which === "another") await installCounter(replica).connect(agent).increment();
        replica.injectFault({ kind: "loseResponse" });
        intercept = () => (counter.count > 0n ? noSubnet() : undefined);
        expect((await kitErrorOf(client.increment())).code).toBe("OUTCOME_UNKNOWN");
        expect(counter.count).toBe(1n);
      },
    );

    it("cannot tell from a refused retry once the status may have been dropped", async () => {
      connect(alice);
      replica.injectFault({ kind: "sleepPastExpiry" });
      intercept = (endpoint) =>
        endpoint === "call" && counter.count > 0n ? new Response("", { status: 403 }) : undefined;
      expect((await kitErrorOf(client.increment())).code).toBe("OUTCOME_UNKNOWN");
      expect(counter.count).toBe(1n);
    });

    it("cannot tell when the login expires between two tries of `fetch` itself", async () => {
      fakeDate();
      connect(await logIn(alice, inMs(60_000), identities), { retryTimes: 0 });
      intercept = async (endpoint, send) => {
        if (endpoint === "call") await send().then(() => vi.setSystemTime(inMs(90_000)));
      };
      expect((await kitErrorOf(client.increment())).code).toBe("OUTCOME_UNKNOWN");
      expect(counter.count).toBe(1n);
    });

    const copyArg = async (sent) => ({
      ...sent,
      body: { ...sent.body, arg: sent.body.arg.slice() },
    });

    it.each([
      ["a transform copies its argument", () => agent.addTransform("update", copyArg)],
      [
        "`call` hands it to another agent",
        () => {
          const other = agent;
          connect(alice);
          agent.call = (...args) => other.call(...args);
        },
      ],
    ])("cannot tell of an aborted update if %s", async (_, bypass) => {
      connect(alice);
      bypass();
      const controller = new AbortController();
      intercept = async (endpoint, send) =>
        endpoint === "call" ? send().finally(() => controller.abort()) : undefined;
      const error = await kitErrorOf(client.increment({ signal: controller.signal }));
      expect([error.code, counter.count]).toEqual(["OUTCOME_UNKNOWN", 1n]);
    });

    it("fails plainly when aborted between the agent's `call` and the signing", async () => {
      connect(alice);
      const controller = new AbortController();
      agent.addTransform("update", async () => controller.abort());
      const error = await kitErrorOf(client.increment({ signal: controller.signal }));
      expect([error.code, callsSent()]).toEqual(["ABORTED", 0]);
    });

    it("sends nothing, after one prompt, if the request expired during it", async () => {
      fakeDate();
      const ask = vi.fn(() => vi.setSystemTime(inMs(301_000)));
      connect(prompting(alice, ask));
      expect((await kitErrorOf(client.increment())).code).toBe("TIMEOUT");
      expect([ask.mock.calls.length, callsSent()]).toEqual([1, 0]);
    });

    it("does not call a login expired by an old reading of the clock", async () => {
      replica.setClientClockError({ ms: -3_600_000 });
      connect(await logIn(alice, inMs(1_800_000), identities));
      await client.connection.nowNs();
      replica.setClientClockError({ ms: 0 });
      expect(await client.increment()).toBe(1n);
    });

    it("reads the network's time again once the device's clock has been set", async () => {
      fakeDate();
      replica.setClientClockError({ ms: -3_600_000 });
      connect(alice);
      await client.connection.nowNs();
      vi.setSystemTime(inMs(3_600_000));
      replica.setClientClockError({ ms: 0 });
      expect(Number((await client.connection.nowNs()) - replica.timeNs)).toBeLessThan(60e9);
    });

    it("does not name `readAgent` for a fault of the app's transform", async () => {
      connect(alice);
      await client.increment();
      const bug = () => Promise.reject(new Error("A bug"));
      agent.addTransform("update", () => bug());
      expect((await kitErrorOf(client.get({ certified: true }))).code).toBe("AGENT_ERROR");
      agent.addTransform("query", () => bug());
      expect((await kitErrorOf(client.get())).code).toBe("AGENT_ERROR");
    });

    it("does not believe that of a retry, if the first try got through", async () => {
      connect(alice);
      replica.injectFault({ kind: "loseResponse" });
      intercept = (endpoint) => (endpoint === "call" && callsSent() > 1 ? noSubnet() : undefined);
      expect(await client.increment()).toBe(1n);
    });

    it("lets nobody else sign an update that Alice began, whenever the identity changes", async () => {
      connect(alice);
      await client.connection.nowNs();
      const [expected, actual] = [alice, bob].map((id) => id.getPrincipal().toText());
      // Each round changes it one microtask later, until that is too late to matter.
      for (let ticks = 0; counter.count === 0n; ticks++) {
        agent.replaceIdentity(alice);
        const update = client.increment().catch((error) => error);
        for (let i = 0; i < ticks; i++) await undefined;
        agent.replaceIdentity(bob);
        const outcome = await update;
        if (ticks > 0 && outcome === 1n) break;
        expect(outcome).toMatchObject({ code: "IDENTITY_CHANGED", details: { expected, actual } });
      }
      expect(replica.calls.map(({ caller }) => caller)).toEqual([expected]);
    });

    it("goes on when the same principal signs in anew", async () => {
      connect(alice);
      const login = await logIn(alice, inMs(60_000), identities);
      const update = client.increment();
      agent.replaceIdentity(login);
      expect(await update).toBe(1n);
    });

    it.each([
      ["changes", () => agent.replaceIdentity(bob)],
      ["is logged out", () => agent.invalidateIdentity()],
    ])("keeps the outcome when the identity %s before the 202 arrives", async (_, change) => {
      connect(alice);
      replica.injectFault({ kind: "accepted", polls: 2 });
      intercept = (endpoint) => void (endpoint === "call" && change());
      expect(await client.increment()).toBe(1n);
    });

    // Agent 3 has no such identity.
    const withAttributes = identities.AttributesIdentity ? it : () => undefined;
    withAttributes(
      "gives the id that was sent, when the identity adds to the request",
      async () => {
        const attributes = { data: new Uint8Array([1]), signature: new Uint8Array([2]) };
        const signer = { canisterId: bob.getPrincipal() };
        connect(new identities.AttributesIdentity({ inner: alice, attributes, signer }));
        const controller = new AbortController();
        intercept = (endpoint) => void (endpoint === "call" && controller.abort());
        const { details } = await kitErrorOf(client.increment({ signal: controller.signal }));
        await vi.waitUntil(() => counter.count === 1n);
        const status = await getRequestStatus({
          agent,
          canisterId: counter.canisterId,
          ...details,
        });
        expect(status.kind).toBe("replied");
      },
    );

    it.each([0, 600_000, -600_000])(
      "leaves an agent whose clock is off by %i ms able to recover from a change of clock",
      async (ms) => {
        replica.setClientClockError({ ms });
        connect(alice);
        await client.connection.nowNs();
        await client.increment();
        replica.setClientClockError({ ms: 1_200_000 });
        await agent.call(counter.canisterId, { methodName: "increment", arg: IDL.encode([], []) });
        expect(counter.count).toBe(2n);
      },
    );
  });
}
