import type { IdlFactory } from "../../core/candid/idl.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import {
  checkEach,
  checkObject,
  toArray,
  toBytes,
  toInteger,
  toNat,
  toOpt,
  toPrincipal,
  toText,
  type NatInput,
  type PrincipalInput,
} from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { isCut, line, quotedLine, quotedLines } from "../../explain/call-lines.js";
import { callsIn } from "../../explain/call.js";
import { explainCall } from "../../explain/explain-call.js";
import {
  formatDuration,
  formatEntry,
  formatMemo,
  formatTime,
  listOf,
  quote,
  toLine,
} from "../../explain/format.js";
import type { CommandExplanation, CommandWarning } from "../../explain/types.js";
import { CONTENT_CUT, inOrder } from "../../explain/warnings.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import { ARGS_PATH, isUnread } from "../from-wire.js";
import { SUGGESTED_PERIOD_NS, toPeriodNs } from "../propose/timeline.js";
import type { Command, CommandRequest, CommandResult, ReadingFlaws } from "../types.js";
import { vetoCaller } from "./caller.js";
import { checkClaims } from "./claims.js";

/** Parameters of {@link explainCommand}. */
export interface ExplainCommandParameters {
  /** A command from a veto canister, or a request that is yet to be sent. */
  command: Command | CommandRequest;
  /** The callee's interface, for a method that no standard has. Its names also label nested `args`. */
  idl?: IdlFactory | undefined;
  /** More field names to try, such as those of a module's install argument. */
  names?: readonly string[] | undefined;
  /**
   * The orchestrators, ledgers and veto canisters that you trust to do what their methods' names
   * say. If given, a call to any other gets an `untrustedCallee` warning.
   */
  trustedCanisterIds?: readonly PrincipalInput[] | undefined;
  /** A shorter veto window gets a warning. Default: the four days that ICRC-137 suggests. */
  minWindowNs?: NatInput | undefined;
}

function checkRequest(request: CommandRequest, path: string): CommandRequest {
  checkObject(request, path);
  const metadata = toArray(request.metadata ?? [], `${path}.metadata`);
  if (!metadata.every((entry) => Array.isArray(entry) && typeof entry[0] === "string")) {
    throw invalidArgument(`${path}.metadata`, "must be a list of [key, value] pairs.");
  }
  return {
    canisterId: toPrincipal(request.canisterId, `${path}.canisterId`).toText(),
    method: toText(request.method, `${path}.method`),
    args: toOpt(request.args, (args) => toBytes(args, `${path}.args`))[0],
    metadata,
    cycles: toOpt(request.cycles, (cycles) => toNat(cycles, `${path}.cycles`))[0],
    memo: toOpt(request.memo, (memo) => toBytes(memo, `${path}.memo`))[0],
  };
}

function checkCommand(command: Command | CommandRequest): {
  request: CommandRequest;
  window?: { lengthNs: bigint; endsAtNs: bigint };
  result?: CommandResult | undefined;
  flaws?: ReadingFlaws;
} {
  checkObject(command, "command");
  if (!("request" in command)) return { request: checkRequest(command, "command") };
  const endsAtNs = toInteger(command.scheduledAtNs, "command.scheduledAtNs");
  const lengthNs = endsAtNs - toInteger(command.createdAtNs, "command.createdAtNs");
  const { result } = command;
  if (result?.kind === "failed") toText(result.message, "command.result.message");
  return {
    request: checkRequest(command.request, "command.request"),
    flaws: {
      unreadPaths: checkEach(command.unreadPaths ?? [], "command.unreadPaths", toText),
      isUncertified: command.isUncertified === true,
    },
    window: { lengthNs: lengthNs < 0n ? 0n : lengthNs, endsAtNs },
    result:
      result?.kind === "replied"
        ? { ...result, reply: toBytes(result.reply, "command.result.reply") }
        : result,
  };
}

function warnAboutWindow(windowNs: bigint | undefined, minWindowNs: bigint): CommandWarning[] {
  if (windowNs === undefined || windowNs >= minWindowNs) return [];
  const message = `The veto window is ${formatDuration(windowNs)}, less than ${formatDuration(minWindowNs)}. A vote may not end in time.`;
  return [{ kind: "shortWindow", message }];
}

function warnAboutFlaws(flaws: ReadingFlaws): CommandWarning[] {
  const { unreadPaths = [], isUncertified } = flaws;
  const parts = isUnread(flaws)
    ? "The whole command is"
    : `Parts of the command (${toLine(listOf(unreadPaths))}) are`;
  return [
    unreadPaths.length > 0 &&
      `${parts} too large or too odd to read. That may be meant to hide what it does.`,
    isUncertified && "The command is too large for a certified read, so it was read from one node.",
  ].flatMap((message) => (message ? [{ kind: "unreadableRecord", message }] : []));
}

/**
 * Says what a command will do, from its argument bytes and not from its author's metadata. It makes
 * no call, and nothing that an author or a canister can put in a command makes it throw.
 *
 * @example
 * ```ts
 * const { installs, warnings, lines } = explainCommand({ command });
 * for (const { label, value } of lines) console.log(`${label}: ${value}`);
 * ```
 */
export function explainCommand(parameters: ExplainCommandParameters): CommandExplanation {
  checkParameters(parameters, keysOf.explainCommand);
  const { request, window, result, flaws = {} } = checkCommand(parameters.command);
  const minWindowNs = toPeriodNs(parameters.minWindowNs ?? SUGGESTED_PERIOD_NS, "minWindowNs");
  const reply = result?.kind === "replied" ? result.reply : undefined;
  // No bytes are no Candid, whereas absent arguments would read as none.
  const args =
    isUnread(flaws) || flaws.unreadPaths?.includes(ARGS_PATH) ? new Uint8Array() : request.args;
  const { replyLines, ...call } = explainCall({ ...request, args, reply }, vetoCaller, parameters);
  if (isUnread(flaws)) {
    const lines = line("Read as", "nothing. No reply of the veto canister can hold the command");
    return { ...call, targetIds: [], warnings: warnAboutFlaws(flaws), lines };
  }
  const lines = [
    ...call.lines,
    ...line(
      "Veto window",
      window && `${formatDuration(window.lengthNs)}, until ${formatTime(window.endsAtNs)}`,
    ),
    ...replyLines,
    ...quotedLine("The call failed", result?.kind === "failed" ? quote(result.message) : undefined),
    ...line("Result", result?.kind === "unknown" && "in a form that is not known"),
    ...quotedLines("The author says", request.metadata, formatEntry),
    ...quotedLine("The author's memo", request.memo && formatMemo(request.memo)),
  ];
  const warnings = inOrder([
    ...warnAboutFlaws(flaws),
    ...checkClaims(request.metadata, callsIn(call)),
    ...warnAboutWindow(window?.lengthNs, minWindowNs),
    ...call.warnings,
    ...(lines.some(isCut) ? [CONTENT_CUT] : []),
  ]);
  return { ...call, warnings, lines };
}
