import type { Value } from "../icrc3/value.js";

const IMAGE_DATA =
  /^(data:image\/(?:png|jpe?g|gif|webp|avif|bmp|x-icon|svg\+xml)(?:;[\w=-]+){0,3},)(.*)$/is;

/**
 * Turns a logo or media URL from a ledger into a value that is safe as the `src` of an `<img>`, or
 * into undefined. It passes `https:` and `http:` URLs without a user name, and `data:` URLs of
 * image types, with quotes, brackets and spaces percent-encoded.
 *
 * An SVG is safe only there: never inline it, link to it or open it in a frame, where its scripts
 * would run.
 *
 * @example
 * ```ts
 * const src = safeImageSource((await collection.getMetadata()).logo);
 * safeImageSource("javascript:alert(1)"); // undefined
 * ```
 */
export function safeImageSource(source: string | Value | undefined): string | undefined {
  const text: unknown =
    typeof source === "object" && source && "Text" in source ? source.Text : source;
  if (typeof text !== "string") return undefined;
  const [, header, data] = IMAGE_DATA.exec(text.trim()) ?? [];
  try {
    // Unencoded, the `#` of a colour would cut an SVG short.
    if (header && data) return header + encodeAll(data, /[^\w%+/=,.:;~-]/gu);
    const url = new URL(text);
    const isWeb = url.protocol === "https:" || url.protocol === "http:";
    if (!isWeb || url.username || url.password || /["'`()]/.test(url.host)) return undefined;
    return encodeAll(url.href, /["'`()<>\\\s]/gu);
  } catch {
    return undefined;
  }
}

function encodeAll(text: string, unsafe: RegExp): string {
  // encodeURIComponent leaves a few characters alone, the single quote among them.
  return text.replace(unsafe, (character) =>
    "!'()*".includes(character)
      ? `%${character.charCodeAt(0).toString(16).toUpperCase()}`
      : encodeURIComponent(character),
  );
}
