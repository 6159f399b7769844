import type { CallOptions, ReadOptions } from "../core/connection.js";
import type { NatInput, PrincipalInput } from "../core/input.js";
import type { CommandRequestInput } from "./requests.js";

/** Parameters of `VetoCanister.getCommand` and `VetoCanister.getVetoHash`. */
export interface GetCommandParameters extends ReadOptions {
  /** The command's id. */
  commandId: NatInput;
}

/** Parameters of `VetoCanister.getMetadata`. */
export interface GetVetoMetadataParameters extends ReadOptions {
  /** The canister whose terms to read. By default the veto canister itself. */
  canisterId?: PrincipalInput | undefined;
}

/** Parameters of `VetoCanister.getVetoWindowNs`. */
export interface GetVetoWindowParameters extends GetVetoMetadataParameters {
  /** The method that a command would call. */
  method: string;
}

/** Parameters of `VetoCanister.requestCommand`. */
export interface RequestCommandParameters extends CommandRequestInput, CallOptions {}

/** Parameters of `VetoCanister.requestCommands`. */
export interface RequestCommandsParameters extends CallOptions {
  /** The commands, which are sent in one call. */
  requests: readonly CommandRequestInput[];
}

/** Parameters of `VetoCanister.cancelCommand`. */
export interface CancelCommandParameters extends CallOptions {
  /** The pending command. */
  commandId: NatInput;
}

/** Parameters of `VetoCanister.cancelCommands`. */
export interface CancelCommandsParameters extends CallOptions {
  /** The pending commands. */
  commandIds: readonly NatInput[];
}
