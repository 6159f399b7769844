// What the ICP ledger has beside ICRC-1 and ICRC-2.
import { Principal } from "@dfinity/principal";
import { toOpt } from "../../core/input.js";
import { idlFactory, type _SERVICE, type PaymentError } from "../../generated/icp-payments.js";
import type { TransferError } from "../../generated/ledger.js";
import { NNS_GOVERNANCE_CANISTER_ID } from "../../governance/nns/service.js";
import { toDestination } from "../../icp/account-identifier.js";
import { ICP_LEDGER_CANISTER_ID } from "../../ledger/icp-ledger-id.js";
import type { CanisterHost } from "../replica/canister-host.js";
import { WINDOW_NS, type Book } from "./book.js";

export const ICP_DEFAULTS = {
  canisterId: ICP_LEDGER_CANISTER_ID,
  name: "Internet Computer",
  symbol: "ICP",
  mintingAccount: NNS_GOVERNANCE_CANISTER_ID,
};

export function exposeIcp(host: CanisterHost, book: Book): void {
  host.expose<_SERVICE>(idlFactory, {
    account_balance: ([{ account }]) => ({
      e8s: book.balanceOf(toDestination(account, "account").identifier),
    }),
    transfer: ([payment], { caller }) => {
      const result = book.transfer({
        from: { owner: Principal.fromText(caller), subaccount: payment.from_subaccount },
        to: toDestination(payment.to, "to").identifier,
        amount: payment.amount.e8s,
        fee: [payment.fee.e8s],
        memo: [],
        icpMemo: payment.memo,
        created_at_time: toOpt(payment.created_at_time[0]?.timestamp_nanos),
      });
      return "Ok" in result ? result : { Err: toPaymentError(result.Err) };
    },
  });
}

function toPaymentError(error: TransferError): PaymentError {
  if ("BadFee" in error) return { BadFee: { expected_fee: { e8s: error.BadFee.expected_fee } } };
  if ("InsufficientFunds" in error) {
    return { InsufficientFunds: { balance: { e8s: error.InsufficientFunds.balance } } };
  }
  if ("Duplicate" in error) return { TxDuplicate: error.Duplicate };
  if ("TooOld" in error) return { TxTooOld: { allowed_window_nanos: WINDOW_NS } };
  if ("CreatedInFuture" in error) return { TxCreatedInFuture: null };
  throw new Error("a burn must be at least the fee");
}
