// A refused name of an account is harmless if the call uses that very account anyway.
import type { Connection } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { checkObject, type BytesInput } from "../core/input.js";
import { checkParameters, type Call, type Fields } from "../core/parameters.js";
import {
  accountKey,
  sameAccount,
  toAccount,
  toSubaccount,
  type Account,
  type AccountInput,
} from "./account.js";

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function accountIn(value: unknown): Account | undefined {
  return attempt(() => toAccount(value as AccountInput, "value"));
}

function losesNothing(key: string, fields: Fields, parameter: string): boolean {
  // An allowance of 0 revokes, and has no expiry to lose.
  if (parameter === "expiresAt") return fields.amount === 0n || fields.amount === 0;
  if (!/sub[_-]?account$/i.test(key)) {
    // An approval's `account` loses nothing unless it names a subaccount other than the spender's.
    const named = accountIn(fields[key]);
    const spender = accountIn(fields.spender);
    const isUsed = !named?.subaccount || (!!spender && sameAccount(named, spender));
    return parameter === "fromSubaccount" && isUsed;
  }
  const stray = attempt(() => toSubaccount(fields[key] as BytesInput, key)?.join() ?? "default");
  if (stray === "default") return true;
  if (parameter === "none") {
    const problem = `has "${key}", which would be ignored. This call pays only from the default account.`;
    throw invalidArgument("parameters", problem);
  }
  // A bare `subaccount` may have come with any party, as in { ...account, to: account }.
  const others = key === "subaccount" ? ["to", "spender", "from"] : [];
  const parties = parameter.includes(".") ? parameter.split(".", 1) : others;
  return !!stray && parties.some((party) => accountIn(fields[party])?.subaccount?.join() === stray);
}

/** `checkParameters` for a call that names accounts. */
export function checkAccountParameters(
  parameters: object,
  call: Call,
  connection?: Connection,
): void {
  checkParameters(parameters, call, connection, losesNothing);
}

/** The account that a call is about: by default the caller's, which `owner` and its like may repeat. */
export async function accountOrCaller<Input = AccountInput>(
  parameters: { account?: Input | undefined },
  call: Call,
  connection: Connection,
): Promise<Input | string> {
  checkObject(parameters);
  const account = parameters.account ?? (await connection.caller());
  checkParameters(parameters, call, connection, (key, fields, parameter) => {
    const stray = parameter === "account" && accountIn(fields[key]);
    return stray ? accountKey(stray) === account : losesNothing(key, fields, parameter);
  });
  return account;
}
