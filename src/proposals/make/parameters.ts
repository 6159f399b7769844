// An SNS's parameters, with the bounds that its governance sets.
import { invalidArgument } from "../../core/errors/kit-error.js";
import { NAT64_MAX, toBoolean, toChoice, toNat, toNat64, type NatInput } from "../../core/input.js";
import type { Action, Parameters, Rewards } from "../../generated/make-sns.js";
import { PERMISSIONS, type SnsPermission } from "../../governance/sns/neuron.js";
import { choicesOf } from "../../governance/wire.js";
import { Amounts } from "../../ledger/amount.js";
import { merge, problem, type CheckContext, type Draft, type Findings } from "./draft.js";
import { toChanges, toSet } from "./input.js";
import { makeSnsService } from "./service.js";
import type { SnsParametersInput } from "./sns-actions.js";
import { checkToken } from "./treasury.js";

type Name = keyof SnsParametersInput;
type Convert = (value: never, argument: string) => unknown;

const DAY = 86_400;
const YEAR = 31_557_600;

function within(min: number, max: number | bigint = NAT64_MAX): Convert {
  return (value: NatInput, argument) => {
    const nat = toNat(value, argument, BigInt(max));
    if (nat >= min) return nat;
    throw invalidArgument(argument, `must be at least ${min}, but is ${nat}.`);
  };
}

function permissions(...needed: SnsPermission[]): Convert {
  return (given: SnsPermission[], argument) => {
    const names = toSet(given, argument, (name, path) =>
      toChoice(name, path, choicesOf(PERMISSIONS)),
    );
    const missing = needed.filter((name) => !names.includes(name));
    if (missing.length > 0) throw invalidArgument(argument, `must include ${missing.join(", ")}.`);
    return { permissions: Int32Array.from(names, (name) => PERMISSIONS.indexOf(name)) };
  };
}

function toCriticality(ids: NatInput[], argument: string): object {
  return {
    additional_critical_native_action_ids: BigUint64Array.from(toSet(ids, argument, toNat64)),
  };
}

// A function, so that a bundle without `makeProposal` can drop the table.
const fields = (): Record<Name, [wire: keyof Parameters | keyof Rewards, Convert]> => ({
  rejectCostE8s: ["reject_cost_e8s", toNat64],
  minimumStakeE8s: ["neuron_minimum_stake_e8s", toNat64],
  transactionFeeE8s: ["transaction_fee_e8s", toNat64],
  votingPeriodSeconds: ["initial_voting_period_seconds", within(DAY, 30 * DAY)],
  waitForQuietSeconds: ["wait_for_quiet_deadline_increase_seconds", within(1, 15 * DAY)],
  minimumDissolveDelayToVoteSeconds: ["neuron_minimum_dissolve_delay_to_vote_seconds", toNat64],
  maxDissolveDelaySeconds: ["max_dissolve_delay_seconds", toNat64],
  maxDissolveDelayBonusPercentage: ["max_dissolve_delay_bonus_percentage", within(0, 900)],
  maxAgeForBonusSeconds: ["max_neuron_age_for_age_bonus", toNat64],
  maxAgeBonusPercentage: ["max_age_bonus_percentage", within(0, 400)],
  maxFolloweesPerFunction: ["max_followees_per_function", within(0, 15)],
  maxNeurons: ["max_number_of_neurons", within(1, 200_000)],
  maxProposalsWithBallots: ["max_number_of_proposals_with_ballots", within(1, 700)],
  maxPrincipalsPerNeuron: ["max_number_of_principals_per_neuron", within(5, 15)],
  maxProposalsKeptPerAction: ["max_proposals_to_keep_per_action", within(1, 700)],
  maturityModulationDisabled: ["maturity_modulation_disabled", toBoolean],
  automaticallyAdvanceTargetVersion: ["automatically_advance_target_version", toBoolean],
  claimerPermissions: [
    "neuron_claimer_permissions",
    permissions("managePrincipals", "vote", "submitProposal"),
  ],
  grantablePermissions: ["neuron_grantable_permissions", permissions()],
  rewardRoundSeconds: ["round_duration_seconds", within(1, YEAR)],
  rewardTransitionSeconds: ["reward_rate_transition_duration_seconds", toNat64],
  initialRewardRateBasisPoints: ["initial_reward_rate_basis_points", within(0, 9999)],
  finalRewardRateBasisPoints: ["final_reward_rate_basis_points", within(0, 9999)],
  additionalCriticalFunctionIds: ["custom_proposal_criticality", toCriticality],
});

const RELATIONS: [Name, rule: string, Name, holds: (left: bigint, right: bigint) => boolean][] = [
  ["minimumStakeE8s", "more than", "transactionFeeE8s", (stake, fee) => stake > fee],
  [
    "waitForQuietSeconds",
    "at most half of",
    "votingPeriodSeconds",
    (wait, period) => wait <= period / 2n,
  ],
  [
    "minimumDissolveDelayToVoteSeconds",
    "at most",
    "maxDissolveDelaySeconds",
    (min, max) => min <= max,
  ],
  [
    "finalRewardRateBasisPoints",
    "at most",
    "initialRewardRateBasisPoints",
    (last, first) => last <= first,
  ],
];

async function checkRelations(
  context: CheckContext,
  changes: Map<Name, unknown>,
): Promise<Findings> {
  const method = makeSnsService("get_nervous_system_parameters");
  const wire = await context.connection.read(method, [null], context.options);
  const present: Partial<Parameters & Rewards> = { ...wire, ...wire.voting_rewards_parameters[0] };
  const table = fields();
  const valueOf = (name: Name): bigint | undefined =>
    (changes.get(name) ?? present[table[name][0]]?.[0]) as bigint | undefined;
  return merge(
    RELATIONS.map(([name, rule, other, holds]) => {
      const [left, right] = [valueOf(name), valueOf(other)];
      if (left === undefined || right === undefined || holds(left, right)) return {};
      return problem(
        "parametersConflict",
        `\`${name}\` (${left}) must be ${rule} \`${other}\` (${right}).`,
      );
    }),
  );
}

export function draftParameters(input: { parameters: SnsParametersInput }): Draft<Action> {
  const table = fields();
  const names = Object.keys(table) as Name[];
  const amounts = new Amounts();
  const changes = new Map(
    toChanges(input.parameters, "action.parameters", names).map(([name, value]) => {
      const argument = `action.parameters.${name}`;
      const plain = name.endsWith("E8s") ? amounts.take(value, argument) : value;
      return [name, table[name][1](plain as never, argument)];
    }),
  );
  const toRecord = (some: Name[]): object =>
    Object.fromEntries(
      some.map((name) => [table[name][0], changes.has(name) ? [changes.get(name)] : []]),
    );
  // On the wire the four about rewards have a record of their own.
  const rewards = names.filter((name) => /reward/i.test(name));
  const wire = {
    ...toRecord(names.filter((name) => !rewards.includes(name))),
    voting_rewards_parameters: rewards.some((name) => changes.has(name)) ? [toRecord(rewards)] : [],
  };
  return {
    action: { ManageNervousSystemParameters: wire as Parameters },
    async check(context) {
      if (amounts.tokens.size > 0) await checkToken(context, "snsToken", amounts);
      return checkRelations(context, changes);
    },
  };
}
