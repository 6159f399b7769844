import type { CallOptions } from "../../core/connection.js";
import type { KitError } from "../../core/errors/kit-error.js";
import type { PrincipalInput } from "../../core/input.js";
import type { Command, EmergencyStop } from "../types.js";
import type { VetoCanister } from "../veto-canister.js";
import type { ControlAudit } from "./types.js";

/** The controllers and the module that were last reported of a canister. Times are decimal text. */
export interface WatchedControl {
  /** Sorted. Absent if the network has no record of the canister. */
  controllers?: string[];
  /** In hex. Absent if the canister is empty. */
  moduleHash?: string;
  /** The module before that one, if the watch has seen it. */
  earlierModuleHash?: string;
  /** When the network certified these. A certificate from before then shows no change. */
  certifiedAtNs: string;
  /** When the canister was last seen like this. */
  seenAtNs: string;
}

/** What was last reported of a veto canister. */
export interface WatchedTerms {
  /** The canisters that its commands act on, and that its emergency stops have halted. */
  targetIds: string[];
  /** The metadata entries on fees, windows and governance, by the callee that they apply to. */
  terms: Record<string, Record<string, string>>;
  /** The emergency stops that have ended. Absent until the stops have been read once. */
  endedStopIds?: string[];
}

/** Where {@link watchControl} resumes: plain JSON. */
export interface ControlCursor {
  /** Names the record. */
  format: "control-cursor";
  /** The version of the record. */
  version: 1;
  /** By canister. */
  canisters: Record<string, WatchedControl>;
  /** By veto canister. */
  vetoes: Record<string, WatchedTerms>;
  /** A hash of the findings of each canister's last audit. */
  audits: Record<string, string>;
}

/** What a change of controllers and a change of module both have. */
export interface CanisterChange<Value> {
  /** The canister that changed. */
  canisterId: string;
  /** What was certified before. Undefined for an empty canister, or one that does not exist. */
  before: Value | undefined;
  /** What is certified now. */
  after: Value | undefined;
  /**
   * The command that asked for this change, as its veto canister reports it. If it is undefined, no
   * command was found, and the change may have gone around the veto.
   */
  command: Command | undefined;
}

/** A change that {@link watchControl} reports, before it has its cursor. */
export type ControlChange = {
  /** What happened, in a sentence or two for people. */
  message: string;
} & (
  | {
      /** A canister was audited: at the start, and whenever the findings change. */
      kind: "audited";
      /** The audit. */
      audit: ControlAudit;
      /** False if the same findings had already been reported when the cursor was saved. */
      isNew: boolean;
    }
  | ({
      /** The certified controllers of a canister changed. */
      kind: "controllersChanged";
    } & CanisterChange<string[]>)
  | ({
      /** The certified module hash of a canister changed. */
      kind: "moduleChanged";
    } & CanisterChange<Uint8Array>)
  | {
      /** A veto canister states another fee, window or governance canister than before. */
      kind: "termsChanged";
      /** The veto canister. */
      vetoCanisterId: string;
      /** Each metadata entry that changed. A key is untrusted text. An absent value is undefined. */
      changes: { key: string; before: string | undefined; after: string | undefined }[];
    }
  | {
      /** An emergency stop is no longer in force. */
      kind: "stopEnded";
      /** The stop as it is now. */
      stop: EmergencyStop;
    }
);

/** What {@link watchControl} yields. */
export type ControlEvent = ControlChange & {
  /** Save it once the event is handled, so that a change during a restart is still reported. */
  cursor: ControlCursor;
};

/** Parameters of {@link watchControl}. */
export interface WatchControlParameters extends CallOptions {
  /** The veto canister to watch, or several on one network. */
  veto: VetoCanister | readonly VetoCanister[];
  /** The canisters that they should guard. Those that their commands act on are added. */
  canisterIds?: readonly PrincipalInput[] | undefined;
  /** From the last event handled. Without one, only changes from now on are reported. */
  cursor?: ControlCursor | undefined;
  /** The pause between two polls. Default 30,000. */
  pollIntervalMs?: number | undefined;
  /** Called for each read that failed. The watch goes on. */
  onError?: ((error: KitError) => void) | undefined;
  /** Called at the end of each poll with its errors. An empty list means that everything was read. */
  onPoll?: ((errors: readonly KitError[]) => void) | undefined;
}
