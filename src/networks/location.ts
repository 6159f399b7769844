import { invalidArgument, KitError } from "../core/errors/kit-error.js";
import { checkObject, describeValue, toBoolean } from "../core/input.js";
import { configInvalid } from "./config.js";
import { DFX_LOCAL_HOST, dfxNamesOf, dfxNetworkOf } from "./dfx.js";
import { isMainnetHost, MAINNET_HOST, toHost } from "./host.js";
import { ICP_LOCAL_HOST, icpEnvironmentOf, icpNamesOf } from "./icp-cli.js";
import type { Project } from "./project.js";
import { toRootKeyPolicy } from "./root-key.js";
import type { Network, NetworkDefinition, RootKeyPolicy } from "./types.js";

const DEFINITION_KEYS = ["host", "isLocal", "rootKey", "canisterIds"];

export type Definitions = Readonly<Record<string, NetworkDefinition>>;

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

export function networkUnknown(
  name: string | undefined,
  networks: Definitions,
  project: Project,
): KitError {
  const known = knownNetworks(networks, project);
  const problem =
    name === undefined
      ? "No network is named. Pass `network`, or set ICP_ENVIRONMENT or DFX_NETWORK and pass `env`"
      : `The network ${describeValue(name)} is not declared. Add it to \`networks\`, to icp.yaml's environments, or to dfx.json with "providers" or "bind"`;
  return new KitError("NETWORK_UNKNOWN", `${problem}. Known networks: ${known.join(", ")}.`, {
    details: { network: name, known },
  });
}

/** The host and root key of a named network. `networks` amends the project, which amends defaults. */
export function locate(
  name: string,
  networks: Definitions,
  project: Project,
  isIcpCli: boolean,
): Pick<Network, "host" | "rootKey"> {
  const argument = `networks.${name}`;
  const own = definitionOf(name, networks);
  const declared = (isIcpCli ? icpEnvironmentOf : dfxNetworkOf)(name, project);
  if (!own && !declared && name !== "local" && name !== "ic") {
    throw networkUnknown(name, networks, project);
  }
  const isLocal = toBoolean(
    own?.isLocal ?? (name === "local" || (declared?.isLocal ?? false)),
    `${argument}.isLocal`,
  );
  const localHost = isIcpCli ? ICP_LOCAL_HOST : DFX_LOCAL_HOST;
  const host =
    own?.host === undefined
      ? (declared?.host() ?? (isLocal ? localHost : MAINNET_HOST))
      : toHost(own.host, `${argument}.host`);
  const statedKey = own?.isLocal ? undefined : declared?.rootKey;
  const rootKey: RootKeyPolicy =
    own?.rootKey === undefined
      ? (statedKey ?? { kind: isLocal ? "fetch" : "mainnet" })
      : toRootKeyPolicy(own.rootKey, `${argument}.rootKey`);
  if (rootKey.kind !== "mainnet" && (name === "ic" || isMainnetHost(host))) {
    const problem =
      name === "ic"
        ? "is mainnet, whose root key is fixed."
        : `is local or has a root key of its own, but its host ${host} is mainnet. Correct the host.`;
    if (own) throw invalidArgument(argument, problem);
    throw configInvalid(isIcpCli ? "icp.yaml" : "dfx.json", `${describeValue(name)} ${problem}`);
  }
  return { host, rootKey };
}

export function knownNetworks(networks: Definitions, project: Project): string[] {
  const inDfx = dfxNamesOf(project).filter((candidate) => dfxNetworkOf(candidate, project));
  return [...new Set(["local", "ic", ...Object.keys(networks), ...inDfx, ...icpNamesOf(project)])];
}
