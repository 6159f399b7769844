// Whose network a name means. dfx and icp-cli each run a `local`, on another port and with other ids.
import type { KitError } from "../core/errors/kit-error.js";
import { describeValue } from "../core/input.js";
import { configInvalid } from "./config.js";
import { dfxIdFilesOf, dfxNetworkOf } from "./dfx.js";
import { descriptorOf, icpEnvironmentOf, icpIdFileOf, type IcpEnvironment } from "./icp-cli.js";
import type { Project } from "./project.js";

/** Whose variables name the network. */
export interface NamedBy {
  /** Lazy, so that a fault in the variable does no harm where it is not needed. */
  dfx: () => boolean;
  icp: boolean;
}

export function toolsDiffer(subject: string): KitError {
  return configInvalid(
    "files",
    `dfx and icp-cli differ on ${subject}. Set ICP_ENVIRONMENT or DFX_NETWORK in \`env\` to choose one, or remove the other's files.`,
  );
}

/** Both tools have a network of this name, and no variable chooses: the one that has deployed. */
function isDeployedByIcpCli(name: string, icp: IcpEnvironment, project: Project): boolean {
  const isDfxOnMainnet = name !== "local" && !dfxNetworkOf(name, project)?.isLocal;
  const isIcpOnMainnet = !icp.isLocal && icp.rootKey?.kind !== "pinned";
  const subject = `the network ${describeValue(name)}`;
  if (isDfxOnMainnet !== isIcpOnMainnet) throw toolsDiffer(subject);
  const traces = [icpIdFileOf(name, icp.isManaged), descriptorOf(icp.network)];
  if (!traces.some((path) => project.has(path))) return false;
  // Mainnet is the same for both, so there the ids are compared one by one.
  if (isIcpOnMainnet || !project.has(dfxIdFilesOf(name, true, project)[0])) return true;
  throw toolsDiffer(subject);
}

/** By the project's files; if it has both tools' or neither's, by the variables. */
export function usesIcpCli(name: string, namedBy: NamedBy, project: Project): boolean {
  if (project.hasIcpFiles !== project.has("dfx.json")) return project.hasIcpFiles;
  if (!project.hasIcpFiles) return namedBy.icp && !namedBy.dfx();
  const isKnownToDfx = name === "local" || name === "ic" || dfxNetworkOf(name, project);
  if (isKnownToDfx && !namedBy.icp && namedBy.dfx()) return false;
  let icp: IcpEnvironment | undefined;
  try {
    icp = icpEnvironmentOf(name, project);
  } catch (error) {
    // A fault in icp.yaml does not stop a network of dfx's on which icp-cli has left no trace.
    const traces = [icpIdFileOf(name, true), icpIdFileOf(name, false), descriptorOf(name)];
    const isNeeded = namedBy.icp || traces.some((path) => project.has(path));
    if (isNeeded || !(isKnownToDfx || namedBy.dfx())) throw error;
    return false;
  }
  if (!isKnownToDfx) return true;
  return icp !== undefined && (namedBy.icp || isDeployedByIcpCli(name, icp, project));
}
