import { idlFactory as makeNns, type _SERVICE as MakeNns } from "../generated/make-nns.js";
import { idlFactory as makeSns, type _SERVICE as MakeSns } from "../generated/make-sns.js";
import {
  idlFactory as nnsGovernance,
  type _SERVICE as NnsGovernance,
} from "../generated/nns-governance.js";
import {
  idlFactory as snsCanisters,
  type _SERVICE as SnsCanisters,
} from "../generated/sns-canisters.js";
import { idlFactory as snsCatalog, type _SERVICE as SnsCatalog } from "../generated/sns-catalog.js";
import {
  idlFactory as snsGovernance,
  type _SERVICE as SnsGovernance,
} from "../generated/sns-governance.js";
import { idlFactory as stakingNns, type _SERVICE as StakingNns } from "../generated/staking-nns.js";
import { idlFactory as stakingSns, type _SERVICE as StakingSns } from "../generated/staking-sns.js";
import { idlFactory as votingNns, type _SERVICE as VotingNns } from "../generated/voting-nns.js";
import { idlFactory as votingSns, type _SERVICE as VotingSns } from "../generated/voting-sns.js";
import { expose } from "./expose.js";

/**
 * NNS governance as `NnsGovernance` uses it: neurons, proposals, votes and motions. From
 * `candid/nns-governance.did`.
 */
export const nnsGovernanceIdl = /* @__PURE__ */ expose<Omit<NnsGovernance, "list_neurons_in_full">>(
  nnsGovernance,
  /^(?!list_neurons_in_full)/,
);

/** NNS governance for voters: a neuron's votes, and following. From `candid/voting-nns.did`. */
export const nnsVotingIdl = /* @__PURE__ */ expose<VotingNns>(votingNns);

/**
 * NNS governance for the life of a neuron, from staking to disbursing. From
 * `candid/staking-nns.did`.
 */
export const nnsStakingIdl = /* @__PURE__ */ expose<Omit<StakingNns, "split_with_memo">>(
  stakingNns,
  /^(?!split_with_memo)/,
);

/**
 * NNS governance's `manage_neuron`, for the proposals that `makeProposal` makes. From
 * `candid/make-nns.did`.
 */
export const nnsProposingIdl = /* @__PURE__ */ expose<MakeNns>(makeNns);

/**
 * SNS governance as `SnsGovernance` uses it: neurons, proposals, votes and motions. From
 * `candid/sns-governance.did`.
 */
export const snsGovernanceIdl = /* @__PURE__ */ expose<SnsGovernance>(snsGovernance);

/** SNS governance's name, functions and topics. From `candid/sns-catalog.did`. */
export const snsCatalogIdl = /* @__PURE__ */ expose<Omit<SnsCatalog, "get_init">>(
  snsCatalog,
  /^(?!get_init)/,
);

/**
 * SNS governance for voters: following, and the parameters of voting power. From
 * `candid/voting-sns.did`.
 */
export const snsVotingIdl = /* @__PURE__ */ expose<VotingSns>(votingSns);

/**
 * SNS governance for the life of a neuron, from staking to disbursing. From
 * `candid/staking-sns.did`.
 */
export const snsStakingIdl = /* @__PURE__ */ expose<StakingSns>(stakingSns);

/**
 * SNS governance's `manage_neuron`, for the proposals that `makeProposal` makes. From
 * `candid/make-sns.did`.
 */
export const snsProposingIdl = /* @__PURE__ */ expose<Pick<MakeSns, "manage_neuron">>(
  makeSns,
  /^manage_neuron$/,
);

/** The list of canisters on an SNS's root. From `candid/sns-canisters.did`. */
export const snsRootIdl = /* @__PURE__ */ expose<Pick<SnsCanisters, "list_sns_canisters">>(
  snsCanisters,
  /^list_sns_canisters$/,
);

/** The list of SNSes on SNS-W. From `candid/sns-canisters.did`. */
export const snsWIdl = /* @__PURE__ */ expose<Pick<SnsCanisters, "list_deployed_snses">>(
  snsCanisters,
  /^list_deployed_snses$/,
);
