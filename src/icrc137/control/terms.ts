// Who votes on a veto canister's vetoes, for how long a command waits, and what a veto costs.
import { NS_PER_SECOND } from "../../core/time.js";
import { line } from "../../explain/call-lines.js";
import { MANAGEMENT_CANISTER_ID } from "../../explain/call.js";
import { formatDuration } from "../../explain/format.js";
import type { ExplanationLine } from "../../explain/types.js";
import { NNS_VOTING_PERIOD_SECONDS } from "../../governance/nns/proposal.js";
import { NNS_GOVERNANCE_CANISTER_ID } from "../../governance/nns/service.js";
import { motionVotingOf, readParameters } from "../../governance/sns/parameters.js";
import { asNat } from "../../icrc16/readers.js";
import { formatAmount } from "../../ledger/amount.js";
import { ICP_LEDGER_CANISTER_ID } from "../../ledger/icp-ledger-id.js";
import { ifReadable } from "../failed-reads.js";
import { WINDOW_KEY, type FeeTerms, type VetoMetadata } from "../metadata.js";
import { SUGGESTED_PERIOD_NS } from "../propose/timeline.js";
import type { Inspector } from "./inspector.js";
import type { ControlWarning, VetoTerms } from "./types.js";

async function readCouncil(
  inspector: Inspector,
  canisterId: string | undefined,
): Promise<Pick<VetoTerms, "council" | "votingPeriodSeconds">> {
  if (canisterId === undefined) return { council: "unknown", votingPeriodSeconds: undefined };
  if (canisterId === NNS_GOVERNANCE_CANISTER_ID) {
    return { council: "nns", votingPeriodSeconds: NNS_VOTING_PERIOD_SECONDS };
  }
  const [listed, parameters] = await Promise.all([
    inspector.listedSnses(),
    ifReadable(readParameters(inspector.connection.to(canisterId), inspector.options)),
  ]);
  return {
    council: listed.some(({ governanceId }) => governanceId === canisterId) ? "sns" : "unknown",
    votingPeriodSeconds: parameters && motionVotingOf(parameters).votingPeriodSeconds,
  };
}

function windowsIn({ entries }: VetoMetadata): bigint[] {
  return entries.flatMap(([key, value]) => (WINDOW_KEY.test(key) ? (asNat(value) ?? []) : []));
}

/** `controlledId` is the canister that the veto canister controls on the way to the audited one. */
export async function readTerms(
  inspector: Inspector,
  vetoCanisterId: string,
  controlledId: string,
): Promise<VetoTerms> {
  // Terms go by the callee. A controller changes a canister by calling the management canister, and a
  // veto canister changes its own terms by calling itself.
  const [own, ...others] = await Promise.all(
    [controlledId, MANAGEMENT_CANISTER_ID, vetoCanisterId].map((calleeId) =>
      ifReadable(inspector.metadata(vetoCanisterId, calleeId)),
    ),
  );
  const windows = [own, ...others].flatMap((metadata) => (metadata ? windowsIn(metadata) : []));
  return {
    vetoCanisterId,
    governanceCanisterId: own?.governanceCanisterId,
    ...(await readCouncil(inspector, own?.governanceCanisterId)),
    defaultWindowNs: own?.defaultVetoWindowNs,
    shortestWindowNs: windows.sort((a, b) => (a < b ? -1 : 1))[0],
    vetoFee: own?.vetoFee,
  };
}

export function warnAboutTerms(terms: VetoTerms): ControlWarning[] {
  const { vetoCanisterId: canisterId, governanceCanisterId, shortestWindowNs } = terms;
  const warnings: ControlWarning[] = [];
  const warn = (kind: ControlWarning["kind"], message: string): void =>
    void warnings.push({ kind, canisterId, message });
  const voteNs = (terms.votingPeriodSeconds ?? 0n) * NS_PER_SECOND || SUGGESTED_PERIOD_NS;
  if (shortestWindowNs !== undefined && shortestWindowNs < voteNs) {
    const takes = terms.votingPeriodSeconds ? "takes" : "commonly takes";
    warn(
      "shortWindow",
      `${canisterId} can run a command after ${formatDuration(shortestWindowNs)}, and a vote ${takes} ${formatDuration(voteNs)}. The command may run before a veto is adopted.`,
    );
  }
  if (terms.defaultWindowNs === undefined) {
    warn("windowNotStated", `${canisterId} does not say how long a command waits for a veto.`);
  }
  if (terms.council === "unknown") {
    warn(
      "unknownCouncil",
      governanceCanisterId
        ? `The vetoes of ${canisterId} are decided by ${governanceCanisterId}, which is neither the NNS nor an SNS that SNS-W lists. It may be the admin's own.`
        : `${canisterId} does not say who votes on its vetoes.`,
    );
  }
  return warnings;
}

/** The admin chooses the symbol and the decimals of a fee's token, so only ICP is named. */
function describeFee(fee: FeeTerms | undefined): string {
  if (fee?.kind === "none") return "none";
  if (fee?.kind !== "fee") return "cannot be read";
  return fee.ledgerId === ICP_LEDGER_CANISTER_ID
    ? `${formatAmount(fee.amount, { decimals: 8 })} ICP`
    : `${fee.amount} units on ledger ${fee.ledgerId}`;
}

export function termsLines(terms: VetoTerms): ExplanationLine[] {
  const { governanceCanisterId, defaultWindowNs, shortestWindowNs } = terms;
  const voters = {
    nns: "the NNS",
    sns: `the SNS with governance ${governanceCanisterId}`,
    unknown: governanceCanisterId ?? "not stated",
  };
  const details = [
    ...line("Vetoes are decided by", voters[terms.council]),
    ...line(
      "Window",
      defaultWindowNs === undefined ? "not stated" : formatDuration(defaultWindowNs),
    ),
    ...line(
      "Shortest window",
      shortestWindowNs !== undefined &&
        shortestWindowNs !== defaultWindowNs &&
        formatDuration(shortestWindowNs),
    ),
    ...line("Veto fee", describeFee(terms.vetoFee)),
  ];
  return [
    ...line("Veto canister", terms.vetoCanisterId),
    ...details.map((detail) => ({ ...detail, depth: 1 })),
  ];
}
