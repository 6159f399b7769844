import type { IdlFactory } from "../../core/candid/idl.js";
import type { BytesInput, NatInput, PrincipalInput } from "../../core/input.js";
import type { SnsPermission } from "../../governance/sns/neuron.js";
import type { SnsTopic } from "../../governance/sns/topics.js";
import type { AccountInput } from "../../ledger/account.js";
import type { AmountInput } from "../../ledger/amount.js";
import type { InstallCodeInput, MotionInput } from "./nns-actions.js";

/** Installs a module that was uploaded in chunks, as one of 2,000,000 bytes or more must be. */
export interface InstallChunksInput extends Omit<InstallCodeInput, "module"> {
  /** The whole module, which is not sent. The hashes follow from it, and are checked against it. */
  module?: BytesInput | undefined;
  /** Where the chunks are. */
  chunks: {
    /** The canister that holds them. It must be on the target's subnet, under the SNS's root. */
    storeId: PrincipalInput;
    /** What `upload_chunk` gave, in order. Needed without `module`. */
    hashes?: readonly BytesInput[] | undefined;
    /** The SHA-256 of the whole module. Needed without `module`. */
    moduleHash?: BytesInput | undefined;
    /** The bytes at which `module` was cut. Default 1,048,576, which is the most. */
    chunkSize?: number | undefined;
  };
}

/**
 * Calls one of an SNS's own functions, with arguments that are checked against an interface.
 *
 * @typeParam Service - The `_SERVICE` type of the target's bindings, for the compiler to check too.
 */
export type GenericCallInput<Service = Record<string, (...args: unknown[]) => unknown>> = {
  /** The kind of action. */
  kind: "genericFunction";
  /** The function's id, from `listSnsFunctions`. */
  functionId: NatInput;
  /** The interface of the function's target. */
  idl: IdlFactory;
} & {
  [Name in keyof Service & string]: {
    /** The method that the function calls. */
    method: Name;
    /** Its arguments, as an actor takes them. */
    args: Service[Name] extends (...args: infer Args) => unknown ? Args : never;
  };
}[keyof Service & string];

/** New parameters for an SNS. One that is left out stays as it is. */
export interface SnsParametersInput {
  /** What a proposer loses if the proposal is rejected. */
  rejectCostE8s?: AmountInput | undefined;
  /** The least stake of a new neuron. More than the transaction fee. */
  minimumStakeE8s?: AmountInput | undefined;
  /** The fee that governance offers the ledger. It does not change what the ledger asks. */
  transactionFeeE8s?: AmountInput | undefined;
  /** The time to vote before any extension: 1 to 30 days. */
  votingPeriodSeconds?: NatInput | undefined;
  /** Changes of the lead extend voting by at most twice this. At most half the voting period. */
  waitForQuietSeconds?: NatInput | undefined;
  /** The least dissolve delay for voting and for proposing. */
  minimumDissolveDelayToVoteSeconds?: NatInput | undefined;
  /** The longest dissolve delay. */
  maxDissolveDelaySeconds?: NatInput | undefined;
  /** The voting power that the longest delay adds, at most 900 percent. */
  maxDissolveDelayBonusPercentage?: NatInput | undefined;
  /** The age that earns the whole age bonus. */
  maxAgeForBonusSeconds?: NatInput | undefined;
  /** The voting power that this age adds, at most 400 percent. */
  maxAgeBonusPercentage?: NatInput | undefined;
  /** At most 15. */
  maxFolloweesPerFunction?: NatInput | undefined;
  /** 1 to 200,000. */
  maxNeurons?: NatInput | undefined;
  /** How many proposals may be unsettled at once: 1 to 700. */
  maxProposalsWithBallots?: NatInput | undefined;
  /** 5 to 15. */
  maxPrincipalsPerNeuron?: NatInput | undefined;
  /** Settled proposals beyond this many of an action are purged: 1 to 700. */
  maxProposalsKeptPerAction?: NatInput | undefined;
  /** Whether maturity is paid out without regard to the price of ICP. */
  maturityModulationDisabled?: boolean | undefined;
  /** Whether the SNS takes each new version of its framework without a vote. */
  automaticallyAdvanceTargetVersion?: boolean | undefined;
  /** What whoever stakes a neuron may do: at least `managePrincipals`, `vote`, `submitProposal`. */
  claimerPermissions?: readonly Exclude<SnsPermission, "unknown">[] | undefined;
  /** What may be granted to further principals. */
  grantablePermissions?: readonly Exclude<SnsPermission, "unknown">[] | undefined;
  /** The time between two payouts of rewards, at most a year. */
  rewardRoundSeconds?: NatInput | undefined;
  /** The time from the SNS's start in which the reward rate falls to its final value. */
  rewardTransitionSeconds?: NatInput | undefined;
  /** The yearly rewards at first, in ten-thousandths of the supply: below 10,000. */
  initialRewardRateBasisPoints?: NatInput | undefined;
  /** The yearly rewards in the end, at most the initial ones. */
  finalRewardRateBasisPoints?: NatInput | undefined;
  /** Built-in actions to make critical, by `functionId`. It replaces the list. */
  additionalCriticalFunctionIds?: readonly NatInput[] | undefined;
}

/** What {@link makeProposal} can propose to an SNS. Later releases may add kinds. */
export type SnsActionInput =
  | MotionInput
  | InstallCodeInput
  | InstallChunksInput
  | GenericCallInput
  | {
      /** Calls one of the SNS's own functions with bytes that are encoded already. */
      kind: "genericFunction";
      /** The function's id, from `listSnsFunctions`. */
      functionId: NatInput;
      /** The arguments, as `IDL.encode` gives them. */
      payload: BytesInput;
    }
  | {
      /** Lets proposals call a further method. */
      kind: "addGenericFunction";
      /** From 1,000, and never used before. */
      functionId: NatInput;
      /** 1 to 256 bytes. */
      name: string;
      /** At most 10,000 bytes. */
      description?: string | undefined;
      /** The canister that is called on adoption. */
      targetId: PrincipalInput;
      /** The method that is called. */
      targetMethod: string;
      /** The canister that checks and renders a payload when it is proposed. */
      validatorId: PrincipalInput;
      /** The method that does so. */
      validatorMethod: string;
      /** Needed, except on a build of 2024, which has no topics. */
      topic?: Exclude<SnsTopic, "unknown"> | undefined;
    }
  | {
      /** Removes one of the SNS's own functions. Its id can never be used again. */
      kind: "removeGenericFunction";
      /** The function's id. */
      functionId: NatInput;
    }
  | {
      /** Pays from a treasury, which also pays the ledger's fee. */
      kind: "transferTreasury";
      /** The treasury of ICP, or that of the SNS's own token. */
      treasury: "icp" | "snsToken";
      /** What the recipient gets. */
      amountE8s: AmountInput;
      /** The recipient. */
      to: AccountInput;
      /** A number for the ledger's block. */
      memo?: NatInput | undefined;
    }
  | {
      /** Makes new tokens of the SNS. */
      kind: "mintTokens";
      /** What the recipient gets. Governance sets no cap. */
      amountE8s: AmountInput;
      /** The recipient. */
      to: AccountInput;
      /** A number for the ledger's block. */
      memo?: NatInput | undefined;
    }
  | {
      /** Puts canisters under the SNS, whose root must control them. It removes their other controllers. */
      kind: "registerDapps";
      /** 1 to 1,000 canisters. */
      canisterIds: readonly PrincipalInput[];
    }
  | {
      /** Changes how the SNS presents itself. What is left out stays as it is. */
      kind: "changeMetadata";
      /** 4 to 255 bytes. */
      name?: string | undefined;
      /** 10 to 2,000 bytes. */
      description?: string | undefined;
      /** An `https://` link of at most 512 bytes. */
      url?: string | undefined;
      /** A PNG as a `data:image/png;base64,` URL of at most 341,334 characters. */
      logo?: string | undefined;
    }
  | {
      /** Changes the SNS's parameters. */
      kind: "changeParameters";
      /** At least one parameter. */
      parameters: SnsParametersInput;
    };
