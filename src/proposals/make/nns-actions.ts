import type { BytesInput, NatInput, PrincipalInput } from "../../core/input.js";
import type { NnsTopic } from "../../governance/nns/topics.js";

/** A motion, which executes nothing. */
export interface MotionInput {
  /** The kind of action. */
  kind: "motion";
  /** What is put to the vote, at most 10,000 bytes. */
  motionText: string;
}

/** Installs code in a canister that the NNS or the SNS governs. */
export interface InstallCodeInput {
  /** The kind of action. */
  kind: "installCode";
  /** The canister that gets the module. */
  canisterId: PrincipalInput;
  /** `install` needs an empty canister, and `reinstall` erases its data. Default `upgrade`. */
  mode?: "install" | "upgrade" | "reinstall" | undefined;
  /** The module, plain or gzipped. Voters see the hash of exactly these bytes. */
  module: BytesInput;
  /** The canister's own arguments, as `IDL.encode` gives them. Default: zero bytes. */
  args?: BytesInput | undefined;
}

/** Settings of a canister that the NNS governs. One that is left out stays as it is. */
export interface NnsCanisterSettingsInput {
  /** Replaces all controllers. Without NNS root among them, the NNS governs the canister no more. */
  controllers?: readonly PrincipalInput[] | undefined;
  /** The share of one core that is reserved, from 0 to 100 percent. */
  computeAllocation?: NatInput | undefined;
  /** The bytes of memory that are reserved. */
  memoryAllocation?: NatInput | undefined;
  /** The canister is frozen when its cycles would last less than this. */
  freezingThresholdSeconds?: NatInput | undefined;
  /** The most bytes of Wasm memory. */
  wasmMemoryLimit?: NatInput | undefined;
  /** The canister is told when fewer bytes than this are left of that. */
  wasmMemoryThreshold?: NatInput | undefined;
  /** Who may read the canister's log. */
  logVisibility?: "controllers" | "public" | undefined;
}

/** What {@link makeProposal} can propose to the NNS. Later releases may add kinds. */
export type NnsActionInput =
  | MotionInput
  | (InstallCodeInput & {
      /** Installs without stopping the canister first. Default false. */
      skipStopping?: boolean | undefined;
    })
  | {
      /** Changes a canister's settings. */
      kind: "updateSettings";
      /** The canister. */
      canisterId: PrincipalInput;
      /** At least one setting. */
      settings: NnsCanisterSettingsInput;
    }
  | {
      /** Stops or starts a canister. Governance, root and lifeline cannot be stopped. */
      kind: "stopCanister" | "startCanister";
      /** The canister. */
      canisterId: PrincipalInput;
    }
  | {
      /** Gives a neuron a public name, and makes it public for good. */
      kind: "registerKnownNeuron";
      /** The neuron to name. It need not be the proposer. */
      neuronId: NatInput;
      /** 1 to 200 bytes. */
      name: string;
      /** At most 3,000 bytes. */
      description?: string | undefined;
      /** At most 10 `https://` links of 100 bytes each. */
      links?: readonly string[] | undefined;
      /** The topics on which it promises to vote. */
      committedTopics?: readonly NnsTopic[] | undefined;
    }
  | {
      /** Calls one of the NNS's numbered functions, most of which change the registry. */
      kind: "nnsFunction";
      /** The function's number. */
      functionId: NatInput;
      /** Its argument, as `IDL.encode` gives it: at most 70,000 bytes unless it holds a module. */
      payload: BytesInput;
    };
