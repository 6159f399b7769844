import type { BatchResult } from "../core/batch.js";
import type { ValueMap } from "../icrc3/value.js";
import type { Account } from "../ledger/account.js";

/** What a collection says about itself. */
export interface NftCollectionMetadata {
  /** Its name. */
  name: string;
  /** Its ticker. */
  symbol: string;
  /** Its description. */
  description: string | undefined;
  /** A URL, as the ledger gave it. Pass it through {@link safeImageSource} before you show it. */
  logo: string | undefined;
  /** How many tokens exist. */
  totalSupply: bigint;
  /** How many can ever exist. */
  supplyCap: bigint | undefined;
  /**
   * Every entry of `icrc7_collection_metadata`. None if the ledger lacks that method, and only
   * `UNREAD_METADATA_KEY` if it fails.
   */
  entries: ValueMap;
}

/** The limits that a collection declares. A ledger may enforce one that it leaves undefined. */
export interface NftLimits {
  /** Items in one query. */
  maxQueryBatchSize: number | undefined;
  /** Items in one update. */
  maxUpdateBatchSize: number | undefined;
  /** Items in a page when no size is asked for. */
  defaultPageSize: number | undefined;
  /** Items in a page at most. */
  maxPageSize: number | undefined;
  /** Bytes in a memo. */
  maxMemoBytes: number | undefined;
  /** Approvals of one token, or of one holder's collection. */
  maxApprovals: number | undefined;
  /** Revocations in one update. */
  maxRevocations: number | undefined;
  /** How long a transfer is deduplicated, whether the ledger counts in seconds or nanoseconds. */
  txWindowNs: bigint | undefined;
  /** How far `createdAt` may be ahead of the ledger's clock. */
  permittedDriftNs: bigint | undefined;
  /** Whether the transfers of one call take effect together or not at all. */
  atomicBatchTransfers: boolean;
}

/** An approval that a ledger has on file. */
export interface NftApproval {
  /** Who may transfer. */
  spender: Account;
  /** When it ends. Undefined for never. */
  expiresAtNs: bigint | undefined;
  /** Whether that time had passed when it was listed. Real ledgers keep expired approvals. */
  isExpired: boolean;
  /** When it was made. */
  createdAtNs: bigint | undefined;
  /** The approver's memo. */
  memo: Uint8Array | undefined;
}

/** A transfer, approval or revocation that took effect. */
export interface NftReceipt {
  /**
   * The ledger's number for it, which by the standard is the index of its block. ORIGYN's core_nft
   * gives that index plus one, and icrc37-mo gives the token id for a token approval.
   */
  blockIndex: bigint;
  /** True if an identical earlier call took effect, and the ledger did not run this one again. */
  duplicate: boolean;
}

/** What became of one item of an update. */
export type NftUpdateResult = BatchResult<NftReceipt> & {
  /** The time that the item was sent with. To retry it identically, give this as its `createdAt`. */
  createdAtNs: bigint | undefined;
};
