import { gzipSync } from "node:zlib";
import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { fromJson, toJson } from "ic-governance-kit";
import { Orchestrator, parseOrchestratorBlock } from "ic-governance-kit/icrc120";
import { LocalReplica } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { asRecorded } from "../icrc16/support.js";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { allowIgnoredKeys } from "../support/warnings.js";
import {
  hashOf,
  hex,
  M,
  moduleOf,
  ORCHESTRATOR,
  OTHER,
  requests,
  TARGET,
  UpgradeError,
  UpgradeReply,
} from "./support.js";

allowIgnoredKeys();

const { Nat, Null, Text, Variant, Vec } = IDL;
const replica = LocalReplica.create();
const agent = replica.createAgent({ retryTimes: 0 });
const host = replica.install();
const orchestrator = Orchestrator.create({
  agent,
  canisterId: host.canisterId,
  transport: IMPATIENT,
});
const upgrade = { targetId: TARGET, module: moduleOf(1) };

function answer(method, type, value) {
  host.exposeBytes(method, "update", () => IDL.encode([type], [value]));
}
const lastRequests = () => {
  const { method, arg } = replica.calls.at(-1);
  return asRecorded(IDL.decode([requests[method]], new Uint8Array(arg))[0]);
};

it("sends the mainnet upgrade, and reads its reply as scheduled", async () => {
  const recording = loadRecording("icrc120-mainnet-upgrade");
  const { request, requestId } = recording.expect;
  replica.serve(recording, { anyCaller: true });
  const scheduled = await Orchestrator.create({ agent, canisterId: ORCHESTRATOR }).scheduleUpgrade({
    targetId: ` ${request.canister_id.toUpperCase()} `,
    moduleHash: `0x${request.hash}`,
    args: request.args,
    wasmMemoryPersistence: "keep",
  });
  expect(lastRequests()).toEqual([request]);
  expect(asRecorded(scheduled)).toEqual({
    kind: "scheduled",
    id: requestId,
    targetId: TARGET,
    moduleHash: request.hash,
    requestedAtNs: recording.calls[0].time,
  });
});

describe("requests, read with the deployed types", () => {
  const gzipped = gzipSync(moduleOf(2));
  it.each([
    ["createSnapshot", "icrc120_create_snapshot", {}, { restart: true }, 3n],
    [
      "cleanSnapshot",
      "icrc120_clean_snapshot",
      { snapshotId: "0A0b" },
      { snapshot_id: "0a0b" },
      3n,
    ],
    [
      "scheduleRevert",
      "icrc120_revert_snapshot",
      { snapshotId: "0a", restart: false },
      { snapshot_id: "0a", restart: false },
      { kind: "scheduled", id: 3n, targetId: TARGET },
    ],
    ["startCanister", "icrc120_start_canister", {}, { timeout: "300000000000" }, 3n],
    ["stopCanister", "icrc120_stop_canister", { timeoutSeconds: 0 }, { timeout: "0" }, 3n],
    [
      "configureCanister",
      "icrc120_config_canister",
      {
        settings: {
          controllers: [OTHER],
          computeAllocation: 1,
          memoryAllocation: "2",
          freezingThresholdSeconds: 3n,
          reservedCyclesLimit: 4,
          wasmMemoryLimit: 5,
          logVisibility: "public",
        },
        parameters: { "app:note": { Text: "x" } },
      },
      {
        configs: [
          ["sys:controllers", { Array: [{ Blob: hex(Principal.fromText(OTHER).toUint8Array()) }] }],
          ["sys:compute_allocation", { Nat: "1" }],
          ["sys:memory_allocation", { Nat: "2" }],
          ["sys:freezing_threshold", { Nat: "3" }],
          ["sys:reserved_cycles_limit", { Nat: "4" }],
          ["sys:wasm_memory_limit", { Nat: "5" }],
          ["sys:log_visibility", { Text: "public" }],
          ["app:note", { Text: "x" }],
        ],
      },
      3n,
    ],
    [
      "scheduleUpgrade",
      "icrc120_upgrade_to",
      {
        module: gzipped,
        mode: "reinstall",
        stop: false,
        restart: false,
        snapshot: true,
        timeoutSeconds: 600,
        settings: { wasmMemoryLimit: 9 },
      },
      {
        hash: hex(hashOf(gzipped)),
        args: "4449444c0000",
        mode: { reinstall: null },
        stop: false,
        restart: false,
        snapshot: true,
        timeout: "600000000000",
        parameters: [[["sys:wasm_memory_limit", { Nat: "9" }]]],
      },
      expect.objectContaining({ kind: "scheduled", id: 3n }),
    ],
  ])("%s", async (name, method, parameters, sent, result) => {
    answer(method, UpgradeReply, [{ Ok: 3n }]);
    expect(await orchestrator[name]({ targetId: TARGET, ...parameters })).toEqual(result);
    expect(lastRequests()).toEqual([{ canister_id: TARGET, ...sent }]);
  });

  it.each([
    ["scheduleUpgrade", { module: undefined }, "moduleHash", "is missing"],
    ["scheduleUpgrade", { module: new Uint8Array(32) }, "module", "Give a hash as `moduleHash`"],
    ["scheduleUpgrade", { moduleHash: new Uint8Array(32) }, "moduleHash", "not the hash of"],
    ["scheduleUpgrade", { moduleHash: "abcd" }, "moduleHash", "32 bytes"],
    [
      "scheduleUpgrade",
      { mode: "reinstall", wasmMemoryPersistence: "keep" },
      "mode",
      "keeps no memory",
    ],
    ["scheduleUpgrade", { args: "(null)" }, "args", "bytes or hex"],
    ["scheduleUpgrade", { timeoutSeconds: 300_000_000_000n }, "timeoutSeconds", "nanoseconds"],
    [
      "scheduleUpgrades",
      { upgrades: [upgrade, { ...upgrade, stop: "no" }] },
      "upgrades[1].stop",
      "true or false",
    ],
    ["configureCanister", {}, "settings", "nothing to change"],
    ["configureCanister", { settings: { controlers: [] } }, "settings", '"controlers"'],
    [
      "configureCanister",
      { settings: { computeAllocation: 101 } },
      "settings.computeAllocation",
      "at most 100",
    ],
    ["configureCanister", { settings: { controllers: OTHER } }, "settings.controllers", "array"],
    [
      "configureCanister",
      { settings: { controllers: Array(11).fill(OTHER) } },
      "settings.controllers",
      "10 principals",
    ],
    [
      "configureCanister",
      { settings: { controllers: [] }, parameters: { "sys:controllers": { Array: [] } } },
      "parameters",
      "second time",
    ],
    ["cleanSnapshot", { snapshotId: 3n }, "snapshotId", "bytes or hex"],
  ])("%s refuses bad input before it sends (%#)", async (name, parameters, argument, cause) => {
    const before = replica.calls.length;
    const error = await kitErrorOf(orchestrator[name]({ ...upgrade, ...parameters }));
    expect(error).toMatchObject({ code: "INVALID_ARGUMENT", details: { argument } });
    expect(error.message).toContain(cause);
    expect(replica.calls).toHaveLength(before);
  });

  it("rejects, and never throws, without parameters", async () => {
    const names =
      "scheduleUpgrade scheduleUpgrades createSnapshot cleanSnapshot scheduleRevert startCanister stopCanister configureCanister";
    for (const name of names.split(" ")) {
      expect((await kitErrorOf(orchestrator[name]())).code).toBe("INVALID_ARGUMENT");
    }
  });
});

describe("replies", () => {
  it.each([
    ["deployed", "Err", UpgradeError, { WasmUnavailable: null }, { reason: "wasmUnavailable" }],
    [
      "drafted",
      "Error",
      Variant({ NotFound: Null, Generic: Text }),
      { Generic: "busy" },
      { reason: "generic", errorMessage: "busy" },
    ],
    [
      "newer",
      "Err",
      Variant({ Other: Nat }),
      { Other: 4n },
      { reason: "unknown", raw: { name: "Other", payload: { value: 4n } } },
    ],
    ["bare text", "Error", Text, "no", { reason: "unknown", errorMessage: "no" }],
  ])("throws a %s refusal", async (_, tag, type, value, details) => {
    answer("icrc120_stop_canister", Vec(Variant({ Ok: Nat, [tag]: type })), [{ [tag]: value }]);
    const error = await kitErrorOf(orchestrator.stopCanister({ targetId: TARGET }));
    expect(error).toMatchObject({
      code: "ORCHESTRATOR_REFUSED",
      canisterId: host.canisterId,
      method: "icrc120_stop_canister",
      details: { targetId: TARGET, ...details },
    });
    expect(error.message).toContain(details.errorMessage ?? TARGET);
  });

  const Newer = Vec(Variant({ Ok: Nat, Err: UpgradeError, Queued: Null }));

  it("gives one result an upgrade, in order", async () => {
    answer("icrc120_upgrade_to", Newer, [
      { Err: { Unauthorized: null } },
      { Ok: 0n },
      { Queued: null },
    ]);
    const results = await orchestrator.scheduleUpgrades({
      upgrades: [upgrade, { ...upgrade, targetId: OTHER }, upgrade],
    });
    expect(results).toMatchObject([
      { kind: "error", error: { details: { reason: "unauthorized" } } },
      { kind: "ok", value: { kind: "scheduled", id: 0n, targetId: OTHER } },
      { kind: "unknown", error: { code: "UNEXPECTED_REPLY" } },
    ]);
    expect(fromJson(toJson(results))).toEqual(results);
    expect(await orchestrator.scheduleUpgrades({ upgrades: [] })).toEqual([]);
  });

  it("calls a whole batch unknown after a trap, and throws if it never ran", async () => {
    replica.injectFault({ kind: "trap" });
    expect(await orchestrator.scheduleUpgrades({ upgrades: [upgrade, upgrade] })).toMatchObject([
      { kind: "unknown" },
      { kind: "unknown" },
    ]);
    replica.injectFault({ kind: "stopped" });
    expect((await kitErrorOf(orchestrator.scheduleUpgrades({ upgrades: [upgrade] }))).code).toBe(
      "CANISTER_STOPPED",
    );
  });

  it.each([
    ["no receipt", Newer, []],
    ["two receipts", Newer, [{ Ok: 1n }, { Ok: 2n }]],
    ["a newer case", Newer, [{ Queued: null }]],
    ["another type", Text, "done"],
  ])("does not call %s a failure", async (_, type, value) => {
    answer("icrc120_upgrade_to", type, value);
    expect(await kitErrorOf(orchestrator.scheduleUpgrade(upgrade))).toMatchObject({
      code: "OUTCOME_UNKNOWN",
      details: { requestId: expect.stringMatching(/^[0-9a-f]{64}$/) },
    });
  });

  it.each([
    ["update", { Text: "orchestrator" }, { isOrchestrator: true, isTarget: false }],
    [
      "query",
      { Array: [{ Text: "target" }, { Text: "orchestrator" }] },
      { isOrchestrator: true, isTarget: true },
    ],
  ])("reads metadata that is published as %s", async (kind, value, roles) => {
    const entries = [["icrc120:canister_type", value]];
    host.exposeBytes("icrc120_metadata", kind, () => IDL.encode([M], [entries]));
    expect(await orchestrator.getMetadata()).toEqual({ ...roles, entries });
  });
});

describe("ICRC-121 blocks", () => {
  const tx = [["anything", { Blob: Uint8Array.of(1) }]];
  const blockOf = (btype) => ({
    Map: [
      ["btype", { Text: btype }],
      ["ts", { Nat: 5n }],
      ["tx", { Map: tx }],
    ],
  });

  it.each([
    ["upgradeRequested", ["121upgrade_to"]],
    ["upgradeFinished", ["121upgrade_finished"]],
    ["snapshotFinished", ["121snapshot_finished", "121finished_snapshot"]],
    ["snapshotCleaned", ["121clean_snapshot"]],
    ["revertRequested", ["121revert_snapshot"]],
    ["revertFinished", ["121revert_result"]],
    ["canisterStarted", ["121start_canister", "121start"]],
    ["canisterStopped", ["121stop_canister", "121stop"]],
    ["configurationChanged", ["121config_canister", "121config"]],
  ])("recognises %s, and leaves the fields raw", (kind, btypes) => {
    for (const btype of btypes) {
      expect(parseOrchestratorBlock(blockOf(btype))).toEqual({ kind, btype, loggedAtNs: 5n, tx });
    }
  });

  it.each([
    [blockOf("constructor"), "constructor"],
    [{ Map: [["btype", { Text: "121stop" }]] }, "121stop"],
    [{ Nat: 1n }, undefined],
  ])("gives anything else back as unknown (%#)", (block, btype) => {
    expect(parseOrchestratorBlock(block)).toEqual({ kind: "unknown", btype, block });
  });
});
