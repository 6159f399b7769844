import { IDL, idlLabelToId } from "@dfinity/candid";
import { hexToBytes } from "@noble/hashes/utils";
import fc from "fast-check";
import { fromJson, toJson } from "ic-governance-kit";
import { explainCommand } from "ic-governance-kit/icrc137";
import { describe, expect, it } from "vitest";
import { hex, ORCHESTRATOR, OTHER, requests, TARGET, upgradeFields } from "../icrc120/support.js";
import { kitErrorOf } from "../support/errors.js";
import { mutationsOf } from "../support/mutate.js";
import {
  ANY_CODE,
  explain,
  hashA,
  hashB,
  kindsOf,
  mainnetCommand,
  other,
  requestOf,
  target,
  textOf,
  upgradeOf,
  upgrades,
} from "./explain-support.js";

const { Nat, Null, Opt, Principal, Record, Text, Variant, Vec } = IDL;
const METHOD = "icrc120_upgrade_to";

describe("bytes that are not fully read never look harmless", () => {
  const reshaped = (types, values) =>
    requestOf(
      ORCHESTRATOR,
      METHOD,
      [Vec(Record({ ...upgradeFields, ...types }))],
      [[upgradeOf(values)]],
    );
  const good = upgrades([{}]);

  it.each([
    ["no Candid", { ...good, args: Uint8Array.of(1, 2, 3) }, []],
    ["no bytes", { ...good, args: new Uint8Array() }, []],
    ["a byte too many", { ...good, args: Uint8Array.of(...good.args, 0) }, []],
    ["no arguments", { ...good, args: undefined }, ["args"]],
    ["the target as text", reshaped({ canister_id: Text }, { canister_id: OTHER }), ["args"]],
    [
      "a field that we lack",
      reshaped({ override: Vec(IDL.Nat8) }, { override: hashB }),
      [`args[0][0].${idlLabelToId("override")}`],
    ],
    [
      "a mode that we lack",
      reshaped({ mode: Variant({ auto: Null }) }, { mode: { auto: null } }),
      ["args[0][0].mode"],
    ],
    [
      "settings of another type",
      reshaped({ parameters: Opt(Principal) }, { parameters: [other] }),
      ["args[0][0].parameters"],
    ],
    [
      "a second argument",
      requestOf(ORCHESTRATOR, METHOD, [requests[METHOD], Nat], [[upgradeOf()], 1n]),
      ["args[1]"],
    ],
  ])("%s", (_, request, unreadPaths) => {
    const explanation = explain(request);
    expect(explanation.unreadPaths).toEqual(unreadPaths);
    expect(explanation.installs).toContainEqual(ANY_CODE);
    expect(kindsOf(explanation)).toContain("unreadableArguments");
  });

  it("while an unknown field that is null changes nothing", () => {
    expect(explain(reshaped({ later: Opt(Nat) }, { later: [] }))).toMatchObject({
      installs: [{ targetId: TARGET, moduleHash: hashA }],
      warnings: [],
    });
  });

  it("and a supplied interface cannot hide an upgrade", () => {
    const idl = ({ IDL }) => IDL.Service({ [METHOD]: IDL.Func([IDL.Reserved], [], []) });
    expect(explain(good, { idl }).installs).toEqual([{ targetId: TARGET, moduleHash: hashA }]);
  });
});

describe("the author's text", () => {
  const text = `EVIL\n\u001b[2J\u202eModule hash: ${hex(hashA)}`;
  const metadata = [
    [text, { Text: text }],
    ["icrc137_wasm_hash", { Text: text }],
    ["icrc137_target_canister", { Text: text }],
  ];
  const args = IDL.encode([Text], [text]);
  const memo = new TextEncoder().encode("EVIL");

  it.each([
    upgrades(
      [
        {
          args,
          parameters: [
            [
              [text, { Text: text }],
              ["sys:controllers", { Text: text }],
            ],
          ],
        },
      ],
      { metadata, memo },
    ),
    { canisterId: OTHER, method: text, args, metadata },
    { canisterId: OTHER, method: "constructor", args, metadata },
  ])("is only in values that are marked, on one printable line (%#)", (request) => {
    const { lines, warnings } = explain({
      ...mainnetCommand,
      request,
      result: { kind: "replied", reply: args },
    });
    const ours = [
      ...warnings.map(({ message }) => message),
      ...lines.flatMap(({ label, value, untrusted }) => (untrusted ? [label] : [label, value])),
    ];
    expect(ours.join()).not.toContain("EVIL");
    expect(lines.filter(({ value }) => value.includes("EVIL")).length).toBeGreaterThanOrEqual(5);
    expect(lines.map(({ value }) => value).join()).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  });

  it.each(["", "x"])("is cut between characters, and says so", (padding) => {
    const { value } = explain(
      upgrades([{}], { metadata: [["k", { Text: padding + "😀".repeat(100_000) }]] }),
    ).lines.at(-1);
    expect(value).toMatch(/😀… \(cut\)$/u);
    expect(value.length).toBeLessThan(2020);
  });
});

describe("costly messages", () => {
  // A vector of 60,000 nulls in twelve bytes.
  const NULLS = hexToBytes("4449444c016d7f0100e0d403");

  it("share one allowance of work, and every hash is still shown", () => {
    const explanation = explain(upgrades(Array(500).fill({ args: NULLS })));
    expect(explanation.installs).toEqual(Array(500).fill({ targetId: TARGET, moduleHash: hashA }));
    const decoded = explanation.actions.filter((action) => action.args).length;
    expect(decoded).toBeGreaterThan(0);
    expect(decoded).toBeLessThan(10);
    expect(kindsOf(explanation)).toEqual(["contentCut", "unreadableModuleArguments"]);
  });

  it.each([
    [1000, "idl"],
    [100_000, "none"],
  ])("may be nested %i deep", (depth, basis) => {
    const args = hexToBytes(`4449444c016e000100${"01".repeat(depth)}00`);
    const Chain = IDL.Rec();
    Chain.fill(Opt(Chain));
    const idl = ({ IDL }) => IDL.Service({ f: IDL.Func([Chain], [], []) });
    const explanation = explain({ canisterId: OTHER, method: "f", args, metadata: [] }, { idl });
    expect(explanation.basis).toBe(basis);
    expect(fromJson(toJson(explanation)).lines).toEqual(explanation.lines);
  });

  it("do not become endless lines", () => {
    const explanation = explain({
      ...mainnetCommand,
      request: upgrades([{}], { metadata: Array(5000).fill(["", { Bool: true }]) }),
      result: { kind: "replied", reply: NULLS },
    });
    expect(explanation.lines.length).toBeLessThan(120);
    expect(textOf(explanation).at(-1)).toBe("Not shown: 4900 more");
  });

  it("may hold times that no Date can", () => {
    expect(textOf(explain({ ...mainnetCommand, scheduledAtNs: 10n ** 40n })).join()).toContain(
      `until ${10n ** 40n} ns`,
    );
  });
});

it("never throws on mutated bytes, and shows what the library decodes from them or else unknown code", () => {
  const parameters = [[["sys:controllers", { Array: [{ Principal: target }] }]]];
  const samples = [mainnetCommand.request.args, upgrades([{ parameters }, { hash: hashB }]).args];
  let compared = 0;
  fc.assert(
    fc.property(mutationsOf(samples), mutationsOf([mainnetCommand.result.reply]), (args, reply) => {
      const { installs } = explain({
        ...mainnetCommand,
        request: { ...mainnetCommand.request, args },
        result: { kind: "replied", reply },
      });
      if (installs.some(({ moduleHash }) => !moduleHash)) return;
      const [items] = IDL.decode(
        [Vec(Record({ canister_id: Principal, hash: Vec(IDL.Nat8) }))],
        new Uint8Array(args),
      );
      expect(installs).toEqual(
        items.map(({ canister_id, hash }) => ({
          targetId: canister_id.toText(),
          moduleHash: hash,
        })),
      );
      compared++;
    }),
    { numRuns: 2000 },
  );
  expect(compared).toBeGreaterThan(50);
});

it.each([
  [undefined, "parameters"],
  [{}, "command"],
  [{ command: { ...mainnetCommand, createdAtNs: undefined } }, "command.createdAtNs"],
  [{ command: { ...mainnetCommand.request, metadata: [1] } }, "command.metadata"],
  [{ command: mainnetCommand, idl: {} }, "idl"],
  [{ command: mainnetCommand, minWindowNs: 345_600 }, "minWindowNs"],
])("names the caller's own mistake (%#)", async (parameters, argument) => {
  expect((await kitErrorOf(() => explainCommand(parameters))).details).toEqual({ argument });
});
