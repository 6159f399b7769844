/**
 * ICRC-120 orchestrators, which upgrade and manage canisters, and their ICRC-121 blocks.
 *
 * @module icrc120
 */
export type { OrchestratorRefusalReason } from "../core/errors/orchestrator.js";
export {
  parseOrchestratorBlock,
  type OrchestratorBlockEvent,
  type OrchestratorBlockKind,
} from "./blocks.js";
export type { EventsParameters, OrchestratorEvent, OrchestratorEventKind } from "./events.js";
export type { OrchestratorMetadata } from "./metadata.js";
export { Orchestrator } from "./orchestrator.js";
export type {
  CleanSnapshotParameters,
  ConfigureCanisterParameters,
  CreateSnapshotParameters,
  RunStateParameters,
  ScheduledRequest,
  ScheduledUpgrade,
  ScheduleRevertParameters,
  ScheduleUpgradeParameters,
  ScheduleUpgradesParameters,
  TargetParameters,
} from "./parameters.js";
export type { CanisterSettings, CanisterSettingsInput } from "./settings.js";
export type { InstallMode, Upgrade } from "./upgrade.js";
export {
  UpgradeTarget,
  type UpgradeStatus,
  type WaitForUpgradeParameters,
} from "./upgrade-target.js";
