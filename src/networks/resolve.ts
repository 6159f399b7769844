import { invalidArgument } from "../core/errors/kit-error.js";
import { checkObject, toArray, toText } from "../core/input.js";
import { findCanisterId } from "./canister-ids.js";
import { parseCookie, type CanisterCookie } from "./cookie.js";
import { DfxProject } from "./dfx-files.js";
import { definitionOf, locate, MAINNET_HOST, networkUnknown, toHost } from "./location.js";
import type { Network, ResolveNetworkParameters } from "./types.js";
import { parseDotEnv, Variables } from "./variables.js";

// Not "ic", even with mainnet's key: the page may belong to a test deployment, and must not be
// given the ids that a project's files have for production.
const COOKIE_NETWORK = "ic_env";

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
  checkObject(parameters);
  const { canisters = [], networks = {}, files = {}, envPrefix = "" } = parameters;
  checkObject(networks, "networks");
  toText(envPrefix, "envPrefix");
  if (typeof parameters.env === "string") {
    // Not left to `checkObject`, whose message would quote text that may hold secrets.
    throw invalidArgument("env", 'must be an object. Pass the text of a file as `files[".env"]`.');
  }
  if (parameters.env !== undefined) checkObject(parameters.env, "env");
  const project = new DfxProject(files);
  const env = parameters.env && new Variables("env", parameters.env, envPrefix);
  const dotEnvText = files[".env"];
  const dotEnv =
    dotEnvText === undefined
      ? undefined
      : new Variables(".env", parseDotEnv(dotEnvText), envPrefix);
  const cookie = parameters.cookie === undefined ? undefined : parseCookie(parameters.cookie);

  const named =
    parameters.network === undefined
      ? (env?.get("DFX_NETWORK") ?? dotEnv?.get("DFX_NETWORK"))
      : toName(parameters.network, "network");
  const location =
    named === undefined
      ? cookie && locateByCookie(cookie, parameters.origin)
      : locate(named, networks, project);
  if (!location) throw networkUnknown(undefined, networks, project);

  const network = named ?? COOKIE_NETWORK;
  const definition = definitionOf(network, networks);
  const sources = { network, rootKey: location.rootKey, definition, env, dotEnv, project, cookie };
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
