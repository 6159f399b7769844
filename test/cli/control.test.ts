import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  ICDEVS_LIFELINE_CANISTER_ID,
  ICDEVS_VETO_CANISTER_ID,
  proposeUpgrade,
  reviewCommand,
  VetoCanister,
} from "ic-governance-kit/icrc137";
import {
  CanisterRejection,
  SimulatedSnsGovernance,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Health } from "../../src/cli/watchdog/health.js";
import { readUnsent } from "../../src/cli/watchdog/outbox.js";
import { reasonFrom } from "../../src/cli/watchdog/reason.js";
import { folderWith } from "../node/support.js";
import { serveProject } from "./project.js";
import { pemOf, run, start, until, webhook } from "./support.js";

const localOf = (flags) => ["--network", "local", ...flags.slice(2)];
const textOf = ({ taken }) => taken.map(({ text }) => text).join("\n");

describe("audit", () => {
  it("draws the tree, exits by the verdict, and overwrites no file", async () => {
    const { id, config, flags, replica, openBackDoor } = await serveProject();
    const [{ targetId }, orchestratorId] = [
      config.allowedInstalls[0],
      config.trustedCanisterIds[0],
    ];
    const audit = (...more) => run(["audit", ...more, ...localOf(flags)]);
    expect([(await audit(orchestratorId)).code, (await audit(targetId)).code]).toEqual([0, 4]);
    openBackDoor();
    const path = join(folderWith(), "dog.json");
    const { code, stdout } = await audit(targetId, "--write-config", path);
    expect([code, ...stdout.split("\n").slice(1, 5)]).toEqual([
      3,
      `  ${targetId}`,
      `  └─ ${orchestratorId}  an orchestrator`,
      `     └─ ${id}  a veto canister`,
      `        └─ ${testIdentity(3).getPrincipal()}  a person's key`,
    ]);
    expect(JSON.parse(readFileSync(path, "utf8"))).toMatchObject({
      networks: { local: { host: flags[3], isLocal: true } },
      vetoCanisterIds: [id],
      guardedCanisterIds: [targetId],
      trustedCanisterIds: [orchestratorId],
    });
    writeFileSync(path, "mine");
    expect((await audit(targetId, "--write-config", path)).code).toBe(1);
    expect(readFileSync(path, "utf8")).toBe("mine");
    replica.setControllers({ canisterId: targetId, controllers: [] });
    expect((await audit(targetId, "--write-config", `${path}2`)).stderr).toContain(
      "no veto canister",
    );
    await audit(targetId, "--write-config", `${path}2`, "--veto", id);
    expect(JSON.parse(readFileSync(`${path}2`, "utf8")).vetoCanisterIds).toEqual([id]);
  });
});

describe("watch", () => {
  it("posts a back door once across restarts, and a module that changed while it was down", async () => {
    const hook = await webhook();
    const { id, replica, flags, stateDir, openBackDoor } = await serveProject({
      webhookUrl: hook.url,
    });
    openBackDoor();
    const first = start(["watch", ...flags]);
    await until(() => expect(textOf(hook)).toContain(`ALERT ${id} audit: backDoor`));
    await until(async () => expect(await readUnsent(stateDir)).toEqual([]));
    await first.interrupt();
    replica.setModuleHash({ canisterId: id, moduleHash: "ee".repeat(32) });
    const second = start(["watch", ...flags, "--json"]);
    await until(() => expect(second.seen.stderr).toContain("audit: backDoor"));
    await until(() => expect(textOf(hook)).toContain(`ALERT ${id}: moduleChanged`));
    const { stdout } = await second.interrupt();
    expect(textOf(hook).split(`${id} audit: backDoor`)).toHaveLength(2);
    expect(stdout).not.toMatch(/"kind":"(audited|moduleChanged)"/);

    const third = start(["watch", ...flags, "--json", "--all-events"]);
    await until(() => expect(third.seen.stdout).toMatch(/^\{"kind":"audited".*"isAlert":true\}$/m));
  });

  it("says that the lifeline is not watched", async () => {
    const canisterId = ICDEVS_VETO_CANISTER_ID;
    const { replica, watchUntil } = await serveProject({ vetoCanisterIds: [canisterId] });
    SimulatedVetoCanister.create({ replica, canisterId });
    const { stdout } = await watchUntil("not watched");
    expect(stdout).toContain(`${ICDEVS_LIFELINE_CANISTER_ID} can change it, and is not watched`);
  });

  it("reports the module that broke the veto canister before it ends", async () => {
    const { id, replica, flags } = await serveProject({ pollIntervalMs: 1000 });
    const watch = start(["watch", ...flags]);
    await until(() => expect(watch.seen.stderr.match(/^Audit/gm)).toHaveLength(2));
    replica.install({ canisterId: id }).exposeBytes("icrc137_get_command_info", "query", () => {
      replica.setModuleHash({ canisterId: id, moduleHash: "ee".repeat(32) });
      throw new CanisterRejection("has no update method", 5, "IC0536");
    });
    expect(await watch.done).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(`ALERT ${id}: moduleChanged`),
    });
  });

  it("posts a long outage and its end, and beats only while it reads", async () => {
    const [hook, heartbeat] = [await webhook(), await webhook()];
    const urls = { webhookUrl: hook.url, heartbeatUrl: heartbeat.url };
    const { replica, flags } = await serveProject({ ...urls, pollIntervalMs: 20 });
    const watch = start(["watch", ...flags]);
    await until(() => expect(heartbeat.tries).not.toEqual([]));
    const lift = replica.injectFault({ kind: "stopped", on: ["update"], times: Infinity });
    await until(() => expect(textOf(hook)).toMatch(/ALERT .* unable to read .* is stopped/));
    const [beats, failures] = [heartbeat.tries.length, watch.seen.stderr.length];
    await until(() => expect(watch.seen.stderr.length).toBeGreaterThan(failures));
    expect(heartbeat.tries).toHaveLength(beats);
    lift();
    await until(() => expect(textOf(hook)).toMatch(/ok +The watchdog can read .* again/));
    await until(() => expect(heartbeat.tries.length).toBeGreaterThan(beats));
    expect(textOf(hook).match(/unable to read/g)).toHaveLength(1);
    expect(JSON.stringify(watch.seen)).not.toContain("secret");
  });

  it("alerts on a second canister's outage during that of a first", async () => {
    const health = new Health(1);
    const changes = health.changes(new AbortController().signal, vi.fn());
    for (const ids of [["first"], ["first", "second"]]) {
      const errors = ids.map((canisterId) => ({ canisterId, message: "It trapped." }));
      for (let polls = 0; polls < 5; polls++) health.notePoll("commands", errors);
      expect((await changes.next()).value.message).toMatch(`trying. ${ids.at(-1)}: It trapped.`);
    }
  });

  it("sends no heartbeat for a misnamed webhook, and posts the audit once that is mended", async () => {
    const [hook, heartbeat] = [await webhook(), await webhook()];
    const urls = { webhookURL: hook.url, heartbeatUrl: heartbeat.url, pollIntervalMs: 20 };
    const { id, veto, flags, openBackDoor } = await serveProject(urls);
    openBackDoor();
    const watch = start(["watch", ...flags]);
    await until(() => expect(watch.seen.stdout).toContain("audit: backDoor"));
    for (const n of [3, 4]) {
      veto.addCommand({ canisterId: id, method: "m" });
      await until(() => expect(watch.seen.stdout).toContain(`-${n}.md`));
    }
    expect((await watch.interrupt()).stderr).toContain("NO ALERT IS POSTED");
    expect(heartbeat.tries).toEqual([]);
    start(["watch", ...flags, "--webhook", hook.url]);
    await until(() => expect(textOf(hook)).toContain("audit: backDoor"));
  });

  it("rides out an outage while it looks its SNS up", async () => {
    const { replica, flags } = await serveProject();
    const { canisterId } = SimulatedSnsGovernance.create({ replica });
    replica.injectFault({ kind: "stopped", canisterId, on: ["query"] });
    const watch = start(["watch", ...flags, "--sns", canisterId]);
    await until(() => expect(watch.seen.stdout).toContain("command 2: new"));
    expect(watch.seen.stderr).toContain("Will try again");
  });

  it("posts a line that a shell reads back as the configuration's path", async () => {
    const hook = await webhook();
    const { path, flags } = await serveProject({ webhookUrl: hook.url });
    const odd = join(dirname(path), "bob@corp's $HOME.json");
    copyFileSync(path, odd);
    start(["watch", "--config", odd, ...flags.slice(2)]);
    const [words] = await until(() =>
      /(?<=npx ic-governance-kit veto ).*/.exec(textOf(hook)).slice(),
    );
    const read = execFileSync("bash", ["-c", `printf '%s\\n' ${words}`], { encoding: "utf8" });
    expect(read.trim().split("\n").slice(2)).toEqual(["--config", odd, ...flags.slice(2)]);
  });

  it("alerts on a poll that never ends", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => vi.useRealTimers());
    const changes = new Health(1).changes(new AbortController().signal, vi.fn());
    vi.setSystemTime(Date.now() + 601_000);
    expect((await changes.next()).value.kind).toBe("unreadable");
  });
});

it("veto works from flags, and pays no fee that was not named", async () => {
  const { id, nns, config, flags } = await serveProject();
  const HOME = folderWith({ "key.pem": pemOf(1) });
  const signer = ["--neuron", config.filing.neuronId, "--identity", join(HOME, "key.pem")];
  const veto = (...more) =>
    run(["veto", id, 2, ...signer, ...localOf(flags), ...more], { env: { HOME } });
  expect((await veto()).code).toBe(2);
  const reason = ["--reason", "No source."];
  expect([(await veto(...reason, "--yes")).code, nns.proposalCount]).toEqual([1, 0]);
  const cap = `--max-fee 100000000 --fee-ledger ${config.filing.maxVetoFee.ledgerId} --yes`;
  expect((await veto(...reason)).stdout).toContain(`Add ${cap} to file the veto.`);
  for (let runs = 0; runs < 2; runs++)
    expect((await veto(...reason, ...cap.split(" "))).code).toBe(0);
  expect(nns.proposalCount).toBe(1);
});

it("a motion's reason does not speak of the watchdog's own lists", () => {
  const [orchestratorId, moduleHash] = [ICDEVS_VETO_CANISTER_ID, "ab".repeat(32)];
  const upgrade = { orchestratorId, moduleHash, targetId: "ryjl3-tyaaa-aaaaa-aaaba-cai" };
  const concerns = [
    { moduleHash: "cd".repeat(32) },
    { targetId: ICDEVS_LIFELINE_CANISTER_ID },
    { args: "4449444c00017d2a" },
  ].flatMap((change) =>
    reviewCommand({
      command: proposeUpgrade({ ...upgrade, ...change }),
      policy: { allowedModuleHashes: [moduleHash] },
    }),
  );
  expect(new Set(concerns.map(({ kind }) => kind)).size).toBe(4);
  for (const concern of concerns) expect(reasonFrom([concern])).not.toMatch(/allow-list|trust/);
});

it("commands shows outcomes, and the stops in force", async () => {
  const { replica, flags, config } = await serveProject();
  const admin = testIdentity(1);
  const simulated = SimulatedVetoCanister.create({ replica, admins: [admin.getPrincipal()] });
  const { canisterId } = simulated;
  const { targetId, moduleHash } = config.allowedInstalls[0];
  simulated.addCommand(
    proposeUpgrade({ orchestratorId: config.trustedCanisterIds[0], targetId, moduleHash }),
  );
  replica.advance({ days: 5 });
  const veto = VetoCanister.create({ agent: replica.createAgent({ identity: admin }), canisterId });
  await veto.requestEmergencyStop({ canisterId: targetId });
  const list = (...more) => run(["commands", canisterId, ...localOf(flags), ...more]);
  expect((await list()).stdout).toMatch(
    /executed.*\n {2}Outcome: refused\..*\n.*Unauthorized.*\n\S+ emergency stop 1: \S+ is halted/,
  );
  expect(JSON.parse((await list("--json")).stdout)).toMatchObject([
    { outcome: { kind: "refused" } },
  ]);
  expect(JSON.parse((await list("--json", "--stops")).stdout)).toMatchObject([
    { status: "active" },
  ]);
});
