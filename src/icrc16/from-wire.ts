import { idlLabelToId } from "@dfinity/candid";
import { misfitOf, unknownCaseOf } from "../core/candid/unknown.js";
import type { Icrc16Map as WireMap, Icrc16Value as WireValue } from "../generated/icrc16.js";
import type { Icrc16Map, Icrc16Value } from "./value.js";

export function fromWireValue(wire: WireValue): Icrc16Value {
  const unknown = unknownCaseOf(wire);
  if (unknown) return { Unknown: unknown };
  if ("Principal" in wire) return { Principal: wire.Principal.toText() };
  if ("Map" in wire) return { Map: fromWireMap(wire.Map) };
  if ("Array" in wire) return { Array: wire.Array.map(fromWireValue) };
  if ("Set" in wire) return { Set: wire.Set.map(fromWireValue) };
  if ("Option" in wire) return fromWireOption(wire.Option);
  if ("ValueMap" in wire) {
    return { ValueMap: wire.ValueMap.map(([k, v]) => [fromWireValue(k), fromWireValue(v)]) };
  }
  if ("Class" in wire) {
    return { Class: wire.Class.map((item) => ({ ...item, value: fromWireValue(item.value) })) };
  }
  return wire;
}

function fromWireOption(option: [] | [WireValue]): Icrc16Value {
  const value = misfitOf(option);
  if (!value) return { Option: option[0] ? [fromWireValue(option[0])] : [] };
  return {
    Unknown: { hash: idlLabelToId("Option"), name: "Option", payload: { kind: "opt", value } },
  };
}

export function fromWireMap(wire: WireMap): Icrc16Map {
  return wire.map(([key, value]) => [key, fromWireValue(value)]);
}
