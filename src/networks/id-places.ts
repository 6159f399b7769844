// The places where a canister's id may be, in order.
import { equalBytes } from "../core/bytes.js";
import { describeValue, toPrincipal, type PrincipalInput } from "../core/input.js";
import { checkedIn } from "./config.js";
import { COOKIE_NETWORK, COOKIE_SOURCE, type CanisterCookie } from "./cookie.js";
import { dfxIdFilesOf, dfxNetworkOf } from "./dfx.js";
import { icpEnvironmentOf, icpIdFileOf } from "./icp-cli.js";
import type { Naming } from "./naming.js";
import type { Project } from "./project.js";
import { toolsDiffer } from "./tool.js";
import type { NetworkDefinition, RootKeyPolicy } from "./types.js";
import { idVariableOf, type Variables } from "./variables.js";

/** All that is known once the network is chosen. A source that was not passed is undefined. */
export interface IdSources {
  network: string;
  rootKey: RootKeyPolicy;
  definition: NetworkDefinition | undefined;
  /** Set if the network is icp-cli's; `isChosen` if a variable says so, and not just the files. */
  icpCli: { isChosen: boolean } | undefined;
  naming: Naming;
  env: Variables | undefined;
  dotEnv: Variables | undefined;
  project: Project;
  cookie: CanisterCookie | undefined;
}

/** One place where an id may be: `key` in `source`. */
interface Place {
  source: string;
  key: string;
  id?: unknown;
  /** Why the place was not read. */
  skipped?: string | undefined;
}

const NOT_GIVEN = "not given";

function inVariables(
  source: string,
  variables: Variables | undefined,
  key: string,
  { network, naming }: IdSources,
): Place {
  if (!variables) return { source, key, skipped: NOT_GIVEN };
  const other = naming.otherThan(network, variables);
  if (other !== undefined) return { source, key, skipped: `it is for ${describeValue(other)}` };
  return { source, key, id: variables.get(key) };
}

function inEnv(sources: IdSources, key: string): Place {
  const { env, dotEnv, network, naming } = sources;
  const place = inVariables("env", env, key, sources);
  // `DFX_NETWORK=ic node --env-file=.env` overrides the file's network, but not its local ids.
  const other = place.id === undefined ? undefined : naming.otherThan(network, dotEnv);
  if (other === undefined || place.id !== dotEnv?.get(key)) return place;
  return { source: "env", key, skipped: `it repeats .env, which is for ${describeValue(other)}` };
}

function inFile(project: Project, source: string, keys: string[]): Place {
  const skipped = project.has(source) ? undefined : NOT_GIVEN;
  return { source, key: keys.join("."), id: project.valueAt(source, keys), skipped };
}

/** The cookie names no network, so its root key has to show that it comes from this one. */
function inCookie({ cookie, rootKey }: IdSources, key: string): Place {
  const place = { source: COOKIE_SOURCE, key };
  if (!cookie) return { ...place, skipped: NOT_GIVEN };
  const isOurs =
    cookie.rootKey.kind === "pinned" && rootKey.kind === "pinned"
      ? equalBytes(cookie.rootKey.key, rootKey.key)
      : (cookie.rootKey.kind === "mainnet") === (rootKey.kind === "mainnet");
  if (isOurs) return { ...place, id: cookie.values.get(key) };
  return { ...place, skipped: "it has another network's root key" };
}

/** In dfx's own order, and then in the id file that it does not use for this network. */
function* inDfxFiles(canister: string, { network, rootKey, project }: IdSources): Generator<Place> {
  // The cookie's network has no name, so a default may well not be meant for it.
  const isNamed = network !== COOKIE_NETWORK;
  const byNetwork = (source: string, keys: string[]): Place => {
    const own = inFile(project, source, [...keys, network]);
    const fallback = inFile(project, source, [...keys, "__default"]);
    return isNamed && own.id === undefined && fallback.id !== undefined ? fallback : own;
  };
  const declaration = ["canisters", canister];
  yield byNetwork("dfx.json", [...declaration, "remote", "id"]);
  const [used, unused] = dfxIdFilesOf(network, rootKey.kind === "fetch", project);
  yield byNetwork(used, [canister]);
  if (isNamed && project.valueAt("dfx.json", [...declaration, "type"]) === "pull") {
    yield inFile(project, "dfx.json", [...declaration, "id"]);
  }
  yield inFile(project, unused, [canister, network]);
}

/** What dfx left behind counts for a network of icp-cli's only where both are on mainnet. */
function* inIcpProject(canister: string, sources: IdSources, isChosen: boolean): Generator<Place> {
  const { network, rootKey, project, env, dotEnv } = sources;
  const isMainnet = rootKey.kind === "mainnet";
  const isManaged = icpEnvironmentOf(network, project)?.isManaged ?? rootKey.kind === "fetch";
  const mapped = inFile(project, icpIdFileOf(network, isManaged && !isMainnet), [canister]);
  const isShared = isMainnet && network !== "local" && !dfxNetworkOf(network, project)?.isLocal;
  const unlessLeftOver = (place: Place, variables: Variables | undefined): Place => {
    // A user of icp-cli may set DFX_NETWORK by hand, but then needs no second variable to choose.
    const isDfxs = variables?.get("DFX_NETWORK") && (isChosen || variables.get("DFX_VERSION"));
    if (place.id === undefined || !isDfxs || (isShared && mapped.id === undefined)) return place;
    return { ...place, id: undefined, skipped: "it is dfx's" };
  };
  const variable = idVariableOf(canister);
  yield unlessLeftOver(inEnv(sources, variable), env);
  if (isShared && !isChosen && mapped.id !== undefined) {
    const rival = [...inDfxFiles(canister, sources)].find(({ id }) => id !== undefined);
    if (rival && toId(rival) !== toId(mapped)) {
      throw toolsDiffer(`the id of ${describeValue(canister)} (${rival.source}, ${mapped.source})`);
    }
  }
  yield mapped;
  if (isShared) yield* inDfxFiles(canister, sources);
  yield unlessLeftOver(inVariables(".env", dotEnv, variable, sources), dotEnv);
}

/** In the order that docs/networks.md gives. Lazy, so a fault in a later source does no harm. */
export function* placesOf(canister: string, sources: IdSources): Generator<Place> {
  if (sources.icpCli) {
    yield* inIcpProject(canister, sources, sources.icpCli.isChosen);
  } else {
    const variable = idVariableOf(canister);
    yield inEnv(sources, variable);
    yield* inDfxFiles(canister, sources);
    yield inVariables(".env", sources.dotEnv, variable, sources);
  }
  yield inCookie(sources, `PUBLIC_CANISTER_ID:${canister}`);
}

export function toId({ source, key, id }: Place): string {
  return checkedIn(source, () => toPrincipal(id as PrincipalInput, key)).toText();
}
