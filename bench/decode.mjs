// Decoding and hashing 2,000 blocks as DFINITY's archive canister sent them.
import { deepStrictEqual } from "node:assert";
import { randomFillSync } from "node:crypto";
import { hexToBytes } from "@noble/hashes/utils";
import { IDL } from "icp-sdk-core-6/candid";
import { encodeWidePage } from "./chain.mjs";
import { pageType, plainHash } from "./peer.mjs";

export default async function ({ load, race, recording, report }) {
  const { decodeCandid, hashValue } = await load(".", "icrc3");
  const loadReader = () => load("icrc3/icrc3-format.ts", "icrc3/page-reader.ts");
  let { ICRC3, PageReader } = await loadReader();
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
    name: "Decode 2,000 blocks and `hashValue` each",
    ...(await race({ ours: overAll(oursHashed), peer: overAll(peerHashed) }, options)),
    atLeast: 7,
  });

  /** Gives each reply to BlockLog's own reader of pages. */
  async function asBlockLog({ name, source, replies, peerPages = replies, atLeast }) {
    const size = 2000 / replies.length;
    // It outlives its round, as it would a page of a long read. Were no reader alive, a collection
    // in the peer's turn would have the engine discard the compiled code.
    let reader;
    async function read(take) {
      const left = [...replies];
      const connection = { readBytes: async () => left.shift() };
      reader = new PageReader({ connection, format: ICRC3 }, source, false);
      for (let start = 0; start < 2000; start += size) {
        take((await reader.read({ start, end: start + size })).blocks);
      }
    }
    const given = [];
    await read((blocks) => given.push(...blocks.map(({ block, hash }) => [block, hash])));
    deepStrictEqual(
      given.splice(0),
      peerPages.flatMap(peer).map(({ block }) => [block, plainHash(block)]),
    );
    const contenders = { ours: () => read(() => {}), peer: () => peerPages.forEach(peerHashed) };
    report({ name, ...(await race(contenders, options)), atLeast });
  }

  const { source, wideSource } = ICRC3;
  await asBlockLog({
    name: "Decode and hash 2,000 blocks, as BlockLog does",
    source,
    replies: pages,
    atLeast: 25,
  });
  const unrepeated = pages.map((page) => {
    const reply = decodeCandid(types, page)[0];
    for (const { block } of reply.blocks) renewAccounts(block);
    return IDL.encode(types, [reply]);
  });
  await asBlockLog({ name: "The same, with no account repeated", source, replies: unrepeated });
  await asBlockLog({
    name: "The same, as one reply of get_blocks",
    source: wideSource,
    replies: [encodeWidePage(pages.flatMap(ours).map(({ block }) => block))],
    peerPages: pages,
  });

  // A fresh copy takes this global to mean that it is in a browser.
  globalThis.SecurityPolicyViolationEvent = class {};
  ({ ICRC3, PageReader } = await loadReader());
  await asBlockLog({
    name: "The 20 pages, without WebAssembly",
    source: ICRC3.source,
    replies: pages,
  });
  delete globalThis.SecurityPolicyViolationEvent;
}

/** In these blocks every Array is an account. */
function renewAccounts(value) {
  for (const { Blob: part } of value.Array ?? []) randomFillSync(part);
  for (const [, inner] of value.Map ?? []) renewAccounts(inner);
}
