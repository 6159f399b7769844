import { existsSync, readFileSync, writeFileSync } from "node:fs";

export const manifest = JSON.parse(readFileSync("package.json", "utf8"));

export function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

/** Writes a derived file, or with `--check` fails if it is out of date. */
export function writeOrCheck(path, content, command) {
  if (!process.argv.includes("--check")) writeFileSync(path, content);
  else if (!existsSync(path) || readFileSync(path, "utf8") !== content) {
    fail(`${path} is out of date. Run \`${command}\` and review the difference.`);
  }
}
