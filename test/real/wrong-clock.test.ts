import { HttpAgent } from "@dfinity/agent";
import { NftCollection } from "ic-governance-kit/icrc7";
import { expect, it } from "vitest";
import { lacks } from "./modules.js";
import { CORE_NFT, installCollection } from "./rigs/collections.js";
import { Network } from "./rigs/network.js";
import { identityOf, who } from "./rigs/people.js";

it.skipIf(lacks(CORE_NFT)).for([3000, -30_000])(
  "core_nft, which takes times from 10 s ago to 50 ms ahead, serves a device whose clock is %i ms off",
  async (ms) => {
    const network = new Network({ time: undefined });
    const { replica } = network;
    replica.setClientClockError({ ms });
    const { canister, mint } = installCollection(network, CORE_NFT);
    const tokenId = mint(who.alice, "Token");
    // Not attached, so that the SDK has to learn the time from the network.
    const { host, fetch, rootKey } = replica;
    const agent = HttpAgent.createSync({ host, fetch, rootKey, identity: identityOf("alice") });
    const collection = NftCollection.create({ agent, canisterId: canister.canisterId });

    const results = [
      ...(await collection.approveTokens({ approvals: [{ tokenId, spender: who.bob }] })),
      ...(await collection.revokeTokenApprovals({ revocations: [{ tokenId, spender: who.bob }] })),
      ...(await collection.transfer({ transfers: [{ tokenId, to: who.bob }] })),
    ];
    expect(results.map(({ kind }) => kind)).toEqual(["ok", "ok", "ok"]);
    expect(canister.call("bob", "icrc7_owner_of", [tokenId])).toEqual([{ owner: who.bob }]);
  },
);
