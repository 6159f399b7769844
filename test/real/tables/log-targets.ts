import { SimulatedBlockLog, type BlockLogImplementation } from "ic-governance-kit/testing";
import { filesOf } from "../modules.js";
import { installCollection, MOTOKO_NFT } from "../rigs/collections.js";
import { CYCLES_LEDGER, installLedger, MOTOKO_LEDGER } from "../rigs/ledgers.js";
import type { Network } from "../rigs/network.js";
import { who } from "../rigs/people.js";
import type { Target } from "./table.js";

export const SUBSCRIPTIONS = "subs-0.2.0.wasm.gz";

/** It starts empty. */
export interface Log {
  network: Network;
  canisterId: string;
  /** Adds one block, without the SDK. */
  append(): void;
}

/** Small enough that 131 blocks fill several archives. */
const ARCHIVE = { trigger: 40, count: 20, capacity: 30, nodeBytes: 4000 };

const IMITATED: Record<BlockLogImplementation, string> = {
  dfinity: "ledger-a.wasm.gz",
  dfinityLegacy: "ledger-legacy-5b4a6e3a.wasm.gz",
  motoko: MOTOKO_LEDGER,
  motokoLegacy: MOTOKO_NFT,
};

function startLedger(network: Network, file: string): Log {
  const ledger = installLedger(network, file, { holdings: [], archive: ARCHIVE });
  const to = { owner: who.alice };
  const append = () =>
    file === CYCLES_LEDGER
      ? ledger.callWithCycles(10n ** 12n, "admin", "deposit", { to })
      : ledger.call("admin", "icrc1_transfer", { to, amount: 1_000_000 });
  return { network, canisterId: ledger.canisterId, append };
}

function startCollection(network: Network, file: string): Log {
  const { canister, mint } = installCollection(network, file, { archive: ARCHIVE });
  let count = 0;
  return { network, canisterId: canister.canisterId, append: () => mint(who.alice, `${count++}`) };
}

const real = (start: typeof startLedger) => (file: string) => ({
  name: file,
  needs: [file],
  family: "growing",
  start: (network: Network) => start(network, file),
});

export const TARGETS: Target<Log, never>[] = [
  ...filesOf("ledger").map(real(startLedger)),
  ...filesOf("nft").map(real(startCollection)),
  {
    name: SUBSCRIPTIONS,
    needs: [SUBSCRIPTIONS],
    start: (network) => ({
      network,
      canisterId: network.install(SUBSCRIPTIONS).canisterId,
      append() {
        throw new Error("It logs only subscriptions, and no rig makes one");
      },
    }),
  },
  ...Object.entries(IMITATED).map(([implementation, imitates]) => ({
    name: `SimulatedBlockLog ${implementation}`,
    needs: [],
    imitates,
    family: "growing",
    start(network: Network): Log {
      const log = SimulatedBlockLog.create({
        replica: network.replica,
        implementation: implementation as BlockLogImplementation,
        archive: {
          threshold: ARCHIVE.trigger,
          blocksPerMove: ARCHIVE.count,
          capacity: ARCHIVE.capacity,
        },
      });
      const append = () => log.append([["ts", { Nat: network.replica.timeNs }]]);
      return { network, canisterId: log.canisterId, append };
    },
  })),
];
