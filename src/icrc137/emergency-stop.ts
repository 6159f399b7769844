import type { BatchResult } from "../core/batch.js";
import { equalBytes } from "../core/bytes.js";
import type { CallOptions, Connection } from "../core/connection.js";
import { checkCallback, toPrincipal, type NatInput, type PrincipalInput } from "../core/input.js";
import { warnOnConsole } from "../core/parameters.js";
import { checkCallOptions } from "../core/transport/options.js";
import { toWireMap } from "../icrc16/to-wire.js";
import type { Icrc16MapInput } from "../icrc16/value.js";
import { AllowanceGoal } from "../ledger/allowance.js";
import type { AmountInput } from "../ledger/amount.js";
import { firstTry } from "../ledger/transaction.js";
import { checkCap, toCap, warnIfBare, type CostCap } from "./caps.js";
import { payableFee } from "./fees.js";
import { listEmergencyStops } from "./listings.js";
import { readMetadata } from "./metadata.js";
import { vetoService } from "./service.js";
import { checkStamp, mayBeRepeat, withStamp, type RequestStamp } from "./stamp.js";
import { onlyValueOf, sendBatch, toBatchResult } from "./updates.js";

/** Parameters of `VetoCanister.requestEmergencyStop`. */
export interface RequestEmergencyStopParameters<Amount = NatInput>
  extends RequestStamp, CallOptions {
  /** The canister to halt. */
  canisterId: PrincipalInput;
  /** What to tell the community about it. */
  metadata?: Icrc16MapInput | undefined;
  /** The highest deposit to accept. */
  maxDeposit?: CostCap<Amount> | undefined;
  /** Called, before anything is paid, if the cap names no token. Default: the client's `onWarning`. */
  onWarning?: ((warning: { kind: "capWithoutToken"; message: string }) => void) | undefined;
}

/** Parameters of `VetoCanister.resolveEmergencyStops`. */
export interface ResolveEmergencyStopsParameters extends CallOptions {
  /** The canister that was halted. */
  canisterId: PrincipalInput;
}

/** What became of one stop. With `ok`, `value` is the ledger block of the refund. */
export type StopResolution = BatchResult<bigint> & {
  /** The stop's id. */
  stopId: bigint;
};

export async function requestEmergencyStop(
  connection: Connection,
  parameters: RequestEmergencyStopParameters<AmountInput>,
): Promise<bigint> {
  const { signal } = checkCallOptions(parameters);
  const canister = toPrincipal(parameters.canisterId, "canisterId");
  const metadata = toWireMap(parameters.metadata ?? [], "metadata");
  const maxDeposit = toCap(parameters.maxDeposit, "maxDeposit");
  checkCallback(parameters.onWarning, "onWarning");
  // The result is a bare id, with no room for a warning.
  const warn =
    parameters.onWarning ?? (({ message }) => (connection.onWarning ?? warnOnConsole)(message));
  for (const warning of warnIfBare(maxDeposit)) warn(warning);
  const stamp = await checkStamp(parameters)(connection, { signal });
  const certified = { certified: true, signal };

  // A repeat must not approve a second deposit, whether or not the canister would take it.
  if (mayBeRepeat(parameters)) {
    const filter = { canisterId: canister, stopper: await connection.caller(), ...certified };
    for await (const { id, memo, requestedAtNs, status } of listEmergencyStops(
      connection,
      filter,
    )) {
      // The draft does not say whose clock a stop's `requested_at` shows.
      const isThen =
        requestedAtNs === stamp.requested_at[0] || status === "pending" || status === "active";
      if (isThen && status !== "failed" && memo && equalBytes(memo, stamp.memo[0])) return id;
    }
  }

  const { stopDeposit } = await readMetadata(connection, canister, certified);
  const deposit = payableFee(stopDeposit, connection);
  if (deposit) {
    const { amount, spender, ledgerId } = deposit;
    const ledger = connection.to(ledgerId);
    await maxDeposit?.amounts.check(ledger, { signal });
    checkCap(maxDeposit, deposit, connection.canisterId);
    const attempt = { createdAt: stamp.requested_at[0], ...firstTry(!mayBeRepeat(parameters)) };
    await new AllowanceGoal(ledger, { spender, amount, signal }).ensure(attempt);
  }
  const method = vetoService("icrc137_emergency_stop");
  const results = await sendBatch(connection, method, [{ canister, metadata, ...stamp }], {
    signal,
  });
  const stamped = results.map((result) => withStamp(result, stamp));
  return onlyValueOf(stamped, connection, method.name);
}

export async function resolveEmergencyStops(
  connection: Connection,
  parameters: ResolveEmergencyStopsParameters,
): Promise<StopResolution[]> {
  const method = vetoService("icrc137_check_and_resolve_emergency_stops");
  const canister = toPrincipal(parameters.canisterId, "canisterId");
  const context = { canisterId: connection.canisterId, method: method.name };
  const results = await connection.update(method, [canister], parameters);
  return results.map(([stopId, result]) => ({ stopId, ...toBatchResult(result, context) }));
}
