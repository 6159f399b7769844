import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { checkObject } from "../core/input.js";
import { DfxProject } from "../networks/dfx-files.js";
import type { DfxFiles } from "../networks/types.js";
import { accessFailed, decodeText, readIfPresent, systemCodeOf, toPath } from "./files.js";

/** Parameters of {@link readDfxProject}. */
export interface ReadDfxProjectParameters {
  /**
   * The project's folder. By default, as for dfx, the working directory or the nearest folder above
   * it that has a dfx.json; if none has, the working directory.
   */
  directory?: string | URL | undefined;
}

function findProject(start: string): string {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, "dfx.json"))) return folder;
    if (folder === dirname(folder)) return start;
  }
}

async function listFolder(path: string): Promise<string[]> {
  try {
    return await readdir(path);
  } catch (cause) {
    throw accessFailed("read", path, cause);
  }
}

/** Python's virtual environments are often a folder named `.env`, and .dfx holds files too. */
async function readOptional(path: string): Promise<string | undefined> {
  try {
    const bytes = await readIfPresent(path);
    return bytes && decodeText(bytes);
  } catch (error) {
    const code = systemCodeOf((error as Error).cause);
    if (code === "EISDIR" || code === "ENOTDIR") return undefined;
    throw error;
  }
}

/**
 * Reads those of a dfx project's files that exist, as `files` for `resolveNetwork` and
 * `connectNetwork`. They may be UTF-8 or UTF-16, with a byte-order mark and any line ending. The
 * result holds the whole `.env` file, so do not log it.
 *
 * @example
 * ```ts
 * const network = await connectNetwork({ canisters: ["veto"], files: await readDfxProject() });
 * ```
 */
export async function readDfxProject(parameters: ReadDfxProjectParameters = {}): Promise<DfxFiles> {
  checkObject(parameters);
  const { directory } = parameters;
  const root =
    directory === undefined ? findProject(process.cwd()) : toPath(directory, "directory");
  const hasState = (await listFolder(root)).includes(".dfx");
  const networks = hasState ? await listFolder(join(root, ".dfx")) : [];
  const files: Record<string, string> = {};
  async function add(name: string, path = name): Promise<void> {
    const text = await readOptional(resolve(root, path));
    if (text !== undefined) files[name] = text;
  }
  await add("dfx.json");
  await add("canister_ids.json");
  for (const network of networks) await add(`.dfx/${network}/canister_ids.json`);
  const envFile = new DfxProject(files).valueAt("dfx.json", ["output_env_file"]);
  await add(".env", typeof envFile === "string" ? envFile : ".env");
  return files;
}
