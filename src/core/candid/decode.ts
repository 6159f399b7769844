import { KitError } from "../errors/kit-error.js";
import type { BytesInput } from "../input.js";
import { excerpt } from "../text.js";
import { Decoding, type Plan } from "./decoding.js";
import { labelsIn, toExpectedTypes, type IdlType } from "./expected-types.js";
import { readerFor } from "./plan.js";
import { isSubtype } from "./subtype.js";
import { byPosition, RECORD, Type } from "./type.js";
import { toDictionary, type Dictionary } from "./untyped.js";
import { readWireTypes } from "./wire-types.js";

const MAX_PLANS_PER_TYPE = 4;
const MAX_KEPT_HEADER_BYTES = 16_384;
const MAX_KEPT_PLAN_SIZE = 16_384;

interface Prepared {
  /** The bytes before the values: the type table and the values' types. */
  header: Uint8Array;
  types: Type[];
  /** The values of a message follow the rules for the fields of a tuple. */
  wire: Type;
  expected: Type;
  plan: Plan;
}

/** Keyed by the first expected type, so that plans go when their types do. Latest first. */
const kept = /* @__PURE__ */ new WeakMap<Type, Prepared[]>();

function tupleOf(types: Type[]): Type {
  return Object.assign(new Type(RECORD), { members: byPosition(types), isTuple: true });
}

function startsWith(items: ArrayLike<unknown>, prefix: ArrayLike<unknown>): boolean {
  let same = 0;
  while (same < prefix.length && items[same] === prefix[same]) same++;
  return same === prefix.length;
}

function prepare(decoding: Decoding, types: Type[]): Prepared {
  const wire = tupleOf(readWireTypes(decoding));
  const header = decoding.bytes.slice(0, decoding.position);
  return { header, types, wire, expected: tupleOf(types), plan: decoding.plan };
}

function decode(decoding: Decoding, types: Type[]): unknown[] {
  const key = types[0] ?? new Type(0);
  const earlier = (!decoding.guard && kept.get(key)) || [];
  const prepared =
    earlier.find(
      (candidate) =>
        candidate.types.length === types.length &&
        startsWith(types, candidate.types) &&
        startsWith(decoding.bytes, candidate.header),
    ) ?? prepare(decoding, types);
  const { header, wire, expected, plan } = prepared;
  decoding.position = header.length;
  decoding.plan = plan;
  try {
    // The tuple of values is no level of nesting.
    const values = readerFor(decoding, wire, expected)(decoding, -1);
    if (values === undefined) throw mismatch(decoding);
    decoding.finish();
    return values as unknown[];
  } finally {
    const plans = earlier.filter((other) => other !== prepared);
    if (header.length <= MAX_KEPT_HEADER_BYTES && plan.size <= MAX_KEPT_PLAN_SIZE) {
      plans.unshift(prepared);
    }
    if (!decoding.guard) kept.set(key, plans.slice(0, MAX_PLANS_PER_TYPE));
  }
}

function mismatch({ path, problem }: Decoding): KitError {
  return new KitError(
    "CANDID_TYPE_MISMATCH",
    `The Candid message does not have the expected type: value ${excerpt(path, 200)} ${excerpt(problem, 200)}. Check the canister and its interface.`,
    { details: { path } },
  );
}

/**
 * Decodes a Candid message by the Candid specification, into the same shapes as `IDL.decode`. Its
 * time and memory are bounded by the message's size. Make `types` once and reuse them: the work of
 * matching them to a canister's types is then done once.
 *
 * @example
 * ```ts
 * const [balance] = decodeCandid([IDL.Nat], reply);
 * ```
 */
export function decodeCandid(types: readonly IdlType[], bytes: BytesInput): unknown[] {
  const expected = toExpectedTypes(types);
  const decoding = new Decoding(bytes);
  decoding.isSubtype = isSubtype;
  return decode(decoding, expected);
}

/**
 * Decodes a reply so that a canister newer than this SDK neither fails it nor loses data. The
 * innermost variant or `opt` around a value that does not fit keeps that value, for
 * `unknownCaseOf` and `misfitOf`. Its field names are guessed from `types`, then `names`.
 *
 * A function reference of any signature fits: one new case anywhere in an archive callback's
 * result would otherwise fail the page, and the callback's reply is checked when it comes.
 */
export function decodeTolerant(
  types: readonly IdlType[],
  bytes: BytesInput,
  names: readonly string[] = [],
  decoding = new Decoding(bytes),
): unknown[] {
  const expected = toExpectedTypes(types);
  let dictionary: Dictionary | undefined;
  decoding.names = () => (dictionary ??= toDictionary([...labelsIn(expected), ...names]));
  return decode(decoding, expected);
}
