// Compiled, not run, by no-casts.test.ts.
import { HttpAgent as HttpAgent3, type Agent as Agent3 } from "@dfinity/agent";
import { IDL as IDL3 } from "@dfinity/candid";
import { HttpAgent as HttpAgent5, type Agent as Agent5 } from "@icp-sdk/core/agent";
import { IDL as IDL5 } from "@icp-sdk/core/candid";
import { Ed25519KeyIdentity as Identity5 } from "@icp-sdk/core/identity";
import { HttpAgent as HttpAgent6, type Agent as Agent6 } from "icp-sdk-core-6/agent";
import { IDL as IDL6 } from "icp-sdk-core-6/candid";
import { Ed25519KeyIdentity as Identity6 } from "icp-sdk-core-6/identity";
import type { Principal as Principal5 } from "@icp-sdk/core/principal";
import type { Principal as Principal6 } from "icp-sdk-core-6/principal";
import { decodeCandid } from "../../src/core/candid/decode.js";
import { NnsGovernance } from "../../src/governance/index.js";
import { BlockLog } from "../../src/icrc3/index.js";
import { connectNetwork } from "../../src/networks/index.js";
import { loadIdentity, readDfxProject } from "../../src/node/index.js";

declare const bytes: Uint8Array;
declare const results: IDL6.FuncClass["retTypes"];

decodeCandid([IDL3.Nat, IDL3.Rec(), IDL3.Record({ a: IDL3.Vec(IDL3.Text) })], bytes);
decodeCandid([IDL5.Nat, IDL5.Rec(), IDL5.Record({ a: IDL5.Vec(IDL5.Text) })], bytes);
decodeCandid([IDL6.Nat, IDL6.Rec(), IDL6.Record({ a: IDL6.Vec(IDL6.Text) })], bytes);
decodeCandid(results, bytes);
// @ts-expect-error The maker of a type is not a type.
decodeCandid([IDL6.Vec], bytes);

await connectNetwork({ network: "ic", identity: Identity5.generate() });
const identity = await loadIdentity({ path: "bot.pem" });
HttpAgent3.createSync({ identity });
HttpAgent5.createSync({ identity });
HttpAgent6.createSync({ identity });
identity.getPrincipal().toText();
const { canisterIds } = await connectNetwork({
  canisters: ["veto"],
  identity: Identity6.generate(),
  env: process.env,
  files: await readDfxProject(),
});
canisterIds.veto satisfies string;
// @ts-expect-error Only the canisters that were asked for have ids.
void canisterIds.ledger;

declare const wallets: [Agent3, Agent5, Agent6];
declare const httpAgents: [HttpAgent3, HttpAgent5, HttpAgent6];
declare const canisterId: Principal5 | Principal6;
for (const agent of [...wallets, ...httpAgents]) {
  NnsGovernance.create({ agent });
  BlockLog.create({ agent, canisterId });
}
// @ts-expect-error An agent that is still a promise does not fit.
NnsGovernance.create({ agent: HttpAgent6.create() });
