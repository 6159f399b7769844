import type { SignIdentity } from "@dfinity/agent";
import { ECDSAKeyIdentity, Ed25519KeyIdentity } from "@dfinity/identity";
import { Secp256k1KeyIdentity } from "@dfinity/identity-secp256k1";
import { p256 } from "@noble/curves/nist";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { readKeyDer, type KeyParts } from "./key-der.js";

// No message here quotes the input, and no error has a cause: either could hold a part of the key.

const PRIVATE_KEY_BLOCK =
  /-----BEGIN ((?:[A-Z0-9]+ )?)PRIVATE KEY-----([^-]*)-----END \1PRIVATE KEY-----/g;

export function keyEncrypted(source: string): KitError {
  return new KitError(
    "KEY_ENCRYPTED",
    `${source} is encrypted. Export the key without a password, with \`icp identity export\`, \`dfx identity export\` or \`openssl pkey\`, and keep that copy safe.`,
    { details: {} },
  );
}

function keyInvalid(source: string, problem: string): KitError {
  return new KitError(
    "KEY_INVALID",
    `${source} ${problem}. Give one secp256k1, P-256 or Ed25519 private key in PEM, as \`icp identity export\` or \`dfx identity export\` prints it.`,
    { details: {} },
  );
}

/** The library's P-256 identity takes WebCrypto keys only. noble checks the scalar before that. */
async function p256IdentityOf(secretKey: Uint8Array): Promise<SignIdentity> {
  const point = p256.getPublicKey(secretKey, false);
  const [d, x, y] = [secretKey, point.subarray(1, 33), point.subarray(33)].map((part) =>
    Buffer.from(part).toString("base64url"),
  );
  const jwk = { kty: "EC", crv: "P-256", x, y };
  const algorithm = { name: "ECDSA", namedCurve: "P-256" };
  return ECDSAKeyIdentity.fromKeyPair({
    privateKey: await crypto.subtle.importKey("jwk", { ...jwk, d }, algorithm, false, ["sign"]),
    publicKey: await crypto.subtle.importKey("jwk", jwk, algorithm, true, ["verify"]),
  });
}

async function toIdentity(
  { kind, secretKey, publicKey }: KeyParts,
  source: string,
): Promise<SignIdentity> {
  if (kind === "RSA" || kind === "unknown") {
    throw keyInvalid(source, `is a key of another kind (${kind})`);
  }
  // A copy, since a small Buffer is a view of a pool, which the libraries misread.
  const secret = new Uint8Array(secretKey);
  const identity =
    kind === "P-256"
      ? await p256IdentityOf(secret)
      : (kind === "Ed25519" ? Ed25519KeyIdentity : Secp256k1KeyIdentity).fromSecretKey(secret);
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
export async function identityFromPem(pem: string, source: string): Promise<SignIdentity> {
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
    return await toIdentity(readKeyDer(Buffer.from(base64, "base64")), source);
  } catch (error) {
    throw isKitError(error) ? error : keyInvalid(source, "is damaged");
  }
}
