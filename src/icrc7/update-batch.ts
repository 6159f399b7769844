import type { CallOptions, Connection } from "../core/connection.js";
import { invalidArgument, isKitError, type KitError } from "../core/errors/kit-error.js";
import { toOpt } from "../core/input.js";
import { isCanisterFailure } from "../core/paging.js";
import type { Method } from "../core/service.js";
import { checkCallOptions } from "../core/transport/options.js";
import { fromWireAccount } from "../ledger/account.js";
import { checkRecipientOwner, refuseAnonymous } from "../ledger/recipient.js";
import { Stamps } from "./stamps.js";
import { UNDECLARED_LIMIT, type Ledger } from "./traits.js";
import type { NftUpdateResult } from "./types.js";
import { subjectOf, type Item, type Update } from "./update-items.js";
import { asRepeat, readUpdateReply, type ItemResult } from "./update-reply.js";

// Whatever a ledger declares, a call must fit the network's 2 MB message and instruction limits.
const MAX_ITEMS_PER_UPDATE = 1000;
const MAX_MEMO_BYTES_PER_UPDATE = 1_000_000;

/** The results of a call's first items, and what ends the batch there, if anything does. */
interface CallOutcome {
  results: ItemResult[];
  stop?: KitError | undefined;
}

/** Sends any number of items, call after call. It throws only while none can have taken effect. */
export async function updateBatch<Wire>(
  ledger: Ledger,
  update: Update<Wire>,
  options: CallOptions,
): Promise<NftUpdateResult[]> {
  const { signal } = checkCallOptions(options);
  if (update.items.length === 0) return [];
  if (ledger.safeRecipients) checkRecipients(update.items, ledger.connection.canisterId);
  const { traits } = ledger;
  const connection = ledger.connection.forCaller();
  const { size, windowNs, isAtomic } = await prepare(ledger, update, { signal });
  const stamps = new Stamps(connection, update.kind, windowNs);
  const results = new Array<NftUpdateResult>(update.items.length);
  let waiting = update.items.map((item, position) => ({ ...item, position, isRestamped: false }));
  let stop: KitError | undefined;

  for (let calls = 0; waiting.length > 0 && !stop; calls++) {
    const chunk = nextChunk(waiting, size);
    let times: (bigint | undefined)[];
    let outcome: CallOutcome;
    try {
      times = await stamps.next(chunk, { signal });
      const args = chunk.map(({ toWire, memo }, i) =>
        toWire({ memo: toOpt(memo), created_at_time: toOpt(times[i]) }),
      );
      outcome = await send(connection, update.method, args, { signal });
    } catch (error) {
      if (!isKitError(error) || (calls === 0 && isWrongCanister(error))) throw error;
      stop = error;
      break;
    }

    const again: typeof waiting = [];
    for (const [i, result] of outcome.results.entries()) {
      const item = chunk[i] as (typeof chunk)[number];
      results[item.position] = {
        ...(item.createdAtNs === undefined ? result : asRepeat(result)),
        createdAtNs: times[i],
      };
      const mayRestamp = item.createdAtNs === undefined && !item.isRestamped && !isAtomic;
      if (mayRestamp && stamps.correct(result)) again.push({ ...item, isRestamped: true });
    }
    // To go on past a failure would break up what an atomic ledger keeps together.
    stop = outcome.stop ?? (isAtomic ? outcome.results.find(hasFailed)?.error : undefined);
    waiting = [...again, ...waiting.slice(outcome.results.length)];
  }

  if (stop) {
    traits.forget();
    for (const { position, createdAtNs } of waiting) {
      results[position] ??= { kind: "notAttempted", error: stop, createdAtNs };
    }
  }
  return results;
}

function checkRecipients(items: Item<unknown>[], canisterId: string): void {
  for (const item of items) {
    const { to, approval_info } = subjectOf(item);
    if (to) checkRecipientOwner(fromWireAccount(to), `${item.argument}.to`, canisterId);
    if (approval_info)
      refuseAnonymous(fromWireAccount(approval_info.spender), `${item.argument}.spender`);
  }
}

async function prepare<Wire>(
  { traits }: Ledger,
  { kind, method, items }: Update<Wire>,
  options: CallOptions,
): Promise<{ size: number; windowNs: bigint | undefined; isAtomic: boolean }> {
  const hasMemos = items.some(({ memo }) => memo);
  const [maxItems, maxRevocations, maxMemoBytes = Infinity, windowNs, isAtomic] = await Promise.all(
    [
      traits.count("maxUpdateBatchSize", options),
      kind === "revocations" ? traits.count("maxRevocations", options) : undefined,
      hasMemos ? traits.count("maxMemoBytes", options) : undefined,
      kind === "revocations" ? undefined : traits.windowNs(options),
      kind === "transfers" && traits.isAtomic(options),
      traits.refuseDraft(method.name, options),
    ],
  );
  const memoLimit = Math.min(maxMemoBytes, MAX_MEMO_BYTES_PER_UPDATE);
  for (const { memo, memoName, argument } of items) {
    if (!memo || memo.length <= memoLimit) continue;
    traits.forget();
    const problem = `has ${memo.length} bytes, but this collection takes at most ${memoLimit}.`;
    throw invalidArgument(`${argument}.${memoName}`, problem);
  }
  const size = Math.min(maxItems || UNDECLARED_LIMIT, maxRevocations || MAX_ITEMS_PER_UPDATE);
  return { size: Math.min(size, MAX_ITEMS_PER_UPDATE), windowNs, isAtomic };
}

function nextChunk<Waiting extends Item<unknown>>(waiting: Waiting[], size: number): Waiting[] {
  let memoBytes = 0;
  return waiting
    .slice(0, size)
    .filter(({ memo }) => (memoBytes += memo?.length ?? 0) <= MAX_MEMO_BYTES_PER_UPDATE);
}

/** Throws only for a call that never ran. */
async function send<Wire>(
  connection: Connection,
  method: Method<[Wire[]], unknown>,
  args: Wire[],
  options: CallOptions,
): Promise<CallOutcome> {
  let read: (ItemResult | undefined)[] | undefined;
  let doubt: KitError | undefined;
  try {
    await connection.updateWith(method, [args], options, (reply) => {
      read = readUpdateReply(connection, method.name, reply, args.length);
      // Thrown in here, it comes back as OUTCOME_UNKNOWN with the request id.
      if (read.includes(undefined)) {
        throw connection.unexpectedReply(method.name, "has a result of a kind that is not known.");
      }
    });
  } catch (error) {
    // A trap undoes only what the ledger did since its last call to another canister.
    if (!isKitError(error, "OUTCOME_UNKNOWN") && !isCanisterFailure(error)) throw error;
    doubt = error as KitError;
  }
  const unknown = (): ItemResult => ({ kind: "unknown", error: doubt as KitError });
  if (!read) return { results: args.map(unknown), stop: doubt };

  const results = read.map((result) => result ?? unknown());
  if (results.length === 0) {
    return { results, stop: connection.unexpectedReply(method.name, "covers none of the items.") };
  }
  const isShort = results.length < args.length;
  const stop = results.filter(hasFailed).find(({ error }) => {
    if (!isKitError(error, "NFT_REFUSED")) return isShort;
    const { reason } = error.details;
    // ORIGYN's core_nft refuses a whole call, as of an anonymous caller, with one GenericError.
    return reason === "batch" || (reason === "generic" && isShort && results.length === 1);
  });
  return { results, stop: stop?.error };
}

function hasFailed(result: ItemResult): result is ItemResult & { kind: "error" | "unknown" } {
  return result.kind === "error" || result.kind === "unknown";
}

function isWrongCanister({ code }: KitError): boolean {
  return code === "STANDARD_NOT_SUPPORTED" || code === "CANISTER_NOT_FOUND";
}
