// Verified reads over a slow network, against the loop that one would write with
// @icp-sdk/canisters. Both sides use one agent, with query signatures checked.
import { deepStrictEqual, strictEqual } from "node:assert";
import { IcrcLedgerCanister } from "@icp-sdk/canisters/ledger/icrc";
import { HttpAgent } from "@icp-sdk/core/agent";
import { Principal } from "@icp-sdk/core/principal";
import { startLogServer } from "./log-server.mjs";
import { plainHash } from "./peer.mjs";

// An ascending read holds the shorter log in memory, and reads the longer one twice.
const [SHORT, LONG] = [10_000, 20_000];

export default async function ({ load, race, report }) {
  const { BlockLog } = await load("icrc3");
  const server = await startLogServer({ lengths: [SHORT, LONG], latencyMs: 50 });
  const agent = HttpAgent.createSync(server.agentOptions);

  const ours = (length, order) => async () => {
    const { canisterId, tipHash } = server.logs[length];
    let count = 0;
    for await (const { id, hash } of BlockLog.create({ agent, canisterId }).blocks({ order })) {
      if (id === BigInt(length - 1)) deepStrictEqual(hash, tipHash);
      count++;
    }
    strictEqual(count, length);
  };

  // It checks the chain, and is spared the certificate.
  const peer = (length) => async () => {
    const { canisterId, tipHash } = server.logs[length];
    const ledger = IcrcLedgerCanister.create({ agent, canisterId: Principal.fromText(canisterId) });
    let hash;
    for (let start = 0n; start < length; start += 100n) {
      const { blocks } = await ledger.getBlocks({
        args: [{ start, length: 100n }],
        certified: false,
      });
      for (const { block } of blocks) {
        const parent = block.Map.find(([key]) => key === "phash")?.[1].Blob;
        if (hash && Buffer.compare(parent, hash) !== 0) throw new Error("The chain is broken");
        hash = plainHash(block);
      }
    }
    deepStrictEqual(hash, tipHash);
  };

  try {
    const short = await race(
      {
        ascending: ours(SHORT, "ascending"),
        descending: ours(SHORT, "descending"),
        peer: peer(SHORT),
      },
      { clock: "wall", rounds: 3, warmups: 1 },
    );
    for (const order of ["ascending", "descending"]) {
      const name = `Verified read of 10,000 blocks at 50 ms, ${order}`;
      report({ name, ours: short[order], peer: short.peer, atLeast: 5 });
    }
    const long = await race(
      { ours: ours(LONG, "ascending"), peer: peer(LONG) },
      { clock: "wall", rounds: 1, warmups: 0 },
    );
    report({ name: "Verified read of 20,000 blocks at 50 ms, ascending", ...long });
  } finally {
    await server.stop();
  }
}
