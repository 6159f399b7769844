// The command as a process, against real canister code behind a loopback server.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hexToBytes } from "@noble/hashes/utils";
import { ICDEVS_ORCHESTRATOR_CANISTER_ID, proposeUpgrade } from "ic-governance-kit/icrc137";
import { SimulatedOrchestrator } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import {
  bundleCommand,
  deploy,
  HOSTILE,
  pemOf,
  RAW_CONTROL,
  serve,
  until,
  webhook,
} from "../cli/support.js";
import { folderWith } from "../node/support.js";
import { stubSnsW } from "../support/sns-network.js";
import { lacks } from "./modules.js";
import { CORE_NFT, installCollection } from "./rigs/collections.js";
import { FEE, ICP_LEDGER, installLedger } from "./rigs/ledgers.js";
import { Network } from "./rigs/network.js";
import { NNS_MODULES, NNS_REJECT_COST, startNns } from "./rigs/nns.js";
import { who } from "./rigs/people.js";
import { SNS_IDS, SNS_MODULES, SNS_REJECT_COST, startSns } from "./rigs/sns.js";
import { VETO_FEE, withVeto } from "./rigs/veto.js";

const launch = bundleCommand();
const REGISTRY = "rwlgt-iiaaa-aaaaa-aaaaa-cai";
const MODULE = hexToBytes("0061736d01000000");
const ARGS = "4449444c00017d2a";

/** A process has the wall clock, and a ledger refuses a payment from its own future. */
function serveNow({ replica }: Network, beforeReply?: (body: Buffer) => unknown) {
  return serve(replica, (body) => {
    replica.setTime(
      replica.timeNs +
        BigInt(Math.max(0, Date.now() - Number(replica.timeNs / 1_000_000n))) * 1_000_000n,
    );
    return beforeReply?.(body);
  });
}

async function json(args: unknown[]) {
  const { code, stdout, stderr } = await launch([...args, "--json"]).done;
  expect(stderr).toBe("");
  expect(stdout).not.toMatch(RAW_CONTROL);
  return { code, value: JSON.parse(stdout) };
}

/** A pending upgrade, and a watchdog that files with alice's neuron. */
function addVeto(rig: ReturnType<typeof startNns<never>>, rejectCost: bigint) {
  const { simulated, onRecord } = withVeto(rig);
  const ledgerId = rig.ledger.canisterId;
  const upgrade = {
    orchestratorId: ICDEVS_ORCHESTRATOR_CANISTER_ID,
    targetId: ledgerId,
    moduleHash: "ab".repeat(32),
  };
  const commandId = simulated.addCommand(proposeUpgrade(upgrade));
  const { path } = deploy({
    vetoCanisterIds: [simulated.canisterId],
    trustedCanisterIds: [ICDEVS_ORCHESTRATOR_CANISTER_ID],
    filing: {
      neuronId: rig.neurons.mature,
      maxVetoFee: { amount: VETO_FEE, ledgerId },
      maxRejectCostE8s: { amount: rejectCost, ledgerId },
    },
  });
  const expectPaidOnce = () =>
    expect(onRecord()).toMatchObject({ proposals: [{}], spentByAlice: VETO_FEE + 2n * FEE });
  return {
    path,
    onRecord,
    expectPaidOnce,
    veto: ["veto", simulated.canisterId, commandId, "--config", path],
  };
}

describe.skipIf(lacks(...NNS_MODULES))("on the NNS", () => {
  it("reads a private neuron, and verifies an upgrade", async () => {
    const { network, governance, neurons } = startNns();
    const InstallCode = {
      canister_id: REGISTRY,
      install_mode: 3,
      wasm_module: MODULE,
      arg: hexToBytes(ARGS),
    };
    const command = { MakeProposal: { title: HOSTILE, action: { InstallCode } } };
    governance.call("alice", "manage_neuron", { id: { id: neurons.mature }, command });
    const local = await serveNow(network);
    const folder = folderWith({
      "alice.pem": pemOf(1),
      "m.wasm": MODULE,
      "a.hex": ARGS,
      "b.bin": "DIDL\0\0",
    });
    const file = (name: string) => join(folder, name);
    const neuron = ["neuron", neurons.mature, ...local];
    const proposal = ["proposal", 1, "--target", REGISTRY, "--module", file("m.wasm"), ...local];
    expect([
      await json(neuron),
      await json([...neuron, "--identity", file("alice.pem")]),
      await json([...proposal, "--args", file("a.hex")]),
      await json([...proposal, "--args", file("b.bin")]),
    ]).toMatchObject([
      { code: 0, value: { id: `${neurons.mature}`, recentBallots: { kind: "redacted" } } },
      { code: 0, value: { recentBallots: { ballots: [{ proposalId: "1", vote: "yes" }] } } },
      { code: 0, value: { kind: "matches", explanation: { proposal: { title: HOSTILE } } } },
      { code: 3, value: { kind: "differs" } },
    ]);
  });

  it("audits, writes the configuration, alerts, vetoes, and shows a voter the motion", async () => {
    const rig = withVeto(startNns());
    const { network, simulated, governance, neurons, onRecord } = rig;
    const [{ replica }, vetoId] = [network, simulated.canisterId];
    const orchestrator = SimulatedOrchestrator.create({ replica, admins: [vetoId] });
    const orchestratorId = orchestrator.canisterId;
    const targetId = orchestrator.addTarget({ module: MODULE });
    replica.setControllers({ canisterId: orchestratorId, controllers: [vetoId] });
    replica.setControllers({ canisterId: vetoId, controllers: [who.admin] });
    const local = await serveNow(network);
    const cwd = folderWith({ "alice.pem": pemOf(1) });
    const hook = await webhook();
    const run = (...args) => launch(args, { cwd, env: { HOME: cwd } }).done;
    const pasted = (text) =>
      /npx ic-governance-kit (.*)/.exec(text)[1].replace('""', "").split(" ");

    const audit = await run("audit", targetId, "--write-config", "dog.json", ...local);
    expect(audit).toMatchObject({ code: 3, stdout: expect.stringContaining("Verdict: BACK DOOR") });
    const path = join(cwd, "dog.json");
    const config = JSON.parse(readFileSync(path, "utf8"));
    writeFileSync(path, JSON.stringify({ ...config, pollIntervalMs: 500 }));
    const env = { IC_GOVERNANCE_KIT_WEBHOOK_URL: hook.url };
    const watch = launch(pasted(audit.stdout), { cwd, env });
    const alert = (headline) =>
      until(() => hook.taken.find(({ text }) => text.includes(headline)).text);
    expect(await alert("audit: backDoor")).toContain(who.admin);

    simulated.addCommand(proposeUpgrade({ orchestratorId, targetId, moduleHash: "ab".repeat(32) }));
    const veto = pasted(await alert("command 1: new"));
    expect((await run(...veto)).stdout).toContain("add --neuron ID and --identity FILE");
    veto.push("--neuron", neurons.mature, "--identity", "alice.pem");
    expect((await run(...veto, "--yes")).code).toBe(1);
    const preview = (await run(...veto)).stdout;
    expect(onRecord()).toMatchObject({ proposals: [], spentByAlice: 0n });
    const [, confirmation] = /Add (.*) to file the veto/.exec(preview);
    expect((await run(...veto, ...confirmation.split(" "))).code).toBe(0);
    const { title, summary, action } = onRecord().proposals[0].proposal;
    expect(preview.match(/(?<=^ {2}\|).*/gm).map((line) => line.slice(1))).toEqual(
      `# ${title}\n\n${summary}`.split("\n"),
    );

    const command = { MakeProposal: { title, summary, action } };
    governance.call("alice", "manage_neuron", { id: { id: neurons.mature }, command });
    const [onFile, copy] = [await run("proposal", 1, ...local), await run("proposal", 2, ...local)];
    expect(onFile.stdout).toMatch(/^Veto on file: [^]*^What command 1 does:[^]*Module hash: abab/m);
    expect(copy.stdout).toMatch(/^ONLY A COPY: .* is motion 1 of/m);

    replica.setModuleHash({ canisterId: vetoId, moduleHash: "ee".repeat(32) });
    expect(await alert("moduleChanged")).toContain("No command accounts for that");
    watch.child.kill("SIGTERM");
    expect((await watch.done).code).toBe(0);
  }, 120_000);

  it("files a veto once, across Ctrl-C while the fee is approved", async () => {
    const rig = startNns();
    const { veto, expectPaidOnce } = addVeto(rig, NNS_REJECT_COST);
    const local = await serveNow(rig.network, (body) => {
      if (!body.includes("icrc2_approve") || !first.child.kill("SIGINT")) return undefined;
      return first.done;
    });
    const first = launch([...veto, "--yes", ...local]);
    expect(await first.done).toMatchObject({
      code: 130,
      stderr: expect.stringContaining("step approvingFee, with motion 1"),
    });
    expect(await json([...veto, "--yes", ...local])).toMatchObject({
      code: 0,
      value: { motionId: "1" },
    });
    expectPaidOnce();
  });
});

describe.skipIf(lacks(...SNS_MODULES))("on an SNS", () => {
  it("costs and files a veto, and alerts when its motion is rejected", async () => {
    const rig = startSns();
    const { veto, path, onRecord, expectPaidOnce } = addVeto(rig as never, SNS_REJECT_COST);
    const local = [...(await serveNow(rig.network)), "--sns", SNS_IDS.governance];
    expect((await json([...veto, ...local])).value).toMatchObject({
      kind: "dryRun",
      costs: { rejectCostE8s: `${SNS_REJECT_COST}` },
    });
    expect(onRecord()).toMatchObject({ proposals: [], spentByAlice: 0n });
    expect((await json([...veto, "--yes", ...local])).value.kind).toBe("filed");
    expectPaidOnce();

    await rig.clientOf("dave").vote({ neuronId: rig.neurons.whale, proposalId: 1, vote: "no" });
    const watch = launch(["watch", "--config", path, ...local]);
    await until(() => expect(watch.seen.stdout).toMatch(/^ALERT .* motionRejected, motion 1$/m));
    watch.child.kill("SIGTERM");
    const { code, stderr } = await watch.done;
    expect([code, stderr.replace(/^Audit: .*\n/gm, "")]).toEqual([0, ""]);
  });

  it("audits a dapp of the SNS, and a veto canister whose window is shorter than its vote", async () => {
    const rig = withVeto(startSns(), { vetoWindowNs: 3_600_000_000_000n });
    const [{ replica }, vetoId] = [rig.network, rig.simulated.canisterId];
    stubSnsW(replica, [SNS_IDS]);
    replica.setControllers({ canisterId: vetoId, controllers: [SNS_IDS.root] });
    const path = join(folderWith(), "dog.json");
    const local = await serveNow(rig.network);
    const { initial_voting_period_seconds } = rig.governance.call(
      "anonymous",
      "get_nervous_system_parameters",
      null,
    );
    expect(await json(["audit", vetoId, "--write-config", path, ...local])).toMatchObject({
      code: 3,
      value: {
        tree: { controllers: [{ role: "snsRoot" }] },
        terms: [{ council: "sns", votingPeriodSeconds: `${initial_voting_period_seconds}` }],
        warnings: [{ kind: "shortWindow" }],
      },
    });
    expect(JSON.parse(readFileSync(path, "utf8")).sns).toBe(SNS_IDS.governance);
  });

  it("finds its governance from its ledger, and its ledger from its governance", async () => {
    const { network, neurons, ledger } = startSns();
    stubSnsW(network.replica, [SNS_IDS]);
    const local = await serveNow(network);
    const { log_length } = ledger.call("anonymous", "icrc3_get_blocks", []);
    expect([
      await json(["neuron", neurons.mature, "--sns", SNS_IDS.ledger, ...local]),
      await json(["verify-log", "--sns", SNS_IDS.governance, ...local]),
    ]).toMatchObject([
      { code: 0, value: { id: neurons.mature } },
      { code: 0, value: { kind: "matches", canisterId: SNS_IDS.ledger, length: `${log_length}` } },
    ]);
  });
});

it.skipIf(lacks(ICP_LEDGER))("verifies the ICP ledger with its archive, under any id", async () => {
  const network = new Network();
  const local = await serveNow(network);
  for (const canisterId of ["ryjl3-tyaaa-aaaaa-aaaba-cai", undefined]) {
    const ledger = installLedger(network, ICP_LEDGER, {
      canisterId,
      holdings: [],
      archive: { trigger: 10, count: 5 },
    });
    for (let n = 0; n < 16; n++)
      ledger.call("admin", "icrc1_transfer", { to: { owner: who.alice }, amount: 1_000_000 });
    expect(ledger.call("anonymous", "archives").archives).toHaveLength(1);
    const range = canisterId ? [] : ["--start", 1, "--end", 4];
    expect(await json(["verify-log", ledger.canisterId, ...range, ...local])).toMatchObject({
      code: 0,
      value: { kind: "matches", checkedBlocks: canisterId ? 16 : 3 },
    });
  }
});

it.skipIf(lacks(CORE_NFT))("cannot tell of a log whose tip is no hash tree", async () => {
  const network = new Network();
  const { canister, mint } = installCollection(network, CORE_NFT);
  mint(who.alice, "1");
  expect(
    await json(["verify-log", canister.canisterId, ...(await serveNow(network))]),
  ).toMatchObject({
    code: 4,
    value: { kind: "cannotTell", code: "TIP_MALFORMED" },
  });
});
