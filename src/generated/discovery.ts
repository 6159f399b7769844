// Generated from candid/discovery.did by `npm run generate`. Do not edit.

import type { ActorMethod } from '@dfinity/agent';
import type { Principal } from '@dfinity/principal';
import type { IDL } from '@dfinity/candid';

export interface Account { 'owner' : Principal }
export interface _SERVICE {
  'icrc120_get_events' : ActorMethod<[{ 'take' : [] | [bigint] }], undefined>,
  'icrc127_get_bounty' : ActorMethod<[bigint], undefined>,
  'icrc137_get_veto_hash' : ActorMethod<[bigint], undefined>,
  'icrc1_decimals' : ActorMethod<[], undefined>,
  'icrc2_allowance' : ActorMethod<
    [{ 'account' : Account, 'spender' : Account }],
    undefined
  >,
  'icrc37_is_approved' : ActorMethod<
    [Array<{ 'token_id' : bigint, 'spender' : Account }>],
    undefined
  >,
  'icrc3_get_blocks' : ActorMethod<
    [Array<{ 'start' : bigint, 'length' : bigint }>],
    undefined
  >,
  'icrc7_symbol' : ActorMethod<[], undefined>,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Account = IDL.Record({ 'owner' : IDL.Principal });
  
  return IDL.Service({
    'icrc120_get_events' : IDL.Func(
        [IDL.Record({ 'take' : IDL.Opt(IDL.Nat) })],
        [],
        ['query'],
      ),
    'icrc127_get_bounty' : IDL.Func([IDL.Nat], [], ['query']),
    'icrc137_get_veto_hash' : IDL.Func([IDL.Nat], [], ['query']),
    'icrc1_decimals' : IDL.Func([], [], ['query']),
    'icrc2_allowance' : IDL.Func(
        [IDL.Record({ 'account' : Account, 'spender' : Account })],
        [],
        ['query'],
      ),
    'icrc37_is_approved' : IDL.Func(
        [IDL.Vec(IDL.Record({ 'token_id' : IDL.Nat, 'spender' : Account }))],
        [],
        ['query'],
      ),
    'icrc3_get_blocks' : IDL.Func(
        [IDL.Vec(IDL.Record({ 'start' : IDL.Nat, 'length' : IDL.Nat }))],
        [],
        ['query'],
      ),
    'icrc7_symbol' : IDL.Func([], [], ['query']),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
