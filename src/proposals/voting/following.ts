import type { CallOptions, Connection } from "../../core/connection.js";
import { invalidArgument, isKitError, KitError } from "../../core/errors/kit-error.js";
import { checkEach, checkObject, toNat64, toOpt, type NatInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { checkCallOptions } from "../../core/transport/options.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import { runCommand } from "../../governance/command.js";
import { openGovernance, type Governance, type NeuronIdInput } from "../../governance/either.js";
import type { NnsGovernance } from "../../governance/nns/client.js";
import { MAX_FOLLOWEES } from "../../governance/nns/commands.js";
import { manageNeuron, NNS_REASONS } from "../../governance/nns/service.js";
import { toTopicNumber, type NnsTopic } from "../../governance/nns/topics.js";
import { refuseRepeats, toNnsIds } from "./neuron-ids.js";
import { nnsVoting } from "./service.js";
import { planSnsFollowing, type SnsFollowingInput } from "./sns-following.js";

/** Whom an NNS neuron is to follow on one topic. */
export interface NnsFollowingInput {
  /** The topic, by name or wire number. Motions need `governance`: `catchAll` leaves them out. */
  topic: NnsTopic | number;
  /** At most 15 neurons, which replace the topic's list. None clears it. */
  followees: readonly NatInput[];
}

/** Parameters of {@link setFollowing}. */
export interface SetFollowingParameters<
  Client extends Governance = Governance,
> extends CallOptions {
  /** The NNS or an SNS. */
  governance: Client;
  /** The neuron that follows. */
  neuronId: NeuronIdInput<Client>;
  /** Each topic or function at most once. Those that are left out stay as they are. */
  following: readonly (Client extends NnsGovernance ? NnsFollowingInput : SnsFollowingInput)[];
}

/** Following is the same however often it is set, so the remedy for a part is to repeat the whole. */
async function runAll(steps: (() => Promise<unknown>)[]): Promise<void> {
  for (const [done, step] of steps.entries()) {
    await step().catch((cause: unknown) => {
      if (done === 0 || !isKitError(cause)) throw cause;
      const { code, details, canisterId, method } = cause;
      const message = `${cause.message} Of this following's ${steps.length} calls, the first ${done} took effect. It is safe to repeat them all.`;
      throw new KitError(code, message, { details, canisterId, method, cause });
    });
  }
}

function toFollow(
  entry: NnsFollowingInput,
  argument: string,
): { topic: number; followees: { id: bigint }[] } {
  checkObject(entry, argument);
  const name = `${argument}.followees`;
  const ids = refuseRepeats(toNnsIds(entry.followees, name), name, "neuron");
  if (ids.length > MAX_FOLLOWEES) {
    throw invalidArgument(name, `must be at most ${MAX_FOLLOWEES}, but are ${ids.length}.`);
  }
  return {
    topic: toTopicNumber(entry.topic, `${argument}.topic`),
    followees: ids.map((id) => ({ id })),
  };
}

async function followOnNns(
  connection: Connection,
  { neuronId, following, signal }: SetFollowingParameters<NnsGovernance>,
): Promise<void> {
  const id = toNat64(neuronId, "neuronId");
  const follows = checkEach(following, "following", toFollow);
  refuseRepeats(
    follows.map(({ topic }) => topic),
    "following",
    "topic",
  );
  const oneByOne = follows.map(
    (Follow) => () => manageNeuron(connection, { neuronId: id, signal }, { Follow }),
  );
  // Every build knows `Follow`, and so does a Ledger device.
  if (follows.length <= 1) return runAll(oneByOne);
  const entries = follows.map(({ topic, followees }) => ({
    topic: toOpt(topic),
    followees: toOpt(followees),
  }));
  try {
    await runCommand(
      connection,
      { method: nnsVoting("manage_neuron"), reasons: NNS_REASONS },
      { id: [{ id }], command: [{ SetFollowing: { topic_following: [entries] } }] },
      { signal },
    );
  } catch (error) {
    // The builds of 2024 trap on a command that they lack.
    if (!isKitError(error, "CANISTER_TRAPPED")) throw error;
    await runAll(oneByOne);
  }
}

/**
 * Sets whom a neuron follows on any number of topics, in one `manage_neuron` that sets all or none.
 * On an SNS it also follows by function, with one call for each. A build of 2024 takes one call for
 * each NNS topic, or for each function of an SNS's topic. It is safe to repeat.
 *
 * @example
 * ```ts
 * const topics = ["catchAll", "governance", "snsAndNeuronsFund"] as const;
 * const following = topics.map((topic) => ({ topic, followees: [27n] }));
 * await setFollowing({ governance: nns, neuronId: 1001n, following });
 * ```
 */
export async function setFollowing<Client extends Governance>(
  parameters: SetFollowingParameters<Client>,
): Promise<void> {
  checkParameters(parameters, keysOf.setFollowing);
  const { kind, connection } = openGovernance(parameters.governance);
  checkCallOptions(parameters);
  if (kind === "nns") return followOnNns(connection.forCaller(), parameters as never);
  return runAll(await planSnsFollowing(connection.forCaller(), parameters as never));
}
