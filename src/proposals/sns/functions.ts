import { unknownCaseOf, type UnknownCase } from "../../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../../core/connection.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import type * as Wire from "../../generated/sns-catalog.js";
import type { ProposalData } from "../../generated/sns-governance.js";
import type { SnsGovernance } from "../../governance/sns/client.js";
import { topicOf, type SnsTopic } from "../../governance/sns/topics.js";
import { catalogService, openSns } from "./service.js";

/** Something that an SNS's proposals can do. The text of a generic one is untrusted. */
export type SnsFunction = {
  /** What proposals give as `functionId`. 0 is the catch-all of following. */
  id: bigint;
  /** Its name. */
  name: string;
  /** What the SNS says of it. */
  description: string | undefined;
} & (
  | {
      /** An action of every SNS, or one of a kind that is newer than this SDK. */
      kind: "builtIn" | "unknown";
    }
  | {
      /** A call that this SNS has added by proposal. */
      kind: "generic";
      /** The canister that is called on adoption. */
      targetId: string | undefined;
      /** The method that is called. */
      targetMethod: string | undefined;
      /** The canister that checks and renders a payload when it is proposed. */
      validatorId: string | undefined;
      /** The method that does so. */
      validatorMethod: string | undefined;
      /** Undefined on a build of 2024, and for a function from then that was never given one. */
      topic: SnsTopic | undefined;
    }
);

/** A topic of an SNS. */
export interface SnsTopicInfo {
  /** The topic. */
  topic: SnsTopic;
  /** What the canister sent, if the topic is `unknown`. */
  rawTopic: UnknownCase | undefined;
  /** Its name for people. */
  name: string | undefined;
  /** What the SNS says of it. */
  description: string | undefined;
  /** Whether its proposals need the larger majority. Builds differ in which topics do. */
  isCritical: boolean | undefined;
  /** Its functions, the built-in ones first. */
  functions: SnsFunction[];
}

/** Parameters of {@link listSnsFunctions} and {@link listSnsTopics}. */
export interface SnsCatalogParameters extends ReadOptions {
  /** The SNS. */
  governance: SnsGovernance;
}

const topicIn = ({ topic }: Pick<Wire.TopicInfo, "topic">): SnsTopic | undefined =>
  topicOf({ topic } as ProposalData);

function toSnsFunction(wire: Wire.SnsFunction): SnsFunction {
  const common = { id: wire.id, name: wire.name, description: wire.description[0] };
  const [type = {}] = wire.function_type;
  if (!("GenericNervousSystemFunction" in type)) {
    return { kind: "NativeNervousSystemFunction" in type ? "builtIn" : "unknown", ...common };
  }
  const generic = type.GenericNervousSystemFunction as Wire.GenericFunction;
  return {
    kind: "generic",
    ...common,
    targetId: generic.target_canister_id[0]?.toText(),
    targetMethod: generic.target_method_name[0],
    validatorId: generic.validator_canister_id[0]?.toText(),
    validatorMethod: generic.validator_method_name[0],
    topic: topicIn(generic),
  };
}

/** `reservedIds` are those of removed functions, which can never be used again. */
export async function readSnsFunctions(
  connection: Connection,
  options: ReadOptions,
): Promise<{ functions: SnsFunction[]; reservedIds: bigint[] }> {
  const wire = await connection.read(catalogService("list_nervous_system_functions"), [], options);
  return { functions: wire.functions.map(toSnsFunction), reservedIds: [...wire.reserved_ids] };
}

/** Throws `STANDARD_NOT_SUPPORTED` on a build of 2024. */
export async function readSnsTopics(
  connection: Connection,
  options: ReadOptions,
): Promise<SnsTopicInfo[]> {
  const method = { ...catalogService("list_topics"), standard: "SNS topics" };
  const [topics] = (await connection.read(method, [{}], options)).topics;
  if (!topics) throw connection.unexpectedReply(method.name, "has no readable topics.");
  return topics.map((wire) => ({
    topic: topicIn(wire) ?? "unknown",
    rawTopic: unknownCaseOf(wire.topic[0]),
    name: wire.name[0],
    description: wire.description[0],
    isCritical: wire.is_critical[0],
    functions: [...wire.native_functions, ...wire.custom_functions].flat().map(toSnsFunction),
  }));
}

/**
 * Lists what an SNS's proposals can do, by `list_nervous_system_functions`.
 *
 * @example
 * ```ts
 * for await (const { id, name } of listSnsFunctions({ governance: sns })) console.log(id, name);
 * ```
 */
export async function* listSnsFunctions(
  parameters: SnsCatalogParameters,
): AsyncGenerator<SnsFunction, void> {
  checkParameters(parameters, keysOf.listSnsFunctions);
  yield* (await readSnsFunctions(openSns(parameters.governance), parameters)).functions;
}

/**
 * Lists an SNS's topics with their functions, by `list_topics`. A build of 2024 has none, and gives
 * `STANDARD_NOT_SUPPORTED`.
 *
 * @example
 * ```ts
 * for await (const { topic, isCritical } of listSnsTopics({ governance: sns })) {
 *   console.log(topic, isCritical);
 * }
 * ```
 */
export async function* listSnsTopics(
  parameters: SnsCatalogParameters,
): AsyncGenerator<SnsTopicInfo, void> {
  checkParameters(parameters, keysOf.listSnsTopics);
  yield* await readSnsTopics(openSns(parameters.governance), parameters);
}
