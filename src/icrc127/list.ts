import type { Connection, ReadOptions } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { checkObject, toCount, toOpt } from "../core/input.js";
import { throwIfAborted } from "../core/wait.js";
import type { Bounty as WireBounty, Filter as WireFilter } from "../generated/icrc127.js";
import { readBounty, toBounty } from "./bounty.js";
import { toFilter } from "./filter.js";
import { bountyService, LIST_METHOD, MAX_PAGE_SIZE } from "./service.js";
import type { BountiesParameters, Bounty } from "./types.js";

const MAX_FRUITLESS_RESTARTS = 10;

export async function* listBounties(
  connection: Connection,
  parameters: BountiesParameters,
): AsyncGenerator<Bounty, void, undefined> {
  checkObject(parameters);
  const filter = toFilter(parameters);
  const pageSize = toCount(parameters.pageSize ?? MAX_PAGE_SIZE, "pageSize", 1, MAX_PAGE_SIZE);
  const options = { signal: parameters.signal, certified: parameters.certified };
  const pages = new Pages(connection, pageSize, options);
  const refuse = (problem: string): Error => connection.unexpectedReply(LIST_METHOD, problem);
  let received = 0;
  const incomplete = (why: string): Error =>
    new KitError(
      "LIST_INCOMPLETE",
      `The list of bounties of ${connection.canisterId} cannot be completed: ${why}`,
      { details: { received }, canisterId: connection.canisterId, method: LIST_METHOD },
    );

  let filters = filter.wire;
  let cursor: bigint | undefined;
  let newest: Pick<Bounty, "id" | "createdAtNs"> | undefined;
  let restarts = 0;
  for (;;) {
    const page = await pages.read(filters, cursor);
    const nowNs = await connection.nowNs(options);
    for (const wire of page) {
      if (cursor !== undefined && wire.bounty_id <= cursor) {
        throw incomplete("the canister ignores `prev`, or does not list by rising id.");
      }
      cursor = wire.bounty_id;
      if (newest && cursor <= newest.id) continue;
      const bounty = toBounty(wire, nowNs, refuse);
      newest = { id: bounty.id, createdAtNs: bounty.createdAtNs };
      restarts = 0;
      if (!filter.accepts(bounty)) continue;
      throwIfAborted(options.signal);
      received++;
      yield bounty;
    }
    if (page.length > 0) continue;
    if (cursor === undefined || !newest) return;

    // icrc127.mo gives an empty page, as at the end, when `prev` has expired and was deleted. One
    // that is overdue may be gone on the node that listed and still there on the node asked now.
    const state = (await readBounty(connection, cursor, options))?.state;
    if (state && (state !== "expired" || restarts > 0)) return;
    if (++restarts > MAX_FRUITLESS_RESTARTS) throw incomplete("it lists bounties that it lacks.");
    // Creation times rise with ids, and several bounties can share one.
    const since = newest.createdAtNs > 0n ? [{ created_after: newest.createdAtNs - 1n }] : [];
    filters = [...filter.wire, ...since];
    cursor = undefined;
  }
}

/** Reads the pages of one listing, on either deployed signature. */
class Pages {
  readonly #connection: Connection;
  readonly #options: ReadOptions;
  #pageSize: number;
  #takesRecord = false;

  constructor(connection: Connection, pageSize: number, options: ReadOptions) {
    this.#connection = connection;
    this.#pageSize = pageSize;
    this.#options = options;
  }

  /**
   * Three arguments go first, and anew in each listing, because only that mistake is loud: the
   * example host of icrc127.mo traps on them, while audit_hub reads a record as "no filter".
   */
  async read(filters: WireFilter[], cursor: bigint | undefined): Promise<WireBounty[]> {
    const [connection, options] = [this.#connection, this.#options];
    const filter = toOpt(filters.length > 0 ? filters : undefined);
    const [prev, take] = [toOpt(cursor), toOpt(BigInt(this.#pageSize))];
    try {
      return await (this.#takesRecord
        ? connection.read(
            bountyService("list_record", LIST_METHOD),
            [{ filter, prev, take }],
            options,
          )
        : connection.read(
            bountyService("list_positional", LIST_METHOD),
            [filter, prev, take],
            options,
          ));
    } catch (error) {
      if (isKitError(error, "REPLY_TOO_LARGE") && this.#pageSize > 1) {
        this.#pageSize = Math.ceil(this.#pageSize / 2);
      } else if (!this.#takesRecord && isArgumentTrap(error)) {
        this.#takesRecord = true;
      } else {
        throw error;
      }
      return this.read(filters, cursor);
    }
  }
}

/** Any other trap must not lead to the record, which a positional canister would answer wrongly. */
function isArgumentTrap(error: unknown): boolean {
  return (
    isKitError(error, "CANISTER_TRAPPED") &&
    /IDL error|decod|deserializ/i.test(error.details.rejectMessage)
  );
}
