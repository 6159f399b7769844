import { misfitOf } from "../core/candid/unknown.js";
import type { CallOptions, Connection, ReadOptions } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { toBoolean } from "../core/input.js";
import { ANONYMOUS } from "../core/principal.js";
import { ifServed } from "../core/service.js";
import { fromWireAccount, sameAccount, type Account } from "./account.js";
import { ledgerService } from "./service.js";

/** What the `create` of a client that sends tokens or NFTs also takes. */
export interface RecipientOptions {
  /**
   * Refuses, with `INVALID_ARGUMENT` and before any update, to send to the anonymous principal, to
   * the ledger itself or to its minting account, and to approve the anonymous principal. Set it
   * unless you mean to do that. Default false.
   */
  safeRecipients?: boolean | undefined;
}

export function wantsSafeRecipients(config: RecipientOptions): boolean {
  return toBoolean(config.safeRecipients ?? false, "safeRecipients");
}

export function refuseAnonymous({ owner }: Account, argument: string): void {
  if (owner !== ANONYMOUS) return;
  throw invalidArgument(argument, "is the anonymous principal, so anyone could take the tokens.");
}

/** The checks that need no request, which are all that an NFT collection has. */
export function checkRecipientOwner(to: Account, argument: string, ledgerId: string): void {
  refuseAnonymous(to, argument);
  if (to.owner !== ledgerId) return;
  throw invalidArgument(argument, "is the ledger itself, where the tokens would be lost.");
}

/** Only the minting account itself burns: its owner's other subaccounts take deposits and stakes. */
export async function checkRecipient(
  ledger: Connection,
  to: Account,
  argument: string,
  { signal }: CallOptions,
): Promise<void> {
  checkRecipientOwner(to, argument, ledger.canisterId);
  const minter = await ifServed(readMintingAccount(ledger, { signal }));
  if (minter && sameAccount(to, minter)) refuseBurn(argument);
}

export function refuseBurn(argument: string): never {
  throw invalidArgument(argument, "is the ledger's minting account, which would burn the tokens.");
}

export async function readMintingAccount(
  ledger: Connection,
  options: ReadOptions,
): Promise<Account | undefined> {
  const method = ledgerService("icrc1_minting_account");
  const reply = await ledger.read(method, [], options);
  if (misfitOf(reply)) throw ledger.unexpectedReply(method.name, "is not an account.");
  return reply[0] && fromWireAccount(reply[0]);
}
