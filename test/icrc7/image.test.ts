import fc from "fast-check";
import { expect, it } from "vitest";
import { safeImageSource } from "ic-governance-kit/icrc7";

it.each([
  "https://example.com/logo.png?size=2&x=%20",
  "http://bkyz2-fmaaa-aaaaa-qaaaq-cai.localhost:4943/1.png",
  "data:image/png;base64,iVBORw0KGgo+/A==",
  "data:image/svg+xml;base64,PHN2Zy8+",
])("passes %s", (url) => {
  expect(safeImageSource(url)).toBe(url);
  expect(safeImageSource({ Text: ` ${url}\n` })).toBe(url);
});

it.each([
  "javascript:alert(1)",
  " JaVa\nScRiPt:alert(1)",
  "data:text/html,<script>alert(1)</script>",
  "data:text/html;image/png,x",
  "data:image/png.html,x",
  "data:application/xhtml+xml,x",
  "data:,x",
  "data:image/png;base64,",
  "blob:https://example.com/1",
  "file:///etc/passwd",
  "https://user:secret@example.com/",
  'https://exa"mple.com/',
  "//example.com/a.png",
  "/logout",
  "",
  undefined,
  null,
  7,
  { Blob: Uint8Array.of(1) },
])("gives nothing for %j", (source) => {
  expect(safeImageSource(source)).toBeUndefined();
});

it("encodes an SVG so that it still means the same", () => {
  const svg = `<svg fill='#f00' xmlns="http://www.w3.org/2000/svg"><text>é 🦉</text></svg>`;
  const source = safeImageSource(`data:image/svg+xml;utf8,${svg}`);
  expect(decodeURIComponent(new URL(source).pathname)).toBe(`image/svg+xml;utf8,${svg}`);
});

it("never gives what could leave an attribute or a CSS url()", () => {
  const start = fc.constantFrom(
    "https://",
    "https://example.com/",
    "https://a.b/#",
    "data:image/svg+xml,",
  );
  const rest = fc.string({ unit: fc.constantFrom(..."\"'`<>()\\ \n?#a/\ud800") });
  fc.assert(
    fc.property(
      start,
      rest,
      (head, tail) => !/["'`<>()\\\s]/.test(safeImageSource(head + tail) ?? ""),
    ),
    { numRuns: 1000 },
  );
});

it.each([
  ["png", "89504e470d0a1a0a0000000d49484452"],
  ["jpeg", "ffd8ffe000104a464946"],
  ["gif", "47494638376101000100"],
  ["gif", "47494638396101000100"],
  ["webp", "524946460a0d000057454250565038"],
])("makes a data URL of a %s blob", (type, hex) => {
  // Too long to pass as the arguments of one call.
  const bytes = Buffer.concat([Buffer.from(hex, "hex"), Buffer.alloc(200_000, 0xfe)]);
  const url = `data:image/${type};base64,${bytes.toString("base64")}`;
  expect(safeImageSource({ Blob: bytes })).toBe(url);
  expect(safeImageSource(bytes)).toBe(url);
});

it.each(["<svg onload='alert(1)'/>", "<html>GIF89a", "RIFF0000WAVE", "https://example.com/", ""])(
  "gives nothing for the bytes of %j",
  (text) => expect(safeImageSource({ Blob: Buffer.from(text) })).toBeUndefined(),
);
