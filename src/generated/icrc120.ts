// Generated from candid/icrc120.did by `npm run generate`. Do not edit.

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
  'icrc120_clean_snapshot' : ActorMethod<
    [Array<CleanSnapshotRequest>],
    Array<Receipt>
  >,
  'icrc120_config_canister' : ActorMethod<
    [Array<ConfigRequest>],
    Array<Receipt>
  >,
  'icrc120_create_snapshot' : ActorMethod<
    [Array<CreateSnapshotRequest>],
    Array<Receipt>
  >,
  'icrc120_get_events' : ActorMethod<
    [
      {
        'prev' : [] | [Uint8Array],
        'take' : [] | [bigint],
        'filter' : [] | [EventFilter],
      },
    ],
    Array<Event>
  >,
  'icrc120_metadata' : ActorMethod<[], Icrc16Map>,
  'icrc120_revert_snapshot' : ActorMethod<
    [Array<RevertSnapshotRequest>],
    Array<Receipt>
  >,
  'icrc120_start_canister' : ActorMethod<
    [Array<RunStateRequest>],
    Array<Receipt>
  >,
  'icrc120_stop_canister' : ActorMethod<
    [Array<RunStateRequest>],
    Array<Receipt>
  >,
  /**
   * Served by a target, not by its orchestrator.
   */
  'icrc120_upgrade_finished' : ActorMethod<[], UpgradeStatus>,
  'icrc120_upgrade_to' : ActorMethod<[Array<UpgradeRequest>], Array<Receipt>>,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Icrc16Map = IDL.Rec();
  const Icrc16Value = IDL.Rec();
  const CleanSnapshotRequest = IDL.Record({
    'canister_id' : IDL.Principal,
    'snapshot_id' : IDL.Vec(IDL.Nat8),
  });
  const Refusal = IDL.Variant({
    'TooManyRequests' : IDL.Null,
    'InvalidConfig' : IDL.Text,
    'InvalidPayment' : IDL.Null,
    'NotFound' : IDL.Null,
    'Generic' : IDL.Text,
    'Unauthorized' : IDL.Null,
    'WasmUnavailable' : IDL.Null,
  });
  const Receipt = IDL.Variant({
    'Ok' : IDL.Nat,
    'Err' : Refusal,
    'Error' : Refusal,
  });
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
  const ConfigRequest = IDL.Record({
    'configs' : Icrc16Map,
    'canister_id' : IDL.Principal,
  });
  const CreateSnapshotRequest = IDL.Record({
    'canister_id' : IDL.Principal,
    'restart' : IDL.Bool,
  });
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
  const Event = IDL.Record({
    'id' : IDL.Opt(IDL.Nat),
    'canister_id' : IDL.Principal,
    'timestamp' : IDL.Opt(IDL.Nat),
    'details' : Icrc16Value,
    'event_type' : EventType,
  });
  const RevertSnapshotRequest = IDL.Record({
    'canister_id' : IDL.Principal,
    'restart' : IDL.Bool,
    'snapshot_id' : IDL.Vec(IDL.Nat8),
  });
  const RunStateRequest = IDL.Record({
    'canister_id' : IDL.Principal,
    'timeout' : IDL.Nat,
  });
  const UpgradeStatus = IDL.Variant({
    'Failed' : IDL.Tuple(IDL.Nat, IDL.Text),
    'Success' : IDL.Nat,
    'InProgress' : IDL.Nat,
  });
  const InstallMode = IDL.Variant({
    'reinstall' : IDL.Null,
    'upgrade' : IDL.Opt(
      IDL.Record({
        'wasm_memory_persistence' : IDL.Opt(
          IDL.Variant({ 'keep' : IDL.Null, 'replace' : IDL.Null })
        ),
        'skip_pre_upgrade' : IDL.Opt(IDL.Bool),
      })
    ),
    'install' : IDL.Null,
  });
  const UpgradeRequest = IDL.Record({
    'snapshot' : IDL.Bool,
    'args' : IDL.Vec(IDL.Nat8),
    'hash' : IDL.Vec(IDL.Nat8),
    'mode' : InstallMode,
    'stop' : IDL.Bool,
    'canister_id' : IDL.Principal,
    'parameters' : IDL.Opt(Icrc16Map),
    'restart' : IDL.Bool,
    'timeout' : IDL.Nat,
  });
  
  return IDL.Service({
    'icrc120_clean_snapshot' : IDL.Func(
        [IDL.Vec(CleanSnapshotRequest)],
        [IDL.Vec(Receipt)],
        [],
      ),
    'icrc120_config_canister' : IDL.Func(
        [IDL.Vec(ConfigRequest)],
        [IDL.Vec(Receipt)],
        [],
      ),
    'icrc120_create_snapshot' : IDL.Func(
        [IDL.Vec(CreateSnapshotRequest)],
        [IDL.Vec(Receipt)],
        [],
      ),
    'icrc120_get_events' : IDL.Func(
        [
          IDL.Record({
            'prev' : IDL.Opt(IDL.Vec(IDL.Nat8)),
            'take' : IDL.Opt(IDL.Nat),
            'filter' : IDL.Opt(EventFilter),
          }),
        ],
        [IDL.Vec(Event)],
        ['query'],
      ),
    'icrc120_metadata' : IDL.Func([], [Icrc16Map], []),
    'icrc120_revert_snapshot' : IDL.Func(
        [IDL.Vec(RevertSnapshotRequest)],
        [IDL.Vec(Receipt)],
        [],
      ),
    'icrc120_start_canister' : IDL.Func(
        [IDL.Vec(RunStateRequest)],
        [IDL.Vec(Receipt)],
        [],
      ),
    'icrc120_stop_canister' : IDL.Func(
        [IDL.Vec(RunStateRequest)],
        [IDL.Vec(Receipt)],
        [],
      ),
    'icrc120_upgrade_finished' : IDL.Func([], [UpgradeStatus], []),
    'icrc120_upgrade_to' : IDL.Func(
        [IDL.Vec(UpgradeRequest)],
        [IDL.Vec(Receipt)],
        [],
      ),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
