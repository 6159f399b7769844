import { isBytes } from "@noble/hashes/utils";
import { asBlob, type Value } from "../icrc3/value.js";

const IMAGE_DATA =
  /^(data:image\/(?:png|jpe?g|gif|webp|avif|bmp|x-icon|svg\+xml)(?:;[\w=-]+){0,3},)(.*)$/is;

// How each format begins, in bytes read as Latin-1. SVG is left out: it has no signature.
const SIGNATURES = {
  png: /^\x89PNG\r\n\cZ\n/,
  jpeg: /^\xff\xd8\xff/,
  gif: /^GIF8[79]a/,
  webp: /^RIFF.{4}WEBP/s,
};

/**
 * Turns a logo or media URL from a ledger into a value that is safe as the `src` of an `<img>`, or
 * into undefined. It passes `https:` and `http:` URLs without a user name, and `data:` URLs of
 * image types, with quotes, brackets and spaces percent-encoded. The bytes of a PNG, JPEG, GIF or
 * WebP image, bare or in a `Blob` value, become a `data:` URL.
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
export function safeImageSource(
  source: string | Value | Uint8Array | undefined,
): string | undefined {
  const bytes = isBytes(source) ? source : asBlob(source as Value);
  if (bytes) return dataUrlOf(bytes);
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

function dataUrlOf(bytes: Uint8Array): string | undefined {
  const latin1 = (part: Uint8Array): string =>
    Array.from(part, (byte) => String.fromCharCode(byte)).join("");
  const start = latin1(bytes.subarray(0, 12));
  const [type] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? [];
  return type && `data:image/${type};base64,${btoa(latin1(bytes))}`;
}

function encodeAll(text: string, unsafe: RegExp): string {
  // encodeURIComponent leaves a few characters alone, the single quote among them.
  return text.replace(unsafe, (character) =>
    "!'()*".includes(character)
      ? `%${character.charCodeAt(0).toString(16).toUpperCase()}`
      : encodeURIComponent(character),
  );
}
