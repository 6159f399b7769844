import type { Connection } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { checkObject, type BytesInput } from "../core/input.js";
import {
  checkMisplaced,
  checkNames,
  checkParameters,
  type IsLost,
  type Names,
} from "../core/names.js";
import {
  accountKey,
  sameAccount,
  toAccount,
  toSubaccount,
  type Account,
  type AccountInput,
} from "./account.js";

/** What token and NFT updates have in common. */
export const STAMP_NAMES = { memo: "icrc1Memo", memoText: "textMemo", createdAt: "createdAtTime" };
export const PAYER_NAMES = { fromSubaccount: "subaccount from source", "to.subaccount": "" };
export const APPROVER_NAMES = {
  fromSubaccount: "subaccount from account owner",
  "spender.subaccount": "",
};
export const SPENDER_NAMES = {
  spenderSubaccount: "subaccount spender",
  "from.subaccount": "",
  "to.subaccount": "",
};
export const ACCOUNT_NAMES = {
  account: "owner principal accountId accountIdentifier fromSubaccount",
  "account.subaccount": "subaccount",
};

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function accountIn(value: unknown): Account | undefined {
  return attempt(() => toAccount(value as AccountInput, "value"));
}

function losesIn(given: unknown): IsLost {
  const fields = given as Record<string, unknown>;
  // A stray key may only repeat another party, as in { ...block, to: block.from }.
  const isUsed = (parties: string[], matches: (party: Account) => boolean): boolean =>
    parties.flatMap((party) => accountIn(fields[party]) ?? []).some(matches);
  return (key, value, name) => {
    // The time of a bounty or a command that was spread into a payment is not the payment's.
    if (key === "createdAtNs") return !("validationTimeoutNs" in fields || "rawStatus" in fields);
    if (!/subaccount$/i.test(name)) return true;
    const others = ["to", "spender", "from"].filter((party) => party !== key);
    if (!/sub[_-]?account$/i.test(key)) {
      const stray = accountIn(value);
      // What we cannot read may be an account in its Candid form.
      if (!stray) return Boolean((value as { subaccount?: unknown[] }).subaccount?.length);
      return !!stray.subaccount && !isUsed(others, (party) => sameAccount(party, stray));
    }
    const stray = attempt(() => toSubaccount(value as BytesInput, key)?.join() ?? "default");
    if (!stray || stray === "default") return !stray;
    const parties = name.includes(".") ? name.split(".", 1) : key === "subaccount" ? others : [];
    return !isUsed(parties, (party) => party.subaccount?.join() === stray);
  };
}

/** `checkParameters` where accounts are named: a subaccount that is default, or used, is not lost. */
export function checkAccountParameters<Parameters>(
  parameters: Parameters,
  names: Names<NoInfer<Parameters>>,
): void {
  checkParameters(parameters, names, losesIn(parameters));
}

/** The same for an item of a batch. */
export function checkAccountItem<Item>(
  item: Item,
  names: Names<NoInfer<Item>>,
  argument: string,
): void {
  checkNames(item, names, argument, losesIn(item));
}

/** `checkMisplaced` for such items. */
export function checkAccountsMisplaced(
  parameters: object,
  path: string,
  items: readonly object[],
  names: Readonly<Record<string, string>>,
): void {
  checkMisplaced(parameters, path, items, names, losesIn(parameters));
}

/** The account that a read is about. `owner` and its like are not lost if they name the caller. */
export async function accountToRead(
  connection: Connection,
  parameters: { account?: AccountInput | undefined },
  names: Names<object>,
): Promise<AccountInput> {
  checkObject(parameters);
  const account = parameters.account ?? (await connection.caller());
  const isLost = losesIn(parameters);
  checkParameters<object>(parameters, { ...ACCOUNT_NAMES, ...names }, (key, value, name) => {
    const stray = name === "account" && accountIn(value);
    return stray ? accountKey(stray) !== account : isLost(key, value, name);
  });
  return account;
}

function wrongPayer(key: string, advice: string): Error {
  return invalidArgument("parameters", `has "${key}", which would be ignored. ${advice}`);
}

/** Refuses a key that names another payer than the caller. */
export async function checkPayer(
  connection: Connection,
  parameters: object,
  keys: string[],
): Promise<void> {
  const fields = parameters as Record<string, unknown>;
  // The payer in a block that is passed on is not this call's.
  if ("loggedAtNs" in fields) return;
  const payee = accountIn(fields.to ?? fields.spender)?.owner;
  for (const key of keys) {
    const owner = accountIn(fields[key])?.owner;
    if (!owner || owner === payee) continue;
    const caller = await connection.caller();
    if (owner !== caller) throw wrongPayer(key, `This call acts for the caller, ${caller}.`);
  }
}

/** For a call that cannot pay from a subaccount. */
export function checkDefaultPayer(parameters: object): void {
  checkObject(parameters);
  const isLost = losesIn(parameters);
  for (const [key, value] of Object.entries(parameters) as [string, unknown][]) {
    if (!/^from([_-]?sub[_-]?account)?$/i.test(key) || value == null) continue;
    if (Array.isArray(value) && value.length === 0) continue;
    if (!isLost(key, value, "fromSubaccount")) continue;
    throw wrongPayer(key, "This call pays only from the default account.");
  }
}
