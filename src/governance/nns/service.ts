import type { CallOptions, Connection } from "../../core/connection.js";
import type { KitError } from "../../core/errors/kit-error.js";
import { toNat64, type NatInput } from "../../core/input.js";
import { defineService } from "../../core/service.js";
import { idlFactory, type _SERVICE, type Command } from "../../generated/nns-governance.js";
import { runCommand } from "../command.js";
import { refusalError, type WireRefusal } from "../refusal.js";

/** NNS governance on mainnet, and on local networks that install the NNS. */
export const NNS_GOVERNANCE_CANISTER_ID = "rrkah-fqaaa-aaaaa-aaaaq-cai";

export const nnsService = /* @__PURE__ */ defineService<_SERVICE>("NNS governance", idlFactory);

export const NNS_REASONS = [
  "unspecified",
  "ok",
  "unavailable",
  "notAuthorized",
  "notFound",
  "invalidCommand",
  "requiresNotDissolving",
  "requiresDissolving",
  "requiresDissolved",
  "hotkey",
  "resourceExhausted",
  "preconditionFailed",
  "external",
  "ledgerUpdateOngoing",
  "insufficientFunds",
  "invalidPrincipal",
  "invalidProposal",
  "alreadyJoinedCommunityFund",
  "notInTheCommunityFund",
  "neuronAlreadyVoted",
] as const;

/** The error for a reply that is not `Ok`. */
export function nnsError(
  connection: Connection,
  method: string,
  reply: { Err?: WireRefusal },
): KitError {
  return reply.Err
    ? refusalError(NNS_REASONS, reply.Err, { canisterId: connection.canisterId, method })
    : connection.unexpectedReply(method, "is neither a neuron nor an error.");
}

export function manageNeuron(
  connection: Connection,
  parameters: CallOptions & { neuronId: NatInput },
  command: Command,
): Promise<bigint | undefined> {
  const id = toNat64(parameters.neuronId, "neuronId");
  return runCommand(
    connection,
    { method: nnsService("manage_neuron"), reasons: NNS_REASONS },
    { id: [{ id }], command: [command], neuron_id_or_subaccount: [] },
    parameters,
  );
}
