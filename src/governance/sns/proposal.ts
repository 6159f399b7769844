import { bytesToHex } from "@noble/hashes/utils";
import { salvaging } from "../../core/candid/salvage.js";
import { unknownCaseOf, type UnknownCase } from "../../core/candid/unknown.js";
import type { Connection } from "../../core/connection.js";
import { checkObject, toNat64 } from "../../core/input.js";
import type { ProposalData } from "../../generated/sns-governance.js";
import type { GetProposalParameters, ProposalStatus } from "../council.js";
import { motionFilter, pageProposals, type ProposalsParameters } from "../listing.js";
import {
  checkReadable,
  MOTION_THRESHOLDS,
  markRedacted,
  sharedFieldsOf,
  type Proposal,
  type VotingRules,
} from "../proposal.js";
import { wouldBeAdopted } from "../standing.js";
import { dateFromSeconds } from "../wire.js";
import { snsError, snsService } from "./service.js";

/** What an SNS proposal is about. */
export type SnsTopic =
  | "applicationBusinessLogic"
  | "criticalDappOperations"
  | "daoCommunitySettings"
  | "dappCanisterManagement"
  | "governance"
  | "snsFrameworkManagement"
  | "treasuryAssetManagement"
  | "unknown";

/** A proposal of an SNS. Neuron ids are hex. */
export interface SnsProposal extends Proposal<string> {
  /** The SNS's number for the action: 1 is a motion, and from 1,000 they are the SNS's own. */
  functionId: bigint;
  /** What it is about. Builds of 2024 have no topics. */
  topic: SnsTopic | undefined;
  /** What the canister sent, if the topic is `unknown`. */
  rawTopic: UnknownCase | undefined;
}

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

function topicOf({ topic: [topic] }: ProposalData): SnsTopic | undefined {
  if (!topic) return undefined;
  const [name = "unknown"] = Object.keys(topic);
  return (name.charAt(0).toLowerCase() + name.slice(1)) as SnsTopic;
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

export async function readProposal(
  connection: Connection,
  parameters: GetProposalParameters,
): Promise<SnsProposal | undefined> {
  checkObject(parameters);
  const id = toNat64(parameters.proposalId, "proposalId");
  const method = snsService("get_proposal");
  const [result] = (await connection.read(method, [{ proposal_id: [{ id }] }], parameters)).result;
  if (result && "Proposal" in result) {
    return toSnsProposal(checkReadable(connection, method.name, result.Proposal));
  }
  const error = snsError(connection, method.name, result);
  if (error.code === "PROPOSAL_NOT_FOUND") return undefined;
  throw error;
}

export async function* listProposals(
  connection: Connection,
  parameters: ProposalsParameters,
): AsyncGenerator<SnsProposal, void> {
  const matches = motionFilter(parameters);
  const method = snsService("list_proposals");
  const exclude_type = new BigUint64Array(parameters.motionsOnly ? EXCLUDED_FUNCTIONS : 0).map(
    (_, i) => MOTION_FUNCTION_ID + BigInt(i + 1),
  );
  const proposals = pageProposals(connection, parameters, async (request) => {
    const page = await connection.read(
      salvaging(method, request.limit),
      [{ ...request, exclude_type }],
      parameters,
    );
    const read = page.proposals.map((wire) =>
      toSnsProposal(checkReadable(connection, method.name, wire, true)),
    );
    return markRedacted(connection, read);
  });
  for await (const proposal of proposals) if (matches(proposal)) yield proposal;
}
