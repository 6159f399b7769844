import type { CandidValue } from "./value.js";

/** A variant's case that is newer than this SDK, or whose payload has another type than it knows. */
export interface UnknownCase {
  /** The hash of the case's name, which is all that a message holds. */
  hash: number;
  /** A known name with this hash, if there is one. */
  name: string | undefined;
  /** What the case holds. */
  payload: CandidValue;
}

// Hidden properties, so that marked values keep the shape of their generated types. Registered
// symbols work across copies of this package.
const UNKNOWN_CASE = /* @__PURE__ */ Symbol.for("ic-governance-kit.unknownCase");
const MISFIT = /* @__PURE__ */ Symbol.for("ic-governance-kit.misfit");

type Marked = { [UNKNOWN_CASE]?: UnknownCase; [MISFIT]?: CandidValue } | null | undefined;

export function unknownVariant(value: UnknownCase): object {
  return Object.defineProperty({}, UNKNOWN_CASE, { value });
}

export function misfitOpt(value: CandidValue): [] {
  return Object.defineProperty<[]>([], MISFIT, { value });
}

/** What a variant from `decodeTolerant` held, if it has none of its expected cases. */
export function unknownCaseOf(variant: unknown): UnknownCase | undefined {
  return (variant as Marked)?.[UNKNOWN_CASE];
}

/** What an empty `opt` from `decodeTolerant` held, if it was not absent but of another type. */
export function misfitOf(opt: unknown): CandidValue | undefined {
  return (opt as Marked)?.[MISFIT];
}
