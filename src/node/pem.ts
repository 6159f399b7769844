import type { SignIdentity } from "@dfinity/agent";
import { Ed25519KeyIdentity } from "@dfinity/identity";
import { Secp256k1KeyIdentity } from "@dfinity/identity-secp256k1";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { readKeyDer, type KeyParts } from "./key-der.js";

// No message here quotes the input, and no error has a cause: either could hold a part of the key.

const PRIVATE_KEY_BLOCK =
  /-----BEGIN ((?:[A-Z0-9]+ )?)PRIVATE KEY-----([^-]*)-----END \1PRIVATE KEY-----/g;

export function keyEncrypted(source: string): KitError {
  return new KitError(
    "KEY_ENCRYPTED",
    `${source} is encrypted. Export the key without a password, with \`dfx identity export\` or \`openssl pkey\`, and keep that copy safe.`,
    { details: {} },
  );
}

function keyInvalid(source: string, problem: string): KitError {
  return new KitError(
    "KEY_INVALID",
    `${source} ${problem}. Give one secp256k1 or Ed25519 private key in PEM, as \`dfx identity export\` prints it.`,
    { details: {} },
  );
}

function toIdentity({ kind, secretKey, publicKey }: KeyParts, source: string): SignIdentity {
  if (kind !== "secp256k1" && kind !== "Ed25519") {
    throw keyInvalid(source, `is a key of another kind (${kind})`);
  }
  const Identity = kind === "Ed25519" ? Ed25519KeyIdentity : Secp256k1KeyIdentity;
  // A copy, since a small Buffer is a view of a pool, which the libraries misread.
  const identity = Identity.fromSecretKey(new Uint8Array(secretKey));
  // Almost any 32 bytes are a key, so a damaged file would silently be another principal. Of a
  // point, x is compared, since a compressed one has no y.
  const der = identity.getPublicKey().toDer();
  const derived = kind === "Ed25519" ? der.subarray(-32) : der.subarray(-64, -32);
  if (publicKey && !publicKey.includes(Buffer.from(derived))) {
    throw keyInvalid(source, "is damaged: its public key does not belong to its private key");
  }
  return identity;
}

/** `source` names where the text came from, for messages. */
export function identityFromPem(pem: string, source: string): SignIdentity {
  if (/BEGIN ENCRYPTED PRIVATE KEY|Proc-Type:\s*4,\s*ENCRYPTED/.test(pem)) {
    throw keyEncrypted(source);
  }
  if (pem.trim() === "") throw keyInvalid(source, "is empty");
  const [block, another] = pem.matchAll(PRIVATE_KEY_BLOCK);
  if (!block) {
    const isPublic = /BEGIN (PUBLIC KEY|CERTIFICATE)/.test(pem);
    throw keyInvalid(source, isPublic ? "is a public key" : "has no whole PRIVATE KEY block");
  }
  if (another) throw keyInvalid(source, "has more than one private key");
  const [, label = "", body = ""] = block;
  if (label !== "" && label !== "EC ") throw keyInvalid(source, "is an RSA, OpenSSH or other key");
  // In a variable or a CI secret, line breaks often turn into spaces or a literal `\n`.
  const base64 = body.replace(/\s|\\[rn]/g, "");
  try {
    if (!/^[A-Za-z0-9+/]+={0,2}$/.test(base64)) throw keyInvalid(source, "is not base64 inside");
    return toIdentity(readKeyDer(Buffer.from(base64, "base64")), source);
  } catch (error) {
    throw isKitError(error) ? error : keyInvalid(source, "is damaged");
  }
}
