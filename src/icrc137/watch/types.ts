import type { CallOptions } from "../../core/connection.js";
import type { KitError } from "../../core/errors/kit-error.js";
import type { MotionCouncil } from "../../governance/council.js";
import type { Command, EmergencyStop } from "../types.js";
import type { VetoCanister } from "../veto-canister.js";

/** What has been reported of a command that has not ended. */
export interface WatchedCommand {
  /** The motion of the veto last reported, or `unknown` for a veto that could not be read. */
  veto?: string;
  /** The execution time, in nanoseconds, that `aboutToExecute` was reported for. */
  announcedForNs?: string;
  /** The status last reported, if it is one that a command may leave again. */
  status?: "stopped" | "unknown";
  /** A hash of its time and its call, which tells it from another command with its id. */
  fingerprint?: string;
  /** The canister that votes on the motion of `veto`. */
  governanceCanisterId?: string;
  /** Whether `motionRejected` was reported for that motion. */
  isRejected?: boolean;
  /** Its end was reported, and it is kept until its motion can be read. */
  hasEnded?: boolean;
}

/** What has been reported of one veto canister. Ids are decimal text. */
export interface WatchedCanister {
  /** Commands from this id on are new. */
  nextCommandId: string;
  /** Emergency stops from this id on are new. */
  nextStopId: string;
  /** The commands that have not ended, by id. */
  open: Record<string, WatchedCommand>;
  /** When the newest command was made. A command made later is new, whatever its id. */
  newestAtNs?: string;
  /** A hash of the stop before `nextStopId`. */
  stopFingerprint?: string;
}

/** Where {@link watchCommands} resumes: plain JSON. */
export interface CommandCursor {
  /** Names the record. */
  format: "command-cursor";
  /** The version of the record. */
  version: 1;
  /** By veto canister. */
  canisters: Record<string, WatchedCanister>;
}

/** A change on a veto canister, before it has its cursor. */
export type CommandChange =
  | {
      /**
       * What happened. `stopped` is the draft's status of that name, and `unknownStatus` one that
       * this SDK does not know; a command may go on from either.
       */
      kind:
        | "new"
        | "vetoFiled"
        | "aboutToExecute"
        | "executed"
        | "vetoed"
        | "canceled"
        | "stopped"
        | "unknownStatus";
      /** The command as it is now, which after an outage may be further on than the event. */
      command: Command;
    }
  | {
      /** The veto's motion lost its vote, so nothing holds the command back. It needs `governance`. */
      kind: "motionRejected";
      /** The command as it is now. */
      command: Command;
      /** The motion. */
      motionId: bigint;
    }
  | {
      /** An admin halted a canister. */
      kind: "emergencyStop";
      /** The stop as it is now. */
      stop: EmergencyStop;
    };

/** What {@link watchCommands} yields. */
export type CommandEvent = CommandChange & {
  /** Save it once the event is handled. A watch that resumes from it starts with the next event. */
  cursor: CommandCursor;
};

/** Parameters of {@link watchCommands}. */
export interface WatchCommandsParameters extends CallOptions {
  /** The canister to watch, or several. */
  veto: VetoCanister | readonly VetoCanister[];
  /** The council that votes on vetoes, or several. With it, the watch reports `motionRejected`. */
  governance?: MotionCouncil<never> | readonly MotionCouncil<never>[] | undefined;
  /** From the last event handled. A canister that it lacks is reported from its first command. */
  cursor?: CommandCursor | undefined;
  /** How long before a command is due `aboutToExecute` comes. Default one hour. */
  aboutToExecuteMs?: number | undefined;
  /** The pause between two polls. Default 30,000. */
  pollIntervalMs?: number | undefined;
  /** Polls by certified reads, so that no single node can hide or invent a command. */
  certified?: boolean | undefined;
  /** Told of each outage, of any failure of `governance`, and if one of several canisters breaks. */
  onError?: ((error: KitError) => void) | undefined;
  /**
   * Called at the end of each poll with its errors. An empty list means that every veto canister was
   * read.
   */
  onPoll?: ((errors: readonly KitError[]) => void) | undefined;
}
