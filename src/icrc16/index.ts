/**
 * ICRC-16 values, which ICRC-120, ICRC-127 and ICRC-137 use for metadata and settings.
 *
 * @module icrc16
 */
export { icrc16 } from "./builders.js";
export {
  asArray,
  asBlob,
  asBool,
  asFloat,
  asInt,
  asMap,
  asNat,
  asPrincipal,
  asText,
  fieldOf,
} from "./readers.js";
export type {
  Icrc16Map,
  Icrc16MapInput,
  Icrc16Property,
  Icrc16Value,
  Icrc16ValueInput,
} from "./value.js";
