// Governance's own ledger: finding it, and telling it from any other.
import { equalBytes } from "../core/bytes.js";
import { collect } from "../core/collect.js";
import type { Connection } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import type { StakingWarning } from "../core/errors/staking.js";
import { readInTurn } from "../core/transport/read.js";
import { NNS_GOVERNANCE_CANISTER_ID } from "../governance/nns/service.js";
import { readSnsCanisters } from "../governance/sns/canisters.js";
import { listNeurons } from "../governance/sns/neuron.js";
import { ICP_LEDGER_CANISTER_ID } from "../ledger/icp-ledger-id.js";
import { openLedger } from "../icp/service.js";
import { accountKey, toWireAccount, type Account } from "../ledger/account.js";
import { readMintingAccount } from "../ledger/recipient.js";
import { ledgerService } from "../ledger/service.js";
import type { TokenLedger } from "../ledger/token-ledger.js";
import { refused, warnIf } from "./checks.js";
import type { Context } from "./context.js";
import { accountAt } from "./neurons.js";
import type { Terms } from "./terms.js";

const SAMPLE_SIZE = 3;

export interface OwnLedger {
  /** Undefined only on an SNS whose root cannot be found, when no ledger was given. */
  ledger: Connection | undefined;
  warnings: StakingWarning[];
}

export function toLedger(given: TokenLedger | undefined): Connection | undefined {
  return given == null ? undefined : openLedger(given).forCaller();
}

export function needLedger(ledger: Connection | undefined): Connection {
  if (ledger) return ledger;
  throw invalidArgument("ledger", "is needed, since this SNS's root cannot be found to name it.");
}

/** The ledger that a plan has checked and noted, through the user's client if there is one. */
export function notedLedger(
  { connection }: Context,
  given: Connection | undefined,
  ledgerId: string,
): Connection {
  return given ?? connection.to(ledgerId);
}

export function readBalance(
  { options }: Context,
  ledger: Connection,
  account: Account,
): Promise<bigint> {
  const wire = toWireAccount(account, "account");
  return ledger.read(ledgerService("icrc1_balance_of"), [wire], options);
}

export function readBalanceAt(
  context: Context,
  ledger: Connection,
  subaccount: string,
): Promise<bigint> {
  return readBalance(context, ledger, accountAt(context, subaccount));
}

async function readOwnLedgerId({
  kind,
  connection,
  options,
}: Context): Promise<string | undefined> {
  if (kind === "sns") return (await readSnsCanisters(connection, options))?.ledgerId;
  return connection.canisterId === NNS_GOVERNANCE_CANISTER_ID ? ICP_LEDGER_CANISTER_ID : undefined;
}

function notOwn({ connection }: Context, ledger: Connection, why: string): Error {
  const problem = `is ${ledger.canisterId}, not the ledger of ${connection.canisterId}: ${why}`;
  return invalidArgument("ledger", problem);
}

/** Local networks give their canisters the ids of mainnet, so an id alone proves nothing. */
export async function checkSameNetwork(
  context: Context,
  given: Connection | undefined,
): Promise<void> {
  if (!given || given.route.agent === context.connection.route.agent) return;
  const [ours, theirs] = await Promise.all(
    [context.connection, given].map(({ reader }) =>
      readInTurn(
        reader,
        {},
        context.options.signal,
        async () => reader.agent.rootKey ?? reader.agent.fetchRootKey?.(),
      ),
    ),
  );
  if (!ours || !theirs || equalBytes(ours, theirs)) return;
  throw notOwn(context, given, "its agent has another network's root key.");
}

/** Where nothing names the ledger: governance mints on its own, and keeps its stakes there. */
async function checkEvidence(context: Context, ledger: Connection): Promise<void> {
  const { kind, connection, options } = context;
  const [minter, neurons] = await Promise.all([
    readMintingAccount(ledger, options),
    kind === "sns" ? collect(listNeurons(connection, options), { limit: 100 }) : [],
  ]);
  if (!minter || accountKey(minter) !== connection.canisterId) {
    throw notOwn(context, ledger, "governance is not its minting account.");
  }
  const sample = neurons
    .filter(({ stakeE8s }) => stakeE8s > 0n)
    .sort((a, b) => Number(b.stakeE8s - a.stakeE8s))
    .slice(0, SAMPLE_SIZE);
  const areBacked = await Promise.all(
    sample.map(async ({ id, stakeE8s }) => (await readBalanceAt(context, ledger, id)) >= stakeE8s),
  );
  // One will do, since another may have been disbursed between the two reads.
  if (sample.length > 0 && !areBacked.includes(true)) {
    throw notOwn(context, ledger, "it does not hold the stakes of the neurons.");
  }
}

/** Refuses a `given` ledger that is not governance's own, and else finds that. */
export async function findLedger(
  context: Context,
  given: Connection | undefined,
): Promise<OwnLedger> {
  await checkSameNetwork(context, given);
  const ownId = await readOwnLedgerId(context);
  const likelyId = ownId ?? (context.kind === "nns" ? ICP_LEDGER_CANISTER_ID : undefined);
  const ledger = given ?? (likelyId ? context.connection.to(likelyId) : undefined);
  if (!ledger || ledger.canisterId === ownId) return { ledger, warnings: [] };
  if (ownId) throw notOwn(context, ledger, `that is ${ownId}.`);
  await checkEvidence(context, ledger);
  const message = `Nothing names governance's ledger. ${ledger.canisterId} looks like it, by its own word.`;
  return { ledger, warnings: warnIf(true, "ledgerNotConfirmed", message) };
}

/** Governance names its own figure for the fee, so the ledger refuses all that it pays if they differ. */
async function checkFee(context: Context, ledger: Connection, terms: Terms): Promise<void> {
  const fee = await ledger.read(ledgerService("icrc1_fee"), [], context.options);
  if (fee === terms.feeE8s) return;
  const message = `The ledger's fee is ${fee} and governance takes it to be ${terms.feeE8s}, so no stake can leave until a proposal corrects that.`;
  throw refused(context, "feeMismatch", message);
}

/** For an operation that needs no ledger: one that is given must still be the right one. */
export async function checkGivenLedger(
  context: Context,
  given: Connection | undefined,
): Promise<void> {
  if (given) await findLedger(context, given);
}

/** `findLedger`, `checkFee` and the token of the amount, for a plan in which tokens move. */
export async function findWorkingLedger(
  context: Context,
  given: Connection | undefined,
  terms: Promise<Terms>,
): Promise<OwnLedger> {
  const [own, known] = await Promise.all([findLedger(context, given), terms]);
  if (own.ledger) await checkFee(context, own.ledger, known);
  const { amounts, options } = context;
  if (amounts.tokens.size > 0) await amounts.check(needLedger(own.ledger), options);
  return own;
}
