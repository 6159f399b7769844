// Which network the variables of dfx and of icp-cli name.
import { describeValue } from "../core/input.js";
import { configInvalid } from "./config.js";
import { dfxNamesOf } from "./dfx.js";
import { icpEnvironmentOf } from "./icp-cli.js";
import type { Project } from "./project.js";
import type { Definitions } from "./location.js";
import type { Variables } from "./variables.js";

/** Reads the names in `env` and `.env`, each of which may be absent. */
export class Naming {
  constructor(
    private readonly networks: Definitions,
    private readonly project: Project,
  ) {}

  byDfx(variables: Variables | undefined): string | undefined {
    const written = variables?.get("DFX_NETWORK");
    if (!written?.includes("_")) return written;
    // dfx writes `_` for whatever in a name is not a letter or a digit.
    const declared = new Set([...Object.keys(this.networks), ...dfxNamesOf(this.project)]);
    const [meant, other] = [...declared].filter((name) => name.replace(/\W/g, "_") === written);
    return meant !== undefined && other === undefined ? meant : written;
  }

  byIcp(variables: Variables | undefined): string | undefined {
    // icp-cli gives the first to its scripts, after `--environment` has overridden the second.
    return (
      variables?.get("ICP_CLI_ENVIRONMENT") ??
      variables?.get("ICP_ENVIRONMENT") ??
      this.icpNetworkIn(variables)
    );
  }

  /** The one network that the variables name. A disagreement could end on mainnet, so it throws. */
  chosenBy(variables: Variables | undefined): string | undefined {
    if (!variables) return undefined;
    const [dfx, icp] = [this.byDfx(variables), this.byIcp(variables)];
    if (icp === undefined) return dfx;
    const check = (variable: string, named: string | undefined, expected: string): void => {
      if (named === undefined || named === expected) return;
      const problem = `${variable} is ${describeValue(named)}, but icp-cli's variables choose ${describeValue(icp)}. Remove one, or pass \`network\`.`;
      throw configInvalid(variables.source, problem);
    };
    check("DFX_NETWORK", dfx, icp);
    const network = icpEnvironmentOf(icp, this.project)?.network ?? icp;
    check("ICP_NETWORK", this.icpNetworkIn(variables), network);
    return icp;
  }

  /** The other network that the variables were written for, if they say so. */
  otherThan(network: string, variables: Variables | undefined): string | undefined {
    const named = this.byDfx(variables) ?? this.byIcp(variables);
    return named === network ? undefined : named;
  }

  /** A shell may hold it for `icp token`, so it cannot take another tool's project to mainnet. */
  private icpNetworkIn(variables: Variables | undefined): string | undefined {
    const name = variables?.get("ICP_NETWORK");
    return this.project.hasIcpFiles || name === "local" ? name : undefined;
  }
}
