import { Principal } from "@dfinity/principal";
import type { ReplyOf } from "../../core/service.js";
import type { _SERVICE } from "../../generated/ledger.js";
import type { WireAccount } from "../../ledger/account.js";
import { ledgerService } from "../../ledger/service.js";
import type { CanisterHost } from "../replica/canister-host.js";

/** A simulated canister pays from its default account. */
export function payFrom(
  host: CanisterHost,
  token: Principal,
  to: WireAccount,
  amount: bigint,
): ReplyOf<_SERVICE["icrc1_transfer"]> {
  return host.call(token.toText(), ledgerService("icrc1_transfer"), [
    { from_subaccount: [], to, amount, fee: [], memo: [], created_at_time: [] },
  ]);
}

/** A simulated canister takes an approved payment, from one default account to its own. */
export function pullTo(
  host: CanisterHost,
  token: Principal,
  payer: Principal,
  amount: bigint,
): ReplyOf<_SERVICE["icrc2_transfer_from"]> {
  const from: WireAccount = { owner: payer, subaccount: [] };
  const to: WireAccount = { owner: Principal.fromText(host.canisterId), subaccount: [] };
  return host.call(token.toText(), ledgerService("icrc2_transfer_from"), [
    { spender_subaccount: [], from, to, amount, fee: [], memo: [], created_at_time: [] },
  ]);
}
