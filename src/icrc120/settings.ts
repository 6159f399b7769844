import { invalidArgument } from "../core/errors/kit-error.js";
import {
  checkObject,
  describeValue,
  NAT64_MAX,
  toArray,
  toChoice,
  toNat,
  toPrincipal,
  type NatInput,
  type PrincipalInput,
} from "../core/input.js";
import type { Icrc16Map as WireMap } from "../generated/icrc16.js";
import { asArray, asNat, asPrincipal, asText } from "../icrc16/readers.js";
import { toWireMap } from "../icrc16/to-wire.js";
import type { Icrc16Map, Icrc16MapInput, Icrc16Value } from "../icrc16/value.js";

/** Settings of a canister. One that is left out stays as it is. */
export interface CanisterSettings<Id = string, Amount = bigint> {
  /** Replaces all controllers. Leave out the orchestrator, and it can manage the canister no more. */
  controllers?: readonly Id[] | undefined;
  /** The share of one core that is reserved, from 0 to 100 percent. */
  computeAllocation?: Amount | undefined;
  /** The bytes of memory that are reserved. */
  memoryAllocation?: Amount | undefined;
  /** The canister is frozen when its cycles would last less than this. */
  freezingThresholdSeconds?: Amount | undefined;
  /** The most cycles that may be set aside for storage. */
  reservedCyclesLimit?: Amount | undefined;
  /** The most bytes of Wasm memory. */
  wasmMemoryLimit?: Amount | undefined;
  /** Who may read the canister's log. */
  logVisibility?: "controllers" | "public" | undefined;
}

/** Settings to send. */
export type CanisterSettingsInput = CanisterSettings<PrincipalInput, NatInput>;

export const CONTROLLERS_KEY = "sys:controllers";
const MAX_CONTROLLERS = 10;
const VISIBILITIES = ["controllers", "public"] as const;
const KEYS = {
  controllers: CONTROLLERS_KEY,
  computeAllocation: "sys:compute_allocation",
  memoryAllocation: "sys:memory_allocation",
  freezingThresholdSeconds: "sys:freezing_threshold",
  reservedCyclesLimit: "sys:reserved_cycles_limit",
  wasmMemoryLimit: "sys:wasm_memory_limit",
  logVisibility: "sys:log_visibility",
} as const;

type Name = keyof CanisterSettings;

function toSetting(name: Name, value: never, argument: string): WireMap[number][1] {
  if (name === "logVisibility") return { Text: toChoice(value, argument, VISIBILITIES) };
  if (name === "computeAllocation") return { Nat: toNat(value, argument, 100n) };
  if (name === "reservedCyclesLimit") return { Nat: toNat(value, argument, 2n ** 128n - 1n) };
  if (name !== "controllers") return { Nat: toNat(value, argument, NAT64_MAX) };
  const ids = toArray<PrincipalInput>(value, argument);
  if (ids.length > MAX_CONTROLLERS) {
    throw invalidArgument(
      argument,
      `may have ${MAX_CONTROLLERS} principals, but has ${ids.length}.`,
    );
  }
  return {
    Array: ids.map((id, i) => ({ Blob: toPrincipal(id, `${argument}[${i}]`).toUint8Array() })),
  };
}

/** The typed settings under their `sys:` keys, then the caller's own entries. */
export function toWireSettings(
  input: { settings?: CanisterSettingsInput | undefined; parameters?: Icrc16MapInput | undefined },
  prefix = "",
): WireMap {
  const settings = input.settings ?? {};
  checkObject(settings, `${prefix}settings`);
  const typed = Object.entries(settings).flatMap(([given, value]): WireMap => {
    // A misspelt setting would otherwise be dropped, and the call would seem to have worked.
    const name = toChoice(given as Name, `${prefix}settings`, Object.keys(KEYS) as Name[]);
    if (value === undefined) return [];
    return [[KEYS[name], toSetting(name, value as never, `${prefix}settings.${name}`)]];
  });
  const entries = [...typed, ...toWireMap(input.parameters ?? [], `${prefix}parameters`)];
  const keys = new Set<string>();
  for (const [key] of entries) {
    if (keys.has(key)) {
      throw invalidArgument(`${prefix}parameters`, `sets ${describeValue(key)} a second time.`);
    }
    keys.add(key);
  }
  return entries;
}

function readSetting(name: Name, value: Icrc16Value): CanisterSettings[Name] {
  if (name === "logVisibility") return VISIBILITIES.find((choice) => choice === asText(value));
  if (name !== "controllers") return asNat(value);
  const ids = asArray(value)?.map(asPrincipal);
  return ids?.every((id) => id !== undefined) ? ids : undefined;
}

/** `others` has what is not a setting, cannot be read as one, or repeats one. */
export function readSettings(entries: Icrc16Map): {
  settings: CanisterSettings;
  others: Icrc16Map;
} {
  const settings: Record<string, unknown> = {};
  const others = entries.filter(([key, value]) => {
    const name = (Object.keys(KEYS) as Name[]).find((candidate) => KEYS[candidate] === key);
    const setting = name && !(name in settings) ? readSetting(name, value) : undefined;
    if (name && setting !== undefined) settings[name] = setting;
    return setting === undefined;
  });
  return { settings, others };
}
