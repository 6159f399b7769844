/**
 * Why a collection refused one item of an update. `generic` and `batch` stand for the standard's
 * `GenericError` and `GenericBatchError`, which carry the ledger's own words.
 *
 * Later releases may add reasons.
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
   * `reason`. `mayBeRepeat` says that you gave `createdAt`, so an earlier try may have taken effect:
   * read the token's owner or approvals first.
   */
  NFT_REFUSED: {
    reason: NftRefusalReason;
    errorCode?: bigint;
    errorMessage?: string;
    ledgerTimeNs?: bigint;
    mayBeRepeat?: boolean;
  };
  /**
   * The collection follows a draft of ICRC-7 whose methods differ from the standard's, and no
   * update was sent. The 2024 draft can be read; of the 2023 draft, only the metadata and the supply.
   * Use the collection's own interface.
   */
  NFT_DRAFT_LEDGER: Record<string, never>;
}
