import type { Cursor } from "./cursor.js";

/** The readers of the types that hold no other, indexed by code: `null` to `text`. */
export const SCALAR_READERS: readonly (((cursor: Cursor) => unknown) | undefined)[] = [
  undefined,
  () => null,
  (cursor) => cursor.flag(),
  (cursor) => cursor.integer(false),
  (cursor) => cursor.integer(true),
  (cursor) => cursor.byte(),
  (cursor) => cursor.view.getUint16(cursor.take(2), true),
  (cursor) => cursor.view.getUint32(cursor.take(4), true),
  (cursor) => cursor.view.getBigUint64(cursor.take(8), true),
  (cursor) => cursor.view.getInt8(cursor.take(1)),
  (cursor) => cursor.view.getInt16(cursor.take(2), true),
  (cursor) => cursor.view.getInt32(cursor.take(4), true),
  (cursor) => cursor.view.getBigInt64(cursor.take(8), true),
  (cursor) => cursor.view.getFloat32(cursor.take(4), true),
  (cursor) => cursor.view.getFloat64(cursor.take(8), true),
  (cursor) => cursor.text(),
];

/** The size in bytes of each fixed-width number, indexed by code; otherwise 0 or undefined. */
export const WIDTHS: readonly number[] = [0, 0, 0, 0, 0, 1, 2, 4, 8, 1, 2, 4, 8, 4, 8];
