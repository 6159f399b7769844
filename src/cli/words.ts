import type { RecentBallots } from "ic-governance-kit/governance";
import type { ExplanationLine } from "ic-governance-kit/icrc137";
import { formatAmount } from "ic-governance-kit/ledger";

const BALLOTS_SHOWN = 5;

export function hex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("hex");
}

/** Marks text as somebody else's. It cannot close the quotes itself. */
export function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** Somebody else's paragraphs, none of whose lines can pass for one of ours. */
export function quotedBlock(text: string): string[] {
  return text.split(/\r?\n/).map((line) => `  | ${line}`.trimEnd());
}

export function tokens(e8s: bigint): string {
  return formatAmount(e8s, { decimals: 8 });
}

export function days(seconds: bigint): string {
  return `${Math.floor(Number(seconds) / 864) / 100} days`;
}

/** Unlike `dateFromNs`, it takes any time that an admin can schedule. */
export function time(instant: Date | bigint): string {
  const date = typeof instant === "bigint" ? new Date(Number(instant / 1_000_000n)) : instant;
  const isValid = !Number.isNaN(date.getTime());
  return isValid ? date.toISOString().replace(/\.\d+Z/, "Z") : "a time past any calendar";
}

/** Such as "in 3 days 23 hours", rounded down so that a deadline never seems later than it is. */
export function timeFromNow(leftNs: bigint): string {
  const minutes = leftNs / 60_000_000_000n;
  if (minutes <= 0n) return "due now";
  const parts = Object.entries({
    day: minutes / 1440n,
    hour: (minutes / 60n) % 24n,
    minute: minutes % 60n,
  })
    .slice(...(minutes >= 1440n ? [0, 2] : [1]))
    .filter(([, count]) => count > 0n);
  return `in ${parts.map(([unit, count]) => `${count} ${unit}${count === 1n ? "" : "s"}`).join(" ")}`;
}

/** Lines up the values, and leaves out a row that has none. */
export function table(rows: Record<string, string | bigint | number | undefined>): string[] {
  const present = Object.entries(rows).filter(([, value]) => value !== undefined);
  const width = Math.max(...present.map(([label]) => label.length));
  return present.map(([label, value]) => `${label.padEnd(width)}  ${value}`);
}

export function describeBallots(recent: RecentBallots): string {
  if (recent.kind === "none") return "has never voted";
  if (recent.kind === "redacted") return "votes are hidden, so it may or may not have voted";
  const votes = recent.ballots.map(({ vote, proposalId }) => `${vote} on proposal ${proposalId}`);
  const more = votes.length - BALLOTS_SHOWN;
  return `voted ${votes.slice(0, BALLOTS_SHOWN).join(", ")}${more > 0 ? `, and ${more} more` : ""}`;
}

/** As in `quotedBlock`, all after a bar is somebody else's. */
export function explanationLines(explanation: {
  lines: ExplanationLine[];
  warnings?: { message: string }[];
}): string[] {
  return [
    ...explanation.lines.map(
      ({ depth, label, value, untrusted }) =>
        `${"  ".repeat(depth + 1)}${label}: ${untrusted ? "| " : ""}${value}`,
    ),
    ...(explanation.warnings ?? []).map(({ message }) => `  WARNING: ${message}`),
  ];
}
