import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { build } from "esbuild";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { LocalReplica, SimulatedLedger } from "ic-governance-kit/testing";

const scratch = mkdtempSync(join(tmpdir(), "runtimes-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Each runtime's binary is in a package for this platform, under a scope of its own. */
function binaryIn(scope: string, file: string): string {
  const folder = resolve("bench/node_modules", scope);
  return readdirSync(folder)
    .map((name) => join(folder, name, file))
    .find(existsSync);
}

it.each([
  ["Bun", "@oven", "bin/bun", ["--no-install"]],
  ["Deno", "@deno", "deno", ["run", "--no-remote", "--no-lock"]],
])("runs the main job on %s", async (_, scope, file, args) => {
  const env = { HOME: scratch, DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1" };
  const run = promisify(execFile)(binaryIn(scope, file), [...args, "test/package/main-job.ts"], {
    env,
  });
  expect((await run).stdout).toBe("The command was vetoed.\n");
});

describe("Cloudflare Workers", () => {
  const replica = LocalReplica.create({ latencyMs: 20 });
  const { canisterId } = SimulatedLedger.create({ replica, fee: 7n });
  let workerd, workerUrl, intercept;

  const server = createServer(async (request, response) => {
    const body = request.method === "POST" ? await buffer(request) : undefined;
    if (intercept?.(request, response)) return;
    const answer = await replica.fetch(replica.host + request.url, {
      method: request.method,
      body,
    });
    response.writeHead(answer.status).end(Buffer.from(await answer.arrayBuffer()));
  });

  async function ask(path: string): Promise<string> {
    const host = `http://127.0.0.1:${server.address().port}`;
    const body = JSON.stringify({ host, canisterId, rootKey: [...replica.rootKey] });
    return (await fetch(workerUrl + path, { method: "POST", body })).text();
  }
  const askInParallel = (count) => Promise.all(Array.from({ length: count }, () => ask("/fee")));

  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
    const entryPoints = ["bench/test/support/worker.ts"];
    await build({ entryPoints, bundle: true, format: "esm", outdir: scratch });
    writeFileSync(
      join(scratch, "config.capnp"),
      `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [
          (name = "main", worker = (
            modules = [(name = "worker.js", esModule = embed "worker.js")],
            compatibilityDate = "2025-09-01",
          )),
          (name = "internet", network = (allow = ["127.0.0.1/32"])),
        ],
        sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
      );`,
    );
  });
  afterAll(() => (server.closeAllConnections(), server.close()));

  beforeEach(async () => {
    intercept = undefined;
    const args = ["serve", "config.capnp", "--control-fd=3"];
    const stdio = ["ignore", "ignore", "pipe", "pipe"];
    workerd = spawn(binaryIn("@cloudflare", "bin/workerd"), args, { cwd: scratch, stdio });
    const failure = buffer(workerd.stderr).then((said) => Promise.reject(new Error(`${said}`)));
    const [report] = await Promise.race([once(workerd.stdio[3], "data"), failure]);
    workerUrl = `http://127.0.0.1:${JSON.parse(report).port}`;
  });
  afterEach(() => workerd.kill("SIGKILL"));

  it("runs the main job", async () => {
    expect(await ask("/main-job")).toBe("done");
  });

  it("connects to a local network, and follows no redirect for its root key", async () => {
    expect(await ask("/connect")).toBe("133");
    intercept = ({ url }, response) =>
      !url.includes("?") && response.writeHead(307, { location: `${url}?moved` }).end();
    expect(await ask("/connect")).toContain("gave no root key (HTTP 307)");
  });

  it("serves more parallel requests than the cap through one agent, again and again", async () => {
    for (let round = 0; round < 3; round++) {
      expect(await askInParallel(24)).toEqual(Array(24).fill("7"));
    }
  });

  it.each([
    ["the first query", 0, 1],
    ["every place", 1, 16],
  ])("recovers when requests are cancelled that hold %s", async (_, before, holders) => {
    await askInParallel(before);
    const held = [];
    intercept = ({ url }, response) => /(query|respond)$/.test(url) && held.push({ url, response });
    const abandoned = ask("/abandon");
    await vi.waitUntil(() => held.length > holders, { timeout: 60_000 });
    held.find(({ url }) => url === "/respond").response.end();
    expect(await abandoned).toBe("200");
    intercept = undefined;
    expect(await askInParallel(24)).toEqual(Array(24).fill("7"));
  });
});
