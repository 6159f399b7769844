import { Principal } from "@dfinity/principal";
import { decodeTolerant } from "../core/candid/decode.js";
import { toExpectedTypes, type IdlType } from "../core/candid/expected-types.js";
import { misfitOf, unknownCaseOf } from "../core/candid/unknown.js";
import { OPT, RECORD, RESERVED, VARIANT, VEC, type Type } from "../core/candid/type.js";
import type { CandidField, CandidValue } from "../core/candid/value.js";
import { attempt } from "./messages.js";

const MAX_PATHS = 20;

function isAbsent(value: CandidValue): boolean {
  return value.kind === "null" || (value.kind === "opt" && value.value === undefined);
}

/**
 * Candid lets a reader skip fields that it does not know, and take an `opt` of another type for
 * absent. The callee's types may be newer than ours, so whatever we skipped is listed.
 */
class UnreadPaths {
  readonly paths: string[] = [];

  add(path: string): void {
    if (this.paths.length < MAX_PATHS) this.paths.push(path);
  }

  compare(sent: CandidValue, read: unknown, type: Type, path: string): void {
    if (misfitOf(read) || unknownCaseOf(read)) return this.add(path);
    if (type.code === RESERVED && !isAbsent(sent)) return this.add(path);
    if (type.code === OPT) {
      const inner = sent.kind === "opt" ? sent.value : sent;
      const option = read as unknown[];
      if (inner && option.length > 0) this.compare(inner, option[0], type.inner, path);
    } else if (type.code === VEC && sent.kind === "vec") {
      const items = read as unknown[];
      sent.items.forEach((item, i) => this.compare(item, items[i], type.inner, `${path}[${i}]`));
    } else if (type.code === RECORD && sent.kind === "record") {
      for (const field of sent.fields) this.compareField(field, read, type, path);
    } else if (type.code === VARIANT && sent.kind === "variant") {
      this.compareField(sent, read, type, path);
    }
  }

  compareField({ hash, name, value }: CandidField, read: unknown, type: Type, path: string): void {
    const member = type.members.find((candidate) => candidate.hash === hash);
    if (!member) return isAbsent(value) ? undefined : this.add(`${path}.${name ?? hash}`);
    const key = type.isTuple ? hash : member.label;
    this.compare(value, (read as Record<string, unknown>)[key], member.type, `${path}.${key}`);
  }
}

/** Reads arguments at a method's types. `sent` is the same message, read with no types. */
export function readTyped(
  types: readonly IdlType[],
  bytes: Uint8Array,
  sent: CandidValue[],
): { values: unknown[]; unreadPaths: string[] } | undefined {
  const expected = toExpectedTypes(types);
  const values = attempt(() => decodeTolerant(types, bytes));
  if (!values) return undefined;
  const unread = new UnreadPaths();
  sent.forEach((value, i) => {
    const type = expected[i];
    if (type) unread.compare(value, values[i], type, `args[${i}]`);
    else if (!isAbsent(value)) unread.add(`args[${i}]`);
  });
  return { values, unreadPaths: unread.paths };
}

export function withPrincipalsAsText(value: unknown): unknown {
  if (value instanceof Principal) return value.toText();
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(withPrincipalsAsText);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withPrincipalsAsText(item)]),
  );
}
