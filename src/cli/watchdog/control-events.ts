// What the watchdog makes of the events of `watchControl`.
import type { ControlAudit, ControlEvent } from "ic-governance-kit/icrc137";
import { concernsAbout, type Bot } from "./bot.js";
import { withLifeline } from "./config.js";

export interface ControlVerdict {
  isAlert: boolean;
  lines: string[];
}

/** Each finding that calls for an alert, by a key that is the same in every audit that has it. */
function findingsOf({ config }: Bot, audit: ControlAudit): [key: string, message: string][] {
  const unwatched = withLifeline(audit.vetoCanisterIds).filter(
    (id) => !config.vetoCanisterIds.some((watched) => watched.trim().toLowerCase() === id),
  );
  // A mistyped id would otherwise leave the dapp unwatched for good.
  const missing = audit.unknowns.filter(
    ({ kind, canisterId }) =>
      kind === "noRecord" && config.guardedCanisterIds?.includes(canisterId),
  );
  return [
    ...audit.backDoors.map(({ path, message }): [string, string] => [
      path.slice(-2).join(),
      message,
    ]),
    ...[...audit.warnings, ...missing].map(({ message }): [string, string] => [message, message]),
    ...unwatched.map((id): [string, string] => [
      id,
      `The veto canister ${id} can change it, and is not watched. Add that id to vetoCanisterIds.`,
    ]),
  ];
}

/** `reported` has the findings of this run. One back door is in the audit of every canister below it. */
function judgeAudit(bot: Bot, audit: ControlAudit, reported: Set<string>): ControlVerdict {
  const { canisterId, kind, message, unknowns } = audit;
  const findings = findingsOf(bot, audit);
  const fresh = findings.filter(([key]) => !reported.has(key) && reported.add(key));
  if (fresh.length > 0) {
    const details = [message, ...fresh.map(([, finding]) => finding)];
    const lines = [`ALERT ${canisterId} audit: ${kind}`, ...details.map((line) => `  ${line}`)];
    return { isAlert: true, lines };
  }
  if (findings.length > 0) return { isAlert: false, lines: [] };
  const doubts = unknowns.flatMap((unknown) => (unknown.kind === "ownWord" ? [] : unknown.message));
  return { isAlert: false, lines: [["Audit:", message, ...doubts].join(" ")] };
}

export function judgeControl(bot: Bot, event: ControlEvent, reported: Set<string>): ControlVerdict {
  if (event.kind === "audited") return judgeAudit(bot, event.audit, reported);
  const verdict = (id: string, isAlert: boolean, ...more: string[]): ControlVerdict => ({
    isAlert,
    lines: [
      `${isAlert ? "ALERT" : "ok   "} ${id}: ${event.kind}`,
      ...[event.message, ...more].map((line) => `  ${line}`),
    ],
  });
  if (event.kind === "termsChanged") return verdict(event.vetoCanisterId, true);
  if (event.kind === "stopEnded") return verdict(event.stop.vetoCanisterId, true);
  const { canisterId, command } = event;
  // The new code of a veto canister could make up the command that excuses it.
  const isOwnWord =
    command?.vetoCanisterId === canisterId && concernsAbout(command, bot).length > 0;
  const doubt =
    "That is the changed canister's own word, and your policy does not allow the command.";
  return isOwnWord ? verdict(canisterId, true, doubt) : verdict(canisterId, !command);
}
