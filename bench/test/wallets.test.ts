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
import { prompting } from "../../test/support/logins.js";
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
    const client = TokenLedger.create(alone({ transport: { updateTimeoutMs: 70_000 } }));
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

describe("a prompt that is left open", () => {
  /** Gives the user's answer to it. */
  function leaveOpen(of, controller) {
    const user = Promise.withResolvers();
    of.decide = () => ((of.decide = () => undefined), controller.abort(), user.promise);
    return user.resolve;
  }
  const minutesPass = (count) => vi.setSystemTime(Date.now() + count * 60_000);

  async function abandonMotion(ofCouncil) {
    vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
    const { nns, filing } = await addFiling();
    filing.governance = NnsGovernance.create(configFor(nns, { agent: ofCouncil.agent }));
    const controller = new AbortController();
    const answer = leaveOpen(ofCouncil, controller);
    const { progress } = (await kitErrorOf(fileVeto({ ...filing, signal: controller.signal })))
      .details;
    minutesPass(9);
    const resume = (changes = {}) => fileVeto({ ...filing, progress, ...changes });
    const onProgress = () => expect.unreachable("The step was given up");
    const expectInFlight = async () =>
      expect(await kitErrorOf(resume({ onProgress }))).toMatchObject({
        code: "OUTCOME_UNKNOWN",
        cause: { code: "TIMEOUT" },
      });
    return { nns, answer, resume, expectInFlight };
  }
  const waiting = { timeoutMs: 60_000, pollIntervalMs: 1 };

  it.each([
    ["approved", "the shared", undefined],
    ["approved", "the council's own", undefined],
    ["rejected", "the shared", 3001],
  ])("keeps a motion in flight until it is %s in %s wallet", async (_, whose, code) => {
    const ofCouncil = whose === "the shared" ? wallet : new Wallet(replica, alice);
    const { nns, answer, resume, expectInFlight } = await abandonMotion(ofCouncil);
    await expectInFlight();
    answer(code);
    expect([(await resume(waiting)).kind, nns.proposalCount]).toEqual(["filed", 1]);
  });

  it("and for eight minutes more, if the wallet may have submitted it", async () => {
    const { nns, answer, resume, expectInFlight } = await abandonMotion(wallet);
    answer(4000);
    await expectInFlight();
    minutesPass(9);
    expect([(await resume()).kind, nns.proposalCount]).toEqual(["filed", 1]);
  });

  it("also keeps it from a second client, while the first still waits for the answer", async () => {
    vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
    const { nns, filing } = await addFiling();
    const answer = leaveOpen(wallet, new AbortController());
    let progress;
    const first = fileVeto({ ...filing, onProgress: (saved) => void (progress = saved) });
    await vi.waitUntil(() => wallet.prompts.length === 1, { timeout: 60_000 });
    minutesPass(9);
    const veto = VetoCanister.create(configFor(filing.veto));
    const onProgress = () => expect.unreachable("The step was given up");
    const error = await kitErrorOf(fileVeto({ ...filing, veto, progress, onProgress }));
    expect(error.code).toBe("VETO_IN_PROGRESS");
    answer(undefined);
    expect([(await first).kind, nns.proposalCount]).toEqual(["filed", 1]);
  });

  it("fails the next update plainly, which never reaches the wallet", async () => {
    const controller = new AbortController();
    leaveOpen(wallet, controller);
    await kitErrorOf(ledger.transfer({ to, amount: 1n, signal: controller.signal }));
    const call = vi.spyOn(wallet.agent, "call");
    const hasty = TokenLedger.create(configFor(book, { transport: { updateTimeoutMs: 200 } }));
    expect((await kitErrorOf(hasty.transfer({ to, amount: 2n }))).code).toBe("TIMEOUT");
    expect(call).not.toHaveBeenCalled();
  });

  it("may outlast `readTimeoutMs` if it is for a read", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
    const { governance } = (await addFiling()).filing;
    wallet.decide = () => vi.advanceTimersByTimeAsync(35_000).then(() => undefined);
    expect(await collect(governance.ownNeurons())).toHaveLength(1);
  });
});

describe("a no after the approval leaves the allowance, and a repeat does not approve again", () => {
  const bounty = () => {
    const board = BountyBoard.create(configFor(testing.SimulatedBountyBoard.create({ replica })));
    const deadline = new Date(Date.now() + 86_400_000);
    const token = book.canisterId;
    return () => board.createBounty({ token, reward: 50_000n, challenge: { Nat: 1n }, deadline });
  };
  const stop = () => {
    const maxDeposit = { ledgerId: book.canisterId, amount: 1000n };
    const canister = testing.SimulatedVetoCanister.create({
      replica,
      admins: [me],
      stopDeposit: maxDeposit,
    });
    const veto = VetoCanister.create(configFor(canister));
    return () => veto.requestEmergencyStop({ canisterId: book.canisterId, maxDeposit });
  };

  it.each([
    ["icrc127_create_bounty", bounty],
    ["icrc137_emergency_stop", stop],
  ])("for %s", async (declined, setUp) => {
    const job = setUp();
    wallet.decide = (method) => method === declined && 3001;
    expect((await kitErrorOf(job())).code).toBe("SIGNING_DECLINED");
    expect(book.balanceOf({ account: me })).toBe(FUNDS - (await ledger.getFee()));
    wallet.decide = () => undefined;
    await job();
    expect(wallet.prompts).toEqual([APPROVE, declined, declined]);
  });
});

describe("an agent with only the `Agent` interface is no wallet", () => {
  function wrap(query) {
    const inner = replica.createAgent();
    const members = ["getPrincipal", "call", "readState"].map((name) => [
      name,
      inner[name].bind(inner),
    ]);
    const agent = {
      rootKey: inner.rootKey,
      ...Object.fromEntries(members),
      query: (...args) => query().then(() => inner.query(...args)),
    };
    const transport = { updateTimeoutMs: 1000 };
    return TokenLedger.create({ agent, canisterId: book.canisterId, transport });
  }

  it("so a query that hangs holds up no other", async () => {
    const query = vi.fn(async () => undefined);
    const client = wrap(query);
    await client.getBalance();
    query.mockReturnValueOnce(new Promise(() => undefined));
    const controller = new AbortController();
    const hung = kitErrorOf(client.getBalance({ signal: controller.signal }));
    await vi.waitUntil(() => query.mock.calls.length === 2);
    expect(await client.getBalance({ account: me })).toBe(FUNDS);
    controller.abort();
    expect((await hung).code).toBe("ABORTED");
  });

  it("so its failure is its own", async () => {
    const client = wrap(() => Promise.reject(new Error("The proxy is down")));
    expect((await kitErrorOf(client.getFee())).code).toBe("AGENT_ERROR");
  });
});

describe("a `readAgent`", () => {
  it("that fails is not told to get a `readAgent`", async () => {
    const identity = prompting(alice, () => Promise.reject(new Error("Denied")));
    const client = TokenLedger.create(
      configFor(book, { readAgent: replica.createAgent({ identity }) }),
    );
    expect((await kitErrorOf(client.getFee())).code).toBe("AGENT_ERROR");
  });

  const late = { rootKey: undefined, shouldFetchRootKey: true };

  it.each([
    ["is given", {}],
    ["is fetched late", late],
  ])("of another network is refused, if its root key %s", async (_, options) => {
    const { host, fetch } = replica;
    const rootKey = replica.rootKey.map((byte, i) => (i === 100 ? byte ^ 1 : byte));
    const foreign = new Wallet({ host, fetch, rootKey }, alice);
    const agents = { agent: foreign.agent, readAgent: replica.createAgent(options) };
    const client = TokenLedger.create(configFor(book, agents));
    const refused = { code: "INVALID_ARGUMENT", details: { argument: "readAgent" } };
    expect(await kitErrorOf(client.getBalance())).toMatchObject(refused);
    expect(await kitErrorOf(client.transfer({ to, amount: 1n }))).toMatchObject(refused);
    expect(foreign.prompts).toEqual([]);
  });

  it("of the same network is taken, though the agent fetches its root key after `create`", async () => {
    const agent = replica.createAgent({ identity: alice, rootKey: undefined });
    const client = TokenLedger.create(
      configFor(book, { agent, readAgent: replica.createAgent(late) }),
    );
    await agent.fetchRootKey();
    expect(await client.getBalance()).toBe(FUNDS);
  });
});

describe("a change of account", () => {
  const switchToBob = () => wallet.agent.replaceAccount(accountOf(bob));

  it("ends a list of the caller's neurons before the next page", async () => {
    const { nns, filing } = await addFiling();
    nns.addNeuron({ controller: me, stakeE8s: FUNDS });
    const neurons = filing.governance.ownNeurons({ pageSize: 1 });
    await neurons.next();
    switchToBob();
    expect((await kitErrorOf(neurons.next())).code).toBe("IDENTITY_CHANGED");
    expect(wallet.prompts).toHaveLength(1);
  });

  it.each(["getFullNeuron", "getFullNeurons", "apiKeys"])("stops %s", async (method) => {
    const { governance, neuronId } = (await addFiling()).filing;
    const server = testing.SimulatedMcpCanister.create({ replica, owner: to });
    const read =
      method === "apiKeys"
        ? collect(McpCanister.create(configFor(server)).apiKeys())
        : governance[method](method === "getFullNeuron" ? { neuronId } : { neuronIds: [neuronId] });
    switchToBob();
    expect([(await kitErrorOf(read)).code, wallet.prompts]).toEqual(["IDENTITY_CHANGED", []]);
  });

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
