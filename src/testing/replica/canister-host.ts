import type { IDL } from "@dfinity/candid";
import type { ReplicaCall } from "./calls.js";

/** The handlers of a simulated canister, typed by the `_SERVICE` interface of its bindings. */
export type Handlers<Shape> = {
  [Name in keyof Shape]?: Shape[Name] extends (...args: infer Args) => Promise<infer Reply>
    ? (args: Args, call: ReplicaCall) => Reply
    : never;
};

/**
 * What the replica offers to one simulated canister. Handlers are synchronous. One that throws
 * traps, and its changes are not rolled back, so check first and change last.
 */
export interface CanisterHost {
  /** The canister's id. */
  readonly canisterId: string;
  /** The canisters' clock, in nanoseconds since 1970. */
  readonly timeNs: bigint;
  /**
   * Serves methods of a Candid interface, replacing any of the same name. Several results are
   * returned as a tuple. `wireNames` serves a handler under another name than its label.
   */
  expose<Shape>(
    idlFactory: IDL.InterfaceFactory,
    handlers: Handlers<Shape>,
    wireNames?: Partial<Record<keyof Shape, string>>,
  ): void;
  /** Serves one method from bytes to bytes. A query method answers update calls too. */
  exposeBytes(
    method: string,
    kind: "query" | "update",
    handler: (call: ReplicaCall) => Uint8Array,
  ): void;
  /** Calls another canister. If that rejects, it throws a {@link CanisterRejection}. */
  call<Args, Reply>(
    canisterId: string,
    method: { name: string; encode(args: Args): Uint8Array; decode(reply: Uint8Array): Reply },
    args: NoInfer<Args>,
  ): Reply;
  /** Runs `task` once the canisters' clock reaches `atNs`. */
  schedule(atNs: bigint, task: () => void): void;
  /** Sets the module hash that the network certifies for this canister. At first it has none. */
  setModuleHash(hash: Uint8Array | undefined): void;
  /** Signs a certificate that has `data` as this canister's certified data. */
  certify(data: Uint8Array): Uint8Array;
}
