import { bytesToHex } from "@noble/hashes/utils";
import { printable } from "../text.js";
import type { KitErrorCode, KitErrorDetails } from "./codes.js";

/** What a {@link KitError} holds besides its code and message. */
export interface KitErrorOptions<Code extends KitErrorCode = KitErrorCode> {
  /** Facts for a program to act on. Their type follows the code. */
  details: KitErrorDetails[Code];
  /** The canister that was called. */
  canisterId?: string | undefined;
  /** The wire name of the method that was called. */
  method?: string | undefined;
  /** The error that led to this one. */
  cause?: unknown;
}

/** What {@link KitError.toJSON} gives. */
export interface KitErrorJson {
  /** Marks the object as an error of this SDK. */
  name: "KitError";
  /** The stable code. */
  code: KitErrorCode;
  /** The cause and the remedy, in words. */
  message: string;
  /** The details, with bigints as decimal text and bytes as hex. `toJson` keeps their types. */
  details: unknown;
  /** The canister that was called. */
  canisterId?: string | undefined;
  /** The wire name of the method that was called. */
  method?: string | undefined;
  /** The error that led to this one. */
  cause?: KitErrorJson | { name: string; message: string } | undefined;
}

/**
 * The one error that this SDK throws. Branch on `code`, which never changes; the wording of
 * `message` may. The message is always one printable line, whatever a canister put in it.
 *
 * @example
 * ```ts
 * if (isKitError(error, "OUTCOME_UNKNOWN")) console.log(error.details.requestId);
 * ```
 */
export class KitError<Code extends KitErrorCode = KitErrorCode> extends Error {
  /** Always `"KitError"`. */
  override readonly name = "KitError";
  /** The stable code. */
  readonly code: Code;
  /** Facts for a program to act on. Text in here is as the canister sent it. */
  readonly details: KitErrorDetails[Code];
  /** The canister that was called, if any. */
  readonly canisterId: string | undefined;
  /** The wire name of the method that was called, if any. */
  readonly method: string | undefined;

  /** Makes an error, for code that implements one of the SDK's interfaces. */
  constructor(code: Code, message: string, options: KitErrorOptions<Code>) {
    super(printable(message), options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.details = options.details;
    this.canisterId = options.canisterId;
    this.method = options.method;
  }

  /** A form that `JSON.stringify` accepts, for logs. */
  toJSON(): KitErrorJson {
    const { name, code, message, canisterId, method } = this;
    const details = forLog(this.details);
    return { name, code, message, details, canisterId, method, cause: causeForLog(this.cause) };
  }
}

function causeForLog(cause: unknown): KitErrorJson["cause"] {
  if (isKitError(cause)) return cause.toJSON();
  return cause instanceof Error ? { name: cause.name, message: cause.message } : undefined;
}

function forLog(value: unknown): unknown {
  if (typeof value === "bigint") return value.toString();
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return bytesToHex(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as unknown[], forLog);
  }
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON === "function") return toJSON.call(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, forLog(item)]));
}

/**
 * Tells whether a value is a {@link KitError}, optionally with a given code, and narrows its
 * `details`. Unlike `instanceof`, it works across package copies and between ESM and CJS.
 *
 * @example
 * ```ts
 * if (isKitError(error, "INVALID_ARGUMENT")) console.log(error.details.argument);
 * ```
 */
export function isKitError<Code extends KitErrorCode = KitErrorCode>(
  error: unknown,
  code?: Code,
): error is KitError<Code> {
  if (typeof error !== "object" || error === null) return false;
  const candidate = error as Partial<KitError>;
  return (
    candidate.name === "KitError" &&
    typeof candidate.toJSON === "function" &&
    (code === undefined || candidate.code === code)
  );
}

/** `problem` continues a sentence that begins with the argument's name. */
export function invalidArgument(
  argument: string,
  problem: string,
  cause?: unknown,
): KitError<"INVALID_ARGUMENT"> {
  return new KitError("INVALID_ARGUMENT", `\`${argument}\` ${problem}`, {
    details: { argument },
    cause,
  });
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === "string" ? message : String(error);
}
