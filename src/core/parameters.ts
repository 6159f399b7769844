// TypeScript does not catch a wrong key in an object that is a variable, so every public call checks
// its keys here. `npm run parameters` derives each call's keys from its type.
import { connections } from "./clients.js";
import type { Connection } from "./connection.js";
import { invalidArgument } from "./errors/kit-error.js";
import { checkObject, describeValue, type PrincipalLike } from "./input.js";
import { fold, suggestName } from "./nearest-name.js";
import { printable } from "./text.js";

export type Fields = Record<string, unknown>;

/** The keys of one object. Lists of keys are separated by spaces. */
interface Shape {
  takes: string;
  /** For a parameter, its names in scripts/refused-names.mjs, and after `=` each of its defaults. */
  refuses?: Record<string, string>;
  /** For each key that holds an object or a list of objects, the shapes that those may have. */
  inner?: Record<string, Shape[]>;
  /** An inner shape applies to an object of this `kind`, or to one that has the key that it `needs`. */
  kind?: string;
  needs?: string;
}

export interface Call extends Shape {
  name: string;
  /** What errors call the object, where that is not `parameters`. */
  argument?: string;
  /** Our results, separated by commas: the fields that each always has, and after `|` its others. */
  results?: string;
}

/** Whether a refused name holds a value that the call would use anyway. */
export type IsHarmless = (key: string, fields: Fields, parameter: string) => boolean;

// eslint-disable-next-line no-console -- A program that gives no `onWarning` must still be told.
export const warnOnConsole = (message: string): void => console.warn(message);
const warned = /* @__PURE__ */ new WeakMap<object, Set<string>>();
// Keys that come from a program's data could otherwise fill the memory.
const MAX_REMEMBERED = 1000;

/**
 * Gives each message to an `onWarning` once. If the callback throws, the message is not marked as
 * given, so every later call with that key fails too.
 */
function warnOnce(message: string, onWarning = warnOnConsole): void {
  const messages = warned.get(onWarning) ?? new Set();
  if (messages.has(message)) return;
  onWarning(message);
  if (messages.size === MAX_REMEMBERED) messages.clear();
  warned.set(onWarning, messages.add(message));
}

function suggestionFor(key: string, { takes, inner = {} }: Shape): string {
  const deeper = Object.entries(inner).flatMap(([outer, shapes]) =>
    shapes.flatMap((shape) => shape.takes.split(" ").map((name) => `${outer}.${name}`)),
  );
  return suggestName(key, takes.split(" "), deeper);
}

function isGiven(fields: Fields, parameter: string): boolean {
  const [outer = "", inner] = parameter.split(/\W+/);
  const holders = inner ? ([fields[outer]].flat() as (Fields | undefined)[]) : [fields];
  return holders.every((holder) => holder?.[inner ?? outer] != null);
}

/** The parameter that a refused name stands for, unless ignoring the name loses nothing. */
function lostParameter(key: string, fields: Fields, { refuses = {} }: Shape): string | undefined {
  return Object.keys(refuses).find((parameter) => {
    const words = (refuses[parameter] as string).split(" ");
    if (!words.includes(fold(key)) || isGiven(fields, parameter)) return false;
    const value = fields[key] as Partial<PrincipalLike> | undefined;
    const text = value?.toText?.() ?? describeValue(value).replaceAll('"', "");
    // An empty array is also an empty Candid opt.
    return [value ?? []].flat().length > 0 && !words.includes(`=${text}`);
  });
}

/** Whether `key` came with a whole result of ours, and so was not written by the program. */
export function isOfResult(
  key: string,
  fields: object,
  { takes, results = "" }: Pick<Call, "takes" | "results">,
): boolean {
  return results.split(",").some((result) => {
    const always = result.replace(/\|.*/, "").split(" ");
    const isWhole = always.every((field) => field in fields);
    return (
      isWhole &&
      always.some((field) => !takes.split(" ").includes(field)) &&
      result.split(/\W/).includes(key)
    );
  });
}

/**
 * Refuses a listed name whose value would be lost, and warns of any other key that `call` does not
 * use. A method gives its `connection`. A function's warnings go to the clients that it is given.
 */
export function checkParameters(
  parameters: object,
  call: Call,
  connection?: Connection,
  isHarmless?: IsHarmless,
): void {
  const { argument = "parameters" } = call;

  function warn(message: string): void {
    const clients = call.takes.split(" ").flatMap((key) => (parameters as Fields)[key] as object);
    const own = call.takes.includes("readAgent") ? parameters : undefined;
    const handlers = [connection ?? own, ...clients.map((client) => connections.get(client))].map(
      (source) => (source as Connection | undefined)?.onWarning,
    );
    warnOnce(
      message,
      handlers.find((handler) => typeof handler === "function"),
    );
  }

  function check(fields: Fields, shape: Shape, path: string): void {
    const takes = shape.takes.split(" ");
    for (const key in fields) {
      if (takes.includes(key)) {
        checkInner(fields[key], shape.inner?.[key], path ? `${path}.${key}` : key);
        continue;
      }
      // An unused getter is not run, since it may load or throw.
      if (!Object.getOwnPropertyDescriptor(fields, key)?.get && fields[key] === undefined) continue;
      const parameter = lostParameter(key, fields, shape);
      const isSpread = isOfResult(key, fields, { ...call, ...shape });
      // A spread result brings the time at which it was made, which must not name this call.
      if (isSpread && parameter === "createdAt") continue;
      if (parameter && !isHarmless?.(key, fields, parameter)) {
        const problem = `has ${describeValue(key)}, which would be ignored. Name it "${parameter}".`;
        throw invalidArgument(path || argument, problem);
      }
      if (isSpread) continue;
      const place = path && ` in "${path.replace(/\[\d+\]/g, "")}"`;
      const ignored = `${call.name} ignores ${printable(describeValue(key))}${place}.`;
      warn(`${ignored} ${suggestionFor(key, shape)}`);
    }
  }

  // A value that fits no shape is either another form of the parameter, or a mistake that the call
  // refuses when it reads the value.
  function checkInner(value: unknown, shapes: Shape[] | undefined, path: string): void {
    if (!shapes || typeof value !== "object" || !value) return;
    if (Array.isArray(value))
      return value.forEach((item, index) => checkInner(item, shapes, `${path}[${index}]`));
    const fields = value as Fields;
    const shape = shapes.find(({ kind, needs }) =>
      kind ? kind === fields.kind : !needs || needs in fields,
    );
    if (shape) check(fields, shape, path);
  }

  checkObject(parameters, argument);
  check(parameters as Fields, call, "");
}
