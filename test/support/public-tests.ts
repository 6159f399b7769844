import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/**
 * The path of third-party test data, which is kept beside the repository and not in it. Where the
 * data is absent this prints a notice and gives undefined, and the caller skips its tests.
 */
export function publicTestPath(name: string): string | undefined {
  const path = fileURLToPath(new URL(`../../../shared/public-tests/${name}`, import.meta.url));
  if (existsSync(path)) return path;
  process.stderr.write(`Notice: ../shared/public-tests/${name} is absent; skipping its tests.\n`);
  return undefined;
}
