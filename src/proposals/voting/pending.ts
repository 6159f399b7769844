import { collect } from "../../core/collect.js";
import type { Connection } from "../../core/connection.js";
import type { KitError } from "../../core/errors/kit-error.js";
import { checkParameters } from "../../core/parameters.js";
import { throwIfAborted } from "../../core/wait.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import {
  openGovernance,
  type Governance,
  type NeuronIdInput,
  type NeuronIdOf,
} from "../../governance/either.js";
import { MIN_DELAY_TO_PROPOSE_SECONDS } from "../../governance/nns/commands.js";
import { readEconomics } from "../../governance/nns/economics.js";
import type { NnsNeuron } from "../../governance/nns/neuron.js";
import {
  readProposal as readNnsProposal,
  type NnsProposal,
} from "../../governance/nns/proposal.js";
import { readFullNeurons, readNeurons } from "../../governance/nns/read-neurons.js";
import { KEPT_BALLOTS, votingRecord } from "../../governance/nns/voting-record.js";
import type { Proposal } from "../../governance/proposal.js";
import { concludedError } from "../../governance/refusal.js";
import { readNeuron } from "../../governance/sns/neuron.js";
import { readProposal as readSnsProposal } from "../../governance/sns/proposal.js";
import { toNnsIds, toSnsIds } from "./neuron-ids.js";
import {
  readNnsVotable,
  readSnsVotable,
  type ListOptions,
  type ProposalOf,
  type VotableProposalsParameters,
} from "./votable.js";

/** Parameters of {@link listPendingVotes}. */
export interface PendingVotesParameters<
  Client extends Governance = Governance,
> extends VotableProposalsParameters<Client> {
  /** The neurons to ask about. One that is repeated counts once. */
  neuronIds: readonly NeuronIdInput<Client>[];
}

/** A proposal that takes votes, with those of the given neurons that have not, or may not have, voted. */
export interface PendingVote<Client extends Governance = Governance> {
  /** The proposal. */
  proposal: ProposalOf<Client>;
  /** The neurons that have yet to vote on it. It is empty if all that are left are hidden. */
  neuronIds: NeuronIdOf<Client>[];
  /** The neurons whose ballot the caller cannot see. They may have voted or not. */
  hiddenNeuronIds: NeuronIdOf<Client>[];
}

/** `done` is a vote, or having no ballot. */
type Standing = "pending" | "hidden" | "done";

interface Pending<Id> {
  proposal: Proposal<Id>;
  neuronIds: Id[];
  hiddenNeuronIds: Id[];
}

const MAX_LISTED_SNS_BALLOTS = 100;

/** `withoutBallot` judges a neuron whose ballot is not among these. */
function pendingOn<Id>(
  proposal: Proposal<Id>,
  ids: Id[],
  ballots: Proposal<Id>["ballots"],
  withoutBallot: (id: Id) => Standing,
): Pending<Id> {
  const votes = new Map(ballots.map(({ neuronId, vote }) => [neuronId, vote]));
  const standingOf = (id: Id): Standing =>
    votes.has(id) ? (votes.get(id) === "notCast" ? "pending" : "done") : withoutBallot(id);
  return {
    proposal,
    neuronIds: ids.filter((id) => standingOf(id) === "pending"),
    hiddenNeuronIds: ids.filter((id) => standingOf(id) === "hidden"),
  };
}

function notFound({ canisterId }: Connection, method: string, id: bigint | string): KitError {
  return concludedError("NEURON_NOT_FOUND", `There is no neuron ${id}.`, { canisterId, method });
}

/** Of those with no ballot in the listing, the neurons that are not the caller's. */
async function readStrangers(
  connection: Connection,
  neuronIds: bigint[],
  { signal, certified }: ListOptions,
): Promise<NnsNeuron[]> {
  const read = await readFullNeurons(connection, { neuronIds, signal, certified });
  const [missing] = read.missingIds;
  if (missing !== undefined) throw notFound(connection, "list_neurons", missing);
  const caller = await connection.caller();
  const withheld = await readNeurons(connection, {
    neuronIds: read.withheldIds,
    signal,
    certified,
  });
  return [
    ...read.neurons.filter(({ controller, hotkeys }) => ![controller, ...hotkeys].includes(caller)),
    ...withheld.neurons,
  ];
}

/** Someone else's neuron shows no ballots, but if it is public it shows its latest votes. */
async function judgeByVotes(
  connection: Connection,
  neuron: NnsNeuron,
  proposals: NnsProposal[],
  { minDelaySeconds, ...options }: ListOptions & { minDelaySeconds: bigint },
): Promise<Standing[]> {
  const kept = neuron.recentBallots.kind === "voted" ? neuron.recentBallots.ballots : [];
  // If the oldest of the kept votes is on a proposal that has closed, none since then is missing.
  const proposalId = kept.reduce(
    (least, { proposalId: id }) => (id < least ? id : least),
    kept[0]?.proposalId ?? 0n,
  );
  const oldest =
    kept.length < KEPT_BALLOTS
      ? undefined
      : await readNnsProposal(connection, { ...options, proposalId });
  const record = votingRecord({ neuron, proposals: oldest ? [...proposals, oldest] : proposals });
  return proposals.map(({ createdAt, topic }, i) => {
    const kind = record[i]?.kind;
    if (kind === "yes" || kind === "no") return "done";
    // Managers need no dissolve delay, and only they have ballots.
    if (topic === "neuronManagement") return "hidden";
    const secondsSince = BigInt(neuron.retrievedAt.getTime() - createdAt.getTime()) / 1000n;
    const wasTooShort = neuron.dissolveDelaySeconds + secondsSince < minDelaySeconds;
    if (wasTooShort || neuron.createdAt > createdAt) return "done";
    return kind === "didNotVote" ? "pending" : "hidden";
  });
}

async function* pendingOnNns(
  connection: Connection,
  ids: bigint[],
  options: ListOptions,
): AsyncGenerator<Pending<bigint>, void> {
  const proposals = await collect(readNnsVotable(connection, options, true));
  if (proposals.length === 0) return;
  // One ballot shows that the neuron is the caller's, and so that it has none where none is shown.
  const own = new Set(proposals.flatMap(({ ballots }) => ballots.map(({ neuronId }) => neuronId)));
  const strangers = await readStrangers(
    connection,
    ids.filter((id) => !own.has(id)),
    options,
  );
  const economics = strangers.length > 0 ? await readEconomics(connection, options) : undefined;
  // Builds that do not report it ask the same of voters as of proposers.
  const minDelaySeconds =
    economics?.minimumDissolveDelayToVoteSeconds ?? MIN_DELAY_TO_PROPOSE_SECONDS;
  const judged = new Map<bigint, Standing[]>();
  await Promise.all(
    strangers.map(async (neuron) =>
      judged.set(
        neuron.id,
        await judgeByVotes(connection, neuron, proposals, { ...options, minDelaySeconds }),
      ),
    ),
  );
  for (const [i, proposal] of proposals.entries()) {
    yield pendingOn(proposal, ids, proposal.ballots, (id) => judged.get(id)?.[i] ?? "done");
  }
}

async function* pendingOnSns(
  connection: Connection,
  ids: string[],
  { signal, certified, pageSize }: ListOptions,
): AsyncGenerator<Pending<string>, void> {
  const owned = new Map<string, boolean>();
  const learnOwner = async (neuronId: string): Promise<void> => {
    const neuron = await readNeuron(connection, { neuronId, signal, certified });
    if (!neuron) throw notFound(connection, "get_neuron", neuronId);
    const caller = await connection.caller();
    owned.set(
      neuronId,
      neuron.access.some(({ principal }) => principal === caller),
    );
  };
  for await (const proposal of readSnsVotable(connection, { signal, certified, pageSize })) {
    const { id: proposalId, ballots, ballotsRedacted } = proposal;
    const listed = new Set(ballots.map(({ neuronId }) => neuronId));
    const unlisted = ids.filter((id) => !listed.has(id));
    await Promise.all(unlisted.filter((id) => !owned.has(id)).map(learnOwner));
    // Ownership explains a missing ballot only if the same caller got the listing.
    await connection.checkCaller();
    const hasAllOwn = !ballotsRedacted && listed.size > 0 && listed.size < MAX_LISTED_SNS_BALLOTS;
    const hasNone = (id: string): boolean => hasAllOwn && owned.get(id) === true;
    if (unlisted.every(hasNone)) {
      yield pendingOn(proposal, ids, ballots, () => "done");
      continue;
    }
    // This has everyone's ballots, and so is far larger than a page of the listing.
    const whole = await readSnsProposal(connection, { proposalId, signal, certified });
    if (!whole) continue;
    yield pendingOn(proposal, ids, whole.ballots, (id) =>
      whole.ballotsIncomplete && !hasNone(id) ? "hidden" : "done",
    );
  }
}

/**
 * Lists the proposals on which some of the given neurons have yet to vote, newest first, decided
 * ones included. A neuron whose ballot cannot be seen is in `hiddenNeuronIds`, never in
 * `neuronIds`. The NNS shows ballots only to a neuron's controller and hotkeys, so it is asked as
 * the caller, and a wallet prompts.
 *
 * @example
 * ```ts
 * for await (const { proposal, neuronIds } of listPendingVotes({ governance: nns, neuronIds: [1001n] })) {
 *   await voteWithNeurons({ governance: nns, neuronIds, proposalId: proposal.id, vote: "no" });
 * }
 * ```
 */
export async function* listPendingVotes<Client extends Governance>(
  parameters: PendingVotesParameters<Client>,
): AsyncGenerator<PendingVote<Client>, void> {
  checkParameters(parameters, keysOf.listPendingVotes);
  const { governance, neuronIds, signal, certified, pageSize } = parameters;
  const { kind, connection } = openGovernance(governance);
  const options = { signal, certified, pageSize };
  const all =
    kind === "nns"
      ? pendingOnNns(connection.forCaller(), [...new Set(toNnsIds(neuronIds))], options)
      : pendingOnSns(connection.forCaller(), [...new Set(toSnsIds(neuronIds))], options);
  for await (const pending of all) {
    throwIfAborted(signal);
    if (pending.neuronIds.length + pending.hiddenNeuronIds.length > 0) {
      yield pending as PendingVote<Client>;
    }
  }
}
