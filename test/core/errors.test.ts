import { expect, it, vi } from "vitest";
import { isKitError, KitError, printable } from "ic-governance-kit";

it("is recognised across package copies, and by its code", async () => {
  vi.resetModules();
  const otherCopy = await import("../../src/core/errors/kit-error.js");
  const error = new otherCopy.KitError("ABORTED", "Stopped.", { details: {} });
  expect(error).not.toBeInstanceOf(KitError);
  expect([isKitError(error), isKitError(error, "ABORTED"), isKitError(error, "TIMEOUT")]).toEqual([
    true,
    true,
    false,
  ]);
  expect([null, "ABORTED", new Error("x"), error.toJSON()].some((value) => isKitError(value))).toBe(
    false,
  );
});

it("goes through JSON.stringify with bigints, bytes and its cause", () => {
  const error = new KitError("CERTIFICATE_STALE", "Old.", {
    details: { certifiedAtNs: 2n ** 64n, nested: [Uint8Array.of(1, 255)] },
    canisterId: "aaaaa-aa",
    method: "m",
    cause: new TypeError("inner"),
  });
  expect(JSON.parse(JSON.stringify(error))).toEqual({
    name: "KitError",
    code: "CERTIFICATE_STALE",
    message: "Old.",
    details: { certifiedAtNs: "18446744073709551616", nested: ["01ff"] },
    canisterId: "aaaaa-aa",
    method: "m",
    cause: { name: "TypeError", message: "inner" },
  });
});

it("shows control characters and direction marks, and keeps other text", () => {
  expect(printable("a\u001b[2J\r\n\u202eb\u009b")).toBe("a\\u{1b}[2J\\u{d}\\n\\u{202e}b\\u{9b}");
  expect(printable("größer 否决 👩‍💻")).toBe("größer 否决 👩‍💻");
});
