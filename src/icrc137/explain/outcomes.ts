import { idlLabelToId } from "@dfinity/candid";
import type { CandidValue } from "../../core/candid/value.js";
import type { CommandOutcome, ExplainedCall } from "./types.js";

/** `Ok` from these means that the work is yet to be done. */
const DEFERRED = ["icrc120_upgrade_to", "icrc120_revert_snapshot", "icrc137_request_command"];

/** Every standard that is read by name answers with `Ok : nat` or an error, once or for each item. */
export function outcomesOf(
  { basis, method, actions }: ExplainedCall,
  reply: CandidValue[] | undefined,
): CommandOutcome[] {
  const first = reply?.[0];
  if (basis !== "methodName" || !first) return [];
  const items = first.kind === "vec" ? first.items : [first];
  // More answers than requests mean nothing, and a few bytes can hold millions.
  if (items.length > actions.length) return [];
  return items.map((item): CommandOutcome => {
    const raw = item.kind === "opt" ? (item.value ?? item) : item;
    if (raw.kind !== "variant") return { kind: "unknown", raw };
    const is = (tag: string): boolean => raw.hash === idlLabelToId(tag);
    if (is("Err") || is("Error")) return { kind: "refused", error: raw.value };
    if (!is("Ok") || raw.value.kind !== "integer") return { kind: "unknown", raw };
    return { kind: DEFERRED.includes(method) ? "scheduled" : "ok", id: raw.value.value };
  });
}
