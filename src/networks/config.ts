import { isKitError, KitError } from "../core/errors/kit-error.js";
import { describeValue } from "../core/input.js";

export function configInvalid(source: string, problem: string, cause?: unknown): KitError {
  return new KitError("CONFIG_INVALID", `In ${source}, ${problem}`, { details: { source }, cause });
}

/** Runs an argument check on a value that came from a file, a variable or a cookie. */
export function checkedIn<Value>(source: string, check: () => Value): Value {
  try {
    return check();
  } catch (cause) {
    if (!isKitError(cause, "INVALID_ARGUMENT")) throw cause;
    throw configInvalid(source, cause.message, cause);
  }
}

/** Follows `keys` through objects. Own properties only: a canister may be named `constructor`. */
export function valueAt(root: unknown, keys: readonly string[], source: string): unknown {
  let value = root;
  for (const [index, key] of keys.entries()) {
    if (value === undefined || value === null) return undefined;
    if (typeof value !== "object" || Array.isArray(value)) {
      const place = index === 0 ? "the top level" : keys.slice(0, index).join(".");
      throw configInvalid(source, `${place} must be an object, but is ${describeValue(value)}.`);
    }
    value = Object.hasOwn(value, key) ? (value as Record<string, unknown>)[key] : undefined;
  }
  return value ?? undefined;
}
