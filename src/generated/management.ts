// Generated from candid/management.did by `npm run generate`. Do not edit.

import type { ActorMethod } from '@dfinity/agent';
import type { Principal } from '@dfinity/principal';
import type { IDL } from '@dfinity/candid';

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
export interface Settings {
  'freezing_threshold' : [] | [bigint],
  'wasm_memory_threshold' : [] | [bigint],
  'environment_variables' : [] | [Array<{ 'value' : string, 'name' : string }>],
  'controllers' : [] | [Array<Principal>],
  'reserved_cycles_limit' : [] | [bigint],
  'log_visibility' : [] | [
    { 'controllers' : null } |
      { 'public' : null } |
      { 'allowed_viewers' : Array<Principal> }
  ],
  'wasm_memory_limit' : [] | [bigint],
  'memory_allocation' : [] | [bigint],
  'compute_allocation' : [] | [bigint],
}
export interface Target {
  'canister_id' : Principal,
  'sender_canister_version' : [] | [bigint],
}
export interface TargetSnapshot {
  'canister_id' : Principal,
  'sender_canister_version' : [] | [bigint],
  'snapshot_id' : Uint8Array,
}
export interface _SERVICE {
  'delete_canister' : ActorMethod<[Target], undefined>,
  'delete_canister_snapshot' : ActorMethod<[TargetSnapshot], undefined>,
  'deposit_cycles' : ActorMethod<[Target], undefined>,
  'install_chunked_code' : ActorMethod<
    [
      {
        'arg' : Uint8Array,
        'wasm_module_hash' : Uint8Array,
        'mode' : InstallMode,
        'chunk_hashes_list' : Array<{ 'hash' : Uint8Array }>,
        'target_canister' : Principal,
        'store_canister' : [] | [Principal],
        'sender_canister_version' : [] | [bigint],
      },
    ],
    undefined
  >,
  'install_code' : ActorMethod<
    [
      {
        'arg' : Uint8Array,
        'wasm_module' : Uint8Array,
        'mode' : InstallMode,
        'canister_id' : Principal,
        'sender_canister_version' : [] | [bigint],
      },
    ],
    undefined
  >,
  'load_canister_snapshot' : ActorMethod<[TargetSnapshot], undefined>,
  'start_canister' : ActorMethod<[Target], undefined>,
  'stop_canister' : ActorMethod<[Target], undefined>,
  'take_canister_snapshot' : ActorMethod<
    [
      {
        'replace_snapshot' : [] | [Uint8Array],
        'canister_id' : Principal,
        'uninstall_code' : [] | [boolean],
        'sender_canister_version' : [] | [bigint],
      },
    ],
    undefined
  >,
  'uninstall_code' : ActorMethod<[Target], undefined>,
  'update_settings' : ActorMethod<
    [
      {
        'canister_id' : Principal,
        'settings' : Settings,
        'sender_canister_version' : [] | [bigint],
      },
    ],
    undefined
  >,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Target = IDL.Record({
    'canister_id' : IDL.Principal,
    'sender_canister_version' : IDL.Opt(IDL.Nat64),
  });
  const TargetSnapshot = IDL.Record({
    'canister_id' : IDL.Principal,
    'sender_canister_version' : IDL.Opt(IDL.Nat64),
    'snapshot_id' : IDL.Vec(IDL.Nat8),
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
  const Settings = IDL.Record({
    'freezing_threshold' : IDL.Opt(IDL.Nat),
    'wasm_memory_threshold' : IDL.Opt(IDL.Nat),
    'environment_variables' : IDL.Opt(
      IDL.Vec(IDL.Record({ 'value' : IDL.Text, 'name' : IDL.Text }))
    ),
    'controllers' : IDL.Opt(IDL.Vec(IDL.Principal)),
    'reserved_cycles_limit' : IDL.Opt(IDL.Nat),
    'log_visibility' : IDL.Opt(
      IDL.Variant({
        'controllers' : IDL.Null,
        'public' : IDL.Null,
        'allowed_viewers' : IDL.Vec(IDL.Principal),
      })
    ),
    'wasm_memory_limit' : IDL.Opt(IDL.Nat),
    'memory_allocation' : IDL.Opt(IDL.Nat),
    'compute_allocation' : IDL.Opt(IDL.Nat),
  });
  
  return IDL.Service({
    'delete_canister' : IDL.Func([Target], [], []),
    'delete_canister_snapshot' : IDL.Func([TargetSnapshot], [], []),
    'deposit_cycles' : IDL.Func([Target], [], []),
    'install_chunked_code' : IDL.Func(
        [
          IDL.Record({
            'arg' : IDL.Vec(IDL.Nat8),
            'wasm_module_hash' : IDL.Vec(IDL.Nat8),
            'mode' : InstallMode,
            'chunk_hashes_list' : IDL.Vec(
              IDL.Record({ 'hash' : IDL.Vec(IDL.Nat8) })
            ),
            'target_canister' : IDL.Principal,
            'store_canister' : IDL.Opt(IDL.Principal),
            'sender_canister_version' : IDL.Opt(IDL.Nat64),
          }),
        ],
        [],
        [],
      ),
    'install_code' : IDL.Func(
        [
          IDL.Record({
            'arg' : IDL.Vec(IDL.Nat8),
            'wasm_module' : IDL.Vec(IDL.Nat8),
            'mode' : InstallMode,
            'canister_id' : IDL.Principal,
            'sender_canister_version' : IDL.Opt(IDL.Nat64),
          }),
        ],
        [],
        [],
      ),
    'load_canister_snapshot' : IDL.Func([TargetSnapshot], [], []),
    'start_canister' : IDL.Func([Target], [], []),
    'stop_canister' : IDL.Func([Target], [], []),
    'take_canister_snapshot' : IDL.Func(
        [
          IDL.Record({
            'replace_snapshot' : IDL.Opt(IDL.Vec(IDL.Nat8)),
            'canister_id' : IDL.Principal,
            'uninstall_code' : IDL.Opt(IDL.Bool),
            'sender_canister_version' : IDL.Opt(IDL.Nat64),
          }),
        ],
        [],
        [],
      ),
    'uninstall_code' : IDL.Func([Target], [], []),
    'update_settings' : IDL.Func(
        [
          IDL.Record({
            'canister_id' : IDL.Principal,
            'settings' : Settings,
            'sender_canister_version' : IDL.Opt(IDL.Nat64),
          }),
        ],
        [],
        [],
      ),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
