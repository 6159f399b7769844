import { salvaging } from "../core/candid/salvage.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import { isKitError } from "../core/errors/kit-error.js";
import { toCount, toOpt } from "../core/input.js";
import { isTooLarge, listIncomplete, PageSizer } from "../core/paging.js";
import { checkParameters } from "../core/parameters.js";
import { throwIfAborted } from "../core/wait.js";
import type { Bounty as WireBounty, Filter as WireFilter } from "../generated/icrc127.js";
import * as keysOf from "../generated/parameters/icrc127.js";
import { readBounty, toBounty, unreadBounty } from "./bounty.js";
import { toFilter } from "./filter.js";
import { bountyService, LIST_METHOD, MAX_PAGE_SIZE } from "./service.js";
import type { BountiesParameters, Bounty } from "./types.js";

const MAX_FRUITLESS_RESTARTS = 10;
// Expired bounties are deleted, so ids have gaps.
const MAX_MISSING_IDS = 1000;

export async function* listBounties(
  connection: Connection,
  parameters: BountiesParameters,
): AsyncGenerator<Bounty, void, undefined> {
  checkParameters(parameters, keysOf.bounties, connection);
  const filter = toFilter(parameters);
  const pageSize = toCount(parameters.pageSize ?? MAX_PAGE_SIZE, "pageSize", 1, MAX_PAGE_SIZE);
  const options = { signal: parameters.signal, certified: parameters.certified };
  const sizer = new PageSizer(pageSize);
  const readPage = pageReader(connection, options);
  let received = 0;
  const incomplete = (why: string): Error =>
    listIncomplete(connection, LIST_METHOD, `cannot be completed: ${why}`, received);

  let filters = filter.wire;
  let cursor: bigint | undefined;
  let newest: Pick<Bounty, "id" | "createdAtNs"> | undefined;
  let restarts = 0;
  for (;;) {
    let page: WireBounty[];
    try {
      page = await sizer.read((size) => readPage(filters, cursor, size));
    } catch (error) {
      cursor = await findOversized(connection, cursor, error, options);
      if (newest && cursor <= newest.id) continue;
      newest = { id: cursor, createdAtNs: newest?.createdAtNs ?? 0n };
      received++;
      yield unreadBounty(cursor);
      continue;
    }
    const nowNs = await connection.nowNs(options);
    for (const wire of page) {
      if (cursor !== undefined && wire.bounty_id <= cursor) {
        throw incomplete("the canister ignores `prev`, or does not list by rising id.");
      }
      cursor = wire.bounty_id;
      if (newest && cursor <= newest.id) continue;
      const bounty = toBounty(wire, nowNs);
      newest = { id: bounty.id, createdAtNs: bounty.createdAtNs };
      restarts = 0;
      if (!filter.accepts(bounty) && !bounty.unreadPaths?.includes("claims")) continue;
      throwIfAborted(options.signal);
      received++;
      yield bounty;
    }
    if (page.length > 0) continue;
    if (cursor === undefined || !newest) return;

    // icrc127.mo gives an empty page, as at the end, when `prev` has expired and was deleted. One
    // that is overdue may be gone on the node that listed and still there on the node asked now.
    const state = await stateOf(connection, cursor, options);
    if (state && (state !== "expired" || restarts > 0)) return;
    if (++restarts > MAX_FRUITLESS_RESTARTS) throw incomplete("it lists bounties that it lacks.");
    // Creation times rise with ids, and several bounties can share one.
    const since = newest.createdAtNs > 0n ? [{ created_after: newest.createdAtNs - 1n }] : [];
    filters = [...filter.wire, ...since];
    cursor = undefined;
  }
}

async function stateOf(
  connection: Connection,
  id: bigint,
  options: ReadOptions,
): Promise<Bounty["state"] | "oversized" | undefined> {
  try {
    return (await readBounty(connection, id, options))?.state;
  } catch (error) {
    if (isKitError(error, "UNEXPECTED_REPLY")) return "unknown";
    if (!isTooLarge(error)) throw error;
    return "oversized";
  }
}

/** The id of the bounty that stopped a page of one with `error`, which is thrown if there is none. */
async function findOversized(
  connection: Connection,
  cursor: bigint | undefined,
  error: unknown,
  options: ReadOptions,
): Promise<bigint> {
  let id = cursor === undefined ? 0n : cursor + 1n;
  for (let missing = 0; isTooLarge(error) && missing < MAX_MISSING_IDS; id++) {
    const state = await stateOf(connection, id, options);
    if (state === "oversized") return id;
    missing = state ? 0 : missing + 1;
  }
  throw error;
}

/**
 * Reads the pages of one listing, on either deployed signature. Three arguments go first, and anew
 * in each listing, because only that mistake is loud: the example host of icrc127.mo traps on them,
 * while audit_hub reads a record as "no filter".
 */
function pageReader(
  connection: Connection,
  options: ReadOptions,
): (filters: WireFilter[], cursor: bigint | undefined, size: number) => Promise<WireBounty[]> {
  let takesRecord = false;
  return async (filters, cursor, size) => {
    const filter = toOpt(filters.length > 0 ? filters : undefined);
    const [prev, take] = [toOpt(cursor), toOpt(BigInt(size))];
    try {
      const positional = salvaging(bountyService("list_positional", LIST_METHOD), size);
      if (!takesRecord) return await connection.read(positional, [filter, prev, take], options);
    } catch (error) {
      if (!isArgumentTrap(error)) throw error;
      takesRecord = true;
    }
    const record = salvaging(bountyService("list_record", LIST_METHOD), size);
    return connection.read(record, [{ filter, prev, take }], options);
  };
}

/** Any other trap must not lead to the record, which a positional canister would answer wrongly. */
function isArgumentTrap(error: unknown): boolean {
  return (
    isKitError(error, "CANISTER_TRAPPED") &&
    /IDL error|decod|deserializ/i.test(error.details.rejectMessage)
  );
}
