import type { Plain } from "../candid/plain.js";
import type { Network, RealCanister } from "./network.js";
import { who } from "./people.js";

export const MOTOKO_NFT = "nft-motoko-0.5.wasm.gz";
export const CORE_NFT = "nft-origyn-core.wasm.gz";
export const ORIGYN_DRAFT = "nft-origyn-draft.wasm.gz";
export const DRAFT_2023 = "nft-draft-2023.wasm";

export interface CollectionOptions {
  /** One limit for query batches, update batches and pages. Not on the drafts. */
  limit?: number | undefined;
  /** `count` blocks move once `trigger` are held, to archives of `capacity`. Only in Motoko. */
  archive?: { trigger: number; count: number; capacity: number };
}

export interface RealCollection {
  canister: RealCanister;
  /** Makes a token with this name, and gives its id. On core_nft, let time pass after five. */
  mint(owner: string, name: string): bigint;
}

const ABOUT = { name: "Test NFTs", symbol: "TNFT" };

function limitsOf({ limit }: CollectionOptions) {
  return {
    max_query_batch_size: limit,
    max_update_batch_size: limit,
    default_take_value: limit,
    max_take_value: limit,
  };
}

/** A set-up call that fails must stop the test there. */
function okOf(result: Plain): Plain {
  if ("Ok" in result || "ok" in result) return result.Ok ?? result.ok;
  throw new Error("A set-up call was refused", { cause: result });
}

const INSTALLERS: Record<string, (network: Network, options: CollectionOptions) => RealCollection> =
  {
    [MOTOKO_NFT](network, options) {
      const { trigger = 2000, count = 1000, capacity = 1_000_000 } = options.archive ?? {};
      const canister = network.install(MOTOKO_NFT, {
        icrc7_args: { ...ABOUT, ...limitsOf(options), deployer: who.admin },
        icrc37_args: { deployer: who.admin },
        icrc3_args: {
          maxActiveRecords: trigger,
          settleToRecords: trigger - count,
          maxRecordsToArchive: count,
          maxRecordsInArchiveInstance: capacity,
          maxArchivePages: 62_500,
          archiveIndexType: { Stable: null },
          archiveCycles: 10n ** 13n,
        },
      });
      let lastId = 0n;
      return {
        canister,
        mint(owner, name) {
          const metadata = { Map: [["name", { Text: name }]] };
          const request = { token_id: ++lastId, owner: { owner }, metadata, override: true };
          okOf(canister.call("admin", "icrcX_mint", [request])[0]);
          return lastId;
        },
      };
    },

    [CORE_NFT](network, options) {
      const permissions = { user_permissions: [[who.admin, [{ Minting: null }]]] };
      const init = { Init: { ...ABOUT, ...limitsOf(options), permissions } };
      const canister = network.install(CORE_NFT, init);
      return {
        canister,
        mint(owner, name) {
          const request = { token_owner: { owner }, metadata: [["name", { Text: name }]] };
          return okOf(canister.call("admin", "mint", { mint_requests: [request] }));
        },
      };
    },

    [ORIGYN_DRAFT](network, { archive }) {
      const canister = network.install(ORIGYN_DRAFT);
      const call = (method: string, ...args: Plain[]) =>
        okOf(canister.call("admin", method, ...args));
      const stage = (id: string, more: Record<string, Plain>) => {
        const fields = { id: { Text: id }, owner: { Principal: canister.canisterId }, ...more };
        const properties = Object.entries(fields).map(([name, value]) => ({ name, value }));
        call("stage_nft_origyn", { metadata: { Class: properties } });
      };
      call("manage_storage_nft_origyn", { configure_storage: { heap: 10_000_000 } });
      call("collection_update_nft_origyn", { UpdateName: ABOUT.name });
      call("collection_update_nft_origyn", { UpdateSymbol: ABOUT.symbol });
      if (archive) {
        canister.call("admin", "update_icrc3", [
          { maxActiveRecords: archive.trigger },
          { settleToRecords: archive.trigger - archive.count },
          { maxRecordsToArchive: archive.count },
          { maxRecordsInArchiveInstance: archive.capacity },
        ]);
      }
      // The token with the empty id holds the collection's own metadata.
      stage("", {});
      return {
        canister,
        mint(owner, name) {
          stage(name, { name: { Text: name } });
          call("mint_nft_origyn", name, { account: { owner } });
          return canister.call("admin", "get_token_id_as_nat", name);
        },
      };
    },

    [DRAFT_2023](network) {
      const canister = network.install(DRAFT_2023, {
        icrc7_name: ABOUT.name,
        icrc7_symbol: ABOUT.symbol,
        minting_authority: { owner: who.admin },
      });
      let lastId = 0n;
      return {
        canister,
        mint(owner, name) {
          const request = { to: { owner }, token_ids: [++lastId], token_name: name };
          okOf(canister.call("admin", "icrc7_mint", request));
          return lastId;
        },
      };
    },
  };

/** Installs any NFT ledger of the list, with no tokens. */
export function installCollection(network: Network, file: string, options: CollectionOptions = {}) {
  return INSTALLERS[file]!(network, options);
}
