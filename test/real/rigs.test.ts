// The host and the rigs are the oracle, so what the tests rely on them for is tested too.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { filesOf, lacks, readModule, setup } from "./modules.js";
import { accountIdentifier, hex, neuronSubaccount } from "./rigs/accounts.js";
import { BALANCE, E8, FEE, ICP_LEDGER } from "./rigs/ledgers.js";
import { NEURONS } from "./rigs/neurons.js";
import { ICP_INDEX, NNS_MODULES, startNns } from "./rigs/nns.js";
import { who } from "./rigs/people.js";
import { SNS_IDS, SNS_MODULES, SNS_ROOT, startSns } from "./rigs/sns.js";

describe("the list of modules", () => {
  afterEach(() => {
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });

  it("has no module that is in no table and has no test of its own", () => {
    const testedIn = {
      "subs-0.2.0.wasm.gz": "block-logs.test.ts",
      "icrc120-target-watchlist.wasm": "prometheus.test.ts",
      [ICP_INDEX]: "this file: the SDK has no client for it",
      [SNS_ROOT]: "this file: the SDK has no client for it",
    };
    expect(filesOf("other").sort()).toEqual(Object.keys(testedIn).sort());
  });

  it("refuses a file with another hash, and says where to get a missing one", () => {
    const folder = mkdtempSync(join(tmpdir(), "real-wasm-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    vi.stubEnv("REAL_WASM", folder);
    const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    setup();
    expect(lacks(ICP_LEDGER)).toBe(true);
    expect(write).toHaveBeenCalledWith(
      expect.stringMatching(
        /icp-ledger.* github.com\/dfinity\/examples, commit \w{40}, path rust\//,
      ),
    );

    writeFileSync(join(folder, ICP_LEDGER), "something else");
    expect(() => readModule(ICP_LEDGER)).toThrow(/has the SHA-256/);
    expect(setup).toThrow(/has the SHA-256/);
    expect(() => lacks("misspelt.wasm")).toThrow(/not in/);
  });
});

describe.skipIf(lacks(...NNS_MODULES))("the NNS rig", () => {
  const alice = { owner: who.alice };
  const command = (id: bigint, command: object) => ({ id: { id }, command });

  it("leaves a canister as it was when its upgrade traps", () => {
    const { network, governance, ledger, neurons } = startNns();
    const canister = network.host.canisters.get(governance.canisterId);
    // The ledger's module cannot read what governance has saved.
    expect(() => canister.install(readModule(ICP_LEDGER), new Uint8Array(), "upgrade")).toThrow();
    governance.call("alice", "manage_neuron", command(neurons.dissolved, { Disburse: {} }));
    expect(ledger.call("alice", "icrc1_balance_of", alice)).toBe(BALANCE + 50n * E8 - FEE);
  });

  it("stakes a neuron, and disburses one unless the ledger is stopped", () => {
    const { governance, ledger, neurons } = startNns();
    const to = { owner: governance.canisterId, subaccount: neuronSubaccount(who.alice, 7n) };
    ledger.call("alice", "icrc1_transfer", { to, amount: 3n * E8 });
    const claim = { command: { ClaimOrRefresh: { by: { Memo: 7 } } } };
    const claimed = governance.call("alice", "manage_neuron", claim).command.ClaimOrRefresh;
    const info = governance.call("alice", "get_neuron_info", claimed.refreshed_neuron_id.id);
    expect(info.Ok.stake_e8s).toBe(3n * E8);

    const disburse = () =>
      governance.call("alice", "manage_neuron", command(neurons.dissolved, { Disburse: {} }))
        .command;
    ledger.stop();
    expect(disburse()).toHaveProperty("Error");
    ledger.start();
    expect(disburse()).toHaveProperty("Disburse");
    const gain = NEURONS.dissolved.stake - 3n * E8 - 2n * FEE;
    expect(ledger.call("alice", "icrc1_balance_of", alice)).toBe(BALANCE + gain);
  });

  it("runs the timers that spawn maturity, with its modulation", () => {
    const { network, governance, neurons } = startNns({ modulation: 500 });
    const spawn = command(neurons.mature, { Spawn: {} });
    const { id } = governance.call("alice", "manage_neuron", spawn).command.Spawn.created_neuron_id;
    network.advance({ days: 7 });
    for (let step = 0; step < 3; step++) network.advance({ seconds: 70 });
    expect(governance.call("alice", "get_neuron_info", id).Ok.stake_e8s).toBe(105n * E8);
  });

  it.skipIf(lacks(ICP_INDEX))(
    "has an index that catches up with the ledger and its archive",
    () => {
      const { network, ledger, index } = startNns({
        index: true,
        archive: { trigger: 10, count: 5 },
      });
      for (let count = 0; count < 4; count++) {
        ledger.call("bob", "icrc1_transfer", { to: alice, amount: E8 });
      }
      for (let step = 0; step < 3; step++) network.advance({ seconds: 5 });
      expect(ledger.call("alice", "archives").archives).toHaveLength(1);
      const account = hex(accountIdentifier(who.alice));
      expect(index!.call("alice", "get_account_identifier_balance", account)).toBe(
        BALANCE + 4n * E8,
      );
    },
  );
});

describe.skipIf(lacks(...SNS_MODULES))("the SNS rig", () => {
  it("has a root that names its canisters, and neurons that can be disbursed", () => {
    const { root, governance, ledger, neurons } = startSns();
    expect(root.call("alice", "list_sns_canisters", {})).toMatchObject(SNS_IDS);
    const subaccount = Buffer.from(neurons.dissolved, "hex");
    governance.call("alice", "manage_neuron", { subaccount, command: { Disburse: {} } });
    const balance = ledger.call("alice", "icrc1_balance_of", { owner: who.alice });
    expect(balance).toBe(BALANCE + NEURONS.dissolved.stake - FEE);
  });
});
