// Control characters can move a terminal's cursor, and direction marks can reorder what a reader
// sees. The two joiners are left alone: emoji and several scripts need them.
const UNPRINTABLE = /(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/**
 * Makes untrusted text safe to print on one line of a terminal or log. Line breaks, control
 * characters and invisible formatting become visible escapes. It does not escape HTML or Markdown.
 *
 * @example
 * ```ts
 * printable("ok\u001b[2J"); // ok\u{1b}[2J
 * ```
 */
export function printable(text: string): string {
  return String(text).replace(UNPRINTABLE, (character) =>
    character === "\n" ? "\\n" : `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}

export function utf8Length(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** Shortens text for an error message, and shows that it did. */
export function excerpt(text: string, maxLength = 80): string {
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}
