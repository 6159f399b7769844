import type { ReadOptions } from "../../core/connection.js";
import { KitError } from "../../core/errors/kit-error.js";
import type { Command } from "../types.js";
import type { VetoCanister } from "../veto-canister.js";

/** A command, and the hash that ties a motion to it. */
export interface VetoSubject {
  command: Command;
  vetoHash: Uint8Array;
}

export async function readSubject(
  veto: VetoCanister,
  commandId: bigint,
  { certified, signal }: ReadOptions,
): Promise<VetoSubject> {
  const parameters = { commandId, certified, signal };
  const [command, vetoHash] = await Promise.all([
    veto.getCommand(parameters),
    veto.getVetoHash(parameters),
  ]);
  if (command && vetoHash) return { command, vetoHash };
  const { canisterId } = veto;
  throw new KitError(
    "COMMAND_NOT_FOUND",
    `${canisterId} has no ${command ? "veto hash for " : ""}command ${commandId}. Check the id, the canister and the network.`,
    {
      details: { commandId },
      canisterId,
      method: command ? "icrc137_get_veto_hash" : "icrc137_get_command_info",
    },
  );
}
