import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import * as keysOf from "../generated/parameters/index.js";
import type { KitErrorCode } from "./errors/codes.js";
import { invalidArgument, isKitError, KitError, messageOf } from "./errors/kit-error.js";
import { describeValue, mustBe, toCount, toPrincipal } from "./input.js";
import { checkParameters } from "./parameters.js";
import { excerpt } from "./text.js";

// What JSON lacks is written as an object with one key, a tag: `{ "$bigint": "5" }`. A key of the
// caller's own that starts with `$` gets a second one, so no data can pass for a tag.

type Fields = Record<string, unknown>;

const TYPED_ARRAYS = {
  Int8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
  Float32Array,
  Float64Array,
};

/** Options of {@link toJson}. */
export interface ToJsonOptions {
  /** The spaces to indent by, up to 10. By default the text is one line. */
  indent?: number | undefined;
}

/**
 * Writes a result or error of this SDK as JSON text, from which {@link fromJson} restores it. Beyond
 * JSON's own values it keeps bigints, typed arrays, dates, `undefined`, `NaN`, infinities, `-0`,
 * principals and errors. What it could not restore, such as a `Map` or a cycle, it refuses.
 *
 * @example
 * ```ts
 * localStorage.setItem("neuron", toJson(await nns.getNeuron({ neuronId })));
 * ```
 */
export function toJson(value: unknown, options: ToJsonOptions = {}): string {
  checkParameters(options, keysOf.toJson);
  const indent = toCount(options.indent ?? 0, "indent", 0, 10);
  try {
    return JSON.stringify(encode(value, "value", new Set()), undefined, indent);
  } catch (cause) {
    if (isKitError(cause)) throw cause;
    throw invalidArgument("value", `cannot be written as JSON: ${messageOf(cause)}.`, cause);
  }
}

/**
 * Restores what {@link toJson} wrote. A Node `Buffer` comes back as a `Uint8Array`, and an error
 * that is not a `KitError` as an `Error` with its name, message, code and cause.
 *
 * @example
 * ```ts
 * fromJson(toJson({ id: 7n })); // { id: 7n }
 * ```
 */
export function fromJson(text: string): unknown {
  if (typeof text !== "string") {
    throw mustBe("text", "text", text);
  }
  try {
    return decode(JSON.parse(text.replace(/^\uFEFF/, "")));
  } catch (cause) {
    throw invalidArgument("text", `is not JSON from toJson: ${messageOf(cause)}.`, cause);
  }
}

/**
 * Writes a value as text that is the same for equal values, to key a cache by: TanStack Query's
 * `queryKeyHashFn`, or a `Map`. It takes what {@link toJson} takes, bigints included. The order of
 * an object's keys does not count, nor does a key that holds `undefined`.
 *
 * @example
 * ```ts
 * new QueryClient({ defaultOptions: { queries: { queryKeyHashFn: toCacheKey } } });
 * ```
 */
export function toCacheKey(value: unknown): string {
  return JSON.stringify(JSON.parse(toJson(value)), (_, item: Record<string, Fields | null>) => {
    if (classOf(item) !== "Object") return item;
    const keys = Object.keys(item).filter((key) => !item[key]?.$undefined);
    return Object.fromEntries(keys.sort().map((key) => [key, item[key]]));
  });
}

/** Unlike `instanceof`, this also holds for a value from another realm, such as an iframe. */
function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

function isError(value: unknown): value is Error {
  return value instanceof Error || classOf(value) === "Error";
}

function encode(value: unknown, path: string, parents: Set<unknown>): unknown {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (value === undefined) return { $undefined: true };
  if (typeof value === "bigint") return { $bigint: value.toString() };
  if (typeof value === "number") {
    if (Object.is(value, -0)) return { $number: "-0" };
    return Number.isFinite(value) ? value : { $number: String(value) };
  }
  if (typeof value !== "object") throw unsupported(path, `a ${typeof value}`);
  if (parents.has(value)) throw unsupported(path, "a reference to an object that holds it");
  parents.add(value);
  try {
    // Loops, not callbacks, so that the deepest value that Candid decodes to fits on the stack.
    if (Array.isArray(value)) {
      const items: unknown[] = [];
      for (let i = 0; i < value.length; i++) items.push(encode(value[i], `${path}[${i}]`, parents));
      return items;
    }
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype && Object.getPrototypeOf(prototype)) return encodeInstance(value, path, parents);
    const entries: [string, unknown][] = [];
    for (const key of Object.keys(value)) {
      const item = encode((value as Fields)[key], `${path}.${key}`, parents);
      entries.push([key.startsWith("$") ? `$${key}` : key, item]);
    }
    return Object.fromEntries(entries);
  } finally {
    parents.delete(value);
  }
}

function encodeInstance(value: object, path: string, parents: Set<unknown>): Fields {
  const className = classOf(value);
  if (className === "Uint8Array") return { $bytes: bytesToHex(value as Uint8Array) };
  if (className === "Date") return { $date: (value as Date).toJSON() };
  if (Object.hasOwn(TYPED_ARRAYS, className)) {
    return { [`$${className}`]: encode(Array.from(value as Uint32Array), path, parents) };
  }
  if (isError(value)) return { $error: encodeError(value, path, parents) };
  if ("_isPrincipal" in value) {
    return { $principal: toPrincipal(value as never, path).toText() };
  }
  throw unsupported(path, `an instance of ${value.constructor.name}`);
}

function encodeError(error: Error, path: string, parents: Set<unknown>): Fields {
  const { code, details, canisterId, method } = error as KitError;
  const fields: Fields = { name: String(error.name), message: String(error.message) };
  if (typeof code === "string" || typeof code === "number") fields.code = code;
  if (isKitError(error)) {
    const encodedDetails = encode(details, `${path}.details`, parents);
    Object.assign(fields, { details: encodedDetails, canisterId, method });
  }
  if (error.cause !== undefined) {
    try {
      fields.cause = encode(error.cause, `${path}.cause`, parents);
    } catch {
      // A cause is whatever other code threw, and must not keep the error from being saved.
      fields.cause = messageOf(error.cause);
    }
  }
  return fields;
}

function unsupported(path: string, what: string): KitError {
  return invalidArgument("value", `cannot be written as JSON: ${excerpt(path, 200)} is ${what}.`);
}

function decode(json: unknown): unknown {
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) {
    for (let i = 0; i < json.length; i++) json[i] = decode(json[i]);
    return json;
  }
  const keys = Object.keys(json);
  const entries: [string, unknown][] = [];
  for (const key of keys) {
    const item = (json as Fields)[key];
    if (key.startsWith("$") && !key.startsWith("$$")) {
      if (keys.length > 1)
        throw new Error(`the tag ${describeValue(key)} has other keys beside it`);
      return decodeTagged(key.slice(1), item);
    }
    entries.push([key.startsWith("$") ? key.slice(1) : key, decode(item)]);
  }
  return Object.fromEntries(entries);
}

function decodeTagged(tag: string, content: unknown): unknown {
  if (tag === "undefined" && content === true) return undefined;
  if (tag === "date" && content === null) return new Date(NaN);
  if (typeof content === "string") {
    if (tag === "bigint" && /^-?\d+$/.test(content)) return BigInt(content);
    if (tag === "number" && /^(NaN|-?Infinity|-0)$/.test(content)) return Number(content);
    if (tag === "bytes") return hexToBytes(content);
    if (tag === "principal") return toPrincipal(content, "$principal");
    if (tag === "date" && new Date(content).toJSON() === content) return new Date(content);
  } else if (Array.isArray(content)) {
    if (Object.hasOwn(TYPED_ARRAYS, tag)) {
      const items = decode(content) as number[];
      const array = TYPED_ARRAYS[tag as "Int8Array"].from(items);
      // A typed array wraps or rounds a number that does not fit it.
      if (items.every((item, index) => Object.is(item, array[index]))) return array;
    }
  } else if (tag === "error") {
    const error = decodeError(decode(content) as Fields | null);
    if (error) return error;
  }
  throw new Error(`the tag ${describeValue(`$${tag}`)} cannot hold ${describeValue(content)}`);
}

function decodeError(fields: Fields | null): Error | undefined {
  const { name, message, code, details, cause } = fields ?? {};
  if (typeof name !== "string" || typeof message !== "string") return undefined;
  if (name === "KitError" && typeof code === "string" && details !== undefined) {
    return new KitError(code as KitErrorCode, message, fields as never);
  }
  const error = new Error(message, cause === undefined ? undefined : { cause });
  Object.defineProperty(error, "name", { value: name, configurable: true, writable: true });
  return code === undefined ? error : Object.assign(error, { code });
}
