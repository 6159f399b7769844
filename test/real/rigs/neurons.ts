// What the NNS and SNS rigs share.
import type { Plain } from "../candid/plain.js";
import { neuronSubaccount } from "./accounts.js";
import { E8, FUNDS, type Holding, type LedgerOptions } from "./ledgers.js";
import type { Network } from "./network.js";
import { who, type Person } from "./people.js";

export const DAY = 86_400n;
export const YEAR = 31_557_600n;

export interface NeuronSeed {
  /** The memo of its subaccount, and on the NNS also its id. */
  id: bigint;
  owner: Person;
  stake: bigint;
  /** In seconds. With 0 it is dissolved. */
  delay: bigint;
  maturity?: bigint;
  fees?: bigint;
  /** What `hotkey` may do with it. On the NNS a hotkey may always do both. */
  hotkeyMay?: "vote" | "voteAndPropose";
  /** NNS only. */
  knownName?: string;
  /** NNS only. */
  inNeuronsFund?: boolean;
  /** Further fields of the canister's own neuron record, where it is installed with Candid. */
  fields?: Plain;
}

export interface GovernanceOptions<Name extends string> {
  /** By default a new one. */
  network?: Network;
  /** Which build of governance. */
  file?: string;
  /** Beside, or in place of, those of `NEURONS`. */
  neurons?: Record<Name, NeuronSeed>;
  /** Of the ledger. */
  archive?: LedgerOptions["archive"];
  /** Of maturity, in basis points. */
  modulation?: number;
}

export const NEURONS = {
  whale: { id: 27n, owner: "dave", stake: 60_000n * E8, delay: YEAR },
  mature: {
    id: 2001n,
    owner: "alice",
    stake: 100n * E8,
    delay: YEAR,
    maturity: 100n * E8,
    hotkeyMay: "voteAndPropose",
  },
  dissolved: { id: 2002n, owner: "alice", stake: 50n * E8, delay: 0n, maturity: 10n * E8 },
  fined: { id: 2003n, owner: "bob", stake: 50n * E8, delay: 0n, fees: 5n * E8 },
} satisfies Record<string, NeuronSeed>;

export type NeuronName<Extra extends string> = keyof typeof NEURONS | Extra;

export function subaccountOf({ owner, id }: NeuronSeed): Uint8Array {
  return neuronSubaccount(who[owner], id);
}

export function mapNeurons<Name extends string, Result>(
  seeds: Record<Name, NeuronSeed>,
  convert: (seed: NeuronSeed) => Result,
): Record<Name, Result> {
  const entries = Object.entries<NeuronSeed>(seeds).map(([name, seed]) => [name, convert(seed)]);
  return Object.fromEntries(entries);
}

/** Every stake is backed by tokens, so that it can be disbursed. */
export function holdingsFor(governanceId: string, seeds: NeuronSeed[]): Holding[] {
  const stakes = seeds.map((seed) => ({
    owner: governanceId,
    subaccount: subaccountOf(seed),
    amount: seed.stake,
  }));
  return [...FUNDS, ...stakes];
}

/** The fields that both canisters' neuron records have. */
export function commonFields(seed: NeuronSeed, now: bigint) {
  const isDissolved = seed.delay === 0n;
  return {
    cached_neuron_stake_e8s: seed.stake,
    maturity_e8s_equivalent: seed.maturity,
    neuron_fees_e8s: seed.fees,
    created_timestamp_seconds: now - DAY,
    // The greatest value stands for no age.
    aging_since_timestamp_seconds: isDissolved ? 2n ** 64n - 1n : now - DAY,
    dissolve_state: isDissolved
      ? { WhenDissolvedTimestampSeconds: now - 1n }
      : { DissolveDelaySeconds: seed.delay },
  };
}
