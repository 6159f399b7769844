// Generated from candid/staking-nns.did by `npm run generate`. Do not edit.

import type { ActorMethod } from '@dfinity/agent';
import type { Principal } from '@dfinity/principal';
import type { IDL } from '@dfinity/candid';

export interface Child { 'created_neuron_id' : [] | [Id] }
/**
 * A Ledger device counts the fields of each command. It refuses a Split with the memo of 2026.
 */
export type Command = {
    'Spawn' : {
      'percentage_to_spawn' : [] | [number],
      'new_controller' : [] | [Principal],
      'nonce' : [] | [bigint],
    }
  } |
  { 'Split' : { 'amount_e8s' : bigint } } |
  {
    'DisburseMaturity' : {
      'to_account_identifier' : [] | [Identifier],
      'to_account' : [] | [
        { 'owner' : [] | [Principal], 'subaccount' : [] | [Uint8Array] }
      ],
      'percentage_to_disburse' : number,
    }
  } |
  {
    'ClaimOrRefresh' : {
      'by' : [] | [
        { 'NeuronIdOrSubaccount' : {} } |
          {
            'MemoAndController' : {
              'controller' : [] | [Principal],
              'memo' : bigint,
            }
          }
      ],
    }
  } |
  { 'Configure' : { 'operation' : [] | [Operation] } } |
  { 'Merge' : { 'source_neuron_id' : [] | [Id] } } |
  { 'StakeMaturity' : { 'percentage_to_stake' : [] | [number] } } |
  {
    'Disburse' : {
      'to_account' : [] | [Identifier],
      'amount' : [] | [{ 'e8s' : bigint }],
    }
  };
export interface Economics {
  'neuron_minimum_stake_e8s' : bigint,
  'voting_power_economics' : [] | [
    { 'neuron_minimum_dissolve_delay_to_vote_seconds' : [] | [bigint] }
  ],
  'transaction_fee_e8s' : bigint,
  'neuron_spawn_dissolve_delay_seconds' : [] | [bigint],
}
export interface Id { 'id' : bigint }
export interface Identifier { 'hash' : Uint8Array }
export interface ManageNeuron {
  'id' : [] | [Id],
  'command' : [] | [Command],
  'neuron_id_or_subaccount' : [] | [{ 'NeuronId' : Id }],
}
export type Operation = {
    'ChangeAutoStakeMaturity' : {
      'requested_setting_for_auto_stake_maturity' : boolean,
    }
  } |
  { 'StopDissolving' : {} } |
  { 'StartDissolving' : {} } |
  { 'JoinCommunityFund' : {} } |
  { 'LeaveCommunityFund' : {} } |
  { 'SetDissolveTimestamp' : { 'dissolve_timestamp_seconds' : bigint } };
export type Outcome = { 'Error' : Refusal } |
  { 'Spawn' : Child } |
  { 'Split' : Child } |
  { 'DisburseMaturity' : { 'amount_disbursed_e8s' : [] | [bigint] } } |
  { 'ClaimOrRefresh' : { 'refreshed_neuron_id' : [] | [Id] } } |
  { 'Configure' : {} } |
  { 'Merge' : {} } |
  { 'StakeMaturity' : { 'staked_maturity_e8s' : bigint } } |
  { 'Disburse' : { 'transfer_block_height' : bigint } };
export interface Refusal { 'error_message' : string, 'error_type' : number }
export type SplitWithMemo = {
    'Split' : { 'memo' : [] | [bigint], 'amount_e8s' : bigint }
  };
export interface Summary {
  'dissolve_delay_seconds' : bigint,
  'created_timestamp_seconds' : bigint,
  'stake_e8s' : bigint,
}
export interface _SERVICE {
  'get_network_economics_parameters' : ActorMethod<[], Economics>,
  'get_neuron_info_by_id_or_subaccount' : ActorMethod<
    [{ 'Subaccount' : Uint8Array }],
    { 'Ok' : Summary } |
      { 'Err' : Refusal }
  >,
  /**
   * The one way to a neuron's id from its subaccount that is open to anyone.
   */
  'list_neurons' : ActorMethod<
    [
      {
        'neuron_ids' : BigUint64Array,
        'neuron_subaccounts' : [] | [Array<{ 'subaccount' : Uint8Array }>],
        'include_neurons_readable_by_caller' : boolean,
      },
    ],
    { 'neuron_infos' : Array<[bigint, unknown]> }
  >,
  'manage_neuron' : ActorMethod<[ManageNeuron], { 'command' : [] | [Outcome] }>,
  /**
   * manage_neuron, for a split that the NNS of 2026 refuses to repeat.
   */
  'split_with_memo' : ActorMethod<
    [{ 'id' : [] | [Id], 'command' : [] | [SplitWithMemo] }],
    { 'command' : [] | [Outcome] }
  >,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Economics = IDL.Record({
    'neuron_minimum_stake_e8s' : IDL.Nat64,
    'voting_power_economics' : IDL.Opt(
      IDL.Record({
        'neuron_minimum_dissolve_delay_to_vote_seconds' : IDL.Opt(IDL.Nat64),
      })
    ),
    'transaction_fee_e8s' : IDL.Nat64,
    'neuron_spawn_dissolve_delay_seconds' : IDL.Opt(IDL.Nat64),
  });
  const Summary = IDL.Record({
    'dissolve_delay_seconds' : IDL.Nat64,
    'created_timestamp_seconds' : IDL.Nat64,
    'stake_e8s' : IDL.Nat64,
  });
  const Refusal = IDL.Record({
    'error_message' : IDL.Text,
    'error_type' : IDL.Int32,
  });
  const Id = IDL.Record({ 'id' : IDL.Nat64 });
  const Identifier = IDL.Record({ 'hash' : IDL.Vec(IDL.Nat8) });
  const Operation = IDL.Variant({
    'ChangeAutoStakeMaturity' : IDL.Record({
      'requested_setting_for_auto_stake_maturity' : IDL.Bool,
    }),
    'StopDissolving' : IDL.Record({}),
    'StartDissolving' : IDL.Record({}),
    'JoinCommunityFund' : IDL.Record({}),
    'LeaveCommunityFund' : IDL.Record({}),
    'SetDissolveTimestamp' : IDL.Record({
      'dissolve_timestamp_seconds' : IDL.Nat64,
    }),
  });
  const Command = IDL.Variant({
    'Spawn' : IDL.Record({
      'percentage_to_spawn' : IDL.Opt(IDL.Nat32),
      'new_controller' : IDL.Opt(IDL.Principal),
      'nonce' : IDL.Opt(IDL.Nat64),
    }),
    'Split' : IDL.Record({ 'amount_e8s' : IDL.Nat64 }),
    'DisburseMaturity' : IDL.Record({
      'to_account_identifier' : IDL.Opt(Identifier),
      'to_account' : IDL.Opt(
        IDL.Record({
          'owner' : IDL.Opt(IDL.Principal),
          'subaccount' : IDL.Opt(IDL.Vec(IDL.Nat8)),
        })
      ),
      'percentage_to_disburse' : IDL.Nat32,
    }),
    'ClaimOrRefresh' : IDL.Record({
      'by' : IDL.Opt(
        IDL.Variant({
          'NeuronIdOrSubaccount' : IDL.Record({}),
          'MemoAndController' : IDL.Record({
            'controller' : IDL.Opt(IDL.Principal),
            'memo' : IDL.Nat64,
          }),
        })
      ),
    }),
    'Configure' : IDL.Record({ 'operation' : IDL.Opt(Operation) }),
    'Merge' : IDL.Record({ 'source_neuron_id' : IDL.Opt(Id) }),
    'StakeMaturity' : IDL.Record({
      'percentage_to_stake' : IDL.Opt(IDL.Nat32),
    }),
    'Disburse' : IDL.Record({
      'to_account' : IDL.Opt(Identifier),
      'amount' : IDL.Opt(IDL.Record({ 'e8s' : IDL.Nat64 })),
    }),
  });
  const ManageNeuron = IDL.Record({
    'id' : IDL.Opt(Id),
    'command' : IDL.Opt(Command),
    'neuron_id_or_subaccount' : IDL.Opt(IDL.Variant({ 'NeuronId' : Id })),
  });
  const Child = IDL.Record({ 'created_neuron_id' : IDL.Opt(Id) });
  const Outcome = IDL.Variant({
    'Error' : Refusal,
    'Spawn' : Child,
    'Split' : Child,
    'DisburseMaturity' : IDL.Record({
      'amount_disbursed_e8s' : IDL.Opt(IDL.Nat64),
    }),
    'ClaimOrRefresh' : IDL.Record({ 'refreshed_neuron_id' : IDL.Opt(Id) }),
    'Configure' : IDL.Record({}),
    'Merge' : IDL.Record({}),
    'StakeMaturity' : IDL.Record({ 'staked_maturity_e8s' : IDL.Nat64 }),
    'Disburse' : IDL.Record({ 'transfer_block_height' : IDL.Nat64 }),
  });
  const SplitWithMemo = IDL.Variant({
    'Split' : IDL.Record({
      'memo' : IDL.Opt(IDL.Nat64),
      'amount_e8s' : IDL.Nat64,
    }),
  });
  
  return IDL.Service({
    'get_network_economics_parameters' : IDL.Func([], [Economics], ['query']),
    'get_neuron_info_by_id_or_subaccount' : IDL.Func(
        [IDL.Variant({ 'Subaccount' : IDL.Vec(IDL.Nat8) })],
        [IDL.Variant({ 'Ok' : Summary, 'Err' : Refusal })],
        ['query'],
      ),
    'list_neurons' : IDL.Func(
        [
          IDL.Record({
            'neuron_ids' : IDL.Vec(IDL.Nat64),
            'neuron_subaccounts' : IDL.Opt(
              IDL.Vec(IDL.Record({ 'subaccount' : IDL.Vec(IDL.Nat8) }))
            ),
            'include_neurons_readable_by_caller' : IDL.Bool,
          }),
        ],
        [
          IDL.Record({
            'neuron_infos' : IDL.Vec(IDL.Tuple(IDL.Nat64, IDL.Reserved)),
          }),
        ],
        ['query'],
      ),
    'manage_neuron' : IDL.Func(
        [ManageNeuron],
        [IDL.Record({ 'command' : IDL.Opt(Outcome) })],
        [],
      ),
    'split_with_memo' : IDL.Func(
        [
          IDL.Record({
            'id' : IDL.Opt(Id),
            'command' : IDL.Opt(SplitWithMemo),
          }),
        ],
        [IDL.Record({ 'command' : IDL.Opt(Outcome) })],
        [],
      ),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
