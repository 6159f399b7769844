import type { BytesInput } from "../core/input.js";
import { checkNames, checkParameters, type IsLost, type Names } from "../core/names.js";
import {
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
