// Proposal paging, which the NNS and the SNS do alike.
import { limits } from "../core/collect.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import { invalidArgument, KitError } from "../core/errors/kit-error.js";
import {
  toArray,
  toBoolean,
  toChoice,
  toCount,
  toNat64,
  toOpt,
  type NatInput,
} from "../core/input.js";
import { listIncomplete, PageSizer } from "../core/paging.js";
import { checkParameters } from "../core/parameters.js";
import { throwIfAborted } from "../core/wait.js";
import * as keysOf from "../generated/parameters/governance.js";
import type { Motion, MotionsParameters, ProposalStatus } from "./council.js";
import { STATUSES, toMotion, type Proposal } from "./proposal.js";
import { choicesOf, toWholeSecond } from "./wire.js";

/** Parameters of `proposals`. A proposal must pass every filter that is given. */
export interface ProposalsParameters extends ReadOptions {
  /** Only proposals with one of these statuses. An adopted motion is `executed`. */
  statuses?: readonly Exclude<ProposalStatus, "unknown">[] | undefined;
  /** Only motions. */
  motionsOnly?: boolean | undefined;
  /** Only proposals with a lower id than this. */
  beforeProposalId?: NatInput | undefined;
  /**
   * Proposals a call, at most 100. By default `collect` asks for no more than its `limit`, and a
   * loop for 10 and then for 100 at a time.
   */
  pageSize?: number | undefined;
}

export interface PageRequest {
  limit: number;
  before_proposal: [] | [{ id: bigint }];
  include_status: Int32Array;
  include_reward_status: Int32Array;
}

/** The wire's numbers. A symbol, since users' own objects get here too. */
export const REWARD_STATUSES = /* @__PURE__ */ Symbol();
type Listing = ProposalsParameters & { [REWARD_STATUSES]?: number[] };

const MAX_PAGE_SIZE = 100;
// A loop does not say when it will stop.
const FIRST_PAGE_SIZE = 10;

/** How many proposals the reader of a list is expected to take. Known once it starts reading. */
export type Demand = () => number;

export function onDemand<List extends object>(open: (demand: Demand) => List): List {
  const list: List = open(() => limits.get(list) ?? FIRST_PAGE_SIZE);
  return list;
}

/** The canisters read an empty filter as "all", which whoever computed it would not expect. */
export function toFilter<Item>(items: readonly Item[], argument: string): Item[] {
  const filter = toArray(items, argument);
  if (filter.length > 0) return filter;
  throw invalidArgument(argument, "is empty, so nothing could match. Leave it out to get all.");
}

/** Newest first. `motionsOnly` is left to the caller, who may want to stop on any proposal. */
export async function* pageProposals<Item extends Proposal>(
  connection: Connection,
  parameters: Listing,
  readPage: (request: PageRequest) => Promise<Item[]>,
  demand?: Demand,
): AsyncGenerator<Item, void> {
  const { statuses, beforeProposalId, pageSize = MAX_PAGE_SIZE } = parameters;
  const include_status = Int32Array.from(
    statuses === undefined ? [] : toFilter(statuses, "statuses"),
    (status) => STATUSES.indexOf(toChoice(status, "statuses", choicesOf(STATUSES))),
  );
  const filter = {
    include_status,
    include_reward_status: Int32Array.from(parameters[REWARD_STATUSES] ?? []),
  };
  const sizer = new PageSizer(toCount(pageSize, "pageSize", 1, MAX_PAGE_SIZE));
  let before =
    beforeProposalId === undefined ? undefined : toNat64(beforeProposalId, "beforeProposalId");
  const wanted = demand && !parameters.pageSize ? demand() : 0;
  let received = 0;
  for (;;) {
    const cursor = { before_proposal: toOpt(before, (id) => ({ id })) };
    const { page, limit } = await sizer.read(
      async (limit) => ({ page: await readPage({ limit, ...cursor, ...filter }), limit }),
      wanted > received ? wanted - received : Infinity,
    );
    const start = before;
    for (const proposal of page.sort((a, b) => Number(b.id - a.id))) {
      if (before !== undefined && proposal.id >= before) continue;
      throwIfAborted(parameters.signal);
      before = proposal.id;
      received++;
      yield proposal;
    }
    // Filters apply before the limit, so a short page is the last.
    if (page.length < limit) return;
    if (before === start) {
      const problem = "ignores the cursor, so older proposals cannot be listed.";
      throw listIncomplete(connection, "list_proposals", problem, received);
    }
  }
}

function lacksText({ unreadPaths }: Proposal): boolean {
  return unreadPaths?.includes("proposal") ?? false;
}

/** Neither canister can filter by action alone, so the action is tested here. */
export function motionFilter(parameters: {
  motionsOnly?: boolean | undefined;
}): (proposal: Proposal) => boolean {
  const motionsOnly = toBoolean(parameters.motionsOnly ?? false, "motionsOnly");
  return (proposal) => !motionsOnly || proposal.action.kind === "motion" || lacksText(proposal);
}

export async function* listMotions(
  connection: Connection,
  parameters: MotionsParameters,
  list: (parameters: ProposalsParameters) => AsyncIterable<Proposal>,
): AsyncGenerator<Motion, void> {
  checkParameters(parameters, keysOf.motions, connection);
  const { signal, certified } = parameters;
  const since = toWholeSecond(parameters.since ?? 0n, "since");
  for await (const proposal of list({
    motionsOnly: true,
    pageSize: MAX_PAGE_SIZE,
    signal,
    certified,
  })) {
    if (proposal.createdAt < since) return;
    // Whoever looks for a motion before paying for one must not take this for none.
    if (lacksText(proposal)) {
      const message = `Proposal ${proposal.id} may be a motion, and its text cannot be read.`;
      throw new KitError("UNEXPECTED_REPLY", message, { details: {}, method: "list_proposals" });
    }
    const motion = toMotion(proposal);
    if (motion) yield motion;
  }
}
