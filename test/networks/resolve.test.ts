import { hexToBytes } from "@noble/hashes/utils";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { fromJson, toJson } from "../../src/core/json.js";
import { resolveNetwork } from "../../src/networks/index.js";
import { thrownBy } from "../core/candid/support.js";
import { mutationsOf } from "../support/mutate.js";
import { cookieWith, dotEnvFor, id, MAINNET_KEY, OTHER_KEY } from "./support.js";

const errorOf = (parameters) => thrownBy(() => resolveNetwork(parameters));
const canisters = ["my-veto"];
const idOf = (parameters) => resolveNetwork({ canisters, ...parameters }).canisterIds["my-veto"];
const withDfx = (networks) => ({ files: { "dfx.json": { networks } } });

afterEach(() => vi.unstubAllGlobals());

describe("the network", () => {
  const mainnet = "https://icp-api.io";

  test.each([
    ["ic", {}, mainnet, "mainnet"],
    ["local", {}, "http://127.0.0.1:4943", "fetch"],
    ["local", withDfx({ local: { type: "ephemeral" } }), "http://127.0.0.1:8000", "fetch"],
    ["local", withDfx({ local: { bind: "0.0.0.0:8080" } }), "http://127.0.0.1:8080", "fetch"],
    ["dev", withDfx({ dev: { bind: "[::]:9" } }), "http://[::1]:9", "fetch"],
    [
      "staging",
      withDfx({ staging: { providers: ["https://icp0.io/"] } }),
      "https://icp0.io",
      "mainnet",
    ],
    ["ic", withDfx({ ic: { bind: "127.0.0.1:8000" } }), mainnet, "mainnet"],
    ["staging", { networks: { staging: {} } }, mainnet, "mainnet"],
    [
      "ci",
      { networks: { ci: { host: " HTTP://Replica:80 ", isLocal: true } } },
      "http://replica",
      "fetch",
    ],
    [
      "test",
      { networks: { test: { host: "https://t.example", rootKey: OTHER_KEY } } },
      "https://t.example",
      "pinned",
    ],
    [
      "local",
      {
        networks: { local: { host: "http://localhost:1" } },
        ...withDfx({ local: { bind: "127.0.0.1:0" } }),
      },
      "http://localhost:1",
      "fetch",
    ],
  ])("%s with %j", (network, sources, host, kind) => {
    expect(resolveNetwork({ network, ...sources })).toMatchObject({
      name: network,
      host,
      rootKey: { kind },
    });
  });

  test("is not local for having a loopback host, which may be a proxy to mainnet", () => {
    const host = "http://127.0.0.1:4943";
    for (const sources of [
      { networks: { proxy: { host } } },
      withDfx({ proxy: { providers: [host] } }),
    ]) {
      expect(resolveNetwork({ network: "proxy", ...sources }).rootKey).toEqual({ kind: "mainnet" });
    }
  });

  test("is named by `network`, then `env`, then .env", () => {
    const sources = { networks: { a: {}, b: {}, c: {} }, files: { ".env": "DFX_NETWORK='c'" } };
    const env = { VITE_DFX_NETWORK: "b" };
    expect(resolveNetwork({ ...sources, env, network: " a " }).name).toBe("a");
    const torn = { ...env, DFX_NETWORK: "c" };
    expect(resolveNetwork({ ...sources, env: torn, network: "a" }).name).toBe("a");
    expect(resolveNetwork({ ...sources, env }).name).toBe("b");
    expect(resolveNetwork({ ...sources, env: { DFX_NETWORK: "" } }).name).toBe("c");
  });

  test.each([undefined, "staging", "IC", "mainnet", "constructor", "half"])(
    "%s is not guessed",
    (network) => {
      const files = {
        "dfx.json": { networks: { dev: { bind: "127.0.0.1:1" }, half: { type: "persistent" } } },
        "canister_ids.json": { veto: { staging: id(1) } },
      };
      expect(errorOf({ network, files })).toMatchObject({
        code: "NETWORK_UNKNOWN",
        details: { network, known: ["local", "ic", "dev"] },
      });
    },
  );

  test.each([
    ["ic", { isLocal: true, host: "http://localhost:1" }, "root key is fixed"],
    ["ic", { rootKey: OTHER_KEY }, "root key is fixed"],
    ["local", { host: "https://abc.icp0.io" }, "is mainnet"],
    ["dev", { rootKey: OTHER_KEY }, "is mainnet"],
    ["dev", { local: true }, '"local", which is not one of'],
    ["dev", { isLocal: "false" }, "true or false"],
    ["dev", { rootKey: "00" }, "133 bytes"],
    ["dev", { host: "localhost:4943" }, "a scheme and no path"],
    ["dev", { host: "https://example.org/ic" }, "a scheme and no path"],
    ["dev", { host: "https://me:secret@example.org" }, "a scheme and no path"],
  ])("%s cannot be %j", (network, definition, problem) => {
    const error = errorOf({ network, networks: { [network]: definition } });
    expect(error.code).toBe("INVALID_ARGUMENT");
    expect(error.message).toContain(problem);
    expect(error.message).not.toContain("secret");
  });
});

describe("canister ids", () => {
  test("come from each source, in the documented order", () => {
    const all = {
      network: "staging",
      networks: { staging: { canisterIds: { "my-veto": id(1) } } },
      env: { CANISTER_ID_MY_VETO: id(2) },
      files: {
        "dfx.json": { canisters: { "my-veto": { remote: { id: { staging: id(3), ic: id(9) } } } } },
        "canister_ids.json": JSON.stringify({ "my-veto": { staging: id(4), ic: id(9) } }),
        ".dfx/staging/canister_ids.json": { "my-veto": { staging: id(5) } },
        ".env": dotEnvFor("staging", id(6)),
      },
      cookie: cookieWith(MAINNET_KEY, { "my-veto": id(7) }),
      canisters,
    };
    const removals = [
      () => (all.networks.staging = {}),
      () => (all.env = {}),
      ...Object.keys(all.files).map((path) => () => delete all.files[path]),
      () => delete all.cookie,
    ];
    const found = removals.map((remove) => {
      const { canisterIds, sources } = resolveNetwork(all);
      remove();
      return [canisterIds["my-veto"], sources["my-veto"]];
    });
    expect(found).toEqual([
      [id(1), "networks.staging.canisterIds.my-veto"],
      [id(2), "CANISTER_ID_MY_VETO in env"],
      [id(3), "canisters.my-veto.remote.id.staging in dfx.json"],
      [id(4), "my-veto.staging in canister_ids.json"],
      [id(5), "my-veto.staging in .dfx/staging/canister_ids.json"],
      [id(6), "CANISTER_ID_MY_VETO in .env"],
      [id(7), "PUBLIC_CANISTER_ID:my-veto in the ic_env cookie"],
    ]);
  });

  test("of a local network come from .dfx before canister_ids.json", () => {
    const files = {
      "canister_ids.json": { "my-veto": { local: id(1) } },
      ".dfx/local/canister_ids.json": { "my-veto": { local: id(2) } },
    };
    expect(idOf({ network: "local", files })).toBe(id(2));
  });

  test("of another network are never taken, and the error lists each place", () => {
    const error = errorOf({
      network: "ic",
      canisters,
      env: { DFX_NETWORK: "local", CANISTER_ID_MY_VETO: id(1) },
      files: {
        "canister_ids.json": { "my-veto": { staging: id(2) } },
        ".env": dotEnvFor("staging", id(3)),
      },
      cookie: cookieWith(OTHER_KEY, { "my-veto": id(4) }),
    });
    expect(error.code).toBe("CANISTER_ID_MISSING");
    expect(error.details.searched).toEqual([
      "networks.ic.canisterIds.my-veto",
      'CANISTER_ID_MY_VETO in env (it is for "local")',
      "canisters.my-veto.remote.id.ic in dfx.json (not given)",
      "my-veto.ic in canister_ids.json",
      "my-veto.ic in .dfx/ic/canister_ids.json (not given)",
      'CANISTER_ID_MY_VETO in .env (it is for "staging")',
      "PUBLIC_CANISTER_ID:my-veto in the ic_env cookie (it has another network's root key)",
    ]);
    for (const place of error.details.searched) expect(error.message).toContain(place);
  });

  test("that a local .env put into the environment do not follow DFX_NETWORK=ic", () => {
    const files = {
      ".env": dotEnvFor("local", id(1)),
      "canister_ids.json": { "my-veto": { ic: id(2) } },
    };
    expect(idOf({ files, env: { DFX_NETWORK: "ic", CANISTER_ID_MY_VETO: id(1) } })).toBe(id(2));
    expect(idOf({ files, env: { DFX_NETWORK: "ic", CANISTER_ID_MY_VETO: id(3) } })).toBe(id(3));
  });

  test("are read under a bundler's prefix, and under no other", () => {
    const under = (prefix, rest) => ({
      network: "ic",
      env: { [`${prefix}CANISTER_ID_MY_VETO`]: id(1) },
      ...rest,
    });
    for (const prefix of ["VITE_", "NEXT_PUBLIC_", "REACT_APP_", "PUBLIC_"])
      expect(idOf(under(prefix))).toBe(id(1));
    expect(idOf(under("APP_", { envPrefix: "APP_" }))).toBe(id(1));
    expect(errorOf(under("OLD_", { canisters })).code).toBe("CANISTER_ID_MISSING");
  });

  test("may be padded, quoted or in upper case", () => {
    const env = { DFX_NETWORK: "'ic'\r", CANISTER_ID_MY_VETO: ` "${id(1).toUpperCase()}" ` };
    expect(idOf({ env })).toBe(id(1));
  });

  test.each([
    `CANISTER_ID_MY_VETO=${id(1)}`,
    `\uFEFFexport CANISTER_ID_MY_VETO = "${id(1)}" # deployed`,
    `CANISTER_ID_MY_VETO=${id(2)}\r\nCANISTER_ID_MY_VETO=${id(1)} # newer\r\n#CANISTER_ID_MY_VETO=${id(3)}`,
    `CANISTER_ID_MY_VETO='${id(1)}'\nNOTE="a\nCANISTER_ID_MY_VETO=${id(2)}\nb"`,
    `NAME='unclosed\nCANISTER_ID_MY_VETO='${id(1)}'\nnot an assignment`,
  ])("are found in the .env text %j", (text) => {
    expect(idOf({ network: "ic", files: { ".env": text } })).toBe(id(1));
  });

  test("can be asked for by any name", () => {
    const files = { "canister_ids.json": `{"__proto__": {"ic": "${id(1)}"}}` };
    const { canisterIds } = resolveNetwork({ network: "ic", files, canisters: ["__proto__"] });
    expect(Object.entries(canisterIds)).toEqual([["__proto__", id(1)]]);
    expect(errorOf({ network: "ic", files, canisters: ["constructor"] }).code).toBe(
      "CANISTER_ID_MISSING",
    );
  });
});

describe("the cookie", () => {
  const cookie = cookieWith(OTHER_KEY, { "my-veto": id(1) });

  test("alone gives its root key, at the page's origin", () => {
    vi.stubGlobal("location", { origin: "http://site.localhost:8000" });
    const network = resolveNetwork({ cookie, canisters });
    expect(network).toMatchObject({
      name: "ic_env",
      host: "http://site.localhost:8000",
      rootKey: { kind: "pinned", key: hexToBytes(OTHER_KEY) },
      canisterIds: { "my-veto": id(1) },
    });
    expect(fromJson(toJson(network))).toStrictEqual(network);
    expect(resolveNetwork({ cookie, origin: "http://localhost:1" }).host).toBe(
      "http://localhost:1",
    );
  });

  // RFC 6265, section 5.4: the copy with the longest path comes first, and a deep link renews it.
  test.each([
    ["lacks a canister", cookieWith(OTHER_KEY, { old: id(3) })],
    ["has another id", cookieWith(OTHER_KEY, { "my-veto": id(2), old: id(3) })],
    ["has another root key", cookieWith(MAINNET_KEY, { "my-veto": id(2), old: id(3) })],
    ["is damaged", "ic_env=%"],
  ])("is read from its first copy alone, where a second %s", (_, stale) => {
    const sources = { cookie: `${cookie}; ${stale}`, origin: "http://localhost:1" };
    expect(resolveNetwork({ ...sources, canisters })).toMatchObject({
      rootKey: { kind: "pinned", key: hexToBytes(OTHER_KEY) },
      canisterIds: { "my-veto": id(1) },
    });
    expect(errorOf({ ...sources, canisters: ["old"] }).code).toBe("CANISTER_ID_MISSING");
  });

  test("on mainnet does not borrow production's ids", () => {
    const sources = {
      cookie: cookieWith(MAINNET_KEY),
      files: { "canister_ids.json": { "my-veto": { ic: id(1) } } },
    };
    expect(resolveNetwork(sources)).toMatchObject({
      host: "https://icp-api.io",
      rootKey: { kind: "mainnet" },
    });
    expect(errorOf({ ...sources, canisters }).code).toBe("CANISTER_ID_MISSING");
  });

  test("never changes the key of a named network, and gives ids only if its key fits", () => {
    expect(resolveNetwork({ network: "ic", cookie }).rootKey).toEqual({ kind: "mainnet" });
    expect(idOf({ network: "local", cookie })).toBe(id(1));
    const pinned = (rootKey) => ({
      network: "t",
      networks: { t: { host: "http://t", rootKey } },
      cookie,
      canisters,
    });
    expect(idOf(pinned(OTHER_KEY))).toBe(id(1));
    expect(errorOf(pinned("11".repeat(133))).code).toBe("CANISTER_ID_MISSING");
  });
});

test.each([
  ["dfx.json", { files: { "dfx.json": "{,}" } }, "not valid JSON"],
  ["dfx.json", withDfx([]), "networks must be an object"],
  ["dfx.json", withDfx({ local: { bind: "127.0.0.1:0" } }), "a fixed port"],
  ["dfx.json", withDfx({ local: { providers: ["https://icp0.io"] } }), "is mainnet"],
  ["dfx.json", withDfx({ local: { providers: "http://a" } }), "a list of URLs"],
  [
    "canister_ids.json",
    { files: { "canister_ids.json": { "my-veto": id(1) } } },
    "my-veto must be an object",
  ],
  ["env", { env: { CANISTER_ID_MY_VETO: id(1).replace(/^./, "a") } }, "bad checksum"],
  ["env", { env: { CANISTER_ID_MY_VETO: id(1), VITE_CANISTER_ID_MY_VETO: id(2) } }, "differ"],
  [".env", { files: { ".env": "CANISTER_ID_MY_VETO=<id>" } }, "not a principal"],
  ["the ic_env cookie", { cookie: "ic_env=%" }, "not URL-encoded"],
  ["the ic_env cookie", { cookie: cookieWith("00") }, "133 bytes"],
])("a fault in %s is named: %#", (source, sources, problem) => {
  const error = errorOf({ network: "local", canisters, ...sources });
  expect(error).toMatchObject({ code: "CONFIG_INVALID", details: { source } });
  expect(error.message).toContain(problem);
});

test.each([
  ["network", { network: "" }],
  ["canisters", { canisters: "veto" }],
  ["canisters[0]", { canisters: [1] }],
  ["env", { env: "KEY=secret" }],
  ["files", { files: Promise.resolve({}) }],
  ["files", { files: { "canister-ids.json": {} } }],
  ["files", { files: { "dfx.json": Buffer.from("{}") }, network: "local" }],
  ["origin", { network: undefined, cookie: cookieWith(OTHER_KEY) }],
])("a bad `%s` is named", (argument, parameters) => {
  const error = errorOf({ network: "ic", ...parameters });
  expect(error).toMatchObject({ code: "INVALID_ARGUMENT", details: { argument } });
  expect(error.message).not.toContain("secret");
});

test.each([
  [
    "dfx.json",
    JSON.stringify({
      canisters: { "my-veto": { remote: { id: { local: id(1) } } } },
      networks: { local: { bind: "127.0.0.1:8000" }, s: { providers: ["https://icp0.io"] } },
    }),
  ],
  ["canister_ids.json", JSON.stringify({ "my-veto": { local: id(1) } })],
  [".env", dotEnvFor("local", id(1))],
  ["cookie", cookieWith(OTHER_KEY, { "my-veto": id(1) })],
])("a mutated %s gives the same id or a KitError", (source, sample) => {
  const read = (text) =>
    idOf({
      network: "local",
      ...(source === "cookie" ? { cookie: text } : { files: { [source]: text } }),
    });
  expect(read(sample)).toBe(id(1));
  fc.assert(
    fc.property(mutationsOf([sample]), (bytes) => {
      try {
        return read(bytes.toString()) === id(1);
      } catch (error) {
        return error.name === "KitError";
      }
    }),
    { numRuns: 2000 },
  );
});
