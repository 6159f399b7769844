import type { CallOptions, ClientConfig } from "../../core/connection.js";
import type { ExplanationLine } from "../../explain/types.js";
import type { FeeTerms } from "../metadata.js";

/** Parameters of {@link auditControl}. `canisterId` is the canister to audit. */
export interface AuditControlParameters extends ClientConfig, CallOptions {}

/** A canister or another principal, with those who control it. */
export interface ControlNode {
  /** The principal. */
  id: string;
  /**
   * What it is. Later releases may add roles.
   *
   * - `vetoCanister`, `orchestrator`: it answers the methods of ICRC-137, or of ICRC-120.
   * - `nnsRoot`, `snsRoot`: it acts when that DAO adopts a proposal.
   * - `key`: a person's key or login.
   * - `anyone`: the anonymous principal, as which everybody can call.
   * - `nobody`: the management canister, which never acts by itself.
   * - `unknown`: none of these, as far as can be told.
   */
  role:
    | "vetoCanister"
    | "orchestrator"
    | "nnsRoot"
    | "snsRoot"
    | "key"
    | "anyone"
    | "nobody"
    | "unknown";
  /** The role in a few words, for people. */
  description: string;
  /**
   * The certified hash of its module. Undefined for an empty canister, and whenever `controllers` is
   * undefined.
   */
  moduleHash: Uint8Array | undefined;
  /**
   * Its certified controllers. Undefined for a principal that is no canister, for the root of the
   * NNS or of an SNS that SNS-W lists, for a repeat, and if they could not be read.
   */
  controllers: ControlNode[] | undefined;
  /** Whether this canister stands elsewhere in the tree too, with its controllers. */
  isRepeat: boolean;
}

/** A way to change the audited canister with no command and no veto. */
export interface BackDoor {
  /** The audited canister first. Each later principal controls the one before it. */
  path: string[];
  /** The same in a sentence. */
  message: string;
}

/** The terms of a veto canister, by its own word. */
export interface VetoTerms {
  /** The veto canister. */
  vetoCanisterId: string;
  /** The governance canister that votes on its vetoes, if it names one. */
  governanceCanisterId: string | undefined;
  /** Whether that is the NNS, an SNS that SNS-W lists, or neither. */
  council: "nns" | "sns" | "unknown";
  /** How long a vote there takes, unless a majority ends it early or a late turn extends it. */
  votingPeriodSeconds: bigint | undefined;
  /** How long a command waits, unless its method has a window of its own. */
  defaultWindowNs: bigint | undefined;
  /** The shortest window that it states for any method. */
  shortestWindowNs: bigint | undefined;
  /** What filing a veto costs. Undefined if its terms could not be read. */
  vetoFee: FeeTerms | undefined;
}

/** Something about an audited canister that needs attention, or that cannot be known. */
export interface ControlNote<Kind extends string> {
  /** What it is about. */
  kind: Kind;
  /** The canister that it is about. */
  canisterId: string;
  /** The same in words. It holds no text of any canister's. */
  message: string;
}

/** A weakness of a veto. Later releases may add kinds. */
export type ControlWarning = ControlNote<"shortWindow" | "windowNotStated" | "unknownCouncil">;

/**
 * What an audit cannot know. Any kind but `ownWord` rules out `guarded`. Later releases may add
 * kinds.
 */
export type ControlUnknown = ControlNote<
  | "ownWord"
  | "unprovenVeto"
  | "orchestratorAdmins"
  | "unknownCode"
  | "noAnswer"
  | "noRecord"
  | "tooManyCanisters"
>;

/** Who can change a canister. */
export interface ControlAudit {
  /**
   * The verdict.
   *
   * - `guarded`: by the certified controllers, only veto canisters can change it.
   * - `backDoor`: there is a veto canister, and a way around it.
   * - `notGuarded`: no veto canister was found. Either somebody can change it at will, or nobody
   *   can: `backDoors` tells which.
   * - `cannotTell`: no way around a veto was found, but `unknowns` leaves room for one.
   */
  kind: "guarded" | "backDoor" | "notGuarded" | "cannotTell";
  /** The audited canister. */
  canisterId: string;
  /** The verdict in a sentence. */
  message: string;
  /** The audited canister, with its controllers and theirs. */
  tree: ControlNode;
  /** Each key or DAO that can change it with no command, the nearest first. */
  backDoors: BackDoor[];
  /** The veto canisters in the tree, the nearest first. The audited canister may be one. */
  vetoCanisterIds: string[];
  /** The terms of each of those. */
  terms: VetoTerms[];
  /** `terms`, for people. */
  lines: ExplanationLine[];
  /** What weakens a veto, whatever the verdict. */
  warnings: ControlWarning[];
  /** What the audit cannot know. */
  unknowns: ControlUnknown[];
}
