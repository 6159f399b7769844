import type { Connection, ReadOptions } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import type { PrincipalInput } from "../core/input.js";
import { PageSizer } from "../core/paging.js";
import { excerpt } from "../core/text.js";
import type { Holder, LogFormat, Reply, Served, Source, Span } from "./format.js";
import { checkFallback, waitToCatchUp, withoutRetries } from "./retry.js";
import type { Archive } from "./types.js";

// docs/block-logs.md states these three.
const MAX_REFERRAL_DEPTH = 8;
const MAX_PAGE_BYTES = 16_777_216;
/** The cap of DFINITY's ledger on `icrc3_get_blocks`. */
export const SMALL_PAGE = 100;

const EFFORT_BEFORE_LISTING = 4;

/** Every block of a span, oldest first. */
export interface Page<Item> {
  start: number;
  blocks: Item[];
  /** The size of the replies that held them. */
  bytes: number;
}

export interface ServedPage<Content> extends Page<Served<Content>> {
  /** Set if a trial was given up, since a canister gave only so many blocks in a reply. */
  cap?: number;
  /** Set if an archive was asked for any of the blocks. */
  isArchived?: true;
}

/** What the readers of one run share. */
export interface Reading<Content> {
  connection: Connection;
  format: LogFormat<Content>;
}

/** A page being filled. `next` is the first id that it lacks. */
interface Filling<Content> extends Span, ServedPage<Content> {
  next: number;
  /** icrc3-mo has no cap of its own on a reply. */
  sizer: PageSizer;
  logLength: bigint;
  /** An archive's last trap. */
  cause?: KitError;
  isTrial: boolean | undefined;
  options: ReadOptions;
}

/**
 * Gathers whole spans from a log and its archives, however those cut up their replies. A certified
 * reader takes nothing from a query, not even which canister is an archive.
 */
export class PageReader<Content> {
  readonly #reading: Reading<Content>;
  readonly #source: Source<Content>;
  readonly #certified: boolean;
  readonly #log: Holder;
  #listed: Promise<Archive[]> | Archive[] | undefined;
  /** A referral counts one, and a large or certified page two. */
  #effort = 0;

  constructor(reading: Reading<Content>, source: Source<Content>, certified: boolean) {
    this.#reading = reading;
    this.#source = source;
    this.#certified = certified;
    this.#log = { connection: reading.connection, method: source.method };
  }

  /**
   * A trial ends with `cap`, and blocks missing, rather than ask a canister for the rest. A hasty
   * read retries nothing.
   */
  async read(
    span: Span,
    signal: AbortSignal | undefined,
    isTrial?: boolean,
    isHasty?: boolean,
  ): Promise<ServedPage<Content>> {
    const length = span.end - span.start;
    const page: Filling<Content> = {
      ...span,
      blocks: new Array<Served<Content>>(length),
      bytes: 0,
      next: span.start,
      sizer: new PageSizer(length),
      logLength: 0n,
      isTrial,
      options: { signal, certified: this.#certified },
    };
    if (length > SMALL_PAGE || this.#certified) this.#effort += 2;
    const log = { ...this.#log };
    if (isHasty) log.connection = withoutRetries(log.connection);
    else if (this.#effort >= EFFORT_BEFORE_LISTING) await this.#fillFromListedArchive(page);
    for (let waits = 0; ; waits++) {
      await this.#fill(page, page.end, log, []);
      if (page.next === page.end || page.cap) return page;
      if (!(await waitToCatchUp(log.connection, waits, signal))) throw this.#missing(page);
    }
  }

  /** Asks one canister again and again, until the page reaches `end` or a reply brings nothing. */
  async #fill(
    page: Filling<Content>,
    end: number,
    holder: Holder,
    referrers: Holder[],
  ): Promise<void> {
    const path = [...referrers, holder];
    while (page.next < end && !page.cap) {
      const asked = page.next;
      const reply = await this.#ask(page, end, holder);
      // Only what is lacking is asked of an archive, and only within the range that was referred
      // to it: archives of icrc3-mo trap beyond their span, and DFINITY's before it.
      for (let referral; page.next < end && (referral = referralFor(reply, page.next));) {
        const before = page.next;
        const archive = this.#archiveAt(holder, ...referral.callback);
        if (path.length > MAX_REFERRAL_DEPTH || path.some((other) => isSame(other, archive))) {
          if (before === asked) throw this.#loop(before, [...path, archive]);
          break;
        }
        try {
          await this.#fill(page, Math.min(end, referral.end), archive, path);
        } catch (error) {
          // The node that answered for the archive may not have received the blocks yet.
          if (!isKitError(error, "CANISTER_TRAPPED")) throw error;
          page.cause = error;
        }
        if (page.next === before) break;
        this.#effort++;
      }
      if (page.next === asked) return;
      if (page.isTrial && page.next < end) page.cap ??= page.next - asked;
    }
  }

  async #ask(page: Filling<Content>, end: number, holder: Holder): Promise<Reply<Content>> {
    const reply = await page.sizer.read((length) => {
      const range = { start: BigInt(page.next), length: BigInt(length) };
      return this.#source.ask(holder, range, page.options);
    }, end - page.next);
    if ((page.bytes += reply.bytes) > MAX_PAGE_BYTES) throw this.#tooLarge(page);
    // An archive's own `log_length` means something else in each implementation.
    if (holder.isArchive) page.isArchived = true;
    else page.logLength = reply.log_length;
    // icrc3-mo up to 0.3.0 gives one block more than was asked for.
    const asked = reply.blocks.filter(({ id }) => Number(id) >= page.next && Number(id) < end);
    const hashes = this.#reading.format.hashAll(asked.map(({ block }) => block));
    asked.forEach(({ id, block }, i) => {
      const place = Number(id) - page.start;
      page.blocks[place] ??= { id, hash: hashes[i] ?? this.#noValue(id), block, verified: false };
    });
    while (page.blocks[page.next - page.start]) page.next++;
    return reply;
  }

  #noValue(id: bigint): never {
    const { connection, method } = this.#log;
    throw connection.unexpectedReply(method, `has a value in block ${id} that ICRC-3 lacks.`);
  }

  #archiveAt(
    referrer: Holder,
    canisterId: PrincipalInput,
    method = this.#source.archiveMethod,
  ): Holder {
    const { connection } = this.#log;
    // A certified read is an update signed by the caller. A log must not get to choose its method.
    if (this.#certified && method !== this.#source.archiveMethod) {
      const problem = `refers to the method "${excerpt(method)}", which is only called as a query.`;
      throw connection.unexpectedReply(this.#log.method, problem);
    }
    const archive = referrer.connection.to(canisterId);
    return { connection: archive, method, isArchive: true };
  }

  /**
   * Going by way of the log doubles the requests of a long read. Its list of archives is only a
   * hint: whatever fails with it is tried again by way of the log.
   */
  async #fillFromListedArchive(page: Filling<Content>): Promise<void> {
    const { next, options } = page;
    try {
      const archives = await (this.#listed ??= listAll(this.#reading, options));
      const listed = archives.find(({ start, end }) => start <= next && next < end);
      if (!listed) return;
      const end = Math.min(page.end, Number(listed.end));
      await this.#fill(page, end, this.#archiveAt(this.#log, listed.canisterId), []);
    } catch (error) {
      this.#listed = [];
      checkFallback(error, options.signal);
    }
  }

  get #context(): { canisterId: string; method: string } {
    return { canisterId: this.#log.connection.canisterId, method: this.#log.method };
  }

  #missing({ next, logLength, cause }: Filling<Content>): KitError {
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

/** Not by `collect`, whose checks of its input would be in every bundle that reads a log. */
async function listAll(
  { connection, format }: Reading<unknown>,
  options: ReadOptions,
): Promise<Archive[]> {
  const archives = [];
  for await (const archive of format.listArchives(withoutRetries(connection), options))
    archives.push(archive);
  return archives;
}

function referralFor(
  reply: Reply<unknown>,
  id: number,
): { callback: [PrincipalInput, string]; end: number } | undefined {
  for (const { args, callback } of reply.archived_blocks) {
    const range = args.find(({ start, length }) => start <= id && id < start + length);
    if (range) return { callback, end: Number(range.start + range.length) };
  }
  return undefined;
}

function isSame(left: Holder, right: Holder): boolean {
  return left.connection.canisterId === right.connection.canisterId && left.method === right.method;
}
