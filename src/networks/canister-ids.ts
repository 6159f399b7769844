import { equalBytes } from "../core/bytes.js";
import { KitError } from "../core/errors/kit-error.js";
import { checkObject, describeValue, toPrincipal, type PrincipalInput } from "../core/input.js";
import { checkedIn } from "./config.js";
import { COOKIE_SOURCE, type CanisterCookie } from "./cookie.js";
import type { DfxProject } from "./dfx-files.js";
import type { NetworkDefinition, RootKeyPolicy } from "./types.js";
import { idVariableOf, type Variables } from "./variables.js";

/** All that is known once the network is chosen. A source that was not passed is undefined. */
export interface IdSources {
  network: string;
  rootKey: RootKeyPolicy;
  definition: NetworkDefinition | undefined;
  env: Variables | undefined;
  dotEnv: Variables | undefined;
  project: DfxProject;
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

/** The other network that these variables were written for, if they say so. */
function otherNetworkOf(variables: Variables | undefined, network: string): string | undefined {
  const named = variables?.get("DFX_NETWORK");
  return named === network ? undefined : named;
}

function inVariables(
  source: string,
  variables: Variables | undefined,
  key: string,
  network: string,
): Place {
  if (!variables) return { source, key, skipped: NOT_GIVEN };
  const other = otherNetworkOf(variables, network);
  if (other !== undefined) return { source, key, skipped: `it is for ${describeValue(other)}` };
  return { source, key, id: variables.get(key) };
}

function inEnv({ env, dotEnv, network }: IdSources, key: string): Place {
  const place = inVariables("env", env, key, network);
  // `DFX_NETWORK=ic node --env-file=.env` overrides the file's network, but not its local ids.
  const other = place.id === undefined ? undefined : otherNetworkOf(dotEnv, network);
  if (other === undefined || place.id !== dotEnv?.get(key)) return place;
  return { source: "env", key, skipped: `it repeats .env, which is for ${describeValue(other)}` };
}

function inFile(project: DfxProject, source: string, keys: string[]): Place {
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

/** In the order that docs/networks.md gives. Lazy, so a fault in a later source does no harm. */
function* placesOf(canister: string, sources: IdSources): Generator<Place> {
  const { network, project } = sources;
  const variable = idVariableOf(canister);
  yield inEnv(sources, variable);
  yield inFile(project, "dfx.json", ["canisters", canister, "remote", "id", network]);
  const idFiles = ["canister_ids.json", `.dfx/${network}/canister_ids.json`];
  // dfx keeps the ids of a local network in .dfx, and those of a lasting one beside dfx.json.
  if (sources.rootKey.kind === "fetch") idFiles.reverse();
  for (const path of idFiles) yield inFile(project, path, [canister, network]);
  yield inVariables(".env", sources.dotEnv, variable, network);
  yield inCookie(sources, `PUBLIC_CANISTER_ID:${canister}`);
}

export function findCanisterId(
  canister: string,
  sources: IdSources,
): { id: string; source: string } {
  const { network, definition } = sources;
  const argument = `networks.${network}.canisterIds`;
  const declared = definition?.canisterIds ?? {};
  checkObject(declared, argument);
  const searched = [`${argument}.${canister}`];
  if (Object.hasOwn(declared, canister) && declared[canister] !== undefined) {
    const source = `${argument}.${canister}`;
    return { id: toPrincipal(declared[canister], source).toText(), source };
  }
  for (const { source, key, id, skipped } of placesOf(canister, sources)) {
    const place = `${key} in ${source}`;
    if (id !== undefined) {
      const principal = checkedIn(source, () => toPrincipal(id as PrincipalInput, key));
      return { id: principal.toText(), source: place };
    }
    searched.push(skipped === undefined ? place : `${place} (${skipped})`);
  }
  throw new KitError(
    "CANISTER_ID_MISSING",
    `The canister ${describeValue(canister)} has no id on ${describeValue(network)}. Deploy it, or add its id to one of the places searched: ${searched.join("; ")}.`,
    { details: { canister, network, searched } },
  );
}
