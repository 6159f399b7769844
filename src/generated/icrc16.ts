// Generated from candid/icrc16.did by `npm run generate`. Do not edit.

import type { ActorMethod } from '@dfinity/agent';
import type { Principal } from '@dfinity/principal';
import type { IDL } from '@dfinity/candid';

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
 * ICRC-16 has no methods. The generator needs a service, and `import` leaves it out.
 */
export interface _SERVICE { 'value' : ActorMethod<[Icrc16Value], Icrc16Value> }
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const Icrc16Value = IDL.Rec();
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
  
  return IDL.Service({
    'value' : IDL.Func([Icrc16Value], [Icrc16Value], ['query']),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
