import type { CandidValue } from "../../core/candid/value.js";
import type { CommandRequest, CommandResult } from "../types.js";
import { line, quotedLine, quotedLines } from "./call-lines.js";
import {
  formatBytes,
  formatEntry,
  formatMemo,
  formatValue,
  formatValues,
  quote,
} from "./format.js";
import type { Messages } from "./messages.js";
import type { CommandOutcome, ExplanationLine } from "./types.js";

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

export function resultLines(
  result: CommandResult | undefined,
  { reply, outcomes }: { reply: CandidValue[] | undefined; outcomes: CommandOutcome[] },
  messages: Messages,
): ExplanationLine[] {
  if (!result) return [];
  if (result.kind === "failed") return quotedLine("The call failed", quote(result.message));
  if (result.kind !== "replied") return line("Result", "in a form that is not known");
  if (outcomes.length === 0) {
    return quotedLine("Result", reply ? formatValues(reply, messages) : formatBytes(result.reply));
  }
  return outcomes.flatMap((outcome, i) =>
    outcomeLines(outcome, outcomes.length > 1 ? `Result ${i + 1}` : "Result", messages),
  );
}

export function authorLines({ metadata, memo }: CommandRequest): ExplanationLine[] {
  return [
    ...quotedLines("The author says", metadata, formatEntry),
    ...quotedLine("The author's memo", memo && formatMemo(memo)),
  ];
}
