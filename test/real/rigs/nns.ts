import { Principal } from "@dfinity/principal";
import { NnsGovernance } from "ic-governance-kit/governance";
import { encodeProtobuf, type ProtobufField } from "../candid/protobuf.js";
import { stubCyclesMinting } from "./cycles-minting.js";
import { E8, FEE, ICP_LEDGER, installLedger } from "./ledgers.js";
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

export const NNS_BUILD = "gov-examples.wasm.gz";
export const ICP_INDEX = "icp-index.wasm.gz";
/** What `startNns()` needs. */
export const NNS_MODULES = [NNS_BUILD, ICP_LEDGER];
export const NNS_REJECT_COST = 25n * E8;

const GOVERNANCE_ID = "rrkah-fqaaa-aaaaa-aaaaq-cai";
const LEDGER_ID = "ryjl3-tyaaa-aaaaa-aaaba-cai";
const INDEX_ID = "qhbym-qaaaa-aaaaa-aaafq-cai";
const PROTOBUF_BUILDS = ["gov-devefi.wasm.gz", "gov-wtn.wasm.gz"];

/**
 * NNS governance and the ICP ledger, at their mainnet ids. With `index` the ICP index too, which
 * catches up on `advance`. Spawning needs seven days, and then a few more steps of 70 seconds.
 */
export function startNns<Extra extends string = never>(
  options: GovernanceOptions<Extra> & { index?: boolean } = {},
) {
  const { network = new Network(), file = NNS_BUILD } = options;
  const named = { ...NEURONS, ...options.neurons } as Record<NeuronName<Extra>, NeuronSeed>;
  const seeds = Object.values<NeuronSeed>(named);
  stubCyclesMinting(network, options.modulation);
  const ledger = installLedger(network, ICP_LEDGER, {
    canisterId: LEDGER_ID,
    name: "Internet Computer",
    symbol: "ICP",
    minter: GOVERNANCE_ID,
    holdings: holdingsFor(GOVERNANCE_ID, seeds),
    archive: options.archive,
  });
  const init = initOf(seeds, network.nowSeconds);
  const arg = PROTOBUF_BUILDS.includes(file) ? toProtobuf(init) : init;
  const governance = network.install(file, arg, GOVERNANCE_ID);
  const index = options.index
    ? network.install(ICP_INDEX, { ledger_id: LEDGER_ID }, INDEX_ID)
    : undefined;
  network.advance({ seconds: 1 });
  return {
    network,
    governance,
    ledger,
    index,
    neurons: mapNeurons(named, ({ id }) => id),
    clientOf: (caller: Caller) => NnsGovernance.create(network.configOf(caller, GOVERNANCE_ID)),
  };
}

function neuronOf(seed: NeuronSeed, now: bigint) {
  return {
    ...commonFields(seed, now),
    id: { id: seed.id },
    account: subaccountOf(seed),
    controller: who[seed.owner],
    hot_keys: seed.hotkeyMay ? [who.hotkey] : [],
    kyc_verified: true,
    known_neuron_data: seed.knownName === undefined ? undefined : { name: seed.knownName },
    joined_community_fund_timestamp_seconds: seed.inNeuronsFund ? now : undefined,
    voting_power_refreshed_timestamp_seconds: now,
    ...(seed.fields as object),
  };
}

function initOf(seeds: NeuronSeed[], now: bigint) {
  return {
    genesis_timestamp_seconds: now,
    wait_for_quiet_threshold_seconds: 4n * DAY,
    short_voting_period_seconds: DAY / 2n,
    neuron_management_voting_period_seconds: 2n * DAY,
    xdr_conversion_rate: { timestamp_seconds: now, xdr_permyriad_per_icp: 50_000n },
    economics: {
      reject_cost_e8s: NNS_REJECT_COST,
      neuron_minimum_stake_e8s: E8,
      neuron_management_fee_per_proposal_e8s: E8 / 100n,
      minimum_icp_xdr_rate: 100n,
      neuron_spawn_dissolve_delay_seconds: 7n * DAY,
      transaction_fee_e8s: FEE,
      max_proposals_to_keep_per_topic: 100n,
      voting_power_economics: {
        start_reducing_voting_power_after_seconds: YEAR / 2n,
        clear_following_after_seconds: YEAR / 12n,
        neuron_minimum_dissolve_delay_to_vote_seconds: YEAR / 2n,
      },
    },
    neurons: seeds.map((seed) => [seed.id, neuronOf(seed, now)] as const),
  };
}

/** The same state, by the field numbers of the `Governance` message. */
function toProtobuf(init: ReturnType<typeof initOf>): Uint8Array {
  const { economics, xdr_conversion_rate: rate } = init;
  const neuronEntries = init.neurons.map(([id, neuron]): ProtobufField => [
    1,
    [
      [1, { fixed64: id }],
      [2, neuronFields(neuron)],
    ],
  ]);
  const economicsFields: ProtobufField[] = [
    [1, economics.reject_cost_e8s],
    [2, economics.neuron_minimum_stake_e8s],
    [4, economics.neuron_management_fee_per_proposal_e8s],
    [5, economics.minimum_icp_xdr_rate],
    [6, economics.neuron_spawn_dissolve_delay_seconds],
    [9, economics.transaction_fee_e8s],
    [10, economics.max_proposals_to_keep_per_topic],
  ];
  const rateFields: ProtobufField[] = [
    [1, rate.timestamp_seconds],
    [2, rate.xdr_permyriad_per_icp],
  ];
  return encodeProtobuf([
    ...neuronEntries,
    [5, init.wait_for_quiet_threshold_seconds],
    [8, economicsFields],
    [11, init.genesis_timestamp_seconds],
    [14, init.short_voting_period_seconds],
    [25, init.neuron_management_voting_period_seconds],
    [26, rateFields],
  ]);
}

function neuronFields(neuron: ReturnType<typeof neuronOf>): ProtobufField[] {
  const principal = (text: string): ProtobufField[] => [[1, Principal.from(text).toUint8Array()]];
  return [
    [1, [[2, neuron.id.id]]],
    [2, neuron.account],
    [3, principal(neuron.controller)],
    ...neuron.hot_keys.map((hotkey): ProtobufField => [4, principal(hotkey)]),
    [5, neuron.cached_neuron_stake_e8s],
    [6, neuron.neuron_fees_e8s],
    [7, neuron.created_timestamp_seconds],
    [8, neuron.aging_since_timestamp_seconds],
    [9, neuron.dissolve_state.WhenDissolvedTimestampSeconds],
    [10, neuron.dissolve_state.DissolveDelaySeconds],
    [13, BigInt(neuron.kyc_verified)],
    [15, neuron.maturity_e8s_equivalent],
    [17, neuron.joined_community_fund_timestamp_seconds],
    [18, neuron.known_neuron_data && [[1, neuron.known_neuron_data.name]]],
  ];
}
