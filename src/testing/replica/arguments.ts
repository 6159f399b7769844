import { idlLabelToId } from "@dfinity/candid";
import { bytesToHex } from "@noble/hashes/utils";
import { decodeUntyped } from "../../core/candid/untyped.js";
import type { CandidValue } from "../../core/candid/value.js";

/**
 * The values in a call's arguments, by path. A path starts with the argument's position, and has
 * `.name` for a field or an item, `|name` for a variant's case, `?` for an `opt` and `#` for a length.
 * Equal values under different types come out equal: an absent `opt` counts as not being there.
 */
export type Arguments = Record<string, string | undefined>;

type Leaf = [path: string, value: string];

/** Turns the names in a path into their hashes, which are all that a message holds. */
export function pathOf(named: string): string {
  return named.replace(/[a-z]\w*/gi, (name) => `${idlLabelToId(name)}`);
}

export function readArguments(message: Uint8Array): Arguments {
  return Object.fromEntries(
    decodeUntyped(message).flatMap((value, index) => leavesOf(value, `${index}`)),
  );
}

export function haveEqualValues(left: Arguments, right: Arguments): boolean {
  return Object.keys({ ...left, ...right }).every((path) => left[path] === right[path]);
}

function leavesOf(value: CandidValue, path: string): Leaf[] {
  const orElse = (leaves: Leaf[], empty: Leaf): Leaf[] => (leaves.length > 0 ? leaves : [empty]);
  const inside = (inner: CandidValue, at: string): Leaf[] =>
    orElse(leavesOf(inner, at), [at, "()"]);
  switch (value.kind) {
    case "record":
      return orElse(
        value.fields.flatMap((field) => leavesOf(field.value, `${path}.${field.hash}`)),
        [path, "{}"],
      );
    case "variant":
      return inside(value.value, `${path}|${value.hash}`);
    case "vec":
      return [
        [`${path}#`, `${value.items.length}`],
        ...value.items.flatMap((item, index) => leavesOf(item, `${path}.${index}`)),
      ];
    case "opt":
      return value.value ? inside(value.value, `${path}?`) : [];
    case "blob":
      return [value.value.length > 0 ? [path, bytesToHex(value.value)] : [`${path}#`, "0"]];
    case "func":
      return [[path, `${value.canisterId}.${value.method}`]];
    default:
      return "value" in value ? [[path, String(value.value)]] : [];
  }
}
