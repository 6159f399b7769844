import { invalidArgument, messageOf } from "../core/errors/kit-error.js";
import { checkObject, describeValue } from "../core/input.js";
import { configInvalid, valueAt } from "./config.js";
import type { DfxFiles } from "./types.js";

const KNOWN_PATH = /^(dfx\.json|\.env|(\.dfx\/[^/]+\/)?canister_ids\.json)$/;

/** Reads the JSON files of a project. Each is parsed when first needed. */
export class DfxProject {
  private readonly parsed = new Map<string, unknown>();

  constructor(private readonly files: DfxFiles) {
    checkObject(files, "files");
    if (typeof (files as { then?: unknown }).then === "function") {
      throw invalidArgument("files", "is a promise. Await `readDfxProject()` first.");
    }
    const unknown = Object.keys(files).find((path) => !KNOWN_PATH.test(path));
    if (unknown !== undefined) {
      throw invalidArgument(
        "files",
        `has ${describeValue(unknown)}, which is not dfx.json, canister_ids.json, .dfx/<network>/canister_ids.json or .env.`,
      );
    }
  }

  has(path: string): boolean {
    return this.files[path as keyof DfxFiles] !== undefined;
  }

  valueAt(path: string, keys: readonly string[]): unknown {
    if (!this.parsed.has(path)) this.parsed.set(path, this.parse(path));
    return valueAt(this.parsed.get(path), keys, path);
  }

  private parse(path: string): unknown {
    const file = this.files[path as keyof DfxFiles];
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
