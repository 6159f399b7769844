import { createHash } from "node:crypto";
import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import {
  buildVetoProposal,
  explainCommand,
  proposeUpgrade,
  reviewCommand,
} from "ic-governance-kit/icrc137";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { createWorld, MODULE_HASH, stranger, TARGET } from "./world.js";

const { addVeto } = createWorld();
const ORCHESTRATOR = "mxzaz-hqaaa-aaaar-qaada-cai";
const OTHER = "rrkah-fqaaa-aaaaa-aaaaq-cai";
const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const fee = (transfer_fee, padding = "") =>
  IDL.encode([IDL.Record({ a: IDL.Text, transfer_fee: IDL.Nat })], [{ a: padding, transfer_fee }]);
const upgrade = (changes = {}) =>
  proposeUpgrade({
    orchestratorId: ORCHESTRATOR,
    targetId: TARGET,
    moduleHash: MODULE_HASH,
    ...changes,
  });
const kindsOf = (command, policy) =>
  reviewCommand({ command, policy: { trustedCanisterIds: [ORCHESTRATOR], ...policy } }).map(
    ({ kind }) => kind,
  );

describe("an allowed install", () => {
  const allowed = {
    targetId: TARGET,
    moduleHash: MODULE_HASH,
    mode: "upgrade",
    argsHash: sha256(fee(10n)),
  };

  it.each([
    ["as reviewed", {}, []],
    ["with other arguments", { args: fee(10n ** 10n) }, ["unreviewedInstall"]],
    ["with none", { args: undefined }, ["unreviewedInstall"]],
    ["on another canister", { targetId: OTHER }, ["unreviewedInstall"]],
    ["of another module", { moduleHash: "cd".repeat(32) }, ["unreviewedInstall"]],
    ["in another mode", { mode: "reinstall" }, ["unreviewedInstall", "reinstall"]],
    ["through another canister", { orchestratorId: OTHER }, ["untrustedCallee"]],
    ["with new controllers", { settings: { controllers: [stranger] } }, ["controllerChange"]],
  ])("%s", (_, changes, kinds) => {
    expect(
      kindsOf(upgrade({ args: fee(10n), ...changes }), { allowedInstalls: [allowed] }),
    ).toEqual(kinds);
  });

  it("answers the warnings about its own mode and arguments", () => {
    const args = fee(10n, "x".repeat(3000));
    const allowedInstalls = [{ ...allowed, mode: "reinstall", argsHash: sha256(args) }];
    expect(kindsOf(upgrade({ args, mode: "reinstall" }), { allowedInstalls })).toEqual([]);
  });

  it("is named in full by the concern about it", () => {
    const [{ message }] = reviewCommand({ command: upgrade({ args: fee(10n) }), policy: {} });
    for (const value of Object.values(allowed)) expect(message).toContain(value);
  });

  it.each(Object.keys(allowed))("must have its %s", async (name) => {
    const error = await kitErrorOf(() =>
      kindsOf(upgrade(), { allowedInstalls: [{ ...allowed, [name]: undefined }] }),
    );
    expect(error.details.argument).toBe(`policy.allowedInstalls[0].${name}`);
  });
});

describe("an allowed module hash", () => {
  const policy = { allowedModuleHashes: [MODULE_HASH], vetoCanisterIds: [OTHER] };

  it.each([
    ["without arguments", {}, []],
    ["with arguments", { args: fee(10n) }, ["unreviewedArguments"]],
    ["on the orchestrator", { targetId: ORCHESTRATOR }, ["guardianInstall"]],
    ["on another veto canister", { targetId: OTHER }, ["guardianInstall"]],
  ])("%s", (_, changes, kinds) => {
    expect(kindsOf(upgrade(changes), policy)).toEqual(kinds);
  });

  it("on the command's own veto canister", async () => {
    const { simulated, veto } = addVeto();
    const commandId = simulated.addCommand(upgrade({ targetId: veto.canisterId }));
    expect(kindsOf(await veto.getCommand({ commandId }), policy)).toEqual(["guardianInstall"]);
  });

  it("does not cover a call that is not understood", () => {
    const command = { canisterId: ORCHESTRATOR, method: "run", metadata: [] };
    expect(kindsOf(command, policy)).toEqual(["unreviewedInstall", "unknownEffect"]);
  });
});

describe("padding", () => {
  const Id = { canister_id: IDL.Principal };
  const ids = Array.from({ length: 12 }, (_, i) =>
    Principal.fromUint8Array(Uint8Array.of(i, 1, 1)),
  );
  const nested = Array.from({ length: 40 }).reduce(
    ([type, value]) => [IDL.Opt(type), [value]],
    [IDL.Nat, 1n],
  );

  async function propose(request) {
    const { simulated, veto } = addVeto();
    return buildVetoProposal({ veto, commandId: simulated.addCommand(request), reason: "Padded." });
  }

  it.each([
    ["in the module's arguments", upgrade({ args: fee(10n ** 10n, "x".repeat(2000)) })],
    [
      "by blobs that use up the work",
      upgrade({
        args: IDL.encode(
          Array(4).fill(IDL.Vec(IDL.Nat8)),
          [...Array(3).fill(Buffer.from("4449444c016d7f0100e0d40300", "hex")), fee(10n ** 10n)].map(
            (bytes) => new Uint8Array(bytes),
          ),
        ),
      }),
    ],
    ["by depth", upgrade({ args: IDL.encode([nested[0]], [nested[1]]) })],
    [
      "by arguments",
      {
        canisterId: TARGET,
        method: "m",
        args: IDL.encode(Array(101).fill(IDL.Null), Array(101).fill(null)),
      },
    ],
    [
      "by a batch",
      {
        canisterId: ORCHESTRATOR,
        method: "icrc120_start_canister",
        args: IDL.encode(
          [IDL.Vec(IDL.Record({ ...Id, timeout: IDL.Nat }))],
          [ids.map((canister_id) => ({ canister_id, timeout: 0n }))],
        ),
      },
    ],
    [
      "by the summary's length",
      {
        ...upgrade(),
        metadata: ids.concat(ids).map((_, i) => [`k${i}`, { Text: "x".repeat(1900) }]),
      },
    ],
  ])("%s raises a warning, and the summary has the hash", async (_, request) => {
    const { summary, explanation } = await propose(request);
    expect(explanation.warnings.map(({ kind }) => kind)).toContain("contentCut");
    const head = summary.slice(0, summary.indexOf("```"));
    expect(head).toContain("**Warning:** Part of the call is too long to show");
    expect(head).toContain(sha256(request.args));
  });

  it("is not claimed of a short call, whose summary has the hash of the module's arguments", async () => {
    const { summary, explanation } = await propose(upgrade({ args: fee(10n) }));
    expect(explanation.warnings).toEqual([]);
    expect(summary).toContain(`with arguments of SHA-256 ${sha256(fee(10n))}`);
  });

  it("hides no controller", () => {
    const Settings = IDL.Record({
      ...Id,
      settings: IDL.Record({ controllers: IDL.Opt(IDL.Vec(IDL.Principal)) }),
    });
    const args = IDL.encode(
      [Settings],
      [{ canister_id: ids[0], settings: { controllers: [ids] } }],
    );
    const { lines } = explainCommand({
      command: { canisterId: "aaaaa-aa", method: "update_settings", args },
    });
    expect(lines.find(({ label }) => label === "Controllers").value).toContain(ids[11].toText());
  });
});
