import type { CandidValue } from "../core/candid/value.js";
import type { CanisterSettings } from "../icrc120/settings.js";
import type { InstallMode } from "../icrc120/upgrade.js";
import type { Icrc16Map } from "../icrc16/value.js";
import type { Account } from "../ledger/account.js";

/** Puts a module on a canister. */
export interface InstallAction {
  /** Tells the actions apart. */
  kind: "install";
  /** The canister that gets the module. */
  targetId: string;
  /** The hash that the call names, or that of the module which it carries. */
  moduleHash: Uint8Array;
  /** What happens to the canister's data. */
  mode: InstallMode | "unknown";
  /** Whether an upgrade keeps a Motoko canister's main memory, if the call says. */
  wasmMemoryPersistence: "keep" | "replace" | undefined;
  /** Whether the old module's `pre_upgrade` is left out. */
  skipPreUpgrade: boolean;
  /** The bytes that the new module is started with. */
  argBytes: Uint8Array;
  /** Those bytes as values, unless they cannot be read as Candid. */
  args: CandidValue[] | undefined;
  /** What an orchestrator does around the install. The management canister does nothing. */
  steps: OrchestratorSteps | undefined;
}

/** What an orchestrator is asked to do around an install. */
export interface OrchestratorSteps {
  /** Stops the canister first. */
  stop: boolean;
  /** Takes a snapshot first. */
  snapshot: boolean;
  /** Starts the canister afterwards. */
  restart: boolean;
  /** How long it waits for the canister. */
  timeoutNs: bigint;
}

/** Changes a canister's settings. */
export interface ConfigureAction {
  /** Tells the actions apart. */
  kind: "configure";
  /** The canister. */
  targetId: string;
  /** The new settings. */
  settings: CanisterSettings;
  /** Entries that are no known setting, cannot be read as one, or repeat one. Untrusted. */
  others: Icrc16Map;
}

/** Acts on a canister as a whole. */
export interface CanisterAction {
  /** What is done. `uninstall` and `delete` erase its code and data. */
  kind: "start" | "stop" | "uninstall" | "delete" | "depositCycles";
  /** The canister. */
  targetId: string;
}

/** Acts on a snapshot of a canister. */
export interface SnapshotAction {
  /** What is done. `loadSnapshot` replaces the canister's code and data. */
  kind: "createSnapshot" | "deleteSnapshot" | "loadSnapshot";
  /** The canister. */
  targetId: string;
  /** The snapshot. For `createSnapshot`, the one that the new one replaces, if any. */
  snapshotId: Uint8Array | undefined;
  /** Whether an orchestrator starts the canister afterwards. */
  restart: boolean | undefined;
}

/** Moves tokens, or lets someone else move them. */
export interface TokenAction {
  /** What is done. */
  kind: "transfer" | "approve";
  /** The ledger. */
  targetId: string;
  /** Whose tokens they are, for `icrc2_transfer_from`. Otherwise they are the veto canister's own. */
  from: Account | undefined;
  /** The subaccount that the calling veto canister acts from. */
  callerSubaccount: Uint8Array | undefined;
  /** Who receives the tokens, or the allowance. */
  to: Account;
  /** The amount, in the token's smallest unit. */
  amount: bigint;
  /** The fee that the call names. */
  fee: bigint | undefined;
  /** The ledger memo. */
  memo: Uint8Array | undefined;
  /** When an allowance ends. */
  expiresAtNs: bigint | undefined;
}

/** Files a further command with a veto canister. */
export interface NestedCommandAction {
  /** Tells the actions apart. */
  kind: "requestCommand";
  /** The veto canister that is asked. */
  targetId: string;
  /** The call that the further command makes. */
  call: ExplainedCall;
}

/** One thing that a call asks for. Later releases may add kinds. */
export type CommandAction =
  | InstallAction
  | ConfigureAction
  | CanisterAction
  | SnapshotAction
  | TokenAction
  | NestedCommandAction;

/** A call, as read from its bytes. */
export interface ExplainedCall {
  /** The canister that is called. */
  canisterId: string;
  /** The method that is called. Untrusted text. */
  method: string;
  /** Cycles that go with the call. */
  cycles: bigint | undefined;
  /**
   * What the reading rests on.
   *
   * - `management`: the callee is the management canister, whose behaviour the network fixes.
   * - `methodName`: name and arguments are those of a standard. Only the callee's code decides
   *   whether it does what the standard says.
   * - `idl`: the arguments fit the `idl` that you gave. Their effect is not known.
   * - `structure`: the arguments are Candid, and no more is known.
   * - `none`: the arguments cannot be read.
   */
  basis: "management" | "methodName" | "idl" | "structure" | "none";
  /** What it asks for, with every item of a batch. Empty unless `basis` is one of the first two. */
  actions: CommandAction[];
  /** The arguments as the bytes describe them, with guessed field names. */
  args: CandidValue[] | undefined;
  /** Where `basis` is `idl`: the arguments as `IDL.decode` shapes them, with principals as text. */
  typedArgs: unknown[] | undefined;
  /** Paths to arguments that the method's types lack or do not fit, and the callee may yet read. */
  unreadPaths: string[];
}

/** Code that a command puts, or may put, on a canister. */
export interface CodeInstall {
  /** The canister, if the bytes show it. */
  targetId: string | undefined;
  /** The module's SHA-256. Undefined means that any code may come: no allow-list covers it. */
  moduleHash: Uint8Array | undefined;
}

/** What a warning is about. Later releases may add kinds. */
export type CommandWarningKind =
  | "moduleHashMismatch"
  | "targetMismatch"
  | "unreadableArguments"
  | "unknownEffect"
  | "untrustedCallee"
  | "controllerChange"
  | "reinstall"
  | "dataLoss"
  | "snapshotLoad"
  | "unknownModule"
  | "tokenTransfer"
  | "tokenApproval"
  | "cyclesAttached"
  | "nestedCommand"
  | "settingsChange"
  | "canisterStopped"
  | "unreadableModuleArguments"
  | "unconfirmedClaim"
  | "shortWindow"
  | "unreadableRecord"
  | "contentCut";

/** Something that a voter should look at. */
export interface CommandWarning {
  /** What it is about. Branch on this. */
  kind: CommandWarningKind;
  /** One sentence or two. It holds no text of the command's author. */
  message: string;
}

/** One line of an explanation, to be shown as `label: value`. */
export interface ExplanationLine {
  /** How far to indent it, from 0. */
  depth: number;
  /** Always this SDK's words. */
  label: string;
  /** One printable line of at most about 2,000 characters. It is not escaped for HTML or Markdown. */
  value: string;
  /** Whether `value` holds text that the command's author or the callee wrote. Show it as a quote. */
  untrusted: boolean;
}

/** The callee's answer to one item of a call. */
export type CommandOutcome =
  | {
      /** `scheduled` is accepted, which is not yet done. */
      kind: "ok" | "scheduled";
      /** The callee's id for it, such as a request id or a ledger's block index. */
      id: bigint;
    }
  | {
      /** The callee answered with an error. */
      kind: "refused";
      /** The error. Its text is untrusted. */
      error: CandidValue;
    }
  | {
      /** The answer is neither a success nor an error. */
      kind: "unknown";
      /** The answer as it came. */
      raw: CandidValue;
    };

/** What a command will do. */
export interface CommandExplanation extends ExplainedCall {
  /** The canisters that it acts on, by its bytes. For a call that is not understood, the callee. */
  targetIds: string[];
  /**
   * All code that it may install, by any route. A snapshot load, an unknown method and bytes that
   * were not fully read each give an entry without a hash.
   */
  installs: CodeInstall[];
  /** The callee's reply, once the command has run and if it can be read. */
  reply: CandidValue[] | undefined;
  /** That reply item by item, where the method is one of a standard. */
  outcomes: CommandOutcome[];
  /** What to look at, the gravest first. */
  warnings: CommandWarning[];
  /** All of the above but the warnings, for people. */
  lines: ExplanationLine[];
}
