import { IDL } from "@icp-sdk/core/candid";
import { Principal } from "@icp-sdk/core/principal";
import { explainCommand, proposeCall } from "ic-governance-kit/icrc137";
import { expect, test } from "vitest";
import { idlFactory } from "../node_modules/@icp-sdk/canisters/declarations/ic-management/ic-management.idl.js";
import { hashOf, moduleOf, OTHER, TARGET } from "../../test/icrc120/support.js";

const canister_id = Principal.fromText(TARGET);
const version = { sender_canister_version: [1n] };
const install = {
  ...version,
  arg: IDL.encode([], []),
  mode: { upgrade: [{ skip_pre_upgrade: [true], wasm_memory_persistence: [{ keep: null }] }] },
};
const installed = {
  kind: "install",
  moduleHash: hashOf(moduleOf(1)),
  skipPreUpgrade: true,
  wasmMemoryPersistence: "keep",
};
const snapshot = { canister_id, snapshot_id: Uint8Array.of(1) };
const settings = {
  controllers: [[Principal.fromText(OTHER)]],
  compute_allocation: [1n],
  memory_allocation: [2n],
  freezing_threshold: [3n],
  reserved_cycles_limit: [4n],
  wasm_memory_limit: [5n],
  wasm_memory_threshold: [6n],
  log_visibility: [{ allowed_viewers: [canister_id] }],
  environment_variables: [[{ name: "a", value: "b" }]],
  snapshot_visibility: [],
};

test.each([
  ["install_code", { ...install, canister_id, wasm_module: moduleOf(1) }, installed],
  [
    "install_chunked_code",
    {
      ...install,
      target_canister: canister_id,
      store_canister: [canister_id],
      chunk_hashes_list: [{ hash: Uint8Array.of(1) }],
      wasm_module_hash: installed.moduleHash,
    },
    installed,
  ],
  [
    "update_settings",
    { ...version, canister_id, settings },
    {
      settings: {
        controllers: [OTHER],
        computeAllocation: 1n,
        memoryAllocation: 2n,
        freezingThresholdSeconds: 3n,
        reservedCyclesLimit: 4n,
        wasmMemoryLimit: 5n,
      },
      others: { length: 3 },
    },
  ],
  [
    "take_canister_snapshot",
    { ...version, canister_id, replace_snapshot: [snapshot.snapshot_id], uninstall_code: [false] },
    { kind: "createSnapshot", snapshotId: snapshot.snapshot_id },
  ],
  ["load_canister_snapshot", { ...version, ...snapshot }, { kind: "loadSnapshot" }],
  ["delete_canister_snapshot", snapshot, { kind: "deleteSnapshot" }],
  ["uninstall_code", { ...version, canister_id }, { kind: "uninstall" }],
  ["delete_canister", { canister_id }, { kind: "delete" }],
  ["start_canister", { canister_id }, { kind: "start" }],
  ["stop_canister", { canister_id }, { kind: "stop" }],
  ["deposit_cycles", { canister_id }, { kind: "depositCycles" }],
])("%s is proposed and explained as the peer encodes it", (method, argument, action) => {
  const request = proposeCall({
    canisterId: "aaaaa-aa",
    idl: idlFactory,
    method,
    args: [argument],
  });
  const { argTypes } = new Map(idlFactory({ IDL })._fields).get(method);
  expect(IDL.decode(argTypes, request.args)).toEqual([argument]);
  expect(
    explainCommand({ command: { ...request, args: IDL.encode(argTypes, [argument]) } }),
  ).toMatchObject({
    basis: "management",
    unreadPaths: [],
    actions: [{ targetId: TARGET, ...action }],
  });
});
