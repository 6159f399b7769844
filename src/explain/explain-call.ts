import type { IdlFactory } from "../core/candid/idl.js";
import { checkEach, toOpt, toPrincipal, toText, type PrincipalInput } from "../core/input.js";
import type { Call } from "./actions.js";
import { callLines, line } from "./call-lines.js";
import { callsIn, readCall, type Caller } from "./call.js";
import { installsOf, targetsOf } from "./effects.js";
import { formatBytes } from "./format.js";
import { Messages } from "./messages.js";
import { dictionaryWith, labelsOfService } from "./names.js";
import { outcomesOf, replyLines } from "./outcomes.js";
import type { CommandExplanation, ExplanationLine } from "./types.js";
import { warnAboutCalls } from "./warnings.js";

interface ExplainOptions {
  idl?: IdlFactory | undefined;
  names?: readonly string[] | undefined;
  trustedCanisterIds?: readonly PrincipalInput[] | undefined;
}

/** Says what any call does, and what its reply means. The warnings are not yet in order. */
export function explainCall(
  request: Call & { reply?: Uint8Array | undefined },
  caller: Caller,
  options: ExplainOptions,
): CommandExplanation & { replyLines: ExplanationLine[] } {
  const [idl] = toOpt(options.idl);
  const names = dictionaryWith(
    [
      ...(idl === undefined ? [] : labelsOfService(idl)),
      ...checkEach(options.names ?? [], "names", toText),
    ],
    caller,
  );
  const [trusted] = toOpt(options.trustedCanisterIds, (ids) =>
    checkEach(ids, "trustedCanisterIds", toPrincipal).map(String),
  );
  const reading = { caller, messages: new Messages(names, request.args?.length ?? 0) };
  const call = readCall(request, reading, idl);
  const calls = callsIn(call);
  const replies = new Messages(names, request.reply?.length ?? 0);
  const reply = request.reply && replies.read(request.reply);
  const answer = { reply, outcomes: outcomesOf(call, reply) };
  return {
    ...call,
    targetIds: targetsOf(calls),
    installs: installsOf(calls),
    ...answer,
    warnings: warnAboutCalls(calls, trusted && new Set(trusted)),
    lines: [
      ...callLines(call, reading),
      ...line("Argument bytes", !call.args && request.args && formatBytes(request.args)),
    ],
    replyLines: request.reply ? replyLines(request.reply, answer, replies) : [],
  };
}
