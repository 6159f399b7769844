import { Connection } from "../../core/connection.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { checkParameters } from "../../core/parameters.js";
import { checkCallOptions } from "../../core/transport/options.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import { isCanisterId } from "../../governance/sns/canisters.js";
import { Inspector } from "./inspector.js";
import { readTerms, termsLines, warnAboutTerms } from "./terms.js";
import { readTree, unknownAbout, type Place } from "./tree.js";
import type { AuditControlParameters, BackDoor, ControlAudit, ControlNode } from "./types.js";

/** A controller with one of these roles can change a canister without waiting for a veto. */
const ACTORS: readonly ControlNode["role"][] = ["key", "anyone", "nnsRoot", "snsRoot"];

function toBackDoor({ node, path }: Place): BackDoor {
  const controlled = path.slice(0, -1).reverse().join(", which controls ");
  return { path, message: `${node.id}, ${node.description}, controls ${controlled}.` };
}

function verdictOf(
  audit: Omit<ControlAudit, "kind" | "message">,
  isControlledByVeto: boolean,
): Pick<ControlAudit, "kind" | "message"> {
  const { canisterId, backDoors, vetoCanisterIds, unknowns, warnings } = audit;
  if (backDoors.length > 0) {
    const isSilent = unknowns.some(({ kind }) => kind === "noAnswer");
    const doubt = isSilent ? ", but some canisters did not answer" : "";
    return vetoCanisterIds.length > 0
      ? { kind: "backDoor", message: `${canisterId} can be changed with no command and no veto.` }
      : {
          kind: "notGuarded",
          message: `${canisterId} can be changed with no veto. No veto canister was found above it${doubt}.`,
        };
  }
  if (unknowns.some(({ kind }) => kind !== "ownWord")) {
    const message = `No way to change ${canisterId} without a veto was found, but there may be one.`;
    return { kind: "cannotTell", message };
  }
  if (!isControlledByVeto) {
    const message = `Nobody can change ${canisterId}: it has no controller that can act, so it needs no veto.`;
    return { kind: "notGuarded", message };
  }
  const weakness = warnings.length > 0 ? " The warnings say why a veto may fail all the same." : "";
  return { kind: "guarded", message: `Only a veto canister can change ${canisterId}.${weakness}` };
}

export function checkCanisterId(canisterId: string, argument: string): string {
  if (isCanisterId(canisterId)) return canisterId;
  throw invalidArgument(argument, `is ${canisterId}, which is not the id of a canister.`);
}

export async function audit(inspector: Inspector, canisterId: string): Promise<ControlAudit> {
  const { places, unknowns } = await readTree(inspector, canisterId);
  const vetoes = places.filter(({ node }) => node.role === "vetoCanister");
  const terms = await Promise.all(
    vetoes
      .filter(({ node }) => !node.isRepeat)
      .map(({ node, path }) => readTerms(inspector, node.id, path.at(-2) ?? node.id)),
  );
  for (const { vetoCanisterId, vetoFee, votingPeriodSeconds, ...windows } of terms) {
    const canBeVetoed = votingPeriodSeconds && windows.defaultWindowNs && windows.shortestWindowNs;
    if (!vetoFee) unknowns.push(unknownAbout("noAnswer", vetoCanisterId));
    else if (!canBeVetoed) unknowns.push(unknownAbout("unprovenVeto", vetoCanisterId));
  }
  const findings = {
    canisterId,
    tree: places[0].node,
    backDoors: places
      .slice(1)
      .flatMap((place) => (ACTORS.includes(place.node.role) ? toBackDoor(place) : [])),
    vetoCanisterIds: terms.map(({ vetoCanisterId }) => vetoCanisterId),
    terms,
    lines: terms.flatMap(termsLines),
    warnings: terms.flatMap(warnAboutTerms),
    unknowns: [...new Map(unknowns.map((unknown) => [unknown.message, unknown])).values()],
  };
  const isControlledByVeto = vetoes.some(({ path }) => path.length > 1);
  return { ...verdictOf(findings, isControlledByVeto), ...findings };
}

/**
 * Says who can change a canister, and whether a veto stands in their way. It follows the controllers
 * that the network certifies, and asks each canister among them whether it serves ICRC-137 or
 * ICRC-120. Every read is certified. A controller that does not answer is noted in `unknowns`.
 *
 * @example
 * ```ts
 * const { kind, backDoors } = await auditControl({ agent, canisterId });
 * if (kind !== "guarded") console.warn(kind, backDoors.map(({ message }) => message));
 * ```
 */
export async function auditControl(parameters: AuditControlParameters): Promise<ControlAudit> {
  checkParameters(parameters, keysOf.auditControl);
  const connection = new Connection(parameters);
  const canisterId = checkCanisterId(connection.canisterId, "canisterId");
  return audit(new Inspector(connection, checkCallOptions(parameters)), canisterId);
}
