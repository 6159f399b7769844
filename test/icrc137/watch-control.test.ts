import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { hexToBytes } from "@noble/hashes/utils";
import { collect } from "ic-governance-kit";
import { Orchestrator } from "ic-governance-kit/icrc120";
import { proposeUpgrade, watchCommands, watchControl } from "ic-governance-kit/icrc137";
import { SimulatedOrchestrator, SimulatedVetoCanister } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { createWorld, DAY_NS, me, stranger as admin, TARGET } from "./world.js";

const { replica, addVeto, configFor } = createWorld();
const moduleOf = (version) => Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, version);

/** A dapp under an orchestrator, under a veto canister. Each `look` is one poll of a new watch. */
function addProject() {
  const orchestrator = SimulatedOrchestrator.create({ replica, admins: [me] });
  const orchestratorId = orchestrator.canisterId;
  const { simulated, veto } = addVeto({ orchestratorId });
  const { canisterId: vetoId } = simulated;
  orchestrator.addAdmin({ admin: vetoId });
  replica.setControllers({ canisterId: vetoId, controllers: [] });
  replica.setControllers({ canisterId: orchestratorId, controllers: [vetoId] });
  const targetId = orchestrator.addTarget({ module: moduleOf(1) });
  const hashOf = (version) => orchestrator.addModule({ module: moduleOf(version) });
  const project = {
    ...{ simulated, veto, vetoId, orchestrator, orchestratorId, targetId, hashOf },
    cursor: undefined,
    errors: [],
    upgrade: (version) =>
      simulated.addCommand(
        proposeUpgrade({ orchestratorId, targetId, moduleHash: hashOf(version) }),
      ),
    install: (version) =>
      replica.setModuleHash({ canisterId: targetId, moduleHash: hashOf(version) }),
    async look(more = { canisterIds: [targetId] }) {
      const stop = new AbortController();
      const onPoll = (errors) => ((project.errors = errors), stop.abort());
      const events = [];
      const watch = watchControl({
        veto,
        cursor: project.cursor,
        ...more,
        onPoll,
        signal: stop.signal,
      });
      await kitErrorOf(async () => {
        for await (const event of watch) {
          project.cursor = JSON.parse(JSON.stringify(event.cursor));
          if (event.kind !== "audited" || event.isNew) events.push(event);
        }
      });
      return events;
    },
  };
  return project;
}

const briefOf = ({ kind, canisterId, command }) => [kind, canisterId, command?.id];

it("audits at its start, and reports a key and a module that come with no command", async () => {
  const { veto, vetoId, targetId } = addProject();
  const stop = new AbortController();
  const events = watchControl({
    veto,
    canisterIds: [targetId],
    pollIntervalMs: 1,
    signal: stop.signal,
  });
  const next = async () => (await events.next()).value;
  expect([await next(), await next()]).toMatchObject([
    { kind: "audited", isNew: true, audit: { canisterId: targetId, kind: "cannotTell" } },
    { kind: "audited", audit: { canisterId: vetoId } },
  ]);
  replica.setControllers({ canisterId: vetoId, controllers: [admin] });
  replica.setModuleHash({ canisterId: vetoId, moduleHash: "ee".repeat(32) });
  expect([await next(), await next(), await next()]).toMatchObject([
    {
      kind: "controllersChanged",
      canisterId: vetoId,
      before: [],
      after: [admin],
      command: undefined,
    },
    {
      kind: "moduleChanged",
      before: undefined,
      after: hexToBytes("ee".repeat(32)),
      command: undefined,
    },
    { kind: "audited", isNew: true, audit: { canisterId: targetId, kind: "backDoor" } },
  ]);
  stop.abort();
  expect((await kitErrorOf(events.next())).code).toBe("ABORTED");
});

it("follows a canister whose command ran between two polls, and one that was halted", async () => {
  const { veto, upgrade, targetId, orchestrator } = addProject();
  const haltedId = orchestrator.addTarget({ module: moduleOf(1) });
  await veto.requestEmergencyStop({ canisterId: haltedId });
  let polls = 0;
  const onPoll = () => ++polls === 1 && (upgrade(2), replica.advance({ days: 5 }));
  const events = watchControl({
    veto,
    onPoll,
    pollIntervalMs: 1,
    signal: AbortSignal.timeout(9000),
  });
  const audits = await collect(events, { limit: 3 });
  expect(audits.slice(1).map(({ audit }) => audit.canisterId)).toEqual([haltedId, targetId]);
});

describe("a change of module", () => {
  it("is accounted for by the command that ran, but a later return to that module is not", async () => {
    const { look, upgrade, install, targetId } = addProject();
    const first = upgrade(2);
    await look({});
    replica.advance({ days: 5 });
    expect((await look({})).map(briefOf)).toEqual([["moduleChanged", targetId, first]]);
    const second = upgrade(3);
    replica.advance({ days: 5 });
    expect((await look({})).map(briefOf)).toEqual([["moduleChanged", targetId, second]]);
    install(2);
    expect((await look({})).map(briefOf)).toEqual([["moduleChanged", targetId, undefined]]);
    expect(await look({})).toEqual([]);
  });

  it("is not accounted for by a command that a later one has replaced", async () => {
    const { look, upgrade, install } = addProject();
    await look();
    for (const version of [2, 3]) {
      upgrade(version);
      replica.advance({ days: 5 });
    }
    install(2);
    expect(await look()).toMatchObject([{ kind: "moduleChanged", command: undefined }]);
  });

  it("is not accounted for by an old load of a snapshot", async () => {
    const { look, install, simulated, orchestratorId, targetId, orchestrator } = addProject();
    await Orchestrator.create(configFor(orchestratorId)).createSnapshot({ targetId });
    await look();
    const [snapshot_id] = orchestrator.getTarget({ targetId }).snapshotIds;
    const Request = IDL.Record({
      canister_id: IDL.Principal,
      snapshot_id: IDL.Vec(IDL.Nat8),
      restart: IDL.Bool,
    });
    const request = { canister_id: Principal.fromText(targetId), snapshot_id, restart: true };
    const args = IDL.encode([IDL.Vec(Request)], [[request]]);
    simulated.addCommand({ canisterId: orchestratorId, method: "icrc120_revert_snapshot", args });
    replica.advance({ days: 90 });
    install(7);
    expect(await look()).toMatchObject([{ kind: "moduleChanged", command: undefined }]);
  });

  it("is accounted for when the orchestrator undoes a failed upgrade", async () => {
    const { look, simulated, orchestrator, orchestratorId, targetId } = addProject();
    const moduleHash = orchestrator.addModule({ module: moduleOf(9), failure: "broken" });
    replica.setTime(replica.timeNs);
    const commandId = simulated.addCommand(
      proposeUpgrade({ orchestratorId, targetId, moduleHash, snapshot: true }),
    );
    await look();
    for (const duration of [{ days: 4, seconds: 1 }, { seconds: 1 }]) {
      replica.advance(duration);
      expect((await look()).map(briefOf)).toEqual([["moduleChanged", targetId, commandId]]);
    }
  });

  it("is not accounted for by a command that waits, or that was canceled", async () => {
    const { look, upgrade, install, veto } = addProject();
    upgrade(2);
    await veto.cancelCommand({ commandId: upgrade(3) });
    await look();
    for (const version of [2, 3]) {
      install(version);
      expect(await look()).toMatchObject([{ kind: "moduleChanged", command: undefined }]);
    }
  });

  it("by another admin of the orchestrator is reported while the veto canister is broken", async () => {
    const project = addProject();
    const { look, targetId, vetoId, orchestratorId, hashOf } = project;
    await look();
    const orchestrator = Orchestrator.create(configFor(orchestratorId));
    await orchestrator.scheduleUpgrade({ targetId, moduleHash: hashOf(2) });
    replica.advance({ minutes: 1 });
    replica.injectFault({
      kind: "trap",
      canisterId: vetoId,
      on: ["query", "update"],
      times: Infinity,
    });
    const [change] = await look();
    expect(briefOf(change)).toEqual(["moduleChanged", targetId, undefined]);
    expect(change.message).toContain(`The commands of ${vetoId} could not be read`);
    expect(project.errors[0].code).toBe("CANISTER_TRAPPED");
  });

  it("is not invented from the certificate of a node that lags", async () => {
    const { look, install } = addProject();
    await look();
    install(2);
    replica.setClientClockError({ ms: 60_000 });
    const events = await look().finally(() => replica.setClientClockError({ ms: 0 }));
    expect(events).toEqual([]);
  });
});

it("a change of controllers is accounted for only by a command that names those", async () => {
  const { look, simulated, orchestratorId, targetId, hashOf } = addProject();
  await look();
  const settings = { controllers: [orchestratorId, admin] };
  const upgrade = { orchestratorId, targetId, moduleHash: hashOf(1), settings };
  const commandId = simulated.addCommand(proposeUpgrade(upgrade));
  replica.advance({ days: 4, minutes: 1 });
  expect(briefOf((await look())[0])).toEqual(["controllersChanged", targetId, commandId]);
  replica.setControllers({ canisterId: targetId, controllers: [admin] });
  expect(briefOf((await look())[0])).toEqual(["controllersChanged", targetId, undefined]);
});

it("reports a changed fee and window once, and the end of a stop", async () => {
  const { look, simulated, veto, vetoId, targetId } = addProject();
  await veto.requestEmergencyStop({ canisterId: targetId });
  await look();
  simulated.setVetoFee({ ledgerId: TARGET, amount: 5n });
  replica.advance({ days: 15 });
  await veto.resolveEmergencyStops({ canisterId: targetId });
  expect(await look()).toMatchObject([
    {
      kind: "termsChanged",
      changes: [{ key: "icrc137_veto_fee_amount", before: undefined, after: "5" }, {}, {}],
    },
    { kind: "stopEnded", stop: { id: 1n, status: "expired" } },
  ]);
  expect(await look()).toEqual([]);
  SimulatedVetoCanister.create({ replica, canisterId: vetoId, vetoWindowNs: DAY_NS });
  const [{ message }, audited] = await look();
  expect(message).toContain("the default window from 4 days to 1 day");
  expect(audited.audit.warnings).toMatchObject([{ kind: "shortWindow" }]);
});

// docs/watchdog.md gives these counts, since the veto canister pays for each call.
it.each([
  [0, 4],
  [3, 4],
  [300, 7],
])(
  "with %i commands, a quiet certified poll of commands makes up to %i calls, and one of control up to 5",
  async (count, calls) => {
    const { veto, vetoId, targetId, upgrade } = addProject();
    for (let n = 1; n < count; n++) upgrade(2);
    replica.advance({ days: 5 });
    if (count > 0) upgrade(2);
    const countOf = async (watch, more) => {
      const stop = new AbortController();
      const totals = [];
      const onPoll = () => {
        const paid = replica.calls.filter(
          (call) => call.canisterId === vetoId && call.kind === "update",
        );
        if (totals.push(paid.length) === 6) stop.abort();
      };
      await kitErrorOf(
        collect(watch({ veto, ...more, onPoll, pollIntervalMs: 1, signal: stop.signal })),
      );
      return Math.max(...totals.slice(2).map((total, index) => total - totals[index + 1]));
    };
    expect(await countOf(watchCommands, { certified: true })).toBe(calls);
    expect(await countOf(watchControl, { canisterIds: [targetId] })).toBe(count > 0 ? 5 : 4);
  },
);

it("opens a cursor of version 1, and refuses a damaged one", async () => {
  const project = addProject();
  const { targetId, orchestratorId, vetoId } = project;
  const cursor = {
    format: "control-cursor",
    version: 1,
    canisters: {
      [targetId]: {
        controllers: [orchestratorId],
        moduleHash: "ab".repeat(32),
        certifiedAtNs: "1",
        seenAtNs: "1",
      },
    },
    vetoes: { [vetoId]: { targetIds: [targetId], terms: {}, endedStopIds: [] } },
    audits: {},
  };
  expect((await project.look({ cursor })).find(({ kind }) => kind !== "audited")).toMatchObject({
    kind: "moduleChanged",
    before: hexToBytes("ab".repeat(32)),
  });
  const damaged = watchControl({ veto: project.veto, cursor: { ...cursor, canisters: { a: 1 } } });
  expect((await kitErrorOf(damaged.next())).details.argument).toBe("cursor");
});
