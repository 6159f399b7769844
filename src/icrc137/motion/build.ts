import type { CallOptions } from "../../core/connection.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { toNat, toText, type NatInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { utf8Length } from "../../core/text.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import { checkNnsMotion } from "../../governance/motion.js";
import { explainCommand, type ExplainCommandParameters } from "../explain/explain-command.js";
import type { CommandExplanation } from "../../explain/types.js";
import { isHashAsComputed } from "../hash.js";
import type { Command } from "../types.js";
import { connectionOf, type VetoCanister } from "../veto-canister.js";
import { blockQuote } from "./quote.js";
import { readSubject } from "./subject.js";
import { summarize } from "./summary.js";
import { motionTextOf, titleOf } from "./wording.js";

/** Parameters of {@link buildVetoProposal}. Those of `explainCommand` shape the summary. */
export interface BuildVetoProposalParameters
  extends Omit<ExplainCommandParameters, "command">, CallOptions {
  /** The canister that holds the command. */
  veto: VetoCanister;
  /** The command to veto. */
  commandId: NatInput;
  /** Why voters should veto it. It is shown as a quotation, which may take 15,000 bytes. */
  reason: string;
  /** A link to the discussion. The NNS takes only `https://forum.dfinity.org/…`. */
  url?: string | undefined;
}

/** A motion that vetoes a command, for `fileVeto` or to copy into a wallet. */
export interface VetoProposal {
  /** The motion's title. */
  title: string;
  /** Markdown: the motion text, the reason, and what the command does. */
  summary: string;
  /** What is put to the vote, with the veto hash in lower-case hex. */
  motionText: string;
  /** The link, or empty text. */
  url: string;
  /** The hash, as the canister gave it in a certified read. */
  vetoHash: Uint8Array;
  /** Whether `computeVetoHash` gives the same. If not, only our reading of the draft is in doubt. */
  hashMatchesComputed: boolean;
  /** The canister that holds the command. */
  vetoCanisterId: string;
  /** The command's id. */
  commandId: bigint;
  /** The command. Unless its status is `pending`, the motion would be wasted. */
  command: Command;
  /** What the command does. */
  explanation: CommandExplanation;
}

const MAX_REASON_BYTES = 15_000;

function toQuotedReason(reason: string): string {
  const text = toText(reason, "reason").trim();
  if (text === "") throw invalidArgument("reason", "must tell voters why to veto, but is empty.");
  const quoted = blockQuote(text);
  const bytes = utf8Length(quoted);
  if (bytes <= MAX_REASON_BYTES) return quoted;
  const problem = `takes ${bytes} bytes as a quotation, and the motion has room for ${MAX_REASON_BYTES}. Shorten it, and link to the rest.`;
  throw invalidArgument("reason", problem);
}

/**
 * Writes the motion that vetoes a command, from certified reads of `icrc137_get_command_info` and
 * `icrc137_get_veto_hash`. It fits the limits of the NNS and of an SNS. Nothing is sent or paid.
 *
 * @example
 * ```ts
 * const proposal = await buildVetoProposal({ veto, commandId: 1n, reason: "No source is published." });
 * ```
 */
export async function buildVetoProposal(
  parameters: BuildVetoProposalParameters,
): Promise<VetoProposal> {
  checkParameters(parameters, keysOf.buildVetoProposal);
  const { veto, signal } = parameters;
  connectionOf(veto);
  const commandId = toNat(parameters.commandId, "commandId");
  const reason = toQuotedReason(parameters.reason);
  const subject = await readSubject(veto, commandId, { certified: true, signal });
  const { command, vetoHash } = subject;
  const { idl, names, trustedCanisterIds, minWindowNs } = parameters;
  const { summary, explanation } = summarize(
    subject,
    reason,
    explainCommand({ command, idl, names, trustedCanisterIds, minWindowNs }),
  );
  return {
    ...checkNnsMotion({
      title: titleOf(subject),
      summary,
      motionText: motionTextOf(subject),
      url: parameters.url,
    }),
    vetoHash,
    hashMatchesComputed: isHashAsComputed(subject),
    vetoCanisterId: veto.canisterId,
    commandId,
    command,
    explanation,
  };
}
