import { Principal } from "@dfinity/principal";
import { messageOf } from "../../core/errors/kit-error.js";
import { toOpt } from "../../core/input.js";
import type {
  Bounty,
  Claim,
  CreateRequest,
  CreateResult,
  Icrc16Map,
  Icrc16Value,
  Run,
  SubmitRequest,
  SubmitResult,
} from "../../generated/icrc127.js";
import { ALREADY_CLAIMED_TEXT, EXPIRED_TEXT, KEYS } from "../../icrc127/service.js";
import type { Value } from "../../icrc3/value.js";
import type { WireAccount } from "../../ledger/account.js";
import { ledgerService } from "../../ledger/service.js";
import type { SimulatedBlockLog } from "../icrc3/block-log.js";
import { payFrom, pullTo } from "../ledger/payments.js";
import type { CanisterHost } from "../replica/canister-host.js";

const VALIDATION_TIMEOUT_NS = 10_000_000_000n;

/** Gives no run for a claim that is left pending. */
export type Judge = (bounty: Bounty, claim: Claim) => Run | undefined;

/** The bounties of a simulated canister, under the rules of icrc127.mo. */
export class Escrow {
  readonly bounties = new Map<bigint, Bounty>();
  readonly #host: CanisterHost;
  readonly #log: SimulatedBlockLog;
  readonly #judge: Judge;
  readonly #refundDelayNs: bigint;
  #nextId = 0n;

  constructor(host: CanisterHost, log: SimulatedBlockLog, judge: Judge, refundDelayNs: bigint) {
    this.#host = host;
    this.#log = log;
    this.#judge = judge;
    this.#refundDelayNs = refundDelayNs;
  }

  create(creator: Principal, request: CreateRequest): CreateResult {
    const host = this.#host;
    const terms = readTerms(request.bounty_metadata);
    if (typeof terms === "string") return { Error: { Generic: terms } };
    const fee = host.call(terms.token.toText(), ledgerService("icrc1_fee"), []);
    const pull = pullTo(host, terms.token, creator, terms.reward + fee);
    if (!("Ok" in pull)) return { Error: { InsufficientAllowance: null } };

    const bounty: Bounty = {
      bounty_id: this.#nextId++,
      creator,
      token_canister_id: terms.token,
      token_amount: terms.reward,
      payout_fee: [fee],
      validation_canister_id: request.validation_canister_id,
      validation_call_timeout: VALIDATION_TIMEOUT_NS,
      bounty_metadata: request.bounty_metadata,
      challenge_parameters: request.challenge_parameters,
      timeout_date: [request.timeout_date],
      claimed: [],
      claims: [],
      created: host.timeNs,
      claimed_date: [],
    };
    this.bounties.set(bounty.bounty_id, bounty);
    host.schedule(request.timeout_date + this.#refundDelayNs, () => this.#expire(bounty));
    const [start] = request.start_date;
    this.#record("127bounty", {
      caller: { Principal: creator },
      validation_canister_id: { Principal: request.validation_canister_id },
      validation_call_timeout: { Nat: VALIDATION_TIMEOUT_NS },
      challenge_params: request.challenge_parameters,
      bounty_metadata: { Map: request.bounty_metadata },
      bounty_timeout_date: { Nat: request.timeout_date },
      ...(start !== undefined && { bounty_start_date: { Nat: start } }),
    });
    return { Ok: { bounty_id: bounty.bounty_id, trx_id: [pull.Ok] } };
  }

  submit(caller: Principal, { bounty_id, submission, account }: SubmitRequest): SubmitResult {
    const nowNs = this.#host.timeNs;
    const bounty = this.bounties.get(bounty_id);
    if (!bounty) return { Error: { NoMatch: null } };
    if (bounty.claimed.length > 0) return { Error: { Generic: ALREADY_CLAIMED_TEXT } };
    if (nowNs > (bounty.timeout_date[0] ?? nowNs)) return { Error: { Generic: EXPIRED_TEXT } };

    const claim: Claim = {
      claim_id: BigInt(bounty.claims.length + 1),
      time_submitted: nowNs,
      caller,
      claim_account: account,
      submission,
      claim_metadata: [],
      result: [],
    };
    this.#record("127submit_bounty", {
      bounty_id: { Nat: bounty_id },
      caller: { Principal: caller },
      submission,
      submission_account: { Option: toOpt(account[0], accountValue) },
    });
    const run = this.#judge(bounty, claim);
    claim.result = toOpt(run);
    bounty.claims.push(claim);
    const accepted = { Ok: { claim_id: claim.claim_id, result: claim.result } };
    if (!run) return accepted;

    const ids = { bounty_id: { Nat: bounty_id }, claim_id: { Nat: claim.claim_id } };
    const isValid = "Valid" in run.result;
    const result = { Text: isValid ? "Valid" : "Invalid" };
    this.#record("127bounty_run", { ...ids, result, run_metadata: run.metadata });
    if (!isValid) return accepted;

    const to = account[0] ?? { owner: caller, subaccount: [] };
    const payout = payFrom(this.#host, bounty.token_canister_id, to, bounty.token_amount);
    if (!("Ok" in payout)) {
      this.#record("127payout_failed", { ...ids, error: { Text: caseOf(payout.Err) } });
      return { Error: { PayoutFailed: payout.Err } };
    }
    claim.claim_metadata = [
      ["icrc127:claim_amount", { Nat: bounty.token_amount }],
      [KEYS.payoutBlock, { Nat: payout.Ok }],
      ["icrc127:claim_canister", { Principal: bounty.token_canister_id }],
      ["icrc127:claim_account", accountValue(to)],
    ];
    bounty.claimed = [claim.claim_id];
    bounty.claimed_date = [nowNs];
    return accepted;
  }

  #expire(bounty: Bounty): void {
    if (bounty.claimed.length > 0) return;
    const refund = this.#refund(bounty);
    this.bounties.delete(bounty.bounty_id);
    this.#record("127bounty_expired", { bounty_id: { Nat: bounty.bounty_id }, ...refund });
  }

  #refund({ token_canister_id, creator, token_amount }: Bounty): Record<string, Icrc16Value> {
    try {
      const to: WireAccount = { owner: creator, subaccount: [] };
      const result = payFrom(this.#host, token_canister_id, to, token_amount);
      if ("Ok" in result) return { refund_trx: { Nat: result.Ok } };
      return { refund_error: { Text: caseOf(result.Err) } };
    } catch (error) {
      return { refund_error: { Text: messageOf(error) } };
    }
  }

  #record(btype: string, tx: Record<string, Icrc16Value>): void {
    this.#log.append([
      ["tx", toBlockValue({ Map: Object.entries(tx) })],
      ["btype", { Text: btype }],
    ]);
  }
}

/** The token and the reward, or the text with which icrc127.mo refuses the metadata. */
function readTerms(metadata: Icrc16Map): { token: Principal; reward: bigint } | string {
  const [token, reward] = [KEYS.token, KEYS.reward].map(
    (key) => metadata.find(([name]) => name === key)?.[1],
  );
  if (!token) return `Missing required metadata field: ${KEYS.token}`;
  if (!("Principal" in token || "Blob" in token)) {
    return `Invalid type for metadata field: ${KEYS.token}, expected Principal or Blob`;
  }
  if (!reward) return `Missing required metadata field: ${KEYS.reward}`;
  if (!("Nat" in reward)) return `Invalid type for metadata field: ${KEYS.reward}, expected Nat`;
  const ledger = "Blob" in token ? Principal.fromUint8Array(token.Blob) : token.Principal;
  return { token: ledger, reward: reward.Nat };
}

function accountValue({ owner, subaccount }: WireAccount): Icrc16Value {
  const option = toOpt(subaccount[0], (bytes) => ({ Blob: bytes }));
  return { Array: [{ Principal: owner }, { Option: option }] };
}

function caseOf(variant: object): string {
  return `#${Object.keys(variant).join()}`;
}

/** The lossy conversion of the library's example host. */
function toBlockValue(value: Icrc16Value): Value {
  if ("Nat" in value || "Int" in value || "Text" in value || "Blob" in value) return value;
  if ("Array" in value) return { Array: value.Array.map(toBlockValue) };
  if ("Map" in value) return { Map: value.Map.map(([key, item]) => [key, toBlockValue(item)]) };
  if ("Principal" in value) return { Text: value.Principal.toText() };
  return { Text: "Bool" in value ? String(value.Bool) : "Unsupported ICRC-3 Value Type" };
}
