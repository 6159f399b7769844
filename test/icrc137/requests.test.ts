import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { collect, fromJson, toJson } from "ic-governance-kit";
import { SimulatedOrchestrator } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { allowIgnoredKeys } from "../support/warnings.js";
import { createWorld, DAY_NS, ICP, me, stranger, TARGET, upgrade } from "./world.js";

allowIgnoredKeys();

const { replica, addVeto, addLedger, clientOf, callsTo } = createWorld();
const pause = { canisterId: TARGET, method: "pause" };

/** Loses the answer to the next such call, and to every question about it. */
function loseAnswers(canisterId, method) {
  const on = ["update", "readState"];
  return replica.injectFault({ kind: "loseResponse", canisterId, method, on, times: Infinity });
}

describe("requestCommand", () => {
  it("sends the request with a memo and the network's time", async () => {
    const { veto } = addVeto();
    const before = replica.timeNs;
    const commandId = await veto.requestCommand(upgrade());
    const { request } = await veto.getCommand({ commandId });
    expect(request).toMatchObject(upgrade());
    expect(request.memo).toHaveLength(16);
    expect(request.requestedAtNs >= before && request.requestedAtNs <= replica.timeNs).toBe(true);
  });

  it("can be repeated after an unknown outcome, and gives the first command", async () => {
    const { veto } = addVeto();
    const heal = loseAnswers(veto.canisterId, "icrc137_request_command");
    const error = await kitErrorOf(veto.requestCommand(pause));
    heal();
    expect(error.code).toBe("OUTCOME_UNKNOWN");
    const { memo, requestedAtNs } = fromJson(toJson(error)).details;
    expect(await veto.requestCommand({ ...pause, memo, requestedAtNs })).toBe(1n);
    expect(await collect(veto.commands())).toHaveLength(1);
  });

  it.each([
    ["Err", "variant", "unauthorized", "not an admin"],
    ["Error", "variant", "unauthorized", "not an admin"],
    ["Error", "text", "unknown", "not an admin"],
    ["Err", "exotic", "unknown", undefined],
    ["Error", "exotic", "unknown", undefined],
  ])(
    "reports a refusal under %s with %s errors",
    async (errorTag, errors, reason, errorMessage) => {
      const { veto } = addVeto({ admins: [stranger], variant: { errorTag, errors } });
      const error = await kitErrorOf(veto.requestCommand(pause));
      expect(error).toMatchObject({
        code: "VETO_CANISTER_REFUSED",
        method: "icrc137_request_command",
        details: { reason, errorMessage, raw: { kind: errors === "text" ? "text" : "variant" } },
      });
      expect(fromJson(toJson(error)).details).toEqual(error.details);
    },
  );

  it.each([
    [{ method: "" }, "requests[1].method"],
    [{ args: "xyz" }, "requests[1].args"],
    [{ scheduledAtNs: 1_800_000_000 }, "requests[1].scheduledAtNs"],
    [{ memo: 7 }, "requests[1].memo"],
    [{ metadata: { a: "text" } }, 'requests[1].metadata["a"]'],
  ])("sends nothing of a batch with %j", async (change, argument) => {
    const { veto } = addVeto();
    const error = await kitErrorOf(
      veto.requestCommands({ requests: [pause, { ...pause, ...change }] }),
    );
    expect(error.details).toEqual({ argument });
    expect(callsTo(veto.canisterId, "icrc137_request_command")).toEqual([]);
  });
});

describe("batches", () => {
  it("give one result an item", async () => {
    const { veto } = addVeto();
    expect(await veto.requestCommands({ requests: [pause, pause] })).toEqual([
      { kind: "ok", value: 1n },
      { kind: "ok", value: 2n },
    ]);
    await veto.cancelCommand({ commandId: 1 });
    expect(await veto.cancelCommands({ commandIds: [1, 2, 3] })).toMatchObject([
      { kind: "error", error: { details: { reason: "invalidStatus" } } },
      { kind: "ok" },
      { kind: "error", error: { details: { reason: "notFound" } } },
    ]);
    expect(await collect(veto.commands({ status: "canceled" }))).toHaveLength(2);
  });

  it("tell missing and unrecognised results from failures", async () => {
    const host = replica.install();
    const type = IDL.Vec(IDL.Opt(IDL.Variant({ Ok: IDL.Nat, Queued: IDL.Null })));
    let reply = [[{ Ok: 4n }], [{ Queued: null }], []];
    host.exposeBytes("icrc137_cancel_command", "update", () => IDL.encode([type], [reply]));
    const veto = clientOf(host.canisterId);
    const results = await veto.cancelCommands({ commandIds: [1, 2, 3, 4] });
    expect(results.map(({ kind }) => kind)).toEqual([
      "ok",
      "unknown",
      "notAttempted",
      "notAttempted",
    ]);

    reply = [[{ Queued: null }]];
    expect(await kitErrorOf(veto.cancelCommand({ commandId: 1 }))).toMatchObject({
      code: "OUTCOME_UNKNOWN",
      details: { requestId: expect.stringMatching(/^[0-9a-f]{64}$/) },
    });
  });
});

describe("emergency stops", () => {
  function addStoppable(balance = 10n * ICP) {
    const { ledger, spent } = addLedger(balance);
    const orchestrator = SimulatedOrchestrator.create({ replica });
    const { simulated, veto } = addVeto({
      orchestratorId: orchestrator.canisterId,
      stopDeposit: { ledgerId: ledger.canisterId, amount: 5n * ICP },
      variant: { filters: "or", commandShape: "draft" },
    });
    orchestrator.addAdmin({ admin: veto.canisterId });
    return { ledger, spent, orchestrator, simulated, veto, canisterId: orchestrator.addTarget({}) };
  }

  it("approve the deposit, halt the canister, and get the deposit back after a fix", async () => {
    const { veto, simulated, canisterId, orchestrator, ledger, spent } = addStoppable();
    const stopId = await veto.requestEmergencyStop({ canisterId, maxDeposit: 5n * ICP });
    expect(spent()).toBe(5n * ICP + 20_000n);
    expect(orchestrator.getTarget({ targetId: canisterId }).isRunning).toBe(false);
    expect(
      await collect(veto.emergencyStops({ canisterId, stopper: me, status: "active" })),
    ).toMatchObject([
      { id: stopId, deposit: 5n * ICP, isDepositPaid: true, ledgerId: ledger.canisterId },
    ]);
    for (const filter of [{ stopper: stranger }, { status: "resolved" }, { stopId: 2 }]) {
      expect(await collect(veto.emergencyStops({ canisterId, ...filter }))).toEqual([]);
    }
    expect(await veto.resolveEmergencyStops({ canisterId })).toEqual([]);

    simulated.addCommand({ canisterId, method: "fix" });
    replica.advance({ days: 4 });
    const refundBlock = BigInt(ledger.log.blocks.length);
    expect(await veto.resolveEmergencyStops({ canisterId })).toEqual([
      { stopId, kind: "ok", value: refundBlock },
    ]);
    expect(spent()).toBe(30_000n);
  });

  it("pay one deposit when repeated, and lose it without a fix", async () => {
    const { veto, canisterId, spent } = addStoppable(20n * ICP);
    const heal = loseAnswers(veto.canisterId, "icrc137_emergency_stop");
    const { details } = await kitErrorOf(veto.requestEmergencyStop({ canisterId }));
    heal();
    expect(await veto.requestEmergencyStop({ canisterId, ...details })).toBe(1n);
    expect(spent()).toBe(5n * ICP + 20_000n);

    replica.advance({ days: 15 });
    expect(await veto.resolveEmergencyStops({ canisterId })).toMatchObject([
      { kind: "error", error: { details: { errorMessage: "no fix came in time" } } },
    ]);
  });

  it("pay nothing above the cap or the balance", async () => {
    const { veto, canisterId, spent } = addStoppable(5n * ICP);
    const capped = await kitErrorOf(veto.requestEmergencyStop({ canisterId, maxDeposit: ICP }));
    expect(capped.details).toEqual({ argument: "maxDeposit", cost: 5n * ICP, max: ICP });
    const { code, details } = await kitErrorOf(veto.requestEmergencyStop({ canisterId }));
    expect([code, details.mayBeRepeat]).toEqual(["INSUFFICIENT_FUNDS", undefined]);
    expect(spent()).toBe(0n);
  });
});

describe("metadata", () => {
  const blobOf = (id) => ({ Blob: Principal.fromText(id).toUint8Array() });
  const feeOf = async (entries) => {
    const metadata = entries.map(([key, value]) => [`icrc137_veto_fee_${key}`, value]);
    return (await addVeto({ metadata }).veto.getMetadata()).vetoFee;
  };
  const amount = ["amount", { Nat: 5n }];
  const ledger = ["ledger", { Principal: TARGET }];

  it("has typed fees", async () => {
    const subaccount = new Uint8Array(32).fill(7);
    expect(
      await feeOf([
        ["amount", { Nat64: 5n }],
        ["ledger", blobOf(TARGET)],
        ["fee", { Nat: 2n }],
        ["symbol", { Text: "ICP" }],
        ["decimals", { Nat8: 8 }],
        ["account", { Array: [blobOf(me), { Blob: subaccount }] }],
      ]),
    ).toEqual({
      kind: "fee",
      amount: 5n,
      ledgerId: TARGET,
      ledgerFee: 2n,
      symbol: "ICP",
      decimals: 8,
      spender: { owner: me, subaccount },
    });
    expect(await feeOf([])).toEqual({ kind: "none" });
    expect(await feeOf([["amount", { Nat: 0n }]])).toEqual({ kind: "none" });
  });

  it.each([
    ["amount", [["amount", { Text: "5 ICP" }], ledger]],
    ["amount", [["amount", { Int: -1n }], ledger]],
    ["amount", [ledger]],
    ["amount", [["amount", { Nat: 0n }], amount, ledger]],
    ["ledger", [amount]],
    [
      "account",
      [amount, ledger, ["account", { Array: [blobOf(me), { Blob: new Uint8Array(3) }] }]],
    ],
  ])("never takes a bad %s for no fee", async (key, entries) => {
    expect(await feeOf(entries)).toEqual({ kind: "unreadable", key: `icrc137_veto_fee_${key}` });
  });

  it("has the window of a method, or else the default", async () => {
    const { veto } = addVeto({ methodWindowsNs: { pause: DAY_NS } });
    expect(await veto.getVetoWindowNs({ canisterId: TARGET, method: "pause" })).toBe(DAY_NS);
    expect(await veto.getVetoWindowNs({ method: "other" })).toBe(4n * DAY_NS);
    expect((await veto.getSupportedStandards()).map(({ name }) => name)).toContain("ICRC-137");
  });

  it("falls back on the veto canister's own entries, and refuses a short reply", async () => {
    const host = replica.install();
    const type = IDL.Vec(IDL.Vec(IDL.Tuple(IDL.Text, IDL.Variant({ Nat: IDL.Nat }))));
    host.exposeBytes("icrc137_canister_metadata", "query", ({ arg }) => {
      const [[asked]] = IDL.decode([IDL.Vec(IDL.Principal)], new Uint8Array(arg));
      const own = [["icrc137_default_veto_window", { Nat: 9n }]];
      const replies = { [host.canisterId]: [own], [TARGET]: [[]] };
      return IDL.encode([type], [replies[asked.toText()] ?? []]);
    });
    const veto = clientOf(host.canisterId);
    expect((await veto.getMetadata({ canisterId: TARGET })).defaultVetoWindowNs).toBe(9n);
    expect((await kitErrorOf(veto.getMetadata({ canisterId: me }))).code).toBe("UNEXPECTED_REPLY");
  });
});

it("looks for the first command before it repeats one, since a canister need not deduplicate", async () => {
  const { veto } = addVeto({ variant: { deduplicates: false } });
  const request = {
    canisterId: TARGET,
    method: "pause",
    memo: "01",
    requestedAtNs: replica.timeNs,
  };
  expect(await veto.requestCommand(request)).toBe(1n);
  const others = [{ memo: "02" }, { requestedAtNs: undefined }, { method: "resume" }];
  const results = await veto.requestCommands({
    requests: [{}, ...others].map((change) => ({ ...request, ...change })),
  });
  expect(results.map(({ value }) => value)).toEqual([1n, 2n, 3n, 4n]);
});

it("refuses a deposit in another token than its cap's, and warns of a cap that names none", async () => {
  const { ledger, spent } = addLedger();
  const { veto } = addVeto({ stopDeposit: { ledgerId: ledger.canisterId, amount: ICP } });
  const warnings = [];
  const stop = (maxDeposit) =>
    veto.requestEmergencyStop({
      canisterId: TARGET,
      maxDeposit,
      onWarning: ({ kind }) => warnings.push(kind),
    });
  expect((await kitErrorOf(stop({ amount: ICP, ledgerId: TARGET }))).details.ledgerId).toBe(
    ledger.canisterId,
  );
  expect((await kitErrorOf(stop({ amount: ICP }))).details.argument).toBe("maxDeposit.ledgerId");
  expect((await kitErrorOf(stop(ICP - 1n))).code).toBe("VETO_COST_TOO_HIGH");
  expect([warnings, spent()]).toEqual([["capWithoutToken"], 0n]);
  expect(await stop({ amount: ICP, ledgerId: ledger.canisterId })).toBe(1n);
});
