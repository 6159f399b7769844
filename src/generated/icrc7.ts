// Generated from candid/icrc7.did by `npm run generate`. Do not edit.

import type { ActorMethod } from '@dfinity/agent';
import type { Principal } from '@dfinity/principal';
import type { IDL } from '@dfinity/candid';

export interface Account {
  'owner' : Principal,
  'subaccount' : [] | [Uint8Array],
}
export interface Approval {
  'memo' : [] | [Uint8Array],
  'from_subaccount' : [] | [Uint8Array],
  'created_at_time' : bigint,
  'expires_at' : [] | [bigint],
  'spender' : Account,
}
export interface ApprovalQuestion {
  'token_id' : bigint,
  'from_subaccount' : [] | [Uint8Array],
  'spender' : Account,
}
export interface ArchiveSpan {
  'end' : bigint,
  'canister_id' : Principal,
  'start' : bigint,
}
export interface CollectionApproval { 'approval_info' : Approval }
export interface CollectionRevocation {
  'memo' : [] | [Uint8Array],
  'from_subaccount' : [] | [Uint8Array],
  'created_at_time' : [] | [bigint],
  'spender' : [] | [Account],
}
export interface Explained { 'message' : string, 'error_code' : bigint }
/**
 * icrc37-mo makes the time optional. This type reads the standard's form as well.
 */
export interface LooseApproval {
  'memo' : [] | [Uint8Array],
  'from_subaccount' : [] | [Uint8Array],
  'created_at_time' : [] | [bigint],
  'expires_at' : [] | [bigint],
  'spender' : Account,
}
export interface LooseTokenApproval {
  'token_id' : bigint,
  'approval_info' : LooseApproval,
}
export type Metadata = Array<[string, Value]>;
export type Outcome = { 'Ok' : bigint } |
  { 'Err' : Refusal };
export type Outcomes = Array<[] | [Outcome]>;
export interface Page {
  'log_length' : bigint,
  'blocks' : Array<{ 'id' : bigint, 'block' : Value }>,
  'archived_blocks' : Array<
    { 'args' : Array<Range>, 'callback' : [Principal, string] }
  >,
}
export interface Range { 'start' : bigint, 'length' : bigint }
/**
 * The errors of all six updates in one type, since ledgers add one method's cases to another.
 */
export type Refusal = { 'GenericError' : Explained } |
  { 'Duplicate' : { 'duplicate_of' : bigint } } |
  { 'InvalidSpender' : null } |
  { 'NonExistingTokenId' : null } |
  { 'Unauthorized' : null } |
  { 'CreatedInFuture' : { 'ledger_time' : bigint } } |
  { 'ApprovalDoesNotExist' : null } |
  { 'InvalidRecipient' : null } |
  { 'GenericBatchError' : Explained } |
  { 'TooOld' : null };
export interface TokenApproval {
  'token_id' : bigint,
  'approval_info' : Approval,
}
export interface TokenRevocation {
  'token_id' : bigint,
  'memo' : [] | [Uint8Array],
  'from_subaccount' : [] | [Uint8Array],
  'created_at_time' : [] | [bigint],
  'spender' : [] | [Account],
}
export interface Transfer {
  'to' : Account,
  'token_id' : bigint,
  'memo' : [] | [Uint8Array],
  'from_subaccount' : [] | [Uint8Array],
  'created_at_time' : [] | [bigint],
}
export interface TransferFrom {
  'to' : Account,
  'spender_subaccount' : [] | [Uint8Array],
  'token_id' : bigint,
  'from' : Account,
  'memo' : [] | [Uint8Array],
  'created_at_time' : [] | [bigint],
}
export type Value = { 'Int' : bigint } |
  { 'Map' : Array<[string, Value]> } |
  { 'Nat' : bigint } |
  { 'Blob' : Uint8Array } |
  { 'Text' : string } |
  { 'Array' : Array<Value> };
export interface _SERVICE {
  /**
   * The 2023 draft takes one account.
   */
  'draft_balance_of' : ActorMethod<[Account], bigint>,
  'icrc37_approve_collection' : ActorMethod<
    [Array<CollectionApproval>],
    Outcomes
  >,
  'icrc37_approve_tokens' : ActorMethod<[Array<TokenApproval>], Outcomes>,
  'icrc37_get_collection_approvals' : ActorMethod<
    [Account, [] | [Approval], [] | [bigint]],
    Array<Approval>
  >,
  'icrc37_get_token_approvals' : ActorMethod<
    [bigint, [] | [TokenApproval], [] | [bigint]],
    Array<TokenApproval>
  >,
  'icrc37_is_approved' : ActorMethod<[Array<ApprovalQuestion>], Array<boolean>>,
  'icrc37_revoke_collection_approvals' : ActorMethod<
    [Array<CollectionRevocation>],
    Outcomes
  >,
  'icrc37_revoke_token_approvals' : ActorMethod<
    [Array<TokenRevocation>],
    Outcomes
  >,
  'icrc37_transfer_from' : ActorMethod<[Array<TransferFrom>], Outcomes>,
  'icrc7_atomic_batch_transfers' : ActorMethod<[], [] | [boolean]>,
  'icrc7_balance_of' : ActorMethod<[Array<Account>], Array<bigint>>,
  'icrc7_collection_metadata' : ActorMethod<[], Metadata>,
  'icrc7_description' : ActorMethod<[], [] | [string]>,
  'icrc7_logo' : ActorMethod<[], [] | [string]>,
  'icrc7_name' : ActorMethod<[], string>,
  'icrc7_owner_of' : ActorMethod<[Array<bigint>], Array<[] | [Account]>>,
  'icrc7_supply_cap' : ActorMethod<[], [] | [bigint]>,
  'icrc7_symbol' : ActorMethod<[], string>,
  'icrc7_token_metadata' : ActorMethod<[Array<bigint>], Array<[] | [Metadata]>>,
  'icrc7_tokens' : ActorMethod<[[] | [bigint], [] | [bigint]], Array<bigint>>,
  'icrc7_tokens_of' : ActorMethod<
    [Account, [] | [bigint], [] | [bigint]],
    Array<bigint>
  >,
  'icrc7_total_supply' : ActorMethod<[], bigint>,
  'icrc7_transfer' : ActorMethod<[Array<Transfer>], Outcomes>,
  /**
   * Every getter of a numeric limit, in both standards.
   */
  'limit' : ActorMethod<[], [] | [bigint]>,
  'motoko_collection_approvals' : ActorMethod<
    [Account, [] | [Approval], [] | [bigint]],
    Array<LooseApproval>
  >,
  'motoko_token_approvals' : ActorMethod<
    [Array<bigint>, [] | [TokenApproval], [] | [bigint]],
    Array<LooseTokenApproval>
  >,
  'origyn_collection_approvals' : ActorMethod<
    [Account, [] | [CollectionApproval], [] | [bigint]],
    Array<CollectionApproval>
  >,
  /**
   * The reply of each ICRC-37 update on ORIGYN's core_nft.
   */
  'origyn_update' : ActorMethod<[], { 'Ok' : Outcomes } | { 'Err' : Refusal }>,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Value = IDL.Rec();
  const Account = IDL.Record({
    'owner' : IDL.Principal,
    'subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
  });
  const Approval = IDL.Record({
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'from_subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'created_at_time' : IDL.Nat64,
    'expires_at' : IDL.Opt(IDL.Nat64),
    'spender' : Account,
  });
  const CollectionApproval = IDL.Record({ 'approval_info' : Approval });
  const Explained = IDL.Record({
    'message' : IDL.Text,
    'error_code' : IDL.Nat,
  });
  const Refusal = IDL.Variant({
    'GenericError' : Explained,
    'Duplicate' : IDL.Record({ 'duplicate_of' : IDL.Nat }),
    'InvalidSpender' : IDL.Null,
    'NonExistingTokenId' : IDL.Null,
    'Unauthorized' : IDL.Null,
    'CreatedInFuture' : IDL.Record({ 'ledger_time' : IDL.Nat64 }),
    'ApprovalDoesNotExist' : IDL.Null,
    'InvalidRecipient' : IDL.Null,
    'GenericBatchError' : Explained,
    'TooOld' : IDL.Null,
  });
  const Outcome = IDL.Variant({ 'Ok' : IDL.Nat, 'Err' : Refusal });
  const Outcomes = IDL.Vec(IDL.Opt(Outcome));
  const TokenApproval = IDL.Record({
    'token_id' : IDL.Nat,
    'approval_info' : Approval,
  });
  const ApprovalQuestion = IDL.Record({
    'token_id' : IDL.Nat,
    'from_subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'spender' : Account,
  });
  const CollectionRevocation = IDL.Record({
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'from_subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'created_at_time' : IDL.Opt(IDL.Nat64),
    'spender' : IDL.Opt(Account),
  });
  const TokenRevocation = IDL.Record({
    'token_id' : IDL.Nat,
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'from_subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'created_at_time' : IDL.Opt(IDL.Nat64),
    'spender' : IDL.Opt(Account),
  });
  const TransferFrom = IDL.Record({
    'to' : Account,
    'spender_subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'token_id' : IDL.Nat,
    'from' : Account,
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'created_at_time' : IDL.Opt(IDL.Nat64),
  });
  Value.fill(
    IDL.Variant({
      'Int' : IDL.Int,
      'Map' : IDL.Vec(IDL.Tuple(IDL.Text, Value)),
      'Nat' : IDL.Nat,
      'Blob' : IDL.Vec(IDL.Nat8),
      'Text' : IDL.Text,
      'Array' : IDL.Vec(Value),
    })
  );
  const Metadata = IDL.Vec(IDL.Tuple(IDL.Text, Value));
  const Transfer = IDL.Record({
    'to' : Account,
    'token_id' : IDL.Nat,
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'from_subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'created_at_time' : IDL.Opt(IDL.Nat64),
  });
  const LooseApproval = IDL.Record({
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'from_subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'created_at_time' : IDL.Opt(IDL.Nat64),
    'expires_at' : IDL.Opt(IDL.Nat64),
    'spender' : Account,
  });
  const LooseTokenApproval = IDL.Record({
    'token_id' : IDL.Nat,
    'approval_info' : LooseApproval,
  });
  
  return IDL.Service({
    'draft_balance_of' : IDL.Func([Account], [IDL.Nat], ['query']),
    'icrc37_approve_collection' : IDL.Func(
        [IDL.Vec(CollectionApproval)],
        [Outcomes],
        [],
      ),
    'icrc37_approve_tokens' : IDL.Func(
        [IDL.Vec(TokenApproval)],
        [Outcomes],
        [],
      ),
    'icrc37_get_collection_approvals' : IDL.Func(
        [Account, IDL.Opt(Approval), IDL.Opt(IDL.Nat)],
        [IDL.Vec(Approval)],
        ['query'],
      ),
    'icrc37_get_token_approvals' : IDL.Func(
        [IDL.Nat, IDL.Opt(TokenApproval), IDL.Opt(IDL.Nat)],
        [IDL.Vec(TokenApproval)],
        ['query'],
      ),
    'icrc37_is_approved' : IDL.Func(
        [IDL.Vec(ApprovalQuestion)],
        [IDL.Vec(IDL.Bool)],
        ['query'],
      ),
    'icrc37_revoke_collection_approvals' : IDL.Func(
        [IDL.Vec(CollectionRevocation)],
        [Outcomes],
        [],
      ),
    'icrc37_revoke_token_approvals' : IDL.Func(
        [IDL.Vec(TokenRevocation)],
        [Outcomes],
        [],
      ),
    'icrc37_transfer_from' : IDL.Func([IDL.Vec(TransferFrom)], [Outcomes], []),
    'icrc7_atomic_batch_transfers' : IDL.Func(
        [],
        [IDL.Opt(IDL.Bool)],
        ['query'],
      ),
    'icrc7_balance_of' : IDL.Func(
        [IDL.Vec(Account)],
        [IDL.Vec(IDL.Nat)],
        ['query'],
      ),
    'icrc7_collection_metadata' : IDL.Func([], [Metadata], ['query']),
    'icrc7_description' : IDL.Func([], [IDL.Opt(IDL.Text)], ['query']),
    'icrc7_logo' : IDL.Func([], [IDL.Opt(IDL.Text)], ['query']),
    'icrc7_name' : IDL.Func([], [IDL.Text], ['query']),
    'icrc7_owner_of' : IDL.Func(
        [IDL.Vec(IDL.Nat)],
        [IDL.Vec(IDL.Opt(Account))],
        ['query'],
      ),
    'icrc7_supply_cap' : IDL.Func([], [IDL.Opt(IDL.Nat)], ['query']),
    'icrc7_symbol' : IDL.Func([], [IDL.Text], ['query']),
    'icrc7_token_metadata' : IDL.Func(
        [IDL.Vec(IDL.Nat)],
        [IDL.Vec(IDL.Opt(Metadata))],
        ['query'],
      ),
    'icrc7_tokens' : IDL.Func(
        [IDL.Opt(IDL.Nat), IDL.Opt(IDL.Nat)],
        [IDL.Vec(IDL.Nat)],
        ['query'],
      ),
    'icrc7_tokens_of' : IDL.Func(
        [Account, IDL.Opt(IDL.Nat), IDL.Opt(IDL.Nat)],
        [IDL.Vec(IDL.Nat)],
        ['query'],
      ),
    'icrc7_total_supply' : IDL.Func([], [IDL.Nat], ['query']),
    'icrc7_transfer' : IDL.Func([IDL.Vec(Transfer)], [Outcomes], []),
    'limit' : IDL.Func([], [IDL.Opt(IDL.Nat)], ['query']),
    'motoko_collection_approvals' : IDL.Func(
        [Account, IDL.Opt(Approval), IDL.Opt(IDL.Nat)],
        [IDL.Vec(LooseApproval)],
        ['query'],
      ),
    'motoko_token_approvals' : IDL.Func(
        [IDL.Vec(IDL.Nat), IDL.Opt(TokenApproval), IDL.Opt(IDL.Nat)],
        [IDL.Vec(LooseTokenApproval)],
        ['query'],
      ),
    'origyn_collection_approvals' : IDL.Func(
        [Account, IDL.Opt(CollectionApproval), IDL.Opt(IDL.Nat)],
        [IDL.Vec(CollectionApproval)],
        ['query'],
      ),
    'origyn_update' : IDL.Func(
        [],
        [IDL.Variant({ 'Ok' : Outcomes, 'Err' : Refusal })],
        [],
      ),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
