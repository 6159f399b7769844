import { HttpAgent } from "@dfinity/agent";
import { Principal } from "@dfinity/principal";
import fc from "fast-check";
import {
  createHash,
  createPrivateKey,
  createPublicKey,
  ECDH,
  generateKeyPairSync,
  verify,
} from "node:crypto";
import { join } from "node:path";
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { loadIdentity } from "../../src/node/index.js";
import { whoAmI } from "../networks/who-am-i.js";
import { mutationsOf } from "../support/mutate.js";
import { encodings, folderWith } from "./support.js";

const hex = (...parts) => Buffer.from(parts.map((part) => part.toString("hex")).join(""), "hex");
const armour = (label, der) =>
  `-----BEGIN ${label}-----\n${der.toString("base64").replace(/.{64}/g, "$&\n")}\n-----END ${label}-----\n`;
const pemOf = (key, type, options) => key.export({ format: "pem", type, ...options });
const spkiOf = (key) => createPublicKey(key).export({ format: "der", type: "spki" });
const fromDer = (key, type) => createPrivateKey({ key, format: "der", type });

// Derived, not random, so that the seeded mutations below are the same in every run.
const secret = createHash("sha256").update("a key for tests").digest();
const sec1Of = (scalar) => hex("302e0201010420", scalar, "a00706052b8104000a");
const { d, x, y } = fromDer(sec1Of(secret), "sec1").export({ format: "jwk" });
const k1 = createPrivateKey({ key: { kty: "EC", crv: "secp256k1", d, x, y }, format: "jwk" });
const compressed = ECDH.convertKey(spkiOf(k1).subarray(-65), "secp256k1", null, null, "compressed");
const r1Of = (scalar) => hex("30310201010420", scalar, "a00a06082a8648ce3d030107");
const r1Parts = fromDer(r1Of(secret), "sec1").export({ format: "jwk" });
const r1 = createPrivateKey({ key: r1Parts, format: "jwk" });
const ed = fromDer(hex("302e020100300506032b657004220420", secret), "pkcs8");
const edV2 = (length, tag, publicKey = spkiOf(ed).subarray(-32)) =>
  armour("PRIVATE KEY", hex("30", length, "020101300506032b657004220420", secret, tag, publicKey));

const layouts = [
  ["secp256k1 SEC1", k1, pemOf(k1, "sec1")],
  [
    "secp256k1 SEC1 after EC PARAMETERS",
    k1,
    armour("EC PARAMETERS", hex("06052b8104000a")) + pemOf(k1, "sec1"),
  ],
  ["secp256k1 SEC1 with no public key", k1, armour("EC PRIVATE KEY", sec1Of(secret))],
  [
    "secp256k1 SEC1 with a compressed public key",
    k1,
    armour("EC PRIVATE KEY", hex("3054", sec1Of(secret).subarray(2), "a124032200", compressed)),
  ],
  ["secp256k1 PKCS#8", k1, pemOf(k1, "pkcs8")],
  ["P-256 SEC1", r1, pemOf(r1, "sec1")],
  ["P-256 SEC1 with no public key", r1, armour("EC PRIVATE KEY", r1Of(secret))],
  ["P-256 PKCS#8", r1, pemOf(r1, "pkcs8")],
  ["Ed25519 PKCS#8 v1", ed, pemOf(ed, "pkcs8")],
  ["Ed25519 PKCS#8 v2", ed, edV2("51", "812100")],
  ["Ed25519 PKCS#8 v2 of older dfx", ed, edV2("53", "a123032100")],
];

const { replica, callerOf } = whoAmI();
const publicKeyOf = async (parameters) =>
  Buffer.from((await loadIdentity(parameters)).getPublicKey().toDer());

describe.each(layouts)("%s", (_, key, pem) => {
  test("has the public key that OpenSSL derives, and signs for it", async () => {
    expect(await publicKeyOf({ pem })).toEqual(spkiOf(key));
    const message = Uint8Array.of(1, 2, 3);
    const signature = await (await loadIdentity({ pem })).sign(message);
    const verifier = { key: createPublicKey(key), dsaEncoding: "ieee-p1363" };
    expect(verify(key === ed ? null : "sha256", message, verifier, signature)).toBe(true);
  });

  test("calls through an agent as the principal of that key", async () => {
    const { host, rootKey, fetch } = replica;
    const identity = await loadIdentity({ pem });
    // The interface specification: the SHA-224 of the key's DER, then the byte 2.
    const principal = hex(createHash("sha224").update(spkiOf(key)).digest(), "02");
    expect(await callerOf(HttpAgent.createSync({ host, rootKey, fetch, identity }))).toBe(
      Principal.fromUint8Array(new Uint8Array(principal)).toText(),
    );
  });

  test("is read in every encoding, and as a variable holds it", async () => {
    const folder = folderWith(
      Object.fromEntries(encodings.map(([, encode], i) => [i, encode(pem)])),
    );
    for (const given of [
      ...encodings.map((_, i) => ({ path: join(folder, String(i)) })),
      { pem: Buffer.from(pem) },
      { pem: JSON.stringify(pem) },
      { pem: `Key of the bot:\n  ${pem.replaceAll("\n", " ")}` },
    ]) {
      expect(await publicKeyOf(given)).toEqual(spkiOf(key));
    }
  });
});

test("fresh random keys load", async () => {
  for (const { privateKey } of [
    generateKeyPairSync("ec", { namedCurve: "secp256k1" }),
    generateKeyPairSync("ec", { namedCurve: "secp256k1", paramEncoding: "explicit" }),
    generateKeyPairSync("ec", { namedCurve: "P-256" }),
    generateKeyPairSync("ec", { namedCurve: "P-256", paramEncoding: "explicit" }),
    generateKeyPairSync("ed25519"),
  ]) {
    const publicKey = await publicKeyOf({ pem: pemOf(privateKey, "pkcs8") });
    expect(publicKey.subarray(-32)).toEqual(spkiOf(privateKey).subarray(-32));
  }
});

/** Fails if any 12 characters of the secret's text are anywhere in the error. */
async function refusalOf(parameters, secretText) {
  const error = await loadIdentity(parameters).then(
    () => expect.unreachable(),
    (thrown) => thrown,
  );
  const shown = inspect(error, { depth: 9, showHidden: true });
  const pieces = secretText.replace(/-----.*-----/g, "").match(/[\w+/]{12}/g) ?? [];
  expect(pieces.filter((piece) => shown.includes(piece))).toEqual([]);
  return error;
}

const encrypted = { cipher: "aes-256-cbc", passphrase: "password" };
const p384 = generateKeyPairSync("ec", { namedCurve: "P-384" }).privateKey;
const rsa = generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey;
const sec1 = pemOf(k1, "sec1");
const alteredR1 = r1.export({ format: "der", type: "pkcs8" }).fill(0, 40, 42);
const alteredK1 = k1.export({ format: "der", type: "sec1" }).fill(0, 10, 12);

test.each([
  ["KEY_ENCRYPTED", "is encrypted", pemOf(k1, "pkcs8", encrypted)],
  ["KEY_ENCRYPTED", "is encrypted", pemOf(k1, "sec1", encrypted)],
  ["KEY_INVALID", "another kind", pemOf(p384, "sec1")],
  ["KEY_INVALID", "another kind", pemOf(p384, "pkcs8")],
  ["KEY_INVALID", "does not belong", armour("PRIVATE KEY", alteredR1)],
  ["KEY_INVALID", "is damaged", armour("EC PRIVATE KEY", r1Of(Buffer.alloc(32, 0xff)))],
  ["KEY_INVALID", "RSA", pemOf(rsa, "pkcs8")],
  ["KEY_INVALID", "RSA", pemOf(rsa, "pkcs1")],
  ["KEY_INVALID", "is a public key", armour("PUBLIC KEY", spkiOf(k1))],
  ["KEY_INVALID", "is empty", "\n"],
  ["KEY_INVALID", "more than one", sec1 + pemOf(ed, "pkcs8")],
  ["KEY_INVALID", "no whole PRIVATE KEY block", sec1.slice(0, 120)],
  ["KEY_INVALID", "not base64", sec1.replace("\nM", "\n*")],
  ["KEY_INVALID", "does not belong", edV2("51", "812100", Buffer.alloc(32))],
  ["KEY_INVALID", "does not belong", armour("EC PRIVATE KEY", alteredK1)],
  ["KEY_INVALID", "is damaged", armour("EC PRIVATE KEY", sec1Of(Buffer.alloc(32)))],
  // The public key is the point at infinity, on which node:crypto aborts the process.
  [
    "KEY_INVALID",
    "is damaged",
    armour("EC PRIVATE KEY", hex("3034", sec1Of(secret).subarray(2), "a10403020000")),
  ],
  ["KEY_INVALID", "is damaged", armour("EC PRIVATE KEY", sec1Of(Buffer.alloc(32, 0xff)))],
])("%s, with no key material: %s", async (code, problem, pem) => {
  const error = await refusalOf({ pem }, pem);
  expect(error).toMatchObject({ code, message: expect.stringContaining(problem) });
});

test("a key given in the wrong place is not repeated", async () => {
  const body = sec1.split("\n").slice(1, -2).join("");
  for (const key of [sec1, body, btoa(sec1), secret.toString("hex")]) {
    for (const parameters of [key, { path: key }]) {
      expect((await refusalOf(parameters, key)).code).toBe("INVALID_ARGUMENT");
    }
  }
});

test("dfx's encrypted file and a missing file each get their own error", async () => {
  const path = join(folderWith({ "identity.pem.encrypted": secret }), "identity.pem");
  await expect(loadIdentity({ path: `${path}.encrypted` })).rejects.toMatchObject({
    code: "KEY_ENCRYPTED",
  });
  await expect(loadIdentity({ path })).rejects.toMatchObject({
    code: "FILE_ACCESS_FAILED",
    details: { path, systemCode: "ENOENT" },
  });
});

test("only KitError escapes from mutated keys", async () => {
  const mutatedDer = (label, der) => mutationsOf([der]).map((bytes) => armour(label, bytes));
  const pems = fc.oneof(
    mutationsOf(layouts.map(([, , pem]) => pem)),
    mutatedDer("EC PRIVATE KEY", k1.export({ format: "der", type: "sec1" })),
    mutatedDer("PRIVATE KEY", k1.export({ format: "der", type: "pkcs8" })),
    mutatedDer("PRIVATE KEY", r1.export({ format: "der", type: "pkcs8" })),
    mutatedDer("PRIVATE KEY", ed.export({ format: "der", type: "pkcs8" })),
  );
  await fc.assert(
    fc.asyncProperty(pems, (pem) =>
      loadIdentity({ pem }).then(
        (identity) => identity.getPrincipal().toUint8Array().length === 29,
        (error) => error.code.startsWith("KEY_") && error.cause === undefined,
      ),
    ),
    { numRuns: 2000 },
  );
});
