import { bytesToHex } from "@noble/hashes/utils";
import { NS_PER_MS } from "../../core/time.js";
import { isUnread } from "../from-wire.js";
import type { VetoSubject } from "./subject.js";

// Motions made by one release are checked by the next, so this wording must not change.

const TIME_LABEL = "Runs unless vetoed at";

/** The facts that tie a motion to one command, by their labels. None is the author's text. */
export function factsOf({ command, vetoHash }: VetoSubject): [label: string, value: string][] {
  const facts: [string, string][] = [
    ["ICRC-137 veto hash", bytesToHex(vetoHash)],
    ["Veto canister", command.vetoCanisterId],
    ["Command id", `${command.id}`],
  ];
  if (!isUnread(command))
    facts.push(["Canister that the command calls", command.request.canisterId]);
  return facts;
}

/** Too short to hold a hash, and with nothing in it that Markdown acts on. */
export function isPlainMethod(method: string): boolean {
  return /^[\w.-]{1,63}$/.test(method);
}

function describeTime(ns: bigint): string {
  const date = new Date(Number(ns / NS_PER_MS));
  if (Number.isNaN(date.getTime())) return "a time beyond any calendar";
  return date.toISOString().replace(/T(.*)\.\d+Z/, " $1 UTC");
}

export function titleOf({ command }: VetoSubject): string {
  return `Veto command ${command.id} of ICRC-137 canister ${command.vetoCanisterId}`;
}

/** What is put to the vote. It follows from the command alone, and also opens the summary. */
export function motionTextOf(subject: VetoSubject): string {
  const { id, vetoCanisterId, request, scheduledAtNs } = subject.command;
  const method = isPlainMethod(request.method)
    ? `\`${request.method}\``
    : "an unusual name, quoted in the summary";
  const facts = factsOf(subject);
  if (!isUnread(subject.command))
    facts.push(["Method", method], [TIME_LABEL, describeTime(scheduledAtNs)]);
  return [
    `Adopting this motion means vetoing command ${id} of ${vetoCanisterId}, so that it does not run. Rejecting it lets the command run.`,
    "",
    ...facts.map(([label, value]) => `- ${label}: ${value}`),
  ].join("\n");
}

/** A canister may put off a command while the vote runs, so the time may differ. */
export function hasStandardWording(motionText: string, subject: VetoSubject): boolean {
  const time = new RegExp(`${TIME_LABEL}: [\\d:+ -]+ UTC$`);
  return motionText.replace(time, TIME_LABEL) === motionTextOf(subject).replace(time, TIME_LABEL);
}
