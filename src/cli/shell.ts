import { NAME } from "./help.js";

function quoteForShell(word: string): string {
  if (/^[\w./:=+,-]+$/.test(word)) return word;
  return process.platform === "win32" ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A line that a person can paste into a shell. */
export function commandLine(words: readonly string[]): string {
  return ["npx", NAME, ...words].map(quoteForShell).join(" ");
}
