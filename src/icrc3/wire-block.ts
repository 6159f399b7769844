import { unknownCaseOf } from "../core/candid/unknown.js";
import type { Connection } from "../core/connection.js";
import { hashValue } from "./hash.js";
import { GET_BLOCKS } from "./service.js";
import type { UnverifiedBlock } from "./types.js";
import type { Value } from "./value.js";

/** Hashes a block as the decoder gave it, which may hold variant cases that ICRC-3 lacks. */
export function toBlock(connection: Connection, id: bigint, served: Value): UnverifiedBlock {
  try {
    return { id, hash: hashValue(served), block: served, verified: false };
  } catch {
    const block = withStandardCases(served, () =>
      connection.unexpectedReply(GET_BLOCKS, `has a value in block ${id} that ICRC-3 lacks.`),
    );
    return { id, hash: hashValue(block), block, verified: false };
  }
}

function withStandardCases(value: Value, refusal: () => Error): Value {
  const convert = (inner: Value): Value => withStandardCases(inner, refusal);
  if ("Array" in value) return { Array: value.Array.map(convert) };
  if ("Map" in value) return { Map: value.Map.map(([key, inner]) => [key, convert(inner)]) };
  const unknown = unknownCaseOf(value);
  if (!unknown) return value;
  // The cycles ledger's interface has this seventh case.
  const { name, payload } = unknown;
  if (name === "Nat64" && payload.kind === "integer" && payload.type === "nat64") {
    return { Nat: payload.value };
  }
  throw refusal();
}
