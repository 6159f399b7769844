import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { collect, detectStandards } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import { UpgradeTarget } from "ic-governance-kit/icrc120";
import { BountyBoard } from "ic-governance-kit/icrc127";
import { buildVetoProposal, fileVeto, VetoCanister } from "ic-governance-kit/icrc137";
import { BlockLog } from "ic-governance-kit/icrc3";
import { NftCollection } from "ic-governance-kit/icrc7";
import { TokenLedger } from "ic-governance-kit/ledger";
import { McpCanister } from "ic-governance-kit/mcp";
import * as testing from "ic-governance-kit/testing";
import { IMPATIENT, kitErrorOf } from "../../test/support/errors.js";
import { accountOf, Wallet } from "./support/wallet.js";

const [alice, bob] = [testing.testIdentity(1), testing.testIdentity(2)];
const [me, to] = [alice, bob].map((identity) => identity.getPrincipal().toText());
const FUNDS = 10n ** 9n;
const APPROVE = "icrc2_approve";

let replica, wallet, readAgent, book, ledger;
const configFor = ({ canisterId }, changes = {}) => {
  return { agent: wallet.agent, readAgent, canisterId, transport: IMPATIENT, ...changes };
};
const hasPaid = (account) => book.balanceOf({ account }) < FUNDS;

beforeEach(() => {
  replica = testing.LocalReplica.create();
  wallet = new Wallet(replica, alice, bob);
  readAgent = replica.createAgent();
  book = testing.SimulatedLedger.create({ replica });
  for (const owner of [me, to]) book.mint({ to: owner, amount: FUNDS });
  ledger = TokenLedger.create(configFor(book));
});
afterEach(() => vi.useRealTimers());

async function addFiling() {
  const nns = testing.SimulatedNnsGovernance.create({ replica });
  const neuronId = nns.addNeuron({ controller: me, stakeE8s: 10n ** 11n });
  nns.addNeuron({ controller: to, stakeE8s: 10n ** 13n });
  const vetoFee = { ledgerId: book.canisterId, amount: 1000n };
  const canister = testing.SimulatedVetoCanister.create({ replica, vetoFee });
  const commandId = canister.addCommand({ canisterId: book.canisterId, method: "pause" });
  const veto = VetoCanister.create(configFor(canister));
  const proposal = await buildVetoProposal({ veto, commandId, reason: "No source." });
  const governance = NnsGovernance.create(configFor(nns));
  return { nns, filing: { veto, governance, neuronId, proposal, timeoutMs: 0 } };
}
const VETO_PROMPTS = ["manage_neuron", APPROVE, "icrc137_request_veto"];

describe("with `readAgent`, a job takes one prompt for each update", () => {
  it("three for a veto with a fee, and none for its dry run", async () => {
    const { filing } = await addFiling();
    await fileVeto({ ...filing, dryRun: true });
    expect((await fileVeto(filing)).kind).toBe("filed");
    expect(wallet.prompts).toEqual(VETO_PROMPTS);
  });

  it("one for an allowance, which is that of the wallet's account", async () => {
    const { account } = await ledger.ensureAllowance({ spender: to, amount: 5n });
    expect([account.owner, hasPaid(me), wallet.prompts]).toEqual([me, true, [APPROVE]]);
  });

  it("none for a log, a balance, a module hash or discovery", async () => {
    expect(await collect(BlockLog.create(configFor(book)).blocks())).toHaveLength(2);
    expect(await ledger.getBalance({ certified: true })).toBe(FUNDS);
    replica.install(book).setModuleHash(new Uint8Array(32));
    expect(await UpgradeTarget.create(configFor(book)).getModuleHash()).toHaveLength(32);
    expect((await detectStandards(configFor(book))).map(({ name }) => name)).toContain("ICRC-2");
    expect(wallet.prompts).toEqual([]);
  });

  it("two for a bounty, and one for a batch of NFTs", async () => {
    const board = BountyBoard.create(configFor(testing.SimulatedBountyBoard.create({ replica })));
    const deadline = new Date(Date.now() + 86_400_000);
    const challenge = { Text: "6 x 7" };
    await board.createBounty({ token: book.canisterId, reward: 50_000n, challenge, deadline });
    const nfts = testing.SimulatedNftCollection.create({ replica });
    const transfers = [nfts.mint({ to: me }), nfts.mint({ to: me })].map((tokenId) => ({
      tokenId,
      to,
    }));
    await NftCollection.create(configFor(nfts)).transfer({ transfers });
    expect(wallet.prompts).toEqual([APPROVE, "icrc127_create_bounty", "icrc7_transfer"]);
  });

  it("one to fund calls, to make a key, to list keys and to revoke one that was listed", async () => {
    const server = testing.SimulatedMcpCanister.create({ replica, owner: to });
    const mcp = McpCanister.create(configFor(server));
    expect(mcp.getEndpoint().url).toContain("127.0.0.1");
    await mcp.fundCalls({ token: book.canisterId, price: 5n, calls: 2n });
    await mcp.createApiKey({ name: "bot" });
    const [{ id }] = await collect(mcp.apiKeys());
    await mcp.revokeApiKey({ id });
    expect(wallet.prompts).toEqual([
      APPROVE,
      "create_my_api_key",
      "list_my_api_keys",
      "revoke_my_api_key",
    ]);
    expect((await kitErrorOf(mcp.revokeApiKey({ id }))).code).toBe("API_KEY_NOT_FOUND");
  });

  it("takes the time from the network, not from a device whose clock is wrong", async () => {
    replica.setClientClockError({ ms: -120_000 });
    const { host, rootKey, fetch } = replica;
    const plain = readAgent.constructor.createSync({ host, rootKey, fetch });
    const client = TokenLedger.create(configFor(book, { readAgent: plain }));
    const { createdAtNs } = await client.transfer({ to, amount: 1n });
    expect(Number(createdAtNs / 1_000_000n) - Date.now()).toBeGreaterThan(60_000);
  });
});

describe("without `readAgent`", () => {
  const alone = (changes = {}) => configFor(book, { readAgent: undefined, ...changes });

  it("a wallet that refuses a read, or cannot give a certificate, is told the remedy", async () => {
    const needed = { code: "READ_AGENT_NEEDED", message: expect.stringContaining("`readAgent`") };
    expect(await kitErrorOf(BlockLog.create(alone()).verify())).toMatchObject(needed);
    expect(await kitErrorOf(UpgradeTarget.create(alone()).getModuleHash())).toMatchObject(needed);
    wallet.decide = () => 2001;
    const client = TokenLedger.create(alone());
    expect(await kitErrorOf(client.getFee())).toMatchObject(needed);
    expect(await kitErrorOf(client.getFee({ certified: true }))).toMatchObject(needed);
  });

  const seconds = (count) => vi.advanceTimersByTimeAsync(count * 1000).then(() => undefined);

  it("the time spent on one prompt does not run down the deadline of the next", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
    wallet.decide = () => seconds(11);
    const { approval } = await TokenLedger.create(alone()).ensureAllowance({
      spender: to,
      amount: 5n,
    });
    expect([approval.blockIndex, wallet.prompts.length]).toEqual([2n, 4]);
  });

  it("nor does a prompt that is still open after its own call has timed out", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
    wallet.decide = (method) => (method === "icrc1_fee" ? seconds(100) : undefined);
    const client = TokenLedger.create(alone());
    const [fee, balance] = await Promise.all([kitErrorOf(client.getFee()), client.getBalance()]);
    expect([fee.code, balance]).toEqual(["TIMEOUT", FUNDS]);
  });
});

describe("a wallet's answer", () => {
  it.each([3001, 3000, 2000, 2001])(
    "%i is a plain failure, and is not asked again",
    async (code) => {
      wallet.decide = () => code;
      const error = await kitErrorOf(ledger.transfer({ to, amount: 1n }));
      expect(error).toMatchObject({ code: "SIGNING_DECLINED", details: { walletCode: code } });
      expect(wallet.prompts).toHaveLength(1);
    },
  );

  it.each([4000, 1000])("%i leaves the outcome unknown, and is not asked again", async (code) => {
    wallet.errorAfterCall = code;
    expect((await kitErrorOf(ledger.transfer({ to, amount: 1n }))).code).toBe("OUTCOME_UNKNOWN");
    expect([hasPaid(me), wallet.prompts.length]).toEqual([true, 1]);
  });

  it("is a plain failure if its window does not open", async () => {
    wallet.open = () => Promise.reject(new Error("The window was blocked"));
    const error = await kitErrorOf(ledger.transfer({ to, amount: 1n }));
    expect(error).toMatchObject({
      code: "AGENT_ERROR",
      message: expect.stringContaining("blocked"),
    });
  });

  it.each(VETO_PROMPTS)("of no to %s lets a second fileVeto go on at once", async (declined) => {
    const { nns, filing } = await addFiling();
    wallet.decide = (method) => method === declined && 3001;
    const error = await kitErrorOf(fileVeto(filing));
    const isFirst = declined === VETO_PROMPTS[0];
    const plain = { code: "SIGNING_DECLINED" };
    expect(error).toMatchObject(isFirst ? plain : { code: "VETO_INCOMPLETE", cause: plain });
    [wallet.prompts, wallet.decide] = [[], () => undefined];
    expect((await fileVeto({ ...filing, progress: error.details.progress })).kind).toBe("filed");
    expect(wallet.prompts).toEqual(VETO_PROMPTS.slice(VETO_PROMPTS.indexOf(declined)));
    expect(nns.proposalCount).toBe(1);
  });

  it("of no is not believed over a motion that is there", async () => {
    const { nns, filing } = await addFiling();
    wallet.errorAfterCall = 3001;
    wallet.decide = (method) => void (method === APPROVE && (wallet.errorAfterCall = undefined));
    expect((await fileVeto(filing)).kind).toBe("filed");
    expect([nns.proposalCount, wallet.prompts]).toEqual([1, VETO_PROMPTS]);
  });
});

describe("a change of account", () => {
  const switchToBob = () => wallet.agent.replaceAccount(accountOf(bob));

  it("while the window opens stops the update", async () => {
    wallet.open = switchToBob;
    expect((await kitErrorOf(ledger.transfer({ to, amount: 1n }))).code).toBe("IDENTITY_CHANGED");
    expect(wallet.prompts).toEqual([]);
  });

  it("during an earlier prompt stops the update that waits behind it", async () => {
    wallet.decide = () => (switchToBob(), 3001);
    const errors = [1n, 2n].map((amount) => kitErrorOf(ledger.transfer({ to, amount })));
    const codes = (await Promise.all(errors)).map(({ code }) => code);
    expect(codes).toEqual(["SIGNING_DECLINED", "IDENTITY_CHANGED"]);
  });

  it("in the wallet's own queue, behind a call of the app's, is not reported as success", async () => {
    const transfer = Promise.withResolvers();
    const call = wallet.agent.call.bind(wallet.agent);
    wallet.decide = (method) =>
      method === "other" && transfer.promise.then(switchToBob).then(() => 3001);
    const own = call(book.canisterId, { methodName: "other", arg: new Uint8Array() }).catch(
      () => {},
    );
    wallet.agent.call = (...args) => (transfer.resolve(), call(...args));
    const error = await kitErrorOf(ledger.transfer({ to: me, amount: 1n }));
    await own;
    expect(error).toMatchObject({ code: "OUTCOME_UNKNOWN", cause: { code: "IDENTITY_CHANGED" } });
  });
});

it("says what is wrong with a `readAgent`", () => {
  const create = (given) => () => TokenLedger.create(configFor(book, { readAgent: given }));
  expect(create(Promise.resolve(readAgent))).toThrow(/`readAgent` is a promise/);
  expect(create({})).toThrow(/`readAgent` must be an agent/);
});
