import type { Plain } from "../candid/plain.js";
import { accountIdentifier, hex } from "./accounts.js";
import type { Network, RealCanister } from "./network.js";
import { FUNDED, who } from "./people.js";

export const E8 = 100_000_000n;
export const FEE = 10_000n;
export const BALANCE = 1000n * E8;
export const ICP_LEDGER = "icp-ledger.wasm.gz";
export const CYCLES_LEDGER = "cycles-ledger.wasm.gz";
export const MOTOKO_LEDGER = "ledger-motoko-2025.wasm";
export const REFERENCE_LEDGER = "ledger-reference.wasm";
export const NATLABS_LEDGER = "ledger-natlabs.wasm";

export interface Holding {
  owner: string;
  subaccount?: Uint8Array;
  amount: bigint;
}

export interface LedgerOptions {
  canisterId?: string;
  name?: string;
  symbol?: string;
  /** Default `admin`. */
  minter?: string;
  /** Default `FUNDS`. */
  holdings?: Holding[];
  /** Not on the ICP, cycles, reference and NatLabs ledgers. */
  feeCollector?: string;
  /** `count` blocks move once `trigger` are held, to archives of `nodeBytes` each. */
  archive?: { trigger: number; count: number; nodeBytes?: number } | undefined;
}

type Settings = LedgerOptions & {
  name: string;
  symbol: string;
  minter: string;
  holdings: Holding[];
};
type Installer = (install: (init: Plain) => RealCanister, settings: Settings) => RealCanister;

export const FUNDS: Holding[] = FUNDED.map((person) => ({ owner: who[person], amount: BALANCE }));

const accountOf = ({ owner, subaccount }: Holding) => ({ owner, subaccount });
const balancesOf = (holdings: Holding[]) =>
  holdings.map((holding) => [accountOf(holding), holding.amount]);

/** What the init records of DFINITY's two ledgers share. */
function dfinityFields({ name, symbol, archive }: Settings) {
  return {
    token_name: name,
    token_symbol: symbol,
    feature_flags: { icrc2: true },
    archive_options: {
      trigger_threshold: archive?.trigger ?? 2000,
      num_blocks_to_archive: archive?.count ?? 1000,
      node_max_memory_size_bytes: archive?.nodeBytes,
      controller_id: who.admin,
      cycles_for_archive_creation: 10n ** 13n,
    },
  };
}

const installDfinity: Installer = (install, settings) =>
  install({
    Init: {
      ...dfinityFields(settings),
      transfer_fee: FEE,
      minting_account: { owner: settings.minter },
      fee_collector_account: settings.feeCollector && { owner: settings.feeCollector },
      initial_balances: balancesOf(settings.holdings),
    },
  });

const INSTALLERS: Record<string, Installer> = {
  [ICP_LEDGER]: (install, settings) =>
    install({
      Init: {
        ...dfinityFields(settings),
        transfer_fee: { e8s: FEE },
        minting_account: hex(accountIdentifier(settings.minter)),
        icrc1_minting_account: { owner: settings.minter },
        initial_values: settings.holdings.map(({ owner, subaccount, amount }) => [
          hex(accountIdentifier(owner, subaccount)),
          { e8s: amount },
        ]),
      },
    }),

  // Its name, fee and decimals are fixed, and its tokens come only from attached cycles.
  [CYCLES_LEDGER](install, { holdings }) {
    const ledger = install({ Init: { max_blocks_per_request: 50 } });
    const depositFee = ledger.call("admin", "icrc1_fee");
    for (const holding of holdings) {
      ledger.callWithCycles(holding.amount + depositFee, "admin", "deposit", {
        to: accountOf(holding),
      });
    }
    return ledger;
  },

  // It takes DFINITY's init record, but ignores the balances in it.
  [MOTOKO_LEDGER](install, settings) {
    const ledger = installDfinity(install, { ...settings, holdings: [] });
    for (const holding of settings.holdings) {
      ledger.call("admin", "icrc1_transfer", { to: accountOf(holding), amount: holding.amount });
    }
    return ledger;
  },

  [REFERENCE_LEDGER]: (install, { name, symbol, minter, holdings }) =>
    install({
      token_name: name,
      token_symbol: symbol,
      decimals: 8,
      transfer_fee: FEE,
      minting_account: { owner: minter },
      initial_mints: holdings.map((holding) => ({
        account: accountOf(holding),
        amount: holding.amount,
      })),
    }),

  [NATLABS_LEDGER]: (install, { name, symbol, minter, holdings }) =>
    install({
      name,
      symbol,
      decimals: 8,
      fee: FEE,
      min_burn_amount: FEE,
      max_supply: 10n ** 17n,
      minting_account: { owner: minter },
      initial_balances: balancesOf(holdings),
    }),
};

/** Installs any token ledger of the list, with 8 decimals and a fee of `FEE`. */
export function installLedger(network: Network, file: string, options: LedgerOptions = {}) {
  const defaults = { name: "Test Token", symbol: "TST", minter: who.admin, holdings: FUNDS };
  const installer = INSTALLERS[file] ?? installDfinity;
  const install = (init: Plain) => network.install(file, init, options.canisterId);
  return installer(install, { ...defaults, ...options });
}
