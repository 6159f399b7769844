import { invalidArgument } from "../../core/errors/kit-error.js";
import { isDecimal, isRecord, openStored } from "../../core/stored.js";
import type { ControlCursor } from "./watch-types.js";

const isText = (value: unknown): boolean => typeof value === "string";
const isListOf = (value: unknown, isItem: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(isItem);
const isRecordOf = (value: unknown, isItem: (item: unknown) => boolean): boolean =>
  isRecord(value) && Object.values(value).every(isItem);

function isWatchedControl(value: unknown): boolean {
  return (
    isRecord(value) &&
    isListOf(value.controllers ?? [], isText) &&
    /^([0-9a-f]{2})*$/.test(`${(value.moduleHash as string | undefined) ?? ""}`) &&
    isDecimal(value.certifiedAtNs) &&
    isDecimal(value.seenAtNs)
  );
}

function isWatchedTerms(value: unknown): boolean {
  return (
    isRecord(value) &&
    isListOf(value.targetIds, isText) &&
    isRecordOf(value.terms, (entries) => isRecordOf(entries, isText)) &&
    isListOf(value.endedStopIds ?? [], isDecimal)
  );
}

/** A copy of the saved cursor, or an empty one. */
export function openControlCursor(saved: ControlCursor | undefined): ControlCursor {
  const format = "control-cursor";
  if (saved == null) return { format, version: 1, canisters: {}, vetoes: {}, audits: {} };
  const { canisters, vetoes, audits } = openStored(saved, "cursor", { format, latestVersion: 1 });
  const isWhole =
    isRecordOf(canisters, isWatchedControl) &&
    isRecordOf(vetoes, isWatchedTerms) &&
    isRecordOf(audits, isText);
  if (isWhole) return JSON.parse(JSON.stringify(saved)) as ControlCursor;
  throw invalidArgument("cursor", "is damaged. Restore it, or watch from now on without it.");
}
