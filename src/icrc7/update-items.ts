import { invalidArgument } from "../core/errors/kit-error.js";
import { checkEach, checkObject, toNat, toOpt, type BytesInput } from "../core/input.js";
import type { Method } from "../core/service.js";
import { toTimestampNs } from "../core/time.js";
import type * as wire from "../generated/icrc7.js";
import { toSubaccount, toWireAccount } from "../ledger/account.js";
import { toMemo } from "../ledger/memo.js";
import type {
  CollectionApprovalRequest,
  CollectionRevocation,
  NftItemOptions,
  NftTransfer,
  NftTransferFrom,
  TokenApprovalRequest,
  TokenRevocation,
} from "./parameters.js";
import { icrc37, icrc7 } from "./service.js";

/** The fields that are filled in when an item is sent. */
export interface Stamp {
  memo: [] | [Uint8Array];
  created_at_time: [] | [bigint];
}

/** A checked item of an update. */
export interface Item<Wire> {
  argument: string;
  memo: Uint8Array | undefined;
  memoName: string;
  /** As the caller gave it. */
  createdAtNs: bigint | undefined;
  toWire: (stamp: Stamp) => Wire;
}

/** The fields of an item that say what it is about. Which it has depends on the method. */
export function subjectOf(item: Item<unknown>): Partial<wire.Transfer & wire.TokenApproval> {
  return item.toWire({ memo: [], created_at_time: [] }) as object;
}

/** A checked update. */
export interface Update<Wire> {
  kind: "transfers" | "approvals" | "revocations";
  method: Method<[Wire[]], unknown>;
  items: Item<Wire>[];
}

type Check<Input, Wire> = (input: Input, argument: string) => (stamp: Stamp) => Wire;

export function toWireSubaccount(
  value: BytesInput | undefined,
  argument: string,
): [] | [Uint8Array] {
  return toOpt(toSubaccount(value, argument));
}

function updateOf<Kind extends Update<unknown>["kind"], Input extends NftItemOptions, Wire>(
  kind: Kind,
  parameters: Record<Kind, readonly Input[]>,
  method: Method<[Wire[]], unknown>,
  check: Check<Input, Wire>,
): Update<Wire> {
  const items = checkEach(parameters[kind], kind, (input, argument) => {
    checkObject(input, argument);
    return {
      argument,
      memo: toMemo(input, `${argument}.`)[0],
      memoName: input.memo == null ? "memoText" : "memo",
      createdAtNs: toOpt(input.createdAt, (at) => toTimestampNs(at, `${argument}.createdAt`))[0],
      toWire: check(input, argument),
    };
  });
  return { kind, method, items };
}

export function toTransfers(parameters: {
  transfers: readonly NftTransfer[];
}): Update<wire.Transfer> {
  return updateOf("transfers", parameters, icrc7("icrc7_transfer"), (input, argument) => {
    const fields = {
      token_id: toNat(input.tokenId, `${argument}.tokenId`),
      to: toWireAccount(input.to, `${argument}.to`),
      from_subaccount: toWireSubaccount(input.fromSubaccount, `${argument}.fromSubaccount`),
    };
    return (stamp) => ({ ...fields, ...stamp });
  });
}

export function toTransfersFrom(parameters: {
  transfers: readonly NftTransferFrom[];
}): Update<wire.TransferFrom> {
  return updateOf("transfers", parameters, icrc37("icrc37_transfer_from"), (input, argument) => {
    const fields = {
      token_id: toNat(input.tokenId, `${argument}.tokenId`),
      from: toWireAccount(input.from, `${argument}.from`),
      to: toWireAccount(input.to, `${argument}.to`),
      spender_subaccount: toWireSubaccount(
        input.spenderSubaccount,
        `${argument}.spenderSubaccount`,
      ),
    };
    return (stamp) => ({ ...fields, ...stamp });
  });
}

export function toTokenApprovals(parameters: {
  approvals: readonly TokenApprovalRequest[];
}): Update<wire.TokenApproval> {
  const method = icrc37("icrc37_approve_tokens");
  return updateOf("approvals", parameters, method, withTokenId(checkApproval));
}

export function toCollectionApprovals(parameters: {
  approvals: readonly CollectionApprovalRequest[];
}): Update<wire.CollectionApproval> {
  const method = icrc37("icrc37_approve_collection");
  return updateOf("approvals", parameters, method, withoutTokenId(checkApproval));
}

export function toTokenRevocations(parameters: {
  revocations: readonly TokenRevocation[];
}): Update<wire.TokenRevocation> {
  const method = icrc37("icrc37_revoke_token_approvals");
  return updateOf("revocations", parameters, method, withTokenId(checkRevocation));
}

export function toCollectionRevocations(parameters: {
  revocations: readonly CollectionRevocation[];
}): Update<wire.CollectionRevocation> {
  const method = icrc37("icrc37_revoke_collection_approvals");
  return updateOf("revocations", parameters, method, withoutTokenId(checkRevocation));
}

function withTokenId<Input, Wire>(
  check: Check<Input, Wire>,
): Check<Input & Pick<NftTransfer, "tokenId">, Wire & { token_id: bigint }> {
  return (input, argument) => {
    const token_id = toNat(input.tokenId, `${argument}.tokenId`);
    const toWire = check(input, argument);
    return (stamp) => ({ ...toWire(stamp), token_id });
  };
}

/** Ignoring a token id would approve every token where the caller meant one. */
function withoutTokenId<Input extends object, Wire>(check: Check<Input, Wire>): Check<Input, Wire> {
  return (input, argument) => {
    for (const [key, value] of Object.entries(input)) {
      if (value === undefined || !/^token[_-]?ids?$/i.test(key)) continue;
      const problem =
        "is given, but this method covers the whole collection. Use the token method.";
      throw invalidArgument(`${argument}.${key}`, problem);
    }
    return check(input, argument);
  };
}

function checkApproval(
  input: CollectionApprovalRequest,
  argument: string,
): (stamp: Stamp) => wire.CollectionApproval {
  const fields = {
    spender: toWireAccount(input.spender, `${argument}.spender`),
    from_subaccount: toWireSubaccount(input.fromSubaccount, `${argument}.fromSubaccount`),
    expires_at: toOpt(input.expiresAt, (at) => toTimestampNs(at, `${argument}.expiresAt`)),
  };
  // Approvals are always sent with a time.
  return ({ memo, created_at_time }) => ({
    approval_info: { ...fields, memo, created_at_time: created_at_time[0] as bigint },
  });
}

function checkRevocation(
  { spender, fromSubaccount }: CollectionRevocation,
  argument: string,
): (stamp: Stamp) => wire.CollectionRevocation {
  if (spender === undefined || spender === null) {
    throw invalidArgument(`${argument}.spender`, 'is missing. Give an account, or "all".');
  }
  const fields = {
    spender: toOpt(spender === "all" ? undefined : toWireAccount(spender, `${argument}.spender`)),
    from_subaccount: toWireSubaccount(fromSubaccount, `${argument}.fromSubaccount`),
  };
  return (stamp) => ({ ...fields, ...stamp });
}
