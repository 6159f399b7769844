import { misfitOf, unknownCaseOf } from "../core/candid/unknown.js";
import type { CandidValue } from "../core/candid/value.js";

/** What a canister sent where the draft gives no type. Undefined if it sent nothing. */
export function rawOf(opt: [] | [object]): CandidValue | undefined {
  const sent = unknownCaseOf(opt[0]);
  if (!sent) return misfitOf(opt);
  return { kind: "variant", hash: sent.hash, name: sent.name, value: sent.payload };
}

/** A variant's guessed name, in camelCase whichever way the canister spells it, and its payload. */
export function caseOf(raw: CandidValue | undefined): { tag?: string; payload?: CandidValue } {
  if (raw?.kind !== "variant") return {};
  return { tag: raw.name?.replace(/^./, (first) => first.toLowerCase()), payload: raw.value };
}

/** ICRC-120 and ICRC-127 show that the same author writes both. */
export function isErrorTag(tag: string | undefined): boolean {
  return tag === "err" || tag === "error";
}

export function integerIn(payload: CandidValue | undefined): bigint | undefined {
  return payload?.kind === "integer" ? payload.value : undefined;
}

/** The words in an error: bare text, a case that holds text, or a record with some. */
export function messageIn(payload: CandidValue | undefined): string | undefined {
  switch (payload?.kind) {
    case "text":
      return payload.value;
    case "variant":
      return messageIn(payload.value);
    case "record":
      return messageIn(payload.fields.find(({ value }) => value.kind === "text")?.value);
    default:
      return undefined;
  }
}
