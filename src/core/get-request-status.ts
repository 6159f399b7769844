import * as keysOf from "../generated/parameters/index.js";
import { type CallOptions, type ClientConfig } from "./connection.js";
import { toBytes, type BytesInput } from "./input.js";
import { checkParameters } from "./parameters.js";
import { checkCallOptions } from "./transport/options.js";
import { statusIn, statusPath, type RequestStatus } from "./transport/request-status.js";
import { readInTurn } from "./transport/read.js";
import { callerRoute, openSigningRoute, readVerifiedState } from "./transport/route.js";

/** Parameters of {@link getRequestStatus}. */
export interface GetRequestStatusParameters extends ClientConfig, CallOptions {
  /** From the `details` of an `OUTCOME_UNKNOWN` error. */
  requestId: BytesInput;
}

/**
 * Asks what became of an update, through `read_state`, and verifies the answer. The agent must have
 * the identity that sent the update. The network keeps a result for about five minutes.
 *
 * @example
 * ```ts
 * const status = await getRequestStatus({ agent, canisterId, requestId });
 * if (status.kind === "replied") console.log("It ran.");
 * ```
 */
export async function getRequestStatus(
  parameters: GetRequestStatusParameters,
): Promise<RequestStatus> {
  checkParameters(parameters, keysOf.getRequestStatus);
  const { signal } = checkCallOptions(parameters);
  const route = await callerRoute(openSigningRoute(parameters));
  const requestId = toBytes(parameters.requestId, "requestId", 32);
  const { tree } = await readInTurn(route, { needsCaller: true }, signal, () =>
    readVerifiedState(route, statusPath(requestId)),
  );
  return statusIn(tree, requestId);
}
