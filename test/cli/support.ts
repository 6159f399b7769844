import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { afterAll, onTestFinished, vi } from "vitest";
import { main } from "../../src/cli/main.js";
import { folderWith } from "../node/support.js";

/** Text that would clear a terminal, set its title, forge a line, and reorder what follows. */
export const HOSTILE = "x\u001b[2J\u009b2J\u001b]0;t\u0007\r\nok    forged\u202e\u2028\u{e0041}";
export const RAW_CONTROL = /(?!\n)[\p{Cc}\p{Cf}\p{Zl}]/u;

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** A loopback server, until the test ends. */
export async function listen(handle) {
  const server = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => undefined);
    if (body) await handle(request, body, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** Answers each request as the next of `script` says, and then with 204. */
export async function webhook(...script) {
  const [tries, taken] = [[], []];
  const host = await listen((request, body, response) => {
    const step = script.shift() ?? 204;
    tries.push({ url: request.url, headers: request.headers });
    if (step === "hang") return;
    if (step === "drop") return response.destroy();
    if (step === 204 && body.length > 0) taken.push(JSON.parse(body));
    response
      .writeHead(step, { location: "/", "retry-after": "1" })
      .end(`No such hook: ${request.url}`);
  });
  return { url: `${host}/hooks/secret`, tries, taken };
}

/** Puts a replica on a port, and gives the flags that lead there. `beforeReply` can hold a reply back. */
export async function serve(replica, beforeReply = (body) => void body) {
  const host = await listen(async ({ method, url }, body, response) => {
    const init = { method, body: method === "POST" ? body : undefined };
    const answer = await replica.fetch(replica.host + url, init);
    await beforeReply(body);
    response.writeHead(answer.status).end(Buffer.from(await answer.arrayBuffer()));
  });
  return ["--network", "local", "--host", host];
}

/** The PEM of `testIdentity(seed)`. */
export function pemOf(seed) {
  const der = Buffer.from(`302e020100300506032b657004220420${"00".repeat(32)}`, "hex").fill(
    seed,
    16,
  );
  return `-----BEGIN PRIVATE KEY-----\n${der.toString("base64")}\n-----END PRIVATE KEY-----\n`;
}

/** A watchdog's folder, with the key of `testIdentity(1)`. */
export function deploy(config) {
  const folder = folderWith({ "key.pem": pemOf(1) });
  const path = join(folder, "watchdog.json");
  const filing = config.filing && { pemPath: "key.pem", ...config.filing };
  const text = (_, value) => (typeof value === "bigint" ? `${value}` : value);
  writeFileSync(
    path,
    JSON.stringify({ network: "local", ...config, stateDir: "state", filing }, text),
  );
  return { path, stateDir: join(folder, "state") };
}

/** Starts the command in this process, which costs no start-up and no pairing. */
export function start(args, { env = {}, isTTY = false, onStderr = undefined } = {}) {
  const stop = new AbortController();
  const seen = { stdout: "", stderr: "" };
  const sink = (name) =>
    new Writable({
      write(chunk, _, done) {
        seen[name] += chunk;
        if (name === "stderr") onStderr?.(`${chunk}`);
        done();
      },
    });
  const [stdout, stderr] = [sink("stdout"), Object.assign(sink("stderr"), { isTTY })];
  const done = main(args.map(String), { env, stdout, stderr, signal: stop.signal }).then(
    (code) => ({ code, ...seen }),
  );
  const interrupt = () => (stop.abort(), done);
  onTestFinished(interrupt);
  return { seen, done, interrupt };
}

export const run = (args, options) => start(args, options).done;

// The command defaults to mainnet, and a process of its own lacks the guard of test/support/setup.ts.
const LOOPBACK_ONLY = `
import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);
globalThis.fetch = ((send) => (input, init) => {
  if (new URL(input).hostname !== "127.0.0.1") throw new Error("Tests may reach loopback only");
  return send(input, init);
})(globalThis.fetch);`;

/** Gives a function that starts the command as a process. It is bundled once, since tsx is slow. */
export function bundleCommand() {
  const folder = mkdtempSync(join(tmpdir(), "command-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  let isBuilt = false;
  return (args, { cwd = folder, env = {} } = {}) => {
    if (!isBuilt) {
      const output = {
        outdir: folder,
        outExtension: { ".js": ".mjs" },
        banner: { js: LOOPBACK_ONLY },
      };
      const format = { bundle: true, splitting: true, format: "esm", platform: "node" };
      buildSync({ entryPoints: ["src/cli/bin.ts"], ...output, ...format, logLevel: "error" });
    }
    isBuilt = true;
    const child = spawn(process.execPath, [join(folder, "bin.mjs"), ...args.map(String)], {
      cwd,
      env: { TMPDIR: folder, ...env },
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    const seen = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => (seen[name] += text));
    }
    const done = new Promise((resolve) => child.on("close", (code) => resolve({ code, ...seen })));
    return { child, seen, done };
  };
}
