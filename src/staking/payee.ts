// Where disbursed tokens go.
import { Principal } from "@dfinity/principal";
import { bytesToHex } from "@noble/hashes/utils";
import { equalBytes } from "../core/bytes.js";
import type { Connection } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { toOpt } from "../core/input.js";
import type { Account as SnsAccount } from "../generated/staking-sns.js";
import type { Governance } from "../governance/either.js";
import type { NnsGovernance } from "../governance/nns/client.js";
import { identifierOf, isBare, toDestination } from "../icp/account-identifier.js";
import type { AccountIdentifierInput, Destination } from "../icp/account-identifier.js";
import { checkIcpRecipient } from "../icp/recipient.js";
import { icpService } from "../icp/service.js";
import { accountKey, type Account, type AccountInput } from "../ledger/account.js";
import { refuseAnonymous } from "../ledger/recipient.js";
import type { Context } from "./context.js";
import { readBalance } from "./ledger.js";
import { accountAt, subaccountOf, type FullNeuron } from "./neurons.js";

/** A payee as a client takes it: an account, and on the NNS also an account identifier. */
export type PayeeInput<Client extends Governance = Governance> = Client extends NnsGovernance
  ? AccountIdentifierInput
  : AccountInput;

/** Checks `to` now, and gives the payee of a caller. */
export function toPayee(
  { kind }: Context,
  to: AccountIdentifierInput | undefined,
): (caller: string) => Destination {
  if (to == null) return (caller) => toDestination(caller, "to");
  if (kind === "sns" && isBare(to)) {
    throw invalidArgument("to", "must be a principal or an account: an SNS pays no identifier.");
  }
  const given = toDestination(to, "to");
  return () => given;
}

export function textOf({ account, identifier }: Destination): string {
  return account ? accountKey(account) : bytesToHex(identifier);
}

export function toSnsAccount({ account }: Destination): [SnsAccount] {
  const { owner, subaccount } = account as Account;
  const wrapped = toOpt(subaccount, (bytes) => ({ subaccount: bytes }));
  return [{ owner: [Principal.fromText(owner)], subaccount: wrapped }];
}

export async function checkPayee(
  context: Context,
  to: Destination,
  ledger: Connection | undefined,
  neuron: FullNeuron,
): Promise<void> {
  const owner = context.connection.canisterId;
  const isGovernance = [{ owner }, accountAt(context, subaccountOf(neuron))].some((account) =>
    equalBytes(identifierOf(account), to.identifier),
  );
  if (isGovernance || to.account?.owner === owner) {
    const problem = "belongs to governance, which would burn or keep the tokens. See topUpNeuron.";
    throw invalidArgument("to", problem);
  }
  if (to.account) refuseAnonymous(to.account, "to");
  if (ledger) await checkIcpRecipient(ledger, to, "to", context.options);
}

export async function readPayee(
  context: Context,
  ledger: Connection,
  { account, identifier }: Destination,
): Promise<bigint> {
  if (account) return readBalance(context, ledger, account);
  const method = icpService("account_balance");
  return (await ledger.read(method, [{ account: identifier }], context.options)).e8s;
}
