import { join } from "node:path";
import { IDL } from "@dfinity/candid";
import { NnsGovernance } from "ic-governance-kit/governance";
import { proposeUpgrade } from "ic-governance-kit/icrc137";
import {
  LocalReplica,
  SimulatedNnsGovernance,
  SimulatedSnsGovernance,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { folderWith } from "../node/support.js";
import { HOSTILE, pemOf, RAW_CONTROL, run, serve } from "./support.js";

const replica = LocalReplica.create({ time: new Date("2030-01-02T03:04:05Z") });
const controller = testIdentity(1).getPrincipal();
const nns = SimulatedNnsGovernance.create({ replica });
const sns = SimulatedSnsGovernance.create({ replica });
const veto = SimulatedVetoCanister.create({ replica });
nns.addNeuron({ id: 1001n, controller, stakeE8s: 2n ** 53n + 1n });
const snsNeuronId = sns.addNeuron({ controller, stakeE8s: 150_000_000_000n });
for (const title of ["The first", "The second", HOSTILE]) {
  nns.addMotion({ neuronId: 1001n, title, summary: "", motionText: "" });
}
sns.addMotion({ neuronId: snsNeuronId, title: "Of the SNS", summary: "", motionText: "" });
const ids = (text) => JSON.parse(text).map(({ id }) => id);

describe("wrong usage is one line with the remedy, and exit code 2", () => {
  it.each([
    [["nuron", 1], "Use demo, neuron, proposals"],
    [["constructor"], "not a command"],
    [["--json"], "No command is given"],
    [["neuron"], "ID is missing. Write ic-governance-kit neuron ID"],
    [["neuron", 1, 2], "too many arguments"],
    [["commands"], "CANISTER is missing"],
    [["neuron", 1, "--netwrok", "local"], "Unknown flag --netwrok. Use --network, --host"],
    [["neuron", 1, "--yes"], "Unknown flag --yes"],
    [["neuron", 1, "--\u001b[2J"], "Unknown flag --\\u{1b}[2J"],
    [["neuron", 1, "--sns"], "--sns needs a value. Write --sns ID."],
    [["neuron", 1, "--sns", "--json"], "--sns needs a value"],
    [["neuron", 1, "--sns="], "--sns needs a value"],
    [["neuron", 1, "--sns", "a", "--sns", "b"], "given twice"],
    [["veto", "a", 1, "--yes=false"], "--yes takes no value"],
    [["veto", "a", 1, "--yes"], "Add --neuron ID, --identity FILE, --reason TEXT"],
    [["watch"], "--network needs --config"],
    [["neuron", "1e3"], /^ID must be/],
    [["neuron", 1, "--sns", "nothing"], /^--sns is not a principal/],
    [["commands", "rrkah-fqaaa-aaaaa-aaaaa-cai"], /^CANISTER is not a principal/],
    [["proposals", "--limit", 0], "--limit must be a whole number"],
    [["proposals", "--before", "x"], /^--before must be/],
    [["proposals", "--status", "pending"], "one of open, rejected"],
  ])("%j", async (args, message) => {
    const { code, stdout, stderr } = await run([...(await serve(replica)), ...args]);
    expect({ code, stdout, lines: stderr.split("\n").length }).toEqual({
      code: 2,
      stdout: "",
      lines: 2,
    });
    expect(stderr).toMatch(message);
  });

  it("also for a host or a network, and never repeats a host", async () => {
    const host = await run([
      "neuron",
      1,
      "--network",
      "local",
      "--host",
      "http://u:secret@127.0.0.1:1",
    ]);
    expect([host.code, host.stderr]).toEqual([2, expect.stringMatching(/^--host must be a URL/)]);
    expect(host.stderr).not.toContain("secret");
    const [, , ...hostFlag] = await serve(replica);
    expect(await run(["neuron", 1, "--network", "stagin", ...hostFlag])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('No network is named "stagin". Use one of local, ic'),
    });
  });
});

it("has a help for each command, whose examples use only flags that it lists", async () => {
  const overview = await run(["--help"]);
  expect((await run([])).stdout).toBe(overview.stdout);
  const names = /Commands:\n(.*?)\n\n/s.exec(overview.stdout)[1].match(/(?<=^ {2})\S+/gm);
  expect(names).toEqual([
    "demo",
    "neuron",
    "proposals",
    "proposal",
    "audit",
    "commands",
    "veto",
    "watch",
    "verify-log",
  ]);
  for (const name of names) {
    const { code, stdout } = await run([name, "-h"]);
    const [, flags, examples] = stdout.split(/^(?:Flags|Examples):$/m);
    expect([code, examples]).toEqual([0, expect.stringContaining(`ic-governance-kit ${name}`)]);
    for (const flag of examples.match(/--[\w-]+/g) ?? []) expect(flags).toContain(`  ${flag} `);
  }
});

describe("neuron", () => {
  it("gives the fields of getNeuron as plain JSON, with every digit", async () => {
    const { code, stdout, stderr } = await run([
      "neuron",
      1001,
      ...(await serve(replica)),
      "--json",
    ]);
    const client = NnsGovernance.create({ agent: replica.createAgent() });
    expect([code, stderr]).toEqual([0, ""]);
    expect(Object.keys(JSON.parse(stdout))).toEqual(
      Object.keys(await client.getNeuron({ neuronId: 1001n })),
    );
    expect(JSON.parse(stdout)).toMatchObject({
      id: "1001",
      stakeE8s: expect.stringMatching(/^9007\d{9}993$/),
      known: null,
      createdAt: "2030-01-02T03:04:05.000Z",
      recentBallots: { kind: "redacted" },
    });
  });

  it("tells hidden votes from none, and shows them to --identity", async () => {
    const args = ["neuron", 1001, ...(await serve(replica))];
    expect((await run(args)).stdout).toMatch(/Recent ballots +votes are hidden/);
    const key = join(folderWith({ "key.pem": pemOf(1) }), "key.pem");
    expect((await run([...args, "--identity", key])).stdout).toMatch(/voted yes on proposal 3/);
  });

  it("reads an SNS's, and has exit code 5 for none", async () => {
    const local = await serve(replica);
    const found = await run(["neuron", snsNeuronId, "--sns", sns.canisterId, ...local]);
    expect(found.stdout).toMatch(/Stake +\d[\d.]* tokens/);
    expect(await run(["neuron", 7, "--json", ...local])).toMatchObject({ code: 5, stdout: "" });
    expect(await run(["neuron", snsNeuronId, "--sns", veto.canisterId, ...local])).toMatchObject({
      code: 5,
      stderr: expect.stringMatching(/^No SNS was found .* root canister/),
    });
  });

  it("takes its network from a variable, and trusts no key of a host that is not declared local", async () => {
    const [, , ...host] = await serve(replica);
    expect((await run(["neuron", 1001, ...host], { env: { DFX_NETWORK: "local" } })).code).toBe(0);
    expect(await run(["neuron", 1001, "--certified", ...host])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("add --network local"),
    });
  });

  it("shows progress on a terminal only, on stderr, and erases it", async () => {
    const args = ["neuron", 1001, "--json", ...(await serve(replica))];
    const { stdout, stderr } = await run(args, { isTTY: true });
    expect(JSON.parse(stdout).id).toBe("1001");
    expect(stderr).toBe("\r\u001b[KReading the neuron…\r\u001b[K");
    expect((await run(args, { isTTY: true, env: { TERM: "dumb" } })).stderr).toBe("");
  });
});

describe("proposals", () => {
  it("pages by --limit and --before, and filters by --status and --sns", async () => {
    const list = ["proposals", "--json", ...(await serve(replica))];
    expect(ids((await run([...list, "--limit", 2])).stdout)).toEqual(["3", "2"]);
    expect(ids((await run([...list, "--before", 2])).stdout)).toEqual(["1"]);
    expect((await run([...list, "--status", "rejected"])).stdout).toBe("[]\n");
    expect((await run([...list, "--sns", sns.canisterId])).stdout).toContain("Of the SNS");
  });

  it("keeps a hostile title on its line, and whole in JSON", async () => {
    const list = ["proposals", ...(await serve(replica))];
    const [text, json] = [await run(list), await run([...list, "--json"])];
    expect(text.stdout + json.stdout).not.toMatch(RAW_CONTROL);
    expect(text.stdout.match(/^./gm)).toEqual(["3", "2", "1"]);
    expect(JSON.parse(json.stdout)[0].title).toBe(HOSTILE);
  });
});

describe("commands", () => {
  const { canisterId } = veto;
  const upgrade = {
    orchestratorId: canisterId,
    targetId: nns.canisterId,
    moduleHash: "ab".repeat(32),
  };
  veto.addCommand(proposeUpgrade({ ...upgrade, mode: "reinstall", description: HOSTILE }));
  const args = IDL.encode([IDL.Text, IDL.Float64], [HOSTILE, NaN]);
  veto.addCommand({ canisterId, method: HOSTILE, args, scheduledAtNs: 2n ** 64n - 1n });
  // 1,000 nested options, about as deep as the decoder goes.
  veto.addCommand({ canisterId, method: "deep", args: `4449444c016e000100${"01".repeat(1000)}00` });

  it("explains each from its bytes, whatever its author wrote", async () => {
    const list = ["commands", canisterId, ...(await serve(replica))];
    const [text, json] = [await run(list), await run([...list, "--json"])];
    expect(text.stdout + json.stdout).not.toMatch(RAW_CONTROL);
    expect(text.stdout.match(/^\S.*?:/gm)).toEqual(
      [1, 2, 3].map((id) => `${canisterId} command ${id}:`),
    );
    expect(text.stdout).toMatch(new RegExp(`${"ab".repeat(32)}[^]*WARNING: .*reinstall`, "i"));
    const [first, second] = JSON.parse(json.stdout);
    expect(first.explanation.installs).toEqual([
      { targetId: nns.canisterId, moduleHash: "ab".repeat(32) },
    ]);
    expect(second.request).toMatchObject({
      method: HOSTILE,
      args: Buffer.from(args).toString("hex"),
    });
    expect((await run([...list, "--status", "vetoed"])).stdout).toBe("No commands.\n");
  });

  it("prints a canister's trap as one harmless line", async () => {
    const host = replica.install();
    host.exposeBytes("icrc137_get_command_info", "query", () => {
      throw new Error(HOSTILE);
    });
    const { code, stdout, stderr } = await run([
      "commands",
      host.canisterId,
      "--json",
      ...(await serve(replica)),
    ]);
    expect([code, stdout, stderr]).toEqual([1, "", expect.stringMatching(/^.*forged.*\n$/)]);
    expect(stderr).not.toMatch(RAW_CONTROL);
  });
});

it("demo tells the whole story", async () => {
  const { code, stdout } = await run(["demo"]);
  expect(code).toBe(0);
  for (const line of [
    /simulator[^]*--help/,
    /1001 \(private\), read by its owner: has never voted \[none\]/,
    /1001 \(private\), read by a stranger: .* \[redacted\]/,
    /1002 \(public\), read by a stranger: voted yes/,
    /Command 1 calls icrc120_upgrade_to.*\n +reinstall of/,
    /veto hash: [0-9a-f]{64}\n/,
    /is open\.\n.*votes yes.*executed/,
    /Command 1 \(opposed\): vetoed/,
    /Command 2 \(unopposed\): executed/,
    /Verdict: BACK DOOR.*\n.*a person's key, controls/,
  ]) {
    expect(stdout).toMatch(line);
  }
});
