/**
 * NFT collections: ICRC-7, with the approvals of ICRC-37.
 *
 * @module icrc7
 */
export type { NftRefusalReason } from "../core/errors/nft.js";
export { parseNftBlock, type NftBlockEvent, type NftBlockBase } from "./blocks.js";
export { safeImageSource } from "./image.js";
export { UNREAD_METADATA_KEY } from "./metadata.js";
export { NftCollection } from "./nft-collection.js";
export type {
  ApprovalQuestion,
  CollectionApprovalRequest,
  CollectionApprovalsParameters,
  CollectionRevocation,
  GetBalancesParameters,
  IsApprovedParameters,
  NftApproveParameters,
  NftItemOptions,
  NftListOptions,
  NftRevokeParameters,
  NftTransfer,
  NftTransferFrom,
  NftTransferParameters,
  TokenApprovalRequest,
  TokenApprovalsParameters,
  TokenIdsParameters,
  TokenRevocation,
  TokensParameters,
} from "./parameters.js";
export type {
  NftApproval,
  NftCollectionMetadata,
  NftLimits,
  NftReceipt,
  NftUpdateResult,
} from "./types.js";
