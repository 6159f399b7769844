// Written apart from the SDK, so that its own versions can be held to them.
import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { Principal } from "@dfinity/principal";

export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");

function hashInDomain(algorithm: string, domain: string, ...parts: Uint8Array[]): Uint8Array {
  const input = Buffer.concat([Buffer.of(domain.length), Buffer.from(domain), ...parts]);
  return new Uint8Array(createHash(algorithm).update(input).digest());
}

/** Where governance looks for the stake of a neuron. */
export function neuronSubaccount(controller: string, memo: bigint, domain = "neuron-stake") {
  const memoBytes = Buffer.alloc(8);
  memoBytes.writeBigUInt64BE(memo);
  return hashInDomain("sha256", domain, Principal.fromText(controller).toUint8Array(), memoBytes);
}

/** An account as the ICP ledger's older methods name it. */
export function accountIdentifier(owner: string, subaccount: Uint8Array = new Uint8Array(32)) {
  const ownerBytes = Principal.fromText(owner).toUint8Array();
  const hash = hashInDomain("sha224", "account-id", ownerBytes, subaccount);
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32BE(crc32(hash));
  return new Uint8Array(Buffer.concat([checksum, hash]));
}
