import { invalidArgument } from "../core/errors/kit-error.js";
import { checkObject, toArray, toText } from "../core/input.js";
import { fold } from "../core/nearest-name.js";
import { checkParameters, type Fields } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/index.js";
import { findCanisterId } from "./canister-ids.js";
import {
  COOKIE_NETWORK,
  COOKIE_SOURCE,
  isCookieOf,
  parseCookie,
  type CanisterCookie,
} from "./cookie.js";
import { MAINNET_HOST, toHost } from "./host.js";
import { definitionOf, knownNetworks, locate, networkUnknown } from "./location.js";
import { conflict, Naming } from "./naming.js";
import { Project } from "./project.js";
import { usesIcpCli } from "./tool.js";
import type { Network, ResolveNetworkParameters } from "./types.js";
import { parseDotEnv, Variables } from "./variables.js";

function toName(value: string, argument: string): string {
  const name = toText(value, argument).trim();
  if (name === "") throw invalidArgument(argument, "must not be empty.");
  return name;
}

function locateByCookie(
  { rootKey }: CanisterCookie,
  origin: string | undefined,
): Pick<Network, "host" | "rootKey"> {
  if (rootKey.kind === "mainnet") return { host: MAINNET_HOST, rootKey };
  const page = origin ?? (globalThis as { location?: Location }).location?.origin;
  if (page === undefined) {
    throw invalidArgument("origin", "is needed outside a page, since the cookie is not mainnet's.");
  }
  return { host: toHost(page, "origin"), rootKey };
}

/**
 * Works out a network's host, root key policy and canister ids from the sources passed to it. It
 * reads no file and sends nothing, so it runs in Node and in the browser. A network that is not
 * declared is an error, never a guess, and so is a canister with no id on it.
 *
 * @example
 * ```ts
 * const { host, canisterIds } = resolveNetwork({ canisters: ["veto"], env: process.env });
 * ```
 */
export function resolveNetwork<const Canister extends string = never>(
  parameters: ResolveNetworkParameters<Canister>,
): Network<Canister> {
  checkParameters(parameters, keysOf.resolveNetwork);
  return findNetwork(parameters);
}

/** A program that names one network under the wrong key must not be connected to another. */
function checkOtherNames(
  parameters: ResolveNetworkParameters,
  resolved: string,
  project: Project,
): void {
  for (const key of parameters.network == null ? Object.keys(parameters) : []) {
    if (!["environment", "networkname"].includes(fold(key))) continue;
    const name = (parameters as Fields)[key] as string;
    if (name === resolved || !knownNetworks(parameters.networks ?? {}, project).includes(name))
      continue;
    throw invalidArgument("parameters", `has "${key}", which would be ignored. Name it "network".`);
  }
}

export function findNetwork<Canister extends string>(
  parameters: ResolveNetworkParameters<Canister>,
): Network<Canister> {
  const { canisters = [], networks = {}, files = {}, envPrefix = "" } = parameters;
  checkObject(networks, "networks");
  toText(envPrefix, "envPrefix");
  if (typeof parameters.env === "string") {
    // Not left to `checkObject`, whose message would quote text that may hold secrets.
    throw invalidArgument("env", 'must be an object. Pass the text of a file as `files[".env"]`.');
  }
  if (parameters.env !== undefined) checkObject(parameters.env, "env");
  const project = new Project(files);
  const env = parameters.env && new Variables("env", parameters.env, envPrefix);
  const dotEnvs = ([".env", "./.env"] as const).flatMap((path) => {
    const text = files[path];
    return text === undefined ? [] : new Variables(path, parseDotEnv(text, path), envPrefix);
  });
  const cookie = parameters.cookie === undefined ? undefined : parseCookie(parameters.cookie);

  const naming = new Naming(networks, project, env, dotEnvs);
  const chosen = parameters.network === undefined ? naming.choose(cookie) : undefined;
  const named =
    parameters.network === undefined ? chosen?.name : toName(parameters.network, "network");
  const network = named ?? COOKIE_NETWORK;
  checkOtherNames(parameters, network, project);
  const dfx = (): boolean => naming.isNamedByDfx(network);
  const icp = naming.isNamedByIcp(network, chosen);
  const isIcpCli = named !== undefined && usesIcpCli(named, { dfx, icp }, project);
  const location =
    named === undefined
      ? cookie && locateByCookie(cookie, parameters.origin)
      : locate(named, networks, project, isIcpCli);
  if (!location) throw networkUnknown(undefined, networks, project);
  // A bundle keeps the variables of its build, wherever it is served from.
  if (chosen && cookie && !isCookieOf(location.rootKey, cookie)) {
    throw conflict(chosen, `${COOKIE_SOURCE} has another network's root key`);
  }

  const sources = {
    network,
    rootKey: location.rootKey,
    definition: definitionOf(network, networks),
    icpCli: isIcpCli ? { isChosen: icp } : undefined,
    naming,
    env,
    dotEnvs,
    project,
    cookie,
  };
  const found = toArray(canisters, "canisters").map((canister, index) => ({
    canister,
    ...findCanisterId(toName(canister, `canisters[${index}]`), sources),
  }));
  const byCanister = (key: "id" | "source"): Record<Canister, string> =>
    Object.fromEntries(found.map((item) => [item.canister, item[key]])) as Record<Canister, string>;
  return {
    name: network,
    ...location,
    canisterIds: byCanister("id"),
    sources: byCanister("source"),
  };
}
