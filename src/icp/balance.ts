import type { ReadOptions } from "../core/connection.js";
import { checkObject } from "../core/input.js";
import * as keysOf from "../generated/parameters/icp.js";
import { accountOrCaller } from "../ledger/parameters.js";
import type { TokenLedger } from "../ledger/token-ledger.js";
import { toDestination, type AccountIdentifierInput } from "./account-identifier.js";
import { icpService, openLedger } from "./service.js";

/** Parameters of {@link getIcpBalance}. */
export interface GetIcpBalanceParameters extends ReadOptions {
  /** A client of the ICP ledger. */
  ledger: TokenLedger;
  /** By default the caller's own. */
  account?: AccountIdentifierInput | undefined;
}

/**
 * Reads the e8s that an account identifier holds, by the ICP ledger's `account_balance`.
 *
 * @example
 * ```ts
 * const e8s = await getIcpBalance({ ledger, account: identifier, certified: true });
 * ```
 */
export async function getIcpBalance(parameters: GetIcpBalanceParameters): Promise<bigint> {
  checkObject(parameters);
  const connection = openLedger(parameters.ledger);
  const given = await accountOrCaller(parameters, keysOf.getIcpBalance, connection);
  const account = toDestination(given, "account").identifier;
  return (await connection.read(icpService("account_balance"), [{ account }], parameters)).e8s;
}
