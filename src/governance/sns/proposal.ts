import { bytesToHex } from "@noble/hashes/utils";
import { salvaging } from "../../core/candid/salvage.js";
import { unknownCaseOf, type UnknownCase } from "../../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../../core/connection.js";
import { KitError } from "../../core/errors/kit-error.js";
import { NAT64_MAX, toNat64, toOpt } from "../../core/input.js";
import { isTooLarge } from "../../core/paging.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/governance.js";
import type { ProposalData, ProposalQuery } from "../../generated/sns-governance.js";
import type { GetProposalParameters, ProposalStatus } from "../council.js";
import {
  motionFilter,
  pageProposals,
  type Demand,
  type PageRequest,
  type ProposalsParameters,
} from "../listing.js";
import {
  checkReadable,
  MOTION_THRESHOLDS,
  markRedacted,
  sharedFieldsOf,
  type Proposal,
  type VotingRules,
} from "../proposal.js";
import { wouldBeAdopted } from "../standing.js";
import { watchProposals, type ProposalEvent, type WatchProposalsParameters } from "../watch.js";
import { dateFromSeconds } from "../wire.js";
import { snsError, snsService } from "./service.js";
import { topicOf, toTopics, toWireTopic, type SnsTopic, type SnsTopicFilter } from "./topics.js";

/** A proposal of an SNS. Neuron ids are hex. */
export interface SnsProposal extends Proposal<string> {
  /** The SNS's number for the action: 1 is a motion, and from 1,000 they are the SNS's own. */
  functionId: bigint;
  /** What it is about. Builds of 2024 have no topics. */
  topic: SnsTopic | undefined;
  /** What the canister sent, if the topic is `unknown`. */
  rawTopic: UnknownCase | undefined;
  /**
   * Set by `getProposal` and `waitForDecision` if everyone's ballots did not fit in a reply.
   * `ballots` then has only the caller's own, at most 100. The tally is whole.
   */
  ballotsIncomplete?: true;
}

/** Parameters of {@link SnsGovernance.proposals}. */
export interface SnsProposalsParameters extends ProposalsParameters, SnsTopicFilter {}

/** Parameters of {@link SnsGovernance.watchProposals}. */
export interface WatchSnsProposalsParameters extends WatchProposalsParameters, SnsTopicFilter {}

export const MOTION_FUNCTION_ID = 1n;
// Functions can only be excluded. This many cover the built-in ones, with room to spare.
const EXCLUDED_FUNCTIONS = 40;

function rulesOf(wire: ProposalData): VotingRules {
  return {
    minYesOfTotalBasisPoints:
      wire.minimum_yes_proportion_of_total[0]?.basis_points[0] ??
      MOTION_THRESHOLDS.minYesOfTotalBasisPoints,
    minYesOfCastBasisPoints:
      wire.minimum_yes_proportion_of_exercised[0]?.basis_points[0] ??
      MOTION_THRESHOLDS.minYesOfCastBasisPoints,
    votingPeriodSeconds: wire.initial_voting_period_seconds,
    waitForQuietSeconds: wire.wait_for_quiet_deadline_increase_seconds,
  };
}

/** An SNS sends no status. */
function statusOf(wire: ProposalData, rules: VotingRules): ProposalStatus {
  if (wire.decided_timestamp_seconds === 0n) return "open";
  if (wire.executed_timestamp_seconds > 0n) return "executed";
  if (wire.failed_timestamp_seconds > 0n) return "failed";
  const [tally] = wire.latest_tally;
  return tally && wouldBeAdopted(tally, rules) ? "adopted" : "rejected";
}

export function toSnsProposal(wire: ProposalData): SnsProposal {
  const rules = rulesOf(wire);
  const created = wire.proposal_creation_timestamp_seconds;
  const deadline = wire.wait_for_quiet_state[0]?.current_deadline_timestamp_seconds;
  return {
    id: wire.id[0]?.id ?? 0n,
    proposer: wire.proposer[0] && bytesToHex(wire.proposer[0].id),
    title: wire.proposal[0]?.title ?? "",
    status: statusOf(wire, rules),
    functionId: wire.action,
    topic: topicOf(wire),
    rawTopic: unknownCaseOf(wire.topic[0]),
    rules,
    createdAt: dateFromSeconds(created),
    deadlineAt: dateFromSeconds(deadline ?? created + rules.votingPeriodSeconds),
    ...sharedFieldsOf(wire),
  };
}

/** One proposal by way of the listing, which leaves out other people's ballots. */
export async function readListed(
  connection: Connection,
  id: bigint,
  options: ReadOptions,
): Promise<SnsProposal | undefined> {
  const method = salvaging(snsService("list_proposals"), 1);
  const query: ProposalQuery = {
    limit: 1,
    before_proposal: id < NAT64_MAX ? [{ id: id + 1n }] : [],
    exclude_type: new BigUint64Array(),
    include_status: new Int32Array(),
    include_reward_status: new Int32Array(),
    include_topics: [],
  };
  const { proposals } = await connection.read(method, [query], options);
  const read = proposals.map((wire) => toSnsProposal(checkReadable(connection, method.name, wire)));
  return (await markRedacted(connection, read)).find((proposal) => proposal.id === id);
}

export async function readProposal(
  connection: Connection,
  parameters: GetProposalParameters,
): Promise<SnsProposal | undefined> {
  const id = toNat64(parameters.proposalId, "proposalId");
  const method = snsService("get_proposal");
  let result;
  try {
    [result] = (await connection.read(method, [{ proposal_id: [{ id }] }], parameters)).result;
  } catch (error) {
    // The reply has a ballot for every neuron, and some 25,000 fill a certified one.
    if (!isTooLarge(error)) throw error;
    const listed = await readListed(connection, id, parameters);
    return listed && { ...listed, ballotsIncomplete: true };
  }
  if (result && "Proposal" in result) {
    return toSnsProposal(checkReadable(connection, method.name, result.Proposal));
  }
  const error = snsError(connection, method.name, result);
  if (error.code === "PROPOSAL_NOT_FOUND") return undefined;
  throw error;
}

function filterOf(parameters: SnsProposalsParameters): (proposal: SnsProposal) => boolean {
  const isMotion = motionFilter(parameters);
  const topics = toTopics(parameters);
  return (proposal) =>
    isMotion(proposal) && (topics?.some((topic) => topic === proposal.topic) ?? true);
}

export function pagesOf(
  connection: Connection,
  parameters: SnsProposalsParameters,
  needsTopics: boolean,
  demand?: Demand,
): AsyncGenerator<SnsProposal, void> {
  const { canisterId } = connection;
  const method = snsService("list_proposals");
  const exclude_type = new BigUint64Array(parameters.motionsOnly ? EXCLUDED_FUNCTIONS : 0).map(
    (_, i) => MOTION_FUNCTION_ID + BigInt(i + 1),
  );
  const include_topics = toOpt(toTopics(parameters), (topics) =>
    topics.map((topic) => ({ topic: toOpt(topic, toWireTopic) })),
  );
  const readPage = async (request: PageRequest): Promise<SnsProposal[]> => {
    const page = await connection.read(
      salvaging(method, request.limit),
      [{ ...request, exclude_type, include_topics }],
      parameters,
    );
    // Neither all proposals nor none would be a true answer.
    if (needsTopics && !page.include_topic_filtering[0]) {
      const message = `The SNS governance ${canisterId} is too old to filter by topic. Leave out \`topics\`.`;
      const context = { details: { standard: "SNS topics" }, canisterId, method: method.name };
      throw new KitError("STANDARD_NOT_SUPPORTED", message, context);
    }
    const read = page.proposals.map((wire) =>
      toSnsProposal(checkReadable(connection, method.name, wire, true)),
    );
    return markRedacted(connection, read);
  };
  return pageProposals(connection, parameters, readPage, demand);
}

export async function* listProposals(
  connection: Connection,
  parameters: SnsProposalsParameters,
  demand?: Demand,
): AsyncGenerator<SnsProposal, void> {
  checkParameters(parameters, keysOf.proposals, connection);
  const matches = filterOf(parameters);
  const needsTopics = parameters.topics !== undefined;
  for await (const proposal of pagesOf(connection, parameters, needsTopics, demand)) {
    if (matches(proposal)) yield proposal;
  }
}

export async function* watchSnsProposals(
  connection: Connection,
  parameters: WatchSnsProposalsParameters,
): AsyncGenerator<ProposalEvent<SnsProposal>, never> {
  checkParameters(parameters, keysOf.watchProposals, connection);
  return yield* watchProposals(parameters, {
    canisterId: connection.canisterId,
    list: (page) => pagesOf(connection, page, parameters.topics !== undefined),
    matches: filterOf(parameters),
  });
}
