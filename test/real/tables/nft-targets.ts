import { BlockLog } from "ic-governance-kit/icrc3";
import { NftCollection } from "ic-governance-kit/icrc7";
import { SimulatedNftCollection, type NftImplementation } from "ic-governance-kit/testing";
import { filesOf } from "../modules.js";
import {
  CORE_NFT,
  installCollection,
  MOTOKO_NFT,
  ORIGYN_DRAFT,
  type CollectionOptions,
  type RealCollection,
} from "../rigs/collections.js";
import type { Network } from "../rigs/network.js";
import { who, type Caller } from "../rigs/people.js";
import type { Target } from "./table.js";

export type Setup = Pick<CollectionOptions, "limit">;

export interface Gallery {
  network: Network;
  canisterId: string;
  /** Alice holds the first seven, and bob the last. Each is named `Token` and its position. */
  ids: bigint[];
  log: BlockLog;
  clientOf(caller: Caller): NftCollection;
}

const IMITATED: Record<NftImplementation, string | undefined> = {
  standard: undefined,
  motoko: MOTOKO_NFT,
  origyn: CORE_NFT,
  draft: ORIGYN_DRAFT,
};

function galleryOf(network: Network, canisterId: string, mint: RealCollection["mint"]): Gallery {
  const owners = [...Array<string>(7).fill(who.alice), who.bob];
  return {
    network,
    canisterId,
    ids: owners.map((owner, position) => {
      const id = mint(owner, `Token ${position}`);
      network.advance({ seconds: 1 });
      return id;
    }),
    log: BlockLog.create(network.configOf("anonymous", canisterId)),
    clientOf: (caller) => NftCollection.create(network.configOf(caller, canisterId)),
  };
}

export const TARGETS: Target<Gallery, Setup>[] = [
  ...filesOf("nft").map((file) => ({
    name: file,
    needs: [file],
    start(network: Network, setup?: Setup) {
      const { canister, mint } = installCollection(network, file, setup);
      return galleryOf(network, canister.canisterId, mint);
    },
  })),
  ...Object.entries(IMITATED).map(([implementation, imitates]) => ({
    name: `SimulatedNftCollection ${implementation}`,
    needs: [],
    imitates,
    start(network: Network, { limit }: Setup = {}) {
      const simulated = SimulatedNftCollection.create({
        replica: network.replica,
        implementation: implementation as NftImplementation,
        limits: {
          maxQueryBatchSize: limit,
          maxUpdateBatchSize: limit,
          defaultPageSize: limit,
          maxPageSize: limit,
        },
      });
      return galleryOf(network, simulated.canisterId, (to, name) =>
        simulated.mint({ to, metadata: [["name", { Text: name }]] }),
      );
    },
  })),
];
