import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { bytesToHex } from "@noble/hashes/utils";
import { chromium } from "playwright-core";
import { build, preview, createServer as createDevServer } from "vite";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { computeVetoHash } from "ic-governance-kit/icrc137";
import { LocalReplica, SimulatedVetoCanister } from "ic-governance-kit/testing";

const SITE = { root: "examples/dashboard", logLevel: "error" };
const LOOPBACK = { host: "127.0.0.1", port: 0 };
const cleanUps = [];
let browser, problems;

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const path = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!path) throw new Error("Install Chromium, or name its executable in CHROMIUM.");
  return path;
}

async function serveBuild(env = {}) {
  const outDir = mkdtempSync(join(tmpdir(), "dashboard-"));
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  await build({ ...SITE, build: { outDir } });
  vi.unstubAllEnvs();
  const server = await preview({ ...SITE, build: { outDir }, preview: LOOPBACK });
  cleanUps.push(
    () => server.close(),
    () => rmSync(outDir, { recursive: true }),
  );
  return server.resolvedUrls.local[0];
}

async function open(url) {
  const page = await browser.newPage({
    viewport: { width: 1200, height: 800 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  page.setDefaultTimeout(20_000);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => (problems.push("a script opened a dialog"), dialog.dismiss()));
  page.on(
    "console",
    (line) => /Content Security Policy|Trusted/.test(line.text()) && problems.push(line.text()),
  );
  await page.goto(url);
  return page;
}

const textOf = (page, selector) => page.locator(selector).first().innerText();

beforeAll(async () => {
  problems = [];
  browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
});
afterEach(() => expect(problems.splice(0)).toEqual([]));
afterAll(async () => {
  await browser?.close();
  for (const cleanUp of cleanUps) await cleanUp();
});

describe("on the simulator", () => {
  let url, page;
  beforeAll(async () => (page = await open((url = await serveBuild()))));

  it("runs under a policy that refuses eval", async () => {
    const probe = await open(url);
    // A script of the page's own origin: what the driver evaluates is exempt from the policy.
    const body =
      "try { (0, eval)('1'); window.verdict = 'allowed' } catch (error) { window.verdict = error.name }";
    await probe.route("**/assets/index-*.js", (route) =>
      route.fulfill({ contentType: "text/javascript", body }),
    );
    await probe.reload();
    expect(await probe.evaluate("window.verdict")).toBe("EvalError");
    await probe.close();
    problems.length = 0;
  });

  it("lists pending commands with a running countdown and warnings", async () => {
    const before = await textOf(page, ".countdown");
    expect(before).toMatch(/^Runs in 3 d 23:5\d:\d\d$/);
    await expect.poll(() => textOf(page, ".countdown"), { timeout: 10_000 }).not.toBe(before);
    const [suspect, honest] = await page.locator("article").all();
    expect(await textOf(suspect, ".warnings")).toMatch(/reinstall/i);
    expect(await honest.locator(".warnings").count()).toBe(0);
  });

  it("shows markup from a canister as text", async () => {
    await page.getByText("What it will do").first().click();
    expect(await textOf(page, ".explanation")).toContain("<b>Routine fix</b> <img src=");
    expect(await page.locator("article b, article img").count()).toBe(0);
    await page.getByText("What it will do").first().click();
  });

  it("tells hidden from never voted, and a missing neuron from a bad id", async () => {
    const lookUp = async (id, selector) => {
      await page.getByLabel("Neuron id").fill(id);
      await page.getByRole("button", { name: "Look up" }).click();
      return textOf(page, `#neuron ${selector}`);
    };
    expect(await lookUp("1002", ".verdict.none")).toContain("Never voted");
    expect(await lookUp("1003", ".verdict.good")).toContain("yes on");
    expect(await lookUp("42", ".empty")).toContain("no such neuron");
    expect(await lookUp("1,001", ".error")).toContain("ambiguous");
    expect(await lookUp("1001", ".verdict.hidden")).toContain("Votes hidden");
  });

  it("verifies a log with a progress bar", async () => {
    await page.getByRole("button", { name: "Verify" }).click();
    await page.locator("#log .loading progress").waitFor();
    expect(await textOf(page, "#log .verdict")).toBe("All 3,000 blocks verified");
    expect(await page.locator("progress").evaluate((bar) => [bar.value, bar.max])).toEqual([
      3000, 3000,
    ]);
    if (process.env.SCREENSHOT)
      await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
  });

  it("drafts a motion to copy", async () => {
    await page.getByText("Draft a veto motion").first().click();
    await page.getByLabel("Why should voters veto it?").first().fill("It wipes the canister.");
    await page.getByRole("button", { name: "Draft" }).first().click();
    await page.getByLabel("Copy motion text").click();
    await page.getByText("Copied").waitFor();
    const copied = await page.evaluate("navigator.clipboard.readText()");
    const vetoCanister = await textOf(page, "#network code");
    const [, targetCanister] = /command calls: (\S+)/.exec(copied);
    expect(copied).toContain(
      bytesToHex(computeVetoHash({ vetoCanister, targetCanister, commandId: 1n })),
    );
  });
});

describe("on a configured network", () => {
  const replica = LocalReplica.create();
  const veto = SimulatedVetoCanister.create({ replica });
  let page, gate;

  beforeAll(async () => {
    const server = createServer(async (request, response) => {
      response.setHeader("access-control-allow-origin", "*");
      response.setHeader("access-control-allow-headers", "*");
      if (request.method === "OPTIONS") return response.end();
      const body = request.method === "POST" ? await buffer(request) : undefined;
      await gate;
      const answer = await replica.fetch(replica.host + request.url, {
        method: request.method,
        body,
      });
      response.writeHead(answer.status).end(Buffer.from(await answer.arrayBuffer()));
    });
    await new Promise((resolve) => server.listen(LOOPBACK, resolve));
    cleanUps.push(() => server.close());
    const VITE_HOST = `http://127.0.0.1:${server.address().port}`;
    page = await open(
      await serveBuild({
        VITE_DFX_NETWORK: "local",
        VITE_HOST,
        VITE_CANISTER_ID_VETO: veto.canisterId,
      }),
    );
  });

  it("has empty, loading and error states, and recovers", async () => {
    expect(await textOf(page, "#commands .empty")).toContain("No command is pending");
    expect(await textOf(page, ".badge")).toContain("Network local");

    let release;
    gate = new Promise((resolve) => (release = resolve));
    replica.injectFault({ kind: "stopped" });
    await page.getByRole("button", { name: "Refresh" }).click();
    expect(await textOf(page, "#commands .loading")).toBe("Reading commands…");
    release();
    expect(await textOf(page, "#commands .error")).toContain("CANISTER_STOPPED");

    veto.addCommand({ canisterId: "aaaaa-aa", method: "<script>alert(1)</script>" });
    await page.getByRole("button", { name: "Try again" }).click();
    expect(await textOf(page, "article h3")).toBe("Command 1 <script>alert(1)</script>");
  });
});

it("starts in the development server too", async () => {
  const server = await (await createDevServer({ ...SITE, server: LOOPBACK })).listen();
  cleanUps.push(() => server.close());
  const page = await open(server.resolvedUrls.local[0]);
  expect(await textOf(page, "article h3")).toContain("Command 1");
});
