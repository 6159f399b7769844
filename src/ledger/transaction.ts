import { randomBytes } from "@noble/hashes/utils";
import type { CallOptions, Connection } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { toBytes, toOpt } from "../core/input.js";
import type { Method } from "../core/service.js";
import { toTimestampNs } from "../core/time.js";
import type { TransferRequest } from "../generated/ledger.js";
import { toAmount } from "./amount.js";
import { refusalError, type WireLedgerError } from "./refusal.js";
import type { LedgerReceipt, TransactionParameters } from "./types.js";

type CommonFields = Pick<TransferRequest, "amount" | "fee" | "memo" | "created_at_time">;
type WireResult = { Ok: bigint } | { Err: WireLedgerError };

/**
 * A `created_at_time` of its own for one operation. The clock counts milliseconds, so it is moved
 * back by a random half second at most: a ledger would take two equal payments made in the same
 * millisecond for one.
 */
export async function freshCreatedAt(
  connection: Connection,
  options: CallOptions,
): Promise<bigint> {
  const jitterNs = randomBytes(4).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n) >> 3n;
  const nowNs = await connection.nowNs(options);
  return nowNs > jitterNs ? nowNs - jitterNs : nowNs;
}

/**
 * Sends one ledger update, and never repeats it: deduplication is optional in ICRC-1. What is sent
 * follows from the parameters alone, so that the caller's repeat is identical on the wire.
 */
export async function transact<Request extends CommonFields>(
  ledger: Connection,
  method: Method<[Request], WireResult>,
  fields: NoInfer<Omit<Request, keyof CommonFields>>,
  parameters: TransactionParameters,
): Promise<LedgerReceipt> {
  const connection = ledger.forCaller();
  const { createdAt, signal } = parameters;
  const common = {
    amount: toAmount(parameters.amount, "amount"),
    fee: toOpt(parameters.fee, (fee) => toAmount(fee, "fee")),
    memo: toOpt(parameters.memo, (memo) => toBytes(memo, "memo")),
  };
  const createdAtNs =
    createdAt == null
      ? await freshCreatedAt(connection, { signal })
      : toTimestampNs(createdAt, "createdAt");
  const request = { ...fields, ...common, created_at_time: [createdAtNs] } as Request;
  const context = { canisterId: connection.canisterId, method: method.name };

  const readResult = (reply: Uint8Array): LedgerReceipt | KitError => {
    const result = method.decode(reply, connection.canisterId);
    if ("Ok" in result) return { blockIndex: result.Ok, duplicate: false, createdAtNs };
    if ("Err" in result && "Duplicate" in result.Err) {
      return { blockIndex: result.Err.Duplicate.duplicate_of, duplicate: true, createdAtNs };
    }
    const refusal = "Err" in result ? refusalError(result.Err, context) : undefined;
    if (refusal) return refusal;
    throw connection.unexpectedReply(method.name, "is a result that the standard does not have.");
  };
  const outcome = await connection
    .updateWith(method, [request], { signal }, readResult)
    .catch((error: unknown) => {
      throw isKitError(error, "OUTCOME_UNKNOWN") ? withCreatedAt(error, createdAtNs) : error;
    });
  if (isKitError(outcome)) throw outcome;
  return outcome;
}

function withCreatedAt(error: KitError<"OUTCOME_UNKNOWN">, createdAtNs: bigint): KitError {
  const { canisterId, method, cause } = error;
  const details = { ...error.details, createdAtNs };
  const message = `${error.message} On a ledger that deduplicates, it is safe to repeat the call with createdAt ${createdAtNs}.`;
  return new KitError("OUTCOME_UNKNOWN", message, { details, canisterId, method, cause });
}
