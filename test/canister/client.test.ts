import { Actor } from "@dfinity/agent";
import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { describe, expect, it } from "vitest";
import { createCanisterClient, misfitOf, unknownCaseOf } from "ic-governance-kit";
import { CanisterRejection, LocalReplica, testIdentity } from "ic-governance-kit/testing";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";
import { allowIgnoredKeys } from "../support/warnings.js";

allowIgnoredKeys();

const replica = LocalReplica.create();
const identity = testIdentity(1);
const me = identity.getPrincipal().toText();
const options = { retryTimes: 0, verifyQuerySignatures: false };
const agent = replica.createAgent({ identity, ...options });
const readAgent = replica.createAgent(options);

const idlFactory = ({ IDL }) => {
  const Tree = IDL.Rec();
  Tree.fill(IDL.Variant({ leaf: IDL.Int, fork: IDL.Vec(Tree) }));
  const Item = IDL.Record({
    id: IDL.Nat64,
    owner: IDL.Principal,
    note: IDL.Opt(IDL.Text),
    data: IDL.Vec(IDL.Nat8),
    sizes: IDL.Vec(IDL.Nat32),
    pair: IDL.Tuple(IDL.Float64, IDL.Bool),
    tree: Tree,
  });
  return IDL.Service({
    echo: IDL.Func([Item], [Item], ["query"]),
    swap: IDL.Func([IDL.Nat, IDL.Text], [IDL.Text, IDL.Nat], ["query"]),
    whoami: IDL.Func([], [IDL.Text], ["query"]),
    across: IDL.Func([], [IDL.Text], ["composite_query"]),
    increment: IDL.Func([], [IDL.Nat], []),
    reset: IDL.Func([], [], []),
    notify: IDL.Func([], [], ["oneway"]),
    missing: IDL.Func([], [], []),
  });
};
const ITEM = {
  id: 2n ** 64n - 1n,
  owner: Principal.fromText(me),
  note: ["é"],
  data: Uint8Array.of(1, 2),
  sizes: Uint32Array.of(7),
  pair: [1.5, true],
  tree: { fork: [{ leaf: -1n }] },
};

function setUp(config = {}) {
  const host = replica.install();
  const { canisterId } = host;
  const state = { count: 0n };
  host.expose(idlFactory, {
    echo: ([item]) => item,
    swap: ([nat, text]) => [text, nat],
    whoami: (_, { caller }) => caller,
    across: (_, { caller }) => caller,
    increment: () => ++state.count,
    reset: () => void (state.count = 0n),
    notify: () => void state.count++,
  });
  const client = createCanisterClient({
    agent,
    canisterId,
    idlFactory,
    transport: IMPATIENT,
    ...config,
  });
  const kinds = () =>
    replica.calls.filter((call) => call.canisterId === canisterId).map(({ kind }) => kind);
  return { host, canisterId, state, client, kinds };
}

it.each([
  ["echo", [ITEM]],
  ["swap", [1n, "a"]],
  ["across", []],
  ["reset", []],
  ["notify", []],
])("sends and gives what an Actor does for %s", async (method, args) => {
  const { client, canisterId } = setUp();
  const actor = Actor.createActor(idlFactory, { agent, canisterId });
  expect(await client[method](...args)).toStrictEqual(await actor[method](...args));
  const [ours, theirs] = replica.calls.slice(-2);
  expect(ours).toEqual(theirs);
});

describe("the transport", () => {
  it.each(["loseRequest", "loseResponse"])("runs an update once after %s", async (kind) => {
    const { client, state } = setUp();
    replica.injectFault({ kind, method: "increment" });
    expect([await client.increment(), state.count]).toEqual([1n, 1n]);
  });

  it("retries a query", async () => {
    const { client } = setUp();
    replica.injectFault({ kind: "loseResponse", on: ["query"] });
    expect(await client.whoami()).toBe(me);
  });

  it("certifies for a call or for a client, and undefined does not undo that", async () => {
    const { client, kinds } = setUp();
    await client.whoami.withOptions({ certified: true })();
    await client.whoami();
    expect(kinds()).toEqual(["update", "query"]);

    const wary = setUp({ certified: true });
    await wary.client.whoami();
    await wary.client.whoami.withOptions({ certified: undefined })();
    await wary.client.whoami.withOptions({ certified: false })();
    expect(wary.kinds()).toEqual(["update", "update", "query"]);
  });

  it("sends nothing once the signal has fired", async () => {
    const signal = AbortSignal.abort();
    const { client, kinds } = setUp();
    for (const call of [
      client.increment.withOptions({ signal }),
      setUp({ signal }).client.whoami,
    ]) {
      expect((await kitErrorOf(call())).code).toBe("ABORTED");
    }
    expect(kinds()).toEqual([]);
  });

  it("reads through readAgent, unless asked to read as the caller", async () => {
    const { client } = setUp({ readAgent });
    expect([await client.whoami(), await client.across()]).toEqual(["2vxsx-fae", "2vxsx-fae"]);
    expect(await client.whoami.withOptions({ asCaller: true })()).toBe(me);
    await client.increment();
    expect(replica.calls.at(-1).caller).toBe(me);
  });

  it("takes another agent or canister for a call, as an Actor does", async () => {
    const [{ client }, other] = [setUp(), setUp()];
    const { canisterId } = other;
    expect(await client.whoami.withOptions({ agent: readAgent, canisterId })()).toBe("2vxsx-fae");
    expect(other.kinds()).toEqual(["query"]);
  });

  it.each(["certified", "asCaller"])("refuses %s for a composite query", async (argument) => {
    const { client, kinds } = setUp({ readAgent, [argument]: true });
    expect((await kitErrorOf(client.across())).details).toEqual({ argument });
    expect(kinds()).toEqual([]);
  });

  it("names a method that the canister lacks", async () => {
    const error = await kitErrorOf(setUp().client.missing());
    expect(error).toMatchObject({ code: "STANDARD_NOT_SUPPORTED", method: "missing" });
  });
});

it("lets only a oneway method end with no reply, and still reports its trap", async () => {
  const { host, client } = setUp();
  const silence = Object.assign(new CanisterRejection(""), {
    rejection: { rejectCode: 5, rejectMessage: "did not reply", errorCode: "IC0506" },
  });
  const fail = (error) => () => {
    throw error;
  };
  host.exposeBytes("reset", "update", () => new Uint8Array());
  expect(await client.reset()).toBeUndefined();
  for (const method of ["notify", "reset"]) host.exposeBytes(method, "update", fail(silence));
  expect(await client.notify()).toBeUndefined();
  expect((await kitErrorOf(client.reset())).code).toBe("CANISTER_REJECTED");
  host.exposeBytes("notify", "update", fail(new Error("no")));
  expect((await kitErrorOf(client.notify())).code).toBe("CANISTER_TRAPPED");
});

describe("a method may have any name", () => {
  const NAMES =
    "then signal certified withOptions agent canisterId constructor __proto__ a-b".split(" ");
  const odd = ({ IDL }) =>
    IDL.Service(
      Object.fromEntries(NAMES.map((name) => [name, IDL.Func([IDL.Nat], [IDL.Text], ["query"])])),
    );
  const host = replica.install();
  host.expose(odd, Object.fromEntries(NAMES.map((name) => [name, ([n]) => `${name} ${n}`])));
  const make = async () =>
    createCanisterClient({ agent, canisterId: host.canisterId, idlFactory: odd });

  it("and awaiting the client calls none", async () => {
    const sent = replica.calls.length;
    const client = await make();
    expect(await Promise.all([client])).toEqual([client]);
    expect(Object.keys(client).sort()).toEqual(NAMES.toSorted());
    expect(replica.calls).toHaveLength(sent);
    for (const name of NAMES) expect(await client[name](1n)).toBe(`${name} 1`);
    expect(await client.then.withOptions({})(2n)).toBe("then 2");
  });
});

describe("a canister that is newer than its bindings", () => {
  const Old = IDL.Variant({ open: IDL.Null, done: IDL.Nat });
  const New = IDL.Variant({ open: IDL.Null, done: IDL.Text, paused: IDL.Nat });
  const shapeOf = (Status) =>
    IDL.Record({ bare: IDL.Vec(Status), boxed: IDL.Vec(IDL.Opt(Status)) });
  const old = ({ IDL }) =>
    IDL.Service({
      get: IDL.Func([], [shapeOf(Old)], ["query"]),
      run: IDL.Func([], [shapeOf(Old)], []),
    });
  const clientFor = (reply) => {
    const host = replica.install();
    const bytes = IDL.encode([shapeOf(New)], [reply]);
    for (const method of ["get", "run"]) host.exposeBytes(method, "query", () => bytes);
    return createCanisterClient({ agent, canisterId: host.canisterId, idlFactory: old });
  };
  const paused = { bare: [{ open: null }, { paused: 5n }], boxed: [] };

  it("empties an opt as the specification says, and tells it from an absent one", async () => {
    const client = clientFor({
      bare: [{ open: null }],
      boxed: [[{ paused: 5n }], [], [{ done: "x" }], [{ open: null }]],
    });
    const { bare, boxed } = await client.get();
    expect({ bare, boxed }).toEqual({
      bare: [{ open: null }],
      boxed: [[], [], [], [{ open: null }]],
    });
    expect(boxed.map(misfitOf)).toMatchObject([
      { kind: "variant", value: { value: 5n } },
      undefined,
      { kind: "variant", name: "done", value: { value: "x" } },
      undefined,
    ]);
  });

  it("fails a reply rather than give a value of another type", async () => {
    const client = clientFor(paused);
    const mismatch = { code: "CANDID_TYPE_MISMATCH", details: { path: "[0].bare[1]" } };
    expect(await kitErrorOf(client.get())).toMatchObject(mismatch);
    expect(await kitErrorOf(client.run())).toMatchObject({
      code: "OUTCOME_UNKNOWN",
      cause: mismatch,
    });
  });

  it("keeps the case for a tolerant call only", async () => {
    const client = clientFor(paused);
    const { bare } = await client.get.withOptions({ tolerant: true })();
    expect(bare.map(unknownCaseOf)).toMatchObject([undefined, { payload: { value: 5n } }]);
    expect((await kitErrorOf(client.get())).code).toBe("CANDID_TYPE_MISMATCH");
  });
});

const unreadable = ({ IDL }) => IDL.Service({ increment: IDL.Func([], [IDL.Unknown], []) });

it.each([
  ["args[0].id", "unsafe number", ({ echo }) => echo({ ...ITEM, id: 2 ** 53 + 2 })],
  ["args[0].data[0]", "at most 255", ({ echo }) => echo({ ...ITEM, data: [256] })],
  ["args[0].note", "[] or [value]", ({ echo }) => echo({ ...ITEM, note: "a" })],
  ["args[0]", '"colour"', ({ echo }) => echo({ ...ITEM, colour: 1 })],
  ["args", "2 items", ({ swap }) => swap(1n)],
  ["args", "withOptions", ({ whoami }) => whoami({ certified: true })],
  ["certified", "true or false", ({ whoami }) => whoami.withOptions({ certified: "yes" })],
  ["nonce", "Actor", ({ reset }) => reset.withOptions({ nonce: new Uint8Array(8) })],
  ["effectiveCanisterId", "Actor", () => setUp({ effectiveCanisterId: me })],
  ["idlFactory", "bindings", () => setUp({ idlFactory: undefined })],
  ["idlFactory", "bindings", () => setUp({ idlFactory: ({ IDL }) => [IDL.Nat] })],
  ["types[0]", "IDL type", () => setUp({ idlFactory: unreadable }).client.increment()],
])("refuses a bad %s (%s) before it sends anything", async (argument, words, call) => {
  const sent = replica.calls.length;
  const error = await kitErrorOf(() => call(setUp().client));
  expect(error).toMatchObject({ code: "INVALID_ARGUMENT", details: { argument } });
  expect(error.message).toContain(words);
  expect(replica.calls).toHaveLength(sent);
});
