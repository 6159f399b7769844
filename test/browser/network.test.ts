// The dashboard as it is built for a network, against a replica and a wallet on loopback.
import { buffer } from "node:stream/consumers";
import { beforeAll, beforeEach, expect, it } from "vitest";
import { NnsGovernance } from "ic-governance-kit/governance";
import { buildVetoProposal, VetoCanister } from "ic-governance-kit/icrc137";
import {
  LocalReplica,
  SimulatedNnsGovernance,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";
import { TestSigner } from "./signer.js";
import {
  buttonOf,
  cardOf,
  newProfile,
  open,
  reviewVeto,
  serve,
  serveBuild,
  stepsOf,
  textOf,
} from "./support.js";

const ICP = 100_000_000n;
const LEDGER_FEE = 10_000n;
const MARKUP = "<script>alert(1)</script>";
const identity = testIdentity(1);
const user = identity.getPrincipal();
const replica = LocalReplica.create();
const council = SimulatedNnsGovernance.create({ replica });
const icp = council.addLedger();
const fee = { ledgerId: icp.canisterId, amount: ICP };
const veto = SimulatedVetoCanister.create({ replica, vetoFee: fee });
const stranger = { controller: testIdentity(2).getPrincipal() };
const neuronId = council.addNeuron({ controller: user, stakeE8s: 500n * ICP });
const proposer = council.addNeuron({ ...stranger, stakeE8s: 500n * ICP });
council.addNeuron({ ...stranger, stakeE8s: 9000n * ICP });
icp.mint({ to: user, amount: 10n * ICP });

const agent = replica.createAgent({ identity });
const balance = () => icp.balanceOf({ account: user });
let settings, url, profile, page, signer, gate;

async function newCommand() {
  const commandId = veto.addCommand({ canisterId: "aaaaa-aa", method: "delete_canister" });
  await buttonOf(page, "Refresh commands").click();
  return [cardOf(page, `Command ${commandId}`), commandId];
}

beforeAll(async () => {
  const port = await serve(async (request, response) => {
    response.setHeader("access-control-allow-origin", "*");
    response.setHeader("access-control-allow-headers", "*");
    if (request.method === "OPTIONS") return response.end();
    const body = request.method === "POST" ? await buffer(request).catch(() => null) : undefined;
    await gate;
    const answer = await replica.fetch(replica.host + request.url, {
      method: request.method,
      body,
    });
    response.writeHead(answer.status).end(Buffer.from(await answer.arrayBuffer()));
  });
  profile = await newProfile();
  signer = Object.assign(await TestSigner.create(replica, profile), { identity });
  settings = { VITE_DFX_NETWORK: "local", VITE_HOST: `http://127.0.0.1:${port}` };
  url = await serveBuild({
    ...settings,
    VITE_CANISTER_ID_VETO: veto.canisterId,
    VITE_WALLET_URL: signer.url,
  });
  page = await open(url, profile);
});
beforeEach(() => void (signer.prompts = []));

it("has empty, loading and error states, and recovers", async () => {
  expect(await textOf(page, "#commands .empty")).toContain("No command is pending");
  expect(await textOf(page, "#proposals .empty")).toBe("There are no proposals.");
  expect(await textOf(page, ".badge")).toContain("Network local");

  let release;
  gate = new Promise((resolve) => (release = resolve));
  replica.injectFault({ kind: "stopped" });
  await buttonOf(page, "Refresh commands").click();
  expect(await textOf(page, "#commands .loading")).toBe("Reading commands…");
  release();
  expect(await textOf(page, "#commands .error")).toContain("CANISTER_STOPPED");

  veto.addCommand({ canisterId: "aaaaa-aa", method: MARKUP });
  await buttonOf(page, "Try again").click();
  expect(await textOf(page, "article h3")).toBe(`Command 1 ${MARKUP}`);
});

it("pages proposals, and keeps their text as text", async () => {
  const text = {
    title: `${MARKUP}\u202e`,
    summary: `[a](javascript:1) ${MARKUP}`,
    motionText: MARKUP,
  };
  for (let i = 0; i < 11; i++) council.addMotion({ neuronId: proposer, ...text });
  await buttonOf(page, "Refresh proposals").click();
  expect(await textOf(page, "#proposals .title")).toBe(`${MARKUP}\\u{202e}`);
  expect(await cardOf(page, "Proposal 11").locator("pre").allTextContents()).toEqual([
    text.motionText,
    text.summary,
  ]);
  expect(await page.locator("#proposals article").count()).toBe(10);
  await buttonOf(page, "Show older").click();
  await cardOf(page, "Proposal 1").waitFor();
  expect(await page.locator("#proposals article").count()).toBe(11);
  expect(await page.locator("#proposals :is(a, script)").count()).toBe(0);
});

it("signs in, also after a no", async () => {
  const card = cardOf(page, "Proposal 11");
  await buttonOf(card, "Vote no").click();
  expect(await textOf(card, ".notice")).toContain("Sign in first");

  const signIn = page.getByRole("button", { name: "Sign in with localhost" });
  await signIn.click();
  await signer.answer("icrc27_accounts", "Reject");
  expect(await textOf(page, "#account .notice")).toBe("Not signed: <i>Rejected</i>");
  await signIn.click();
  await signer.answer("icrc27_accounts");
  expect(await textOf(page, "#account code")).toBe(user.toText());

  await buttonOf(card, "Vote no").click();
  expect(await page.locator("#account input:focus:invalid").count()).toBe(1);
  await page.getByLabel("Your neuron").fill(`${neuronId}`);
});

it("votes once on a double click, and takes a no calmly", async () => {
  const card = cardOf(page, "Proposal 11");
  await buttonOf(card, "Vote yes").click();
  await signer.answer("manage_neuron", "Reject");
  await card.getByText("Not signed").waitFor();
  expect(await page.locator(".error").count()).toBe(0);

  await buttonOf(card, "Vote no").dblclick();
  await signer.waitForPrompt("manage_neuron");
  await buttonOf(cardOf(page, "Proposal 10"), "Vote no").click();
  expect(await textOf(cardOf(page, "Proposal 10"), ".notice")).toContain("The wallet is busy");
  await signer.answer("manage_neuron");
  expect(await textOf(card, ".verdict")).toBe(`Neuron ${neuronId} voted no.`);
  await card.getByText("Yes 5%, no 5%").waitFor();
  expect(signer.prompts).toEqual(["manage_neuron", "manage_neuron"]);
  const { ballots } = await NnsGovernance.create({ agent }).getProposal({ proposalId: 11n });
  expect(ballots).toMatchObject([{ neuronId, vote: "no" }]);
  await expect.poll(() => signer.window).toBeUndefined();
});

it("shows the costs first, and pays them once through a double click, two reloads and a no", async () => {
  const [card, commandId] = await newCommand();
  const [before, motions] = [balance(), council.proposalCount];
  expect(await reviewVeto(card)).toMatch(/25 ICP.*\s+Fee\s+1\.0002 ICP.*\s+Balance\s+10 ICP/);
  expect(await stepsOf(card)).toEqual(["to do", "to do", "to do"]);
  expect([signer.prompts, signer.window]).toEqual([[], undefined]);

  // The motion is made, and the page is gone before it hears of that.
  const hasRun = new Promise((resolve) => (signer.afterCall = () => new Promise(resolve)));
  await buttonOf(card, "Pay and file").dblclick();
  await signer.answer("manage_neuron");
  await hasRun;
  signer.afterCall = () => undefined;
  await page.reload();
  await buttonOf(card, "Resume").waitFor();
  expect(await stepsOf(card)).toEqual(["begun", "to do", "to do"]);
  expect(signer.window).toBeUndefined();
  await buttonOf(card, "Start over").click();
  expect(await textOf(card, ".error")).toContain("may still arrive");

  // A reload takes an open prompt with it.
  await buttonOf(card, "Resume").click();
  await signer.waitForPrompt("icrc2_approve");
  expect(await stepsOf(card)).toEqual(["done", "begun", "to do"]);
  await page.reload();
  await expect.poll(() => signer.window).toBeUndefined();

  await buttonOf(card, "Resume").click();
  await signer.answer("icrc2_approve");
  await signer.answer("icrc137_request_veto", "Reject");
  await card.getByText("Not signed").waitFor();
  expect(await stepsOf(card)).toEqual(["done", "done", "to do"]);
  expect(await page.locator(".error").count()).toBe(0);

  await buttonOf(card, "Resume").click();
  await signer.answer("icrc137_request_veto");
  expect(await textOf(card, ".verdict")).toContain(`vote on motion ${motions + 1}`);
  expect(await stepsOf(card)).toEqual(["done", "done", "done"]);
  expect(signer.prompts).toEqual([
    "manage_neuron",
    "icrc2_approve",
    "icrc2_approve",
    "icrc137_request_veto",
    "icrc137_request_veto",
  ]);
  expect([before - balance(), council.proposalCount]).toEqual([ICP + 2n * LEDGER_FEE, motions + 1]);
  const client = VetoCanister.create({ agent, canisterId: veto.canisterId });
  expect((await client.getCommand({ commandId })).veto.motionId).toBe(BigInt(motions + 1));
  expect(await page.evaluate("localStorage.length")).toBe(0);
});

it("pays no fee that rose after it was shown", async () => {
  const [card] = await newCommand();
  await reviewVeto(card);
  veto.setVetoFee({ ...fee, amount: 2n * ICP });
  await buttonOf(card, "Pay and file").click();
  expect(await textOf(card, ".error")).toContain("VETO_COST_TOO_HIGH");
  expect(signer.prompts).toEqual([]);

  await buttonOf(card, "Start over").click();
  await buttonOf(card, "Show the costs").click();
  expect(await textOf(card, ".filing dl")).toContain("2.0002 ICP");
});

it("lets one tab file at a time, and does not ask again while a prompt's fate is unknown", async () => {
  const card = cardOf(page, "Command 3");
  await buttonOf(card, "Pay and file").click();
  await signer.waitForPrompt("manage_neuron");
  const otherTab = await open(url, profile);
  await buttonOf(cardOf(otherTab, "Command 3"), "Start over").click();
  expect(await textOf(otherTab, ".error")).toContain("another tab");
  await otherTab.close();

  await signer.window.close();
  await card.getByText("No answer came").waitFor();
  const looks = () => replica.calls.filter(({ method }) => method === "list_proposals").length;
  const before = looks();
  await buttonOf(card, "Resume").click();
  await expect.poll(looks, { timeout: 30_000 }).toBeGreaterThan(before);
  await buttonOf(card, "Cancel").click();
  await card.locator(".notice").waitFor();
  expect(await textOf(card, ".filing")).toContain("sends it again no sooner than");
  expect(signer.prompts).toEqual(["manage_neuron"]);
});

it("tells the motion on file from a copy, and lists several veto canisters", async () => {
  const client = VetoCanister.create({ agent, canisterId: veto.canisterId });
  const { motionId } = (await client.getCommand({ commandId: 2n })).veto;
  const { title, summary, motionText } = await buildVetoProposal({
    veto: client,
    commandId: 2n,
    reason: "It deletes a canister.",
  });
  const copyId = council.addMotion({ neuronId: proposer, title, summary, motionText });
  const lifeline = SimulatedVetoCanister.create({ replica });
  const ids = [veto.canisterId, lifeline.canisterId];

  const both = await open(
    await serveBuild({ ...settings, VITE_VETO_CANISTER_IDS: ids.join() }),
    profile,
  );
  const verdictOn = (id) => textOf(cardOf(both, `Proposal ${id}`), ".veto-motion .verdict");
  expect(await verdictOn(motionId)).toContain("The veto on file");
  expect(await verdictOn(copyId)).toContain("Only a copy");
  for (const [index, id] of ids.entries()) {
    expect(await textOf(both.locator(".veto-canister").nth(index), "code")).toBe(id);
  }
});
