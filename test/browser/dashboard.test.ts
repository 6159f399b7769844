import { readFileSync } from "node:fs";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { createServer as createDevServer } from "vite";
import { beforeAll, describe, expect, it } from "vitest";
import { computeVetoHash } from "ic-governance-kit/icrc137";
import {
  buttonOf,
  cardOf,
  cleanUps,
  LOOPBACK,
  newProfile,
  open,
  problems,
  reviewVeto,
  serveBuild,
  SITE,
  textOf,
} from "./support.js";

const REGISTRY = "rwlgt-iiaaa-aaaaa-aaaaa-cai";

describe("on the simulator", () => {
  let url, page;
  beforeAll(async () => (page = await open((url = await serveBuild()))));

  it("runs under a policy that refuses eval", async () => {
    const probe = await (await newProfile()).newPage();
    // A script of the page's own origin: what the driver evaluates is exempt from the policy.
    const body =
      "try { (0, eval)('1'); window.verdict = 'allowed' } catch (error) { window.verdict = error.name }";
    await probe.route("**/assets/index-*.js", (route) =>
      route.fulfill({ contentType: "text/javascript", body }),
    );
    await probe.goto(url);
    expect(await probe.evaluate("window.verdict")).toBe("EvalError");
    await probe.close();
    problems.length = 0;
  });

  it("lists pending commands with a running countdown and warnings", async () => {
    const before = await textOf(page, ".countdown");
    expect(before).toMatch(/^Runs in 3 d 23:5\d:\d\d$/);
    await expect.poll(() => textOf(page, ".countdown"), { timeout: 10_000 }).not.toBe(before);
    const [suspect, honest] = await page.locator("#commands article").all();
    expect(await textOf(suspect, ".warnings")).toMatch(/reinstall/i);
    expect(await honest.locator(".warnings li").count()).toBe(0);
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
    await page.getByRole("button", { name: "Verify", exact: true }).click();
    await page.locator("#log .loading progress").waitFor();
    expect(await textOf(page, "#log .verdict")).toBe("All 3,000 blocks verified");
    expect(await page.locator("progress").evaluate((bar) => [bar.value, bar.max])).toEqual([
      3000, 3000,
    ]);
  });

  it("explains proposals of several actions, and shows the proposer's markup as text", async () => {
    const disguised = cardOf(page, "Proposal 3");
    expect(await textOf(disguised, ".title")).toContain("<b>Routine fix</b> <img src=");
    expect(await page.locator("#proposals h3").allInnerTexts()).toEqual([
      "Proposal 4 InstallCode",
      "Proposal 3 InstallCode",
      "Proposal 2 StopOrStartCanister",
      "Proposal 1 Motion",
    ]);
    expect(await textOf(disguised, ".warnings")).toMatch(/reinstalled, which erases/);
    expect(await disguised.locator(".explanation").textContent()).toContain(REGISTRY);
    expect(await page.locator("#proposals :is(b, img)").count()).toBe(0);
    expect(await page.getByText("Verify against your build").count()).toBe(2);
  });

  it("votes and files a veto with the demo wallet", async () => {
    const [proposal, command] = [cardOf(page, "Proposal 4"), cardOf(page, "Command 1")];
    const answer = (name) => buttonOf(page.getByRole("dialog"), name).click();
    await buttonOf(page, "Sign in with the demo wallet").click();
    await buttonOf(page, "Sign out").waitFor();
    await buttonOf(proposal, "Vote yes").click();
    await answer("Approve");
    await proposal.getByText("Neuron 2001 voted yes.").waitFor();
    // Of 2,000 ICP staked, the proposer has 250 and the visitor 100.
    await proposal.getByText("Yes 17.5%, no 0%").waitFor();

    expect(await reviewVeto(command)).toMatch(/25 ICP.*\s+Fee\s+1\.0002 ICP/);
    await buttonOf(command, "Pay and file").click();
    await answer("Approve");
    await page.getByRole("dialog").getByText("icrc2_approve").waitFor();
    await page.keyboard.press("Escape");
    await command.getByText("Not signed").waitFor();

    await page.setViewportSize({ width: 375, height: 700 });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
    await buttonOf(command, "Resume").click();
    await answer("Approve");
    await answer("Approve");
    expect(await textOf(command, ".verdict")).toContain("vote on motion 5");
    expect(await textOf(cardOf(page, "Proposal 5"), ".title")).toMatch(/veto.* command 1/i);
    expect(await textOf(cardOf(page, "Proposal 5"), ".verdict")).toContain("The veto on file");
    await page.setViewportSize({ width: 1280, height: 800 });
  });

  it("shows a back door, and then the stops and outcomes of the veto canister behind it", async () => {
    expect(await textOf(page, "#audit .verdict")).toMatch(/^Back door/);
    expect(await textOf(page, "#audit .warnings")).toContain("a person's key, controls");
    await page.getByRole("button", { name: /^List the commands of/ }).click();
    const lifeline = page.locator(".veto-canister").nth(1);
    expect(await textOf(lifeline, ".stops li")).toMatch(/^Emergency stop 1: \S+ is halted/);
    await lifeline.getByText("Past commands").click();
    expect(await textOf(lifeline, ".past li")).toMatch(/executed[^]*refused[^]*Unauthorized/);
  });

  it("stakes once, although a prompt after the payment is declined", async () => {
    const card = page.locator("#stake-card");
    const answer = async (method, name) => {
      await page.getByRole("dialog").getByText(method, { exact: true }).waitFor();
      await buttonOf(page.getByRole("dialog"), name).click();
    };
    await card.getByLabel("ICP to stake").fill("5");
    await card.getByLabel("Days to lock it").fill("30");
    await buttonOf(card, "Check").click();
    expect(await textOf(card, ".warnings")).toContain("30 days");
    await buttonOf(card, "Pay 5.0001 ICP and stake").click();
    await answer("manage_neuron", "Approve");
    await answer("transfer", "Approve");
    await answer("manage_neuron", "Decline");
    await buttonOf(card, "Finish the stake").click();
    await answer("manage_neuron", "Approve");
    expect(await textOf(card, ".verdict")).toMatch(/^Neuron \d+ has your stake/);

    // Of the wallet's 10 ICP, the veto took 1.0002 and the stake 5.0001.
    await buttonOf(card, "Check").click();
    expect(await textOf(card, ".error")).toContain("has 399970000 e8s");
  });

  it("verifies a module file", async () => {
    const [honest, disguised] = [cardOf(page, "Proposal 4"), cardOf(page, "Proposal 3")];
    const compare = async (card, file, target) => {
      await card.getByLabel("Module that you built").setInputFiles(file);
      await card.getByLabel("Canister that should get it").fill(target);
      // A verdict on other input is gone.
      expect(await card.locator(".verdict").count()).toBe(0);
      await buttonOf(card, "Compare").click();
      return textOf(card, ".verdict, .error");
    };
    for (const card of [honest, disguised]) await card.getByText("Verify against your").click();
    const download = page.waitForEvent("download");
    await honest.getByRole("link").click();
    const buffer = readFileSync(await (await download).path());
    const sample = { name: "registry.wasm", mimeType: "application/wasm", buffer };

    expect(await compare(disguised, sample, REGISTRY)).toBe("It differs from what you expect");
    const hash = bytesToHex(sha256(buffer));
    expect(await textOf(disguised, ".checks")).toMatch(
      new RegExp(`Differs: The mode is reinstall.*\\nDiffers: The module's hash .* not ${hash}`),
    );
    await disguised.getByText("Verify against your").click();
    expect(await compare(honest, sample, "registry")).toContain("targetId");
    expect(await compare(honest, sample, "")).toBe("Not everything could be compared");
    expect(await compare(honest, sample, REGISTRY)).toBe("It installs your build");
    if (process.env.SCREENSHOT) {
      const height = await page.evaluate(
        "tools.lastElementChild.getBoundingClientRect().bottom + scrollY + 24",
      );
      const clip = { x: 0, y: 0, width: 1280, height };
      await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true, clip });
    }
  });

  it("drafts a motion to copy", async () => {
    const command = cardOf(page, "Command 2");
    await command.getByText("Veto it", { exact: true }).click();
    await command.getByLabel("Why should voters veto it?").fill("It wipes the canister.");
    await buttonOf(command, "Draft").click();
    await page.getByLabel("Copy motion text").click();
    await page.getByText("Copied").waitFor();
    const copied = await page.evaluate("navigator.clipboard.readText()");
    const vetoCanister = await textOf(page, ".veto-canister code");
    const [, targetCanister] = /command calls: (\S+)/.exec(copied);
    expect(copied).toContain(
      bytesToHex(computeVetoHash({ vetoCanister, targetCanister, commandId: 2n })),
    );
  });
});

it("starts in the development server too", async () => {
  const server = await (await createDevServer({ ...SITE, server: LOOPBACK })).listen();
  cleanUps.push(() => server.close());
  const page = await open(server.resolvedUrls.local[0]);
  expect(await textOf(page, "#commands h3")).toContain("Command 1");
});
