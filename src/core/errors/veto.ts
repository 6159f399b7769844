import type { CandidValue } from "../candid/value.js";

/**
 * How far `fileVeto` has come: plain JSON, to save and pass back as `progress`. Numbers are decimal
 * text, and bytes are hex.
 */
export interface VetoProgress {
  /** Names the record. */
  format: "veto-progress";
  /** The version of the record. */
  version: 1;
  /** A step in -ing is reported before its request is sent, and the one after it once it is done. */
  step:
    | "checked"
    | "makingMotion"
    | "motionMade"
    | "approvingFee"
    | "feeApproved"
    | "requestingVeto"
    | "filed";
  /** The veto canister. */
  vetoCanisterId: string;
  /** The command to veto. */
  commandId: string;
  /** The canister that votes on the motion. */
  governanceCanisterId: string;
  /** The memo of the veto request, the same on every attempt. */
  memo: string;
  /** The time in the veto request, the same on every attempt. */
  requestedAtNs: string;
  /** Until this time, the request of the current step may still take effect. */
  inFlightUntilNs?: string;
  /** The neuron that the motion was sent for, as `Motion.proposer` shows it. */
  proposer?: string;
  /** The newest motion that existed before this one was sent. */
  afterMotionId?: string;
  /** The proposal id of the motion, once it is known. */
  motionId?: string;
  /** The allowance when the veto was last requested. A lower one later means the fee was taken. */
  allowance?: string;
}

/** Vetoes */
export interface VetoErrors {
  /** The veto canister has no command with this id. Check the id, the canister and the network. */
  COMMAND_NOT_FOUND: { commandId: bigint };
  /** The command has run, or was canceled, vetoed or stopped. It is too late for a veto. */
  COMMAND_NOT_PENDING: { commandId: bigint; status: string };
  /** The command is due to run, so a veto would be refused as late. Nothing to repair. */
  VETO_WINDOW_CLOSED: { commandId: bigint; scheduledAtNs: bigint };
  /** A veto of the command is on file. Vote on its motion. */
  VETO_ALREADY_FILED: { commandId: bigint; motionId: bigint | undefined };
  /**
   * An open motion already carries the command's veto hash. Read it, then pass its id as
   * `motionId` to file the veto with it, or set `allowSecondMotion` to pay for your own.
   */
  VETO_MOTION_EXISTS: { motionIds: bigint[] };
  /**
   * The motion cannot back this veto: it is missing, is no longer open, is older than the command or
   * is no veto of it. To make a new one, set `allowSecondMotion` and give no `motionId`.
   */
  VETO_MOTION_UNUSABLE: { motionId: bigint };
  /** The veto canister takes vetoes only from `expected`. Use a client and a neuron of that one. */
  VETO_WRONG_GOVERNANCE: { expected: string; given: string };
  /**
   * A fee, deposit or reject cost is above your cap, unknown, or in another token, whose ledger is
   * then in `ledgerId`. Change the cap if you accept it.
   */
  VETO_COST_TOO_HIGH: {
    argument: string;
    cost: bigint | undefined;
    max: bigint;
    ledgerId?: string;
  };
  /**
   * The allowance for the veto fee is gone, yet no veto is seen on file. Unless it lapsed, ask
   * the canister's admin for the fee. To pay anew, give no `progress`.
   */
  VETO_FEE_TAKEN: { allowanceBefore: bigint; allowance: bigint };
  /** `fileVeto` is already running for this command on this agent. Wait for that call. */
  VETO_IN_PROGRESS: { commandId: bigint };
  /**
   * `fileVeto` stopped part of the way; `cause` says why. Remove the cause, and call it again with
   * this `progress`, so that nothing is paid twice.
   */
  VETO_INCOMPLETE: { progress: VetoProgress };
  /**
   * The veto canister refused a request. The draft defines no errors, so `reason` is the guessed
   * name of the tag, such as `unauthorized`, or `unknown`. Read `errorMessage` and `raw`.
   */
  VETO_CANISTER_REFUSED: { reason: string; errorMessage: string | undefined; raw: CandidValue };
}
