import { invalidArgument } from "../core/errors/kit-error.js";
import {
  checkObject,
  describeValue,
  toCount,
  toInteger,
  toNat,
  type NatInput,
} from "../core/input.js";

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
    const problem = `must be text such as "1.5", which is exact, but is ${describeValue(text)}.`;
    throw invalidArgument("text", problem);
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
export function formatAmount(amount: NatInput, format: AmountFormat): string {
  const decimals = toDecimals(format);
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
