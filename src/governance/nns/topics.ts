import { toChoice, toCount } from "../../core/input.js";
import { choicesOf, type EnumNames } from "../wire.js";

/**
 * What an NNS proposal is about. `catchAll` is only for following, where it stands in for every
 * topic but `neuronManagement`, `governance` (which has the motions) and `snsAndNeuronsFund`.
 */
export type NnsTopic =
  | "catchAll"
  | "neuronManagement"
  | "exchangeRate"
  | "networkEconomics"
  | "governance"
  | "nodeAdmin"
  | "participantManagement"
  | "subnetManagement"
  | "applicationCanisterManagement"
  | "kyc"
  | "nodeProviderRewards"
  | "icOsVersionDeployment"
  | "icOsVersionElection"
  | "snsAndNeuronsFund"
  | "apiBoundaryNodeManagement"
  | "subnetRental"
  | "protocolCanisterManagement"
  | "serviceNervousSystemManagement";

export const TOPICS: EnumNames<NnsTopic> = [
  "catchAll",
  "neuronManagement",
  "exchangeRate",
  "networkEconomics",
  "governance",
  "nodeAdmin",
  "participantManagement",
  "subnetManagement",
  "applicationCanisterManagement",
  "kyc",
  "nodeProviderRewards",
  undefined, // retired
  "icOsVersionDeployment",
  "icOsVersionElection",
  "snsAndNeuronsFund",
  "apiBoundaryNodeManagement",
  "subnetRental",
  "protocolCanisterManagement",
  "serviceNervousSystemManagement",
];

export const NEURON_MANAGEMENT_TOPIC = 1;
export const GOVERNANCE_TOPIC = 4;

/** A number passes as it is, for topics that are newer than this SDK. */
export function toTopicNumber(topic: NnsTopic | number, argument: string): number {
  return typeof topic === "number"
    ? toCount(topic, argument, 0)
    : TOPICS.indexOf(toChoice(topic, argument, choicesOf(TOPICS)));
}
