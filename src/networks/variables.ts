import { toText } from "../core/input.js";
import { configInvalid } from "./config.js";

const PREFIXES = ["", "VITE_", "NEXT_PUBLIC_", "REACT_APP_", "PUBLIC_"];

// A quoted value may span lines, and a line inside it is then no assignment.
const ASSIGNMENT =
  /^[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)[^\S\n]*[=:][^\S\n]*(?:(?:'([^']*)'|"([^"]*)")[^\S\n]*(?:#.*)?$|([^#\n]*))/gm;

/** The variables in the text of a `.env` file. Of two assignments, the later holds. */
export function parseDotEnv(text: string, path: string): Record<string, string> {
  const assignments = toText(text, `files["${path}"]`).replace(/\r\n?/g, "\n").matchAll(ASSIGNMENT);
  return Object.fromEntries(
    Array.from(assignments, ([, name = "", single, double, bare]) => [
      name,
      single ?? double ?? bare ?? "",
    ]),
  );
}

export function idVariableOf(canister: string): string {
  return `CANISTER_ID_${canister.toUpperCase().replaceAll("-", "_")}`;
}

/** The variables of the environment or of a `.env` file, with or without a bundler's prefix. */
export class Variables {
  constructor(
    readonly source: string,
    private readonly values: object,
    private readonly extraPrefix = "",
  ) {}

  /** An empty variable counts as unset. */
  get(name: string): string | undefined {
    let found: { name: string; value: string } | undefined;
    for (const prefix of [...PREFIXES, this.extraPrefix]) {
      const given = (this.values as Record<string, unknown>)[prefix + name] ?? "";
      if (typeof given !== "string") {
        throw configInvalid(this.source, `${prefix + name} is not text.`);
      }
      // `docker --env-file` passes on the quotes that dfx writes.
      const value = given
        .trim()
        .replace(/^(["'])(.*)\1$/, "$2")
        .trim();
      if (value === "") continue;
      if (found && found.value !== value) {
        const problem = `${found.name} and ${prefix + name} differ. Remove one.`;
        throw configInvalid(this.source, problem);
      }
      found = { name: prefix + name, value };
    }
    return found?.value;
  }
}
