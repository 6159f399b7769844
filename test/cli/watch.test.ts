import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { proposeUpgrade } from "ic-governance-kit/icrc137";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { readConfig } from "../../src/cli/watchdog/config.js";
import { encodings, folderWith } from "../node/support.js";
import { serveProject } from "./project.js";
import { HOSTILE, RAW_CONTROL, run } from "./support.js";

describe("watch", () => {
  it("alerts on an unknown module, drafts a veto, files nothing, and resumes from its file", async () => {
    const { id, nns, veto, stateDir, flags, watchUntil } = await serveProject();
    const draft = join(stateDir, `draft-${id}-2.md`);
    const first = await watchUntil("To file it");
    expect([
      first.code,
      first.stderr.replace(/^Audit: .*\n/gm, ""),
      ...first.stdout.split("\n"),
    ]).toEqual([
      0,
      "",
      `ok    ${id} command 1: new`,
      `ALERT ${id} command 2: new`,
      expect.stringMatching(/^ {2}It installs .* not on our allow-list\.$/),
      expect.stringMatching(/^ {2}It runs at \S+Z \(in 3 days 23 hours\)\. File a veto before/),
      expect.stringContaining("file as early as you can"),
      `  Drafted a veto in ${draft}`,
      `  To file it, run: npx ic-governance-kit veto ${id} 2 ${flags.join(" ")}`,
      "",
    ]);
    expect(readdirSync(stateDir)).toEqual(
      expect.arrayContaining(["cursor.json", `draft-${id}-2.md`]),
    );
    expect(readFileSync(draft, "utf8")).toMatch(/veto hash: [0-9a-f]{64}/);
    expect(nns.proposalCount).toBe(0);

    veto.addCommand({ canisterId: id, method: HOSTILE });
    const { stdout } = await watchUntil("\n", ["--json"]);
    expect(stdout).not.toMatch(RAW_CONTROL);
    expect(JSON.parse(stdout)).toEqual({
      kind: "new",
      command: expect.objectContaining({ id: "3" }),
      isAlert: true,
      concerns: expect.any(Array),
      draftPath: join(stateDir, `draft-${id}-3.md`),
    });
  });

  it("goes on past an unreadable command, and alerts on the arguments of an allowed module", async () => {
    const { id, veto, config, path, stateDir, watchUntil } = await serveProject();
    const [{ targetId, moduleHash }] = config.allowedInstalls;
    const policy = { allowedInstalls: undefined, allowedModuleHashes: [moduleHash] };
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...policy }));
    const reviewed = { orchestratorId: config.trustedCanisterIds[0], targetId, moduleHash };
    veto.addCommand({ ...proposeUpgrade(reviewed), metadata: [["build", { Nat: 2n ** 7168n }]] });
    veto.addCommand(proposeUpgrade({ ...reviewed, args: "4449444c00017d2a" }));
    const { stdout } = await watchUntil("command 4");
    expect(stdout.match(/^\S.*/gm)).toEqual(
      ["ok   ", "ALERT", "ALERT", "ALERT"].map((word, i) => `${word} ${id} command ${i + 1}: new`),
    );
    expect(readdirSync(stateDir)).toContain(`draft-${id}-3.md`);
  });

  it("runs on the simulator without a configuration, posts nothing from there, and ends", async () => {
    vi.stubEnv("TMPDIR", folderWith());
    onTestFinished(() => vi.unstubAllEnvs());
    const env = { IC_GOVERNANCE_KIT_WEBHOOK_URL: "http://127.0.0.1:1/" };
    const { code, stdout, stderr } = await run(["watch", "--yes"], { env });
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^Running on the simulator.*\nALERT \S+ audit: backDoor/);
    expect(stdout).toMatch(/ok .* command 1: executed\nALERT .* command 2: executed/);
  });
});

describe("veto", () => {
  it("pays only with --yes and once across a failure, and after a lost vote asks nobody to vote", async () => {
    const { id, nns, replica, whaleId, config, flags, stateDir, watchUntil } = await serveProject();
    const costs = [
      "Lost if the motion is rejected: 2500000000 e8s",
      `Veto fee: 100020000 on ledger ${config.filing.maxVetoFee.ledgerId}`,
    ];
    // As `npm run watchdog -- --config FILE file CANISTER 2` gives it.
    const dry = await run(["watch", ...flags, "file", id, 2], { isTTY: true });
    const lines = dry.stdout.split("\n");
    expect([...lines.slice(0, 2), lines.at(-2)]).toEqual([
      ...costs,
      "Nothing was sent. Add --yes to file the veto.",
    ]);
    expect(dry.stdout).toMatch(/^Network +local, through http.*\n.*\nNeuron +1001$/m);
    expect(dry.stderr).toContain("25 ICP at stake, and the veto fee above");
    expect(replica.calls.filter(({ method }) => /manage|approve|request_/.test(method))).toEqual(
      [],
    );
    expect((await run(["veto", id, 1, ...flags])).stderr).toContain("Give a --reason");

    const file = ["veto", id, 2, "--yes", ...flags];
    replica.injectFault({ kind: "trap", method: "icrc137_request_veto" });
    expect(await run(file)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(
        /^The filing stopped .* motion 1\. Run the same command again.*\n$/,
      ),
    });
    expect((await run(file)).stdout).toMatch(/Ask people to vote yes on motion 1\.\n$/);
    expect([nns.proposalCount, readdirSync(stateDir)]).toEqual([1, [`filing-${id}-2.json`]]);

    nns.vote({ neuronId: whaleId, proposalId: 1n, vote: "no" });
    replica.advance({ days: 5 });
    expect((await run(file)).stdout).toMatch(
      /\nThe veto was filed earlier\. Motion 1: rejected\. The command: executed\.\n$/,
    );
    expect((await watchUntil("motionRejected")).stdout).toContain(
      `ALERT ${id} command 2: motionRejected, motion 1\n`,
    );
  });

  it("names the file whose cap a fee is over", async () => {
    const filing = { neuronId: "1", maxVetoFee: "5", maxRejectCostE8s: "5" };
    const { id, nns, flags, path } = await serveProject({ filing });
    const { code, stderr } = await run(["veto", id, 2, "--yes", ...flags]);
    expect([code, nns.proposalCount]).toEqual([1, 0]);
    expect(stderr).toContain(`asks 100000000, and filing.maxVetoFee in ${path} is 5`);
  });
});

describe("the configuration", () => {
  const lists = {
    vetoCanisterIds: ["anj66-3yaaa-aaaai-atlcq-cai"],
    allowedModuleHashes: ["ab".repeat(32)],
    trustedCanisterIds: [],
  };
  const filing = {
    pemPath: "k.pem",
    neuronId: "7",
    maxVetoFee: "100000000",
    maxRejectCostE8s: "2500000000",
  };
  const first = { network: "ic", ...lists, stateDir: "état", filing };

  const output = { warn: (line) => Promise.reject(new Error(line)) };

  it("warns once of each key that is not used, and is read all the same", async () => {
    const install = {
      targetId: "aaaaa-aa",
      moduleHash: "ab".repeat(32),
      mode: "upgrade",
      argsHash: "cd".repeat(32),
    };
    const text = JSON.stringify({
      ...first,
      webhookURL: "https://hooks.example/secret",
      allowedModules: ["x"],
      allowedInstalls: [
        { ...install, note: "v1" },
        { ...install, note: "v2" },
      ],
      filing: { ...filing, neuron_id: "8" },
    });
    const lines = [];
    const path = join(folderWith({ "c.json": text }), "c.json");
    const config = await readConfig(path, { warn: (line) => lines.push(line) });
    expect(config.allowedInstalls).toEqual([install, install]);
    expect(lines.map((line) => line.replace(`Warning: In ${path}, `, ""))).toEqual([
      '"neuron_id" in "filing" is ignored. Did you mean "neuronId"?',
      '"webhookURL" is ignored. Did you mean "webhookUrl"?',
      '"allowedModules" is ignored. Did you mean "allowedModuleHashes"?',
      '"note" in "allowedInstalls" is ignored. It takes targetId, moduleHash, mode, argsHash.',
    ]);
  });

  it.each(encodings)("of the first release is read in %s", async (_, encode) => {
    const folder = folderWith({ "c.json": encode(JSON.stringify(first, null, 2)) });
    expect(await readConfig(join(folder, "c.json"), output)).toEqual({
      ...first,
      stateDir: join(folder, "état"),
      filing: { ...filing, pemPath: join(folder, "k.pem") },
    });
  });

  it("of the example and of the help is read, as is a hash in capitals", async () => {
    const example = await readConfig("examples/watchdog/config.example.json", output);
    expect(example.stateDir).toBe(join(process.cwd(), "examples/watchdog/state"));
    const [watch, veto] = [await run(["watch", "--help"]), await run(["veto", "--help"])];
    const parts = [/(?<=\{)[^]*(?=\})/.exec(watch.stdout), /"filing"[^]*\}/.exec(veto.stdout)];
    const text = `{ ${parts}, "allowedModuleHashes": [" 0x${"AB".repeat(32)}"] }`;
    const config = await readConfig(join(folderWith({ "c.json": text }), "c.json"), output);
    expect(config.allowedModuleHashes).toEqual(["ab".repeat(32)]);
    expect(config.vetoCanisterIds).toEqual(example.vetoCanisterIds);
    // The lifeline upgrades the veto canister, so a watch without it misses those commands.
    expect(config.vetoCanisterIds).toContain("akiyk-waaaa-aaaai-atlca-cai");
    expect(config.filing.maxVetoFee).toEqual(example.filing.maxVetoFee);
  });

  it.each([
    ['{\n"webhookUrl": https://secret }', "is not valid JSON"],
    ['{\n"webhookUrl": "secret",\n}', "is not valid JSON at line 3"],
    ["null", "must have network"],
    [{ allowedModuleHashes: ["abc"] }, "64 hex digits"],
    [{ allowedInstalls: [{}] }, "allowedInstalls[0].targetId must be a principal"],
    [{ trustedCanisterIds: ["x"] }, "trustedCanisterIds[0] is not a principal"],
    [{ vetoCanisterIds: [] }, "vetoCanisterIds must name at least one"],
    [{ network: "stagin" }, "network is wrong"],
    [{ networks: { ic: { islocal: true } } }, 'has "islocal"'],
    [{ networks: { ic: { isLocal: "yes" } } }, "networks.ic.isLocal must be true or false"],
    [{ networks: null }, "must have networks"],
    [{ pollIntervalMs: "soon" }, "pollIntervalMs must be"],
    [{ webhookUrl: "hooks.example/secret" }, "webhookUrl is not a URL"],
    [{ heartbeatUrl: "ping.example/secret" }, "heartbeatUrl is not a URL"],
    [{ guardedCanisterIds: ["x"] }, "guardedCanisterIds[0] is not a principal"],
  ])("is named by the error for %j", async (change, problem) => {
    const text = typeof change === "string" ? change : JSON.stringify({ ...first, ...change });
    const path = join(folderWith({ "c.json": text }), "c.json");
    const { code, stderr } = await run(["watch", "--config", path, "--host", "http://127.0.0.1:1"]);
    expect([code, stderr.split("\n").length]).toEqual([1, 2]);
    expect(stderr).toContain(path);
    expect(stderr).toContain(problem);
    expect(stderr).not.toContain("secret");
  });
});
