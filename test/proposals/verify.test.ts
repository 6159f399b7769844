import { gunzipSync, gzipSync } from "node:zlib";
import { Principal } from "@dfinity/principal";
import { sha256 } from "@noble/hashes/sha2";
import { hexToBytes } from "@noble/hashes/utils";
import { verifyInstalledModule, verifyProposal } from "ic-governance-kit/proposals";
import { describe, expect, it } from "vitest";
import { checkChunks } from "../../src/proposals/verify/chunks.js";
import { survivesJson } from "../governance/support.js";
import { kitErrorOf } from "../support/errors.js";
import {
  candid,
  createWorld,
  DAPP,
  holding,
  nnsActions,
  recordedWorld,
  SNS_ID,
  snsActions,
  textOf,
  wasm,
} from "./explain-support.js";

const recorded = recordedWorld();
const [N, S] = [nnsActions.expect.proposals, snsActions.expect.proposals];
const NO_ARGS = "4449444c0000";
const ROOT = "r7inp-6aaaa-aaaaa-aaabq-cai";
const nns = (proposalId: number) => ({ governance: recorded.nns, proposalId });
const sns = (proposalId: number) => ({
  governance: recorded.snsOf(S[proposalId].canister),
  proposalId,
});
const nnsBuild = (id: number) => ({
  ...nns(id),
  targetId: N[id].fields.canister_id,
  module: N[id].module,
  args: N[id].arg,
});
const snsBuild = (id: number) => ({
  ...sns(id),
  targetId: S[id].fields.canister_id,
  module: S[id].module ?? S[id].fields.new_canister_wasm,
  args: S[id].fields.canister_upgrade_arg,
});
const fromRequest = (index: number, length: number) =>
  nnsActions.calls[index].arg.match(new RegExp(`(?<=.)4449444c.{${2 * length - 8}}`))[0];
const payload16 = fromRequest(31, N[16].payloadBytes);
const payload26 = fromRequest(51, N[26].payloadBytes);

/** The verdict, and then each check that is not a match. */
async function outcomeOf(parameters): Promise<string> {
  const { kind, checks } = survivesJson(await verifyProposal(parameters));
  const others = checks.filter((check) => check.kind !== "matches");
  return [
    kind,
    ...others.map((check) => `${check.subject}${check.kind === "differs" ? "!" : "?"}`),
  ].join(" ");
}

describe("verifyProposal on the recordings", () => {
  it.each([
    ["an NNS upgrade", nnsBuild(2), "matches"],
    ["its hash", { ...nnsBuild(2), module: undefined, moduleHash: N[2].moduleHash }, "matches"],
    ["no argument given", { ...nnsBuild(2), args: undefined }, "cannotTell args?"],
    ["no target given", { ...nnsBuild(2), targetId: undefined }, "cannotTell target?"],
    ["nothing given", nns(2), "cannotTell target? module? args?"],
    [
      "all wrong",
      { ...nns(2), targetId: DAPP, module: wasm(9), args: NO_ARGS, mode: "install" },
      "differs target! mode! module! args!",
    ],
    ["an empty argument for one that is not", { ...nnsBuild(4), args: "" }, "differs args!"],
    ["Candid's () not given", { ...nnsBuild(4), args: undefined }, "cannotTell args?"],
    ["a reinstall that was not expected", nnsBuild(3), "differs mode!"],
    [
      "one that was, with no argument",
      { ...nnsBuild(3), args: undefined, mode: "reinstall" },
      "matches",
    ],
    [
      "Candid's () for no bytes",
      { ...nnsBuild(3), args: NO_ARGS, mode: "reinstall" },
      "differs args!",
    ],
    ["a payload for an upgrade", { ...nnsBuild(2), payload: NO_ARGS }, "differs action!"],
    ["a motion", nns(31), "cannotTell action?"],
    [
      "a module for new controllers",
      { ...nns(5), targetId: N[5].fields.canister_id, module: wasm(9) },
      "differs action!",
    ],
    [
      "the canister that is stopped",
      { ...nns(7), targetId: N[7].fields.canister_id },
      "cannotTell action?",
    ],
    ["another than is stopped", { ...nns(7), targetId: SNS_ID }, "differs action? target!"],
    ["another than is given away", { ...sns(17), targetId: SNS_ID }, "differs action? target!"],
    ["a payload and its function", { ...nns(16), payload: payload16, functionId: 11 }, "matches"],
    [
      "a payload as args",
      { ...nns(16), args: payload16, targetId: N[16].target, method: N[16].method },
      "matches",
    ],
    [
      "a payload for any method",
      { ...nns(16), payload: payload16, targetId: N[16].target },
      "cannotTell method?",
    ],
    [
      "another function and payload",
      { ...nns(16), payload: NO_ARGS, functionId: 48 },
      "differs function! payload!",
    ],
    [
      "a published module",
      { ...nns(24), moduleHash: N[24].moduleHash, canisterType: "governance" },
      "matches",
    ],
    [
      "its type not given",
      { ...nns(24), moduleHash: N[24].moduleHash },
      "cannotTell canisterType?",
    ],
    [
      "a false claim",
      { ...nns(25), moduleHash: N[25].moduleHash, canisterType: "root" },
      "differs claimedHash!",
    ],
    [
      "the claimed hash",
      { ...nns(25), moduleHash: N[25].payload.hash, canisterType: "root" },
      "differs module! claimedHash!",
    ],
    [
      "a new canister's cycles",
      { ...nns(26), moduleHash: N[26].moduleHash, args: NO_ARGS, mode: "install" },
      "cannotTell otherFields?",
    ],
    ["its whole payload", { ...nns(26), payload: payload26, functionId: 3 }, "matches"],
    [
      "that and another module",
      { ...nns(26), payload: payload26, functionId: 3, module: wasm(9) },
      "differs module!",
    ],
    [
      "a reset of root",
      {
        ...nns(30),
        targetId: ROOT,
        moduleHash: N[30].moduleHash,
        args: NO_ARGS,
        mode: "reinstall",
      },
      "matches",
    ],
    ["an SNS upgrade", snsBuild(2), "matches"],
    ["one of 2024", snsBuild(502), "matches"],
    ["64 bytes", { ...snsBuild(6), mode: "reinstall" }, "matches"],
    ["65 bytes and no argument", snsBuild(7), "matches"],
    ["an argument that the SNS lacks", { ...snsBuild(7), args: N[2].arg }, "differs args!"],
    ["an imitated summary", snsBuild(9), "matches"],
    ["chunks", snsBuild(8), "matches"],
    [
      "chunks and only a hash",
      { ...snsBuild(8), module: undefined, moduleHash: S[8].moduleHash },
      "cannotTell chunks?",
    ],
    [
      "a generic payload",
      { ...sns(3), payload: S[3].fields.payload, targetId: DAPP, method: "pay_grant" },
      "matches",
    ],
    [
      "another one",
      { ...sns(3), payload: S[10].fields.payload, functionId: 7051 },
      "differs payload!",
    ],
    [
      "a hash that only the rendering has",
      { ...sns(18), moduleHash: S[18].moduleHash },
      "cannotTell action?",
    ],
  ])("%s", async (_, parameters, outcome) => {
    const before = recorded.replica.calls.length;
    expect(await outcomeOf(parameters)).toBe(outcome);
    expect(recorded.replica.calls[before].kind).toBe("update");
  });

  it("shows the reviewer's payload only if it is the proposal's", async () => {
    const explain = async (payload) => (await verifyProposal({ ...sns(3), payload })).explanation;
    expect(textOf(await explain(S[3].fields.payload))).toMatch(/^to: [a-z0-9-]{63}$/m);
    expect((await explain(S[10].fields.payload)).content.payload.kind).toBe("hashOnly");
  });

  it("tells a gzipped module from its plain twin", async () => {
    const moduleCheck = async (parameters) =>
      (await verifyProposal(parameters)).checks.find(({ subject }) => subject === "module");
    const zipped = await moduleCheck({ ...nnsBuild(4), module: gzipSync(hexToBytes(N[4].module)) });
    expect(zipped).toMatchObject({ kind: "differs", isGzipTwin: true });
    const plain = await moduleCheck({
      ...nnsBuild(2),
      module: gunzipSync(hexToBytes(N[2].module)),
    });
    expect(plain).toMatchObject({
      kind: "differs",
      expected: N[2].unzippedModuleHash,
      message: expect.stringContaining("may be gzipped"),
    });
    expect(plain.isGzipTwin).toBeUndefined();
    expect((await moduleCheck({ ...snsBuild(2), module: wasm(9) })).message).toContain(
      "is gzipped",
    );
    expect(
      (await moduleCheck({ ...nnsBuild(4), module: gzipSync(wasm(9)) })).isGzipTwin,
    ).toBeUndefined();
  });

  it("refuses bad input before it sends anything", async () => {
    const before = recorded.replica.calls.length;
    for (const [argument, more] of [
      ["module", { module: N[2].moduleHash }],
      ["moduleHash", { moduleHash: N[3].moduleHash }],
      ["mode", { mode: "Upgrade" }],
      ["targetId", { targetId: "root" }],
      ["parameters", { targetId: undefined, target_canister_id: DAPP }],
      ["parameters", { args: undefined, arg: NO_ARGS }],
    ]) {
      expect((await kitErrorOf(verifyProposal({ ...nnsBuild(2), ...more }))).details.argument).toBe(
        argument,
      );
    }
    expect(recorded.replica.calls).toHaveLength(before);
  });
});

describe("verifyProposal on what the recordings lack", () => {
  const world = createWorld();
  const canister_id = Principal.fromText(DAPP);
  const module = wasm(60);
  const upgrade = (fields) => ({
    ...holding(world, "sns", {
      $UpgradeSnsControlledCanister: { canister_id, new_canister_wasm: module, ...fields },
    }),
    targetId: DAPP,
    module,
  });

  it("does not pass a newer field, an unknown mode, or chunks of another module", async () => {
    expect(await outcomeOf(upgrade({ canister_upgrade_options: { skip_pre_upgrade: true } }))).toBe(
      "cannotTell otherFields?",
    );
    expect(await outcomeOf(upgrade({ mode: 0 }))).toBe("cannotTell mode? otherFields?");
    const chunk_hashes_list = [sha256(module.subarray(0, 20)), sha256(wasm(40))];
    const chunked_canister_wasm = { wasm_module_hash: sha256(module), chunk_hashes_list };
    expect(
      await outcomeOf(upgrade({ new_canister_wasm: new Uint8Array(), chunked_canister_wasm })),
    ).toBe("differs chunks!");
    expect(await outcomeOf(upgrade({ chunked_canister_wasm }))).toBe("cannotTell otherFields?");
  });

  it("unpacks a module that comes whole, and passes no second value in a payload", async () => {
    const zipped = new Uint8Array(gzipSync(module));
    const request = {
      hash: sha256(zipped),
      wasm: { wasm: zipped, canister_type: 3 },
      skip_update_latest_version: false,
    };
    const publish = (...values) =>
      holding(world, "nns", {
        $ExecuteNnsFunction: { nns_function: 30, payload: candid(...values) },
      });
    const { checks } = await verifyProposal({ ...publish(request), module });
    expect(checks).toContainEqual(expect.objectContaining({ subject: "module", isGzipTwin: true }));
    const built = { module: zipped, canisterType: "ledger" };
    expect(await outcomeOf({ ...publish(request), ...built })).toBe("matches");
    expect(await outcomeOf({ ...publish(request, 5n), ...built })).toBe("cannotTell otherFields?");
    const whole = { ...publish(request), payload: candid(request), functionId: 30 };
    expect(await outcomeOf(whole)).toBe("matches");
    expect(await outcomeOf({ ...whole, args: candid(5n) })).toBe("cannotTell args?");
  });

  it("falls back on a listing, and then on one node, where an SNS's ballots fill a reply", async () => {
    const withBallots = (bytes: number, fields) => {
      const parameters = upgrade(fields);
      const call = {
        canisterId: SNS_ID,
        method: "get_proposal",
        kind: "query",
        caller: "2vxsx-fae",
        arg: candid(),
      };
      const { reply } = world.replica.call(call);
      // The replica judges the size. Only a reply that passes is ever decoded.
      const host = world.replica.install({ canisterId: SNS_ID });
      host.exposeBytes("get_proposal", "query", ({ kind }) =>
        kind === "update" || bytes > 3e6 ? new Uint8Array(bytes) : reply,
      );
      upgradeInListing({ ...fields, new_canister_wasm: new Uint8Array() });
      return parameters;
    };
    const upgradeInListing = (fields) => {
      const other = createWorld();
      holding(other, "sns", { $UpgradeSnsControlledCanister: { canister_id, ...fields } });
      const call = {
        canisterId: SNS_ID,
        method: "list_proposals",
        kind: "query",
        caller: "2vxsx-fae",
        arg: candid(),
      };
      const { reply } = other.replica.call(call);
      world.replica
        .install({ canisterId: SNS_ID })
        .exposeBytes("list_proposals", "query", () => reply);
    };
    const chunked_canister_wasm = {
      wasm_module_hash: sha256(module),
      chunk_hashes_list: [sha256(module)],
    };
    expect(await outcomeOf(withBallots(2.5e6, {}))).toBe("cannotTell read?");
    expect(await outcomeOf(withBallots(4e6, {}))).toBe("cannotTell module?");
    expect(await outcomeOf(withBallots(4e6, { chunked_canister_wasm }))).toBe("matches");
  });

  it("finds chunks of any sizes, and no others", async () => {
    const large = wasm(1_048_576 + 300);
    const cut = (bytes, ...ends) =>
      [0, ...ends].map((start, i) => sha256(bytes.subarray(start, ends[i])));
    const verdict = async (bytes, hashes) =>
      (await checkChunks({ module: bytes }, hashes, undefined)).kind;
    expect(await verdict(large, cut(large, 1_048_576))).toBe("matches");
    expect(await verdict(module, cut(module, 1, 8, 8, 59))).toBe("matches");
    expect(await verdict(module, cut(module, 20, 40).reverse())).toBe("differs");
    expect(await verdict(module, cut(module, 20, 40).slice(0, 2))).toBe("differs");
    expect(await verdict(module, [...cut(module), ...cut(module)])).toBe("differs");
    expect(await verdict(module, [])).toBe("differs");
    const many = wasm(3000);
    const ends = Array.from({ length: 70 }, (_, i) => ((i + 1) * (i + 2)) / 2);
    expect(await verdict(many, cut(many, ...ends))).toBe("cannotTell");
  });
});

describe("verifyInstalledModule", () => {
  it("goes by the target's certified hash, and only once the proposal has run", async () => {
    const target = recorded.replica.install({ canisterId: N[2].fields.canister_id });
    const proposedHash = hexToBytes(N[2].moduleHash);
    expect(await verifyInstalledModule(nns(2))).toMatchObject({
      kind: "differs",
      status: "executed",
      installedHash: undefined,
    });
    target.setModuleHash(hexToBytes(N[2].unzippedModuleHash));
    expect((await verifyInstalledModule(nns(2))).kind).toBe("differs");
    target.setModuleHash(proposedHash);
    expect(survivesJson(await verifyInstalledModule(nns(2)))).toMatchObject({
      kind: "matches",
      proposedHash,
      installedHash: proposedHash,
    });

    recorded.replica.install({ canisterId: ROOT }).setModuleHash(hexToBytes(N[4].moduleHash));
    expect(await verifyInstalledModule(nns(4))).toMatchObject({
      kind: "cannotTell",
      status: "open",
    });
    expect(await verifyInstalledModule(nns(24))).toMatchObject({
      kind: "cannotTell",
      targetId: undefined,
    });
    expect(await verifyInstalledModule(sns(7))).toMatchObject({ kind: "differs", targetId: DAPP });
  });
});
