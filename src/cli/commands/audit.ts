import { writeFile } from "node:fs/promises";
import type { Network } from "ic-governance-kit";
import {
  auditControl,
  ICDEVS_VETO_CANISTER_ID,
  type ControlAudit,
  type ControlNode,
} from "ic-governance-kit/icrc137";
import { auditLines } from "../audit-lines.js";
import { typedAs, type CliCommand } from "../command.js";
import { EXIT, Failure, fileFailure, systemCodeOf, usageError } from "../failure.js";
import { connect } from "../network.js";
import { commandLine } from "../shell.js";
import { withLifeline, type Config } from "../watchdog/config.js";
import { hex } from "../words.js";

const EXIT_CODES = {
  guarded: 0,
  backDoor: EXIT.differs,
  notGuarded: EXIT.differs,
  cannotTell: EXIT.cannotTell,
};

function orchestratorsIn({ id, role, controllers = [] }: ControlNode): string[] {
  return [...(role === "orchestrator" ? [id] : []), ...controllers.flatMap(orchestratorsIn)];
}

/** The file names the host and the root key itself, so that it means the same in any folder. */
function networkOf({ name, host, rootKey }: Network, isHostGiven: boolean): Partial<Config> {
  if (name === "ic" && !isHostGiven) return { network: name };
  const key = rootKey.kind === "pinned" ? { rootKey: hex(rootKey.key) } : {};
  const isLocal = rootKey.kind === "fetch";
  return { network: name, networks: { [name]: { host, isLocal, ...key } } };
}

async function writeConfig(
  path: string,
  audit: ControlAudit,
  network: Partial<Config>,
  named: ControlAudit | undefined,
): Promise<void> {
  const { canisterId, tree } = audit;
  const terms = [...audit.terms, ...(named?.terms ?? [])];
  const vetoCanisterIds = terms.map(({ vetoCanisterId }) => vetoCanisterId);
  if (vetoCanisterIds.length === 0) {
    throw new Failure(
      `${path} was not written, since no veto canister was found. If you know one that commands an orchestrator of ${canisterId}, name it with --veto ID.`,
    );
  }
  const sns = terms.find(
    ({ council, votingPeriodSeconds }) => council !== "nns" && votingPeriodSeconds,
  );
  const config = {
    ...network,
    sns: sns?.governanceCanisterId,
    vetoCanisterIds: withLifeline(vetoCanisterIds),
    guardedCanisterIds: [canisterId],
    trustedCanisterIds: [...new Set(orchestratorsIn(tree))],
    allowedInstalls: [],
    stateDir: `state-${canisterId}`,
  };
  // A file that exists may hold a policy or a webhook that took work to set up.
  await writeFile(path, `${JSON.stringify(config, undefined, 2)}\n`, { flag: "wx" }).catch(
    (error: unknown) => {
      if (systemCodeOf(error) !== "EEXIST") throw fileFailure("write", path, error);
      throw new Failure(`${path} exists, and was left as it is. Name another file, or delete it.`);
    },
  );
}

export const audit: CliCommand = {
  summary: "Show who can change a canister, and whether a veto stands in their way",
  operands: "CANISTER",
  flags: ["write-config", "veto", "network", "host", "identity", "json"],
  details: `It follows the controllers that the network certifies. It exits with 0 if only veto canisters
can change the canister, 3 if there is a back door or no veto, and 4 if that cannot be told.`,
  examples: [`audit ${ICDEVS_VETO_CANISTER_ID}`, "audit backend --write-config watchdog.json"],
  async run(run) {
    const { operands, flags, output, signal } = run;
    typedAs(run, { canisterId: "CANISTER", canisters: "CANISTER" });
    const path = flags["write-config"];
    if (flags.veto && !path)
      throw usageError("--veto is for a configuration. Give --write-config too.");
    const canisters = [...operands, ...(flags.veto ? [flags.veto] : [])];
    const { agent, canisterIds, network } = await connect(run, { canisters });
    output.progress("Following the controllers…");
    const [canisterId = "", vetoId] = canisterIds;
    const result = await auditControl({ agent, canisterId, signal });
    typedAs(run, { canisterId: "--veto" });
    const named = vetoId ? await auditControl({ agent, canisterId: vetoId, signal }) : undefined;
    if (named && named.tree.role !== "vetoCanister") {
      throw new Failure(`${named.canisterId} does not answer as a veto canister. Check --veto.`);
    }
    // The text is printed first, so that a person sees the audit even if the file cannot be written.
    // With --json, a failed command prints no result.
    if (!flags.json) await output.lines(auditLines(result));
    if (path) await writeConfig(path, result, networkOf(network, "host" in flags), named);
    const next =
      path && `Wrote ${path}. To watch, run: ${commandLine(["watch", "--config", path])}`;
    await output.result(result, next ? ["", next] : []);
    return EXIT_CODES[result.kind];
  },
};
