import { bytesToHex } from "@noble/hashes/utils";
import { utf8Length } from "../../core/text.js";
import { callsIn } from "../../explain/call.js";
import { installActionsOf } from "../../explain/effects.js";
import { hashOfBytes } from "../../explain/format.js";
import type { CommandExplanation } from "../../explain/types.js";
import { CONTENT_CUT, inOrder } from "../../explain/warnings.js";
import { MAX_SUMMARY_BYTES } from "../../governance/motion.js";
import { codeBlock, CUT_MARK, cutToBytes } from "./quote.js";
import type { VetoSubject } from "./subject.js";
import { motionTextOf } from "./wording.js";

// With these bounds the command's author cannot crowd out the reason, or make the motion too long.
const MAX_LISTED = 8;
const MAX_ITEM_BYTES = 400;

function bullets(items: string[], noun: string): string[] {
  const listed = items.slice(0, MAX_LISTED).map((item) => `- ${cutToBytes(item, MAX_ITEM_BYTES)}`);
  const left = items.length - listed.length;
  return left > 0 ? [...listed, `- … and ${left} more ${noun}${CUT_MARK}`] : listed;
}

function factsAbout({ command }: VetoSubject, explanation: CommandExplanation): string {
  const { targetIds, installs, warnings } = explanation;
  const { args } = command.request;
  const code = installs.map(({ targetId = "a canister that the bytes do not show", moduleHash }) =>
    moduleHash
      ? `Installs the module with SHA-256 ${bytesToHex(moduleHash)} on ${targetId}`
      : `May change the code of ${targetId}, to a module that cannot be told from the call`,
  );
  const starts = installActionsOf(callsIn(explanation)).map(
    ({ targetId, argBytes }) =>
      `Starts the module of ${targetId} with arguments of SHA-256 ${hashOfBytes(argBytes)}`,
  );
  // The warning of a cut has a list of its own, so that it is not cut itself.
  const warn = (isOfCut: boolean): string[] =>
    warnings.flatMap(({ kind, message }) =>
      (kind === "contentCut") === isOfCut ? [`**Warning:** ${message}`] : [],
    );
  return [
    ...bullets(
      targetIds.map((targetId) => `Acts on ${targetId}`),
      "canisters",
    ),
    ...bullets(code, "installs"),
    ...bullets(starts, "modules"),
    ...(args ? [`- The arguments of the whole call have SHA-256 ${hashOfBytes(args)}`] : []),
    ...bullets(warn(false), "warnings"),
    ...bullets(warn(true), "warnings"),
  ].join("\n");
}

/** The motion's summary, and the explanation with a warning if the summary had to cut it. */
export function summarize(
  subject: VetoSubject,
  reason: string,
  explanation: CommandExplanation,
): { summary: string; explanation: CommandExplanation } {
  const { lines, warnings } = explanation;
  const facts = factsAbout(subject, explanation);
  const head = [
    motionTextOf(subject),
    "## Reason",
    reason,
    "## What the command does",
    "This is read from the bytes of the call, not from what its author says.",
    facts,
    "The details follow. Any text that the author wrote is only quoted here, and proves nothing.",
    "",
  ].join("\n\n");
  const details = codeBlock(
    lines.map(({ depth, label, value }) => `${"  ".repeat(depth)}${label}: ${value}`),
    MAX_SUMMARY_BYTES - utf8Length(head),
  );
  if (warnings.includes(CONTENT_CUT) || !(facts + details).includes(CUT_MARK)) {
    return { summary: head + details, explanation };
  }
  return summarize(subject, reason, {
    ...explanation,
    warnings: inOrder([...warnings, CONTENT_CUT]),
  });
}
