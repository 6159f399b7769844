export { explainCommand, type ExplainCommandParameters } from "./explain-command.js";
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
} from "./types.js";
