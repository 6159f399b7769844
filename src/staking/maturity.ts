import { Principal } from "@dfinity/principal";
import { bytesToHex } from "@noble/hashes/utils";
import { equalBytes } from "../core/bytes.js";
import { toOpt } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance } from "../governance/either.js";
import { addSeconds } from "../governance/wire.js";
import { identifierOf, toDestination, type Destination } from "../icp/account-identifier.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import { checkCaller, checkNotSpawning, checkState, inWords, refused, warnIf } from "./checks.js";
import { manage, type Command } from "./commands.js";
import { openContext, toId, type Context } from "./context.js";
import { checkGivenLedger, findLedger, toLedger } from "./ledger.js";
import { lockOf, readAt, readInFull, secondsOf, type FullNeuron } from "./neurons.js";
import { checkPayee, textOf, toPayee, toSnsAccount } from "./payee.js";
import type { PayeeInput } from "./payee.js";
import { runJob } from "./run.js";
import { inTransit, isShare, planShare, toPercentage } from "./share.js";
import type { MaturityParameters } from "./share.js";
import { readTerms, WEEK } from "./terms.js";
import type { StakingJobReceipt, StakingResult } from "./types.js";

// Both are fixed in the NNS's code.
const NNS_LEAST_DISBURSED_E8S = 100_000_000n;
const NNS_MAX_IN_PROGRESS = 10;
// Our reading of the network's time may be ahead of an SNS's.
const CLOCK_SLACK_SECONDS = 60n;

/** Parameters of {@link disburseMaturity}. */
export interface DisburseMaturityParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
> extends MaturityParameters<Client, DryRun> {
  /** By default the caller's own account. */
  to?: PayeeInput<Client> | undefined;
}

/**
 * Stakes a share of a neuron's maturity, which then counts for voting and is locked until the neuron
 * has dissolved. Resumed from `progress`, it takes the share once.
 *
 * @example
 * ```ts
 * const { receivedE8s } = await stakeMaturity({ governance, neuronId, percentage: 50 });
 * ```
 */
export async function stakeMaturity<Client extends Governance, DryRun extends boolean = false>(
  parameters: MaturityParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingJobReceipt<Client>>> {
  checkParameters(parameters, keysOf.stakeMaturity);
  const context = openContext(parameters);
  const neuronId = toId(context, parameters.neuronId);
  const percentage = toPercentage(parameters);
  const given = toLedger(parameters.ledger);
  return runJob(context, parameters, {
    operation: "stakeMaturity",
    isConfusedBy: ["stakeMaturity"],
    noted: ["maturityBeforeE8s", "stakedBeforeE8s"],
    parameters: () => ({ neuronId, percentage }),
    looksAsCaller: true,
    runsOnce: () => percentage === 100,
    async plan() {
      const [neuron] = await Promise.all([
        readInFull(context, neuronId),
        readTerms(context),
        checkGivenLedger(context, given),
      ]);
      await checkCaller(context, neuron, "stakeMaturity");
      // Builds of the NNS differ on a dissolved neuron, and a refusal by governance costs nothing.
      if (context.kind === "nns") checkNotSpawning(context, neuron);
      else checkState(context, neuron, "notDissolving", "dissolving");
      const message = `It takes on the neuron's delay of ${inWords(neuron.dissolveDelaySeconds)}.`;
      return {
        ...lockOf(neuron),
        receivedE8s: planShare(context, neuron, percentage),
        warnings: warnIf(true, "longerLock", message),
        notes: { maturityBeforeE8s: neuron.maturityE8s, stakedBeforeE8s: neuron.stakedMaturityE8s },
      };
    },
    async send({ stakedBeforeE8s }) {
      const StakeMaturity = { percentage_to_stake: toOpt(percentage) };
      const { stakedMaturityE8s = 0n } = await manage(context, neuronId, { StakeMaturity });
      const moved = stakedMaturityE8s - stakedBeforeE8s;
      return { receivedE8s: moved > 0n ? moved : undefined };
    },
    async look({ maturityBeforeE8s, stakedBeforeE8s, receivedE8s }) {
      const neuron = await readInFull(context, neuronId);
      const lost = maturityBeforeE8s - neuron.maturityE8s;
      const gained = neuron.stakedMaturityE8s - stakedBeforeE8s;
      // Rewards go to one of the two, so the other shows what moved. Their sum never falls by itself.
      const moved = neuron.autoStakeMaturity ? lost : gained;
      if (gained >= lost && moved === 0n) return "absent";
      if (gained >= lost && isShare(moved, neuron, percentage, receivedE8s)) {
        return { landed: { receivedE8s: moved } };
      }
      return { unclear: `maturity changed by ${-lost} e8s, and staked maturity by ${gained}.` };
    },
  });
}

/** The amounts on their way to the payee, that left since. */
function sentTo(neuron: FullNeuron, payee: Destination, since: bigint): bigint[] | undefined {
  return neuron.maturityDisbursements
    ?.filter(({ startedAt }) => !startedAt || secondsOf(startedAt) >= since)
    .filter(({ to, toAccountIdentifier }) => {
      const identifier = to ? bytesToHex(identifierOf(to)) : toAccountIdentifier;
      return identifier === bytesToHex(payee.identifier);
    })
    .map(({ amountE8s }) => amountE8s);
}

function toCommand({ kind }: Context, percentage_to_disburse: number, to: Destination): Command {
  if (kind === "sns") {
    return { DisburseMaturity: { percentage_to_disburse, to_account: toSnsAccount(to) } };
  }
  const to_account = toOpt(to.account, ({ owner, subaccount }) => ({
    owner: toOpt(Principal.fromText(owner)),
    subaccount: toOpt(subaccount),
  }));
  const to_account_identifier = toOpt(to.account ? undefined : { hash: to.identifier });
  return { DisburseMaturity: { percentage_to_disburse, to_account, to_account_identifier } };
}

/**
 * Turns a share of a neuron's maturity into tokens, which are minted to the payee seven days later.
 * Meanwhile it shows in the neuron's `maturityDisbursements`. The neuron may be locked, or empty.
 * Resumed from `progress`, it takes the share once.
 *
 * @example
 * ```ts
 * const { receivedE8s, dueAt } = await disburseMaturity({ governance, neuronId });
 * ```
 */
export async function disburseMaturity<Client extends Governance, DryRun extends boolean = false>(
  parameters: DisburseMaturityParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingJobReceipt<Client>>> {
  checkAccountParameters(parameters, keysOf.disburseMaturity);
  const context = openContext(parameters);
  const neuronId = toId(context, parameters.neuronId);
  const percentage = toPercentage(parameters);
  const given = toLedger(parameters.ledger);
  const payeeOf = toPayee(context, parameters.to);
  const payee = async (): Promise<Destination> => payeeOf(await context.connection.caller());
  return runJob(context, parameters, {
    operation: "disburseMaturity",
    isConfusedBy: ["disburseMaturity"],
    noted: ["maturityBeforeE8s", "sinceSeconds", "countBefore"],
    parameters: (caller) => ({ neuronId, percentage, to: textOf(payeeOf(caller)) }),
    looksAsCaller: true,
    runsOnce: () => percentage === 100,
    async plan() {
      const [neuron, terms, own, to] = await Promise.all([
        readInFull(context, neuronId),
        readTerms(context),
        findLedger(context, given),
        payee(),
      ]);
      await checkCaller(context, neuron, "disburseMaturity");
      checkNotSpawning(context, neuron);
      await checkPayee(context, to, own.ledger, neuron);
      const isNns = context.kind === "nns";
      if (isNns && (neuron.maturityDisbursements?.length ?? 0) >= NNS_MAX_IN_PROGRESS) {
        const message = `The NNS allows ${NNS_MAX_IN_PROGRESS} disbursements in progress. Wait for one.`;
        throw refused(context, "limitReached", message);
      }
      // The NNS of 2025 wants 5% more than that of 2026. Its refusal costs nothing, and is left to it.
      const least = isNns
        ? { leastE8s: NNS_LEAST_DISBURSED_E8S }
        : { leastE8s: terms.feeE8s, worstPercent: 95 };
      const callers = toDestination(await context.connection.caller(), "to");
      const isStrangers = !to.account && !equalBytes(to.identifier, callers.identifier);
      const mint =
        "The tokens arrive as a mint, which some exchanges do not credit. Disburse to your own account, and send them on from there.";
      const dueAt = addSeconds(readAt(neuron), WEEK);
      const sinceSeconds = secondsOf(readAt(neuron)) - CLOCK_SLACK_SECONDS;
      const countBefore = BigInt(sentTo(neuron, to, sinceSeconds)?.length ?? 0);
      return {
        receivedE8s: planShare(context, neuron, percentage, least),
        dissolveDelaySeconds: neuron.dissolveDelaySeconds,
        dueAt,
        warnings: [inTransit(dueAt), ...warnIf(isStrangers, "mintToIdentifier", mint)],
        notes: { maturityBeforeE8s: neuron.maturityE8s, sinceSeconds, countBefore },
      };
    },
    async send() {
      const command = toCommand(context, percentage, await payee());
      return { receivedE8s: (await manage(context, neuronId, command)).disbursedMaturityE8s };
    },
    async look(notes) {
      const neuron = await readInFull(context, neuronId);
      const since = notes.sinceSeconds;
      const amounts = sentTo(neuron, await payee(), since);
      // What has been minted is in the list no longer, and rewards may have made up for it.
      if (!amounts || secondsOf(readAt(neuron)) >= since + WEEK) {
        if (neuron.maturityE8s === notes.maturityBeforeE8s) return "absent";
        const went = `maturity went from ${notes.maturityBeforeE8s} to ${neuron.maturityE8s}`;
        return { unclear: `${went}, and the neuron does not show what was disbursed.` };
      }
      const [moved, ...more] = amounts.slice(Number(notes.countBefore));
      if (moved === undefined) return "absent";
      if (more.length === 0 && isShare(moved, neuron, percentage, notes.receivedE8s)) {
        return { landed: { receivedE8s: moved } };
      }
      return { unclear: `${[moved, ...more].join(" and ")} e8s are on their way to that payee.` };
    },
  });
}
