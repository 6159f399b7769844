import { Principal } from "@dfinity/principal";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, randomBytes } from "@noble/hashes/utils";
import { messageOf } from "../../core/errors/kit-error.js";
import {
  checkObject,
  toChoice,
  toNat,
  toPrincipal,
  type NatInput,
  type PrincipalInput,
} from "../../core/input.js";
import { idlFactory, type _SERVICE, type ApiKeyEntry } from "../../generated/mcp.js";
import { idOfApiKey } from "../../mcp/api-key.js";
import { payFrom, pullTo } from "../ledger/payments.js";
import type { CanisterHost } from "../replica/canister-host.js";
import type { LocalReplica } from "../replica/local-replica.js";

/** Parameters of {@link SimulatedMcpCanister.create}. */
export interface SimulatedMcpCanisterConfig {
  /** The replica to install it on. */
  replica: LocalReplica;
  /** Its id. By default a free one. */
  canisterId?: PrincipalInput | undefined;
  /** Who may withdraw. */
  owner: PrincipalInput;
  /** The name of the method that makes keys. Older servers have the second. */
  createMethod?: "create_my_api_key" | "create_api_key" | undefined;
}

/**
 * The Candid side of a server built with the Motoko MCP SDK. It speaks no MCP.
 *
 * @example
 * ```ts
 * const server = SimulatedMcpCanister.create({ replica, owner: identity.getPrincipal() });
 * const mcp = McpCanister.create({ agent, canisterId: server.canisterId, safeRecipients: true });
 * ```
 */
export class SimulatedMcpCanister {
  /** The canister's id. */
  readonly canisterId: string;
  readonly #host: CanisterHost;
  readonly #keys = new Map<string, ApiKeyEntry["info"]>();

  private constructor(config: SimulatedMcpCanisterConfig) {
    checkObject(config);
    checkObject(config.replica, "replica");
    let owner = toPrincipal(config.owner, "owner");
    const createMethod = toChoice(config.createMethod ?? "create_my_api_key", "createMethod", [
      "create_my_api_key",
      "create_api_key",
    ]);
    const host = (this.#host = config.replica.install({ canisterId: config.canisterId }));
    const keys = this.#keys;
    this.canisterId = host.canisterId;
    host.expose<_SERVICE>(
      idlFactory,
      {
        create_my_api_key: ([name, scopes], { caller }) => {
          const secret = randomBytes(32);
          const principal = Principal.fromText(caller);
          keys.set(bytesToHex(sha256(secret)), { name, scopes, principal, created: host.timeNs });
          return bytesToHex(secret);
        },
        list_my_api_keys: (_, { caller }) =>
          [...keys]
            .filter(([, info]) => info.principal.toText() === caller)
            .map(([hashed_key, info]) => ({ hashed_key, info })),
        revoke_my_api_key: ([id], { caller }) => {
          const holder = keys.get(id)?.principal.toText() ?? caller;
          if (holder !== caller) throw new Error("the key belongs to another principal");
          keys.delete(id);
          return undefined;
        },
        get_owner: () => owner,
        set_owner: ([next], { caller }) => {
          if (caller !== owner.toText()) return { err: { NotOwner: null } };
          owner = next;
          return { ok: null };
        },
        withdraw: ([token, amount, to], { caller }) => {
          if (caller !== owner.toText()) return { err: { NotOwner: null } };
          try {
            const result = payFrom(host, token, to, amount);
            return "Ok" in result ? { ok: result.Ok } : { err: { TransferFailed: result.Err } };
          } catch (error) {
            return { err: { LedgerTrap: messageOf(error) } };
          }
        },
      },
      { create_my_api_key: createMethod },
    );
  }

  /** Installs a server with no keys. */
  static create(config: SimulatedMcpCanisterConfig): SimulatedMcpCanister {
    return new SimulatedMcpCanister(config);
  }

  /** Charges the holder of a key as a paid tool does, and says whether the call would go ahead. */
  chargeCall(parameters: { apiKey: string; token: PrincipalInput; price: NatInput }): boolean {
    checkObject(parameters);
    const token = toPrincipal(parameters.token, "token");
    const price = toNat(parameters.price, "price");
    const holder = this.#keys.get(idOfApiKey(parameters.apiKey) ?? "")?.principal;
    return holder !== undefined && "Ok" in pullTo(this.#host, token, holder, price);
  }
}
