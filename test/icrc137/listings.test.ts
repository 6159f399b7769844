import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { hexToBytes } from "@noble/hashes/utils";
import { collect, fromJson, toJson } from "ic-governance-kit";
import { explainCommand, ICDEVS_LIFELINE_CANISTER_ID } from "ic-governance-kit/icrc137";
import { CanisterRejection } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { createWorld, DAY_NS, me, stranger, TARGET } from "./world.js";

const { replica, addVeto, clientOf, callsTo } = createWorld();
const OTHER = "rrkah-fqaaa-aaaaa-aaaaq-cai";
const LIST = "icrc137_get_command_info";
const idsOf = async (items) =>
  (await collect(items)).map(({ id }) => Number(id)).sort((a, b) => a - b);

describe("the reply that mainnet gave", () => {
  const [call] = loadRecording("icrc120-mainnet-upgrade").calls;
  const Blob = IDL.Vec(IDL.Nat8);
  const published = {
    id: 1n,
    status: { executed: 1759947563809335170n },
    result: [{ Ok: hexToBytes(call.reply) }],
    request: {
      scheduled_time: [],
      method: "icrc120_upgrade_to",
      metadata: [["icrc137_target_canister", { Text: "anj66-3yaaa-aaaai-atlcq-cai" }]],
      memo: [new TextEncoder().encode("upgrade-1759947483563")],
      requested_at: [1759947483563000064n],
      cycles: [],
      best_effort_timeout: [],
      method_args: [hexToBytes(call.arg)],
      canister: Principal.fromText(call.canister),
    },
    scheduled_for: 1759947563044796132n,
    veto: [],
    created_at: 1759947503044796132n,
  };
  const requestFields = {
    scheduled_time: IDL.Opt(IDL.Nat),
    method: IDL.Text,
    metadata: IDL.Vec(IDL.Tuple(IDL.Text, IDL.Variant({ Text: IDL.Text, Weird: IDL.Nat }))),
    memo: IDL.Opt(Blob),
    requested_at: IDL.Opt(IDL.Nat),
    cycles: IDL.Opt(IDL.Nat),
    best_effort_timeout: IDL.Opt(IDL.Nat32),
    method_args: IDL.Opt(Blob),
    canister: IDL.Principal,
  };
  const fields = {
    id: IDL.Nat,
    status: IDL.Variant({ executed: IDL.Nat }),
    result: IDL.Opt(IDL.Variant({ Ok: Blob })),
    request: IDL.Record(requestFields),
    scheduled_for: IDL.Nat,
    veto: IDL.Opt(IDL.Record({})),
    created_at: IDL.Nat,
  };

  function serve({
    types = {},
    values = {},
    isOptional = false,
    isTuple = false,
    canisterId = undefined,
  }) {
    const record = IDL.Record({ ...fields, ...types });
    const value = { ...published, ...values };
    const replyTypes = [IDL.Vec(isOptional ? IDL.Opt(record) : record), IDL.Nat];
    const page = [isOptional ? [[], [value]] : [value], 1n];
    const host = replica.install({ canisterId });
    host.exposeBytes(LIST, "query", () =>
      isTuple ? IDL.encode([IDL.Tuple(...replyTypes)], [page]) : IDL.encode(replyTypes, page),
    );
    return clientOf(host.canisterId);
  }

  it.each([
    [false, false],
    [false, true],
    [true, false],
    [true, true],
  ])("is read with optional elements %s, as one tuple %s", async (isOptional, isTuple) => {
    const veto = serve({ isOptional, isTuple, canisterId: ICDEVS_LIFELINE_CANISTER_ID });
    const commands = await collect(veto.commands());
    expect(commands).toEqual([
      {
        id: 1n,
        vetoCanisterId: "akiyk-waaaa-aaaai-atlca-cai",
        status: "executed",
        statusAtNs: 1759947563809335170n,
        createdAtNs: 1759947503044796132n,
        scheduledAtNs: 1759947563044796132n,
        result: { kind: "replied", reply: hexToBytes(call.reply) },
        request: {
          canisterId: "a7pjh-xiaaa-aaaai-atlbq-cai",
          method: "icrc120_upgrade_to",
          args: hexToBytes(call.arg),
          metadata: published.request.metadata,
          memo: published.request.memo[0],
          requestedAtNs: 1759947483563000064n,
        },
      },
    ]);
    expect(explainCommand({ command: commands[0] }).targetIds).toEqual([
      "anj66-3yaaa-aaaai-atlcq-cai",
    ]);
    expect(fromJson(toJson(commands))).toEqual(commands);
    expect(await veto.getCommand({ commandId: 2 })).toBeUndefined();
  });

  it.each([
    ["a new tag", IDL.Variant({ paused: IDL.Nat }), { paused: 3n }, "unknown", "variant"],
    ["text", IDL.Text, "pending", "unknown", "text"],
    ["a new payload", IDL.Variant({ vetoed: IDL.Text }), { vetoed: "x" }, "vetoed", "variant"],
    [
      "another spelling",
      IDL.Variant({ Cancelled: IDL.Null }),
      { Cancelled: null },
      "canceled",
      undefined,
    ],
  ])("survives a status that is %s", async (_, type, status, expected, rawKind) => {
    const veto = serve({ types: { status: type }, values: { status } });
    const command = await veto.getCommand({ commandId: 1 });
    expect([command.status, command.rawStatus?.kind]).toEqual([expected, rawKind]);
  });

  it("keeps a veto, result and metadata value of unknown shapes", async () => {
    const veto = serve({
      types: { result: IDL.Opt(IDL.Variant({ Error: IDL.Nat })) },
      values: {
        veto: [{}],
        result: [{ Error: 5n }],
        request: { ...published.request, metadata: [["k", { Weird: 1n }]] },
      },
    });
    expect(await veto.getCommand({ commandId: 1 })).toMatchObject({
      veto: { kind: "unknown" },
      result: { kind: "unknown", raw: { name: "Error", value: { value: 5n } } },
      request: { metadata: [["k", { Unknown: { payload: { value: 1n } } }]] },
    });
  });

  it("is refused in another interface", async () => {
    const veto = serve({ types: { id: IDL.Text }, values: { id: "1" } });
    expect((await kitErrorOf(collect(veto.commands()))).code).toBe("UNEXPECTED_REPLY");
  });

  it("does not drop an unreadable argument in silence", async () => {
    const veto = serve({
      types: { request: IDL.Record({ ...requestFields, method_args: IDL.Text }) },
      values: { request: { ...published.request, method_args: "DIDL" } },
    });
    const [command] = await collect(veto.commands());
    expect(command.unreadPaths).toEqual(["request.method_args"]);
    const { basis, warnings } = explainCommand({ command });
    expect([basis, warnings[0].kind]).toEqual(["none", "unreadableRecord"]);
  });
});

describe("commands", () => {
  /** Commands 1 to 9: every third calls OTHER, and all but 2, 5, 6, 8 and 9 run at once. */
  function fill(variant) {
    const { simulated, veto } = addVeto({ variant, methodWindowsNs: { now: 0 } });
    for (let id = 1; id <= 9; id++) {
      const method = [2, 5, 6, 8, 9].includes(id) ? "later" : "now";
      simulated.addCommand({ canisterId: id % 3 === 0 ? OTHER : TARGET, method });
    }
    return veto;
  }

  const variants = ["exclusiveId", "inclusiveId", "offset", "ignored"].flatMap((cursor) =>
    ["matches", "all", "page"].flatMap((count) =>
      ["oldestFirst", "newestFirst"].map((order) => ({ cursor, count, order })),
    ),
  );
  it.each(variants)("are all listed once with $cursor, $count and $order", async (variant) => {
    const veto = fill(variant);
    expect(await idsOf(veto.commands({ pageSize: 4 }))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(await idsOf(veto.commands({ pageSize: 2, status: "pending" }))).toEqual([2, 5, 6, 8, 9]);
  });

  it.each(variants.filter(({ cursor }) => cursor !== "ignored"))(
    "pass a silent cap of one with $cursor, $count and $order",
    async (variant) => {
      const veto = fill({ ...variant, maxPageSize: 1 });
      expect(await idsOf(veto.commands())).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
      expect(await idsOf(veto.commands({ canisterId: OTHER }))).toEqual([3, 6, 9]);
    },
  );

  it.each([
    { filters: "and", commandShape: "mainnet", pageShape: "tuple" },
    { filters: "or", commandShape: "draft", pageShape: "twoResults" },
  ])("match every filter on a canister with $filters", async (variant) => {
    const veto = fill(variant);
    expect(await idsOf(veto.commands())).toHaveLength(9);
    expect(await idsOf(veto.commands({ canisterId: OTHER, status: "pending" }))).toEqual([6, 9]);
    expect(
      await idsOf(veto.commands({ requester: me, status: "executed", canisterId: TARGET })),
    ).toEqual([1, 4, 7]);
    expect(await idsOf(veto.commands({ requester: stranger, commandId: 2 }))).toEqual([]);
    expect(await idsOf(veto.commands({ requester: me, commandId: " 2 " }))).toEqual([2]);
    expect(await idsOf(veto.commands({ commandId: 2, status: "executed" }))).toEqual([]);
  });

  it("end with an error, not a short list, if a capped canister ignores the cursor", async () => {
    const veto = fill({ cursor: "ignored", maxPageSize: 4 });
    expect(await kitErrorOf(collect(veto.commands()))).toMatchObject({
      code: "LIST_INCOMPLETE",
      details: { received: 4 },
    });
    expect((await veto.getCommand({ commandId: 9 })).id).toBe(9n);
  });

  it("take one call by id, and two for a short list", async () => {
    const veto = fill({});
    await veto.getCommand({ commandId: 3 });
    await veto.getCommand({ commandId: 30 });
    await collect(veto.commands());
    expect(callsTo(veto.canisterId, LIST)).toHaveLength(4);
  });

  it("are asked for in smaller pages when a reply is too large", async () => {
    const veto = fill({});
    replica.injectFault({ kind: "replyTooLarge", canisterId: veto.canisterId, times: 5 });
    expect(await idsOf(veto.commands())).toHaveLength(9);
  });

  it.each([0, 99, 150])("are paged in full size again after two huge ones at %i", async (at) => {
    const { simulated, veto } = addVeto();
    for (let index = 0; index < 301; index++) {
      const args = new Uint8Array(index === at || index === at + 1 ? 1_100_000 : 6);
      simulated.addCommand({ canisterId: TARGET, method: "install", args });
    }
    const ids = await idsOf(veto.commands({ certified: true }));
    expect(ids).toEqual(Array.from({ length: 301 }, (_, index) => ids[0] + index));
    expect(callsTo(veto.canisterId, LIST).length).toBeLessThanOrEqual(30);
  });

  it.each(["mainnet", "draft"])(
    "have cycles and a timeout in the %s shape",
    async (commandShape) => {
      const { simulated, veto } = addVeto({ variant: { commandShape, statusPayload: "record" } });
      const target = replica.install();
      target.exposeBytes("pause", "update", () => {
        throw new CanisterRejection("not now");
      });
      const request = { canisterId: target.canisterId, method: "pause" };
      const commandId = simulated.addCommand({
        ...request,
        cycles: 5,
        bestEffortTimeoutSeconds: 60,
      });
      const pending = await veto.getCommand({ commandId });
      expect(pending.request).toMatchObject({ cycles: 5n, bestEffortTimeoutSeconds: 60n });
      expect(pending.scheduledAtNs - pending.createdAtNs).toBe(4n * DAY_NS);

      replica.advance({ days: 4 });
      const done = await veto.getCommand({ commandId });
      expect(done).toMatchObject({ status: "executed", rawStatus: { value: { kind: "record" } } });
      expect(done.result).toEqual(
        commandShape === "draft" ? undefined : { kind: "failed", message: "not now" },
      );
    },
  );

  it.each([
    [{ status: "open" }, "status"],
    [{ commandId: -1 }, "commandId"],
    [{ requester: "nobody" }, "requester"],
    [{ pageSize: 0 }, "pageSize"],
    [null, "parameters"],
  ])("refuse %j", async (parameters, argument) => {
    const error = await kitErrorOf(collect(clientOf(TARGET).commands(parameters)));
    expect(error.details).toEqual({ argument });
  });
});
