import type { UnknownBlock } from "../icrc3/parse-block.js";
import type { Value, ValueMap } from "../icrc3/value.js";

/** What every ICRC-137 block has. */
export interface VetoBlockBase {
  /** When the block was written. The draft requires it, but icrc3-mo leaves it to the application. */
  loggedAtNs: bigint | undefined;
}

/** What a requester attached to a command, veto or stop. */
export interface LoggedRequest {
  /** The metadata, as ICRC-3 values. */
  metadata: ValueMap;
  /** The memo. */
  memo: Uint8Array | undefined;
  /** The time in the request. */
  requestedAtNs: bigint | undefined;
}

/** What a block of an ICRC-137 canister records. Its text is untrusted. */
export type VetoBlockEvent =
  | (VetoBlockBase &
      LoggedRequest & {
        /** `137new_command`. */
        kind: "newCommand";
        /** The command's id, which the draft leaves out of this block. */
        commandId: bigint | undefined;
        /** The admin who asked. */
        requester: string;
        /** The canister to be called. */
        canisterId: string;
        /** The method to be called. */
        method: string;
        /** The Candid bytes of its arguments. */
        args: Uint8Array | undefined;
        /** When it is to run. */
        scheduledAtNs: bigint;
      })
  | (VetoBlockBase & {
      /** `137command_cancel`. */
      kind: "commandCanceled";
      /** The command. */
      commandId: bigint;
      /** Who withdrew it. */
      canceler: string;
      /** Why. */
      reason: string | undefined;
      /** The time in the request. */
      requestedAtNs: bigint | undefined;
    })
  | (VetoBlockBase &
      LoggedRequest & {
        /** `137veto_request`. */
        kind: "vetoRequested";
        /** The command. */
        commandId: bigint;
        /** Who filed the veto. */
        requester: string;
        /** The proposal id of the motion. */
        motionId: bigint;
        /** The canister that votes on it. */
        governanceCanisterId: string;
      })
  | (VetoBlockBase & {
      /** `137command_executed`. */
      kind: "commandExecuted";
      /** The command. */
      commandId: bigint;
      /** Who ran it. */
      executor: string;
      /** The canister that was called. */
      canisterId: string;
      /** The method that was called. */
      method: string;
      /** The reply or its hash: the draft does not say which. */
      resultHash: Value | undefined;
      /** The time in the request. */
      requestedAtNs: bigint | undefined;
    })
  | (VetoBlockBase & {
      /** `137command_vetoed`. */
      kind: "commandVetoed";
      /** The command. */
      commandId: bigint;
      /** Who confirmed the vote. */
      resolver: string;
      /** The proposal id of the adopted motion. */
      motionId: bigint;
      /** The voting power for the veto. */
      yesPower: bigint;
      /** The voting power against it. */
      noPower: bigint;
      /** The veto fee that was paid. */
      fee: bigint;
      /** How much of it was returned or burnt. */
      feeRefunded: bigint;
      /** When the veto took effect. */
      resolvedAtNs: bigint | undefined;
    })
  | (VetoBlockBase &
      LoggedRequest & {
        /** `137emergency_stop`. */
        kind: "emergencyStop";
        /** Who asked for the stop. */
        stopper: string;
        /** The canister to halt. */
        canisterId: string;
        /** The deposit that is held. */
        deposit: bigint;
      })
  | (VetoBlockBase & {
      /** `137emergency_stop_refund`. */
      kind: "emergencyStopRefund";
      /** The stop. */
      stopId: bigint;
      /** Who settled it. */
      resolver: string;
      /** The canister that was halted. */
      canisterId: string;
      /** How much of the deposit was returned. */
      refund: bigint;
      /** When it was settled. */
      resolvedAtNs: bigint | undefined;
    })
  | (VetoBlockBase & {
      /** `137metadata_update`. */
      kind: "metadataUpdate";
      /** Who made the change. */
      updater: string;
      /** The canister whose terms changed. */
      canisterId: string;
      /** The keys that changed. */
      changedKeys: string[];
      /** Their new values. */
      newValues: Value[];
      /** When they changed. */
      updatedAtNs: bigint | undefined;
    })
  | UnknownBlock;
