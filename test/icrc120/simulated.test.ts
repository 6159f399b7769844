import { IDL } from "@dfinity/candid";
import { hexToBytes } from "@noble/hashes/utils";
import { collect } from "ic-governance-kit";
import { Orchestrator, UpgradeTarget } from "ic-governance-kit/icrc120";
import { LocalReplica, SimulatedOrchestrator, testIdentity } from "ic-governance-kit/testing";
import { expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording, replayCall } from "../support/recordings.js";
import { hashOf, moduleOf, OTHER } from "./support.js";

const identity = testIdentity(1);
const replica = LocalReplica.create({ time: new Date("2026-01-01") });
const agent = replica.createAgent({ identity });
const simulated = SimulatedOrchestrator.create({ replica, admins: [identity.getPrincipal()] });
const orchestrator = Orchestrator.create({ agent, canisterId: simulated.canisterId });
const oldHash = hashOf(moduleOf(1));
const moduleHash = simulated.addModule({ module: moduleOf(2) });
const brokenHash = simulated.addModule({ module: moduleOf(3), failure: "migration broke" });

const newTarget = () => simulated.addTarget({ module: moduleOf(1) });
const kindsOf = async (targetId) =>
  (await collect(orchestrator.events({ targetId }))).map(({ kind }) => kind);
const reasonOf = async (work) => (await kitErrorOf(work)).details.reason;

it("installs after the reply, not before", async () => {
  const targetId = newTarget();
  const target = UpgradeTarget.create({ agent, canisterId: targetId });
  const { requestedAtNs } = await orchestrator.scheduleUpgrade({
    targetId,
    moduleHash,
    args: "01",
  });
  expect(simulated.getTarget({ targetId }).moduleHash).toEqual(oldHash);
  replica.advance({ seconds: 1 });
  expect((await target.getUpgradeStatus()).kind).toBe("inProgress");
  replica.advance({ seconds: 1 });
  expect(await target.waitForUpgrade({ moduleHash, since: requestedAtNs })).toEqual({
    kind: "succeeded",
    finishedAtNs: requestedAtNs + 2_000_000_000n,
  });
  expect(simulated.getTarget({ targetId })).toMatchObject({
    moduleHash: hashOf(moduleOf(2)),
    args: Uint8Array.of(1),
    isRunning: true,
  });
  expect(await kindsOf(targetId)).toEqual(["upgradeInitiated", "upgradeFinished"]);
});

it("rolls a failed upgrade back only from a snapshot, and installs only on an empty canister", async () => {
  const targetIds = [newTarget(), newTarget(), newTarget(), simulated.addTarget()];
  const upgrades = [
    { moduleHash: brokenHash, snapshot: true },
    { moduleHash: brokenHash },
    { moduleHash, mode: "install" },
    { moduleHash, mode: "install" },
  ];
  await orchestrator.scheduleUpgrades({
    upgrades: upgrades.map((upgrade, i) => ({ ...upgrade, targetId: targetIds[i] })),
  });
  replica.advance({ minutes: 1 });
  expect(targetIds.map((targetId) => simulated.getTarget({ targetId }).moduleHash)).toEqual([
    oldHash,
    brokenHash,
    oldHash,
    moduleHash,
  ]);
  const waiting = UpgradeTarget.create({ agent, canisterId: targetIds[1] }).waitForUpgrade({
    moduleHash: brokenHash,
  });
  expect((await kitErrorOf(waiting)).details.errorMessage).toBe("migration broke");
});

it("takes, reverts to and cleans a snapshot", async () => {
  const targetId = newTarget();
  await orchestrator.createSnapshot({ targetId });
  const [snapshotId] = simulated.getTarget({ targetId }).snapshotIds;
  await orchestrator.scheduleUpgrade({ targetId, moduleHash });
  replica.advance({ minutes: 1 });
  await orchestrator.scheduleRevert({ targetId, snapshotId });
  expect(simulated.getTarget({ targetId }).moduleHash).toEqual(moduleHash);
  replica.advance({ minutes: 1 });
  expect(simulated.getTarget({ targetId }).moduleHash).toEqual(oldHash);
  await orchestrator.cleanSnapshot({ targetId, snapshotId });
  expect(await reasonOf(orchestrator.scheduleRevert({ targetId, snapshotId }))).toBe("notFound");
  expect((await kindsOf(targetId)).slice(-3)).toEqual([
    "snapshotRevertRequested",
    "snapshotReverted",
    "snapshotCleaned",
  ]);
});

it("stops, starts and configures, until it is no controller", async () => {
  const targetId = newTarget();
  await orchestrator.stopCanister({ targetId });
  const asking = UpgradeTarget.create({ agent, canisterId: targetId }).getUpgradeStatus();
  expect((await kitErrorOf(asking)).code).toBe("CANISTER_STOPPED");
  await orchestrator.startCanister({ targetId });
  const settings = { controllers: [OTHER], freezingThresholdSeconds: 60n };
  await orchestrator.configureCanister({ targetId, settings });
  expect(simulated.getTarget({ targetId })).toMatchObject({ isRunning: true, settings });
  expect(await reasonOf(orchestrator.scheduleUpgrade({ targetId, moduleHash }))).toBe(
    "unauthorized",
  );
});

it("refuses a module that it lacks and a setting that it cannot read", async () => {
  const targetId = newTarget();
  expect(await reasonOf(orchestrator.scheduleUpgrade({ targetId, module: moduleOf(9) }))).toBe(
    "wasmUnavailable",
  );
  const parameters = { "sys:log_visibility": { Nat: 1n } };
  expect(await reasonOf(orchestrator.configureCanister({ targetId, parameters }))).toBe(
    "invalidConfig",
  );
  expect((await orchestrator.getMetadata()).isOrchestrator).toBe(true);
});

it("takes the recorded calls, and answers in the recorded types", () => {
  const own = LocalReplica.create();
  const [upgrade] = loadRecording("icrc120-mainnet-upgrade").calls;
  const [finished] = loadRecording("icrc120-target-finished").calls;
  const mainnet = SimulatedOrchestrator.create({ replica: own, canisterId: upgrade.canister });
  const Reply = IDL.Vec(
    IDL.Variant({
      Ok: IDL.Nat,
      Err: IDL.Variant({ Unauthorized: IDL.Null, WasmUnavailable: IDL.Null }),
    }),
  );
  const answer = () => IDL.decode([Reply], replayCall(own, upgrade).reply)[0];
  mainnet.addTarget({ canisterId: "anj66-3yaaa-aaaai-atlcq-cai" });
  expect(answer()).toEqual([{ Err: { Unauthorized: null } }]);
  mainnet.addAdmin({ admin: upgrade.caller });
  // The recording has only the hash of the module, so it cannot be added.
  expect(answer()).toEqual([{ Err: { WasmUnavailable: null } }]);

  own.setTime(finished.time);
  mainnet.addTarget({ canisterId: finished.canister, module: moduleOf(1) });
  const Status = IDL.Variant({ Success: IDL.Nat });
  expect(IDL.decode([Status], replayCall(own, finished).reply)).toEqual(
    IDL.decode([Status], hexToBytes(finished.reply)),
  );
});
