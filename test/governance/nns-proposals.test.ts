import { IDL } from "@dfinity/candid";
import { collect, KitError } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import { LocalReplica, SimulatedNnsGovernance } from "ic-governance-kit/testing";
import { beforeEach, describe, expect, test } from "vitest";
import { idlFactory } from "../../src/generated/nns-governance.js";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import {
  argOf,
  fieldType,
  MOTION,
  NNS,
  principal,
  recordWith,
  replyOf,
  survivesJson,
} from "./support.js";

const replica = LocalReplica.create();
const agent = replica.createAgent({ retryTimes: 0 });
const nns = NnsGovernance.create({ agent, transport: { retries: 0 } });
const host = replica.install({ canisterId: nns.canisterId });
const recorded = replyOf(NNS, loadRecording("nns-motions").calls[3])[0];
const ids = async (list) => (await collect(list)).map(({ id }) => Number(id));
const downFrom = (count) => Array.from({ length: count }, (_, i) => count - i);

let governance;
const propose = (count = 1, more = {}) =>
  downFrom(count).map(() => governance.addMotion({ neuronId: 1, ...MOTION, ...more }));

beforeEach(() => {
  replica.clearFaults();
  governance = SimulatedNnsGovernance.create({ replica, rejectCostE8s: 0 });
  governance.addNeuron({ id: 1, controller: principal(1), stakeE8s: 10 });
  governance.addNeuron({ id: 2, controller: principal(2), stakeE8s: 90 });
});

describe("lists", () => {
  test("run over pages, and filter by status and id", async () => {
    propose(105);
    governance.vote({ neuronId: 2, proposalId: 3, vote: "no" });
    governance.vote({ neuronId: 2, proposalId: 104, vote: "yes" });
    expect(await ids(nns.proposals())).toEqual(downFrom(105));
    expect(await ids(nns.proposals({ statuses: ["rejected", "executed"] }))).toEqual([104, 3]);
    expect(await ids(nns.proposals({ beforeProposalId: 3 }))).toEqual([2, 1]);
    expect(await ids(nns.proposals({ topics: ["kyc"] }))).toEqual([]);
  });

  test("halve a page that is too large, and grow it again", async () => {
    propose(40);
    replica.injectFault({ kind: "replyTooLarge", skip: 1, times: 2 });
    const start = replica.calls.length;
    expect(await ids(nns.proposals({ pageSize: 8 }))).toEqual(downFrom(40));
    expect(replica.calls.slice(start).map((call) => argOf(NNS, call).limit)).toEqual([
      8, 2, 4, 8, 8, 8, 8,
    ]);
  });

  test("give up when one proposal is too large", async () => {
    replica.injectFault({ kind: "replyTooLarge", times: Infinity });
    expect((await kitErrorOf(collect(nns.proposals()))).code).toBe("REPLY_TOO_LARGE");
  });

  test("of pending proposals fall back to paging when too large", async () => {
    propose(3);
    governance.vote({ neuronId: 2, proposalId: 2, vote: "no" });
    replica.injectFault({ kind: "replyTooLarge", method: "get_pending_proposals" });
    expect(await ids(nns.pendingProposals())).toEqual([1, 3]);
  });

  test("end when the canister ignores the cursor", async () => {
    host.expose(idlFactory, { list_proposals: () => ({ proposal_info: [recorded] }) });
    expect(await kitErrorOf(collect(nns.proposals({ pageSize: 1 })))).toMatchObject({
      code: "LIST_INCOMPLETE",
      details: { received: 1 },
    });
  });

  test("of motions end at `since`, which counts from its whole second", async () => {
    replica.setTime(new Date("2030-01-01T00:00:00.900Z"));
    propose();
    replica.advance({ seconds: 1 });
    propose(2);
    expect(await ids(nns.motions({ since: replica.timeNs, certified: true }))).toEqual([3, 2]);
    expect(replica.calls.at(-1).kind).toBe("update");
  });
});

describe("a newer canister", () => {
  const Info = fieldType(NNS.get("get_proposal_info").retTypes[0]);

  test("sinks no page with a new action, topic or status", async () => {
    const Action = IDL.Variant({
      Motion: IDL.Record({ motion_text: IDL.Text }),
      Teleport: IDL.Nat8,
    });
    const proposal = IDL.Opt(recordWith(fieldType(Info, "proposal"), { action: IDL.Opt(Action) }));
    const withAction = (id, action) => ({
      ...recorded,
      id: [{ id }],
      proposal: [{ ...recorded.proposal[0], action }],
    });
    const proposal_info = [
      { ...withAction(3n, [{ Teleport: 7 }]), topic: 40, status: 9 },
      withAction(2n, []),
      recorded,
    ];
    const reply = IDL.encode(
      [IDL.Record({ proposal_info: IDL.Vec(recordWith(Info, { proposal })) })],
      [{ proposal_info }],
    );
    host.exposeBytes("list_proposals", "query", () => reply);
    expect(survivesJson(await collect(nns.proposals()))).toMatchObject([
      {
        action: { kind: "unknown", raw: { hash: expect.any(Number) } },
        topic: "unknown",
        rawTopic: 40,
        status: "unknown",
        rawStatus: 9,
      },
      { action: { kind: "unknown", raw: undefined } },
      { action: { kind: "motion" } },
    ]);
  });

  test.each([{ status: "open" }, { latest_tally: ["many"] }])(
    "cannot pass %j off as absent",
    async (changes) => {
      const types = changes.status ? { status: IDL.Text } : { latest_tally: IDL.Opt(IDL.Text) };
      const reply = IDL.encode([IDL.Opt(recordWith(Info, types))], [[{ ...recorded, ...changes }]]);
      host.exposeBytes("get_proposal_info", "query", () => reply);
      expect((await kitErrorOf(nns.getProposal({ proposalId: 1 }))).code).toBe("UNEXPECTED_REPLY");
    },
  );
});

describe("waitForDecision", () => {
  test("rides out an outage until the deadline decides", async () => {
    const [proposalId] = propose();
    replica.injectFault({ kind: "stopped", skip: 2 });
    const codes = [];
    const onError = ({ code }) => {
      codes.push(code);
      replica.advance({ days: 4 });
    };
    expect((await nns.waitForDecision({ proposalId, pollIntervalMs: 1, onError })).status).toBe(
      "executed",
    );
    expect(codes).toEqual(["CANISTER_STOPPED"]);
  });

  test("ends at its timeout or signal", async () => {
    const [proposalId] = propose();
    expect((await kitErrorOf(nns.waitForDecision({ proposalId, timeoutMs: 30 }))).code).toBe(
      "TIMEOUT",
    );
    expect(
      (await kitErrorOf(nns.waitForDecision({ proposalId, signal: AbortSignal.timeout(30) }))).code,
    ).toBe("ABORTED");
  });

  test("believes only consensus that a proposal is missing", async () => {
    expect((await kitErrorOf(nns.waitForDecision({ proposalId: 1 }))).code).toBe(
      "PROPOSAL_NOT_FOUND",
    );
    host.expose(idlFactory, {
      get_proposal_info: (_, { kind }) => (kind === "query" ? [] : [{ ...recorded, status: 2 }]),
    });
    expect((await nns.waitForDecision({ proposalId: 1 })).status).toBe("rejected");
  });
});

describe("watchProposals", () => {
  test("does not ride out an error that its consumer throws in", async () => {
    propose(3);
    const outage = new KitError("NETWORK_ERROR", "Of the consumer's own call.", { details: {} });
    const watcher = nns.watchProposals({ cursor: cursorAt("2"), pollIntervalMs: 1 });
    await watcher.next();
    await expect(watcher.throw(outage)).rejects.toBe(outage);
  });

  const cursorAt = (lastProposalId) => ({
    format: "proposal-cursor",
    version: 1,
    canisterId: "rrkah-fqaaa-aaaaa-aaaaq-cai",
    lastProposalId,
  });
  const next = async (watcher) => (await watcher.next()).value;

  test("starts now, loses nothing in an outage, and ends with ABORTED", async () => {
    propose(2);
    const stop = new AbortController();
    const errors = [];
    const watcher = nns.watchProposals({
      pollIntervalMs: 1,
      signal: stop.signal,
      onError: (error) => errors.push(error),
    });
    expect(await next(watcher)).toEqual({ kind: "started", cursor: cursorAt("2") });
    propose(7);
    replica.injectFault({ kind: "stopped", skip: 1, times: 2 });
    for (let id = 3; id <= 9; id++) {
      expect(await next(watcher)).toMatchObject({
        kind: "new",
        proposal: { id: BigInt(id) },
        cursor: cursorAt(`${id}`),
      });
    }
    expect(errors).toHaveLength(2);
    propose(2);
    expect((await next(watcher)).proposal.id).toBe(10n);
    stop.abort();
    expect((await kitErrorOf(watcher.next())).code).toBe("ABORTED");
  });

  test("resumes from a version 1 cursor, over many pages", async () => {
    propose(112);
    const events = await collect(nns.watchProposals({ cursor: cursorAt("2") }), { limit: 110 });
    expect(events.map(({ proposal }) => Number(proposal.id))).toEqual(
      downFrom(112).reverse().slice(2),
    );
  });

  test("filters", async () => {
    const all = replyOf(NNS, loadRecording("nns-listing").calls[4]).proposal_info;
    host.expose(idlFactory, {
      list_proposals: ([{ limit, before_proposal }]) => ({
        proposal_info: all
          .filter(({ id }) => id[0].id < (before_proposal[0]?.id ?? 99n))
          .slice(0, limit),
      }),
    });
    const first = async (filter, limit) =>
      (await collect(nns.watchProposals({ cursor: cursorAt("0"), ...filter }), { limit })).map(
        (event) => event.proposal.id,
      );
    expect(await first({ motionsOnly: true }, 3)).toEqual([1n, 7n, 8n]);
    expect(await first({ topics: ["networkEconomics", 7] }, 2)).toEqual([4n, 5n]);
  });

  test.each([
    ["INVALID_ARGUMENT", { canisterId: "aaaaa-aa" }],
    ["INVALID_ARGUMENT", { format: "other" }],
    ["INVALID_ARGUMENT", { lastProposalId: "x" }],
    ["STORED_VERSION_UNSUPPORTED", { version: 2 }],
  ])("gives %s for a cursor with %j", async (code, changes) => {
    expect(
      (await kitErrorOf(nns.watchProposals({ cursor: { ...cursorAt("1"), ...changes } }).next()))
        .code,
    ).toBe(code);
  });

  test("throws on a canister that is no governance", async () => {
    const wrong = NnsGovernance.create({ agent, canisterId: replica.install().canisterId });
    expect((await kitErrorOf(wrong.watchProposals().next())).code).toBe("STANDARD_NOT_SUPPORTED");
  });
});
