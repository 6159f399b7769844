import { hashValue } from "@dfinity/agent";
import { equalBytes } from "../core/bytes.js";
import { toNat, toPrincipal, type NatInput, type PrincipalInput } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/icrc137.js";
import type { VetoSubject } from "./motion/subject.js";

/** Parameters of {@link computeVetoHash}. */
export interface ComputeVetoHashParameters {
  /** The ICRC-137 canister that holds the command. */
  vetoCanister: PrincipalInput;
  /** The canister that the command calls: `request.canisterId`. */
  targetCanister: PrincipalInput;
  /** The command's id. */
  commandId: NatInput;
}

/**
 * The ICRC-3 hash of `Array [Blob vetoCanister, Blob targetCanister, Nat commandId]`. That layout is
 * our reading of the draft, and no deployment has confirmed it. A motion must carry the hash that
 * `VetoCanister.getVetoHash` gives.
 *
 * @example
 * ```ts
 * const hash = computeVetoHash({ vetoCanister, targetCanister, commandId: 1n });
 * ```
 */
export function computeVetoHash(parameters: ComputeVetoHashParameters): Uint8Array {
  checkParameters(parameters, keysOf.computeVetoHash);
  // Request ids are hashed by the same rules, and a bundle has the agent's function already.
  return hashValue([
    toPrincipal(parameters.vetoCanister, "vetoCanister").toUint8Array(),
    toPrincipal(parameters.targetCanister, "targetCanister").toUint8Array(),
    toNat(parameters.commandId, "commandId"),
  ]);
}

export function isHashAsComputed({ command, vetoHash }: VetoSubject): boolean {
  const { vetoCanisterId: vetoCanister, id: commandId, request } = command;
  const computed = computeVetoHash({ vetoCanister, targetCanister: request.canisterId, commandId });
  return equalBytes(computed, vetoHash);
}
