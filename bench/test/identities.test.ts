import { HttpAgent as HttpAgent5 } from "@icp-sdk/core/agent";
import { Ed25519KeyIdentity as Identity5 } from "@icp-sdk/core/identity";
import { HttpAgent as HttpAgent6 } from "icp-sdk-core-6/agent";
import { Ed25519KeyIdentity as Identity6 } from "icp-sdk-core-6/identity";
import { generateKeyPairSync } from "node:crypto";
import { describe, expect, test } from "vitest";
import { connectNetwork } from "../../src/networks/index.js";
import { loadIdentity } from "../../src/node/index.js";
import { whoAmI } from "../../test/networks/who-am-i.js";

const { replica, callerOf } = whoAmI();
const { host, rootKey, fetch } = replica;

describe.each([
  [5, HttpAgent5, Identity5],
  [6, HttpAgent6, Identity6],
])("@icp-sdk/core %i", (_, HttpAgent, Identity) => {
  test("its identity signs for the agent of connectNetwork", async () => {
    const identity = Identity.generate();
    const { agent } = await connectNetwork({ network: "local", identity, fetch });
    expect(await callerOf(agent)).toBe(identity.getPrincipal().toText());
  });

  test("its agent signs with the identity of loadIdentity", async () => {
    const { privateKey } = generateKeyPairSync("ec", { namedCurve: "secp256k1" });
    const pem = privateKey.export({ format: "pem", type: "pkcs8" });
    const identity = await loadIdentity({ pem });
    const agent = HttpAgent.createSync({ host, rootKey, fetch, identity });
    expect(await callerOf(agent)).toBe(identity.getPrincipal().toText());
  });
});
