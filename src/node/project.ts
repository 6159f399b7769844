import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { isKitError } from "../core/errors/kit-error.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/node.js";
import { Project } from "../networks/project.js";
import type { DfxFiles, ProjectFiles } from "../networks/types.js";
import { accessFailed, foldersFrom, readOptionalText, toPath } from "./files.js";
import { readManifest, workspaceOf } from "./icp-project.js";

/** Parameters of {@link readDfxProject}. */
export interface ReadDfxProjectParameters {
  /**
   * The project's folder. By default, as for dfx and icp-cli, the working directory or the nearest
   * folder above it that has a dfx.json or an icp.yaml; if none has, the working directory.
   */
  directory?: string | URL | undefined;
}

/** Parameters of {@link readProject}. */
export type ReadProjectParameters = ReadDfxProjectParameters;

async function findProject(start: string): Promise<string> {
  for (const folder of foldersFrom(start)) {
    if (existsSync(join(folder, "icp.yaml"))) return workspaceOf(folder);
    if (existsSync(join(folder, "dfx.json"))) return folder;
  }
  return start;
}

async function listFolder(path: string): Promise<string[]> {
  try {
    return await readdir(path);
  } catch (cause) {
    throw accessFailed("read", path, cause);
  }
}

/** The paths at which the tools may have left ids, or word of a running network. */
async function statePathsIn(root: string): Promise<string[]> {
  const entriesOf = async (folder: string): Promise<string[]> => {
    const names = existsSync(join(root, folder)) ? await listFolder(join(root, folder)) : [];
    return names.map((name) => `${folder}/${name}`);
  };
  const dfx = await entriesOf(".dfx");
  const running = await entriesOf(".icp/cache/networks");
  const mappings = [
    ...(await entriesOf(".icp/cache/mappings")),
    ...(await entriesOf(".icp/data/mappings")),
  ];
  return [
    ...dfx.flatMap((path) => [`${path}/canister_ids.json`, `${path}/canister_timestamps.json`]),
    ...running.map((path) => `${path}/descriptor.json`),
    ...mappings.filter((path) => /[^/]\.ids\.json$/.test(path)),
  ];
}

/**
 * Reads those files of an icp-cli or dfx project that exist, as `files` for `resolveNetwork` and
 * `connectNetwork`. They may be UTF-8 or UTF-16, with a byte-order mark and any line ending. The
 * result holds the whole `.env` file, so do not log it.
 *
 * @example
 * ```ts
 * const files = await readProject();
 * const network = await connectNetwork({ canisters: ["veto"], env: process.env, files });
 * ```
 */
export async function readProject(parameters: ReadProjectParameters = {}): Promise<ProjectFiles> {
  checkParameters(parameters, keysOf.readProject);
  const { directory } = parameters;
  const root =
    directory === undefined ? await findProject(process.cwd()) : toPath(directory, "directory");
  // A mistyped folder must not pass for a project with no files.
  await listFolder(root);
  const files: Record<string, string> = {};
  async function add(name: string, path = name): Promise<void> {
    const text = await readOptionalText(resolve(root, path));
    if (text !== undefined) files[name] = text;
  }
  for (const path of ["dfx.json", "canister_ids.json", ...(await statePathsIn(root))]) {
    await add(path);
  }
  const envFile = new Project(files).valueAt("dfx.json", ["output_env_file"]);
  const written = typeof envFile === "string" ? envFile : ".env";
  await add(".env", written);
  if (resolve(root, written) !== resolve(root, ".env")) await add("./.env");
  const manifest = await readManifest(root).catch((error: unknown) => {
    // dfx may be the tool that is followed, so the fault waits until icp.yaml is needed.
    if ("dfx.json" in files && isKitError(error)) return error.toJSON();
    throw error;
  });
  return manifest ? { ...files, "icp.yaml": manifest } : files;
}

/** The same as {@link readProject}: it reads the projects of icp-cli too. */
export function readDfxProject(parameters: ReadDfxProjectParameters = {}): Promise<DfxFiles> {
  return readProject(parameters);
}
