// Decoding and hashing 2,000 blocks as DFINITY's archive canister sent them.
import { deepStrictEqual } from "node:assert";
import { hexToBytes } from "@noble/hashes/utils";
import { IDL } from "icp-sdk-core-6/candid";
import { pageType, plainHash } from "./peer.mjs";

export default async function ({ load, race, recording, report }) {
  const { decodeCandid, hashValue } = await load(".", "icrc3");
  const pages = recording("benchmark-pages").pages.map(hexToBytes);
  const types = [pageType(IDL)];

  const ours = (page) => decodeCandid(types, page)[0].blocks;
  const peer = (page) => IDL.decode(types, page)[0].blocks;
  const oursHashed = (page) => ours(page).map(({ block }) => hashValue(block));
  const peerHashed = (page) => peer(page).map(({ block }) => plainHash(block));
  deepStrictEqual(pages.map(ours), pages.map(peer));
  deepStrictEqual(pages.map(oursHashed), pages.map(peerHashed));

  const overAll = (work) => () => pages.forEach(work);
  const options = { rounds: 15, warmups: 5 };
  report({
    name: "Decode 2,000 blocks",
    ...(await race({ ours: overAll(ours), peer: overAll(peer) }, options)),
    atLeast: 20,
  });
  report({
    name: "Decode and hash 2,000 blocks",
    ...(await race({ ours: overAll(oursHashed), peer: overAll(peerHashed) }, options)),
    atLeast: 7,
  });
}
