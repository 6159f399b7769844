import type { CandidValue } from "../../core/candid/value.js";
import type { CommandAction, ConfigureAction, InstallAction } from "../../explain/types.js";
import type { Account } from "../../ledger/account.js";

/** A module, an argument or a payload, as far as the canister gives it back. Hashes are SHA-256. */
export type ProposalBytes =
  | {
      /** All the bytes are here. */
      kind: "whole";
      /** The bytes. */
      bytes: Uint8Array;
      /** Their hash. */
      hash: Uint8Array;
      /** An argument or payload as values, with guessed field names, if it is Candid. */
      values?: CandidValue[];
    }
  | {
      /** The canister keeps the bytes, and describes them. */
      kind: "hashOnly";
      /** Their hash. */
      hash: Uint8Array;
      /** Their number, which an SNS gives. */
      length?: number;
      /** The first 32, which an SNS gives. */
      head?: Uint8Array;
      /** The last 32, which an SNS gives. */
      tail?: Uint8Array;
    }
  | {
      /** `empty` is known to have no bytes. Of `withheld` nothing is known. */
      kind: "empty" | "withheld";
    };

/** A module that a proposal installs or publishes. */
export interface ProposedCode {
  /** The canister that gets it. A new canister and a published module have none. */
  targetId: string | undefined;
  /** What happens to the canister's data. Undefined for a module that is only published. */
  mode: InstallAction["mode"] | undefined;
  /** The module as it was submitted, so a gzipped one as gzip. */
  module: ProposalBytes;
  /** What it is started with. Where an SNS's upgrade has none, the module gets Candid's `()`. */
  args: ProposalBytes | undefined;
  /** Whether the canister is stopped first, where the proposal decides that. */
  stopsFirst?: boolean;
  /** The hashes of the chunks, if the module comes from a chunk store. Its hash is then a claim. */
  chunkHashes?: Uint8Array[];
  /** The canister that holds the chunks. */
  chunkStoreId?: string | undefined;
  /** The hash that the proposer states beside a published module. */
  claimedHash?: Uint8Array | undefined;
  /** Which canister of every SNS a published module is for. */
  canisterType?: "root" | "governance" | "ledger" | "swap" | "archive" | "index" | "unknown";
  /** All else that is set beside the module. */
  otherFields: CandidValue | undefined;
}

/** The call that a proposal makes. */
export interface ProposedCall {
  /** The function's number. */
  functionId: bigint | undefined;
  /** Its name. That of an SNS's function is untrusted. */
  name: string | undefined;
  /** The canister that is called, unless the function is unknown or was removed. */
  targetId: string | undefined;
  /** The method that is called. That of an SNS's function is untrusted. */
  method: string | undefined;
  /** The argument of the call. */
  payload: ProposalBytes;
  /** What it asks for, if it is a method of a standard, as `explainCommand` reads it. */
  actions: CommandAction[];
}

/** Settings of a canister. One that is left out stays as it is. */
export type ProposedSettings = ConfigureAction["settings"] & {
  /** The canister is told when it has fewer bytes of Wasm memory left than this. */
  wasmMemoryThreshold?: bigint | undefined;
};

/** One parameter that a proposal sets. */
export interface ParameterChange {
  /** Its wire name, with dots for nesting. A name that is not known is given by its hash. */
  name: string;
  /** The new value. */
  value: CandidValue;
  /** Its value today, if that can be read. Until execution, it is what the proposal changes from. */
  current: CandidValue | undefined;
}

/** Tokens that an SNS pays out. */
export interface ProposedPayment {
  /** `sns` is the SNS's own token. */
  token: "icp" | "sns" | "unknown";
  /** The token's symbol, if its ledger can be found. */
  symbol: string | undefined;
  /** The amount. */
  amountE8s: bigint | undefined;
  /** Who gets it. */
  to: Account | undefined;
  /** The ledger memo. */
  memo: bigint | undefined;
  /** What the treasury held of this token when the proposal was made. */
  treasuryE8s: bigint | undefined;
  /** The amount over that: 0.25 is a quarter. A mint can be above 1. */
  shareOfTreasury: number | undefined;
}

/** A call that an SNS has added to what its proposals can do. Its text is untrusted. */
export interface GenericFunctionInfo {
  /** Its id. */
  functionId: bigint | undefined;
  /** Its name. */
  name: string | undefined;
  /** What the SNS says of it. */
  description: string | undefined;
  /** The canister that it calls. */
  targetId: string | undefined;
  /** The method that it calls. */
  method: string | undefined;
  /** The canister that checks and renders its payloads. */
  validatorId: string | undefined;
  /** The method that does so. */
  validatorMethod: string | undefined;
  /** Its topic, such as `applicationBusinessLogic`. */
  topic: string | undefined;
}

/** What each kind of action holds. Later releases may type more of what is now `other`. */
export type TypedProposalContent =
  | {
      /** A motion, which executes nothing. */
      kind: "motion";
      /** What is put to the vote. */
      motionText: string | undefined;
    }
  | (Omit<ProposedCode, "otherFields"> & {
      /** Puts a module on a canister of the NNS, or on an SNS's dapp. */
      kind: "installCode";
    })
  | {
      /** Changes the settings of canisters. */
      kind: "updateSettings";
      /** The canisters. */
      targetIds: string[];
      /** The new settings. */
      settings: ProposedSettings;
    }
  | {
      /** Stops or starts a canister. */
      kind: "stopCanister" | "startCanister";
      /** The canister. */
      targetId: string;
    }
  | (ProposedCall & {
      /** Calls a function of the NNS, or one that an SNS has added. */
      kind: "nnsFunction" | "genericFunction";
    })
  | (ProposedPayment & {
      /** Pays from an SNS's treasury, or mints its token. */
      kind: "transferTreasury" | "mintTokens";
    })
  | {
      /** Changes the NNS's economics, or an SNS's parameters, metadata or ledger. */
      kind: "changeParameters";
      /** What is set. All else stays as it is. */
      changes: ParameterChange[];
    }
  | {
      /** Gives a neuron a name. */
      kind: "registerKnownNeuron";
      /** The neuron. */
      neuronId: bigint | undefined;
      /** The name. */
      name: string | undefined;
      /** What is said of it. */
      description: string | undefined;
    }
  | (GenericFunctionInfo & {
      /** Adds or removes a function. Of one that is removed by now, only the id is known. */
      kind: "addGenericFunction" | "removeGenericFunction";
    })
  | {
      /** Puts canisters under an SNS's control, or gives them away. */
      kind: "registerDapps" | "deregisterDapps";
      /** The canisters. */
      targetIds: string[];
      /** Who gets them, if they are given away. */
      newControllers?: string[];
    }
  | {
      /** Moves the SNS's own canisters towards a version that the NNS has published. */
      kind: "advanceVersion";
      /** The module hashes of that version, by canister: `root`, `governance`, `ledger` and so on. */
      moduleHashes: Record<string, Uint8Array>;
    }
  | {
      /** All is in `otherFields`. `unknown` is an action that is newer than this SDK, or unreadable. */
      kind: "other" | "unknown";
    };

/**
 * What a proposal does. A field that the action leaves unset is undefined.
 * Later releases may add kinds.
 */
export type ProposalContent = TypedProposalContent & {
  /** The action's wire name, such as `InstallCode`, if that is known. */
  actionName: string | undefined;
  /** Every field that is set and has no property here, with guessed names. Nothing is left out. */
  otherFields: CandidValue | undefined;
  /** The module, where an action other than `installCode` carries one. */
  code?: ProposedCode;
};
