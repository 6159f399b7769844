import { salvaging } from "../../core/candid/salvage.js";
import { misfitOf } from "../../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../../core/connection.js";
import { toNat64 } from "../../core/input.js";
import { isTooLarge } from "../../core/paging.js";
import { checkParameters } from "../../core/parameters.js";
import type { ProposalInfo } from "../../generated/nns-governance.js";
import * as keysOf from "../../generated/parameters/governance.js";
import type { GetProposalParameters } from "../council.js";
import {
  motionFilter,
  pageProposals,
  toFilter,
  type Demand,
  type PageRequest,
  type ProposalsParameters,
} from "../listing.js";
import {
  checkReadable,
  MOTION_THRESHOLDS,
  markRedacted,
  sharedFieldsOf,
  STATUSES,
  type Proposal,
  type VotingRules,
} from "../proposal.js";
import { watchProposals, type ProposalEvent, type WatchProposalsParameters } from "../watch.js";
import { dateFromSeconds, dateIfSet, nameOf, type EnumNames } from "../wire.js";
import { nnsService } from "./service.js";
import {
  GOVERNANCE_TOPIC,
  NEURON_MANAGEMENT_TOPIC,
  TOPICS,
  toTopicNumber,
  type NnsTopic,
} from "./topics.js";

/** Whether votes on a proposal still earn rewards. Neuron management is `ineligible`. */
export type RewardStatus =
  "acceptingVotes" | "readyToSettle" | "settled" | "ineligible" | "unknown";

/** A proposal of the NNS. */
export interface NnsProposal extends Proposal<bigint> {
  /** The status's wire number. */
  rawStatus: number;
  /** What it is about. Motions share `governance` with other actions. */
  topic: NnsTopic | "unknown";
  /** The topic's wire number. */
  rawTopic: number;
  /** Whether votes on it still earn rewards. */
  rewardStatus: RewardStatus;
  /** The reward status's wire number. */
  rawRewardStatus: number;
}

/** A filter by topic. */
export interface NnsTopicFilter {
  /**
   * Only these topics, by name or wire number. Proposals to manage other people's neurons are left
   * out unless this names `neuronManagement`.
   */
  topics?: readonly (NnsTopic | number)[] | undefined;
}

/** Parameters of {@link NnsGovernance.proposals}. */
export interface NnsProposalsParameters extends ProposalsParameters, NnsTopicFilter {}

/** Parameters of {@link NnsGovernance.watchProposals}. */
export interface WatchNnsProposalsParameters extends WatchProposalsParameters, NnsTopicFilter {}

// No method reports these two. They are the values of mainnet.
export const NNS_VOTING_PERIOD_SECONDS = 345_600n;
export const NNS_WAIT_FOR_QUIET_SECONDS = 172_800n;

const REWARD_STATUSES: EnumNames<RewardStatus> = [
  undefined,
  "acceptingVotes",
  "readyToSettle",
  "settled",
  "ineligible",
];

function rulesOf(wire: ProposalInfo): VotingRules {
  const [deadline] = wire.deadline_timestamp_seconds;
  const span = deadline && deadline - wire.proposal_timestamp_seconds;
  const isManagement = wire.topic === NEURON_MANAGEMENT_TOPIC;
  return {
    // It needs more than half of all. Managers have one vote each and are 15 at most, so this is exact.
    minYesOfTotalBasisPoints: isManagement ? 5001n : MOTION_THRESHOLDS.minYesOfTotalBasisPoints,
    minYesOfCastBasisPoints: MOTION_THRESHOLDS.minYesOfCastBasisPoints,
    // A deadline only ever moves later, so a nearer one shows a shorter period.
    votingPeriodSeconds:
      span && span < NNS_VOTING_PERIOD_SECONDS ? span : NNS_VOTING_PERIOD_SECONDS,
    // The 2025 build never extends the vote on managing a neuron.
    waitForQuietSeconds: isManagement ? 0n : NNS_WAIT_FOR_QUIET_SECONDS,
  };
}

export function toNnsProposal(wire: ProposalInfo): NnsProposal {
  return Object.assign(sharedFieldsOf(wire), {
    id: wire.id[0]?.id ?? 0n,
    proposer: wire.proposer[0]?.id,
    title: wire.proposal[0]?.title[0] ?? "",
    status: nameOf(STATUSES, wire.status),
    rawStatus: wire.status,
    topic: nameOf(TOPICS, wire.topic),
    rawTopic: wire.topic,
    rewardStatus: nameOf(REWARD_STATUSES, wire.reward_status),
    rawRewardStatus: wire.reward_status,
    rules: rulesOf(wire),
    createdAt: dateFromSeconds(wire.proposal_timestamp_seconds),
    deadlineAt: dateIfSet(wire.deadline_timestamp_seconds[0]),
  });
}

export async function readProposal(
  connection: Connection,
  parameters: GetProposalParameters,
): Promise<NnsProposal | undefined> {
  const id = toNat64(parameters.proposalId, "proposalId");
  const reply = await connection.read(
    salvaging(nnsService("get_proposal_info"), 1),
    [id],
    parameters,
  );
  if (misfitOf(reply)) throw connection.unexpectedReply("get_proposal_info", "is no proposal.");
  const found = reply.map((wire) =>
    toNnsProposal(checkReadable(connection, "get_proposal_info", wire)),
  );
  return (await markRedacted(connection, found))[0];
}

function toTopics(filter: NnsTopicFilter): number[] | undefined {
  if (filter.topics === undefined) return undefined;
  return toFilter(filter.topics, "topics").map((topic) => toTopicNumber(topic, "topics"));
}

function filterOf(parameters: NnsProposalsParameters): (proposal: NnsProposal) => boolean {
  const isMotion = motionFilter(parameters);
  const topics = toTopics(parameters);
  // The canister can only exclude topics, so those newer than this SDK get through to here.
  return (proposal) => isMotion(proposal) && (topics?.includes(proposal.rawTopic) ?? true);
}

interface Selection {
  /** Topics. */
  only?: number[] | undefined;
  withManagement?: boolean | undefined;
  needsCaller?: boolean;
}

export function pagesOf(
  connection: Connection,
  parameters: ProposalsParameters,
  { only, withManagement, needsCaller }: Selection,
  demand?: Demand,
): AsyncGenerator<NnsProposal, void> {
  const excluded = only ? [...TOPICS.keys()].filter((topic) => !only.includes(topic)) : [];
  const readPage = async (request: PageRequest): Promise<NnsProposal[]> => {
    const page = await connection.read(
      salvaging({ ...nnsService("list_proposals"), needsCaller }, request.limit),
      [
        {
          ...request,
          exclude_topic: Int32Array.from(excluded),
          include_all_manage_neuron_proposals: withManagement ? [true] : [],
          omit_large_fields: [true],
        },
      ],
      parameters,
    );
    const proposals = page.proposal_info.map((wire) =>
      toNnsProposal(checkReadable(connection, "list_proposals", wire, true)),
    );
    return needsCaller ? proposals : markRedacted(connection, proposals);
  };
  return pageProposals(connection, parameters, readPage, demand);
}

export async function* listProposals(
  connection: Connection,
  parameters: NnsProposalsParameters,
  demand?: Demand,
): AsyncGenerator<NnsProposal, void> {
  checkParameters(parameters, keysOf.proposals, connection);
  const matches = filterOf(parameters);
  const topics = toTopics(parameters);
  const only = parameters.motionsOnly ? [GOVERNANCE_TOPIC] : topics;
  const withManagement = topics?.includes(NEURON_MANAGEMENT_TOPIC);
  for await (const proposal of pagesOf(connection, parameters, { only, withManagement }, demand)) {
    if (matches(proposal)) yield proposal;
  }
}

export async function* listPendingProposals(
  connection: Connection,
  options: ReadOptions,
): AsyncGenerator<NnsProposal, void> {
  checkParameters(options, keysOf.pendingProposals, connection);
  const method = salvaging(nnsService("get_pending_proposals"), Infinity);
  let pending: NnsProposal[];
  try {
    const reply = await connection.read(method, [], options);
    pending = reply.map((wire) =>
      toNnsProposal(checkReadable(connection, method.name, wire, true)),
    );
  } catch (error) {
    if (!isTooLarge(error)) throw error;
    // That method has no paging, and the paged one can give the same.
    const { signal, certified } = options;
    const open = pagesOf(
      connection,
      { statuses: ["open"], signal, certified },
      { withManagement: true },
    );
    pending = [];
    for await (const proposal of open) pending.unshift(proposal);
  }
  yield* await markRedacted(connection, pending);
}

export async function* watchNnsProposals(
  connection: Connection,
  parameters: WatchNnsProposalsParameters,
): AsyncGenerator<ProposalEvent<NnsProposal>, never> {
  checkParameters(parameters, keysOf.watchProposals, connection);
  const matches = filterOf(parameters);
  const withManagement = toTopics(parameters)?.includes(NEURON_MANAGEMENT_TOPIC);
  return yield* watchProposals(parameters, {
    canisterId: connection.canisterId,
    list: (page) => pagesOf(connection, page, { withManagement }),
    matches,
  });
}
