import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { collect } from "ic-governance-kit";
import { Orchestrator } from "ic-governance-kit/icrc120";
import { LocalReplica } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { OTHER, TARGET, V } from "./support.js";

const { Nat, Null, Opt, Record, Variant, Vec } = IDL;
const T0 = 1_767_225_600_000_000_000n;
const replica = LocalReplica.create();
const host = replica.install();
const agent = replica.createAgent({ verifyQuerySignatures: false });
const orchestrator = Orchestrator.create({ agent, canisterId: host.canisterId });

const TAGS = {
  upgrade_initiated: "upgradeInitiated",
  upgrade_finished: "upgradeFinished",
  snapshot_requested: "snapshotRequested",
  snapshot_created: "snapshotCreated",
  snapshot_cleaned: "snapshotCleaned",
  snapshot_revert_requested: "snapshotRevertRequested",
  snapshot_reverted: "snapshotReverted",
  canister_started: "canisterStarted",
  canister_stopped: "canisterStopped",
  configuration_changed: "configurationChanged",
  canister_deleted: "unknown",
};
const tags = Object.keys(TAGS);
const Type = Variant(Object.fromEntries(tags.map((tag) => [tag, Null])));
const Filter = Record({
  canister: Opt(IDL.Principal),
  event_types: Opt(Vec(Type)),
  start_time: Opt(Nat),
  end_time: Opt(Nat),
});
const Request = Record({ filter: Opt(Filter), prev: Opt(Vec(IDL.Nat8)), take: Opt(Nat) });

/** An orchestrator with one event for each offset in time, and one choice for each open question. */
function serve(
  offsets: number[],
  {
    newestFirst = false,
    exclusive = false,
    cap = Infinity,
    drafted = false,
    ignoresFilter = false,
    details = {},
  } = {},
) {
  const events = offsets.map((offset, i) => ({
    id: BigInt(i),
    timestamp: T0 + BigInt(offset),
    canister_id: Principal.fromText(i % 2 ? OTHER : TARGET),
    event_type: { [tags[i % tags.length]]: null },
    details: details[i] ?? { Nat: BigInt(i) },
  }));
  const timing = drafted ? {} : { id: Nat, timestamp: Nat };
  const Reply = Vec(
    Record({ ...timing, canister_id: IDL.Principal, event_type: Type, details: V }),
  );
  const margin = exclusive ? 1n : 0n;
  const passes = (event, filter) =>
    filter.canister.every((id) => id.toText() === event.canister_id.toText()) &&
    filter.event_types.every((types) =>
      types.some((type) => Object.keys(type)[0] in event.event_type),
    ) &&
    filter.start_time.every((start) => event.timestamp >= start + margin) &&
    filter.end_time.every((end) => event.timestamp <= end - margin);
  host.exposeBytes("icrc120_get_events", "query", ({ arg }) => {
    const [{ filter, take }] = IDL.decode([Request], new Uint8Array(arg));
    const found = events.filter((event) => ignoresFilter || passes(event, filter[0]));
    if (newestFirst) found.reverse();
    return IDL.encode([Reply], [found.slice(0, Math.min(Number(take[0]), cap))]);
  });
  return events;
}

const numbers = async (parameters?) =>
  (await collect(orchestrator.events(parameters))).map(({ details }) => Number(details.Nat));
const range = (length: number) => Array.from({ length }, (_, i) => i);
const OFFSETS = [0, 0, 1, 2, 2, 2, 10, 11, 20, 20, 30, 40, 41, 41];

it("reads every kind of event, and keeps a newer one", async () => {
  serve(range(11));
  const events = await collect(orchestrator.events());
  expect(events.map(({ kind }) => kind)).toEqual(Object.values(TAGS));
  expect(events[1]).toEqual({
    kind: "upgradeFinished",
    rawKind: undefined,
    id: 1n,
    loggedAtNs: T0 + 1n,
    targetId: OTHER,
    details: { Nat: 1n },
  });
  expect(events[10].rawKind).toMatchObject({ payload: { kind: "null" } });
});

describe.each([
  {},
  { exclusive: true },
  { newestFirst: true },
  { newestFirst: true, exclusive: true },
  { cap: 5 },
  { cap: 5, newestFirst: true, exclusive: true },
  { ignoresFilter: true },
])("on an orchestrator with %o", (quirks) => {
  const inOrder = (list) => (quirks.newestFirst ? list.toReversed() : list);

  it.each([1, 3, 100])("repeats nothing and skips nothing, %i at a time", async (pageSize) => {
    serve(OFFSETS, quirks);
    expect(await numbers({ pageSize })).toEqual(inOrder(range(OFFSETS.length)));
  });

  it("applies every filter, with inclusive times", async () => {
    serve(OFFSETS, quirks);
    expect(await numbers({ since: T0 + 2n, until: T0 + 20n, pageSize: 2 })).toEqual(
      inOrder([3, 4, 5, 6, 7, 8, 9]),
    );
    expect(
      await numbers({ targetId: OTHER, kinds: ["upgradeInitiated", "upgradeFinished"] }),
    ).toEqual(inOrder([1, 11]));
  });
});

it("reads drafted events, which have no id and no time", async () => {
  serve(OFFSETS, { drafted: true });
  expect(await numbers({ pageSize: 3 })).toEqual(range(OFFSETS.length));
  expect((await collect(orchestrator.events()))[0]).toMatchObject({
    id: undefined,
    loggedAtNs: undefined,
  });
});

it.each([
  ["more events at one time than a page holds", [0, 0, 0, 0, 0, 9], { cap: 3 }, 3],
  ["a last instant that fills a page", [54, 55, 55, 55, 55, 55], { cap: 5 }, 5],
  ["a first instant that does", [54, 54, 54, 54, 54, 55], { cap: 5, newestFirst: true }, 5],
  ["a full page at one time, at the end", Array(120).fill(0), { cap: 100 }, 100],
  ["a capped list of drafted events", range(120), { cap: 100, drafted: true }, 100],
])("says that the list is incomplete for %s", async (_, offsets, quirks, received) => {
  serve(offsets, quirks);
  expect(await kitErrorOf(numbers())).toMatchObject({
    code: "LIST_INCOMPLETE",
    details: { received },
  });
});

it("ends on an empty list, and on a single batch", async () => {
  serve([]);
  expect(await numbers()).toEqual([]);
  serve([0, 0, 0]);
  expect(await numbers()).toEqual([0, 1, 2]);
});

it("refuses seconds, and a kind that does not exist", async () => {
  expect((await kitErrorOf(numbers({ since: 1_767_225_600 }))).message).toContain(
    "looks like seconds",
  );
  expect((await kitErrorOf(numbers({ kinds: ["upgrade_finished"] }))).details).toEqual({
    argument: "kinds[0]",
  });
});

it.each([false, true])(
  "lists past events that are huge or unreadable (newest first: %s)",
  async (newestFirst) => {
    const huge = { Blob: new Uint8Array(1_200_000) };
    const details = { 1: { Nat: 2n ** 7168n }, 3: huge, 6: huge, 9: huge };
    serve(
      OFFSETS.map((_, i) => 10 * i),
      { details, newestFirst },
    );
    const events = await collect(orchestrator.events());
    if (newestFirst) events.reverse();
    expect(events.map(({ id }) => Number(id))).toEqual(range(OFFSETS.length));
    expect(
      events.flatMap(({ id, unreadPaths }) => (unreadPaths ? [[id, unreadPaths]] : [])),
    ).toEqual([[1n, ["details"]]]);
  },
);
