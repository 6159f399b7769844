import type { ReadOptions } from "../../core/connection.js";
import { toBoolean, toNat64, type NatInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import { openGovernance, type Governance } from "../../governance/either.js";
import { onDemand, type Demand, type ProposalsParameters } from "../../governance/listing.js";
import type { NnsGovernance } from "../../governance/nns/client.js";
import * as nns from "../../governance/nns/proposal.js";
import * as sns from "../../governance/sns/proposal.js";
import type { SnsTopicFilter } from "../../governance/sns/topics.js";
import { restored } from "./bytes.js";
import { Context, type FieldNameOptions } from "./context.js";
import { explainAction } from "./describe.js";
import { readHeld, readListedArgs, Tap, type HeldProposal } from "./read.js";
import type { ActionExplanation, ProposalExplanation } from "./types.js";

/** Parameters of {@link explainProposal}. */
export interface ExplainProposalParameters<Client extends Governance = Governance>
  extends ReadOptions, FieldNameOptions {
  /** The NNS or an SNS. */
  governance: Client;
  /** The proposal's id. */
  proposalId: NatInput;
}

/** Parameters of {@link explainProposals}. The filters are those of the client's `proposals`. */
export interface ExplainProposalsParameters<Client extends Governance = Governance>
  extends ProposalsParameters, FieldNameOptions {
  /** The NNS or an SNS. */
  governance: Client;
  /** Only these topics. */
  topics?: (Client extends NnsGovernance ? nns.NnsTopicFilter : SnsTopicFilter)["topics"];
  /**
   * Reads a proposal by id if the listing withheld part of it. Default true. With `false` no
   * proposal is read by id, and `withheld` says what is missing.
   */
  readWithheld?: boolean | undefined;
}

function toExplanation<Client extends Governance>(
  held: HeldProposal,
  { content, warnings, lines }: ActionExplanation,
): ProposalExplanation<Client> {
  const explanation: ProposalExplanation<Client> = {
    proposal: held.proposal as ProposalExplanation<Client>["proposal"],
    content,
    warnings,
    lines,
    withheld: held.action.withheld,
    rendering: held.rendering,
    selfDescribing: held.selfDescribing,
    successValue: held.successValue,
  };
  if (held.isUncertified) explanation.isUncertified = true;
  return explanation;
}

/** `candidates` are bytes from elsewhere, which are shown where they have a hash of the proposal's. */
export async function explainHeld<Client extends Governance>(
  held: HeldProposal,
  context: Context,
  candidates: Uint8Array[] = [],
): Promise<ProposalExplanation<Client>> {
  const { kind, connection } = context.governance;
  if (kind === "sns" && restored(held.action.args, candidates)?.kind === "hashOnly") {
    const args = await context.tolerating(() =>
      readListedArgs(connection, held.proposal.id, context.options),
    );
    if (args) candidates = [...candidates, args];
  }
  return toExplanation(held, await explainAction(held, context, candidates));
}

export function readFor(context: Context, proposalId: bigint): Promise<HeldProposal | undefined> {
  return readHeld(context.governance, proposalId, {
    ...context.options,
    dictionary: context.dictionary,
  });
}

/**
 * Says what a proposal does, from its action and not from its title or summary. Nothing that a
 * proposer can put in one makes it throw. `undefined` can mean purged, even if it was adopted.
 *
 * @example
 * ```ts
 * const explanation = await explainProposal({ governance: nns, proposalId: 138_000n });
 * for (const { label, value } of explanation?.lines ?? []) console.log(`${label}: ${value}`);
 * ```
 */
export async function explainProposal<Client extends Governance>(
  parameters: ExplainProposalParameters<Client>,
): Promise<ProposalExplanation<Client> | undefined> {
  checkParameters(parameters, keysOf.explainProposal);
  const context = new Context(openGovernance(parameters.governance), parameters);
  const held = await readFor(context, toNat64(parameters.proposalId, "proposalId"));
  return held && explainHeld<Client>(held, context);
}

/**
 * Lists proposals with their explanations, newest first, by `list_proposals`. It reads a proposal by
 * id only if the listing withheld part of it.
 *
 * @example
 * ```ts
 * for await (const { proposal, warnings } of explainProposals({ governance: nns, statuses: ["open"] })) {
 *   console.log(proposal.id, warnings);
 * }
 * ```
 */
export function explainProposals<Client extends Governance>(
  parameters: ExplainProposalsParameters<Client>,
): AsyncGenerator<ProposalExplanation<Client>, void> {
  return onDemand((demand) => explainListed(parameters, demand));
}

async function* explainListed<Client extends Governance>(
  parameters: ExplainProposalsParameters<Client>,
  demand: Demand,
): AsyncGenerator<ProposalExplanation<Client>, void> {
  checkParameters(parameters, keysOf.explainProposals);
  const context = new Context(openGovernance(parameters.governance), parameters);
  const readWithheld = toBoolean(parameters.readWithheld ?? true, "readWithheld");
  const tap = new Tap(context.governance.connection, context.dictionary);
  const { statuses, topics, motionsOnly, beforeProposalId, pageSize, certified, signal } =
    parameters;
  const filter = { statuses, topics, motionsOnly, beforeProposalId, pageSize, certified, signal };
  const proposals =
    context.governance.kind === "nns"
      ? nns.listProposals(tap, filter as nns.NnsProposalsParameters, demand)
      : sns.listProposals(tap, filter as sns.SnsProposalsParameters, demand);
  for await (const proposal of proposals) {
    const listed = tap.hold(proposal);
    const { withheld, args } = listed.action;
    const single =
      readWithheld && withheld.length > 0 ? await readFor(context, proposal.id) : undefined;
    if (single) {
      yield await explainHeld<Client>(single, context, args?.kind === "whole" ? [args.bytes] : []);
    } else {
      const explained = explainAction(listed, context);
      yield toExplanation<Client>(
        listed,
        explained instanceof Promise ? await explained : explained,
      );
    }
  }
}
