import { IDL, lebEncode } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { collect } from "ic-governance-kit";
import {
  buildVetoProposal,
  explainCommand,
  fileVeto,
  findVetoProposals,
  watchCommands,
} from "ic-governance-kit/icrc137";
import { afterEach, describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { createWorld, ICP, TARGET } from "./world.js";

const { replica, addVeto, addCase, clientOf, callsTo } = createWorld({
  verifyQuerySignatures: false,
});
const pause = { canisterId: TARGET, method: "pause" };
const HUGE = 2n ** 7168n;
const kindsOf = (command) => explainCommand({ command }).warnings.map(({ kind }) => kind);
const TOO_LARGE = { args: new Uint8Array(3_200_000) };
afterEach(() => replica.clearFaults());

describe.each([
  [
    "a number in its metadata",
    {
      metadata: [
        ["build", { Nat: HUGE }],
        ["kept", { Nat: 1n }],
      ],
    },
    {
      unreadPaths: ["request.metadata[0][0][1]"],
      request: {
        method: "pause",
        metadata: [
          ["build", { Unknown: { name: "Nat" } }],
          ["kept", { Nat: 1n }],
        ],
      },
    },
  ],
  ["its cycles", { cycles: HUGE * 3n }, { unreadPaths: ["request.cycles[0]"], status: "pending" }],
  [
    "more than a certified reply",
    { args: new Uint8Array(2_097_000) },
    { isUncertified: true, status: "pending" },
  ],
  ["more than any reply", TOO_LARGE, { unreadPaths: ["*"], status: "unknown" }],
])("a command that passes a limit with %s", (_, content, expected) => {
  it("hides no other, is reported with a warning, and can be vetoed", async () => {
    const { simulated, veto, filing, governance, spent } = await addCase();
    const commandId = simulated.addCommand({ ...pause, ...content });
    simulated.addCommand(pause);

    const events = await collect(watchCommands({ veto, certified: true }), {
      limit: expected.status === "unknown" ? 4 : 3,
    });
    const commands = events.filter(({ kind }) => kind === "new").map(({ command }) => command);
    expect(commands).toMatchObject([{ id: 1n }, { id: 2n, ...expected }, { id: 3n }]);
    expect(commands.map((command) => kindsOf(command).includes("unreadableRecord"))).toEqual([
      false,
      true,
      false,
    ]);

    const proposal = await buildVetoProposal({ veto, commandId, reason: "It cannot be read." });
    expect(proposal.summary).toMatch(/Warning:.*too large/);
    expect(proposal.summary).not.toContain("2vxsx-fae");
    const { motionId } = await fileVeto({ ...filing, proposal });
    expect(await findVetoProposals({ veto, commandId, governance })).toMatchObject([
      { id: motionId },
    ]);
    expect(spent()).toBeGreaterThan(ICP);
  });
});

describe("a command that no reply can hold", () => {
  it.each([
    [1, {}],
    [3, { order: "newestFirst" }],
    [2, { cursor: "offset", commandShape: "draft" }],
    [2, { cursor: "ignored", pageShape: "twoResults" }],
    [2, { cursor: "ignored", count: "page" }],
  ])("is listed among the pending ones, at %i with %o", async (at, variant) => {
    const { simulated, veto } = addVeto({ variant });
    for (const id of [1, 2, 3]) simulated.addCommand({ ...pause, ...(id === at && TOO_LARGE) });
    const commands = await collect(veto.commands({ status: "pending", pageSize: 2 }));
    expect(commands.map(({ id, status }) => `${id} ${status}`).sort()).toEqual(
      [1, 2, 3].map((id) => `${id} ${id === at ? "unknown" : "pending"}`),
    );
  });

  it("is not made up for a canister that fails whatever is asked, or once", async () => {
    const { simulated, veto } = addVeto();
    const commandId = simulated.addCommand(pause);
    const fault = { kind: "trap", canisterId: veto.canisterId };
    replica.injectFault(fault);
    expect((await veto.getCommand({ commandId })).status).toBe("pending");
    replica.injectFault({ ...fault, times: Infinity });
    expect((await kitErrorOf(veto.getCommand({ commandId }))).code).toBe("CANISTER_TRAPPED");
    expect((await kitErrorOf(collect(veto.commands()))).code).toBe("CANISTER_TRAPPED");
  });
});

it("watches more commands than a canister without paging will list", async () => {
  const { simulated, veto } = addVeto({ variant: { cursor: "ignored", maxPageSize: 2 } });
  for (let count = 0; count < 4; count++) simulated.addCommand(pause);
  const events = await collect(watchCommands({ veto }), { limit: 4 });
  expect(events.map(({ command }) => command.id)).toEqual([1n, 2n, 3n, 4n]);
});

it("files a veto although the canister's own metadata has unreadable and repeated entries", async () => {
  const symbol = ["icrc137_veto_fee_symbol", { Text: "A" }];
  const metadata = [
    ["build", { Nat: HUGE }],
    symbol,
    symbol,
    ["icrc137_veto_fee_amount", { Nat: 0n }],
  ];
  const { filing } = await addCase({ vetoFee: undefined, metadata });
  expect((await fileVeto(filing)).kind).toBe("filed");
});

it("says that it cannot tell which motion is on file for a command that it cannot read", async () => {
  const { simulated, veto, filing, governance } = await addCase({ vetoFee: undefined });
  const commandId = simulated.addCommand({ ...pause, ...TOO_LARGE });
  const proposal = await buildVetoProposal({ veto, commandId, reason: "It cannot be read." });
  const { progress } = await fileVeto({ ...filing, proposal });
  expect(await findVetoProposals({ veto, commandId, governance })).toMatchObject([
    { isOnFile: "unknown" },
  ]);
  const { warnings } = await fileVeto({ ...filing, proposal, progress });
  expect(warnings).toMatchObject([{ kind: "unreadableCommand" }]);
});

it.each(["oldestFirst", "newestFirst"])(
  "goes back to pages after a command that no reply can hold, %s",
  async (order) => {
    const { simulated, veto } = addVeto({ variant: { order } });
    for (let id = 1; id <= 300; id++)
      simulated.addCommand({ ...pause, ...((id === 1 || id === 300) && TOO_LARGE) });
    const ids = (await collect(veto.commands())).map(({ id }) => Number(id));
    expect(ids.sort((a, b) => a - b)).toEqual(Array.from({ length: 300 }, (_, index) => index + 1));
    expect(callsTo(veto.canisterId, "icrc137_get_command_info").length).toBeLessThan(80);
  },
);

it("holds few dense commands in memory at a time", async () => {
  // Each takes 70 MB once decoded, and a test has 512.
  const [count, items] = [10n, 900_000];
  const Value = IDL.Rec();
  Value.fill(IDL.Variant({ Array: IDL.Vec(Value) }));
  const Command = IDL.Record({
    ...{ id: IDL.Nat, created_at: IDL.Nat, scheduled_for: IDL.Nat },
    status: IDL.Variant({ canceled: IDL.Nat }),
    request: IDL.Record({
      canister: IDL.Principal,
      method: IDL.Text,
      metadata: IDL.Vec(IDL.Tuple(IDL.Text, Value)),
    }),
  });
  const request = {
    canister: Principal.fromText(TARGET),
    method: "m",
    metadata: [["MARK", { Array: [] }]],
  };
  const host = replica.install();
  host.exposeBytes("icrc137_get_command_info", "query", ({ arg }) => {
    const types = [
      IDL.Opt(IDL.Nat),
      IDL.Reserved,
      IDL.Vec(IDL.Opt(IDL.Variant({ by_id: IDL.Nat }))),
    ];
    const [[prev = 0n], , [[filter]]] = IDL.decode(types, new Uint8Array(arg));
    const id = filter?.by_id ?? prev + 1n;
    const page =
      id <= count
        ? [{ id, created_at: id, scheduled_for: id, status: { canceled: id }, request }]
        : [];
    const reply = Buffer.from(IDL.encode([IDL.Vec(Command), IDL.Nat], [page, count]));
    const at = reply.indexOf("MARK") + 5;
    if (page.length === 0) return new Uint8Array(reply);
    const filled = [
      reply.subarray(0, at),
      lebEncode(items),
      Buffer.alloc(2 * items),
      reply.subarray(at + 1),
    ];
    return new Uint8Array(Buffer.concat(filled));
  });
  const { value } = await watchCommands({ veto: clientOf(host.canisterId) }).next();
  expect([value.command.id, value.command.request.metadata[0][1].Array.length]).toEqual([
    1n,
    items,
  ]);
});
