// Generated from candid/icrc137.did by `npm run generate`. Do not edit.

import type { ActorMethod } from '@dfinity/agent';
import type { Principal } from '@dfinity/principal';
import type { IDL } from '@dfinity/candid';

export type CommandFilter = { 'by_canister' : Principal } |
  {
    'by_status' : { 'any' : null } |
      { 'canceled' : null } |
      { 'pending' : null } |
      { 'stopped' : null } |
      { 'vetoed' : null } |
      { 'executed' : null }
  } |
  { 'by_requestor' : Principal } |
  { 'by_id' : bigint };
export interface CommandInfo {
  'id' : bigint,
  'status' : [] | [OpenVariant],
  'result' : [] | [OpenVariant],
  'request' : {
    'scheduled_time' : [] | [bigint],
    'method' : string,
    'metadata' : [] | [Icrc16Map],
    'memo' : [] | [Uint8Array],
    'requested_at' : [] | [bigint],
    'cycles' : [] | [bigint],
    'best_effort_timeout' : [] | [number],
    'method_args' : [] | [Uint8Array],
    'canister' : Principal,
  },
  'scheduled_for' : bigint,
  'veto' : [] | [
    {
      'governance_canister' : Principal,
      'metadata' : [] | [Icrc16Map],
      'memo' : [] | [Uint8Array],
      'requested_at' : [] | [bigint],
      'motion_id' : bigint,
    }
  ],
  'created_at' : bigint,
  'cycles' : [] | [bigint],
  'best_effort_timeout' : [] | [number],
}
export interface CommandRequest {
  'scheduled_time' : [] | [bigint],
  'method' : string,
  'metadata' : Icrc16Map,
  'memo' : [] | [Uint8Array],
  'requested_at' : [] | [bigint],
  /**
   * The ICDevs canisters have these two here. The draft has them in CommandInfo.
   */
  'cycles' : [] | [bigint],
  'best_effort_timeout' : [] | [number],
  'method_args' : [] | [Uint8Array],
  'canister' : Principal,
}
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
/**
 * A variant whose cases are all read as unknown ones, by their guessed names.
 */
export type OpenVariant = never;
export type StopFilter = { 'by_canister' : Principal } |
  {
    'by_status' : { 'any' : null } |
      { 'resolved' : null } |
      { 'active' : null } |
      { 'expired' : null } |
      { 'pending' : null } |
      { 'failed' : null }
  } |
  { 'by_id' : bigint } |
  { 'by_stopper' : Principal };
export interface StopInfo {
  'id' : bigint,
  'status' : [] | [OpenVariant],
  'token' : Principal,
  'stopped_at' : [] | [bigint],
  'metadata' : [] | [Icrc16Map],
  'stopper' : Principal,
  'memo' : [] | [Uint8Array],
  'escrow_subaccount' : Uint8Array,
  'requested_at' : bigint,
  'canister' : Principal,
  'penalty_deadline' : bigint,
  'collateral_paid' : boolean,
  'amount' : bigint,
}
export interface StopRequest {
  'metadata' : Icrc16Map,
  'memo' : [] | [Uint8Array],
  'requested_at' : [] | [bigint],
  'canister' : Principal,
}
export interface VetoRequest {
  'governance_canister' : Principal,
  'metadata' : Icrc16Map,
  'command_id' : bigint,
  'memo' : [] | [Uint8Array],
  'requested_at' : [] | [bigint],
  'motion_id' : bigint,
}
export interface _SERVICE {
  'commands_as_two_results' : ActorMethod<
    [[] | [bigint], [] | [bigint], Array<CommandFilter>],
    [Array<[] | [CommandInfo]>, bigint]
  >,
  'icrc137_cancel_command' : ActorMethod<
    [Array<bigint>],
    Array<[] | [OpenVariant]>
  >,
  'icrc137_canister_metadata' : ActorMethod<
    [Array<Principal>],
    Array<[] | [Icrc16Map]>
  >,
  'icrc137_check_and_resolve_emergency_stops' : ActorMethod<
    [Principal],
    Array<[bigint, [] | [OpenVariant]]>
  >,
  'icrc137_emergency_stop' : ActorMethod<
    [Array<StopRequest>],
    Array<[] | [OpenVariant]>
  >,
  /**
   * `opt` elements also read plain ones. A page and its count come as one tuple or as two results.
   */
  'icrc137_get_command_info' : ActorMethod<
    [[] | [bigint], [] | [bigint], Array<CommandFilter>],
    [Array<[] | [CommandInfo]>, bigint]
  >,
  'icrc137_get_emergency_stop_info' : ActorMethod<
    [[] | [bigint], [] | [bigint], Array<StopFilter>],
    [Array<[] | [StopInfo]>, bigint]
  >,
  'icrc137_get_veto_hash' : ActorMethod<[bigint], [] | [Uint8Array]>,
  /**
   * Each result is `Ok : nat`, or an error of a type that the draft does not give.
   */
  'icrc137_request_command' : ActorMethod<
    [Array<CommandRequest>],
    Array<[] | [OpenVariant]>
  >,
  'icrc137_request_veto' : ActorMethod<
    [Array<VetoRequest>],
    Array<[] | [OpenVariant]>
  >,
  'stops_as_two_results' : ActorMethod<
    [[] | [bigint], [] | [bigint], Array<StopFilter>],
    [Array<[] | [StopInfo]>, bigint]
  >,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Icrc16Map = IDL.Rec();
  const Icrc16Value = IDL.Rec();
  const CommandFilter = IDL.Variant({
    'by_canister' : IDL.Principal,
    'by_status' : IDL.Variant({
      'any' : IDL.Null,
      'canceled' : IDL.Null,
      'pending' : IDL.Null,
      'stopped' : IDL.Null,
      'vetoed' : IDL.Null,
      'executed' : IDL.Null,
    }),
    'by_requestor' : IDL.Principal,
    'by_id' : IDL.Nat,
  });
  const OpenVariant = IDL.Variant({});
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
  const CommandInfo = IDL.Record({
    'id' : IDL.Nat,
    'status' : IDL.Opt(OpenVariant),
    'result' : IDL.Opt(OpenVariant),
    'request' : IDL.Record({
      'scheduled_time' : IDL.Opt(IDL.Nat),
      'method' : IDL.Text,
      'metadata' : IDL.Opt(Icrc16Map),
      'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
      'requested_at' : IDL.Opt(IDL.Nat),
      'cycles' : IDL.Opt(IDL.Nat),
      'best_effort_timeout' : IDL.Opt(IDL.Nat32),
      'method_args' : IDL.Opt(IDL.Vec(IDL.Nat8)),
      'canister' : IDL.Principal,
    }),
    'scheduled_for' : IDL.Int,
    'veto' : IDL.Opt(
      IDL.Record({
        'governance_canister' : IDL.Principal,
        'metadata' : IDL.Opt(Icrc16Map),
        'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
        'requested_at' : IDL.Opt(IDL.Int),
        'motion_id' : IDL.Nat,
      })
    ),
    'created_at' : IDL.Int,
    'cycles' : IDL.Opt(IDL.Nat),
    'best_effort_timeout' : IDL.Opt(IDL.Nat32),
  });
  const StopRequest = IDL.Record({
    'metadata' : Icrc16Map,
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'requested_at' : IDL.Opt(IDL.Nat),
    'canister' : IDL.Principal,
  });
  const StopFilter = IDL.Variant({
    'by_canister' : IDL.Principal,
    'by_status' : IDL.Variant({
      'any' : IDL.Null,
      'resolved' : IDL.Null,
      'active' : IDL.Null,
      'expired' : IDL.Null,
      'pending' : IDL.Null,
      'failed' : IDL.Null,
    }),
    'by_id' : IDL.Nat,
    'by_stopper' : IDL.Principal,
  });
  const StopInfo = IDL.Record({
    'id' : IDL.Nat,
    'status' : IDL.Opt(OpenVariant),
    'token' : IDL.Principal,
    'stopped_at' : IDL.Opt(IDL.Int),
    'metadata' : IDL.Opt(Icrc16Map),
    'stopper' : IDL.Principal,
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'escrow_subaccount' : IDL.Vec(IDL.Nat8),
    'requested_at' : IDL.Int,
    'canister' : IDL.Principal,
    'penalty_deadline' : IDL.Int,
    'collateral_paid' : IDL.Bool,
    'amount' : IDL.Nat,
  });
  const CommandRequest = IDL.Record({
    'scheduled_time' : IDL.Opt(IDL.Nat),
    'method' : IDL.Text,
    'metadata' : Icrc16Map,
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'requested_at' : IDL.Opt(IDL.Nat),
    'cycles' : IDL.Opt(IDL.Nat),
    'best_effort_timeout' : IDL.Opt(IDL.Nat32),
    'method_args' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'canister' : IDL.Principal,
  });
  const VetoRequest = IDL.Record({
    'governance_canister' : IDL.Principal,
    'metadata' : Icrc16Map,
    'command_id' : IDL.Nat,
    'memo' : IDL.Opt(IDL.Vec(IDL.Nat8)),
    'requested_at' : IDL.Opt(IDL.Nat),
    'motion_id' : IDL.Nat,
  });
  
  return IDL.Service({
    'commands_as_two_results' : IDL.Func(
        [IDL.Opt(IDL.Nat), IDL.Opt(IDL.Nat), IDL.Vec(CommandFilter)],
        [IDL.Vec(IDL.Opt(CommandInfo)), IDL.Nat],
        ['query'],
      ),
    'icrc137_cancel_command' : IDL.Func(
        [IDL.Vec(IDL.Nat)],
        [IDL.Vec(IDL.Opt(OpenVariant))],
        [],
      ),
    'icrc137_canister_metadata' : IDL.Func(
        [IDL.Vec(IDL.Principal)],
        [IDL.Vec(IDL.Opt(Icrc16Map))],
        ['query'],
      ),
    'icrc137_check_and_resolve_emergency_stops' : IDL.Func(
        [IDL.Principal],
        [IDL.Vec(IDL.Tuple(IDL.Nat, IDL.Opt(OpenVariant)))],
        [],
      ),
    'icrc137_emergency_stop' : IDL.Func(
        [IDL.Vec(StopRequest)],
        [IDL.Vec(IDL.Opt(OpenVariant))],
        [],
      ),
    'icrc137_get_command_info' : IDL.Func(
        [IDL.Opt(IDL.Nat), IDL.Opt(IDL.Nat), IDL.Vec(CommandFilter)],
        [IDL.Tuple(IDL.Vec(IDL.Opt(CommandInfo)), IDL.Nat)],
        ['query'],
      ),
    'icrc137_get_emergency_stop_info' : IDL.Func(
        [IDL.Opt(IDL.Nat), IDL.Opt(IDL.Nat), IDL.Vec(StopFilter)],
        [IDL.Tuple(IDL.Vec(IDL.Opt(StopInfo)), IDL.Nat)],
        ['query'],
      ),
    'icrc137_get_veto_hash' : IDL.Func(
        [IDL.Nat],
        [IDL.Opt(IDL.Vec(IDL.Nat8))],
        ['query'],
      ),
    'icrc137_request_command' : IDL.Func(
        [IDL.Vec(CommandRequest)],
        [IDL.Vec(IDL.Opt(OpenVariant))],
        [],
      ),
    'icrc137_request_veto' : IDL.Func(
        [IDL.Vec(VetoRequest)],
        [IDL.Vec(IDL.Opt(OpenVariant))],
        [],
      ),
    'stops_as_two_results' : IDL.Func(
        [IDL.Opt(IDL.Nat), IDL.Opt(IDL.Nat), IDL.Vec(StopFilter)],
        [IDL.Vec(IDL.Opt(StopInfo)), IDL.Nat],
        ['query'],
      ),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
