import { misfitOf } from "../core/candid/unknown.js";
import { toNat, toOpt } from "../core/input.js";
import { isCanisterFailure } from "../core/paging.js";
import { checkParameters } from "../core/parameters.js";
import { decodeEither } from "../core/service.js";
import type { Approval, LooseApproval } from "../generated/icrc7.js";
import * as keysOf from "../generated/parameters/icrc7.js";
import { accountKey, fromWireAccount, toWireAccount } from "../ledger/account.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import { listAll, type Listing } from "./paging.js";
import type {
  CollectionApprovalsParameters,
  NftListOptions,
  TokenApprovalsParameters,
  TokensParameters,
} from "./parameters.js";
import { icrc37, icrc7 } from "./service.js";
import type { Ledger } from "./traits.js";
import type { NftApproval } from "./types.js";

export async function* listTokens(
  ledger: Ledger,
  parameters: TokensParameters,
): AsyncGenerator<bigint, void, undefined> {
  checkAccountParameters(parameters, keysOf.tokens, ledger.connection);
  const { connection } = ledger;
  const owner =
    parameters.owner === undefined ? undefined : toWireAccount(parameters.owner, "owner");
  const countTokens = async (): Promise<bigint | undefined> =>
    owner
      ? (await connection.read(icrc7("icrc7_balance_of"), [[owner]], parameters))[0]
      : connection.read(icrc7("icrc7_total_supply"), [], parameters);
  const listing: Listing<bigint> = {
    method: owner ? "icrc7_tokens_of" : "icrc7_tokens",
    keyOf: (tokenId) => tokenId,
    fetch: (after, take) =>
      owner
        ? connection.read(icrc7("icrc7_tokens_of"), [owner, toOpt(after), [take]], parameters)
        : connection.read(icrc7("icrc7_tokens"), [toOpt(after), [take]], parameters),
    async isComplete({ length, take, received }) {
      const count = (await countTokens()) ?? Infinity;
      // `received` also counts tokens that have left since, so it vouches only for a short page.
      return (length < take ? received : length) >= count;
    },
  };
  yield* listAll(ledger, listing, parameters);
}

export async function* listTokenApprovals(
  ledger: Ledger,
  parameters: TokenApprovalsParameters,
): AsyncGenerator<NftApproval, void, undefined> {
  checkParameters(parameters, keysOf.tokenApprovals, ledger.connection);
  const { connection, traits } = ledger;
  const tokenId = toNat(parameters.tokenId, "tokenId");
  const standard = icrc37("icrc37_get_token_approvals");
  const motoko = icrc37("motoko_token_approvals", standard.name);

  // icrc37-mo takes a list of ids, and traps on the standard's single one.
  const fetch: Fetch = async (after, take) => {
    const prev = toOpt(after, (last) => ({ token_id: tokenId, approval_info: asCursor(last) }));
    const ask = async (asList: boolean): Promise<LooseApproval[]> => {
      const reply = await (asList
        ? connection.readBytes(motoko, [[tokenId], prev, [take]], parameters)
        : connection.readBytes(standard, [tokenId, prev, [take]], parameters));
      traits.takesTokenList = asList;
      return motoko
        .decode(reply, connection.canisterId)
        .filter((item) => item.token_id === tokenId)
        .map((item) => item.approval_info);
    };
    const { takesTokenList } = traits;
    return ask(takesTokenList).catch((error: unknown) => {
      if (!isCanisterFailure(error)) throw error;
      return ask(!takesTokenList).catch((second: unknown) => {
        throw isCanisterFailure(second) ? error : second;
      });
    });
  };
  yield* listApprovals(ledger, standard.name, fetch, parameters);
}

export async function* listCollectionApprovals(
  ledger: Ledger,
  parameters: CollectionApprovalsParameters,
): AsyncGenerator<NftApproval, void, undefined> {
  checkAccountParameters(parameters, keysOf.collectionApprovals, ledger.connection);
  const { connection } = ledger;
  const owner = toWireAccount(parameters.owner, "owner");
  const name = "icrc37_get_collection_approvals";
  const plain = icrc37("motoko_collection_approvals", name);
  const wrapped = icrc37("origyn_collection_approvals", name);

  // ORIGYN's core_nft wraps each item in a record, and ignores a cursor that is not wrapped too.
  let isWrapped = false;
  const fetch: Fetch = async (after, take) => {
    const prev = toOpt(after, asCursor);
    const wrappedPrev = toOpt(prev[0], (approval_info) => ({ approval_info }));
    const reply = await (isWrapped
      ? connection.readBytes(wrapped, [owner, wrappedPrev, [take]], parameters)
      : connection.readBytes(plain, [owner, prev, [take]], parameters));
    return decodeEither(connection, reply, plain, wrapped).map((item) => {
      if (!("approval_info" in item)) return item;
      isWrapped = true;
      return { ...item.approval_info, created_at_time: [item.approval_info.created_at_time] };
    });
  };
  yield* listApprovals(ledger, name, fetch, parameters);
}

type Fetch = Listing<LooseApproval>["fetch"];

function asCursor(approval: LooseApproval): Approval {
  return { ...approval, created_at_time: approval.created_at_time[0] ?? 0n };
}

async function* listApprovals(
  ledger: Ledger,
  method: string,
  fetch: Fetch,
  options: NftListOptions,
): AsyncGenerator<NftApproval, void, undefined> {
  const { connection, traits } = ledger;
  const { signal } = options;
  const listing: Listing<LooseApproval> = {
    method,
    fetch,
    keyOf: ({ spender }) => accountKey(fromWireAccount(spender)),
    // No method counts approvals. A page of just the size asked for may have been cut.
    isComplete: async ({ length, take }) =>
      length !== take || length === (await traits.count("maxApprovals", { signal })),
  };
  for await (const approval of listAll(ledger, listing, options)) {
    if (misfitOf(approval.expires_at)) {
      throw connection.unexpectedReply(method, "has an expiry that is not a nat64.");
    }
    const [expiresAtNs] = approval.expires_at;
    // `from_subaccount` is left out: ORIGYN's core_nft puts the spender's subaccount there.
    yield {
      spender: fromWireAccount(approval.spender),
      expiresAtNs,
      isExpired: expiresAtNs !== undefined && expiresAtNs <= (await connection.nowNs({ signal })),
      createdAtNs: approval.created_at_time[0],
      memo: approval.memo[0],
    };
  }
}
