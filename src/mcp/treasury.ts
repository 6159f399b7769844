import type { CallOptions, Connection } from "../core/connection.js";
import { KitError } from "../core/errors/kit-error.js";
import type { Method } from "../core/service.js";
import { excerpt } from "../core/text.js";
import type { TreasuryError } from "../generated/mcp.js";
import { refusalError } from "../ledger/refusal.js";

/** Runs an update that only the server's owner may make. */
export async function updateAsOwner<Args extends unknown[], Ok>(
  connection: Connection,
  method: Method<Args, { ok: Ok } | { err: TreasuryError }>,
  args: NoInfer<Args>,
  options: CallOptions,
): Promise<Ok> {
  const context = { canisterId: connection.canisterId, method: method.name };
  const outcome = await connection.updateWith(method, args, options, (reply) => {
    const result = method.decode(reply, connection.canisterId);
    if ("ok" in result) return result;
    const error = "err" in result ? treasuryError(result.err, context) : undefined;
    if (error) return { error };
    throw connection.unexpectedReply(method.name, "is a result that this SDK does not know.");
  });
  if ("error" in outcome) throw outcome.error;
  return outcome.ok;
}

function treasuryError(
  error: TreasuryError,
  context: { canisterId: string; method: string },
): KitError | undefined {
  const call = `${context.method} on ${context.canisterId}`;
  if ("TransferFailed" in error) return refusalError(error.TransferFailed, context);
  if ("NotOwner" in error) {
    const message = `${call} is for the server's owner alone. Sign as the principal that getOwner gives.`;
    return new KitError("MCP_NOT_OWNER", message, { details: {}, ...context });
  }
  if (!("LedgerTrap" in error)) return undefined;
  const errorMessage = error.LedgerTrap;
  const message = `${call} could not call the ledger. Check \`token\`: ${excerpt(errorMessage, 500)}`;
  const details = { errorCode: undefined, errorMessage };
  return new KitError("LEDGER_REFUSED", message, { details, ...context });
}
