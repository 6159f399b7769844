import type { CandidValue } from "../core/candid/value.js";
import type { Icrc16Map } from "../icrc16/value.js";

/** A call that an admin asks the veto canister to make, once its veto window has passed. */
export interface CommandRequest {
  /** The canister that will be called. For an upgrade this is the orchestrator. */
  canisterId: string;
  /** The method that will be called. Untrusted text. */
  method: string;
  /** The Candid bytes of the call's arguments. */
  args: Uint8Array | undefined;
  /** What the author says about the command. Nothing checks it against `args`. */
  metadata: Icrc16Map;
  /** The time at which the author wishes it to run. The veto window still applies. */
  scheduledAtNs?: bigint | undefined;
  /** Cycles that go with the call. */
  cycles?: bigint | undefined;
  /** Makes the call a best-effort one, with this timeout. */
  bestEffortTimeoutSeconds?: bigint | undefined;
  /** With `requestedAtNs`, lets the canister recognise a repeated request. */
  memo?: Uint8Array | undefined;
  /** When the author made the request, by the author's clock. */
  requestedAtNs?: bigint | undefined;
}

/** Where a command is in its life. Only a `pending` command can be vetoed or canceled. */
export type CommandStatus = "pending" | "executed" | "canceled" | "vetoed" | "stopped" | "unknown";

/**
 * What the called canister answered. `replied` does not mean success: the reply may hold an error,
 * which `explainCommand` decodes.
 */
export type CommandResult =
  | { kind: "replied"; reply: Uint8Array }
  | { kind: "failed"; message: string }
  | { kind: "unknown"; raw: CandidValue };

/** A veto that is on file. The command is vetoed only if the motion is adopted. */
export interface FiledVeto {
  /** The proposal id of the motion. */
  motionId: bigint;
  /** The governance canister that votes on the motion. */
  governanceCanisterId: string;
  /** What the filer attached. */
  metadata: Icrc16Map;
  /** The filer's memo. */
  memo: Uint8Array | undefined;
  /** When the filer made the request, by the filer's clock. */
  requestedAtNs: bigint | undefined;
}

/** What a command or a stop has if its author made it too large or too odd to read as usual. */
export interface ReadingFlaws {
  /**
   * The parts that could not be read, as paths on the wire. With `*` only the ids are known, the
   * status is `unknown`, and the other fields are blanks.
   */
  unreadPaths?: string[];
  /** It was asked for certified, but only a query can hold it, so it is one node's word. */
  isUncertified?: boolean;
}

/** A command as a veto canister reports it. Its text is its author's: treat it as untrusted. */
export interface Command extends ReadingFlaws {
  /** The command's id on its veto canister. */
  id: bigint;
  /** The veto canister that holds it. */
  vetoCanisterId: string;
  /** The call that it makes. */
  request: CommandRequest;
  /** Where it is in its life. */
  status: CommandStatus;
  /** When it reached that status, if the canister says. */
  statusAtNs: bigint | undefined;
  /** The status as it came, if its tag or its payload is one that this SDK does not know. */
  rawStatus: CandidValue | undefined;
  /** When it was requested, which opens the veto window. */
  createdAtNs: bigint;
  /** When it runs unless it is vetoed or canceled. */
  scheduledAtNs: bigint;
  /** The veto on file, if any. `unknown` is one in a shape that this SDK cannot read. */
  veto: ({ kind: "filed" } & FiledVeto) | { kind: "unknown"; raw: CandidValue } | undefined;
  /** What the call gave, once it has run and if the canister says. */
  result: CommandResult | undefined;
}

/** Where an emergency stop is in its life. */
export type EmergencyStopStatus =
  "pending" | "active" | "resolved" | "expired" | "failed" | "unknown";

/** An admin's halt of a canister, backed by a deposit. */
export interface EmergencyStop extends ReadingFlaws {
  /** The stop's id on its veto canister. */
  id: bigint;
  /** The veto canister that holds it. */
  vetoCanisterId: string;
  /** The canister that was halted. */
  canisterId: string;
  /** Who asked for it. */
  stopper: string;
  /** Where it is in its life. */
  status: EmergencyStopStatus;
  /** When it became `active`, `resolved` or `expired`. */
  statusAtNs: bigint | undefined;
  /** Why it `failed`. Untrusted text. */
  failure: string | undefined;
  /** The status as it came, if its tag or its payload is one that this SDK does not know. */
  rawStatus: CandidValue | undefined;
  /** The ledger of the deposit. */
  ledgerId: string;
  /** The deposit, in the token's smallest unit. */
  deposit: bigint;
  /** Whether the deposit was collected. */
  isDepositPaid: boolean;
  /** The subaccount of the veto canister that holds the deposit. */
  escrowSubaccount: Uint8Array;
  /** When it was asked for. */
  requestedAtNs: bigint;
  /** When the canister was halted. */
  stoppedAtNs: bigint | undefined;
  /** After this time the deposit may be burned. */
  penaltyDeadlineAtNs: bigint;
  /** The stopper's memo. */
  memo: Uint8Array | undefined;
  /** What the stopper attached. */
  metadata: Icrc16Map;
}
