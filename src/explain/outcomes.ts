import { idlLabelToId } from "@dfinity/candid";
import type { CandidValue } from "../core/candid/value.js";
import { line, quotedLine } from "./call-lines.js";
import { formatBytes, formatValue, formatValues } from "./format.js";
import type { Messages } from "./messages.js";
import type {
  CommandExplanation,
  CommandOutcome,
  ExplainedCall,
  ExplanationLine,
} from "./types.js";

/** `Ok` from these means that the work is yet to be done. */
const DEFERRED = ["icrc120_upgrade_to", "icrc120_revert_snapshot"];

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
  const isDeferred = DEFERRED.includes(method) || actions[0]?.kind === "requestCommand";
  return items.map((item): CommandOutcome => {
    const raw = item.kind === "opt" ? (item.value ?? item) : item;
    if (raw.kind !== "variant") return { kind: "unknown", raw };
    const is = (tag: string): boolean => raw.hash === idlLabelToId(tag);
    if (is("Err") || is("Error")) return { kind: "refused", error: raw.value };
    if (!is("Ok") || raw.value.kind !== "integer") return { kind: "unknown", raw };
    return { kind: isDeferred ? "scheduled" : "ok", id: raw.value.value };
  });
}

function outcomeLines(
  outcome: CommandOutcome,
  label: string,
  messages: Messages,
): ExplanationLine[] {
  switch (outcome.kind) {
    case "ok":
      return line(label, `done, with id ${outcome.id}`);
    case "scheduled":
      return line(
        label,
        `scheduled as request ${outcome.id}, which does not show that it was done`,
      );
    case "refused":
      return quotedLine(`${label}, a refusal`, formatValue(outcome.error, messages));
    case "unknown":
      return quotedLine(label, formatValue(outcome.raw, messages));
  }
}

export function replyLines(
  bytes: Uint8Array,
  { reply, outcomes }: Pick<CommandExplanation, "reply" | "outcomes">,
  messages: Messages,
): ExplanationLine[] {
  if (outcomes.length === 0) {
    return quotedLine("Result", reply ? formatValues(reply, messages) : formatBytes(bytes));
  }
  return outcomes.flatMap((outcome, i) =>
    outcomeLines(outcome, outcomes.length > 1 ? `Result ${i + 1}` : "Result", messages),
  );
}
