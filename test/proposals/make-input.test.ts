import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { NnsGovernance, SnsGovernance } from "ic-governance-kit/governance";
import { makeProposal } from "ic-governance-kit/proposals";
import { LocalReplica } from "ic-governance-kit/testing";
import { kitErrorOf } from "../support/errors.js";
import { allowIgnoredKeys } from "../support/warnings.js";
import {
  ADD_GRANTS,
  addSnsWasm,
  DAPP,
  grantsIdl,
  LOGO_PREFIX,
  NNS_ROOT,
  sha256,
  STORE,
  textArgs,
  wasmOf,
} from "./make-fixtures.js";

allowIgnoredKeys();

let requests = 0;
const agent = LocalReplica.create().createAgent({
  fetch: () => (requests++, Promise.reject(new Error("Nothing may be sent"))),
});
const texts = { title: "A title", summary: "Why." };
const nns = { ...texts, governance: NnsGovernance.create({ agent }), neuronId: 1n };
const sns = {
  ...texts,
  governance: SnsGovernance.create({ agent, canisterId: STORE }),
  neuronId: new Uint8Array(32),
};

const USER = "52mr2-fw2ng-2ofst-7jekz-xbymo-3ysz7-itwdk-bgstz-r7g4g-oz5vi-pqe";
const module = wasmOf(100);
const hash = sha256(module);
const install = { kind: "installCode", canisterId: DAPP, module } as const;
const chunked = (chunks: object, more = {}) => ({
  ...install,
  chunks: { storeId: STORE, ...chunks },
  ...more,
});
const settings = (settings: object) => ({ kind: "updateSettings", canisterId: DAPP, settings });
const name = { kind: "registerKnownNeuron", neuronId: 1, name: "Reviewers" };
const nnsFunction = (functionId: number, payload: Uint8Array | string = textArgs("")) => ({
  kind: "nnsFunction",
  functionId,
  payload,
});
const transfer = {
  kind: "transferTreasury",
  treasury: "icp",
  amountE8s: 10n ** 8n,
  to: USER,
} as const;
const call = { kind: "genericFunction", functionId: 1000, idl: grantsIdl, method: "pay" };
const grant = { to: USER, amount: 1n, note: "" };
const metadata = (fields: object) => ({ kind: "changeMetadata", ...fields });
const change = (parameters: object) => ({ kind: "changeParameters", parameters });

async function errorOf(base: object, action: unknown, more = {}) {
  const error = await kitErrorOf(makeProposal({ ...base, action, ...more } as never));
  expect(requests).toBe(0);
  return error;
}

const ON_BOTH = [
  ["action", undefined, "must be an object"],
  ["action.kind", { kind: "toString" }, '"installCode"'],
  ["action.motionText", { kind: "motion", motionText: "é".repeat(5001) }, "10000 bytes"],
  ["action.module", { ...install, module: "" }, "neither"],
  ["action.module", { ...install, module: "010203" }, "neither"],
  ["action.module", { ...install, module: "0061736d" }, "neither"],
  ["action.module", { ...install, module: hash }, "not its hash"],
  ["action.canisterId", { ...install, canisterId: USER }, "id of a canister"],
  ["action.mode", { ...install, mode: 0 }, '"upgrade"'],
  ["action.args", { ...install, args: [5n] }, "bytes"],
  ["action", { ...install, arg: "00" }, 'Name it "args"'],
  ["action", { ...install, installMode: "reinstall" }, 'Name it "mode"'],
] as const;

const ON_NNS = [
  ["action.kind", transfer, "only to an SNS"],
  ["action.chunks", chunked({}), "cannot install from chunks"],
  ["action.mode", { ...install, canisterId: NNS_ROOT, mode: "reinstall" }, "NNS root"],
  ["action", { ...install, module: wasmOf(3.5 * 2 ** 20) }, "the network takes"],
  ["action.canisterId", { kind: "stopCanister", canisterId: NNS_ROOT }, "cannot be stopped"],
  ["action.settings", settings({ controllers: undefined }), "changes nothing"],
  ["action.settings", settings({ freezingThreshold: 1 }), "freezingThresholdSeconds"],
  [
    "action",
    { ...settings({ computeAllocation: 1 }), controllers: [USER] },
    "settings.controllers",
  ],
  ["action.settings.computeAllocation", settings({ computeAllocation: 101 }), "at most 100"],
  ["action.settings.controllers", settings({ controllers: Array(11).fill(USER) }), "at most 10"],
  ["action.name", { ...name, name: "é".repeat(101) }, "at most 200"],
  ["action.name", { ...name, name: "" }, "at least 1"],
  ["action.description", { ...name, description: "d".repeat(3001) }, "at most 3000"],
  ["action.links[0]", { ...name, links: ["http://example.org"] }, "https://"],
  ["action.committedTopics", { ...name, committedTopics: ["kyc", "kyc"] }, "twice"],
  ["action.payload", nnsFunction(2, new Uint8Array(70_001)), "at most 70000"],
] as const;

const ON_SNS = [
  ["action.kind", name, "only to the NNS"],
  ["action.skipStopping", { ...install, skipStopping: true }, "always stops"],
  ["action.module", { ...install, module: wasmOf(1_999_999), args: "00" }, "`chunks`"],
  [
    "action.chunks.hashes",
    chunked({ hashes: [], moduleHash: hash }, { module: undefined }),
    "at least one",
  ],
  ["action.chunks.moduleHash", chunked({ hashes: [hash] }, { module: undefined }), "missing"],
  [
    "action.chunks.hashes",
    chunked({ hashes: [sha256(hash)], moduleHash: hash }, { module: undefined }),
    "one chunk",
  ],
  ["action.chunks.hashes[1]", chunked({ hashes: [hash, "00"] }), "32 bytes"],
  ["action.chunks.moduleHash", chunked({ moduleHash: sha256(hash) }), "not the hash"],
  [
    "action.chunks.hashes",
    chunked({ chunkSize: 60, hashes: [module.subarray(60), module.subarray(0, 60)].map(sha256) }),
    "their order",
  ],
  ["action.chunks.chunkSize", chunked({ chunkSize: 2 ** 20 + 1 }), "1048576"],
  ["action.treasury", { ...transfer, treasury: undefined }, '"snsToken"'],
  ["action.amountE8s", { ...transfer, amountE8s: 0 }, "more than 0"],
  ["action.to", { ...transfer, to: "2vxsx-fae" }, "anonymous"],
  ["action.to", { ...transfer, to: "ab".repeat(32) }, "ICP account id"],
  ["action", { ...transfer, toSubaccount: hash }, "to.subaccount"],
  ["action.functionId", { ...call, functionId: 6, args: [grant] }, "start at 1000"],
  ["action.method", { ...call, method: "pya", args: [] }, "pay, reset"],
  ["action.args[0]", { ...call, args: [{ ...grant, memo: 1 }] }, '"memo"'],
  ["action.args[0].amount", { ...call, args: [{ ...grant, amount: 2 ** 60 }] }, "unsafe"],
  ["action.args", { ...call, args: [grant], payload: textArgs("") }, "not both"],
  ["action", { kind: "genericFunction", functionId: 1000 }, "`payload`"],
  ["action", { ...call, args: [{ ...grant, note: "n".repeat(2 ** 21) }] }, "the network takes"],
  ["action.name", { ...ADD_GRANTS, name: "n".repeat(257) }, "at most 256"],
  ["action.targetId", { ...ADD_GRANTS, targetId: "aaaaa-aa" }, "id of a canister"],
  ["action.validatorMethod", { ...ADD_GRANTS, validatorMethod: "" }, "at least 1"],
  ["action.canisterIds", { kind: "registerDapps", canisterIds: [] }, "at least 1"],
  ["action", metadata({}), "changes nothing"],
  ["action.name", metadata({ name: "DAO" }), "at least 4"],
  ["action.description", metadata({ description: "é".repeat(1001) }), "at most 2000"],
  ["action.url", metadata({ url: "https://a@example.org" }), '"@"'],
  ["action.logo", metadata({ logo: "data:image/svg+xml;base64,AAAA" }), LOGO_PREFIX],
  ["action.logo", metadata({ logo: `${LOGO_PREFIX}AB==` }), "base64"],
  ["action.logo", metadata({ logo: LOGO_PREFIX.padEnd(341_338, "A") }), "at most 341334"],
  ["action.parameters", change({}), "changes nothing"],
  ["action.parameters", change({ maxNeurons: 5, rejectCost: 1 }), "rejectCostE8s"],
  ["action.parameters.votingPeriodSeconds", change({ votingPeriodSeconds: 4 }), "at least 86400"],
  [
    "action.parameters.claimerPermissions",
    change({ claimerPermissions: ["vote"] }),
    "submitProposal",
  ],
] as const;

describe.each([
  ["the NNS", nns, [...ON_BOTH, ...ON_NNS]],
  ["an SNS", sns, [...ON_BOTH, ...ON_SNS]],
])("makeProposal on %s, before any request", (_, base, cases) => {
  it.each(cases.map(([argument, action, words]) => ({ argument, action, words })))(
    "refuses $argument: $words",
    async ({ argument, action, words }) => {
      expect(await errorOf(base, action)).toMatchObject({
        code: "INVALID_ARGUMENT",
        details: { argument },
        message: expect.stringContaining(words),
      });
    },
  );

  it.each([
    [{ title: "t".repeat(257) }, "title"],
    [{ dry_run: true }, "parameters"],
    [{ dryRun: "yes" }, "dryRun"],
    [{ args: "00" }, "parameters"],
    [{ allow: "duplicate" }, "allow"],
    [{ governance: {} }, "governance"],
  ])("refuses the parameters %o", async (more, argument) => {
    expect((await errorOf(base, install, more)).details).toEqual({ argument });
  });
});

it.each([
  ["an archive", sns, { ...install, module: gzipSync("release notes") }, "invalidModule"],
  [
    "a module zipped twice",
    nns,
    { ...install, module: gzipSync(gzipSync(module)) },
    "invalidModule",
  ],
  [
    "a download cut short",
    nns,
    { ...install, module: gzipSync(module).subarray(0, 60) },
    "invalidModule",
  ],
  [
    "a false hash in a payload",
    nns,
    nnsFunction(30, addSnsWasm(module, sha256(hash))),
    "invalidModule",
  ],
  ["junk for a module in a payload", nns, nnsFunction(30, addSnsWasm(hash)), "invalidModule"],
  ["a payload that is not Candid", nns, nnsFunction(7, "7b7d"), "invalidPayload"],
  ["an empty payload", nns, nnsFunction(7, ""), "invalidPayload"],
  ["a payload without an argument", nns, nnsFunction(7, "4449444c0000"), "invalidPayload"],
  [
    "a payload cut short",
    sns,
    { kind: "genericFunction", functionId: 1000, payload: textArgs("abc").slice(0, -1) },
    "invalidPayload",
  ],
  ["an unknown function", nns, nnsFunction(45), "unknownFunction"],
  ["an obsolete function", nns, nnsFunction(5), "obsoleteFunction"],
  [
    "a function that validates itself",
    sns,
    { ...ADD_GRANTS, validatorMethod: "pay" },
    "validatorIsTarget",
  ],
])("finds %s before any request", async (_, base, action, kind) => {
  expect(await errorOf(base, action, { allow: ["duplicate"] })).toMatchObject({
    code: "PROPOSAL_CHECK_FAILED",
    details: { problems: [{ kind }] },
  });
});
