import type { Connection } from "../core/connection.js";
import { checkCallback, toCount } from "../core/input.js";
import { checkCallOptions, type TransportSettings } from "../core/transport/options.js";
import { throwIfAborted } from "../core/wait.js";
import { PageReader, type Page, type Span } from "./page-reader.js";
import type { BlockReadOptions, UnverifiedBlock } from "./types.js";

const DEFAULT_PAGE_SIZE = 100;
const MAX_PAGE_SIZE = 10_000;
// Pages that wait for their turn take memory, so a generous `maxConcurrency` is not followed.
const MAX_PAGES_AHEAD = 32;

/** One call's reading of a log: its options, its pages under way and its progress. */
export class Run {
  readonly signal: AbortSignal | undefined;
  readonly certified: boolean;
  readonly reader: PageReader;
  readonly #pageSize: number;
  readonly #onProgress: BlockReadOptions["onProgress"];
  #done = 0;
  #total = 0;

  constructor(
    readonly connection: Connection,
    readonly settings: TransportSettings,
    options: BlockReadOptions,
  ) {
    ({ signal: this.signal, certified: this.certified } = checkCallOptions(options));
    this.#pageSize = toCount(options.pageSize ?? DEFAULT_PAGE_SIZE, "pageSize", 1, MAX_PAGE_SIZE);
    checkCallback(options.onProgress, "onProgress");
    this.#onProgress = options.onProgress;
    this.reader = new PageReader(connection, settings);
  }

  expect(blocks: number): void {
    this.#total += blocks;
  }

  advance(blocks: number): void {
    this.#done += blocks;
    this.#onProgress?.({ done: this.#done, total: this.#total });
  }

  *spansUp({ start, end }: Span): Generator<Span> {
    for (let at = start; at < end; at += this.#pageSize) {
      yield { start: at, end: Math.min(at + this.#pageSize, end) };
    }
  }

  *spansDown({ start, end }: Span): Generator<Span> {
    for (let at = end; at > start; at -= this.#pageSize) {
      yield { start: Math.max(at - this.#pageSize, start), end: at };
    }
  }

  /**
   * Reads several spans at once, and gives them in order. With `mayStopEarly` the first is read
   * alone, so that a caller who wants ten blocks does not pay for sixteen pages.
   */
  async *pages<Wanted extends Span>(
    spans: Iterable<Wanted>,
    { mayStopEarly }: { mayStopEarly: boolean },
  ): AsyncGenerator<[Page<UnverifiedBlock>, Wanted], void, undefined> {
    const { signal, certified } = this;
    const fullWindow = Math.min(this.settings.maxConcurrency, MAX_PAGES_AHEAD);
    const remaining = spans[Symbol.iterator]();
    // A controller for each page, since Node warns of a signal with more than ten listeners.
    const ahead: { span: Wanted; page: Promise<Page<UnverifiedBlock>>; stop: AbortController }[] =
      [];
    const stopAll = (): void => ahead.forEach(({ stop }) => stop.abort(signal?.reason));
    signal?.addEventListener("abort", stopAll);
    try {
      for (let window = mayStopEarly ? 1 : fullWindow; ; window = fullWindow) {
        throwIfAborted(signal);
        for (let next; ahead.length < window && !(next = remaining.next()).done;) {
          const span = next.value;
          const stop = new AbortController();
          const page = this.reader.read(span, { signal: stop.signal, certified });
          // A failure is thrown when the page's turn comes, or not at all if it never does.
          page.catch(() => undefined);
          ahead.push({ span, page, stop });
        }
        const [first] = ahead;
        if (!first) return;
        const page = await first.page;
        ahead.shift();
        yield [page, first.span];
      }
    } finally {
      signal?.removeEventListener("abort", stopAll);
      stopAll();
    }
  }
}
