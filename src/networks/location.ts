import { invalidArgument, KitError } from "../core/errors/kit-error.js";
import { checkObject, describeValue, toBoolean, toText } from "../core/input.js";
import { checkedIn, configInvalid } from "./config.js";
import type { DfxProject } from "./dfx-files.js";
import { toRootKeyPolicy } from "./root-key.js";
import type { Network, NetworkDefinition, RootKeyPolicy } from "./types.js";

export const MAINNET_HOST = "https://icp-api.io";
const MAINNET_DOMAINS = /(^|\.)(icp-api\.io|icp0\.io|ic0\.app)\.?$/;
// dfx serves its shared local network on one port, and a project's own on another.
const SHARED_LOCAL_HOST = "http://127.0.0.1:4943";
const PROJECT_LOCAL_BIND = "127.0.0.1:8000";
const DEFINITION_KEYS = ["host", "isLocal", "rootKey", "canisterIds"];

export type Definitions = Readonly<Record<string, NetworkDefinition>>;

/** The message leaves out the value, since a URL may hold a password. */
export function toHost(value: string, argument: string): string {
  const text = toText(value, argument).trim();
  let url: URL | undefined;
  try {
    if (/^https?:\/\//i.test(text)) url = new URL(text);
  } catch {
    // Refused below.
  }
  // An agent would drop a path or credentials without a word.
  if (!url || url.href !== `${url.origin}/` || url.port === "0") {
    throw invalidArgument(
      argument,
      `must be a URL with a scheme and no path, such as ${SHARED_LOCAL_HOST} or ${MAINNET_HOST}.`,
    );
  }
  return url.origin;
}

export function definitionOf(name: string, networks: Definitions): NetworkDefinition | undefined {
  const definition = Object.hasOwn(networks, name) ? networks[name] : undefined;
  if (definition === undefined) return undefined;
  checkObject(definition, `networks.${name}`);
  // A misspelt `isLocal` would otherwise send a test to mainnet.
  const unknown = Object.keys(definition).find((key) => !DEFINITION_KEYS.includes(key));
  if (unknown !== undefined) {
    const problem = `has ${describeValue(unknown)}, which is not one of ${DEFINITION_KEYS.join(", ")}.`;
    throw invalidArgument(`networks.${name}`, problem);
  }
  return definition;
}

/** In dfx.json a network that dfx runs has `bind`, and one that it only calls has `providers`. */
function dfxLocationOf(
  name: string,
  project: DfxProject,
): { isLocal: boolean; host: () => string } | undefined {
  const at = (...keys: string[]): unknown =>
    project.valueAt("dfx.json", ["networks", name, ...keys]);
  // As in dfx, a project cannot move `ic`.
  if (name === "ic" || at() === undefined) return undefined;
  const providers = at("providers");
  const bind = at("bind") ?? (name === "local" ? PROJECT_LOCAL_BIND : undefined);
  if (providers === undefined && bind === undefined) return undefined;
  const host = (): string => {
    if (providers === undefined) {
      const argument = `networks.${name}.bind`;
      const address = toText(bind as string, argument).trim();
      const reachable = address.replace(/^0\.0\.0\.0:/, "127.0.0.1:").replace(/^\[::]:/, "[::1]:");
      if (/^[^/]+:[1-9]\d*$/.test(reachable)) return toHost(`http://${reachable}`, argument);
      const problem = `must be an address with a fixed port, but is ${describeValue(bind)}.`;
      throw invalidArgument(argument, problem);
    }
    const argument = `networks.${name}.providers`;
    if (!Array.isArray(providers)) throw invalidArgument(argument, "must be a list of URLs.");
    return toHost(providers[0] as string, `${argument}[0]`);
  };
  return { isLocal: providers === undefined, host: () => checkedIn("dfx.json", host) };
}

export function networkUnknown(
  name: string | undefined,
  networks: Definitions,
  project: DfxProject,
): KitError {
  const inDfx = Object.keys(project.valueAt("dfx.json", ["networks"]) ?? {});
  const declared = inDfx.filter((candidate) => dfxLocationOf(candidate, project));
  const known = [...new Set(["local", "ic", ...Object.keys(networks), ...declared])];
  const problem =
    name === undefined
      ? "No network is named. Pass `network`, or set DFX_NETWORK and pass `env`"
      : `The network ${describeValue(name)} is not declared. Add it to \`networks\`, or to dfx.json with "providers" or "bind"`;
  return new KitError("NETWORK_UNKNOWN", `${problem}. Known networks: ${known.join(", ")}.`, {
    details: { network: name, known },
  });
}

/** The host and root key of a named network. `networks` amends dfx.json, which amends defaults. */
export function locate(
  name: string,
  networks: Definitions,
  project: DfxProject,
): Pick<Network, "host" | "rootKey"> {
  const argument = `networks.${name}`;
  const own = definitionOf(name, networks);
  const dfx = dfxLocationOf(name, project);
  if (!own && !dfx && name !== "local" && name !== "ic") {
    throw networkUnknown(name, networks, project);
  }
  const isLocal = toBoolean(
    own?.isLocal ?? (name === "local" || (dfx?.isLocal ?? false)),
    `${argument}.isLocal`,
  );
  const host =
    own?.host === undefined
      ? (dfx?.host() ?? (isLocal ? SHARED_LOCAL_HOST : MAINNET_HOST))
      : toHost(own.host, `${argument}.host`);
  const rootKey: RootKeyPolicy =
    own?.rootKey === undefined
      ? { kind: isLocal ? "fetch" : "mainnet" }
      : toRootKeyPolicy(own.rootKey, `${argument}.rootKey`);
  if (rootKey.kind !== "mainnet") {
    if (name === "ic") throw invalidArgument(argument, "is mainnet, whose root key is fixed.");
    if (MAINNET_DOMAINS.test(new URL(host).hostname)) {
      const problem = `is local or has a root key of its own, but its host ${host} is mainnet. Correct the host.`;
      throw own
        ? invalidArgument(argument, problem)
        : configInvalid("dfx.json", `${argument} ${problem}`);
    }
  }
  return { host, rootKey };
}
