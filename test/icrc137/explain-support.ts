import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { hexToBytes, utf8ToBytes } from "@noble/hashes/utils";
import { explainCommand } from "ic-governance-kit/icrc137";
import { hashOf, moduleOf, ORCHESTRATOR, OTHER, requests, TARGET } from "../icrc120/support.js";
import { loadRecording } from "../support/recordings.js";

export const recording = loadRecording("icrc120-mainnet-upgrade");
export const MAINNET_HASH = recording.expect.request.hash;

/** Command 1 of the ICDevs lifeline, as its author published it in October 2025. */
export const mainnetCommand = {
  id: 1n,
  vetoCanisterId: OTHER,
  request: {
    canisterId: ORCHESTRATOR,
    method: "icrc120_upgrade_to",
    args: hexToBytes(recording.calls[0].arg),
    metadata: [
      ["icrc137_upgrade_type", { Text: "veto_canister_upgrade" }],
      ["icrc137_description", { Text: "Upgrade veto_canister through prod-orchestrator" }],
      ["icrc137_target_canister", { Text: TARGET }],
      ["icrc137_wasm_hash", { Text: MAINNET_HASH }],
    ],
    memo: utf8ToBytes("upgrade-1759947483563"),
  },
  status: "executed",
  createdAtNs: 1759947503044796132n,
  scheduledAtNs: 1759947563044796132n,
  result: { kind: "replied", reply: hexToBytes(recording.calls[0].reply) },
};

export const [target, other] = [TARGET, OTHER].map((id) => Principal.fromText(id));
export const [hashA, hashB] = [1, 2].map((version) => hashOf(moduleOf(version)));
export const NO_ARGS = IDL.encode([], []);
export const ANY_CODE = { targetId: undefined, moduleHash: undefined };

export const upgradeOf = (fields = {}) => ({
  canister_id: target,
  hash: hashA,
  args: NO_ARGS,
  mode: { upgrade: [] },
  stop: true,
  restart: true,
  snapshot: false,
  timeout: 0n,
  parameters: [],
  ...fields,
});

export const requestOf = (canisterId, method, types, values, fields = {}) => ({
  canisterId,
  method,
  args: IDL.encode(types, values),
  metadata: [],
  ...fields,
});

export const orchestrate = (method, items, fields?) =>
  requestOf(ORCHESTRATOR, method, [requests[method]], [items], fields);
export const upgrades = (items, fields?) =>
  orchestrate("icrc120_upgrade_to", items.map(upgradeOf), fields);

export const explain = (command, options = {}) => explainCommand({ command, ...options });
export const kindsOf = ({ warnings }) => warnings.map(({ kind }) => kind);
export const textOf = ({ lines }) =>
  lines.map(
    ({ depth, label, value, untrusted }) =>
      `${"  ".repeat(depth)}${label}: ${untrusted ? "> " : ""}${value}`,
  );
