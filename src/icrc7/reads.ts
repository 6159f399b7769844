import { salvaging } from "../core/candid/salvage.js";
import { misfitOf } from "../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import { checkEach, checkObject, toNat } from "../core/input.js";
import { ifServed, type Method } from "../core/service.js";
import type { ApprovalQuestion } from "../generated/icrc7.js";
import { asNat, asText, fieldOf, type Value, type ValueMap } from "../icrc3/value.js";
import {
  accountKey,
  fromWireAccount,
  toWireAccount,
  type Account,
  type WireAccount,
} from "../ledger/account.js";
import { toMetadata, UNREAD } from "./metadata.js";
import type {
  GetBalancesParameters,
  IsApprovedParameters,
  TokenIdsParameters,
} from "./parameters.js";
import { readBatch } from "./read-batch.js";
import { icrc37, icrc7 } from "./service.js";
import { isUnreadable, type Ledger } from "./traits.js";
import type { NftCollectionMetadata } from "./types.js";
import { toWireSubaccount } from "./update-items.js";

export async function readMetadata(
  connection: Connection,
  options: ReadOptions,
): Promise<NftCollectionMetadata> {
  const method = salvaging(icrc7("icrc7_collection_metadata"), 1);
  // ORIGYN's Motoko NFT traps until it has metadata, and the 2023 draft answers with a record.
  const entries = await ifServed(connection.read(method, [], options)).then(
    (listed) => toMetadata(listed ?? []),
    (error: unknown) => {
      if (isUnreadable(error)) return structuredClone(UNREAD);
      throw error;
    },
  );
  const entry = (key: string): Value | undefined => fieldOf({ Map: entries }, `icrc7:${key}`);
  const ask = <Reply>(getter: Method<[], Reply>): Promise<Reply> =>
    connection.read(getter, [], options);
  const askOptional = async <Reply>(getter: Method<[], [] | [Reply]>): Promise<Reply | undefined> =>
    (await ifServed(ask(getter)))?.[0];
  // The 2023 draft calls it an image.
  const askLogo = async (): Promise<string | undefined> =>
    ((await ifServed(ask(icrc7("icrc7_logo")))) ??
      (await ifServed(ask(icrc7("icrc7_logo", "icrc7_image")))))?.[0];
  // A key may be absent although its getter has an answer.
  const [name, symbol, description, logo, totalSupply, supplyCap] = await Promise.all([
    asText(entry("name")) ?? ask(icrc7("icrc7_name")),
    asText(entry("symbol")) ?? ask(icrc7("icrc7_symbol")),
    asText(entry("description")) ?? askOptional(icrc7("icrc7_description")),
    asText(entry("logo")) ?? askLogo(),
    asNat(entry("total_supply")) ?? ask(icrc7("icrc7_total_supply")),
    asNat(entry("supply_cap")) ?? askOptional(icrc7("icrc7_supply_cap")),
  ]);
  return { name, symbol, description, logo, totalSupply, supplyCap, entries };
}

export async function readOwners(
  ledger: Ledger,
  parameters: TokenIdsParameters,
): Promise<(Account | undefined)[]> {
  const tokenIds = checkEach(parameters.tokenIds, "tokenIds", toNat);
  const method = icrc7("icrc7_owner_of");
  const owners = await readBatch(ledger, method, tokenIds, (tokenId) => tokenId, parameters);
  return owners.map((owner, position) => {
    if (!misfitOf(owner)) return owner[0] && fromWireAccount(owner[0]);
    const problem = `has an answer of another type for token ${tokenIds[position]}.`;
    throw ledger.connection.unexpectedReply(method.name, problem);
  });
}

export async function readTokenMetadata(
  ledger: Ledger,
  parameters: TokenIdsParameters,
): Promise<(ValueMap | undefined)[]> {
  const tokenIds = checkEach(parameters.tokenIds, "tokenIds", toNat);
  const method = { ...icrc7("icrc7_token_metadata"), oversized: [UNREAD] as [ValueMap] };
  const tokens = await readBatch(ledger, method, tokenIds, (tokenId) => tokenId, parameters);
  return tokens.map((token) => {
    const entries = misfitOf(token) ? UNREAD : token[0];
    return entries && toMetadata(entries);
  });
}

export async function readBalances(
  ledger: Ledger,
  parameters: GetBalancesParameters,
): Promise<bigint[]> {
  const accounts = checkEach(parameters.accounts, "accounts", toWireAccount);
  return readBatch(ledger, icrc7("icrc7_balance_of"), accounts, keyOfAccount, parameters);
}

export async function readIsApproved(
  ledger: Ledger,
  parameters: IsApprovedParameters,
): Promise<boolean[]> {
  const questions = checkEach(parameters.approvals, "approvals", (input, argument) => {
    checkObject(input, argument);
    return {
      token_id: toNat(input.tokenId, `${argument}.tokenId`),
      spender: toWireAccount(input.spender, `${argument}.spender`),
      from_subaccount: toWireSubaccount(input.fromSubaccount, `${argument}.fromSubaccount`),
    };
  });
  const keyOf = ({ token_id, spender, from_subaccount }: ApprovalQuestion): string =>
    `${token_id} ${keyOfAccount(spender)} ${from_subaccount.join()}`;
  return readBatch(ledger, icrc37("icrc37_is_approved"), questions, keyOf, parameters);
}

function keyOfAccount(account: WireAccount): string {
  return accountKey(fromWireAccount(account));
}
