import { collect } from "../core/collect.js";
import { Connection, type ReadOptions } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { PageSizer } from "../core/paging.js";
import { excerpt } from "../core/text.js";
import type { TransportSettings } from "../core/transport/options.js";
import { sleep, throwIfAborted } from "../core/wait.js";
import type { Page as WirePage } from "../generated/icrc3.js";
import { listArchives } from "./archives.js";
import { GET_BLOCKS, icrc3 } from "./service.js";
import type { Archive, UnverifiedBlock } from "./types.js";
import { toBlock } from "./wire-block.js";

// docs/block-logs.md states these two.
const MAX_REFERRAL_DEPTH = 8;
const MAX_PAGE_BYTES = 16_777_216;

const MAX_CATCH_UP_WAITS = 2;
const REFERRALS_BEFORE_LISTING = 4;

/** Block ids from `start` up to, but not including, `end`. Ids are safe integers throughout. */
export interface Span {
  start: number;
  end: number;
}

/** Every block of a span, oldest first. */
export interface Page<Item> {
  blocks: Item[];
  /** The size of the replies that held them. */
  bytes: number;
}

interface Holder {
  connection: Connection;
  method: string;
}

/** A page being filled. `next` is the first id that it lacks. */
interface Filling extends Span, Page<UnverifiedBlock> {
  next: number;
  /** icrc3-mo has no cap of its own on a reply. */
  sizer: PageSizer;
  logLength: bigint;
  archiveTrap?: KitError;
  options: ReadOptions;
}

/** The length that a log reports. Asking for no ranges is the cheapest way to learn it. */
export async function readLength(connection: Connection, options: ReadOptions): Promise<bigint> {
  const { log_length } = await connection.read(icrc3(GET_BLOCKS), [[]], options);
  if (log_length <= Number.MAX_SAFE_INTEGER) return log_length;
  const problem = `claims ${excerpt(`${log_length}`, 30)} blocks, more than any log can hold.`;
  throw connection.unexpectedReply(GET_BLOCKS, problem);
}

/**
 * Two queries may reach different nodes, one a moment behind the other. This waits for it to catch
 * up, or gives false once that has been tried often enough.
 */
export async function waitToCatchUp(
  settings: TransportSettings,
  waits: number,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  if (waits >= Math.min(settings.retries, MAX_CATCH_UP_WAITS)) return false;
  await sleep(settings.retryDelayMs * 2 ** waits, signal);
  return true;
}

export function isBeyondReportedLength(error: unknown): error is KitError<"BLOCK_MISSING"> {
  return isKitError(error, "BLOCK_MISSING") && error.details.logLength <= error.details.id;
}

/** Gathers whole spans from a log and its archives, however those cut up their replies. */
export class PageReader {
  readonly #log: Holder;
  readonly #settings: TransportSettings;
  /** Archives that a callback has named, and the spans that the log lists for them. */
  readonly #named = new Map<string, Holder>();
  #listed: Archive[] = [];
  #referrals = 0;

  constructor(connection: Connection, settings: TransportSettings) {
    this.#log = { connection, method: GET_BLOCKS };
    this.#settings = settings;
  }

  async read(span: Span, options: ReadOptions): Promise<Page<UnverifiedBlock>> {
    const page: Filling = {
      ...span,
      blocks: new Array<UnverifiedBlock>(span.end - span.start),
      bytes: 0,
      next: span.start,
      sizer: new PageSizer(span.end - span.start),
      logLength: 0n,
      options,
    };
    await this.#fillFromListedArchive(page);
    for (let waits = 0; ; waits++) {
      await this.#fill(page, page.end, this.#log, []);
      if (page.next === page.end) return { blocks: page.blocks, bytes: page.bytes };
      if (!(await waitToCatchUp(this.#settings, waits, options.signal))) throw this.#missing(page);
    }
  }

  /** Asks one canister again and again, until the page reaches `end` or a reply brings nothing. */
  async #fill(page: Filling, end: number, holder: Holder, referrers: Holder[]): Promise<void> {
    const path = [...referrers, holder];
    while (page.next < end) {
      const asked = page.next;
      const reply = await this.#ask(page, end, holder);
      // Only what is lacking is asked of an archive, and only within the range that was referred
      // to it: archives of icrc3-mo trap beyond their span, and DFINITY's before it.
      for (let referral; page.next < end && (referral = referralFor(reply, page.next));) {
        const before = page.next;
        const archive = this.#holderAt(referral.canisterId, referral.method, page.options);
        if (path.length > MAX_REFERRAL_DEPTH || path.some((other) => isSame(other, archive))) {
          if (before === asked) throw this.#loop(before, [...path, archive]);
          break;
        }
        try {
          await this.#fill(page, Math.min(end, referral.end), archive, path);
        } catch (error) {
          // The node that answered for the archive may not have received the blocks yet.
          if (!isKitError(error, "CANISTER_TRAPPED")) throw error;
          page.archiveTrap = error;
        }
        if (page.next === before) break;
        await this.#noteReferral(archive, page.options);
      }
      if (page.next === asked) return;
    }
  }

  async #ask(page: Filling, end: number, holder: Holder): Promise<WirePage> {
    const { connection } = holder;
    const method = icrc3(GET_BLOCKS, holder.method);
    const bytes = await page.sizer.read((length) => {
      const range = { start: BigInt(page.next), length: BigInt(length) };
      return connection.readBytes(method, [[range]], page.options);
    }, end - page.next);
    if ((page.bytes += bytes.length) > MAX_PAGE_BYTES) throw this.#tooLarge(page);
    const reply = method.decode(bytes, connection.canisterId);
    // An archive's own `log_length` means something else in each implementation.
    if (holder === this.#log) page.logLength = reply.log_length;
    for (const { id, block } of reply.blocks) {
      // icrc3-mo up to 0.3.0 gives one block more than was asked for.
      const index = Number(id);
      if (index < page.next || index >= end) continue;
      page.blocks[index - page.start] ??= toBlock(connection, id, block);
    }
    while (page.blocks[page.next - page.start]) page.next++;
    return reply;
  }

  #holderAt(canisterId: string, method: string, options: ReadOptions): Holder {
    const { connection } = this.#log;
    // A certified read is an update signed by the caller. A log must not get to choose its method.
    if (options.certified && method !== GET_BLOCKS) {
      const problem = `refers to the method "${excerpt(method)}", which is only called as a query.`;
      throw connection.unexpectedReply(GET_BLOCKS, problem);
    }
    return { connection: new Connection(connection.configFor(canisterId)), method };
  }

  /**
   * DFINITY's ledger refers at most 100 blocks at a time, which doubles the requests of a long
   * read. Its list of archives lets later pages go straight to them.
   */
  async #noteReferral(archive: Holder, options: ReadOptions): Promise<void> {
    if (options.certified) return;
    this.#named.set(archive.connection.canisterId, archive);
    if (++this.#referrals !== REFERRALS_BEFORE_LISTING) return;
    await this.#tryShortcut(options, async () => {
      this.#listed = await collect(listArchives(this.#log.connection, options));
    });
  }

  async #fillFromListedArchive(page: Filling): Promise<void> {
    const listed = this.#listed.find(({ start, end }) => start <= page.next && page.next < end);
    const archive = listed && this.#named.get(listed.canisterId);
    if (!archive || page.options.certified) return;
    const end = Math.min(page.end, Number(listed.end));
    await this.#tryShortcut(page.options, () => this.#fill(page, end, archive, []));
  }

  /** The list is only a hint. Whatever fails with it is tried again by way of the log. */
  async #tryShortcut(options: ReadOptions, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch {
      throwIfAborted(options.signal);
      this.#listed = [];
    }
  }

  get #context(): { canisterId: string; method: string } {
    return { canisterId: this.#log.connection.canisterId, method: GET_BLOCKS };
  }

  #missing({ next, logLength, archiveTrap: cause }: Filling): KitError {
    const reason =
      logLength <= next
        ? `it reports only ${logLength} blocks. Try again, or try another host.`
        : (cause?.message ?? "the log has a gap. Report it to the canister's author.");
    return new KitError(
      "BLOCK_MISSING",
      `${this.#context.canisterId} does not give block ${next}: ${reason}`,
      { ...this.#context, details: { id: BigInt(next), logLength }, cause },
    );
  }

  #loop(id: number, path: Holder[]): KitError {
    const canisterIds = path.map(({ connection }) => connection.canisterId);
    return new KitError(
      "ARCHIVE_LOOP",
      `The referrals for block ${id} lead nowhere: ${canisterIds.join(" → ")}. Report it to the canister's author.`,
      { ...this.#context, details: { id: BigInt(id), canisterIds } },
    );
  }

  #tooLarge({ start, end }: Span): KitError {
    return new KitError(
      "BLOCK_PAGE_TOO_LARGE",
      `Blocks ${start} to ${end - 1} take more than ${MAX_PAGE_BYTES} bytes. Lower \`pageSize\`.`,
      { ...this.#context, details: { maxBytes: MAX_PAGE_BYTES } },
    );
  }
}

function referralFor(
  reply: WirePage,
  id: number,
): { canisterId: string; method: string; end: number } | undefined {
  for (const { args, callback } of reply.archived_blocks) {
    const range = args.find(({ start, length }) => start <= id && id < start + length);
    if (!range) continue;
    const [canister, method] = callback;
    return { canisterId: canister.toText(), method, end: Number(range.start + range.length) };
  }
  return undefined;
}

function isSame(left: Holder, right: Holder): boolean {
  return left.connection.canisterId === right.connection.canisterId && left.method === right.method;
}
