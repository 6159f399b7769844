import type { CallOptions, Connection } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import {
  checkObject,
  describeValue,
  mustBe,
  toCount,
  toInteger,
  toNat,
  type NatInput,
} from "../core/input.js";
import { ledgerService } from "./service.js";

/** A `TokenAmountV2` of @dfinity/utils, by shape, so that one of any version fits. */
export interface TokenAmountLike {
  /** The token that the amount is of. */
  token: { symbol: string; decimals: number };
  /** The amount in the token's smallest unit. */
  toUlps(): bigint;
}

/**
 * An amount in the token's smallest unit, or a `TokenAmountV2` of @dfinity/utils. One whose symbol
 * or decimals are not the ledger's is refused with `INVALID_ARGUMENT` before anything is paid.
 */
export type AmountInput = NatInput | TokenAmountLike;

type Token = TokenAmountLike["token"];

/** How a token's amounts are written. A {@link TokenMetadata} will do. */
export interface AmountFormat {
  /** The digits after the point: with 8, one token is 100000000 of the smallest unit. */
  decimals: number;
}

const MAX_AMOUNT_LENGTH = 1000;

/**
 * Turns an amount as people write it into the token's smallest unit, exactly. It never rounds, and
 * refuses commas, which mark thousands in some countries and decimals in others.
 *
 * @example
 * ```ts
 * parseAmount("1.5", { decimals: 8 }); // 150000000n
 * ```
 */
export function parseAmount(text: string, format: AmountFormat): bigint {
  const decimals = toDecimals(format);
  if (typeof text !== "string") {
    throw mustBe("text", 'text such as "1.5", which is exact', text);
  }
  const refuse = (why: string): Error =>
    invalidArgument("text", `is not an amount: ${describeValue(text)} ${why}`);
  const trimmed = text.trim();
  if (trimmed.length > MAX_AMOUNT_LENGTH) throw refuse("is too long.");
  const match = /^(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(trimmed);
  if (!match) throw refuse(diagnose(trimmed));
  const [, whole = "", written = ""] = match;
  const fraction = written.replace(/0+$/, "");
  if (fraction.length > decimals) {
    throw refuse(`has too many decimals: ${fraction.length}, and the token has ${decimals}.`);
  }
  return BigInt(whole + fraction.padEnd(decimals, "0"));
}

/**
 * Writes an amount of the token's smallest unit as tokens, exactly: with a point, and without
 * trailing zeros or thousands separators.
 *
 * @example
 * ```ts
 * formatAmount(150000000n, { decimals: 8 }); // "1.5"
 * ```
 */
export function formatAmount(amount: AmountInput, format: AmountFormat): string;
/** The same with plain amounts, which is the form that `Parameters<>` gives. */
export function formatAmount(amount: NatInput, format: AmountFormat): string;
export function formatAmount(amount: AmountInput, format: AmountFormat): string {
  const decimals = toDecimals(format);
  if (isTokenAmount(amount)) {
    const { symbol = amount.token.symbol } = format as Partial<Token>;
    checkToken("amount", amount.token, { symbol, decimals });
    amount = amount.toUlps();
  }
  const units = toInteger(amount, "amount");
  const digits = (units < 0n ? -units : units).toString().padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

/** An amount in the smallest unit, with a hint for one that is given in tokens. */
export function toAmount(value: NatInput, argument: string): bigint {
  if (typeof value !== "object" && /^\s*\d*\.\d+\s*$/.test(String(value))) {
    const problem = `is ${describeValue(value)}, but counts the token's smallest unit. Use parseAmount.`;
    throw invalidArgument(argument, problem);
  }
  return toNat(value, argument);
}

export function isTokenAmount(value: unknown): value is TokenAmountLike {
  return typeof (value as Partial<TokenAmountLike> | undefined)?.toUlps === "function";
}

function checkToken(argument: string, given: Token, expected: Token): void {
  const [is, wanted] = [given, expected].map(
    (token) => `${describeValue(token?.symbol)} with ${token?.decimals} decimals`,
  );
  if (is !== wanted) throw invalidArgument(argument, `is an amount of ${is}, not of ${wanted}.`);
}

/**
 * The amounts of one call. `take` each with the other checks of input, and `check` them, or `expect`
 * a token that is known, before anything is paid. Plain amounts cost no request.
 */
export class Amounts {
  /** By the arguments that name one. */
  readonly tokens = new Map<string, Token>();

  take(value: AmountInput, argument: string): bigint {
    if (!isTokenAmount(value)) return toAmount(value, argument);
    this.tokens.set(argument, { ...value.token });
    return toAmount(value.toUlps(), argument);
  }

  expect(token: Token): void {
    for (const [argument, given] of this.tokens) checkToken(argument, given, token);
  }

  async check(ledger: Connection, { signal }: CallOptions): Promise<void> {
    if (!this.tokens.size) return;
    const options = { certified: true, signal };
    const [symbol, decimals] = await Promise.all([
      ledger.read(ledgerService("icrc1_symbol"), [], options),
      ledger.read(ledgerService("icrc1_decimals"), [], options),
    ]);
    this.expect({ symbol, decimals });
  }
}

function toDecimals(format: AmountFormat): number {
  checkObject(format, "format");
  return toCount(format.decimals, "decimals", 0, 255);
}

function diagnose(text: string): string {
  if (text === "") return "is empty.";
  if (/^-[\d.]/.test(text)) return "is negative.";
  if (/^[\d.]*,[\d.,]*$/.test(text)) {
    return "is ambiguous: a comma may mark thousands or decimals. Write digits and at most one point.";
  }
  if (/^[\d.]+e[+-]?\d+$/i.test(text)) return "has an exponent. Write the digits out.";
  return "must be digits with at most one point, and no separator or symbol.";
}
