import { hexToBytes } from "@noble/hashes/utils";
import type { CallOptions, Connection } from "../../core/connection.js";
import { invalidArgument, KitError } from "../../core/errors/kit-error.js";
import {
  checkEach,
  checkObject,
  toChoice,
  toNat64,
  toOpt,
  toText,
  type BytesInput,
  type NatInput,
} from "../../core/input.js";
import { ifServed } from "../../core/service.js";
import { utf8Length } from "../../core/text.js";
import type { Command } from "../../generated/voting-sns.js";
import { runCommand } from "../../governance/command.js";
import { SNS_REASONS, toNeuronId } from "../../governance/sns/service.js";
import { toWireTopic, type SnsTopic } from "../../governance/sns/topics.js";
import { readSnsFunctions, readSnsTopics, type SnsFunction } from "../sns/functions.js";
import { refuseRepeats, toSnsId } from "./neuron-ids.js";
import { snsVoting } from "./service.js";

/** Whom an SNS neuron is to follow, on a topic or on a function. The followees need not exist. */
export type SnsFollowingInput =
  | {
      /** The topic. Setting it deletes the following on each of its functions. */
      topic: Exclude<SnsTopic, "unknown">;
      /** At most 15 neurons, which replace the topic's list. None clears it. */
      followees: readonly (
        | BytesInput
        | {
            /** The neuron. */
            neuronId: BytesInput;
            /** Your name for it: 1 to 128 bytes, public, and the same on every topic. */
            alias: string | undefined;
          }
      )[];
    }
  | {
      /** The function. 0 stands for all that are not critical and have no following of their own. */
      functionId: NatInput;
      /** The neurons that replace the function's list. None clears it. */
      followees: readonly BytesInput[];
    };

type Topic = Exclude<SnsTopic, "unknown">;
type Followee = { id: string; alias: string | undefined };
type Entry = { argument: string; key: Topic | bigint; followees: Followee[] };

const MAX_TOPIC_FOLLOWEES = 15;
const MAX_ALIAS_BYTES = 128;

// The built-in functions of a build without topics, as the builds with topics group them.
const FUNCTIONS: Record<Topic, bigint[]> = {
  applicationBusinessLogic: [],
  criticalDappOperations: [4n, 5n, 11n],
  daoCommunitySettings: [2n, 8n, 13n],
  dappCanisterManagement: [3n, 10n, 14n],
  governance: [1n],
  snsFrameworkManagement: [7n, 15n],
  treasuryAssetManagement: [9n, 12n],
};

function toFollowee(given: unknown, argument: string): Followee {
  if (typeof given !== "object" || given === null || !("neuronId" in given)) {
    return { id: toSnsId(given, argument), alias: undefined };
  }
  const [alias] = toOpt((given as { alias?: string }).alias, (text) =>
    toText(text, `${argument}.alias`),
  );
  if (alias === "" || utf8Length(alias ?? "") > MAX_ALIAS_BYTES) {
    throw invalidArgument(`${argument}.alias`, `must have 1 to ${MAX_ALIAS_BYTES} bytes of UTF-8.`);
  }
  return { id: toSnsId(given.neuronId, `${argument}.neuronId`), alias };
}

function toEntry(given: SnsFollowingInput, argument: string): Entry {
  checkObject(given, argument);
  const { topic, functionId } = given as { topic?: Topic; functionId?: NatInput };
  if ((topic === undefined) === (functionId === undefined)) {
    throw invalidArgument(argument, "must have either `topic` or `functionId`.");
  }
  const name = `${argument}.followees`;
  const followees = checkEach<unknown, Followee>(given.followees, name, toFollowee);
  refuseRepeats(
    followees.map(({ id }) => id),
    name,
    "neuron",
  );
  if (topic === undefined) {
    if (followees.some(({ alias }) => alias)) {
      throw invalidArgument(name, "has an alias, which only following by topic keeps.");
    }
    return { argument, key: toNat64(functionId as NatInput, `${argument}.functionId`), followees };
  }
  if (followees.length > MAX_TOPIC_FOLLOWEES) {
    throw invalidArgument(
      name,
      `must be at most ${MAX_TOPIC_FOLLOWEES}, but are ${followees.length}.`,
    );
  }
  const key = toChoice(topic, `${argument}.topic`, Object.keys(FUNCTIONS) as Topic[]);
  return { argument, key, followees };
}

/** A build without topics treats no generic function as critical, so they count as business logic. */
function functionsOf(topic: Topic, functions: SnsFunction[]): bigint[] {
  const isIn = ({ id, kind }: SnsFunction): boolean =>
    kind === "generic" ? topic === "applicationBusinessLogic" : FUNCTIONS[topic].includes(id);
  return functions.filter(isIn).map(({ id }) => id);
}

function toSetFollowing(entries: Entry[]): Command {
  const topic_following = entries.map(({ key, followees }) => ({
    topic: toOpt(key as Topic, toWireTopic),
    followees: followees.map(({ id, alias }) => ({
      neuron_id: toOpt({ id: hexToBytes(id) }),
      alias: toOpt(alias),
    })),
  }));
  return { SetFollowing: { topic_following } };
}

/** Checks all that it can, so that a mistake does not end the calls halfway, and gives them. */
export async function planSnsFollowing(
  connection: Connection,
  parameters: CallOptions & { neuronId: BytesInput; following: readonly SnsFollowingInput[] },
): Promise<(() => Promise<unknown>)[]> {
  const options = { signal: parameters.signal };
  const subaccount = toNeuronId(parameters.neuronId);
  const entries = checkEach(parameters.following, "following", toEntry);
  refuseRepeats(
    entries.map(({ key }) => key),
    "following",
    "the topic or function",
  );
  const byTopic = entries.filter(({ key }) => typeof key === "string");
  const hasTopics = byTopic.length > 0 && !!(await ifServed(readSnsTopics(connection, options)));
  // Topics come first, since a function's own entry is to outlast its topic's.
  const byFunction = [
    ...(hasTopics ? [] : byTopic),
    ...entries.filter((entry) => !byTopic.includes(entry)),
  ];
  const { functions = [] } =
    byFunction.length > 0 ? await readSnsFunctions(connection, options) : {};

  const follows = new Map<bigint, Followee[]>();
  for (const { argument, key, followees } of byFunction) {
    if (followees.some(({ alias }) => alias)) {
      const { canisterId } = connection;
      const message = `The SNS governance ${canisterId} is too old to keep the alias in \`${argument}\`. Leave it out.`;
      throw new KitError("STANDARD_NOT_SUPPORTED", message, {
        details: { standard: "SNS topics" },
        canisterId,
      });
    }
    if (typeof key === "bigint" && !functions.some(({ id }) => id === key)) {
      throw invalidArgument(
        `${argument}.functionId`,
        `is ${key}, and the SNS has no such function.`,
      );
    }
    for (const id of typeof key === "bigint" ? [key] : functionsOf(key, functions))
      follows.set(id, followees);
  }

  const commands = [...follows].map(([function_id, followees]): Command => ({
    Follow: { function_id, followees: followees.map(({ id }) => ({ id: hexToBytes(id) })) },
  }));
  if (hasTopics) commands.unshift(toSetFollowing(byTopic));
  const wire = { method: snsVoting("manage_neuron"), reasons: SNS_REASONS };
  return commands.map(
    (command) => () => runCommand(connection, wire, { subaccount, command: [command] }, options),
  );
}
