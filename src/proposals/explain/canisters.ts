// Actions on canisters as a whole: their settings, their snapshots and who controls them.
import { ACTION_LABELS, SETTING_LABELS } from "../../explain/call-lines.js";
import { formatBytes, listOf } from "../../explain/format.js";
import { aboutAction } from "../../explain/warnings.js";
import { NNS_ROOT_ID } from "../../governance/nns/root.js";
import { CANISTER_TYPES } from "./calls.js";
import { CANISTER_NAMES, LIFELINE_ID } from "./canister-names.js";
import type { ProposedSettings } from "./content.js";
import { Fields, valueAt } from "./fields.js";
import type { Described, Describer, Sheet } from "./sheet.js";

const AMOUNTS = {
  computeAllocation: "compute_allocation",
  memoryAllocation: "memory_allocation",
  freezingThresholdSeconds: "freezing_threshold",
  reservedCyclesLimit: "reserved_cycles_limit",
  wasmMemoryLimit: "wasm_memory_limit",
  wasmMemoryThreshold: "wasm_memory_threshold",
} as const;

function updateSettings(sheet: Sheet, targetIds: string[], ...path: string[]): Described {
  const { fields } = sheet;
  const settings: ProposedSettings = {};
  sheet.principals(ACTION_LABELS.configure, targetIds);
  const controllers = fields.list("principal", ...path, "controllers", "controllers");
  if (controllers) settings.controllers = controllers;
  sheet.say(SETTING_LABELS.controllers, controllers?.length === 0 && "none", 1);
  sheet.principals("Controller", controllers ?? [], 1);
  for (const name of Object.keys(AMOUNTS) as (keyof typeof AMOUNTS)[]) {
    const amount = fields.integer(...path, AMOUNTS[name]);
    if (amount !== undefined) settings[name] = amount;
    const label =
      name === "wasmMemoryThreshold" ? "Wasm memory threshold in bytes" : SETTING_LABELS[name];
    sheet.say(label, amount, 1);
  }
  const logVisibility = fields.choice(
    ["controllers", "public"] as const,
    ...path,
    "log_visibility",
  );
  if (logVisibility) settings.logVisibility = logVisibility;
  sheet.say(SETTING_LABELS.logVisibility, logVisibility, 1);

  const targetId = listOf(targetIds);
  sheet.warnOf(aboutAction({ kind: "configure", targetId, settings, others: [] }));
  // The NNS controls root through lifeline, and all else through root.
  const keeper = targetId === NNS_ROOT_ID ? LIFELINE_ID : NNS_ROOT_ID;
  if (controllers?.length && !controllers.includes(keeper)) {
    const message = `${CANISTER_NAMES.get(keeper)} is not among the new controllers of ${targetId}.`;
    sheet.warn("canisterGivenAway", message);
  }
  return { kind: "updateSettings", targetIds, settings };
}

function onSnapshot(kind: "createSnapshot" | "loadSnapshot", name: string): Describer {
  return (sheet) => {
    // A reader of its own leaves the fields to be shown as they are.
    const fields = new Fields(sheet.fields.root);
    const targetId = fields.principal("canister_id") ?? "a canister";
    sheet.warnOf(
      aboutAction({ kind, targetId, snapshotId: fields.blob(name), restart: undefined }),
    );
    return { kind: "other" };
  };
}

export const canisterDescribers: Record<string, Describer> = {
  UpdateCanisterSettings(sheet) {
    const targetId = sheet.fields.principal("canister_id");
    return updateSettings(sheet, targetId ? [targetId] : [], "settings");
  },
  ManageDappCanisterSettings: (sheet) =>
    updateSettings(sheet, sheet.fields.list("principal", "canister_ids") ?? []),
  StopOrStartCanister(sheet) {
    const peek = new Fields(sheet.fields.root);
    const kind = peek.choice(["stop", "start"] as const, "action");
    const targetId = kind && sheet.fields.principal("canister_id");
    if (!kind || !targetId) return { kind: "other" };
    sheet.fields.integer("action");
    sheet.principals(ACTION_LABELS[kind], [targetId]);
    sheet.warnOf(aboutAction({ kind, targetId }));
    return { kind: `${kind}Canister`, targetId };
  },
  TakeCanisterSnapshot: /* @__PURE__ */ onSnapshot("createSnapshot", "replace_snapshot"),
  LoadCanisterSnapshot: /* @__PURE__ */ onSnapshot("loadSnapshot", "snapshot_id"),
  RegisterDappCanisters(sheet) {
    const targetIds = sheet.fields.list("principal", "canister_ids") ?? [];
    sheet.principals("Takes sole control of", targetIds);
    return { kind: "registerDapps", targetIds };
  },
  DeregisterDappCanisters(sheet) {
    const targetIds = sheet.fields.list("principal", "canister_ids") ?? [];
    const newControllers = sheet.fields.list("principal", "new_controllers") ?? [];
    sheet.principals("Gives away", targetIds);
    sheet.principals("New controller", newControllers, 1);
    const message = `The SNS gives ${listOf(targetIds)} to ${listOf(newControllers) || "nobody"}, and cannot take that back.`;
    sheet.warn("canisterGivenAway", message);
    return { kind: "deregisterDapps", targetIds, newControllers };
  },
  CreateServiceNervousSystem(sheet) {
    sheet.token = "of the new token";
    const dapps = valueAt(sheet.fields.root, "dapp_canisters");
    const ids = (dapps?.kind === "vec" ? dapps.items : []).flatMap(
      (dapp) => new Fields(dapp).principal("id") ?? [],
    );
    if (ids.length > 0) {
      const message = `Control of ${listOf(ids)} goes to the new SNS, or to the fallback controllers if its swap fails.`;
      sheet.warn("canisterGivenAway", message);
    }
    return { kind: "other" };
  },
  UpgradeSnsToNextVersion(sheet) {
    const message =
      "The action does not name the canister or the module. Only the SNS's own rendering does.";
    sheet.warn("unknownModule", message);
    return { kind: "other" };
  },
  AdvanceSnsTargetVersion(sheet) {
    // The SNS notes the version that it settled on, since the action may name part of one, or none.
    const noted = new Fields(valueAt(sheet.subject.auxiliary, "AdvanceSnsTargetVersion"));
    const moduleHashes: Record<string, Uint8Array> = {};
    sheet.say("Upgrades", "the SNS's own canisters, step by step, to a version of SNS-W");
    for (const type of CANISTER_TYPES) {
      const name = `${type}_wasm_hash`;
      const hash = sheet.fields.blob("new_target", name) ?? noted.blob("target_version", name);
      if (hash) moduleHashes[type] = hash;
      sheet.say(`Module hash of ${type}`, hash && formatBytes(hash), 1);
    }
    return { kind: "advanceVersion", moduleHashes };
  },
};
