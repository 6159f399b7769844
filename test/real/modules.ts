import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A public, prebuilt canister module, and where it was published. */
export interface ListedModule {
  file: string;
  kind: "nns" | "sns" | "ledger" | "nft" | "other";
  what: string;
  repository: string;
  commit: string;
  path: string;
  sha256: string;
}

export const MODULES: ListedModule[] = JSON.parse(
  readFileSync(new URL("modules.json", import.meta.url), "utf8"),
);

export function filesOf(kind: ListedModule["kind"]): string[] {
  return MODULES.filter((module) => module.kind === kind).map(({ file }) => file);
}

/** Throws for a name that is not in the list, since a misspelt one would skip its tests for ever. */
function listed(file: string): ListedModule {
  const module = MODULES.find((candidate) => candidate.file === file);
  if (!module) throw new Error(`${file} is not in test/real/modules.json`);
  return module;
}

function isPresent(file: string): boolean {
  const folder = process.env.REAL_WASM;
  return !!folder && existsSync(join(folder, file));
}

/** For `skipIf`. */
export function lacks(...files: string[]): boolean {
  return files.map(listed).some(({ file }) => !isPresent(file));
}

function sourceOf({ repository, commit, path }: ListedModule): string {
  return `github.com/${repository}, commit ${commit}, path ${path}`;
}

export function readModule(file: string): Uint8Array {
  const module = listed(file);
  const bytes = readFileSync(join(process.env.REAL_WASM ?? "", file));
  const sha256 = createHash("sha256").update(bytes).digest("hex");
  if (sha256 === module.sha256) return bytes;
  throw new Error(
    `${file} has the SHA-256 ${sha256}, not ${module.sha256}. Get it from ${sourceOf(module)}.`,
  );
}

/** Vitest runs this once, before the tests: a wrong file stops them all, and a missing one is named. */
export function setup(): void {
  for (const module of MODULES) {
    if (isPresent(module.file)) {
      readModule(module.file);
    } else {
      process.stderr.write(
        `Notice: $REAL_WASM/${module.file} is absent; skipping its tests. Get it from ${sourceOf(module)}\n`,
      );
    }
  }
}
