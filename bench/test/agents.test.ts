import { HttpAgent as HttpAgent3 } from "@dfinity/agent";
import { HttpAgent as HttpAgent5 } from "@icp-sdk/core/agent";
import { Principal as Principal5 } from "@icp-sdk/core/principal";
import { HttpAgent as HttpAgent6 } from "icp-sdk-core-6/agent";
import { describe, expect, it } from "vitest";
import { collect } from "ic-governance-kit";
import { TokenLedger } from "ic-governance-kit/ledger";
import { BlockLog } from "ic-governance-kit/icrc3";
import { LocalReplica, SimulatedLedger, testIdentity } from "ic-governance-kit/testing";
import { installCounter } from "../../test/support/counter.js";
import { IMPATIENT, kitErrorOf } from "../../test/support/errors.js";

const identity = testIdentity(1);
const owner = identity.getPrincipal().toText();
const optionsOf = ({ host, rootKey, fetch }) => ({ host, rootKey, fetch, identity, retryTimes: 0 });

/** An agent with the members of the `Agent` interface and no others. */
function walletOver(inner, checkTarget = (target) => target) {
  return {
    rootKey: inner.rootKey,
    getPrincipal: () => inner.getPrincipal(),
    query: (canisterId, fields) => inner.query(canisterId, fields),
    call: (canisterId, fields) => inner.call(canisterId, fields),
    readState: async (target, fields) => inner.readState(checkTarget(target), fields),
    status: () => inner.status(),
    fetchRootKey: () => inner.fetchRootKey(),
  };
}

const agents = {
  "@dfinity/agent 3": (options) => HttpAgent3.createSync(options),
  "@icp-sdk/core 5": (options) => HttpAgent5.createSync(options),
  "@icp-sdk/core 6": (options) => HttpAgent6.createSync(options),
  "a wallet on 3": (options) => walletOver(HttpAgent3.createSync(options)),
  "a wallet on 6": (options) =>
    walletOver(HttpAgent6.createSync(options), (target) => ({
      canisterId: target.canisterId.toString(),
    })),
};

describe.each(Object.keys(agents))("%s", (name) => {
  it.each(["flat", "sharded"])(
    "reads, polls an update and verifies a log, behind a %s delegation",
    async (delegation) => {
      const replica = LocalReplica.create({ delegation });
      const simulated = SimulatedLedger.create({ replica, fee: 10n });
      simulated.mint({ to: owner, amount: 1000n });
      const canisterId = Principal5.fromText(simulated.canisterId);
      const config = { agent: agents[name](optionsOf(replica)), canisterId, transport: IMPATIENT };
      const ledger = TokenLedger.create(config);

      expect(await ledger.getBalance({ account: owner })).toBe(1000n);
      replica.injectFault({ kind: "accepted", method: "icrc1_transfer", polls: 2 });
      expect(
        await ledger.transfer({ to: Principal5.fromText("aaaaa-aa"), amount: 100n }),
      ).toMatchObject({ blockIndex: 1n });
      expect(await ledger.getBalance({ account: owner, certified: true })).toBe(890n);
      const blocks = await collect(BlockLog.create(config).blocks());
      expect(blocks.map(({ id }) => id)).toEqual([0n, 1n]);
    },
  );
});

describe("a wallet's agent, whose requests cannot be pinned", () => {
  const setUp = () => {
    const replica = LocalReplica.create();
    const counter = installCounter(replica);
    return {
      replica,
      counter,
      client: counter.connect(agents["a wallet on 3"](optionsOf(replica))),
    };
  };

  it("recovers a lost response by the request id in the agent's error", async () => {
    const { replica, client } = setUp();
    replica.injectFault({ kind: "loseResponse" });
    expect(await client.increment()).toBe(1n);
  });

  it("is never asked to send an update again", async () => {
    const { replica, counter, client } = setUp();
    replica.injectFault({ kind: "loseRequest" });
    expect((await kitErrorOf(client.increment())).code).toBe("OUTCOME_UNKNOWN");
    expect(counter.count).toBe(0n);
  });

  it("still has its certificates verified", async () => {
    const { replica, client } = setUp();
    replica.injectFault({
      kind: "forgedCertificate",
      on: ["update", "readState"],
      times: Infinity,
    });
    expect((await kitErrorOf(client.get({ certified: true }))).code).toBe(
      "CERTIFICATE_BAD_SIGNATURE",
    );
  });
});
