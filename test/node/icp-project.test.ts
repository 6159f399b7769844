import fc from "fast-check";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { afterEach, describe, expect, test, vi } from "vitest";
import { connectNetwork, resolveNetwork } from "../../src/networks/index.js";
import { readDfxProject, readProject } from "../../src/node/index.js";
import { thrownBy } from "../core/candid/support.js";
import { dotEnvFor, id } from "../networks/support.js";
import { whoAmI } from "../networks/who-am-i.js";
import { mutationsOf } from "../support/mutate.js";
import { encodings, folderWith } from "./support.js";

const ids = (veto) => JSON.stringify({ veto }, undefined, 2);
const project = {
  "icp.yaml": `canisters:
  - canisters/*
networks:
  - name: local
    mode: managed
    gateway: { port: 0 }
  - config/test.yaml # a file of its own
environments:
  - name: 2026
    network: ic
  - name: dev
    network:
  - config/qa.yaml
`,
  "config/test.yaml": `name: test\nmode: connected\nurl: https://t.example\nroot-key: ${"12".repeat(133)}\n`,
  "config/qa.yaml": "name: qa\nnetwork: test\n",
  ".icp/data/mappings/2026.ids.json": ids(id(1)),
  ".icp/data/mappings/qa.ids.json": ids(id(2)),
  ".icp/data/mappings/.gitkeep": "",
  ".icp/cache/mappings/dev.ids.json": ids(id(3)),
  ".icp/cache/networks/local/descriptor.json": '{ "gateway": { "port": 50123 } }',
};
const hostAndId = (network, files) => {
  const { host, canisterIds } = resolveNetwork({ network, files, canisters: ["veto"] });
  return [host, canisterIds.veto];
};
const workIn = (...path) => vi.spyOn(process, "cwd").mockReturnValue(join(...path));

afterEach(() => vi.restoreAllMocks());

test.each(encodings)("a project saved as %s resolves", async (_, encode) => {
  const saved = Object.entries(project).map(([path, text]) => [path, encode(text)]);
  const files = await readProject({ directory: folderWith(Object.fromEntries(saved)) });
  expect(["2026", "qa", "dev"].map((name) => hostAndId(name, files))).toEqual([
    ["https://icp-api.io", id(1)],
    ["https://t.example", id(2)],
    ["http://127.0.0.1:50123", id(3)],
  ]);
});

test("readDfxProject leads to icp-cli's local network, past a leftover .env for mainnet", async () => {
  const { replica, canisterId, callerOf } = whoAmI();
  const root = folderWith({
    "icp.yaml": "",
    ".icp/cache/mappings/local.ids.json": JSON.stringify({ "my-veto": canisterId }),
    ".env": dotEnvFor("ic", id(9)),
    "bots/main.ts": "",
  });
  workIn(root, "bots");
  const { agent, host, canisterIds } = await connectNetwork({
    canisters: ["my-veto"],
    env: { ICP_ENVIRONMENT: "local" },
    files: await readDfxProject(),
    fetch: replica.fetch,
  });
  expect([host, canisterIds]).toEqual(["http://127.0.0.1:8000", { "my-veto": canisterId }]);
  expect(await callerOf(agent)).toBe("2vxsx-fae");
});

test("a dependency belongs to the outermost project that declares it, and to no other", async () => {
  const at = (folder, n, manifest = "") => ({
    [`${folder}/icp.yaml`]: manifest,
    [`${folder}/.icp/data/mappings/ic.ids.json`]: ids(id(n)),
  });
  const needs = (path) => `dependencies: [{ name: a, path: ${path} }, { name: b, path: gone }]`;
  const root = folderWith({
    ...at(".", 1, "not: [yaml"),
    ...at("app", 2, needs("./vendor/mail")),
    ...at("app/vendor/mail", 3, needs("../store")),
    ...at("app/vendor/store", 4, needs("../mail")),
    ...at("app/example", 5),
  });
  const found = async (parameters) => hostAndId("ic", await readProject(parameters))[1];
  for (const [folder, n] of [
    ["vendor/mail", 2],
    ["vendor/store", 2],
    ["example", 5],
  ]) {
    workIn(root, "app", folder);
    expect(await found()).toBe(id(n));
  }
  expect(await found({ directory: join(root, "app/vendor/mail") })).toBe(id(3));
});

test.each([
  ["icp.yaml", { "icp.yaml": "a: 1\n\tkey: secret" }, "line 2"],
  ["icp.yaml", { "icp.yaml": "networks: []\nnetworks: [secret]" }, "line 2"],
  ["icp.yaml", { "icp.yaml": "networks: *none" }, "not valid YAML"],
  ["icp.yaml", { "icp.yaml": "- secret" }, "the top level must be a mapping"],
  ["icp.yaml", { "icp.yaml": "networks: [gone.yaml]" }, "gone.yaml"],
  ["qa.yaml", { "icp.yaml": "environments: [qa.yaml]", "qa.yaml": "secret" }, "a mapping"],
])("a fault in %s is named, and its text is not quoted: %j", async (source, files, problem) => {
  const error = await readProject({ directory: folderWith(files) }).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: "CONFIG_INVALID", details: { source } });
  expect(error.message).toContain(problem);
  expect(inspect(error, { depth: 9 })).not.toContain("secret");
});

test("a mutated icp.yaml gives the same answer or a KitError", async () => {
  const directory = folderWith(project);
  await fc.assert(
    fc.asyncProperty(mutationsOf([project["icp.yaml"]]), async (bytes) => {
      writeFileSync(join(directory, "icp.yaml"), bytes);
      try {
        return (
          hostAndId("qa", await readProject({ directory })).join() === `https://t.example,${id(2)}`
        );
      } catch (error) {
        return error.name === "KitError";
      }
    }),
    { numRuns: 150 },
  );
});

describe("the .env of a project whose dfx.json names another file", () => {
  const resolveWith = async (written, own, env = {}) => {
    const directory = folderWith({
      "dfx.json": '{ "output_env_file": "src/.env" }',
      "icp.yaml": "",
      ...(written && { "src/.env": dotEnvFor(written, id(9)) }),
      ".env": `${own}\nCANISTER_ID_MY_VETO=${id(1)}`,
    });
    const files = await readProject({ directory });
    const { name, canisterIds } = resolveNetwork({ files, env, canisters: ["my-veto"] });
    return [name, canisterIds["my-veto"]];
  };

  test.each(["ICP_ENVIRONMENT", "DFX_NETWORK", "ICP_NETWORK"])(
    "keeps it from mainnet with %s=local",
    async (variable) => {
      const error = await resolveWith("ic", `${variable}=local`).catch((thrown) => thrown);
      expect(error.code).toBe("CONFIG_INVALID");
      for (const part of [variable, "DFX_NETWORK", " ./.env", " .env"]) {
        expect(error.message).toContain(part);
      }
    },
  );

  test("gives a network and ids, after those that dfx wrote", async () => {
    expect(await resolveWith(undefined, "ICP_ENVIRONMENT=local")).toEqual(["local", id(1)]);
    expect(await resolveWith("ic", "")).toEqual(["ic", id(9)]);
    expect(await resolveWith("local", "DFX_NETWORK=ic")).toEqual(["local", id(9)]);
  });

  test("does not send its local ids to mainnet by way of env", async () => {
    const env = { DFX_NETWORK: "ic", CANISTER_ID_MY_VETO: id(1) };
    expect(await resolveWith("ic", "DFX_NETWORK=local", env)).toEqual(["ic", id(9)]);
  });
});

test.each(["a: [", "- a", "networks: [gone.yaml]"])(
  "an icp.yaml of %j stops a dfx project only where it is needed",
  async (text) => {
    const directory = folderWith({
      "dfx.json": "{}",
      "canister_ids.json": ids({ ic: id(1) }),
      "icp.yaml": text,
    });
    const read = await readProject({ directory });
    const deployed = { ".icp/data/mappings/ic.ids.json": ids(id(2)) };
    // A build step may hand the files to a page as JSON.
    for (const files of [read, JSON.parse(JSON.stringify(read))]) {
      const idWith = (sources) =>
        resolveNetwork({ canisters: ["veto"], files, ...sources }).canisterIds.veto;
      expect(idWith({ env: { DFX_NETWORK: "ic" }, files: { ...files, ...deployed } })).toBe(id(1));
      expect(idWith({ files: { ...files, ".env": "DFX_NETWORK=ic" } })).toBe(id(1));
      expect(idWith({ network: "ic" })).toBe(id(1));
      for (const sources of [
        { env: { ICP_ENVIRONMENT: "ic" } },
        { network: "qa", networks: { qa: {} } },
        { network: "ic", files: { ...files, ...deployed } },
      ]) {
        expect(thrownBy(() => idWith(sources))).toMatchObject({
          code: "CONFIG_INVALID",
          details: { source: "icp.yaml" },
        });
      }
    }
  },
);
