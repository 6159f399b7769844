// Rehearses a release on a copy of the committed tree: applies the changesets, builds, and runs
// `npm publish --dry-run`. It changes nothing here and publishes nothing.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const copy = mkdtempSync(join(tmpdir(), "release-"));
const run = (command, ...args) => execFileSync(command, args, { cwd: copy, stdio: "inherit" });
try {
  run("git", "clone", "--quiet", resolve("."), ".");
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"), "junction");
  run("npx", "changeset", "version");
  run("npm", "publish", "--dry-run");
} finally {
  rmSync(copy, { recursive: true });
}
