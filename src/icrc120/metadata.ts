import type { CallOptions, Connection } from "../core/connection.js";
import { fromWireMap } from "../icrc16/from-wire.js";
import { asArray, asText, fieldOf } from "../icrc16/readers.js";
import type { Icrc16Map } from "../icrc16/value.js";
import { icrc120 } from "./service.js";

/** What an ICRC-120 canister says about itself. */
export interface OrchestratorMetadata {
  /** Whether it declares that it manages other canisters. */
  isOrchestrator: boolean;
  /** Whether it declares that it reports on its own upgrades. */
  isTarget: boolean;
  /** Every entry, as it came. */
  entries: Icrc16Map;
}

/**
 * The draft makes `metadata` and `upgrade_finished` queries, but Prometheus's canisters publish
 * them as updates and reject a query. An update reaches either kind.
 */
export function readAsUpdate(options: CallOptions): CallOptions & { certified: true } {
  return { signal: options.signal, certified: true };
}

export async function readMetadata(
  connection: Connection,
  options: CallOptions,
): Promise<OrchestratorMetadata> {
  const entries = fromWireMap(
    await connection.read(icrc120("icrc120_metadata"), [], readAsUpdate(options)),
  );
  const declared = fieldOf(entries, "icrc120:canister_type");
  const roles = (asArray(declared) ?? [declared]).map(asText);
  return {
    isOrchestrator: roles.includes("orchestrator"),
    isTarget: roles.includes("target"),
    entries,
  };
}
