import type { UnknownBlock } from "../icrc3/parse-block.js";
import { asMap, asNat, blockTypeOf, fieldOf, type Value, type ValueMap } from "../icrc3/value.js";

/** What an ICRC-121 block records. */
export type OrchestratorBlockKind =
  | "upgradeRequested"
  | "upgradeFinished"
  | "snapshotFinished"
  | "snapshotCleaned"
  | "revertRequested"
  | "revertFinished"
  | "canisterStarted"
  | "canisterStopped"
  | "configurationChanged";

/** A block of an orchestrator's log. */
export type OrchestratorBlockEvent =
  | {
      /** What the block records. */
      kind: OrchestratorBlockKind;
      /** The block type as it is spelt in the log. */
      btype: string;
      /** The block's `ts`, if it has one. */
      loggedAtNs: bigint | undefined;
      /** The fields as they are in the block. No published text fixes their names or types. */
      tx: ValueMap;
    }
  | UnknownBlock;

// Where a kind has two names, the ICRC-120 draft and the announcement of ICRC-121 disagree.
const KINDS = /* @__PURE__ */ new Map<string | undefined, OrchestratorBlockKind>([
  ["121upgrade_to", "upgradeRequested"],
  ["121upgrade_finished", "upgradeFinished"],
  ["121snapshot_finished", "snapshotFinished"],
  ["121finished_snapshot", "snapshotFinished"],
  ["121clean_snapshot", "snapshotCleaned"],
  ["121revert_snapshot", "revertRequested"],
  ["121revert_result", "revertFinished"],
  ["121start_canister", "canisterStarted"],
  ["121start", "canisterStarted"],
  ["121stop_canister", "canisterStopped"],
  ["121stop", "canisterStopped"],
  ["121config_canister", "configurationChanged"],
  ["121config", "configurationChanged"],
]);

/**
 * Recognises an ICRC-121 block by its `btype`, and leaves its fields raw. It never throws.
 *
 * @example
 * ```ts
 * for await (const { block } of log.blocks()) console.log(parseOrchestratorBlock(block).kind);
 * ```
 */
export function parseOrchestratorBlock(block: Value): OrchestratorBlockEvent {
  const btype = blockTypeOf(block);
  const kind = KINDS.get(btype);
  const tx = asMap(fieldOf(block, "tx"));
  if (!btype || !kind || !tx) return { kind: "unknown", btype, block };
  return { kind, btype, loggedAtNs: asNat(fieldOf(block, "ts")), tx };
}
