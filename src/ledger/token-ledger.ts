import { connections } from "../core/clients.js";
import {
  Connection,
  type CallOptions,
  type ClientConfig,
  type ReadOptions,
} from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { toOpt } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { toTimestampNs } from "../core/time.js";
import * as keysOf from "../generated/parameters/ledger.js";
import {
  fromWireAccount,
  toSubaccount,
  toWireAccount,
  type Account,
  type AccountInput,
  type WireAccount,
} from "./account.js";
import { AllowanceGoal, checkSpender, readAllowance } from "./allowance.js";
import { Amounts, type AmountInput } from "./amount.js";
import { readMetadata } from "./metadata.js";
import { accountOrCaller, checkAccountParameters } from "./parameters.js";
import {
  checkRecipient,
  readMintingAccount,
  refuseAnonymous,
  wantsSafeRecipients,
  type RecipientOptions,
} from "./recipient.js";
import { ledgerService } from "./service.js";
import { transact } from "./transaction.js";
import type {
  Allowance,
  AllowancePlan,
  ApproveParameters,
  EnsureAllowanceParameters,
  EnsuredAllowance,
  GetAllowanceParameters,
  GetBalanceParameters,
  LedgerReceipt,
  PlanAllowanceParameters,
  TokenMetadata,
  TransferFromParameters,
  TransferParameters,
} from "./types.js";

/**
 * An ICRC-1 token ledger, with the approvals of ICRC-2. Amounts are in the token's smallest unit.
 *
 * @example
 * ```ts
 * const ledger = TokenLedger.create({ agent, canisterId: "mxzaz-hqaaa-aaaar-qaada-cai", safeRecipients: true });
 * const balance = formatAmount(await ledger.getBalance(), await ledger.getMetadata());
 * ```
 */
export class TokenLedger {
  /** The ledger's canister id. */
  readonly canisterId: string;
  readonly #connection: Connection;
  readonly #safeRecipients: boolean;

  private constructor(config: ClientConfig & RecipientOptions) {
    this.#connection = new Connection(config);
    this.#safeRecipients = wantsSafeRecipients(config);
    this.canisterId = this.#connection.canisterId;
    connections.set(this, this.#connection);
  }

  /**
   * Makes a client. It sends nothing.
   *
   * @example
   * ```ts
   * const ledger = TokenLedger.create({ agent, canisterId, safeRecipients: true });
   * ```
   */
  static create(config: ClientConfig & RecipientOptions): TokenLedger {
    checkParameters(config, keysOf.createTokenLedger);
    return new TokenLedger(config);
  }

  /**
   * Reads `icrc1_metadata`, and asks for what that leaves out by `icrc1_name`, `icrc1_symbol`,
   * `icrc1_decimals` and `icrc1_fee`.
   *
   * @example
   * ```ts
   * const { symbol, decimals } = await ledger.getMetadata();
   * ```
   */
  async getMetadata(options: ReadOptions = {}): Promise<TokenMetadata> {
    checkParameters(options, keysOf.getMetadata, this.#connection);
    return readMetadata(this.#connection, options);
  }

  /**
   * Reads `icrc1_fee`: what a transfer or an approval costs.
   *
   * @example
   * ```ts
   * const fee = await ledger.getFee();
   * ```
   */
  async getFee(options: ReadOptions = {}): Promise<bigint> {
    checkParameters(options, keysOf.getFee, this.#connection);
    return this.#connection.read(ledgerService("icrc1_fee"), [], options);
  }

  /**
   * Reads `icrc1_total_supply`.
   *
   * @example
   * ```ts
   * const supply = await ledger.getTotalSupply();
   * ```
   */
  async getTotalSupply(options: ReadOptions = {}): Promise<bigint> {
    checkParameters(options, keysOf.getTotalSupply, this.#connection);
    return this.#connection.read(ledgerService("icrc1_total_supply"), [], options);
  }

  /**
   * Reads `icrc1_minting_account`. Transfers from it mint, and transfers to it burn.
   *
   * @example
   * ```ts
   * const minter = await ledger.getMintingAccount();
   * ```
   */
  async getMintingAccount(options: ReadOptions = {}): Promise<Account | undefined> {
    checkParameters(options, keysOf.getMintingAccount, this.#connection);
    return readMintingAccount(this.#connection, options);
  }

  /**
   * Reads `icrc1_balance_of`.
   *
   * @example
   * ```ts
   * const mine = await ledger.getBalance({ certified: true });
   * ```
   */
  async getBalance(parameters: GetBalanceParameters = {}): Promise<bigint> {
    const given = await accountOrCaller(parameters, keysOf.getBalance, this.#connection);
    const account = toIcrcAccount(given, "account", "getIcpBalance");
    return this.#connection.read(ledgerService("icrc1_balance_of"), [account], parameters);
  }

  /**
   * Reads `icrc2_allowance`.
   *
   * @example
   * ```ts
   * const { amount, expiresAtNs } = await ledger.getAllowance({ spender });
   * ```
   */
  async getAllowance(parameters: GetAllowanceParameters): Promise<Allowance> {
    const given = await accountOrCaller(parameters, keysOf.getAllowance, this.#connection);
    return readAllowance(this.#connection, given, parameters.spender, parameters);
  }

  /**
   * Sends tokens by `icrc1_transfer`. The fee comes on top of `amount`. After `OUTCOME_UNKNOWN`,
   * see {@link TransactionParameters.createdAt}.
   *
   * @example
   * ```ts
   * const { blockIndex } = await ledger.transfer({ to, amount: 150_000_000n });
   * ```
   */
  transfer(parameters: TransferParameters<AmountInput>): Promise<LedgerReceipt>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  transfer(parameters: TransferParameters): Promise<LedgerReceipt>;
  async transfer(parameters: TransferParameters<AmountInput>): Promise<LedgerReceipt> {
    checkAccountParameters(parameters, keysOf.transfer, this.#connection);
    const fields = {
      to: toIcrcAccount(parameters.to, "to", "transferIcp"),
      from_subaccount: toOpt(toSubaccount(parameters.fromSubaccount, "fromSubaccount")),
    };
    const check = this.#recipientCheck(fields.to, parameters);
    const connection = this.#connection.forCaller();
    return transact(connection, ledgerService("icrc1_transfer"), fields, parameters, check);
  }

  /**
   * Sets a spender's allowance by `icrc2_approve`, for one fee. It replaces the one before, and 0
   * revokes it. To pay a canister, prefer {@link TokenLedger.ensureAllowance}.
   *
   * @example
   * ```ts
   * await ledger.approve({ spender, amount: 0n });
   * ```
   */
  approve(parameters: ApproveParameters<AmountInput>): Promise<LedgerReceipt>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  approve(parameters: ApproveParameters): Promise<LedgerReceipt>;
  async approve(parameters: ApproveParameters<AmountInput>): Promise<LedgerReceipt> {
    checkAccountParameters(parameters, keysOf.approve, this.#connection);
    const { expectedAllowance, expiresAt } = parameters;
    const amounts = new Amounts();
    const fields = {
      spender: toWireAccount(parameters.spender, "spender"),
      from_subaccount: toOpt(toSubaccount(parameters.fromSubaccount, "fromSubaccount")),
      expected_allowance: toOpt(expectedAllowance, (nat) => amounts.take(nat, "expectedAllowance")),
      expires_at: toOpt(expiresAt, (time) => toTimestampNs(time, "expiresAt")),
    };
    // An allowance of 0 revokes, which must stay possible.
    if (this.#safeRecipients && amounts.take(parameters.amount, "amount") > 0n)
      refuseAnonymous(fromWireAccount(fields.spender), "spender");
    const connection = this.#connection.forCaller();
    checkSpender(fromWireAccount(fields.spender), await connection.caller());
    return transact(
      connection,
      ledgerService("icrc2_approve"),
      fields,
      parameters,
      undefined,
      amounts,
    );
  }

  /**
   * Spends an allowance by `icrc2_transfer_from`. Both the allowance and the balance of `from` pay
   * `amount` and the fee.
   *
   * @example
   * ```ts
   * const { blockIndex } = await ledger.transferFrom({ from, to, amount: 1_000_000n });
   * ```
   */
  transferFrom(parameters: TransferFromParameters<AmountInput>): Promise<LedgerReceipt>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  transferFrom(parameters: TransferFromParameters): Promise<LedgerReceipt>;
  async transferFrom(parameters: TransferFromParameters<AmountInput>): Promise<LedgerReceipt> {
    checkAccountParameters(parameters, keysOf.transferFrom, this.#connection);
    const fields = {
      from: toWireAccount(parameters.from, "from"),
      to: toWireAccount(parameters.to, "to"),
      spender_subaccount: toOpt(toSubaccount(parameters.spenderSubaccount, "spenderSubaccount")),
    };
    const check = this.#recipientCheck(fields.to, parameters);
    return transact(
      this.#connection.forCaller(),
      ledgerService("icrc2_transfer_from"),
      fields,
      parameters,
      check,
    );
  }

  /**
   * Says what {@link TokenLedger.ensureAllowance} would do and what the payment would cost, from
   * certified reads of `icrc1_fee`, `icrc1_balance_of` and `icrc2_allowance`. It changes nothing.
   *
   * @example
   * ```ts
   * const { totalCost, shortfall } = await ledger.planAllowance({ spender, amount: 1_000_000n });
   * ```
   */
  planAllowance(parameters: PlanAllowanceParameters<AmountInput>): Promise<AllowancePlan>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  planAllowance(parameters: PlanAllowanceParameters): Promise<AllowancePlan>;
  async planAllowance(parameters: PlanAllowanceParameters<AmountInput>): Promise<AllowancePlan> {
    checkAccountParameters(parameters, keysOf.planAllowance, this.#connection);
    const connection = this.#connection.forCaller();
    const goal = new AllowanceGoal(connection, parameters);
    return goal.plan();
  }

  /**
   * Makes sure that `spender` can take `amount`. It checks the balance against every fee, and only
   * if too little is allowed sends `icrc2_approve`, for exactly what is needed and with an expiry.
   * After any failure it is safe to call again.
   *
   * @example
   * ```ts
   * const { approval } = await ledger.ensureAllowance({ spender, amount: 1_000_000n });
   * ```
   */
  ensureAllowance(parameters: EnsureAllowanceParameters<AmountInput>): Promise<EnsuredAllowance>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  ensureAllowance(parameters: EnsureAllowanceParameters): Promise<EnsuredAllowance>;
  async ensureAllowance(
    parameters: EnsureAllowanceParameters<AmountInput>,
  ): Promise<EnsuredAllowance> {
    checkAccountParameters(parameters, keysOf.ensureAllowance, this.#connection);
    const connection = this.#connection.forCaller();
    const goal = new AllowanceGoal(connection, parameters);
    // The caller may change its object during the wait.
    const { createdAt, expiresAt } = parameters;
    return goal.ensure({ createdAt, expiresAt }, (spender) => {
      if (this.#safeRecipients) refuseAnonymous(spender, "spender");
    });
  }

  #recipientCheck(to: WireAccount, options: CallOptions): (() => Promise<void>) | undefined {
    if (!this.#safeRecipients) return undefined;
    return () => checkRecipient(this.#connection, fromWireAccount(to), "to", options);
  }
}

function toIcrcAccount(value: AccountInput, argument: string, instead: string): WireAccount {
  if (typeof value === "string" && /^(0x)?[0-9a-f]{64}$/i.test(value.trim())) {
    const problem = `looks like an ICP account id. Use ${instead} of ic-governance-kit/icp.`;
    throw invalidArgument(argument, problem);
  }
  return toWireAccount(value, argument);
}
