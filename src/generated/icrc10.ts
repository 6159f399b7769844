// Generated from candid/icrc10.did by `npm run generate`. Do not edit.

import type { ActorMethod } from '@dfinity/agent';
import type { Principal } from '@dfinity/principal';
import type { IDL } from '@dfinity/candid';

export interface SupportedStandard { 'url' : string, 'name' : string }
export interface _SERVICE {
  'icrc10_supported_standards' : ActorMethod<[], Array<SupportedStandard>>,
}
export const idlFactory: IDL.InterfaceFactory = ({ IDL }) => {
  const SupportedStandard = IDL.Record({ 'url' : IDL.Text, 'name' : IDL.Text });
  
  return IDL.Service({
    'icrc10_supported_standards' : IDL.Func(
        [],
        [IDL.Vec(SupportedStandard)],
        ['query'],
      ),
  });
};

export const init: (args: { IDL: typeof IDL }) => IDL.Type[] = ({ IDL }) => {
  return [];
};
