import { Connection, type ClientConfig, type ReadOptions } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { toCount, toNat, toPrincipal, type PrincipalInput } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { NS_PER_MS } from "../core/time.js";
import * as keysOf from "../generated/parameters/mcp.js";
import { fromWireAccount, toWireAccount } from "../ledger/account.js";
import { AllowanceGoal } from "../ledger/allowance.js";
import { Amounts, type AmountInput } from "../ledger/amount.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import { checkRecipient, wantsSafeRecipients, type RecipientOptions } from "../ledger/recipient.js";
import { ledgerService } from "../ledger/service.js";
import type { EnsuredAllowance } from "../ledger/types.js";
import { checkSecretParameters, createApiKey, readApiKeys, revokeApiKey } from "./api-key.js";
import { endpointOf } from "./endpoint.js";
import { mcpService } from "./service.js";
import { updateAsOwner } from "./treasury.js";
import type {
  ApiKey,
  CreateApiKeyParameters,
  CreatedApiKey,
  FundCallsParameters,
  GetEndpointParameters,
  GetTreasuryBalanceParameters,
  McpEndpoint,
  RevokeApiKeyParameters,
  SetOwnerParameters,
  Withdrawal,
  WithdrawParameters,
} from "./types.js";
import { ANONYMOUS } from "../core/principal.js";

const WEEK_MS = 604_800_000;

/**
 * The Candid side of a server built with the Motoko MCP SDK: API keys, payment and treasury. To
 * call its tools, give {@link McpCanister.getEndpoint} to the official MCP client.
 *
 * @example
 * ```ts
 * const mcp = McpCanister.create({ agent, canisterId, safeRecipients: true });
 * const { apiKey } = await mcp.createApiKey({ name: "research bot" });
 * const { url, headers } = mcp.getEndpoint({ apiKey });
 * ```
 */
export class McpCanister {
  /** The server's canister id. */
  readonly canisterId: string;
  readonly #connection: Connection;
  readonly #seenKeyIds = new Set<string | undefined>();
  readonly #safeRecipients: boolean;

  private constructor(config: ClientConfig & RecipientOptions) {
    this.#connection = new Connection(config);
    this.#safeRecipients = wantsSafeRecipients(config);
    this.canisterId = this.#connection.canisterId;
  }

  /**
   * Makes a client. It sends nothing.
   *
   * @example
   * ```ts
   * const mcp = McpCanister.create({ agent, canisterId, safeRecipients: true });
   * ```
   */
  static create(config: ClientConfig & RecipientOptions): McpCanister {
    checkParameters(config, keysOf.createMcpCanister);
    return new McpCanister(config);
  }

  /**
   * Makes a key that acts as the caller, by `create_my_api_key`, or `create_api_key` on older
   * servers. This is the only time that the key is shown.
   *
   * @example
   * ```ts
   * const { apiKey, id } = await mcp.createApiKey({ name: "research bot" });
   * ```
   */
  async createApiKey(parameters: CreateApiKeyParameters): Promise<CreatedApiKey> {
    const key = await createApiKey(this.#connection.forCaller(), parameters);
    this.#seenKeyIds.add(key.id);
    return key;
  }

  /**
   * Lists the caller's keys by `list_my_api_keys`.
   *
   * @example
   * ```ts
   * for await (const { id, name } of mcp.apiKeys()) console.log(id, name);
   * ```
   */
  apiKeys(options: ReadOptions = {}): AsyncGenerator<ApiKey, void, undefined> {
    return this.#listKeys(this.#connection.forCaller(), options);
  }

  async *#listKeys(
    connection: Connection,
    options: ReadOptions,
  ): AsyncGenerator<ApiKey, void, undefined> {
    checkParameters(options, keysOf.apiKeys, connection);
    const keys = await readApiKeys(connection, options);
    for (const { id } of keys) this.#seenKeyIds.add(id);
    yield* keys;
  }

  /**
   * Revokes one of the caller's keys by `revoke_my_api_key`. If there is no such key it throws
   * `API_KEY_NOT_FOUND`, where the server would say nothing.
   *
   * @example
   * ```ts
   * await mcp.revokeApiKey({ id });
   * ```
   */
  revokeApiKey(parameters: RevokeApiKeyParameters): Promise<void> {
    return revokeApiKey(this.#connection.forCaller(), parameters, this.#seenKeyIds);
  }

  /**
   * Gives the URL and headers for an MCP client. It sends nothing.
   *
   * @example
   * ```ts
   * const { url, headers } = mcp.getEndpoint({ apiKey });
   * const transport = new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } });
   * ```
   */
  getEndpoint(parameters: GetEndpointParameters = {}): McpEndpoint {
    checkSecretParameters(parameters);
    checkParameters(parameters, keysOf.getEndpoint, this.#connection);
    const { agent, readAgent } = this.#connection.configFor(this.canisterId);
    return endpointOf(readAgent ?? agent, this.canisterId, parameters);
  }

  /**
   * Makes sure that the server can charge the caller's default account for `calls` paid calls, each
   * with its ledger fee. It sends `icrc2_approve` only if too little is allowed.
   *
   * @example
   * ```ts
   * const { totalCost } = await mcp.fundCalls({ token, price: 100_000n, calls: 50 });
   * ```
   */
  fundCalls(parameters: FundCallsParameters<AmountInput>): Promise<EnsuredAllowance>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  fundCalls(parameters: FundCallsParameters): Promise<EnsuredAllowance>;
  async fundCalls(parameters: FundCallsParameters<AmountInput>): Promise<EnsuredAllowance> {
    checkAccountParameters(parameters, keysOf.fundCalls, this.#connection);
    const { signal } = parameters;
    const ledger = this.#ledger(parameters.token);
    const amounts = new Amounts();
    const price = amounts.take(parameters.price, "price");
    const calls = toNat(parameters.calls, "calls");
    if (calls === 0n) throw invalidArgument("calls", "must be at least 1.");
    const given = parameters.minValidityMs ?? WEEK_MS;
    const minValidityMs = toCount(given, "minValidityMs", 60_000, 520 * WEEK_MS);
    await amounts.check(ledger, { signal });
    // A mistyped canister id must not be given an allowance.
    await this.getOwner({ certified: true, signal });
    const nowNs = await this.#connection.nowNs({ signal });
    const allowance = {
      spender: this.canisterId,
      amount: price * calls,
      transfers: calls,
      minValidityMs,
      signal,
    };
    const expiresAt = nowNs + 2n * BigInt(minValidityMs) * NS_PER_MS;
    return new AllowanceGoal(ledger, allowance).ensure({ expiresAt });
  }

  /**
   * Reads `get_owner`: the principal that may withdraw.
   *
   * @example
   * ```ts
   * const owner = await mcp.getOwner();
   * ```
   */
  async getOwner(options: ReadOptions = {}): Promise<string> {
    checkParameters(options, keysOf.getOwner, this.#connection);
    return (await this.#connection.read(mcpService("get_owner"), [], options)).toText();
  }

  /**
   * Hands the server and its treasury to another principal, by `set_owner`.
   *
   * @example
   * ```ts
   * await mcp.setOwner({ owner: "rrkah-fqaaa-aaaaa-aaaaq-cai" });
   * ```
   */
  async setOwner(parameters: SetOwnerParameters): Promise<void> {
    checkParameters(parameters, keysOf.setOwner, this.#connection);
    const owner = toPrincipal(parameters.owner, "owner");
    if (owner.toText() === ANONYMOUS) {
      throw invalidArgument("owner", "is the anonymous principal, so anyone could withdraw.");
    }
    await updateAsOwner(this.#connection, mcpService("set_owner"), [owner], parameters);
  }

  /**
   * Reads what the server holds, by `icrc1_balance_of` on the token's ledger. The server's own
   * `get_treasury_balance` is slower, and answers 0 when it cannot reach the ledger.
   *
   * @example
   * ```ts
   * const earned = await mcp.getTreasuryBalance({ token });
   * ```
   */
  async getTreasuryBalance(parameters: GetTreasuryBalanceParameters): Promise<bigint> {
    checkParameters(parameters, keysOf.getTreasuryBalance, this.#connection);
    const { token, certified, signal } = parameters;
    const account = toWireAccount(this.canisterId, "canisterId");
    return this.#ledger(token).read(ledgerService("icrc1_balance_of"), [account], {
      certified,
      signal,
    });
  }

  /**
   * Pays out of the treasury by `withdraw`, as the owner. The server does not deduplicate: after
   * `OUTCOME_UNKNOWN`, read the balance before you repeat it.
   *
   * @example
   * ```ts
   * const { blockIndex } = await mcp.withdraw({ token, amount: 1_000_000n, to });
   * ```
   */
  withdraw(parameters: WithdrawParameters<AmountInput>): Promise<Withdrawal>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  withdraw(parameters: WithdrawParameters): Promise<Withdrawal>;
  async withdraw(parameters: WithdrawParameters<AmountInput>): Promise<Withdrawal> {
    checkAccountParameters(parameters, keysOf.withdraw, this.#connection);
    const token = toPrincipal(parameters.token, "token");
    const amounts = new Amounts();
    const amount = amounts.take(parameters.amount, "amount");
    const to = toWireAccount(parameters.to, "to");
    const connection = this.#connection.forCaller();
    const ledger = connection.to(token);
    if (this.#safeRecipients) await checkRecipient(ledger, fromWireAccount(to), "to", parameters);
    await amounts.check(ledger, parameters);
    const method = mcpService("withdraw");
    const blockIndex = await updateAsOwner(connection, method, [token, amount, to], parameters);
    return { blockIndex };
  }

  #ledger(token: PrincipalInput): Connection {
    return this.#connection.forCaller().to(toPrincipal(token, "token"));
  }
}
