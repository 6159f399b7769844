import { printable, utf8Length } from "../../core/text.js";

export const CUT_MARK = "… [cut]";

/** Cuts between two characters, and says so. */
export function cutToBytes(text: string, maxBytes: number): string {
  if (utf8Length(text) <= maxBytes) return text;
  const room = new Uint8Array(Math.max(maxBytes - utf8Length(CUT_MARK), 0));
  return text.slice(0, new TextEncoder().encodeInto(text, room).read) + CUT_MARK;
}

/**
 * Puts untrusted lines in a code block of at most `maxBytes`. Nothing in them can end the block,
 * even for a renderer that looks for backticks or tags anywhere in a line.
 */
export function codeBlock(lines: string[], maxBytes: number): string {
  const [open, close] = ["```text\n", "\n```"];
  const body = lines
    .map((line) => printable(line).replaceAll("`", "\\u{60}").replaceAll("<", "\\u{3c}"))
    .join("\n");
  return open + cutToBytes(body, maxBytes - open.length - close.length) + close;
}

/** A quotation that wraps as prose, in which no tag, image, disguised link or code block starts. */
export function blockQuote(text: string): string {
  const escape = (line: string): string =>
    printable(line.replaceAll("\t", " ").replace(/[\\`<[]|~(?=~)/g, "\\$&"));
  return text
    .split(/\r\n?|\n/)
    .map((line) => `> ${escape(line)}`.trimEnd())
    .join("\n");
}

/** The lines in which a motion speaks for itself: not code blocks, quotations or HTML comments. */
export function ownLines(markdown: string): string[] {
  const lines: string[] = [];
  let fence: string | undefined;
  for (const line of markdown.split(/\r\n?|\n/)) {
    const [, marks, rest = ""] = /^ {0,3}(`{3,}|~{3,})([^]*)$/.exec(line) ?? [];
    if (fence !== undefined) {
      if (marks?.startsWith(fence) && rest.trim() === "") fence = undefined;
    } else if (marks !== undefined) fence = marks;
    else if (!/^(\s*>| {4}|\t)/.test(line)) lines.push(line);
  }
  return lines
    .join("\n")
    .replace(/<!--[^]*?(-->|$)/g, " ")
    .split("\n");
}
