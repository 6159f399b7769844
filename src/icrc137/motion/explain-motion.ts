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
   * - `cannotTell`: the command, or its veto, could not be read.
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

/** A voter takes a motion for a veto by its title too, so the title counts as a claim. */
function commandNamedIn({ motionText, title, summary }: Motion): Named | undefined {
  for (const text of [motionText, title, summary]) {
    const [, id, canister] =
      /veto(?:ing)? command (\d{1,40}) of (?:ICRC-137 canister )?([a-z\d-]+-cai)/i.exec(text) ?? [];
    const commandId = /Command id\W{1,9}(\d{1,40})/i.exec(text)?.[1] ?? id;
    const vetoCanisterId = principalIn(
      (/Veto canister\W{1,9}([a-z\d-]+-cai)/i.exec(text)?.[1] ?? canister)?.toLowerCase(),
    );
    if (commandId && vetoCanisterId) return { vetoCanisterId, commandId: BigInt(commandId) };
  }
  return undefined;
}

function findingOf(verdict: VetoVerdict, command: Command): Finding {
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
    const effect = ended || " If it is adopted in time, the command does not run.";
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
  const named = motion && commandNamedIn(motion);
  if (!named) return undefined;
  try {
    const veto = VetoCanister.create(council.configFor(named.vetoCanisterId));
    const subject = await readSubject(veto, named.commandId, { certified, signal });
    const { command } = subject;
    const finding = findingOf(judgeMade(motion, governance, subject), command);
    return { ...finding, ...named, command, explanation: explainCommand({ command }) };
  } catch (error) {
    // The proposer chooses the canister, and must not be able to keep a voter from the proposal.
    if (!isKitError(error) || error.code === "ABORTED") throw error;
    return { ...failureOf(error, named), ...named, command: undefined, explanation: undefined };
  }
}
