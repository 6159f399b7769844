// icp-cli's rules. An environment is a set of canisters on a network, and so is what we call one.
import { invalidArgument } from "../core/errors/kit-error.js";
import { describeValue, toChoice, toText } from "../core/input.js";
import { checkedIn, configInvalid, valueAt } from "./config.js";
import { hostOfBind, MAINNET_HOST, toHost } from "./host.js";
import type { Project, ProjectNetwork } from "./project.js";
import { toRootKeyPolicy } from "./root-key.js";

const MANIFEST = "icp.yaml";
const DEFAULT_PORT = 8000;
export const ICP_LOCAL_HOST = "http://127.0.0.1:8000";
/** The launcher's image serves its gateway on port 4943. */
const GATEWAY_MAPPING = /(\d+):4943$/;

export interface IcpEnvironment extends ProjectNetwork {
  network: string;
  /** Whether icp-cli runs the network itself. */
  isManaged: boolean;
}

type Settings = (...keys: string[]) => unknown;

function entriesOf(list: "networks" | "environments", project: Project): Map<string, Settings> {
  const items = project.valueAt(MANIFEST, [list]) ?? [];
  if (!Array.isArray(items)) throw configInvalid(MANIFEST, `${list} must be a list.`);
  const entries = new Map<string, Settings>();
  for (const [index, item] of items.entries()) {
    const place = `${list}[${index}]`;
    if (typeof item === "string") {
      throw configInvalid(MANIFEST, `${place} is a path, which only \`readProject\` follows.`);
    }
    const at: Settings = (...keys) =>
      valueAt({ [place]: item as unknown }, [place, ...keys], MANIFEST);
    const name = checkedIn(MANIFEST, () => toText(at("name") as string, `${place}.name`));
    if (entries.has(name))
      throw configInvalid(MANIFEST, `${list} has ${describeValue(name)} twice.`);
    entries.set(name, at);
  }
  return entries;
}

export function icpNamesOf(project: Project): string[] {
  return [...entriesOf("environments", project).keys(), ...entriesOf("networks", project).keys()];
}

/** Exists while icp-cli runs the network. */
export function descriptorOf(network: string): string {
  return `.icp/cache/networks/${network}/descriptor.json`;
}

export function icpIdFileOf(environment: string, isManaged: boolean): string {
  return `.icp/${isManaged ? "cache" : "data"}/mappings/${environment}.ids.json`;
}

function managedHostOf(network: string, at: Settings, project: Project): string {
  const descriptor = descriptorOf(network);
  const hostIn = (source: string, ip: unknown, port: unknown, argument: string): string =>
    checkedIn(source, () => {
      const address = toText((ip ?? "127.0.0.1") as string, argument).replace(/^[^[]*:.*/, "[$&]");
      return hostOfBind(`${address}:${String(port)}`, argument);
    });
  if (project.has(descriptor)) {
    const [ip, port] = ["ip", "port"].map((key) => project.valueAt(descriptor, ["gateway", key]));
    return hostIn(descriptor, ip, port, "gateway");
  }
  const mappings = at("port-mapping");
  const port = Array.isArray(mappings)
    ? (mappings.map((mapping) => GATEWAY_MAPPING.exec(String(mapping))?.[1]).find(Boolean) ?? 0)
    : (at("gateway", "port") ?? DEFAULT_PORT);
  if (Number(port) === 0) {
    const problem = `networks.${network} has no fixed port, and is not running. Run \`icp network start ${network}\`.`;
    throw configInvalid(MANIFEST, problem);
  }
  return hostIn(MANIFEST, at("gateway", "bind"), port, `networks.${network}.gateway`);
}

function connectedNetworkOf(argument: string, at: Settings): ProjectNetwork {
  const url = at("api-url") === undefined ? "url" : "api-url";
  const host = (): string =>
    checkedIn(MANIFEST, () => toHost(at(url) as string, `${argument}.${url}`));
  const key = at("root-key") as string;
  if (key === "fetch") return { isLocal: true, host };
  if (key === "mainnet") return { isLocal: false, rootKey: { kind: key }, host };
  if (!/^[0-9a-f]+$/i.test(key)) {
    const problem = `must be mainnet, fetch or a key in hex, but is ${describeValue(key)}.`;
    throw invalidArgument(`${argument}.root-key`, problem);
  }
  return { isLocal: false, rootKey: toRootKeyPolicy(key, `${argument}.root-key`), host };
}

/** A network's name stands for itself, as in `icp --network`. `local` and `ic` are always there. */
export function icpEnvironmentOf(name: string, project: Project): IcpEnvironment | undefined {
  const environment = entriesOf("environments", project).get(name);
  const network = environment ? ((environment("network") ?? "local") as string) : name;
  const networks = entriesOf("networks", project);
  if (networks.has("ic")) throw configInvalid(MANIFEST, 'the network "ic" cannot be declared.');
  if (network === "ic")
    return { network, isManaged: false, isLocal: false, host: () => MAINNET_HOST };
  const at = networks.get(network);
  if (!at && network !== "local") {
    if (!environment) return undefined;
    const problem = `environments.${name} is on ${describeValue(network)}, which is not declared.`;
    throw configInvalid(MANIFEST, problem);
  }
  return checkedIn(MANIFEST, () => {
    const argument = `networks.${network}`;
    if (
      at &&
      toChoice(at("mode") as string, `${argument}.mode`, ["managed", "connected"]) === "connected"
    ) {
      return { network, isManaged: false, ...connectedNetworkOf(argument, at) };
    }
    const host = (): string => managedHostOf(network, at ?? (() => undefined), project);
    return { network, isManaged: true, isLocal: true, host };
  });
}
