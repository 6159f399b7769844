// Expected values follow `consolidate_manifest` and `store_id.rs` in dfinity/icp-cli 0335217.
import { hexToBytes } from "@noble/hashes/utils";
import { describe, expect, test } from "vitest";
import { resolveNetwork } from "../../src/networks/index.js";
import { thrownBy } from "../core/candid/support.js";
import { dotEnvFor, id, OTHER_KEY } from "./support.js";

const MAINNET = "https://icp-api.io";
const DFX_LOCAL = "http://127.0.0.1:4943";
const ICP_LOCAL = "http://127.0.0.1:8000";
const resolve = (parameters) => resolveNetwork({ canisters: ["my-veto"], ...parameters });
const errorOf = (parameters) => thrownBy(() => resolve(parameters));
const hostAndId = (parameters) => {
  const { host, canisterIds } = resolve(parameters);
  return [host, canisterIds["my-veto"]];
};
const mapping = (folder, name, n) => ({
  [`.icp/${folder}/mappings/${name}.ids.json`]: { "my-veto": id(n) },
});
const icpFiles = { "icp.yaml": {}, ...mapping("cache", "local", 1), ...mapping("data", "ic", 2) };
const onNetwork = (network) => ({
  networks: [{ name: "net", ...network }],
  environments: [{ name: "qa", network: "net" }],
});
const managed = (rest) => onNetwork({ mode: "managed", ...rest });
const connected = (key, rest) =>
  onNetwork({ mode: "connected", url: "https://t.example", "root-key": key, ...rest });

describe("an environment", () => {
  const [fetch, mainnet] = [{ kind: "fetch" }, { kind: "mainnet" }];
  const pinned = { kind: "pinned", key: hexToBytes(OTHER_KEY) };
  const apiUrl = { url: undefined, "api-url": "https://api.example" };

  test.each([
    ["local", {}, ICP_LOCAL, fetch, "cache"],
    ["ic", {}, MAINNET, mainnet, "data"],
    ["qa", { environments: [{ name: "qa" }] }, ICP_LOCAL, fetch, "cache"],
    ["qa", { environments: [{ name: "qa", network: "ic" }] }, MAINNET, mainnet, "data"],
    ["qa", managed(), ICP_LOCAL, fetch, "cache"],
    [
      "qa",
      managed({ gateway: { bind: "0.0.0.0", port: 9 } }),
      "http://127.0.0.1:9",
      fetch,
      "cache",
    ],
    ["qa", managed({ gateway: { bind: "::1" } }), "http://[::1]:8000", fetch, "cache"],
    [
      "qa",
      managed({ image: "i", "port-mapping": ["1:2", "9:4943"] }),
      "http://127.0.0.1:9",
      fetch,
      "cache",
    ],
    ["qa", connected("mainnet"), "https://t.example", mainnet, "data"],
    ["qa", connected("fetch", apiUrl), "https://api.example", fetch, "data"],
    ["qa", connected(OTHER_KEY), "https://t.example", pinned, "data"],
    [
      "local",
      { networks: [{ ...connected(OTHER_KEY).networks[0], name: "local" }] },
      "https://t.example",
      pinned,
      "data",
    ],
  ])("%s of %j", (name, manifest, host, rootKey, folder) => {
    const files = {
      "icp.yaml": manifest,
      ...mapping("cache", name, 1),
      ...mapping("data", name, 2),
    };
    expect(resolve({ env: { ICP_ENVIRONMENT: name }, files })).toEqual({
      name,
      host,
      rootKey,
      canisterIds: { "my-veto": id(folder === "cache" ? 1 : 2) },
      sources: { "my-veto": `my-veto in .icp/${folder}/mappings/${name}.ids.json` },
    });
  });

  test("on a random port is found once its network runs", () => {
    const files = { "icp.yaml": managed({ gateway: { port: 0 } }), ...mapping("cache", "qa", 1) };
    expect(errorOf({ network: "qa", files }).message).toContain("icp network start net");
    files[".icp/cache/networks/net/descriptor.json"] = {
      gateway: { port: 50123, ip: "127.0.0.2" },
    };
    expect(hostAndId({ network: "qa", files })).toEqual(["http://127.0.0.2:50123", id(1)]);
  });

  test("needs no icp.yaml if `networks` declares it", () => {
    const files = { ...mapping("cache", "qa", 1), ...mapping("data", "qa", 2) };
    const declared = (qa) => hostAndId({ network: "qa", networks: { qa }, files });
    expect(errorOf({ network: "qa", files }).code).toBe("NETWORK_UNKNOWN");
    expect(declared({})).toEqual([MAINNET, id(2)]);
    expect(declared({ isLocal: true })).toEqual([ICP_LOCAL, id(1)]);
  });

  test("that is moved to mainnet leaves its local ids behind", () => {
    const networks = { local: { host: MAINNET, isLocal: false } };
    expect(errorOf({ network: "local", networks, files: icpFiles }).code).toBe(
      "CANISTER_ID_MISSING",
    );
  });

  test("is not guessed", () => {
    expect(errorOf({ network: "prod", files: { "icp.yaml": managed() } })).toMatchObject({
      code: "NETWORK_UNKNOWN",
      details: { known: ["local", "ic", "qa", "net"] },
    });
    expect(errorOf({ files: icpFiles }).code).toBe("NETWORK_UNKNOWN");
  });

  test.each([
    ["qa", { environments: {} }, "environments must be a list"],
    ["qa", { environments: [{ network: "ic" }] }, "environments[0].name"],
    ["qa", { environments: ["qa.yaml"] }, "readProject"],
    ["qa", { environments: [{ name: "qa" }, { name: "qa", network: "ic" }] }, "twice"],
    [
      "qa",
      { environments: [{ name: "qa", network: "mainnet" }] },
      '"mainnet", which is not declared',
    ],
    ["qa", onNetwork({ mode: "remote" }), "networks.net.mode"],
    ["qa", connected(undefined), "networks.net.root-key"],
    ["qa", connected("00"), "133 bytes"],
    ["qa", connected("mainnet", { url: undefined }), "networks.net.url"],
    ["qa", connected("fetch", { url: "https://icp.net" }), "is mainnet"],
    ["qa", managed({ gateway: { port: "eighty" } }), "networks.net.gateway"],
    ["local", { environments: [{ name: "local", network: "ic" }] }, "is mainnet"],
    ["ic", { environments: [{ name: "ic" }] }, "root key is fixed"],
    ["ic", { networks: [{ name: "ic", mode: "managed" }] }, "cannot be declared"],
  ])("%s of %j is refused", (network, manifest, problem) => {
    expect(errorOf({ network, files: { "icp.yaml": manifest } })).toMatchObject({
      code: "CONFIG_INVALID",
      details: { source: "icp.yaml" },
      message: expect.stringContaining(problem),
    });
  });

  test("is not read from YAML text", () => {
    expect(errorOf({ network: "local", files: { "icp.yaml": "networks: []" } })).toMatchObject({
      details: { argument: "files" },
      message: expect.stringContaining("icp.yaml parsed"),
    });
  });
});

describe.each(["ICP_ENVIRONMENT", "VITE_ICP_ENVIRONMENT", "ICP_CLI_ENVIRONMENT"])(
  "%s=local beside dfx's .env for mainnet",
  (variable) => {
    const env = { [variable]: "local" };
    const leftover = { ".env": dotEnvFor("ic", id(9)) };

    test("wins", () => {
      expect(resolveNetwork({ env, files: leftover }).host).toBe(ICP_LOCAL);
      expect(errorOf({ env, files: leftover }).code).toBe("CANISTER_ID_MISSING");
      expect(hostAndId({ env, files: { ...icpFiles, ...leftover } })).toEqual([ICP_LOCAL, id(1)]);
    });

    test("is an error once the two are in one place, unless `network` decides", () => {
      for (const [source, sources] of [
        ["env", { env: { ...env, DFX_NETWORK: "ic" } }],
        [".env", { files: { ".env": `${variable}=local${leftover[".env"]}` } }],
      ]) {
        expect(errorOf(sources)).toMatchObject({ code: "CONFIG_INVALID", details: { source } });
        expect(resolveNetwork({ ...sources, network: "ic" }).host).toBe(MAINNET);
      }
    });

    test("keeps the ids beside it from mainnet", () => {
      const sources = { network: "ic", env: { ...env, CANISTER_ID_MY_VETO: id(1) } };
      expect(errorOf(sources).message).toContain('in env (it is for "local")');
    });
  },
);

describe("the variables of icp-cli", () => {
  const files = { "icp.yaml": managed() };
  const nameOf = (env) => resolveNetwork({ env, files }).name;

  test("give a script the environment of the command that runs it", () => {
    expect(nameOf({ ICP_ENVIRONMENT: "ic", ICP_CLI_ENVIRONMENT: "qa" })).toBe("qa");
  });

  test("may name a network, which the environment has to be on", () => {
    expect(nameOf({ ICP_NETWORK: "net" })).toBe("net");
    expect(nameOf({ ICP_NETWORK: "net", ICP_ENVIRONMENT: "qa" })).toBe("qa");
    expect(errorOf({ env: { ICP_NETWORK: "net", ICP_ENVIRONMENT: "ic" }, files }).code).toBe(
      "CONFIG_INVALID",
    );
  });

  test("leave a dfx project as it is", () => {
    expect(resolveNetwork({ env: { DFX_NETWORK: "ic", ICP_NETWORK: "mainnet" } }).name).toBe("ic");
    const written = { ".env": dotEnvFor("local", id(1)) };
    expect(resolveNetwork({ env: { ICP_NETWORK: "ic" }, files: written }).host).toBe(DFX_LOCAL);
    const env = { ICP_ENVIRONMENT: "local" };
    expect(resolveNetwork({ env, files: { "dfx.json": {} } }).host).toBe(DFX_LOCAL);
    expect(resolveNetwork({ env: { ...env, DFX_NETWORK: "local" } }).host).toBe(DFX_LOCAL);
  });
});

describe("a project of both tools", () => {
  const dfxFiles = {
    "dfx.json": {},
    ".dfx/local/canister_ids.json": { "my-veto": { local: id(3) } },
    "canister_ids.json": { "my-veto": { ic: id(4) } },
  };
  const files = { ...icpFiles, ...dfxFiles };

  test.each([
    ["ICP_ENVIRONMENT", "local", ICP_LOCAL, 1],
    ["ICP_ENVIRONMENT", "ic", MAINNET, 2],
    ["DFX_NETWORK", "local", DFX_LOCAL, 3],
    ["DFX_NETWORK", "ic", MAINNET, 4],
  ])("follows %s=%s", (variable, name, host, n) => {
    for (const network of [undefined, name]) {
      expect(hostAndId({ network, env: { [variable]: name }, files })).toEqual([host, id(n)]);
    }
  });

  test.each(["local", "ic"])(
    "is an error where they differ on %s and no variable decides",
    (name) => {
      const written = { ...files, ".env": `DFX_NETWORK='${name}'` };
      for (const sources of [{ network: name, files }, { files: written }]) {
        expect(errorOf(sources)).toMatchObject({
          code: "CONFIG_INVALID",
          message: expect.stringContaining("Set ICP_ENVIRONMENT or DFX_NETWORK"),
        });
      }
    },
  );

  test("is an error where one puts a name on mainnet and the other does not", () => {
    const dfx = { networks: { qa: { providers: [MAINNET] } } };
    const error = errorOf({ network: "qa", files: { "dfx.json": dfx, "icp.yaml": managed() } });
    expect(error.message).toContain("Set ICP_ENVIRONMENT or DFX_NETWORK");
  });

  test("needs no variable where only one has deployed, or they agree", () => {
    const local = (given) => hostAndId({ network: "local", files: given });
    expect(local({ ...dfxFiles, "icp.yaml": {} })).toEqual([DFX_LOCAL, id(3)]);
    expect(local({ ...icpFiles, "dfx.json": {} })).toEqual([ICP_LOCAL, id(1)]);
    const agreeing = { ...files, ...mapping("data", "ic", 4) };
    expect(hostAndId({ network: "ic", files: agreeing })).toEqual([MAINNET, id(4)]);
  });

  test("takes dfx's ids on mainnet, but never those of its local replica", () => {
    const undeployed = { ...dfxFiles, "icp.yaml": {}, ".env": dotEnvFor("local", id(3)) };
    const on = (name) => ({ env: { ICP_ENVIRONMENT: name }, files: undeployed });
    expect(hostAndId(on("ic"))).toEqual([MAINNET, id(4)]);
    expect(errorOf(on("local")).code).toBe("CANISTER_ID_MISSING");
  });

  test.each([
    ["local", 1],
    ["ic", 2],
  ])("prefers icp-cli's id on %s to a variable of dfx's, but not to one of yours", (name, n) => {
    const env = { ICP_ENVIRONMENT: name, CANISTER_ID_MY_VETO: id(9) };
    expect(hostAndId({ env: { ...env, DFX_NETWORK: name }, files })[1]).toBe(id(n));
    expect(hostAndId({ env, files })[1]).toBe(id(9));
  });
});
