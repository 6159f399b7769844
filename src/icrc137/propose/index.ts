export type { CommandOptions } from "./command-options.js";
export type { IdlFactory } from "../../core/candid/idl.js";
export { proposeCall, type ProposeCallParameters } from "./propose-call.js";
export { proposeUpgrade, type ProposeUpgradeParameters } from "./propose-upgrade.js";
export { planTimeline, type CommandTimeline, type PlanTimelineParameters } from "./timeline.js";
