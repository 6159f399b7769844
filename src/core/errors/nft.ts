/**
 * Why a collection refused one item of an update. `generic` and `batch` stand for the standard's
 * `GenericError` and `GenericBatchError`, which carry the ledger's own words.
 */
export type NftRefusalReason =
  | "nonExistingTokenId"
  | "invalidRecipient"
  | "invalidSpender"
  | "unauthorized"
  | "approvalDoesNotExist"
  | "tooOld"
  | "createdInFuture"
  | "generic"
  | "batch";

/** NFT collections */
export interface NftErrors {
  /**
   * The collection refused a transfer, approval or revocation, and this try took no effect. Act on
   * `reason`. On a retry it does not prove that the first try failed: read the token's owner.
   */
  NFT_REFUSED: {
    reason: NftRefusalReason;
    errorCode?: bigint;
    errorMessage?: string;
    ledgerTimeNs?: bigint;
  };
  /**
   * The collection follows a draft of ICRC-7 whose updates differ from the standard's, and nothing
   * was sent. Reads work; write through the collection's own interface.
   */
  NFT_DRAFT_LEDGER: Record<string, never>;
}
