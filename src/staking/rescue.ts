// Payments that governance has not counted: finding them without a record, and claiming them.
import type { Connection, ReadOptions } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { toBoolean, toCount, toNat64, toOpt, toPrincipal } from "../core/input.js";
import type { NatInput, PrincipalInput } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance, NeuronIdInput, NeuronIdOf } from "../governance/either.js";
import { listOwnNeurons } from "../governance/nns/read-neurons.js";
import { listNeurons } from "../governance/sns/neuron.js";
import { accountKey } from "../ledger/account.js";
import type { TokenLedger } from "../ledger/token-ledger.js";
import { checkController, inWords, refused, warnIf } from "./checks.js";
import { claim, refresh } from "./commands.js";
import { fromId, openContext, toId, type Context } from "./context.js";
import { findLedger, needLedger, readBalanceAt, toLedger } from "./ledger.js";
import { memosFrom, readSlot, type Slot } from "./memos.js";
import { accountAt, readInFull, recordedStakeOf, subaccountOf } from "./neurons.js";
import type { FullNeuron } from "./neurons.js";
import { planOrRun, toReceipt } from "./result.js";
import { readSnsTerms, readTerms } from "./terms.js";
import type { StakingParameters, StakingReceipt, StakingResult } from "./types.js";
const MAX_BATCH = 20;

/** Parameters of {@link listUnclaimedStakes}. */
export interface ListUnclaimedStakesParameters<
  Client extends Governance = Governance,
> extends ReadOptions {
  /** The NNS or an SNS. */
  governance: Client;
  /** Governance's own ledger. By default it is looked up. */
  ledger?: TokenLedger | undefined;
  /** Whose stakes to look for. By default the caller's. The NNS lists only the caller's neurons. */
  controller?: PrincipalInput | undefined;
  /** The search ends after this many unused memos in a row. Default 20. */
  memoGap?: number | undefined;
}

/** Tokens in a neuron's account that governance has not counted. Spread it into {@link claimStake}. */
export interface UnclaimedStake<Client extends Governance = Governance> {
  /** Whose it is. */
  controller: string;
  /** The memo of a stake. Undefined for a top-up. */
  memo: bigint | undefined;
  /** The neuron of a top-up. Undefined for a stake. */
  neuronId: NeuronIdOf<Client> | undefined;
  /** The account that holds it, in the text form of ICRC-1. */
  account: string;
  /** What a claim would add to the stake. */
  unclaimedE8s: bigint;
  /** What `account` lacks of the minimum stake. It cannot be claimed until that is paid in. */
  shortfallE8s: bigint;
}

/** Parameters of {@link claimStake}. Give `memo` or `neuronId`. */
export interface ClaimStakeParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
> extends StakingParameters<Client, DryRun> {
  /** Governance's own ledger. By default it is looked up. */
  ledger?: TokenLedger | undefined;
  /** The memo of a stake that was paid, by this SDK or by any other. */
  memo?: NatInput | undefined;
  /** Whom the stake with `memo` was paid for. By default the caller. */
  controller?: PrincipalInput | undefined;
  /** A neuron whose account was paid. */
  neuronId?: NeuronIdInput<Client> | undefined;
}

/** Every memo from 0 on, until `gap` in a row are unused. */
async function* usedSlots(
  context: Context,
  ledger: Connection,
  controller: string,
  gap: number,
): AsyncGenerator<Slot> {
  for (let next = 0n, end = BigInt(gap); next < end;) {
    const memos = memosFrom(next, Math.min(Number(end - next), MAX_BATCH));
    next += BigInt(memos.length);
    const slots = await Promise.all(
      memos.map((memo) => readSlot(context, ledger, controller, memo)),
    );
    for (const slot of slots.filter(({ neuron, balanceE8s }) => neuron || balanceE8s > 0n)) {
      end = slot.memo + 1n + BigInt(gap);
      yield slot;
    }
  }
}

async function* neuronsOf(context: Context, principal: string): AsyncGenerator<FullNeuron> {
  const { connection, options } = context;
  if (context.kind === "sns") {
    yield* listNeurons(connection, { ...options, principal });
  } else if (principal === (await connection.caller())) {
    // A Ledger device refuses to list the empty ones.
    const includeEmpty = await connection.readsAsCaller();
    yield* listOwnNeurons(connection, { ...options, includeEmpty });
  }
}

/**
 * Finds stakes that were paid and never claimed, by counting memos as {@link stakeNeuron} does, and
 * then top-ups that were never counted, by the balances of the controller's neurons. It needs no record.
 *
 * @example
 * ```ts
 * for await (const stake of listUnclaimedStakes({ governance })) await claimStake({ governance, ...stake });
 * ```
 */
export async function* listUnclaimedStakes<Client extends Governance>(
  parameters: ListUnclaimedStakesParameters<Client>,
): AsyncGenerator<UnclaimedStake<Client>, void> {
  checkParameters(parameters, keysOf.listUnclaimedStakes);
  const opened = openContext({ governance: parameters.governance, signal: parameters.signal });
  const certified = toBoolean(parameters.certified ?? false, "certified");
  const context = { ...opened, options: { ...opened.options, certified } };
  const gap = toCount(parameters.memoGap ?? 20, "memoGap");
  const [named] = toOpt(parameters.controller, (id) => toPrincipal(id, "controller").toText());
  const [own, { minimumStakeE8s }, controller] = await Promise.all([
    findLedger(context, toLedger(parameters.ledger)),
    context.kind === "sns" ? readSnsTerms(context) : readTerms(context),
    named ?? context.connection.caller(),
  ]);
  const ledger = needLedger(own.ledger);
  const found = new Set<string>();
  const toStake = (subaccount: string, held: bigint, counted: bigint): UnclaimedStake<Client> => {
    found.add(subaccount);
    return {
      controller,
      memo: undefined,
      neuronId: undefined,
      account: accountKey(accountAt(context, subaccount)),
      unclaimedE8s: held - counted,
      shortfallE8s: held < minimumStakeE8s ? minimumStakeE8s - held : 0n,
    };
  };
  for await (const { memo, subaccount, balanceE8s, neuron } of usedSlots(
    context,
    ledger,
    controller,
    gap,
  )) {
    // A claim that could not reach the ledger leaves a neuron with no stake. The others are judged
    // below, in full, since the public stake leaves out debts.
    if (balanceE8s > 0n && !neuron?.stakeE8s)
      yield { ...toStake(subaccount, balanceE8s, 0n), memo };
  }
  for await (const neuron of neuronsOf(context, controller)) {
    if ("controller" in neuron && neuron.controller !== controller) continue;
    const [subaccount, counted] = [subaccountOf(neuron), recordedStakeOf(neuron)];
    const held = await readBalanceAt(context, ledger, subaccount);
    if (held <= counted || found.has(subaccount)) continue;
    const neuronId = fromId(context, `${neuron.id}`);
    yield { ...toStake(subaccount, held, counted), neuronId };
  }
}

/**
 * Has governance count a payment: makes the neuron of a `memo`, or adds a top-up to the stake of
 * `neuronId`. It pays nothing, anyone may do it for anyone, and it is safe to repeat.
 *
 * @example
 * ```ts
 * const { neuronId } = await claimStake({ governance, memo: 3n });
 * ```
 */
export async function claimStake<Client extends Governance, DryRun extends boolean = false>(
  parameters: ClaimStakeParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingReceipt<Client>>> {
  checkParameters(parameters, keysOf.claimStake);
  const context = openContext(parameters);
  const [memo] = toOpt(parameters.memo, (given) => toNat64(given, "memo"));
  const [id] = toOpt(parameters.neuronId, (given) => toId(context, given));
  if ((memo === undefined) === (id === undefined)) {
    throw invalidArgument("memo", "or `neuronId` must be given, and not both.");
  }
  const [named] = toOpt(parameters.controller, (given) =>
    toPrincipal(given, "controller").toText(),
  );
  const [own, terms, controller] = await Promise.all([
    findLedger(context, toLedger(parameters.ledger)),
    readTerms(context),
    named ?? context.connection.caller(),
  ]);
  const ledger = needLedger(own.ledger);
  if (memo !== undefined) checkController(controller, "controller");
  const { balanceE8s, neuron } =
    memo === undefined
      ? await readTopUp(context, ledger, id as string)
      : await readSlot(context, ledger, controller, memo);
  if (balanceE8s < terms.minimumStakeE8s) {
    const message = `The account holds ${balanceE8s} e8s, and governance counts no less than ${terms.minimumStakeE8s}.`;
    throw refused(context, "amountTooSmall", message);
  }
  const receivedE8s = balanceE8s - (neuron?.stakeE8s ?? 0n);
  const dissolveDelaySeconds = neuron?.dissolveDelaySeconds ?? terms.firstDelaySeconds;
  const message = `The tokens take on the delay of ${inWords(dissolveDelaySeconds)}.`;
  const locks = warnIf(receivedE8s > 0n && dissolveDelaySeconds > 0n, "longerLock", message);
  const effects = { receivedE8s, dissolveDelaySeconds, warnings: [...locks, ...own.warnings] };
  async function run(): Promise<StakingReceipt<Client>> {
    const answer =
      memo === undefined ? refresh(context, id as string) : claim(context, controller, memo);
    return toReceipt(context, effects, (await answer).neuronId);
  }
  return planOrRun(context, () => effects, run);
}

async function readTopUp(
  context: Context,
  ledger: Connection,
  id: string,
): Promise<Pick<Slot, "neuron" | "balanceE8s">> {
  const full = await readInFull(context, id);
  const balanceE8s = await readBalanceAt(context, ledger, subaccountOf(full));
  return { balanceE8s, neuron: { ...full, stakeE8s: recordedStakeOf(full) } };
}
