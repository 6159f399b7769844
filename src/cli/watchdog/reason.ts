import type { CommandConcern } from "ic-governance-kit/icrc137";

/** A batch can raise any number of concerns, and the motion lists the details anyway. */
const MAX_CONCERNS = 5;

/**
 * Some concerns end by naming the operator's own policy. A motion has these words for voters instead.
 */
const FOR_VOTERS: [ofPolicy: RegExp, toVoter: string][] = [
  [/That is not on our allow-list\.$/, "The proposer has not reviewed and approved this install."],
  [
    /That is a veto canister, an orchestrator or another that we trust\.$/,
    "The veto itself relies on that canister, so new code there could switch the veto off.",
  ],
  [
    /The module is allowed, but the arguments are not on our allow-list\.$/,
    "The proposer has approved the module, but not these arguments, which can change what it does.",
  ],
  [
    /is not a trusted canister\. A method's name does not prove what it does\.$/,
    "is the canister that the command calls, and the proposer has not checked that it does what its methods' names say.",
  ],
];

/** The reason that a motion gives when its proposer writes none. It is empty without a concern. */
export function reasonFrom(concerns: readonly CommandConcern[]): string {
  if (concerns.length === 0) return "";
  const points = concerns
    .slice(0, MAX_CONCERNS)
    .map(({ message }) => FOR_VOTERS.reduce((text, [from, to]) => text.replace(from, to), message));
  const more = concerns.length - MAX_CONCERNS;
  if (more > 0) points.push(`There are ${more} more concerns.`);
  return [
    "This command should not run, for these reasons:",
    "",
    ...points.map((point) => `- ${point}`),
  ].join("\n");
}
