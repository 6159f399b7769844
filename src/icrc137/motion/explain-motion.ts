import { Connection, type ClientConfig, type ReadOptions } from "../../core/connection.js";
import { isKitError, type KitError } from "../../core/errors/kit-error.js";
import { principalIn, type NatInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import type { CommandExplanation } from "../../explain/types.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import type { Motion, MotionCouncil } from "../../governance/council.js";
import { explainCommand } from "../explain/explain-command.js";
import type { Command } from "../types.js";
import { VetoCanister } from "../veto-canister.js";
import { ownLines } from "./quote.js";
import { readSubject } from "./subject.js";
import { checkCouncil, judgeMade, type VetoVerdict } from "./verify.js";

/** Parameters of {@link explainVetoMotion}. The agent reads the veto canister that the motion names. */
export interface ExplainVetoMotionParameters extends Omit<ClientConfig, "canisterId">, ReadOptions {
  /** The NNS, an SNS or another council. */
  governance: MotionCouncil<never>;
  /** The proposal to explain. */
  proposalId: NatInput;
}

/** What adopting a motion would do to the command that it names. */
export interface VetoMotionExplanation {
  /**
   * - `onFile`: the veto canister follows this motion.
   * - `copy`: it follows another motion, so adopting this one vetoes nothing.
   * - `notFiled`: it follows no motion yet. This one vetoes nothing unless somebody files it.
   * - `notVeto`: the motion does not fit the command, or there is no such command.
   * - `cannotTell`: the command or its veto could not be read, or the motion names several commands.
   */
  kind: "onFile" | "copy" | "notFiled" | "notVeto" | "cannotTell";
  /** The same for a voter. It holds no text of the proposer's. */
  message: string;
  /** The veto canister that the motion names. */
  vetoCanisterId: string;
  /** The id of the command that the motion names. */
  commandId: bigint;
  /** The command, if it could be read. */
  command: Command | undefined;
  /** What the command does, from its own bytes and not from the motion. */
  explanation: CommandExplanation | undefined;
}

type Named = Pick<VetoMotionExplanation, "vetoCanisterId" | "commandId">;
type Finding = Pick<VetoMotionExplanation, "kind" | "message">;

const SENTENCE = /veto(?:ing)? command (\d{1,40}) of (?:ICRC-137 canister )?([a-z\d-]+-cai)/gi;

function distinct<Item>(items: (Item | undefined)[]): Item[] {
  return [...new Set(items)].filter((item) => item !== undefined);
}

function commandNamedIn(text: string): (Named & { isAmbiguous: boolean }) | undefined {
  const all = (pattern: RegExp, group = 1): string[] =>
    [...text.matchAll(pattern)].map((match) => match[group] as string);
  const ids = distinct([...all(SENTENCE), ...all(/Command id\W{1,9}(\d{1,40})/gi)].map(BigInt));
  const canisters = distinct(
    [...all(SENTENCE, 2), ...all(/Veto canister\W{1,9}([a-z\d-]+-cai)/gi)].map((id) =>
      principalIn(id.toLowerCase()),
    ),
  );
  const [[commandId], [vetoCanisterId]] = [ids, canisters];
  if (commandId === undefined || !vetoCanisterId) return undefined;
  return { vetoCanisterId, commandId, isAmbiguous: ids.length + canisters.length > 2 };
}

/**
 * Quotations hold the admin's text, so they are searched only if the motion's own words name no
 * command.
 */
function subjectOf({ title, motionText, summary }: Motion): ReturnType<typeof commandNamedIn> {
  const own = [title, ...ownLines(motionText), ...ownLines(summary)];
  return commandNamedIn(own.join("\n")) ?? commandNamedIn([title, motionText, summary].join("\n"));
}

function findingOf(verdict: VetoVerdict, command: Command, motion: Motion): Finding {
  const { veto, status } = command;
  const name = `command ${command.id} of ${command.vetoCanisterId}`;
  const ended = status === "pending" ? "" : ` The command's status is now ${status}.`;
  if (verdict.kind === "notVeto") {
    if (verdict.reason !== "anotherOnFile" || veto?.kind !== "filed") {
      const message = `This motion names ${name}, but its veto hash, its details or its date do not fit that command. Do not expect it to veto anything.`;
      return { kind: "notVeto", message };
    }
    const message = `This motion is a copy, and adopting it vetoes nothing. The veto on file for ${name} is motion ${veto.motionId} of ${veto.governanceCanisterId}.${ended}`;
    return { kind: "copy", message };
  }
  if (verdict.isOnFile === "unknown") {
    const message = `Which motion is on file for ${name} cannot be read, so this one may be a copy.`;
    return { kind: "cannotTell", message };
  }
  if (verdict.isOnFile) {
    const outlook =
      motion.status === "rejected"
        ? " It was rejected, so it does not hold the command back."
        : " If it is adopted in time, the command does not run.";
    const effect = ended || outlook;
    return { kind: "onFile", message: `This motion is the veto on file for ${name}.${effect}` };
  }
  const effect = ended || " Adopting it vetoes nothing, unless somebody files it first.";
  return { kind: "notFiled", message: `This motion is not on file for ${name}.${effect}` };
}

function failureOf(error: KitError, { vetoCanisterId, commandId }: Named): Finding {
  const names = `This motion names command ${commandId} of ${vetoCanisterId}`;
  const absent = ["COMMAND_NOT_FOUND", "CANISTER_NOT_FOUND", "STANDARD_NOT_SUPPORTED"];
  return absent.includes(error.code)
    ? { kind: "notVeto", message: `${names}, and there is no such command. It vetoes nothing.` }
    : {
        kind: "cannotTell",
        message: `${names}, which could not be read (${error.code}). Whether it vetoes anything is not known.`,
      };
}

/**
 * Tells a voter whether a motion is the veto on file or only a copy of it, and what the command
 * does. It finds the command by the words that `buildVetoProposal` writes, and gives `undefined` for
 * a proposal without them. If you know the command, `verifyVetoProposal` takes any wording.
 *
 * @example
 * ```ts
 * const veto = await explainVetoMotion({ agent, governance: nns, proposalId, certified: true });
 * if (veto) console.log(veto.kind, veto.message);
 * ```
 */
export async function explainVetoMotion(
  parameters: ExplainVetoMotionParameters,
): Promise<VetoMotionExplanation | undefined> {
  checkParameters(parameters, keysOf.explainVetoMotion);
  const { governance, proposalId, certified, signal, agent, readAgent, transport } = parameters;
  checkCouncil(governance);
  const council = new Connection({
    agent,
    readAgent,
    transport,
    canisterId: governance.canisterId,
  });
  const motion = await governance.getMotion({ proposalId, certified, signal });
  const found = motion && subjectOf(motion);
  if (!found) return undefined;
  const { isAmbiguous, ...named } = found;
  if (isAmbiguous) {
    const message =
      "This motion names more than one veto canister or command, so it may not veto the command that it seems to.";
    return { kind: "cannotTell", message, ...named, command: undefined, explanation: undefined };
  }
  try {
    const veto = VetoCanister.create(council.configFor(named.vetoCanisterId));
    const subject = await readSubject(veto, named.commandId, { certified, signal });
    const { command } = subject;
    const finding = findingOf(judgeMade(motion, governance, subject), command, motion);
    return { ...finding, ...named, command, explanation: explainCommand({ command }) };
  } catch (error) {
    // The proposer chooses the canister, and must not be able to keep a voter from the proposal.
    if (!isKitError(error) || error.code === "ABORTED") throw error;
    return { ...failureOf(error, named), ...named, command: undefined, explanation: undefined };
  }
}
