import {
  invalidArgument,
  KitError,
  messageOf,
  type KitErrorJson,
} from "../core/errors/kit-error.js";
import { checkObject, describeValue } from "../core/input.js";
import { configInvalid, valueAt } from "./config.js";
import type { ProjectFiles, RootKeyPolicy } from "./types.js";

const DFX_PATH =
  /^(dfx\.json|(\.\/)?\.env|canister_ids\.json|\.dfx\/[^/]+\/canister_(ids|timestamps)\.json)$/;
const ICP_PATH =
  /^(icp\.yaml|\.icp\/(cache|data)\/mappings\/[^/]+\.ids\.json|\.icp\/cache\/networks\/[^/]+\/descriptor\.json)$/;

/** What dfx.json or icp.yaml says of a network. */
export interface ProjectNetwork {
  isLocal: boolean;
  /** The key, if the file states one. */
  rootKey?: RootKeyPolicy;
  /** Lazy, so that `networks` can stand in for an address that is of no use. */
  host: () => string;
}

/** Reads the files of a project. Each JSON file is parsed when first needed. */
export class Project {
  readonly hasIcpFiles: boolean;
  private readonly parsed = new Map<string, unknown>();

  constructor(private readonly files: ProjectFiles) {
    checkObject(files, "files");
    if (typeof (files as { then?: unknown }).then === "function") {
      throw invalidArgument("files", "is a promise. Await `readProject()` first.");
    }
    const paths = Object.keys(files);
    const unknown = paths.find((path) => !DFX_PATH.test(path) && !ICP_PATH.test(path));
    if (unknown !== undefined) {
      throw invalidArgument(
        "files",
        `has ${describeValue(unknown)}, which is not a project's file such as dfx.json, canister_ids.json, .env, icp.yaml or .icp/data/mappings/ic.ids.json.`,
      );
    }
    this.hasIcpFiles = paths.some((path) => ICP_PATH.test(path) && this.has(path));
  }

  has(path: string): boolean {
    return this.files[path as keyof ProjectFiles] !== undefined;
  }

  valueAt(path: string, keys: readonly string[]): unknown {
    if (!this.parsed.has(path)) this.parsed.set(path, this.parse(path));
    return valueAt(this.parsed.get(path), keys, path);
  }

  private parse(path: string): unknown {
    const file = this.files[path as keyof ProjectFiles];
    // A YAML parser would outweigh all of this package in a page.
    if (path === "icp.yaml" && (typeof file === "string" || ArrayBuffer.isView(file))) {
      throw invalidArgument("files", "must give icp.yaml parsed, as `readProject` does.");
    }
    const fault = file as KitErrorJson | undefined;
    if (path === "icp.yaml" && fault?.name === "KitError") {
      // `readProject` could not read it, and left the error for whoever needs the file.
      throw new KitError(fault.code, fault.message, { details: fault.details as never });
    }
    if (ArrayBuffer.isView(file)) {
      throw invalidArgument("files", `must give ${path} as text or parsed, not as bytes.`);
    }
    if (typeof file !== "string") return file;
    try {
      // `trim` also drops a byte-order mark.
      return JSON.parse(file.trim());
    } catch (cause) {
      throw configInvalid(path, `the text is not valid JSON: ${messageOf(cause)}.`, cause);
    }
  }
}
