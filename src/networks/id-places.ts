// The places where a canister's id may be, in order.
import { describeValue, toPrincipal, type PrincipalInput } from "../core/input.js";
import { checkedIn, configInvalid } from "./config.js";
import { COOKIE_NETWORK, COOKIE_SOURCE, isCookieOf, type CanisterCookie } from "./cookie.js";
import { dfxIdFilesOf, dfxNetworkOf } from "./dfx.js";
import { icpEnvironmentOf, icpIdFileOf } from "./icp-cli.js";
import { describeClaim, type Naming } from "./naming.js";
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
  dotEnvs: readonly Variables[];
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

function inVariables(from: Variables, key: string, { network, rootKey, naming }: IdSources): Place {
  const { source } = from;
  const other = naming.otherThan(network, from);
  if (other && !naming.mayBeStray(other)) {
    return { source, key, skipped: `it is for ${describeValue(other.name)}` };
  }
  const id = from.get(key);
  if (other && id !== undefined && rootKey.kind === "mainnet") {
    // To take it may send a local id to mainnet, and to pass it over may lead to production's.
    const problem = `${key} may not be meant for ${describeValue(network)}, since ${describeClaim(other)}. Remove one.`;
    throw configInvalid(source, problem);
  }
  return { source, key, id };
}

function inEnv(sources: IdSources, key: string): Place {
  const { env, dotEnvs, network, naming } = sources;
  if (!env) return { source: "env", key, skipped: NOT_GIVEN };
  const place = inVariables(env, key, sources);
  // `DFX_NETWORK=ic node --env-file=.env` overrides the file's network, but not its local ids.
  for (const file of place.id === undefined ? [] : dotEnvs) {
    const other = naming.otherThan(network, file);
    if (!other || place.id !== file.get(key)) continue;
    const skipped = `it repeats ${file.source}, which is for ${describeValue(other.name)}`;
    return { source: "env", key, skipped };
  }
  return place;
}

function inFile(project: Project, source: string, keys: string[]): Place {
  const skipped = project.has(source) ? undefined : NOT_GIVEN;
  return { source, key: keys.join("."), id: project.valueAt(source, keys), skipped };
}

function inCookie({ cookie, rootKey }: IdSources, key: string): Place {
  const place = { source: COOKIE_SOURCE, key };
  if (!cookie) return { ...place, skipped: NOT_GIVEN };
  if (isCookieOf(rootKey, cookie)) return { ...place, id: cookie.values.get(key) };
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
  const { network, rootKey, project, env, dotEnvs } = sources;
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
  for (const file of dotEnvs) yield unlessLeftOver(inVariables(file, variable, sources), file);
}

/** In the order that docs/networks.md gives. Lazy, so a fault in a later source does no harm. */
export function* placesOf(canister: string, sources: IdSources): Generator<Place> {
  const variable = idVariableOf(canister);
  if (sources.icpCli) {
    yield* inIcpProject(canister, sources, sources.icpCli.isChosen);
  } else {
    yield inEnv(sources, variable);
    yield* inDfxFiles(canister, sources);
    for (const file of sources.dotEnvs) yield inVariables(file, variable, sources);
  }
  if (sources.dotEnvs.length === 0) yield { source: ".env", key: variable, skipped: NOT_GIVEN };
  yield inCookie(sources, `PUBLIC_CANISTER_ID:${canister}`);
}

export function toId({ source, key, id }: Place): string {
  return checkedIn(source, () => toPrincipal(id as PrincipalInput, key)).toText();
}
