import { jobsOf } from "../core/agent-jobs.js";
import { Connection, type ClientConfig, type ReadOptions } from "../core/connection.js";
import { toNat } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { checkCallOptions } from "../core/transport/options.js";
import * as keysOf from "../generated/parameters/icrc127.js";
import { fromWireMap } from "../icrc16/from-wire.js";
import { asArray, asText, fieldOf } from "../icrc16/readers.js";
import { AllowanceGoal } from "../ledger/allowance.js";
import type { AmountInput } from "../ledger/amount.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import type { AllowancePlan } from "../ledger/types.js";
import { wantsSafeRecipients, type RecipientOptions } from "../ledger/recipient.js";
import { readBounty } from "./bounty.js";
import { createBounty, toCreateRequest, toFunding } from "./create.js";
import { listBounties } from "./list.js";
import { bountyService } from "./service.js";
import { submit } from "./submit.js";
import type {
  BountiesParameters,
  Bounty,
  BountyBoardMetadata,
  CreateBountyParameters,
  CreatedBounty,
  GetBountyParameters,
  PlanBountyParameters,
  SubmitOutcome,
  SubmitParameters,
} from "./types.js";

/**
 * A canister that holds ICRC-127 bounties.
 *
 * @example
 * ```ts
 * const board = BountyBoard.create({ agent, canisterId, safeRecipients: true });
 * for await (const bounty of board.bounties({ claimed: false })) console.log(bounty.reward);
 * ```
 */
export class BountyBoard {
  /** The bounty canister's id. */
  readonly canisterId: string;
  readonly #connection: Connection;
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
   * const board = BountyBoard.create({ agent, canisterId, safeRecipients: true });
   * ```
   */
  static create(config: ClientConfig & RecipientOptions): BountyBoard {
    checkParameters(config, keysOf.createBountyBoard);
    return new BountyBoard(config);
  }

  /**
   * Reads `icrc127_metadata`.
   *
   * @example
   * ```ts
   * const { canisterTypes } = await board.getMetadata();
   * ```
   */
  async getMetadata(options: ReadOptions = {}): Promise<BountyBoardMetadata> {
    checkParameters(options, keysOf.getMetadata, this.#connection);
    const reply = await this.#connection.read(bountyService("icrc127_metadata"), [], options);
    const entries = fromWireMap(reply);
    const type = fieldOf(entries, "icrc127:canister_type");
    const canisterTypes = (asArray(type) ?? [type]).flatMap((value) => asText(value) ?? []);
    return { canisterTypes, entries };
  }

  /**
   * Reads `icrc127_get_bounty`. It gives `undefined` for a bounty that never existed, and also for
   * one that expired and was deleted.
   *
   * @example
   * ```ts
   * const bounty = await board.getBounty({ bountyId: 0n });
   * ```
   */
  async getBounty(parameters: GetBountyParameters): Promise<Bounty | undefined> {
    checkParameters(parameters, keysOf.getBounty, this.#connection);
    return readBounty(this.#connection, toNat(parameters.bountyId, "bountyId"), parameters);
  }

  /**
   * Lists bounties by rising id, through `icrc127_list_bounties` in either deployed signature. The
   * list stays complete when bounties expire while it is read.
   *
   * @example
   * ```ts
   * const won = await collect(board.bounties({ claimedBy: identity.getPrincipal() }));
   * ```
   */
  bounties(parameters: BountiesParameters = {}): AsyncGenerator<Bounty, void, undefined> {
    return listBounties(this.#connection, parameters);
  }

  /**
   * Says what {@link BountyBoard.createBounty} would cost, from certified reads of the token's
   * `icrc1_fee`, `icrc1_balance_of` and `icrc2_allowance`. It changes nothing.
   *
   * @example
   * ```ts
   * const { totalCost, shortfall } = await board.planBounty({ token, reward: 1_000_000n });
   * ```
   */
  planBounty(parameters: PlanBountyParameters<AmountInput>): Promise<AllowancePlan>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  planBounty(parameters: PlanBountyParameters): Promise<AllowancePlan>;
  async planBounty(parameters: PlanBountyParameters<AmountInput>): Promise<AllowancePlan> {
    checkAccountParameters(parameters, keysOf.planBounty, this.#connection);
    const { ledger, allowance, checkToken } = toFunding(this.#connection, parameters);
    await checkToken();
    return new AllowanceGoal(ledger, allowance).plan();
  }

  /**
   * Approves the reward and two fees if need be, and calls `icrc127_create_bounty`. The caller's
   * default account pays. A repeat makes and pays for a second bounty, so after `OUTCOME_UNKNOWN`
   * look for the first one.
   *
   * @example
   * ```ts
   * const { bountyId } = await board.createBounty({
   *   token,
   *   reward: 1_000_000n,
   *   challenge: { Text: "Find a factor of 8051" },
   *   deadline: new Date("2030-01-01"),
   * });
   * ```
   */
  createBounty(parameters: CreateBountyParameters<AmountInput>): Promise<CreatedBounty>;
  /** The same with plain amounts, which is the form that `Parameters<>` gives. */
  createBounty(parameters: CreateBountyParameters): Promise<CreatedBounty>;
  async createBounty(parameters: CreateBountyParameters<AmountInput>): Promise<CreatedBounty> {
    checkAccountParameters(parameters, keysOf.createBounty, this.#connection);
    const connection = this.#connection.forCaller();
    const funding = toFunding(connection, parameters);
    const request = toCreateRequest(connection, funding, parameters);
    const { signal } = checkCallOptions(parameters);
    // An approval replaces the one before, so two creations at once would undo each other's.
    return jobsOf(connection).inTurn(this.canisterId, signal, () =>
      createBounty(connection, funding, request),
    );
  }

  /**
   * Sends an answer by `icrc127_submit_bounty`. A wrong answer is an outcome, not an error: check
   * `kind`. It throws if the bounty is missing, won or expired.
   *
   * @example
   * ```ts
   * const outcome = await board.submit({ bountyId: 0n, submission: { Nat: 83n } });
   * if (outcome.kind === "paid") console.log(outcome.payoutBlockIndex);
   * ```
   */
  submit(parameters: SubmitParameters): Promise<SubmitOutcome> {
    return submit(this.#connection.forCaller(), parameters, this.#safeRecipients);
  }
}
