import type { LocalReplica } from "ic-governance-kit/testing";
import { Connection } from "../../src/core/connection.js";
import { defineService } from "../../src/core/service.js";
import { IMPATIENT } from "./errors.js";

const idlFactory = ({ IDL }) =>
  IDL.Service({
    get: IDL.Func([], [IDL.Nat], ["query"]),
    increment: IDL.Func([], [IDL.Nat], []),
    missing: IDL.Func([], [], []),
  });
export const counterService = defineService("the counter standard", idlFactory);

/** A canister whose state says how often an update ran. */
export function installCounter(replica: LocalReplica) {
  const host = replica.install();
  const counter = {
    host,
    canisterId: host.canisterId,
    count: 0n,
    connect(agent, transport = {}) {
      const { canisterId } = host;
      const connection = new Connection({
        agent,
        canisterId,
        transport: { ...IMPATIENT, ...transport },
      });
      return {
        connection,
        get: (options?) => connection.read(counterService("get"), [], options),
        increment: (options?) => connection.update(counterService("increment"), [], options),
      };
    },
  };
  host.expose(idlFactory, { get: () => counter.count, increment: () => ++counter.count });
  return counter;
}
