import { SnsGovernance } from "ic-governance-kit/governance";
import type { Plain } from "../candid/plain.js";
import { hex } from "./accounts.js";
import { stubCyclesMinting } from "./cycles-minting.js";
import { E8, FEE, installLedger } from "./ledgers.js";
import { Network } from "./network.js";
import {
  commonFields,
  DAY,
  holdingsFor,
  mapNeurons,
  NEURONS,
  subaccountOf,
  YEAR,
  type GovernanceOptions,
  type NeuronName,
  type NeuronSeed,
} from "./neurons.js";
import { who, type Caller } from "./people.js";

/** It has DFINITY's test features. `sns-gov-wtn.wasm.gz` is a production build. */
export const SNS_BUILD = "sns-gov-gold.wasm.gz";
export const SNS_LEDGER = "ledger-a.wasm.gz";
export const SNS_ROOT = "sns-root-gold.wasm.gz";
/** What `startSns()` needs. */
export const SNS_MODULES = [SNS_BUILD, SNS_LEDGER, SNS_ROOT];
export const SNS_REJECT_COST = 5n * E8;

/** Those of an SNS on mainnet. No swap or index is installed. */
export const SNS_IDS = {
  root: "tw2vt-hqaaa-aaaaq-aab6a-cai",
  governance: "tr3th-kiaaa-aaaaq-aab6q-cai",
  ledger: "tyyy3-4aaaa-aaaaq-aab7a-cai",
  swap: "t7z6p-ryaaa-aaaaq-aab7q-cai",
  index: "efv5g-kqaaa-aaaaq-aacaa-cai",
};

const NORMAL_MODE = 1;
const ALL_PERMISSIONS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const HOTKEY_PERMISSIONS = { vote: [4], voteAndPropose: [3, 4] };

const PARAMETERS = {
  default_followees: {},
  neuron_minimum_stake_e8s: E8,
  transaction_fee_e8s: FEE,
  reject_cost_e8s: SNS_REJECT_COST,
  max_dissolve_delay_seconds: 8n * YEAR,
  neuron_minimum_dissolve_delay_to_vote_seconds: 30n * DAY,
  max_dissolve_delay_bonus_percentage: 100,
  max_age_bonus_percentage: 25,
  max_neuron_age_for_age_bonus: 4n * YEAR,
  initial_voting_period_seconds: 4n * DAY,
  wait_for_quiet_deadline_increase_seconds: DAY,
  max_followees_per_function: 15,
  max_proposals_to_keep_per_action: 100,
  max_number_of_neurons: 200_000,
  max_number_of_proposals_with_ballots: 700,
  max_number_of_principals_per_neuron: 5,
  neuron_claimer_permissions: { permissions: ALL_PERMISSIONS },
  neuron_grantable_permissions: { permissions: ALL_PERMISSIONS },
  maturity_modulation_disabled: false,
  voting_rewards_parameters: {
    initial_reward_rate_basis_points: 250,
    final_reward_rate_basis_points: 250,
    reward_rate_transition_duration_seconds: YEAR,
    round_duration_seconds: DAY,
  },
};

/** SNS governance with its ledger and root. Neuron ids are hex, as the SDK gives them. */
export function startSns<Extra extends string = never>(
  options: GovernanceOptions<Extra> & {
    parameters?: Plain;
    mode?: number;
    /** How many more neurons `collector` has. They can vote, and no tokens back them. */
    crowd?: number;
  } = {},
) {
  const { network = new Network(), file = SNS_BUILD } = options;
  const named = { ...NEURONS, ...options.neurons } as Record<NeuronName<Extra>, NeuronSeed>;
  const seeds = Object.values<NeuronSeed>(named);
  const now = network.nowSeconds;
  stubCyclesMinting(network, options.modulation);
  const ledger = installLedger(network, SNS_LEDGER, {
    canisterId: SNS_IDS.ledger,
    name: "Example DAO",
    symbol: "EXD",
    minter: SNS_IDS.governance,
    holdings: holdingsFor(SNS_IDS.governance, seeds),
    archive: options.archive,
  });
  const siblings = { ledger_canister_id: SNS_IDS.ledger, swap_canister_id: SNS_IDS.swap };
  const rootInit = {
    ...siblings,
    governance_canister_id: SNS_IDS.governance,
    index_canister_id: SNS_IDS.index,
  };
  const root = network.install(SNS_ROOT, rootInit, SNS_IDS.root);
  const init = {
    ...siblings,
    root_canister_id: SNS_IDS.root,
    mode: options.mode ?? NORMAL_MODE,
    genesis_timestamp_seconds: now,
    sns_metadata: {
      url: "https://example.org",
      name: "Example DAO",
      description: "An example nervous system.",
    },
    parameters: { ...PARAMETERS, ...options.parameters },
    neurons: [
      ...seeds.map((seed) => [hex(subaccountOf(seed)), neuronOf(seed, now)]),
      ...crowdOf(options.crowd ?? 0, now),
    ],
  };
  const governance = network.install(file, init, SNS_IDS.governance);
  network.advance({ seconds: 1 });
  return {
    network,
    governance,
    ledger,
    root,
    neurons: mapNeurons(named, (seed) => hex(subaccountOf(seed))),
    clientOf: (caller: Caller) =>
      SnsGovernance.create(network.configOf(caller, SNS_IDS.governance)),
  };
}

function crowdOf(length: number, now: bigint) {
  const neuron = neuronOf({ id: 0n, owner: "collector", stake: E8, delay: YEAR }, now);
  return Array.from({ length }, (_, index) => {
    const id = new Uint8Array(32);
    new DataView(id.buffer).setUint32(0, index);
    return [hex(id), { ...neuron, id: { id } }];
  });
}

function neuronOf(seed: NeuronSeed, now: bigint) {
  const permissions = [{ principal: who[seed.owner], permission_type: ALL_PERMISSIONS }];
  if (seed.hotkeyMay) {
    permissions.push({
      principal: who.hotkey,
      permission_type: HOTKEY_PERMISSIONS[seed.hotkeyMay],
    });
  }
  return {
    ...commonFields(seed, now),
    id: { id: subaccountOf(seed) },
    voting_power_percentage_multiplier: 100,
    permissions,
    ...seed.fields,
  };
}
