import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { proposeUpgrade } from "ic-governance-kit/icrc137";
import { afterAll, describe, expect, it } from "vitest";
import { readConfig } from "../../examples/watchdog/config.js";
import { simulate } from "../../examples/watchdog/simulation.js";
import { file, watch } from "../../examples/watchdog/watchdog.js";

const root = mkdtempSync(join(tmpdir(), "watchdog-test-"));
afterAll(() => rmSync(root, { recursive: true }));

function createBot(name) {
  const lines = [];
  const simulation = simulate(join(root, name));
  const bot = { ...simulation, report: (line) => void lines.push(line) };
  return { ...simulation, bot, lines, id: simulation.veto.canisterId };
}

async function watchUntil(bot, isLast) {
  for await (const event of watch(bot)) if (isLast(event)) return;
}

describe("the watchdog", () => {
  it("alerts on an unknown module, drafts a veto, files nothing, and resumes from its file", async () => {
    const { bot, lines, id, nns, veto, config } = createBot("watch");
    await watchUntil(bot, ({ command }) => command.id === 2n);
    expect(lines.slice(0, 3)).toEqual([
      `ok    ${id} command 1: new`,
      `ALERT ${id} command 2: new`,
      expect.stringContaining("not on our allow-list"),
    ]);
    expect(readdirSync(config.stateDir).sort()).toEqual(["cursor.json", `draft-${id}-2.md`]);
    expect(readFileSync(join(config.stateDir, `draft-${id}-2.md`), "utf8")).toMatch(
      /veto hash: [0-9a-f]{64}/,
    );
    expect(nns.proposalCount).toBe(0);

    lines.length = 0;
    veto.addCommand({ canisterId: id, method: "\u001b[2Jwipe" });
    await watchUntil(bot, () => true);
    expect(lines[0]).toBe(`ALERT ${id} command 3: new`);
    expect(lines.join()).not.toContain("\u001b");
  });

  it("files only when confirmed, and once across a failure", async () => {
    const { bot, lines, id, nns, replica } = createBot("file");
    const order = { canisterId: id, commandId: "2", isConfirmed: false };
    await file(bot, order);
    expect([lines.at(-1), nns.proposalCount]).toEqual([expect.stringContaining("--yes"), 0]);
    await expect(file(bot, { ...order, commandId: "1" })).rejects.toThrow("--reason");

    replica.injectFault({ kind: "trap", method: "icrc137_request_veto" });
    await expect(file(bot, { ...order, isConfirmed: true })).rejects.toThrow("fileVeto stopped");
    const motionId = await file(bot, { ...order, isConfirmed: true });
    expect([lines.at(-1), nns.proposalCount]).toEqual([
      expect.stringContaining(`motion ${motionId}`),
      1,
    ]);
  });

  it("goes on past an unreadable command, and alerts on the arguments of an allowed module", async () => {
    const { bot, lines, id, veto, config } = createBot("hostile");
    const [{ targetId, moduleHash }] = config.allowedInstalls;
    bot.config = { ...config, allowedInstalls: undefined, allowedModuleHashes: [moduleHash] };
    const reviewed = { orchestratorId: config.trustedCanisterIds[0], targetId, moduleHash };
    veto.addCommand({ ...proposeUpgrade(reviewed), metadata: [["build", { Nat: 2n ** 7168n }]] });
    veto.addCommand(proposeUpgrade({ ...reviewed, args: "4449444c00017d2a" }));
    await watchUntil(bot, ({ command }) => command.id === 4n);
    expect(lines.filter((line) => !line.startsWith(" "))).toEqual(
      ["ok   ", "ALERT", "ALERT", "ALERT"].map((word, i) => `${word} ${id} command ${i + 1}: new`),
    );
    expect(readdirSync(config.stateDir)).toContain(`draft-${id}-3.md`);
  });

  it("tells of a lost vote, and then asks nobody to vote", async () => {
    const { bot, lines, id, nns, replica, whaleId } = createBot("lost");
    const order = { canisterId: id, commandId: "2", isConfirmed: true };
    const proposalId = await file(bot, order);
    nns.vote({ neuronId: whaleId, proposalId, vote: "no" });
    replica.advance({ days: 5 });
    await file(bot, order);
    expect(lines.at(-1)).toBe(
      `The veto was filed earlier. Motion ${proposalId}: rejected. The command: executed.`,
    );
    await watchUntil(bot, ({ kind }) => kind === "motionRejected");
    expect(lines).toContain(`ALERT ${id} command 2: motionRejected, motion ${proposalId}`);
  });

  it("reads a configuration of the first release", async () => {
    const path = join(root, "first.json");
    const filing = {
      pemPath: "k.pem",
      neuronId: "7",
      maxVetoFee: "100000000",
      maxRejectCostE8s: "2500000000",
    };
    const lists = {
      vetoCanisterIds: ["anj66-3yaaa-aaaai-atlcq-cai"],
      allowedModuleHashes: ["ab".repeat(32)],
      trustedCanisterIds: [],
    };
    writeFileSync(path, JSON.stringify({ network: "ic", ...lists, stateDir: "state", filing }));
    expect(await readConfig(path)).toMatchObject({
      ...lists,
      filing: { ...filing, pemPath: join(root, "k.pem") },
    });
  });

  it("reads its example configuration, and refuses a bad hash", async () => {
    const example = await readConfig("examples/watchdog/config.example.json");
    expect(example.stateDir).toBe(join(process.cwd(), "examples/watchdog/state"));
    const path = join(root, "config.json");
    writeFileSync(
      path,
      JSON.stringify({ ...example, allowedModuleHashes: [` 0x${"AB".repeat(32)}`] }),
    );
    expect((await readConfig(path)).allowedModuleHashes).toEqual(["ab".repeat(32)]);
    writeFileSync(path, JSON.stringify({ ...example, allowedModuleHashes: ["abc"] }));
    await expect(readConfig(path)).rejects.toThrow("64 hex digits");
  });

  it("runs on the simulator by default, and ends", async () => {
    const args = ["--import", "tsx", "examples/watchdog/main.ts"];
    const env = { ...process.env, TMPDIR: root };
    const { stdout } = await promisify(execFile)(process.execPath, args, { env });
    expect(stdout).toContain("Running on the simulator");
    expect(stdout).toMatch(/ok .* command 1: executed\nALERT .* command 2: executed/);
  });
});
