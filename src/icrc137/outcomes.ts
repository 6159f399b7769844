import { equalBytes } from "../core/bytes.js";
import { Connection, type CallOptions, type ClientConfig } from "../core/connection.js";
import { checkEach, checkObject } from "../core/input.js";
import { readModuleHash } from "../core/module-hash.js";
import { checkParameters } from "../core/parameters.js";
import { checkCallOptions } from "../core/transport/options.js";
import { MANAGEMENT_CANISTER_ID } from "../explain/call.js";
import { listOf } from "../explain/format.js";
import type { CommandExplanation, ExplanationLine } from "../explain/types.js";
import * as keysOf from "../generated/parameters/icrc137.js";
import { explainCommand } from "./explain/explain-command.js";
import { ifReadable } from "./failed-reads.js";
import type { Command } from "./types.js";

/** Parameters of {@link checkOutcomes}. */
export interface CheckOutcomesParameters extends Omit<ClientConfig, "canisterId">, CallOptions {
  /** Commands of any veto canisters on the agent's network. */
  commands: readonly Command[];
}

/** What came of a command whose status is `executed`. */
export interface CheckedOutcome {
  /**
   * Later releases may add kinds.
   *
   * - `failed`: the call was rejected, or trapped.
   * - `refused`: the callee answered the request, or one of several, with an error.
   * - `installed`: the network certifies that each target now runs the command's module.
   * - `notInstalled`: a target does not. The install failed, is under way, or was replaced.
   * - `superseded`: the install was accepted, and a later one of `commands` has installed there too.
   * - `accepted`: the callee answered with success, which was not checked further.
   * - `unknown`: the answer is missing, or cannot be read.
   */
  kind: "failed" | "refused" | "installed" | "notInstalled" | "superseded" | "accepted" | "unknown";
  /** The same in a sentence. It holds no text of any canister's. */
  message: string;
  /** The callee's own words, for `failed` and `refused`. */
  lines: ExplanationLine[];
}

type ReadHash = (canisterId: string) => Promise<{ hash: Uint8Array | undefined } | undefined>;

function toCommand(command: Command, argument: string): Command {
  checkObject(command, argument);
  return command;
}

async function checkInstalls(
  { actions }: CommandExplanation,
  readHash: ReadHash,
): Promise<Omit<CheckedOutcome, "lines"> | undefined> {
  const installs = actions.filter((action) => action.kind === "install");
  // Of several installs on one canister, the last is the one that stays.
  const expected = new Map(installs.map(({ targetId, moduleHash }) => [targetId, moduleHash]));
  const others: string[] = [];
  for (const [targetId, moduleHash] of expected) {
    const state = await readHash(targetId);
    if (!state) return { kind: "unknown", message: `The module of ${targetId} could not be read.` };
    if (!state.hash || !equalBytes(state.hash, moduleHash)) others.push(targetId);
  }
  if (others.length > 0) {
    const message = `The module is not running on ${listOf(others)}. The install failed, is still under way, or was replaced with no command in this list.`;
    return { kind: "notInstalled", message };
  }
  if (expected.size === 0) return undefined;
  return {
    kind: "installed",
    message: `The module is running on ${listOf([...expected.keys()])}.`,
  };
}

/** For each canister, the last command whose install on it was not turned down. */
function lastInstalls(commands: Command[]): Map<string, Command> {
  const ranAt = ({ statusAtNs, scheduledAtNs }: Command): bigint => statusAtNs ?? scheduledAtNs;
  const inOrder = commands
    .filter(({ status, result }) => status === "executed" && result?.kind !== "failed")
    .sort((a, b) => Number(ranAt(a) - ranAt(b) || a.id - b.id));
  return new Map(
    inOrder.flatMap((command) => {
      const { actions, outcomes } = explainCommand({ command });
      if (outcomes.some(({ kind }) => kind === "refused")) return [];
      return actions.flatMap(({ kind, targetId }) =>
        kind === "install" ? [[targetId, command] as const] : [],
      );
    }),
  );
}

async function checkOutcome(
  command: Command,
  lastOn: Map<string, Command>,
  readHash: ReadHash,
): Promise<CheckedOutcome> {
  const explanation = explainCommand({ command });
  const { outcomes, canisterId, basis, actions } = explanation;
  const quoted = (label: RegExp): ExplanationLine[] =>
    explanation.lines.filter((line) => label.test(line.label));
  if (command.result?.kind === "failed") {
    const message = `The call to ${canisterId} failed.`;
    return { kind: "failed", message, lines: quoted(/^The call failed$/) };
  }
  const refusals = outcomes.filter(({ kind }) => kind === "refused").length;
  if (refusals > 0) {
    const what = outcomes.length > 1 ? `${refusals} of ${outcomes.length} requests` : "the request";
    const message = `${canisterId} refused ${what}.`;
    return { kind: "refused", message, lines: quoted(/, a refusal$/) };
  }
  for (const { kind, targetId } of actions) {
    const last = (kind === "install" && lastOn.get(targetId)) || command;
    if (last === command) continue;
    const message = `${canisterId} accepted it. Command ${last.id} of ${last.vetoCanisterId} has since installed on ${targetId} too, so its module no longer shows whether this one worked.`;
    return { kind: "superseded", message, lines: [] };
  }
  const installed = await checkInstalls(explanation, readHash);
  if (installed) return { ...installed, lines: [] };
  const isAccepted =
    basis === "management"
      ? command.result?.kind === "replied"
      : outcomes.length > 0 && outcomes.every(({ kind }) => kind !== "unknown");
  if (isAccepted) return { kind: "accepted", message: `${canisterId} accepted it.`, lines: [] };
  const message =
    command.result?.kind === "replied"
      ? `${canisterId} answered, but whether with success is not known.`
      : "The veto canister does not say what came of the call.";
  return { kind: "unknown", message, lines: quoted(/^Result( \d+)?$/) };
}

/**
 * Says what came of each command, or gives `undefined` for one that has not run. The status
 * `executed` means only that the call was made. This reads the callee's answer, and for an install
 * the module hash that the network certifies now, once for each canister.
 *
 * @example
 * ```ts
 * const [outcome] = await checkOutcomes({ agent, commands: [command] });
 * console.log(outcome?.kind, outcome?.message);
 * ```
 */
export async function checkOutcomes(
  parameters: CheckOutcomesParameters,
): Promise<(CheckedOutcome | undefined)[]> {
  checkParameters(parameters, keysOf.checkOutcomes);
  const { signal } = checkCallOptions(parameters);
  const connection = new Connection({ ...parameters, canisterId: MANAGEMENT_CANISTER_ID });
  const hashes = new Map<string, ReturnType<ReadHash>>();
  const readHash: ReadHash = (canisterId) => {
    const reading =
      hashes.get(canisterId) ??
      ifReadable(readModuleHash(connection.to(canisterId).reader, signal));
    hashes.set(canisterId, reading);
    return reading;
  };
  const commands = checkEach(parameters.commands, "commands", toCommand);
  const lastOn = lastInstalls(commands);
  return Promise.all(
    commands.map(async (command) =>
      command.status === "executed" ? checkOutcome(command, lastOn, readHash) : undefined,
    ),
  );
}
