import type { SignIdentity } from "@dfinity/agent";
import { readFile } from "node:fs/promises";
import { invalidArgument } from "../core/errors/kit-error.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/node.js";
import { accessFailed, decodeText, toPath } from "./files.js";
import { identityFromPem, keyEncrypted } from "./pem.js";

/** Parameters of {@link loadIdentity}: the `path` of a PEM file, or its content as `pem`. */
export type LoadIdentityParameters =
  { path: string | URL; pem?: undefined } | { pem: string | Uint8Array; path?: undefined };

/**
 * A `SignIdentity` of @dfinity/agent 3. The agents of @icp-sdk/core 5 and 6 work with it as well;
 * the added signatures are never chosen for a call, and only let those agents take it with no cast.
 */
export type KeyIdentity = SignIdentity & {
  /** The principal that it signs as. */
  getPrincipal(): never;
  /** Signs a request. */
  transformRequest(request: never): Promise<unknown>;
};

// PEM, its bare base64, a key in hex, or a seed phrase. A file error would repeat it as the path.
const LOOKS_LIKE_KEY =
  /-----|\n.|^(M[A-Za-z0-9+/=\s]{60,}|LS0tLS1[A-Za-z0-9+/=]+|(0x)?[0-9a-fA-F]{64,}|([a-z]+ ){11,}[a-z]+)$/;

function readKeyText(pem: unknown): Promise<SignIdentity> {
  if (typeof pem === "string") return identityFromPem(pem, "`pem`");
  if (ArrayBuffer.isView(pem)) return identityFromPem(decodeText(pem as Uint8Array), "`pem`");
  throw invalidArgument("pem", "must be text or bytes.");
}

async function readKeyFile(given: string | URL): Promise<SignIdentity> {
  if (typeof given === "string" && LOOKS_LIKE_KEY.test(given.trim())) {
    throw invalidArgument("path", "looks like a key, not a path. Pass PEM text as `pem`.");
  }
  const path = toPath(given, "path");
  const bytes = await readFile(path).catch((cause: unknown) => {
    throw accessFailed("read", path, cause);
  });
  const text = decodeText(bytes);
  // dfx encrypts the whole file, so only its name says what it is.
  if (path.endsWith(".encrypted") && !text.includes("-----BEGIN")) throw keyEncrypted(path);
  return identityFromPem(text, path);
}

/**
 * Loads the identity in a PEM private key from dfx, icp-cli or OpenSSL: secp256k1 or P-256 as SEC1
 * or PKCS#8, or Ed25519 as PKCS#8 version 1 or 2. No error holds any part of the key.
 *
 * @example
 * ```ts
 * const identity = await loadIdentity({ path: "bot.pem" });
 * ```
 */
export async function loadIdentity(parameters: LoadIdentityParameters): Promise<KeyIdentity> {
  // Not `checkObject`, whose message would quote a key that was passed by itself.
  const { path, pem } = (parameters ?? {}) as { path?: string | URL; pem?: unknown };
  if ((path === undefined) === (pem === undefined)) {
    throw invalidArgument("parameters", "must be an object with either `path` or `pem`.");
  }
  checkParameters(parameters, keysOf.loadIdentity);
  return (await (path === undefined ? readKeyText(pem) : readKeyFile(path))) as KeyIdentity;
}
