import type { CallOptions } from "../core/connection.js";
import type { BytesInput, NatInput, PrincipalInput } from "../core/input.js";
import type { Icrc16MapInput } from "../icrc16/value.js";
import type { CanisterSettingsInput } from "./settings.js";
import type { Upgrade } from "./upgrade.js";

/** Parameters of {@link Orchestrator.scheduleUpgrade}. */
export interface ScheduleUpgradeParameters extends Upgrade, CallOptions {}

/** Parameters of {@link Orchestrator.scheduleUpgrades}. */
export interface ScheduleUpgradesParameters extends CallOptions {
  /** The upgrades, which are sent in one call. */
  upgrades: readonly Upgrade[];
}

/** A request that the orchestrator has accepted and will work on later. It can still fail. */
export interface ScheduledRequest {
  /** Always `scheduled`: nothing has been done yet. */
  kind: "scheduled";
  /** The orchestrator's id for the request. */
  id: bigint;
  /** The canister that it is for. */
  targetId: string;
}

/** An upgrade that is not done yet. {@link UpgradeTarget.waitForUpgrade} waits for it. */
export interface ScheduledUpgrade extends ScheduledRequest {
  /** The hash of the module to be installed. */
  moduleHash: Uint8Array;
  /** The network's time just before the request was sent. */
  requestedAtNs: bigint;
}

/** Names the canister that an orchestrator is to act on. */
export interface TargetParameters extends CallOptions {
  /** The canister. The orchestrator must control it. */
  targetId: PrincipalInput;
}

/** Parameters of {@link Orchestrator.createSnapshot}. */
export interface CreateSnapshotParameters extends TargetParameters {
  /** Starts the target again afterwards. Default true. */
  restart?: boolean | undefined;
}

/** Parameters of {@link Orchestrator.cleanSnapshot}. */
export interface CleanSnapshotParameters extends TargetParameters {
  /** The network's id of the snapshot, which is not the number that `createSnapshot` gives. */
  snapshotId: BytesInput;
}

/** Parameters of {@link Orchestrator.scheduleRevert}. */
export interface ScheduleRevertParameters
  extends CleanSnapshotParameters, CreateSnapshotParameters {}

/** Parameters of {@link Orchestrator.startCanister} and {@link Orchestrator.stopCanister}. */
export interface RunStateParameters extends TargetParameters {
  /** How long the orchestrator waits for the target. Default 300. */
  timeoutSeconds?: NatInput | undefined;
}

/** Parameters of {@link Orchestrator.configureCanister}. */
export interface ConfigureCanisterParameters extends TargetParameters {
  /** The settings to change. */
  settings?: CanisterSettingsInput | undefined;
  /** Further entries that this orchestrator understands. */
  parameters?: Icrc16MapInput | undefined;
}
