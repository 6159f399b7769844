import type { ReadOptions } from "../core/connection.js";
import type { KitError } from "../core/errors/kit-error.js";
import { toCount, toNat64, type NatInput } from "../core/input.js";
import { poll, pollUntil, toPolling } from "../core/poll.js";
import { openStored } from "../core/stored.js";
import { checkCallOptions } from "../core/transport/options.js";
import { withDeadline } from "../core/wait.js";
import type { GetProposalParameters } from "./council.js";
import type { ProposalsParameters } from "./listing.js";
import type { Proposal } from "./proposal.js";
import { concludedError } from "./refusal.js";

/** How a wait or a watcher polls. */
export interface ProposalPollOptions extends ReadOptions {
  /** The pause between two polls. Default 10,000. */
  pollIntervalMs?: number | undefined;
  /** Told of each outage that is ridden out. Any other error is thrown. */
  onError?: ((error: KitError) => void) | undefined;
}

/** Parameters of `waitForDecision`. */
export interface WaitForDecisionParameters extends GetProposalParameters, ProposalPollOptions {
  /** Gives up with `TIMEOUT` after this long. By default it waits for as long as voting takes. */
  timeoutMs?: number | undefined;
}

/** Where a proposal watcher has got to. It is plain JSON. */
export interface ProposalCursor {
  /** Names the record. */
  format: "proposal-cursor";
  /** The version of the format. */
  version: 1;
  /** The governance canister. */
  canisterId: string;
  /** The newest proposal that was dealt with, in decimal. */
  lastProposalId: string;
}

/** Parameters of `watchProposals`. */
export interface WatchProposalsParameters extends ProposalPollOptions {
  /** The cursor of the last event that you handled. Without one, watching starts now. */
  cursor?: ProposalCursor | undefined;
  /** Only motions. */
  motionsOnly?: boolean | undefined;
}

/** What `watchProposals` yields. Save `cursor` once you have handled the event. */
export type ProposalEvent<Item extends Proposal = Proposal> =
  | {
      /** The first event of a watcher without a cursor, so that there is one to save. */
      kind: "started";
      /** Resumes after this event. */
      cursor: ProposalCursor;
    }
  | {
      /** A proposal was made. It may be decided by now. */
      kind: "new";
      /** The proposal. */
      proposal: Item;
      /** Resumes after this event. */
      cursor: ProposalCursor;
    };

const FORMAT = "proposal-cursor";
// Most polls find nothing new, so they ask for little.
const POLL_PAGE_SIZE = 5;
const POLL_INTERVAL_MS = 10_000;

export async function waitForDecision<Item extends Proposal>(
  parameters: WaitForDecisionParameters,
  getProposal: (parameters: GetProposalParameters) => Promise<Item | undefined>,
  context: { canisterId: string; method: string },
): Promise<Item> {
  const { signal: callerSignal, certified } = checkCallOptions(parameters);
  const proposalId = toNat64(parameters.proposalId, "proposalId");
  const polling = toPolling(parameters, POLL_INTERVAL_MS);
  const wait = (signal: AbortSignal | undefined): Promise<Item> =>
    pollUntil({ ...polling, signal }, async () => {
      const read = (certified: boolean): Promise<Item | undefined> =>
        getProposal({ proposalId, certified, signal });
      // One node may not have seen a proposal that was only just made; consensus has.
      const proposal = (await read(certified)) ?? (certified ? undefined : await read(true));
      if (!proposal) {
        throw concludedError("PROPOSAL_NOT_FOUND", `There is no proposal ${proposalId}.`, context);
      }
      const { status, decidedAt } = proposal;
      return (status === "unknown" ? decidedAt : status !== "open") ? proposal : undefined;
    });
  if (parameters.timeoutMs === undefined) return wait(callerSignal);
  const timeoutMs = toCount(parameters.timeoutMs, "timeoutMs");
  return withDeadline({ timeoutMs, signal: callerSignal, ...context }, wait);
}

function openCursor(cursor: unknown, canisterId: string): bigint {
  const fields = openStored(cursor, "cursor", { format: FORMAT, latestVersion: 1, canisterId });
  return toNat64(fields.lastProposalId as NatInput, "cursor.lastProposalId");
}

/** `list` must not filter, so that a cursor means the same under any filter. */
export async function* watchProposals<Item extends Proposal>(
  parameters: WatchProposalsParameters,
  source: {
    canisterId: string;
    list: (parameters: ProposalsParameters) => AsyncIterable<Item>;
    matches: (proposal: Item) => boolean;
  },
): AsyncGenerator<ProposalEvent<Item>, never> {
  const { canisterId, list, matches } = source;
  const { signal, certified } = parameters;
  const polling = toPolling(parameters, POLL_INTERVAL_MS);
  const cursorAt = (id: bigint): ProposalCursor => ({
    format: FORMAT,
    version: 1,
    canisterId,
    lastProposalId: id.toString(),
  });

  async function newestId(): Promise<bigint> {
    for await (const { id } of list({ pageSize: 1, signal, certified })) return id;
    return 0n;
  }

  async function readAfter(last: bigint): Promise<{ newest: bigint; found: Item[] }> {
    const found: Item[] = [];
    let newest = last;
    let seen = 0;
    let beforeProposalId: bigint | undefined;
    for (const pageSize of [POLL_PAGE_SIZE, undefined]) {
      for await (const proposal of list({ pageSize, beforeProposalId, signal, certified })) {
        if (proposal.id <= last) return { newest, found };
        if (proposal.id > newest) newest = proposal.id;
        if (matches(proposal)) found.push(proposal);
        beforeProposalId = proposal.id;
        if (++seen === pageSize) break;
      }
      if (seen < POLL_PAGE_SIZE) break;
    }
    return { newest, found };
  }

  let last: bigint;
  if (parameters.cursor == null) {
    last = await pollUntil(polling, newestId);
    yield { kind: "started", cursor: cursorAt(last) };
  } else {
    last = openCursor(parameters.cursor, canisterId);
  }
  return yield* poll<ProposalEvent<Item>>(polling, async function* () {
    const { newest, found } = await readAfter(last);
    for (const proposal of found.reverse()) {
      yield { kind: "new", proposal, cursor: cursorAt(proposal.id) };
    }
    last = newest;
  });
}
