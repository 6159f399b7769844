import type { Cursor } from "./cursor.js";
import { deeper } from "./limits.js";
import { SCALAR_READERS, WIDTHS } from "./scalars.js";
import {
  EMPTY,
  FUNC,
  FUTURE,
  OPT,
  PRINCIPAL,
  RECORD,
  SERVICE,
  VARIANT,
  VEC,
  type Type,
} from "./type.js";

/** Reads which of a variant's cases follows. */
export function readCase<Case>(cursor: Cursor, cases: Case[]): Case {
  return cases[cursor.count()] ?? cursor.fail("a variant's index is out of range");
}

/** Steps over a value that nobody asked for. It must still be well formed. */
export function skip(cursor: Cursor, type: Type, depth: number): void {
  const { code, inner, members } = type;
  const width = WIDTHS[code];
  if (width) cursor.take(width);
  else if (code === OPT) {
    if (cursor.flag()) skip(cursor, inner, deeper(depth));
  } else if (code === RECORD) {
    cursor.spend(members.length);
    for (const field of members) skip(cursor, field.type, deeper(depth));
  } else if (code === VEC) {
    let length = cursor.count();
    const itemWidth = WIDTHS[inner.code];
    if (itemWidth) cursor.take(length * itemWidth);
    else for (cursor.spend(length); length > 0; length--) skip(cursor, inner, deeper(depth));
  } else if (code === VARIANT) skip(cursor, readCase(cursor, members).type, deeper(depth));
  else if (code === PRINCIPAL || code === SERVICE) cursor.principal();
  else if (code === FUNC) cursor.func();
  else if (code === EMPTY) cursor.fail("the type `empty` has no value");
  else if (code === FUTURE) {
    const length = cursor.count();
    // The number of references in the value, which are not part of a message's bytes.
    cursor.count();
    cursor.take(length);
  } else SCALAR_READERS[code]?.(cursor);
}
