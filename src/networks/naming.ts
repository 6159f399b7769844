// Which network the variables of dfx and of icp-cli name.
import type { KitError } from "../core/errors/kit-error.js";
import { describeValue } from "../core/input.js";
import { configInvalid } from "./config.js";
import type { CanisterCookie } from "./cookie.js";
import { dfxNamesOf, dfxNetworkOf } from "./dfx.js";
import { icpEnvironmentOf } from "./icp-cli.js";
import { definitionOf, type Definitions } from "./location.js";
import type { Project } from "./project.js";
import type { Variables } from "./variables.js";

const DFX = "DFX_NETWORK";
// icp-cli gives the first to its scripts, after `--environment` has overridden the second.
const ICP = ["ICP_CLI_ENVIRONMENT", "ICP_ENVIRONMENT"];
// A shell may hold it for `icp token`, with no thought of the project.
const FALLBACK = "ICP_NETWORK";

/** A variable that names a network. */
export interface Claim {
  variable: string;
  name: string;
  from: Variables;
}

export function conflict({ variable, name, from }: Claim, rival: string): KitError {
  const problem = `${variable} is ${describeValue(name)}, but ${rival}. Remove one, or pass \`network\`.`;
  return configInvalid(from.source, problem);
}

export function describeClaim({ variable, name, from }: Claim): string {
  return `${variable} in ${from.source} is ${describeValue(name)}`;
}

/** Reads the names in `env` and in the `.env` files. */
export class Naming {
  constructor(
    private readonly networks: Definitions,
    private readonly project: Project,
    private readonly env: Variables | undefined,
    private readonly dotEnvs: readonly Variables[],
  ) {}

  /** The variable that outranks all that disagree with it. With none such, it throws. */
  choose(cookie: CanisterCookie | undefined): Claim | undefined {
    const claims = [...this.claimsOf([DFX]), ...this.claimsOf(ICP)];
    const fallbacks = this.claimsOf([FALLBACK]).filter(
      ({ name }) => this.project.hasIcpFiles || name === "local",
    );
    if (claims.length === 0) {
      // A cookie names a network too, but must not take one that is meant to be local to mainnet.
      const isOverruled = (name: string): boolean =>
        cookie !== undefined && (name === "ic" || cookie.rootKey.kind !== "mainnet");
      claims.push(...fallbacks.splice(0).filter(({ name }) => !isOverruled(name)));
    }
    let error: KitError | undefined;
    for (const claim of claims) {
      const rival = [...claims, ...fallbacks].find((other) => !this.stands(claim, other));
      if (!rival) return claim;
      error ??= conflict(claim, describeClaim(rival));
    }
    if (error) throw error;
    return undefined;
  }

  /** dfx writes DFX_NETWORK to .env on each build, so there it is no choice of a tool. */
  isNamedByDfx(network: string): boolean {
    return this.claimIn(this.env, DFX)?.name === network;
  }

  isNamedByIcp(network: string, chosen: Claim | undefined): boolean {
    const claim = this.claimsOf(ICP).find(({ name }) => name === network) ?? chosen;
    if (!claim || claim.variable === DFX) return false;
    return claim.from === this.env || !this.isNamedByDfx(network);
  }

  /** The variable that says that the ids beside it were written for another network. */
  otherThan(network: string, from: Variables): Claim | undefined {
    const dfx = this.claimIn(from, DFX);
    const labels = dfx ? [dfx] : ICP.flatMap((variable) => this.claimIn(from, variable) ?? []);
    if (labels.length > 0) return labels.find(({ name }) => name !== network);
    const fallback = this.project.hasIcpFiles ? this.claimIn(from, FALLBACK) : undefined;
    return fallback && !this.isOn(network, fallback) ? fallback : undefined;
  }

  /** Whether a shell may hold the variable for some other project. */
  mayBeStray({ variable, from }: Claim): boolean {
    return from === this.env && (variable === FALLBACK || (variable !== DFX && this.isDfxOnly()));
  }

  private stands(claim: Claim, other: Claim): boolean {
    if (claim.name === other.name) return true;
    const { project, env } = this;
    const isDfx = claim.variable === DFX;
    // With DFX_VERSION beside it, DFX_NETWORK may have been loaded from a file that dfx left.
    const isTyped = claim.from === env && !(isDfx && env.get("DFX_VERSION"));
    const overridesFile = isTyped && other.from !== env;
    if (other.variable === FALLBACK) {
      if (claim.variable === FALLBACK) return false;
      const isDfxMeant = (): boolean =>
        other.name === "ic" || this.isLocal(claim) || (isTyped && this.isDfxOnly());
      return overridesFile || (isDfx && isDfxMeant()) || this.isOn(claim.name, other);
    }
    // A variable of a tool that the project does not use can only lead to a local network.
    if (!isDfx) return overridesFile && (project.hasIcpFiles || this.isLocal(claim));
    if (overridesFile && project.has("dfx.json")) return true;
    // Of two files, the one that dfx writes tells where it last deployed.
    const isPreferred =
      other.variable === DFX ? claim.from.source === ".env" : !project.hasIcpFiles;
    return this.isLocal(claim) && (overridesFile || isPreferred);
  }

  /** A tool's variable in `env` replaces the same tool's in the files. */
  private claimsOf(variables: readonly string[]): Claim[] {
    const firstIn = (from: Variables | undefined): Claim[] =>
      variables.flatMap((variable) => this.claimIn(from, variable) ?? []).slice(0, 1);
    const own = firstIn(this.env);
    return own.length > 0 ? own : this.dotEnvs.flatMap(firstIn);
  }

  private claimIn(from: Variables | undefined, variable: string): Claim | undefined {
    const written = from?.get(variable);
    if (!from || written === undefined) return undefined;
    if (variable !== DFX || !written.includes("_")) return { variable, name: written, from };
    // dfx writes `_` for whatever in a name is not a letter or a digit.
    const declared = new Set([...Object.keys(this.networks), ...dfxNamesOf(this.project)]);
    const [meant, other] = [...declared].filter((name) => name.replace(/\W/g, "_") === written);
    return { variable, name: meant !== undefined && other === undefined ? meant : written, from };
  }

  private isOn(environment: string, { name }: Claim): boolean {
    return name === environment || name === icpEnvironmentOf(environment, this.project)?.network;
  }

  private isLocal({ name }: Claim): boolean {
    const declared = definitionOf(name, this.networks)?.isLocal;
    return declared ?? (name === "local" || dfxNetworkOf(name, this.project)?.isLocal === true);
  }

  private isDfxOnly(): boolean {
    return this.project.has("dfx.json") && !this.project.hasIcpFiles;
  }
}
