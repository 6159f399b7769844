import { methodsOf, type IdlFactory } from "../core/candid/idl.js";
import { labelsOf, toDictionary, type Dictionary } from "../core/candid/untyped.js";
import { idlFactory as icrc120 } from "../generated/icrc120.js";
import { idlFactory as ledger } from "../generated/ledger.js";
import { idlFactory as management } from "../generated/management.js";
import type { Caller } from "./call.js";

// The first three are the fields of the install argument of ICDevs' canisters.
const COMMON_NAMES =
  "icrc120Args icrc137Args ttArgs Init Upgrade init ok err Other Duplicate account action address " +
  "admin admins balance canister_ids code config controller count data decimals description " +
  "enabled governance index key ledger ledger_id limit message minting_account operator principal " +
  "recipient role sender subnet_id symbol target threshold time title token_id transfer_fee url " +
  "user version wasm wasm_hash e8s snapshot_visibility token_name token_symbol " +
  "initial_balances archive_options controller_id feature_flags change_fee_collector";

export function labelsOfService(idl: IdlFactory): string[] {
  return labelsOf([...methodsOf(idl).values()]);
}

const known = /* @__PURE__ */ new WeakMap<Caller, Dictionary>();

/** Where two names share a hash, one of `names` wins, and then one of the caller's standards. */
export function dictionaryWith(names: readonly string[], caller: Caller): Dictionary {
  const standard =
    known.get(caller) ??
    toDictionary([
      ...[...caller.standards.map(([idl]) => idl), icrc120, management, ledger].flatMap(
        labelsOfService,
      ),
      ...COMMON_NAMES.split(" "),
    ]);
  known.set(caller, standard);
  return names.length === 0 ? standard : new Map([...standard, ...toDictionary(names)]);
}
