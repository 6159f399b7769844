import {
  connectNetwork,
  isKitError,
  resolveNetwork,
  type Agent,
  type ConnectedNetwork,
  type Network,
  type NetworkDefinition,
  type ResolveNetworkParameters,
} from "ic-governance-kit";
import { NnsGovernance, SnsGovernance } from "ic-governance-kit/governance";
import { loadIdentity, readProject } from "ic-governance-kit/node";
import { findSns, type Sns } from "ic-governance-kit/proposals";
import { typedAs, type Run } from "./command.js";
import { EXIT, Failure, usageError } from "./failure.js";

/** What a command, or the watchdog's configuration, adds to the flags. */
interface Place {
  network?: string | undefined;
  networks?: Record<string, NetworkDefinition> | undefined;
  pemPath?: string | undefined;
  /** Canisters by id, or by their name in the project. */
  canisters?: string[];
}

export interface Connected {
  agent: ConnectedNetwork["agent"];
  /** The ids of the place's `canisters`, in their order. */
  canisterIds: string[];
  network: Network;
}

const LOOKS_LIKE_ID = /^\s*(([a-z0-9]{5}-){4,}[a-z0-9]+|([a-z0-9]+-){3,}cai)\s*$/i;

/** A mistyped id passes too, so that it is refused as an id, and not sought as a name. */
function isId(canister: string): boolean {
  return LOOKS_LIKE_ID.test(canister);
}

function nameOfNetwork(sources: ResolveNetworkParameters, isTyped: boolean): string {
  try {
    return resolveNetwork(sources).name;
  } catch (error) {
    if (!isKitError(error, "NETWORK_UNKNOWN")) throw error;
    const { network, known } = error.details;
    if (network === undefined) return "ic";
    if (!isTyped) throw error;
    const remedy = `Use one of ${known.join(", ")}, or declare it in icp.yaml or dfx.json.`;
    throw usageError(`No network is named "${network}". ${remedy}`);
  }
}

/** With no network named by a flag, a configuration, a variable or the project, it is mainnet. */
export async function connect(run: Run, place: Place = {}): Promise<Connected> {
  const { flags, env, signal } = run;
  const { networks: declared = {}, canisters: given = [] } = place;
  const canisters = given.filter((canister) => !isId(canister));
  const named = flags.network ?? place.network;
  // A deployed watchdog's configuration means the same in whichever folder it is started.
  const isSelfContained =
    flags.network === undefined &&
    canisters.length === 0 &&
    [...Object.keys(declared), "ic", "local"].some((name) => name === named?.trim());
  const project = isSelfContained ? {} : { env, files: await readProject() };
  const withHost = (name: string | undefined): Record<string, NetworkDefinition> => {
    if (flags.host === undefined || name === undefined) return declared;
    typedAs(run, { [`networks.${name}`]: "The network", [`networks.${name}.host`]: "--host" });
    return { ...declared, [name]: { ...declared[name], host: flags.host } };
  };
  // A local network may have no host but that of the flag, which must not declare an unknown one.
  const networks = named === "local" ? withHost(named) : declared;
  const network = nameOfNetwork({ ...project, network: named, networks }, "network" in flags);

  const path = flags.identity ?? place.pemPath;
  if (flags.identity) typedAs(run, { path: "--identity" });
  const identity = path === undefined ? undefined : await loadIdentity({ path });
  const sources = { ...project, network, networks: withHost(network), canisters };
  const { agent, ...connected } = await connectNetwork({ ...sources, identity, signal });
  const canisterIds = given.map((canister) => connected.canisterIds[canister] ?? canister);
  return { agent, canisterIds, network: connected };
}

export async function requireSns(run: Run, agent: Agent, canisterId: string): Promise<Sns> {
  run.output.progress("Looking for the SNS…");
  // One node's word must not choose the canister that is then verified, or paid.
  const sns = await findSns({ agent, canisterId, certified: true, signal: run.signal });
  if (!sns) {
    const remedy =
      "Check the id and --network. Where there is no SNS-W, give --sns the root canister.";
    throw new Failure(`No SNS was found for ${canisterId}. ${remedy}`, EXIT.notFound);
  }
  if (!sns.isKnownToSnsW) {
    await run.output.warn(
      `Warning: SNS-W does not list the SNS of ${canisterId}, so anyone may have made it.`,
    );
  }
  return sns;
}

/** The NNS, or with `--sns` that SNS. */
export async function governanceOf(run: Run, agent: Agent): Promise<NnsGovernance | SnsGovernance> {
  const { sns: canisterId } = run.flags;
  if (canisterId === undefined) return NnsGovernance.create({ agent });
  const { canisterId: origin } = run.origins;
  typedAs(run, { canisterId: "--sns" });
  const governance = SnsGovernance.create({ agent, canisterId });
  if (origin) run.origins.canisterId = origin;
  try {
    await governance.getParameters({ signal: run.signal });
    return governance;
  } catch (error) {
    if (!isKitError(error, "STANDARD_NOT_SUPPORTED")) throw error;
  }
  const { governanceId } = await requireSns(run, agent, canisterId);
  return SnsGovernance.create({ agent, canisterId: governanceId });
}
