import type { UnknownCase } from "../candid/unknown.js";

/** Why an orchestrator refused a request. Later releases may add reasons. */
export type OrchestratorRefusalReason =
  | "unauthorized"
  | "notFound"
  | "wasmUnavailable"
  | "invalidPayment"
  | "tooManyRequests"
  | "invalidConfig"
  | "generic"
  | "unknown";

/** Orchestrators */
export interface OrchestratorErrors {
  /**
   * The orchestrator refused the request, and did nothing. Act on `reason`: `errorMessage` has its own
   * words, and `raw` a reason that is newer than this SDK.
   */
  ORCHESTRATOR_REFUSED: {
    reason: OrchestratorRefusalReason;
    targetId: string;
    errorMessage: string | undefined;
    raw: UnknownCase | undefined;
  };
  /**
   * The new module was installed, but it reports a failure in `errorMessage`, or has been replaced again.
   * Read the orchestrator's events and the target's module hash before you try another upgrade.
   */
  UPGRADE_FAILED: { reason: "reported" | "replaced"; errorMessage: string | undefined };
}
