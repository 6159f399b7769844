// Generated from candid/icrc127.did by `npm run generate`. Do not edit.

import type { ActorMethod } from '@dfinity/agent';
import type { Principal } from '@dfinity/principal';
import type { IDL } from '@dfinity/candid';

export interface Account {
  'owner' : Principal,
  'subaccount' : [] | [Uint8Array],
}
export type ApproveError = {
    'GenericError' : { 'message' : string, 'error_code' : bigint }
  } |
  { 'TemporarilyUnavailable' : null } |
  { 'Duplicate' : { 'duplicate_of' : bigint } } |
  { 'BadFee' : { 'expected_fee' : bigint } } |
  { 'AllowanceChanged' : { 'current_allowance' : bigint } } |
  { 'CreatedInFuture' : { 'ledger_time' : bigint } } |
  { 'TooOld' : null } |
  { 'Expired' : { 'ledger_time' : bigint } } |
  { 'InsufficientFunds' : { 'balance' : bigint } };
export interface ApproveRequest {
  'fee' : [] | [bigint],
  'memo' : [] | [Uint8Array],
  'from_subaccount' : [] | [Uint8Array],
  'created_at_time' : [] | [bigint],
  'amount' : bigint,
  'expected_allowance' : [] | [bigint],
  'expires_at' : [] | [bigint],
  'spender' : Account,
}
export interface Bounty {
  'claims' : Array<Claim>,
  'created' : bigint,
  'creator' : Principal,
  'token_amount' : bigint,
  'bounty_metadata' : Icrc16Map,
  'claimed' : [] | [bigint],
  'token_canister_id' : Principal,
  'challenge_parameters' : Icrc16Value,
  'validation_call_timeout' : bigint,
  'bounty_id' : bigint,
  'validation_canister_id' : Principal,
  'claimed_date' : [] | [bigint],
  'timeout_date' : [] | [bigint],
  /**
   * A plain nat on the wire, which builds of icrc127.mo before August 2025 leave out.
   */
  'payout_fee' : [] | [bigint],
}
export interface Claim {
  'result' : [] | [Run],
  'claim_account' : [] | [Account],
  'time_submitted' : bigint,
  'claim_id' : bigint,
  'caller' : Principal,
  'claim_metadata' : Icrc16Map,
  'submission' : Icrc16Value,
}
export interface CreateRequest {
  'bounty_metadata' : Icrc16Map,
  'challenge_parameters' : Icrc16Value,
  'start_date' : [] | [bigint],
  'bounty_id' : [] | [bigint],
  'validation_canister_id' : Principal,
  'timeout_date' : bigint,
}
export type CreateResult = {
    'Ok' : { 'trx_id' : [] | [bigint], 'bounty_id' : bigint }
  } |
  { 'Error' : { 'InsufficientAllowance' : null } | { 'Generic' : string } };
export type Filter = { 'claimed_by' : Account } |
  { 'validation_canister' : Principal } |
  { 'metadata' : Icrc16Map } |
  { 'claimed' : boolean } |
  { 'created_after' : bigint } |
  { 'created_before' : bigint };
export type Icrc16Map = Array<[string, Icrc16Value]>;
export type Icrc16Value = { 'Int' : bigint } |
  { 'Map' : Icrc16Map } |
  { 'Nat' : bigint } |
  { 'Set' : Array<Icrc16Value> } |
  { 'Nat16' : number } |
  { 'Nat32' : number } |
  { 'Nat64' : bigint } |
  { 'Blob' : Uint8Array } |
  { 'Bool' : boolean } |
  { 'Int8' : number } |
  { 'Ints' : Array<bigint> } |
  { 'Nat8' : number } |
  { 'Nats' : Array<bigint> } |
  { 'Text' : string } |
  { 'Bytes' : Uint8Array } |
  { 'Int16' : number } |
  { 'Int32' : number } |
  { 'Int64' : bigint } |
  { 'Option' : [] | [Icrc16Value] } |
  { 'Floats' : Array<number> } |
  { 'Float' : number } |
  { 'Principal' : Principal } |
  { 'Array' : Array<Icrc16Value> } |
  { 'ValueMap' : Array<[Icrc16Value, Icrc16Value]> } |
  {
    'Class' : Array<
      { 'value' : Icrc16Value, 'name' : string, 'immutable' : boolean }
    >
  };
export interface ListRequest {
  'prev' : [] | [bigint],
  'take' : [] | [bigint],
  'filter' : [] | [Array<Filter>],
}
export type MetadataValue = { 'Int' : bigint } |
  { 'Nat' : bigint } |
  { 'Blob' : Uint8Array } |
  { 'Text' : string };
export interface Run {
  'result' : { 'Invalid' : null } |
    { 'Valid' : null },
  'metadata' : Icrc16Value,
  'trx_id' : [] | [bigint],
}
export interface SubmitRequest {
  'account' : [] | [Account],
  'bounty_id' : bigint,
  'submission' : Icrc16Value,
}
export type SubmitResult = {
    'Ok' : { 'result' : [] | [Run], 'claim_id' : bigint }
  } |
  {
    'Error' : { 'Generic' : string } |
      { 'NoMatch' : null } |
      { 'PayoutFailed' : TransferError }
  };
export type TransferError = {
    'GenericError' : { 'message' : string, 'error_code' : bigint }
  } |
  { 'TemporarilyUnavailable' : null } |
  { 'BadBurn' : { 'min_burn_amount' : bigint } } |
  { 'Duplicate' : { 'duplicate_of' : bigint } } |
  { 'BadFee' : { 'expected_fee' : bigint } } |
  { 'CreatedInFuture' : { 'ledger_time' : bigint } } |
  { 'TooOld' : null } |
  { 'InsufficientFunds' : { 'balance' : bigint } };
export type TransferFromError = {
    'GenericError' : { 'message' : string, 'error_code' : bigint }
  } |
  { 'TemporarilyUnavailable' : null } |
  { 'InsufficientAllowance' : { 'allowance' : bigint } } |
  { 'BadBurn' : { 'min_burn_amount' : bigint } } |
  { 'Duplicate' : { 'duplicate_of' : bigint } } |
  { 'BadFee' : { 'expected_fee' : bigint } } |
  { 'CreatedInFuture' : { 'ledger_time' : bigint } } |
  { 'TooOld' : null } |
  { 'InsufficientFunds' : { 'balance' : bigint } };
export interface TransferFromRequest {
  'to' : Account,
  'fee' : [] | [bigint],
  'spender_subaccount' : [] | [Uint8Array],
  'from' : Account,
  'memo' : [] | [Uint8Array],
  'created_at_time' : [] | [bigint],
  'amount' : bigint,
}
export interface TransferRequest {
  'to' : Account,
  'fee' : [] | [bigint],
  'memo' : [] | [Uint8Array],
  'from_subaccount' : [] | [Uint8Array],
  'created_at_time' : [] | [bigint],
  'amount' : bigint,
}
export interface _SERVICE {
  'icrc127_create_bounty' : ActorMethod<[CreateRequest], CreateResult>,
  'icrc127_get_bounty' : ActorMethod<[bigint], [] | [Bounty]>,
  'icrc127_metadata' : ActorMethod<[], Icrc16Map>,
  'icrc127_submit_bounty' : ActorMethod<[SubmitRequest], SubmitResult>,
  /**
   * The two deployed signatures of icrc127_list_bounties.
   */
  'list_positional' : ActorMethod<
    [[] | [Array<Filter>], [] | [bigint], [] | [bigint]],
    Array<Bounty>
  >,
  'list_record' : ActorMethod<[ListRequest], Array<Bounty>>,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Icrc16Map = IDL.Rec();
  const Icrc16Value = IDL.Rec();
  Icrc16Value.fill(
    IDL.Variant({
      'Int' : IDL.Int,
      'Map' : Icrc16Map,
      'Nat' : IDL.Nat,
      'Set' : IDL.Vec(Icrc16Value),
      'Nat16' : IDL.Nat16,
      'Nat32' : IDL.Nat32,
      'Nat64' : IDL.Nat64,
      'Blob' : IDL.Vec(IDL.Nat8),
      'Bool' : IDL.Bool,
      'Int8' : IDL.Int8,
      'Ints' : IDL.Vec(IDL.Int),
      'Nat8' : IDL.Nat8,
      'Nats' : IDL.Vec(IDL.Nat),
      'Text' : IDL.Text,
      'Bytes' : IDL.Vec(IDL.Nat8),
      'Int16' : IDL.Int16,
      'Int32' : IDL.Int32,
      'Int64' : IDL.Int64,
      'Option' : IDL.Opt(Icrc16Value),
      'Floats' : IDL.Vec(IDL.Float64),
      'Float' : IDL.Float64,
      'Principal' : IDL.Principal,
      'Array' : IDL.Vec(Icrc16Value),
      'ValueMap' : IDL.Vec(IDL.Tuple(Icrc16Value, Icrc16Value)),
      'Class' : IDL.Vec(
        IDL.Record({
          'value' : Icrc16Value,
          'name' : IDL.Text,
          'immutable' : IDL.Bool,
        })
      ),
    })
  );
  Icrc16Map.fill(IDL.Vec(IDL.Tuple(IDL.Text, Icrc16Value)));
  const CreateRequest = IDL.Record({
    'bounty_metadata' : Icrc16Map,
    'challenge_parameters' : Icrc16Value,
    'start_date' : IDL.Opt(IDL.Nat),
    'bounty_id' : IDL.Opt(IDL.Nat),
    'validation_canister_id' : IDL.Principal,
    'timeout_date' : IDL.Nat,
  });
  const CreateResult = IDL.Variant({
    'Ok' : IDL.Record({ 'trx_id' : IDL.Opt(IDL.Nat), 'bounty_id' : IDL.Nat }),
    'Error' : IDL.Variant({
      'InsufficientAllowance' : IDL.Null,
      'Generic' : IDL.Text,
    }),
  });
  const Run = IDL.Record({
    'result' : IDL.Variant({ 'Invalid' : IDL.Null, 'Valid' : IDL.Null }),
    'metadata' : Icrc16Value,
    'trx_id' : IDL.Opt(IDL.Nat),
  });
  const Account = IDL.Record({
    'owner' : IDL.Principal,
    'subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
  });
  const Claim = IDL.Record({
    'result' : IDL.Opt(Run),
    'claim_account' : IDL.Opt(Account),
    'time_submitted' : IDL.Nat,
    'claim_id' : IDL.Nat,
    'caller' : IDL.Principal,
    'claim_metadata' : Icrc16Map,
    'submission' : Icrc16Value,
  });
  const Bounty = IDL.Record({
    'claims' : IDL.Vec(Claim),
    'created' : IDL.Nat,
    'creator' : IDL.Principal,
    'token_amount' : IDL.Nat,
    'bounty_metadata' : Icrc16Map,
    'claimed' : IDL.Opt(IDL.Nat),
    'token_canister_id' : IDL.Principal,
    'challenge_parameters' : Icrc16Value,
    'validation_call_timeout' : IDL.Nat,
    'bounty_id' : IDL.Nat,
    'validation_canister_id' : IDL.Principal,
    'claimed_date' : IDL.Opt(IDL.Nat),
    'timeout_date' : IDL.Opt(IDL.Nat),
    'payout_fee' : IDL.Opt(IDL.Nat),
  });
  const SubmitRequest = IDL.Record({
    'account' : IDL.Opt(Account),
    'bounty_id' : IDL.Nat,
    'submission' : Icrc16Value,
  });
  const TransferError = IDL.Variant({
    'GenericError' : IDL.Record({
      'message' : IDL.Text,
      'error_code' : IDL.Nat,
    }),
    'TemporarilyUnavailable' : IDL.Null,
    'BadBurn' : IDL.Record({ 'min_burn_amount' : IDL.Nat }),
    'Duplicate' : IDL.Record({ 'duplicate_of' : IDL.Nat }),
    'BadFee' : IDL.Record({ 'expected_fee' : IDL.Nat }),
    'CreatedInFuture' : IDL.Record({ 'ledger_time' : IDL.Nat64 }),
    'TooOld' : IDL.Null,
    'InsufficientFunds' : IDL.Record({ 'balance' : IDL.Nat }),
  });
  const SubmitResult = IDL.Variant({
    'Ok' : IDL.Record({ 'result' : IDL.Opt(Run), 'claim_id' : IDL.Nat }),
    'Error' : IDL.Variant({
      'Generic' : IDL.Text,
      'NoMatch' : IDL.Null,
      'PayoutFailed' : TransferError,
    }),
  });
  const Filter = IDL.Variant({
    'claimed_by' : Account,
    'validation_canister' : IDL.Principal,
    'metadata' : Icrc16Map,
    'claimed' : IDL.Bool,
    'created_after' : IDL.Nat,
    'created_before' : IDL.Nat,
  });
  const ListRequest = IDL.Record({
    'prev' : IDL.Opt(IDL.Nat),
    'take' : IDL.Opt(IDL.Nat),
    'filter' : IDL.Opt(IDL.Vec(Filter)),
  });
  
  return IDL.Service({
    'icrc127_create_bounty' : IDL.Func([CreateRequest], [CreateResult], []),
    'icrc127_get_bounty' : IDL.Func([IDL.Nat], [IDL.Opt(Bounty)], ['query']),
    'icrc127_metadata' : IDL.Func([], [Icrc16Map], ['query']),
    'icrc127_submit_bounty' : IDL.Func([SubmitRequest], [SubmitResult], []),
    'list_positional' : IDL.Func(
        [IDL.Opt(IDL.Vec(Filter)), IDL.Opt(IDL.Nat), IDL.Opt(IDL.Nat)],
        [IDL.Vec(Bounty)],
        ['query'],
      ),
    'list_record' : IDL.Func([ListRequest], [IDL.Vec(Bounty)], ['query']),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
