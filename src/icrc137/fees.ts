import type { Connection } from "../core/connection.js";
import { KitError } from "../core/errors/kit-error.js";
import { excerpt } from "../core/text.js";
import { METADATA_METHOD, type FeeTerms, type TokenFee } from "./metadata.js";

/** The fee to pay, or undefined if there is none. */
export function payableFee(terms: FeeTerms, connection: Connection): TokenFee | undefined {
  if (terms.kind === "none") return undefined;
  if (terms.kind === "fee") return terms;
  const problem = `states a fee, but ${excerpt(terms.key)} is missing, repeated or of another type. Nothing was paid.`;
  throw connection.unexpectedReply(METADATA_METHOD, problem);
}

/** A cost that is not known does not pass a cap. */
export function checkCap(
  cost: bigint | undefined,
  max: bigint | undefined,
  argument: string,
  canisterId: string,
): void {
  if (max === undefined || (cost !== undefined && cost <= max)) return;
  throw new KitError(
    "VETO_COST_TOO_HIGH",
    `${canisterId} asks ${cost ?? "an amount that it does not state"}, and \`${argument}\` is ${max}. Raise the cap if you accept that.`,
    { details: { argument, cost, max }, canisterId },
  );
}
