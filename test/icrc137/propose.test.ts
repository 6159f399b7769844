import { IDL } from "@dfinity/candid";
import { planTimeline, proposeCall, proposeUpgrade } from "ic-governance-kit/icrc137";
import { describe, expect, it } from "vitest";
import { hex, moduleOf, ORCHESTRATOR, OTHER, requests, TARGET } from "../icrc120/support.js";
import { asRecorded } from "../icrc16/support.js";
import { kitErrorOf } from "../support/errors.js";
import {
  explain,
  hashB,
  MAINNET_HASH,
  mainnetCommand,
  other,
  recording,
} from "./explain-support.js";

const decodeUpgrades = (args) => IDL.decode([requests.icrc120_upgrade_to], args)[0];

describe("proposeUpgrade", () => {
  const upgrade = { orchestratorId: ORCHESTRATOR, targetId: TARGET, module: moduleOf(2) };

  it("gives the mainnet command from the same inputs", () => {
    const { args, ...request } = proposeUpgrade({
      orchestratorId: ORCHESTRATOR,
      targetId: TARGET,
      moduleHash: MAINNET_HASH,
      args: recording.expect.request.args,
      mode: "upgrade",
      wasmMemoryPersistence: "keep",
      upgradeType: "veto_canister_upgrade",
      description: "Upgrade veto_canister through prod-orchestrator",
    });
    expect(decodeUpgrades(args)).toEqual(decodeUpgrades(mainnetCommand.request.args));
    expect(asRecorded(decodeUpgrades(args))).toEqual([recording.expect.request]);
    const { canisterId, method, metadata } = mainnetCommand.request;
    expect(request).toEqual({ canisterId, method, metadata });
  });

  it("hashes a module, fills in all four keys, and raises no warning", () => {
    const request = proposeUpgrade({
      ...upgrade,
      metadata: { source: { Text: "v2" } },
      scheduledAt: new Date(2e12),
    });
    expect(asRecorded(decodeUpgrades(request.args))).toMatchObject([
      { hash: hex(hashB), mode: { upgrade: [] } },
    ]);
    expect(Object.fromEntries(request.metadata)).toEqual({
      icrc137_upgrade_type: { Text: "upgrade" },
      icrc137_description: { Text: `Upgrade ${TARGET} through ${ORCHESTRATOR}` },
      icrc137_target_canister: { Text: TARGET },
      icrc137_wasm_hash: { Text: hex(hashB) },
      source: { Text: "v2" },
    });
    expect(request.scheduledAtNs).toBe(2n * 10n ** 18n);
    expect(explain(request).warnings).toEqual([]);
  });

  it.each([
    [{ metadata: { icrc137_wasm_hash: { Text: MAINNET_HASH } } }, "metadata"],
    [{ scheduledAt: 1_767_225_600 }, "scheduledAt"],
    [{ orchestratorId: undefined }, "orchestratorId"],
    [{ mode: "Upgrade" }, "mode"],
  ])("refuses %o", async (parameters, argument) => {
    expect((await kitErrorOf(() => proposeUpgrade({ ...upgrade, ...parameters }))).details).toEqual(
      { argument },
    );
  });
});

describe("proposeCall", () => {
  const types = [
    IDL.Record({
      payee: IDL.Principal,
      amount: IDL.Nat,
      memo: IDL.Opt(IDL.Vec(IDL.Nat8)),
      tier: IDL.Variant({ free: IDL.Null, paid: IDL.Int16 }),
      rates: IDL.Vec(IDL.Tuple(IDL.Text, IDL.Float64)),
      ids: IDL.Vec(IDL.Nat64),
    }),
    IDL.Bool,
  ];
  const idl = ({ IDL }) => IDL.Service({ set_fee: IDL.Func(types, [], []) });
  const fee = {
    payee: other,
    amount: 5n,
    memo: [Uint8Array.of(2, 3)],
    tier: { paid: -3 },
    rates: [["a", 0.5]],
    ids: BigUint64Array.of(7n),
  };
  const call = (fields = {}, parameters = {}) =>
    proposeCall({
      canisterId: TARGET,
      idl,
      method: "set_fee",
      args: [{ ...fee, ...fields }, true],
      ...parameters,
    });

  it("encodes typed arguments", () => {
    const { args, ...request } = call({}, { description: "Lower the fee", cycles: "9" });
    expect(IDL.decode(types, args)).toEqual([fee, true]);
    expect(request).toEqual({
      canisterId: TARGET,
      method: "set_fee",
      metadata: [["icrc137_description", { Text: "Lower the fee" }]],
      cycles: 9n,
    });
  });

  it("takes input as people give it", () => {
    const { args } = call({
      payee: OTHER,
      amount: "5",
      memo: [Buffer.from([1, 2, 3]).subarray(1)],
      ids: [7],
    });
    expect(IDL.decode(types, args)).toEqual([fee, true]);
  });

  it.each([
    [{ amount: 1e18 }, {}, "args[0].amount", "unsafe"],
    [{ amuont: 1n }, {}, "args[0]", '"amuont"'],
    [{ memo: undefined }, {}, "args[0].memo", "[] or [value]"],
    [{ tier: { free: null, paid: 1 } }, {}, "args[0].tier", "exactly one"],
    [{ tier: { free: 1 } }, {}, "args", "do not fit"],
    [{ rates: [["\ud83d", 1]] }, {}, "args[0].rates[0][0]", "surrogate"],
    [{}, { args: [fee, true, 1] }, "args", "2 items"],
    [{}, { method: "setFee" }, "method", "set_fee"],
    [{}, { idl: ({ IDL }) => IDL.Record({ a: IDL.Nat }) }, "idl", "idlFactory"],
  ])("names what is wrong (%#)", async (fields, parameters, argument, cause) => {
    const error = await kitErrorOf(() => call(fields, parameters));
    expect(error.details).toEqual({ argument });
    expect(error.message).toContain(cause);
  });
});

describe("planTimeline", () => {
  const day = (n: number) => BigInt(Date.UTC(2026, 0, n)) * 1_000_000n;
  const announcedAt = new Date("2026-01-01T00:00:00Z");

  it("gives four days of notice and four of window, as the draft suggests", () => {
    expect(planTimeline({ announcedAt })).toEqual({
      announcedAtNs: day(1),
      noticeEndsAtNs: day(5),
      requestedAtNs: day(5),
      windowEndsAtNs: day(9),
      executesAtNs: day(9),
      isNoticeKept: true,
    });
  });

  it("gives the mainnet command's time from its window", () => {
    const { createdAtNs, scheduledAtNs } = mainnetCommand;
    expect(
      planTimeline({
        announcedAt: createdAtNs,
        requestedAt: createdAtNs,
        vetoWindowNs: 60_000_000_000n,
      }),
    ).toMatchObject({
      executesAtNs: scheduledAtNs,
      isNoticeKept: false,
    });
  });

  it("lets a wished time delay a command, and never hasten it", () => {
    expect(
      [20, 6].map((n) => planTimeline({ announcedAt, scheduledAt: day(n) }).executesAtNs),
    ).toEqual([day(20), day(9)]);
  });

  it("refuses seconds for nanoseconds", async () => {
    expect(
      (await kitErrorOf(() => planTimeline({ announcedAt, vetoWindowNs: 345_600 }))).message,
    ).toContain("looks like seconds");
  });
});
