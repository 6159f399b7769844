import { unreadPathsOf, WHOLE_ENTRY } from "../core/candid/salvage.js";
import { unknownCaseOf } from "../core/candid/unknown.js";
import type { Value, ValueMap } from "../icrc3/value.js";

/**
 * The key of a last entry that the SDK adds to metadata of which it had to leave some out. Its value
 * is an `Array` of the keys left out, where `*` stands for any.
 */
export const UNREAD_METADATA_KEY = "ic-governance-kit:unread";

export const UNREAD: ValueMap = [[UNREAD_METADATA_KEY, { Array: [{ Text: WHOLE_ENTRY }] }]];

/** A plain case that `Value` lacks, such as `Nat64` or `Bool`, becomes the nearest that it has. */
function toValue(value: Value): Value | undefined {
  if ("Array" in value) {
    const items = value.Array.map(toValue);
    return items.every((item) => item !== undefined) ? { Array: items } : undefined;
  }
  if ("Map" in value) {
    const entries = value.Map.map(([key, inner]) => [key, toValue(inner)]);
    return entries.every(([, inner]) => inner) ? { Map: entries as ValueMap } : undefined;
  }
  const other = unknownCaseOf(value)?.payload;
  if (!other) return value;
  if (other.kind === "integer")
    return other.value < 0n ? { Int: other.value } : { Nat: other.value };
  if (other.kind === "blob") return { Blob: other.value };
  if ("value" in other && typeof other.value !== "object" && other.value !== undefined) {
    return { Text: String(other.value) };
  }
  return undefined;
}

export function toMetadata(wire: ValueMap): ValueMap {
  const entries: ValueMap = [];
  const unread: Value[] = unreadPathsOf(wire).includes("") ? [{ Text: WHOLE_ENTRY }] : [];
  for (const entry of wire) {
    const value = unreadPathsOf(entry).length === 0 && toValue(entry[1]);
    if (value) entries.push([entry[0], value]);
    else unread.push({ Text: entry[0] });
  }
  return unread.length > 0 ? [...entries, [UNREAD_METADATA_KEY, { Array: unread }]] : entries;
}
