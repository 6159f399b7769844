// Generated from candid/icrc120-simulated.did by `npm run generate`. Do not edit.

import type { ActorMethod } from '@dfinity/agent';
import type { Principal } from '@dfinity/principal';
import type { IDL } from '@dfinity/candid';

export interface CleanSnapshotRequest {
  'canister_id' : Principal,
  'snapshot_id' : Uint8Array,
}
export interface ConfigRequest {
  'configs' : Icrc16Map,
  'canister_id' : Principal,
}
export interface CreateSnapshotRequest {
  'canister_id' : Principal,
  'restart' : boolean,
}
export interface Event {
  'id' : [] | [bigint],
  'canister_id' : Principal,
  'timestamp' : [] | [bigint],
  'details' : Icrc16Value,
  'event_type' : EventType,
}
export interface EventFilter {
  'event_types' : [] | [Array<EventType>],
  'end_time' : [] | [bigint],
  'start_time' : [] | [bigint],
  'canister' : [] | [Principal],
}
export type EventType = { 'upgrade_initiated' : null } |
  { 'snapshot_requested' : null } |
  { 'snapshot_revert_requested' : null } |
  { 'snapshot_cleaned' : null } |
  { 'upgrade_finished' : null } |
  { 'configuration_changed' : null } |
  { 'snapshot_reverted' : null } |
  { 'canister_started' : null } |
  { 'snapshot_created' : null } |
  { 'canister_stopped' : null };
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
export type InstallMode = { 'reinstall' : null } |
  {
    'upgrade' : [] | [
      {
        'wasm_memory_persistence' : [] | [
          { 'keep' : null } |
            { 'replace' : null }
        ],
        'skip_pre_upgrade' : [] | [boolean],
      }
    ]
  } |
  { 'install' : null };
export type Receipt = { 'Ok' : bigint } |
  { 'Err' : Refusal } |
  { 'Error' : Refusal };
/**
 * The cases of all seven methods together.
 */
export type Refusal = { 'TooManyRequests' : null } |
  { 'InvalidConfig' : string } |
  { 'InvalidPayment' : null } |
  { 'NotFound' : null } |
  { 'Generic' : string } |
  { 'Unauthorized' : null } |
  { 'WasmUnavailable' : null };
export interface RevertSnapshotRequest {
  'canister_id' : Principal,
  'restart' : boolean,
  'snapshot_id' : Uint8Array,
}
export interface RunStateRequest {
  'canister_id' : Principal,
  'timeout' : bigint,
}
export interface TimedEvent {
  'id' : bigint,
  'canister_id' : Principal,
  'timestamp' : bigint,
  'details' : Icrc16Value,
  'event_type' : EventType,
}
export interface UpgradeRequest {
  'snapshot' : boolean,
  'args' : Uint8Array,
  'hash' : Uint8Array,
  'mode' : InstallMode,
  'stop' : boolean,
  'canister_id' : Principal,
  'parameters' : [] | [Icrc16Map],
  'restart' : boolean,
  'timeout' : bigint,
}
export type UpgradeStatus = { 'Failed' : [bigint, string] } |
  { 'Success' : bigint } |
  { 'InProgress' : bigint };
export interface _SERVICE {
  'icrc120_get_events' : ActorMethod<
    [
      {
        'prev' : [] | [Uint8Array],
        'take' : [] | [bigint],
        'filter' : [] | [EventFilter],
      },
    ],
    Array<TimedEvent>
  >,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Icrc16Value = IDL.Rec();
  const EventType = IDL.Variant({
    'upgrade_initiated' : IDL.Null,
    'snapshot_requested' : IDL.Null,
    'snapshot_revert_requested' : IDL.Null,
    'snapshot_cleaned' : IDL.Null,
    'upgrade_finished' : IDL.Null,
    'configuration_changed' : IDL.Null,
    'snapshot_reverted' : IDL.Null,
    'canister_started' : IDL.Null,
    'snapshot_created' : IDL.Null,
    'canister_stopped' : IDL.Null,
  });
  const EventFilter = IDL.Record({
    'event_types' : IDL.Opt(IDL.Vec(EventType)),
    'end_time' : IDL.Opt(IDL.Nat),
    'start_time' : IDL.Opt(IDL.Nat),
    'canister' : IDL.Opt(IDL.Principal),
  });
  const Icrc16Map = IDL.Vec(IDL.Tuple(IDL.Text, Icrc16Value));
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
  const TimedEvent = IDL.Record({
    'id' : IDL.Nat,
    'canister_id' : IDL.Principal,
    'timestamp' : IDL.Nat,
    'details' : Icrc16Value,
    'event_type' : EventType,
  });
  
  return IDL.Service({
    'icrc120_get_events' : IDL.Func(
        [
          IDL.Record({
            'prev' : IDL.Opt(IDL.Vec(IDL.Nat8)),
            'take' : IDL.Opt(IDL.Nat),
            'filter' : IDL.Opt(EventFilter),
          }),
        ],
        [IDL.Vec(TimedEvent)],
        ['query'],
      ),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
