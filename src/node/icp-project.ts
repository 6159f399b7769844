import { existsSync } from "node:fs";
import { realpath } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { parse, type YAMLError } from "yaml";
import { configInvalid } from "../networks/config.js";
import { foldersFrom, readOptionalText } from "./files.js";

type Manifest = Record<string, unknown>;

/** No error quotes the text, since a manifest may hold a canister's secrets. */
async function readYaml(root: string, path: string): Promise<Manifest | undefined> {
  const text = await readOptionalText(resolve(root, path));
  if (text === undefined) return undefined;
  let value: unknown;
  try {
    // Scalars stay text, as icp-cli reads a name such as 2026 or a key of digits alone.
    const options = {
      schema: "failsafe",
      customTags: ["null" as const],
      logLevel: "error" as const,
    };
    value = parse(text.replace(/\r\n?/g, "\n"), options) ?? {};
  } catch (error) {
    const { code, linePos } = error as YAMLError;
    const where = linePos ? ` at line ${linePos[0].line} (${code})` : "";
    throw configInvalid(path, `the text is not valid YAML${where}.`);
  }
  if (typeof value === "object" && !Array.isArray(value)) return value as Manifest;
  throw configInvalid(path, "the top level must be a mapping.");
}

/** icp.yaml, with each network and environment that is a path replaced by that file's content. */
export async function readManifest(root: string): Promise<Manifest | undefined> {
  const manifest = await readYaml(root, "icp.yaml");
  for (const list of [manifest?.networks, manifest?.environments]) {
    if (!Array.isArray(list)) continue;
    for (const [index, item] of list.entries()) {
      if (typeof item !== "string") continue;
      list[index] = await readYaml(root, item);
      if (!list[index]) throw configInvalid("icp.yaml", `the file ${item} does not exist.`);
    }
  }
  return manifest;
}

/** As in icp-cli, a manifest or a path that cannot be read declares nothing. */
async function dependsOn(project: string, member: string): Promise<boolean> {
  // A Set also visits what is added while it is walked, and ends a cycle.
  const folders = new Set([project]);
  for (const folder of folders) {
    const { dependencies } = (await readYaml(folder, "icp.yaml").catch(() => undefined)) ?? {};
    for (const item of Array.isArray(dependencies) ? dependencies : []) {
      const path = resolve(folder, String((item as Manifest | null)?.path));
      folders.add(await realpath(path).catch(() => project));
    }
  }
  return folders.has(member);
}

/** icp-cli keeps the networks and ids of a dependency in the outermost project that declares it. */
export async function workspaceOf(member: string): Promise<string> {
  let root = member;
  for (const folder of foldersFrom(dirname(member))) {
    if (!existsSync(join(folder, "icp.yaml"))) continue;
    if (!(await dependsOn(folder, member))) break;
    root = folder;
  }
  return root;
}
