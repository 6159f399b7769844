// Generated from candid/icrc7-simulated.did by `npm run generate`. Do not edit.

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
export type OrigynTransferRefusal = { 'GenericError' : Explained } |
  { 'NonExistingTokenId' : null } |
  { 'CreatedInFuture' : { 'ledger_time' : bigint } } |
  { 'InvalidRecipient' : null } |
  { 'TooOld' : null };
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
  'motoko_approve_tokens' : ActorMethod<[Array<LooseTokenApproval>], Outcomes>,
  'origyn_transfer' : ActorMethod<
    [Array<Transfer>],
    Array<[] | [{ 'Ok' : bigint } | { 'Err' : OrigynTransferRefusal }]>
  >,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Account = IDL.Record({
    'owner' : IDL.Principal,
    'subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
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
  const Transfer = IDL.Record({
    'to' : Account,
    'token_id' : IDL.Nat,
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'from_subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'created_at_time' : IDL.Opt(IDL.Nat64),
  });
  const OrigynTransferRefusal = IDL.Variant({
    'GenericError' : Explained,
    'NonExistingTokenId' : IDL.Null,
    'CreatedInFuture' : IDL.Record({ 'ledger_time' : IDL.Nat }),
    'InvalidRecipient' : IDL.Null,
    'TooOld' : IDL.Null,
  });
  
  return IDL.Service({
    'motoko_approve_tokens' : IDL.Func(
        [IDL.Vec(LooseTokenApproval)],
        [Outcomes],
        [],
      ),
    'origyn_transfer' : IDL.Func(
        [IDL.Vec(Transfer)],
        [
          IDL.Vec(
            IDL.Opt(
              IDL.Variant({ 'Ok' : IDL.Nat, 'Err' : OrigynTransferRefusal })
            )
          ),
        ],
        [],
      ),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
