import type { CallOptions, ReadOptions } from "../core/connection.js";
import type { BytesInput, NatInput, TimeInput } from "../core/input.js";
import type { AccountInput } from "../ledger/account.js";

/** Parameters of {@link NftCollection.getOwners} and {@link NftCollection.getTokenMetadata}. */
export interface TokenIdsParameters extends ReadOptions {
  /** Any number of ids, repeats included. */
  tokenIds: readonly NatInput[];
}

/** Parameters of {@link NftCollection.getBalances}. */
export interface GetBalancesParameters extends ReadOptions {
  /** Any number of accounts. */
  accounts: readonly AccountInput[];
}

/** Whether a spender may transfer a token. */
export interface ApprovalQuestion {
  /** The token. */
  tokenId: NatInput;
  /** Who would transfer it. */
  spender: AccountInput;
  /** The holder's subaccount. */
  fromSubaccount?: BytesInput | undefined;
}

/** Parameters of {@link NftCollection.isApproved}. */
export interface IsApprovedParameters extends ReadOptions {
  /** Any number of questions. */
  approvals: readonly ApprovalQuestion[];
}

/** What every list of a collection accepts. */
export interface NftListOptions extends ReadOptions {
  /** Items to ask for at a time. By default, and at most, as many as the ledger allows. */
  pageSize?: number | undefined;
}

/** Parameters of {@link NftCollection.tokens}. */
export interface TokensParameters extends NftListOptions {
  /** Lists only this account's tokens. */
  owner?: AccountInput | undefined;
}

/** Parameters of {@link NftCollection.tokenApprovals}. */
export interface TokenApprovalsParameters extends NftListOptions {
  /** The token. */
  tokenId: NatInput;
}

/** Parameters of {@link NftCollection.collectionApprovals}. */
export interface CollectionApprovalsParameters extends NftListOptions {
  /** The account that gave the approvals. */
  owner: AccountInput;
}

/** What every item of an update accepts. */
export interface NftItemOptions {
  /**
   * Bytes to record with it. **A string is read as hex**: `"123456"` is three bytes. For what a
   * wallet calls a memo, use `memoText`.
   */
  memo?: BytesInput | undefined;
  /** A memo of text, sent as UTF-8 as wallets send it. In place of `memo`. */
  memoText?: string | undefined;
  /**
   * The time by which the ledger recognises a repeat. Leave it out on a first try; on a retry give
   * the first result's `createdAtNs`.
   */
  createdAt?: TimeInput | undefined;
}

/** A transfer of one of the caller's tokens. */
export interface NftTransfer extends NftItemOptions {
  /** The token. */
  tokenId: NatInput;
  /** The recipient. */
  to: AccountInput;
  /** The caller's subaccount that holds the token. */
  fromSubaccount?: BytesInput | undefined;
}

/** A transfer of a token that the caller is approved for. */
export interface NftTransferFrom extends NftItemOptions {
  /** The token. */
  tokenId: NatInput;
  /** Its holder. */
  from: AccountInput;
  /** The recipient. */
  to: AccountInput;
  /** The caller's subaccount that was approved. */
  spenderSubaccount?: BytesInput | undefined;
}

/** An approval for every token that one of the caller's accounts holds, now or later. */
export interface CollectionApprovalRequest extends NftItemOptions {
  /** Who may transfer. */
  spender: AccountInput;
  /** When the approval ends. By default never. */
  expiresAt?: TimeInput | undefined;
  /** The caller's subaccount that it applies to. */
  fromSubaccount?: BytesInput | undefined;
}

/** An approval for one token. */
export interface TokenApprovalRequest extends CollectionApprovalRequest {
  /** The token. */
  tokenId: NatInput;
}

/** The end of collection approvals. Approvals of single tokens stay. */
export interface CollectionRevocation extends NftItemOptions {
  /** One spender, or the text `"all"`. */
  spender: AccountInput;
  /** The caller's subaccount that gave the approval. */
  fromSubaccount?: BytesInput | undefined;
}

/** The end of one token's approvals. Collection approvals stay. */
export interface TokenRevocation extends CollectionRevocation {
  /** The token. */
  tokenId: NatInput;
}

/** Parameters of the two transfer methods of {@link NftCollection}. */
export interface NftTransferParameters<Transfer = NftTransfer> extends CallOptions {
  /** Any number of transfers. */
  transfers: readonly Transfer[];
}

/** Parameters of the two approval methods of {@link NftCollection}. */
export interface NftApproveParameters<Approval = TokenApprovalRequest> extends CallOptions {
  /** Any number of approvals. */
  approvals: readonly Approval[];
}

/** Parameters of the two revocation methods of {@link NftCollection}. */
export interface NftRevokeParameters<Revocation = TokenRevocation> extends CallOptions {
  /** Any number of revocations. */
  revocations: readonly Revocation[];
}
