import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { Connection } from "../../src/core/connection.js";
import { defineService } from "../../src/core/service.js";
import { LocalReplica } from "../../src/testing/replica/local-replica.js";

const method = defineService("echo", () => IDL.Service({ whoami: IDL.Func([], [IDL.Principal]) }))(
  "whoami",
);

/** A replica with one canister, which tells an agent's certified call who made it. */
export function whoAmI() {
  const replica = LocalReplica.create();
  const canister = replica.install();
  canister.exposeBytes("whoami", "update", ({ caller }) =>
    IDL.encode([IDL.Principal], [Principal.from(caller)]),
  );
  const { canisterId } = canister;
  const callerOf = async (agent) =>
    (await new Connection({ agent, canisterId }).read(method, [], { certified: true })).toText();
  return { replica, canisterId, callerOf };
}
