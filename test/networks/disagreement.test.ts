import { describe, expect, test } from "vitest";
import { resolveNetwork } from "../../src/networks/index.js";
import { thrownBy } from "../core/candid/support.js";
import { cookieWith, dotEnvFor, id, MAINNET_KEY, OTHER_KEY } from "./support.js";

const [LOCAL, STAGING, PRODUCTION, GIVEN] = [1, 2, 3, 4].map(id);
const dfx = {
  "dfx.json": { networks: { staging: { providers: ["https://icp0.io"] } } },
  "canister_ids.json": { "my-veto": { ic: PRODUCTION, staging: STAGING } },
  ".dfx/local/canister_ids.json": { "my-veto": { local: LOCAL } },
};
const icp = {
  "icp.yaml": { environments: [{ name: "staging", network: "ic" }] },
  ".icp/data/mappings/ic.ids.json": { "my-veto": PRODUCTION },
  ".icp/data/mappings/staging.ids.json": { "my-veto": STAGING },
  ".icp/cache/mappings/local.ids.json": { "my-veto": LOCAL },
};
const projects = { dfx, icp, both: { ...dfx, "icp.yaml": {} }, no: {} };
const sourcesOf = (project, shell, dotEnv = "", network = undefined) => ({
  network,
  env: Object.fromEntries(shell.split(" ").map((pair) => pair.split("="))),
  files: { ...projects[project], ".env": dotEnv.replaceAll(" ", "\n") },
});
const answerOf = (sources) => {
  const { name, canisterIds } = resolveNetwork({ canisters: ["my-veto"], ...sources });
  return [name, canisterIds["my-veto"]];
};
function expectConflict(sources, ...named) {
  const error = thrownBy(() => answerOf(sources));
  expect(error.code).toBe("CONFIG_INVALID");
  for (const part of named) expect(error.message).toContain(part);
}

describe("variables that disagree", () => {
  test.each([
    ["icp", "ICP_NETWORK=ic", "ICP_ENVIRONMENT=staging", "staging", STAGING],
    ["icp", "ICP_ENVIRONMENT=ic", "ICP_NETWORK=local", "ic", PRODUCTION],
    ["icp", "ICP_ENVIRONMENT=ic", "DFX_NETWORK=local", "ic", PRODUCTION],
    ["both", "ICP_NETWORK=ic", "DFX_NETWORK=local", "local", LOCAL],
    ["both", "ICP_NETWORK=local", "DFX_NETWORK=local", "local", LOCAL],
    ["both", "ICP_NETWORK=ic", "DFX_NETWORK=staging", "staging", STAGING],
    ["both", "DFX_NETWORK=ic", "ICP_ENVIRONMENT=local", "ic", PRODUCTION],
    ["dfx", "ICP_NETWORK=local DFX_NETWORK=ic", "", "ic", PRODUCTION],
    ["dfx", "ICP_ENVIRONMENT=ic", "DFX_NETWORK=local", "local", LOCAL],
    ["dfx", "ICP_CLI_ENVIRONMENT=ic", "DFX_NETWORK=local", "local", LOCAL],
    ["dfx", "ICP_ENVIRONMENT=ic DFX_NETWORK=local", "", "local", LOCAL],
    ["dfx", "ICP_ENVIRONMENT=local", "DFX_NETWORK=ic", "local", LOCAL],
    ["dfx", "ICP_ENVIRONMENT=ic", "", "ic", PRODUCTION],
  ])("in a project of %s, %s beside a .env of %j is %s", (project, shell, dotEnv, ...answer) => {
    expect(answerOf(sourcesOf(project, shell, dotEnv))).toEqual(answer);
  });

  test.each([
    ["icp", "ICP_NETWORK=ic", "ICP_ENVIRONMENT=local"],
    ["icp", "ICP_NETWORK=local", "ICP_ENVIRONMENT=ic"],
    ["icp", "DFX_NETWORK=ic", "ICP_ENVIRONMENT=local"],
    ["both", "DFX_NETWORK=ic DFX_VERSION=0.29.1", "ICP_ENVIRONMENT=local"],
    ["dfx", "ICP_ENVIRONMENT=ic", "DFX_NETWORK=staging"],
    ["dfx", "ICP_ENVIRONMENT=staging", "DFX_NETWORK=ic"],
    ...Object.keys(projects).map((project) => [project, "ICP_NETWORK=local", "DFX_NETWORK=ic"]),
  ])("in a project of %s, %s beside a .env of %j is refused", (project, shell, dotEnv) => {
    const named = [shell.split("=")[0], dotEnv.split("=")[0], " .env"];
    expectConflict(sourcesOf(project, shell, dotEnv), ...named);
    expect(resolveNetwork(sourcesOf(project, shell, dotEnv, "ic")).name).toBe("ic");
  });
});

test("ICP_NETWORK=local and DFX_NETWORK=ic in one place are refused outside a dfx project", () => {
  const both = "ICP_NETWORK=local DFX_NETWORK=ic";
  for (const sources of [sourcesOf("no", both), sourcesOf("no", "", both)]) {
    expectConflict(sources, "ICP_NETWORK", "DFX_NETWORK");
  }
});

describe("an id in env", () => {
  const beside = (project, shell, network) =>
    sourcesOf(project, `${shell} CANISTER_ID_MY_VETO=${GIVEN}`, "", network);

  test.each([
    ["dfx", "ICP_NETWORK=local", "ic", GIVEN],
    ["no", "ICP_NETWORK=local", "ic", GIVEN],
    ["icp", "ICP_NETWORK=ic", "staging", GIVEN],
    ["dfx", "ICP_ENVIRONMENT=ic", "local", GIVEN],
    ["icp", "ICP_ENVIRONMENT=local", "ic", PRODUCTION],
  ])("in a project of %s, beside %s, on %s", (project, shell, network, expected) => {
    expect(answerOf(beside(project, shell, network))).toEqual([network, expected]);
  });

  test.each([
    ["dfx", "ICP_ENVIRONMENT"],
    ["icp", "ICP_NETWORK"],
  ])("in a project of %s is refused on mainnet if only %s says it is local", (project, name) => {
    expectConflict(beside(project, `${name}=local`, "ic"), name, "CANISTER_ID_MY_VETO");
  });

  test.each(["local", "staging"])("for %s does not follow a script to production", (name) => {
    const shell = `ICP_CLI_ENVIRONMENT=ic ICP_ENVIRONMENT=${name}`;
    expect(answerOf(beside("icp", shell))).toEqual(["ic", PRODUCTION]);
  });
});

describe("a page's cookie", () => {
  const origin = "http://localhost:8000";
  const networks = { test: { host: origin, rootKey: "11".repeat(133) } };

  test.each([
    ["DFX_NETWORK", "ic", OTHER_KEY],
    ["ICP_ENVIRONMENT", "ic", OTHER_KEY],
    ["DFX_NETWORK", "test", OTHER_KEY],
    ["DFX_NETWORK", "local", MAINNET_KEY],
    ["ICP_NETWORK", "local", MAINNET_KEY],
  ])("contradicts %s=%s, but not `network`", (variable, name, key) => {
    const page = { cookie: cookieWith(key), origin, networks };
    const env = { [variable]: name };
    for (const sources of [{ env }, { files: { ".env": `${variable}=${name}` } }]) {
      expectConflict({ ...page, ...sources }, variable, "ic_env cookie");
      expect(resolveNetwork({ ...page, ...sources, network: name }).name).toBe(name);
    }
  });

  test.each([
    ["DFX_NETWORK=ic", MAINNET_KEY, "ic", PRODUCTION],
    ["ICP_ENVIRONMENT=local", OTHER_KEY, "local", LOCAL],
    ["ICP_NETWORK=ic", MAINNET_KEY, "ic_env", GIVEN],
    ["ICP_NETWORK=ic", OTHER_KEY, "ic_env", GIVEN],
  ])("beside %s: %#", (shell, key, ...answer) => {
    const cookie = cookieWith(key, { "my-veto": GIVEN });
    expect(answerOf({ ...sourcesOf("icp", shell), cookie, origin })).toEqual(answer);
  });
});

test("a faulty icp.yaml does no harm where dfx is followed", () => {
  const files = { ...dfx, "icp.yaml": { environments: {} }, ".env": dotEnvFor("ic", PRODUCTION) };
  expect(answerOf({ files })).toEqual(["ic", PRODUCTION]);
});
