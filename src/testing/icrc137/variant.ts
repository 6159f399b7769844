import { checkObject, toBoolean, toChoice, toCount } from "../../core/input.js";

/** The choices that the ICRC-137 draft leaves to a canister. The first of each is the default. */
export interface VetoCanisterVariant {
  /** `mainnet` lists plain commands, with a `result`. `draft` lists optional ones, without. */
  commandShape?: "mainnet" | "draft" | undefined;
  /** Whether a page and its count come as one tuple or as two results. */
  pageShape?: "tuple" | "twoResults" | undefined;
  /** How several filters combine. With `or`, no filter matches nothing. */
  filters?: "and" | "or" | undefined;
  /** What the filter `any` lists when it is the only one. */
  loneAny?: "everything" | "nothing" | undefined;
  /** Whether a page is empty if the filters do not match the record of `prev`. Default `false`. */
  cursorMustMatch?: boolean | undefined;
  /** What `prev` means. */
  cursor?: "exclusiveId" | "inclusiveId" | "offset" | "ignored" | undefined;
  /** What the number beside a page counts. */
  count?: "matches" | "all" | "page" | undefined;
  /** The order of a listing. */
  order?: "oldestFirst" | "newestFirst" | undefined;
  /** The most records in a reply. Default 100. */
  maxPageSize?: number | undefined;
  /** The tag of a failed result. */
  errorTag?: "Err" | "Error" | undefined;
  /** A `variant` of likely names, bare `text`, or an `exotic` variant whose names cannot be guessed. */
  errors?: "variant" | "text" | "exotic" | undefined;
  /** What a command's status holds: its `time`, or a `record`. */
  statusPayload?: "time" | "record" | undefined;
  /** Whether the veto hash is that of `computeVetoHash`. */
  hashLayout?: "array" | "other" | undefined;
  /** Whether a command with a veto on file waits for the vote. Default `true`. */
  vetoHoldsCommand?: boolean | undefined;
  /** Whether a repeated request with a time is refused. The draft lets it pass. Default `true`. */
  deduplicates?: boolean | undefined;
}

export type Variant = {
  [Name in keyof VetoCanisterVariant]-?: NonNullable<VetoCanisterVariant[Name]>;
};

export function toVariant(given: VetoCanisterVariant = {}): Variant {
  checkObject(given, "variant");
  const pick = <Name extends keyof Variant>(
    name: Name,
    ...choices: (Variant[Name] & string)[]
  ): Variant[Name] =>
    toChoice((given[name] ?? choices[0]) as Variant[Name] & string, `variant.${name}`, choices);
  return {
    commandShape: pick("commandShape", "mainnet", "draft"),
    pageShape: pick("pageShape", "tuple", "twoResults"),
    filters: pick("filters", "and", "or"),
    loneAny: pick("loneAny", "everything", "nothing"),
    cursorMustMatch: toBoolean(given.cursorMustMatch ?? false, "variant.cursorMustMatch"),
    cursor: pick("cursor", "exclusiveId", "inclusiveId", "offset", "ignored"),
    count: pick("count", "matches", "all", "page"),
    order: pick("order", "oldestFirst", "newestFirst"),
    maxPageSize: toCount(given.maxPageSize ?? 100, "variant.maxPageSize"),
    errorTag: pick("errorTag", "Err", "Error"),
    errors: pick("errors", "variant", "text", "exotic"),
    statusPayload: pick("statusPayload", "time", "record"),
    hashLayout: pick("hashLayout", "array", "other"),
    vetoHoldsCommand: toBoolean(given.vetoHoldsCommand ?? true, "variant.vetoHoldsCommand"),
    deduplicates: toBoolean(given.deduplicates ?? true, "variant.deduplicates"),
  };
}
