// Expected values follow `CanisterIdStore` and `create_network_descriptor` in dfinity/sdk 0f64459.
import { afterEach, describe, expect, test, vi } from "vitest";
import { resolveNetwork } from "../../src/networks/index.js";
import { thrownBy } from "../core/candid/support.js";
import { cookieWith, dotEnvFor, id, MAINNET_KEY } from "./support.js";

const idOf = (parameters) =>
  resolveNetwork({ canisters: ["my-veto"], ...parameters }).canisterIds["my-veto"];
const declaring = (canister, networks = {}) => ({
  "dfx.json": { canisters: { "my-veto": canister }, networks },
});
const providers = ["https://icp0.io"];

afterEach(() => vi.useRealTimers());

test("remote.id.__default holds where no remote id names the network, before any id file", () => {
  const files = {
    ...declaring({ remote: { id: { ic: id(1), __default: id(2) } } }),
    ".dfx/local/canister_ids.json": { "my-veto": { local: id(3) } },
  };
  expect(idOf({ network: "ic", files })).toBe(id(1));
  expect(resolveNetwork({ network: "local", files, canisters: ["my-veto"] })).toMatchObject({
    canisterIds: { "my-veto": id(2) },
    sources: { "my-veto": "canisters.my-veto.remote.id.__default in dfx.json" },
  });
});

test("__default holds in the id file of the network, and not in the other", () => {
  const files = { "canister_ids.json": { "my-veto": { staging: id(1), __default: id(2) } } };
  expect(idOf({ network: "staging", networks: { staging: {} }, files })).toBe(id(1));
  expect(idOf({ network: "ic", files })).toBe(id(2));
  expect(thrownBy(() => idOf({ network: "local", files })).code).toBe("CANISTER_ID_MISSING");
});

test("a pulled canister has its id on every network, after the network's id file", () => {
  const files = declaring({ type: "pull", id: id(1) });
  const local = { "my-veto": { local: id(2) } };
  expect(idOf({ network: "ic", files })).toBe(id(1));
  expect(idOf({ network: "local", files: { ...files, "canister_ids.json": local } })).toBe(id(1));
  files[".dfx/local/canister_ids.json"] = local;
  expect(idOf({ network: "local", files })).toBe(id(2));
});

test.each([{ specified_id: id(1) }, { type: "custom", id: id(1) }])("%j is no id", (canister) => {
  const error = thrownBy(() => idOf({ network: "local", files: declaring(canister) }));
  expect(error.code).toBe("CANISTER_ID_MISSING");
});

test("the cookie alone names no network, so no default comes before its ids", () => {
  const files = declaring({ remote: { id: { __default: id(1) } } });
  expect(idOf({ files, cookie: cookieWith(MAINNET_KEY, { "my-veto": id(2) }) })).toBe(id(2));
});

test.each([
  [{ providers }, id(1)],
  [{ providers, type: "ephemeral" }, id(2)],
  [{ bind: "127.0.0.1:1" }, id(2)],
  [{ bind: "127.0.0.1:1", type: "persistent" }, id(1)],
  [{ providers, playground: { playground_canister: id(9) } }, id(2)],
])("the network's type chooses the id file: %j", (dev, expected) => {
  const files = {
    ...declaring({}, { dev }),
    "canister_ids.json": { "my-veto": { dev: id(1) } },
    ".dfx/dev/canister_ids.json": { "my-veto": { dev: id(2) } },
  };
  expect(idOf({ network: "dev", files })).toBe(expected);
});

test("DFX_NETWORK is understood as dfx writes it, with _ for a hyphen", () => {
  const files = { ...declaring({}, { "pre-prod": { providers } }) };
  files[".env"] = dotEnvFor("pre_prod", id(1));
  expect(resolveNetwork({ files }).name).toBe("pre-prod");
  expect(idOf({ network: "pre-prod", files })).toBe(id(1));
  files["dfx.json"].networks.pre_prod = { providers };
  expect(resolveNetwork({ files }).name).toBe("pre_prod");
});

describe.each([
  ["playground", {}, 1200],
  ["lent", { lent: { providers, playground: { playground_canister: id(9) } } }, 1200],
  ["lent", { lent: { providers, playground: { timeout_seconds: 60 } } }, 60],
])("a canister borrowed on %s of %j", (network, networks, seconds) => {
  const files = {
    ...declaring({}, networks),
    [`.dfx/${network}/canister_ids.json`]: { "my-veto": { [network]: id(1) } },
    [`.dfx/${network}/canister_timestamps.json`]: {
      "my-veto": { [network]: "2026-03-04T05:00:00.000000001Z" },
    },
    ".env": dotEnvFor(network, id(1)),
  };

  test(`has its id for ${seconds} seconds, and then from no source`, () => {
    vi.useFakeTimers({ now: Date.UTC(2026, 2, 4, 5, 0, seconds - 1) });
    expect(resolveNetwork({ files }).rootKey).toEqual({ kind: "mainnet" });
    expect(idOf({ files })).toBe(id(1));
    vi.advanceTimersByTime(2000);
    expect(thrownBy(() => idOf({ files, env: { CANISTER_ID_MY_VETO: id(1) } }))).toMatchObject({
      code: "CANISTER_ID_MISSING",
      message: expect.stringContaining("the playground has taken it back"),
    });
  });
});
