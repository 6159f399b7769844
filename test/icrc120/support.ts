import { createHash } from "node:crypto";
import { IDL } from "@dfinity/candid";
import { deployedValueType } from "../icrc16/support.js";

// The interface of Prometheus's deployed orchestrator, written apart from the SDK's.
const { Bool, Nat, Null, Opt, Principal, Record, Text, Tuple, Variant, Vec } = IDL;
export const Blob = Vec(IDL.Nat8);
export const V = deployedValueType();
export const M = Vec(Tuple(Text, V));
export const Mode = Variant({
  install: Null,
  reinstall: Null,
  upgrade: Opt(
    Record({
      skip_pre_upgrade: Opt(Bool),
      wasm_memory_persistence: Opt(Variant({ keep: Null, replace: Null })),
    }),
  ),
});
export const upgradeFields = {
  canister_id: Principal,
  hash: Blob,
  args: Blob,
  mode: Mode,
  stop: Bool,
  restart: Bool,
  snapshot: Bool,
  timeout: Nat,
  parameters: Opt(M),
};
export const requests = {
  icrc120_upgrade_to: Vec(Record(upgradeFields)),
  icrc120_create_snapshot: Vec(Record({ canister_id: Principal, restart: Bool })),
  icrc120_clean_snapshot: Vec(Record({ canister_id: Principal, snapshot_id: Blob })),
  icrc120_revert_snapshot: Vec(
    Record({ canister_id: Principal, snapshot_id: Blob, restart: Bool }),
  ),
  icrc120_start_canister: Vec(Record({ canister_id: Principal, timeout: Nat })),
  icrc120_stop_canister: Vec(Record({ canister_id: Principal, timeout: Nat })),
  icrc120_config_canister: Vec(Record({ canister_id: Principal, configs: M })),
};
export const UpgradeError = Variant({
  Unauthorized: Null,
  WasmUnavailable: Null,
  InvalidPayment: Null,
  Generic: Text,
});
export const UpgradeReply = Vec(Variant({ Ok: Nat, Err: UpgradeError }));

export const TARGET = "anj66-3yaaa-aaaai-atlcq-cai";
export const ORCHESTRATOR = "a7pjh-xiaaa-aaaai-atlbq-cai";
export const OTHER = "akiyk-waaaa-aaaai-atlca-cai";

/** A Wasm header, and a byte that tells modules apart. */
export const moduleOf = (version: number) =>
  Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, version);
export const hashOf = (bytes: Uint8Array) =>
  new Uint8Array(createHash("sha256").update(bytes).digest());
export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");
