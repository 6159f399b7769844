import { toNat64 } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import { openGovernance, type Governance } from "../../governance/either.js";
import { concludedError } from "../../governance/refusal.js";
import { Context } from "../explain/context.js";
import { explainHeld, readFor } from "../explain/explain-proposal.js";
import type { HeldProposal } from "../explain/read.js";
import { check } from "./check.js";
import { checksOf } from "./checks.js";
import { toExpectation } from "./expectation.js";
import type { ProposalVerification, VerifyProposalParameters } from "./types.js";

export const UNCERTIFIED =
  "The proposal is too large for a certified read, so all this rests on the word of one node.";

export async function readExisting(context: Context, proposalId: bigint): Promise<HeldProposal> {
  const held = await readFor(context, proposalId);
  if (held) return held;
  const { kind, connection } = context.governance;
  throw concludedError(
    "PROPOSAL_NOT_FOUND",
    `There is no proposal ${proposalId}, or it was purged.`,
    {
      canisterId: connection.canisterId,
      method: kind === "nns" ? "get_proposal_info" : "get_proposal",
    },
  );
}

/**
 * Compares a proposal with what you built, from a certified read. It gives `matches` only if all that
 * the proposal will run was compared, so for an upgrade give `targetId`, `module` and any `args`.
 * A proposal that does not exist gives `PROPOSAL_NOT_FOUND`.
 *
 * @example
 * ```ts
 * const { kind, checks } = await verifyProposal({ governance: nns, proposalId, targetId, module, args });
 * if (kind !== "matches") console.log(checks.filter((check) => check.kind !== "matches"));
 * ```
 */
export async function verifyProposal<Client extends Governance>(
  parameters: VerifyProposalParameters<Client>,
): Promise<ProposalVerification<Client>> {
  checkParameters(parameters, keysOf.verifyProposal);
  const { signal, idl, names } = parameters;
  const context = new Context(openGovernance(parameters.governance), {
    signal,
    idl,
    names,
    certified: true,
  });
  const expected = toExpectation(parameters);
  const held = await readExisting(context, toNat64(parameters.proposalId, "proposalId"));
  const candidates = [expected.args, expected.payload].filter((bytes) => bytes !== undefined);
  const explanation = await explainHeld<Client>(held, context, candidates);
  const checks = [
    held.isUncertified
      ? check("read", "cannotTell", UNCERTIFIED)
      : check("read", "matches", "The read is certified."),
    ...(await checksOf(expected, explanation.content, signal)),
  ];
  const kind = (["differs", "cannotTell"] as const).find((verdict) =>
    checks.some((one) => one.kind === verdict),
  );
  return { kind: kind ?? "matches", checks, explanation };
}
