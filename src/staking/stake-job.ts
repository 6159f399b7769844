// The steps of a stake: finding an earlier try, planning, paying, and then claiming and locking.
import { collect } from "../core/collect.js";
import type { Connection } from "../core/connection.js";
import type { StakingWarning } from "../core/errors/staking.js";
import { NS_PER_SECOND } from "../core/time.js";
import { listNeurons } from "../governance/sns/neuron.js";
import { checkController, inWords, leadTo, refused, warnIf } from "./checks.js";
import { claim } from "./commands.js";
import { type Context } from "./context.js";
import {
  checkDelay,
  isMilliseconds,
  MAX_OVERSHOOT_SECONDS,
  needsRaise,
  planDelay,
  raiseDelay,
} from "./delay.js";
import type { Deposit } from "./deposit.js";
import { DEPOSIT_NOTES } from "./deposit.js";
import type { Job, Plan, Verdict } from "./job.js";
import { findWorkingLedger, needLedger } from "./ledger.js";
import type { MemoHold } from "./memos.js";
import { readSlot, stakeSubaccount, type Slot } from "./memos.js";
import {
  hasBegunDissolving,
  readIdAt,
  readNeuron,
  readNeuronAt,
  secondsOf,
  type Summary,
} from "./neurons.js";
import type { Notes, PlannedNotes } from "./notes.js";
import { readTerms, type Terms } from "./terms.js";

// Neurons can only be counted by listing them, a hundred a call.
const MAX_COUNTED = 1000n;
const DAY = 86_400n;
const NOTED = [...DEPOSIT_NOTES, "memo"] as const;
type Noted = (typeof NOTED)[number];

/** Refuses an SNS that would not make the neuron, or would not let it go. */
async function checkSns(context: Context, terms: Terms, asked: bigint): Promise<StakingWarning[]> {
  const { maxNeurons = MAX_COUNTED + 1n, claimerMay, grantable } = terms;
  if (maxNeurons <= MAX_COUNTED) {
    const limit = Number(maxNeurons);
    const neurons = await collect(listNeurons(context.connection, context.options), { limit });
    const message = `The SNS has the ${limit} neurons that it allows, and would not make another.`;
    if (neurons.length === limit) throw refused(context, "limitReached", message);
  }
  if (!claimerMay) return [];
  const mayLock = leadTo(claimerMay, "configureDissolveState", grantable);
  if (!leadTo(claimerMay, "disburse", grantable)) {
    throw refused(context, "wouldStrand", "This SNS never lets a staker disburse a new neuron.");
  }
  if (asked > 0n && !claimerMay.includes("configureDissolveState")) {
    const remedy = mayLock ? ", grant it with addNeuronPermissions, and set it then" : "";
    const message = `This SNS does not give a staker "configureDissolveState". Stake without \`dissolveDelaySeconds\`${remedy}.`;
    throw refused(context, "notGrantable", message);
  }
  const message = 'To disburse, you will first have to grant yourself "disburse".';
  return warnIf(!claimerMay.includes("disburse"), "permissionMissing", message);
}

/** Another stake may have taken the memo since. To pay into that one would take on its lock. */
function isLockedLonger(neuron: Summary | undefined, planned: bigint): boolean {
  return !!neuron && neuron.dissolveDelaySeconds > planned + MAX_OVERSHOOT_SECONDS;
}

/** One call of `stakeNeuron`. `asked` is its dissolve delay. */
interface Stake {
  context: Context;
  deposit: Deposit;
  hold: MemoHold;
  asked: bigint;
  checkWallet: (() => Promise<void>) | undefined;
}

async function readSetting({ context, deposit }: Stake): Promise<{
  controller: string;
  terms: Terms;
  ledger: Connection;
  warnings: StakingWarning[];
}> {
  const controller = await context.connection.caller();
  checkController(controller, "governance");
  const reading = readTerms(context);
  const { ledger, warnings } = await findWorkingLedger(context, deposit.given, reading);
  return { controller, terms: await reading, ledger: needLedger(ledger), warnings };
}

/** `createdAt` is the stake's memo, so the account of that memo shows for ever whether it was paid. */
async function findEarlier(
  stake: Stake,
  memo: bigint,
  wasSent = false,
): Promise<Plan<Noted> | undefined> {
  const { context, deposit, asked } = stake;
  const { amountE8s } = deposit;
  const controller = await context.connection.caller();
  const { subaccount, neuron, balanceE8s } = await readSlot(
    context,
    needLedger(deposit.given),
    controller,
    memo,
  );
  if (!neuron && balanceE8s === 0n) return undefined;
  const { terms, ledger, warnings } = await readSetting(stake);
  if (!wasSent) checkDelay(asked, terms, "dissolveDelaySeconds");
  // A smaller balance may be another stake's, or this stake's after a split or a partial disbursal.
  // Only a record can tell which.
  if (balanceE8s > 0n && balanceE8s < amountE8s && !(wasSent && neuron)) {
    const message = `This call paid nothing: its \`createdAt\` names an earlier stake, which now has ${balanceE8s} e8s and not ${amountE8s}. If this is a retry, that stake is done, and must not be paid again. A new stake needs its own \`createdAt\`.`;
    throw refused(context, "createdAtUsed", message);
  }
  const isClaimed = neuron && (neuron.stakeE8s > 0n || balanceE8s === 0n);
  const neuronId = isClaimed ? await readIdAt(context, subaccount) : undefined;
  const delay = planDelay(context, terms, asked, undefined);
  const { feeE8s } = terms;
  const notes = { ...deposit.notesOfEarlier(ledger, subaccount, feeE8s, memo), memo, neuronId };
  return {
    ...delay,
    receivedE8s: amountE8s,
    feeE8s,
    warnings: [...delay.warnings, ...warnings],
    notes,
  };
}

/** Without a `createdAt`, a payment that was never claimed may be this call's earlier try. */
async function chooseSlot(
  { context, deposit, hold }: Stake,
  ledger: Connection,
  controller: string,
): Promise<Slot & { warnings: StakingWarning[] }> {
  const { unclaimed, ...slot } = await hold.choose(ledger, controller);
  const equal = unclaimed.find(({ balanceE8s }) => balanceE8s === deposit.amountE8s);
  if (equal) {
    const message = `An equal stake with memo ${equal.memo} was paid and never claimed, so this may be a retry. To finish that one, call claimStake with that \`memo\`, and then setDissolveDelay. To pay another, give a \`createdAt\`.`;
    throw refused(context, "unclaimedPayment", message);
  }
  const memos = unclaimed.map(({ memo }) => memo).join(", ");
  const message = `Earlier payments were never claimed, with memo ${memos}. See listUnclaimedStakes.`;
  return { ...slot, warnings: warnIf(memos, "unclaimedStake", message) };
}

async function plan(
  stake: Stake,
  earlier: Notes,
  createdAtNs: bigint | undefined,
): Promise<Plan<Noted>> {
  const { context, deposit, asked } = stake;
  const { amountE8s } = deposit;
  const { controller, terms, ledger, warnings: ofLedger } = await readSetting(stake);
  const { minimumStakeE8s, feeE8s } = terms;
  checkDelay(asked, terms, "dissolveDelaySeconds");
  if (amountE8s < minimumStakeE8s) {
    const message = `\`amountE8s\` is ${amountE8s}, and a neuron needs ${minimumStakeE8s}.`;
    throw refused(context, "amountTooSmall", message);
  }
  const rights = await checkSns(context, terms, asked);
  const {
    memo,
    subaccount,
    warnings: ofSlot,
  } = createdAtNs === undefined
    ? await chooseSlot(stake, ledger, controller)
    : { memo: createdAtNs, subaccount: stakeSubaccount(controller, createdAtNs), warnings: [] };
  const ifTooOld = "Nor did any earlier try. Stake with a new `createdAt`.";
  const notes = await deposit.plan(
    ledger,
    { subaccount, balanceE8s: 0n, feeE8s, ifTooOld },
    earlier,
    createdAtNs,
  );
  await deposit.checkFunds(notes);
  const { dissolveDelaySeconds, warnings } = planDelay(context, terms, asked, undefined);
  return {
    receivedE8s: amountE8s,
    feeE8s,
    dissolveDelaySeconds,
    warnings: [...warnings, ...rights, ...ofLedger, ...ofSlot],
    notes: { ...notes, memo },
    prepare: stake.checkWallet,
  };
}

async function look({ context, deposit }: Stake, notes: PlannedNotes<Noted>): Promise<Verdict> {
  // In this order, so that tokens cannot have come and gone unseen between the two reads.
  const verdict = await deposit.look(notes);
  if (verdict === "displaced") return "absent";
  const neuron = await readNeuronAt(context, notes.subaccount);
  if (!neuron) return verdict;
  // If this stake never paid, a later stake may have taken its memo, and an equal one leaves the same
  // balances. A neuron that was made within a day is taken for a retry of this stake.
  const isLater = secondsOf(neuron.createdAt) > notes.createdAtNs / NS_PER_SECOND + DAY;
  const isForeign =
    verdict === "absent" || isLater || isLockedLonger(neuron, notes.dissolveDelaySeconds);
  const unclear = `memo ${notes.memo} has become a neuron that may be another stake's.`;
  return isForeign ? { unclear } : verdict;
}

async function claimAndLock(
  { context, deposit: { amountE8s }, asked }: Stake,
  notes: PlannedNotes<Noted>,
  createdAtNs: bigint | undefined,
): Promise<{ notes: Notes; warnings: StakingWarning[] }> {
  const neuronId =
    notes.neuronId ??
    (await claim(context, await context.connection.caller(), notes.memo)).neuronId;
  const terms = await readTerms(context);
  const claimed = await readNeuron(context, neuronId);
  // Anyone can send a little to the account. An excess as large as a whole stake may come from another
  // process that chose the same memo.
  const isShared = claimed.stakeE8s - amountE8s >= terms.minimumStakeE8s;
  const has = `Neuron ${neuronId} is ${claimed.state} and has ${claimed.stakeE8s} e8s, of which this stake paid ${amountE8s}.`;
  const warnings = warnIf(isShared, "sharedNeuron", has);
  const isShort = needsRaise(claimed, asked, terms);
  const hasDissolved = isShort && (await hasBegunDissolving(context, claimed));
  // A retry may find a delay that the owner has changed since, or has let run down, and must leave
  // that delay alone. So it raises only a delay that is still the first one, or is within a day of the
  // goal.
  const delay = claimed.dissolveDelaySeconds;
  const isUntouched = delay === terms.firstDelaySeconds || asked - delay <= DAY;
  const isOwners = createdAtNs !== undefined && (hasDissolved || !isUntouched || !claimed.stakeE8s);
  if (isOwners || isMilliseconds(asked, terms)) {
    const message = `The delay of neuron ${neuronId} was left at ${inWords(delay)}. To raise it, use setDissolveDelay.`;
    const kept = warnIf(isShort, "delayNotRaised", message);
    return { notes: { neuronId, dissolveDelaySeconds: delay }, warnings: [...kept, ...warnings] };
  }
  if (hasDissolved || (isShort && isShared)) {
    const message = `${has} So it was not locked longer. If you want that, use setDissolveDelay.`;
    throw refused(context, "sharedNeuron", message);
  }
  const raised = await raiseDelay(context, terms, claimed, asked);
  const { dissolveDelaySeconds } = raised.neuron;
  return { notes: { neuronId, dissolveDelaySeconds }, warnings: [...raised.warnings, ...warnings] };
}

export function stakeJob(stake: Stake): Omit<Job<Noted>, "parameters"> {
  const { context, deposit, hold } = stake;
  return {
    operation: "stakeNeuron",
    noted: NOTED,
    isDeduplicated: true,
    findEarlier: (createdAtNs, wasSent) => findEarlier(stake, createdAtNs, wasSent),
    plan: (earlier, createdAtNs) => plan(stake, earlier, createdAtNs),
    async isOutdated({ memo }) {
      const controller = await context.connection.caller();
      const slot = await readSlot(context, needLedger(deposit.given), controller, memo);
      return !!slot.neuron || slot.balanceE8s > 0n;
    },
    send(notes, isRepeat) {
      hold.take(notes.subaccount);
      return deposit.send(notes, isRepeat);
    },
    async mayRepeat(notes) {
      // If the first request never arrived, a repeat would pay into another stake's neuron.
      const [verdict, neuron] = await Promise.all([
        deposit.look(notes),
        readNeuronAt(context, notes.subaccount),
      ]);
      return verdict !== "displaced" && !neuron;
    },
    look: (notes) => look(stake, notes),
    finish: (notes, createdAtNs) => claimAndLock(stake, notes, createdAtNs),
  };
}
