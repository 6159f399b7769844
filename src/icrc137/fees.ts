import type { Connection } from "../core/connection.js";
import { excerpt } from "../core/text.js";
import { METADATA_METHOD, type FeeTerms, type TokenFee } from "./metadata.js";

/** The fee to pay, or undefined if there is none. */
export function payableFee(terms: FeeTerms, connection: Connection): TokenFee | undefined {
  if (terms.kind === "none") return undefined;
  if (terms.kind === "fee") return terms;
  const problem = `states a fee, but ${excerpt(terms.key)} is missing, repeated or of another type. Nothing was paid.`;
  throw connection.unexpectedReply(METADATA_METHOD, problem);
}
