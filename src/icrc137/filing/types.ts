import type { CallOptions } from "../../core/connection.js";
import type { VetoProgress } from "../../core/errors/veto.js";
import type { BytesInput, NatInput } from "../../core/input.js";
import type { MotionContent, MotionCouncil, ProposalStatus } from "../../governance/council.js";
import type { CostCap } from "../caps.js";
import type { TokenFee } from "../metadata.js";
import type { CommandStatus } from "../types.js";
import type { VetoCanister } from "../veto-canister.js";

/** What {@link fileVeto} needs of the result of `buildVetoProposal`. */
export interface VetoProposalInput extends MotionContent {
  /** The canister that holds the command. */
  vetoCanisterId: string;
  /** The command's id. */
  commandId: NatInput;
  /** The hash that the motion carries. */
  vetoHash: BytesInput;
}

/** Parameters of {@link fileVeto}. */
export interface FileVetoParameters<NeuronId = NatInput, Amount = NatInput> extends CallOptions {
  /** The canister that holds the command. Its agent's identity pays the veto fee. */
  veto: VetoCanister;
  /** The NNS, an SNS or another council. */
  governance: MotionCouncil<NeuronId>;
  /** The neuron that proposes, and that loses the reject cost if the motion is rejected. */
  neuronId: NoInfer<NeuronId>;
  /** From `buildVetoProposal`. */
  proposal: VetoProposalInput;
  /** Makes every check and gives the costs and warnings, but sends no update. */
  dryRun?: boolean | undefined;
  /** The highest veto fee to accept. The canister's admin chooses the amount and the token. */
  maxVetoFee?: CostCap<Amount> | undefined;
  /** The highest reject cost to accept, in the council's token. */
  maxRejectCostE8s?: CostCap<Amount> | undefined;
  /** Files the veto with this motion, which anyone may have made, instead of making one. */
  motionId?: NatInput | undefined;
  /** Makes a motion although another is open with the hash, or that of `progress` is of no more use. */
  allowSecondMotion?: boolean | undefined;
  /** Called, and awaited, before and after each step that pays. Save the record here. */
  onProgress?: ((progress: VetoProgress) => unknown) | undefined;
  /** The last record from `onProgress` or from an error, to resume from. */
  progress?: VetoProgress | undefined;
  /**
   * How long a resumed run waits for a request that may still be under way, before it gives
   * `OUTCOME_UNKNOWN`. The default of 600,000 outlasts any such request.
   */
  timeoutMs?: number | undefined;
  /** The pause between two looks during that wait. Default 5,000. */
  pollIntervalMs?: number | undefined;
}

/** What is at stake in a veto, and what is still to pay when a call of {@link fileVeto} begins. */
export interface VetoCosts {
  /**
   * What the neuron loses if the motion is rejected, also if an earlier call made it. It is 0 for
   * another neuron's or an adopted one, and undefined if not known.
   */
  rejectCostE8s: bigint | undefined;
  /** The veto fee, unless there is none or an earlier call filed the veto. */
  vetoFee:
    | (TokenFee & {
        /** All that leaves the payer's account: the amount, and the ledger's fees. */
        total: bigint;
        /** The payer's balance. */
        balance: bigint;
      })
    | undefined;
}

/** Something that does not stop a veto from being filed, but may make it fail or cost more. */
export interface VetoWarning {
  /** What it is about. Later releases may add kinds. */
  kind:
    | "votingMayOutlastWindow"
    | "governanceNotNamed"
    | "feeSpenderElsewhere"
    | "hashNotAsComputed"
    | "capWithoutToken"
    | "unreadableCommand"
    | "hashOnlyQuoted"
    | "earlierMotionUnusable"
    | "voteIsOver";
  /** The same in words. */
  message: string;
}

/** What a dry run of {@link fileVeto} gives. */
export interface VetoPlan {
  /** Nothing was sent. */
  kind: "dryRun";
  /** The motion that would be used. Undefined if one would be made. */
  motionId: bigint | undefined;
  /** What it would cost. */
  costs: VetoCosts;
  /** What may go wrong all the same. */
  warnings: VetoWarning[];
}

/** What {@link fileVeto} gives. */
export interface VetoReceipt {
  /** The veto was filed. The command is vetoed if the motion is adopted in time. */
  kind: "filed";
  /** The proposal id of the motion: ask people to vote on it, unless `voteIsOver` is a warning. */
  motionId: bigint;
  /** Where the motion stands, if it could be read. */
  motionStatus?: ProposalStatus | undefined;
  /** Where the command stands, if it could be read. */
  commandStatus?: CommandStatus | undefined;
  /** What this call cost. */
  costs: VetoCosts;
  /** What may go wrong all the same. */
  warnings: VetoWarning[];
  /** The final record. */
  progress: VetoProgress;
}
