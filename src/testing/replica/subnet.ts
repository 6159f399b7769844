import { BLS12_381_G2_OID, Cbor, ED25519_OID, hashOfMap, wrapDER } from "@dfinity/agent";
import { Principal } from "@dfinity/principal";
import { bls12_381 } from "@noble/curves/bls12-381";
import { ed25519 } from "@noble/curves/ed25519";
import { sha256 } from "@noble/hashes/sha2";
import { utf8ToBytes } from "@noble/hashes/utils";
import { rootHashOf, withDomain } from "../../core/certificate/hash-tree.js";
import { NS_PER_SECOND } from "../../core/time.js";
import type { Clock } from "./clock.js";
import { buildTree, type TreeEntry } from "./tree.js";

/**
 * How certificates are signed: by the root key, as on the NNS subnet, or by a subnet whose
 * delegation lists its canister ranges in one leaf (`flat`) or in shards (`sharded`).
 */
export type DelegationKind = "none" | "flat" | "sharded";

// The recordings carry certificates under the root key of this seed.
const ROOT_SEED = "throwaway test subnet";
const SUBNET_SEED = "LocalReplica subnet";
const DELEGATION_LIFETIME_NS = 600n * NS_PER_SECOND;

// A leading 1 keeps the number below the order of the curve.
const secretOf = (seed: string): Uint8Array => sha256(utf8ToBytes(seed)).fill(1, 0, 1);
const publicKeyOf = (secret: Uint8Array): Uint8Array =>
  wrapDER(bls12_381.getPublicKeyForShortSignatures(secret), BLS12_381_G2_OID);

/** The keys of one subnet with one node, which hosts every canister id. They are no secret. */
export class Subnet {
  readonly rootKey: Uint8Array;
  readonly #kind: DelegationKind;
  readonly #clock: Clock;
  readonly #secret: Uint8Array;
  readonly #publicKey: Uint8Array;
  readonly #id: Uint8Array;
  readonly #nodeSecret = secretOf("LocalReplica node");
  readonly #nodeKey = wrapDER(ed25519.getPublicKey(this.#nodeSecret), ED25519_OID);
  readonly #nodeId = Principal.selfAuthenticating(this.#nodeKey).toUint8Array();
  readonly #ranges = Cbor.encode([[new Uint8Array(), new Uint8Array(29).fill(0xff)]]);
  readonly #delegations = new Map<DelegationKind, { atNs: bigint; certificate: Uint8Array }>();

  constructor(kind: DelegationKind, clock: Clock) {
    this.#kind = kind;
    this.#clock = clock;
    this.rootKey = publicKeyOf(secretOf(ROOT_SEED));
    this.#secret = secretOf(kind === "none" ? ROOT_SEED : SUBNET_SEED);
    this.#publicKey = kind === "none" ? this.rootKey : publicKeyOf(this.#secret);
    this.#id = Principal.selfAuthenticating(this.#publicKey).toUint8Array();
  }

  /** What agents read to check query signatures. */
  describe(): TreeEntry[] {
    const about: TreeEntry[] = [
      ["canister_ranges", this.#ranges],
      ["public_key", this.#publicKey],
      ["node", [[this.#nodeId, [["public_key", this.#nodeKey]]]]],
    ];
    return [["subnet", [[this.#id, about]]], this.#shards()];
  }

  certify(entries: TreeEntry[], style: { isForged?: boolean; isFlat?: boolean } = {}): Uint8Array {
    const signed = this.#sign(entries, style.isForged ? secretOf("forger") : this.#secret);
    if (this.#kind === "none") return Cbor.encode(signed);
    const certificate = this.#delegation(style.isFlat ? "flat" : this.#kind);
    return Cbor.encode({ ...signed, delegation: { subnet_id: this.#id, certificate } });
  }

  signQueryResponse(response: object, requestId: Uint8Array, isForged: boolean): object {
    const timestamp = this.#clock.networkNs;
    const hash = hashOfMap({ ...response, timestamp, request_id: requestId });
    const secret = isForged ? secretOf("forger") : this.#nodeSecret;
    const signature = ed25519.sign(withDomain("ic-response", hash), secret);
    return { ...response, signatures: [{ timestamp, signature, identity: this.#nodeId }] };
  }

  #sign(entries: TreeEntry[], secret: Uint8Array): object {
    const tree = buildTree([...entries, ["time", this.#clock.networkNs]]);
    const message = withDomain("ic-state-root", rootHashOf(tree));
    return { tree, signature: bls12_381.signShortSignature(message, secret) };
  }

  #shards(): TreeEntry {
    return ["canister_ranges", [[this.#id, [[new Uint8Array(), this.#ranges]]]]];
  }

  #delegation(kind: DelegationKind): Uint8Array {
    const atNs = this.#clock.networkNs;
    const last = this.#delegations.get(kind);
    if (last && atNs >= last.atNs && atNs - last.atNs < DELEGATION_LIFETIME_NS) {
      return last.certificate;
    }
    const about: TreeEntry[] = [["public_key", this.#publicKey]];
    const entries: TreeEntry[] = [["subnet", [[this.#id, about]]]];
    if (kind === "flat") about.push(["canister_ranges", this.#ranges]);
    else entries.push(this.#shards());
    const certificate = Cbor.encode(this.#sign(entries, secretOf(ROOT_SEED)));
    this.#delegations.set(kind, { atNs, certificate });
    return certificate;
  }
}
