import type { Connection, ReadOptions } from "../../core/connection.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import { openGovernance, type Governance, type OpenGovernance } from "../../governance/either.js";
import { REWARD_STATUSES } from "../../governance/listing.js";
import type { NnsGovernance } from "../../governance/nns/client.js";
import { pagesOf as nnsPagesOf, type NnsProposal } from "../../governance/nns/proposal.js";
import { pagesOf as snsPagesOf, type SnsProposal } from "../../governance/sns/proposal.js";
import { toWholeSecond } from "../../governance/wire.js";

/** A proposal as a client gives it. */
export type ProposalOf<Client extends Governance = Governance> = Client extends NnsGovernance
  ? NnsProposal
  : SnsProposal;

/** Parameters of {@link listVotableProposals}. */
export interface VotableProposalsParameters<
  Client extends Governance = Governance,
> extends ReadOptions {
  /** The NNS or an SNS. */
  governance: Client;
  /** Proposals a call, at most 100, which is the default. */
  pageSize?: number | undefined;
}

export type ListOptions = Omit<VotableProposalsParameters, "governance">;

// Reward statuses. A proposal to manage a neuron has the second all its life.
const [ACCEPTING_VOTES, INELIGIBLE] = [1, 4];

/** With `needsCaller` a wallet prompts for each page, and the ballots are always the caller's. */
export async function* readNnsVotable(
  connection: Connection,
  { signal, certified, pageSize }: ListOptions,
  needsCaller = false,
): AsyncGenerator<NnsProposal, void> {
  const options = { signal, certified, pageSize, [REWARD_STATUSES]: [ACCEPTING_VOTES, INELIGIBLE] };
  for await (const proposal of nnsPagesOf(connection, options, { needsCaller })) {
    const { rewardStatus, deadlineAt } = proposal;
    if (rewardStatus === "ineligible" && deadlineAt) {
      if (deadlineAt <= toWholeSecond(await connection.nowNs(options), "now")) continue;
    }
    yield proposal;
  }
}

export function readSnsVotable(
  connection: Connection,
  { signal, certified, pageSize }: ListOptions,
): AsyncGenerator<SnsProposal, void> {
  const options = { signal, certified, pageSize, [REWARD_STATUSES]: [ACCEPTING_VOTES] };
  return snsPagesOf(connection, options, false);
}

export function readVotable(
  { kind, connection }: OpenGovernance,
  options: ListOptions,
): AsyncGenerator<NnsProposal | SnsProposal, void> {
  return kind === "nns" ? readNnsVotable(connection, options) : readSnsVotable(connection, options);
}

/**
 * Lists the proposals that still take votes, newest first, by `list_proposals`. Those that are
 * decided are among them until their deadline, since a vote on them still earns rewards. Proposals
 * to manage an NNS neuron are listed only to its managers, so not through a `readAgent`.
 *
 * @example
 * ```ts
 * for await (const { id, status } of listVotableProposals({ governance: nns })) console.log(id, status);
 * ```
 */
export async function* listVotableProposals<Client extends Governance>(
  parameters: VotableProposalsParameters<Client>,
): AsyncGenerator<ProposalOf<Client>, void> {
  checkParameters(parameters, keysOf.listVotableProposals);
  const proposals = readVotable(openGovernance(parameters.governance), parameters);
  yield* proposals as AsyncGenerator<ProposalOf<Client>, void>;
}
