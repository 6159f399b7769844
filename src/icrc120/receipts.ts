import { unknownCaseOf } from "../core/candid/unknown.js";
import { KitError } from "../core/errors/kit-error.js";
import type { OrchestratorErrors, OrchestratorRefusalReason } from "../core/errors/orchestrator.js";
import { excerpt } from "../core/text.js";
import type { Receipt } from "../generated/icrc120.js";

type Refusal = Omit<OrchestratorErrors["ORCHESTRATOR_REFUSED"], "targetId">;

const EXPLANATIONS: Record<OrchestratorRefusalReason, string> = {
  // Prometheus's orchestrator gives Unauthorized for both causes.
  unauthorized: "the caller may not manage it, or the module is not verified. Check both",
  notFound: "it does not know the canister or the snapshot. Check the ids",
  wasmUnavailable: "it has no module with that hash. Publish the module to its registry first",
  invalidPayment: "it wants a payment. Ask its operator how to pay",
  tooManyRequests: "it has too many requests. Try again later",
  invalidConfig: "a setting is not valid",
  generic: "it reports an error",
  unknown: "it gave a reason that this SDK does not know. See `details.raw`",
};

/** Deployed orchestrators refuse under `Err`, and the draft under `Error`. */
function refusalIn(receipt: Receipt): Refusal | undefined {
  const outer = unknownCaseOf(receipt);
  const refusal = "Err" in receipt ? receipt.Err : "Error" in receipt ? receipt.Error : undefined;
  const raw = outer?.name === "Err" || outer?.name === "Error" ? outer : unknownCaseOf(refusal);
  if (raw) {
    return {
      reason: "unknown",
      errorMessage: raw.payload.kind === "text" ? raw.payload.value : undefined,
      raw,
    };
  }
  if (!refusal) return undefined;
  const [tag, text] = Object.entries(refusal)[0] as [string, string | null];
  const reason = (tag.charAt(0).toLowerCase() + tag.slice(1)) as OrchestratorRefusalReason;
  return { reason, errorMessage: text ?? undefined, raw };
}

/** The id that a receipt holds, its refusal as an error, or undefined if it says neither. */
export function readReceipt(
  receipt: Receipt | undefined,
  call: { canisterId: string; method: string; targetId: string },
): bigint | KitError<"ORCHESTRATOR_REFUSED"> | undefined {
  if (!receipt) return undefined;
  if ("Ok" in receipt) return receipt.Ok;
  const refusal = refusalIn(receipt);
  if (!refusal) return undefined;
  const { canisterId, method, targetId } = call;
  const words =
    refusal.errorMessage === undefined ? "." : `: ${excerpt(refusal.errorMessage, 500)}`;
  return new KitError(
    "ORCHESTRATOR_REFUSED",
    `Orchestrator ${canisterId} refused ${method} for ${targetId}: ${EXPLANATIONS[refusal.reason]}${words}`,
    { details: { ...refusal, targetId }, canisterId, method },
  );
}
