import type { CallOptions, Connection } from "../../core/connection.js";
import type { KitError } from "../../core/errors/kit-error.js";
import { toBytes, type BytesInput } from "../../core/input.js";
import { defineService } from "../../core/service.js";
import { idlFactory, type _SERVICE, type Command } from "../../generated/sns-governance.js";
import { runCommand } from "../command.js";
import { refusalError, type WireRefusal } from "../refusal.js";

export const snsService = /* @__PURE__ */ defineService<_SERVICE>("SNS governance", idlFactory);

export const SNS_REASONS = [
  "unspecified",
  "unavailable",
  "notAuthorized",
  "notFound",
  "invalidCommand",
  "requiresNotDissolving",
  "requiresDissolving",
  "requiresDissolved",
  "accessControlList",
  "resourceExhausted",
  "preconditionFailed",
  "external",
  "neuronLocked",
  "insufficientFunds",
  "invalidPrincipal",
  "invalidProposal",
  "invalidNeuronId",
  "inconsistentInternalData",
  "unreachableCode",
] as const;

export function toNeuronId(neuronId: BytesInput, argument = "neuronId"): Uint8Array {
  return toBytes(neuronId, argument, 32);
}

/** The error for a getter's result that is not what was asked for. */
export function snsError(
  connection: Connection,
  method: string,
  result: { Error?: WireRefusal } = {},
): KitError {
  return result.Error
    ? refusalError(SNS_REASONS, result.Error, { canisterId: connection.canisterId, method })
    : connection.unexpectedReply(method, "has neither a result nor an error.");
}

export function manageNeuron(
  connection: Connection,
  parameters: CallOptions & { neuronId: BytesInput },
  command: Command,
): Promise<bigint | undefined> {
  return runCommand(
    connection,
    { method: snsService("manage_neuron"), reasons: SNS_REASONS },
    { subaccount: toNeuronId(parameters.neuronId), command: [command] },
    parameters,
  );
}
