import { Actor, HttpAgent } from "@dfinity/agent";
import { IDL } from "@dfinity/candid";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { describe, expect, it } from "vitest";
import { LocalReplica, testIdentity } from "ic-governance-kit/testing";
import { counterService, installCounter } from "../support/counter.js";
import { loadRecording } from "../support/recordings.js";

const DAY_NS = 86_400_000_000_000n;
const START_NS = 1_760_000_000_000_000_000n;

it.each(["none", "flat"])(
  "satisfies the agent's own Actor and its checks, with delegation %s",
  async (delegation) => {
    const replica = LocalReplica.create({ delegation });
    const idlFactory = ({ IDL }) =>
      IDL.Service({
        whoami: IDL.Func([], [IDL.Text], ["query"]),
        swap: IDL.Func([IDL.Nat, IDL.Text], [IDL.Text, IDL.Nat], []),
      });
    const host = replica.install();
    host.expose(idlFactory, { whoami: (_, { caller }) => caller, swap: ([n, text]) => [text, n] });
    const agent = await HttpAgent.create({
      host: replica.host,
      fetch: replica.fetch,
      shouldFetchRootKey: true,
      identity: testIdentity(1),
    });
    const actor = Actor.createActor(idlFactory, { agent, canisterId: host.canisterId });
    replica.advance({ days: 30 });
    expect(await actor.whoami()).toBe(
      loadRecording("nns-neurons").expect.identities.alice.principal,
    );
    expect(await actor.swap(1n, "a")).toEqual(["a", 1n]);
  },
);

it("runs timers in order, each at its own time, and those that they set", () => {
  const replica = LocalReplica.create({ time: START_NS });
  const host = replica.install();
  const days = [];
  const note = () => days.push((host.timeNs - START_NS) / DAY_NS);
  for (const day of [9n, 3n]) host.schedule(START_NS + day * DAY_NS, note);
  host.schedule(START_NS + DAY_NS, () => host.schedule(host.timeNs + DAY_NS, note));
  replica.advance({ days: 3, hours: 24 });
  expect(days).toEqual([2n, 3n]);
  expect(replica.timeNs).toBe(START_NS + 4n * DAY_NS);
  expect(() => replica.advance({ day: 1 })).toThrow(/`duration`/);
});

it("lets one canister call another, as itself", () => {
  const replica = LocalReplica.create();
  const [counter, caller] = [installCounter(replica), replica.install()];
  expect(caller.call(counter.canisterId, counterService("increment"), [])).toBe(1n);
  expect(replica.calls).toMatchObject([{ caller: caller.canisterId, method: "increment" }]);
  expect(() => caller.call(counter.canisterId, counterService("missing"), [])).toThrow(
    /has no update method/,
  );
});

it("aims a fault by canister, method and count", async () => {
  const replica = LocalReplica.create();
  const agent = replica.createAgent();
  const [aimedAt, other] = [installCounter(replica), installCounter(replica)];
  replica.injectFault({ kind: "trap", canisterId: aimedAt.canisterId, method: "get", skip: 1 });
  const outcomes = [];
  for (const counter of [other, aimedAt, other, aimedAt, aimedAt]) {
    outcomes.push(
      await counter
        .connect(agent)
        .get()
        .catch((error) => error.code),
    );
  }
  expect(outcomes).toEqual([0n, 0n, 0n, "CANISTER_TRAPPED", 0n]);
  expect(() => replica.injectFault({ kind: "accepted", on: ["query"] })).toThrow(/`on`/);
});

describe("serving a recording", () => {
  const recording = loadRecording("nns-neurons");
  const send = (replica, call, changes = {}) =>
    replica.call({ ...call, canisterId: call.canister, arg: hexToBytes(call.arg), ...changes });

  it("answers each call as recorded, at its time, under the recorded root key", () => {
    const replica = LocalReplica.create();
    const player = replica.serve(recording);
    for (const call of recording.calls) {
      expect(bytesToHex(send(replica, call).reply)).toBe(call.reply);
      expect(replica.timeNs).toBe(BigInt(call.time));
    }
    expect(player.served).toEqual(recording.calls.map((_, index) => index));
    expect(bytesToHex(replica.rootKey)).toBe(recording.rootKey);
  });

  it("traps on another caller or other arguments", () => {
    const replica = LocalReplica.create();
    replica.serve(recording);
    const call = recording.calls.find(({ method }) => method === "get_neuron_info");
    for (const changes of [{ caller: "aaaaa-aa" }, { arg: IDL.encode([IDL.Nat64], [424242n]) }]) {
      expect(send(replica, call, changes).rejectMessage).toMatch(/the recording has no such query/);
    }
  });

  it("matches arguments by value, whatever their types leave out", () => {
    const call = {
      canister: "aaaaa-aa",
      method: "m",
      kind: "query",
      caller: "2vxsx-fae",
      time: `${START_NS}`,
      reply: "00",
    };
    const wide = IDL.Record({ a: IDL.Variant({ x: IDL.Nat, y: IDL.Text }), b: IDL.Opt(IDL.Nat) });
    const narrow = IDL.Record({ a: IDL.Variant({ x: IDL.Nat }) });
    const recorded = { ...call, arg: bytesToHex(IDL.encode([wide], [{ a: { x: 1n }, b: [] }])) };
    const replica = LocalReplica.create();
    replica.serve({ calls: [recorded] });
    const kinds = [1n, 2n].map(
      (x) => send(replica, recorded, { arg: IDL.encode([narrow], [{ a: { x } }]) }).kind,
    );
    expect(kinds).toEqual(["replied", "rejected"]);
  });
});
