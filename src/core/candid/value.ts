/** A record's field or a variant's case, read without an expected type. */
export interface CandidField {
  /** The hash of the name, which is all that a message holds. In a tuple, the position. */
  hash: number;
  /** A known name with this hash. It is a guess: different names can share a hash. */
  name: string | undefined;
  /** What the field holds. */
  value: CandidValue;
}

/**
 * A Candid value as the message itself describes it, in plain data. Principals are text, a
 * `vec nat8` is a `blob`, and `future` is a type from a later version of Candid.
 */
export type CandidValue =
  | { kind: "null" | "reserved" | "future" }
  | { kind: "bool"; value: boolean }
  | { kind: "integer"; type: `${"nat" | "int"}${"" | 8 | 16 | 32 | 64}`; value: bigint }
  | { kind: "float"; type: "float32" | "float64"; value: number }
  | { kind: "text"; value: string }
  | { kind: "blob"; value: Uint8Array }
  | { kind: "principal"; value: string }
  | { kind: "service"; value: string }
  | { kind: "func"; canisterId: string; method: string }
  | { kind: "opt"; value: CandidValue | undefined }
  | { kind: "vec"; items: CandidValue[] }
  | { kind: "record"; fields: CandidField[] }
  | ({ kind: "variant" } & CandidField);
