import { blsVerify } from "@dfinity/agent";
import type { Principal } from "@dfinity/principal";
import { hexToBytes } from "@noble/hashes/utils";
import { compareBytes, equalBytes, readLeb128Leaf } from "../bytes.js";
import { KitError } from "../errors/kit-error.js";
import { decodeCbor, malformed } from "./cbor.js";
import {
  childrenOf,
  leafAt,
  lookup,
  rootHashOf,
  toHashTree,
  withDomain,
  type HashTree,
} from "./hash-tree.js";

const BLS_KEY_DER_PREFIX =
  "308182301d060d2b0601040182dc7c0503010201060c2b0601040182dc7c05030201036100";
const BLS_KEY_BYTES = 96;

export interface VerifiedCertificate {
  tree: HashTree;
  timeNs: bigint;
}

/** The delegation that last verified. A subnet sends the same one for minutes on end. */
export interface DelegationMemo {
  verified?: { certificate: Uint8Array; rootKey: Uint8Array };
}

interface Certificate {
  tree: HashTree;
  signature: Uint8Array;
  delegation: { subnetId: Uint8Array; certificate: Uint8Array } | undefined;
}

/** Checks the signature and the subnet's authority over the canister. Age is the caller's job. */
export function verifyCertificate(parameters: {
  certificate: Uint8Array;
  rootKey: Uint8Array;
  canister: Principal;
  memo?: DelegationMemo;
}): VerifiedCertificate {
  const { rootKey, canister, memo = {} } = parameters;
  const certificate = parseCertificate(parameters.certificate);
  const { tree, delegation } = certificate;
  const key = delegation ? subnetKeyOf(delegation, rootKey, canister, memo) : rootKey;
  checkSignature(certificate, key, canister);
  const timeNs = readLeb128Leaf(leafAt(tree, ["time"]) ?? new Uint8Array());
  if (timeNs === undefined) throw malformed("it has no time");
  return { tree, timeNs };
}

function parseCertificate(bytes: Uint8Array): Certificate {
  const { tree, signature, delegation } = (decodeCbor(bytes) ?? {}) as Record<string, unknown>;
  if (!(signature instanceof Uint8Array)) throw malformed("it has no signature");
  const parsed = { tree: toHashTree(tree), signature, delegation: undefined };
  if (delegation === undefined || delegation === null) return parsed;
  const { subnet_id: subnetId, certificate } = delegation as Record<string, unknown>;
  if (!(subnetId instanceof Uint8Array) || !(certificate instanceof Uint8Array)) {
    throw malformed("its delegation is incomplete");
  }
  return { ...parsed, delegation: { subnetId, certificate } };
}

function subnetKeyOf(
  { subnetId, certificate: bytes }: NonNullable<Certificate["delegation"]>,
  rootKey: Uint8Array,
  canister: Principal,
  memo: DelegationMemo,
): Uint8Array {
  const certificate = parseCertificate(bytes);
  if (certificate.delegation) throw malformed("its delegation is itself delegated");
  const { verified } = memo;
  if (!(
    verified &&
    equalBytes(verified.certificate, bytes) &&
    equalBytes(verified.rootKey, rootKey)
  )) {
    checkSignature(certificate, rootKey, canister);
    memo.verified = { certificate: bytes, rootKey: new Uint8Array(rootKey) };
  }
  const id = canister.toUint8Array();
  const isInRange = rangesOf(certificate.tree, subnetId).some(
    ([low, high]) => compareBytes(low, id) <= 0 && compareBytes(id, high) <= 0,
  );
  if (!isInRange) throw wrongSubnet({ canisterId: canister.toText() });
  const key = leafAt(certificate.tree, ["subnet", subnetId, "public_key"]);
  if (!key) throw malformed("its delegation has no subnet key");
  return key;
}

/** Older endpoints list a subnet's ranges in one leaf; newer ones reveal one shard of many. */
function rangesOf(tree: HashTree, subnetId: Uint8Array): [Uint8Array, Uint8Array][] {
  const shards = lookup(tree, ["canister_ranges", subnetId]);
  const leaves = [
    leafAt(tree, ["subnet", subnetId, "canister_ranges"]),
    ...(typeof shards === "string" ? [] : childrenOf(shards)).map((shard) =>
      shard[0] === 2 ? leafAt(shard[2], []) : undefined,
    ),
  ];
  return leaves.flatMap((leaf) => {
    const ranges = leaf ? decodeCbor(leaf) : [];
    if (Array.isArray(ranges) && ranges.every(isRange)) return ranges;
    throw malformed("its canister ranges are not pairs of principals");
  });
}

function isRange(value: unknown): value is [Uint8Array, Uint8Array] {
  return Array.isArray(value) && value.length === 2 && value.every((v) => v instanceof Uint8Array);
}

function checkSignature(certificate: Certificate, derKey: Uint8Array, canister: Principal): void {
  const message = withDomain("ic-state-root", rootHashOf(certificate.tree));
  let cause: unknown;
  try {
    const isBlsKey = equalBytes(derKey.subarray(0, -BLS_KEY_BYTES), hexToBytes(BLS_KEY_DER_PREFIX));
    if (isBlsKey && blsVerify(derKey.slice(-BLS_KEY_BYTES), certificate.signature, message)) return;
  } catch (error) {
    cause = error;
  }
  throw badSignature({ canisterId: canister.toText(), cause });
}

export function badSignature(context: {
  canisterId: string;
  method?: string | undefined;
  cause: unknown;
}): KitError<"CERTIFICATE_BAD_SIGNATURE"> {
  return new KitError(
    "CERTIFICATE_BAD_SIGNATURE",
    "The reply is not signed by the network of the agent's root key. On a local network, give the agent that network's root key; otherwise do not trust the host.",
    { details: {}, ...context },
  );
}

export function wrongSubnet(context: { canisterId: string }): KitError {
  const message = `The reply comes from a subnet that does not host ${context.canisterId}. Do not trust the host.`;
  return new KitError("CERTIFICATE_WRONG_CANISTER", message, { details: {}, ...context });
}
