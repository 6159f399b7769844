import { randomUUID } from "node:crypto";
import { mkdir, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { KitError, messageOf } from "../core/errors/kit-error.js";
import { fromJson, toJson } from "../core/json.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/node.js";
import { accessFailed, decodeText, readIfPresent, systemCodeOf, toPath } from "./files.js";

/** Parameters of {@link createFileStore}. */
export interface CreateFileStoreParameters {
  /** The file. It and its folders are made by the first `save`. */
  path: string | URL;
}

/** One value kept in a file. Calls take effect in the order in which they were made. */
export interface FileStore<Value> {
  /** The value last saved, or undefined if there is no file. A damaged file is an error. */
  load(): Promise<Value | undefined>;
  /** Replaces the value with anything that `toJson` takes, and resolves once it is on disk. */
  save(value: Value): Promise<void>;
}

/**
 * Keeps a cursor, checkpoint or progress record in a JSON file. A save is atomic: after a crash the
 * file holds the old value or the new one. It takes no lock, so give each process its own file.
 *
 * @example
 * ```ts
 * const store = createFileStore<{ next: bigint }>({ path: "state/cursor.json" });
 * const { next } = (await store.load()) ?? { next: 0n };
 * await store.save({ next: next + 1n });
 * ```
 */
export function createFileStore<Value = unknown>(
  parameters: CreateFileStoreParameters,
): FileStore<Value> {
  checkParameters(parameters, keysOf.createFileStore);
  const path = toPath(parameters.path, "path");
  let last: Promise<unknown> = Promise.resolve();

  function inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = last.then(task);
    last = result.catch(() => undefined);
    return result;
  }

  return {
    load: () => inTurn(() => read(path) as Promise<Value | undefined>),
    async save(value) {
      // Written out now, since the caller may change the value while earlier saves finish.
      const text = `${toJson(value, { indent: 2 })}\n`;
      await inTurn(() => replace(path, text)).catch((cause: unknown) => {
        throw accessFailed("write", path, cause);
      });
    },
  };
}

async function read(path: string): Promise<unknown> {
  const bytes = await readIfPresent(path);
  try {
    return bytes && fromJson(decodeText(bytes, { fatal: true }));
  } catch (cause) {
    // `fromJson` words its message for its own argument; its cause says what is wrong.
    const problem = bytes?.length ? messageOf((cause as Error).cause ?? cause) : "it is empty";
    throw new KitError(
      "STORE_CORRUPT",
      `${path} is not what a file store wrote (${problem}). Restore it; delete it only if starting over is safe.`,
      { details: { path }, cause },
    );
  }
}

async function replace(path: string, text: string): Promise<void> {
  const existing = await stat(path).catch((error: unknown) => {
    if (systemCodeOf(error) !== "ENOENT") throw error;
  });
  if (existing && !existing.isFile()) throw new Error("it is not a regular file");
  // Renaming onto a symbolic link would replace the link, and leave its target stale.
  const target = existing ? await realpath(path) : path;
  const temporary = `${target}.${randomUUID()}.tmp`;
  await mkdir(dirname(target), { recursive: true });
  const file = await open(temporary, "wx", 0o600);
  try {
    try {
      if (existing) await file.chmod(existing.mode & 0o777);
      await file.writeFile(text);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  await syncFolder(dirname(target));
}

/** Makes the rename outlast a power cut. Windows and some network file systems cannot do this. */
async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path, "r");
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    const unsupported = ["EISDIR", "EPERM", "EACCES", "EINVAL", "ENOTSUP"];
    if (!unsupported.includes(systemCodeOf(error) ?? "")) throw error;
  }
}
