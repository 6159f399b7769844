import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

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

/** Bundles a program as a dapp would, with the packages of this folder or of `absWorkingDir`. */
export async function bundle(contents, options = {}) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: options.absWorkingDir ?? resolve(".") },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    // The `paths` of tsconfig.json would lead to the source.
    tsconfigRaw: {},
    write: false,
    logLevel: "error",
    ...options,
  });
  return outputFiles[0].text;
}
