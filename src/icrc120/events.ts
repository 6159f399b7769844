import { salvaging, unreadOf } from "../core/candid/salvage.js";
import { unknownCaseOf, type UnknownCase } from "../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import {
  toArray,
  toChoice,
  toCount,
  toOpt,
  toPrincipal,
  type PrincipalInput,
  type TimeInput,
} from "../core/input.js";
import { listIncomplete, PageSizer } from "../core/paging.js";
import { checkParameters } from "../core/parameters.js";
import { toTimestampNs } from "../core/time.js";
import type { Event, EventType } from "../generated/icrc120.js";
import * as keysOf from "../generated/parameters/icrc120.js";
import { fromWireValue } from "../icrc16/from-wire.js";
import type { Icrc16Value } from "../icrc16/value.js";
import { icrc120 } from "./service.js";

/** What an orchestrator records. */
export type OrchestratorEventKind =
  | "upgradeInitiated"
  | "upgradeFinished"
  | "snapshotRequested"
  | "snapshotCreated"
  | "snapshotCleaned"
  | "snapshotRevertRequested"
  | "snapshotReverted"
  | "canisterStarted"
  | "canisterStopped"
  | "configurationChanged";

/** A step that an orchestrator took. `upgradeFinished` does not say that the upgrade succeeded. */
export interface OrchestratorEvent {
  /** What happened. */
  kind: OrchestratorEventKind | "unknown";
  /** The kind as it came, if it is `unknown`. */
  rawKind: UnknownCase | undefined;
  /** The event's id. An orchestrator that follows the draft gives none. */
  id: bigint | undefined;
  /** When it happened. An orchestrator that follows the draft does not say. */
  loggedAtNs: bigint | undefined;
  /** The canister that it happened to. */
  targetId: string;
  /** Whatever the orchestrator adds. No standard fixes its keys. */
  details: Icrc16Value;
  /** Set if parts of it could not be read: their paths on the wire. */
  unreadPaths?: string[];
}

/** Parameters of {@link Orchestrator.events}. */
export interface EventsParameters extends ReadOptions {
  /** Only events of this canister. */
  targetId?: PrincipalInput | undefined;
  /** Only events of these kinds. */
  kinds?: readonly OrchestratorEventKind[] | undefined;
  /** Only events at or after this time. */
  since?: TimeInput | undefined;
  /** Only events at or before this time. */
  until?: TimeInput | undefined;
  /** How many to ask for at a time. Default 100. */
  pageSize?: number | undefined;
}

const TAGS: Record<OrchestratorEventKind, string> = {
  upgradeInitiated: "upgrade_initiated",
  upgradeFinished: "upgrade_finished",
  snapshotRequested: "snapshot_requested",
  snapshotCreated: "snapshot_created",
  snapshotCleaned: "snapshot_cleaned",
  snapshotRevertRequested: "snapshot_revert_requested",
  snapshotReverted: "snapshot_reverted",
  canisterStarted: "canister_started",
  canisterStopped: "canister_stopped",
  configurationChanged: "configuration_changed",
};
const KINDS = /* @__PURE__ */ Object.keys(TAGS) as OrchestratorEventKind[];

/** Canisters of this family cap a page silently, at 100. A page of such a length may have been cut. */
const LIKELY_CAP = 100;
const METHOD = "icrc120_get_events";

/** Bounds in time, as the canister is given them. */
interface Window {
  start: bigint | undefined;
  end: bigint | undefined;
}
type TimedEvent = OrchestratorEvent & { id: bigint; loggedAtNs: bigint };
type FetchPage = (
  window: Window,
  take: number,
  mayShrink?: boolean,
) => Promise<OrchestratorEvent[]>;

function fromWireEvent(wire: Event): OrchestratorEvent {
  return {
    kind: KINDS.find((kind) => TAGS[kind] in wire.event_type) ?? "unknown",
    rawKind: unknownCaseOf(wire.event_type),
    id: wire.id[0],
    loggedAtNs: wire.timestamp[0],
    targetId: wire.canister_id.toText(),
    details: fromWireValue(wire.details),
    ...unreadOf(wire),
  };
}

function isTimed(event: OrchestratorEvent): event is TimedEvent {
  return event.id !== undefined && event.loggedAtNs !== undefined;
}

/** Without ids or times there is nothing to continue from, so one page must hold them all. */
async function* inOnePage(
  fetchPage: (take: number) => Promise<OrchestratorEvent[]>,
  page: OrchestratorEvent[],
  take: number,
): AsyncGenerator<OrchestratorEvent, boolean> {
  while (page.length === take) page = await fetchPage((take *= 2));
  yield* page;
  return page.length % LIKELY_CAP !== 0;
}

/**
 * No standard says how the `prev` cursor derives from an event, so this pages by time. Each window
 * overlaps the last, since the order and whether bounds are inclusive are open too. It returns
 * whether the list is complete.
 */
async function* byTime(
  fetchPage: FetchPage,
  window: Window,
  take: number,
): AsyncGenerator<OrchestratorEvent, boolean> {
  const seen = new Set<bigint | undefined>();
  let longest = 0;
  let hasMoreBeyond = false;
  // Pages overlap by an event, so the sizer counts the new ones.
  const sizer = new PageSizer(take - 1);
  let isWidened = false;
  for (;;) {
    // A page that was widened to get past events of one instant is of no use any smaller.
    const page: OrchestratorEvent[] = await (isWidened
      ? fetchPage(window, take)
      : sizer.read((size) => fetchPage(window, (take = size + 1), size > 1)));
    if (!page.every(isTimed)) {
      return seen.size === 0 && (yield* inOnePage((more) => fetchPage(window, more), page, take));
    }
    const known = seen.size;
    for (const event of page) if (!seen.has(event.id) && seen.add(event.id)) yield event;
    const [first, last] = [page[0], page.at(-1)];
    // A page that is shorter than asked for, and than an earlier one, was not cut.
    if (!first || !last || page.length === 1 || page.length < Math.min(take, longest)) return true;
    longest = Math.max(longest, page.length);
    const from = (slackNs: bigint): Window =>
      first.id < last.id
        ? { ...window, start: notBelowZero(last.loggedAtNs - slackNs) }
        : { ...window, end: notBelowZero(last.loggedAtNs + slackNs) };
    if (seen.size > known) [window, hasMoreBeyond, isWidened] = [from(1n), false, false];
    else if (page.length === take) [take, isWidened] = [2 * take, true];
    else if (hasMoreBeyond || page.length % LIKELY_CAP === 0) return false;
    else {
      // Events past the page show a lower cap, unless they are new: the next round tells which.
      // With inclusive bounds, the page's last instant may hold them too.
      for (const slackNs of [-1n, 0n]) {
        hasMoreBeyond ||= (await fetchPage(from(slackNs), take)).some(({ id }) => !seen.has(id));
      }
      if (!hasMoreBeyond) return true;
    }
  }
}

function notBelowZero(ns: bigint): bigint {
  return ns < 0n ? 0n : ns;
}

export async function* listEvents(
  connection: Connection,
  parameters: EventsParameters,
): AsyncGenerator<OrchestratorEvent, void, undefined> {
  checkParameters(parameters, keysOf.events, connection);
  const canister = toOpt(parameters.targetId, (id) => toPrincipal(id, "targetId"));
  const [kinds] = toOpt(parameters.kinds, (given) =>
    toArray(given, "kinds").map((kind, i) => toChoice(kind, `kinds[${i}]`, KINDS)),
  );
  const [since] = toOpt(parameters.since, (time) => toTimestampNs(time, "since"));
  const [until] = toOpt(parameters.until, (time) => toTimestampNs(time, "until"));
  // It takes two events to tell the order.
  const pageSize = Math.max(toCount(parameters.pageSize ?? 100, "pageSize"), 2);
  const types = toOpt(kinds?.map((kind) => ({ [TAGS[kind]]: null }) as EventType));

  const fetchPage: FetchPage = async ({ start, end }, take, mayShrink) => {
    const filter = { canister, event_types: types, start_time: toOpt(start), end_time: toOpt(end) };
    const request = { filter: toOpt(filter), prev: [] as [], take: toOpt(BigInt(take)) };
    const method = salvaging(icrc120(METHOD), mayShrink ? take : 1);
    return (await connection.read(method, [request], parameters)).map(fromWireEvent);
  };
  const matches = ({ targetId, kind, loggedAtNs: atNs }: OrchestratorEvent): boolean =>
    (canister[0]?.toText() ?? targetId) === targetId &&
    (kinds?.some((wanted) => wanted === kind) ?? true) &&
    (atNs === undefined || ((since ?? atNs) <= atNs && atNs <= (until ?? atNs)));

  const window = { start: since && since - 1n, end: until === undefined ? until : until + 1n };
  const events = byTime(fetchPage, window, pageSize);
  let received = 0;
  let next = await events.next();
  for (; !next.done; next = await events.next()) {
    if (matches(next.value) && ++received) yield next.value;
  }
  if (next.value) return;
  const problem =
    "seems to cut its list of events, with no way to ask for the rest. Narrow it by `targetId`, `kinds` or time.";
  throw listIncomplete(connection, METHOD, problem, received);
}
