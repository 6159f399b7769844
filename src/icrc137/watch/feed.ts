import type { ReadOptions } from "../../core/connection.js";
import { isKitError } from "../../core/errors/kit-error.js";
import { isCanisterFailure } from "../../core/paging.js";
import { statusFilter, weights, type Listed, type Records } from "../records.js";
import type { History, Sighting } from "./history.js";

/** Past this many, records are listed rather than asked for by id. */
const FEW = 10;
const AUDITED_PER_POLL = 100;
// Decoded, a record can take forty times its bytes. Those past this are read again in their turn.
const MAX_KEPT_BYTES = 2_000_000;

/** What one poll has seen. */
class Survey<Item extends Listed> {
  readonly sightings = new Map<bigint, Sighting>();
  readonly kept = new Map<bigint, Item>();
  #keptBytes = 0;

  constructor(private readonly history: History<Item>) {}

  get byId(): Sighting[] {
    return [...this.sightings.values()].sort((left, right) => (left.id < right.id ? -1 : 1));
  }

  add(item: Item): void {
    const sighting = this.history.sight(item);
    this.sightings.set(item.id, sighting);
    const bytes = this.#keptBytes + (weights.get(item) ?? 0);
    if (bytes > MAX_KEPT_BYTES || !this.history.needs(sighting)) return;
    this.kept.set(item.id, item);
    this.#keptBytes = bytes;
  }
}

/** The polls of one canister's commands, or of its stops. */
export class Feed<Item extends Listed> {
  #audit: AsyncGenerator<Item> | undefined;

  constructor(
    private readonly records: Records<Item>,
    private readonly options: ReadOptions,
  ) {}

  /** Reconciles `history`, and gives the records that may have news, by rising id. */
  async read(history: History<Item>): Promise<AsyncIterable<Item>> {
    const { nextId, openIds } = history;
    let survey = history.isAnchored && nextId > FEW && (await this.#readRecent(history));
    if (survey) return this.#news(survey, history);

    survey = await this.#readAll(history, this.options);
    const { sightings, byId } = survey;
    const hasShrunk =
      (byId.at(-1)?.id ?? -1n) < nextId - 1n || openIds.some((id) => !sightings.has(id));
    // A node that lags looks like a rollback. Consensus tells them apart.
    if (!this.options.certified && (hasShrunk || byId.some(({ isOdd }) => isOdd))) {
      survey = await this.#readAll(history, { ...this.options, certified: true });
    }
    history.reconcile(survey.byId);
    return this.#news(survey, history);
  }

  async *#news({ byId, kept }: Survey<Item>, history: History<Item>): AsyncGenerator<Item> {
    for (const sighting of byId.filter(history.needs)) {
      const { id, isOdd } = sighting;
      const options = { ...this.options, certified: this.options.certified || isOdd };
      yield kept.get(id) ?? (await this.records.get(id, options)) ?? this.records.unread(id);
    }
  }

  async #readAll(history: History<Item>, options: ReadOptions): Promise<Survey<Item>> {
    const survey = new Survey(history);
    for await (const item of this.records.list(statusFilter(), options, history.nextId))
      survey.add(item);
    // A canister may cut a long list in a way that cannot be seen, and still answer by id.
    if (survey.sightings.size > FEW) await this.#readById(survey, history, options);
    return survey;
  }

  /**
   * Costs the same whatever the history. No filter is trusted: a record can turn up by its status,
   * by its id or in the audit, and `by_id` must first find the newest known record. Anything amiss
   * gives undefined.
   */
  async #readRecent(history: History<Item>): Promise<Survey<Item> | undefined> {
    const { records, options } = this;
    const { nextId, openIds, liveStatuses } = history;
    const survey = new Survey(history);
    try {
      for (const status of liveStatuses) {
        for await (const item of records.pages(statusFilter(status), options)) survey.add(item);
      }
    } catch (error) {
      if (!isCanisterFailure(error) && !isKitError(error, "LIST_INCOMPLETE")) throw error;
    }
    // However it was listed, it has to be found by its id.
    survey.sightings.delete(nextId - 1n);
    const endId = await this.#readById(survey, history, options);
    const seen = [...survey.byId, ...(await this.#readAudit(history))];
    const isWhole = [nextId - 1n, ...openIds].every((id) => survey.sightings.has(id));
    return isWhole && !seen.some(({ id, isOdd }) => id >= endId || isOdd) ? survey : undefined;
  }

  /** Adds the newest known record, the open ones and the new ones. Gives the first free id. */
  async #readById(
    survey: Survey<Item>,
    { nextId, openIds }: History<Item>,
    options: ReadOptions,
  ): Promise<bigint> {
    const find = async (id: bigint): Promise<boolean> => {
      const item = id >= 0n && !survey.sightings.has(id) && (await this.records.get(id, options));
      if (item) survey.add(item);
      return survey.sightings.has(id);
    };
    for (const id of [nextId - 1n, ...openIds]) await find(id);
    let endId = nextId;
    // Ids may count from 1.
    while ((await find(endId)) || endId === 0n) endId++;
    return endId;
  }

  /** The next part of the unfiltered list, which is read round and round. */
  async #readAudit({ nextId, sight }: History<Item>): Promise<Sighting[]> {
    const audit = this.#audit ?? this.records.list(statusFilter(), this.options, nextId);
    this.#audit = undefined;
    const sightings: Sighting[] = [];
    while (sightings.length < AUDITED_PER_POLL) {
      const next = await audit.next();
      if (next.done) return sightings;
      sightings.push(sight(next.value));
    }
    this.#audit = audit;
    return sightings;
  }
}
