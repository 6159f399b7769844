import { Connection, type ClientConfig, type ReadOptions } from "../core/connection.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/icrc7.js";
import type { ValueMap } from "../icrc3/value.js";
import type { Account } from "../ledger/account.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import { wantsSafeRecipients, type RecipientOptions } from "../ledger/recipient.js";
import { listCollectionApprovals, listTokenApprovals, listTokens } from "./lists.js";
import type {
  CollectionApprovalRequest,
  CollectionApprovalsParameters,
  CollectionRevocation,
  GetBalancesParameters,
  IsApprovedParameters,
  NftApproveParameters,
  NftRevokeParameters,
  NftTransferFrom,
  NftTransferParameters,
  TokenApprovalsParameters,
  TokenIdsParameters,
  TokensParameters,
} from "./parameters.js";
import {
  readBalances,
  readIsApproved,
  readMetadata,
  readOwners,
  readTokenMetadata,
} from "./reads.js";
import { revokeCollection } from "./revoke-collection.js";
import { icrc7 } from "./service.js";
import { Traits, type Ledger } from "./traits.js";
import type { NftApproval, NftCollectionMetadata, NftLimits, NftUpdateResult } from "./types.js";
import { updateBatch } from "./update-batch.js";
import {
  toCollectionApprovals,
  toTokenApprovals,
  toTokenRevocations,
  toTransfers,
  toTransfersFrom,
} from "./update-items.js";

/**
 * An ICRC-7 collection, with the approvals of ICRC-37. Every batch takes any number of items and
 * gives one result for each, in order. An update throws only if none of its items took effect.
 *
 * @example
 * ```ts
 * const collection = NftCollection.create({ agent, canisterId, safeRecipients: true });
 * for await (const tokenId of collection.tokens({ owner })) console.log(tokenId);
 * ```
 */
export class NftCollection {
  /** The collection's canister. */
  readonly canisterId: string;
  readonly #ledger: Ledger;

  private constructor(config: ClientConfig & RecipientOptions) {
    const connection = new Connection(config);
    const safeRecipients = wantsSafeRecipients(config);
    this.#ledger = { connection, traits: new Traits(connection), safeRecipients };
    this.canisterId = connection.canisterId;
  }

  /**
   * Makes a client, and sends nothing. Keep it: it remembers the ledger's limits.
   *
   * @example
   * ```ts
   * const collection = NftCollection.create({ agent, canisterId, safeRecipients: true });
   * ```
   */
  static create(config: ClientConfig & RecipientOptions): NftCollection {
    checkParameters(config, keysOf.createNftCollection);
    return new NftCollection(config);
  }

  /**
   * Reads `icrc7_collection_metadata`, and the getter of each field that is not in there. Where
   * that method is missing or fails, the getters give all but `entries`.
   *
   * @example
   * ```ts
   * const { name, symbol, logo } = await collection.getMetadata();
   * ```
   */
  async getMetadata(options: ReadOptions = {}): Promise<NftCollectionMetadata> {
    checkParameters(options, keysOf.getMetadata, this.#ledger.connection);
    return readMetadata(this.#ledger.connection, options);
  }

  /**
   * Reads `icrc7_total_supply`.
   *
   * @example
   * ```ts
   * const count = await collection.getTotalSupply();
   * ```
   */
  async getTotalSupply(options: ReadOptions = {}): Promise<bigint> {
    checkParameters(options, keysOf.getTotalSupply, this.#ledger.connection);
    return this.#ledger.connection.read(icrc7("icrc7_total_supply"), [], options);
  }

  /**
   * Reads the getter of every limit, from `icrc7_max_query_batch_size` to
   * `icrc37_max_revoke_approvals`. The other methods keep to the limits by themselves.
   *
   * @example
   * ```ts
   * const { maxMemoBytes, txWindowNs } = await collection.getLimits();
   * ```
   */
  async getLimits(options: ReadOptions = {}): Promise<NftLimits> {
    checkParameters(options, keysOf.getLimits, this.#ledger.connection);
    return this.#ledger.traits.limits(options);
  }

  /**
   * Reads `icrc7_owner_of`. Undefined stands for a token that does not exist, or whose holder is
   * not an ICRC-1 account.
   *
   * @example
   * ```ts
   * const [first, second] = await collection.getOwners({ tokenIds: [1n, 2n] });
   * ```
   */
  async getOwners(parameters: TokenIdsParameters): Promise<(Account | undefined)[]> {
    checkParameters(parameters, keysOf.getOwners, this.#ledger.connection);
    return readOwners(this.#ledger, parameters);
  }

  /**
   * Reads `icrc7_token_metadata`. Undefined stands for a token that does not exist. Entries that
   * cannot be read are left out, and named under `UNREAD_METADATA_KEY`.
   *
   * @example
   * ```ts
   * const [metadata] = await collection.getTokenMetadata({ tokenIds: [1n] });
   * ```
   */
  async getTokenMetadata(parameters: TokenIdsParameters): Promise<(ValueMap | undefined)[]> {
    checkParameters(parameters, keysOf.getTokenMetadata, this.#ledger.connection);
    return readTokenMetadata(this.#ledger, parameters);
  }

  /**
   * Reads `icrc7_balance_of`: how many tokens each account holds.
   *
   * @example
   * ```ts
   * const [held] = await collection.getBalances({ accounts: [owner] });
   * ```
   */
  async getBalances(parameters: GetBalancesParameters): Promise<bigint[]> {
    checkParameters(parameters, keysOf.getBalances, this.#ledger.connection);
    return readBalances(this.#ledger, parameters);
  }

  /**
   * Reads `icrc37_is_approved`. This is the ledger's own answer: icrc37-mo says true for an expired
   * approval, and ORIGYN's core_nft false for a collection approval. On icrc37-mo it is the only
   * read that shows the reach of another holder's {@link NftCollection.approveCollection}.
   *
   * @example
   * ```ts
   * const [may] = await collection.isApproved({ approvals: [{ tokenId: 1n, spender }] });
   * ```
   */
  async isApproved(parameters: IsApprovedParameters): Promise<boolean[]> {
    checkAccountParameters(parameters, keysOf.isApproved, this.#ledger.connection);
    return readIsApproved(this.#ledger, parameters);
  }

  /**
   * Lists token ids in the ledger's order, by `icrc7_tokens`, or by `icrc7_tokens_of` for one
   * owner. Tokens may be transferred on the way. Throws `LIST_INCOMPLETE` rather than end early.
   *
   * @example
   * ```ts
   * const mine = await collect(collection.tokens({ owner }));
   * ```
   */
  tokens(parameters: TokensParameters = {}): AsyncGenerator<bigint, void, undefined> {
    return listTokens(this.#ledger, parameters);
  }

  /**
   * Lists the approvals of one token, by `icrc37_get_token_approvals`. Throws `LIST_INCOMPLETE`
   * rather than end early.
   *
   * @example
   * ```ts
   * const approvals = await collect(collection.tokenApprovals({ tokenId: 1n }));
   * ```
   */
  tokenApprovals(
    parameters: TokenApprovalsParameters,
  ): AsyncGenerator<NftApproval, void, undefined> {
    return listTokenApprovals(this.#ledger, parameters);
  }

  /**
   * Lists the collection approvals that an account gave, by `icrc37_get_collection_approvals`. On
   * icrc_nft.mo an empty list does not make its tokens safe: see {@link NftCollection.approveCollection}.
   *
   * @example
   * ```ts
   * const approvals = await collect(collection.collectionApprovals({ owner }));
   * ```
   */
  collectionApprovals(
    parameters: CollectionApprovalsParameters,
  ): AsyncGenerator<NftApproval, void, undefined> {
    return listCollectionApprovals(this.#ledger, parameters);
  }

  /**
   * Transfers the caller's tokens, by `icrc7_transfer`. To retry an `unknown` result, send the same
   * item with its `createdAtNs` as `createdAt`. An error on that retry does not prove that the
   * first try failed.
   *
   * @example
   * ```ts
   * const [result] = await collection.transfer({ transfers: [{ tokenId: 1n, to }] });
   * ```
   */
  async transfer(parameters: NftTransferParameters): Promise<NftUpdateResult[]> {
    checkAccountParameters(parameters, keysOf.transfer, this.#ledger.connection);
    return updateBatch(this.#ledger, toTransfers(parameters), parameters);
  }

  /**
   * Transfers tokens that the caller is approved for, by `icrc37_transfer_from`. It is retried like
   * {@link NftCollection.transfer}.
   *
   * @example
   * ```ts
   * const [result] = await collection.transferFrom({ transfers: [{ tokenId: 1n, from, to }] });
   * ```
   */
  async transferFrom(
    parameters: NftTransferParameters<NftTransferFrom>,
  ): Promise<NftUpdateResult[]> {
    checkAccountParameters(parameters, keysOf.transferFrom, this.#ledger.connection);
    return updateBatch(this.#ledger, toTransfersFrom(parameters), parameters);
  }

  /**
   * Lets spenders transfer single tokens, by `icrc37_approve_tokens`.
   *
   * @example
   * ```ts
   * await collection.approveTokens({ approvals: [{ tokenId: 1n, spender, expiresAt }] });
   * ```
   */
  async approveTokens(parameters: NftApproveParameters): Promise<NftUpdateResult[]> {
    checkAccountParameters(parameters, keysOf.approveTokens, this.#ledger.connection);
    return updateBatch(this.#ledger, toTokenApprovals(parameters), parameters);
  }

  /**
   * Lets spenders transfer any token of the caller's account, by `icrc37_approve_collection`.
   *
   * **On icrc_nft.mo 0.5 this lets the spender move every holder's tokens**, and the other holders'
   * lists do not show it. Use {@link NftCollection.approveTokens} there.
   *
   * @example
   * ```ts
   * await collection.approveCollection({ approvals: [{ spender, expiresAt }] });
   * ```
   */
  async approveCollection(
    parameters: NftApproveParameters<CollectionApprovalRequest>,
  ): Promise<NftUpdateResult[]> {
    checkAccountParameters(parameters, keysOf.approveCollection, this.#ledger.connection);
    return updateBatch(this.#ledger, toCollectionApprovals(parameters), parameters);
  }

  /**
   * Ends approvals of single tokens, by `icrc37_revoke_token_approvals`.
   *
   * @example
   * ```ts
   * await collection.revokeTokenApprovals({ revocations: [{ tokenId: 1n, spender: "all" }] });
   * ```
   */
  async revokeTokenApprovals(parameters: NftRevokeParameters): Promise<NftUpdateResult[]> {
    checkAccountParameters(parameters, keysOf.revokeTokenApprovals, this.#ledger.connection);
    return updateBatch(this.#ledger, toTokenRevocations(parameters), parameters);
  }

  /**
   * Ends collection approvals, by `icrc37_revoke_collection_approvals`. A revocation for a subaccount
   * is then checked against the list, and is `unknown` if the approval is still there.
   * On icrc_nft.mo 0.5 it ends the approvals that other holders gave, too.
   *
   * @example
   * ```ts
   * await collection.revokeCollectionApprovals({ revocations: [{ spender }] });
   * ```
   */
  async revokeCollectionApprovals(
    parameters: NftRevokeParameters<CollectionRevocation>,
  ): Promise<NftUpdateResult[]> {
    checkAccountParameters(parameters, keysOf.revokeCollectionApprovals, this.#ledger.connection);
    return revokeCollection(this.#ledger, parameters);
  }
}
