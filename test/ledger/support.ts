import { IDL } from "@dfinity/candid";
import { LocalReplica, SimulatedLedger, testIdentity } from "ic-governance-kit/testing";
import { TokenLedger } from "ic-governance-kit/ledger";
import { IMPATIENT } from "../support/errors.js";

export const FEE = 10_000n;
export const START = new Date("2026-01-01T00:00:00Z");
export const principalOf = (seed: number) => testIdentity(seed).getPrincipal().toText();
export const subaccount = (last: number) => Uint8Array.of(...new Uint8Array(31), last);

/** One replica for a whole file, with an agent for each seed: both are costly to make. */
export function createWorld() {
  const replica = LocalReplica.create({ time: START });
  const agents = new Map();
  const agentOf = (seed?: number) => {
    const identity = seed === undefined ? undefined : testIdentity(seed);
    if (!agents.has(seed)) agents.set(seed, replica.createAgent({ identity, retryTimes: 0 }));
    return agents.get(seed);
  };
  const configOf = (canisterId: string, seed?: number) => ({
    agent: agentOf(seed),
    canisterId,
    transport: IMPATIENT,
  });
  /** A new ledger on which the identity 1 holds `funds`. */
  const newLedger = (funds = 1_000_000_000n, config = {}) => {
    const simulated = SimulatedLedger.create({ replica, ...config });
    simulated.mint({ to: principalOf(1), amount: funds });
    const ledger = TokenLedger.create(configOf(simulated.canisterId, 1));
    const spent = () => funds - simulated.balanceOf({ account: principalOf(1) });
    return { simulated, ledger, token: simulated.canisterId, spent };
  };
  const callsOf = (canisterId: string, method: string) =>
    replica.calls.filter((call) => call.canisterId === canisterId && call.method === method);
  /** Makes a method give a fixed reply. */
  const answer = (canisterId: string, method: string, type: IDL.Type, value: unknown) =>
    replica.install({ canisterId }).exposeBytes(method, "query", () => IDL.encode([type], [value]));
  /** Runs `work` while `method` takes effect and its answer never arrives. */
  const losingAnswer = async (method: string, work: () => Promise<unknown>) => {
    replica.injectFault({
      kind: "loseResponse",
      method,
      on: ["update", "readState"],
      times: Infinity,
    });
    try {
      return await work();
    } finally {
      replica.clearFaults();
    }
  };
  return { replica, configOf, newLedger, callsOf, answer, losingAnswer };
}

export function funcOf(idlFactory, label: string): IDL.FuncClass {
  return new Map<string, IDL.FuncClass>(idlFactory({ IDL })._fields).get(label)!;
}

export const fromHex = (hex: string) => new Uint8Array(Buffer.from(hex, "hex"));
export const decodeArgs = (func: IDL.FuncClass, arg: string | Uint8Array) =>
  IDL.decode(func.argTypes, typeof arg === "string" ? fromHex(arg) : new Uint8Array(arg));
export const decodeReply = (func: IDL.FuncClass, reply: string | Uint8Array) =>
  IDL.decode(func.retTypes, typeof reply === "string" ? fromHex(reply) : new Uint8Array(reply))[0];

/** An agent that claims a recorded caller's principal, for recordings served to any caller. */
export function posingAs(agent, caller: () => string) {
  return Object.assign(agent, { getPrincipal: async () => ({ toText: caller }) });
}

/** A `Value` from the JSON form of the recordings, which has numbers as text and blobs as hex. */
export function valueFromJson(json) {
  const [[tag, payload]] = Object.entries(json);
  if (tag === "Map") return { Map: payload.map(([key, item]) => [key, valueFromJson(item)]) };
  if (tag === "Array") return { Array: payload.map(valueFromJson) };
  return { [tag]: tag === "Text" ? payload : tag === "Blob" ? fromHex(payload) : BigInt(payload) };
}
