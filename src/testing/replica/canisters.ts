import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { invalidArgument, messageOf } from "../../core/errors/kit-error.js";
import {
  CanisterRejection,
  MAX_REPLY_BYTES,
  rejections,
  type ReplicaCall,
  type ReplicaCallResult,
} from "./calls.js";
import type { CanisterHost } from "./canister-host.js";
import type { Clock } from "./clock.js";
import type { Subnet } from "./subnet.js";

type Methods = Map<
  string,
  { kind: "query" | "update"; handler: (call: ReplicaCall) => Uint8Array }
>;
type Handler = (args: unknown[], call: ReplicaCall) => unknown;

/** The installed canisters, and the running of calls to them. */
export class Canisters {
  readonly log: ReplicaCall[] = [];
  readonly moduleHashes = new Map<string, Uint8Array | undefined>();
  readonly controllers = new Map<string, Principal[]>();
  readonly #methods = new Map<string, Methods>();
  readonly #clock: Clock;
  readonly #subnet: Subnet;

  constructor(clock: Clock, subnet: Subnet) {
    this.#clock = clock;
    this.#subnet = subnet;
  }

  /** Ids in the range that a local network hands out. */
  freeId(): Principal {
    for (let n = 1; ; n++) {
      const id = Principal.fromUint8Array(Uint8Array.of(0x80, 0, 0, 0, 0, 0x10, n >> 8, n, 1, 1));
      if (!this.#methods.has(id.toText())) return id;
    }
  }

  run(call: ReplicaCall): ReplicaCallResult {
    const methods = this.#methods.get(call.canisterId);
    if (!methods) return rejections.notFound(call);
    const method = methods.get(call.method);
    if (!method || (call.kind === "query" && method.kind === "update")) {
      return rejections.noMethod(call);
    }
    this.log.push(call);
    try {
      const reply = method.handler(call);
      if (reply.length > MAX_REPLY_BYTES[call.kind]) return rejections.replyTooLarge(call);
      return { kind: "replied", reply };
    } catch (error) {
      if (error instanceof CanisterRejection) return { kind: "rejected", ...error.rejection };
      return rejections.trap(call, messageOf(error));
    }
  }

  install(canister: Principal): CanisterHost {
    const canisterId = canister.toText();
    const clock = this.#clock;
    const methods: Methods = this.#methods.get(canisterId) ?? (new Map() as Methods);
    this.#methods.set(canisterId, methods);
    return {
      canisterId,
      get timeNs() {
        return clock.canisterNs;
      },
      expose: (idlFactory, handlers, wireNames) => {
        const funcs = new Map(idlFactory({ IDL })._fields);
        for (const [label, handler] of Object.entries(handlers) as [string, Handler][]) {
          const func = funcs.get(label);
          if (!func) throw invalidArgument("handlers", `has ${label}, which the interface lacks.`);
          const kind = func.annotations.some((note) => note.endsWith("query")) ? "query" : "update";
          const name = (wireNames as Record<string, string> | undefined)?.[label] ?? label;
          methods.set(name, { kind, handler: (call) => runTyped(func, handler, call) });
        }
      },
      exposeBytes: (method, kind, handler) => void methods.set(method, { kind, handler }),
      call: (callee, method, args) => {
        const call = { canisterId: callee, method: method.name, arg: method.encode(args) };
        const result = this.run({ ...call, kind: "update", caller: canisterId });
        if (result.kind === "rejected") throw new CanisterRejection(result.rejectMessage);
        return method.decode(result.reply);
      },
      schedule: (atNs, task) => clock.schedule(atNs, task),
      setModuleHash: (hash) => void this.moduleHashes.set(canisterId, hash),
      certify: (data) =>
        this.#subnet.certify([
          ["canister", [[canister.toUint8Array(), [["certified_data", data]]]]],
        ]),
    };
  }
}

// Arguments are read by the library, so that a fault in our decoder cannot hide on both sides.
function runTyped(func: IDL.FuncClass, handler: Handler, call: ReplicaCall): Uint8Array {
  const reply = handler(IDL.decode(func.argTypes, new Uint8Array(call.arg)), call);
  const results = func.retTypes.length === 1 ? [reply] : ((reply ?? []) as unknown[]);
  return IDL.encode(func.retTypes, results);
}
