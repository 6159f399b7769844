/**
 * The life of a neuron on the NNS and on any SNS, from staking to disbursing.
 *
 * @module staking
 */
export type { StakingProgress, StakingWarning } from "../core/errors/staking.js";
export type { Governance, NeuronIdInput, NeuronIdOf } from "../governance/either.js";
export { setDissolveDelay, type SetDissolveDelayParameters } from "./delay.js";
export { disburseNeuron, type DisburseNeuronParameters } from "./disburse.js";
export { disburseMaturity, stakeMaturity, type DisburseMaturityParameters } from "./maturity.js";
export { mergeNeurons, type MergeNeuronsParameters } from "./merge.js";
export type { PayeeInput } from "./payee.js";
export {
  addNeuronPermissions,
  removeNeuronPermissions,
  type NeuronPermissionsParameters,
  type RemoveNeuronPermissionsParameters,
} from "./permissions.js";
export { stakingProgressOf } from "./progress.js";
export {
  claimStake,
  listUnclaimedStakes,
  type ClaimStakeParameters,
  type ListUnclaimedStakesParameters,
  type UnclaimedStake,
} from "./rescue.js";
export {
  joinNeuronsFund,
  leaveNeuronsFund,
  setAutoStakeMaturity,
  startDissolving,
  stopDissolving,
  type SetAutoStakeMaturityParameters,
} from "./settings.js";
export type { MaturityParameters } from "./share.js";
export { spawnNeuron, type SpawnNeuronParameters } from "./spawn.js";
export { splitNeuron, type SplitNeuronParameters } from "./split.js";
export { stakeNeuron, type StakeNeuronParameters } from "./stake.js";
export { topUpNeuron, type TopUpNeuronParameters } from "./top-up.js";
export type { WalletOptions } from "./wallet.js";
export type {
  NeuronParameters,
  StakingEffects,
  StakingJobOptions,
  StakingJobReceipt,
  StakingParameters,
  StakingPlan,
  StakingReceipt,
  StakingResult,
} from "./types.js";
