import { IDL } from "@dfinity/candid";
import { collect } from "ic-governance-kit";
import { fileVeto, watchCommands } from "ic-governance-kit/icrc137";
import { afterEach, describe, expect, it } from "vitest";
import { idlFactory } from "../../src/generated/icrc137.js";
import { createWorld, me, TARGET } from "./world.js";

const { replica, addVeto, addCase, clientOf, callsTo } = createWorld({
  verifyQuerySignatures: false,
});
const LIST = "icrc137_get_command_info";
const pause = { canisterId: TARGET, method: "pause" };
const nameOf = (event) => `${event.kind} ${(event.command ?? event.stop).id}`;
const watch = (parameters) => watchCommands({ pollIntervalMs: 1, ...parameters });
afterEach(() => replica.clearFaults());

/** The next events of a watch that resumes from JSON, and the cursor after them. */
async function resume(parameters, limit) {
  const cursor = parameters.cursor && JSON.parse(JSON.stringify(parameters.cursor));
  const events = await collect(watch({ ...parameters, cursor }), { limit });
  return { names: events.map(nameOf), cursor: events.at(-1).cursor, events };
}

function withHistory(count, config = {}) {
  const { simulated, veto } = addVeto(config);
  for (let index = 0; index < count; index++) simulated.addCommand(pause);
  replica.advance({ days: 5 });
  return { simulated, veto };
}

const oldCursor = ({ canisterId }, next, open = {}) => ({
  format: "command-cursor",
  version: 1,
  canisters: { [canisterId]: { nextCommandId: `${next}`, nextStopId: "0", open } },
});

/** A canister that lists what the one from `sourceOf` does, after `alter` has changed the filter. */
function addProxy(sourceOf, alter = (filter) => filter) {
  const { argTypes } = new Map(idlFactory({ IDL })._fields).get(LIST);
  const host = replica.install();
  host.exposeBytes(LIST, "query", (call) => {
    const [prev, take, [filter]] = IDL.decode(argTypes, new Uint8Array(call.arg));
    const arg = IDL.encode(argTypes, [prev, take, [alter(filter)]]);
    return replica.call({ ...call, canisterId: sourceOf(call).canisterId, arg }).reply;
  });
  return clientOf(host.canisterId);
}

describe.each([2, 30])("when ids start again after %i commands", (count) => {
  it.each([
    ["fewer", 1],
    ["as many", count],
  ])("it reports %s new ones, also those that have run", async (_, made) => {
    const { veto } = withHistory(count);
    const { cursor } = await resume({ veto }, 2 * count);
    const { simulated } = withHistory(made, { canisterId: veto.canisterId });
    simulated.addCommand(pause);
    const ran = Array.from({ length: made }, (_, index) => [
      `new ${index + 1}`,
      `executed ${index + 1}`,
    ]);
    const first = await resume({ veto, cursor }, 1);
    const rest = await resume({ veto, cursor: first.cursor }, 2 * made);
    expect([...first.names, ...rest.names]).toEqual([...ran.flat(), `new ${made + 1}`]);
  });

  it("it reports a pending one to a cursor of the first release", async () => {
    const { simulated, veto } = addVeto();
    simulated.addCommand(pause);
    const cursor = oldCursor(veto, count + 1, { 1: {} });
    expect((await resume({ veto, cursor }, 1)).names).toEqual(["new 1"]);
  });
});

describe("with ids that it has seen, it reports", () => {
  it("another call under the id of a pending command", async () => {
    const { simulated, veto } = addVeto();
    replica.setTime(replica.timeNs);
    simulated.addCommand(pause);
    const { cursor } = await resume({ veto }, 1);
    addVeto({ canisterId: veto.canisterId }).simulated.addCommand({ ...pause, method: "drain" });
    const { events } = await resume({ veto, cursor }, 1);
    expect(events).toMatchObject([
      { kind: "new", command: { id: 1n, request: { method: "drain" } } },
    ]);
  });

  it("a canceled command that a rollback revives, but not one that a node lags on", async () => {
    const [snapshot, live] = [addVeto(), addVeto()];
    for (const { simulated } of [snapshot, live])
      for (let n = 0; n < 12; n++) simulated.addCommand(pause);
    await live.veto.cancelCommand({ commandId: 3 });
    let sourceOf = () => live.veto;
    const veto = addProxy((call) => sourceOf(call));
    const { cursor } = await resume({ veto }, 13);

    sourceOf = ({ kind }) => (kind === "query" ? snapshot.veto : live.veto);
    live.simulated.addCommand(pause);
    expect((await resume({ veto, cursor }, 1)).names).toEqual(["new 13"]);
    sourceOf = () => snapshot.veto;
    expect((await resume({ veto, cursor }, 1)).names).toEqual(["new 3"]);
  });

  it("an emergency stop after a reinstall, although its author repeats its time", async () => {
    const { veto } = addVeto();
    const stop = { canisterId: me, requestedAtNs: replica.timeNs };
    await veto.requestEmergencyStop(stop);
    const { cursor } = await resume({ veto }, 1);
    replica.advance({ minutes: 1 });
    addVeto({ canisterId: veto.canisterId });
    await veto.requestEmergencyStop(stop);
    expect((await resume({ veto, cursor }, 1)).events).toMatchObject([
      { stop: { id: 1n, canisterId: me } },
    ]);
  });
});

describe("a poll", () => {
  it.each([200, 5000])(
    "that finds nothing lists commands five times after %i of them",
    async (count) => {
      const { simulated, veto } = withHistory(count);
      simulated.addCommand(pause);
      const { cursor } = await resume({ veto, cursor: oldCursor(veto, count + 1) }, 1);
      const before = callsTo(veto.canisterId, LIST).length;
      // The stops are read last, so an outage there marks the end of a poll.
      replica.injectFault({ kind: "stopped", method: "icrc137_get_emergency_stop_info" });
      const controller = new AbortController();
      const quiet = watch({
        veto,
        cursor,
        signal: controller.signal,
        onError: () => controller.abort(),
      });
      await expect(quiet.next()).rejects.toMatchObject({ code: "ABORTED" });
      expect(callsTo(veto.canisterId, LIST).length - before).toBe(5);
    },
  );

  const NOTHING = { by_id: 10n ** 9n };
  const ALL = { by_status: { any: null } };
  const isByStatus = (filter) => "by_status" in filter && !("any" in filter.by_status);
  it.each([
    ["the status filter finds nothing", (filter) => (isByStatus(filter) ? NOTHING : filter)],
    ["the id filter finds nothing", (filter) => ("by_id" in filter ? NOTHING : filter)],
    ["both are ignored", () => ALL],
    [
      "both deny all that is new",
      (filter) => (isByStatus(filter) || filter.by_id > 250n ? NOTHING : filter),
    ],
  ])("misses no command where %s", async (_, alter) => {
    const source = withHistory(249);
    const veto = addProxy(() => source.veto, alter);
    source.simulated.addCommand(pause);
    const events = watch({ veto, cursor: oldCursor(veto, 250) });
    const next = async () => nameOf((await events.next()).value);
    expect(await next()).toBe("new 250");
    source.simulated.addCommand(pause);
    expect(await next()).toBe("new 251");
    await source.veto.cancelCommand({ commandId: 251 });
    expect(await next()).toBe("canceled 251");
  });
});

it("follows commands beyond a list that is cut where that cannot be seen", async () => {
  const { simulated, veto } = addVeto({
    variant: { cursor: "ignored", count: "page", maxPageSize: 12 },
  });
  for (let count = 0; count < 14; count++) simulated.addCommand(pause);
  const { names, cursor } = await resume({ veto }, 14);
  await veto.cancelCommand({ commandId: 14 });
  expect([names.at(-1), ...(await resume({ veto, cursor }, 1)).names]).toEqual([
    "new 14",
    "canceled 14",
  ]);
});

it("goes on with one canister while another traps", async () => {
  const [broken, sound] = [addVeto(), addVeto()];
  replica.injectFault({ kind: "trap", canisterId: broken.veto.canisterId, times: Infinity });
  const onError = ({ code }) => code === "CANISTER_TRAPPED" && sound.simulated.addCommand(pause);
  expect((await resume({ veto: [broken.veto, sound.veto], onError }, 1)).names).toEqual(["new 1"]);
});

describe("a rejected motion", () => {
  async function reject() {
    const given = await addCase({ vetoFee: undefined });
    const { motionId } = await fileVeto(given.filing);
    given.council.vote({ neuronId: given.whaleId, proposalId: motionId, vote: "no" });
    return { ...given, motionId };
  }

  it("is reported once, to a watch with its council", async () => {
    const { veto, governance, motionId } = await reject();
    const { events, cursor } = await resume({ veto, governance }, 3);
    expect(events).toMatchObject([
      { kind: "new" },
      { kind: "vetoFiled" },
      { kind: "motionRejected", motionId },
    ]);
    replica.advance({ days: 5 });
    expect((await resume({ veto, governance, cursor }, 1)).names).toEqual(["executed 1"]);
    expect((await resume({ veto }, 3)).names).toEqual(["new 1", "vetoFiled 1", "executed 1"]);
  });

  it("holds back no event while the council fails, and comes afterwards", async () => {
    const { veto, governance } = await reject();
    replica.advance({ days: 5 });
    const heal = replica.injectFault({
      kind: "trap",
      canisterId: governance.canisterId,
      times: Infinity,
    });
    const codes = [];
    const { names, cursor } = await resume(
      { veto, governance, onError: ({ code }) => codes.push(code) },
      3,
    );
    expect([names, codes]).toEqual([["new 1", "vetoFiled 1", "executed 1"], ["CANISTER_TRAPPED"]]);
    heal();
    expect((await resume({ veto, governance, cursor }, 1)).names).toEqual(["motionRejected 1"]);
  });
});
