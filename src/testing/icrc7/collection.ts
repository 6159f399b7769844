import { invalidArgument } from "../../core/errors/kit-error.js";
import {
  checkObject,
  toArray,
  toChoice,
  toCount,
  toNat,
  toOpt,
  toText,
  type NatInput,
  type PrincipalInput,
} from "../../core/input.js";
import type { Block, ValueMap } from "../../icrc3/value.js";
import { toAccount, type Account, type AccountInput } from "../../ledger/account.js";
import { SimulatedBlockLog } from "../icrc3/block-log.js";
import type { LocalReplica } from "../replica/local-replica.js";
import { serveApprovalQueries, serveGetters, serveTokenQueries } from "./queries.js";
import { CollectionState, type NftImplementation, type SimulatedNftLimits } from "./state.js";
import { serveUpdates } from "./updates.js";

const IMPLEMENTATIONS = ["standard", "motoko", "origyn", "draft"] as const;
const BLOCK_TYPES = [
  "7mint",
  "7burn",
  "7xfer",
  "37approve",
  "37approve_coll",
  "37revoke",
  "37revoke_coll",
  "37xfer",
];

/** Parameters of {@link SimulatedNftCollection.create}. */
export interface SimulatedNftCollectionConfig {
  /** The replica to install it on. */
  replica: LocalReplica;
  /** Its id. By default a free one. */
  canisterId?: PrincipalInput | undefined;
  /** Whose habits it has. Default `standard`. */
  implementation?: NftImplementation | undefined;
  /** Limits in place of the implementation's own. */
  limits?: SimulatedNftLimits | undefined;
  /** Default `Test NFTs`. */
  name?: string | undefined;
  /** Default `TNFT`. */
  symbol?: string | undefined;
  /** By default none. */
  description?: string | undefined;
  /** By default none. */
  logo?: string | undefined;
}

/**
 * An ICRC-7 and ICRC-37 collection, by the standard or with the habits of a real ledger. Its ICRC-3
 * log always has the standard's layout.
 *
 * @example
 * ```ts
 * const simulated = SimulatedNftCollection.create({ replica, implementation: "origyn" });
 * const tokenId = simulated.mint({ to: identity.getPrincipal() });
 * ```
 */
export class SimulatedNftCollection {
  /** The canister's id. */
  readonly canisterId: string;
  readonly #state: CollectionState;
  #nextId = 1n;

  private constructor(config: SimulatedNftCollectionConfig) {
    checkObject(config);
    const { replica } = config;
    checkObject(replica, "replica");
    const implementation = toChoice(
      config.implementation ?? "standard",
      "implementation",
      IMPLEMENTATIONS,
    );
    const limits = checkLimits(config.limits ?? {});
    const about = {
      name: toText(config.name ?? "Test NFTs", "name"),
      symbol: toText(config.symbol ?? "TNFT", "symbol"),
      description: toOpt(config.description, (text) => toText(text, "description"))[0],
      logo: toOpt(config.logo, (text) => toText(text, "logo"))[0],
    };
    const host = replica.install({ canisterId: config.canisterId });
    const { canisterId } = host;
    const log = SimulatedBlockLog.create({ replica, canisterId, blockTypes: BLOCK_TYPES });
    this.canisterId = canisterId;
    this.#state = new CollectionState(host, log, implementation, limits);
    serveGetters(this.#state, about);
    serveTokenQueries(this.#state);
    if (implementation === "draft") return;
    serveApprovalQueries(this.#state);
    serveUpdates(this.#state);
  }

  /** Installs a collection with no tokens. */
  static create(config: SimulatedNftCollectionConfig): SimulatedNftCollection {
    return new SimulatedNftCollection(config);
  }

  /** Every block of its log, oldest first. */
  get blocks(): readonly Block[] {
    return this.#state.log.blocks;
  }

  /** Makes a token and gives its id: `tokenId`, or else the next number from 1. */
  mint(parameters: {
    to: AccountInput;
    tokenId?: NatInput | undefined;
    metadata?: ValueMap | undefined;
  }): bigint {
    checkObject(parameters);
    const to = toAccount(parameters.to, "to");
    const tid = toNat(parameters.tokenId ?? this.#nextId, "tokenId");
    const meta = toArray(parameters.metadata ?? [], "metadata");
    if (this.#state.tokens.has(tid)) throw invalidArgument("tokenId", `is ${tid}, which exists.`);
    this.#state.record("7mint", { tid, to, meta });
    this.#state.tokens.set(tid, { owner: to, metadata: meta, approvals: new Map() });
    if (tid >= this.#nextId) this.#nextId = tid + 1n;
    return tid;
  }

  /** Destroys a token. */
  burn(parameters: { tokenId: NatInput }): void {
    const from = this.ownerOf(parameters);
    const tid = toNat(parameters.tokenId, "tokenId");
    if (!from) throw invalidArgument("tokenId", `is ${tid}, which does not exist.`);
    this.#state.record("7burn", { tid, from });
    this.#state.tokens.delete(tid);
  }

  /** A token's holder, or undefined if it does not exist. */
  ownerOf(parameters: { tokenId: NatInput }): Account | undefined {
    checkObject(parameters);
    return this.#state.tokens.get(toNat(parameters.tokenId, "tokenId"))?.owner;
  }
}

function checkLimits(limits: SimulatedNftLimits): SimulatedNftLimits {
  checkObject(limits, "limits");
  const given = Object.entries(limits).filter(([, limit]) => limit !== undefined);
  return Object.fromEntries(
    given.map(([name, limit]) => [
      name,
      name.endsWith("Ns")
        ? toNat(limit, `limits.${name}`)
        : toCount(limit as number, `limits.${name}`),
    ]),
  );
}
