// Not node:crypto, which cannot read Ed25519 keys of older dfx, and which in Node 20 aborts the
// whole process when it is asked for the parts of certain damaged EC keys.

const INTEGER = 0x02;
const OCTET_STRING = 0x04;
const SEQUENCE = 0x30;
const EC_PARAMETERS = 0xa0;
/** The public key is wrapped in SEC1 and by older dfx, and tagged directly in RFC 5958. */
const PUBLIC_KEY_TAGS = [0xa1, 0x81];

/** What tells each kind of key in its algorithm or curve parameters, as hex. */
const MARKS = [
  ["Ed25519", "06032b6570"],
  ["secp256k1", "06052b8104000a"],
  ["P-256", "06082a8648ce3d030107"],
  // The group's order, for parameters that are spelt out instead of named.
  ["secp256k1", "fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141"],
  ["P-256", "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551"],
  ["RSA", "06092a864886f70d010101"],
] as const;

export interface KeyParts {
  kind: (typeof MARKS)[number][0] | "unknown";
  secretKey: Buffer;
  /** The element that holds the public key, if the file states one. */
  publicKey: Buffer | undefined;
}

/** The content of the first element of each tag. Throws unless `der` is whole elements. */
function elementsOf(der: Buffer): Map<number, Buffer> {
  const elements = new Map<number, Buffer>();
  for (let at = 0; at < der.length;) {
    const tag = der.readUInt8(at);
    const first = der.readUInt8(at + 1);
    const lengthBytes = first < 0x80 ? 0 : first - 0x80;
    const start = at + 2 + lengthBytes;
    at = start + (first < 0x80 ? first : der.readUIntBE(start - lengthBytes, lengthBytes));
    if (at > der.length) throw new RangeError("An element ends early");
    if (!elements.has(tag)) elements.set(tag, der.subarray(start, at));
  }
  return elements;
}

function required(elements: Map<number, Buffer>, tag: number): Buffer {
  const content = elements.get(tag);
  if (!content) throw new RangeError("An element is missing");
  return content;
}

function kindOf(parameters: Buffer): KeyParts["kind"] {
  return MARKS.find(([, mark]) => parameters.includes(mark, 0, "hex"))?.[0] ?? "unknown";
}

/** Reads a private key in SEC1 or PKCS#8. Throws a plain error if it is neither. */
export function readKeyDer(der: Buffer, outerKind?: KeyParts["kind"]): KeyParts {
  const fields = elementsOf(required(elementsOf(der), SEQUENCE));
  required(fields, INTEGER);
  const content = required(fields, OCTET_STRING);
  const publicKey = PUBLIC_KEY_TAGS.map((tag) => fields.get(tag)).find(Boolean);
  // Only PKCS#8 names an algorithm. It wraps an Ed25519 seed, or a SEC1 key.
  const algorithm = fields.get(SEQUENCE);
  if (!algorithm) {
    const kind = outerKind ?? kindOf(required(fields, EC_PARAMETERS));
    return { kind, secretKey: content, publicKey };
  }
  const kind = kindOf(algorithm);
  if ((kind === "secp256k1" || kind === "P-256") && !outerKind) return readKeyDer(content, kind);
  const secretKey = kind === "Ed25519" ? required(elementsOf(content), OCTET_STRING) : content;
  return { kind, secretKey, publicKey };
}
