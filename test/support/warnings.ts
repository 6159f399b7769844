import { afterEach } from "vitest";

// Test files share a worker, and each may load this module anew.
const warnings: string[] = (globalThis.ignoredKeyWarnings ??= []);
const platformWarn = (globalThis.platformWarn ??= console.warn);
console.warn = (...parts) =>
  / ignores "/.test(parts[0]) ? void warnings.push(parts[0]) : platformWarn(...parts);

/** The warnings of ignored keys that went to the console since the last call. */
export function takeWarnings(): string[] {
  return warnings.splice(0);
}

/** For a file that gives calls keys that they do not use. Any other test fails on such a warning. */
export function allowIgnoredKeys(): void {
  afterEach(() => void takeWarnings());
}
