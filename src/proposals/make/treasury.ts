// Transfers from an SNS's treasuries, and mints.
import { Principal } from "@dfinity/principal";
import { sha256 } from "@noble/hashes/sha2";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils";
import type { Connection } from "../../core/connection.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { toChoice, toNat64, toOpt, type NatInput } from "../../core/input.js";
import type { Action } from "../../generated/make-sns.js";
import { unlessOtherKind } from "../../governance/sns/canisters.js";
import { readParameters } from "../../governance/sns/parameters.js";
import { ICP_LEDGER_CANISTER_ID } from "../../ledger/icp-ledger-id.js";
import { toAccount, toWireAccount, type Account, type AccountInput } from "../../ledger/account.js";
import { Amounts, type AmountInput } from "../../ledger/amount.js";
import { checkRecipient, refuseAnonymous } from "../../ledger/recipient.js";
import { ledgerService } from "../../ledger/service.js";
import {
  merge,
  problem,
  warning,
  withoutRoot,
  type CheckContext,
  type Draft,
  type Findings,
} from "./draft.js";
import type { SnsActionInput } from "./sns-actions.js";
import { checkWeeklyCap, TREASURIES, type Treasury } from "./weekly-cap.js";

// Governance offers the ICP ledger this fee, whatever it asks.
const ICP_FEE_E8S = 10_000n;

interface WirePayee {
  to_principal: [] | [Principal];
  to_subaccount: [] | [{ subaccount: Uint8Array }];
  memo: [] | [bigint];
}

interface Payment {
  treasury: Treasury;
  amountE8s: bigint;
  amounts: Amounts;
  to: Account;
}

function toPayment(input: {
  amountE8s: AmountInput;
  to: AccountInput;
  memo?: NatInput | undefined;
}): Omit<Payment, "treasury"> & { wire: WirePayee } {
  const amounts = new Amounts();
  const amountE8s = toNat64(amounts.take(input.amountE8s, "action.amountE8s"), "action.amountE8s");
  if (amountE8s === 0n) throw invalidArgument("action.amountE8s", "must be more than 0.");
  const to = toAccount(input.to, "action.to");
  refuseAnonymous(to, "action.to");
  const wire = {
    to_principal: toOpt(Principal.fromText(to.owner)),
    to_subaccount: toOpt(to.subaccount, (subaccount) => ({ subaccount })),
    memo: toOpt(input.memo, (memo) => toNat64(memo, "action.memo")),
  };
  return { amountE8s, amounts, to, wire };
}

/** The subaccount of governance that holds the SNS's own tokens. Its ICP is in the default one. */
function tokenTreasuryOf(governanceId: string): Uint8Array {
  const domain = utf8ToBytes("\x12token-distribution");
  return sha256(
    concatBytes(domain, Principal.fromText(governanceId).toUint8Array(), new Uint8Array(8)),
  );
}

async function feeOf({ connection, options }: CheckContext, treasury: Treasury): Promise<bigint> {
  if (treasury === "icp") return ICP_FEE_E8S;
  return (await readParameters(connection, options)).transactionFeeE8s ?? 0n;
}

/** Checks the token of the amounts, and gives its ledger if that can be found. */
export async function checkToken(
  context: CheckContext,
  treasury: Treasury,
  amounts: Amounts,
): Promise<Connection | undefined> {
  const ledgerId =
    treasury === "icp" ? ICP_LEDGER_CANISTER_ID : (await context.snsCanisters())?.ledgerId;
  const [named] = amounts.tokens.keys();
  if (!ledgerId && named) {
    const cause = "names a token, and the SNS's ledger cannot be found to check it. Give a bigint.";
    throw invalidArgument(named, cause);
  }
  if (!ledgerId) return undefined;
  const ledger = context.connection.to(ledgerId);
  await amounts.check(ledger, context.options);
  return ledger;
}

/** `checkToken`, and then the recipient. */
async function checkLedger(
  context: CheckContext,
  { treasury, amounts, to }: Payment,
): Promise<Connection | undefined> {
  const ledger = await checkToken(context, treasury, amounts);
  if (ledger) await unlessOtherKind(checkRecipient(ledger, to, "action.to", context.options));
  return ledger;
}

function checkAboveFee(amountE8s: bigint, feeE8s: bigint): Findings {
  if (amountE8s >= feeE8s) return {};
  return problem("amountBelowFee", `The amount, ${amountE8s} e8s, is below the fee of ${feeE8s}.`);
}

async function checkFunds(
  context: CheckContext,
  payment: Payment,
  feeE8s: bigint,
): Promise<Findings> {
  const { treasury, amountE8s } = payment;
  const ledger = await checkLedger(context, payment);
  if (!ledger) return withoutRoot("whether the treasury can pay, and the recipient is safe");
  const owner = context.connection.canisterId;
  const subaccount = treasury === "icp" ? undefined : tokenTreasuryOf(owner);
  const account = toWireAccount({ owner, subaccount }, "treasury");
  const treasuryE8s = await unlessOtherKind(
    ledger.read(ledgerService("icrc1_balance_of"), [account], context.options),
  );
  if (treasuryE8s === undefined)
    return warning(
      "notChecked",
      `Ledger ${ledger.canisterId} does not give the treasury's balance.`,
    );
  // Governance forgets the fee, so a transfer of the whole treasury fails only after the vote.
  if (amountE8s + feeE8s > treasuryE8s) {
    const message = `The treasury holds ${treasuryE8s} e8s, and would pay ${amountE8s} and a fee of ${feeE8s}.`;
    return { ...problem("treasuryTooLow", message), treasuryE8s };
  }
  return { ...(await checkWeeklyCap(context, { treasury, amountE8s, treasuryE8s })), treasuryE8s };
}

export function draftTransfer(input: SnsActionInput & { kind: "transferTreasury" }): Draft<Action> {
  const { amountE8s, wire, ...payee } = toPayment(input);
  const treasury = toChoice(input.treasury, "action.treasury", TREASURIES);
  const from_treasury = TREASURIES.indexOf(treasury) + 1;
  return {
    action: { TransferSnsTreasuryFunds: { ...wire, from_treasury, amount_e8s: amountE8s } },
    async check(context) {
      const feeE8s = await feeOf(context, treasury);
      const funds = await checkFunds(context, { treasury, amountE8s, ...payee }, feeE8s);
      return merge([checkAboveFee(amountE8s, feeE8s), funds]);
    },
  };
}

export function draftMint(input: SnsActionInput & { kind: "mintTokens" }): Draft<Action> {
  const { amountE8s, wire, ...payee } = toPayment(input);
  return {
    action: { MintSnsTokens: { ...wire, amount_e8s: [amountE8s] } },
    async check(context) {
      const [feeE8s, ledger] = await Promise.all([
        feeOf(context, "snsToken"),
        checkLedger(context, { treasury: "snsToken", amountE8s, ...payee }),
      ]);
      const recipient = ledger ? {} : withoutRoot("whether the recipient is safe");
      return merge([checkAboveFee(amountE8s, feeE8s), recipient]);
    },
  };
}
