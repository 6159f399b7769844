import { collect, isKitError } from "ic-governance-kit";
import {
  checkOutcomes,
  explainCommand,
  ICDEVS_VETO_CANISTER_ID,
  VetoCanister,
  type CheckedOutcome,
  type Command,
  type CommandExplanation,
  type EmergencyStop,
} from "ic-governance-kit/icrc137";
import { typedAs, type CliCommand, type Run } from "../command.js";
import { choiceOf } from "../flags.js";
import { connect } from "../network.js";
import { explanationLines, quoted, time } from "../words.js";

const STATUSES = ["pending", "executed", "canceled", "vetoed", "stopped"] as const;

const ENDED_STOPS = ["resolved", "expired", "failed"];

type Explained = Command & {
  explanation: CommandExplanation;
  outcome: CheckedOutcome | undefined;
};

function outcomeLines({ outcome }: Explained): string[] {
  if (!outcome) return [];
  const words = outcome.lines.map((line) => ({ ...line, depth: 1 }));
  return [`  Outcome: ${outcome.kind}. ${outcome.message}`, ...explanationLines({ lines: words })];
}

function stopLine({
  vetoCanisterId,
  id,
  canisterId,
  status,
  stopper,
  stoppedAtNs,
}: EmergencyStop): string {
  const since = stoppedAtNs === undefined ? "" : ` since ${time(stoppedAtNs)}`;
  return `${vetoCanisterId} emergency stop ${id}: ${canisterId} is halted${since} (${status}), by ${stopper}`;
}

async function readStopsInForce(vetoes: VetoCanister[], run: Run): Promise<EmergencyStop[]> {
  const options = { certified: run.flags.certified, signal: run.signal };
  const lists = vetoes.map((veto) =>
    collect(veto.emergencyStops(options)).catch((error: unknown) => {
      if (isKitError(error, "STANDARD_NOT_SUPPORTED") && !run.flags.stops) return [];
      throw error;
    }),
  );
  return (await Promise.all(lists)).flat().filter(({ status }) => !ENDED_STOPS.includes(status));
}

function linesOf(command: Explained): string[] {
  const { id, vetoCanisterId, status, scheduledAtNs, veto, request, explanation } = command;
  const filed = veto?.kind === "filed" ? `, veto motion ${veto.motionId}` : "";
  const heading = `${vetoCanisterId} command ${id}: ${status}${filed}, due ${time(scheduledAtNs)}`;
  const hasEnded = ["executed", "canceled", "vetoed"].includes(status);
  const call = `${quoted(request.method)} on ${request.canisterId}`;
  if (hasEnded) return [`${heading}, ${call}`, ...outcomeLines(command)];
  return [heading, ...explanationLines(explanation)];
}

export const commands: CliCommand = {
  summary: "List the commands of ICRC-137 veto canisters, their outcomes, and the stops in force",
  operands: "CANISTER...",
  flags: ["status", "stops", "network", "host", "identity", "json", "certified"],
  details: `A CANISTER is an id, or a name in the project.\nA status is one of ${STATUSES.join(", ")}.`,
  examples: [
    `commands ${ICDEVS_VETO_CANISTER_ID} --status pending`,
    "commands veto --network local --json",
  ],
  async run(run) {
    const { operands, flags, output, signal } = run;
    const status = choiceOf(flags, "status", STATUSES);
    typedAs(run, { canisterId: "CANISTER", canisters: "CANISTER" });
    const { agent, canisterIds } = await connect(run, { canisters: operands });
    const vetoes = canisterIds.map((canisterId) => VetoCanister.create({ agent, canisterId }));
    if (flags.stops) {
      const stops = await readStopsInForce(vetoes, run);
      return output.result(
        stops,
        stops.length > 0 ? stops.map(stopLine) : ["No stop is in force."],
      );
    }
    const listed: Command[] = [];
    output.progress("Reading commands…");
    for (const veto of vetoes) {
      for await (const command of veto.commands({ status, certified: flags.certified, signal })) {
        if (listed.push(command) % 100 === 0) output.progress(`Read ${listed.length} commands…`);
      }
    }
    const outcomes = await checkOutcomes({ agent, commands: listed, signal });
    const found = listed.map((command, index) => ({
      ...command,
      explanation: explainCommand({ command }),
      outcome: outcomes[index],
    }));
    await output.result(found, found.length > 0 ? found.flatMap(linesOf) : ["No commands."]);
    // The released JSON is an array of commands, so with --json the stops go to stderr.
    try {
      for (const stop of await readStopsInForce(vetoes, run)) await output.notice(stopLine(stop));
    } catch (error) {
      if (!isKitError(error) || signal.aborted) throw error;
      await output.warn(`Warning: The emergency stops could not be read. ${error.message}`);
    }
  },
};
