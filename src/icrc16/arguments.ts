import {
  BOOL,
  FLOAT64,
  INT,
  INT64,
  NAT,
  NAT8,
  OPT,
  PRINCIPAL,
  RECORD,
  SERVICE,
  TEXT,
  TYPE_NAMES,
  VARIANT,
  VEC,
  type Type,
} from "../core/candid/type.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import {
  checkObject,
  describeValue,
  mustBe,
  toArray,
  toBoolean,
  toInteger,
  toNat,
  toPrincipal,
  toText,
} from "../core/input.js";
import { excerpt } from "../core/text.js";
import { toBlob, toFloat, toSizedInteger } from "./to-wire.js";

const MAX_NESTING = 500;

function toFields(value: Record<string, unknown>, type: Type, path: string, depth: number): object {
  checkObject(value, path);
  const given = Object.keys(value);
  const stray = given.find((key) => !type.members.some(({ label }) => label === key));
  if (stray !== undefined || (type.code === VARIANT && given.length !== 1)) {
    const labels = excerpt(type.members.map(({ label }) => label).join(", "), 300);
    const problem =
      stray === undefined
        ? "must have exactly one"
        : `has ${describeValue(stray)}, which is not one`;
    throw invalidArgument(path, `${problem} of: ${labels}.`);
  }
  const members = type.members.filter(({ label }) => type.code === RECORD || label === given[0]);
  return Object.fromEntries(
    members.map(({ label, type }) => [
      label,
      toArgument(value[label] as never, type, `${path}.${label}`, depth),
    ]),
  );
}

export function toTuple(value: unknown[], types: Type[], path: string, depth = 0): unknown[] {
  const items = toArray(value, path);
  if (items.length !== types.length) {
    throw invalidArgument(
      path,
      `must have ${types.length} item${types.length === 1 ? "" : "s"}, but has ${items.length}.`,
    );
  }
  return types.map((type, i) => toArgument(items[i] as never, type, `${path}[${i}]`, depth));
}

/**
 * Checks a value against its type before the encoder sees it. That drops a misspelt field, rounds an
 * unsafe number and mends broken text, all silently, and the command would wait days to show it.
 */
function toArgument(value: never, type: Type, path: string, depth: number): unknown {
  const { code, inner, members } = type;
  if (++depth > MAX_NESTING)
    throw invalidArgument(excerpt(path), "is nested too deep, or contains itself.");
  if (code >= NAT8 && code <= INT64) return toSizedInteger(value, TYPE_NAMES[code] as string, path);
  if (code > INT64 && code <= FLOAT64) return toFloat(value, path);
  switch (code) {
    case BOOL:
      return toBoolean(value, path);
    case NAT:
      return toNat(value, path);
    case INT:
      return toInteger(value, path);
    case TEXT:
      return toText(value, path);
    case PRINCIPAL:
    case SERVICE:
      return toPrincipal(value, path);
    case OPT:
      if (!Array.isArray(value) || (value as unknown[]).length > 1) {
        throw mustBe(path, "[] or [value]", value);
      }
      return (value as never[]).map((item) => toArgument(item, inner, `${path}[0]`, depth));
    case VEC:
      if (inner.code === NAT8) return toBlob(value, path);
      return toArray<never>(value, path).map((item, i) =>
        toArgument(item, inner, `${path}[${i}]`, depth),
      );
    case RECORD:
    case VARIANT:
      return type.isTuple
        ? toTuple(
            value,
            members.map((member) => member.type),
            path,
            depth,
          )
        : toFields(value, type, path, depth);
    default:
      return value;
  }
}
