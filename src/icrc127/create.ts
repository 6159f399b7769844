import type { Connection } from "../core/connection.js";
import { invalidArgument, KitError } from "../core/errors/kit-error.js";
import { toOpt, toPrincipal, toText } from "../core/input.js";
import { excerpt } from "../core/text.js";
import { dateFromNs, toTimestampNs } from "../core/time.js";
import type { CreateRequest, CreateResult, Icrc16Map as WireMap } from "../generated/icrc127.js";
import { toWireMap, toWireValue } from "../icrc16/to-wire.js";
import { AllowanceGoal } from "../ledger/allowance.js";
import { Amounts, type AmountInput } from "../ledger/amount.js";
import type { PlanAllowanceParameters } from "../ledger/types.js";
import { bountyService, KEYS } from "./service.js";
import type { CreateBountyParameters, CreatedBounty, PlanBountyParameters } from "./types.js";

// The network takes 2 MiB in a request, its envelope included.
const MAX_REQUEST_BYTES = 2_000_000;

/** The ledger of a bounty's token, and the allowance that the bounty canister needs on it. */
export interface Funding {
  ledger: Connection;
  allowance: PlanAllowanceParameters & { amount: bigint };
  checkToken: () => Promise<void>;
}

export function toFunding(
  connection: Connection,
  parameters: PlanBountyParameters<AmountInput>,
): Funding {
  const ledger = connection.to(toPrincipal(parameters.token, "token"));
  const amounts = new Amounts();
  return {
    ledger,
    checkToken: () => amounts.check(ledger, parameters),
    allowance: {
      spender: connection.canisterId,
      amount: amounts.take(parameters.reward, "reward"),
      // icrc127.mo takes the fee of the later payout along with the reward.
      transfers: 2,
      signal: parameters.signal,
    },
  };
}

export function toCreateRequest(
  connection: Connection,
  funding: Funding,
  parameters: CreateBountyParameters<AmountInput>,
): CreateRequest {
  const request: CreateRequest = {
    // With an id icrc127.mo does not amend that bounty, but charges for another.
    bounty_id: [],
    bounty_metadata: toMetadata(funding, parameters),
    challenge_parameters: toWireValue(parameters.challenge, "challenge"),
    validation_canister_id: toPrincipal(parameters.validator ?? connection.canisterId, "validator"),
    timeout_date: toTimestampNs(parameters.deadline, "deadline"),
    start_date: [],
  };
  const { length } = bountyService("icrc127_create_bounty").encode([request]);
  if (length > MAX_REQUEST_BYTES) {
    const problem = `and the metadata take ${length} bytes, and a call holds ${MAX_REQUEST_BYTES}.`;
    throw invalidArgument("challenge", problem);
  }
  return request;
}

function toMetadata(
  { ledger, allowance }: Funding,
  parameters: CreateBountyParameters<AmountInput>,
): WireMap {
  const own: WireMap = [
    [KEYS.token, { Blob: toPrincipal(ledger.canisterId, "token").toUint8Array() }],
    [KEYS.reward, { Nat: allowance.amount }],
  ];
  for (const field of ["name", "description", "category"] as const) {
    const [text] = toOpt(parameters[field], (given) => toText(given, field));
    if (text !== undefined) own.push([KEYS[field], { Text: text }]);
  }
  const further = toWireMap(parameters.metadata ?? [], "metadata");
  for (const [key] of further) {
    if (own.some(([taken]) => taken === key)) {
      throw invalidArgument("metadata", `has ${key}, which another parameter sets.`);
    }
    if (key === KEYS.rewardAccount) {
      const why = "canisters ignore it, and take the reward from the caller's default account.";
      throw invalidArgument("metadata", `has ${key}: ${why}`);
    }
  }
  return [...own, ...further];
}

export async function createBounty(
  connection: Connection,
  { ledger, allowance, checkToken }: Funding,
  request: CreateRequest,
): Promise<CreatedBounty> {
  const { signal } = allowance;
  // icrc127.mo takes a deadline in the past, expires the bounty at once and keeps two fees.
  const checkDeadline = async (): Promise<void> => {
    if (request.timeout_date > (await connection.nowNs({ signal }))) return;
    const deadline = dateFromNs(request.timeout_date).toISOString();
    throw invalidArgument("deadline", `is ${deadline}, which has passed.`);
  };
  await checkDeadline();
  await checkToken();
  // A mistyped canister id must not be given an allowance.
  await connection.read(bountyService("icrc127_metadata"), [], { certified: true, signal });
  const { totalCost, approval } = await new AllowanceGoal(ledger, allowance).ensure();
  await checkDeadline();

  const method = bountyService("icrc127_create_bounty");
  const outcome = await connection.updateWith(method, [request], { signal }, (reply) =>
    readResult(connection, method.decode(reply, connection.canisterId)),
  );
  if (outcome instanceof KitError) throw outcome;
  return { ...outcome, totalCost, approval };
}

function readResult(
  connection: Connection,
  result: CreateResult,
): Pick<CreatedBounty, "bountyId" | "blockIndex"> | KitError {
  const context = { canisterId: connection.canisterId, method: "icrc127_create_bounty" };
  if ("Ok" in result) return { bountyId: result.Ok.bounty_id, blockIndex: result.Ok.trx_id[0] };
  if ("Error" in result && "Generic" in result.Error) {
    return bountyRefused(result.Error.Generic, context);
  }
  // icrc127.mo gives this name to every refusal by the ledger.
  if ("Error" in result && "InsufficientAllowance" in result.Error) {
    const message = `${context.canisterId} could not take the reward, and made no bounty. The balance, the allowance or the ledger's fee changed meanwhile; try again.`;
    return new KitError("BOUNTY_NOT_FUNDED", message, { details: {}, ...context });
  }
  throw connection.unexpectedReply(context.method, "is a result that this SDK does not know.");
}

export function bountyRefused(
  errorMessage: string,
  context: { canisterId: string; method: string },
): KitError {
  const message = `${context.method} on ${context.canisterId} was refused: ${excerpt(errorMessage, 500)}`;
  return new KitError("BOUNTY_REFUSED", message, { details: { errorMessage }, ...context });
}
