import { bytesToHex } from "@noble/hashes/utils";
import { misfitOf } from "../../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../../core/connection.js";
import {
  toCount,
  toOpt,
  toPrincipal,
  type BytesInput,
  type PrincipalInput,
} from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { NS_PER_SECOND } from "../../core/time.js";
import { throwIfAborted } from "../../core/wait.js";
import { listIncomplete } from "../../core/paging.js";
import * as keysOf from "../../generated/parameters/governance.js";
import type * as Wire from "../../generated/sns-governance.js";
import type { GetNeuronParameters } from "../council.js";
import { toDisbursements, type MaturityDisbursement } from "../disbursement.js";
import {
  dateFromSeconds,
  dateIfSet,
  dissolvingOf,
  nameOf,
  stakeOf,
  type EnumNames,
} from "../wire.js";
import { snsError, snsService, toNeuronId } from "./service.js";
import { topicOf, type SnsTopic } from "./topics.js";

/** Something that a principal may do with an SNS neuron. */
export type SnsPermission =
  | "configureDissolveState"
  | "managePrincipals"
  | "submitProposal"
  | "vote"
  | "disburse"
  | "split"
  | "mergeMaturity"
  | "disburseMaturity"
  | "stakeMaturity"
  | "manageVotingPermission"
  | "unknown";

/** What one principal may do with an SNS neuron. */
export interface SnsNeuronAccess {
  /** The principal. */
  principal: string | undefined;
  /** What it may do. */
  permissions: SnsPermission[];
  /** The permissions' wire numbers. */
  rawPermissions: number[];
}

/** Whom an SNS neuron follows on the proposals of one function. */
export interface SnsFunctionFollowing {
  /** The function. 0 stands for all that are not critical and have no following of their own. */
  functionId: bigint;
  /** The ids of the neurons that it follows. */
  followees: string[];
}

/** Whom an SNS neuron follows on one topic. */
export interface SnsTopicFollowing {
  /** The topic. */
  topic: SnsTopic;
  /** The topic's wire number. */
  rawTopic: number;
  /** The neurons that it follows. */
  followees: {
    /** The neuron's id. There may be no such neuron. */
    neuronId: string;
    /** The follower's name for it. Its text is untrusted. */
    alias: string | undefined;
  }[];
}

/** A neuron of an SNS. */
export interface SnsNeuron {
  /** Its 32 bytes in lower-case hex, which compares with `===`. They are also its subaccount. */
  id: string;
  /** Who may do what with it. An SNS neuron has no controller. */
  access: SnsNeuronAccess[];
  /** Whether it is dissolving. */
  state: "notDissolving" | "dissolving" | "dissolved" | "unknown";
  /** How long it takes to dissolve from now. */
  dissolveDelaySeconds: bigint;
  /** Its stake less the fees it owes, without staked maturity. */
  stakeE8s: bigint;
  /** What it owes for open and rejected proposals. */
  feesE8s: bigint;
  /** Rewards that are not staked. */
  maturityE8s: bigint;
  /** Rewards that are staked. */
  stakedMaturityE8s: bigint;
  /** When it was made. */
  createdAt: Date;
  /** The network's time from which `dissolveDelaySeconds` and `ageSeconds` count. */
  retrievedAt?: Date | undefined;
  /** The age that counts towards its bonus. */
  ageSeconds?: bigint | undefined;
  /** The percentage of its voting power that counts. It is usually 100. */
  votingPowerPercent?: bigint | undefined;
  /** Until then it cannot dissolve, be split, be disbursed or take a longer delay. It may be past. */
  vestingEndsAt?: Date | undefined;
  /** Whether new rewards are staked. */
  autoStakeMaturity?: boolean | undefined;
  /** Maturity on its way out, which no other field counts. Undefined if it could not be read. */
  maturityDisbursements?: MaturityDisbursement[] | undefined;
  /** Whom it follows by function. */
  functionFollowing?: SnsFunctionFollowing[] | undefined;
  /** Whom it follows by topic, which comes first. Undefined if it could not be read. */
  topicFollowing?: SnsTopicFollowing[] | undefined;
}

/** Parameters of {@link SnsGovernance.neurons}. */
export interface SnsNeuronsParameters extends ReadOptions {
  /** Only neurons on which this principal has a permission. */
  principal?: PrincipalInput | undefined;
  /** Neurons a call, at most 100, which is the default. With `principal` it is always 100. */
  pageSize?: number | undefined;
}

export const PERMISSIONS: EnumNames<SnsPermission> = [
  undefined,
  "configureDissolveState",
  "managePrincipals",
  "submitProposal",
  "vote",
  "disburse",
  "split",
  "mergeMaturity",
  "disburseMaturity",
  "stakeMaturity",
  "manageVotingPermission",
];

const MAX_PAGE_SIZE = 100;

function toSnsNeuron(id: Uint8Array, wire: Wire.Neuron, nowNs: bigint): SnsNeuron {
  const now = nowNs / NS_PER_SECOND;
  // A neuron that does not age has the greatest time here.
  const [agingSince = now] = wire.aging_since_timestamp_seconds;
  const [vesting] = wire.vesting_period_seconds;
  return {
    id: bytesToHex(id),
    access: wire.permissions.map(({ principal, permission_type }) => ({
      principal: principal[0]?.toText(),
      permissions: Array.from(permission_type, (raw) => nameOf(PERMISSIONS, raw)),
      rawPermissions: [...permission_type],
    })),
    ...dissolvingOf(wire, nowNs),
    stakeE8s: stakeOf(wire),
    feesE8s: wire.neuron_fees_e8s,
    maturityE8s: wire.maturity_e8s_equivalent,
    stakedMaturityE8s: wire.staked_maturity_e8s_equivalent[0] ?? 0n,
    createdAt: dateFromSeconds(wire.created_timestamp_seconds),
    retrievedAt: dateFromSeconds(now),
    ageSeconds: agingSince < now ? now - agingSince : 0n,
    votingPowerPercent: wire.voting_power_percentage_multiplier[0],
    vestingEndsAt: dateIfSet(vesting && wire.created_timestamp_seconds + vesting),
    autoStakeMaturity: wire.auto_stake_maturity[0] ?? false,
    maturityDisbursements: toDisbursements(wire.disburse_maturity_in_progress),
    functionFollowing: wire.followees[0]?.map(([functionId, { followees }]) => ({
      functionId,
      followees: followees.map(({ id }) => bytesToHex(id)),
    })),
    topicFollowing: toTopicFollowing(wire.topic_followees),
  };
}

function toTopicFollowing(wire: Wire.Neuron["topic_followees"]): SnsTopicFollowing[] | undefined {
  if (misfitOf(wire)) return undefined;
  return (wire[0]?.topic_id_to_followees ?? []).map(([rawTopic, { topic, followees }]) => ({
    topic: topicOf({ topic } as Wire.ProposalData) ?? "unknown",
    rawTopic,
    followees: followees.flatMap(({ neuron_id, alias }) =>
      neuron_id.map(({ id }) => ({ neuronId: bytesToHex(id), alias: alias[0] })),
    ),
  }));
}

export async function readNeuron(
  connection: Connection,
  parameters: GetNeuronParameters<BytesInput>,
): Promise<SnsNeuron | undefined> {
  const id = toNeuronId(parameters.neuronId);
  const method = snsService("get_neuron");
  const [result] = (await connection.read(method, [{ neuron_id: [{ id }] }], parameters)).result;
  if (result && "Neuron" in result) {
    return toSnsNeuron(id, result.Neuron, await connection.nowNs(parameters));
  }
  const error = snsError(connection, method.name, result);
  if (error.code === "NEURON_NOT_FOUND") return undefined;
  throw error;
}

export async function* listNeurons(
  connection: Connection,
  parameters: SnsNeuronsParameters,
): AsyncGenerator<SnsNeuron, void> {
  checkParameters(parameters, keysOf.neurons, connection);
  const { principal, pageSize = MAX_PAGE_SIZE } = parameters;
  toCount(pageSize, "pageSize", 1, MAX_PAGE_SIZE);
  // With a principal, builds of 2024 and 2025 ignore the cursor and repeat the first page, so that
  // page should be as large as can be.
  const limit = principal === undefined ? pageSize : MAX_PAGE_SIZE;
  const owner = principal === undefined ? undefined : toPrincipal(principal, "principal");
  const method = snsService("list_neurons");
  const seen = new Set<string>();
  for (let last: Wire.NeuronId | undefined; ;) {
    const query = { limit, of_principal: toOpt(owner), start_page_at: toOpt(last) };
    const { neurons } = await connection.read(method, [query], parameters);
    const nowNs = await connection.nowNs(parameters);
    const seenBefore = seen.size;
    for (const wire of neurons) {
      last = wire.id[0];
      if (!last) throw connection.unexpectedReply(method.name, "has a neuron without an id.");
      const neuron = toSnsNeuron(last.id, wire, nowNs);
      if (seen.has(neuron.id)) continue;
      seen.add(neuron.id);
      throwIfAborted(parameters.signal);
      yield neuron;
    }
    if (neurons.length < limit) return;
    if (seen.size === seenBefore) {
      const problem = `ignores the cursor, so there may be more than these ${seen.size} neurons. List without \`principal\`, and filter by \`access\`.`;
      throw listIncomplete(connection, method.name, problem, seen.size);
    }
  }
}
