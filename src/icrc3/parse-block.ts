import { blockTypeOf, type Value } from "./value.js";

/**
 * A block of another type, or one whose fields cannot be read.
 *
 * @inline
 */
export type UnknownBlock = {
  kind: "unknown";
  /** Its `btype`, if it has one. */
  btype: string | undefined;
  /** The block as it came. */
  block: Value;
};

/** `read` throws, or gives nothing, for a block of another type or with a field that it cannot read. */
export function parseBlock<Event>(
  block: Value,
  read: (btype: string | undefined, block: Value) => Event | undefined,
): Event | UnknownBlock {
  const btype = blockTypeOf(block);
  try {
    return required(read(btype, block));
  } catch {
    return { kind: "unknown", btype, block };
  }
}

export function required<Field>(field: Field | undefined): Field {
  if (field === undefined) throw new RangeError("a field is missing or cannot be read");
  return field;
}

/** A field that is there and cannot be read must not pass for an absent one. */
export function optional<Field>(
  value: Value | undefined,
  as: (value: Value) => Field | undefined,
): Field | undefined {
  return value === undefined ? undefined : required(as(value));
}
