import type { GovernanceErrors } from "../core/errors/governance.js";
import { KitError } from "../core/errors/kit-error.js";
import { excerpt } from "../core/text.js";
import { nameOf, type EnumNames } from "./wire.js";

export interface WireRefusal {
  error_type: number;
  error_message: string;
}

type NamedCode = Exclude<keyof GovernanceErrors, "GOVERNANCE_REFUSED">;

const REMEDIES: Record<NamedCode, string> = {
  NEURON_NOT_FOUND: "Check the neuron's id and the network.",
  NEURON_NOT_AUTHORIZED: "Sign as a principal that may do this with the neuron.",
  NEURON_STAKE_TOO_LOW: "Use a neuron whose stake covers the reject cost.",
  NEURON_DISSOLVE_DELAY_TOO_SHORT: "Use a neuron with a longer dissolve delay.",
  KNOWN_NEURON_MUST_BE_PUBLIC: "A known neuron cannot be private.",
  FOLLOWEE_IS_PRIVATE: "Follow a public neuron.",
  NEURON_ALREADY_VOTED: "A vote cannot be changed.",
  NEURON_NOT_ELIGIBLE: "The neuron has no ballot on this proposal.",
  PROPOSAL_NOT_FOUND: "Check the proposal's id; old proposals are purged.",
  PROPOSAL_INVALID: "Correct the proposal.",
  VOTING_CLOSED: "It takes no more votes.",
  GOVERNANCE_UNAVAILABLE: "Try again later.",
};

// By the name of the error type, since the two canisters number theirs differently. One type often
// covers several cases, which only the wording tells apart. The first rule that fits wins.
const RULES: [reason: string, code: NamedCode, wording?: RegExp][] = [
  ["notFound", "PROPOSAL_NOT_FOUND", /proposal/i],
  // The NNS also gives this type for a hotkey that is not there.
  ["notFound", "NEURON_NOT_FOUND", /neuron/i],
  ["notAuthorized", "NEURON_NOT_ELIGIBLE", /^Neuron not \w+ to vote on proposal/],
  ["notAuthorized", "NEURON_NOT_AUTHORIZED"],
  // The NNS gave the first type for a short delay in 2025, and the second in 2026.
  ["insufficientFunds", "NEURON_DISSOLVE_DELAY_TOO_SHORT", /dissolve delay/],
  ["preconditionFailed", "NEURON_DISSOLVE_DELAY_TOO_SHORT", /dissolve delay/],
  ["insufficientFunds", "NEURON_STAKE_TOO_LOW"],
  ["preconditionFailed", "NEURON_STAKE_TOO_LOW", /enough.* stake/],
  ["preconditionFailed", "KNOWN_NEURON_MUST_BE_PUBLIC", /visibility.*known neuron/i],
  ["preconditionFailed", "FOLLOWEE_IS_PRIVATE", /is a private neuron/],
  ["preconditionFailed", "NEURON_ALREADY_VOTED", /already voted/],
  ["preconditionFailed", "VOTING_CLOSED", /deadline/],
  ["preconditionFailed", "NEURON_NOT_FOUND", /^No neuron|neuron with ID \d+ does not/],
  ["preconditionFailed", "PROPOSAL_NOT_FOUND", /^No proposal/],
  ["neuronAlreadyVoted", "NEURON_ALREADY_VOTED"],
  ["invalidProposal", "PROPOSAL_INVALID"],
  ["resourceExhausted", "GOVERNANCE_UNAVAILABLE", /proposals/],
  ["unavailable", "GOVERNANCE_UNAVAILABLE"],
  ["ledgerUpdateOngoing", "GOVERNANCE_UNAVAILABLE"],
  ["neuronLocked", "GOVERNANCE_UNAVAILABLE"],
];

export function refusalError(
  reasons: EnumNames<string>,
  { error_type: errorType, error_message: errorMessage }: WireRefusal,
  context: { canisterId: string; method: string },
): KitError {
  const reason = nameOf(reasons, errorType);
  const code = RULES.find(
    ([name, , wording]) => name === reason && (wording?.test(errorMessage.slice(0, 500)) ?? true),
  )?.[1];
  const said = `Governance refused ${context.method}: "${excerpt(errorMessage, 500)}"`;
  const details = { errorType, errorMessage };
  return code
    ? new KitError(code, `${said} ${REMEDIES[code]}`, { details, ...context })
    : new KitError("GOVERNANCE_REFUSED", `${said} (${reason})`, {
        details: { ...details, reason },
        ...context,
      });
}

/** A refusal that the SDK concludes from what it read. `problem` is a whole sentence. */
export function concludedError(
  code: NamedCode,
  problem: string,
  context: { canisterId: string; method: string },
): KitError {
  const details = { errorType: undefined, errorMessage: undefined };
  return new KitError(code, `${problem} ${REMEDIES[code]}`, { details, ...context });
}
