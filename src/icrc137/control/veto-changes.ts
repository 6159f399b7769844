// Compares a veto canister's terms and emergency stops with those in the cursor.
import { ifServed } from "../../core/service.js";
import { collect } from "../../core/collect.js";
import { formatDuration, listOf } from "../../explain/format.js";
import { isCanisterId } from "../../governance/sns/canisters.js";
import { asNat, asPrincipal } from "../../icrc16/readers.js";
import type { Icrc16Map, Icrc16Value } from "../../icrc16/value.js";
import { accountKey } from "../../ledger/account.js";
import { explainCommand } from "../explain/explain-command.js";
import { ENDED_STOP_STATUSES } from "../from-wire.js";
import { asAccount, GOVERNANCE_KEY, WINDOW_KEY } from "../metadata.js";
import { isPlainMethod } from "../motion/wording.js";
import { commandsOf, statusFilter, stopsOf } from "../records.js";
import type { Command } from "../types.js";
import type { Poll } from "./canister-changes.js";
import type { ControlChange, WatchedTerms } from "./watch-types.js";

type Change = Extract<ControlChange, { kind: "termsChanged" }>["changes"][number];

const FEE_KEY = /^icrc137_(veto|stop)_fee_(amount|ledger|account)$/;
const NOT_MANAGING = ["transfer", "approve", "requestCommand", "depositCycles"];

export function watchedTermsOf({ cursor }: Poll, vetoCanisterId: string): WatchedTerms {
  return (cursor.vetoes[vetoCanisterId] ??= { targetIds: [], terms: {} });
}

/** What a watch has learnt from the commands of one veto canister. */
export interface KnownCommands {
  nextId: bigint;
  /** The canisters that the commands call. Terms can differ by callee. */
  calleeIds: Set<string>;
}

/** These reads decide only what else is watched, so queries will do, and those cost no cycles. */
async function* newCommands(
  { inspector }: Poll,
  vetoCanisterId: string,
  { nextId }: KnownCommands,
): AsyncGenerator<Command> {
  const records = commandsOf(inspector.connection.to(vetoCanisterId));
  const options = { signal: inspector.options.signal };
  if (nextId === 0n) return yield* records.list(statusFilter(), options);
  // A reinstalled canister uses its ids again, so a new command can then be found only by its status.
  yield* records.list(statusFilter("pending"), options);
  // A command with a short window can come and run between two polls.
  for (let id = nextId; ; id++) {
    const command = await records.get(id, options);
    if (!command) return;
    yield command;
  }
}

function addTarget(watched: WatchedTerms, targetId: string): void {
  if (isCanisterId(targetId) && !watched.targetIds.includes(targetId)) {
    watched.targetIds.push(targetId);
  }
}

export async function learnTargets(
  poll: Poll,
  vetoCanisterId: string,
  known: KnownCommands,
): Promise<void> {
  let { nextId } = known;
  for await (const command of newCommands(poll, vetoCanisterId, known)) {
    if (command.id >= nextId) nextId = command.id + 1n;
    if (command.status === "canceled" || command.status === "vetoed") continue;
    for (const { kind, targetId } of explainCommand({ command }).actions) {
      if (NOT_MANAGING.includes(kind)) continue;
      addTarget(watchedTermsOf(poll, vetoCanisterId), targetId);
      known.calleeIds.add(command.request.canisterId);
    }
  }
  known.nextId = nextId;
}

function toText(value: Icrc16Value): string {
  const account = asAccount(value);
  return `${asNat(value) ?? asPrincipal(value) ?? (account ? accountKey(account) : "unreadable")}`;
}

function termsIn(entries: Icrc16Map): Record<string, string> {
  const terms: Record<string, string> = {};
  for (const [key, value] of entries) {
    if (key !== GOVERNANCE_KEY && !WINDOW_KEY.test(key) && !FEE_KEY.test(key)) continue;
    terms[key] = key in terms ? `${terms[key]}, ${toText(value)}` : toText(value);
  }
  return terms;
}

function describeChange({ key, before, after }: Change): string {
  const show = (value: string | undefined): string =>
    value && WINDOW_KEY.test(key) && /^\d+$/.test(value)
      ? formatDuration(BigInt(value))
      : (value ?? "not stated");
  const [, fee, part] = FEE_KEY.exec(key) ?? [];
  const [, method] = /^icrc137_veto_window_([^]*)/.exec(key) ?? [];
  let name = key === GOVERNANCE_KEY ? "the governance canister" : "the default window";
  if (fee) name = `the ${part} of the ${fee === "veto" ? "veto fee" : "stop deposit"}`;
  if (method !== undefined) {
    name = `the window of ${isPlainMethod(method) ? method : "a method with an unusual name"}`;
  }
  return `${name} from ${show(before)} to ${show(after)}`;
}

/** Most canisters state the same terms for every callee, so equal changes make one event. */
export async function* termsChanges(
  poll: Poll,
  vetoCanisterId: string,
  calleeIds: Iterable<string>,
): AsyncGenerator<ControlChange> {
  const { terms } = watchedTermsOf(poll, vetoCanisterId);
  const groups = new Map<string, { changes: Change[]; latest: WatchedTerms["terms"] }>();
  for (const calleeId of new Set([vetoCanisterId, ...calleeIds, ...Object.keys(terms)])) {
    const metadata = await ifServed(poll.inspector.metadata(vetoCanisterId, calleeId));
    const after = termsIn(metadata?.entries ?? []);
    const before = (terms[calleeId] ??= after);
    const changes = Object.keys({ ...before, ...after })
      .map((key) => ({ key, before: before[key], after: after[key] }))
      .filter((change) => change.before !== change.after);
    const group = groups.get(JSON.stringify(changes)) ?? { changes, latest: {} };
    group.latest[calleeId] = after;
    if (changes.length > 0) groups.set(JSON.stringify(changes), group);
  }
  for (const { changes, latest } of groups.values()) {
    Object.assign(terms, latest);
    const scope =
      vetoCanisterId in latest ? "" : `, for commands to ${listOf(Object.keys(latest))},`;
    const message = `${vetoCanisterId} changed${scope} ${listOf(changes.map(describeChange))}.`;
    yield { kind: "termsChanged", message, vetoCanisterId, changes };
  }
}

export async function* stopChanges(
  poll: Poll,
  vetoCanisterId: string,
): AsyncGenerator<ControlChange> {
  const { connection, options } = poll.inspector;
  const watched = watchedTermsOf(poll, vetoCanisterId);
  const listing = stopsOf(connection.to(vetoCanisterId)).list(statusFilter(), options);
  const stops = (await ifServed(collect(listing))) ?? [];
  for (const { canisterId } of stops) addTarget(watched, canisterId);
  const ended = stops.filter(({ status }) => ENDED_STOP_STATUSES.includes(status));
  const ids = ended.map(({ id }) => `${id}`);
  // A reinstalled canister uses its ids again. So an id is remembered only while the stop with that id
  // has ended, and a new stop with the same id is reported in its turn.
  const reported = (watched.endedStopIds = ids.filter(
    (id) => watched.endedStopIds?.includes(id) ?? true,
  ));
  for (const stop of ended.filter(({ id }) => !reported.includes(`${id}`))) {
    reported.push(`${stop.id}`);
    const message = `Emergency stop ${stop.id} of ${stop.canisterId} is no longer in force: its status is ${stop.status}.`;
    yield { kind: "stopEnded", message, stop };
  }
}
