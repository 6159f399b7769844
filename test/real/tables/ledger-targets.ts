import { BlockLog } from "ic-governance-kit/icrc3";
import { TokenLedger } from "ic-governance-kit/ledger";
import { SimulatedLedger } from "ic-governance-kit/testing";
import { filesOf } from "../modules.js";
import { FEE, FUNDS, installLedger, type LedgerOptions } from "../rigs/ledgers.js";
import type { Network } from "../rigs/network.js";
import { who, type Caller } from "../rigs/people.js";
import type { Target } from "./table.js";

export type Setup = Pick<LedgerOptions, "feeCollector">;

/** `admin` mints, and the first four blocks fund alice, bob, carol and dave. */
export interface Token {
  network: Network;
  /** Cases count in fees, since the cycles ledger's is not ours to set. */
  fee: bigint;
  log: BlockLog;
  clientOf(caller: Caller): TokenLedger;
  /** Without the SDK. */
  balanceOf(account: { owner: string; subaccount?: Uint8Array }): bigint;
}

function clientsOf(network: Network, canisterId: string) {
  return {
    network,
    log: BlockLog.create(network.configOf("anonymous", canisterId)),
    clientOf: (caller: Caller) => TokenLedger.create(network.configOf(caller, canisterId)),
  };
}

export const TARGETS: Target<Token, Setup>[] = [
  ...filesOf("ledger").map((file) => ({
    name: file,
    needs: [file],
    start(network: Network, setup?: Setup): Token {
      const ledger = installLedger(network, file, setup);
      return {
        ...clientsOf(network, ledger.canisterId),
        fee: ledger.call("anonymous", "icrc1_fee"),
        balanceOf: (account) => ledger.call("anonymous", "icrc1_balance_of", account),
      };
    },
  })),
  {
    name: "SimulatedLedger",
    needs: [],
    imitates: "ledger-a.wasm.gz",
    start(network) {
      const ledger = SimulatedLedger.create({
        replica: network.replica,
        mintingAccount: who.admin,
      });
      for (const { owner, amount } of FUNDS) ledger.mint({ to: owner, amount });
      return {
        ...clientsOf(network, ledger.canisterId),
        fee: FEE,
        balanceOf: (account) => ledger.balanceOf({ account }),
      };
    },
  },
];
