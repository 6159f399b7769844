// TypeScript does not catch a misnamed key in an object that is a variable. A missing required
// parameter fails by itself, so the tables here are about the optional ones.
import { invalidArgument } from "./errors/kit-error.js";
import { checkObject } from "./input.js";

type Table = Readonly<Record<string, string>>;

type OptionalKey<Parameters> = {
  [Key in keyof Parameters]-?: object extends Pick<Parameters, Key> ? Key : never;
}[keyof Parameters];

/**
 * Every optional parameter, with what the standard, the peer or our results call it, separated by
 * spaces. Other spellings, and the name without its last s, need no listing.
 * A dotted name is a place deeper down. At the end, `=` may give the default, which is never lost.
 * What only sets the pace is left out, since the result is the same without it.
 */
export type Names<Parameters> = Table &
  Record<
    Exclude<OptionalKey<Parameters>, "signal" | "certified" | "pageSize" | "pollIntervalMs">,
    string
  >;

/** Whether ignoring `key`, which looks like the absent parameter `name`, would change the result. */
export type IsLost = (key: string, value: unknown, name: string) => boolean;

const CALL_NAMES = { signal: "abortSignal", certified: "=false" };
// Batches and pages check many objects against one table.
const stemsByTable = /* @__PURE__ */ new WeakMap<Table, Record<string, string[]>>();

function stemOf(key: string): string {
  return key.replace(/[\W_]|([mn]s|e8s|seconds|nanos)$/gi, "").toLowerCase();
}

/**
 * Guards an object, and refuses a key that stands for a parameter which is not given. Beside the
 * real parameter it is harmless, since that is how a program renames or overrides a spread key.
 */
export function checkNames<Parameters>(
  given: Parameters,
  names: Names<NoInfer<Parameters>>,
  argument = "parameters",
  isLost?: IsLost,
): void {
  checkObject(given, argument);
  const fields = given as Record<string, unknown>;
  const stems = stemsByTable.get(names) ?? {};
  stemsByTable.set(names, stems);
  for (const key in fields) {
    const stem = !(key in names) && stemOf(key);
    if (!stem) continue;
    for (const name in names) {
      const others = names[name] as string;
      stems[name] ??= [name, name.replace(/s$/, ""), ...others.split(/ |=.*/)].map(stemOf);
      if (!stems[name].includes(stem) || fields[name] != null) continue;
      const value = fields[key];
      // An empty array is also an empty Candid opt.
      if (value == null || (Array.isArray(value) && !value.length)) continue;
      if (typeof value !== "object" && String(fields[key]) === others.split("=")[1]) continue;
      if (isLost?.(key, value, name) === false) continue;
      throw invalidArgument(argument, `has "${key}", which would be ignored. Name it "${name}".`);
    }
  }
}

/** `checkNames` for a method that also takes `signal`, and perhaps `certified`. */
export function checkParameters<Parameters>(
  parameters: Parameters,
  names: Names<NoInfer<Parameters>>,
  isLost?: IsLost,
): void {
  checkNames<object>(parameters as object, CALL_NAMES);
  checkNames(parameters, names, undefined, isLost);
}

/** Refuses a parameter of the `items` that stands beside them, unless each has its own. */
export function checkMisplaced(
  parameters: object,
  path: string,
  items: readonly object[],
  names: Table,
  isLost?: IsLost,
): void {
  for (const [name, others] of Object.entries(names)) {
    if (name.includes(".") || items.every((item) => (item as Table)[name] != null)) continue;
    // One level up, a single word such as `from` may well mean something else.
    const compounds = others.split(" ").filter((other) => /[A-Z=]/.test(other));
    checkNames(
      parameters,
      { [`${path}.${name}`]: [name, ...compounds].join(" ") },
      undefined,
      isLost,
    );
  }
}
