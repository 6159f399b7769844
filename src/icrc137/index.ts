/**
 * ICRC-137 veto canisters: propose, explain, watch and veto commands.
 *
 * @module icrc137
 */
export type { IdlFactory } from "../core/candid/idl.js";
export type { VetoProgress } from "../core/errors/veto.js";
export type {
  CanisterAction,
  CodeInstall,
  CommandAction,
  CommandExplanation,
  CommandOutcome,
  CommandWarning,
  CommandWarningKind,
  ConfigureAction,
  ExplainedCall,
  ExplanationLine,
  InstallAction,
  NestedCommandAction,
  OrchestratorSteps,
  SnapshotAction,
  TokenAction,
} from "../explain/types.js";
export type { LoggedRequest, VetoBlockBase, VetoBlockEvent } from "./block-events.js";
export { parseVetoBlock } from "./blocks.js";
export {
  ICDEVS_LIFELINE_CANISTER_ID,
  ICDEVS_ORCHESTRATOR_CANISTER_ID,
  ICDEVS_VETO_CANISTER_ID,
} from "./constants.js";
export { auditControl } from "./control/audit-control.js";
export type {
  AuditControlParameters,
  BackDoor,
  ControlAudit,
  ControlNode,
  ControlNote,
  ControlUnknown,
  ControlWarning,
  VetoTerms,
} from "./control/types.js";
export { watchControl } from "./control/watch-control.js";
export type {
  CanisterChange,
  ControlChange,
  ControlCursor,
  ControlEvent,
  WatchControlParameters,
  WatchedControl,
  WatchedTerms,
} from "./control/watch-types.js";
export type {
  RequestEmergencyStopParameters,
  ResolveEmergencyStopsParameters,
  StopResolution,
} from "./emergency-stop.js";
export { explainCommand, type ExplainCommandParameters } from "./explain/explain-command.js";
export type { CostCap } from "./caps.js";
export { fileVeto } from "./filing/file-veto.js";
export type {
  FileVetoParameters,
  VetoCosts,
  VetoPlan,
  VetoProposalInput,
  VetoReceipt,
  VetoWarning,
} from "./filing/types.js";
export { computeVetoHash, type ComputeVetoHashParameters } from "./hash.js";
export type { CommandsParameters, EmergencyStopsParameters } from "./listings.js";
export type { FeeTerms, TokenFee, VetoMetadata } from "./metadata.js";
export {
  buildVetoProposal,
  type BuildVetoProposalParameters,
  type VetoProposal,
} from "./motion/build.js";
export {
  explainVetoMotion,
  type ExplainVetoMotionParameters,
  type VetoMotionExplanation,
} from "./motion/explain-motion.js";
export {
  findVetoProposals,
  verifyVetoProposal,
  type FindVetoProposalsParameters,
  type VerifyVetoProposalParameters,
  type VetoMotion,
  type VetoVerdict,
} from "./motion/verify.js";
export { checkOutcomes, type CheckedOutcome, type CheckOutcomesParameters } from "./outcomes.js";
export type {
  CancelCommandParameters,
  CancelCommandsParameters,
  GetCommandParameters,
  GetVetoMetadataParameters,
  GetVetoWindowParameters,
  RequestCommandParameters,
  RequestCommandsParameters,
} from "./parameters.js";
export type { CommandOptions } from "./propose/command-options.js";
export { proposeCall, type ProposeCallParameters } from "./propose/propose-call.js";
export { proposeUpgrade, type ProposeUpgradeParameters } from "./propose/propose-upgrade.js";
export {
  planTimeline,
  type CommandTimeline,
  type PlanTimelineParameters,
} from "./propose/timeline.js";
export type { CommandRequestInput, RequestVetoParameters } from "./requests.js";
export {
  reviewCommand,
  type AllowedInstall,
  type CommandConcern,
  type CommandPolicy,
  type ReviewCommandParameters,
} from "./review.js";
export type { RequestStamp } from "./stamp.js";
export type {
  Command,
  CommandRequest,
  CommandResult,
  CommandStatus,
  EmergencyStop,
  EmergencyStopStatus,
  FiledVeto,
  ReadingFlaws,
} from "./types.js";
export { VetoCanister } from "./veto-canister.js";
export type {
  CommandChange,
  CommandCursor,
  CommandEvent,
  WatchCommandsParameters,
  WatchedCanister,
  WatchedCommand,
} from "./watch/types.js";
export { watchCommands } from "./watch/watch-commands.js";
