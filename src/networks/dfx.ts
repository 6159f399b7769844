// dfx's rules for networks, and for where their ids are kept.
import { invalidArgument } from "../core/errors/kit-error.js";
import { checkedIn } from "./config.js";
import { hostOfBind, MAINNET_HOST, toHost } from "./host.js";
import type { Project, ProjectNetwork } from "./project.js";

// dfx serves its shared local network on one port, and a project's own on another.
export const DFX_LOCAL_HOST = "http://127.0.0.1:4943";
const PROJECT_LOCAL_BIND = "127.0.0.1:8000";
const PLAYGROUND_LOAN_SECONDS = 1200;

/** As in dfx, a project cannot change `ic`. */
function settingOf(network: string, project: Project, ...keys: string[]): unknown {
  return network === "ic" ? undefined : project.valueAt("dfx.json", ["networks", network, ...keys]);
}

function isPlayground(network: string, project: Project): boolean {
  if (settingOf(network, project) === undefined) return network === "playground";
  return settingOf(network, project, "playground") !== undefined;
}

export function dfxNamesOf(project: Project): string[] {
  return Object.keys(project.valueAt("dfx.json", ["networks"]) ?? {});
}

/** In dfx.json a network that dfx runs has `bind`, and one that it only calls has `providers`. */
export function dfxNetworkOf(name: string, project: Project): ProjectNetwork | undefined {
  if (settingOf(name, project) === undefined) {
    // dfx's own playground is on mainnet, so only a project that has used it is taken to mean it.
    const isUsed = name === "playground" && project.has(".dfx/playground/canister_ids.json");
    return isUsed ? { isLocal: false, host: () => MAINNET_HOST } : undefined;
  }
  const providers = settingOf(name, project, "providers");
  const bind =
    settingOf(name, project, "bind") ?? (name === "local" ? PROJECT_LOCAL_BIND : undefined);
  if (providers === undefined && bind === undefined) return undefined;
  const host = (): string => {
    if (providers === undefined) return hostOfBind(bind as string, `networks.${name}.bind`);
    const argument = `networks.${name}.providers`;
    if (!Array.isArray(providers)) throw invalidArgument(argument, "must be a list of URLs.");
    return toHost(providers[0] as string, `${argument}[0]`);
  };
  return { isLocal: providers === undefined, host: () => checkedIn("dfx.json", host) };
}

/** The file in which dfx keeps a network's ids, and then the other one. */
export function dfxIdFilesOf(
  network: string,
  isLocal: boolean,
  project: Project,
): [string, string] {
  const [lasting, passing] = ["canister_ids.json", `.dfx/${network}/canister_ids.json`];
  const type = settingOf(network, project, "type");
  const isEphemeral =
    type === undefined
      ? (dfxNetworkOf(network, project)?.isLocal ?? isLocal)
      : type === "ephemeral";
  return isEphemeral || isPlayground(network, project) ? [passing, lasting] : [lasting, passing];
}

/** A playground lends a canister for a time, and then to someone else. */
export function expiredIdOf(canister: string, network: string, project: Project): unknown {
  const lentAt = project.valueAt(`.dfx/${network}/canister_timestamps.json`, [canister, network]);
  if (lentAt === undefined || !isPlayground(network, project)) return undefined;
  const seconds = settingOf(network, project, "playground", "timeout_seconds");
  const endsAt = Date.parse(lentAt as string) + Number(seconds ?? PLAYGROUND_LOAN_SECONDS) * 1000;
  if (Date.now() < endsAt) return undefined;
  return project.valueAt(`.dfx/${network}/canister_ids.json`, [canister, network]);
}
