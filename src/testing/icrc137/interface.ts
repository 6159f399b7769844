import type { IDL } from "@dfinity/candid";
import type { Principal } from "@dfinity/principal";
import {
  idlFactory as clientIdl,
  type CommandFilter,
  type CommandRequest,
  type Icrc16Map,
  type StopFilter,
  type StopRequest,
  type VetoRequest,
} from "../../generated/icrc137.js";
import type { Variant } from "./variant.js";

const REFUSALS = [
  "Unauthorized",
  "NotFound",
  "Duplicate",
  "InvalidStatus",
  "InvalidMotion",
  "InsufficientAllowance",
  "InsufficientFunds",
  "Generic",
] as const;

/** Ends one item of a batch. */
export class Refusal extends Error {
  constructor(
    readonly tag: (typeof REFUSALS)[number],
    message: string,
  ) {
    super(message);
  }
}

type Paging<Filter> = [prev: [] | [bigint], take: [] | [bigint], filters: Filter[]];

export interface SimulatedService {
  icrc137_get_command_info(...args: Paging<CommandFilter>): Promise<[unknown[], bigint]>;
  icrc137_get_emergency_stop_info(...args: Paging<StopFilter>): Promise<[unknown[], bigint]>;
  icrc137_get_veto_hash(id: bigint): Promise<[] | [Uint8Array]>;
  icrc137_canister_metadata(canisters: Principal[]): Promise<Icrc16Map[]>;
  icrc137_request_command(requests: CommandRequest[]): Promise<object[]>;
  icrc137_request_veto(requests: VetoRequest[]): Promise<object[]>;
  icrc137_cancel_command(ids: bigint[]): Promise<object[]>;
  icrc137_emergency_stop(requests: StopRequest[]): Promise<object[]>;
  icrc137_check_and_resolve_emergency_stops(canister: Principal): Promise<[bigint, object][]>;
}

export function toWireRefusal({ tag, message }: Refusal, { errorTag, errors }: Variant): object {
  const payloads = { variant: { [tag]: message }, text: message, exotic: { [`Not${tag}`]: [7n] } };
  return { [errorTag]: payloads[errors] };
}

/** The client's argument types, with replies as precise as a real canister's would be. */
export function interfaceOf(variant: Variant): IDL.InterfaceFactory {
  return ({ IDL }) => {
    const { Nat, Nat32, Null, Opt, Principal, Record, Text, Tuple, Variant, Vec } = IDL;
    const client = new Map(clientIdl({ IDL })._fields);
    const argsOf = (name: keyof SimulatedService): IDL.Type[] =>
      (client.get(name) as IDL.FuncClass).argTypes;
    const itemOf = (name: keyof SimulatedService): IDL.RecordClass =>
      (argsOf(name)[0] as IDL.VecClass<unknown>)._type as IDL.RecordClass;
    const Blob = Vec(IDL.Nat8);
    const { cycles, best_effort_timeout, ...drafted } = Object.fromEntries(
      itemOf("icrc137_request_command")._fields,
    ) as Record<"cycles" | "best_effort_timeout" | "metadata", IDL.Type>;
    const { metadata } = drafted;
    const isDraft = variant.commandShape === "draft";

    const since = variant.statusPayload === "time" ? Nat : Record({ since: Nat, height: Nat32 });
    const command = Record({
      id: Nat,
      status: Variant({
        pending: Null,
        executed: since,
        canceled: since,
        vetoed: since,
        stopped: since,
      }),
      created_at: Nat,
      scheduled_for: Nat,
      veto: Opt(itemOf("icrc137_request_veto")),
      ...(isDraft
        ? { request: Record(drafted), cycles, best_effort_timeout }
        : {
            request: itemOf("icrc137_request_command"),
            result: Opt(Variant({ Ok: Blob, Err: Text })),
          }),
    });
    const stop = Record({
      id: Nat,
      canister: Principal,
      stopper: Principal,
      status: Variant({ pending: Null, active: Nat, resolved: Nat, expired: Nat, failed: Text }),
      token: Principal,
      amount: Nat,
      collateral_paid: IDL.Bool,
      escrow_subaccount: Blob,
      requested_at: Nat,
      stopped_at: Opt(Nat),
      penalty_deadline: Nat,
      memo: Opt(Blob),
      metadata,
    });
    const pageOf = (record: IDL.Type): IDL.Type[] => {
      const page = [Vec(isDraft ? Opt(record) : record), Nat];
      return variant.pageShape === "tuple" ? [Tuple(...page)] : page;
    };
    const cases = (prefix: string, payload: IDL.Type): IDL.Type =>
      Variant(Object.fromEntries(REFUSALS.map((tag) => [prefix + tag, payload])));
    const errors = { variant: cases("", Text), text: Text, exotic: cases("Not", Vec(Nat)) };
    const results = [Vec(Variant({ Ok: Nat, [variant.errorTag]: errors[variant.errors] }))];
    const replies: Record<keyof SimulatedService, IDL.Type[]> = {
      icrc137_get_command_info: pageOf(command),
      icrc137_get_emergency_stop_info: pageOf(stop),
      icrc137_get_veto_hash: [Opt(Blob)],
      icrc137_canister_metadata: [Vec(metadata)],
      icrc137_request_command: results,
      icrc137_request_veto: results,
      icrc137_cancel_command: results,
      icrc137_emergency_stop: results,
      // Motoko's Result has its tags in lower case.
      icrc137_check_and_resolve_emergency_stops: [Vec(Tuple(Nat, Variant({ ok: Nat, err: Text })))],
    };
    const funcs = Object.entries(replies).map(([name, reply]) => {
      const { argTypes, annotations } = client.get(name) as IDL.FuncClass;
      return [name, IDL.Func(argTypes as [], reply as [], annotations)] as const;
    });
    return IDL.Service(Object.fromEntries(funcs));
  };
}
