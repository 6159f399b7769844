// Follows controllers upward, level by level, so that each canister is expanded where it is nearest to
// the audited one.
import { isKitError } from "../../core/errors/kit-error.js";
import { orFailure } from "../failed-reads.js";
import { roleOfId, type Inspector, type Probe } from "./inspector.js";
import type { ControlNode, ControlUnknown } from "./types.js";

/** A node, and the way to it from the audited canister. */
export interface Place {
  node: ControlNode;
  path: string[];
}

export interface ControlTree {
  /** Level by level. The first is the audited canister. */
  places: [Place, ...Place[]];
  unknowns: ControlUnknown[];
}

// A canister has up to ten controllers, so a hostile admin could make the tree as large as they like.
const MAX_CANISTERS = 100;

const DESCRIPTIONS: Record<ControlNode["role"], string> = {
  vetoCanister: "a veto canister",
  orchestrator: "an orchestrator",
  nnsRoot: "the root of the NNS",
  snsRoot: "the root of an SNS",
  key: "a person's key",
  anyone: "the anonymous principal, which is anyone",
  nobody: "the management canister, which never acts by itself",
  unknown: "a canister that we know nothing of",
};

const UNKNOWNS: Record<ControlUnknown["kind"], (id: string) => string> = {
  ownWord: (id) =>
    `${id} answers as a veto canister does, which does not prove that it obeys a veto. Compare its module hash with a build that you trust.`,
  unprovenVeto: (id) =>
    `${id} does not state both a window above zero and voters that we recognise, so it may be that nobody can veto its commands.`,
  orchestratorAdmins: (id) =>
    `${id} is an orchestrator, and ICRC-120 has no way to list its admins. Any admin can make it change the canisters that it controls, with no veto.`,
  unknownCode: (id) => `${id} is a controller, and we do not know whom its code obeys.`,
  noAnswer: (id) => `${id} did not answer every question, so it may be more than it seems.`,
  noRecord: (id) =>
    `The network certifies no controllers for ${id}. It may have been deleted, or be on another network.`,
  tooManyCanisters: (id) =>
    `The audit stops after ${MAX_CANISTERS} canisters, and did not read ${id} and those after it.`,
};

export function unknownAbout(kind: ControlUnknown["kind"], canisterId: string): ControlUnknown {
  return { kind, canisterId, message: UNKNOWNS[kind](canisterId) };
}

function nodeOf(id: string, role: ControlNode["role"] = "unknown"): ControlNode {
  const description = DESCRIPTIONS[role];
  return { id, role, description, moduleHash: undefined, controllers: undefined, isRepeat: false };
}

/** Fills a node in. Only a failure to read the audited canister's own controllers is thrown. */
async function inspect(
  inspector: Inspector,
  { node, path }: Place,
): Promise<{ probe: Probe; problem?: ControlUnknown["kind"] }> {
  const isAudited = path.length === 1;
  const reading = inspector.state(node.id);
  const [state, probe] = await Promise.all([
    isAudited ? reading : orFailure(reading),
    inspector.probe(node.id),
  ]);
  const listed = probe.role === "snsRoot" || probe.failure ? await inspector.listedSnses() : [];
  const isListedRoot = listed.some(({ rootId }) => rootId === node.id);
  Object.assign(
    node,
    nodeOf(node.id, roleOfId(node.id) ?? (isListedRoot ? "snsRoot" : probe.role)),
  );
  if (isListedRoot && !isAudited) return { probe: { ...probe, failure: undefined } };
  if (node.role === "snsRoot" && !isListedRoot) {
    node.description += " that SNS-W does not list";
  }
  if (isKitError(state)) return { probe, problem: "noAnswer" };
  if (!state.controllers) return { probe, problem: "noRecord" };
  node.moduleHash = state.moduleHash;
  node.controllers = state.controllers.map((id) => nodeOf(id, roleOfId(id)));
  return { probe };
}

/** What stays open about a canister that can change the audited one. */
function doubtsAbout({ role }: ControlNode, probe: Probe): ControlUnknown["kind"][] {
  return [
    ...(probe.isOrchestrator ? (["orchestratorAdmins"] as const) : []),
    ...(probe.failure ? (["noAnswer"] as const) : []),
    ...(role === "unknown" ? (["unknownCode"] as const) : []),
    ...(role === "vetoCanister" ? (["ownWord"] as const) : []),
  ];
}

export async function readTree(inspector: Inspector, canisterId: string): Promise<ControlTree> {
  const places: ControlTree["places"] = [{ node: nodeOf(canisterId), path: [canisterId] }];
  const firsts = new Map([[canisterId, places[0].node]]);
  const unknowns: ControlUnknown[] = [];
  const probes = new Map<string, Probe>();
  for (let level: Place[] = [places[0]]; level.length > 0;) {
    const findings = await Promise.all(
      level.map(async (place) => ({ id: place.node.id, ...(await inspect(inspector, place)) })),
    );
    for (const { id, probe, problem } of findings) {
      probes.set(id, probe);
      if (problem) unknowns.push(unknownAbout(problem, id));
    }
    const above = level.flatMap(({ node, path }) =>
      (node.controllers ?? []).map((next) => ({ node: next, path: [...path, next.id] })),
    );
    places.push(...above);
    level = [];
    for (const place of above) {
      const { node } = place;
      node.isRepeat = firsts.has(node.id);
      if (node.isRepeat || roleOfId(node.id)) continue;
      if (firsts.size < MAX_CANISTERS) {
        firsts.set(node.id, node);
        level.push(place);
      } else if (!unknowns.some(({ kind }) => kind === "tooManyCanisters")) {
        unknowns.push(unknownAbout("tooManyCanisters", node.id));
      }
    }
  }
  // The audited canister's own code matters only if it is among the controllers too.
  for (const { node } of places.slice(1)) {
    const { role, description } = firsts.get(node.id) ?? node;
    Object.assign(node, { role, description });
    const probe = probes.get(node.id);
    if (probe) {
      unknowns.push(...doubtsAbout(node, probe).map((kind) => unknownAbout(kind, node.id)));
    } else if (roleOfId(node.id) === "unknown") {
      node.description = "a principal that we know nothing of";
      unknowns.push(unknownAbout("unknownCode", node.id));
    }
  }
  return { places, unknowns };
}

/** The canisters whose controllers the audit read. */
export function canistersIn(node: ControlNode): ControlNode[] {
  return node.controllers ? [node, ...node.controllers.flatMap(canistersIn)] : [];
}
