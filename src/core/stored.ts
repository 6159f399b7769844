import { invalidArgument, KitError } from "./errors/kit-error.js";
import { checkObject, describeValue } from "./input.js";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A stored record holds a whole number as decimal text, because JSON has no bigint. */
export function isDecimal(value: unknown): boolean {
  return typeof value === "string" && /^\d+$/.test(value);
}

/**
 * Checks the envelope that every stored record has, `{ format, version }`, and gives its fields
 * for the caller to check. Versions count from 1.
 */
export function openStored(
  value: unknown,
  argument: string,
  expected: { format: string; latestVersion: number; canisterId?: string },
): Record<string, unknown> & { version: number } {
  checkObject(value, argument);
  const fields = value as Record<string, unknown>;
  const { format, version } = fields;
  if (
    format !== expected.format ||
    typeof version !== "number" ||
    !Number.isInteger(version) ||
    version < 1
  ) {
    throw invalidArgument(argument, `is not a saved "${expected.format}" record.`);
  }
  if (version > expected.latestVersion) {
    throw new KitError(
      "STORED_VERSION_UNSUPPORTED",
      `\`${argument}\` has version ${version}, and this release reads up to ${expected.latestVersion}. Upgrade ic-governance-kit.`,
      { details: { argument, version } },
    );
  }
  if (expected.canisterId !== undefined && fields.canisterId !== expected.canisterId) {
    const owner = describeValue(fields.canisterId);
    throw invalidArgument(argument, `belongs to canister ${owner}, not to ${expected.canisterId}.`);
  }
  return { ...fields, version };
}
