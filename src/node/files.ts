import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { KitError, messageOf } from "../core/errors/kit-error.js";
import { mustBe } from "../core/input.js";

/** An absolute path, so that a later change of working directory does not move the file. */
export function toPath(path: string | URL, argument: string): string {
  if (typeof path === "string" && path.trim() !== "" && !path.includes("\0")) return resolve(path);
  try {
    return fileURLToPath(path);
  } catch {
    throw mustBe(argument, "a path or file URL", path);
  }
}

/** A folder, and each one above it. */
export function foldersFrom(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...foldersFrom(dirname(folder))];
}

export function systemCodeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

export function accessFailed(action: "read" | "write", path: string, cause: unknown): KitError {
  return new KitError(
    "FILE_ACCESS_FAILED",
    `Could not ${action} ${path} (${messageOf(cause)}). Check the path and its permissions.`,
    { details: { path, systemCode: systemCodeOf(cause) }, cause },
  );
}

/** Undefined only if the file does not exist. */
export async function readIfPresent(path: string): Promise<Uint8Array | undefined> {
  try {
    return await readFile(path);
  } catch (cause) {
    if (systemCodeOf(cause) === "ENOENT") return undefined;
    throw accessFailed("read", path, cause);
  }
}

/** Python's virtual environments are often a folder named `.env`, and .dfx holds files too. */
export async function readOptionalText(path: string): Promise<string | undefined> {
  try {
    const bytes = await readIfPresent(path);
    return bytes && decodeText(bytes);
  } catch (error) {
    const code = systemCodeOf((error as Error).cause);
    if (code === "EISDIR" || code === "ENOTDIR") return undefined;
    throw error;
  }
}

/**
 * Decodes UTF-8 or UTF-16, which is what `>` writes in Windows PowerShell, and drops a byte-order
 * mark. Our files start with an ASCII character, so its zero byte gives away UTF-16 with no mark.
 * Unless `fatal`, a byte of a legacy code page becomes U+FFFD.
 */
export function decodeText(bytes: Uint8Array, { fatal = false } = {}): string {
  const [first, second] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  const encoding = isLittleEndian ? "utf-16le" : isBigEndian ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding, { fatal }).decode(bytes);
}
